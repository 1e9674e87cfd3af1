package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.interval.Edge;
import dev.stokes.symbolic.interval.Interval;
import java.util.List;

/**
 * What interval arithmetic shows about a formula over a box.
 *
 * <p>The formula is a part that a rule's points resolve, plus an unresolved one, which they may
 * miss altogether. A part of the formula is unresolved if it has an {@link Edge} in the box, or if
 * it varies too fast for the rule. The unresolved part is followed up through the formula apart
 * from the range, so a small peak shows on a steep background, and terms that cancel raise no
 * alarm.
 *
 * @param range holds every value in the box
 * @param unresolved a bound on the size of the unresolved part, which is 0 if there is none
 * @param axis the input along which the largest unresolved part varies most, or −1
 * @param rough whether that part comes from an edge, and not from speed
 * @param edges the edges that may be in the box
 * @param steepAxis an input along which an exponential is unresolved, or −1. Such a part can hide
 *     from points at any distance, so an unbounded range cannot be judged by points while it lasts.
 */
public record Enclosure(
    Interval range, double unresolved, int axis, boolean rough, List<Edge> edges, int steepAxis) {
  /** Whether the formula is a finite number everywhere in the box where it has a value. */
  public boolean isBounded() {
    return range.isEmpty() || range.isBounded();
  }
}

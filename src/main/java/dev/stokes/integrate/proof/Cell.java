package dev.stokes.integrate.proof;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A box, with an interval that holds the integral over it. Not thread-safe. */
final class Cell {
  /** The cut nearest to a singular face leaves this share of the width beside it. */
  private static final double NEAR = 0.25;

  final Part part;
  final Region region;
  Interval value;

  /** An estimate of the integral of the absolute value. */
  double magnitude;

  /** Whether nothing more can be done. */
  boolean isFinal;

  boolean isConditional;

  /** A point at which the integral is proved to diverge. */
  double @Nullable [] divergence;

  /** The singular faces whose opposite ones are not, found when they are needed. */
  private @Nullable List<Face> faces;

  /** Starts from the range times the volume, which is empty if the integrand has no value. */
  Cell(Part part, Region region) {
    this.part = part;
    this.region = region;
    Interval volume = region.exactVolume();
    double[] point = region.generic(1);
    Interval sample = part.bounds.range(Region.at(point));
    value = sample.isEmpty() ? sample : part.bounds.range(region).times(volume);
    magnitude = sample.isBounded() ? sample.times(volume).least().magnitude() : 0;
    isFinal = region.free().length == 0;
  }

  /** The radius of the enclosure, as it counts in the whole integral. */
  double error() {
    return value.isBounded() ? value.width() / 2 * part.size() : Double.POSITIVE_INFINITY;
  }

  /** Narrows the enclosure, to an error of about the goal if it can, or else gives two halves. */
  List<Cell> improve(double goal) {
    int[] axes = region.free();
    Interval mean =
        Interval.of(goal / axes.length).times(region.exactVolume().times(part.size()).inverse());
    int limit = Bounds.MAX_ORDERS[axes.length];
    // An integral that one rule settles gets all of its digits, if they are cheap.
    int spare = region.equals(part.region) ? limit / 2 : 0;
    List<Bounds.Rule> rules =
        Arrays.stream(axes).mapToObj(axis -> part.bounds.rule(region, axis, mean, spare)).toList();
    if (rules.stream().allMatch(rule -> rule.order() <= limit)) {
      Bounds.Sum sum = part.bounds.gauss(region, rules);
      value = value.meet(sum.value());
      magnitude = sum.magnitude();
      isFinal = sum.value().width() <= 4 * sum.rounding();
      return List.of(this);
    }
    List<Face> singular = faces == null ? singularFaces() : faces;
    if (faces == null && !singular.isEmpty()) {
      faces = singular;
      expand(singular);
      return List.of(this);
    }
    // The axis to blame is one that fails on its own, along the line through a point of the cell.
    Comparator<Integer> blame =
        Comparator.<Integer, Boolean>comparing(
                i ->
                    axes.length == 1
                        || (rules.get(i).order() > limit
                            && part.bounds.rule(line(axes[i]), axes[i], mean, 0).order() > limit))
            .thenComparing(i -> rules.get(i).order() > limit)
            .thenComparingDouble(i -> region.width(axes[i]) / part.region.width(axes[i]));
    Optional<Integer> axis =
        IntStream.range(0, axes.length)
            .filter(i -> region.canSplit(axes[i]))
            .boxed()
            .max(blame)
            .map(i -> axes[i]);
    isFinal = axis.isEmpty();
    return axis.map(chosen -> split(chosen, singular)).orElse(List.of(this));
  }

  private Region line(int axis) {
    double[] point = region.generic(1);
    return Region.at(point).with(axis, region.lower()[axis], region.upper()[axis]);
  }

  private List<Face> singularFaces() {
    List<Face> found = new ArrayList<>();
    for (int axis : region.free()) {
      Region line = line(axis);
      boolean below = part.isAnalytic(line.lower(), axis);
      if (below != part.isAnalytic(line.upper(), axis)) {
        found.add(new Face(axis, below));
      }
    }
    return found;
  }

  private void expand(List<Face> singular) {
    narrow(part.bounds.series(region, singular), Interval.ZERO, singular);
    Face end = singular.get(0);
    Waves waves = part.waves(region, end).orElse(null);
    if (waves != null && divergence == null) {
      Optional<FaceSeries> rest = waves.rest(region, end);
      rest.ifPresent(series -> narrow(series, waves.integrated(region, end), singular));
      isConditional = rest.isPresent() && waves.isConditional(region, end);
    }
    magnitude = value.isBounded() ? value.least().magnitude() : 0;
  }

  private void narrow(FaceSeries integrand, Interval known, List<Face> singular) {
    Interval found = integrand.integral().times(region.exactVolume()).plus(known);
    value = found.isBounded() ? value.meet(found) : value;
    divergence = integrand.diverges() ? region.corner(singular) : divergence;
  }

  private List<Cell> split(int axis, List<Face> singular) {
    double from = region.lower()[axis];
    double to = region.upper()[axis];
    double cut =
        part.seam(axis, from, to)
            .or(
                () ->
                    singular.stream()
                        .filter(face -> face.axis() == axis)
                        .findAny()
                        .map(face -> face.inside(region, NEAR * (to - from))))
            .orElse(region.half(axis));
    return List.of(
        new Cell(part, region.with(axis, from, cut)), new Cell(part, region.with(axis, cut, to)));
  }
}

package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.rule.Amount;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * The cells that cover some integrands, and the choice of which to split next. Cells are split in
 * batches that depend on their errors alone, so the place where a batch runs changes no bit. Not
 * thread-safe.
 */
final class Subdivision {
  /** About 300 bytes each, and more in many dimensions. */
  private static final int MAX_CELLS = 1 << 20;

  /** A batch takes the cells whose errors are within this factor of the largest. */
  private static final double BATCH_RANGE = 8;

  /** The work of an enclosure, in points. */
  private static final int ENCLOSURE_WORK = 32;

  /** The enclosures allowed whatever the cap, and at most. */
  private static final long MIN_ENCLOSURES = 1 << 18;

  private static final long MAX_ENCLOSURES = 1 << 23;

  /** Examines the children of each cell of a batch. */
  interface Splitter {
    List<List<Cell>> split(List<Cell> batch, RegionIntegrator.Scales scales);
  }

  private static final Comparator<Cell> WORST_FIRST =
      Comparator.comparingDouble(cell -> -cell.reducible());

  private final PriorityQueue<Cell> ruled = new PriorityQueue<>(WORST_FIRST);
  private final PriorityQueue<Cell> random = new PriorityQueue<>(WORST_FIRST);
  private final List<Cell> finished = new ArrayList<>();
  private final Totals all = new Totals();
  private final Totals stuck = new Totals();
  private final Splitter splitter;
  private final int pointsPerSplit;
  private boolean diverges;

  Subdivision(List<Cell> roots, int pointsPerSplit, Splitter splitter) {
    this.splitter = splitter;
    this.pointsPerSplit = pointsPerSplit;
    roots.forEach(this::add);
  }

  private void add(Cell cell) {
    all.add(cell, 1);
    diverges |= cell.diverges;
    if (cell.axis < 0 || cell.reducible() == 0) {
      finish(cell);
    } else {
      (cell.scatter > 0 ? random : ruled).add(cell);
    }
  }

  private void finish(Cell cell) {
    finished.add(cell);
    stuck.add(cell, 1);
  }

  Totals totals() {
    return all;
  }

  Stream<Cell> cells() {
    return Stream.of(ruled, random, finished).flatMap(cells -> cells.stream());
  }

  /** The points spent, and the enclosures as so many points. */
  long work() {
    return all.samples + ENCLOSURE_WORK * all.enclosures;
  }

  /**
   * Splits cells until the error meets a target or the work reaches a mark.
   *
   * @param target the error to reach, given the magnitude
   * @param cap the most points to spend
   * @return whether it was the mark that ended the work
   */
  boolean refine(DoubleUnaryOperator target, long mark, long cap) {
    while (true) {
      Amount total = all.amount();
      double goal = target.applyAsDouble(total.magnitude());
      int count = ruled.size() + random.size() + finished.size();
      long room = Math.min((cap - all.samples) / pointsPerSplit, (MAX_CELLS - count) / 2);
      double lost = stuck.amount().error();
      // Once what cannot be reduced is most of the error, the rest is not worth reducing.
      boolean futile = lost > goal && (Double.isInfinite(lost) || total.error() < 1.25 * lost);
      boolean spent = all.enclosures > Math.max(MIN_ENCLOSURES, Math.min(MAX_ENCLOSURES, cap));
      if (total.error() <= goal
          || room <= 0
          || futile
          || spent
          || diverges
          || (ruled.isEmpty() && random.isEmpty())) {
        return false;
      }
      if (work() >= mark) {
        return true;
      }
      List<Cell> batch =
          pick(
              total.error(),
              goal,
              Math.min(room, 1 + (mark - work()) / Math.max(pointsPerSplit, 2 * work() / count)));
      RegionIntegrator.Scales scales =
          new RegionIntegrator.Scales(
              goal / (100.0 * (count + 2 * batch.size())),
              total.magnitude() > 0 ? 1e4 * total.magnitude() : Double.POSITIVE_INFINITY);
      List<List<Cell>> children = splitter.split(batch, scales);
      for (int i = 0; i < batch.size(); i++) {
        replace(batch.get(i), children.get(i));
      }
    }
  }

  private List<Cell> pick(double error, double goal, long room) {
    double scatter = all.scatter();
    boolean atRandom =
        ruled.isEmpty()
            || (!random.isEmpty() && scatter > error - scatter - stuck.amount().error());
    PriorityQueue<Cell> queue = atRandom ? random : ruled;
    double least = queue.element().reducible() / (atRandom ? 2 : BATCH_RANGE);
    List<Cell> batch = new ArrayList<>();
    double left = error;
    do {
      batch.add(queue.remove());
      double gain = batch.get(batch.size() - 1).reducible();
      left -= Double.isInfinite(gain) ? 0 : atRandom ? gain * (gain / scatter) / 4 : gain;
    } while (!queue.isEmpty()
        && batch.size() < room
        && queue.element().reducible() >= least
        && left > 0.9 * goal);
    return batch;
  }

  private void replace(Cell parent, List<Cell> children) {
    // Nearer to a singular face, cancellation can make a cell worse than its parent.
    if (parent.samples > 0
        && parent.hidden <= parent.spread
        && children.stream().mapToDouble(cell -> cell.rounding).sum() > 4 * parent.error()) {
      all.samples += children.stream().mapToLong(cell -> cell.samples).sum();
      finish(parent);
      return;
    }
    all.add(parent, -1);
    children.forEach(this::add);
  }
}

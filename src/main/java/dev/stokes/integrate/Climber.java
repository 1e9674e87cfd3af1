package dev.stokes.integrate;

import dev.stokes.domain.Ranges;
import dev.stokes.symbolic.Program;

/** Climbs a score inside a box, one axis at a time. Not thread-safe. */
final class Climber {
  /** The shortest step, as a share of an axis. */
  static final double FINEST = 0x1p-50;

  private static final int MAX_SWEEPS = 6;
  private static final int GRID = 16;

  private final Ranges ranges;
  private final Program score;

  /** The highest point so far, and its score. */
  double[] top;

  double best = Double.NEGATIVE_INFINITY;

  Climber(Ranges ranges, Program score, double[] start) {
    this.ranges = ranges;
    this.score = score;
    top = start;
    offer(start);
  }

  /** Moves to a point if it is higher. */
  void offer(double[] point) {
    double value = score.evaluate(point);
    if (value > best && Double.isFinite(value)) {
      best = value;
      top = point;
    }
  }

  /** Searches along each of these axes in turn, until a sweep gains little. */
  void climb(int[] axes) {
    double before = Double.NaN;
    for (int sweep = 0; sweep < MAX_SWEEPS && !(best - before < 1e-3); sweep++) {
      before = best;
      for (int axis : axes) {
        // A grid over the whole axis, then ever finer ones around the best point so far.
        for (double step = 1.0 / GRID; step > FINEST; step /= 4) {
          double[] center = top;
          int reach = step == 1.0 / GRID ? GRID : 3;
          for (int i = -reach; i <= reach; i++) {
            offer(moved(ranges, center, axis, i * step));
          }
        }
      }
    }
  }

  /** A point moved along an axis by a share of its range, but kept just inside. */
  static double[] moved(Ranges ranges, double[] point, int axis, double share) {
    double[] moved = point.clone();
    double lower = ranges.lower(axis);
    double width = ranges.width(axis);
    double target = point[axis - 1] + share * width;
    moved[axis - 1] =
        Math.max(lower + FINEST * width, Math.min(lower + (1 - FINEST) * width, target));
    return moved;
  }
}

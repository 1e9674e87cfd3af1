package dev.stokes.integrate;

import dev.stokes.domain.Piece;
import dev.stokes.domain.Ranges;
import dev.stokes.engine.Hashes;
import dev.stokes.symbolic.Feature;
import dev.stokes.symbolic.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds and measures the narrow peaks of a formula before any sampling.
 *
 * <p>No error estimate that looks only at samples can know of a peak that they all miss. So for
 * each {@link Feature} of the integrand this climbs the feature's score, one axis at a time, and
 * measures the height and widths at the top. It is a search and not a proof: it finds one peak per
 * feature.
 */
final class PeakSearch {
  private static final int MAX_FEATURES = 32;
  private static final int STARTS = 32;
  private static final int MAX_SWEEPS = 6;
  private static final int GRID = 16;
  private static final double FINEST = 0x1p-50;

  /** About how many evaluations one axis of one feature takes. */
  private static final double EVALUATIONS_PER_AXIS = 1000;

  private final Ranges ranges;
  private final Feature feature;
  private final Program score;
  private final int[] axes;
  private final double[] top;
  private double best = Double.NEGATIVE_INFINITY;
  private long draws;

  private PeakSearch(Ranges ranges, Feature feature) {
    this.ranges = ranges;
    this.feature = feature;
    score = Program.of(feature.score());
    axes = Arrays.stream(score.variables()).filter(v -> ranges.width(v) != 0).toArray();
    top = ranges.center();
  }

  /** The peaks of a piece over a box, found within a budget of operations. */
  static List<Peak> find(Piece piece, double budget) {
    List<Peak> peaks = new ArrayList<>();
    for (Feature feature : Feature.of(piece.integrand(), MAX_FEATURES)) {
      PeakSearch search = new PeakSearch((Ranges) piece.support(), feature);
      double cost = EVALUATIONS_PER_AXIS * search.axes.length * search.score.size();
      if (cost > 0 && cost <= budget) {
        budget -= cost;
        search.climb();
        search.measure(piece).ifPresent(peaks::add);
      }
    }
    return peaks;
  }

  private void climb() {
    for (int start = 0; start < STARTS; start++) {
      double[] point = ranges.center();
      for (int axis : axes) {
        point[axis - 1] = ranges.lower(axis) + ranges.width(axis) * random();
      }
      offer(point);
    }
    double before = Double.NaN;
    for (int sweep = 0; sweep < MAX_SWEEPS && !(best - before < 1e-3); sweep++) {
      before = best;
      for (int axis : axes) {
        // A grid over the whole axis, then ever finer ones around the best point so far.
        for (double step = 1.0 / GRID; step > FINEST; step /= 4) {
          double[] center = top.clone();
          int reach = step == 1.0 / GRID ? GRID : 3;
          for (int i = -reach; i <= reach; i++) {
            offer(moved(center, axis, i * step));
          }
        }
      }
    }
  }

  private void offer(double[] point) {
    double value = score.evaluate(point);
    if (value > best && Double.isFinite(value)) {
      best = value;
      System.arraycopy(point, 0, top, 0, top.length);
    }
  }

  /** A point moved along an axis by a share of its range, but kept just inside. */
  private double[] moved(double[] point, int axis, double share) {
    double[] moved = point.clone();
    double lower = ranges.lower(axis);
    double width = ranges.width(axis);
    double target = point[axis - 1] + share * width;
    moved[axis - 1] =
        Math.max(lower + FINEST * width, Math.min(lower + (1 - FINEST) * width, target));
    return moved;
  }

  private Optional<Peak> measure(Piece piece) {
    if (!Double.isFinite(best) || (feature.kink() && best <= 0)) {
      return Optional.empty();
    }
    double[] widths = new double[ranges.count()];
    Arrays.fill(widths, 1);
    double area = 1;
    double share = 1;
    double narrowest = 1;
    for (int axis : axes) {
      double[] moments = profile(axis);
      double effectiveWidth = moments[0] * moments[0] / moments[1];
      widths[axis - 1] = moments[0];
      area *= moments[0];
      share *= effectiveWidth;
      narrowest = Math.min(narrowest, effectiveWidth);
    }
    double scale = height(piece, widths) * Math.abs(piece.weight()) * ranges.volume();
    return Optional.of(
        new Peak(
            piece.locate().apply(top), scale * area, share, narrowest, feature.jump() ? scale : 0));
  }

  /** The integrals along an axis of the feature's size and its square, relative to the top. */
  private double[] profile(int axis) {
    double[] moments = {FINEST, FINEST};
    for (int direction : new int[] {-1, 1}) {
      double previous = top[axis - 1];
      double previousSize = 1;
      for (double offset = FINEST; offset < 2; offset *= Math.sqrt(2)) {
        double[] point = moved(top, axis, direction * offset);
        double value = score.evaluate(point);
        double raw = feature.kink() ? value / best : Math.exp(value - best);
        double size = raw > 0 ? Math.min(1, raw) : 0;
        double length = Math.abs(point[axis - 1] - previous) / ranges.width(axis);
        moments[0] += length * (size + previousSize) / 2;
        moments[1] += length * (size * size + previousSize * previousSize) / 2;
        previous = point[axis - 1];
        previousSize = size;
      }
    }
    return moments;
  }

  /**
   * How far the feature moves the integrand near the top. It is the lesser of the feature's own
   * effect and the integrand's variation there, since poles in two terms may cancel.
   */
  private double height(Piece piece, double[] widths) {
    Program whole = Program.of(piece.integrand());
    Program effect = Program.of(feature.effect());
    double largestEffect = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int sample = 0; sample < STARTS; sample++) {
      double[] point = top;
      for (int axis : whole.variables()) {
        boolean stays = sample == 0 && widths[axis - 1] < 1;
        point =
            stays
                ? point
                : moved(point, axis, (2 * random() - 1) * widths[axis - 1] * (sample % 4 + 1) / 2);
      }
      double value = whole.evaluate(point);
      double change = Math.abs(effect.evaluate(point));
      if (Double.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
        largestEffect = Math.max(largestEffect, Double.isFinite(change) ? change : Math.abs(value));
      }
    }
    return high > low ? Math.min(largestEffect, high - low) : 0;
  }

  private double random() {
    return Points.unit(Hashes.random(0, draws++));
  }
}

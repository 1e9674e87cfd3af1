package dev.stokes.integrate;

import static dev.stokes.integrate.Climber.FINEST;

import dev.stokes.domain.Piece;
import dev.stokes.domain.Ranges;
import dev.stokes.engine.Hashes;
import dev.stokes.symbolic.Feature;
import dev.stokes.symbolic.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds and measures the narrow peaks, ridges and jumps of a formula before any sampling.
 *
 * <p>No error estimate that looks only at samples can know of a peak that they all miss. So for
 * each {@link Feature} of the integrand this climbs the feature's score, and measures the height
 * and widths at the top. It is a search and not a proof: it finds one peak per feature.
 */
final class PeakSearch {
  private static final int MAX_FEATURES = 32;
  private static final int STARTS = 32;

  /** An axis is narrow, and may hide a slanting ridge, if the peak covers less of it than this. */
  private static final double NARROW = 1.0 / 16;

  /** The most axes that move to stay on a ridge. */
  private static final int MAX_FOLLOWERS = 4;

  /** About how many evaluations one axis of one feature takes. */
  private static final double EVALUATIONS_PER_AXIS = 1000;

  private final Ranges ranges;
  private final Feature feature;
  private final Program score;
  private final int[] axes;
  private final Climber summit;
  private long draws;

  private PeakSearch(Ranges ranges, Feature feature) {
    this.ranges = ranges;
    this.feature = feature;
    score = Program.of(feature.score());
    axes = Arrays.stream(score.variables()).filter(v -> ranges.width(v) != 0).toArray();
    summit = new Climber(ranges, score, ranges.center());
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
      summit.offer(randomPoint(axes));
    }
    summit.climb(axes);
  }

  private Optional<Peak> measure(Piece piece) {
    if (!Double.isFinite(summit.best) || (feature.kink() && summit.best <= 0)) {
      return Optional.empty();
    }
    double[] widths = new double[ranges.count()];
    Arrays.fill(widths, 1);
    double[] effectiveWidths = widths.clone();
    for (int axis : axes) {
      double[] moments = profile(axis);
      widths[axis - 1] = moments[0];
      effectiveWidths[axis - 1] = moments[0] * moments[0] / moments[1];
    }
    double area = 1;
    double share = 1;
    for (int axis : axes) {
      double length = ridgeLength(axis, widths);
      area *= Math.max(length, widths[axis - 1]);
      share *= Math.max(length, effectiveWidths[axis - 1]);
    }
    double scale = Math.abs(piece.weight()) * ranges.volume();
    return Optional.of(
        new Peak(
            piece.locate().apply(summit.top),
            scale * height(piece, widths) * area,
            share,
            Arrays.stream(effectiveWidths).min().orElse(1),
            feature.jump() ? scale * jump() : 0));
  }

  /** The feature's size where it has this score, as a share of its size at the top. */
  private double size(double value) {
    double raw = feature.kink() ? value / summit.best : Math.exp(value - summit.best);
    return raw > 0 ? Math.min(1, raw) : 0;
  }

  /**
   * The share of an axis over which the feature stays high if later axes move to follow it. A ridge
   * such as exp(−(x − y)²) is narrow along every axis, and only this tells it from a spot.
   */
  private double ridgeLength(int axis, double[] widths) {
    int[] followers =
        Arrays.stream(axes)
            .filter(other -> other > axis && widths[other - 1] < NARROW)
            .limit(MAX_FOLLOWERS)
            .toArray();
    double length = 0;
    for (int direction = -1; direction <= 1 && followers.length > 0; direction += 2) {
      double[] reached = summit.top;
      for (double offset = 4 * widths[axis - 1]; offset < 2; offset *= 2) {
        double[] guess = moved(summit.top, axis, direction * offset);
        for (int other : followers) {
          double shift = (reached[other - 1] - guess[other - 1]) / ranges.width(other);
          guess = moved(guess, other, 2 * shift);
        }
        Climber follower = new Climber(ranges, score, guess);
        follower.climb(followers);
        if (size(follower.best) < 1 / Math.E) {
          break;
        }
        reached = follower.top;
      }
      length += Math.abs(reached[axis - 1] - summit.top[axis - 1]) / ranges.width(axis);
    }
    return length;
  }

  /** The largest step found at the feature's edge, by bisecting from the top to points beyond. */
  private double jump() {
    Program effect = Program.of(feature.effect());
    double largest = 0;
    for (int start = 0; start < STARTS; start++) {
      double[] outside = randomPoint(IntStream.rangeClosed(1, ranges.count()).toArray());
      double[] inside = outside.clone();
      Arrays.stream(axes).forEach(axis -> inside[axis - 1] = summit.top[axis - 1]);
      if (score.evaluate(outside) < 0) {
        for (double gap = 1; gap > FINEST; gap /= 2) {
          double[] middle = new double[inside.length];
          Arrays.setAll(middle, i -> inside[i] / 2 + outside[i] / 2);
          System.arraycopy(
              middle, 0, score.evaluate(middle) > 0 ? inside : outside, 0, middle.length);
        }
        double step = Math.abs(effect.evaluate(inside));
        largest = Math.max(largest, Double.isFinite(step) ? step : 0);
      }
    }
    return largest;
  }

  /** The integrals along an axis of the feature's size and its square, relative to the top. */
  private double[] profile(int axis) {
    double[] moments = {FINEST, FINEST};
    for (int direction : new int[] {-1, 1}) {
      double previous = summit.top[axis - 1];
      double previousSize = 1;
      for (double offset = FINEST; offset < 2; offset *= Math.sqrt(2)) {
        double[] point = moved(summit.top, axis, direction * offset);
        double size = size(score.evaluate(point));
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
      double[] point = summit.top;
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

  private double[] moved(double[] point, int axis, double share) {
    return Climber.moved(ranges, point, axis, share);
  }

  private double[] randomPoint(int[] along) {
    double[] point = ranges.center();
    for (int axis : along) {
      point[axis - 1] = ranges.lower(axis) + ranges.width(axis) * random();
    }
    return point;
  }

  private double random() {
    return Points.unit(Hashes.random(0, draws++));
  }
}

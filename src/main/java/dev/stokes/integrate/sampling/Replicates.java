package dev.stokes.integrate.sampling;

import dev.stokes.engine.term.ExactSum;
import dev.stokes.integrate.adaptive.Pole;
import dev.stokes.integrate.survey.RandomSurvey;
import java.util.Arrays;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * The error of a mean of independent replicates. The spread within a replicate is not used, since
 * Sobol points are not independent.
 */
public final class Replicates {

  /** The level that the manual promises. */
  private static final double CONFIDENCE = 0.99;

  /** Weighted points have skewed means, so they need a higher level to keep that promise. */
  private static final double WEIGHTED_CONFIDENCE = 0.999;

  /**
   * Tails that the points alone show are taken to be no heavier than this, and lighter ones are
   * noise.
   */
  private static final double MAX_SEEN_WEIGHT = 0.95;

  private static final double MIN_SEEN_WEIGHT = 0.25;

  final int count;
  private final double quantile;

  /** Weights that jump from bin to bin skew the replicates, so their interval is taken wider. */
  public Replicates(int count, boolean weighted) {
    this.count = count;
    quantile =
        new TDistribution(count - 1)
            .inverseCumulativeProbability((1 + (weighted ? WEIGHTED_CONFIDENCE : CONFIDENCE)) / 2);
  }

  /** The mean, rounded once. */
  public static double mean(double[] values) {
    ExactSum sum = new ExactSum();
    Arrays.stream(values).forEach(sum::add);
    return sum.value() / values.length;
  }

  /** The half-width of Student's 99% interval. */
  public double spread(double[] values) {
    double mean = mean(values);
    double spread = Arrays.stream(values).map(value -> value - mean).reduce(0, Math::hypot);
    return quantile * spread / Math.sqrt(count * (count - 1.0));
  }

  /**
   * The mass of a heavy tail that all the points may have missed. A point that lands in it widens
   * the spread by itself, so it is when none does that Student's interval is too narrow.
   *
   * @param largest the largest value of each replicate
   * @param points the points of each replicate
   * @param weight the tail's {@link Pole#weight}, or −1 if only the points can tell
   */
  double missedTail(double[] largest, double points, double weight) {
    double[] logs =
        Arrays.stream(largest).filter(value -> value > 0).map(Math::log).sorted().toArray();
    if (logs.length < 2) {
      return 0;
    }
    // The logarithms of the largest values have Gumbel's distribution, whose scale is the weight.
    double mean = mean(logs);
    double seen =
        Math.sqrt(
                6
                    * Arrays.stream(logs).map(log -> Math.pow(log - mean, 2)).sum()
                    / (logs.length - 1))
            / Math.PI;
    double power =
        weight >= 0
            ? Math.max(weight, Math.min(MAX_SEEN_WEIGHT, seen - MIN_SEEN_WEIGHT))
            : Math.min(MAX_SEEN_WEIGHT, seen);
    if (weight < 0 && seen < MIN_SEEN_WEIGHT) {
      return 0;
    }
    double sliver = RandomSurvey.SLIVER / (points * count);
    double height =
        Math.exp(logs[logs.length / 2]) * Math.pow(Math.log(2) / points / sliver, power);
    // Beyond the height at the sliver's rim, which the other points stand for.
    return power >= 1
        ? Double.POSITIVE_INFINITY
        : height * sliver * Math.max(power, MIN_SEEN_WEIGHT) / (1 - power);
  }
}

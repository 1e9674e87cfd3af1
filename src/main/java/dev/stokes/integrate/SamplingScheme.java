package dev.stokes.integrate;

import dev.stokes.engine.ExactSum;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * Independent replicates whose points double at each level, with a Student t interval across them.
 * The spread within a replicate is not used, since Sobol points are not independent.
 */
final class SamplingScheme implements Scheme {
  private static final int SOBOL_REPLICATES = 32;

  /** Replicates cost plain Monte Carlo nothing, and more of them make early stopping fairer. */
  private static final int MONTE_CARLO_REPLICATES = 64;

  private static final int FIRST_LEVEL = 10;

  /** Even a huge budget starts with a short job, so that progress shows soon. */
  private static final double MAX_FIRST_POINTS = 1 << 27;

  /** The rounds start this many levels below the one that the first job reaches. */
  private static final int CURVE_LEVELS = 4;

  /** Each round scrambles afresh for each part, which past this many is too dear for a curve. */
  private static final int MAX_PARTS_FOR_CURVE = 64;

  private static final double CONFIDENCE = 0.99;

  private final Rule rule;
  private final int replicates;
  private final int firstLevel;
  private final int lowestLevel;
  private final double quantile;

  /** Fits the replicates to a fixed budget, or to a cap that leaves no room for the usual start. */
  SamplingScheme(Rule rule, List<Part> parts, long budget, long cap) {
    this.rule = rule;
    int usual = rule == Rule.SOBOL ? SOBOL_REPLICATES : MONTE_CARLO_REPLICATES;
    double limit = (double) (budget > 0 ? budget : cap);
    int level = levelWithin(parts, limit / usual);
    double fitting = limit / Math.max(1, perReplicate(parts, level));
    replicates =
        (int)
            (budget > 0
                ? Math.max(usual, Math.ceil(Math.min(fitting, 4 * usual)))
                : Math.max(2, Math.min(usual, fitting)));
    firstLevel =
        Math.min(level, budget > 0 ? levelWithin(parts, MAX_FIRST_POINTS / usual) : FIRST_LEVEL);
    lowestLevel =
        budget == 0 && parts.size() > MAX_PARTS_FOR_CURVE
            ? firstLevel
            : Math.max(0, firstLevel - CURVE_LEVELS);
    quantile = new TDistribution(replicates - 1).inverseCumulativeProbability((1 + CONFIDENCE) / 2);
  }

  /** The highest level at which a replicate has no more than this many points, or 0. */
  private static int levelWithin(List<Part> parts, double points) {
    int level = 0;
    while (level < Long.SIZE - 2 && perReplicate(parts, level + 1) <= points) {
      level++;
    }
    return level;
  }

  private static double perReplicate(List<Part> parts, int level) {
    return parts.stream()
        .mapToDouble(part -> (double) perCell(part, level) * (double) part.cells())
        .sum();
  }

  /** The cells of a mesh share a level's points among them. */
  private static long perCell(Part part, int level) {
    return Math.max(1, (1L << level) / Long.highestOneBit(Math.max(1, part.cells())));
  }

  @Override
  public int firstLevel() {
    return firstLevel;
  }

  @Override
  public int lowestLevel() {
    return lowestLevel;
  }

  @Override
  public int minRounds() {
    return 1;
  }

  @Override
  public double samplesAt(Part part, int level) {
    return replicates * perReplicate(List.of(part), level);
  }

  @Override
  public Batch batch(Part part, long key, int level) {
    long from = level == lowestLevel ? 0 : perCell(part, level - 1);
    return new Batch(rule, key, level, replicates, from, perCell(part, level));
  }

  @Override
  public double value(double[] values) {
    ExactSum sum = new ExactSum();
    Arrays.stream(values).forEach(sum::add);
    return sum.value() / values.length;
  }

  @Override
  public double error(double[] values, double magnitude) {
    double mean = value(values);
    double spread = Arrays.stream(values).map(value -> value - mean).reduce(0, Math::hypot);
    return quantile * spread / Math.sqrt(replicates * (replicates - 1.0));
  }
}

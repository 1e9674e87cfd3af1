package dev.stokes.integrate.adaptive;

import static dev.stokes.symbolic.compile.BlockEvaluator.BLOCK;

import dev.stokes.engine.term.Hashes;
import dev.stokes.integrate.points.RandomPoints;
import dev.stokes.integrate.run.Evaluator;
import dev.stokes.integrate.run.Points;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.compile.Formula;
import java.util.Arrays;

/** Evaluates a formula at the points of a rule in one region. Not thread-safe. */
final class CellSampler {
  /**
   * Means over a region's free axes.
   *
   * @param value of the formula
   * @param size of its absolute value
   * @param noise of a bound on its rounding
   * @param spread the error of the first
   * @param axis the axis that is resolved worst, or −1
   * @param settled whether the values look like those of a smooth function
   * @param count the number of points
   */
  record Means(
      double value,
      double size,
      double noise,
      double spread,
      int axis,
      boolean settled,
      int count) {}

  private final Formula formula;
  private final Evaluator evaluator;
  private final boolean low;

  /** Takes the rules of low order if asked to. */
  CellSampler(Formula formula, boolean low) {
    this.formula = formula;
    this.low = low;
    evaluator = new Evaluator(formula);
  }

  Cubature rule(Region region) {
    return Cubature.of(region.free().length, low);
  }

  /** Applies the embedded rules to a region, which may be a slice of a larger one. */
  Means byRule(Region region, Region larger) {
    Cubature rule = rule(region);
    int[] free = region.free();
    double[] values = evaluate(region, rule.nodes(), rule.weights().length);
    double value = 0;
    double size = 0;
    double total = 0;
    double[] weights = rule.weights();
    for (int point = 0; point < values.length; point++) {
      double weight = weights[point];
      value += weight * values[point];
      size += Math.abs(weight * values[point]);
      total += Math.abs(weight);
    }
    Cubature.Reading reading = rule.read(values);
    // Weights of both signs magnify rounding, and say little of the mean of a size.
    size = total > 1 + 1e-9 ? meanSize(values, value) : size;
    double noise =
        total
            * (noise(region, larger, rule.nodes(), values)
                + (total > 1 + 1e-9 ? 8 * Math.ulp(size) : 0));
    int axis = reading.axis() < 0 || free.length == 0 ? -1 : free[reading.axis()];
    return new Means(value, size, noise, reading.error(), axis, reading.settled(), values.length);
  }

  private static double meanSize(double[] values, double value) {
    double sum = 0;
    double sizes = 0;
    for (double one : values) {
      sum += one;
      sizes += Math.abs(one);
    }
    double plain = sizes / values.length;
    return Math.abs(sum) == sizes ? Math.min(Math.abs(value), 2 * plain) : plain;
  }

  /** Takes independent random points, which depend on the key and the region alone. */
  Means atRandom(Region region, int count, long key) {
    long stream = key;
    for (int axis = 0; axis < region.lower().length; axis++) {
      stream =
          Hashes.random(
              Hashes.random(stream, Double.doubleToLongBits(region.lower()[axis])),
              Double.doubleToLongBits(region.upper()[axis]));
    }
    double[][] nodes = new double[region.free().length][count];
    Points points = new RandomPoints(stream);
    for (int axis = 0; axis < nodes.length; axis++) {
      points.fill(axis, 0, count, 0, 1, nodes[axis]);
    }
    double[] values = evaluate(region, nodes, count);
    double value = 0;
    double size = 0;
    for (double one : values) {
      value += one / count;
      size += Math.abs(one) / count;
    }
    return new Means(
        value,
        size,
        Evaluator.rounding(formula, point(region, nodes, 0), region),
        0,
        -1,
        false,
        count);
  }

  private double[] evaluate(Region region, double[][] nodes, int count) {
    double[] values = new double[count];
    for (int first = 0; first < count; first += BLOCK) {
      int n = Math.min(BLOCK, count - first);
      for (int input = 0, axis = 0; input < region.lower().length; input++) {
        double[] column = evaluator.input(input);
        double lower = region.lower()[input];
        double width = region.width(input);
        if (width == 0) {
          Arrays.fill(column, 0, n, lower);
        } else {
          System.arraycopy(nodes[axis++], first, column, 0, n);
          place(lower, width, column, n);
        }
      }
      System.arraycopy(evaluator.evaluate(n), 0, values, first, n);
    }
    return values;
  }

  /** In place, so that HotSpot vectorizes it. */
  private static void place(double lower, double width, double[] column, int n) {
    for (int i = 0; i < n; i++) {
      column[i] = lower + width * column[i];
    }
  }

  /** The mean bound on rounding at the first, the last and the largest of the values. */
  private double noise(Region region, Region larger, double[][] nodes, double[] values) {
    int largest = 0;
    for (int i = 1; i < values.length; i++) {
      largest = Math.abs(values[i]) > Math.abs(values[largest]) ? i : largest;
    }
    return Arrays.stream(new int[] {0, values.length - 1, largest})
        .distinct()
        .mapToDouble(i -> Evaluator.rounding(formula, point(region, nodes, i), larger))
        .average()
        .orElseThrow();
  }

  static double[] point(Region region, double[][] nodes, int number) {
    double[] point = region.lower().clone();
    int[] free = region.free();
    for (int axis = 0; axis < free.length; axis++) {
      point[free[axis]] += region.width(free[axis]) * nodes[axis][number];
    }
    return point;
  }
}

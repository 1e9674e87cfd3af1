package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.run.Legendre;
import java.util.Arrays;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;

/**
 * The product of one Gauss-Legendre rule on each of a few axes.
 *
 * <p>Its error is the sum over the axes of the error on the integrand's mean along the others. The
 * null rules of an axis are the highest Legendre coefficients of that mean, taken in pairs so that
 * no symmetry hides them (Berntsen and Espelid, 1991).
 */
final class ProductCubature extends Cubature {

  /** Legendre coefficients are read in pairs, so that symmetry cannot hide one. */
  private static final int PAIRS = 3;

  /** Coefficients that fall off at least this fast, pair by pair, show a resolved function. */
  private static final double SETTLED = 0.25;

  /** The decay of the coefficients is trusted to this factor. */
  private static final double SAFETY = 4;

  /** The rule is exact far past the last coefficient, but a faint slow part may hide under that. */
  private static final double LEAST_FACTOR = 1.0 / 32;

  private final int order;

  /** The normalized Legendre polynomials at the nodes, by degree. */
  private final double[][] legendre;

  ProductCubature(int axes, int order) {
    this.order = order;
    GaussIntegrator rule = Legendre.rule(order);
    double[] line = new double[order];
    Arrays.setAll(line, rule::getWeight);
    weights = new double[(int) Math.pow(order, axes)];
    nodes = new double[axes][weights.length];
    Arrays.fill(weights, 1);
    for (int axis = 0, stride = 1; axis < axes; axis++, stride *= order) {
      for (int point = 0; point < weights.length; point++) {
        nodes[axis][point] = rule.getPoint(point / stride % order);
        weights[point] *= line[point / stride % order];
      }
    }
    legendre = new double[order][order];
    for (int node = 0; node < order; node++) {
      double x = 2 * rule.getPoint(node) - 1;
      double previous = 0;
      double current = 1;
      for (int degree = 0; degree < order; degree++) {
        legendre[degree][node] = current * Math.sqrt(2 * degree + 1.0);
        double next = ((2 * degree + 1) * x * current - degree * previous) / (degree + 1);
        previous = current;
        current = next;
      }
    }
  }

  @Override
  double limit() {
    return 1.5 * order;
  }

  @Override
  Reading read(double[] values) {
    double total = 0;
    double worst = -1;
    int worstAxis = 0;
    boolean settled = true;
    for (int axis = 0, stride = 1; axis < nodes.length; axis++, stride *= order) {
      double[] masses = new double[order];
      double size = 0;
      for (int point = 0; point < weights.length; point++) {
        masses[point / stride % order] += weights[point] * values[point];
        size += Math.abs(weights[point] * values[point]);
      }
      double[] pairs = pairs(masses);
      double noise = 16 * Math.ulp(size);
      double rate = 0;
      for (int i = 1; i < pairs.length; i++) {
        rate = Math.max(rate, pairs[i - 1] <= noise ? 0 : pairs[i - 1] / pairs[i]);
      }
      double error =
          pairs[0] <= noise
              ? 0
              : rate > SETTLED
                  ? SAFETY * Math.max(pairs[0], Math.min(1, rate) * pairs[1])
                  : Math.max(LEAST_FACTOR, SAFETY * Math.pow(rate / SETTLED, 2))
                      * Math.max(pairs[0], rate * pairs[1]);
      settled &= pairs[0] <= noise || rate <= SETTLED;
      total += error;
      if (error > worst) {
        worst = error;
        worstAxis = axis;
      }
    }
    return new Reading(total, worstAxis, settled);
  }

  /** The sizes of the highest pairs of coefficients, from the top down. */
  private double[] pairs(double[] masses) {
    double[] pairs = new double[Math.min(PAIRS, (order - 1) / 2)];
    for (int i = 0; i < 2 * pairs.length; i++) {
      double coefficient = 0;
      for (int node = 0; node < order; node++) {
        coefficient += masses[node] * legendre[order - 1 - i][node];
      }
      pairs[i / 2] = Math.hypot(pairs[i / 2], coefficient);
    }
    return pairs;
  }
}

package dev.stokes.integrate.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The fully symmetric rule of degree 9 of Genz and Malik (1983), for four or more axes.
 *
 * <p>Its points are the nine orbits of some generators under the symmetries of the cube. The
 * weights and the null rules both come from orthonormalizing the even monomials over those points,
 * in order of degree: the vectors past the monomials of degree n are the null rules of degree n +
 * 1.
 */
final class SymmetricCubature extends Cubature {
  /** The powers of the even monomials, by degree. Those of degree 8 complete the basis. */
  private static final int[][] MONOMIALS = {
    {}, {2}, {4}, {2, 2}, {6}, {4, 2}, {2, 2, 2}, {8}, {2, 2, 2, 2}
  };

  /** Where the basis vectors of degrees 4, 6 and 8 start, and their end. */
  private static final int[] DEGREES = {2, 4, 7, 9};

  /** Null rules that fall off at least this fast show a resolved function. */
  private static final double SETTLED = 0.25;

  /**
   * On 10,000 random smooth integrands in 4 to 12 dimensions, the error was at most 3.5 of the
   * unit.
   */
  private static final double SAFETY = 4;

  /**
   * Curvature counts a little in choosing an axis, since one without fourth differences can mix.
   */
  private static final double MIXED = 0.01;

  private final int axes;
  private final List<double[]> points = new ArrayList<>();

  /** The first point of each orbit, and then the number of points. */
  private final int[] starts = new int[MONOMIALS.length + 1];

  /** For each basis vector, its value on each orbit. */
  private final double[][] basis = new double[MONOMIALS.length][];

  /** The ratio of the squares of the two generators that measure fourth differences. */
  private final double ratio;

  private final double norm;

  SymmetricCubature(int axes) {
    this.axes = axes;
    // The squares of the generators. The first is free, and exactness fixes the next three.
    double corner = 0.4707;
    double a = 4 / (15 - 5 / corner);
    double r = (1 - a / corner) / 27;
    double b = (5 - 7 * a - 35 * r) / (7 - 35 * a / 3 - 35 * r / corner);
    r *= (1 - b / corner) / 3;
    double c =
        (7 - 9 * (a + b) + 63 * a * b / 5 - 63 * r)
            / (9 - 63 * (a + b) / 5 + 21 * a * b - 63 * r / corner);
    double[] corners = new double[axes];
    Arrays.fill(corners, corner);
    double[][] generators = {{}, {a}, {b}, {c}, {0.0625}, {a, a}, {a, b}, {a, a, a}, corners};
    ratio = a / b;
    for (int orbit = 0; orbit < generators.length; orbit++) {
      place(generators[orbit], 0, new double[axes], -1);
      starts[orbit + 1] = points.size();
    }
    nodes = new double[axes][points.size()];
    for (int axis = 0; axis < axes; axis++) {
      for (int point = 0; point < points.size(); point++) {
        nodes[axis][point] = (1 + points.get(point)[axis]) / 2;
      }
    }
    double[] byOrbit = solve();
    weights = new double[points.size()];
    for (int orbit = 0; orbit < byOrbit.length; orbit++) {
      Arrays.fill(weights, starts[orbit], starts[orbit + 1], byOrbit[orbit]);
    }
    norm = Math.sqrt(dot(byOrbit, byOrbit));
  }

  /** Adds the points that put the remaining squares on unused axes, with every sign. */
  private void place(double[] squares, int next, double[] point, int last) {
    if (next == squares.length) {
      points.add(point.clone());
      return;
    }
    boolean repeats = next > 0 && squares[next] == squares[next - 1];
    int end = squares.length == axes ? next + 1 : axes;
    for (int axis = repeats ? last + 1 : 0; axis < end; axis++) {
      if (point[axis] == 0) {
        for (int sign : new int[] {1, -1}) {
          point[axis] = sign * Math.sqrt(squares[next]);
          place(squares, next + 1, point, axis);
        }
        point[axis] = 0;
      }
    }
  }

  /** Fills the basis, and returns the weight of a point of each orbit. */
  private double[] solve() {
    double[] solution = new double[basis.length];
    double[] integrals = new double[basis.length];
    for (int i = 0; i < basis.length; i++) {
      int[] powers = MONOMIALS[i];
      double[] vector = new double[basis.length];
      Arrays.setAll(vector, orbit -> mean(powers, orbit));
      double integral =
          Arrays.stream(powers).asDoubleStream().reduce(1, (all, power) -> all / (power + 1));
      for (int j = 0; j < 2 * i; j++) { // Twice is enough to make them orthogonal in doubles.
        double[] earlier = basis[j % i];
        double overlap = dot(vector, earlier);
        Arrays.setAll(vector, orbit -> vector[orbit] - overlap * earlier[orbit]);
        integral -= overlap * integrals[j % i];
      }
      double length = Math.sqrt(dot(vector, vector));
      Arrays.setAll(vector, orbit -> vector[orbit] / length);
      basis[i] = vector;
      double share = integral / length;
      integrals[i] = share;
      Arrays.setAll(solution, orbit -> solution[orbit] + share * vector[orbit]);
    }
    return solution;
  }

  private double mean(int[] powers, int orbit) {
    double sum = 0;
    for (double[] point : points.subList(starts[orbit], starts[orbit + 1])) {
      double term = 1;
      for (int axis = 0; axis < powers.length; axis++) {
        term *= Math.pow(point[axis], powers[axis]);
      }
      sum += term;
    }
    return sum / (starts[orbit + 1] - starts[orbit]);
  }

  private double dot(double[] x, double[] y) {
    double sum = 0;
    for (int orbit = 0; orbit < x.length; orbit++) {
      sum += x[orbit] * y[orbit] * (starts[orbit + 1] - starts[orbit]);
    }
    return sum;
  }

  @Override
  double limit() {
    return 16;
  }

  @Override
  Reading read(double[] values) {
    double[] means = new double[basis.length];
    for (int orbit = 0; orbit < means.length; orbit++) {
      for (int point = starts[orbit]; point < starts[orbit + 1]; point++) {
        means[orbit] += values[point] - values[0];
      }
      means[orbit] /= starts[orbit + 1] - starts[orbit];
    }
    double[] sizes = new double[DEGREES.length - 1];
    for (int degree = 0; degree < sizes.length; degree++) {
      for (int i = DEGREES[degree]; i < DEGREES[degree + 1]; i++) {
        sizes[degree] = Math.hypot(sizes[degree], norm * dot(basis[i], means));
      }
    }
    double noise = 16 * norm * Math.sqrt(values.length) * Math.ulp(Math.abs(values[0]) + sizes[0]);
    double rate = sizes[2] <= noise ? 0 : Math.max(sizes[2] / sizes[1], sizes[1] / sizes[0]);
    double error = SAFETY * Math.max(sizes[2], Math.min(1, rate) * sizes[1]);
    return new Reading(error, roughest(values), rate <= SETTLED);
  }

  /** The axis with the largest fourth difference, or −1 if they all vanish. */
  private int roughest(double[] values) {
    int roughest = -1;
    double most = 64 * Math.ulp(values[0]);
    for (int axis = 0; axis < axes; axis++) {
      double outer =
          values[starts[1] + 2 * axis] + values[starts[1] + 2 * axis + 1] - 2 * values[0];
      double inner =
          values[starts[2] + 2 * axis] + values[starts[2] + 2 * axis + 1] - 2 * values[0];
      double difference = Math.abs(outer - ratio * inner) + MIXED * Math.abs(outer);
      if (difference > most) {
        most = difference;
        roughest = axis;
      }
    }
    return roughest;
  }
}

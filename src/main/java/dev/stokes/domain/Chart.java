package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.special.Gamma;

/**
 * A region as the image of a unit cube of parameters.
 *
 * <p>Each region has a smooth chart, which Gauss rules need and which Sobol points do best on in
 * low dimensions. Its density grows so uneven with the dimension that sampling needs a uniform
 * chart.
 *
 * @param point the coordinates of a point, in the parameters
 * @param density the region's measure for each unit of the cube's
 * @param parameters the dimension of the cube
 * @hidden
 */
@Internal
public record Chart(List<Expr> point, Expr density, int parameters) {
  private static final int MAX_SMOOTH_FOR_SAMPLING = 4;
  private static final double SHELL = 1e-9;

  static boolean isSmooth(boolean required, int dimension) {
    return required || dimension <= MAX_SMOOTH_FOR_SAMPLING;
  }

  /** The standard k-simplex. The point has k + 1 coordinates, the last being 1 minus the others. */
  public static Chart simplex(int k, boolean smooth) {
    List<Expr> point = new ArrayList<>();
    Expr density =
        smooth ? Expr.ONE : Expr.constant(Ranges.checkedVolume(1 / Gamma.gamma(k + 1.0)));
    Expr left = Expr.ONE;
    for (int i = 1; i <= k; i++) {
      Expr kept = smooth ? Expr.variable(i) : Expr.variable(i).pow(1.0 / (k - i + 1));
      point.add(left.times(Expr.ONE.minus(kept)));
      density = smooth ? density.times(left) : density;
      left = left.times(kept);
    }
    point.add(left);
    return new Chart(point, density, k);
  }

  /** The unit sphere of R^n, for n of 2 or more. */
  static Chart sphere(int n, boolean smooth) {
    return smooth ? polar(n) : normalized(n);
  }

  /** The unit ball of R^n, for n of 2 or more. */
  static Chart ball(int n, boolean smooth) {
    Chart sphere = sphere(n, smooth);
    Expr last = Expr.variable(sphere.parameters + 1);
    Expr radius = smooth ? last : last.pow(1.0 / n);
    return new Chart(
        sphere.point.stream().map(radius::times).toList(),
        smooth ? sphere.density.times(radius.pow(n - 1)) : sphere.density.times(1.0 / n),
        sphere.parameters + 1);
  }

  private static Chart polar(int n) {
    List<Expr> point = new ArrayList<>();
    Expr density = Expr.ONE;
    Expr left = Expr.ONE;
    for (int i = 1; i < n; i++) {
      double range = i == n - 1 ? 2 * Math.PI : Math.PI;
      Expr angle = Expr.variable(i).times(range);
      point.add(left.times(MathFunction.COS.of(angle)));
      density = density.times(left).times(range);
      left = left.times(MathFunction.SIN.of(angle));
    }
    point.add(left);
    return new Chart(point, density, n - 1);
  }

  /** The direction of n normal variables, made in pairs by Box and Muller's method. */
  private static Chart normalized(int n) {
    List<Expr> normals = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Expr radius = MathFunction.LOG.of(Expr.variable(i / 2 * 2 + 1)).times(-1).pow(0.5);
      Expr angle = Expr.variable(i / 2 * 2 + 2).times(2 * Math.PI);
      normals.add(radius.times((i % 2 == 0 ? MathFunction.COS : MathFunction.SIN).of(angle)));
    }
    Expr scale = Expr.sum(normals.stream().map(normal -> normal.pow(2)).toList()).pow(-0.5);
    double area = 2 * Math.exp(n / 2.0 * Math.log(Math.PI) - Gamma.logGamma(n / 2.0));
    return new Chart(
        normals.stream().map(scale::times).toList(),
        Expr.constant(Ranges.checkedVolume(area)),
        n + n % 2);
  }

  /** The integral of a function of the coordinates over the region. */
  Piece piece(String name, Expr function, double weight, Ranges ranges) {
    return Piece.over(name, function.at(point).times(density), weight, ranges).under(point);
  }

  Piece piece(String name, Expr function) {
    return piece(name, function, 1, Ranges.unit(parameters));
  }

  /** A function that is at most 0 only where a level is very near 0. */
  static Expr shell(Expr level) {
    return MathFunction.ABS.of(level).minus(Expr.constant(SHELL));
  }

  Chart withPoint(List<Expr> other) {
    return new Chart(other, density, parameters);
  }
}

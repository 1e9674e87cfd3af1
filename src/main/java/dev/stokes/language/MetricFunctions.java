package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.Metric;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.Geometry;
import dev.stokes.calculus.Star;
import dev.stokes.engine.kernel.NumberMatrix;
import dev.stokes.language.Functions.Spread;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.ConstantMetric;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.Expr;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The functions that take a metric: a diagonal or a symmetric matrix, or Euclid's if none is given.
 */
final class MetricFunctions {
  /** Up to this dimension a formula's constant metric is inverted exactly, even in doubles. */
  private static final int MAX_EXACT_DIMENSION = 12;

  private MetricFunctions() {}

  static void define(Functions.Section table) {
    table.define(
        "hodge(K,n[,g])", "The Hodge star on R^n.", Spread.LINEAR, a -> starred(a, Star::star));
    table.define(
        "codiff(phi,n[,g])",
        "The codifferential.",
        Spread.ENTRIES,
        a -> starred(a, Star::codifferential));
    table.define(
        "laplacian(phi,n[,g])",
        "d codiff + codiff d, which is -div grad on scalars.",
        Spread.ENTRIES,
        a -> starred(a, Star::laplacian));
    table.define(
        "flat(F[,g])",
        "F as a 1-form, whose integral is work.",
        a -> result(a, space(a, 1).flat(a.vector(0))));
    table.define(
        "sharp(w,n[,g])",
        "The vector field whose flat is w.",
        a -> result(a, geometry(a, a.integer(1), 2).sharp(a.formulas(0))));
    table.define(
        "flux(F[,g])",
        "F contracted into the volume form, whose integral is flux.",
        a -> result(a, space(a, 1).flux(a.vector(0))));
    table.define(
        "gradient(f[,n,g])",
        "The gradient, as a vector.",
        a -> result(a, spatial(a, geometry(a, gradientDimension(a), 2)).gradient(a.scalar(0))));
    table.define(
        "div(F[,g])",
        "The divergence.",
        a -> result(a, spatial(a, space(a, 1)).divergence(a.vector(0))));
    table.define(
        "curl(F[,g])",
        "The curl, which in the plane is a scalar.",
        a -> {
          List<Expr> curl = spatial(a, space(a, 1)).curl(a.vector(0));
          return curl.size() == 1 ? result(a, curl.get(0)) : result(a, curl);
        });
    table.define(
        "dot(F,G)",
        "The dot product.",
        a -> a.algebra().of(space(a, 2).flat(a.vector(0)).dot(space(a, 2).flat(a.vector(1)))));
    table.define(
        "cross(M[,v])",
        "The cross product of two vectors, or of the n - 1 columns of a matrix.",
        MetricFunctions::cross);
    table.define(
        "bracket(X,Y)",
        "[X, Y] = X(Y) - Y(X).",
        a -> result(a, space(a, 2).bracket(a.vector(0), a.vector(1))));
  }

  /** Exact formulas are multiplied out, and can lose no digits by being shortened again. */
  private static Value shortened(Arguments a, Value value) {
    return a.kind().isExact() ? a.algebra().simplified(value) : value;
  }

  private static Value result(Arguments a, Form form) {
    return shortened(a, a.algebra().of(form));
  }

  private static Value result(Arguments a, Expr scalar) {
    return shortened(a, a.algebra().of(scalar));
  }

  private static Value result(Arguments a, List<Expr> vector) {
    return shortened(a, a.algebra().of(vector));
  }

  private static Value starred(Arguments a, BiFunction<Star, Form, Form> operation) {
    Form form = a.form(0);
    int n = a.integer(1);
    NumberKind kind = form instanceof TermForm terms ? terms.kind() : a.kind();
    if (a.size() == 2) {
      return a.algebra()
          .of(
              operation.apply(
                  a.algebra().expands ? new ConstantMetric(kind, n) : Star.of(Metric.euclidean(n)),
                  form));
    }
    Value g = a.get(2);
    boolean exactly = !form.isNumeric() && !a.algebra().expands && n <= MAX_EXACT_DIMENSION;
    if (!g.isPlain() || (exactly && !entries(g).allMatch(Expr::isConstant))) {
      return result(a, operation.apply(geometry(a, n, 2), form));
    }
    Star star =
        a.as(
            2,
            value ->
                a.algebra().expands ? exact(kind, value, Casts::number) : rounded(value, exactly));
    a.as(2, value -> checkDimension(star.dimension(), n));
    return a.algebra().of(operation.apply(star, form));
  }

  private static Stream<Expr> entries(Value metric) {
    return Casts.elements(metric).stream().flatMap(row -> Casts.scalars(row).stream());
  }

  private static Star exact(NumberKind kind, Value metric, Function<Value, Number> entry) {
    Function<Value, Number[]> row = vector -> Casts.each(vector, entry).toArray(Number[]::new);
    return Casts.isMatrix(metric)
        ? new ConstantMetric(kind, Casts.each(metric, row).toArray(Number[][]::new))
        : new ConstantMetric(kind, row.apply(metric));
  }

  /** A metric in doubles. If it is rational, a formula can keep √|det g| as a surd. */
  private static Star rounded(Value value, boolean exactly) {
    Metric metric =
        Casts.isMatrix(value)
            ? Metric.of(Casts.realMatrix(value))
            : Metric.diagonal(Casts.reals(value));
    return exactly && entries(value).allMatch(entry -> entry.number() instanceof Rational)
        ? exact(NumberKind.RATIONALS, value, entry -> Casts.scalar(entry).number())
        : Star.of(metric);
  }

  private static int checkDimension(int ofMetric, int stated) {
    if (ofMetric != stated) {
      throw new StokesException("the metric has dimension " + ofMetric + ", not " + stated);
    }
    return stated;
  }

  /** The geometry of R^n under the metric in an argument, if that is given. */
  private static Geometry geometry(Arguments a, int dimension, int argument) {
    if (a.size() <= argument) {
      return Geometry.euclidean(dimension, a.normal());
    }
    return a.as(
        argument,
        value -> {
          checkDimension(Casts.elements(value).size(), dimension);
          return Geometry.of(Casts.metric(value), a.normal());
        });
  }

  /** The same for the space of the first argument, which is a vector. */
  private static Geometry space(Arguments a, int argument) {
    return geometry(a, a.as(0, Casts::elements).size(), argument);
  }

  private static Geometry spatial(Arguments a, Geometry geometry) {
    List<String> names = a.interpreter().names.builtIn.letters;
    int n = geometry.dimension();
    if (names.size() > n && names.subList(0, n).contains("t")) {
      a.warn(
          0,
          "the components lie along "
              + String.join(", ", names.subList(0, n))
              + "; name t last in the coordinates to make it a parameter");
    }
    return geometry;
  }

  private static int gradientDimension(Arguments a) {
    int named = a.interpreter().names.builtIn.letters.size();
    return a.size() > 1
        ? a.integer(1)
        : a.interpreter().inPlane ? 2 : Math.max(named, a.as(0, Casts::form).dimension());
  }

  /** Component i is the determinant of the columns followed by the i-th unit vector. */
  private static Value cross(Arguments a) {
    if (a.size() == 2) {
      if (a.vector(0).size() != 3 || a.vector(1).size() != 3) {
        throw new StokesException("cross(F, G) takes two vectors of 3 components");
      }
      Geometry space = space(a, 2);
      return result(
          a, space.sharp(space.star(space.flat(a.vector(0)).wedge(space.flat(a.vector(1))))));
    }
    Number[] product = NumberMatrix.of(a.kind(), a.as(0, Casts::matrix)).cross(a.kind());
    return new Value.Array(
        Stream.of(product).map(entry -> Algebra.coefficient(a.kind(), entry)).toList());
  }
}

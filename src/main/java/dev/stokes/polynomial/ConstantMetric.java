package dev.stokes.polynomial;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Metric;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.Star;
import dev.stokes.engine.kernel.NumberMatrix;
import dev.stokes.engine.term.Matrices;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A {@link Metric} for any kind of number. It is inverted over the rationals, so that √|det g| has
 * its usual meaning modulo a prime too.
 *
 * @hidden
 */
@Internal
public final class ConstantMetric extends Star {
  private static final NumberKind Q = NumberKind.RATIONALS;

  private final NumberKind kind;

  private final Rational determinant;

  /** Raises the indices of a form; what remains is √|det g| and the Euclidean star. */
  private final UnaryOperator<PolynomialForm> raise;

  /** The usual metric of R^n. */
  public ConstantMetric(NumberKind kind, int dimension) {
    super(Metric.euclidean(dimension).dimension());
    this.kind = kind;
    determinant = Rational.ONE;
    raise = form -> form;
  }

  /** The metric with a diagonal. */
  public ConstantMetric(NumberKind kind, Number[] diagonal) {
    super(diagonal.length);
    this.kind = kind;
    Number[] entries = exact(kind, diagonal);
    determinant = checked(Arrays.stream(entries).reduce(Rational.ONE, Q::times));
    Number[] inverse =
        Arrays.stream(entries).map(g -> Q.divide(Rational.ONE, g)).toArray(Number[]::new);
    raise = form -> form.stretch(inverse);
  }

  /** The metric with a symmetric matrix. */
  public ConstantMetric(NumberKind kind, Number[][] matrix) {
    super(matrix.length);
    this.kind = kind;
    int dimension = matrix.length;
    Number[][] g =
        Matrices.of(Q, Arrays.stream(matrix).map(row -> exact(kind, row)).toArray(Number[][]::new));
    NumberMatrix.of(Q, g).checkSquare("a metric");
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j < i; j++) {
        if (!g[i][j].equals(g[j][i])) {
          throw new StokesException(
              "the metric is not symmetric: row %d, column %d is %s, but row %d, column %d is %s"
                  .formatted(j + 1, i + 1, g[j][i], i + 1, j + 1, g[i][j]));
        }
      }
    }
    determinant = checked(Matrices.determinant(Q, g));
    Number[][] inverse = Matrices.of(kind, Matrices.inverse(Q, g));
    raise = form -> form.with(Pullbacks.atEachPoint(form, inverse));
  }

  private static Number[] exact(NumberKind kind, Number[] entries) {
    return Arrays.stream(entries).map(kind.isExact() ? Q::of : Q::converted).toArray(Number[]::new);
  }

  private Rational checked(Number found) {
    if (NumberKind.isZero(kind.isExact() ? kind.of(found) : found)) {
      throw new StokesException(
          "the metric is degenerate: its determinant is zero"
              + (kind.modulus() == 0 ? "" : " modulo " + kind.modulus()));
    }
    return (Rational) found;
  }

  /** An irrational √|det g| stays a formula. */
  @Override
  public Form star(Form form) {
    return unscaledStar(form).times(Expr.constant(determinant.abs()).pow(0.5));
  }

  private Form unscaledStar(Form form) {
    return form.linear(
        terms -> {
          PolynomialForm part = new PolynomialForm(terms).as(kind);
          part.terms.checkIndices(n, "the metric", "rows");
          return raise.apply(part).hodge(n).terms;
        });
  }

  @Override
  protected Form starOfDerivative(Form form, int sign) {
    return unscaledStar(unscaledStar(form).d()).times(Expr.constant(determinant).times(sign));
  }
}

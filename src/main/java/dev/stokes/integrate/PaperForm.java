package dev.stokes.integrate;

import dev.stokes.Internal;
import dev.stokes.algebra.KForm;
import dev.stokes.engine.term.Signs;
import dev.stokes.field.FormField;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.symbolic.Expr;
import java.util.stream.IntStream;

/**
 * The form with which Hankin's paper ends.
 *
 * @hidden
 */
@Internal
public final class PaperForm {
  /** The dimension in the paper. */
  public static final int DIMENSION = 9;

  private PaperForm() {}

  /** (x1 − x2² + x3³ − …) times the sum of all elementary forms of degree n − 1. */
  public static FormField of(int n) {
    return FormField.wrap(factor(n)).wedge(KForm.general(n, n - 1));
  }

  /** The same form in rationals. */
  public static PolynomialForm exact(int n) {
    int[][] powers = new int[n][n];
    Number[] signs = new Number[n];
    for (int i = 0; i < n; i++) {
      powers[i][i] = i + 1;
      signs[i] = Signs.of(i);
    }
    return PolynomialForm.of(NumberKind.RATIONALS, new int[n][0], powers, signs)
        .wedge(PolynomialForm.from(KForm.general(n, n - 1), NumberKind.RATIONALS));
  }

  private static Expr factor(int n) {
    return Expr.sum(n, i -> Expr.variable(i + 1).pow(i + 1).times(Signs.of(i)));
  }

  /** The form in words. */
  public static String describe(int n) {
    return "the paper's (x1 - x2^2 + x3^3 - ...) times every elementary " + (n - 1) + "-form";
  }

  /** Its integral over the boundary of the cube of side a: a^(n−1) (a + a² + … + aⁿ). */
  public static double integral(int n, double a) {
    return Math.pow(a, n - 1) * IntStream.rangeClosed(1, n).mapToDouble(j -> Math.pow(a, j)).sum();
  }
}

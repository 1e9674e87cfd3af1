package dev.stokes.cli;

import dev.stokes.algebra.KForm;
import dev.stokes.engine.Signs;
import dev.stokes.field.FormField;
import dev.stokes.symbolic.Expr;
import java.util.stream.IntStream;

/** The form with which Hankin's paper ends, and the closed form of its integral over a cube. */
final class PaperExample {
  static final int DIMENSION = 9;

  private PaperExample() {}

  /** (x1 − x2² + x3³ − …) times the sum of all elementary forms of degree n − 1. */
  static FormField form(int n) {
    Expr factor =
        Expr.sum(
            IntStream.rangeClosed(1, n)
                .mapToObj(i -> Expr.variable(i).pow(i).times(Signs.of(i - 1)))
                .toList());
    return FormField.wrap(factor).wedge(KForm.general(n, n - 1));
  }

  static String describe(int n) {
    return "the paper's (x1 - x2^2 + x3^3 - ...) times every elementary " + (n - 1) + "-form";
  }

  /** a^(n−1) (a + a² + … + aⁿ). */
  static double integral(int n, double a) {
    return Math.pow(a, n - 1) * IntStream.rangeClosed(1, n).mapToDouble(j -> Math.pow(a, j)).sum();
  }
}

package dev.stokes.symbolic;

import dev.stokes.number.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function of a large x as A cos x + B sin x + θ E, for some θ between −1 and 1.
 *
 * @param cosine A
 * @param sine B
 * @param error E
 */
public record Oscillation(Expr cosine, Expr sine, Expr error) {
  static final Oscillation COSINE = new Oscillation(Expr.ONE, Expr.ZERO, Expr.ZERO);
  static final Oscillation SINE = new Oscillation(Expr.ZERO, Expr.ONE, Expr.ZERO);

  /** With this many of Hankel's terms, the error of a low order is below 1e-9 from x = 30 on. */
  private static final int MIN_TERMS = 6;

  /** The terms must be as many as the order, and more would make long formulas. */
  private static final int MAX_ORDER = 20;

  /** A function's way to oscillate. */
  public interface Rule {
    /** The oscillation where x has a sign, or null if none is known. */
    @Nullable Oscillation of(Expr first, Expr x, int sign);
  }

  /**
   * Hankel's expansion J(x) = √(2/πx) Σ a_k x^−k cos(x − (2n + 1 − 2k) π/4). After an even number
   * of terms that is at least n, the error is at most the next two (DLMF 10.17(iii)). The order
   * must be a multiple of 1/2, so that the phases are exact and the steady parts of products
   * cancel.
   */
  static @Nullable Oscillation besselJ(Expr order, Expr x, int sign) {
    double n = order.isConstant() ? order.constantValue() : -1;
    if (n < 0 || n > MAX_ORDER || (sign < 0 ? n : 2 * n) % 1 != 0) {
      return null;
    }
    int twice = (int) (2 * n);
    int terms = Math.max(MIN_TERMS, 2 * (int) Math.ceil(n / 2));
    // With the scale apart, the powers for J(ax) and J(bx) have one base.
    double scale = Math.abs(x.factors().get(0).constantValue());
    Expr size = x.dividedBy(Expr.constant(sign * scale));
    List<Expr> cosine = new ArrayList<>();
    List<Expr> sine = new ArrayList<>();
    Expr error = Expr.ZERO;
    Rational a = Rational.of(sign < 0 && n % 2 == 1 ? -1 : 1);
    for (int k = 0; k < terms + 2; k++) {
      Expr power =
          size.pow(-k)
              .times(size.pow(-0.5))
              .times(Math.sqrt(2 / Math.PI) * Math.pow(scale, -k - 0.5));
      if (k < terms) {
        Expr phase = ExactValues.piTimes(twice + 1 - 2L * k, 4);
        cosine.add(power.times(a).times(MathFunction.COS.of(phase)));
        sine.add(power.times(a).times(MathFunction.SIN.of(phase)).times(sign));
      } else {
        error = error.plus(power.times(a.abs()));
      }
      a = a.times(Rational.of((long) twice * twice - (2L * k + 1) * (2 * k + 1), 8L * (k + 1)));
    }
    return new Oscillation(
        Rounding.fully(Expr.sum(cosine)), Rounding.fully(Expr.sum(sine)), Rounding.fully(error));
  }
}

package dev.stokes.symbolic.interval;

import org.hipparchus.special.BesselJ;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.special.elliptic.carlson.CarlsonEllipticIntegral;

/**
 * The values of functions that {@code Math} lacks. Each is Hipparchus's where that keeps its
 * digits, and is continued here to the rest of the real line.
 */
public final class SpecialFunctions {
  /** A bound on the error of a value that is not near a zero, in units in its last place. */
  public static final int ULPS = 32;

  /** Past this x² + 1 is x² in doubles, and below its inverse x + x³ is x. */
  private static final double LARGE = 0x1p28;

  /** From here on, the asymptotic series of the gamma family reach a double's precision. */
  private static final double ASYMPTOTIC = 20;

  /** The largest argument of Hipparchus's Bessel functions. */
  static final double MAX_BESSEL = 1e4;

  /** B₂, B₄, …. */
  static final double[] BERNOULLI = {
    1 / 6.0,
    -1 / 30.0,
    1 / 42.0,
    -1 / 30.0,
    5 / 66.0,
    -691 / 2730.0,
    7 / 6.0,
    -3617 / 510.0,
    43867 / 798.0,
    -174611 / 330.0
  };

  private SpecialFunctions() {}

  public static double asinh(double x) {
    double size = Math.abs(x);
    return Math.copySign(
        size > LARGE
            ? Math.log(size) + Math.log(2)
            : Math.log1p(size + x * x / (1 + Math.sqrt(1 + x * x))),
        x);
  }

  public static double acosh(double x) {
    return x > LARGE
        ? Math.log(x) + Math.log(2)
        : Math.log1p(x - 1 + Math.sqrt(x - 1) * Math.sqrt(x + 1));
  }

  public static double atanh(double x) {
    return Math.copySign(Math.log1p(2 * Math.abs(x) / (1 - Math.abs(x))) / 2, x);
  }

  public static double log2(double x) {
    return x == Math.scalb(1.0, Math.getExponent(x)) && Double.isFinite(x)
        ? Math.getExponent(x)
        : Math.log(x) / Math.log(2);
  }

  public static double erf(double x) {
    double size = Math.abs(x);
    return size < 1 / LARGE ? 2 / Math.sqrt(Math.PI) * x : size > 6 ? Math.signum(x) : Erf.erf(x);
  }

  public static double erfc(double x) {
    return x < 1 ? 1 - erf(x) : Erf.erfc(x);
  }

  private static boolean isPole(double x) {
    return x <= 0 && x == Math.rint(x);
  }

  public static double gamma(double x) {
    if (isPole(x) || !(Math.abs(x) < 10 * ASYMPTOTIC)) {
      return isPole(x) ? Double.NaN : x < 0 ? 0 : x * Double.POSITIVE_INFINITY;
    }
    int steps = (int) Math.max(0, Math.ceil(Math.abs(x) - ASYMPTOTIC));
    double value = Gamma.gamma(x - Math.copySign(steps, x));
    for (int i = steps; i > 0; i--) {
      value = x > 0 ? value * (x - i) : value / (x + i - 1);
    }
    return value;
  }

  public static double logGamma(double x) {
    return x == 0 || x == Double.POSITIVE_INFINITY ? Double.POSITIVE_INFINITY : Gamma.logGamma(x);
  }

  /** The n-th derivative of ψ = Γ′/Γ. */
  public static double polygamma(double n, double x) {
    if (isPole(x) || n < 0 || n != Math.rint(n)) {
      return Double.NaN;
    }
    if (n == 0) {
      return x > 0 ? digamma(x) : digamma(1 - x) - Math.PI / Math.tan(Math.PI * (x - Math.rint(x)));
    }
    double sign = n % 2 == 0 ? -1 : 1;
    double sum =
        x > 0
            ? zeta(n + 1, x)
            : zeta(n + 1, x - Math.floor(x))
                + sign * (zeta(n + 1, Math.ceil(x) - x) - zeta(n + 1, 1 - x));
    return sign * gamma(n + 1) * sum;
  }

  private static double digamma(double x) {
    double sum = 0;
    for (; x < ASYMPTOTIC; x++) {
      sum -= 1 / x;
    }
    double series = 0;
    for (int k = BERNOULLI.length; k > 0; k--) {
      series = (series + BERNOULLI[k - 1] / (2 * k)) / (x * x);
    }
    return Math.log(x) - 0.5 / x - series + sum;
  }

  /** Hurwitz's Σ (x + k)^−s, by the formula of Euler and Maclaurin. */
  private static double zeta(double s, double x) {
    double sum = 0;
    for (; x < ASYMPTOTIC + s; x++) {
      sum += Math.pow(x, -s);
    }
    double term = s / (2 * x);
    double series = 0.5;
    for (int k = 1; k <= BERNOULLI.length; k++) {
      series += BERNOULLI[k - 1] * term;
      term *= (s + 2 * k - 1) * (s + 2 * k) / ((2 * k + 1) * (2 * k + 2) * x * x);
    }
    return sum + Math.pow(x, 1 - s) / (s - 1) + Math.pow(x, -s) * series;
  }

  /** Bessel's J. */
  public static double besselJ(double order, double x) {
    if (order < 0 && order > -MAX_BESSEL) {
      int steps = (int) Math.ceil(-order);
      double[] last = {besselJ(order + steps, x), besselJ(order + steps + 1, x)};
      for (int i = steps; i > 0; i--) {
        last = new double[] {2 * (order + i) / x * last[0] - last[1], last[0]};
      }
      return order % 1 == 0 ? (steps % 2 == 0 ? 1 : -1) * besselJ(-order, x) : last[0];
    }
    if (!(x > 0) || !(order >= 0) || Double.isInfinite(x)) {
      boolean mirrored = x < 0 && order >= 0 && order == Math.rint(order);
      return mirrored
          ? (order % 2 == 0 ? 1 : -1) * besselJ(order, -x)
          : x == 0 ? (order == 0 ? 1 : 0) : x > 0 && order >= 0 ? 0 : Double.NaN;
    }
    if (x * x < 4 * (order + 1)) {
      double term = order == 0 ? 1 : Math.exp(order * Math.log(x / 2) - logGamma(order + 1));
      double sum = term;
      for (int k = 1; Math.abs(term) > 1e-17 * sum; k++) {
        term *= -x * x / (4 * k * (k + order));
        sum += term;
      }
      return sum;
    }
    if (x <= MAX_BESSEL) {
      return BesselJ.rjBesl(x, order % 1, (int) order + 1).getVals()[(int) order];
    }
    if (order >= 2) {
      // Below x, the recurrence is stable upward.
      double[] last = {besselJ(order % 1, x), besselJ(order % 1 + 1, x)};
      for (int i = 1; i < (int) order; i++) {
        last = new double[] {last[1], 2 * (order % 1 + i) / x * last[1] - last[0]};
      }
      return last[1];
    }
    // Hankel's expansion. The phase is added by the formula for sums, since x would swallow it.
    double[] parts = {1, 0};
    double term = 1;
    for (int k = 1; Math.abs(term) > 1e-17; k++) {
      term *=
          (4 * order * order - (2.0 * k - 1) * (2 * k - 1)) / (8 * k * x) * (k % 2 == 0 ? -1 : 1);
      parts[k % 2] += term;
    }
    double phase = Math.PI * ((order / 2 + 0.25) % 2);
    double cosine = Math.cos(x) * Math.cos(phase) + Math.sin(x) * Math.sin(phase);
    double sine = Math.sin(x) * Math.cos(phase) - Math.cos(x) * Math.sin(phase);
    return Math.sqrt(2 / (Math.PI * x)) * (parts[0] * cosine - parts[1] * sine);
  }

  /** Legendre's K, of the parameter m = k². */
  public static double ellipticK(double m) {
    if (!(m < 1) || Double.isInfinite(m)) {
      return m == 1 ? Double.POSITIVE_INFINITY : m < 0 ? 0 : Double.NaN;
    }
    return CarlsonEllipticIntegral.rF(0, 1 - m, 1);
  }

  /** Legendre's E. */
  public static double ellipticE(double m) {
    if (!(m < 1) || Double.isInfinite(m)) {
      return m == 1 ? 1 : m < 0 ? -m : Double.NaN;
    }
    // A sum of positive terms, where K − m D would cancel near 1.
    double room = 1 - m;
    return m < 0 ? Math.sqrt(room) * sumForE(1 / room) : sumForE(room);
  }

  private static double sumForE(double room) {
    return room < 1e-20
        ? 1
        : room
            / 3
            * (CarlsonEllipticIntegral.rD(0, room, 1) + CarlsonEllipticIntegral.rD(0, 1, room));
  }
}

package dev.stokes.symbolic.interval;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A product Π t^α L^k over some variables 0 < t ≤ 1, where L = L₀ − log t and L₀ ≥ 1. Every such
 * product is positive. They sort with the largest near t = 0 first. Immutable.
 */
public final class Monomial implements Comparable<Monomial> {
  /** Exponents are added in doubles, and are taken to be right to within this. */
  private static final double EXPONENT_ERROR = 0x1p-49;

  /** A power nearer than this to 1/t cannot be told from it. */
  private static final double MARGIN = 0x1p-40;

  /** L₀ for each variable. */
  private final double[] starts;

  /** α and k for each variable in turn. */
  private final double[] exponents;

  private Monomial(double[] starts, double[] exponents) {
    this.starts = starts;
    this.exponents = exponents;
  }

  /** The number 1, among variables with these values of L₀. */
  public static Monomial one(double[] starts) {
    return new Monomial(starts.clone(), new double[2 * starts.length]);
  }

  /** The monomial t^α L^k in one of the variables. */
  public Monomial only(int variable, double alpha, double k) {
    double[] single = new double[exponents.length];
    single[2 * variable] = alpha;
    single[2 * variable + 1] = k;
    return new Monomial(starts, single);
  }

  int variables() {
    return starts.length;
  }

  double start(int variable) {
    return starts[variable];
  }

  double alpha(int variable) {
    return exponents[2 * variable];
  }

  double k(int variable) {
    return exponents[2 * variable + 1];
  }

  double poleOrder() {
    return IntStream.range(0, starts.length).mapToDouble(i -> -alpha(i)).reduce(0, Math::max);
  }

  boolean isOne() {
    for (double exponent : exponents) {
      if (exponent != 0) {
        return false;
      }
    }
    return true;
  }

  /** This times a power of another. */
  Monomial times(Monomial other, double power) {
    double[] sum = new double[exponents.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = exponents[i] + power * other.exponents[i] + 0.0;
    }
    return new Monomial(starts, sum);
  }

  Monomial power(double exponent) {
    return one(starts).times(this, exponent);
  }

  /** The least monomial that bounds both. */
  Monomial bounding(Monomial other) {
    double[] both = exponents.clone();
    for (int i = 0; i < starts.length; i++) {
      if (!bounds(other, i)) {
        System.arraycopy(other.exponents, 2 * i, both, 2 * i, 2);
      }
    }
    return new Monomial(starts, both);
  }

  /** Whether another is at most a multiple of this. */
  boolean bounds(Monomial other) {
    for (int i = 0; i < starts.length; i++) {
      if (!bounds(other, i)) {
        return false;
      }
    }
    return true;
  }

  private boolean bounds(Monomial other, int i) {
    return alpha(i) < other.alpha(i) || (alpha(i) == other.alpha(i) && k(i) >= other.k(i));
  }

  Interval range() {
    Interval range = Interval.ONE;
    for (int i = 0; i < starts.length; i++) {
      range = range.times(range(alpha(i), k(i), starts[i]));
    }
    return range;
  }

  private static Interval range(double alpha, double k, double start) {
    if (alpha < 0 || (alpha == 0 && k > 0)) {
      return range(-alpha, -k, start).inverse();
    }
    if (k == 0) {
      return alpha == 0 ? Interval.ONE : Interval.of(0, 1);
    }
    // With s = −log t, e^(−αs) (L₀ + s)^k is greatest at s = k/α − L₀, or else at 0.
    double top = k > 0 ? Math.max(0, k / alpha - start) : 0;
    Interval s = Interval.rounded(top, top);
    return IntervalMath.exp(s.times(-alpha))
        .times(IntervalMath.power(s.plus(Interval.of(start)), k))
        .times(Interval.of(0, 1 + MARGIN));
  }

  /** Whether the integral over the unit cube is infinite. */
  boolean diverges() {
    return IntStream.range(0, starts.length)
        .anyMatch(i -> alpha(i) < -1 - MARGIN || (alpha(i) == -1 && k(i) >= -1));
  }

  /** The integral over the unit cube, which is unbounded unless it surely converges. */
  Interval integral() {
    Interval product = Interval.ONE;
    for (int i = 0; i < starts.length; i++) {
      Interval start = Interval.of(starts[i]);
      if (alpha(i) > -1 + MARGIN) {
        product = product.times(integral(blurred(alpha(i)).plus(Interval.ONE), k(i), start));
      } else if (alpha(i) == -1 && k(i) < -1 - MARGIN) {
        Interval order = blurred(-k(i)).minus(Interval.ONE);
        product =
            product.times(IntervalMath.power(start, k(i)).times(start).times(order.inverse()));
      } else {
        return IntervalMath.POSITIVE;
      }
    }
    return product;
  }

  /** ∫ e^(−βs) (L₀ + s)^k ds from 0 to ∞, by parts until k ≤ 0. */
  private static Interval integral(Interval beta, double k, Interval start) {
    Interval first = IntervalMath.power(start, k);
    Interval rest =
        k > 0
            ? integral(beta, k - 1, start).times(k)
            : first.times(k < 0 ? Interval.of(-1, 0) : Interval.ZERO);
    return first.plus(rest).times(beta.inverse());
  }

  private static Interval blurred(double exponent) {
    double error = exponent % 0.5 == 0 ? 0 : EXPONENT_ERROR * Math.max(1, Math.abs(exponent));
    return Interval.of(exponent - error, exponent + error);
  }

  @Override
  public int compareTo(Monomial other) {
    double alpha = 0;
    double k = 0;
    for (int i = 0; i < starts.length; i++) {
      alpha += alpha(i);
      k -= k(i);
    }
    double otherAlpha = 0;
    double otherK = 0;
    for (int i = 0; i < starts.length; i++) {
      otherAlpha += other.alpha(i);
      otherK -= other.k(i);
    }
    int order = alpha != otherAlpha ? Double.compare(alpha, otherAlpha) : Double.compare(k, otherK);
    return order != 0 ? order : Arrays.compare(exponents, other.exponents);
  }
}

package dev.stokes.symbolic.interval;

import java.io.Serializable;

/**
 * The real numbers from {@code from} · 2^{@code scale} to {@code to} · 2^{@code scale}. Immutable.
 *
 * <p>Arithmetic rounds outward, and not at all where a result is exact. The scale is 0 for numbers
 * of ordinary size. Beyond them it takes over the exponent, so that exp(900) / exp(901) is about
 * 1/e. An end may be infinite, and 0 times such an end is 0. Ends that are NaN mark the empty
 * interval, which is the range of a function where it has no value.
 */
public final class Interval implements Enclosing<Interval>, Serializable {
  private static final long serialVersionUID = 1L;

  public static final Interval ZERO = new Interval(0, 0, 0);
  public static final Interval ONE = new Interval(1, 1, 0);
  public static final Interval ALL =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  public static final Interval EMPTY = new Interval(Double.NaN, Double.NaN, 0);

  /** Two ends with exponents within this multiply without overflow. */
  private static final int PLAIN_EXPONENT = 400;

  /** Scales add exactly below this. Past it a number is known only to be huge, or tiny. */
  private static final double MAX_SCALE = 0x1p50;

  /** Below this, the remainder of a product or a quotient may underflow. */
  private static final double TINY = 0x1p-960;

  public final double from;
  public final double to;
  public final double scale;

  private Interval(double from, double to, double scale) {
    this.from = from;
    this.to = to;
    this.scale = scale;
  }

  /** One number. */
  public static Interval of(double x) {
    return of(x, x, 0);
  }

  /** The numbers between two ends. */
  public static Interval of(double lower, double upper) {
    return of(lower, upper, 0);
  }

  /** The numbers between two ends that were rounded: each but 0 moves out to the next double. */
  public static Interval rounded(double lower, double upper) {
    return of(lower == 0 ? 0 : Math.nextDown(lower), upper == 0 ? 0 : Math.nextUp(upper));
  }

  public static Interval of(double from, double to, double scale) {
    if (!(from <= to)) {
      return EMPTY;
    }
    double size = -from > to ? -from : to;
    if (scale == 0 && size < 0x1p400 && (size > 0x1p-400 || size == 0)) {
      return new Interval(from, to, 0);
    }
    return normalized(Math.min(from, Double.MAX_VALUE), Math.max(to, -Double.MAX_VALUE), scale);
  }

  private static Interval normalized(double from, double to, double scale) {
    // Only an interval that is all huge or all tiny gets a scale, by its end that is nearer to 1.
    // Its
    // other end may then overflow or underflow, but a denominator stays clear of 0.
    double least = from > 0 ? from : to < 0 ? -to : 0;
    double most = Math.max(-from, to);
    boolean huge = least > 0 && Math.getExponent(least) + scale > PLAIN_EXPONENT;
    boolean tiny =
        most > 0 && Double.isFinite(most) && Math.getExponent(most) + scale < -PLAIN_EXPONENT;
    double target = huge || tiny ? Math.getExponent(huge ? least : most) + scale : 0;
    double shift = target == 0 ? scale : -Math.getExponent(huge ? least : most);
    double low = shiftDown(from, shift);
    double high = -shiftDown(-to, shift);
    if (target > MAX_SCALE) {
      return new Interval(
          low >= 0 ? low : Double.NEGATIVE_INFINITY,
          high <= 0 ? high : Double.POSITIVE_INFINITY,
          MAX_SCALE);
    }
    return target < -MAX_SCALE
        ? new Interval(Math.min(low, 0), Math.max(high, 0), -MAX_SCALE)
        : new Interval(low, high, target);
  }

  private static double shiftDown(double x, double by) {
    if (by == 0 || x == 0 || Double.isInfinite(x)) {
      return x;
    }
    double shifted = Math.scalb(x, (int) by);
    return Math.abs(shifted) < Double.MIN_NORMAL
        ? below(shifted, x > 0)
        : Math.min(shifted, Double.MAX_VALUE);
  }

  /** The next double down, which stays at 0 for a number known to be positive. */
  private static double below(double x, boolean positive) {
    return positive && x == 0 ? 0 : Math.nextDown(x);
  }

  private static double sumDown(double a, double b) {
    double sum = a + b;
    double part = sum - a;
    return (a - (sum - part)) + (b - part) < 0 ? Math.nextDown(sum) : sum;
  }

  private static double productDown(double a, double b) {
    if (a == 0 || b == 0) {
      return 0;
    }
    double product = a * b;
    return Math.abs(product) < TINY
            || product == Double.POSITIVE_INFINITY
            || Math.fma(a, b, -product) < 0
        ? below(product, (a > 0) == (b > 0))
        : product;
  }

  /** 1 / x, rounded down. */
  private static double inverseDown(double x) {
    double inverse = 1 / x;
    return Math.fma(inverse, x, -1) * Math.signum(x) > 0 ? Math.nextDown(inverse) : inverse;
  }

  /** The lower end, rounded down to a double. */
  public double lower() {
    return shiftDown(from, scale);
  }

  /** The upper end, rounded up to a double. */
  public double upper() {
    return -shiftDown(-to, scale);
  }

  /** The middle, which is not finite unless the interval is bounded. */
  public double middle() {
    return Math.scalb(from / 2 + to / 2, (int) scale);
  }

  /** The distance between the ends. */
  public double width() {
    return Math.scalb(to - from, (int) scale);
  }

  /** The largest absolute value. */
  public double magnitude() {
    return Math.scalb(Math.max(-from, to), (int) scale);
  }

  /** Whether there is no number in the interval. */
  public boolean isEmpty() {
    return Double.isNaN(from);
  }

  /** Whether both ends are finite doubles. */
  public boolean isBounded() {
    return Double.isFinite(magnitude());
  }

  /** Whether every number in it is too large for a double. */
  public boolean overflows() {
    return Double.isInfinite(least().magnitude());
  }

  public boolean isZero() {
    return from == 0 && to == 0;
  }

  public boolean containsZero() {
    return from <= 0 && to >= 0;
  }

  /** The width, as one number. */
  public Interval span() {
    return of(to - from, to - from, scale);
  }

  /** The largest absolute value, as one number. */
  public Interval greatest() {
    return of(Math.max(-from, to), Math.max(-from, to), scale);
  }

  /** The largest absolute value over another's. An unbounded interval is infinitely larger. */
  public double over(Interval other) {
    double size = Math.max(-from, to);
    double ratio = size / Math.abs(Math.max(-other.from, other.to));
    return size == 0
        ? 0
        : Double.isNaN(ratio) ? size : Math.scalb(ratio, (int) (scale - other.scale));
  }

  /** The least absolute value. */
  public Interval least() {
    double least = abs().from;
    return of(least, least, scale);
  }

  public Interval negate() {
    return new Interval(-to, -from, scale);
  }

  public Interval abs() {
    return from >= 0 ? this : to <= 0 ? negate() : of(0, Math.max(-from, to), scale);
  }

  @Override
  public Interval plus(Interval other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    if (scale == other.scale) {
      return of(sumDown(from, other.from), -sumDown(-to, -other.to), scale);
    }
    double common = commonScale(other);
    return at(common).plus(other.at(common));
  }

  public Interval minus(Interval other) {
    return plus(other.negate());
  }

  @Override
  public Interval times(double factor) {
    return factor == 1 ? this : factor == -1 ? negate() : times(of(factor));
  }

  @Override
  public Interval times(Interval other) {
    if (isEmpty() || other.isEmpty()) {
      return EMPTY;
    }
    double scales = scale + other.scale;
    if (from < 0 && to <= 0) {
      return of(
          productDown(other.to >= 0 ? from : to, other.to),
          -productDown(other.from >= 0 ? -to : -from, other.from),
          scales);
    }
    if (from >= 0) {
      return of(
          productDown(other.from >= 0 ? from : to, other.from),
          -productDown(other.to >= 0 ? to : from, -other.to),
          scales);
    }
    return of(
        Math.min(productDown(from, other.to), productDown(to, other.from)),
        -Math.min(productDown(-from, other.from), productDown(-to, other.to)),
        scales);
  }

  @Override
  public Interval power(double exponent) {
    return IntervalMath.power(this, exponent);
  }

  public Interval inverse() {
    if (from < 0 && to <= 0) {
      return negate().inverse().negate();
    }
    if (from < 0 || to == 0) {
      return ALL;
    }
    return of(inverseDown(to), from == 0 ? Double.POSITIVE_INFINITY : -inverseDown(-from), -scale);
  }

  /** The numbers in both. */
  public Interval meet(Interval other) {
    if (scale == other.scale) {
      return of(Math.max(from, other.from), Math.min(to, other.to), scale);
    }
    double common = other.over(this) < 1 ? other.scale : scale;
    Interval both = at(common).meet(other.at(common));
    // Moving to a far scale can blur an end, and the result must be no worse than this.
    return both.containsZero() && !containsZero() && isBounded() ? this : both;
  }

  /** The smallest interval that holds both. */
  public Interval join(Interval other) {
    double common = commonScale(other);
    Interval a = at(common);
    Interval b = other.at(common);
    return of(Math.min(a.from, b.from), Math.max(a.to, b.to), common);
  }

  private double commonScale(Interval other) {
    return hasNoScale() ? other.scale : other.hasNoScale() ? scale : Math.max(scale, other.scale);
  }

  private boolean hasNoScale() {
    return (from == 0 || Double.isInfinite(from)) && (to == 0 || Double.isInfinite(to));
  }

  private Interval at(double other) {
    return new Interval(shiftDown(from, scale - other), -shiftDown(-to, scale - other), other);
  }

  @Override
  public String toString() {
    return "[" + from + ", " + to + "]" + (scale == 0 ? "" : " 2^" + scale);
  }
}

package dev.stokes.symbolic.interval;

/**
 * The complex numbers x + iy with x in one interval and y in another, which is symmetric about 0. A
 * function that is real on the real axis maps such a set into another. Each operation gives {@link
 * #ALL} where it cannot show that it is analytic.
 *
 * @param re the range of x
 * @param im the range of y
 */
public record Strip(Interval re, Interval im) implements Enclosing<Strip> {
  /** The value of a function that may not be analytic. */
  public static final Strip ALL = new Strip(Interval.ALL, Interval.ALL);

  /** Past this, a power's polar form is tighter than repeated products. */
  private static final int MAX_MULTIPLIED = 4;

  /** Real numbers. */
  public static Strip of(Interval re) {
    return new Strip(re, Interval.ZERO);
  }

  /** The numbers that are no larger than those of an interval. */
  static Strip disc(Interval size) {
    Interval side = size.greatest().times(IntervalMath.UNIT);
    return new Strip(side, side);
  }

  /**
   * The piece that a function is on a box, by the sign of a real range. An analytic argument that
   * only touches the seam is on it everywhere or almost nowhere.
   */
  public static Strip bySign(Interval range, Strip positive, Strip negative) {
    return range.from >= 0 ? positive : range.to <= 0 ? negative : ALL;
  }

  /**
   * A function of this strip, given its range on the real part and its derivative on the whole: f(x
   * + iy) − f(x) is iy times a mean of f′.
   */
  public Strip image(Interval range, Strip slope) {
    return slope.isAnalytic() ? new Strip(range.plus(im.times(slope.im)), im.times(slope.re)) : ALL;
  }

  /** Whether both parts are finite, though perhaps too large for a double. */
  public boolean isAnalytic() {
    return Double.isFinite(re.to - re.from) && Double.isFinite(im.to - im.from);
  }

  /** The range of the absolute value. */
  public Interval modulus() {
    return square(re).plus(square(im)).power(0.5);
  }

  @Override
  public Strip plus(Strip other) {
    return new Strip(re.plus(other.re), im.plus(other.im));
  }

  @Override
  public Strip times(double factor) {
    return factor == 1 ? this : new Strip(re.times(factor), im.times(factor));
  }

  @Override
  public Strip times(Strip other) {
    if (im.isZero()) {
      return new Strip(re.times(other.re), re.times(other.im));
    }
    return new Strip(
        re.times(other.re).minus(im.times(other.im)), re.times(other.im).plus(im.times(other.re)));
  }

  /** The principal power. */
  @Override
  public Strip power(double exponent) {
    boolean whole = exponent % 1 == 0;
    if (whole && re.to < 0) {
      return times(-1).power(exponent).times(exponent % 2 == 0 ? 1 : -1);
    }
    if (!whole || (Math.abs(exponent) > MAX_MULTIPLIED && re.from > 0)) {
      return re.from > 0 ? log().times(exponent).exp() : ALL;
    }
    if (exponent < 0) {
      return re.from > 0 ? inverse().power(-exponent) : ALL;
    }
    if (exponent > MAX_MULTIPLIED) {
      return disc(modulus().power(exponent));
    }
    if (exponent % 2 == 1) {
      return exponent == 1 ? this : times(power(exponent - 1));
    }
    return new Strip(square(re).minus(square(im)), re.times(im).times(2)).power(exponent / 2);
  }

  /** For x > 0: the real part is 1 / (x + y²/x), and the other is at most |y|/x² and 1/(2x). */
  private Strip inverse() {
    Interval over = re.inverse();
    return new Strip(
        re.plus(square(im).times(over)).inverse(),
        im.times(square(over)).meet(over.times(Interval.of(-0.5, 0.5))));
  }

  public Strip exp() {
    Interval size = IntervalMath.exp(re);
    return new Strip(size.times(IntervalMath.cos(im)), size.times(IntervalMath.sin(im)));
  }

  public Strip log() {
    return re.from > 0
        ? new Strip(
            IntervalMath.log(modulus()),
            IntervalMath.likeItsArgument(im.times(re.inverse()), Math::atan))
        : ALL;
  }

  public Strip atan() {
    return image(
        IntervalMath.likeItsArgument(re, Math::atan), power(2).plus(of(Interval.ONE)).power(-1));
  }

  /** atan2, away from its cut. */
  public static Strip angle(Strip y, Strip x) {
    if (x.re.from > 0) {
      return y.times(x.power(-1)).atan();
    }
    Strip quarter = of(IntervalMath.PI.times(Math.signum(y.re.from) / 2));
    return y.re.containsZero() ? ALL : quarter.plus(x.times(y.power(-1)).atan().times(-1));
  }

  /** Far from 0 it is ±(2 / (1 + exp(∓2z)) − 1), which has no pole however tall the strip is. */
  public Strip tanh() {
    if (re.least().magnitude() < 1) {
      return image(IntervalMath.likeItsArgument(re, Math::tanh), cosh().power(-2));
    }
    double sign = Math.signum(re.from);
    Strip one = of(Interval.ONE);
    return times(-2 * sign).exp().plus(one).power(-1).times(2).plus(one.times(-1)).times(sign);
  }

  public Strip sin() {
    return wave(IntervalMath.sin(re), IntervalMath.cos(re));
  }

  public Strip cos() {
    return wave(IntervalMath.cos(re), IntervalMath.sin(re));
  }

  private Strip wave(Interval value, Interval slope) {
    return new Strip(value.times(IntervalMath.cosh(im)), slope.times(IntervalMath.sinh(im)));
  }

  public Strip sinh() {
    return swell(IntervalMath.sinh(re), IntervalMath.cosh(re));
  }

  public Strip cosh() {
    return swell(IntervalMath.cosh(re), IntervalMath.sinh(re));
  }

  private Strip swell(Interval value, Interval slope) {
    return new Strip(value.times(IntervalMath.cos(im)), slope.times(IntervalMath.sin(im)));
  }

  private static Interval square(Interval x) {
    Interval size = x.abs();
    return size.times(size);
  }
}

package dev.stokes.symbolic.interval;

import java.util.function.DoubleUnaryOperator;

/** The range of each elementary function over an interval, where the function has a value. */
public final class IntervalMath {
  /** The numbers from −1 to 1. */
  public static final Interval UNIT = Interval.of(-1, 1);

  /** The numbers from 0 up. */
  public static final Interval POSITIVE = Interval.of(0, Double.POSITIVE_INFINITY);

  /** The number π. */
  public static final Interval PI = Interval.rounded(Math.PI, Math.PI);

  private static final Interval LOG_2 = Interval.rounded(Math.log(2), Math.log(2));

  /** The error of a function of {@code Math}, and of our own on blocks of points, in ulps. */
  private static final int ULPS = 3;

  /** Arguments within this have exponentials of ordinary size. */
  private static final double PLAIN_EXPONENT = 270;

  private static final int MAX_MULTIPLIED_POWER = 1 << 20;

  private IntervalMath() {}

  public static Interval sin(Interval x) {
    return x.scale < 0 ? unchanged(x) : wave(x, Math::sin, 0.5);
  }

  public static Interval cos(Interval x) {
    return wave(x, Math::cos, 0);
  }

  public static Interval tan(Interval x) {
    return passes(x, 0.5, 1) ? Interval.ALL : likeItsArgument(x, Math::tan);
  }

  public static Interval sign(Interval x) {
    return Interval.of(Math.signum(x.from), Math.signum(x.to));
  }

  public static Interval sinh(Interval x) {
    return isPlain(x) ? likeItsArgument(x, Math::sinh) : exp(x).minus(exp(x.negate())).times(0.5);
  }

  public static Interval cosh(Interval x) {
    Interval size = x.abs();
    return isPlain(size)
        ? monotone(size, Math::cosh)
        : exp(size).plus(exp(size.negate())).times(0.5);
  }

  /** A monotone function that is x + O(x³), and so is x where that is too small for a double. */
  public static Interval likeItsArgument(Interval x, DoubleUnaryOperator function) {
    return x.scale < 0 ? unchanged(x) : monotone(x, function);
  }

  private static Interval unchanged(Interval x) {
    return x.times(Interval.rounded(1, 1));
  }

  public static Interval power(Interval x, double exponent) {
    if (x.isEmpty() || exponent == 1) {
      return x;
    }
    if (exponent == 0) {
      return Interval.ONE;
    }
    if (exponent % 1 != 0) {
      return positivePower(x.meet(POSITIVE), exponent);
    }
    if (exponent % 2 == 0 || x.from >= 0) {
      return positivePower(x.abs(), exponent);
    }
    Interval below = positivePower(x.negate().meet(POSITIVE), exponent).negate();
    return x.to <= 0 ? below : below.join(positivePower(x.meet(POSITIVE), exponent));
  }

  private static Interval positivePower(Interval x, double exponent) {
    if (x.isEmpty()) {
      return x;
    }
    if (exponent < 0) {
      return positivePower(x.from > 0 ? x.inverse() : x.inverse().meet(POSITIVE), -exponent);
    }
    if (exponent % 1 == 0 && exponent <= MAX_MULTIPLIED_POWER) {
      Interval result = Interval.ONE;
      for (int bits = (int) exponent; bits > 0; bits >>= 1) {
        result = (bits & 1) == 0 ? result : result == Interval.ONE ? x : result.times(x);
        x = bits > 1 ? x.times(x) : x;
      }
      return result;
    }
    if (x.isZero()) {
      return x;
    }
    double top = exponent == 0.5 ? Math.sqrt(x.to) : Math.pow(x.to, exponent);
    return x.scale == 0 && top > Double.MIN_NORMAL && top < Double.MAX_VALUE
        ? widened(exponent == 0.5 ? Math.sqrt(x.from) : Math.pow(x.from, exponent), top, ULPS)
            .meet(POSITIVE)
        : exp(log(x).times(exponent));
  }

  /** Whether an interval holds π (offset + period k) for a whole k, or comes within rounding. */
  private static boolean passes(Interval x, double offset, double period) {
    double first = (x.lower() / Math.PI - offset) / period;
    double last = (x.upper() / Math.PI - offset) / period;
    double slack = 2 * Math.ulp(Math.max(1, Math.max(-first, last)));
    return !(Math.ceil(first - slack) > last + slack);
  }

  /** Whether a box of arguments of atan2 meets the line where the angle jumps from π to −π. */
  static boolean crossesCut(Interval y, Interval x) {
    return x.from < 0 && y.from < 0 && y.to >= 0;
  }

  private static Interval wave(Interval x, DoubleUnaryOperator function, double crest) {
    if (!x.isBounded()) {
      return x.isEmpty() ? x : UNIT;
    }
    Interval ends = monotone(x, function).meet(UNIT);
    return Interval.of(
        passes(x, crest + 1, 2) ? -1 : ends.lower(), passes(x, crest, 2) ? 1 : ends.upper());
  }

  /** The range of atan2. */
  public static Interval angle(Interval y, Interval x) {
    if (crossesCut(y, x) || (x.containsZero() && y.containsZero())) {
      return widened(-Math.PI, Math.PI, ULPS);
    }
    Interval range = monotone(y, v -> Math.atan2(v + 0.0, x.lower()));
    return range.join(monotone(y, v -> Math.atan2(v + 0.0, x.upper())));
  }

  private static boolean isPlain(Interval x) {
    return x.magnitude() <= PLAIN_EXPONENT;
  }

  public static Interval exp(Interval x) {
    if (x.isZero()) {
      return Interval.ONE;
    }
    if (x.isEmpty() || isPlain(x)) {
      return monotone(x, Math::exp);
    }
    Interval bits = x.times(LOG_2.inverse());
    double low = Math.min(bits.lower(), 0x1p51);
    double high = Math.max(bits.upper(), -0x1p51);
    high = high > 0x1p51 ? Double.POSITIVE_INFINITY : high;
    double scale = Math.rint(Math.max(low, Math.min(0, high)));
    double from = Math.pow(2, Math.nextDown(low - scale));
    double to = Math.pow(2, Math.nextUp(high - scale));
    return Interval.of(Math.max(0, down(from, ULPS)), -down(-to, ULPS), scale);
  }

  public static Interval log(Interval argument) {
    Interval x = argument.meet(POSITIVE);
    return x.isEmpty()
        ? x
        : widened(Math.log(x.from), Math.log(x.to), ULPS).plus(LOG_2.times(Interval.of(x.scale)));
  }

  /** The range of a function of {@code Math} that only rises or only falls. */
  public static Interval monotone(Interval x, DoubleUnaryOperator function) {
    return monotone(x, function, ULPS);
  }

  /** The same for a function whose values may be off by some ulps. */
  public static Interval monotone(Interval x, DoubleUnaryOperator function, double ulps) {
    if (x.isEmpty()) {
      return x;
    }
    double first = function.applyAsDouble(x.lower());
    double last = x.from == x.to && x.scale == 0 ? first : function.applyAsDouble(x.upper());
    return widened(Math.min(first, last), Math.max(first, last), ulps);
  }

  /** The numbers between two ends, each of which but 0 may be off by some ulps. */
  public static Interval widened(double lower, double upper, double ulps) {
    return Interval.of(down(lower, ulps), -down(-upper, ulps));
  }

  private static double down(double x, double ulps) {
    return x == 0 || Double.isInfinite(x) ? x : x - ulps * Math.ulp(x);
  }
}

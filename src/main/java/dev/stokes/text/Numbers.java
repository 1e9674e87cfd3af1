package dev.stokes.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers as text. */
public final class Numbers {
  /** The most digits before the point of a number that is written without an exponent. */
  public static final int PLAIN_DIGITS = 16;

  private Numbers() {}

  /** Writes a number so that it reads back as the same double: 3, 0.25, 1e-9, 1.5e21. */
  public static String format(double x) {
    return format(x, PLAIN_DIGITS);
  }

  /** Writes a number, with an exponent if it has more than this many digits before the point. */
  public static String format(double x, int plainDigits) {
    if (!Double.isFinite(x)) {
      return Double.toString(x);
    }
    BigDecimal decimal = BigDecimal.valueOf(x).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return exponent >= -5 && (exponent < plainDigits || x == 0)
        ? decimal.toPlainString()
        : decimal.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** Writes a count with separators, or with an exponent when it is huge. */
  public static String count(double n) {
    return Double.isInfinite(n)
        ? "more than 1e+308"
        : String.format(Locale.ROOT, Math.abs(n) < 1e15 ? "%,.0f" : "%.1e", n);
  }

  /** The same for a whole number. */
  public static String count(long n) {
    return count((double) n);
  }

  /** A point as text. */
  public static String point(double[] point) {
    return Arrays.stream(point)
        .mapToObj(x -> format(x).replace("Infinity", "inf"))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** A point to six digits. */
  public static String briefPoint(double[] point) {
    return Arrays.stream(point)
        .mapToObj(Numbers::brief)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** A number to six digits. */
  public static String brief(double x) {
    return format(new BigDecimal(x).round(new MathContext(6)).doubleValue());
  }
}

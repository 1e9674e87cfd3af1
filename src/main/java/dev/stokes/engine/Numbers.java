package dev.stokes.engine;

import java.math.BigDecimal;

/** Numbers as text. */
public final class Numbers {
  private Numbers() {}

  /** Writes a number so that it reads back as the same double: 3, 0.25, 1e-9, 1.5e21. */
  public static String format(double x) {
    if (!Double.isFinite(x)) {
      return Double.toString(x);
    }
    BigDecimal decimal = BigDecimal.valueOf(x).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return exponent >= -5 && exponent < 16
        ? decimal.toPlainString()
        : decimal.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }
}

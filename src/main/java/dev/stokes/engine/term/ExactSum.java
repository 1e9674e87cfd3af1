package dev.stokes.engine.term;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A sum of doubles with no rounding until it is read, so that neither the order of the terms nor
 * their split into partitions changes a bit of it.
 *
 * <p>It is a fixed-point accumulator over the whole range of doubles, after Kulisch, in 32-bit
 * digits whose carries are put off. A term that is not finite makes the sum so. Not thread-safe.
 */
public final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long DIGIT = 0xFFFFFFFFL;
  private static final int SMALLEST_EXPONENT = -1074;
  private static final int ADDITIONS_PER_CARRY = 1 << 29;

  private final long[] digits = new long[68];
  private int additions;
  private double notFinite;

  /** Adds a term. */
  public void add(double term) {
    if (!Double.isFinite(term)) {
      notFinite += term;
      return;
    }
    long bits = Double.doubleToRawLongBits(term);
    int biased = (int) (bits >>> 52) & 0x7FF;
    long mantissa = (bits & ((1L << 52) - 1)) | (biased == 0 ? 0 : 1L << 52);
    int position = Math.max(biased - 1, 0);
    int digit = position >>> 5;
    int shift = position & 31;
    long sign = (bits >> 63) | 1;
    long upper = mantissa >>> (32 - shift);
    digits[digit] += sign * ((mantissa << shift) & DIGIT);
    digits[digit + 1] += sign * (upper & DIGIT);
    digits[digit + 2] += sign * (upper >>> 32);
    if (++additions == ADDITIONS_PER_CARRY) {
      carry();
    }
  }

  /** Adds another sum, and returns this one. */
  public ExactSum add(ExactSum other) {
    for (int i = 0; i < digits.length; i++) {
      digits[i] += other.digits[i];
    }
    notFinite += other.notFinite;
    carry();
    return this;
  }

  private void carry() {
    carry(digits);
    additions = 0;
  }

  /** Leaves 32 bits in each digit but the last, which has the sign and is returned. */
  private static long carry(long[] digits) {
    for (int i = 0; i < digits.length - 1; i++) {
      digits[i + 1] += digits[i] >> 32;
      digits[i] &= DIGIT;
    }
    return digits[digits.length - 1];
  }

  /** The sum, rounded to the nearest double. */
  public double value() {
    if (!Double.isFinite(notFinite)) {
      return notFinite;
    }
    int low = 0;
    int high = digits.length - 1;
    while (high > 0 && digits[high] == 0) {
      high--;
    }
    while (low < high && digits[low] == 0) {
      low++;
    }
    long[] size = Arrays.copyOfRange(digits, low, high + 3);
    int sign = carry(size) < 0 ? -1 : 1;
    if (sign < 0) {
      Arrays.setAll(size, i -> -size[i]);
      carry(size);
    }
    int top = size.length - 1;
    while (top > 0 && size[top] == 0) {
      top--;
    }
    // The leading 62 bits, of which the last is set if any later one is.
    long leading = 0;
    int exponent = 32 * (low + top + 1) + SMALLEST_EXPONENT;
    for (int i = top; i >= 0; i--) {
      int taken = Math.min(32, Long.numberOfLeadingZeros(leading) - 2);
      leading =
          leading << taken | size[i] >>> (32 - taken) | ((size[i] & DIGIT >>> taken) == 0 ? 0 : 1);
      exponent -= taken;
    }
    return sign * Math.scalb((double) leading, exponent);
  }
}

package dev.stokes.engine.term;

import dev.stokes.number.Rational;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Writes the rationals of a block that do not fit its doubles, as bytes. An entry is its length as
 * an int, and then two longs, or else the numerator's length and both parts in two's complement.
 */
final class Spill {
  private static final int SMALL_BYTES = Integer.BYTES + 2 * Long.BYTES;

  private static final int WIDE_BYTES = 2 * Integer.BYTES + 2 * Long.BYTES + 1;

  private ByteBuffer buffer;

  Spill() {
    this(0);
  }

  /** Makes room for this many whole numbers of 128 bits. */
  Spill(int wholes) {
    buffer = ByteBuffer.allocate(wholes * WIDE_BYTES);
  }

  /** The coefficient for a number. */
  double add(Rational value) {
    if (Rationals.isInline(value)) {
      return (double) value.smallNumerator();
    }
    double handle = buffer.position() + 0.5;
    if (value.isSmall()) {
      room(SMALL_BYTES).putInt(-SMALL_BYTES);
      buffer.putLong(value.smallNumerator()).putLong(value.smallDenominator());
    } else {
      byte[] top = value.numerator().toByteArray();
      byte[] bottom = value.denominator().toByteArray();
      int length = 2 * Integer.BYTES + top.length + bottom.length;
      room(length).putInt(length).putInt(top.length).put(top).put(bottom);
    }
    return handle;
  }

  /** The coefficient for the whole number with these 128 bits. */
  double add(long high, long low) {
    if (high == low >> 63 && Math.abs((double) low) < Rationals.INLINE) {
      return (double) low;
    }
    double handle = buffer.position() + 0.5;
    room(WIDE_BYTES)
        .putInt(WIDE_BYTES)
        .putInt(2 * Long.BYTES)
        .putLong(high)
        .putLong(low)
        .put((byte) 1);
    return handle;
  }

  /** The coefficient here for one of another block. */
  double copy(byte[] source, double coefficient) {
    if (!Rationals.isHandle(coefficient)) {
      return coefficient;
    }
    double handle = buffer.position() + 0.5;
    int length = Math.abs(ByteBuffer.wrap(source).getInt((int) coefficient));
    room(length).put(source, (int) coefficient, length);
    return handle;
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      int needed = Math.addExact(buffer.position(), bytes);
      buffer = ByteBuffer.allocate(Math.max(needed, 2 * needed)).put(buffer.flip());
    }
    return buffer;
  }

  byte[] bytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  /** The number for a handle. A negative length marks the two longs. */
  static Rational read(byte[] source, double handle) {
    ByteBuffer entry = ByteBuffer.wrap(source).position((int) handle);
    int length = entry.getInt();
    if (length < 0) {
      return Rational.inLowestTerms(entry.getLong(), entry.getLong());
    }
    int top = entry.getInt();
    return Rational.inLowestTerms(
        new BigInteger(source, entry.position(), top),
        new BigInteger(source, entry.position() + top, length - 2 * Integer.BYTES - top));
  }
}

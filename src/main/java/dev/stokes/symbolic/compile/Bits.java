package dev.stokes.symbolic.compile;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * A block of doubles, to be worked on as their bits. They lie in bytes, since HotSpot vectorizes a
 * loop over those, but none that calls {@code longBitsToDouble}. Not thread-safe.
 */
public final class Bits {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private final byte[] bytes = new byte[BlockEvaluator.BLOCK * Long.BYTES];
  private final DoubleBuffer doubles =
      ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer();

  Bits set(double[] values, int n) {
    doubles.put(0, values, 0, n);
    return this;
  }

  /** Takes a table's first n entries, each XOR a base. */
  public Bits set(long base, long[] table, int n) {
    byte[] words = bytes;
    for (int i = 0; i < n; i++) {
      LONGS.set(words, i * Long.BYTES, base ^ table[i]);
    }
    return this;
  }

  void get(double[] out, int n) {
    get(0, out, n);
  }

  /** Writes n of the doubles, from a position on. */
  public void get(int from, double[] out, int n) {
    doubles.get(from, out, 0, n);
  }

  Bits shiftLeft(int places, int n) {
    byte[] words = bytes;
    for (int i = 0; i < n; i++) {
      LONGS.set(words, i * Long.BYTES, (long) LONGS.get(words, i * Long.BYTES) << places);
    }
    return this;
  }

  Bits shiftRightAndAdd(int places, long addend, int n) {
    byte[] words = bytes;
    for (int i = 0; i < n; i++) {
      LONGS.set(
          words, i * Long.BYTES, ((long) LONGS.get(words, i * Long.BYTES) >>> places) + addend);
    }
    return this;
  }

  /** Turns each word w into ((w + before) & mask) + after. */
  Bits addAndMask(long before, long mask, long after, int n) {
    byte[] words = bytes;
    for (int i = 0; i < n; i++) {
      LONGS.set(
          words,
          i * Long.BYTES,
          (((long) LONGS.get(words, i * Long.BYTES) + before) & mask) + after);
    }
    return this;
  }
}

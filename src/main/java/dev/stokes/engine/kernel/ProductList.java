package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Buckets;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Hashes;
import java.util.Arrays;

/**
 * A list of terms, among which like ones are summed from time to time. A term has a long as its
 * key. If that is only a hash, it has a row of ints too. Not thread-safe.
 */
final class ProductList {
  private static final int SLOTS_PER_TERM = 4;

  /** A shorter list grows before it is summed. */
  private static final int MIN_SUMMED = 1 << 14;

  private final Coefficients arithmetic;
  private final int width;

  long[] keys = {};
  int[] rows = {};
  double[] values = {};
  int size;

  /** For each term, one more than the place of the last earlier one in its slot, or 0. */
  private int[] earlier = {};

  private int[] suspects = {};
  private int[] slots = {};

  ProductList(Coefficients arithmetic, int width) {
    this.arithmetic = arithmetic;
    this.width = width;
  }

  void clear() {
    size = 0;
  }

  /** Makes room for more terms, by summing if that frees enough. */
  void makeRoom(int more) {
    if (size + more < keys.length) {
      return;
    }
    if (size >= MIN_SUMMED) {
      sum();
    }
    if (2 * (size + more) >= keys.length) {
      int capacity = Math.multiplyExact(2, Math.max(keys.length, size + more + 1));
      keys = Arrays.copyOf(keys, capacity);
      rows = Arrays.copyOf(rows, Math.multiplyExact(capacity, width));
      values = Arrays.copyOf(values, capacity);
      earlier = new int[capacity];
      suspects = new int[capacity];
    }
  }

  /** Adds like terms, in an order that depends on the keys alone unless some cancel. */
  void sum() {
    int count = link();
    int[] holes = slots;
    int emptied = 0;
    for (int i = 0; i < count; i++) {
      int term = suspects[i];
      int other = earlier[term] - 1;
      while (other >= 0 && !areAlike(term, other)) {
        other = earlier[other] - 1;
      }
      if (other >= 0) {
        values[term] = arithmetic.plus(values[other], values[term]);
        values[other] = 0;
        holes[emptied++] = other;
        holes[emptied++] = term;
      }
    }
    fill(holes, emptied);
  }

  /** Chains the terms of each slot, with no branch, and counts those that are not the first. */
  private int link() {
    int bits = Math.max(1, Buckets.bitsFor((double) SLOTS_PER_TERM * size));
    if (slots.length < 1 << bits) {
      slots = new int[1 << bits];
    }
    int[] last = slots;
    Arrays.fill(last, 0, 1 << bits, 0);
    int count = 0;
    for (int term = 0; term < size; term++) {
      int slot = (int) ((keys[term] * Hashes.GOLDEN) >>> (Long.SIZE - bits));
      int before = last[slot];
      last[slot] = term + 1;
      earlier[term] = before;
      suspects[count] = term;
      count += -before >>> 31;
    }
    return count;
  }

  private boolean areAlike(int a, int b) {
    return keys[a] == keys[b]
        && Arrays.equals(rows, a * width, (a + 1) * width, rows, b * width, (b + 1) * width);
  }

  /** Moves the last terms into the places of those that have become 0. */
  private void fill(int[] holes, int count) {
    for (int i = 0; i < count; i++) {
      while (size > 0 && values[size - 1] == 0) {
        size--;
      }
      int hole = holes[i];
      if (hole < size && values[hole] == 0) {
        size--;
        keys[hole] = keys[size];
        values[hole] = values[size];
        System.arraycopy(rows, size * width, rows, hole * width, width);
      }
    }
  }
}

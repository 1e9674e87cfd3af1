package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Buckets;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The product of polynomial forms that are dense in some of their variables.
 *
 * <p>Terms that differ only in those variables make a group. All pairs of groups with one product
 * add into an array that has a {@linkplain PowerSlots slot} for each monomial in those variables.
 * So a hash and a sign are needed for each pair of groups, and not for each pair of terms.
 *
 * <p>Whole numbers whose sums pass 2⁵³ can be summed twice in the same loop: in doubles, which give
 * the leading bits, and in longs that overflow, which give the last 64.
 */
final class DensePowerKernel implements Iterators.Source<Block> {
  /** The array of sums then takes 32 KB, and stays in the first-level cache. */
  private static final int MAX_SLOTS = 1 << 12;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final int degree;
  private final Coefficients arithmetic;
  private final PowerSlots slots;
  private final PowerGroups left;
  private final PowerGroups right;
  private final GroupPairs pairs;

  private final double[] sums;

  /**
   * 1 for each slot in use. Unlike a list or a bit set, bytes are marked with no load to wait for.
   */
  private final byte[] used;

  /** The sums modulo 2⁶⁴, in the slots and in the terms. Both are empty unless they are wanted. */
  private final long[] wrapped;

  private final long[] lastBits;

  private final int[] rows;
  private final double[] coefficients;
  private int size;

  /** With {@code wide}, it takes whole doubles and gives exact rationals; see {@link #isExact}. */
  DensePowerKernel(Product product, Block small, Block large, Share share, boolean wide) {
    Shape result = product.result();
    degree = result.degree();
    arithmetic = result.coefficients();
    slots = new PowerSlots(Monomials.of(result), small, large, MAX_SLOTS);
    left = PowerGroups.of(product.smallIsLeft() ? small : large, result, slots);
    right = PowerGroups.of(product.smallIsLeft() ? large : small, result, slots);
    pairs = new GroupPairs(result, left.rows(), right.rows(), share);
    sums = new double[slots.count()];
    used = new byte[sums.length + Long.BYTES];
    coefficients = new double[Kernel.BLOCK_TERMS + sums.length];
    rows = new int[coefficients.length * degree];
    wrapped = new long[wide ? sums.length : 0];
    lastBits = new long[wide ? coefficients.length : 0];
  }

  /**
   * Whether sums of this many terms, whose sizes add up to this many bits, round by less than 2⁶¹.
   */
  static boolean isExact(int terms, int bits) {
    return bits + Buckets.bitsFor(terms + 1.0) <= 53 + 61;
  }

  /** The bounds cannot tell how the terms fall into groups, so this takes them to be dense. */
  static double nanos(Product product, double shares) {
    double terms = product.small().terms() + product.large().terms();
    return 20.0 * MAX_SLOTS + 80 * terms + (2 * product.pairs() + 6 * product.maxTerms()) / shares;
  }

  /**
   * Whether a pair of groups has enough products to pay for its hash and for a scan of the slots.
   * All shares of a product give the same answer.
   */
  boolean pays() {
    double products = (double) left.values().length * right.values().length;
    return products >= (8 + sums.length / 128.0) * left.count() * right.count();
  }

  @Override
  public @Nullable Block next() {
    while (size < Kernel.BLOCK_TERMS && pairs.next(this::add)) {
      takeSums();
    }
    int count = size;
    size = 0;
    Block block =
        Block.ofIndices(
            degree, Arrays.copyOf(rows, count * degree), Arrays.copyOf(coefficients, count));
    return count == 0
        ? null
        : (wrapped.length > 0 ? block.withLastBits(lastBits) : block).checked();
  }

  private void add(int a, int b, int sign) {
    if (left.size(a) <= right.size(b)) {
      add(left, a, right, b, sign);
    } else {
      add(right, b, left, a, sign);
    }
  }

  /** Adds the product of two groups. The second should be the longer. */
  private void add(PowerGroups outer, int group, PowerGroups inner, int partner, int sign) {
    int[] offsets = inner.slots();
    double[] values = inner.values();
    int from = inner.starts()[partner];
    int to = inner.starts()[partner + 1];
    if (wrapped.length > 0) {
      addWide(outer, group, inner, from, to, sign);
      return;
    }
    double[] into = sums;
    byte[] marks = used;
    for (int i = outer.starts()[group]; i < outer.starts()[group + 1]; i++) {
      int base = outer.slots()[i];
      double factor = arithmetic.withSign(outer.values()[i], sign);

      for (int j = from; j < to; j++) {
        int slot = base + offsets[j];
        into[slot] = arithmetic.addProduct(into[slot], factor, values[j]);
        marks[slot] = 1;
      }
    }
  }

  private void addWide(
      PowerGroups outer, int group, PowerGroups inner, int from, int to, int sign) {
    int[] offsets = inner.slots();
    double[] values = inner.values();
    long[] wholes = inner.wholes();
    double[] leading = sums;
    long[] last = wrapped;
    // With this many products, to look at every slot costs less than to mark those in use.
    boolean marks = (long) outer.size(group) * (to - from) < leading.length / 4;
    if (!marks) {
      Arrays.fill(used, 0, leading.length, (byte) 1);
    }
    for (int i = outer.starts()[group]; i < outer.starts()[group + 1]; i++) {
      int base = outer.slots()[i];
      double factor = sign * outer.values()[i];
      long whole = sign * outer.wholes()[i];
      for (int j = from; j < to; j++) {
        int slot = base + offsets[j];
        leading[slot] = Math.fma(factor, values[j], leading[slot]);
        last[slot] += whole * wholes[j];
      }
      for (int j = from; marks && j < to; j++) {
        used[base + offsets[j]] = 1;
      }
    }
  }

  private void takeSums() {
    int[] row = pairs.row();
    for (int first = 0; first < sums.length; first += Long.BYTES) {
      for (long marks = (long) EIGHT_BYTES.get(used, first); marks != 0; marks &= marks - 1) {
        int slot = first + Long.numberOfTrailingZeros(marks) / Byte.SIZE;
        used[slot] = 0;
        if (wrapped.length > 0) {
          if (wrapped[slot] == 0 && sums[slot] == 0) {
            continue;
          }
          lastBits[size] = wrapped[slot];
          wrapped[slot] = 0;
        }
        slots.multiply(row, slot, rows, size * degree);
        coefficients[size++] = arithmetic.plus(sums[slot], 0);
        sums[slot] = 0;
      }
    }
  }
}

package dev.stokes.integrate.points;

import static dev.stokes.symbolic.compile.BlockEvaluator.BLOCK;

import dev.stokes.engine.term.Hashes;
import dev.stokes.integrate.run.Points;
import dev.stokes.symbolic.compile.Bits;
import dev.stokes.symbolic.compile.FusedLoop;
import java.util.Optional;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * Sobol points with Joe and Kuo's direction numbers, under a random linear scramble and digital
 * shift (Matoušek, 1998).
 *
 * <p>The scramble is applied once, to the direction numbers. A point is then the XOR of its block's
 * base and an entry in a table of offsets. After 2^30 points a fresh scramble starts.
 */
public final class SobolPoints implements Points, Points.Digital {

  /** One scramble gives 2^30 points, and later points take another. */
  private static final int BITS = 30;

  /** Direction numbers by axis and bit, for as many axes as anyone has needed. Guarded by class. */
  private static long[][] known = {};

  private final long key;
  private final long[][] plain;
  private final long[][] directions;
  private final long[][] offsets;
  private final long[] bases;
  private final Bits words = new Bits();

  /** For each axis, the point whose base was asked for last. */
  private final int[] last;

  private final int blockSize;
  private final int bits;
  private long scramble = -1;

  /** Prepares the points numbered below {@code end}. */
  public SobolPoints(long key, int axes, long end) {
    this.key = key;
    bits = Math.min(BITS, Long.SIZE - Long.numberOfLeadingZeros(end - 1));
    blockSize = Math.min(BLOCK, 1 << bits);
    plain = directionNumbers(axes);
    directions = new long[axes][bits];
    offsets = new long[axes][blockSize];
    bases = new long[axes];
    last = new int[axes];
  }

  @Override
  public void fill(int axis, long first, int n, double lower, double width, double[] out) {
    int from = (int) first & (blockSize - 1);
    words.set(base(axis, first - from), offsets[axis], from + n).get(from, out, n);
    place(lower, width, n, out);
  }

  @Override
  public Optional<Digital> digital() {
    return Optional.of(this);
  }

  @Override
  public long base(int axis, long first) {
    if (first >>> BITS != scramble) {
      scramble(first >>> BITS);
    }
    long base = bases[axis];
    int number = (int) (first & ((1 << BITS) - 1));
    for (int rest = number ^ last[axis]; rest != 0; rest &= rest - 1) {
      base ^= directions[axis][Integer.numberOfTrailingZeros(rest)];
    }
    bases[axis] = base;
    last[axis] = number;
    return 0x3FF0000000000000L | base >>> 12;
  }

  @Override
  public long[] offsets(int axis) {
    return offsets[axis];
  }

  private static void place(double lower, double width, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = lower + width * (out[i] - FusedLoop.ALMOST_ONE);
    }
  }

  private void scramble(long number) {
    scramble = number;
    long[] flips = new long[bits];
    for (int axis = 0; axis < bases.length; axis++) {
      long stream = Hashes.random(Hashes.random(key, number), axis);
      bases[axis] = Hashes.random(stream, BITS);
      last[axis] = 0;
      // A random lower-triangular matrix: each digit flips itself and, at random, later ones.
      for (int place = 0; place < bits; place++) {
        long digit = Long.MIN_VALUE >>> place;
        flips[place] = digit | (Hashes.random(stream, place) & (digit - 1));
      }
      for (int bit = 0; bit < bits; bit++) {
        long scrambled = 0;
        for (int place = 0; place <= bit; place++) {
          scrambled ^= flips[place] & ((plain[axis][bit] << place) >> 63);
        }
        directions[axis][bit] = scrambled;
      }
      long[] table = offsets[axis];
      for (int half = 1; half < blockSize; half *= 2) {
        long direction = directions[axis][Integer.numberOfTrailingZeros(half)] >>> 12;
        // HotSpot vectorizes a copy and a loop in place, but not one loop that does both.
        System.arraycopy(table, 0, table, half, half);
        for (int i = half; i < 2 * half; i++) {
          table[i] ^= direction;
        }
      }
    }
  }

  private static synchronized long[][] directionNumbers(int axes) {
    if (known.length < axes) {
      SobolSequenceGenerator generator = new SobolSequenceGenerator(axes);
      long[][] numbers = new long[axes][BITS];
      for (int bit = 0; bit < BITS; bit++) {
        // The generator runs in Gray-code order, where this point is one direction number.
        double[] point = generator.skipTo((2 << bit) - 1);
        for (int axis = 0; axis < axes; axis++) {
          numbers[axis][bit] = (long) Math.scalb(point[axis], BITS) << (Long.SIZE - BITS);
        }
      }
      known = numbers;
    }
    return known;
  }
}

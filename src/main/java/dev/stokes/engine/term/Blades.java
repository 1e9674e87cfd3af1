package dev.stokes.engine.term;

import dev.stokes.StokesException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The keys of multivectors: sets of indices of any size, under the geometric product.
 *
 * <p>Up to dimension 62 a row is a mask in two words. Otherwise it is the sorted indices, followed
 * by zeros. A row hashes to the XOR of its indices' numbers, in which a square cancels as it does
 * in the product. A square other than 1, −1 or 0 is no sign, so it stays in the product's row as a
 * repeated index, for the caller to take out.
 */
public final class Blades implements Keys {
  private static final long serialVersionUID = 1L;

  /** By size, and then lexicographically. */
  public static final Comparator<int[]> ORDER =
      Comparator.<int[]>comparingInt(row -> row.length).thenComparing(Arrays::compare);

  /** The square of an index that stays in the row. */
  public static final byte KEPT = 2;

  private static final int WORD_BITS = 31;

  /** Which pairs of rows a product takes. */
  public enum Pairs {
    /** The geometric product. */
    ALL,
    /** The wedge. */
    DISJOINT,
    /** The left contraction. */
    LEFT_IN_RIGHT,
    /** The right contraction. */
    RIGHT_IN_LEFT
  }

  private final int dimension;
  private final int grade;
  private final Pairs pairs;

  /** 1, −1, 0 or {@link #KEPT} for each of the first indices, and then the same for the rest. */
  private final byte[] squares;

  private final byte laterSquares;
  private final boolean keeps;
  private final long negatives;
  private final long zeros;

  private Blades(int dimension, int grade, Pairs pairs, byte[] squares, byte laterSquares) {
    this.dimension = dimension;
    this.pairs = pairs;
    this.squares = squares;
    this.laterSquares = laterSquares;
    keeps =
        laterSquares == KEPT
            || IntStream.range(0, squares.length).anyMatch(i -> squares[i] == KEPT);
    this.grade = keeps ? grade : Math.min(grade, dimension);
    negatives = withSquare(-1);
    zeros = withSquare(0);
  }

  /** The keys within bounds on the indices and on the size of a set. */
  public static Blades of(int dimension, int grade) {
    return new Blades(dimension, grade, Pairs.ALL, new byte[0], (byte) 1);
  }

  /** The keys for rows of any size whose product keeps every square. */
  public static Blades keepingSquares(Pairs pairs) {
    return new Blades(Integer.MAX_VALUE, Limits.MAX_DEGREE, pairs, new byte[0], KEPT);
  }

  /** These bounds under a product, in which each index past {@code given} squares to 1. */
  public Blades under(Pairs taken, byte[] given, int newGrade) {
    return new Blades(dimension, newGrade, taken, given.clone(), (byte) 1);
  }

  /** Refuses a signature, unless it is empty, that ends before an index. */
  public static void checkSignature(int length, int index) {
    if (length > 0 && index > length) {
      throw new StokesException(
          "the signature has " + length + " entries, but the index " + index + " is used");
    }
  }

  private int square(int index) {
    return pairs == Pairs.DISJOINT
        ? 0
        : index <= squares.length ? squares[index - 1] : laterSquares;
  }

  private long withSquare(int square) {
    int[] indices = IntStream.rangeClosed(1, Long.SIZE).filter(i -> square(i) == square).toArray();
    return Block.mask(indices, 0, indices.length);
  }

  /** A bound on the indices. */
  public int dimension() {
    return dimension;
  }

  /** A bound on the size of a set. */
  public int grade() {
    return grade;
  }

  /** Whether a product can hold a repeated index. */
  public boolean keepsSquares() {
    return keeps;
  }

  /** Whether a row is a mask. */
  public boolean isPacked() {
    return dimension <= 2 * WORD_BITS && !keeps;
  }

  /** The shape of terms with these keys. */
  public Shape shape(Coefficients coefficients) {
    return new Shape(this, coefficients, rowLength(), Integer.MAX_VALUE);
  }

  /** The length of a row that can hold any set within the bounds. */
  public int rowLength() {
    return isPacked() ? 2 : Math.max(1, grade);
  }

  /** The row of a given length for some sorted indices. */
  public int[] row(int[] indices, int length) {
    int[] row = isPacked() ? new int[2] : Arrays.copyOf(indices, length);
    if (isPacked()) {
      write(Block.mask(indices, 0, indices.length), row, 0);
    }
    return row;
  }

  /** The sorted indices of a row. */
  public int[] indices(int[] row) {
    if (!isPacked()) {
      return Arrays.copyOf(row, size(row, 0, row.length));
    }
    long mask = mask(row, 0);
    int[] indices = new int[Long.bitCount(mask)];
    for (int i = 0; mask != 0; mask &= mask - 1) {
      indices[i++] = Long.numberOfTrailingZeros(mask) + 1;
    }
    return indices;
  }

  private static int size(int[] rows, int from, int length) {
    int size = length;
    while (size > 0 && rows[from + size - 1] == 0) {
      size--;
    }
    return size;
  }

  /** The mask of a packed row. */
  public static long mask(int[] rows, int from) {
    return rows[from] | (long) rows[from + 1] << WORD_BITS;
  }

  /** Writes a mask as a packed row. */
  public static void write(long mask, int[] rows, int from) {
    rows[from] = (int) mask & Integer.MAX_VALUE;
    rows[from + 1] = (int) (mask >>> WORD_BITS);
  }

  /** Sorted indices without those that come twice, each of which is passed on. */
  public static int[] withoutSquares(int[] indices, IntConsumer squared) {
    int[] rest = new int[indices.length];
    int size = 0;
    for (int index : indices) {
      if (size > 0 && rest[size - 1] == index) {
        squared.accept(rest[--size]);
      } else {
        rest[size++] = index;
      }
    }
    return Arrays.copyOf(rest, size);
  }

  /** The product of masks a and b is negative if b has an odd number of bits in this word. */
  public long signWord(long a, boolean aIsLeft) {
    return Signs.crossingWord(a, aIsLeft) ^ (a & negatives);
  }

  /** The product vanishes unless those bits of b are just the {@link #required} ones. */
  public long watched(long a, boolean aIsLeft) {
    return isInner(aIsLeft) ? a & ~zeros : isInner(!aIsLeft) ? ~a | zeros : a & zeros;
  }

  /** See {@link #watched}. */
  public long required(long a, boolean aIsLeft) {
    return isInner(aIsLeft) ? a : 0;
  }

  /** Whether one factor's row must lie within the other's. */
  private boolean isInner(boolean left) {
    return pairs == (left ? Pairs.LEFT_IN_RIGHT : Pairs.RIGHT_IN_LEFT);
  }

  /** Rows are made in order. */
  @Override
  public int canonicalize(int[] row) {
    return 1;
  }

  @Override
  public double capacity(int degree, int largestEntry) {
    return keeps
        ? Subsets.count((long) dimension + grade, grade)
        : IntStream.rangeClosed(0, Math.min(grade, Double.MAX_EXPONENT + 1))
            .mapToDouble(k -> Subsets.count(dimension, k))
            .sum();
  }

  @Override
  public long hash(int[] rows, int from, int degree) {
    long hash = 0;
    if (isPacked()) {
      for (long mask = mask(rows, from); mask != 0; mask &= mask - 1) {
        hash ^= Hashes.ofIndex(Long.numberOfTrailingZeros(mask) + 1);
      }
    } else {
      for (int i = from; i < from + degree && rows[i] != 0; i++) {
        hash ^= Hashes.ofIndex(rows[i]);
      }
    }
    return hash;
  }

  @Override
  public int multiply(int[] a, int i, int k, int[] b, int j, int l, int[] out, int at) {
    if (isPacked()) {
      long left = mask(a, i);
      long right = mask(b, j);
      write(left ^ right, out, at);
      return (right & watched(left, true)) == required(left, true)
          ? Signs.of(Long.bitCount(right & signWord(left, true)))
          : 0;
    }
    int endA = i + size(a, i, k);
    int endB = j + size(b, j, l);
    int end = at + productDegree(k, l);
    int sign = 1;
    while (sign != 0 && (i < endA || j < endB)) {
      int order = i == endA ? 1 : j == endB ? -1 : Integer.compare(a[i], b[j]);
      if (order == 0) {
        int square = square(a[i]);
        sign *= Signs.of(endA - i - 1) * Integer.signum(square);
        if (square == KEPT) {
          out[at++] = a[i];
          out[at++] = a[i];
        }
        i++;
        j++;
      } else if (isInner(order < 0)) {
        return 0;
      } else {
        sign *= order < 0 ? 1 : Signs.of(endA - i);
        out[at++] = order < 0 ? a[i++] : b[j++];
      }
    }
    Arrays.fill(out, at, end, 0);
    return sign;
  }

  @Override
  public int productDegree(int k, int l) {
    return isPacked() ? 2 : Math.min(k + l, Math.max(1, grade));
  }

  @Override
  public long productHash(long one, long other) {
    return one ^ other;
  }

  @Override
  public long partnerHash(long product, long other) {
    return product ^ other;
  }
}

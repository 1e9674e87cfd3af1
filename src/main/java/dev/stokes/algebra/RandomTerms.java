package dev.stokes.algebra;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Generator;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Subsets;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Random terms with distinct rows, each a function of the seed and its number alone, so that the
 * driver and any number of tasks make the same value.
 */
final class RandomTerms implements Generator {
  private static final long serialVersionUID = 1L;

  /** With more rows than this to choose from, independent draws all but never collide. */
  private static final double MAX_RANKED = 0x1p60;

  private static final int FEISTEL_ROUNDS = 6;

  private final Shape shape;
  private final long key;

  /** The number of possible rows, or 0 if they are too many to number. */
  private final long rows;

  private final @Nullable Subsets subsets;

  private RandomTerms(Shape shape, long seed) {
    this.shape = shape;
    key = Hashes.mix(seed);
    double capacity = shape.capacity();
    // A double may round a large count up, and a rank past the last row would be wrong.
    rows =
        capacity > MAX_RANKED ? 0 : (long) (capacity < 0x1p53 ? capacity : Math.nextDown(capacity));
    subsets =
        rows > 0 && shape.alternating() ? new Subsets(shape.dimension(), shape.degree()) : null;
  }

  static Terms of(boolean alternating, long count, int degree, int dimension, long seed) {
    Literals.checkDimension(dimension);
    if (count < 0) {
      throw new StokesException("a number of terms cannot be negative, but it is " + count);
    }
    Shape shape = new Shape(alternating, degree, dimension);
    return Terms.generate(
        shape, Math.min((double) count, shape.capacity()), new RandomTerms(shape, seed));
  }

  @Override
  public Number term(long number, int[] row) {
    long stream = Hashes.random(key, FEISTEL_ROUNDS + number);
    if (subsets != null) {
      subsets.unrank(shuffle(number), row);
    } else if (rows > 0) {
      long rank = shuffle(number);
      for (int i = 0; i < row.length; i++, rank /= shape.dimension()) {
        row[i] = 1 + (int) (rank % shape.dimension());
      }
    } else {
      draw(stream, row);
    }
    int value = Math.floorMod(stream, 18) - 9;
    return value < 0 ? value : value + 1;
  }

  /** Independent indices for a tensor, and a uniform subset by Floyd's method for a form. */
  private void draw(long stream, int[] row) {
    Set<Integer> taken = new HashSet<>();
    for (int i = 0; i < row.length; i++) {
      int range = shape.alternating() ? shape.dimension() - row.length + i + 1 : shape.dimension();
      int index = 1 + Math.floorMod(Hashes.random(stream, i), range);
      row[i] = shape.alternating() && taken.contains(index) ? range : index;
      taken.add(row[i]);
    }
  }

  /** A random permutation of the ranks: a Feistel network, applied until it lands in range. */
  private long shuffle(long rank) {
    int half = (Long.SIZE - Long.numberOfLeadingZeros(rows) + 1) / 2;
    long mask = (1L << half) - 1;
    do {
      for (int round = 0; round < FEISTEL_ROUNDS; round++) {
        long low = rank & mask;
        rank =
            low << half
                | ((rank >>> half) ^ (Hashes.random(Hashes.random(key, round), low) & mask));
      }
    } while (rank >= rows);
    return rank;
  }
}

package dev.stokes.engine.term;

import dev.stokes.StokesException;
import dev.stokes.text.Numbers;
import java.util.Arrays;

/**
 * The keys of polynomial forms: a sorted row of indices, and then the powers of the variables,
 * packed into words of 31 bits. Each power has room for the total degree, so monomials multiply by
 * adding words once both are packed for the product's degree.
 */
public final class Monomials implements Keys {
  private static final long serialVersionUID = 1L;
  private static final int WORD_BITS = 31;

  private final int variables;
  private final int dimension;
  private final int totalDegree;
  private final int perWord;
  private final int bits;
  private final int words;

  /**
   * Keys within some bounds.
   *
   * @param variables a bound on the numbers of the variables
   * @param dimension a bound on the indices
   * @param totalDegree a bound on the sum of a monomial's powers
   */
  public Monomials(int variables, int dimension, long totalDegree) {
    checkedDegree(totalDegree);
    this.variables = totalDegree == 0 ? 0 : variables;
    this.dimension = dimension;
    this.totalDegree = variables == 0 ? 0 : (int) totalDegree;
    // Never under 3 bits, which would be outgrown at once.
    perWord = WORD_BITS / Math.max(3, Long.SIZE - Long.numberOfLeadingZeros(totalDegree));
    bits = WORD_BITS / perWord;
    words = this.variables == 0 ? 0 : (variables - 1) / perWord + 1;
    if (words > Limits.MAX_DEGREE / 2) {
      throw new StokesException(
          "a polynomial of this degree may use variables up to x%s, but this uses x%s"
              .formatted(Limits.MAX_DEGREE / 2 * perWord, variables));
    }
  }

  /** Returns a monomial's degree, and refuses one that no packing holds. */
  public static long checkedDegree(long totalDegree) {
    if (totalDegree > Integer.MAX_VALUE) {
      throw new StokesException(
          "the powers of a monomial may sum to %s at most, but here they reach %s"
              .formatted(Numbers.count(Integer.MAX_VALUE), Numbers.count(totalDegree)));
    }
    return totalDegree;
  }

  /** The bounds of any shape's keys. Constant terms have plain rows, with no words. */
  public static Monomials of(Shape shape) {
    return shape.keys() instanceof Monomials keys ? keys : new Monomials(0, shape.dimension(), 0);
  }

  /** The shape of forms, or of constant tensors, with these bounds and this many indices. */
  public Shape shape(boolean alternating, Coefficients coefficients, int indices) {
    Keys plain = alternating ? IndexRows.ALTERNATING : IndexRows.ORDERED;
    return words == 0
        ? new Shape(plain, coefficients, indices, dimension)
        : new Shape(this, coefficients, indices + words, Integer.MAX_VALUE);
  }

  /** A bound on the numbers of the variables. */
  public int variables() {
    return variables;
  }

  /** A bound on the indices. */
  public int dimension() {
    return dimension;
  }

  /** A bound on the sum of a monomial's powers. */
  public int totalDegree() {
    return totalDegree;
  }

  /** The number of words after the indices. */
  public int words() {
    return words;
  }

  /** Bounds that cover these variables and indices and the other's, with a total degree. */
  public Monomials joined(Monomials other, long degree) {
    return new Monomials(
        Math.max(variables, other.variables), Math.max(dimension, other.dimension), degree);
  }

  /** Bounds that hold for a sum. */
  public Monomials covering(Monomials other) {
    return joined(other, Math.max(totalDegree, other.totalDegree));
  }

  /** The sum of a monomial's powers. */
  public static long degree(int[] powers) {
    long total = 0;
    for (int power : powers) {
      total += power;
    }
    return total;
  }

  /** Whether a monomial has the same words here and there. */
  public boolean packsLike(Monomials other) {
    return words == other.words && (words == 0 || bits == other.bits);
  }

  /** Writes powers into the end of a row. Any past the bound on the variables must be 0. */
  public void pack(int[] powers, int[] row) {
    int first = row.length - words;
    int count = Math.min(variables, powers.length);
    for (int word = 0, variable = 0; word < words; word++) {
      int packed = 0;
      for (int slot = 0; slot < perWord; slot++, variable++) {
        packed = packed << bits | (variable < count ? powers[variable] : 0);
      }
      row[first + word] = packed;
    }
  }

  /** Reads the powers at the end of a row into the start of an array, and returns it. */
  public int[] unpack(int[] row, int[] powers) {
    int mask = (1 << bits) - 1;
    for (int word = row.length - words, variable = 0; word < row.length; word++) {
      for (int slot = perWord - 1; slot >= 0 && variable < variables; slot--) {
        powers[variable++] = (row[word] >>> (slot * bits)) & mask;
      }
    }
    return powers;
  }

  @Override
  public int canonicalize(int[] row) {
    int indices = row.length - words;
    int sorted = 1;
    while (sorted < indices && row[sorted - 1] < row[sorted]) {
      sorted++;
    }
    if (sorted >= indices) {
      return 1;
    }
    int[] index = Arrays.copyOf(row, indices);
    int sign = Signs.sort(index);
    System.arraycopy(index, 0, row, 0, indices);
    return sign;
  }

  @Override
  public double capacity(int degree, int largestEntry) {
    return Subsets.count(dimension, degree - words)
        * Subsets.count((long) variables + totalDegree, variables);
  }

  /** Each variable has a random number, which counts as many times as its power. */
  @Override
  public long hash(int[] rows, int from, int degree) {
    return Hashes.ofSet(rows, from, degree - words) + hashOfPowers(rows, from, degree);
  }

  /** A hash in which dx_j counts as x_j, so that d and the homotopy operator keep it. */
  public long hashOfWeight(int[] rows, int from, int degree) {
    long hash = hashOfPowers(rows, from, degree);
    for (int i = from; i < from + degree - words; i++) {
      hash += Hashes.ofVariable(rows[i]);
    }
    return Hashes.mix(hash);
  }

  private long hashOfPowers(int[] rows, int from, int degree) {
    long hash = 0;
    int mask = (1 << bits) - 1;
    for (int word = 0; word < words; word++) {
      int variable = (word + 1) * perWord;
      int rest = rows[from + degree - words + word];
      int slots = rest == 0 ? 0 : perWord;
      for (int slot = 0; slot < slots; slot++, rest >>>= bits) {
        hash += (rest & mask) * Hashes.ofVariable(variable - slot);
      }
    }
    return hash;
  }

  @Override
  public int multiply(int[] a, int i, int k, int[] b, int j, int l, int[] out, int at) {
    for (int word = 1; word <= words; word++) {
      out[at + k + l - words - word] = a[i + k - word] + b[j + l - word];
    }
    return Signs.merge(a, i, k - words, b, j, l - words, out, at);
  }

  @Override
  public int productDegree(int k, int l) {
    return k + l - words;
  }
}

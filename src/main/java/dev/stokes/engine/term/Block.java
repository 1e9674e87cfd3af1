package dev.stokes.engine.term;

import dev.stokes.number.Rational;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Terms in primitive arrays, never changed once made. The rows are either one bit mask each or laid
 * end to end as indices, and the other array is empty.
 */
public final class Block implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long[] NO_MASKS = {};
  private static final int[] NO_INDICES = {};
  private static final byte[] NO_SPILL = {};
  private static final int HEADER_BYTES = 16;
  private static final int FEW_TERMS = 32;

  private final int degree;
  private final boolean masked;
  private final long[] masks;
  private final int[] indices;
  private final double[] coefficients;

  /** The values that {@link Rationals} keeps beside its coefficients; empty for all others. */
  private final byte[] spill;

  /** Threads may race to fill this in; it has only final fields, so that is safe. */
  private transient @Nullable Summary summary;

  private Block(
      int degree,
      boolean masked,
      long[] masks,
      int[] indices,
      double[] coefficients,
      byte[] spill) {
    this.spill = spill;
    this.degree = degree;
    this.masked = masked;
    this.masks = masks;
    this.indices = indices;
    this.coefficients = coefficients;
  }

  /** A block that takes over these arrays, with one mask for each row. */
  public static Block ofMasks(int degree, long[] masks, double[] coefficients) {
    return new Block(degree, true, masks, NO_INDICES, coefficients, NO_SPILL);
  }

  /** A block that takes over these arrays, with its rows end to end. */
  public static Block ofIndices(int degree, int[] indices, double[] coefficients) {
    return new Block(degree, false, NO_MASKS, indices, coefficients, NO_SPILL);
  }

  private static Block blank(int degree, boolean masked, int size) {
    return masked
        ? ofMasks(degree, new long[size], new double[size])
        : ofIndices(degree, new int[Math.multiplyExact(size, degree)], new double[size]);
  }

  /** The number of terms. */
  public int size() {
    return coefficients.length;
  }

  /** The length of a row. */
  public int degree() {
    return degree;
  }

  /** The block's own array of masks, to read only. */
  public long[] masks() {
    return masks;
  }

  /** The block's own array of indices, to read only. */
  public int[] indices() {
    return indices;
  }

  /** The block's own array of coefficients, to read only. */
  public double[] coefficients() {
    return coefficients;
  }

  /** The coefficient of a term. */
  public double coefficient(int term) {
    return coefficients[term];
  }

  /** Writes the indices of a term to {@code row}, and returns it. */
  public int[] row(int term, int[] row) {
    if (masked) {
      long mask = masks[term];
      for (int i = 0; i < degree; i++, mask &= mask - 1) {
        row[i] = Long.numberOfTrailingZeros(mask) + 1;
      }
    } else {
      System.arraycopy(indices, term * degree, row, 0, degree);
    }
    return row;
  }

  /** The indices of a term, in a new array. */
  public int[] row(int term) {
    return row(term, new int[degree]);
  }

  /** Passes each term to a sink, in one array that is used again for the next. */
  public void forEach(Sink sink) {
    int[] row = new int[degree];
    for (int term = 0; term < size(); term++) {
      sink.add(row(term, row), coefficients[term]);
    }
  }

  /** The mask of a row, none of whose indices is above 64. */
  public static long mask(int[] indices, int from, int degree) {
    long mask = 0;
    for (int i = from; i < from + degree; i++) {
      mask |= 1L << (indices[i] - 1);
    }
    return mask;
  }

  /** The hash of a term's row, which is the same in either encoding. */
  public long hash(int term, RowHash keys) {
    return masked ? keys.hash(masks[term]) : keys.hash(indices, term * degree, degree);
  }

  /** The hash of each term's row. */
  public long[] hashes(Keys keys) {
    long[] hashes = new long[size()];
    Arrays.setAll(hashes, term -> hash(term, keys));
    return hashes;
  }

  /** The largest index, or 0. */
  public int maxIndex() {
    return summary().maxIndex;
  }

  /** The facts about the terms, which are found once. */
  public Summary summary() {
    Summary known = summary;
    if (known == null) {
      known = Summary.of(masks, indices, coefficients);
      summary = known;
    }
    return known;
  }

  /** The same terms in the encoding that a shape calls for. */
  public Block encodedFor(Shape shape) {
    if (masked == shape.masked()) {
      return this;
    }
    if (!masked) {
      long[] packed = new long[size()];
      Arrays.setAll(packed, term -> mask(indices, term * degree, degree));
      return new Block(degree, true, packed, NO_INDICES, coefficients, spill);
    }
    int[] unpacked = new int[Math.multiplyExact(size(), degree)];
    int[] row = new int[degree];
    for (int term = 0; term < size(); term++) {
      System.arraycopy(row(term, row), 0, unpacked, term * degree, degree);
    }
    return new Block(degree, false, NO_MASKS, unpacked, coefficients, spill);
  }

  /** The terms {@code order[from..to)}, in that order. */
  Block select(int[] order, int from, int to) {
    Block selected = blank(degree, masked, to - from);
    for (int i = from; i < to; i++) {
      selected.coefficients[i - from] = coefficients[order[i]];
      if (masked) {
        selected.masks[i - from] = masks[order[i]];
      } else {
        System.arraycopy(indices, order[i] * degree, selected.indices, (i - from) * degree, degree);
      }
    }
    if (spill.length == 0) {
      return selected;
    }
    Spill kept = new Spill();
    Arrays.setAll(selected.coefficients, term -> kept.copy(spill, selected.coefficients[term]));
    return selected.with(selected.coefficients, kept.bytes());
  }

  /** The terms as at most this many blocks of about one size. */
  public List<Block> slices(int count) {
    int[] order = IntStream.range(0, size()).toArray();
    int step = (size() - 1) / count + 1;
    return IntStream.iterate(0, from -> from < size(), from -> from + step)
        .mapToObj(from -> select(order, from, Math.min(size(), from + step)))
        .toList();
  }

  /** The terms whose numbers pass a test. */
  public Block filter(IntPredicate keep) {
    int[] kept = new int[size()];
    int count = 0;
    for (int term = 0; term < kept.length; term++) {
      kept[count] = term;
      count += keep.test(term) ? 1 : 0;
    }
    return select(kept, 0, count);
  }

  /** The same rows with each coefficient replaced by a function of its term. */
  public Block map(TermFunction function) {
    double[] mapped = new double[size()];
    int[] row = new int[degree];
    for (int term = 0; term < mapped.length; term++) {
      mapped[term] = function.apply(row(term, row), coefficients[term]);
    }
    return with(mapped).checked();
  }

  /** The same for any kinds of number. */
  public Block map(Coefficients from, Coefficients to, NumberFunction function) {
    Coefficients workspace = to.workspace();
    double[] mapped = new double[size()];
    int[] row = new int[degree];
    for (int term = 0; term < mapped.length; term++) {
      mapped[term] = workspace.pack(function.apply(row(term, row), from.number(this, term)));
    }
    return workspace.store(with(mapped)).checked();
  }

  /** The same rows with other coefficients, none of which is a handle. */
  public Block with(double[] others) {
    return with(others, NO_SPILL);
  }

  private Block with(double[] others, byte[] theirSpill) {
    return new Block(degree, masked, masks, indices, others, theirSpill);
  }

  /** The same rows with a rational for each term's number. Zeros are not yet dropped. */
  public Block withRationals(IntFunction<Rational> values) {
    Spill large = new Spill();
    double[] others = new double[size()];
    Arrays.setAll(others, term -> large.add(values.apply(term)));
    return with(others, large.bytes());
  }

  /**
   * The rows with whole numbers as rationals: each is within 2⁶² of its double, and ends in these
   * bits.
   */
  public Block withLastBits(long[] bits) {
    Spill large = new Spill(size());
    double[] others = new double[size()];
    for (int term = 0; term < others.length; term++) {
      long low = bits[term];
      others[term] =
          large.add(Math.round((coefficients[term] - (double) low) * 0x1p-64) + (low >> 63), low);
    }
    return with(others, large.bytes());
  }

  byte[] spill() {
    return spill;
  }

  /** Whether some coefficient is a handle. */
  public boolean hasHandles() {
    return spill.length > 0;
  }

  /**
   * Drops zeros, and refuses a coefficient that is not finite. One pass finds those and makes the
   * summary, while the terms are still in the processor's cache.
   */
  public Block checked() {
    for (int term = 0; !Double.isFinite(summary().maxAbs); term++) {
      if (!Double.isFinite(coefficients[term])) {
        throw Rows.notFinite(row(term), coefficients[term]);
      }
    }
    return summary().hasZeros ? filter(term -> coefficients[term] != 0).checked() : this;
  }

  /** The first terms in lexicographic order of their rows. */
  public Block sorted(int limit) {
    int[] order = size() <= FEW_TERMS ? orderByInsertion() : order();
    return select(order, 0, Math.min(limit, order.length));
  }

  private int[] order() {
    return IntStream.range(0, size())
        .boxed()
        .sorted((i, j) -> compare(i, this, j))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private int[] orderByInsertion() {
    int[] order = new int[size()];
    for (int term = 1; term < order.length; term++) {
      int at = term;
      for (; at > 0 && compare(order[at - 1], this, term) > 0; at--) {
        order[at] = order[at - 1];
      }
      order[at] = term;
    }
    return order;
  }

  /** Compares a row with one of a block in the same encoding, lexicographically. */
  public int compare(int term, Block other, int otherTerm) {
    if (masked) {
      long first = Long.lowestOneBit(masks[term] ^ other.masks[otherTerm]);
      return first == 0 ? 0 : (first & masks[term]) != 0 ? -1 : 1;
    }
    int i = term * degree;
    int j = otherTerm * degree;
    return Arrays.compare(indices, i, i + degree, other.indices, j, j + degree);
  }

  /** Blocks end to end, in the encoding that a shape calls for. */
  public static Block concat(Shape shape, List<Block> blocks) {
    if (blocks.size() == 1) {
      return blocks.get(0).encodedFor(shape);
    }
    int size = Math.toIntExact(blocks.stream().mapToLong(Block::size).sum());
    Block all = blank(shape.degree(), shape.masked(), size);
    Spill large = new Spill();
    int at = 0;
    for (Block block : blocks) {
      Block part = block.encodedFor(shape);
      System.arraycopy(part.coefficients, 0, all.coefficients, at, part.size());
      for (int term = 0; part.hasHandles() && term < part.size(); term++) {
        all.coefficients[at + term] = large.copy(part.spill, part.coefficients[term]);
      }
      if (all.masked) {
        System.arraycopy(part.masks, 0, all.masks, at, part.size());
      } else {
        System.arraycopy(part.indices, 0, all.indices, at * all.degree, part.indices.length);
      }
      at += part.size();
    }
    return all.with(all.coefficients, large.bytes());
  }

  /** The block as a value for a binary column. */
  public byte[] toBytes() {
    int length =
        HEADER_BYTES + Long.BYTES * (size() + masks.length) + Integer.BYTES * indices.length;
    ByteBuffer buffer = ByteBuffer.allocate(length + spill.length).order(ByteOrder.LITTLE_ENDIAN);
    buffer.putInt(degree).putInt(masked ? 1 : 0).putInt(size()).putInt(spill.length);
    buffer.asDoubleBuffer().put(coefficients);
    buffer.position(HEADER_BYTES + Double.BYTES * size());
    buffer.asLongBuffer().put(masks);
    buffer.asIntBuffer().put(indices);
    return buffer.put(length, spill).array();
  }

  /** The block that gave these {@linkplain #toBytes bytes}. */
  public static Block fromBytes(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Block block = blank(buffer.getInt(), buffer.getInt() == 1, buffer.getInt());
    int spillBytes = buffer.getInt();
    buffer.asDoubleBuffer().get(block.coefficients);
    buffer.position(HEADER_BYTES + Double.BYTES * block.size());
    buffer.asLongBuffer().get(block.masks);
    buffer.asIntBuffer().get(block.indices);
    return block.with(
        block.coefficients, Arrays.copyOfRange(bytes, bytes.length - spillBytes, bytes.length));
  }
}

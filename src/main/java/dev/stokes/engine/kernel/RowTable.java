package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Shape;
import java.util.Arrays;

/** The table for rows of any keys. */
final class RowTable extends Table {
  private final int degree;
  private long[] hashes = new long[INITIAL_CAPACITY];
  private int[] indices;

  RowTable(Shape shape) {
    super(shape);
    degree = shape.degree();
    indices = new int[INITIAL_CAPACITY * degree];
  }

  /** The array in which the next row is to be written, from position {@link #end}. */
  int[] rows() {
    return indices;
  }

  int end() {
    return size * degree;
  }

  /** Adds the canonical row that was just written, whose hash is known. */
  private void addWritten(long hash, double coefficient) {
    int slot = find(indices, end(), hash);
    int entry = slots[slot];
    if (entry != 0) {
      addTo(entry - 1, coefficient);
    } else {
      hashes[size] = hash;
      append(slot, coefficient);
    }
  }

  /** The position of the canonical row that was just written. A new row gets the sum 0. */
  int placeWritten(long hash) {
    int slot = find(indices, end(), hash);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    hashes[size] = hash;
    append(slot, 0);
    return size - 1;
  }

  private void addRow(int[] rows, int from, long hash, double coefficient) {
    System.arraycopy(rows, from, indices, end(), degree);
    addWritten(hash, coefficient);
  }

  private int find(int[] rows, int from, long hash) {
    int slot = firstSlot(hash);
    while (slots[slot] != 0 && !holds(slots[slot] - 1, rows, from, hash)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean holds(int position, int[] rows, int from, long hash) {
    int at = position * degree;
    return hashes[position] == hash
        && Arrays.equals(indices, at, at + degree, rows, from, from + degree);
  }

  @Override
  void addCanonical(int[] row, double coefficient) {
    addRow(row, 0, shape.keys().hash(row, 0, degree), coefficient);
  }

  @Override
  public void addAll(Block block) {
    int[] rows = block.encodedFor(shape).indices();
    // Hashing in a loop of its own measures a tenth faster on sums of 800,000 terms.
    long[] known = block.hashes(shape.keys());
    for (int term = 0; term < known.length; term++) {
      addRow(rows, term * degree, known[term], arithmetic.load(block, term));
    }
  }

  @Override
  public double[] lookUp(Block block) {
    int[] rows = block.encodedFor(shape).indices();
    double[] found = new double[block.size()];
    for (int term = 0; term < found.length; term++) {
      int entry = slots[find(rows, term * degree, block.hash(term, shape.keys()))];
      found[term] = entry == 0 ? 0 : sums[entry - 1];
    }
    return found;
  }

  @Override
  long key(int position) {
    return hashes[position];
  }

  @Override
  void growRows(int capacity) {
    hashes = Arrays.copyOf(hashes, capacity);
    indices = Arrays.copyOf(indices, Math.multiplyExact(capacity, degree));
  }

  @Override
  Block toBlock(double[] coefficients) {
    return Block.ofIndices(degree, Arrays.copyOf(indices, size * degree), coefficients);
  }
}

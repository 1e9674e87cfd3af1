package dev.stokes.engine.spark;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.Accumulator;
import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import dev.stokes.engine.term.Sink;
import dev.stokes.number.NumberKind;

/** Checks terms from outside, and sums them as they come. Not thread-safe. */
public final class TermBuilder implements Sink, TermMaps.Out {
  private final Accumulator table;
  private final Shape shape;

  /** Starts a sum of terms that are within a shape's bounds. */
  public TermBuilder(Shape shape) {
    this(shape, Integer.MAX_VALUE);
  }

  /** Starts a sum of a known number of terms. */
  public TermBuilder(Shape shape, int terms) {
    this.shape = shape;
    table = Accumulator.summing(shape, terms);
  }

  /** The kind of the coefficients. */
  public NumberKind kind() {
    return shape.kind();
  }

  @Override
  public void add(int[] row, double coefficient) {
    Rows.check(row, coefficient, shape.degree());
    table.add(row, coefficient);
    checkSize();
  }

  @Override
  public void add(int[] index, int[] powers, Number coefficient) {
    Number number = kind().of(coefficient);
    Rows.check(
        index,
        number instanceof Double value ? value : 0,
        shape.isMultivector() ? index.length : shape.indices());
    checkBounds(index, powers);
    int[] sorted = index;
    if (shape.isMultivector()) {
      sorted = index.clone();
      int sign = Signs.sort(sorted);
      if (sign == 0) {
        throw new StokesException(
            "the row "
                + Rows.show(index)
                + " repeats an index, whose square depends on a signature");
      }
      number = kind().scaled(number, sign);
    }
    table.addNumber(shape.row(sorted, powers, new int[shape.degree()]), number);
    checkSize();
  }

  private void checkBounds(int[] index, int[] powers) {
    if (shape.keys() instanceof Blades blades
        && !blades.isPacked()
        && index.length > shape.degree()) {
      throw new StokesException("the row " + Rows.show(index) + " is longer than the file says");
    }
    Monomials keys = Monomials.of(shape);
    boolean fits = Rows.max(index) <= keys.dimension();
    for (int j = 0; j < powers.length; j++) {
      if (powers[j] < 0) {
        throw new StokesException("the power of x" + (j + 1) + " is negative: " + powers[j]);
      }
      fits &= powers[j] == 0 || j < keys.variables();
    }
    if (Monomials.checkedDegree(Monomials.degree(powers)) > keys.totalDegree() || !fits) {
      throw new StokesException("the input changed while it was being read; store it first");
    }
  }

  private void checkSize() {
    if (Integer.bitCount(table.size() + 1) == 1) {
      Limits.checkFitsOneProcess("the input", shape, table.size());
    }
  }

  /** Whether the terms so far fill a block. */
  boolean isFull() {
    return shape.bytes(table.size()) >= Accumulator.BLOCK_BYTES;
  }

  /** The sum of the terms added since the last call. */
  public LocalTerms build() {
    return new LocalTerms(shape, table.drain());
  }
}

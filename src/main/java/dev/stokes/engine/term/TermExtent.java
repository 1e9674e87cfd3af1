package dev.stokes.engine.term;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Iterator;

/**
 * What a pass over some terms shows of their indices and powers. Not thread-safe while it grows.
 */
public final class TermExtent implements Serializable {
  private static final long serialVersionUID = 1L;

  private final BitSet grades = new BitSet();
  private int variables;
  private int dimension;
  private long degree;

  /** Measures some blocks. */
  public static TermExtent of(Shape shape, Iterator<Block> blocks) {
    TermExtent extent = new TermExtent();
    Monomials keys = Monomials.of(shape);
    int[] powers = new int[keys.variables()];
    blocks.forEachRemaining(
        block -> block.forEach((row, c) -> extent.add(shape.index(row), keys.unpack(row, powers))));
    return extent;
  }

  /** Takes in one term. */
  public void add(int[] index, int[] powers) {
    grades.set(index.length);
    dimension = Math.max(dimension, Rows.max(index));
    degree = Math.max(degree, Monomials.degree(powers));
    for (int j = variables; j < powers.length; j++) {
      variables = powers[j] > 0 ? j + 1 : variables;
    }
  }

  /** Takes in other terms, and returns this. */
  public TermExtent add(TermExtent other) {
    grades.or(other.grades);
    variables = Math.max(variables, other.variables);
    dimension = Math.max(dimension, other.dimension);
    degree = Math.max(degree, other.degree);
    return this;
  }

  /** The least bounds on the variables, the indices and the powers. */
  public Monomials bounds() {
    return new Monomials(variables, dimension, degree);
  }

  /** The numbers of indices that the rows have, ascending. */
  public int[] grades() {
    return grades.stream().toArray();
  }

  /** The largest of those, or 0. */
  public int grade() {
    return Math.max(0, grades.length() - 1);
  }
}

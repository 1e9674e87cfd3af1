package dev.stokes.polynomial;

import dev.stokes.algebra.TermDatasets;
import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.Arrays;

/** One term: a coefficient, times a monomial, times a row of indices. Immutable. */
public final class PolynomialTerm implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The name of the column of a monomial's variables, from 1, of type {@code array<int>}. */
  public static final String VARIABLES = TermDatasets.VARIABLES;

  /** The name of the column of those variables' powers, of type {@code array<int>}. */
  public static final String POWERS = TermDatasets.POWERS;

  final int[] index;
  final int[] powers;
  final Number coefficient;

  PolynomialTerm(int[] index, int[] powers, Number coefficient) {
    int used = powers.length;
    while (used > 0 && powers[used - 1] == 0) {
      used--;
    }
    this.index = index;
    this.powers = Arrays.copyOf(powers, used);
    this.coefficient = coefficient;
  }

  /** Returns the indices. */
  public int[] index() {
    return index.clone();
  }

  /** Returns the powers of x1, x2, … up to the last that is not 0. */
  public int[] powers() {
    return powers.clone();
  }

  /** Returns the coefficient, as its {@link NumberKind} gives numbers out. */
  public Number coefficient() {
    return coefficient;
  }

  @Override
  public String toString() {
    return Arrays.toString(index)
        + Arrays.toString(powers)
        + " = "
        + NumberKind.format(coefficient);
  }
}

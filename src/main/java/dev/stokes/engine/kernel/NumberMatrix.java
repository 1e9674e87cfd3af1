package dev.stokes.engine.kernel;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Matrices;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An immutable matrix of one kind of number. Rows and columns are numbered from 1, like indices.
 */
public interface NumberMatrix extends Serializable {
  /** The number of rows. */
  int rows();

  /** The number of columns. */
  int columns();

  /**
   * A number times one entry for each of some rows in turn: that in a column, which moves on by a
   * step.
   */
  Number times(Number first, int[] rows, int from, int to, int column, int step);

  /** The determinant of the given rows, which are as many as the columns. */
  Number minor(int[] rows);

  /** A user's matrix, given by its rows, in numbers of a kind. */
  static NumberMatrix of(NumberKind kind, Number[][] matrix) {
    return kind.isExact()
        ? new Exact(kind, Matrices.of(kind, matrix), Matrices.columns(matrix))
        : LinearMap.of(Matrices.doubles(matrix));
  }

  /** A user's vector as one column. */
  static NumberMatrix of(NumberKind kind, Number[] vector) {
    Number[][] column = Arrays.stream(vector).map(x -> new Number[] {x}).toArray(Number[][]::new);
    return kind.isExact()
        ? new Exact(kind, Matrices.of(kind, column), 1)
        : vector.length == 0 ? LinearMap.of(new double[0]) : of(kind, column);
  }

  /** Refuses a matrix that is not square; {@code what} names it. */
  default void checkSquare(String what) {
    if (rows() != columns()) {
      throw new StokesException(what + " must be square, but it is " + rows() + " by " + columns());
    }
  }

  /** The vector w with w · z = det(v1, …, v(n−1), z), for the columns v. */
  default Number[] cross(NumberKind kind) {
    int n = rows();
    if (columns() != n - 1) {
      throw new StokesException(
          "a cross product takes n - 1 columns of n rows, but the matrix is %s by %s"
              .formatted(n, columns()));
    }
    int[] all = IntStream.rangeClosed(1, n).toArray();
    int[] others = new int[n - 1];
    Number[] product = new Number[n];
    for (int i = 0; i < n; i++) {
      int sign = Signs.remove(all, i, others) * Signs.of(n - 1);
      product[i] = kind.plus(kind.scaled(minor(others), sign), Rational.ZERO);
      if (product[i] instanceof Double value && !Double.isFinite(value)) {
        throw new StokesException("the cross product is not finite");
      }
    }
    return product;
  }

  /** Rationals or residues. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Exact(NumberKind kind, Number[][] entries, int columns) implements NumberMatrix {
    @Override
    public int rows() {
      return entries.length;
    }

    @Override
    public Number times(Number first, int[] rows, int from, int to, int column, int step) {
      for (int i = from; i < to; i++, column += step) {
        first = kind.times(first, entries[rows[i] - 1][column - 1]);
      }
      return first;
    }

    @Override
    public Number minor(int[] rows) {
      return Matrices.minor(kind, entries, rows);
    }
  }
}

package dev.stokes.engine.kernel;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Limits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * An immutable matrix of finite numbers, as its entries that are not zero, row by row. Arrays and
 * MLlib's dense and sparse types all become this, and a vector becomes one column. Rows and columns
 * are numbered from 1, like indices.
 */
public final class LinearMap implements NumberMatrix {
  private static final long serialVersionUID = 1L;

  private final int rows;
  private final int columns;

  /** Row in the high half and column in the low half, ascending. */
  private final long[] places;

  private final double[] values;

  /** Where each row's entries start; empty when there are far more rows than entries. */
  private final int[] starts;

  private LinearMap(int rows, int columns, long[] places, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.places = places;
    this.values = values;
    starts = new int[rows <= 4L * values.length + 64 ? rows + 2 : 0];
    for (int row = 1, entry = 0; row < starts.length; row++) {
      while (entry < places.length && row(entry) < row) {
        entry++;
      }
      starts[row] = entry;
    }
    for (int entry = 0; entry < values.length; entry++) {
      if (!Double.isFinite(values[entry])) {
        String place = columns == 1 ? "" : ", column " + column(entry);
        throw new StokesException(
            "the entry in row " + row(entry) + place + " is not finite (" + values[entry] + ")");
      }
    }
  }

  /** The matrix with these values at distinct {@linkplain #place places}, in any order. */
  public static LinearMap sparse(int rows, int columns, long[] places, double[] values) {
    int[] order =
        IntStream.range(0, values.length)
            .filter(e -> values[e] != 0)
            .boxed()
            .sorted(Comparator.comparingLong(e -> places[e]))
            .mapToInt(Integer::intValue)
            .toArray();
    return new LinearMap(
        rows,
        columns,
        Arrays.stream(order).mapToLong(e -> places[e]).toArray(),
        Arrays.stream(order).mapToDouble(e -> values[e]).toArray());
  }

  /** A matrix given by its rows. */
  public static LinearMap of(double[][] matrix) {
    int columns = matrix.length == 0 ? 0 : matrix[0].length;
    for (int row = 0; row < matrix.length; row++) {
      if (matrix[row].length != columns) {
        throw new StokesException(
            "row %s of the matrix has %s entries, but row 1 has %s"
                .formatted(row + 1, matrix[row].length, columns));
      }
    }
    return dense(matrix.length, columns, (row, column) -> matrix[row][column]);
  }

  /** A vector as one column. */
  public static LinearMap of(double[] vector) {
    return dense(vector.length, 1, (row, column) -> vector[row]);
  }

  /** A matrix given by its columns, which are of one length. */
  public static LinearMap ofColumns(double[][] vectors) {
    int rows = vectors.length == 0 ? 0 : vectors[0].length;
    return dense(rows, vectors.length, (row, column) -> vectors[column][row]);
  }

  private interface Entries {
    double at(int row, int column);
  }

  private static LinearMap dense(int rows, int columns, Entries entries) {
    long[] places = new long[Math.multiplyExact(rows, columns)];
    double[] values = new double[places.length];
    int count = 0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        places[count] = place(row + 1L, column + 1);
        values[count] = entries.at(row, column);
        count += values[count] != 0 ? 1 : 0;
      }
    }
    return count == values.length
        ? new LinearMap(rows, columns, places, values)
        : new LinearMap(rows, columns, Arrays.copyOf(places, count), Arrays.copyOf(values, count));
  }

  /** A row and a column as one number. */
  public static long place(long row, int column) {
    return row << 32 | column;
  }

  private int search(long row) {
    return row > rows ? places.length : -1 - Arrays.binarySearch(places, place(row, 0));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  /** The number of entries that are not zero. */
  public int entries() {
    return values.length;
  }

  /** The first entry of a row. */
  public int start(int row) {
    return starts.length > 0 ? starts[row] : search(row);
  }

  /** One past the last entry of a row. */
  public int end(int row) {
    return starts.length > 0 ? starts[row + 1] : search(row + 1L);
  }

  /** The row of an entry. */
  public int row(int entry) {
    return (int) (places[entry] >> 32);
  }

  /** The column of an entry. */
  public int column(int entry) {
    return (int) places[entry];
  }

  /** The value of an entry. */
  public double value(int entry) {
    return values[entry];
  }

  /** The number at a row and column. */
  public double get(int row, int column) {
    int entry = Arrays.binarySearch(places, start(row), end(row), place(row, column));
    return entry < 0 ? 0 : values[entry];
  }

  @Override
  public Number times(Number first, int[] ofRows, int from, int to, int column, int step) {
    double product = first.doubleValue();
    for (int i = from; i < to; i++, column += step) {
      product *= get(ofRows[i], column);
    }
    return product;
  }

  @Override
  public Double minor(int[] ofRows) {
    double[] square = new double[columns * columns];
    for (int i = 0; i < columns; i++) {
      for (int entry = start(ofRows[i]), end = end(ofRows[i]); entry < end; entry++) {
        square[i * columns + column(entry) - 1] = values[entry];
      }
    }
    return Determinants.of(square, columns);
  }

  /** The determinant of the given rows and columns. */
  public double minor(int[] ofRows, int[] ofColumns) {
    int k = ofRows.length;
    double[] square = new double[k * k];
    Arrays.setAll(square, e -> get(ofRows[e / k], ofColumns[e % k]));
    return Determinants.of(square, k);
  }

  /** The matrix with its zeros filled in, numbered from 0; refused if that does not fit. */
  public double[][] toArrays() {
    Limits.checkFitsOneProcess(
        "a dense " + rows + " by " + columns + " matrix", (double) Double.BYTES * rows * columns);
    double[][] dense = new double[rows][columns];
    for (int entry = 0; entry < values.length; entry++) {
      dense[row(entry) - 1][column(entry) - 1] = values[entry];
    }
    return dense;
  }
}

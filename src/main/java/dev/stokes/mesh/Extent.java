package dev.stokes.mesh;

import dev.stokes.engine.spark.Parts;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ranges of a mesh's columns: those of the vertices, and then those of the cells. */
public final class Extent implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The digits of this many cells in each patch are counted. */
  private static final int SAMPLED = 64;

  private final double[] lower;
  private final double[] upper;
  private final double[] widest;
  private final Digits[] digits;

  /** For each column, the cell with the least number where it is not finite. */
  private final @Nullable Patch[] faults;

  private Extent(int columns) {
    lower = new double[columns];
    upper = new double[columns];
    widest = new double[columns];
    faults = new Patch[columns];
    digits = new Digits[columns];
    Arrays.setAll(digits, column -> new Digits());
    Arrays.fill(lower, Double.POSITIVE_INFINITY);
    Arrays.fill(upper, Double.NEGATIVE_INFINITY);
  }

  static Extent of(Parts<Patch> patches, Layout layout) {
    int columns = layout.vertexColumns() + layout.cellColumns();
    return patches.total("extent of a mesh", () -> new Extent(columns), Extent::add, Extent::merge);
  }

  private void add(Patch patch) {
    int onVertices = patch.vertices().columns().length;
    for (int column = 0; column < lower.length; column++) {
      for (int cell = 0; cell < patch.size(); cell += patch.size() / SAMPLED + 1) {
        digits[column].add(
            column < onVertices
                ? patch.value(cell, cell % patch.width(), column)
                : patch.data()[column - onVertices][cell]);
      }
      boolean straight = column < onVertices && !patch.kind().isCurved();
      double[] values =
          straight
              ? patch.vertices().columns()[column]
              : column < onVertices ? controls(patch, column) : patch.data()[column - onVertices];
      add(patch, column, values, straight ? patch.nodes() : null);
    }
  }

  private static double[] controls(Patch patch, int column) {
    Interpolant interpolant = Interpolant.of(patch.kind());
    double[] own = new double[interpolant.weights().size()];
    double[] all = new double[own.length * patch.size()];
    for (int cell = 0; cell < patch.size(); cell++) {
      interpolant.controls(patch, cell, column, own);
      System.arraycopy(own, 0, all, cell * own.length, own.length);
    }
    return all;
  }

  /** Takes as many values for each cell: those at some rows, or else all in turn. */
  private void add(Patch patch, int column, double[] values, int @Nullable [] rows) {
    int each = (rows == null ? values.length : rows.length) / patch.size();
    for (int cell = 0; cell < patch.size(); cell++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = cell * each; i < (cell + 1) * each; i++) {
        low = Math.min(low, values[rows == null ? i : rows[i]]);
        high = Math.max(high, values[rows == null ? i : rows[i]]);
      }
      if (Double.isFinite(low) && Double.isFinite(high)) {
        cover(column, low, high, high - low);
      } else if (isEarlier(patch.numbers()[cell], faults[column])) {
        faults[column] = patch.select(cell);
      }
    }
  }

  private static boolean isEarlier(long number, @Nullable Patch other) {
    return other == null || number < other.numbers()[0];
  }

  private void cover(int column, double low, double high, double width) {
    lower[column] = low < lower[column] ? low : lower[column];
    upper[column] = high > upper[column] ? high : upper[column];
    widest[column] = width > widest[column] ? width : widest[column];
  }

  private Extent merge(Extent other) {
    for (int column = 0; column < lower.length; column++) {
      cover(column, other.lower[column], other.upper[column], other.widest[column]);
      digits[column].merge(other.digits[column]);
      Patch fault = other.faults[column];
      if (fault != null && isEarlier(fault.numbers()[0], faults[column])) {
        faults[column] = fault;
      }
    }
    return this;
  }

  /** A bound from below on the finite values of a column. */
  public double lower(int column) {
    return lower[column];
  }

  /** The same from above. */
  public double upper(int column) {
    return upper[column];
  }

  /** A column's range in words. For curved cells it is a bound. */
  public String range(int column) {
    return lower[column] > upper[column]
        ? "[]"
        : "[" + Numbers.brief(lower[column]) + ", " + Numbers.brief(upper[column]) + "]";
  }

  /** The ranges of the coordinates in words. */
  public String box(int coordinates) {
    return IntStream.range(0, coordinates).mapToObj(this::range).collect(Collectors.joining(" x "));
  }

  /** The most that a column varies within one cell. */
  public double widest(int column) {
    return widest[column];
  }

  /** The relative error of a column that was stored as floats, or as text with few digits. */
  public double rounding(int column) {
    return digits[column].rounding();
  }

  /** The first cell in which a column is not finite. */
  public Optional<Patch> fault(int column) {
    return Optional.ofNullable(faults[column]);
  }

  /** The coordinates that vary by more than rounding. A plane mesh in R³ has two. */
  int[] axes(int coordinates) {
    double size =
        IntStream.range(0, coordinates)
            .mapToDouble(axis -> upper[axis] - lower[axis])
            .max()
            .orElse(0);
    return IntStream.range(0, coordinates)
        .filter(axis -> upper[axis] - lower[axis] > 1e-13 * size)
        .toArray();
  }
}

package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Columns;
import dev.stokes.engine.term.LongIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/** The rows of the tables of a mesh as the longs that travel, and patches from those. */
final class TableRows {
  /** A cell travels as its place, its number, its kind, its count of nodes, and its weight. */
  private static final int CELL_HEADER = 5;

  private static final int SIMPLEX = -1;
  private static final int POLYGON = -2;

  private TableRows() {}

  static long[] vertex(Row row, Layout layout) {
    List<Double> point = row.isNullAt(0) || row.isNullAt(1) ? null : row.getList(1);
    if (point == null || point.contains(null)) {
      throw new StokesException("it holds a null: " + row);
    }
    long[] words = new long[1 + layout.vertexColumns()];
    words[0] = row.getLong(0);
    if (point.size() != layout.coordinates()) {
      throw new StokesException(
          "vertex %s has %s coordinates, but the first has %s"
              .formatted(words[0], point.size(), layout.coordinates()));
    }
    if (!point.stream().allMatch(Double::isFinite)) {
      throw new StokesException("vertex " + words[0] + " is not finite: " + point);
    }
    IntStream.range(0, point.size())
        .forEach(axis -> words[1 + axis] = Double.doubleToRawLongBits(point.get(axis)));
    copyArrays(row, 2, layout, false, words, 1);
    return words;
  }

  /** A null, or a list of another length than the first, is NaN. */
  private static void copyArrays(
      Row row, int firstField, Layout layout, boolean onCells, long[] words, int at) {
    int field = firstField;
    for (Layout.Array array : layout.arrays()) {
      if (array.onCells() == onCells) {
        Object cell = row.get(field);
        List<?> values =
            cell == null || cell instanceof Double
                ? Collections.singletonList(cell)
                : row.getList(field);
        for (int i = 0; i < array.components(); i++) {
          double value =
              values.size() == array.components() && values.get(i) instanceof Double number
                  ? number
                  : Double.NaN;
          words[at + array.column() + i] = Double.doubleToRawLongBits(value);
        }
        field++;
      }
    }
  }

  static long[] cell(Row row, long place, int corners, Layout layout) {
    long[] ids = Columns.integers(row, 0, "the row of vertices");
    if (row.isNullAt(1) || !Double.isFinite(row.getDouble(1))) {
      throw new StokesException(
          "the coefficient of %s is %s"
              .formatted(Arrays.toString(ids), row.isNullAt(1) ? "null" : "not finite"));
    }
    int data = layout.cellColumns();
    long[] words = new long[CELL_HEADER + data + ids.length];
    words[0] = place;
    words[1] = row.isNullAt(3) ? place : row.getLong(3);
    words[2] = code(String.valueOf(row.getString(2)), ids, corners);
    words[3] = ids.length;
    words[4] = Double.doubleToRawLongBits(row.getDouble(1));
    copyArrays(row, 4, layout, true, words, CELL_HEADER);
    System.arraycopy(ids, 0, words, CELL_HEADER + data, ids.length);
    return words;
  }

  private static int code(String shape, long[] ids, int corners) {
    if (ids.length == 0) {
      throw new StokesException("a cell needs one vertex or more");
    }
    if (shape.isEmpty() && ids.length != corners) {
      throw new StokesException(
          "the cell %s has %s vertices, but the first has %s"
              .formatted(Arrays.toString(ids), ids.length, corners));
    }
    if (shape.isEmpty() || shape.equals("simplex") || shape.equals("polygon")) {
      return shape.equals("polygon") ? POLYGON : SIMPLEX;
    }
    CellKind kind =
        CellKind.of(shape, ids.length)
            .orElseThrow(
                () ->
                    new StokesException(
                        "no cell has the shape '" + shape + "' and " + ids.length + " nodes"));
    return kind.order() <= 2
        ? CellKind.NAMED.indexOf(kind)
        : CellKind.NAMED.indexOf(kind.ofOrder(1)) + kind.order() * CellKind.NAMED.size();
  }

  /** The kind with a code. Above the second order, a code tells the straight kind and the order. */
  private static CellKind kind(int code, int nodes) {
    if (code < 0) {
      return code == SIMPLEX ? CellKind.simplex(nodes - 1) : CellKind.polygon(nodes);
    }
    CellKind named = CellKind.NAMED.get(code % CellKind.NAMED.size());
    return code < CellKind.NAMED.size() ? named : named.ofOrder(code / CellKind.NAMED.size());
  }

  /** The cells of one part, whose vertices have ids alone. */
  static List<Patch> patches(long[] rows, int data) {
    SortedMap<CellKind, IntStream.Builder> starts = new TreeMap<>();
    IntStream.Builder same = IntStream.builder();
    for (int at = 0, last = -1;
        at < rows.length;
        last = at, at += CELL_HEADER + data + (int) rows[at + 3]) {
      if (last < 0 || rows[last + 2] != rows[at + 2] || rows[last + 3] != rows[at + 3]) {
        CellKind kind = kind((int) rows[at + 2], (int) rows[at + 3]);
        same = starts.computeIfAbsent(kind, key -> IntStream.builder());
      }
      same.add(at);
    }
    List<Patch> patches = new ArrayList<>();
    starts.forEach(
        (kind, builder) -> {
          int[] all = builder.build().toArray();
          for (int from = 0, to = 0; from < all.length; from = to) {
            // The parts of a polyhedron have its number, and stay together.
            to = Math.min(all.length, from + Patch.capacity(kind));
            while (to < all.length
                && to - from < 2 * Patch.capacity(kind)
                && rows[all[to] + 1] == rows[all[to - 1] + 1]) {
              to++;
            }
            patches.add(patch(kind, rows, Arrays.copyOfRange(all, from, to), data));
          }
        });
    return patches;
  }

  private static Patch patch(CellKind kind, long[] rows, int[] cells, int data) {
    int width = kind.nodes();
    LongIndex ids = new LongIndex(cells.length);
    int[] nodes = new int[cells.length * width];
    Arrays.setAll(nodes, i -> ids.add(rows[cells[i / width] + CELL_HEADER + data + i % width]));
    IntFunction<double[]> column =
        word ->
            IntStream.of(cells)
                .mapToDouble(at -> Double.longBitsToDouble(rows[at + word]))
                .toArray();
    return new Patch(
        kind,
        new Vertices(ids.keys(), new double[0][]),
        nodes,
        column.apply(4),
        IntStream.of(cells).mapToLong(at -> rows[at + 1]).toArray(),
        IntStream.range(CELL_HEADER, CELL_HEADER + data).mapToObj(column).toArray(double[][]::new));
  }
}

package dev.stokes.mesh;

import dev.stokes.engine.spark.Parts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a mesh as a drawing would show them: flat, with one value each, in units of pixels.
 * Cells that are too small to see are gathered in squares, so its size is bounded. Not thread-safe.
 */
public final class Section implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The side of those squares. */
  public static final int SQUARE = 3;

  /** A surface that is seen through may have any number of large cells. */
  private static final int MAX_SHAPES = 40_000;

  /**
   * The axes across and up, numbered from 0, and what places their coordinates on the page.
   *
   * @param up −1 for a mesh along a line
   * @param plane where to cut solids
   */
  public record View(
      int across, int up, double left, double top, double scale, @Nullable Plane plane)
      implements Serializable {
    /** Where a point is on the page. */
    public double[] place(double[] point) {
      return new double[] {(point[across] - left) * scale, up < 0 ? 0 : (top - point[up]) * scale};
    }
  }

  /**
   * A cell's pieces, and the edges of its outline, each as the x and y of its points in turn.
   *
   * @param value the first column of its data
   */
  @SuppressWarnings("serial") // The lists are ArrayLists.
  public record Shape(double value, List<double[]> pieces, List<double[]> outline)
      implements Serializable {}

  private final ArrayList<Shape> shapes = new ArrayList<>();

  /** By a square's column and row, the value that is largest in size. */
  private final HashMap<List<Integer>, Double> squares = new HashMap<>();

  private Section() {}

  /**
   * Draws cells with their values in a column. If {@code faces}, they are the boundary of the
   * solids.
   */
  public static Section of(
      Parts<Patch> cells, int coordinates, int column, View view, boolean faces) {
    return cells.total(
        "drawing of a mesh",
        Section::new,
        (section, given) -> {
          Patch patch =
              given
                  .withCoordinatesOnly(coordinates)
                  .withData(new double[][] {given.data()[column]});
          List<Patch> flat =
              view.plane == null
                  ? List.of(patch)
                  : PlaneCut.of(patch, Layout.of(coordinates), view.plane, Double.MIN_NORMAL, false)
                      .patches();
          for (Patch own : flat) {
            own.forEachWhole(
                (from, to) -> section.add(own, from, faces ? from : to, to, coordinates, view));
          }
        },
        Section::merge);
  }

  /** Adds the parts of one cell as one shape, or as one each if {@code joined} is {@code from}. */
  private void add(Patch patch, int from, int joined, int to, int coordinates, View view) {
    for (int start = from; start < to; start = Math.max(joined, start + 1)) {
      List<double[]> pieces = new ArrayList<>();
      Map<List<Long>, double[]> edges = new LinkedHashMap<>();
      int corners = patch.kind().corners();
      for (int cell = start; cell < Math.max(joined, start + 1); cell++) {
        double[] points = new double[2 * corners];
        for (int corner = 0; corner < corners; corner++) {
          double[] point = new double[coordinates];
          for (int axis = 0; axis < coordinates; axis++) {
            point[axis] = patch.value(cell, corner, axis);
          }
          System.arraycopy(view.place(point), 0, points, 2 * corner, 2);
        }
        pieces.add(points);
        // An edge that two parts share is no part of the outline.
        for (int a = 0; corners > 2 && a < corners; a++) {
          int b = (a + 1) % corners;
          List<Long> key =
              List.of(
                  Math.min(patch.id(cell, a), patch.id(cell, b)),
                  Math.max(patch.id(cell, a), patch.id(cell, b)));
          if (edges.remove(key) == null) {
            edges.put(
                key,
                new double[] {points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1]});
          }
        }
      }
      add(
          new Shape(patch.data()[0][start], pieces, new ArrayList<>(edges.values())),
          joined == from);
    }
  }

  private void add(Shape shape, boolean always) {
    double[] first = shape.pieces.get(0);
    boolean large =
        shape.pieces.stream()
            .anyMatch(
                piece ->
                    IntStream.range(0, piece.length)
                        .anyMatch(i -> Math.abs(piece[i] - first[i % 2]) > SQUARE));
    if ((large || always) && shapes.size() < MAX_SHAPES) {
      shapes.add(shape);
    } else {
      for (double[] piece : shape.pieces) {
        for (int i = 0; i < piece.length; i += 2) {
          note(List.of((int) (piece[i] / SQUARE), (int) (piece[i + 1] / SQUARE)), shape.value);
        }
      }
    }
  }

  private void note(List<Integer> square, double value) {
    squares.merge(
        square,
        value,
        (a, b) -> Math.abs(a) > Math.abs(b) || (Math.abs(a) == Math.abs(b) && a > b) ? a : b);
  }

  private Section merge(Section other) {
    other.shapes.forEach(shape -> add(shape, true));
    other.squares.forEach(this::note);
    return this;
  }

  /** The cells that are large enough to see. */
  public List<Shape> shapes() {
    return shapes;
  }

  /** The squares with the others. */
  public Map<List<Integer>, Double> squares() {
    return squares;
  }
}

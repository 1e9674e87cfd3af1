package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Patch;
import dev.stokes.mesh.Vertices;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arrays of data in a file. A bad one is left out with a warning. Not thread-safe. */
final class MeshArrays {
  private static final int MAX_COLUMNS = 10_000;

  /** Gives an array's values at each cell's own nodes. */
  interface OwnValues {
    /** A component at a node, in our order, of the cell at a place in the file. */
    double at(int place, int node, int component);
  }

  /** An array as it was read. Those with values at the cells' own nodes have no columns yet. */
  private record Given(
      String title,
      boolean onCells,
      int components,
      List<double[]> columns,
      @Nullable OwnValues own) {}

  private final String name;
  private final List<String> warnings;
  private final List<Given> arrays = new ArrayList<>();
  private double bytes;
  private long width;

  MeshArrays(String name, List<String> warnings) {
    this.name = name;
    this.warnings = warnings;
  }

  /** Adds an array, whose components alternate, with a row for each vertex or each cell. */
  void add(String title, boolean onCells, int components, Doubles values) {
    bytes += (double) Double.BYTES * values.size;
    CellComplex.checkFits(bytes / 2);
    if (hasRoom(components)) {
      arrays.add(new Given(title, onCells, components, columns(values, components), null));
    }
  }

  /** Adds an array with values at each cell's own nodes. */
  void add(String title, int components, OwnValues values) {
    if (hasRoom(components)) {
      arrays.add(new Given(title, false, components, List.of(), values));
    }
  }

  private boolean hasRoom(int components) {
    width += components;
    if (width > MAX_COLUMNS) {
      throw new StokesException(
          name + ": its arrays have more than " + Numbers.count(MAX_COLUMNS) + " components");
    }
    return components > 0;
  }

  static List<double[]> columns(Doubles values, int components) {
    double[][] columns = new double[components][values.size / components];
    for (int i = 0; i < components; i++) {
      for (int row = 0; row < columns[i].length; row++) {
        columns[i][row] = values.values[row * components + i];
      }
    }
    return List.of(columns);
  }

  /** Drops the arrays that do not fit the mesh, and returns the layout of the others. */
  Layout checked(int vertices, int cells) {
    Layout layout = Layout.of(3);
    for (Iterator<Given> each = arrays.iterator(); each.hasNext(); ) {
      Given array = each.next();
      if (array.own == null && array.columns.get(0).length != (array.onCells ? cells : vertices)) {
        each.remove();
        warnings.add(
            "%s: the array %s has %s rows, but there are %s, so it is skipped"
                .formatted(
                    name,
                    Lines.quote(array.title),
                    array.columns.get(0).length,
                    array.onCells ? cells + " cells" : vertices + " vertices"));
      } else {
        layout = layout.with(array.title, array.onCells, array.components);
      }
    }
    return hasOwn() ? layout.marked(Layout.JUMPS) : layout;
  }

  private boolean hasOwn() {
    return arrays.stream().anyMatch(array -> array.own != null);
  }

  /** The columns on cells or on vertices, but for those at the cells' own nodes. */
  Stream<double[]> columns(boolean onCells) {
    return arrays.stream()
        .filter(array -> array.onCells == onCells)
        .flatMap(array -> array.columns.stream());
  }

  /** A patch with the columns at its cells' own nodes in their places among the others. */
  Patch withOwn(Patch given, int[] places) {
    if (!hasOwn()) {
      return given;
    }
    Patch patch = given.apart();
    List<double[]> columns = new ArrayList<>(List.of(patch.vertices().columns()));
    int at = 3;
    for (Given array : arrays) {
      for (int i = 0; !array.onCells && i < array.components; i++, at++) {
        if (array.own != null) {
          double[] column = new double[patch.nodes().length];
          for (int row = 0; row < column.length; row++) {
            column[row] = array.own.at(places[row / patch.width()], row % patch.width(), i);
          }
          columns.add(at, column);
        }
      }
    }
    return patch.on(new Vertices(patch.vertices().ids(), columns.toArray(double[][]::new)));
  }
}

package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Family;
import dev.stokes.mesh.Ints;
import dev.stokes.mesh.Orientation;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** VTK's lists of cells and its special arrays, which its legacy and XML formats and XDMF share. */
final class VtkCells {
  /** The arrays in which converters keep a mesher's groups. */
  private static final Set<String> LABELS = Set.of("gmsh:physical", "medit:ref", "CellEntityIds");

  /** The bit of vtkGhostType for a point that is blanked. */
  private static final int HIDDEN_POINT = 2;

  /**
   * The bits of vtkGhostType for a cell that another piece has, that is refined, or that is
   * blanked.
   */
  private static final int ABSENT = 1 | 8 | 32;

  /** The usual name of the array with the orders of Lagrange cells. */
  static final String DEGREES = "HigherOrderDegrees";

  private final String name;
  private final MeshBuilder mesh;

  /** Whether a Lagrange hexahedron has two edges swapped, as it had before VTK 9. */
  private final boolean old;

  private final Map<List<Integer>, Optional<VtkTypes.Form>> forms = new HashMap<>();

  /** Three orders for each cell, if the file gives any. */
  private @Nullable Doubles degrees;

  /** The form of the last cell, if more like it can be added without a look at each. */
  private @Nullable CellKind kind;

  private int[] places = {};
  private Times times = Times.NONE;

  /** Gives a polyhedron's faces where a file keeps them apart from its nodes. */
  @Nullable IntFunction<List<int[]>> faces;

  VtkCells(String name, MeshBuilder mesh, boolean old) {
    this.name = name;
    this.mesh = mesh;
    this.old = old;
  }

  /**
   * Adds cells whose nodes lie end to end in a list.
   *
   * @param ends where each cell's nodes end, from the entry {@code first} on. The entry before, if
   *     there is one, is where they start.
   */
  void addListed(IntUnaryOperator types, Ints nodes, Ints ends, int first, long count) {
    long from = first == 0 ? 0 : ends.values[first - 1];
    for (int cell = 0; cell < count; ) {
      int type = types.applyAsInt(cell);
      int to = ends.values[first + cell++];
      add(type, nodes, from, to);
      int width = (int) (to - from);
      int start = cell;
      from = to;
      while (kind != null
          && cell < count
          && from + width <= nodes.size
          && ends.values[first + cell] == from + width
          && types.applyAsInt(cell) == type) {
        from += width;
        cell++;
      }
      repeat(nodes, to, width, cell - start);
    }
  }

  /** Adds cells whose nodes each follow their number, and returns where they end in the list. */
  int addCounted(IntUnaryOperator types, Ints nodes, long count) {
    int at = 0;
    for (int cell = 0; cell < count; ) {
      int type = types.applyAsInt(cell++);
      add(type, nodes, at + 1L, at < nodes.size ? at + 1L + nodes.values[at] : -1);
      int stride = nodes.values[at] + 1;
      int start = cell;
      at += stride;
      int from = at + 1;
      while (kind != null
          && cell < count
          && stride <= nodes.size - at
          && nodes.values[at] == stride - 1
          && types.applyAsInt(cell) == type) {
        at += stride;
        cell++;
      }
      repeat(nodes, from, stride, cell - start);
    }
    return at;
  }

  /** Adds more cells like the last. */
  private void repeat(Ints nodes, int from, int stride, int count) {
    if (kind != null) {
      mesh.addRows(kind, places, nodes.values, from, stride, count);
    }
  }

  /** Adds the file's next cell, whose nodes lie in a range of a list. */
  private void add(int type, Ints nodes, long from, long to) {
    int cell = mesh.cellCount();
    if (from < 0 || to < from || to > nodes.size) {
      throw new StokesException(
          "%s, cell %s: its nodes lie outside the list of %s"
              .formatted(name, cell, Numbers.count(nodes.size)));
    }
    int count = (int) (to - from);
    mesh.nextCell(0);
    kind = null;
    int[] own =
        type == VtkTypes.POLYHEDRON
                || type == VtkTypes.CONVEX_POINTS
                || type == VtkTypes.PENTAGONAL_PRISM
                || type == VtkTypes.HEXAGONAL_PRISM
            ? Arrays.copyOfRange(nodes.values, (int) from, (int) to)
            : null;
    if (own != null) {
      mesh.addPolyhedron(
          type == VtkTypes.POLYHEDRON
              ? (faces == null ? faces(own, cell) : faces.apply(cell))
              : faces(type, own, cell));
    } else if (type == VtkTypes.POINTS || type == VtkTypes.LINES || type == VtkTypes.STRIP) {
      mesh.addStrip(type / 2, nodes.values, (int) from, (int) to);
    } else if (type != 0) {
      addShaped(type, nodes.values, (int) from, count, cell);
    }
  }

  private void addShaped(int type, int[] nodes, int from, int count, int cell) {
    int[] orders = new int[3];
    for (int axis = 0; degrees != null && axis < 3 && 3 * cell + axis < degrees.size; axis++) {
      orders[axis] = (int) degrees.values[3 * cell + axis];
    }
    VtkTypes.Form form =
        forms
            .computeIfAbsent(
                List.of(type, count, orders[0], orders[1], orders[2]),
                key -> VtkTypes.of(type, count, orders, old))
            .orElse(null);
    if (form == null) {
      mesh.addUnsupported(
          VtkTypes.dimension(type),
          () -> refuse(cell, "type " + type + " with " + count + " nodes is not supported"));
    } else if (form.nodes() != count) {
      throw refuse(cell, "type " + type + " has " + form.nodes() + " nodes, but this has " + count);
    } else if (form.weights() != null) {
      mesh.addRaised(form.kind(), form.weights(), Arrays.copyOfRange(nodes, from, from + count));
    } else {
      mesh.add(form.kind(), form.places(), nodes, from);
      kind = degrees == null ? form.kind() : null;
      places = form.places();
    }
  }

  private StokesException refuse(int cell, String cause) {
    return new StokesException(name + ", cell " + cell + ": " + cause);
  }

  /** The faces in a list that has their number, and then each one's size and ids. */
  List<int[]> faces(int[] list, int cell) {
    List<int[]> found = new ArrayList<>();
    int at = 1;
    for (; at < list.length && list[at] >= 3 && list[at] < list.length - at; at += 1 + list[at]) {
      found.add(Arrays.copyOfRange(list, at + 1, at + 1 + list[at]));
    }
    if (at != list.length || found.size() != list[0]) {
      throw refuse(cell, "it is a polyhedron, but its list of faces is damaged");
    }
    return found;
  }

  /** The faces of a prism on a polygon, or of a convex set of points. */
  private List<int[]> faces(int type, int[] ids, int cell) {
    int n = type - VtkTypes.PENTAGONAL_PRISM + 5;
    if (type == VtkTypes.CONVEX_POINTS) {
      if (ids.length > ConvexHull.MAX_POINTS
          || IntStream.of(ids).anyMatch(id -> id < 0 || id >= mesh.vertexCount())) {
        throw refuse(
            cell,
            "a convex set needs at most "
                + ConvexHull.MAX_POINTS
                + " points, all of them in the file");
      }
      return ConvexHull.faces(
              IntStream.of(ids)
                  .mapToObj(id -> Arrays.copyOfRange(mesh.points.values, 3 * id, 3 * id + 3))
                  .toArray(double[][]::new))
          .stream()
          .map(face -> IntStream.of(face).map(i -> ids[i]).toArray())
          .toList();
    }
    if (ids.length != 2 * n) {
      throw refuse(cell, "type " + type + " has " + 2 * n + " nodes, but this has " + ids.length);
    }
    return Stream.concat(
            Stream.of(Arrays.copyOf(ids, n), Arrays.copyOfRange(ids, n, 2 * n)),
            IntStream.range(0, n)
                .mapToObj(
                    i -> new int[] {ids[i], ids[(i + 1) % n], ids[n + (i + 1) % n], ids[n + i]}))
        .toList();
  }

  /** Gives the point of a grid at three whole numbers, each from 0. */
  interface GridPoint {
    double[] at(long... place);
  }

  /** Adds the points of a grid with this many along each axis. */
  void addPoints(long[] sizes, GridPoint points) {
    checkGrid(sizes);
    for (long i = 0; i < sizes[0] * sizes[1] * sizes[2]; i++) {
      double[] point = points.at(i % sizes[0], i / sizes[0] % sizes[1], i / sizes[0] / sizes[1]);
      mesh.addVertex(point[0], point[1], point[2]);
    }
  }

  /** The same for a grid with these ticks along each axis. */
  void addPoints(long[] sizes, double[][] ticks) {
    addPoints(
        sizes,
        at -> new double[] {ticks[0][(int) at[0]], ticks[1][(int) at[1]], ticks[2][(int) at[2]]});
  }

  /** Refuses a grid that one process cannot hold. */
  static void checkGrid(long[] sizes) {
    CellComplex.checkFits(
        LongStream.of(sizes)
            .mapToDouble(size -> (double) Math.max(1, size))
            .reduce(40, (a, b) -> a * b));
  }

  /** Adds the cells of a grid with this many points along each axis. */
  void addGrid(long[] sizes) {
    long[] strides = {1, sizes[0], sizes[0] * sizes[1]};
    int[] axes = IntStream.range(0, 3).filter(axis -> sizes[axis] > 1).toArray();
    Ints corners = new Ints();
    for (long first = 0; first < strides[2] * sizes[2]; first++) {
      long origin = first;
      if (IntStream.of(axes)
          .allMatch(axis -> origin / strides[axis] % sizes[axis] < sizes[axis] - 1)) {
        corners.size = 0;
        corners.add((int) first);
        for (int axis : axes) {
          for (int i = 0, count = corners.size; i < count; i++) {
            corners.add(corners.values[i] + (int) strides[axis]);
          }
        }
        add(
            new int[] {1, 3, VtkTypes.PIXEL, VtkTypes.VOXEL}[axes.length],
            corners,
            0,
            corners.size);
      }
    }
  }

  /** Adds an array. That of the cells' orders must come before the cells. */
  void addArray(String title, boolean onCells, int components, Doubles values) {
    if (title.equals("vtkGhostType") || title.equals("vtkGhostLevels")) {
      int bits =
          title.equals("vtkGhostType") ? (onCells ? ABSENT : HIDDEN_POINT) : onCells ? -1 : 0;
      IntStream.range(0, values.size)
          .filter(i -> ((int) values.values[i] & bits) != 0)
          .forEach(onCells ? mesh.ghosts::set : mesh.hidden::set);
      return;
    }
    if (onCells && components == 3 && title.equals(DEGREES)) {
      degrees = values;
    } else if (onCells && components == 1 && LABELS.contains(title)) {
      mesh.labels.add(
          Labels.numbered(place -> place < values.size ? (int) values.values[place] : 0));
    }
    mesh.arrays.add(title, onCells, components, values);
  }

  /** Takes an array that belongs to the whole dataset. Only its time is of use. */
  void addField(String title, Doubles values) {
    if (title.matches("TimeValue|TIME") && values.size == 1 && Double.isFinite(values.values[0])) {
      // It is often a float, which stands for the short decimal that rounds to it.
      double time =
          (float) values.values[0] == values.values[0]
              ? Double.parseDouble(Float.toString((float) values.values[0]))
              : values.values[0];
      times = Times.choose(name, List.of(time), OptionalDouble.empty());
    } else {
      mesh.skip(title);
    }
  }

  /**
   * The file's cells. VTK's manual and its code have long disagreed on which way round a wedge's
   * base goes, and writers follow either. So if all wedges are inverted, they are taken the other
   * way.
   */
  Listing build() {
    Listing listing = mesh.build();
    boolean turned =
        listing.patches().stream()
            .filter(patch -> patch.kind().family() == Family.PRISM)
            .allMatch(Orientation::isInverted);
    return listing
        .at(times)
        .with(
            listing.patches().stream()
                .map(
                    patch ->
                        turned && patch.kind().family() == Family.PRISM
                            ? patch.withWeights(
                                DoubleStream.of(patch.weights()).map(weight -> -weight).toArray())
                            : patch)
                .toList());
  }
}

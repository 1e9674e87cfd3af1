package dev.stokes.io.mesh;

import dev.stokes.engine.term.Hashes;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Ints;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.w3c.dom.Element;

/**
 * The points and cells of one of XDMF's uniform grids, in VTK's terms.
 *
 * @param points three coordinates for each, or for a rectilinear grid, none
 * @param axes a rectilinear grid's ticks along x, y and z
 * @param sizes the number of points along each axis of a structured grid, or none
 * @param types VTK's type for each cell of any other
 * @param nodes for each of those, its number of nodes and then the nodes
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by isSame.
record XdmfGrid(double[] points, double[][] axes, long[] sizes, int[] types, int[] nodes) {
  /**
   * A type of cell: its names, its code in a mixed list, VTK's type, and its nodes, or 0 for any.
   */
  private record Type(String names, int code, int vtk, int nodes) {}

  private static final List<Type> TYPES =
      List.of(
          new Type("polyvertex", 1, VtkTypes.POINTS, 0),
          new Type("polyline", 2, VtkTypes.LINES, 0),
          new Type("polygon", 3, VtkTypes.POLYGON, 0),
          new Type("triangle", 4, 5, 3),
          new Type("quadrilateral", 5, 9, 4),
          new Type("tetrahedron", 6, 10, 4),
          new Type("pyramid", 7, 14, 5),
          new Type("wedge", 8, 13, 6),
          new Type("hexahedron", 9, 12, 8),
          new Type("polyhedron", 16, VtkTypes.POLYHEDRON, 0),
          new Type("edge_3", 34, 21, 3),
          new Type("quad(rilateral)?_9", 35, 28, 9),
          new Type("tri(angle)?_6", 36, 22, 6),
          new Type("quad(rilateral)?_8", 37, 23, 8),
          new Type("tet(rahedron)?_10", 38, 24, 10),
          new Type("pyramid_13", 39, 27, 13),
          new Type("wedge_15", 40, 26, 15),
          new Type("wedge_18", 41, 32, 18),
          new Type("hex(ahedron)?_20", 48, 25, 20),
          new Type("hex(ahedron)?_27", 50, 29, 27));

  static XdmfGrid read(XdmfDocument document, XdmfData data, Element topology, Element geometry)
      throws IOException {
    String type = XdmfDocument.attribute(topology, "TopologyType", "Type").toLowerCase(Locale.ROOT);
    long[] sizes = {};
    if (type.matches("[23]d(s|rect|corect)mesh")) {
      long[] given = data.sizes(topology, "Dimensions", "NumberOfElements");
      sizes =
          IntStream.range(0, 3)
              .mapToLong(axis -> axis < given.length ? given[given.length - 1 - axis] : 1)
              .toArray();
      VtkCells.checkGrid(sizes);
    }
    XdmfGrid grid = points(document, data, geometry, sizes);
    return sizes.length > 0 ? grid : grid.withCells(document, data, topology, type);
  }

  private static XdmfGrid points(
      XdmfDocument document, XdmfData data, Element geometry, long[] sizes) throws IOException {
    String layout =
        XdmfDocument.attribute(geometry, "GeometryType", "Type").toUpperCase(Locale.ROOT);
    List<double[]> items = new ArrayList<>();
    for (Element item : document.children(geometry, "DataItem")) {
      items.add(data.read(item, 0));
    }
    int n = layout.isEmpty() || layout.endsWith("Z") ? 3 : 2;
    boolean mixed = layout.matches("(XYZ?)?") && items.size() == 1 && items.get(0).length % n == 0;
    if (mixed
        || (layout.matches("X_Y(_Z)?")
            && items.size() == n
            && items.stream().allMatch(axis -> axis.length == items.get(0).length))) {
      double[] points = new double[3 * (items.get(0).length / (mixed ? n : 1))];
      Arrays.setAll(
          points,
          i -> i % 3 == n ? 0 : mixed ? items.get(0)[i / 3 * n + i % 3] : items.get(i % 3)[i / 3]);
      if (sizes.length == 0 || sizes[0] * sizes[1] * sizes[2] == points.length / 3) {
        return new XdmfGrid(points, new double[0][], sizes, new int[0], new int[0]);
      }
    }
    boolean even =
        layout.matches("ORIGIN_DXDY(DZ)?")
            && items.size() == 2
            && items.stream().allMatch(item -> item.length == n);
    if (sizes.length > 0 && (even || (layout.matches("VXVY(VZ)?") && items.size() == n))) {
      double[][] axes = new double[3][];
      // An origin and a spacing are listed as the sizes are, with z first.
      Arrays.setAll(
          axes,
          axis ->
              axis == n
                  ? new double[1]
                  : !even
                      ? items.get(axis)
                      : LongStream.range(0, sizes[axis])
                          .mapToDouble(
                              i ->
                                  items.get(0)[n - 1 - axis]
                                      + (double) i * items.get(1)[n - 1 - axis])
                          .toArray());
      if (IntStream.range(0, 3).allMatch(axis -> axes[axis].length == sizes[axis])) {
        return new XdmfGrid(new double[0], axes, sizes, new int[0], new int[0]);
      }
    }
    throw document.refuse(
        geometry,
        "its DataItems are not those of a geometry " + Lines.quote(layout) + " for this topology");
  }

  private XdmfGrid withCells(XdmfDocument document, XdmfData data, Element topology, String name)
      throws IOException {
    Type only = TYPES.stream().filter(type -> name.matches(type.names)).findAny().orElse(null);
    if (only == null && !name.equals("mixed")) {
      throw document.refuse(topology, "the topology " + Lines.quote(name) + " is not supported");
    }
    double[] list = data.of(topology);
    long base = topology.hasAttribute("BaseOffset") ? data.sizes(topology, "BaseOffset")[0] : 0;
    long[] shape = data.sizes(document.children(topology, "DataItem").get(0), "Dimensions");
    long width =
        topology.hasAttribute("NodesPerElement")
            ? data.sizes(topology, "NodesPerElement")[0]
            : shape.length > 1
                ? shape[shape.length - 1]
                : only != null && only.code <= 2 ? only.code : 0;
    Ints kinds = new Ints();
    Ints counted = new Ints();
    for (int at = 0; at < list.length; ) {
      double code = only == null ? list[at++] : only.code;
      Type type =
          only != null
              ? only
              : TYPES.stream()
                  .filter(one -> one.code == code)
                  .findAny()
                  .orElseThrow(
                      () ->
                          document.refuse(
                              topology,
                              "cell %s has the type %s, which is not supported"
                                  .formatted(kinds.size, Numbers.format(code))));
      boolean solid = type.vtk == VtkTypes.POLYHEDRON;
      int start = counted.size;
      counted.add(0);
      double runs = solid && at < list.length ? list[at++] : 1;
      if (solid) {
        counted.add((int) runs);
      }
      for (int run = 0; run < runs; run++) {
        double count =
            type.nodes > 0
                ? type.nodes
                : only != null && !solid ? (double) width : at < list.length ? list[at++] : 0;
        if (!(count >= 1 && count <= list.length - at)) {
          throw document.refuse(
              topology, "the list ends within cell " + kinds.size + ", or gives it no nodes");
        }
        if (solid) {
          counted.add((int) count);
        }
        for (int i = 0; i < (int) count; i++, at++) {
          counted.add(list[at] % 1 == 0 ? (int) (list[at] - (double) base) : -1);
        }
      }
      counted.values[start] = counted.size - start - 1;
      kinds.add(type.vtk);
    }
    return new XdmfGrid(points, axes, sizes, kinds.toArray(), counted.toArray());
  }

  boolean hasPointsOf(XdmfGrid other) {
    return Arrays.equals(points, other.points) && Arrays.deepEquals(axes, other.axes);
  }

  boolean isSame(XdmfGrid other) {
    return hasPointsOf(other)
        && Arrays.equals(sizes, other.sizes)
        && Arrays.equals(types, other.types)
        && Arrays.equals(nodes, other.nodes);
  }

  /** For each cell, a hash of its set of nodes. */
  long[] keys() {
    long[] keys = new long[types.length];
    for (int cell = 0, at = 0; cell < keys.length; cell++, at += 1 + nodes[at]) {
      keys[cell] =
          Arrays.stream(nodes, at + 1, at + 1 + nodes[at])
              .mapToLong(node -> Hashes.mix(node + Hashes.GOLDEN))
              .sum();
    }
    return keys;
  }

  void addTo(MeshBuilder mesh, VtkCells cells) {
    if (axes.length > 0) {
      cells.addPoints(sizes, axes);
    } else {
      mesh.points = Doubles.of(points);
    }
    if (sizes.length > 0) {
      cells.addGrid(sizes);
    } else {
      Ints list = new Ints();
      list.values = nodes;
      list.size = nodes.length;
      cells.addCounted(cell -> types[cell], list, types.length);
    }
  }
}

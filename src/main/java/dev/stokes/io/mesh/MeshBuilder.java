package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Group;
import dev.stokes.mesh.GrowingVertices;
import dev.stokes.mesh.Ints;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Patch;
import dev.stokes.mesh.Polyhedra;
import dev.stokes.mesh.Vertices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a file's vertices, its cells of the highest dimension, and their data. Not thread-safe.
 */
final class MeshBuilder {

  private static final int MAX_SKIPPED = 50;

  /** A reader passes on this many rows of binary cells at a time, which fit the cache. */
  static final int ROWS = 2048;

  /** The order of a cell whose nodes the file lists as we do. */
  static final int[] IN_ORDER = {};

  /** The three coordinates of each vertex. */
  Doubles points = new Doubles();

  /** The vertices' ids, if the file gives any. Otherwise they count from the first id. */
  Ints ids = new Ints();

  /** The cells' own numbers, if the file gives any. */
  final Ints tags = new Ints();

  /** The cells that repeat others, by their places in the file. */
  final BitSet ghosts = new BitSet();

  /** The rows of the vertices that are blanked, and so hide their cells. */
  final BitSet hidden = new BitSet();

  /** For a cell that repeats another, the place of that one. */
  IntUnaryOperator original = place -> place;

  final List<Labels> labels = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final MeshArrays arrays;

  private final Set<String> skipped = new LinkedHashSet<>();
  private final DerivedCells derived = new DerivedCells();

  private final String name;
  private final int firstId;
  private final Ints lines = new Ints();
  private final Map<CellKind, CellRun> runs = new LinkedHashMap<>();

  /** The weights, which patches of one size share. */
  private double[] ones = {};

  private int dimension = -1;
  private int cells;
  private @Nullable CellRun last;

  /** The first cell that is not supported among those of the highest dimension. */
  private @Nullable StokesException unsupported;

  private int unsupportedDimension = -1;

  MeshBuilder(String name, int firstId) {
    this.name = name;
    this.firstId = firstId;
    arrays = new MeshArrays(name, warnings);
  }

  /** Notes a section or an array that is not read. One warning names them all. */
  void skip(String what) {
    if (skipped.size() < MAX_SKIPPED) {
      skipped.add(Lines.quote(what));
    }
  }

  int vertexCount() {
    return points.size / 3;
  }

  /** The highest dimension of the cells so far, or −1. */
  int dimension() {
    return dimension;
  }

  int cellCount() {
    return cells;
  }

  void addVertex(double x, double y, double z) {
    points.add(x);
    points.add(y);
    points.add(z);
  }

  /** Starts the file's next cell, on a line or with 0 for none. */
  MeshBuilder nextCell(long line) {
    if (line > 0) {
      lines.reserve(cells + 1 - lines.size);
      lines.size = cells;
      lines.add((int) line);
    }
    cells++;
    return this;
  }

  /** Adds the current cell, or a part of it, whose ids start at a place in an array. */
  void add(CellKind kind, int[] nodes, int from) {
    add(kind, IN_ORDER, nodes, from);
  }

  /** The same, where node i is at {@code order[i]} after the start. */
  void add(CellKind kind, int[] order, int[] nodes, int from) {
    CellRun run = run(kind);
    if (run != null) {
      run.add(cells - 1, order, nodes, from);
    }
  }

  /**
   * Starts and adds the file's next cells, which are on no line. Their ids start a stride apart.
   */
  void addRows(CellKind kind, int[] order, int[] nodes, int from, int stride, int count) {
    CellRun run = run(kind);
    if (run != null) {
      run.add(cells, order, nodes, from, stride, count);
    }
    cells += count;
  }

  /** Adds the current cell as a polyhedron, whose faces are cycles of ids. */
  void addPolyhedron(List<int[]> faces) {
    reach(3);
    derived.addPolyhedron(cells - 1, faces);
  }

  /** Adds the current cell as one whose nodes are these weighted means of some vertices. */
  void addRaised(CellKind kind, double[][] weights, int[] vertices) {
    reach(kind.dimension());
    derived.addRaised(cells - 1, kind, weights, vertices);
  }

  private void reach(int other) {
    if (other > dimension) {
      dimension = other;
      last = null;
      runs.keySet().removeIf(kind -> kind.dimension() < other - 1);
    }
  }

  /** The cells of a kind, or null if they can be neither the mesh's cells nor their faces. */
  private @Nullable CellRun run(CellKind kind) {
    if (last == null || !last.kind.equals(kind)) {
      if (kind.dimension() < dimension - 1) {
        return null;
      }
      reach(kind.dimension());
      last = runs.computeIfAbsent(kind, CellRun::new);
    }
    return last;
  }

  /** Adds a chain of points, lines or triangles, each of which starts one vertex later. */
  void addStrip(int corners, int[] nodes, int from, int to) {
    for (int i = from; i + corners <= to; i++) {
      boolean turned = corners == 3 && (i - from) % 2 == 1;
      // A strip repeats a vertex to turn a corner.
      if (corners < 3
          || (nodes[i] != nodes[i + 1]
              && nodes[i + 1] != nodes[i + 2]
              && nodes[i] != nodes[i + 2])) {
        add(CellKind.polygon(corners), turned ? new int[] {1, 0, 2} : IN_ORDER, nodes, i);
      }
    }
  }

  /** Notes a cell that cannot be read, which matters unless others have a higher dimension. */
  void addUnsupported(int ofDimension, Supplier<StokesException> refusal) {
    if (ofDimension > unsupportedDimension) {
      unsupportedDimension = ofDimension;
      unsupported = refusal.get();
    }
  }

  VertexRows rows() {
    return VertexRows.of(name, ids, firstId, vertexCount());
  }

  Listing build() {
    if (unsupported != null && unsupportedDimension >= dimension) {
      throw unsupported;
    }
    Layout read = arrays.checked(vertexCount(), cells);
    Layout layout = derived.hasPolyhedra() ? read.withParts() : read;
    for (int i = 0; i < points.size; i++) {
      if (!Double.isFinite(points.values[i])) {
        throw new StokesException(name + ": vertex " + (firstId + i / 3) + " is not finite");
      }
    }
    long[] every = new long[vertexCount()];
    Arrays.setAll(every, i -> ids.size == 0 ? firstId + i : ids.values[i]);
    GrowingVertices vertices =
        new GrowingVertices(
            new Vertices(
                every,
                Stream.concat(MeshArrays.columns(points, 3).stream(), arrays.columns(false))
                    .toArray(double[][]::new)));
    VertexRows rows = rows();
    DerivedCells.Rows rowsOfCell = (place, own) -> toRows(rows, own, i -> place);
    Map<CellKind, CellRun> raised = new LinkedHashMap<>();
    derived.raise(vertices, rowsOfCell, dimension, raised);
    IntStream.Builder solids = IntStream.builder();
    Polyhedra polyhedra =
        derived.cut(
            vertices,
            rowsOfCell,
            (place, faces) -> {
              boolean kept =
                  !ghosts.get(place)
                      && Stream.of(faces).flatMapToInt(IntStream::of).noneMatch(hidden::get);
              IntStream.of(place).filter(own -> kept).forEach(solids);
              return kept;
            },
            this::place);
    List<Consumer<Assembly>> chunks = new ArrayList<>();
    BitSet recut = new BitSet();
    for (CellRun run : runs.values()) {
      boolean mayBeConcave =
          derived.hasPolyhedra()
              && run.kind.dimension() == 3
              && run.kind.order() == 1
              && !run.kind.isAffine();
      List<CellKind.Face> faces = run.kind.faces();
      run.drain(
          (nodes, places) -> {
            toRows(rows, nodes, i -> places[i / run.width]);
            for (int cell = 0; mayBeConcave && cell < places.length; cell++) {
              recut.set(
                  places[cell],
                  !ghosts.get(places[cell])
                      && polyhedra.addIfConcave(places[cell], faces, nodes, cell * run.width));
            }
            chunks.add(all -> all.add(run.kind, nodes, places));
          });
    }
    raised
        .values()
        .forEach(
            run ->
                run.drain((nodes, places) -> chunks.add(all -> all.add(run.kind, nodes, places))));
    Assembly assembly = new Assembly(layout, vertices.build(), recut);
    chunks.forEach(chunk -> chunk.accept(assembly));
    assembly.patches.addAll(
        polyhedra.patches(assembly.table, layout, this::number, assembly::data));
    assembly.count(solids.build().toArray());
    if (!skipped.isEmpty()) {
      warnings.add(
          name + ": skipped, as no part of the cells or their data: " + String.join(", ", skipped));
    }
    return new Listing(
        layout, assembly.patches, warnings, cells - assembly.kept, assembly.groups(), Times.NONE);
  }

  /** The patches of cells and of faces, as they are made. */
  private final class Assembly {
    final Layout layout;
    final Vertices table;
    final double[][] columns = arrays.columns(true).toArray(double[][]::new);
    final List<Patch> patches = new ArrayList<>();
    final List<Patch> faces = new ArrayList<>();
    final List<int[]> cellPlaces = new ArrayList<>();
    final List<int[]> facePlaces = new ArrayList<>();
    long kept;

    /** The places of the cells that have become polyhedra. */
    final BitSet recut;

    Assembly(Layout layout, Vertices table, BitSet recut) {
      this.recut = recut;
      this.layout = layout;
      this.table = table;
    }

    double[][] data(int[] places) {
      double[][] data = Arrays.copyOf(Vertices.select(columns, places), layout.cellColumns());
      IntStream.range(columns.length, data.length)
          .forEach(column -> data[column] = new double[places.length]);
      return data;
    }

    void add(CellKind kind, int[] rows, int[] places) {
      if (ones.length != places.length) {
        ones = new double[places.length];
        Arrays.fill(ones, 1);
      }
      long[] numbers = new long[places.length];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = number(places[i]);
      }
      Patch patch =
          arrays.withOwn(new Patch(kind, table, rows, ones, numbers, data(places)), places);
      if (kind.dimension() < dimension) {
        faces.add(patch);
        facePlaces.add(places);
        return;
      }
      for (int i = 0; !hidden.isEmpty() && i < rows.length; i++) {
        if (hidden.get(rows[i])) {
          ghosts.set(places[i / patch.width()]);
        }
      }
      patches.add(
          ghosts.isEmpty() && recut.isEmpty()
              ? patch
              : patch.filter(cell -> !ghosts.get(places[cell]) && !recut.get(places[cell])));
      count(places);
    }

    void count(int[] places) {
      int[] before = cellPlaces.isEmpty() ? new int[0] : cellPlaces.get(cellPlaces.size() - 1);
      kept += distinct(places, before.length == 0 ? -1 : before[before.length - 1]);
      cellPlaces.add(places);
    }

    List<Group> groups() {
      return labels.stream()
          .flatMap(
              own ->
                  Stream.concat(
                      own.regions(
                          dimension, cellPlaces, place -> number(original.applyAsInt(place))),
                      own.patches(dimension - 1, facePlaces, faces, layout)))
          .toList();
    }
  }

  /** The number of the file's cells among these parts, but for one that is counted, and ghosts. */
  private int distinct(int[] places, int counted) {
    boolean none = ghosts.isEmpty();
    int count = 0;
    int previous = counted;
    for (int place : places) {
      count += place != previous && (none || !ghosts.get(place)) ? 1 : 0;
      previous = place;
    }
    return count;
  }

  /** Turns the ids into rows where they lie. */
  private int[] toRows(VertexRows rows, int[] nodes, IntUnaryOperator places) {
    int unknown = rows.replace(nodes);
    if (unknown >= 0) {
      throw new StokesException(
          "%s: the cell refers to vertex %s, which is missing"
              .formatted(place(places.applyAsInt(unknown)), nodes[unknown]));
    }
    return nodes;
  }

  private String place(int place) {
    return place < lines.size && lines.values[place] > 0
        ? Lines.place(name, lines.values[place])
        : name + ", cell " + number(place);
  }

  private long number(int place) {
    return tags.size == 0 ? place : tags.values[place];
  }
}

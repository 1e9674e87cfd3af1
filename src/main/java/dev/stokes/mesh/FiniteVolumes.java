package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.engine.term.Hashes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One rank of a finite-volume case in memory: its mesh, its arrays, and which of its cells count.
 *
 * <p>On a face between two cells, an array is interpolated linearly, and its gradient is the
 * difference of the two values over their distance along the normal. On a patch, the patch's value
 * takes the place of the second cell's. Not thread-safe.
 */
public final class FiniteVolumes {
  /** The states of a cell: outside the region; inside; inside but in front of a plane. */
  static final byte OUTSIDE = 0;

  static final byte INSIDE = 1;
  static final byte IN_FRONT = 2;

  /**
   * What a cell tells the one across a coupled face: its state, its distance, the face's normal.
   */
  private static final int GHOST_HEADER = 5;

  private final Rank rank;
  private final FaceMesh mesh;
  private final Layout layout;
  private final List<Layout.Array> arrays;
  private final List<Rank.Values> values;

  private final byte[] states;

  /** For each face past the inner ones, its run, and what the cell across it has sent. */
  private final FaceMesh.Boundary[] runs;

  private final double[] @Nullable [] ghosts;
  private FaceMesh.@Nullable Geometry geometry;

  /** Reads a rank, with the arrays of a layout. */
  public FiniteVolumes(Rank rank, Layout layout) {
    this.rank = rank;
    this.layout = layout;
    arrays = layout.visible();
    CompletableFuture<FaceMesh> pending = new CompletableFuture<>();
    Supplier<List<Rank.Values>> read =
        Tasks.beside(
            () -> arrays.stream().map(array -> rank.values(array, pending::join)).toList());
    try {
      mesh = rank.mesh();
      pending.complete(mesh);
    } finally {
      pending.cancel(false);
    }
    values = read.get();
    states = new byte[mesh.cells()];
    Arrays.fill(states, INSIDE);
    runs = new FaceMesh.Boundary[mesh.faces() - inner()];
    ghosts = new double[runs.length][];
    mesh.boundaries()
        .forEach(
            run ->
                Arrays.fill(runs, run.start() - inner(), run.start() - inner() + run.size(), run));
  }

  /** The layout of the faces of cells with some layout. */
  public static Layout faceLayout(Layout cells) {
    Layout faces = cells;
    for (Layout.Array array : cells.visible()) {
      faces =
          array.role() == Layout.Role.FLUX
              ? faces
              : faces.with(
                  Layout.GRADIENT + array.name(), true, 3 * array.components(), Layout.Role.HIDDEN);
    }
    return faces.with(Layout.PATCH, true, 1, Layout.Role.HIDDEN);
  }

  /** Where it was read from. */
  public Rank rank() {
    return rank;
  }

  /** The mesh. */
  public FaceMesh mesh() {
    return mesh;
  }

  /**
   * What its reader had to say, with or without its doubts about the values that arrays of cells
   * have on the boundary.
   */
  public List<String> warnings(boolean faces) {
    Stream<String> doubts =
        values.stream()
            .filter(own -> faces || own.isFlux() || own.isLost())
            .flatMap(own -> own.doubts().stream());
    String shared =
        "a cyclicACMI patch and the wall behind it have the same faces, and the case does not store the share of each; only a stored flux is divided between them as in the solver";
    return Stream.concat(
            doubts, Stream.of(shared).filter(text -> faces && !mesh.repeated().isEmpty()))
        .toList();
  }

  /** An array's values. */
  public Rank.Values values(String name) {
    return values.get(arrays.indexOf(layout.find(name).orElseThrow()));
  }

  /** The cells' volumes and centers. */
  public FaceMesh.Geometry geometry() {
    if (geometry == null) {
      geometry = mesh.geometry(true);
    }
    return geometry;
  }

  private int inner() {
    return mesh.neighbor().length;
  }

  /** Leaves out the cells outside a zone. */
  void restrictTo(String zone) {
    BitSet inside = new BitSet();
    IntStream.of(rank.cellZone(zone, mesh)).forEach(inside::set);
    IntStream.range(0, states.length)
        .filter(cell -> !inside.get(cell))
        .forEach(cell -> states[cell] = OUTSIDE);
  }

  /** Marks the cells whose centers lie in front of a plane, or in it to within rounding. */
  void split(Plane plane) {
    for (int cell = 0; cell < states.length; cell++) {
      double[] center = geometry().center(cell);
      double rounding = 1e-12 * Space.length(plane.normal()) * Space.length(center);
      states[cell] =
          states[cell] != OUTSIDE && plane.level(center) >= -rounding ? IN_FRONT : states[cell];
    }
  }

  /** Whether a cell counts. */
  public boolean counts(int cell) {
    return states[cell] != OUTSIDE;
  }

  /** The number of a face's patch, or −1. */
  public int patch(int face) {
    return face < inner() ? -1 : runs[face - inner()].patch();
  }

  /**
   * The state of the cell that a face points into. Past another rank's face it is ours, until told.
   */
  private byte stateBeyond(int face) {
    if (face < inner()) {
      return states[mesh.neighbor()[face]];
    }
    double[] ghost = ghosts[face - inner()];
    return patch(face) >= 0
        ? OUTSIDE
        : ghost == null ? states[mesh.owner()[face]] : (byte) ghost[0];
  }

  /** 1 if a face points out of the cells that count, −1 if it points into them, and otherwise 0. */
  public int outward(int face) {
    boolean beyond = stateBeyond(face) != OUTSIDE;
    return counts(mesh.owner()[face]) ? (beyond ? 0 : 1) : beyond && face < inner() ? -1 : 0;
  }

  /** The same for the faces from cells behind the plane to cells in front of it. */
  int acrossPlane(int face) {
    byte own = states[mesh.owner()[face]];
    byte beyond = stateBeyond(face);
    return own == INSIDE && beyond == IN_FRONT
        ? 1
        : own == IN_FRONT && beyond == INSIDE && face < inner() ? -1 : 0;
  }

  /** For each face, its sign in a zone. Of two ranks that share a face, the first has it. */
  int[] zoneSigns(String zone) {
    int[] signs = new int[mesh.faces()];
    for (int signed : rank.faceZone(zone, mesh)) {
      int face = signed < 0 ? ~signed : signed;
      boolean theirs =
          face >= inner() && patch(face) < 0 && runs[face - inner()].partnerRank() < rank.number();
      signs[face] =
          theirs || (!counts(mesh.owner()[face]) && stateBeyond(face) == OUTSIDE)
              ? 0
              : signed < 0 ? -1 : 1;
    }
    return signs;
  }

  /**
   * For each coupled run, a parcel for the other side: the rank there, the key, and then the rows.
   */
  List<long[]> parcels() {
    List<long[]> parcels = new ArrayList<>();
    double[] face = new double[9];
    for (FaceMesh.Boundary run : mesh.boundaries()) {
      if (run.partnerRank() >= 0) {
        LongStream.Builder parcel =
            LongStream.builder().add(run.partnerRank()).add(hash(run.partnerKey()));
        for (int f = run.start(); f < run.start() + run.size(); f++) {
          int cell = mesh.owner()[f];
          mesh.measure(f, face);
          double[] row = new double[GHOST_HEADER + layout.cellColumns()];
          row[0] = states[cell];
          row[1] = distance(cell, face);
          System.arraycopy(face, 0, row, 2, 3);
          cellRow(cell, row, GHOST_HEADER);
          DoubleStream.of(row).mapToLong(Double::doubleToRawLongBits).forEach(parcel);
        }
        parcels.add(parcel.build().toArray());
      }
    }
    return parcels;
  }

  private static long hash(String key) {
    return key.chars().asLongStream().reduce(0, (hash, c) -> Hashes.mix(hash + c));
  }

  /** Takes the parcels that other ranks, or other patches of this one, have sent. */
  void receive(List<long[]> parcels) {
    int width = GHOST_HEADER + layout.cellColumns();
    for (FaceMesh.Boundary run : mesh.boundaries()) {
      long[] parcel =
          parcels.stream().filter(one -> one[1] == hash(run.key())).findFirst().orElse(new long[2]);
      if (run.partnerRank() >= 0 && (parcel.length - 2) / width != run.size()) {
        throw unequal(rank.name(), run, (parcel.length - 2) / width);
      }
      for (int i = 0; run.partnerRank() >= 0 && i < run.size(); i++) {
        ghosts[run.start() - inner() + i] =
            Arrays.stream(parcel, 2 + i * width, 2 + (i + 1) * width)
                .mapToDouble(Double::longBitsToDouble)
                .toArray();
      }
    }
  }

  /** The refusal of a run whose partner has another number of faces. */
  public static StokesException unequal(String rank, FaceMesh.Boundary run, long theirs) {
    return new StokesException(
        "%s: the ranks disagree: '%s' has %s faces, but its other side, in rank %s, has %s"
            .formatted(rank, run.name(), run.size(), run.partnerRank(), theirs));
  }

  private double distance(int cell, double[] face) {
    return geometry().distance(cell, face);
  }

  /** Writes a cell's data, but for its fluxes, from some place in a row on. */
  public void cellRow(int cell, double[] row, int at) {
    for (int i = 0; i < arrays.size(); i++) {
      Layout.Array array = arrays.get(i);
      if (array.role() == Layout.Role.DATA) {
        System.arraycopy(
            values.get(i).inside(),
            cell * array.components(),
            row,
            at + array.column(),
            array.components());
      }
    }
  }

  /** Writes a measured face's data in the {@link #faceLayout}, from some place in a row on. */
  public void faceRow(int f, double[] face, double[] row, int at) {
    double square = face[0] * face[0] + face[1] * face[1] + face[2] * face[2];
    double inverse = square == 0 ? 0 : 1 / square;
    int gradient = at + layout.cellColumns();
    for (int i = 0; i < arrays.size(); i++) {
      Layout.Array array = arrays.get(i);
      double[] inside = values.get(i).inside();
      int n = array.components();
      if (array.role() == Layout.Role.FLUX) {
        for (int axis = 0; axis < 3; axis++) {
          row[at + array.column() + axis] = inside[f] * face[axis] * inverse;
        }
        continue;
      }
      double[] ghost =
          f < inner() || values.get(i).stated().get(f - inner()) ? null : ghosts[f - inner()];
      // A vector would have to be turned across a periodic patch that rotates.
      boolean coupled =
          ghost != null
              && (n == 1
                  || face[0] * ghost[2] + face[1] * ghost[3] + face[2] * ghost[4]
                      < -(1 - 1e-6) * square);
      double near = distance(mesh.owner()[f], face);
      double far =
          f < inner()
              ? distance(mesh.neighbor()[f], face)
              : coupled && ghost != null ? ghost[1] : 0;
      for (int c = 0; c < n; c++) {
        double own = inside[mesh.owner()[f] * n + c];
        double other =
            f < inner()
                ? inside[mesh.neighbor()[f] * n + c]
                : coupled && ghost != null
                    ? ghost[GHOST_HEADER + array.column() + c]
                    : values.get(i).boundary()[(f - inner()) * n + c];
        row[at + array.column() + c] = far > 0 ? (far * own + near * other) / (near + far) : other;
        for (int axis = 0; axis < 3; axis++) {
          row[gradient++] =
              square == 0 ? 0 : (other - own) / (near + far) * face[axis] / Math.sqrt(square);
        }
      }
    }
    row[gradient] = patch(f);
  }

  /** The faces whose sign is not 0, turned by that sign, in the {@link #faceLayout}. */
  List<Patch> facePatches(IntUnaryOperator sign) {
    GrowingVertices vertices = new GrowingVertices(mesh.vertices(rank.pointNumbers(mesh)));
    Polyhedra facets = new Polyhedra(vertices);
    for (int f = 0; f < mesh.faces(); f++) {
      if (sign.applyAsInt(f) != 0) {
        facets.addFace(f, sign.applyAsInt(f) > 0 ? mesh.face(f) : Polyhedra.reversed(mesh.face(f)));
      }
    }
    Layout faces = faceLayout(layout);
    IntToLongFunction numbers = rank.cellNumbers(mesh);
    double[] face = new double[9];
    return facets
        .patches(
            vertices.build(),
            faces,
            f -> numbers.applyAsLong(mesh.cell(f, sign.applyAsInt(f) < 0 ? mesh.sides(f) - 1 : 0)),
            some ->
                columns(
                    some,
                    faces.cellColumns(),
                    (row, f) -> {
                      mesh.measure(f, face);
                      faceRow(f, face, row, 0);
                    }))
        .stream()
        .map(Patch::compact)
        .toList();
  }

  /** The cells that count, with their data. */
  List<Patch> cellPatches() {
    Map<Layout.Array, GroupSums> outflows = new HashMap<>();
    arrays.stream()
        .filter(array -> array.role() == Layout.Role.FLUX)
        .forEach(flux -> outflows.put(flux, mesh.outflows(values(flux.name()).inside())));
    double[] volumes = outflows.isEmpty() ? new double[0] : mesh.geometry(false).volumes();
    return cellPatches(
        layout,
        (row, cell) -> {
          cellRow(cell, row, 0);
          outflows.forEach(
              (flux, sums) ->
                  Arrays.fill(
                      row,
                      flux.column(),
                      flux.column() + 3,
                      values(flux.name()).isLost()
                          ? Double.NaN
                          : sums.sum(cell) / volumes[cell] / 3));
        });
  }

  /** The cells that count, with other data, in a layout that has {@link Layout#PART}. */
  public List<Patch> cellPatches(Layout other, ObjIntConsumer<double[]> rows) {
    GrowingVertices vertices = new GrowingVertices(mesh.vertices(rank.pointNumbers(mesh)));
    Polyhedra solids = new Polyhedra(vertices);
    mesh.forEachCell(this::counts, solids::addSimplest);
    return solids.patches(
        vertices.build(),
        other,
        rank.cellNumbers(mesh),
        cells -> columns(cells, other.cellColumns(), rows));
  }

  private static double[][] columns(int[] items, int width, ObjIntConsumer<double[]> rows) {
    double[][] columns = new double[width][items.length];
    double[] row = new double[width];
    for (int i = 0; i < items.length; i++) {
      rows.accept(row, items[i]);
      for (int column = 0; column < width; column++) {
        columns[column][i] = row[column];
      }
    }
    return columns;
  }
}

package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Term;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.field.FormField;
import dev.stokes.field.VectorField;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.CellSnapshot;
import dev.stokes.mesh.Homology;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.MeshDatasets;
import dev.stokes.mesh.MeshTables;
import dev.stokes.mesh.Orientation;
import dev.stokes.mesh.Plane;
import dev.stokes.mesh.Simplices;
import dev.stokes.mesh.Snapshot;
import dev.stokes.number.NumberKind;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A mesh as a signed sum of cells, with any data on its vertices and cells.
 *
 * <pre>{@code
 * Chain square = Chain.of(
 *     new double[][] {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, new int[][] {{1, 2, 3}, {1, 3, 4}});
 * long edges = square.boundary().cellCount(); // 4, since the diagonal cancels
 *
 * Chain flow = MeshFiles.read(spark, "flow.vtu").oriented();
 * StokesCheck balance = Integrator.on(spark).verify(
 *     flow.vector("velocity").flux(), flow.scalar("source").wedge(KForm.volume(3)), flow);
 * }</pre>
 *
 * <p>The cells are simplices, quadrangles, hexahedra, prisms and pyramids of any order, and
 * polyhedra. The order of a cell's vertices is its orientation, and cells are summed like the terms
 * of a form. If Spark holds them, it holds their vertices and data too, and most methods run jobs
 * the first time.
 */
public final class Chain extends Domain {
  /** The name of the integer column that identifies a vertex. */
  public static final String ID = MeshTables.ID;

  /** The name of the column that holds a vertex's coordinates as an array of numbers. */
  public static final String COORDINATES = MeshTables.COORDINATES;

  /** The name of the column that holds a cell's vertex ids as an array of integers. */
  public static final String VERTICES = MeshTables.VERTICES;

  private static final String CUT = "a cut";

  private final Snapshot snapshot;
  private final CellComplex cells;

  /** The chain that this is made of faces of, or a cut through. */
  private final @Nullable Chain source;

  /** What this is of its source, such as "the patch inlet", or "" for its boundary. */
  private final String part;

  private volatile @Nullable Chain boundary;

  private Chain(Snapshot snapshot, @Nullable Chain source, String part) {
    this.snapshot = snapshot;
    cells = snapshot.cells();
    this.source = source;
    this.part = part;
  }

  /**
   * Returns the chain of some cells, with warnings about their file.
   *
   * @hidden
   */
  @Internal
  public static Chain wrap(CellComplex cells, List<String> remarks) {
    return wrap(new CellSnapshot(cells, remarks, List.of()));
  }

  /**
   * Returns the chain of a file's mesh.
   *
   * @hidden
   */
  @Internal
  public static Chain wrap(Snapshot snapshot) {
    return new Chain(snapshot, null, "");
  }

  /**
   * Returns the mesh with its names.
   *
   * @hidden
   */
  @Internal
  public Snapshot snapshot() {
    return snapshot;
  }

  /**
   * Returns the sum of simplices, whose rows number the vertices from 1. Give a coefficient for
   * each cell, one for all, or none for 1.
   */
  public static Chain of(double[][] vertices, int[][] cells, double... coefficients) {
    return wrap(Simplices.of(vertices, cells, coefficients), List.of());
  }

  /**
   * Returns the chain of two tables, and runs the jobs that check them. Their other columns of
   * numbers, or of arrays of numbers, are its data.
   *
   * @param vertices the column {@value #ID}, and {@value #COORDINATES} or x, y and perhaps z
   * @param cells for simplices the column {@value #VERTICES} or {@value Term#INDEX}; for any cells
   *     {@code nodes} and {@code shape}; and perhaps {@value Term#COEFFICIENT}
   */
  public static Chain from(Dataset<?> vertices, Dataset<?> cells) {
    return wrap(MeshTables.read(vertices, cells, false), List.of());
  }

  @Override
  public int dimension() {
    return cells.dimension();
  }

  @Override
  public int ambientDimension() {
    return cells.layout().coordinates();
  }

  /**
   * Returns the cells.
   *
   * @hidden
   */
  @Internal
  public CellComplex cells() {
    return cells;
  }

  /** Returns the number of cells. A polygon counts as the triangles that it was cut into. */
  public long cellCount() {
    long[] polyhedra = cells.polyhedra();
    return cells.size() + polyhedra[0] - polyhedra[1];
  }

  /** Returns the same chain with its cells held by Spark. */
  public Chain distribute(SparkSession spark) {
    return new Chain(snapshot.on(new Cluster(spark)), source, part);
  }

  /** Returns the names of the parts of the boundary that {@link #patch} takes. */
  public List<String> patches() {
    return snapshot.patches().stream().map(names -> names.get(0)).toList();
  }

  /** Returns the names of the sets of cells that {@link #region} takes. */
  public List<String> regions() {
    return snapshot.regions().stream().map(names -> names.get(0)).toList();
  }

  /**
   * Returns the part of the boundary that has a name or a number. It faces outward, and has the
   * values that the file gives it, or else those of its cells.
   */
  public Chain patch(String name) {
    return faces(snapshot.patch(name), "the patch " + name);
  }

  /**
   * Returns the cells that have a name or a number, or for a name such as {@code material=2}, that
   * value in an array.
   */
  public Chain region(String name) {
    return new Chain(snapshot.region(name), source, part);
  }

  /**
   * Returns the cut by the plane normal · x = offset, which faces along its normal. Where the plane
   * holds a face, the data is that of the cell behind it. A flux on faces is left out; see {@link
   * #facesAcross}.
   */
  public Chain cut(double[] normal, double offset) {
    return faces(snapshot.cut(new Plane(normal, offset)), CUT);
  }

  /**
   * Returns the faces between cells whose centers lie on opposite sides of that plane, facing along
   * its normal. The mesh must be a finite-volume case.
   */
  public Chain facesAcross(double[] normal, double offset) {
    return faces(snapshot.facesAcross(new Plane(normal, offset)), "the faces across a plane");
  }

  private Chain faces(Snapshot.Surface surface, String what) {
    return new Chain(new CellSnapshot(surface.faces(), surface.warnings(), List.of()), this, what);
  }

  /**
   * Returns the cells: sorted rows of vertex ids, with the orientation in the coefficient. They
   * must be straight simplices, or quadrangles, which give two triangles.
   */
  public Dataset<Term> toDataset(SparkSession spark) {
    return MeshDatasets.terms(cells, spark);
  }

  /** Returns the names of the arrays of data. */
  public List<String> arrays() {
    return cells.layout().visible().stream().map(Layout.Array::name).toList();
  }

  /** Returns an array of one component, for a formula that is integrated over this chain. */
  public FormField scalar(String array) {
    List<FormField> components = components(array);
    if (components.get(0).degree() > 0) {
      throw new StokesException("the array '" + array + "' is a flux on faces, so it is no scalar");
    }
    if (components.size() != 1) {
      throw new StokesException(
          "the array '" + array + "' has " + components.size() + " components, so it is no scalar");
    }
    return components.get(0);
  }

  /** Returns an array as a vector field. A plane mesh drops a third component that is always 0. */
  public VectorField vector(String array) {
    return VectorField.of(components(array).toArray(FormField[]::new));
  }

  /** Returns a flux on faces as a 2-form, or else the flux of a vector array. */
  public FormField flux(String array) {
    List<FormField> components = components(array);
    return components.get(0).degree() > 0 ? components.get(0) : vector(array).flux();
  }

  private List<FormField> components(String name) {
    List<FormField> components = data().get(name);
    if (components == null) {
      throw new StokesException(
          "the mesh has no array '%s'; it has %s"
              .formatted(name, arrays().isEmpty() ? "none" : String.join(", ", arrays())));
    }
    return components;
  }

  /**
   * Returns the components of each array by its name, and then each component by its own.
   *
   * @hidden
   */
  @Internal
  public Map<String, List<FormField>> data() {
    Chain whole = whole();
    return DataSymbols.of(cells.layout(), array -> whole.isPlane(array) ? 2 : array.components());
  }

  private Chain whole() {
    return source == null ? this : source.whole();
  }

  /**
   * Returns whether the mesh that this is, or is part of, fills a plane of constant z.
   *
   * @hidden
   */
  @Internal
  public boolean isPlane() {
    return whole().dimension() == 2 && Arrays.equals(whole().cells.axes(), new int[] {0, 1});
  }

  /**
   * Returns whether this is a cut by a plane, or a part of one.
   *
   * @hidden
   */
  @Internal
  public boolean isCut() {
    return source != null && (part.equals(CUT) || source.isCut());
  }

  private boolean isPlane(Layout.Array given) {
    Layout layout = cells.layout();
    return given.components() == 3
        && isPlane()
        && layout
            .find(given.name())
            .map(array -> layout.place(array, 2))
            .filter(third -> cells.extent().lower(third) == 0 && cells.extent().upper(third) == 0)
            .isPresent();
  }

  /**
   * Returns the relative error with which the data in some forms was stored, or none if they read
   * no data. It counts that of the coordinates too, at which the data was computed.
   *
   * @hidden
   */
  @Internal
  public OptionalDouble dataRounding(FormField... forms) {
    Layout layout = cells.layout();
    // A cell holds only the divergence of a flux, which shows nothing of how the flux was stored.
    return DataSymbols.uses(layout, forms).stream()
        .mapToDouble(
            use ->
                use.array().role() == Layout.Role.FLUX
                    ? snapshot.rounding(use.array())
                    : cells.extent().rounding(layout.place(use.array(), use.component())))
        .max()
        .stream()
        .map(
            data ->
                data
                    + IntStream.range(0, layout.coordinates())
                        .mapToDouble(cells.extent()::rounding)
                        .max()
                        .orElse(0))
        .findAny();
  }

  /** Returns the boundary, in which the faces that neighbors share have cancelled. */
  @Override
  public Chain boundary() {
    checkHasBoundary();
    Chain result = boundary;
    if (result == null) {
      result = faces(new Snapshot.Surface(snapshot.boundary(), List.of()), "");
      boundary = result;
    }
    return result;
  }

  /**
   * Returns the chain with its loose faces joined and its neighbors in agreement. Cells that fill
   * their space or a coordinate plane become positive. A closed surface faces out of the solid that
   * it bounds, so a cavity's wall faces inward. Any other keeps the side that most of its cells
   * had. A surface is oriented on the driver, and refused if it has only one side.
   */
  public Chain oriented() {
    return wrap(snapshot.oriented(true));
  }

  /**
   * Returns what is wrong with the orientation.
   *
   * @hidden
   */
  @Internal
  public Orientation orientation() {
    return snapshot.orientation();
  }

  /** Returns the Betti numbers over the rationals; see {@link #betti(NumberKind)}. */
  public long[] betti() {
    return betti(NumberKind.RATIONALS);
  }

  /**
   * Returns the Betti numbers b_0 to b_k of the cells with all their faces: the counts of pieces,
   * tunnels, cavities and so on. Orientations and coefficients make no difference. Modulo a prime,
   * torsion shows. The work is done on the driver, and is refused if its heap is too small.
   */
  public long[] betti(NumberKind field) {
    return Homology.betti(cells, field.modulus());
  }

  /**
   * Returns the number of faces that neighboring cells orient alike, so that they do not cancel.
   */
  public long orientationConflicts() {
    return orientation().conflicts();
  }

  @Override
  public List<String> warnings() {
    if (source != null) {
      return part.isEmpty() ? source.warnings() : snapshot.warnings();
    }
    Optional<String> fold = orientation().fold();
    List<String> warnings = new ArrayList<>(snapshot.warnings());
    fold.ifPresent(warnings::add);
    orientation()
        .faults()
        .forEach(fault -> warnings.add(fault + "; --orient, or oriented() in Java, repairs that"));
    if (cells.listedCount() > cells.size()) {
      warnings.add(
          Numbers.count((cells.listedCount() - cells.size()))
              + " cell(s) repeat a vertex and so are empty, or repeat another cell and were summed with it");
    }
    return List.copyOf(warnings);
  }

  @Override
  List<Piece> split(FormField form, boolean smooth) {
    Set<CellKind> kinds =
        cells.size() == 0 ? Set.of(CellKind.simplex(dimension())) : cells.counts().keySet();
    return kinds.stream()
        .map(kind -> Cells.piece(form, cells, cells.layout(), kind, source != null))
        .toList();
  }

  @Override
  String latex(Notation notation) {
    return "\\sigma_{1} + \\cdots + \\sigma_{" + cellCount() + "}";
  }

  @Override
  public String toString() {
    return "%sa mesh of %s cells of dimension %s"
        .formatted(part.isEmpty() ? "" : part + ", ", Numbers.count(cellCount()), dimension());
  }
}

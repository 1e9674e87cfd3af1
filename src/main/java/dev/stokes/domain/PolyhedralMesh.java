package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Term;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Columns;
import dev.stokes.engine.spark.Parts;
import dev.stokes.mesh.FaceMesh;
import dev.stokes.mesh.FiniteVolumeSnapshot;
import dev.stokes.mesh.FiniteVolumes;
import dev.stokes.mesh.Incidence;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.MeshTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * Polyhedra as a finite-volume solver knows them: faces, each with its vertices in order, its owner
 * and perhaps a neighbor. A face points out of its owner. It needs no coordinates.
 *
 * <pre>{@code
 * PolyhedralMesh mesh = PolyhedralMesh.from(faces);  // face, vertices, owner, neighbor
 * DiscreteForm flux = mesh.form(2, flows);           // face, coefficient
 * Dataset<Row> residuals = flux.d().toDataset(spark); // cell, coefficient
 * }</pre>
 *
 * <p>Immutable and safe to share between threads.
 */
public final class PolyhedralMesh {
  /** The name of the column with a face's id. */
  public static final String FACE = "face";

  /** The name of the column with the ids of its vertices, in order. */
  public static final String VERTICES = MeshTables.VERTICES;

  /** The name of the column with the cell that it points out of. */
  public static final String OWNER = "owner";

  /** The name of the column with the cell that it points into, which is null on the boundary. */
  public static final String NEIGHBOR = "neighbor";

  /** In a face's record, the place of its number of vertices, which follow. */
  private static final int COUNT = 3;

  /**
   * Records of a face, its owner, its neighbor, and its vertices. A cell that is not there is −1.
   */
  private final Parts<long[]> faces;

  private final double count;

  private PolyhedralMesh(Parts<long[]> faces, double count) {
    this.faces = faces;
    this.count = count;
  }

  /**
   * Returns the mesh whose faces are numbered from 0. Inner faces come first, and only those have a
   * neighbor.
   */
  public static PolyhedralMesh of(int[][] faces, int[] owners, int[] neighbors) {
    if (owners.length != faces.length || neighbors.length > faces.length) {
      throw new StokesException(
          "there are %s faces, but %s owners and %s neighbors"
              .formatted(faces.length, owners.length, neighbors.length));
    }
    long[] records =
        IntStream.range(0, faces.length)
            .mapToObj(
                f ->
                    checked(
                        f,
                        owners[f],
                        f < neighbors.length ? neighbors[f] : -1,
                        IntStream.of(faces[f]).asLongStream().toArray()))
            .flatMapToLong(LongStream::of)
            .toArray();
    return new PolyhedralMesh(Parts.of(List.of(records)), faces.length);
  }

  /**
   * Returns the mesh of a table with the columns {@value #FACE}, {@value #OWNER} and {@value
   * #NEIGHBOR}, and runs the job that checks it. Forms on vertices and edges also need {@value
   * #VERTICES}.
   */
  public static PolyhedralMesh from(Dataset<?> faces) {
    StructType schema = faces.schema();
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Columns.integer(schema, FACE),
                Columns.integer(schema, OWNER),
                Columns.integer(
                    schema,
                    Columns.find(schema, "neighbour").isPresent() ? "neighbour" : NEIGHBOR)));
    Columns.find(schema, VERTICES)
        .ifPresent(field -> columns.add(Columns.integers(schema, VERTICES)));
    Parts<long[]> records =
        DiscreteForm.read(
            faces.select(columns.toArray(Column[]::new)),
            row -> {
              if (row.isNullAt(0)) {
                throw new StokesException("a face's id is null");
              }
              long[] vertices =
                  row.size() > COUNT
                      ? Columns.integers(row, COUNT, "the list of vertices")
                      : new long[0];
              return checked(
                  row.getLong(0),
                  row.isNullAt(1) ? -1 : row.getLong(1),
                  row.isNullAt(2) ? -1 : row.getLong(2),
                  vertices);
            });
    return new PolyhedralMesh(records, DiscreteForm.words(records) / (COUNT + 5));
  }

  private static long[] checked(long face, long owner, long neighbor, long[] vertices) {
    if (owner < 0) {
      throw new StokesException("face " + face + " has no owner");
    }
    if (vertices.length == 1
        || vertices.length == 2
        || LongStream.of(vertices).anyMatch(vertex -> vertex < 0)) {
      throw new StokesException(
          "face %s needs 3 vertices or more, with ids from 0, but has %s"
              .formatted(face, Arrays.toString(vertices)));
    }
    return LongStream.concat(
            LongStream.of(face, owner, Math.max(-1, neighbor), vertices.length),
            LongStream.of(vertices))
        .toArray();
  }

  /**
   * Returns the flux with a name in a case. A face between two ranks has a record from each.
   *
   * @hidden
   */
  @Internal
  public static DiscreteForm flux(FiniteVolumeSnapshot snapshot, String name) {
    Layout layout = Layout.of(3).with(name, true, 3, Layout.Role.FLUX);
    double bytes = snapshot.source().bytes();
    Parts<long[][]> ranks =
        snapshot
            .onRanks(
                snapshot.cluster(bytes, DiscreteForm.MAX_DRIVER_BYTES),
                layout,
                null,
                false,
                rank -> List.<long[][]>of(records(rank, name)))
            .stored(3 * bytes);
    PolyhedralMesh mesh = new PolyhedralMesh(ranks.flatMap(both -> List.of(both[0])), bytes / 50);
    return new DiscreteForm(
        mesh, 2, Incidence.summed(ranks.flatMap(both -> List.of(both[1])), mesh.count));
  }

  private static long[][] records(FiniteVolumes rank, String name) {
    FaceMesh mesh = rank.mesh();
    IntToLongFunction cells = rank.rank().cellNumbers(mesh);
    IntToLongFunction ids = rank.rank().faceNumbers(mesh);
    long[] points = rank.rank().pointNumbers(mesh);
    double[] flux = rank.values(name).inside();
    LongStream.Builder faces = LongStream.builder();
    LongStream.Builder values = LongStream.builder();
    for (int f = 0; f < mesh.faces(); f++) {
      long id = ids.applyAsLong(f);
      long own = cells.applyAsLong(mesh.owner()[f]);
      if (id < 0) {
        faces.add(~id).add(-1).add(own).add(0);
      } else {
        int[] corners = points == null ? new int[0] : mesh.face(f);
        faces
            .add(id)
            .add(own)
            .add(mesh.sides(f) == 2 ? cells.applyAsLong(mesh.neighbor()[f]) : -1)
            .add(corners.length);
        IntStream.of(corners).forEach(corner -> faces.add(Objects.requireNonNull(points)[corner]));
        values.add(id).add(Double.doubleToRawLongBits(flux[f]));
      }
    }
    return new long[][] {faces.build().toArray(), values.build().toArray()};
  }

  /**
   * Returns the id of the edge between two vertices, whose ids must be below 2³¹. The edge points
   * from the lesser to the greater.
   */
  public static long edge(long a, long b) {
    if (a < 0 || b < 0 || Math.max(a, b) > Integer.MAX_VALUE) {
      throw new StokesException(
          "an edge needs vertices from 0 to 2^31 - 1, but this has " + a + " and " + b);
    }
    return Math.min(a, b) << Integer.SIZE | Math.max(a, b);
  }

  /**
   * Returns the form of a degree from 0 to 3 with these coefficients on vertices, edges, faces or
   * cells.
   */
  public DiscreteForm form(int degree, long[] ids, double[] coefficients) {
    if (ids.length != coefficients.length) {
      throw new StokesException(
          "there are " + ids.length + " ids, but " + coefficients.length + " coefficients");
    }
    long[] rows =
        IntStream.range(0, ids.length)
            .mapToObj(i -> DiscreteForm.row(degree, ids[i], coefficients[i]))
            .flatMapToLong(LongStream::of)
            .toArray();
    return new DiscreteForm(this, degree, Incidence.summed(Parts.of(List.of(rows)), ids.length));
  }

  /**
   * Returns the form of a table, and runs the job that checks it. Its columns are {@code vertex},
   * {@code edge}, {@code face} or {@code cell} for the degrees 0 to 3, and {@value
   * Term#COEFFICIENT}. Rows with one id are summed.
   */
  public DiscreteForm form(int degree, Dataset<?> values) {
    Parts<long[]> rows =
        DiscreteForm.read(
            values.select(
                Columns.integer(values.schema(), DiscreteForm.cells(degree)),
                Columns.number(values.schema(), Term.COEFFICIENT)),
            row -> {
              if (row.anyNull()) {
                throw new StokesException("the row " + row + " holds a null");
              }
              return DiscreteForm.row(degree, row.getLong(0), row.getDouble(1));
            });
    return new DiscreteForm(this, degree, Incidence.summed(rows, DiscreteForm.words(rows) / 2));
  }

  /** Returns the faces, with the columns that {@link #from} reads. */
  public Dataset<Row> toDataset(SparkSession spark) {
    StructType schema =
        new StructType()
            .add(FACE, "bigint")
            .add(VERTICES, "array<bigint>")
            .add(OWNER, "bigint")
            .add(NEIGHBOR, "bigint");
    JavaRDD<Row> rows =
        faces
            .rdd(new Cluster(spark))
            .flatMap(
                records ->
                    starts(records)
                        .mapToObj(
                            at ->
                                RowFactory.create(
                                    records[at],
                                    records[at + 1] < 0
                                        ? null
                                        : Arrays.copyOfRange(
                                            records,
                                            at + COUNT + 1,
                                            at + COUNT + 1 + (int) records[at + COUNT]),
                                    records[at + 1] < 0 ? null : records[at + 1],
                                    records[at + 2] < 0 ? null : records[at + 2]))
                        .iterator());
    return spark
        .createDataFrame(rows, schema)
        .groupBy(FACE)
        .agg(
            functions.max(VERTICES).as(VERTICES),
            functions.max(OWNER).as(OWNER),
            functions.max(NEIGHBOR).as(NEIGHBOR));
  }

  private static IntStream starts(long[] records) {
    return IntStream.iterate(
        0, at -> at < records.length, at -> at + COUNT + 1 + (int) records[at + COUNT]);
  }

  /** The derivative of a form's rows, on Spark if they or the faces are there. */
  Parts<long[]> d(int degree, Parts<long[]> form) {
    Optional<Cluster> cluster = form.cluster().or(faces::cluster);
    Parts<long[]> pairs =
        DiscreteForm.on(cluster, faces).flatMap(records -> List.of(incidences(degree, records)));
    return Incidence.d(
        DiscreteForm.on(cluster, form),
        degree == 0 ? ends(pairs) : pairs,
        4 * count,
        DiscreteForm.cells(degree));
  }

  /** For the degrees 0 and 1 alike, those of the edges in the faces. */
  private static long[] incidences(int degree, long[] records) {
    LongStream.Builder pairs = LongStream.builder();
    starts(records)
        .forEach(
            at -> {
              int n = (int) records[at + COUNT];
              if (degree < 2 && n == 0 && records[at + 1] >= 0) {
                throw new StokesException(
                    "d of a " + degree + "-form needs the vertices of face " + records[at]);
              }
              for (int i = 0; degree < 2 && i < n; i++) {
                long from = records[at + COUNT + 1 + i];
                long to = records[at + COUNT + 1 + (i + 1) % n];
                if (from != to) {
                  pairs.add(edge(from, to)).add(records[at]).add(to - from);
                }
              }
              for (int side = 0; degree == 2 && side < 2; side++) {
                if (records[at + 1 + side] >= 0) {
                  pairs.add(records[at]).add(records[at + 1 + side]).add(1 - 2L * side);
                }
              }
            });
    return pairs.build().toArray();
  }

  /** The incidences of the vertices in the edges, each edge once. */
  private Parts<long[]> ends(Parts<long[]> edgesInFaces) {
    long one = Double.doubleToRawLongBits(1);
    return Incidence.summed(
            edgesInFaces.flatMap(
                pairs ->
                    List.of(
                        IntStream.range(0, pairs.length / 3)
                            .boxed()
                            .flatMapToLong(i -> LongStream.of(pairs[3 * i], one))
                            .toArray())),
            4 * count)
        .flatMap(
            edges ->
                List.of(
                    IntStream.range(0, edges.length / 2)
                        .mapToLong(i -> edges[2 * i])
                        .flatMap(
                            edge ->
                                LongStream.of(
                                    edge >>> Integer.SIZE, edge, -1, edge & 0xffffffffL, edge, 1))
                        .toArray()));
  }
}

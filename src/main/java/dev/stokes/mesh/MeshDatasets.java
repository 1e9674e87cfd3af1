package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.algebra.Term;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Signs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;

/** A mesh as Datasets. The two tables are those that {@link MeshTables} reads. */
public final class MeshDatasets {
  private static final List<String> OWN_COLUMNS =
      List.of(
          MeshTables.ID,
          MeshTables.COORDINATES,
          MeshTables.VERTICES,
          MeshTables.NODES,
          MeshTables.SHAPE,
          MeshTables.CELL,
          Term.INDEX,
          Term.COEFFICIENT,
          "x",
          "y",
          "z");

  private MeshDatasets() {}

  /**
   * The mesh as its tables hold it. They have no place for a flux on faces. Where data may jump,
   * each of a vertex's values becomes a vertex, which remembers the id that it had.
   */
  public static CellComplex stored(CellComplex mesh) {
    Layout from = mesh.layout();
    boolean jumps = from.has(Layout.JUMPS) && from.vertexColumns() > from.coordinates();
    Layout data =
        Layout.of(from.coordinates())
            .union(
                new Layout(
                    0,
                    from.arrays().stream()
                        .filter(array -> array.role() == Layout.Role.DATA)
                        .toList()));
    Layout kept = mesh.polyhedra()[0] > 0 ? data.withParts() : data;
    if (kept.equals(from)) {
      return mesh;
    }
    return CellComplex.lazy(
        jumps ? kept.with(Layout.SAME, false, 2, Layout.Role.HIDDEN) : kept,
        mesh.dimension(),
        mesh.bytes(),
        () ->
            mesh.cells()
                .map(
                    given -> {
                      Patch patch = given.compact();
                      long[] ids = patch.vertices().ids();
                      Vertices table =
                          new Vertices(
                              ids,
                              kept.arrange(from, false, patch.vertices().columns(), ids.length));
                      return patch
                          .on(jumps ? parted(table) : table)
                          .withData(kept.arrange(from, true, patch.data(), patch.size()));
                    }));
  }

  private static Vertices parted(Vertices table) {
    int n = table.columns().length;
    double[][] columns = Arrays.copyOf(table.columns(), n + 2);
    columns[n] =
        LongStream.of(table.ids()).mapToDouble(id -> (double) (id >> Integer.SIZE)).toArray();
    columns[n + 1] = LongStream.of(table.ids()).mapToDouble(id -> (int) id).toArray();
    return new Vertices(table.ids(), columns).welded(n + 2);
  }

  /** Undoes that for cells that were read. */
  static Patch rejoined(Patch patch, int column) {
    double[][] columns = patch.vertices().columns();
    long[] ids = new long[columns[0].length];
    Arrays.setAll(
        ids,
        i ->
            (long) columns[column][i] << Integer.SIZE
                | Integer.toUnsignedLong((int) columns[column + 1][i]));
    return patch.on(new Vertices(ids, columns));
  }

  /** The rows that each patch gives. */
  public static Dataset<Row> of(
      Parts<Patch> patches, SparkSession spark, StructType schema, Parts.Change<Patch, Row> rows) {
    return spark.createDataFrame(
        patches.rdd(new Cluster(spark)).flatMap(patch -> rows.apply(patch).iterator()), schema);
  }

  /** The vertices that the cells use, with their data. */
  public static Dataset<Row> vertices(CellComplex mesh, SparkSession spark) {
    Layout layout = mesh.layout();
    StructType schema =
        new StructType()
            .add(MeshTables.ID, DataTypes.LongType)
            .add(MeshTables.COORDINATES, DataTypes.createArrayType(DataTypes.DoubleType));
    return of(
            mesh.cells(),
            spark,
            withArrays(schema, layout, false),
            patch -> {
              Vertices table = patch.compact().vertices();
              return IntStream.range(0, table.ids().length)
                  .mapToObj(
                      i ->
                          row(
                              layout,
                              false,
                              table.columns(),
                              i,
                              table.ids()[i],
                              slice(table.columns(), 0, layout.coordinates(), i)))
                  .toList();
            })
        .dropDuplicates(MeshTables.ID);
  }

  /** The cells with their data. Straight simplices alone need no column of shapes. */
  public static Dataset<Row> cells(CellComplex mesh, SparkSession spark) {
    Layout layout = mesh.layout();
    StructType schema =
        new StructType()
            .add(MeshTables.CELL, DataTypes.LongType, false, named(""))
            .add(MeshTables.SHAPE, DataTypes.StringType)
            .add(MeshTables.NODES, DataTypes.createArrayType(DataTypes.LongType))
            .add(Term.COEFFICIENT, DataTypes.DoubleType);
    Dataset<Row> cells =
        of(
            mesh.cells(),
            spark,
            withArrays(schema, layout, true),
            patch -> {
              int[] mirror = patch.kind().mirror();
              return IntStream.range(0, patch.size())
                  .mapToObj(
                      cell -> {
                        boolean turned = patch.weights()[cell] < 0 && patch.kind().dimension() > 0;
                        long[] ids =
                            IntStream.range(0, patch.width())
                                .mapToLong(node -> patch.id(cell, turned ? mirror[node] : node))
                                .toArray();
                        return row(
                            layout,
                            true,
                            patch.data(),
                            cell,
                            patch.numbers()[cell],
                            patch.kind().shape(),
                            ids,
                            patch.weights()[cell] * (turned ? -1 : 1));
                      })
                  .toList();
            });
    return mesh.counts().keySet().stream().allMatch(CellKind::isAffine)
        ? cells.drop(MeshTables.SHAPE).withColumnRenamed(MeshTables.NODES, MeshTables.VERTICES)
        : cells;
  }

  private static Metadata named(String name) {
    return new MetadataBuilder().putString(MeshTables.NAME_KEY, name).build();
  }

  /** Spark ignores the case of a column's name, so an array's own is kept in the metadata. */
  private static StructType withArrays(StructType start, Layout layout, boolean onCells) {
    StructType schema = start;
    Set<String> taken = new HashSet<>(OWN_COLUMNS);
    for (Layout.Array array :
        layout.arrays().stream().filter(one -> one.onCells() == onCells).toList()) {
      StringBuilder name = new StringBuilder(array.name());
      while (!taken.add(name.toString().toLowerCase(Locale.ROOT))) {
        name.append('_');
      }
      schema =
          schema.add(
              name.toString(),
              array.components() == 1
                  ? DataTypes.DoubleType
                  : DataTypes.createArrayType(DataTypes.DoubleType),
              true,
              named(array.name()));
    }
    return schema;
  }

  private static Row row(
      Layout layout, boolean onCells, double[][] columns, int i, Object... first) {
    Stream<Object> arrays =
        layout.arrays().stream()
            .filter(array -> array.onCells() == onCells)
            .map(
                array ->
                    array.components() == 1
                        ? (Object) columns[array.column()][i]
                        : slice(columns, array.column(), array.components(), i));
    return RowFactory.create(Stream.concat(Stream.of(first), arrays).toArray());
  }

  private static double[] slice(double[][] columns, int from, int count, int i) {
    return IntStream.range(from, from + count).mapToDouble(column -> columns[column][i]).toArray();
  }

  /** Straight simplices as sorted rows of ids. A quadrangle is two triangles from its least id. */
  public static Dataset<Term> terms(CellComplex mesh, SparkSession spark) {
    mesh.counts().keySet().stream()
        .filter(kind -> !kind.isAffine() && !kind.equals(CellKind.QUADRANGLE))
        .findAny()
        .ifPresent(
            kind -> {
              throw new StokesException(
                  "a "
                      + kind
                      + " is no row of a simplex; MeshFiles.write stores cells of any kind");
            });
    return spark.createDataset(
        mesh.cells().rdd(new Cluster(spark)).flatMap(patch -> terms(patch).iterator()).rdd(),
        Term.encoder());
  }

  private static List<Term> terms(Patch patch) {
    List<Term> terms = new ArrayList<>();
    for (int cell = 0; cell < patch.size(); cell++) {
      int[] ids = new int[patch.width()];
      int least = 0;
      for (int node = 0; node < ids.length; node++) {
        ids[node] = (int) patch.id(cell, node);
        least = ids[node] < ids[least] ? node : least;
        if (ids[node] != patch.id(cell, node)) {
          throw new StokesException(
              "the vertex id "
                  + patch.id(cell, node)
                  + " does not fit an int; use MeshFiles.write");
        }
      }
      for (int[] row :
          patch.kind().isAffine()
              ? new int[][] {ids}
              : new int[][] {
                {ids[least], ids[(least + 1) % 4], ids[(least + 2) % 4]},
                {ids[least], ids[(least + 2) % 4], ids[(least + 3) % 4]}
              }) {
        int sign =
            Signs.sortBy(
                IntStream.of(row).asLongStream().toArray(),
                IntStream.range(0, row.length).toArray(),
                0,
                row.length);
        if (sign != 0) {
          terms.add(Term.of(IntStream.of(row).sorted().toArray(), sign * patch.weights()[cell]));
        }
      }
    }
    return terms;
  }
}

package dev.stokes.mesh;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.lit;

import dev.stokes.StokesException;
import dev.stokes.algebra.Term;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Columns;
import dev.stokes.engine.spark.Jobs;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.Iterators;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Reads a mesh from a table of vertices and a table of cells. The cells are gathered into patches,
 * and each patch looks up its own vertices, so neither table has to fit anywhere.
 */
public final class MeshTables {
  public static final String ID = "id";
  public static final String COORDINATES = "coordinates";
  public static final String VERTICES = "vertices";
  static final String NODES = "nodes";
  static final String SHAPE = "shape";
  static final String CELL = "cell";

  /** The metadata with an array's name, or with "" for the column of the cells' numbers. */
  static final String NAME_KEY = "stokes.array";

  private static final double CELLS_PER_PART = 4e5;

  private final Cluster cluster;
  private final Faults faults;
  private Layout layout = Layout.of(0);

  private MeshTables(Cluster cluster) {
    this.cluster = cluster;
    faults = new Faults(cluster);
  }

  /**
   * Checks and stores the mesh now.
   *
   * @param repeatable whether reading the tables again would give the same rows
   */
  public static CellComplex read(Dataset<?> vertices, Dataset<?> cells, boolean repeatable) {
    Cluster cluster = new Cluster(Sessions.of(cells));
    return Jobs.run(
        cluster.spark().sparkContext(),
        "tables of a mesh",
        () -> new MeshTables(cluster).join(vertices, cells, repeatable));
  }

  private CellComplex join(Dataset<?> vertexTable, Dataset<?> cellTable, boolean repeatable) {
    Dataset<Row> vertices = vertexColumns(vertexTable);
    Dataset<Row> cells = cellColumns(cellTable);
    long[] cellStarts = starts(cells);
    long[] vertexStarts = starts(vertices);
    long count = cellStarts[cellStarts.length - 1];
    if (count == 0) {
      throw new StokesException("the table of cells is empty");
    }
    Layout columns = layout;
    Faults found = faults;
    Row first = cells.first();
    int corners = first.isNullAt(0) ? 1 : first.getList(0).size();
    int parts =
        (int)
            Math.max(
                Math.ceil((double) count / CELLS_PER_PART),
                Math.min(cluster.parallelism(), (double) count / 10_000 + 1));
    Parts<Patch> bare =
        RowExchange.send(
                rows(
                    cells,
                    cellStarts,
                    "cells",
                    (row, place) -> TableRows.cell(row, place, corners, columns)),
                parts,
                (row, address, mail) ->
                    mail.post(
                        (int) Math.min(parts - 1, (double) row[0] / (double) count * parts),
                        row,
                        0,
                        row.length))
            .flatMap(rows -> TableRows.patches(rows, columns.cellColumns()));
    int buckets =
        RowExchange.partsFor(
            bare, Math.max((double) count, 2.0 * (double) vertexStarts[vertexStarts.length - 1]));
    Parts<long[]> known =
        RowExchange.send(
            rows(
                vertices, vertexStarts, "vertices", (row, place) -> TableRows.vertex(row, columns)),
            buckets,
            (row, address, mail) -> mail.postByHash(Hashes.mix(row[0]), row, 0, row.length));
    int same = columns.column(Layout.SAME);
    Parts<Patch> filled = VertexLookup.fill(bare, known, columns.vertexColumns(), found);
    Parts<Patch> whole =
        same < 0 ? filled : filled.map(patch -> MeshDatasets.rejoined(patch, same));
    double bytes = (double) count * (60 + 8 * columns.cellColumns() + 8 * columns.vertexColumns());
    CellComplex mesh =
        CellComplex.of(
            same < 0 ? columns : columns.marked(Layout.JUMPS),
            whole,
            regular -> repeatable ? regular.stored(bytes) : regular.pinned());
    faults.check();
    return mesh;
  }

  /** The id, the coordinates, and then the arrays. */
  private Dataset<Row> vertexColumns(Dataset<?> table) {
    StructType schema = table.schema();
    List<String> axes =
        Stream.of("x", "y", "z").takeWhile(name -> Columns.find(schema, name).isPresent()).toList();
    Column point =
        axes.isEmpty()
            ? Columns.numbers(schema, COORDINATES)
            : array(axes.stream().map(name -> Columns.number(schema, name)).toArray(Column[]::new));
    List<Column> columns = new ArrayList<>(List.of(Columns.integer(schema, ID), point));
    layout = Layout.of(axes.isEmpty() ? length(table, point) : axes.size());
    return withArrays(
        table, columns, Stream.concat(axes.stream(), Stream.of(ID, COORDINATES)).toList(), false);
  }

  /** The nodes, the weight, the shape, the number, and then the arrays. */
  private Dataset<Row> cellColumns(Dataset<?> table) {
    StructType schema = table.schema();
    String nodes =
        Stream.of(Term.INDEX, VERTICES, NODES)
            .filter(name -> Columns.find(schema, name).isPresent())
            .findFirst()
            .orElse(VERTICES);
    boolean numbered =
        Columns.find(schema, CELL).filter(field -> field.metadata().contains(NAME_KEY)).isPresent();
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Columns.integers(schema, nodes),
                Columns.find(schema, Term.COEFFICIENT).isPresent()
                    ? Columns.number(schema, Term.COEFFICIENT)
                    : lit(1.0),
                nodes.equals(NODES) ? Columns.numberOrText(schema, SHAPE).cast("string") : lit(""),
                numbered ? Columns.integer(schema, CELL) : lit(null).cast("bigint")));
    return withArrays(
        table, columns, List.of(nodes, Term.COEFFICIENT, numbered ? CELL : nodes), true);
  }

  /** Every other column of numbers, or of arrays of numbers, is an array of data. */
  private Dataset<Row> withArrays(
      Dataset<?> table, List<Column> columns, List<String> used, boolean onCells) {
    StructField[] fields = table.schema().fields();
    List<StructField> taken =
        used.stream().flatMap(name -> Columns.find(table.schema(), name).stream()).toList();
    List<Column> arrays = new ArrayList<>();
    for (StructField field : fields) {
      boolean several =
          field.dataType() instanceof ArrayType list && list.elementType() instanceof NumericType;
      boolean named =
          Stream.of(fields).filter(other -> other.name().equalsIgnoreCase(field.name())).count()
              == 1;
      if (named && !taken.contains(field) && (several || field.dataType() instanceof NumericType)) {
        Column column =
            several
                ? Columns.numbers(table.schema(), field.name())
                : Columns.number(table.schema(), field.name());
        int components = several ? length(table, column) : 1;
        if (components > 0) {
          String title =
              field.metadata().contains(NAME_KEY)
                  ? field.metadata().getString(NAME_KEY)
                  : field.name();
          boolean ours = components == 2 && title.equals(onCells ? Layout.PART : Layout.SAME);
          layout =
              layout.with(title, onCells, components, ours ? Layout.Role.HIDDEN : Layout.Role.DATA);
          arrays.add(column);
        }
      }
    }
    return table.select(Stream.concat(columns.stream(), arrays.stream()).toArray(Column[]::new));
  }

  private static int length(Dataset<?> table, Column lists) {
    return table.where(lists.isNotNull()).select(lists).takeAsList(1).stream()
        .mapToInt(row -> row.getList(0).size())
        .sum();
  }

  /** The place of each partition's first row, and then the number of rows. */
  private static long[] starts(Dataset<Row> table) {
    List<Long> counts =
        Jobs.perPartition(
            "rows of a table",
            table.select(lit(true)).javaRDD(),
            rows -> {
              long count = 0;
              for (; rows.hasNext(); rows.next()) {
                count++;
              }
              return count;
            });
    long[] starts = new long[counts.size() + 1];
    IntStream.range(0, counts.size()).forEach(i -> starts[i + 1] = starts[i] + counts.get(i));
    return starts;
  }

  private interface Reader extends Serializable {
    long[] read(Row row, long place);
  }

  /** The rows as longs, up to the first bad one in each partition. */
  private Parts<long[]> rows(Dataset<Row> table, long[] starts, String what, Reader reader) {
    Faults found = faults;
    return Parts.of(cluster, table.javaRDD())
        .step(
            (part, rows) -> {
              long[] place = {starts[Math.min(part, starts.length - 1)]};
              return Iterators.until(
                  () -> {
                    try {
                      return rows.hasNext() ? reader.read(rows.next(), place[0]++) : null;
                    } catch (StokesException e) {
                      found.add(
                          place[0],
                          "row %s of the %s: %s"
                              .formatted(Numbers.count(place[0]), what, e.getMessage()));
                      return null;
                    }
                  });
            });
  }
}

package dev.stokes.io.table;

import dev.stokes.StokesException;
import dev.stokes.algebra.Multilinear;
import dev.stokes.algebra.Term;
import dev.stokes.algebra.TermDatasets;
import dev.stokes.engine.spark.Columns;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.ParquetFolder;
import dev.stokes.number.NumberKind;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/**
 * Forms and tensors as Parquet. The kind, the degree and the format's version are metadata of the
 * index column.
 */
public final class ParquetFormat {
  private static final String VERSION_KEY = "stokes.version";
  private static final String KIND_KEY = "stokes.kind";
  private static final String DEGREE_KEY = "stokes.degree";
  private static final String NUMBERS_KEY = "stokes.coefficients";
  private static final String BOUNDS_KEY = "stokes.bounds";

  private ParquetFormat() {}

  private static Metadata metadata(Shape shape) {
    MetadataBuilder metadata =
        new MetadataBuilder()
            .putLong(VERSION_KEY, shape.isPlain() ? Kind.PLAIN_VERSION : Kind.EXACT_VERSION)
            .putString(KIND_KEY, Kind.of(shape).label());
    if (shape.isMultivector()) {
      return metadata.putString(NUMBERS_KEY, shape.coefficients().kind().toString()).build();
    }
    metadata.putLong(DEGREE_KEY, shape.indices());
    if (!shape.isPlain()) {
      Monomials keys = Monomials.of(shape);
      metadata
          .putString(NUMBERS_KEY, shape.coefficients().kind().toString())
          .putLongArray(
              BOUNDS_KEY, new long[] {keys.variables(), keys.dimension(), keys.totalDegree()});
    }
    return metadata.build();
  }

  /** Any terms as their table. */
  public static Dataset<?> table(SparkSession spark, Terms terms) {
    return terms.shape().isPlain()
        ? Multilinear.of(terms).toDataset(spark)
        : TermDatasets.toTable(terms, spark);
  }

  public static void write(SparkSession spark, Terms terms, Location folder) throws IOException {
    ParquetFolder.write(
        table(spark, terms).withMetadata(Term.INDEX, metadata(terms.shape())), folder);
  }

  public static Terms read(SparkSession spark, Location location, Kind assumed) throws IOException {
    Dataset<Row> table = ParquetFolder.open(spark, location);
    Metadata metadata =
        Arrays.stream(table.schema().fields())
            .map(StructField::metadata)
            .filter(m -> m.contains(VERSION_KEY))
            .findFirst()
            .orElse(Metadata.empty());
    if (!metadata.contains(VERSION_KEY)) {
      return ParquetFolder.blame(spark, location, () -> foreign(table, assumed, -1, true));
    }
    ParquetFolder.checkFinished(location);
    return ParquetFolder.blame(spark, location, () -> own(table, metadata));
  }

  private static Terms own(Dataset<Row> table, Metadata metadata) {
    Kind.checkVersion(metadata.getLong(VERSION_KEY));
    Kind kind = new Kind(metadata.getString(KIND_KEY), null);
    kind =
        metadata.contains(NUMBERS_KEY) ? kind.withNumbers(metadata.getString(NUMBERS_KEY)) : kind;
    long[] bounds = metadata.contains(BOUNDS_KEY) ? metadata.getLongArray(BOUNDS_KEY) : null;
    return TermDatasets.read(
        table,
        kind.keys(),
        kind.numbersOrDoubles(),
        kind.is(Kind.MULTIVECTOR) ? 0 : (int) metadata.getLong(DEGREE_KEY),
        bounds == null
            ? TermDatasets.CONSTANT
            : new Monomials((int) bounds[0], (int) bounds[1], bounds[2]),
        true);
  }

  /**
   * Another program's table. Strings are exact, and so is all but a double if that is asked for.
   *
   * @param degree that of the terms, or −1 for that of the first row
   * @param repeatable whether reading the table again would give the same rows
   */
  public static Terms foreign(Dataset<Row> table, Kind assumed, int degree, boolean repeatable) {
    DataType type =
        Columns.find(table.schema(), Term.COEFFICIENT)
            .map(StructField::dataType)
            .orElse(DataTypes.DoubleType);
    boolean floating = type instanceof DoubleType || type instanceof FloatType;
    NumberKind numbers = floating ? NumberKind.DOUBLES : assumed.numbersOrDoubles();
    numbers =
        type instanceof StringType && assumed.numbers() == null ? NumberKind.RATIONALS : numbers;
    boolean mixed = assumed.is(Kind.MULTIVECTOR);
    boolean constant = mixed || !(numbers.isExact() || TermDatasets.varies(table.schema()));
    return TermDatasets.read(
        table,
        assumed.keys(),
        numbers,
        mixed ? 0 : degree >= 0 ? degree : firstDegree(table),
        constant ? TermDatasets.CONSTANT : null,
        repeatable);
  }

  private static int firstDegree(Dataset<Row> table) {
    List<Row> first =
        table.select(Columns.index(table.schema(), Term.INDEX)).na().drop().takeAsList(1);
    if (first.isEmpty()) {
      throw new StokesException("the table has no index rows, so its degree is unknown");
    }
    return first.get(0).getList(0).size();
  }
}

package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.algebra.Term;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.engine.term.ExactSum;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Limits;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A number on each vertex, edge, face or cell of a {@link PolyhedralMesh}: a discrete form of
 * degree 0, 1, 2 or 3. A finite-volume solver's flux has degree 2, and its {@link #d} is each
 * cell's net outflow.
 *
 * <pre>{@code
 * DiscreteForm phi = MeshFiles.readFlux(spark, "cavity", "phi");
 * double net = phi.d().sum();
 * }</pre>
 *
 * <p>Sums have the same bits on the driver and on Spark, however the rows are ordered or split.
 * Coefficients are finite, and those that are 0 are left out. Immutable and safe to share between
 * threads.
 */
public final class DiscreteForm {
  /** A larger case is read by Spark. */
  static final double MAX_DRIVER_BYTES = 32e6;

  /** A table's rows travel in runs of about this many longs. */
  private static final int RUN = 1 << 16;

  private final PolyhedralMesh mesh;
  private final int degree;
  private final Parts<long[]> rows;

  /** Turns a row of a table into longs. */
  interface RowReader extends Serializable {
    long[] read(Row row);
  }

  DiscreteForm(PolyhedralMesh mesh, int degree, Parts<long[]> rows) {
    cells(degree);
    this.mesh = mesh;
    this.degree = degree;
    this.rows = rows;
  }

  /** What the forms of a degree have their values on. */
  static String cells(int degree) {
    if (degree < 0 || degree > 3) {
      throw new StokesException("a discrete form has a degree from 0 to 3, but this is " + degree);
    }
    return List.of("vertex", "edge", "face", "cell").get(degree);
  }

  static long[] row(int degree, long id, double coefficient) {
    if (!Double.isFinite(coefficient)) {
      throw new StokesException(
          "the coefficient of " + cells(degree) + " " + id + " is not finite");
    }
    return new long[] {id, Double.doubleToRawLongBits(coefficient)};
  }

  /** A table as runs of longs, which are kept, since it may not give the same rows twice. */
  static Parts<long[]> read(Dataset<Row> table, RowReader reader) {
    return Parts.of(new Cluster(Sessions.of(table)), table.javaRDD())
        .<long[]>step(
            (part, all) ->
                Iterators.until(
                    () -> {
                      LongStream.Builder run = LongStream.builder();
                      int length = 0;
                      while (all.hasNext() && length < RUN) {
                        long[] words = reader.read(all.next());
                        LongStream.of(words).forEach(run);
                        length += words.length;
                      }
                      return length == 0 ? null : run.build().toArray();
                    }))
        .pinned();
  }

  static double words(Parts<long[]> runs) {
    return runs.sum("rows of a table", run -> run.length);
  }

  static Parts<long[]> on(Optional<Cluster> cluster, Parts<long[]> runs) {
    return cluster.map(spark -> Parts.of(spark, runs.rdd(spark))).orElse(runs);
  }

  /** Returns the mesh. */
  public PolyhedralMesh mesh() {
    return mesh;
  }

  /** Returns the degree. */
  public int degree() {
    return degree;
  }

  /**
   * Returns the exterior derivative: on each cell of the next dimension, the signed sum over its
   * boundary. Reading it fails if this form has a value on an id that the mesh lacks.
   */
  public DiscreteForm d() {
    if (degree == 3) {
      throw new StokesException("a form on cells has no derivative in three dimensions");
    }
    return new DiscreteForm(mesh, degree + 1, mesh.d(degree, rows));
  }

  /** Returns the same form, held by Spark. */
  public DiscreteForm distribute(SparkSession spark) {
    return new DiscreteForm(mesh, degree, on(Optional.of(new Cluster(spark)), rows));
  }

  /** Returns the sum of the coefficients, rounded once. */
  public double sum() {
    Parts.Add<ExactSum, long[]> add =
        (sum, run) ->
            IntStream.range(0, run.length / 2)
                .forEach(i -> sum.add(Double.longBitsToDouble(run[2 * i + 1])));
    return rows.total("sum of a discrete form", ExactSum::new, add, ExactSum::add).value();
  }

  /** Returns the coefficients by their ids, on the driver. */
  public SortedMap<Long, Double> toMap() {
    SortedMap<Long, Double> all = new TreeMap<>();
    rows.iterator()
        .forEachRemaining(
            run -> {
              Limits.checkFitsOneProcess(
                  "the discrete form", 40.0 * (all.size() + run.length / 2.0));
              IntStream.range(0, run.length / 2)
                  .forEach(i -> all.put(run[2 * i], Double.longBitsToDouble(run[2 * i + 1])));
            });
    return all;
  }

  /** Returns the table that {@link PolyhedralMesh#form(int, Dataset)} reads. */
  public Dataset<Row> toDataset(SparkSession spark) {
    return spark.createDataFrame(
        rows.rdd(new Cluster(spark))
            .flatMap(
                run ->
                    IntStream.range(0, run.length / 2)
                        .mapToObj(
                            i ->
                                RowFactory.create(
                                    run[2 * i], Double.longBitsToDouble(run[2 * i + 1])))
                        .iterator()),
        new StructType()
            .add(cells(degree), DataTypes.LongType, false)
            .add(Term.COEFFICIENT, DataTypes.DoubleType, false));
  }

  @Override
  public String toString() {
    return "a discrete " + degree + "-form";
  }
}

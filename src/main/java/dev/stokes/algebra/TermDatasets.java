package dev.stokes.algebra;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.engine.spark.Columns;
import dev.stokes.engine.spark.Ingest;
import dev.stokes.engine.spark.Jobs;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.TermExtent;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.mllib.linalg.distributed.MatrixEntry;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple5;

/**
 * Converts between sums of terms and Spark's own distributed types.
 *
 * @hidden
 */
@Internal
public final class TermDatasets {
  /** The name of the column of a monomial's variables. */
  public static final String VARIABLES = "variables";

  /** The name of the column of their powers. */
  public static final String POWERS = "powers";

  /** The bounds of terms with no monomials. */
  public static final Monomials CONSTANT = new Monomials(0, Integer.MAX_VALUE, 0);

  private TermDatasets() {}

  /** Whether a table has monomials: as lists of variables and powers, or as p1, p2 and so on. */
  public static boolean varies(StructType schema) {
    return (Columns.find(schema, VARIABLES).isPresent() && Columns.find(schema, POWERS).isPresent())
        || (Columns.find(schema, Term.INDEX).isEmpty() && !Columns.numbered(schema, 'p').isEmpty());
  }

  /** Checks and sums a Dataset with the columns of a {@link Term}. */
  static Terms readPlain(Dataset<?> table, IndexRows keys, int degree) {
    Sessions.of(table); // A session that cannot serve is the first thing to say.
    Columns.index(table.schema(), Term.INDEX);
    // Unlike an exact table, this holds no strings.
    Columns.number(table.schema(), Term.COEFFICIENT);
    Terms terms =
        read(
            table,
            keys,
            NumberKind.DOUBLES,
            degree,
            varies(table.schema()) ? null : CONSTANT,
            false);
    if (!terms.isConstant()) {
      throw new StokesException(
          "the table has powers, so it holds a polynomial form; read it with PolynomialForm.from");
    }
    return TermMaps.tight(terms);
  }

  /**
   * Checks and sums a Dataset; see {@link Ingest#read} for {@code repeatable}.
   *
   * @param keys those of constant forms, of tensors, or of any multivector, which has no one degree
   * @param known the bounds of the terms, or null to find them in a pass of their own
   */
  public static Terms read(
      Dataset<?> table,
      Keys keys,
      NumberKind kind,
      int degree,
      @Nullable Monomials known,
      boolean repeatable) {
    SparkSession spark = Sessions.of(table);
    StructType schema = table.schema();
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Columns.index(schema, Term.INDEX), Columns.numberOrText(schema, Term.COEFFICIENT)));
    if (known == null || known.words() > 0) {
      columns.addAll(monomials(schema));
    }
    JavaRDD<Row> rows = table.select(columns.toArray(Column[]::new)).javaRDD();
    Monomials bounds =
        known != null ? known : columns.size() > 2 ? measure(rows).bounds() : CONSTANT;
    if (keys != IndexRows.ALTERNATING && bounds.words() > 0) {
      throw new StokesException("the coefficients of a tensor must be constant");
    }
    Shape shape =
        keys instanceof Blades
            ? Blades.of(Integer.MAX_VALUE, measure(rows).grade()).shape(Coefficients.of(kind))
            : bounds.shape(keys == IndexRows.ALTERNATING, Coefficients.of(kind), degree);
    return Ingest.read(
        spark,
        rows,
        shape,
        TermDatasets::readRow,
        number -> "row " + Numbers.count(number),
        repeatable);
  }

  /** The columns of variables and of powers, or none. */
  private static List<Column> monomials(StructType schema) {
    if (Columns.find(schema, VARIABLES).or(() -> Columns.find(schema, POWERS)).isPresent()) {
      return List.of(Columns.integers(schema, VARIABLES), Columns.integers(schema, POWERS));
    }
    List<String> powers = Columns.numbered(schema, 'p');
    return varies(schema)
        ? List.of(expr("sequence(1, " + powers.size() + ")"), Columns.gathered(schema, powers))
        : List.of();
  }

  private static TermExtent measure(JavaRDD<Row> rows) {
    return Jobs.perPartition(
            "degrees of the input",
            rows,
            records -> {
              TermExtent extent = new TermExtent();
              try {
                records.forEachRemaining(
                    row -> extent.add(integers(row, 0, "the index"), powers(row)));
              } catch (StokesException e) {
                // The next pass names this row.
              }
              return extent;
            })
        .stream()
        .reduce(new TermExtent(), TermExtent::add);
  }

  private static void readRow(Row row, TermBuilder out) {
    int[] index = integers(row, 0, "the index");
    int[] powers = powers(row);
    if (row.isNullAt(1)) {
      throw new StokesException("the coefficient of " + Rows.show(index) + " is null");
    }
    out.add(
        index,
        powers,
        row.get(1) instanceof Number number ? number : Rational.parse(row.getString(1)));
  }

  private static int[] integers(Row row, int column, String what) {
    return indices(Columns.integers(row, column, what));
  }

  private static int[] indices(long... numbers) {
    int[] row = new int[numbers.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = (int) numbers[i];
      if (row[i] != numbers[i]) {
        throw new StokesException("the index " + numbers[i] + " does not fit an int");
      }
    }
    return row;
  }

  private static int[] powers(Row row) {
    if (row.size() == 2) {
      return new int[0];
    }
    int[] variables = integers(row, 2, "the list of variables");
    int[] listed = integers(row, 3, "the list of powers");
    if (variables.length != listed.length) {
      throw new StokesException(
          "there are " + variables.length + " variables but " + listed.length + " powers");
    }
    Rows.check(variables, 0, variables.length);
    long degree = 0;
    for (int i = 0; i < listed.length; i++) {
      if (listed[i] < 0) {
        throw new StokesException("the power of x" + variables[i] + " is negative: " + listed[i]);
      }
      degree += listed[i];
    }
    // Refuses a variable or a degree past the limits before room is made for it.
    int[] powers = new int[new Monomials(Rows.max(variables), 0, degree).variables()];
    for (int i = 0; i < listed.length && powers.length > 0; i++) {
      powers[variables[i] - 1] += listed[i];
    }
    return powers;
  }

  /** Any terms as a table. A multivector has no monomials, and an exact number is a string. */
  public static Dataset<Row> toTable(Terms terms, SparkSession spark) {
    Shape shape = terms.shape();
    Encoder<int[]> integers = Encoders.bean(int[].class);
    FlatMapFunction<Block, Tuple5<int[], int[], int[], String, Double>> tuples =
        block ->
            Iterators.flatMap(
                block.slices(1 + block.size() / 4096).iterator(), slice -> tuples(shape, slice));
    Dataset<Row> table =
        terms
            .on(spark)
            .dataset()
            .flatMap(
                tuples,
                Encoders.tuple(integers, integers, integers, Encoders.STRING(), Encoders.DOUBLE()))
            // This says in the schema that a double is never null.
            .withColumn("_5", expr("coalesce(_5, 0D)"))
            .drop(shape.kind().isExact() ? "_5" : "_4")
            .toDF(Term.INDEX, VARIABLES, POWERS, Term.COEFFICIENT);
    return shape.isMultivector() ? table.drop(VARIABLES, POWERS) : table;
  }

  private static Iterator<Tuple5<int[], int[], int[], String, Double>> tuples(
      Shape shape, Block block) {
    List<Tuple5<int[], int[], int[], String, Double>> tuples = new ArrayList<>();
    TermMaps.forEach(
        shape,
        block,
        (index, powers, c) -> {
          int[] variables = new int[powers.length];
          int[] listed = new int[powers.length];
          int count = 0;
          for (int j = 0; j < powers.length; j++) {
            variables[count] = j + 1;
            listed[count] = powers[j];
            count += powers[j] > 0 ? 1 : 0;
          }
          tuples.add(
              new Tuple5<>(
                  index,
                  Arrays.copyOf(variables, count),
                  Arrays.copyOf(listed, count),
                  c instanceof Double ? "" : c.toString(),
                  c instanceof Double value ? value : 0.0));
        });
    return tuples.iterator();
  }

  static Dataset<Term> toDataset(Terms terms, SparkSession spark) {
    return terms
        .on(spark)
        .dataset()
        .flatMap((FlatMapFunction<Block, Term>) TermDatasets::terms, Term.encoder())
        .select(col(Term.INDEX), col(Term.COEFFICIENT))
        .as(Term.encoder());
  }

  static Iterator<Term> terms(Block block) {
    return IntStream.range(0, block.size())
        .mapToObj(term -> Term.of(block.row(term), block.coefficient(term)))
        .iterator();
  }

  static Terms read(CoordinateMatrix matrix) {
    JavaRDD<MatrixEntry> entries = matrix.entries().toJavaRDD();
    return Ingest.read(
        // A program that uses only RDDs has a context and no session yet.
        SparkSession.builder().getOrCreate(),
        entries,
        new Shape(false, 2, Integer.MAX_VALUE),
        (entry, out) -> out.add(indices(entry.i() + 1, entry.j() + 1), entry.value()),
        number -> "entry " + Numbers.count(number),
        false);
  }

  static CoordinateMatrix toMatrix(Terms terms, SparkSession spark) {
    if (terms.degree() != 2) {
      throw new StokesException("a matrix needs degree 2, but the degree is " + terms.degree());
    }
    boolean alternating = terms.shape().alternating();
    int n = Math.max(1, terms.maxIndex());
    JavaRDD<MatrixEntry> entries =
        terms
            .on(spark)
            .dataset()
            .javaRDD()
            .flatMap(TermDatasets::terms)
            .flatMap(
                term -> {
                  int i = term.getIndex()[0] - 1;
                  int j = term.getIndex()[1] - 1;
                  MatrixEntry entry = new MatrixEntry(i, j, term.getCoefficient());
                  MatrixEntry mirror = new MatrixEntry(j, i, -term.getCoefficient());
                  return (alternating ? List.of(entry, mirror) : List.of(entry)).iterator();
                });
    return new CoordinateMatrix(entries.rdd(), n, n);
  }
}

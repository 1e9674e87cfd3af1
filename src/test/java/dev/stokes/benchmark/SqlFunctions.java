package dev.stokes.benchmark;

import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.sql.StokesCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** The SQL functions on a table of small forms, against explode, join and group by. */
final class SqlFunctions {
  private static final String WEDGE = "SELECT id, stokes.wedge(f, g) AS result FROM forms";
  private static final String EVALUATE =
      "SELECT id, stokes.evaluate(f, vectors) AS result FROM forms";

  /** The sign is that of the four comparisons between two sorted pairs. */
  private static final String PLAIN_WEDGE =
      """
      WITH a AS (SELECT id, inline(f) FROM forms), b AS (SELECT id, inline(g) FROM forms),
      sums AS (
        SELECT a.id, sort_array(concat(a.index, b.index)) AS index,
          sum(a.coefficient * b.coefficient
            * sign(b.index[0] - a.index[0]) * sign(b.index[0] - a.index[1])
            * sign(b.index[1] - a.index[0]) * sign(b.index[1] - a.index[1])) AS coefficient
        FROM a JOIN b ON a.id = b.id AND NOT arrays_overlap(a.index, b.index)
        GROUP BY 1, 2)
      SELECT id, sort_array(collect_list(struct(index, coefficient))) AS result
      FROM sums WHERE coefficient != 0 GROUP BY id
      """;

  private static final String PLAIN_EVALUATE =
      """
      WITH terms AS (SELECT id, inline(f) FROM forms)
      SELECT id, sum(coefficient * (vectors[0][index[0] - 1] * vectors[1][index[1] - 1]
        - vectors[0][index[1] - 1] * vectors[1][index[0] - 1])) AS result
      FROM terms JOIN (SELECT id, vectors FROM forms) USING (id) GROUP BY id
      """;

  /** A determinant of order 2 is short enough to write out, and then no join is needed. */
  private static final String UNJOINED_EVALUATE =
      PLAIN_EVALUATE
          .replace("id, inline(f)", "id, vectors, inline(f)")
          .replace(" JOIN (SELECT id, vectors FROM forms) USING (id)", "");

  private static final String NO_FUNCTION = "SELECT id, struct(f, vectors) AS result FROM forms";

  private static final int TERMS = 3;
  private static final int DIMENSION = 8;

  private SqlFunctions() {}

  static void run(Bench bench) {
    SparkSession spark = bench.spark();
    spark.conf().set("spark.sql.catalog.stokes", StokesCatalog.class.getName());
    table(spark, 300_000);
    for (String query : List.of(WEDGE, PLAIN_WEDGE, EVALUATE, PLAIN_EVALUATE, UNJOINED_EVALUATE)) {
      digest(spark, query); // Warms up.
    }
    List<Runnable> ratios = new ArrayList<>();
    for (int rows : new int[] {1_000_000, 10_000_000}) {
      table(spark, rows);
      ratios.clear();
      ratios.add(compare(bench, "stokes.wedge", rows, WEDGE, PLAIN_WEDGE));
      ratios.add(compare(bench, "stokes.evaluate", rows, EVALUATE, PLAIN_EVALUATE));
    }
    long expected = digest(spark, EVALUATE);
    bench.job(
        "The last in plain SQL with no join", () -> digest(spark, UNJOINED_EVALUATE) == expected);
    double floor = Bench.typical(() -> digest(spark, NO_FUNCTION)).seconds();
    bench.later("Making and hashing f and vectors alone, 10,000,000 rows", Bench.time(floor));
    ratios.forEach(Runnable::run);
  }

  /** Reports both jobs, and returns what reports their ratio. */
  private static Runnable compare(
      Bench bench, String function, int rows, String query, String plainQuery) {
    String name = "%s, %,d rows".formatted(function, rows);
    Timed<Long> plain =
        bench.job("Plain SQL for " + name, () -> digest(bench.spark(), plainQuery), d -> d != 0);
    Timed<Long> ours = bench.job(name, () -> digest(bench.spark(), query), plain.result()::equals);
    boolean same = ours.result().equals(plain.result());
    return () ->
        bench.ratio(
            name, "2 : 2", ours.seconds(), "explode, join, group by", plain.seconds(), 10, same);
  }

  /** A hash of all results. Plain SQL has no row for an empty one, so those count as 0. */
  private static long digest(SparkSession spark, String query) {
    return spark
        .sql(query)
        .selectExpr("bit_xor(xxhash64(id, result) ^ xxhash64(id))")
        .first()
        .getLong(0);
  }

  /** Rows are cut from a hash as they are read. Their numbers are whole, so all sums are exact. */
  private static void table(SparkSession spark, int rows) {
    String vectors = array(2, slot -> array(DIMENSION, i -> number("v", DIMENSION * slot + i)));
    spark
        .range(rows)
        .selectExpr("id", "xxhash64(id) AS h", "xxhash64(~id) AS v")
        .selectExpr("id", form(0) + " AS f", form(TERMS) + " AS g", vectors + " AS vectors")
        .createOrReplaceTempView("forms");
  }

  private static String form(int first) {
    return array(
        TERMS,
        term -> {
          int digit = 2 * (first + term);
          String low = "int(1 + (shiftright(h, %d) & 3))".formatted(4 * digit);
          String high = "int(5 + (shiftright(h, %d) & 3))".formatted(4 * digit + 2);
          return "named_struct('index', array(%s, %s), 'coefficient', %s)"
              .formatted(low, high, number("h", digit + 1));
        });
  }

  private static String number(String hash, int hexDigit) {
    return "double((shiftright(%s, %d) & 15) - 7)".formatted(hash, 4 * hexDigit);
  }

  private static String array(int size, IntFunction<String> element) {
    return IntStream.range(0, size)
        .mapToObj(element)
        .collect(Collectors.joining(", ", "array(", ")"));
  }
}

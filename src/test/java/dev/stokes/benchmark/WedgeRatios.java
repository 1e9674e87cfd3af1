package dev.stokes.benchmark;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Multilinear;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.benchmark.SqlJoins.Digest;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Signs;
import dev.stokes.engine.term.Subsets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/** The wedge beside Spark SQL and Macaulay2. */
final class WedgeRatios {
  private static final int WARM_UP_QUERIES = 60;
  private static final int SMALL_CALLS = 200_000;

  private WedgeRatios() {}

  static void onSpark(Bench bench) {
    warmUp(bench.spark());
    compare(bench, "Wedge W1: n=24, k=4, 10,000 terms each", 10_000, 4, 24, 50);
    compare(bench, "Wedge W2: n=60, k=4, 3,000 terms each", 3_000, 4, 60, 30);
    compare(bench, "Wedge W3: n=24, k=6, 40,000 terms each", 40_000, 6, 24, 100);
    compare(bench, "Wedge: n=1,000, k=4, 3,000 terms each", 3_000, 4, 1000, 120);
    besideListing(bench);
  }

  /** Spark's planner is itself slow until it has been compiled, for us and for the peer. */
  private static void warmUp(SparkSession spark) {
    KForm a = KForm.random(300, 4, 24, 1);
    Supplier<Digest> peer = SqlJoins.onMasks(spark, a, a);
    for (int query = 0; query < WARM_UP_QUERIES; query++) {
      stored(a.distribute(spark).wedge(a));
      if (query % 4 == 0 && peer.get().terms() == 0) {
        throw new IllegalStateException("the peer found no terms");
      }
    }
  }

  /** The product, computed and cached. */
  static <T extends Multilinear<T>> T stored(T product) {
    if (product.isZero()) {
      throw new IllegalStateException("the product has no terms");
    }
    return product;
  }

  private static void compare(
      Bench bench, String name, int terms, int degree, int dimension, double target) {
    SparkSession spark = bench.spark();
    KForm a = KForm.random(terms, degree, dimension, 1).distribute(spark);
    KForm b = KForm.random(terms, degree, dimension, 2).distribute(spark);
    boolean masks = dimension <= Long.SIZE;
    Timed<Digest> peer =
        Bench.typical(masks ? SqlJoins.onMasks(spark, a, b) : SqlJoins.onArrays(spark, a, b));
    spark.catalog().clearCache();
    Timed<KForm> ours = Bench.typical(() -> stored(a.wedge(b)));
    Digest digest =
        masks ? SqlJoins.maskDigest(ours.result()) : SqlJoins.arrayDigest(ours.result());
    bench.ratio(
        name,
        "2 : 2",
        ours.seconds(),
        masks ? "SQL on bit masks" : "SQL on arrays",
        peer.seconds(),
        target,
        digest.equals(peer.result()));
    double useful =
        (double) terms
            * terms
            * Subsets.count(dimension - degree, degree)
            / Subsets.count(dimension, degree);
    bench.later(
        name,
        "%.1f ns of one core for each useful product".formatted(2e9 * ours.seconds() / useful));
  }

  /** W2 beside one core that writes each product into arrays, and sums nothing. */
  private static void besideListing(Bench bench) {
    KForm a = KForm.random(3_000, 4, 60, 1).distribute(bench.spark());
    KForm b = KForm.random(3_000, 4, 60, 2).distribute(bench.spark());
    Block left = a.terms().collect().whole();
    Block right = b.terms().collect().whole();
    long[] masks = new long[left.size() * right.size()];
    double[] values = new double[masks.length];
    Timed<Integer> listing = Bench.typical(() -> list(left, right, masks, values));
    Timed<KForm> ours = Bench.typical(() -> stored(a.wedge(b)));
    bench.ratio(
        "W2, as the time of both cores",
        "2 : 1",
        2 * ours.seconds(),
        "our own baseline: a list of the products",
        listing.seconds(),
        1 / 6.0,
        Arrays.stream(values, 0, listing.result()).sum()
            == ours.result().terms().sum((row, c) -> c));
  }

  private static int list(Block left, Block right, long[] masks, double[] values) {
    int count = 0;
    for (int i = 0; i < left.size(); i++) {
      long a = left.masks()[i];
      long crossings = Signs.crossingWord(a);
      for (int j = 0; j < right.size(); j++) {
        long b = right.masks()[j];
        masks[count] = a | b;
        values[count] =
            Signs.of(Long.bitCount(crossings & b)) * left.coefficient(i) * right.coefficient(j);
        count += Long.numberOfLeadingZeros(a & b) >>> 6;
      }
    }
    return count;
  }

  /** The same calls from Java and from the Python that STOKES_PYTHON names. */
  static void fromPython(Bench bench) {
    Bench.inFolder(
        folder -> {
          SparkSession spark = bench.spark();
          for (int seed = 1; seed <= 2; seed++) {
            KForm.random(1_000_000, 11, 24, seed)
                .toDataset(spark)
                .write()
                .parquet(folder + "/" + seed);
          }
          double[] seconds = new double[7];
          double[] answer = {};
          for (int round = 0; round < seconds.length; round++) {
            Timed<double[]> timed =
                Bench.once(
                    () -> {
                      KForm product =
                          KForm.from(spark.read().parquet(folder + "/1"), 11)
                              .wedge(KForm.from(spark.read().parquet(folder + "/2"), 11));
                      return new double[] {product.termCount(), product.norm()};
                    });
            seconds[round] = timed.seconds();
            answer = timed.result();
          }
          Arrays.sort(seconds);
          Optional<double[]> python =
              Bench.output(
                      System.getenv().getOrDefault("STOKES_PYTHON", "python3"),
                      Bench.ROOT.resolve("jobs/peers/wedge.py").toString(),
                      folder + "/1",
                      folder + "/2",
                      "" + seconds.length)
                  .map(Bench::numbers);
          if (python.isEmpty()) {
            System.out.println("Set STOKES_PYTHON to a Python that has the package stokes.");
            return;
          }
          double[] found = python.get();
          bench.ratio(
              "From Python: a wedge of two tables of 1,000,000 terms",
              "2 : 2",
              found[0],
              "From Java",
              seconds[seconds.length / 2],
              0.909,
              found[1] == answer[0] && found[2] == answer[1]);
        });
  }

  static void onDriver(Bench bench) {
    macaulay2(bench);
    bench.spark();
    int jobsBefore = bench.jobsStarted();
    KForm a = KForm.of(new int[][] {{3, 5, 4}, {4, 6, 1}}, 2, 7);
    KForm b = KForm.of(new int[][] {{1, 3}, {2, 4}, {3, 5}, {4, 6}, {5, 7}}, 1, 2, 3, 4, 5);
    Timed<Long> calls =
        Bench.typical(
            () -> {
              long terms = 0;
              for (int call = 0; call < SMALL_CALLS; call++) {
                terms += a.wedge(b).termCount();
              }
              return terms;
            });
    int jobs = bench.jobsStarted() - jobsBefore;
    bench.figure(
        "The paper's K1 ∧ K2",
        Bench.time(calls.seconds() / SMALL_CALLS)
            + " a call, "
            + jobs
            + " Spark jobs, "
            + bench.verdict(calls.result() == 2L * SMALL_CALLS && jobs == 0, "right"));
  }

  private static void macaulay2(Bench bench) {
    KForm a = KForm.random(3_000, 4, 24, 1);
    KForm b = KForm.random(3_000, 4, 24, 2);
    Timed<KForm> ours = Bench.typical(() -> a.wedge(b));
    try {
      Path input = Files.createTempFile("stokes-wedge", ".m2");
      Files.writeString(input, "{" + rows(a) + ",\n" + rows(b) + "}\n");
      Bench.output(
              "M2",
              "--script",
              Bench.ROOT.resolve("jobs/peers/wedge.m2").toString(),
              input.toString())
          .map(Bench::numbers)
          .ifPresentOrElse(
              peer ->
                  bench.ratio(
                      "Wedge: n=24, k=4, 3,000 terms each, on the driver",
                      "1 : 1",
                      ours.seconds(),
                      "Macaulay2",
                      peer[0],
                      100,
                      SqlJoins.arrayDigest(ours.result())
                          .equals(new Digest((long) peer[1], peer[2]))),
              () -> Bench.missing("Macaulay2", "macaulay2"));
      Files.delete(input);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String rows(KForm form) {
    return form.firstTerms(Integer.MAX_VALUE).stream()
        .map(
            term ->
                "[" + (long) term.getCoefficient() + ", " + Arrays.toString(term.getIndex()) + "]")
        .toList()
        .toString()
        .replace('[', '{')
        .replace(']', '}');
  }
}

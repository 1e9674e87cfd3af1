package dev.stokes.benchmark;

import dev.stokes.algebra.KForm;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.testing.Counts;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/** How time and memory change with the cores and with the work. */
final class Scaling {
  private static final int TURNS = 3;

  private Scaling() {}

  static void cores(Bench bench) {
    KForm a = KForm.random(40_000, 6, 24, 1);
    KForm b = KForm.random(40_000, 6, 24, 2);
    twoAgainstOne(
        bench, "Wedge W3 on two cores", 1.8, spark -> a.distribute(spark).wedge(b).norm());
    twoAgainstOne(
        bench,
        "2^29 Sobol points on two cores",
        1.7,
        spark -> IntegrationRatios.integrate(spark, IntegrationRatios.PAPER, 1L << 29).value());
  }

  /** The two take turns, so that a slow spell of the host cannot fall on one side alone. */
  private static void twoAgainstOne(
      Bench bench, String name, double target, Function<SparkSession, Double> work) {
    double[][] seconds = new double[2][TURNS];
    Set<Double> results = new HashSet<>();
    for (int turn = 0; turn < 2 * TURNS; turn++) {
      SparkSession spark = bench.spark(1 + turn % 2);
      Timed<Double> timed = Bench.typical(() -> work.apply(spark));
      seconds[turn % 2][turn / 2] = timed.seconds();
      results.add(timed.result());
    }
    bench.ratio(
        name,
        "2 : 1",
        Bench.median(Arrays.stream(seconds[1])),
        "one core",
        Bench.median(Arrays.stream(seconds[0])),
        target,
        results.size() == 1);
  }

  /** What W3 asks of Spark when it is planned for more cores than there are. */
  static void plans(Bench bench) {
    SparkSession spark = bench.spark();
    KForm a = KForm.random(40_000, 6, 24, 1);
    KForm b = KForm.random(40_000, 6, 24, 2);
    double norm = a.wedge(b).norm();
    bench.heading("| Wedge | Parallelism | Shuffled | Tasks | Widest stage | Answer |");
    for (String threshold : List.of("10MB", "-1")) {
      spark.conf().set(LargeJobs.BROADCAST, threshold);
      for (int cores : new int[] {2, 100, 1000}) {
        double[] found = {0};
        Counts counts =
            Counts.at(spark, cores, () -> found[0] = a.distribute(spark).wedge(b).norm());
        Bench.row(
            "W3%s | %,d | %,.1f MB | %,d | %,d | %s",
            threshold.equals("-1") ? " with broadcasting off" : "",
            cores,
            counts.shuffledBytes() / 1e6,
            counts.tasks(),
            counts.widestStage(),
            bench.verdict(found[0] == norm, "right"));
      }
    }
    spark.conf().unset(LargeJobs.BROADCAST);
  }

  static void growth(Bench bench) {
    SparkSession spark = bench.spark();
    for (int terms : new int[] {12_650, 40_000}) {
      KForm a = KForm.random(terms, 6, 24, 1).distribute(spark);
      KForm b = KForm.random(terms, 6, 24, 2).distribute(spark);
      WedgeRatios.stored(a.wedge(b));
      LargeJobs.wedge(bench, "Wedge: n=24, k=6, %,d terms each".formatted(terms), a, b);
    }
    for (int n : new int[] {17, 20}) {
      bench.job(
          "Pullback and back: dense, n=%d, k=%d".formatted(n, n / 2),
          () -> LargeJobs.roundTrip(PullbackRatios.dense(n / 2, n), n));
    }
    for (long samples : new long[] {100_000_000, 1_000_000_000}) {
      bench.job(
          "Sobol: %,d points".formatted(samples), () -> LargeJobs.integratesPaper(spark, samples));
    }
  }
}

package dev.stokes.benchmark;

import dev.stokes.algebra.KForm;
import dev.stokes.benchmark.Bench.Timed;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/** How time and memory change with the cores and with the work. */
final class Scaling {
  private Scaling() {}

  static void cores(Bench bench) {
    twoAgainstOne(
        bench,
        "Wedge W3 on two cores",
        spark ->
            KForm.random(40_000, 6, 24, 1)
                .distribute(spark)
                .wedge(KForm.random(40_000, 6, 24, 2))
                .norm());
    twoAgainstOne(
        bench,
        "2^29 Sobol points on two cores",
        spark -> IntegrationRatios.integrate(spark, IntegrationRatios.PAPER, 1L << 29).value());
  }

  private static void twoAgainstOne(Bench bench, String name, Function<SparkSession, Double> work) {
    SparkSession single = bench.spark(1);
    Timed<Double> one = Bench.best(() -> work.apply(single));
    SparkSession both = bench.spark(2);
    Timed<Double> two = Bench.best(() -> work.apply(both));
    bench.ratio(
        name, two.seconds(), "one core", one.seconds(), 1.7, one.result().equals(two.result()));
  }

  static void growth(Bench bench) {
    SparkSession spark = bench.spark();
    for (int terms : new int[] {12_650, 40_000}) {
      KForm a = KForm.random(terms, 6, 24, 1).distribute(spark);
      KForm b = KForm.random(terms, 6, 24, 2).distribute(spark);
      WedgeRatios.stored(a, b);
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

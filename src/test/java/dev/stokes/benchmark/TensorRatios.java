package dev.stokes.benchmark;

import dev.stokes.algebra.KTensor;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.benchmark.SqlJoins.Digest;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/** The tensor product and Alt beside Spark SQL. */
final class TensorRatios {
  private static final int TARGET = 20;

  private TensorRatios() {}

  static void run(Bench bench) {
    SparkSession spark = bench.spark();
    KTensor s = KTensor.random(3_000, 3, 100, 1).distribute(spark);
    KTensor t = KTensor.random(3_000, 3, 100, 2).distribute(spark);
    compare(
        bench,
        "Tensor product: n=100, k=3, 3,000 terms each",
        () -> s.tensorProduct(t),
        SqlJoins.tensorProduct(spark, s, t));
    // A multiple of 4!, so that both sides are exact.
    KTensor u = KTensor.random(400_000, 4, 200, 3).times(24).distribute(spark);
    compare(bench, "Alt: n=200, k=4, 400,000 terms", u::alt, SqlJoins.alt(spark, u));
  }

  private static void compare(
      Bench bench, String name, Supplier<KTensor> work, Supplier<Digest> sql) {
    Timed<Digest> peer = Bench.typical(sql);
    Timed<KTensor> ours = Bench.typical(() -> WedgeRatios.stored(work.get()));
    boolean same = SqlJoins.arrayDigest(ours.result()).equals(peer.result());
    bench.ratio(name, "2 : 2", ours.seconds(), "SQL on arrays", peer.seconds(), TARGET, same);
  }
}

package dev.stokes.benchmark;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Term;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.benchmark.SqlJoins.Digest;
import dev.stokes.field.FormField;
import dev.stokes.geometry.MetricField;
import dev.stokes.geometry.Multivector;
import dev.stokes.language.Scope;
import dev.stokes.simplify.Formulas;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** The geometric product beside Spark SQL, and curved metrics beside SymPy. */
final class GeometryRatios {
  private static final int TERMS = 10_000;
  private static final int DIMENSION = 24;
  private static final double[] POINT = {0.3, 2.5, 0.7, 0.4};

  private GeometryRatios() {}

  static void run(Bench bench) {
    SparkSession spark = bench.spark();
    Multivector a = random(1).distribute(spark);
    Multivector b = random(2).distribute(spark);
    Timed<Digest> peer = Bench.typical(SqlJoins.clifford(spark, a, b));
    spark.catalog().clearCache();
    Timed<Multivector> ours =
        Bench.typical(
            () -> {
              Multivector product = a.product(b);
              return product.isZero() ? a : product;
            });
    List<Digest> parts =
        IntStream.of(ours.result().grades())
            .mapToObj(k -> SqlJoins.maskDigest(ours.result().grade(k)))
            .toList();
    Digest digest =
        new Digest(
            parts.stream().mapToLong(Digest::terms).sum(),
            parts.stream().mapToDouble(Digest::checksum).sum());
    bench.ratio(
        "Geometric product: n=24, 10,000 terms each",
        "2 : 2",
        ours.seconds(),
        "SQL on bit masks",
        peer.seconds(),
        50,
        digest.equals(peer.result()));
    symbolic(bench, "d⋆F in Schwarzschild's metric, simplified", "charge", GeometryRatios::charge);
    symbolic(
        bench, "Laplacian of a 1-form, n=4, not diagonal", "laplacian", GeometryRatios::laplacian);
  }

  /** Blades drawn evenly from all of the algebra. */
  private static Multivector random(long seed) {
    Random random = new Random(seed);
    return Multivector.of(
        random
            .ints(0, 1 << DIMENSION)
            .distinct()
            .limit(TERMS)
            .mapToObj(
                mask ->
                    KForm.dx(
                            IntStream.rangeClosed(1, DIMENSION)
                                .filter(i -> (mask >> (i - 1) & 1) == 1)
                                .toArray())
                        .times(1 + Math.floorMod(mask, 9)))
            .toArray(KForm[]::new));
  }

  private static FormField charge() {
    Scope scope = Scope.of(Notation.of("t", "r", "a", "b")).let("symbols(M, q)");
    MetricField metric = scope.metric("[-(1 - 2M/r), 1/(1 - 2M/r), r^2, r^2 sin(a)^2]");
    return Formulas.simplify(metric.hodge(scope.field("q/r^2 dt^dr")).d());
  }

  private static FormField laplacian() {
    Scope scope = Scope.of(Notation.of("t", "x", "y", "z"));
    MetricField metric =
        scope.metric("[[-1, 0, 0, y], [0, 1 + t^2, z, 0], [0, z, 2, 0], [y, 0, 0, x^2]]");
    return metric.laplacian(scope.field("x y dt + sin(t) z dx + x^2 dy + exp(y) t dz"));
  }

  /** The peer prints its time, its count of terms, and each coefficient at the point. */
  private static void symbolic(Bench bench, String name, String problem, Supplier<FormField> work) {
    Timed<FormField> ours = Bench.typical(work);
    double[] values =
        ours.result().at(POINT).firstTerms(POINT.length).stream()
            .mapToDouble(Term::getCoefficient)
            .toArray();
    Bench.python("metrics.py", problem)
        .ifPresentOrElse(
            peer ->
                bench.ratio(
                    name,
                    "1 : 1",
                    ours.seconds(),
                    "SymPy",
                    peer[0],
                    10,
                    peer[1] == ours.result().termCount()
                        && IntStream.range(0, values.length)
                            .allMatch(i -> Bench.close(values[i], peer[i + 2], 1e-9))),
            () -> Bench.missing("SymPy", "python3-sympy"));
  }
}

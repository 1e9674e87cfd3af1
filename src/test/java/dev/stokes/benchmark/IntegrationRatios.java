package dev.stokes.benchmark;

import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.domain.Box;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.Integrator;
import dev.stokes.language.Expressions;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Sobol integration on the 9-cube beside SciPy with NumPy: one core each, in fresh processes. */
final class IntegrationRatios {
  static final int N = 9;

  static final FormField PAPER = density(j -> j + " x" + j + "^" + (j - 1));

  private static final FormField SIN_EXP =
      density(j -> "sin(x" + j + ") exp(-x" + (j % N + 1) + ")");

  private IntegrationRatios() {}

  private static FormField density(IntFunction<String> term) {
    String sum = IntStream.rangeClosed(1, N).mapToObj(term).collect(Collectors.joining(" + "));
    return Expressions.field("(" + sum + ") volume(" + N + ")");
  }

  static Estimate integrate(SparkSession spark, FormField form, long samples) {
    return Integrator.on(spark).withSamples(samples).integrate(form, Box.cube(N, 1));
  }

  static void run(Bench bench) {
    compare(bench, "The paper's dφ", "paper", 29, true, 15);
    compare(bench, "The same with no vector module", "paper", 27, false, 4);
    compare(bench, "Σ sin(x_j) exp(−x_(j+1))", "sinexp", 27, true, 5);
  }

  /** Prints the points a second of a second run on one Spark thread, and the integral. */
  public static void main(String[] args) {
    SparkSession spark = new Bench().spark(1);
    Supplier<Estimate> work =
        () ->
            integrate(
                spark, args[0].equals("paper") ? PAPER : SIN_EXP, 1L << Integer.parseInt(args[1]));
    Bench.once(work);
    Timed<Estimate> timed = Bench.once(work);
    System.out.println(
        (double) timed.result().samples() / timed.seconds() + " " + timed.result().value());
    Runtime.getRuntime().halt(0);
  }

  private static void compare(
      Bench bench, String name, String integrand, int bits, boolean vectors, int target) {
    double[] peer = Bench.python("sobol.py", integrand).orElse(null);
    if (peer == null) {
      Bench.missing("SciPy", "python3-scipy");
      return;
    }
    double[] ours =
        Bench.numbers(
            Bench.inFreshJvm(
                    option -> vectors || !option.contains("jdk.incubator.vector"),
                    IntegrationRatios.class,
                    integrand,
                    "" + bits)
                .orElseThrow());
    bench.ratio(
        name + ", per 10^8 points",
        "1 : 1",
        1e8 / ours[0],
        "SciPy",
        1e8 / peer[0],
        target,
        Bench.close(ours[1], peer[1], 1e-6));
  }
}

package dev.stokes.benchmark;

import dev.stokes.StokesException;
import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.RandomIntegrals;
import dev.stokes.language.Expressions;
import java.util.Arrays;

/**
 * Random integrals against their truths. STOKES_SEED picks them, and STOKES_COUNT says how many.
 */
final class GeneratedIntegrals {
  private static final int MAX_SAMPLES = 1 << 22;

  private GeneratedIntegrals() {}

  static void run(Bench bench) {
    long seed = Long.parseLong(System.getenv().getOrDefault("STOKES_SEED", "2026"));
    int count = Integer.parseInt(System.getenv().getOrDefault("STOKES_COUNT", "10000"));
    RandomIntegrals source = new RandomIntegrals(seed);
    bench.heading(
        "| Dimension | Cases | Convergent | Converged | Proved | Wrong or failed | Median time |");
    int[] percents = {80, 15, 5};
    for (int dimension = 1; dimension <= percents.length; dimension++) {
      int[] tally = new int[4];
      double[] times = new double[count * percents[dimension - 1] / 100];
      for (int i = 0; i < times.length; i++) {
        long start = System.nanoTime();
        judge(source.next(dimension), tally);
        times[i] = (double) (System.nanoTime() - start) / 1e9;
      }
      Arrays.sort(times);
      Bench.row(
          "%d | %,d | %,d | %,d | %,d | %s | %s",
          dimension,
          times.length,
          tally[0],
          tally[1],
          tally[2],
          bench.verdict(tally[3] == 0, "none"),
          Bench.time(times[times.length / 2]));
    }
  }

  /** Counts a case as convergent, converged, proved and wrong, in that order. */
  private static void judge(RandomIntegrals.Case known, int[] tally) {
    tally[0] += known.converges() ? 1 : 0;
    try {
      Estimate estimate =
          Integrator.local()
              .withMaxSamples(MAX_SAMPLES)
              .integrate(Expressions.field(known.form()), known.box());
      tally[1] += estimate.converged() ? 1 : 0;
      tally[2] += estimate.converged() && estimate.proved() ? 1 : 0;
      if (!known.allows(estimate)) {
        tally[3]++;
        System.out.println(
            "wrong: " + known + " gave " + estimate + (estimate.proved() ? ", proved" : ""));
      }
    } catch (RuntimeException e) {
      // To refuse a divergent integral is right.
      if (known.converges() || !(e instanceof StokesException)) {
        tally[3]++;
        System.out.println("failed: " + known + ": " + e);
      }
    }
  }
}

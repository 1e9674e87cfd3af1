package dev.stokes.benchmark;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The program behind jobs/benchmark. It fails on a wrong answer, and only reports a missed target.
 */
public final class Benchmark {
  private Benchmark() {}

  public static void main(String[] args) {
    Map<String, Consumer<Bench>> sections = new LinkedHashMap<>();
    sections.put("wedge", WedgeRatios::onSpark);
    sections.put("tensor", TensorRatios::run);
    sections.put("driver", WedgeRatios::onDriver);
    sections.put("pullback", PullbackRatios::run);
    sections.put("exact", ExactRatios::numbers);
    sections.put("polynomial", ExactRatios::polynomials);
    sections.put("proof", ExactRatios::proofs);
    sections.put("geometry", GeometryRatios::run);
    sections.put("generated", GeneratedIntegrals::run);
    sections.put("curvature", CurvatureRatios::run);
    sections.put("integrate", IntegrationRatios::run);
    sections.put("suites", Suites::run);
    sections.put("cores", Scaling::cores);
    sections.put("growth", Scaling::growth);
    sections.put("large", LargeJobs::run);
    sections.put("plans", Scaling::plans);
    sections.put("memory", SmallHeap::run);
    sections.put("sql", SqlFunctions::run);
    sections.put("files", Meshes::files);
    sections.put("mesh", Meshes::conservation);
    sections.put("balance", Balances::commands);
    sections.put("ranks", Balances::decomposed);
    sections.put("python", WedgeRatios::fromPython);
    sections.put("betti", Cohomology::run);
    sections.put("startup", StartUp::run);
    if (args.length == 2 && args[0].equals("--here")) {
      Bench bench = new Bench();
      sections.get(args[1]).accept(bench);
      bench.finish();
      System.exit(0);
    }
    List<String> chosen = args.length == 0 ? List.copyOf(sections.keySet()) : List.of(args);
    if (!sections.keySet().containsAll(chosen)) {
      System.out.println(
          "Usage: jobs/benchmark [SECTION...], where the sections are " + sections.keySet());
      System.exit(chosen.contains("--help") ? 0 : 2);
    }
    int jvms = Integer.parseInt(System.getenv().getOrDefault("STOKES_JVMS", "5"));
    System.out.printf(
        "Medians and ranges over %d fresh JVMs of Java %s, with %d cores and a heap of %.1f GB%n",
        jvms,
        Runtime.version(),
        Runtime.getRuntime().availableProcessors(),
        Runtime.getRuntime().maxMemory() / 1e9);
    System.exit(chosen.stream().filter(name -> !FreshRuns.run(name, jvms)).count() == 0 ? 0 : 1);
  }
}

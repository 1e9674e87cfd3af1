package dev.stokes.benchmark;

import dev.stokes.algebra.Notation;
import dev.stokes.field.FormField;
import dev.stokes.geometry.FormMatrix;
import dev.stokes.geometry.MetricField;
import dev.stokes.language.Expressions;
import dev.stokes.language.Scope;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Kerr's curvature beside SymPy and Maxima, each on one core. The peers get u = cos θ for a
 * coordinate.
 */
final class CurvatureRatios {
  private CurvatureRatios() {}

  static void run(Bench bench) {
    compare(bench, "Kerr's Ricci tensor, simplified to 0", "ricci", CurvatureRatios::ricci);
    compare(bench, "Kerr–Newman's Kretschmann scalar", "kretschmann", CurvatureRatios::kretschmann);
  }

  private static MetricField metric(String charge) {
    return Scope.of(Notation.of("t", "r", "θ", "φ"))
        .let("symbols(M, a, Q)")
        .let("S = r^2 + a^2 cos(θ)^2")
        .let("m = 2 M r - " + charge + "^2")
        .let("D = r^2 - m + a^2")
        .let("p = -m a sin(θ)^2/S")
        .metric(
            "[[m/S - 1,0,0,p], [0,S/D,0,0], [0,0,S,0], [p,0,0,((r^2 + a^2)^2 - D a^2 sin(θ)^2) sin(θ)^2/S]]");
  }

  /** The number of entries that are not 0. */
  private static double ricci() {
    FormMatrix ricci = metric("0").ricci();
    return IntStream.range(0, 16).filter(e -> !ricci.get(e / 4 + 1, e % 4 + 1).isZero()).count();
  }

  private static double kretschmann() {
    FormField scalar = metric("Q").kretschmann();
    for (String[] value : new String[][] {{"M", "1"}, {"a", "1/2"}, {"Q", "1/4"}}) {
      scalar = scalar.substitute(FormField.symbol(value[0]), Expressions.field(value[1]));
    }
    return scalar.at(0, 2.5, Math.acos(0.6)).coefficient();
  }

  private static void compare(Bench bench, String name, String problem, Supplier<Double> work) {
    // HotSpot needs a few seconds of this before its code is final.
    IntStream.range(0, 60).forEach(run -> Bench.once(work));
    Bench.Timed<Double> ours = Bench.typical(work);
    BiConsumer<String, double[]> row =
        (peer, found) ->
            bench.ratio(
                name,
                "1 : 1",
                ours.seconds(),
                peer,
                found[0],
                peer.equals("SymPy") ? 10 : 1,
                Bench.close(ours.result(), found[1], 1e-12));
    Bench.python("kerr.py", problem)
        .ifPresentOrElse(
            found -> row.accept("SymPy", found), () -> Bench.missing("SymPy", "python3-sympy"));
    String script =
        "problem: \"%s\"$ batchload(\"%s\")$"
            .formatted(problem, Bench.ROOT.resolve("jobs/peers/kerr.mac"));
    Bench.output("maxima", "--very-quiet", "--batch-string=" + script)
        .filter(text -> text.contains("\nresult "))
        .map(
            text -> Bench.numbers(text.substring(text.indexOf("\nresult ") + "\nresult ".length())))
        .ifPresentOrElse(
            found -> row.accept("Maxima", found),
            () -> Bench.missing("Maxima", "maxima maxima-share"));
  }
}

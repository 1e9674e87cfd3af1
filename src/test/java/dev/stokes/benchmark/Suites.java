package dev.stokes.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.domain.Box;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.Integrator;
import dev.stokes.language.Expressions;
import dev.stokes.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The standard test integrals on one core, beside GSL's CQUAD, Arb, and Cuba's Cuhre, Vegas and
 * Divonne. A run is a success if it claims an error within the tolerance of the value, and is right
 * to twice that error.
 */
final class Suites {
  private static final Path PROBLEMS =
      Bench.ROOT.resolve("src/test/resources/reference/problems.jsonl");
  private static final int CAP = 1 << 22;
  private static final int TURNS = 150;

  /** A longer run needs no warming, and is timed twice. */
  private static final double SHORT_SECONDS = 0.005;

  /** Genz's families that are products of functions of one variable, which we take apart. */
  private static final Pattern SEPARABLE = Pattern.compile("genz-(prod|gauss|c0|disc)-.*");

  private record Run(boolean claims, boolean right, double evaluations, double seconds) {
    static Run of(
        boolean converged,
        double value,
        double error,
        double truth,
        double evaluations,
        double seconds) {
      return new Run(
          converged,
          Math.abs(value - truth) <= 2 * error + 4 * Math.ulp(truth),
          evaluations,
          seconds);
    }

    boolean succeeds() {
      return claims && right;
    }
  }

  /** One problem at one tolerance, with the times of our runs so far. */
  private record Trial(
      String suite, String key, JsonNode problem, double tolerance, List<Run> runs) {
    Run ours() {
      List<Run> warm =
          runs.stream()
              .skip(runs.size() / 2)
              .sorted(Comparator.comparingDouble(Run::seconds))
              .toList();
      return warm.get(warm.size() / 2);
    }

    Run of(String[] words) {
      double[] n = Arrays.stream(words).skip(2).mapToDouble(Double::parseDouble).toArray();
      return Run.of(n[0] == 1, n[1], n[2], problem.get("truth").asDouble(), n[3], n[4]);
    }
  }

  private record Pair(Run ours, Run peer) {}

  private Suites() {}

  static void run(Bench bench) {
    List<Trial> trials = trials();
    for (int turn = 0; turn < TURNS; turn++) {
      for (Trial trial : trials) {
        if (turn < 2
            || (turn < 20 && trial.ours().seconds < 20 * SHORT_SECONDS)
            || trial.runs.get(trial.runs.size() - 1).seconds < SHORT_SECONDS) {
          trial.runs.add(
              ours(trial.problem, trial.tolerance, trial.problem.get("truth").asDouble()));
        }
      }
    }
    bench.heading(
        "| Suite and tolerance | Peer, on one core as we are | Runs | Successes | Wrong | Peer's successes | Peer wrong | Ratio of times | Target | Ratio of evaluations |");
    String cuba = "gcc libgsl-dev r-cran-cubature";
    compare(bench, trials, "Arb", 1, peer("Arb", "gcc libflint-arb-dev", "arb.py"));
    compare(bench, trials, "CQUAD", 1 / 20.0, peer("GSL", cuba, "suites.py", "CQUAD"));
    compare(bench, trials, "Cuhre", 1 / 3.0, peer("Cuba", cuba, "suites.py", "CUHRE"));
    compare(bench, trials, "Vegas", 0, peer("Cuba", cuba, "suites.py", "VEGAS"));
    compare(bench, trials, "Divonne", 0, peer("Cuba", cuba, "suites.py", "DIVONNE"));
  }

  private static Map<String, String[]> peer(
      String name, String packages, String script, String... method) {
    Map<String, String[]> runs = new HashMap<>();
    Bench.output(
            Stream.concat(
                    Stream.of(
                        "/usr/bin/python3",
                        Bench.ROOT.resolve("jobs/peers/" + script).toString(),
                        PROBLEMS.toString()),
                    Stream.of(method))
                .toArray(String[]::new))
        .ifPresentOrElse(
            text ->
                text.lines()
                    .map(line -> line.split(" ", -1))
                    .forEach(words -> runs.put(words[0] + " " + words[1], words)),
            () -> Bench.missing(name, packages));
    return runs;
  }

  private static List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    for (JsonNode problem : problems()) {
      String id = problem.get("id").asText();
      String family =
          !id.startsWith("genz") ? "" : SEPARABLE.matcher(id).matches() ? ", separable" : ", other";
      for (JsonNode run : problem.get("runs")) {
        double tolerance = run.get("tolerance").asDouble();
        String level = " %.0e".formatted(tolerance);
        trials.add(
            new Trial(
                problem.get("suite").asText() + family + level,
                id + level,
                problem,
                tolerance,
                new ArrayList<>()));
      }
    }
    return trials;
  }

  /** A row for each suite, of the problems that the peer ran. */
  private static void compare(
      Bench bench, List<Trial> trials, String peer, double target, Map<String, String[]> theirs) {
    trials.stream()
        .filter(trial -> theirs.containsKey(trial.key))
        .collect(
            Collectors.groupingBy(
                Trial::suite,
                TreeMap::new,
                Collectors.mapping(
                    trial -> new Pair(trial.ours(), trial.of(theirs.get(trial.key))),
                    Collectors.toList())))
        .forEach(
            (suite, pairs) ->
                report(bench, suite + " | " + peer, suite.startsWith("peaks") ? 0 : target, pairs));
  }

  private static List<JsonNode> problems() {
    try {
      return Files.readAllLines(PROBLEMS).stream().map(Cli::parse).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Our tolerance is of the absolute value's integral and the peers' of the value, so ours is
   * tightened to match. Every try counts.
   */
  private static Run ours(JsonNode problem, double tolerance, double truth) {
    FormField form = Expressions.field(problem.get("form").asText());
    List<String[]> sides =
        Arrays.stream(problem.get("box").asText().split(",", -1))
            .map(side -> side.split(":", -1))
            .toList();
    Box box =
        Box.of(
            sides.stream().mapToDouble(ends -> Expressions.number(ends[0])).toArray(),
            sides.stream().mapToDouble(ends -> Expressions.number(ends[1])).toArray());
    double samples = 0;
    double seconds = 0;
    for (double asked = tolerance; ; asked /= 2) {
      Integrator integrator = Integrator.local().withTolerance(asked).withMaxSamples(CAP);
      Timed<Estimate> timed = Bench.once(() -> integrator.integrate(form, box));
      Estimate estimate = timed.result();
      samples += (double) estimate.samples();
      seconds += timed.seconds();
      if (!estimate.converged() || estimate.error() <= tolerance * Math.abs(estimate.value())) {
        return Run.of(
            estimate.converged(), estimate.value(), estimate.error(), truth, samples, seconds);
      }
    }
  }

  private static void report(Bench bench, String name, double target, List<Pair> pairs) {
    List<Pair> both =
        pairs.stream().filter(pair -> pair.ours.succeeds() && pair.peer.succeeds()).toList();
    double ratio = median(both, Run::seconds);
    Bench.row(
        "%s | %d | %d | %s | %d | %d | %s | %s | %s",
        name,
        pairs.size(),
        pairs.stream().filter(pair -> pair.ours.succeeds()).count(),
        bench.verdict(
            pairs.stream().noneMatch(pair -> pair.ours.claims && !pair.ours.right), "none"),
        pairs.stream().filter(pair -> pair.peer.succeeds()).count(),
        pairs.stream().filter(pair -> pair.peer.claims && !pair.peer.right).count(),
        both.isEmpty() ? "" : Bench.times(ratio),
        target == 0 ? "" : Bench.target(ratio, target),
        both.isEmpty() ? "" : Bench.times(median(both, Run::evaluations)));
  }

  /** The median of the peer's cost over ours. */
  private static double median(List<Pair> pairs, ToDoubleFunction<Run> cost) {
    return pairs.isEmpty()
        ? 0
        : Bench.median(
            pairs.stream()
                .mapToDouble(
                    pair -> cost.applyAsDouble(pair.peer) / cost.applyAsDouble(pair.ours)));
  }
}

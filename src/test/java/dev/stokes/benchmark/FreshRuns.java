package dev.stokes.benchmark;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a section in several fresh JVMs, and merges the tables that they print. */
final class FreshRuns {
  private static final Pattern RATIO = Pattern.compile("([0-9.]+)×");
  private static final Pattern TIME = Pattern.compile("([0-9.]+) (µs|ms|s|ns)\\b");

  private FreshRuns() {}

  /**
   * Prints each row from the JVM in which it was the median, and says whether all answers were
   * right.
   */
  static boolean run(String section, int count) {
    List<List<String>> runs =
        Stream.generate(() -> Bench.inFreshJvm(option -> true, Benchmark.class, "--here", section))
            .limit(count)
            .map(
                output ->
                    output.orElse("The section " + section + " failed: WRONG").lines().toList())
            .toList();
    System.out.println();
    if (runs.stream().map(List::size).distinct().count() > 1) {
      runs.forEach(lines -> lines.forEach(System.out::println));
    } else {
      IntStream.range(0, runs.get(0).size())
          .forEach(
              i -> System.out.println(merged(runs.stream().map(lines -> lines.get(i)).toList())));
    }
    return runs.stream().flatMap(List::stream).noneMatch(line -> line.contains("WRONG"));
  }

  /**
   * The version of a row with a wrong answer, or else the median one, with the range of its figure.
   */
  private static String merged(List<String> versions) {
    List<String> sorted =
        versions.stream().sorted(Comparator.comparingDouble(FreshRuns::size)).toList();
    String row =
        versions.stream()
            .filter(line -> line.contains("WRONG"))
            .findAny()
            .orElse(sorted.get(sorted.size() / 2));
    return figure(row)
        .filter(found -> versions.size() > 1)
        .map(
            found ->
                "%s (%s to %s)%s"
                    .formatted(
                        row.substring(0, found.end()),
                        figure(sorted.get(0)).orElse(found).group(),
                        figure(sorted.get(sorted.size() - 1)).orElse(found).group(),
                        row.substring(found.end())))
        .orElse(row);
  }

  /** A row's first ratio, or else its first time. */
  private static Optional<MatchResult> figure(String row) {
    return RATIO
        .matcher(row)
        .results()
        .findFirst()
        .or(() -> TIME.matcher(row).results().findFirst());
  }

  private static double size(String row) {
    return figure(row)
        .map(
            found ->
                Double.parseDouble(found.group(1))
                    * (found.group().endsWith("µs")
                        ? 1e-6
                        : found.group().endsWith("ms") ? 1e-3 : 1))
        .orElse(0.0);
  }
}

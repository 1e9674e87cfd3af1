package dev.stokes.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.sql.SparkSession;

/** The session, the clock and the tables that all sections share. */
final class Bench {
  static final Path ROOT = Path.of(System.getProperty("stokes.root", "."));

  /** A measurement repeats until it has this many runs, or has taken this long. */
  private static final int RUNS = 12;

  private static final double SECONDS = 6;

  record Timed<T>(T result, double seconds) {}

  private final Usage usage = new Usage();
  private final Map<String, String> postponed = new LinkedHashMap<>();
  private SparkSession spark;
  private String heading = "";
  private boolean allRight = true;

  SparkSession spark() {
    return spark(2);
  }

  SparkSession spark(int cores) {
    if (spark != null && spark.sparkContext().defaultParallelism() != cores) {
      spark.stop();
      spark = null;
    }
    if (spark == null) {
      spark =
          SparkSession.builder()
              .master("local[" + cores + "]")
              .config("spark.ui.enabled", false)
              .config(
                  "spark.sql.shuffle.partitions", 2L * cores) // The peers' best; 200 slows them.
              .getOrCreate();
      spark.sparkContext().addSparkListener(usage);
    }
    return spark;
  }

  static <T> Timed<T> once(Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    return new Timed<>(result, (System.nanoTime() - start) / 1e9);
  }

  /**
   * The median of the later half of several runs, each on a clean heap. The earlier ones warm up.
   */
  static <T> Timed<T> typical(Supplier<T> work) {
    List<Double> times = new ArrayList<>();
    for (double spent = 0; ; ) {
      Usage.collect();
      Timed<T> timed = once(work);
      times.add(timed.seconds());
      spent += timed.seconds();
      if (times.size() == RUNS || spent > SECONDS) {
        return new Timed<>(
            timed.result(), median(times.stream().skip(times.size() / 2).mapToDouble(t -> t)));
      }
    }
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }

  /** A ratio is always the peer's time over ours. The cores are ours and then the peer's. */
  void ratio(
      String workload,
      String cores,
      double ours,
      String peer,
      double theirs,
      double target,
      boolean same) {
    heading("| Workload | Cores | Stokes | Peer | Peer's time | Ratio | Target | Answers |");
    row(
        "%s | %s | %s | %s | %s | %s | %s | %s",
        workload,
        cores,
        time(ours),
        peer,
        time(theirs),
        times(theirs / ours),
        target(theirs / ours, target),
        verdict(same, "equal"));
  }

  /** A ratio, to three digits. */
  static String times(double ratio) {
    return new BigDecimal(ratio, new MathContext(3)).toPlainString() + "×";
  }

  static String target(double ratio, double target) {
    return "at least "
        + new BigDecimal(target, new MathContext(3)).stripTrailingZeros().toPlainString()
        + (ratio >= target ? "" : ", MISSED");
  }

  /** Runs a job once, and reports what it took and whether it says that its answer is right. */
  void job(String workload, Supplier<Boolean> work) {
    job(workload, work, right -> right);
  }

  /** Runs a job once, and checks its result off the clock. */
  <T> Timed<T> job(String workload, Supplier<T> work, Predicate<T> check) {
    heading("| Job | Time | Peak heap | Shuffled | Tasks | Longest task | Answer |");
    usage.reset();
    Timed<T> timed = once(work);
    usage.settle();
    row(
        "%s | %s | %,.0f MB | %,.1f MB | %,d | %s | %s",
        workload,
        time(timed.seconds()),
        usage.peakHeap() / 1e6,
        usage.shuffled() / 1e6,
        usage.tasks(),
        time(usage.longestTask()),
        verdict(check.test(timed.result()), "right"));
    return timed;
  }

  void figure(String what, String value) {
    heading("| Measure | Figure |");
    row("%s | %s", what, value);
  }

  /** Keeps a figure for the end of the run, so that it does not split a table. */
  void later(String what, String value) {
    postponed.put(what, value);
  }

  void finish() {
    postponed.forEach(this::figure);
  }

  int jobsStarted() {
    usage.settle();
    return usage.jobs();
  }

  String verdict(boolean right, String word) {
    allRight &= right;
    return right ? word : "WRONG";
  }

  boolean allRight() {
    return allRight;
  }

  static boolean close(double actual, double expected, double relative) {
    return Math.abs(actual - expected) <= relative * Math.abs(expected);
  }

  static String time(double seconds) {
    return seconds < 1e-3
        ? String.format(Locale.ROOT, "%.2f µs", seconds * 1e6)
        : seconds < 1
            ? String.format(Locale.ROOT, "%.1f ms", seconds * 1e3)
            : String.format(Locale.ROOT, "%.2f s", seconds);
  }

  /** The output of another program, or none if it is missing or fails. */
  static Optional<String> output(String... command) {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("OPENBLAS_")); // They can slow NumPy.
    try {
      Process process = builder.start();
      process.getOutputStream().close();
      String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return process.waitFor() == 0 ? Optional.of(text.strip()) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * The output of a main class in a fresh JVM with this one's options, but for those that fail a
   * test.
   */
  static Optional<String> inFreshJvm(
      Predicate<String> options, Class<?> main, String... arguments) {
    return output(
        Stream.of(
                Stream.of(ProcessHandle.current().info().command().orElseThrow()),
                ManagementFactory.getRuntimeMXBean().getInputArguments().stream().filter(options),
                Stream.of("-cp", System.getProperty("java.class.path"), main.getName()),
                Stream.of(arguments))
            .flatMap(words -> words)
            .toArray(String[]::new));
  }

  /** The numbers that a script in jobs/peers prints under Debian's Python. */
  static Optional<double[]> python(String script, String... arguments) {
    return output(
            Stream.concat(
                    Stream.of("/usr/bin/python3", ROOT.resolve("jobs/peers/" + script).toString()),
                    Stream.of(arguments))
                .toArray(String[]::new))
        .map(Bench::numbers);
  }

  static double[] numbers(String text) {
    return Stream.of(text.split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }

  /** Runs work in a folder that is deleted afterwards. */
  static void inFolder(Consumer<Path> work) {
    try {
      Path folder = Files.createTempDirectory("stokes");
      try {
        work.accept(folder);
      } finally {
        FileUtil.fullyDelete(folder.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void missing(String peer, String debianPackage) {
    System.out.println(
        "\n"
            + peer
            + " did not run, so its row is left out. Install it with: apt-get install "
            + debianPackage);
  }

  void heading(String columns) {
    if (!columns.equals(heading)) {
      heading = columns;
      System.out.println("\n" + columns + "\n" + columns.replaceAll("[^|]+", "---"));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void row(String format, Object... cells) {
    System.out.println("| " + String.format(Locale.ROOT, format, cells) + " |");
  }
}

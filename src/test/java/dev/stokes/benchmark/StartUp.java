package dev.stokes.benchmark;

import dev.stokes.benchmark.Bench.Timed;
import java.util.Optional;
import java.util.stream.Stream;

/** The wait for whole commands, from the launcher's start to its exit. */
final class StartUp {
  private StartUp() {}

  static void run(Bench bench) {
    command(bench, "`--help`", "Usage", "--help");
    command(bench, "`eval 'd(x dy - y dx)'`", "2 dx1^dx2", "eval", "d(x dy - y dx)");
    command(
        bench, "`integrate --form 'dx/sqrt(x)'`", "converged", "integrate", "--form", "dx/sqrt(x)");
    command(
        bench,
        "`mesh` of a small file",
        "cells",
        "mesh",
        Bench.ROOT.resolve("src/test/resources/meshes/box-4.1.msh").toString());
    command(
        bench,
        "`balance` of a small case",
        "balanced",
        "balance",
        "--allow=1",
        Bench.ROOT.resolve("jobs/examples/leaky-duct").toString());
    awaitArchive();
    Timed<Optional<String>> ours = launch("verify");
    Timed<Optional<String>> bare =
        Bench.typical(() -> Bench.inFreshJvm(option -> !option.startsWith("-Xms"), StartUp.class));
    bench.ratio(
        "`verify`, from its second run on",
        "2 : 2",
        ours.seconds(),
        "starting and stopping a SparkSession",
        bare.seconds(),
        1 / 0.75,
        ours.result().orElse("").contains("agree") && bare.result().isPresent());
  }

  /** The peer of the main job. */
  public static void main(String[] args) {
    new Bench().spark().stop();
  }

  /** The first run leaves the making of the class-data archive to a process of its own. */
  private static void awaitArchive() {
    launch("verify");
    Bench.output(
        "bash",
        "-c",
        "for i in {1..60}; do find \"$0\"/target -name '*.jsa' -newer \"$0\"/target/stokes-spark.jar | grep -q . && break; sleep 1; done",
        Bench.ROOT.toString());
  }

  private static Timed<Optional<String>> launch(String... arguments) {
    String[] command =
        Stream.concat(Stream.of(Bench.ROOT.resolve("jobs/stokes").toString()), Stream.of(arguments))
            .toArray(String[]::new);
    return Bench.typical(() -> Bench.output(command));
  }

  private static void command(Bench bench, String name, String expected, String... arguments) {
    Timed<Optional<String>> timed = launch(arguments);
    bench.figure(
        name,
        Bench.time(timed.seconds())
            + ", "
            + bench.verdict(timed.result().orElse("").contains(expected), "right"));
  }
}

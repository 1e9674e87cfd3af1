package dev.stokes.cli;

import dev.stokes.StokesException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.FileUtil;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import scala.tools.nsc.MainGenericRunner;

/** Scala's own prompt, set up as spark-shell would so that closures typed at it reach executors. */
@Command(name = "shell", description = "Open a Scala prompt with spark and the library ready.")
final class ShellCommand implements Callable<Integer> {
  @Mixin SparkOptions spark = new SparkOptions();

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "A Scala script to run before the first prompt.")
  @Nullable Path script;

  @Override
  public Integer call() throws IOException {
    SparkOptions.requireSubmit();
    if (script != null && !Files.isRegularFile(script)) {
      throw new StokesException(script + ": no such file");
    }
    Path scratch = Files.createTempDirectory("stokes-shell");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtil.fullyDelete(scratch.toFile())));
    Path classes = Files.createDirectory(scratch.resolve("classes"));
    Path startUp = scratch.resolve("shell.scala");
    try (InputStream bundled =
        Objects.requireNonNull(ShellCommand.class.getResourceAsStream("shell.scala"))) {
      Files.copy(bundled, startUp);
    }
    spark.settings.put("spark.repl.class.outputDir", classes.toString());
    spark.session();
    System.setProperty(
        "scala.repl.welcome", "Stokes for Spark. Try 2 * dx /\\ dy + dz /\\ dx, or :quit.");
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-usejavacp",
                "-Yrepl-class-based",
                "-Yrepl-outdir",
                classes.toString(),
                "-I",
                startUp.toString()));
    if (script != null) {
      arguments.addAll(
          List.of("-I", Files.copy(script, scratch.resolve("script.scala")).toString()));
    }
    return new MainGenericRunner().process(arguments.toArray(String[]::new))
        ? Exit.SUCCESS
        : Exit.FAILURE;
  }
}

package dev.stokes.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs the packaged product in a process of its own. */
public final class Processes {
  public static final Path ROOT = Path.of("").toAbsolutePath();
  public static final String STOKES = ROOT.resolve("jobs/stokes").toString();

  /** Only a guard against a hang. */
  private static final int MAX_MINUTES = 8;

  private Processes() {}

  public static ProcessBuilder builder(
      Path folder, Map<String, String> environment, String... command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().remove("SPARK_HOME");
    builder.environment().putAll(environment);
    return builder
        .redirectOutput(folder.resolve("stdout").toFile())
        .redirectError(folder.resolve("stderr").toFile());
  }

  public static Cli run(
      Path folder, String input, Map<String, String> environment, String... command)
      throws IOException, InterruptedException {
    Path in = Files.writeString(folder.resolve("stdin"), input);
    return finish(folder, builder(folder, environment, command).redirectInput(in.toFile()).start());
  }

  public static Cli finish(Path folder, Process process) throws IOException, InterruptedException {
    if (!process.waitFor(MAX_MINUTES, TimeUnit.MINUTES)) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
    return new Cli(
        process.exitValue(),
        Files.readString(folder.resolve("stdout")),
        Files.readString(folder.resolve("stderr")));
  }
}

package dev.stokes.cli;

import static dev.stokes.testing.Processes.STOKES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.testing.Cli;
import dev.stokes.testing.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  @TempDir Path folder;

  private Path program(String path, String body) throws Exception {
    Path file = folder.resolve(path);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true))
        .isTrue();
    return file;
  }

  @Test
  void theMainJobRunsThroughASymlinkQuietlyAndWithTheSameBitsOnAnyMaster() throws Exception {
    Path link =
        Files.createSymbolicLink(
            Files.createDirectory(folder.resolve("my tools")).resolve("stokes"), Path.of(STOKES));
    Cli run =
        Processes.run(
            folder, "", Map.of(), link.toString(), "verify", "--json", "--master=local[3]");
    assertThat(run).isEqualTo(new Cli(0, Cli.run("verify", "--json").out(), ""));
    assertThat(run.json().get("verdict").asText()).isEqualTo("agree");
  }

  @Test
  void aSmallEvalStartsNeitherSparkNorMavenInAnyLocale() throws Exception {
    String spy = program("spy/mvn", "exit 9").getParent().toString();
    Map<String, String> environment =
        Map.of("PATH", spy + ":" + System.getenv("PATH"), "SPARK_HOME", spy, "LC_ALL", "C");
    Path script = Files.writeString(folder.resolve("run.sh"), "exec \"$1\" eval 'd(x dy) ∧ dz'\n");
    assertThat(Processes.run(folder, "", environment, "sh", script.toString(), STOKES))
        .isEqualTo(new Cli(0, "dx1^dx2^dx3\n", ""));
  }

  @Test
  void aSmallIntegralAndItsReportNeedNoSpark() throws Exception {
    // Spark could not start with this master.
    Files.writeString(
        Files.createDirectory(folder.resolve("conf")).resolve("spark-defaults.conf"),
        "spark.master nowhere\n");
    for (String engine : List.of("auto", "local")) {
      Cli run =
          Processes.run(
              folder,
              "",
              Map.of("SPARK_CONF_DIR", folder + "/conf"),
              STOKES,
              "integrate",
              "--form",
              "dx/sqrt(x)",
              "--engine",
              engine,
              "--report",
              engine + ".html");
      assertThat(run.err()).isEmpty();
      assertThat(run.out()).contains("integral  2 ±");
      assertThat(folder.resolve(engine + ".html")).content().contains("<math");
    }
  }

  @Test
  void aSettingThatSparkSubmitRefusesTakesOneLine() throws Exception {
    Cli run = Processes.run(folder, "", Map.of(), STOKES, "verify", "--master", "nowhere");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("error: Spark refused its settings: Master").hasLineCount(1);
  }

  private Cli runOnUsersSpark(String... command) throws Exception {
    return Processes.run(folder, "", Map.of("SPARK_HOME", folder + "/spark"), command);
  }

  @Test
  void theUsersSparkShellGetsTheJarAndTheStartUpScript() throws Exception {
    program("spark/bin/spark-submit", "exit 9");
    program("spark/bin/spark-shell", "echo \"$SPARK_SUBMIT_OPTS\" \"$@\"");
    Cli run = runOnUsersSpark(STOKES, "shell", "--file", "a.scala");
    assertThat(run.out())
        .containsSubsequence(
            "-Dscala.repl.autoruncode=",
            "conf/shell.scala",
            "--jars",
            "stokes-spark.jar -I a.scala");
  }

  @Test
  void anEvalThatTurnsOutLargeGoesToTheUsersSparkSubmitHavingPrintedNothing() throws Exception {
    program("spark/bin/spark-submit", "printf '%s\\n' \"$@\"");
    Cli run = runOnUsersSpark(STOKES, "eval", "1 + 1", "kform_general(30, 15) # $(x)");
    assertThat(run.out().lines())
        .startsWith("--name")
        .endsWith(
            "dev.stokes.cli.Main",
            Processes.ROOT.toRealPath() + "/target/stokes-spark.jar",
            "eval",
            "1 + 1",
            "kform_general(30, 15) # $(x)");
  }

  @Test
  void aMissingOrOldJdkGetsOneLine() throws Exception {
    program("old/bin/java", "echo 'openjdk version \"1.8.0_392\"' >&2");
    for (String home : List.of("old", "missing")) {
      Cli run =
          Processes.run(
              folder, "", Map.of("JAVA_HOME", folder.resolve(home).toString()), STOKES, "verify");
      assertThat(run.status()).isEqualTo(4);
      assertThat(run.err().lines())
          .singleElement()
          .asString()
          .contains("Java 17 or later", home.equals("old") ? "version 8" : "not found");
    }
  }

  @Test
  void aSignalEndsAJobThatWouldRunForDays() throws Exception {
    Map<String, String> showingProgress = Map.of("JDK_JAVA_OPTIONS", "-Dstokes.terminal=true");
    Process process =
        Processes.builder(folder, showingProgress, STOKES, "integrate", "--samples", "1e14")
            .start();
    while (process.isAlive() && !Files.readString(folder.resolve("stderr")).contains("0%")) {
      Thread.sleep(100);
    }
    Thread.sleep(3000);
    process.destroy();
    Cli run = Processes.finish(folder, process);
    assertThat(run.status()).as("%s", run).isEqualTo(128 + 15);
    assertThat(run.out() + run.err()).doesNotContain("\tat ", "Exception");
  }

  @Test
  void theJarBundlesNothingUnderAnotherProjectsName() throws Exception {
    try (JarFile jar = new JarFile("target/stokes-spark.jar")) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName))
          .allMatch(name -> name.startsWith("dev/stokes/") || name.startsWith("META-INF/"))
          .anyMatch(name -> name.startsWith("dev/stokes/shaded/"));
    }
  }
}

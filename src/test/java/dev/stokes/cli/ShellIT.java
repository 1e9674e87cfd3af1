package dev.stokes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.testing.Cli;
import dev.stokes.testing.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellIT {
  @TempDir Path folder;

  /** One prompt serves for the example, the script and the manual, since it is slow to start. */
  @Test
  void thePromptRunsThePfaffianAndPrintsWhatAMathematicianMeans() throws Exception {
    List<String> session = Files.readAllLines(Path.of("src/test/resources/shell-session.txt"));
    List<String> lines = new ArrayList<>(session);
    Manual.blocks("scala").forEach(block -> lines.addAll(block.text().lines().toList()));
    String typed =
        String.join(
            "\n",
            lines.stream()
                .filter(line -> line.startsWith("scala> "))
                .map(line -> line.substring(7))
                .toList());
    Cli run =
        Processes.run(
            folder,
            typed + "\n",
            Map.of("PFAFFIAN_SIZE", "12"),
            Processes.STOKES,
            "shell",
            "--file",
            Processes.ROOT.resolve("jobs/examples/pfaffian.scala").toString());
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .contains("Pf(A)^2 = det(A): true")
        .containsSubsequence(
            lines.stream()
                .filter(line -> !line.startsWith("scala> "))
                .map(line -> line.replaceFirst("^val res[0-9]+", ""))
                .toList());
    assertThat(run.out() + run.err())
        .containsOnlyOnce("Exception")
        .doesNotContain("error", " at dev.");
  }
}

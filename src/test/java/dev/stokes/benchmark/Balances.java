package dev.stokes.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.stokes.balance.Balancer;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.testing.FoamWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Balances of OpenFOAM cases: whole commands beside OpenFOAM's, and large decomposed cases. */
final class Balances {
  private static final int ROUNDS = 5;

  private Balances() {}

  static void commands(Bench bench) {
    for (FoamWriter format : List.of(FoamWriter.BINARY, FoamWriter.TEXT)) {
      Bench.inFolder(folder -> compare(bench, format, folder));
    }
  }

  private static void compare(Bench bench, FoamWriter format, Path folder) {
    FoamBox box = new FoamBox(126, 126, 1);
    box.write(format, folder);
    double[][] seconds = new double[2][ROUNDS];
    JsonNode ours = null;
    for (int round = 0; round < ROUNDS; round++) {
      Timed<JsonNode> own = Bench.once(() -> balance(folder));
      Timed<Optional<String>> peer = Bench.once(() -> postProcess(folder));
      if (peer.result().isEmpty()) {
        Bench.missing("postProcess", "openfoam");
        return;
      }
      ours = own.result();
      seconds[0][round] = own.seconds();
      seconds[1][round] = peer.seconds();
    }
    Stream.of(seconds).forEach(Arrays::sort);
    // With OpenFOAM's divergence as the source, the case balances only if every cell agrees.
    bench.ratio(
        "Residuals and patch flows of %,d cells, %s"
            .formatted(box.cells(), format.binary() ? "binary" : "text"),
        "2 : 1",
        seconds[0][ROUNDS / 2],
        "postProcess",
        seconds[1][ROUNDS / 2],
        3,
        ours.at("/residuals/cell").asLong() == box.leakingCell()
            && Bench.close(ours.at("/patches/outlet/flow").asDouble(), FoamBox.FLOW, 1e-9)
            && balance(folder, "--source", "div_phi", "--allow", "1e-9")
                .get("verdict")
                .asText()
                .equals("balanced"));
  }

  private static Optional<String> postProcess(Path folder) {
    return Bench.output(
        "env",
        "WM_PROJECT_DIR=/usr/share/openfoam",
        "postProcess",
        "-case",
        folder.toString(),
        "-func",
        "div(phi)");
  }

  private static JsonNode balance(Path folder, String... options) {
    // A leak has status 1.
    Stream<String> command =
        Stream.of(
            "sh",
            "-c",
            "\"$0\" balance --json \"$@\"; [ $? -le 1 ]",
            Bench.ROOT.resolve("jobs/stokes").toString(),
            folder.toString());
    try {
      return new ObjectMapper()
          .readTree(
              Bench.output(Stream.concat(command, Stream.of(options)).toArray(String[]::new))
                  .orElseThrow());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void decomposed(Bench bench) {
    IntStream.of(6, 60)
        .mapToObj(ranks -> new FoamBox(100, 50, ranks))
        .forEach(
            box ->
                Bench.inFolder(
                    folder -> {
                      box.write(FoamWriter.BINARY, folder);
                      Balancer balancer = Balancer.on(bench.spark());
                      bench.job(
                          "Balance of %,d cells in %d ranks".formatted(box.cells(), box.ranks()),
                          () -> balancer.check(folder.toString()),
                          found ->
                              found.worstCell() == box.leakingCell()
                                  && Bench.close(found.worst(), FoamBox.LEAK, 1e-6)
                                  && Bench.close(found.net(), FoamBox.LEAK, 1e-6));
                    }));
  }
}

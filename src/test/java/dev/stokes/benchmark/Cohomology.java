package dev.stokes.benchmark;

import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.cohomology.LieAlgebra;
import dev.stokes.domain.Chain;
import dev.stokes.io.MeshFiles;
import dev.stokes.testing.Algebras;
import dev.stokes.testing.Grids;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Betti numbers beside Macaulay2, HAP and GUDHI. */
final class Cohomology {
  private static final int CAP_SECONDS = 40;

  private Cohomology() {}

  static void run(Bench bench) {
    SparkSession spark = bench.spark();
    for (int size : new int[] {6, 7}) {
      Timed<long[]> ours = Bench.typical(() -> LieAlgebra.of(Algebras.triangular(size)).betti());
      Path peers = Bench.ROOT.resolve("jobs/peers");
      compare(
          bench,
          size,
          ours,
          "Macaulay2",
          "macaulay2",
          "M2",
          "--script",
          peers + "/triangular.m2",
          String.valueOf(size));
      compare(
          bench,
          size,
          ours,
          "HAP",
          "gap-hap",
          "gap",
          "-q",
          "-b",
          "-o",
          "16g",
          "--quitonbreak",
          "-c",
          "k := " + size + ";; Read(\"" + peers + "/triangular.g\");");
    }
    Bench.inFolder(
        folder -> {
          String path = folder.resolve("holes.vtu").toString();
          Bench.python("meshes.py", "betti", path)
              .ifPresentOrElse(
                  peer -> {
                    Chain mesh = MeshFiles.read(spark, path);
                    Timed<long[]> ours = Bench.typical(mesh::betti);
                    bench.ratio(
                        "Betti numbers of %,d tetrahedra".formatted(mesh.cellCount()),
                        "1 : 1",
                        ours.seconds(),
                        "GUDHI",
                        peer[0],
                        1,
                        startsWith(ours.result(), peer)
                            && Arrays.equals(ours.result(), new long[] {1, 4, 4, 0}));
                  },
                  () -> Bench.missing("GUDHI", "python3-gudhi"));
        });
    bench.job(
        "Betti numbers of N(7)",
        () -> Arrays.equals(LieAlgebra.of(Algebras.triangular(7)).betti(), Algebras.inversions(7)));
    int n = 121;
    Column ninths =
        functions.expr(
            "transform(array(0, 1, 2), axis -> int(vertices[0] / pow(%d, axis)) %% %d * 9 div %d)"
                .formatted(n + 1, n + 1, n));
    Chain large =
        Chain.from(
            Grids.vertices(spark, n),
            Grids.tetrahedra(spark, n)
                .withColumn("at", ninths)
                .where(
                    "not (at[0] in (1, 7) and at[1] in (1, 7) or at[0] in (3, 5) and at[1] in (3, 5) and at[2] = 4)")
                .drop("at"));
    bench.job(
        "Betti numbers of %,d tetrahedra".formatted(large.cellCount()),
        () -> Arrays.equals(large.betti(), new long[] {1, 4, 4, 0}));
  }

  /** Whether a peer's numbers, after its time, are our first ones. */
  private static boolean startsWith(long[] ours, double[] peer) {
    return peer.length > 3 && IntStream.range(1, peer.length).allMatch(i -> peer[i] == ours[i - 1]);
  }

  private static void compare(
      Bench bench,
      int size,
      Timed<long[]> ours,
      String peer,
      String debianPackage,
      String... command) {
    Timed<Optional<String>> run =
        Bench.once(
            () ->
                Bench.output(
                    Stream.concat(
                            Stream.of("timeout", "--signal=KILL", String.valueOf(CAP_SECONDS)),
                            Stream.of(command))
                        .toArray(String[]::new)));
    Optional<double[]> theirs =
        run.result().map(text -> Bench.numbers(text.replaceAll("(?m)^#.*", "").strip()));
    if (theirs.isEmpty() && run.seconds() < CAP_SECONDS) {
      Bench.missing(peer, debianPackage);
      return;
    }
    bench.ratio(
        "Betti numbers of N(" + size + ")",
        "1 : 1",
        ours.seconds(),
        peer + (theirs.isEmpty() ? ", stopped" : ""),
        theirs.map(numbers -> numbers[0]).orElse(run.seconds()),
        10,
        Arrays.equals(ours.result(), Algebras.inversions(size))
            && theirs.map(numbers -> startsWith(ours.result(), numbers)).orElse(true));
  }
}

package dev.stokes.benchmark;

import dev.stokes.algebra.KForm;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.domain.Chain;
import dev.stokes.engine.term.Iterators;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.Residuals;
import dev.stokes.integrate.StokesCheck;
import dev.stokes.integrate.Verdict;
import dev.stokes.io.MeshFiles;
import dev.stokes.testing.Grids;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * Meshes beside meshio and NumPy, and checks of conservation from Parquet tables to the verdict.
 */
final class Meshes {
  private static final List<String> FILES =
      List.of(
          "2.2.msh text",
          "2.2.msh binary",
          "4.1.msh text",
          "4.1.msh binary",
          "4.2.vtk text",
          "4.2.vtk binary",
          "5.1.vtk text",
          "5.1.vtk binary",
          "vtu text",
          "vtu zlib",
          "mesh text",
          "meshb binary",
          "ply text",
          "ply binary",
          "off text",
          "obj text",
          "stl text",
          "stl binary");

  private Meshes() {}

  static void files(Bench bench) {
    SparkSession spark = bench.spark();
    for (String file : FILES) {
      String[] words = file.split(" ", -1);
      Bench.inFolder(
          folder -> {
            String path = folder.resolve("mesh." + words[0]).toString();
            Bench.python("meshes.py", "read", path, words[0], words[1])
                .ifPresentOrElse(
                    peer -> {
                      Timed<Chain> ours = Bench.typical(() -> MeshFiles.read(spark, path));
                      bench.ratio(
                          "Read a million cells: " + file,
                          "1 : 1",
                          ours.seconds(),
                          "meshio",
                          peer[0],
                          words[1].equals("text") ? 5 : 1,
                          ours.result().cellCount() == peer[1]
                              && Bench.close(sumOfX(ours.result()), peer[2], 1e-9));
                    },
                    () -> Bench.missing("meshio", "python3-meshio"));
          });
    }
    Bench.inFolder(
        folder -> {
          String path = folder.resolve("flow.vtu").toString();
          Bench.python("meshes.py", "residuals", path)
              .ifPresent(
                  peer -> {
                    Timed<Residuals> ours =
                        Bench.typical(
                            () -> {
                              Chain mesh = MeshFiles.read(spark, path);
                              return Integrator.local().residuals(flux(mesh), source(mesh), mesh);
                            });
                    bench.ratio(
                        "Read a million tetrahedra, and find each residual",
                        "1 : 1",
                        ours.seconds(),
                        "meshio with NumPy",
                        peer[0],
                        2,
                        ours.result().worstCell().orElseThrow() == peer[1]
                            && Bench.close(ours.result().magnitude(), peer[2], 1e-9));
                  });
        });
  }

  private static double sumOfX(Chain mesh) {
    return Iterators.toList(mesh.cells().cells().iterator()).stream()
        .flatMapToDouble(
            patch ->
                IntStream.of(patch.nodes()).mapToDouble(row -> patch.vertices().columns()[0][row]))
        .sum();
  }

  private static FormField flux(Chain mesh) {
    return mesh.vector("velocity").flux();
  }

  private static FormField source(Chain mesh) {
    return mesh.scalar("source").wedge(KForm.volume(3));
  }

  static void conservation(Bench bench) {
    SparkSession spark = bench.spark();
    for (int n : new int[] {80, 171}) {
      Bench.inFolder(
          folder -> {
            Grids.vertices(spark, n)
                .withColumn("velocity", functions.expr("array(x + y * z, 2 * y, sin(x))"))
                .write()
                .parquet(folder + "/vertices");
            Grids.tetrahedra(spark, n)
                .withColumn("source", functions.lit(3.0))
                .write()
                .parquet(folder + "/cells");
            bench.job(
                "Conservation on %,d tetrahedra".formatted(6 * n * n * n),
                () -> {
                  Chain mesh = MeshFiles.read(spark, folder.toString());
                  StokesCheck check = Integrator.on(spark).verify(flux(mesh), source(mesh), mesh);
                  return check.verdict() == Verdict.AGREE
                      && Bench.close(check.boundary().value(), 3, 1e-9)
                      && mesh.boundary().cellCount() == 12L * n * n
                      && Math.abs(check.residuals().orElseThrow().total()) < 1e-9;
                });
          });
    }
  }
}

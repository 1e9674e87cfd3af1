package dev.stokes.benchmark;

import dev.stokes.domain.Chain;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.StokesCheck;
import dev.stokes.integrate.Verdict;
import dev.stokes.io.MeshFiles;
import dev.stokes.language.Expressions;
import dev.stokes.testing.Grids;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.sql.SparkSession;

/** Stokes's theorem on the unit cube cut into tetrahedra, from Parquet tables to the verdict. */
final class Meshes {
  private static final FormField FORM =
      Expressions.field("x^2 y dy^dz + y^2 z dz^dx + z^2 x dx^dy");
  private static final double INTEGRAL = 1.5;

  private Meshes() {}

  static void run(Bench bench) {
    SparkSession spark = bench.spark();
    for (int n : new int[] {56, 119}) {
      try {
        Path folder = Files.createTempDirectory("stokes-mesh");
        Grids.vertices(spark, n).write().parquet(folder.resolve("vertices").toString());
        Grids.tetrahedra(spark, n).write().parquet(folder.resolve("cells").toString());
        bench.job(
            "Verify on %,d tetrahedra".formatted(6 * n * n * n), () -> verify(spark, folder, n));
        FileUtil.fullyDelete(folder.toFile());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static boolean verify(SparkSession spark, Path folder, int n) {
    Chain mesh = MeshFiles.read(spark, folder.toString());
    StokesCheck check = Integrator.on(spark).verify(FORM, mesh);
    return check.verdict() == Verdict.AGREE
        && Bench.close(check.interior().value(), INTEGRAL, 1e-9)
        && mesh.boundary().cellCount() == 12L * n * n;
  }
}

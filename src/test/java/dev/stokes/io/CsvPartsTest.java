package dev.stokes.io;

import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.algebra.KForm;
import dev.stokes.testing.Spark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvPartsTest {
  @TempDir Path folder;

  @Test
  void sparksOwnPartsAreRead() {
    String path = folder.resolve("parts").toString();
    Spark.session()
        .range(1, 101)
        .selectExpr("id as i1", "id + 1 as i2", "id / 8 as coefficient")
        .repartition(3)
        .write()
        .option("header", true)
        .option("compression", "gzip")
        .csv(path);
    KForm form = FormFiles.readForm(Spark.session(), path);
    assertThat(form.termCount()).isEqualTo(100);
    assertThat(form.coefficient(51, 50)).isEqualTo(-6.25);
  }

  @Test
  void largePartsAreReadOnSparkAndKeepTheirLines() throws IOException {
    String padding = ("# " + "-".repeat(1000) + "\n").repeat(9000);
    Files.writeString(folder.resolve("part-0.csv"), "i1,coefficient\n1,2\n" + padding);
    Files.writeString(folder.resolve("part-1.csv"), "");
    Files.writeString(folder.resolve("part-2.csv"), "i1,coefficient\n" + padding + "1,3\n");
    KForm form = FormFiles.readForm(Spark.session(), folder.toString());
    assertThat(form.isDistributed()).isTrue();
    assertThat(form).hasToString("5 dx1");
    Files.writeString(folder.resolve("part-3.csv"), "i1,coefficient\n\n1,x\n");
    assertRefused(
        () -> FormFiles.readForm(Spark.session(), folder.toString()), "part-3.csv, line 3", "'x'");
    Files.writeString(folder.resolve("part-3.csv"), "coefficient,i1\n1,2\n");
    assertRefused(
        () -> FormFiles.readForm(Spark.session(), folder.toString()),
        "part-3.csv",
        "header differs");
  }

  @Test
  void partsWhoseTitlesDisagreeAreRefused() throws IOException {
    Files.writeString(
        folder.resolve("a.csv"), "# stokes format 2: residues modulo 7\ni1,coefficient\n1,2\n");
    Files.writeString(folder.resolve("b.csv"), "i1,coefficient\n1,6\n");
    assertThat(FormFiles.readPolynomial(Spark.session(), folder.toString())).hasToString("dx1");
    for (String title : List.of("stokes format 2: residues modulo 11", "tensor")) {
      Files.writeString(folder.resolve("c.csv"), "# " + title + "\ni1,coefficient\n1,6\n");
      assertRefused(
          () -> FormFiles.readPolynomial(Spark.session(), folder.toString()),
          "c.csv",
          "the first part holds a form of residues modulo 7");
    }
  }
}

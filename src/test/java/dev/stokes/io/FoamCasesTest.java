package dev.stokes.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stokes.algebra.KForm;
import dev.stokes.domain.Chain;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.testing.Cli;
import dev.stokes.testing.FoamWriter;
import dev.stokes.testing.RandomPolyhedra;
import dev.stokes.testing.Spark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** OpenFOAM's syntax, and cases that are damaged. */
class FoamCasesTest {
  private final RandomPolyhedra mesh = new RandomPolyhedra(2, 3);
  private final double[] flux = mesh.flux(1, 0, 0);
  @TempDir Path folder;

  private Cli run(String command, String... options) {
    return Cli.run(
        Stream.of(command.split(" ", -1), new String[] {folder.toString()}, options)
            .flatMap(Stream::of)
            .toArray(String[]::new));
  }

  private void assertRefuses(Cli run, String... phrases) {
    assertThat(run.status()).as("%s", run).isEqualTo(2);
    assertThat(run.err()).contains(phrases);
  }

  private void field(String body) throws IOException {
    mesh.write(folder, FoamWriter.TEXT, flux);
    Files.write(
        folder.resolve("1/T"), FoamWriter.TEXT.file("volScalarField", body.replace('|', '\n')));
  }

  private double onPatch(String patch) {
    return onPatch(patch, "T");
  }

  private double onPatch(String patch, String density) {
    return run("integrate --json --mesh", "--patch", patch, "--density", density)
        .json()
        .at("/integral/value")
        .asDouble(Double.NaN);
  }

  @Test
  void followsIncludesMacrosAndPatterns() throws IOException {
    field(
        "#include \"include/start\"|/* ; */ unused #calc \"1 + 2\"; internalField uniform $warm; // }|"
            + "boundaryField { #includeEtc \"caseDicts/setConstraintTypes\" \".*\" { type zeroGradient; } \"[io].*let\" { type fixedValue; value uniform ${ends.cold}; }"
            + " outlet { $held; } }");
    Files.writeString(
        Files.createDirectory(folder.resolve("1/include")).resolve("start"),
        "warm 5; ends { cold -1; } held { type fixedValue; value uniform 7; }");
    assertThat(List.of(onPatch("walls"), onPatch("inlet"), onPatch("outlet")))
        .usingComparatorForType(new org.assertj.core.util.DoubleComparator(1e-9), Double.class)
        .containsExactly(80.0, -4.0, 28.0);
  }

  @Test
  void aSlidingVectorLosesItsPartAlongTheNormal() throws IOException {
    mesh.write(folder, FoamWriter.TEXT, flux);
    Files.write(
        folder.resolve("1/U"),
        FoamWriter.TEXT.file(
            "volVectorField",
            "internalField uniform (1 2 3); boundaryField { \".*\" { type slip; } }"));
    // The walls across y and across z have the area 8 each.
    assertThat(onPatch("walls", "dot(U, U)")).isCloseTo(8 * (1 + 9) + 8 * (1 + 4), within(1e-9));
    assertThat(onPatch("inlet", "dot(U, U)")).isCloseTo(4 * (4 + 9), within(1e-9));
  }

  @Test
  void aFixedGradientGivesTheValueOnTheFace() throws IOException {
    RandomPolyhedra cube = new RandomPolyhedra(1, 3);
    cube.write(folder, FoamWriter.TEXT, cube.flux(1, 0, 0));
    Files.write(
        folder.resolve("1/T"),
        FoamWriter.TEXT.file(
            "volScalarField",
            "internalField uniform 5; boundaryField { \".*\" { type fixedGradient; gradient uniform 3; } }"));
    assertThat(onPatch("inlet")).isCloseTo(5 + 3 * 0.5, within(1e-9));
  }

  @Test
  void aSourceTermHasValuesOnCellsAlone() throws IOException {
    mesh.write(folder, FoamWriter.TEXT, flux);
    Files.write(
        folder.resolve("1/cloud:mass"),
        FoamWriter.TEXT.file("volScalarField::Internal", "value uniform 3;"));
    assertThat(run("balance --json", "--source", "cloud_mass").json().get("source").asDouble())
        .isCloseTo(3 * 8, within(1e-9));
    assertThat(run("integrate --mesh", "--patch", "inlet", "--density", "cloud_mass").err())
        .contains("no values on patches");
  }

  @Test
  void aFluxThatInterpolatesAnArraySaysSo() throws IOException {
    field("internalField uniform 5; boundaryField { \".*\" { type zeroGradient; } }");
    assertThat(run("balance", "--flux", "T phi").err()).contains("'T' is interpolated linearly");
    assertThat(run("balance", "--flux", "gradient(T)").err()).doesNotContain("interpolated");
  }

  @Test
  void aCouplingWhoseFacesTheMeshLacksGetsAWarning() throws IOException {
    Path boundary = mesh.write(folder, FoamWriter.TEXT, flux).resolve("constant/polyMesh/boundary");
    assertThat(run("balance").err()).isEmpty();
    Files.writeString(
        boundary,
        Files.readString(boundary)
            .replace("3(", "4(")
            .replace(
                "\n)",
                "\nrotor { type nonConformalCyclic; nFaces 0; startFace " + flux.length + "; })"));
    assertThat(run("balance").err()).contains("non-conformal couplings, such as 'rotor'");
  }

  @Test
  void aFaceZoneFacesAsItsFlipsSay() throws IOException {
    double[] random = new Random(4).doubles(flux.length).toArray();
    int[] around =
        IntStream.range(0, flux.length)
            .filter(f -> mesh.faces.get(f).owner() == 1 || mesh.faces.get(f).neighbor() == 1)
            .toArray();
    int[] flips = IntStream.of(around).map(f -> mesh.faces.get(f).owner() == 1 ? 0 : 1).toArray();
    assertThat(flips).contains(0, 1);
    Files.write(
        mesh.write(folder, FoamWriter.TEXT, random).resolve("constant/polyMesh/faceZones"),
        FoamWriter.TEXT.file(
            "regIOobject",
            "1(shell { type faceZone; faceLabels List<label> ",
            around,
            "; flipMap List<bool> ",
            flips,
            "; })"));
    assertThat(
            run("integrate --json --mesh", "--patch", "shell", "--form", "phi")
                .json()
                .at("/integral/value")
                .asDouble())
        .isCloseTo(mesh.outflows(random)[1], within(1e-9));
  }

  @Test
  void aCutOfPolyhedraCountsItsVertices() {
    mesh.write(folder, FoamWriter.TEXT, flux);
    JsonNode cut = run("mesh", "--plane", "x = 0.5", "--json").json();
    assertThat(cut.get("vertices").asInt()).isGreaterThanOrEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "internalField uniform #calc \"system(\\\"touch ran\\\")\"; ~ line 2 ~ runs none",
        "internalField #codeStream { code #{ os << 1; #}; }; ~ line 2 ~ runs none",
        "internalField uniform $nothing; ~ $nothing ~ no value",
        "|#include \"T\" ~ line 3 ~ loop",
        "#include \"http://localhost/a\" ~ line 2 ~ must name a file of the case",
        "#include \"absent\" ~ 'absent' ~ missing",
        "internalField nonuniform List<scalar> 4000000000(1 2); ~ 4,000,000,000 ~ truncated",
        "internalField nonuniform List<scalar> 4000000000{1}; ~ 4,000,000,000 ~ heap",
        "internalField nonuniform List<scalar> 2(1 2); ~ line 2 ~ has 2 numbers",
        "internalField nonuniform List<scalar> 3(1 2); ~ states 3 ~ has 2",
        "internalField uniform 1; boundaryField { inlet { type slip; } } ~ no entry ~ 'outlet'",
        "a 1 1 1 1 1 1 1 1 1 1; b $a $a $a $a $a $a $a $a; c $b $b $b $b $b $b $b $b; d $c $c $c $c $c $c $c $c; e $d $d $d $d $d $d $d $d; f $e $e $e $e $e $e $e $e; g $f $f $f $f; ~ line 2 ~ 1,000,000"
      })
  void aBadFieldIsRefusedWithItsPlaceAndCostsNoOther(String body, String place, String cause)
      throws IOException {
    field(body);
    assertRefuses(run("integrate --mesh", "--density", "T"), "1/T", place, cause);
    assertThat(run("balance").status()).isZero();
    Cli facts = run("mesh");
    assertThat(facts.status()).isZero();
    assertThat(facts.err()).contains("1/T", cause, "skipped");
  }

  @ParameterizedTest
  @ValueSource(strings = {"points", "faces", "owner", "neighbour", "boundary", "../../1/phi"})
  void aFileThatIsCutShortOrMissingIsNamed(String name) throws IOException {
    for (FoamWriter writer : List.of(FoamWriter.TEXT, FoamWriter.BINARY)) {
      Path file = mesh.write(folder, writer, flux).resolve("constant/polyMesh/" + name).normalize();
      byte[] whole = Files.readAllBytes(file);
      for (int length = 0; length < whole.length - 2; length += 1 + whole.length / 25) {
        Files.write(file, Arrays.copyOf(whole, length));
        assertRefuses(run("balance"), file.toString());
      }
      Files.delete(file);
      assertRefuses(run("balance"), file.getFileName().toString());
    }
  }

  @Test
  void aFaceWithNoOwnerIsNamed() throws IOException {
    Path owner = mesh.write(folder, FoamWriter.TEXT, flux).resolve("constant/polyMesh/owner");
    int[] owners = mesh.faces.stream().mapToInt(RandomPolyhedra.Face::owner).toArray();
    Files.write(owner, FoamWriter.TEXT.file("labelList", Arrays.copyOf(owners, 20)));
    assertRefuses(run("balance"), "owner", "face 20 has no owner");
    owners[7] = -1;
    Files.write(owner, FoamWriter.TEXT.file("labelList", owners));
    assertRefuses(run("balance"), "owner", "face 7 has no owner");
  }

  @Test
  void ranksThatDisagreeAreNamed() throws IOException {
    int[] ranks = IntStream.range(0, mesh.cells).map(cell -> cell % 2).toArray();
    FoamWriter writer = FoamWriter.TEXT;
    writer.write(folder.resolve("processor0"), mesh.files(writer, flux, ranks, 0));
    writer.write(folder.resolve("processor2"), mesh.files(writer, flux, ranks, 1));
    assertRefuses(run("balance"), "processor1", "missing");
    Files.move(folder.resolve("processor2"), folder.resolve("processor1"));
    assertThat(run("balance").err()).isEmpty();
    writer.write(folder.resolve("processor1"), mesh.files(writer, mesh.flux(2, 1, 3), ranks, 1));
    assertThat(run("balance").err())
        .contains("the ranks disagree on the flow through 'procBoundary0to1'");
    ranks[0] = 1;
    writer.write(folder.resolve("processor1"), mesh.files(writer, flux, ranks, 1));
    assertRefuses(run("balance"), "ranks disagree", "procBoundary");
    Files.move(folder.resolve("processor1/1"), folder.resolve("processor1/2"));
    assertRefuses(run("balance", "--time", "1"), "processor1/1/phi", "missing");
    Files.move(folder.resolve("processor1"), folder.resolve("lost"));
    assertRefuses(run("balance"), "processor0", "borders on rank 1");
  }

  @Test
  void aRunIsFollowedInTimeAndReported() throws IOException {
    field("internalField uniform 1; boundaryField { \".*\" { type zeroGradient; } }");
    for (String time : List.of("1.5", "2")) {
      Files.copy(
          folder.resolve("1/phi"), Files.createDirectory(folder.resolve(time)).resolve("phi"));
      Files.writeString(
          folder.resolve(time + "/T"),
          Files.readString(folder.resolve("1/T")).replace("uniform 1", "uniform 2"));
    }
    Path page = folder.resolve("page.html");
    Cli run =
        run(
            "balance",
            "--storage",
            "T",
            "--source",
            "2",
            "--time",
            "all",
            "--json",
            "--engine",
            "spark",
            "--report",
            page.toString(),
            "--residuals",
            folder + "/out.vtu",
            "--result",
            folder + "/out.json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(
            run.out()
                .lines()
                .map(Cli::parse)
                .map(
                    line ->
                        line.get("time")
                            + " "
                            + line.get("verdict").asText()
                            + " "
                            + Math.round(line.get("net").asDouble())))
        .containsExactly("1.5 balanced 0", "2 leaks -16");
    assertThat(folder.resolve("out.json")).hasContent(run.out());
    assertThat(page)
        .content()
        .contains("The imbalance over time", "class='outline'", ">inlet<", "class='fault'");
    Chain written = MeshFiles.read(Spark.session(), folder + "/out.vtu");
    assertThat(Integrator.local().integrate(FormField.from(KForm.volume(3)), written).value())
        .isCloseTo(8, within(1e-12));
    assertRefuses(
        run("balance", "--storage", "T", "--time", "1"), "a stored time before", "1, 1.5, 2");
    assertRefuses(run("balance", "--flux", "T"), "a scalar");
    assertRefuses(run("balance", "--region", "odd"), "even");
  }

  @Test
  void aPatchsNameStaysTextInTheReport() throws IOException {
    mesh.write(folder, FoamWriter.TEXT, flux);
    for (String name : List.of("constant/polyMesh/boundary", "1/phi")) {
      Files.writeString(
          folder.resolve(name),
          Files.readString(folder.resolve(name)).replace("inlet", "<script>"));
    }
    assertThat(run("balance", "--report", folder + "/page.html").out()).contains("<script>");
    assertThat(folder.resolve("page.html"))
        .content()
        .contains("&lt;script&gt;")
        .doesNotContain("<script>");
  }
}

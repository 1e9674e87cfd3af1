package dev.stokes.io;

import static dev.stokes.language.Expressions.field;
import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.domain.Chain;
import dev.stokes.integrate.Integrator;
import dev.stokes.io.file.Gzip;
import dev.stokes.language.Expressions;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.testing.Cli;
import dev.stokes.testing.Grids;
import dev.stokes.testing.Spark;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeshFilesTest {
  private static final Path MESHES = Path.of("src/test/resources/meshes");

  @TempDir Path folder;

  private static Chain read(Path file) {
    return MeshFiles.read(Spark.session(), file.toString());
  }

  /** The warnings, but for those that name the files' array of strings and Gmsh's own section. */
  private static List<String> doubts(Chain mesh) {
    return mesh.warnings().stream()
        .filter(warning -> !warning.matches(".*: skipped, [^:]*: '(label|\\$InterpolationScheme)'"))
        .toList();
  }

  /** Each mesh is the box [0,1]×[0,2]×[0,3], solid or as its surface, with this flux through it. */
  private static void assertIsTheBox(Chain mesh) {
    Chain surface = mesh.dimension() == 3 ? mesh.boundary() : mesh;
    assertThat(doubts(mesh)).isEmpty();
    assertThat(surface.boundary().cellCount()).isZero();
    assertThat(Integrator.local().integrate(field("x y dy^dz + z^2 dx^dy"), surface).value())
        .isCloseTo(24, within(1e-9));
  }

  @Test
  void aCutHasNoGapsSoTheTheoremHoldsOnItExactly() {
    Chain mesh = read(MESHES.resolve("box-2.2.msh"));
    PolynomialForm form = Expressions.polynomial("x y^2 z^3 dy + y z dx", NumberKind.RATIONALS);
    Random random = new Random(5);
    for (int trial = 0; trial < 10; trial++) {
      ExactDomain cut = ExactDomain.mesh(mesh.cut(random.doubles(3, 0.5, 1).toArray(), 1.3));
      assertThat(cut.verify(form).agrees()).isTrue();
      assertThat(cut.boundary().warnings()).singleElement().asString().contains("rounded");
    }
  }

  @Test
  void gapsOfRoundingSizeAreNotTakenForAFailureOfTheTheorem() {
    double[][] points = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, Math.nextUp(1.0)}, {0, 1}};
    ExactDomain joined =
        ExactDomain.mesh(Chain.of(points, new int[][] {{1, 2, 3}, {4, 5, 6}}).oriented());
    assertRefused(
        () -> joined.verify(Expressions.polynomial("x y^2 dy + y dx", NumberKind.RATIONALS)),
        "do not meet exactly");
  }

  @ParameterizedTest
  @ValueSource(strings = {"box-2.2.msh", "box-4.1.msh", "box-text.stl", "box.obj"})
  void readsTextInAnyEncodingAndSpacing(String name) throws IOException {
    assertIsTheBox(read(MESHES.resolve(name)));
    String text = Files.readString(MESHES.resolve(name));
    Path copy = folder.resolve(name.toUpperCase(Locale.ROOT));
    assertIsTheBox(
        read(
            Files.writeString(
                copy, text.replace(" ", " \t ").replace("\n", " \r\n"), StandardCharsets.UTF_16)));
    assertIsTheBox(read(Files.writeString(copy, "\uFEFF" + text.strip().replace("\n", "\r"))));
    assertIsTheBox(read(Files.writeString(copy, text.replace("\n", "\r"))));
    // A line end that straddles two fills of the buffer.
    assertIsTheBox(
        read(
            Files.writeString(
                copy, text.replaceFirst("\n", " ".repeat(65_535 - text.indexOf('\n')) + "\r\n"))));
  }

  static Stream<Path> filesOfOtherPrograms() throws IOException {
    try (Stream<Path> files = Files.walk(MESHES)) {
      return files
          .filter(file -> file.toString().matches(".*(gz|pvtu)"))
          .sorted()
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("filesOfOtherPrograms")
  void readsWhatGmshAndVtkWrite(Path file) {
    Chain mesh = file.toString().contains("skin") ? read(file).oriented() : read(file);
    Chain surface = mesh.dimension() == 3 ? mesh.boundary() : mesh;
    assertThat(doubts(mesh)).isEmpty();
    assertThat(surface.betti()).containsExactly(1, 0, 1);
    boolean bent = file.getFileName().toString().matches("(full|thin|type).*");
    assertThat(Integrator.local().integrate(field("z^2/2 dx^dy"), surface).value())
        .isCloseTo(bent ? 10 : 9, within(1e-9));
    if (mesh.arrays().contains("heat_flow")) {
      assertThat(Integrator.local().integrateDensity(mesh.vector("heat_flow").div(), mesh).value())
          .as("on a surface, along it")
          .isCloseTo(mesh.dimension() == 3 ? 18 : 42, within(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("filesOfOtherPrograms")
  void aFileCutInItsCellsIsRefused(Path file) throws IOException {
    try (InputStream in = Gzip.inflated("", Files.newInputStream(file))) {
      byte[] bytes = in.readAllBytes();
      String name = file.getFileName().toString().replace(".gz", "");
      for (int tenths = 0;
          tenths < (name.endsWith(".vtk") || name.contains("view") ? 2 : 9);
          tenths++) {
        Path cut =
            Files.write(folder.resolve(name), Arrays.copyOf(bytes, bytes.length * tenths / 10));
        assertRefused(() -> read(cut), name);
      }
    }
  }

  @Test
  void dataThatInflatesPastTheLimitIsRefused() throws IOException {
    Path bomb = folder.resolve("bomb.obj.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(bomb))) {
      for (int i = 0; i < 70; i++) {
        out.write(" ".repeat(1 << 20).getBytes(StandardCharsets.US_ASCII));
      }
    }
    assertRefused(() -> read(bomb), "inflates past the limit");
    assertRefused(
        () -> read(Files.write(bomb, Arrays.copyOf(Files.readAllBytes(bomb), 999))), "truncated");
  }

  @Test
  void largePiecesAreReadOnSparkAndJoined() throws IOException {
    for (String name : List.of("run.pvtu", "run_0.vtu", "run_1.vtu", "run_2.vtu")) {
      Files.writeString(
          folder.resolve(name),
          Files.readString(MESHES.resolve("vtk/" + name))
              + " ".repeat(name.endsWith(".vtu") ? 6 << 20 : 0));
    }
    Chain mesh = read(folder.resolve("run.pvtu"));
    assertThat(mesh.cells().cells().count()).isEqualTo(3);
    assertIsTheBox(mesh);
    Files.writeString(folder.resolve("run_1.vtu"), "<VTKFile>" + " ".repeat(6 << 20));
    assertRefused(() -> read(folder.resolve("run.pvtu")), "run_1.vtu", "truncated");
  }

  @Test
  void theMeshCommandDescribesAndConverts() {
    String target = folder.resolve("tables").toString();
    Cli file = Cli.run("mesh", MESHES.resolve("leak.vtu").toString(), "--json", "--output", target);
    assertThat(file.json().get("betti").toString()).isEqualTo("[1,0,0,0]");
    assertThat(Cli.run("mesh", target, "--json").out()).isEqualTo(file.out());
    assertThat(Cli.run("mesh", target, "--output", target).status()).isEqualTo(2);
  }

  @Test
  void aFileShorterThanABinaryStlHeaderIsRefused() throws IOException {
    for (int length = 0; length < 84; length++) {
      Path file = Files.write(folder.resolve("short.stl"), new byte[length]);
      assertRefused(() -> read(file), "short.stl", "truncated");
    }
  }

  @Test
  void readsBinaryStlWhoseHeaderSaysSolid() throws IOException {
    byte[] bytes = Files.readAllBytes(MESHES.resolve("box-binary.stl"));
    ByteBuffer.wrap(bytes).put("solid box\n".getBytes(StandardCharsets.US_ASCII));
    assertIsTheBox(read(Files.write(folder.resolve("box.stl"), bytes)));
    assertRefused(
        () -> read(Files.write(folder.resolve("cut.stl"), Arrays.copyOf(bytes, 200))),
        "cut.stl",
        "truncated",
        "room for 2");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(80, -1);
    assertRefused(
        () -> read(Files.write(folder.resolve("huge.stl"), bytes)),
        "claims 4,294,967,295 triangles");
  }

  @ParameterizedTest
  @ValueSource(strings = {"box-2.2.msh", "box-4.1.msh", "box-text.stl"})
  void aFileCutAnywhereIsRefused(String name) throws IOException {
    String text = Files.readString(MESHES.resolve(name));
    for (int length = 0; length < text.lastIndexOf('\n', text.length() - 2) + 4; length += 97) {
      Path cut = Files.writeString(folder.resolve(name), text.substring(0, length));
      assertRefused(() -> read(cut), name);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a.obj; v 0 0 0|v 1 0 0|f 1 2 7; line 3; vertex 7",
        "a.obj; v 0 0 0|v 1 0 0|f 1 2 -3; line 3; vertex -3",
        "a.obj; v 0 0 0|v 1 0 0|f 1 2; line 3; 3 vertices or more",
        "a.obj; v 0 0 nan; line 1; 'nan'",
        "a.obj; v 0 0 0|curv 0 1 1 1; line 2; 'curv' is not supported",
        "a.msh; $MeshFormat|4.1 1 8|junk; byte 24; byte order",
        "a.msh; $MeshFormat|3 0 8; line 2; version '3'",
        "a.msh; $MeshFormat|2.2 0 8|$EndMeshFormat|$Nodes|9000000000|1 0 0 0|$EndNodes; line 7; states 9,000,000,000 nodes",
        "a.msh; $MeshFormat|2.2 0 8|$EndMeshFormat|$Elements|1|1 1 0 1 2|$EndElements; line 6; vertex 1",
        "a.msh; $MeshFormat|2.2 0 8|$EndMeshFormat|$Elements|2|1 2 0 1 2 3|2 29 0 1 2 3 4 5 6 7 8|$EndElements; line 7; type 29",
        "a.step; ISO; a.step; .obj or .stl",
        "a.off; OFF|9000000000 1 0|0 0 0; line 3; states 9,000,000,000 vertices",
        "a.off; OFF|3 1 0|0 0 0|1 0 0|0 1 0|3 0 1 2|3 0 2 1; line 7; goes on after",
        "a.ply; ply|format ascii 1.0|element vertex 4000000000|property float x|end_header|1; line 6; states 4,000,000,000",
        "a.mesh; MeshVersionFormatted 2|Dimension 3|HexahedraQ2|0; line 3; not supported",
        "a.mesh; MeshVersionFormatted 2|Dimension 2|Vertices 1|0 0 1|1 1 1; line 5; a keyword",
        "a.vtk; # vtk DataFile Version 4.2||ASCII|DATASET STRUCTURED_POINTS|DIMENSIONS 9999 9999 9999; a.vtk; too large",
        "a.vtk; # vtk DataFile Version 4.2||ASCII|POINTS 1 float|0 0 0|CELLS 1 2|1 0|CELL_TYPES 1|42; cell 0; type 42",
        "a.vtk; # vtk DataFile Version 4.2||ASCII|POINTS 1 float|0 0 0|CELLS 1 2|1 0|CELL_TYPES 1|10; cell 0; has 4 nodes",
        "a.vtu; <!DOCTYPE a [<!ENTITY b SYSTEM \"b.txt\">]>|<VTKFile/>; line 1; entity",
        "a.vtu; <VTKFile type=\"ImageData\"/>; a.vtu; found 'ImageData'",
        "a.pvtu; <VTKFile><PUnstructuredGrid><Piece Source=\"b.vtu\"/></PUnstructuredGrid></VTKFile>; a.pvtu; 'b.vtu' is missing",
      })
  void aBrokenFileIsRefusedWithThePlace(String name, String text, String place, String cause) {
    assertRefused(
        () -> read(Files.writeString(folder.resolve(name), text.replace('|', '\n'))),
        name,
        place,
        cause);
  }

  @Test
  void theCommandWarnsOfConflictsWithACount() throws IOException {
    Path mesh =
        Files.writeString(
            folder.resolve("a.obj"), "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 1 4 3\n");
    Cli run = Cli.run("verify", "--mesh", mesh.toString(), "--form", "x^2 dy");
    assertThat(run.status()).isZero();
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .contains("warning:", "orientation", " 1 ");
  }

  @Test
  void readsParquetTables() {
    Grids.vertices(Spark.session(), 2)
        .selectExpr("id", "x", "2 * y as y", "3 * z as z")
        .write()
        .parquet(folder + "/vertices");
    assertRefused(() -> read(folder), "no Parquet table 'cells'");
    Grids.tetrahedra(Spark.session(), 2).write().parquet(folder + "/cells.parquet");
    assertIsTheBox(read(folder));
  }
}

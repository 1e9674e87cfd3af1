package dev.stokes.io;

import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.balance.Balance;
import dev.stokes.balance.Balancer;
import dev.stokes.domain.Chain;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.Residuals;
import dev.stokes.language.Expressions;
import dev.stokes.language.Scope;
import dev.stokes.testing.Cli;
import dev.stokes.testing.Spark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that come with solvers' runs, their named parts, and cuts through them. */
class SolverFilesTest {
  private static final String CELLS = "src/test/resources/cells/";
  private static final String SOLVERS = "src/test/resources/reference/solvers/";
  private final SparkSession spark = Spark.session();
  @TempDir Path folder;

  private static double integral(Chain mesh, String text) {
    FormField form = Scope.of(Notation.xyz()).withData(mesh).field(text);
    Integrator integrator = Integrator.local().withTolerance(1e-9);
    return (form.degree() == 0
            ? integrator.integrateDensity(form, mesh)
            : integrator.integrate(form, mesh))
        .value();
  }

  private Chain read(String name, String text) throws IOException {
    return MeshFiles.read(
        spark, Files.writeString(folder.resolve(name), text.replace('|', '\n')).toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "box.vtr.gz",
        "box.vts.gz",
        "turned.vti.gz",
        "prisms.vtu.gz",
        "convex.vtu.gz",
        "mixed.xdmf",
        "steps.xdmf.gz",
        "tet4.msh.gz",
        "hex4.msh.gz",
        "prism3.msh.gz",
        "pyr3.msh.gz"
      })
  void theBoxHasItsVolumeItsCutsAndItsGradient(String name) {
    Chain mesh =
        name.contains("msh")
            ? MeshFiles.read(spark, CELLS + name, 0.25)
            : MeshFiles.read(spark, CELLS + name);
    assertThat(mesh.warnings()).allMatch(warning -> warning.endsWith("'$InterpolationScheme'"));
    assertThat(mesh.betti()).containsExactly(1, 0, 0, 0);
    assertThat(integral(mesh, "T")).isCloseTo(15, within(1e-9));
    assertThat(integral(mesh.boundary(), "y flux(gradient(T))")).isCloseTo(12, within(1e-8));
    Chain cut = mesh.cut(new double[] {1, 0.5, 2}, 3.1);
    assertThat(integral(cut, "T dx^dy")).isCloseTo(5, within(1e-8));
    assertThat(integral(cut, "flux(gradient(T))")).isCloseTo(2, within(1e-7));
    assertThat(integral(mesh.cut(new double[] {-1}, -1), "T dy^dz")).isCloseTo(-18, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hex3", "hex231", "wedge4", "wedge331", "tet5"})
  void lagrangeCellsHaveAnyOrders(String name) {
    Chain mesh = MeshFiles.read(spark, CELLS + name + ".vtu.gz");
    assertThat(mesh.warnings()).isEmpty();
    assertThat(mesh.boundary().betti()).containsExactly(1, 0, 1);
    assertThat(integral(mesh, "T dx^dy^dz")).isCloseTo(10, within(1e-9));
    assertThat(integral(mesh.boundary(), "flux(gradient(T))")).isCloseTo(14, within(1e-7));
    assertThat(integral(mesh.cut(new double[] {1}, 0.3), "dy^dz")).isCloseTo(6.6, within(1e-7));
    FormField form = Expressions.field("z dx^dy");
    MeshFiles.overwrite(
        spark, Integrator.local().residuals(form, form.d(), mesh), folder + "/again.vtu");
    assertThat(integral(MeshFiles.read(spark, folder + "/again.vtu"), "dx^dy^dz"))
        .isCloseTo(7, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"early", "prism5", "tet4", "hex4"})
  void gmshNamesItsRegionsAndPatches(String name) {
    Chain mesh = MeshFiles.read(spark, CELLS + name + ".msh.gz");
    assertThat(mesh.regions()).containsExactly("the box");
    assertThat(integral(mesh.region("5").patch("east"), "x dy^dz")).isCloseTo(6, within(1e-9));
    assertRefused(() -> mesh.patch("west"), "no patch 'west'", "east (9)");
  }

  @Test
  void aPatchBetweenRegionsFacesOutOfTheChosenOne() {
    Chain mesh = MeshFiles.read(spark, SOLVERS + "getdp/wire.msh");
    assertRefused(() -> mesh.patch("loop"), "no face", "--region");
    double area = integral(mesh.region("wire"), "1");
    assertThat(integral(mesh.region("wire").patch("loop"), "x dy")).isCloseTo(area, within(1e-12));
    assertThat(integral(mesh.region("air").patch("loop"), "x dy")).isCloseTo(-area, within(1e-12));
    assertThat(integral(mesh.cut(new double[] {1, 1}, 0), "1"))
        .isCloseTo(Math.sqrt(8), within(1e-12));
    assertRefused(() -> mesh.cut(new double[] {1}, 5), "misses", "[-1, 1]");
  }

  @Test
  void jumpsSurviveWeldingAndTables() {
    Chain mesh = MeshFiles.read(spark, SOLVERS + "dolfinx/poisson_flux_dg1.pvd").oriented();
    MeshFiles.write(spark, mesh, folder + "/tables");
    Chain again = MeshFiles.read(spark, folder + "/tables");
    assertThat(again.boundary().cellCount()).isEqualTo(32);
    assertThat(integral(again, "dot(q, q)")).isCloseTo(integral(mesh, "dot(q, q)"), within(1e-13));
    Residuals residuals =
        Integrator.local().residuals(again.flux("q"), FormField.from(KForm.zero(2)), again);
    assertThat(residuals.total()).isCloseTo(0.765625, within(1e-12));
  }

  @Test
  void aSeriesListsItsTimesAndRefusesAnyOther() {
    assertThat(MeshFiles.times(spark, CELLS + "steps.xdmf.gz")).containsExactly(0.0, 0.5, 1.0);
    assertThat(integral(MeshFiles.read(spark, CELLS + "steps.xdmf.gz", 0.5), "T"))
        .isCloseTo(7.5, within(1e-12));
    assertThat(integral(MeshFiles.read(spark, CELLS + "tet4.msh.gz", 1), "T"))
        .as("a step's number")
        .isCloseTo(15, within(1e-9));
    assertRefused(
        () -> MeshFiles.read(spark, SOLVERS + "dolfinx/heat.pvd", 0.15),
        "no time 0.15",
        "0, 0.1, 0.2");
    assertRefused(() -> MeshFiles.read(spark, CELLS + "box.vtr.gz", 1), "no time 1", "none");
    assertThat(MeshFiles.read(spark, SOLVERS + "openfoam/step/VTK/step.vtm.series").patches())
        .contains("inlet", "lower");
  }

  @Test
  void aPatchsOwnValuesCountInTheResidualsToo() {
    Balance balance =
        Balancer.on(spark).withFlux("U_cell").check(SOLVERS + "openfoam/step/VTK/step_300.vtm");
    assertThat(balance.patches().get("inlet").flow()).isCloseTo(-0.05, within(1e-8));
    assertThat(balance.patches().get("lower").flow()).isZero();
    assertThat(balance.net())
        .isCloseTo(
            balance.patches().values().stream().mapToDouble(Balance.PatchFlow::flow).sum(),
            within(1e-15));
  }

  @Test
  void aGradientOnAPlaneMeshMixesWithItsVectors() {
    Cli run =
        Cli.run(
            "integrate",
            "--mesh",
            SOLVERS + "dolfinx/stokes.xdmf",
            "--orient",
            "--boundary",
            "--form",
            "flux(0 u + gradient(x^2 + 0 p))",
            "--json");
    assertThat(run.json().at("/integral/value").asDouble())
        .as("%s", run)
        .isCloseTo(
            2 * integral(MeshFiles.read(spark, SOLVERS + "dolfinx/stokes.xdmf"), "1"),
            within(1e-9));
  }

  @Test
  void whatIsSkippedIsNamedAndCostsNothingElse() throws IOException {
    String triangle =
        "# vtk DataFile Version 3.0||ASCII|DATASET POLYDATA|POINTS 3 float|0 0 0 1 0 0 0 1 0|POLYGONS 1 4|3 0 1 2|POINT_DATA 3|";
    for (String values : List.of("1 2", "1 2 3 4", "1 x 3")) {
      Chain mesh =
          read(
              "a.vtk",
              triangle
                  + "SCALARS bad float|LOOKUP_TABLE default|"
                  + values
                  + "|SCALARS good float|LOOKUP_TABLE default|1 2 3|");
      assertThat(mesh.arrays()).containsExactly("good");
      assertThat(mesh.warnings()).singleElement().asString().contains("'bad'", "line");
    }
    String array = "<DataArray type='Float32' Name='%s'>%s</DataArray>";
    Chain mesh =
        read(
            "a.vtp",
            "<VTKFile><PolyData><Piece NumberOfPoints='3' NumberOfPolys='1'><Points>"
                + array.formatted("p", "0 0 0 1 0 0 0 1 0")
                + "</Points><Polys>"
                + array.formatted("connectivity", "0 1 2")
                + array.formatted("offsets", "3")
                + "</Polys><CellData>"
                + array.formatted("a", "1")
                + "</CellData><CellData>"
                + array.formatted("b", "2")
                + array.formatted("c", "")
                + "</CellData><Extra/></Piece></PolyData></VTKFile>");
    assertThat(mesh.arrays()).containsExactly("a", "b");
    assertThat(String.join(" ", mesh.warnings())).contains("'c'", "'Extra'");
    assertThat(
            read(
                    "a.mesh",
                    "MeshVersionFormatted 2|Vertices 2|0 0 0 1|1 0 0 1|Edges 1|1 2 1|Corners 1|1|End")
                .warnings())
        .singleElement()
        .asString()
        .contains("'Corners'");
    assertThat(integral(mesh.region("b = 2"), "1")).isCloseTo(0.5, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "a.pvd ~ <VTKFile><Collection><DataSet file='a.pvd'/></Collection></VTKFile> ~ loop",
        "a.vtm ~ <VTKFile><vtkMultiBlockDataSet><DataSet file='http://localhost/a.vtu'/></vtkMultiBlockDataSet></VTKFile> ~ same file system",
        "a.series ~ {\"files\": [{\"name\": \"gone.vtu\", \"time\": 1}]} ~ 'gone.vtu' is missing",
        "a.series ~ {\"files\": [ ~ malformed",
        "a.vti ~ <VTKFile><ImageData><Piece Extent='0 2000 0 2000 0 2000'/></ImageData></VTKFile> ~ too large",
        "a.xdmf ~ <Xdmf><Domain><xi:include href='a.xdmf' xpointer='xpointer(/Xdmf/Domain/*)'/></Domain></Xdmf> ~ loop",
        "a.xdmf ~ <Xdmf><Domain><xi:include href='https://localhost/a.xdmf'/></Domain></Xdmf> ~ same file system",
        "a.xdmf ~ <!DOCTYPE Xdmf [<!ENTITY e SYSTEM 'a.xdmf'>]><Xdmf>&e;</Xdmf> ~ malformed",
        "a.xdmf ~ <Xdmf><Domain><Grid Name='g'><Topology/><Geometry><DataItem Dimensions='3000000000 3'>1</DataItem></Geometry></Grid></Domain></Xdmf> ~ 9,000,000,000",
        "a.xdmf ~ <Xdmf><Domain><Grid><Topology/><Geometry><DataItem Dimensions='3' Format='HDF'>a.xdmf:/x</DataItem></Geometry></Grid></Domain></Xdmf> ~ damaged"
      })
  void aBadFileIsRefusedWithItsCause(String name, String text, String cause) {
    assertRefused(() -> read(name, text), name, cause);
  }

  @Test
  void aNameThatTheReaderSkippedIsRefusedWithTheReason() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("short.vtu"),
            """
        <VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="2" NumberOfCells="1">
        <Points><DataArray type="Float64" NumberOfComponents="3">0 0 0 1 0 0</DataArray></Points>
        <Cells><DataArray type="Int32" Name="connectivity">0 1</DataArray>
        <DataArray type="Int32" Name="offsets">2</DataArray><DataArray type="UInt8" Name="types">3</DataArray></Cells>
        <PointData><DataArray type="Float64" Name="u">5</DataArray></PointData>
        </Piece></UnstructuredGrid></VTKFile>
        """);
    Chain mesh = MeshFiles.read(spark, file.toString());
    assertRefused(() -> integral(mesh, "u"), "unknown name 'u'", "array 'u'", "skipped");
  }
}

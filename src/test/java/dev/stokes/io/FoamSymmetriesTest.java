package dev.stokes.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.testing.Cli;
import dev.stokes.testing.FoamWriter;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One cell of a wedge of 5 degrees around the x axis. The values are those that foamToVTK exports.
 */
class FoamSymmetriesTest {
  private static final String PATCHES =
      "inlet symmetryPlane,outlet symmetry,axis wall,rim wall,back wedge,front wedge";
  @TempDir Path folder;

  private void write(String patches, String type, String value) {
    write(patches, type, "(" + value + ")", "");
  }

  /** Patches past the sixth have the outlet's face again. */
  private void write(String patches, String type, String value, String conditions) {
    double cosine = Math.cos(Math.toRadians(2.5));
    double sine = Math.sin(Math.toRadians(2.5));
    double[] points = new double[24];
    for (int i = 0; i < 8; i++) {
      int radius = 1 + i % 4 / 2;
      points[3 * i] = (i + 1) % 4 / 2 * 2;
      points[3 * i + 1] = radius * cosine;
      points[3 * i + 2] = radius * (i < 4 ? -sine : sine);
    }
    StringBuilder boundary = new StringBuilder("(");
    int face = 0;
    for (String patch : patches.split(",", -1)) {
      boundary.append(
          "%s; nFaces 1; startFace %s; }\n".formatted(patch.replaceFirst(" ", " { type "), face++));
    }
    FoamWriter text = FoamWriter.TEXT;
    text.write(
        folder,
        Map.of(
            "constant/polyMesh/points", text.file("vectorField", new FoamWriter.Vectors(points)),
            "constant/polyMesh/faces",
                text.file(
                    "faceList",
                    "(4(0 4 7 3) 4(1 2 6 5) 4(0 1 5 4) 4(3 7 6 2) 4(0 3 2 1) 4(4 5 6 7)"
                        + " 4(1 2 6 5)".repeat(face - 6)
                        + ")"),
            "constant/polyMesh/owner", text.file("labelList", face + "{0}"),
            "constant/polyMesh/neighbour", text.file("labelList", "0()"),
            "constant/polyMesh/boundary", text.file("polyBoundaryMesh", boundary + ")"),
            "0/A",
                text.file(
                    "vol" + type + "Field",
                    "internalField uniform %s; boundaryField { axis { type slip; } rim { type zeroGradient; } %s }"
                        .formatted(value, conditions))));
  }

  private Cli integrate(String patch, String density) {
    return Cli.run(
        "integrate", "--json", "--mesh", folder.toString(), "--patch", patch, "--density", density);
  }

  private double integral(String patch, String density) {
    return integrate(patch, density).json().at("/integral/value").asDouble(Double.NaN);
  }

  @ParameterizedTest
  @CsvSource({
    "Vector, 1 2 3, inlet, 0 2 3",
    "Vector, 1 2 3, axis, 1 0 3",
    "Vector, 1 2 3, back, 1 2.12895 2.90991",
    "Vector, 1 2 3, front, 1 1.86724 3.08438",
    "SymmTensor, 1 2 3 5 7 11, outlet, 1 0 0 5 7 11",
    "SymmTensor, 1 2 3 5 7 11, back, 1 2.12895 2.90991 5.62151 7.23483 10.3785",
    "Tensor, 1 2 3 5 7 11 13 17 19, axis, 1 0 3 0 7 0 13 0 19",
    "Tensor, 1 2 3 5 7 11 13 17 19, front, 1 1.86724 3.08438 4.42819 5.80265 10.4238 13.2057 16.4238 20.1973"
  })
  void aFaceHasTheSolversValue(String type, String inCell, String patch, String onFace) {
    write(PATCHES, type, inCell);
    String[] expected = onFace.split(" ", -1);
    double area = integral(patch, "1");
    for (int i = 0; i < expected.length; i++) {
      String component = "A_" + (expected.length == 3 ? "xyz".substring(i, i + 1) : "" + (i + 1));
      assertThat(integral(patch, component) / area)
          .as(component)
          .isCloseTo(Double.parseDouble(expected[i]), within(1e-4));
    }
  }

  @Test
  void aVectorOnAPeriodicPatchThatRotatesGetsAWarning() {
    write(
        PATCHES
            .replace("back wedge", "back cyclic; neighbourPatch front; transform rotational")
            .replace("front wedge", "front cyclic; neighbourPatch back; transformType rotational"),
        "Vector",
        "1 2 3");
    assertThat(integrate("front", "A_x").err()).contains("'front' rotates", "'back' rotates");
  }

  @Test
  void aValueThatJumpsAcrossAPeriodicPatchIsTheStoredOne() {
    write(
        PATCHES
            .replace("symmetryPlane", "cyclic; neighbourPatch outlet")
            .replace("symmetry,", "cyclic; neighbourPatch inlet,"),
        "Scalar",
        "1",
        "inlet { type fixedJump; value uniform -1.5; } outlet { type fixedJump; value uniform 3.5; }");
    double area = integral("inlet", "1");
    assertThat(integral("inlet", "A") / area).isCloseTo(-1.5, within(1e-12));
    assertThat(integral("outlet", "A") / area).isCloseTo(3.5, within(1e-12));
  }

  @Test
  void aPatternGivesNoValueToAPatchThatFixesItsOwnCondition() {
    write(
        PATCHES.replace("outlet symmetry", "outlet cyclicAMI"),
        "Vector",
        "(1 2 3)",
        "\".*\" { type noSlip; }");
    assertThat(integral("inlet", "A_y") / integral("inlet", "1")).isCloseTo(2, within(1e-12));
    assertThat(integrate("outlet", "A_x").err())
        .contains("'cyclicAMI' on 'outlet' stores no value");
  }

  @Test
  void aFaceThatASlidingInterfaceRepeatsAddsNoVolume() {
    write(PATCHES + ",slide cyclicACMI", "Vector", "1 2 3");
    double volume = 2 * (2 * 2 - 1 * 1) * Math.sin(Math.toRadians(5)) / 2;
    assertThat(
            Cli.run("integrate", "--json", "--mesh", folder.toString(), "--density", "1")
                .json()
                .at("/integral/value")
                .asDouble())
        .isCloseTo(volume, within(1e-12));
    assertThat(Cli.run("verify", "--mesh", folder.toString(), "--form", "x dy^dz").status())
        .isZero();
    Cli balance = Cli.run("balance", "--json", folder.toString(), "--flux", "A", "--source", "3");
    assertThat(balance.json().get("measure").asDouble()).isCloseTo(volume, within(1e-12));
    assertThat(balance.json().get("source").asDouble()).isCloseTo(3 * volume, within(1e-12));
    assertThat(balance.err()).contains("have the same faces");
  }

  @ParameterizedTest
  @CsvSource({"-0.95, true", "-0.9999, false"})
  void anInterfaceThatLosesFlowGetsAWarning(double entering, boolean warned) {
    write(
        PATCHES
            .replace("symmetryPlane", "cyclicAMI; neighbourPatch outlet")
            .replace("symmetry,", "cyclicAMI; neighbourPatch inlet,"),
        "Vector",
        "1 2 3");
    String flux =
        "internalField uniform 0; boundaryField { inlet { value uniform 1; } outlet { value uniform %s; } rim { value uniform %s; } axis { value uniform 0; } }";
    FoamWriter.TEXT.write(
        folder,
        Map.of(
            "0/phi",
            FoamWriter.TEXT.file("surfaceScalarField", flux.formatted(entering, -1 - entering))));
    Cli balance = Cli.run("balance", folder.toString());
    assertThat(balance.status()).isZero();
    assertThat(
            balance
                .err()
                .contains(
                    "1 leaves through 'inlet', and " + -entering + " enters through 'outlet'"))
        .isEqualTo(warned);
  }
}

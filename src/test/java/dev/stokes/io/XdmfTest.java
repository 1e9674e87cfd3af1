package dev.stokes.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.domain.Chain;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.language.Expressions;
import dev.stokes.testing.Spark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which XDMF can give one mesh. Each is the rectangle [1,3]×[2,5], or a part of it. */
class XdmfTest {
  private static final String POINTS =
      "<Geometry GeometryType='XY'><DataItem Dimensions='4 2'>1 2 3 2 3 5 1 5</DataItem></Geometry>";
  private static final String TRIANGLES =
      "<Topology TopologyType='Triangle'><DataItem Dimensions='2 3'>0 1 2 0 2 3</DataItem></Topology>";

  @TempDir Path folder;

  private Chain read(String... grids) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("mesh.xdmf"),
            "<Xdmf><Domain><Grid>"
                + String.join("</Grid><Grid>", grids)
                + "</Grid></Domain></Xdmf>");
    Chain mesh = MeshFiles.read(Spark.session(), file.toString());
    assertThat(mesh.warnings()).isEmpty();
    return mesh;
  }

  private static double integral(FormField density, Chain mesh) {
    return Integrator.local().integrateDensity(density, mesh).value();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<Topology TopologyType='2DCoRectMesh' Dimensions='4 3'/><Geometry GeometryType='ORIGIN_DXDY'><DataItem Dimensions='2'>2 1</DataItem><DataItem Dimensions='2'>1 1</DataItem></Geometry>",
        "<Topology TopologyType='2DRectMesh' Dimensions='2 3'/><Geometry GeometryType='VXVY'><DataItem Dimensions='3'>1 1.5 3</DataItem><DataItem Dimensions='2'>2 5</DataItem></Geometry>",
        "<Topology TopologyType='2DSMesh' Dimensions='2 2'/><Geometry GeometryType='X_Y'><DataItem Dimensions='4'>1 3 1 3</DataItem><DataItem Dimensions='4'>2 2 5 5</DataItem></Geometry>",
        "<Topology TopologyType='Mixed' BaseOffset='1'><DataItem Dimensions='9'>4 1 2 3 3 3 1 3 4</DataItem></Topology>"
            + POINTS,
        TRIANGLES
            + "<Geometry GeometryType='XY'><DataItem ItemType='HyperSlab' Dimensions='4 2'><DataItem Dimensions='3 2'>1 0 1 2 4 2</DataItem><DataItem Dimensions='5 3'>9 9 9 1 9 2 3 9 2 3 9 5 1 9 5</DataItem></DataItem></Geometry>"
      })
  void readsEachLayout(String grid) throws IOException {
    assertThat(integral(Expressions.field("x y^2"), read(grid))).isCloseTo(4 * 39, within(1e-9));
  }

  @Test
  void readsRawNumbersAfterAnOffset() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(3 + 4 * Double.BYTES).put(new byte[3]);
    DoubleStream.of(1, 3, 3, 1).forEach(bytes::putDouble);
    Files.write(folder.resolve("x.bin"), bytes.array());
    Chain mesh =
        read(
            TRIANGLES
                + POINTS
                + "<Attribute Name='f' Center='Node'><DataItem Format='Binary' Endian='Big' Seek='3' Precision='8' Dimensions='4'>x.bin</DataItem></Attribute>");
    assertThat(integral(mesh.scalar("f"), mesh)).isCloseTo(12, within(1e-9));
  }

  @Test
  void gridsThatTagSomeCellsOrEdgesNameThem() throws IOException {
    String tagged =
        "<Topology TopologyType='%s'><DataItem Dimensions='1 %d'>%s</DataItem></Topology>"
            + POINTS
            + "<Attribute Name='%s' Center='Cell'><DataItem Dimensions='1'>%d</DataItem></Attribute>";
    Chain mesh =
        read(
            TRIANGLES + POINTS,
            tagged.formatted("Triangle", 3, "3 0 2", "cells", 7),
            tagged.formatted("Polyline", 2, "0 1", "bottom", 4),
            tagged.formatted("Polyline", 2, "2 1", "right", 4));
    assertThat(integral(Expressions.field("x"), mesh.region("7"))).isCloseTo(5, within(1e-9));
    assertThat(
            Integrator.local().integrate(Expressions.field("dx + 10 dy"), mesh.patch("4")).value())
        .isCloseTo(32, within(1e-9));
  }
}

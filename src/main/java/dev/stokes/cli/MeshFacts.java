package dev.stokes.cli;

import static dev.stokes.text.Numbers.count;

import dev.stokes.StokesException;
import dev.stokes.domain.Chain;
import dev.stokes.integrate.Estimate;
import dev.stokes.io.mesh.Times;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Extent;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Orientation;
import dev.stokes.mesh.Snapshot;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Prints what {@code mesh} says of a mesh.
 *
 * @param leftOut the file's cells of lower dimensions, and its copies of cells
 * @param betti none if they could not be found
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record MeshFacts(Chain mesh, long leftOut, Times times, Estimate measure, long[] betti) {
  void print(Output output) {
    long vertices = mesh.cells().vertexCount(mesh.isCut());
    long faces = mesh.dimension() == 0 ? 0 : mesh.boundary().cellCount();
    String orientation = orientation();
    output.result(
        json(vertices, faces, orientation), () -> print(output, vertices, faces, orientation));
  }

  /** The number of cells of each kind, where the parts of a polyhedron count as one. */
  private Map<String, Long> kinds() {
    Map<String, Long> kinds = new LinkedHashMap<>();
    long[] polyhedra = mesh.cells().polyhedra();
    mesh.cells()
        .counts()
        .forEach(
            (kind, count) ->
                kinds.put(
                    kind.toString(), count - (kind.equals(CellKind.PYRAMID) ? polyhedra[1] : 0)));
    kinds.put("polyhedron", polyhedra[0]);
    kinds.values().removeIf(count -> count == 0);
    return kinds;
  }

  private Json json(long vertices, long faces, String orientation) {
    Json kinds = new Json();
    kinds().forEach(kinds::with);
    return new Json()
        .with("dimension", mesh.dimension())
        .with("vertices", vertices)
        .with("cells", mesh.cellCount())
        .with("kinds", kinds)
        .with("boundaryCells", faces)
        .with("arrays", mesh.cells().layout().visible().stream().map(MeshFacts::json).toList())
        .with("patches", mesh.patches().isEmpty() ? null : mesh.patches())
        .with("regions", mesh.regions().isEmpty() ? null : mesh.regions())
        .with("times", times.all().isEmpty() ? null : times.all())
        .with("orientation", orientation)
        .with("measure", measure.value())
        .with("measureError", measure.error())
        .with("betti", betti.length == 0 ? null : betti);
  }

  private static Json json(Layout.Array array) {
    return new Json()
        .with("name", array.name())
        .with("on", place(array))
        .with("components", array.role() == Layout.Role.FLUX ? 1 : array.components());
  }

  private void print(Output output, long vertices, long faces, String orientation) {
    CellComplex cells = mesh.cells();
    output.line(
        "cells",
        count(mesh.cellCount())
            + " of dimension "
            + mesh.dimension()
            + kinds().entrySet().stream()
                .map(kind -> count(kind.getValue()) + " " + kind.getKey())
                .collect(Collectors.joining(", ", "   (", ")")));
    if (leftOut > 0) {
      output.line("left out", count(leftOut) + " cells of lower dimensions, or copies");
    }
    output.line("vertices", count(vertices));
    if (mesh.cellCount() > 0) {
      output.line("box", cells.extent().box(mesh.ambientDimension()));
    }
    output.line("boundary", faces == 0 ? "none" : count(faces) + " cells");
    if (!mesh.patches().isEmpty()) {
      output.line("patches", Snapshot.list(mesh.snapshot().patches()));
    }
    if (!mesh.regions().isEmpty()) {
      output.line("regions", Snapshot.list(mesh.snapshot().regions()));
    }
    if (!times.all().isEmpty()) {
      output.line("times", Times.list(times.all()));
    }
    cells
        .layout()
        .visible()
        .forEach(
            array -> output.line("array", array.name() + " on " + place(array) + ranges(array)));
    output.line("oriented", orientation);
    output.line("measure", measure.toString());
    if (betti.length > 0) {
      output.line("betti", Arrays.toString(betti));
    }
  }

  private String ranges(Layout.Array array) {
    Extent extent = mesh.cells().extent();
    int[] columns =
        IntStream.range(0, array.components())
            .map(i -> mesh.cells().layout().place(array, i))
            .toArray();
    return (array.role() == Layout.Role.FLUX
            ? ""
            : IntStream.of(columns)
                .limit(9)
                .mapToObj(extent::range)
                .collect(Collectors.joining(" x ", ": ", columns.length > 9 ? " x ..." : "")))
        + IntStream.of(columns)
            .mapToObj(extent::fault)
            .flatMap(Optional::stream)
            .findFirst()
            .map(cell -> "; not finite in " + CellComplex.describe(cell.numbers()[0]))
            .orElse("");
  }

  private static String place(Layout.Array array) {
    return array.role() == Layout.Role.FLUX ? "faces" : array.onCells() ? "cells" : "vertices";
  }

  private String orientation() {
    Orientation found = mesh.orientation();
    if (found.faults().isEmpty()) {
      return found.folded() > 0
          ? "folded"
          : found.inverted() > 0 ? "negative" : found.upright() > 0 ? "positive" : "consistent";
    }
    try {
      mesh.oriented();
      return "inconsistent";
    } catch (StokesException e) {
      return "inconsistent; " + e.getMessage();
    }
  }
}

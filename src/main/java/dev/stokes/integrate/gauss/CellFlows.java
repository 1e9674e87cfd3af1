package dev.stokes.integrate.gauss;

import dev.stokes.domain.Cells;
import dev.stokes.domain.DataSymbols;
import dev.stokes.domain.Piece;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Iterators;
import dev.stokes.field.FormField;
import dev.stokes.integrate.run.CellInputs;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.Undefined;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.CellGroupBy;
import dev.stokes.mesh.CellKeys;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Faces;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Patch;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Formula;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Integrates a form over the faces of every cell, and a derivative over the cell.
 *
 * <p>Data on cells, data that may jump, and a gradient each have two values on a face. Both cells
 * then take the mean, as a solver with finite volumes would, so that what leaves one cell enters
 * the next.
 */
public final class CellFlows {
  /** The columns of data in the result that users see. {@link #THROUGH} follows them. */
  public static final List<String> COLUMNS = List.of("residual", "boundary", "interior", "error");

  /** The column with half the sum of the sizes of the flows through a cell's faces. */
  public static final int THROUGH = COLUMNS.size();

  /** The relative error of a flow that is only rounding. */
  public static final double NOISE = 0x1p-46;

  private CellFlows() {}

  private record Side(Expr integrand, Formula formula, CellInputs inputs, double tolerance)
      implements Serializable {
    static Side of(Piece piece, double tolerance) {
      Cells cells = (Cells) piece.support();
      Piece bound = cells.bind(piece);
      Side side =
          new Side(
              bound.integrand(),
              Formula.of(bound.integrand()),
              CellInputs.of((Cells) bound.support()),
              tolerance);
      if (cells.mesh().cells().cluster().isPresent()) {
        side.formula.program().checkSerializable();
      }
      return side;
    }

    boolean readsCells() {
      return IntStream.of(integrand.variables())
          .anyMatch(i -> i > inputs.onVertices() && i <= inputs.columns());
    }

    double[] integrate(Patch patch, Map<CellKind, CellRule> rules, double[] errors) {
      try {
        return rules
            .computeIfAbsent(
                patch.kind(), kind -> new CellRule(integrand, formula, inputs.on(kind), tolerance))
            .integrate(patch, errors);
      } catch (Undefined e) {
        throw Integrand.refusalAt(e.point());
      }
    }
  }

  /** The integral of a form over a mesh's cells, which may be the faces of others. */
  public static Piece piece(FormField form, CellComplex mesh, boolean faces) {
    return Cells.piece(form, mesh, mesh.layout(), CellKind.simplex(form.degree()), faces);
  }

  /** The cells with more columns of data: each piece's integral over each, and then its error. */
  public static Parts<Patch> integrals(CellComplex mesh, double tolerance, List<Piece> pieces) {
    Side[] sides = pieces.stream().map(piece -> Side.of(piece, tolerance)).toArray(Side[]::new);
    return mesh.cells()
        .step(
            (part, patches) -> {
              List<Map<CellKind, CellRule>> rules =
                  Stream.<Map<CellKind, CellRule>>generate(HashMap::new)
                      .limit(sides.length)
                      .toList();
              return Iterators.map(
                  patches,
                  patch -> {
                    List<double[]> columns = new ArrayList<>(List.of(patch.data()));
                    for (int i = 0; i < sides.length; i++) {
                      double[] errors = new double[patch.size()];
                      columns.addAll(
                          List.of(sides[i].integrate(patch, rules.get(i), errors), errors));
                    }
                    return patch.withData(columns.toArray(double[][]::new));
                  });
            });
  }

  /**
   * The cells with {@link #COLUMNS} as their data, where the mesh's cells are. The data has a
   * relative {@code rounding}.
   */
  public static Parts<Patch> of(
      FormField form, FormField derivative, CellComplex mesh, double tolerance, double rounding) {
    Layout layout = mesh.layout();
    boolean slopes =
        DataSymbols.uses(layout, form).stream().anyMatch(use -> !use.derivatives().isEmpty());
    Side outside =
        Side.of(
            Cells.piece(
                form,
                mesh,
                slopes ? Faces.layout(layout) : layout,
                CellKind.simplex(form.degree()),
                true),
            tolerance);
    Side inside = Side.of(piece(derivative, mesh, false), tolerance);
    int parts = layout.column(Layout.PART);
    Parts<Patch> flows =
        mesh.cells()
            .step(
                (part, patches) -> {
                  Map<CellKind, CellRule> rules = new HashMap<>();
                  return Iterators.map(
                      patches,
                      patch -> {
                        double[] errors = new double[patch.size()];
                        List<double[]> columns = new ArrayList<>();
                        for (CellKind.Face face : patch.kind().faces()) {
                          columns.add(
                              slopes
                                  ? withSlopes(
                                      outside, Faces.of(patch, face, layout), rules, errors)
                                  : outside.integrate(patch.face(face), rules, errors));
                        }
                        columns.addAll(
                            List.of(
                                inside.integrate(patch, rules, errors),
                                errors,
                                parts < 0 ? new double[patch.size()] : patch.data()[parts + 1]));
                        return patch.withData(columns.toArray(double[][]::new));
                      });
                });
    boolean jumps = slopes || outside.readsCells() || layout.has(Layout.JUMPS);
    return (jumps
            ? CellGroupBy.shareFlows(
                flows.stored(mesh.bytes()), (double) mesh.size(), mesh.isCurved())
            : flows)
        .map(patch -> totals(patch, rounding));
  }

  /** A face that repeats its corners has no flow, and no direction for a gradient. */
  private static double[] withSlopes(
      Side side, Patch faces, Map<CellKind, CellRule> rules, double[] errors) {
    CellKeys keys = new CellKeys(faces, false);
    int[] full = IntStream.range(0, faces.size()).filter(face -> keys.read(face) != 0).toArray();
    double[] theirErrors = new double[full.length];
    double[] found = side.integrate(faces.select(full), rules, theirErrors);
    double[] flows = new double[faces.size()];
    for (int i = 0; i < full.length; i++) {
      flows[full[i]] = found[i];
      errors[full[i]] += theirErrors[i];
    }
    return flows;
  }

  /**
   * From the flow through each face, the interior's integral, the error, and the mark of a part.
   */
  private static Patch totals(Patch patch, double rounding) {
    double[][] flows = patch.data();
    int faces = flows.length - 3;
    double[] boundary = new double[patch.size()];
    double[] residual = new double[patch.size()];
    double[] through = new double[patch.size()];
    double[] errors = flows[faces + 1].clone();
    for (int cell = 0; cell < patch.size(); cell++) {
      double size = Math.abs(flows[faces][cell]);
      for (int face = 0; face < faces; face++) {
        boundary[cell] += flows[face][cell];
        size += Math.abs(flows[face][cell]);
        // Only the base of a polyhedron's part is a face of the polyhedron.
        through[cell] +=
            face == 0 || flows[faces + 2][cell] == 0 ? Math.abs(flows[face][cell]) / 2 : 0;
      }
      residual[cell] = boundary[cell] - flows[faces][cell];
      errors[cell] += (NOISE + rounding) * size;
    }
    return patch.withData(new double[][] {residual, boundary, flows[faces], errors, through});
  }
}

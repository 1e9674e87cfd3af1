package dev.stokes.integrate.run;

import dev.stokes.domain.Cells;
import dev.stokes.domain.Chart;
import dev.stokes.engine.term.Signs;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Interpolant;
import dev.stokes.mesh.Layout;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the variables of a mesh's integrand stand for; see {@link Cells}.
 *
 * <p>One formula also serves every cell as an integrand over the unit cube. Its variables are the k
 * parameters, and then as fixed inputs each column's control values, and the minors if they are
 * constant.
 *
 * @param onVertices the number of columns of the vertices, coordinates too
 * @param across the first of those that, like a minor, is a derivative; see {@link Layout#ACROSS}
 * @param columns the number of all columns
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record CellInputs(
    CellKind kind,
    int coordinates,
    int onVertices,
    int across,
    int columns,
    int[][] rows,
    boolean signed)
    implements Serializable {
  /** The inputs of an integrand on some cells. */
  public static CellInputs of(Cells cells) {
    Layout layout = cells.layout();
    return new CellInputs(
        cells.kind(),
        layout.coordinates(),
        layout.vertexColumns(),
        layout.column(Layout.ACROSS),
        cells.columns(),
        cells.rows().toArray(int[][]::new),
        cells.signed());
  }

  /** The same on cells of another kind. */
  public CellInputs on(CellKind other) {
    return new CellInputs(other, coordinates, onVertices, across, columns, rows, signed);
  }

  /**
   * Whether a variable, numbered from 0, is a slope of the cell. Its denominators have no pole
   * inside.
   */
  boolean isSlope(int variable) {
    return variable >= columns || (across > 0 && variable >= across && variable < 2 * across);
  }

  int controls() {
    return Interpolant.of(kind).weights().size();
  }

  /** What a function on the unit cube must be multiplied by, beside its minors. */
  Expr density() {
    return kind.isAffine() ? Chart.simplex(kind.dimension(), true).density() : Expr.ONE;
  }

  /** A function of the columns and the minors, as one on the unit cube of every cell. */
  Expr onCube(Expr function) {
    List<Expr> values = new ArrayList<>(Collections.nCopies(function.maxVariable(), Expr.ZERO));
    for (int variable : function.variables()) {
      int i = variable - 1;
      values.set(
          i,
          i < onVertices
              ? interpolated(i)
              : i < columns
                  ? control(i, 0)
                  : kind.isAffine() ? control(columns, i - columns) : minor(rows[i - columns]));
    }
    return function.at(values);
  }

  private Expr control(int column, int number) {
    return Expr.variable(kind.dimension() + column * controls() + number + 1);
  }

  /** A column on the unit cube. Means of the corners, unlike sums of edges, are exact on a face. */
  private Expr interpolated(int column) {
    if (!kind.isAffine()) {
      List<Expr> weights = Interpolant.of(kind).weights();
      return Expr.sum(weights.size(), i -> weights.get(i).times(control(column, i)));
    }
    Expr value = control(column, 0);
    for (int corner = kind.dimension(); corner >= 1; corner--) {
      Expr kept = Expr.variable(corner);
      value = kept.times(value).plus(Expr.ONE.minus(kept).times(control(column, corner)));
    }
    return value;
  }

  private Expr minor(int[] row) {
    List<Expr> terms = new ArrayList<>();
    Signs.permutations(
        IntStream.rangeClosed(1, row.length).toArray(),
        1,
        (axes, sign) ->
            terms.add(
                Expr.product(
                        IntStream.range(0, row.length)
                            .mapToObj(i -> slope(row[i] - 1, axes[i] - 1))
                            .toList())
                    .times(sign)));
    return Expr.sum(terms);
  }

  private Expr slope(int column, int axis) {
    List<Expr> slopes = Interpolant.of(kind).slopes(axis);
    // A group keeps each difference whole, so a small cell far from the origin keeps its digits.
    return Expr.sum(
        slopes.size(),
        i ->
            slopes
                .get(i)
                .times(MathFunction.GROUP.of(control(column, i).minus(control(column, 0)))));
  }
}

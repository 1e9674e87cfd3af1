package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.engine.term.Signs;
import dev.stokes.field.FormField;
import dev.stokes.mesh.ArrayUse;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Layout;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.Symbol;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The cells of one kind in a mesh, as the support of a piece.
 *
 * <p>The integrand's parameters are the columns of a {@link Layout}, coordinates first. Then for
 * each row comes a minor: the determinant of the slopes of that row's columns.
 *
 * @param layout the mesh's, or that of its cells' faces
 * @param rows columns of the vertices, numbered from 1
 * @param signed whether a cell's orientation counts
 * @param faces whether the cells are faces of others or a cut, whose data they know only on
 *     themselves
 * @hidden
 */
@Internal
public record Cells(
    CellComplex mesh, Layout layout, CellKind kind, List<int[]> rows, boolean signed, boolean faces)
    implements Piece.Support {
  /** The integral of a form. Its formula may still hold the symbols of the mesh's data. */
  public static Piece piece(
      FormField form, CellComplex mesh, Layout layout, CellKind kind, boolean faces) {
    Cells cells = new Cells(mesh, layout, kind, new ArrayList<>(), true, faces);
    List<Expr> terms = new ArrayList<>();
    form.forEachTerm((row, coefficient) -> terms.add(coefficient.times(cells.added(row))));
    String count = Numbers.count(mesh.counts().getOrDefault(kind, 0L));
    return Piece.over(
        count + (mesh.counts().size() > 1 ? " " + kind : "") + " cells", Expr.sum(terms), 1, cells);
  }

  /** The length, area or volume of the cells. */
  public static Piece measure(CellComplex mesh) {
    Cells cells =
        new Cells(
            mesh,
            mesh.layout(),
            CellKind.simplex(mesh.dimension()),
            new ArrayList<>(),
            false,
            false);
    List<Expr> squares =
        rows(IntStream.rangeClosed(1, mesh.layout().coordinates()).toArray(), mesh.dimension())
            .stream()
            .map(row -> cells.added(row).pow(2))
            .toList();
    return Piece.over("cells", Expr.sum(squares).pow(0.5), 1, cells);
  }

  /** Each choice of k of some columns. */
  private static List<int[]> rows(int[] columns, int k) {
    List<int[]> rows = new ArrayList<>();
    KForm.general(Math.max(columns.length, k), k)
        .forEach(
            term ->
                rows.add(
                    IntStream.of(term.getIndex())
                        .map(i -> i <= columns.length ? columns[i - 1] : i)
                        .toArray()));
    return rows;
  }

  private Expr added(int[] row) {
    rows.add(row);
    return Expr.variable(columns() + rows.size());
  }

  /** The number of parameters before the minors. */
  public int columns() {
    return layout.vertexColumns() + layout.cellColumns();
  }

  Cells unoriented() {
    return new Cells(mesh, layout, kind, rows, false, faces);
  }

  /** A piece on these cells, with parameters in place of the symbols of the mesh's data. */
  public Piece bind(Piece piece) {
    Expr integrand = signed ? piece.integrand() : withTrueMeasure(piece.integrand());
    Layout own = mesh.layout();
    if (Symbol.in(integrand).isEmpty()) {
      return integrand.equals(piece.integrand()) ? piece : piece.with(integrand, this);
    }
    for (ArrayUse use : DataSymbols.uses(own, FormField.wrap(integrand))) {
      mesh.extent()
          .fault(own.place(use.array(), use.component()))
          .ifPresent(
              cell -> {
                throw new StokesException(
                    "the array '%s' is NaN or infinite in %s, around %s"
                        .formatted(
                            use.array().name(),
                            CellComplex.describe(cell.numbers()[0]),
                            Numbers.point(cell.center(0, own.coordinates()))));
              });
    }
    Cells grown = new Cells(mesh, layout, kind, new ArrayList<>(rows), signed, faces);
    return piece.with(DataSymbols.bind(layout, integrand, grown::slope), grown);
  }

  /**
   * The parts of a polyhedron may overlap with opposite signs, and so may a finite volume with
   * itself. Their measure is then the signed one, where any other cell has the absolute value of a
   * minor.
   */
  private Expr withTrueMeasure(Expr integrand) {
    int inverted = layout.find(Layout.PART).map(part -> layout.place(part, 0)).orElse(-1);
    boolean solver = layout.has(Layout.FINITE_VOLUME) && !kind.isAffine();
    if (inverted < 0 || (kind.dimension() == 3 && !solver && !kind.equals(CellKind.PYRAMID))) {
      return integrand;
    }
    if (kind.dimension() == 3) {
      Expr minor = Expr.variable(columns() + 1);
      Expr size = MathFunction.ABS.of(minor);
      Expr isPart = MathFunction.SIGN.of(Expr.variable(inverted + 2));
      boolean all = solver || mesh.polyhedra()[1] == mesh.counts().getOrDefault(kind, 0L);
      Expr replaced =
          Substitution.replacing(size, all ? minor : size.plus(isPart.times(minor.minus(size))))
              .apply(integrand);
      if (!replaced.equals(integrand)) {
        return replaced;
      }
    }
    return mesh.extent().upper(inverted) > 0
        ? integrand.times(Expr.ONE.minus(Expr.variable(inverted + 1).times(2)))
        : integrand;
  }

  /**
   * The gradient of a column along one axis, within the cell or the one behind the face, by
   * Cramer's rule.
   */
  private Expr slope(Layout.Array array, int column, int axis) {
    int across = layout.column(Layout.ACROSS);
    if (faces && (column > across || layout.has(Layout.EDGES))) {
      throw new StokesException(
          "the array '"
              + array.name()
              + "' has no derivative here, away from its cells; store its gradient as another array");
    }
    int[] varying =
        faces
            ? IntStream.rangeClosed(1, layout.coordinates()).toArray()
            : IntStream.of(mesh.axes()).map(i -> i + 1).toArray();
    Function<int[], Expr> determinant =
        row -> faces ? withDirectionAcross(row, across) : minor(row);
    List<Expr> above = new ArrayList<>();
    List<Expr> sizes = new ArrayList<>();
    for (int[] row : rows(varying, kind.dimension() + (faces ? 1 : 0))) {
      sizes.add(determinant.apply(row));
      if (IntStream.of(row).anyMatch(i -> i == axis)) {
        above.add(
            determinant
                .apply(row)
                .times(
                    determinant.apply(
                        IntStream.of(row).map(i -> i == axis ? column : i).toArray())));
      }
    }
    return Expr.sum(above).dividedBy(Expr.sum(sizes.stream().map(size -> size.pow(2)).toList()));
  }

  /** A minor with one direction more than the face has, expanded along that one. */
  private Expr withDirectionAcross(int[] row, int across) {
    List<Expr> terms = new ArrayList<>();
    for (int i = 0; i < row.length; i++) {
      int[] rest = new int[row.length - 1];
      int sign = Signs.remove(row, i, rest);
      terms.add(Expr.variable(across + row[i]).times(minor(rest)).times(sign));
    }
    return Expr.sum(terms);
  }

  private Expr minor(int[] row) {
    return IntStream.range(0, rows.size())
        .filter(i -> Arrays.equals(rows.get(i), row))
        .mapToObj(i -> Expr.variable(columns() + i + 1))
        .findFirst()
        .orElseGet(() -> added(row));
  }
}

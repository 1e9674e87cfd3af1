package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.symbolic.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The standard simplex of R^k, with the vertices 0, e1, …, ek, positively oriented. */
public final class Simplex extends Domain {
  private final int dimension;

  private Simplex(int dimension) {
    this.dimension = checkedDimension(dimension, "simplex");
  }

  /** Returns the standard simplex of R^dimension. */
  public static Simplex standard(int dimension) {
    return new Simplex(dimension);
  }

  /** Returns the simplex with these k + 1 vertices in R^n, oriented by their order. */
  public static Domain of(double[]... vertices) {
    if (vertices.length < 2) {
      throw new StokesException("a simplex needs 2 or more vertices, but got " + vertices.length);
    }
    FormField[] components = new FormField[LinearMap.of(vertices).columns()];
    for (int axis = 0; axis < components.length; axis++) {
      List<Expr> terms = new ArrayList<>(List.of(Expr.constant(vertices[0][axis])));
      for (int edge = 1; edge < vertices.length; edge++) {
        terms.add(Expr.variable(edge).times(vertices[edge][axis] - vertices[0][axis]));
      }
      components[axis] = FormField.wrap(Expr.sum(terms));
    }
    return standard(vertices.length - 1)
        .carried(
            SmoothMap.of(components),
            "the simplex " + Arrays.deepToString(vertices),
            Arrays.stream(vertices)
                .map(Domain::latexPoint)
                .collect(Collectors.joining(", ", "[", "]")));
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public int ambientDimension() {
    return dimension;
  }

  @Override
  public Domain boundary() {
    return Derived.boundaryOf(this, this::faces);
  }

  @Override
  List<Piece> split(FormField form, boolean smooth) {
    Chart chart = Chart.simplex(dimension, Chart.isSmooth(smooth, dimension));
    Expr density = Flux.density(form);
    Piece piece = chart.withPoint(chart.point().subList(0, dimension)).piece("interior", density);
    return List.of(hulled(piece, chart, smooth, density, 0));
  }

  /**
   * Gives a piece its hull if its chart is the even one. Face i is x_i = 0, and −1 is the slanting
   * one.
   */
  private Piece hulled(Piece piece, Chart chart, boolean smooth, Expr function, int face) {
    if (Chart.isSmooth(smooth, dimension)) {
      return piece;
    }
    Expr level = Expr.sum(dimension, i -> Expr.variable(i + 1)).minus(Expr.ONE);
    Ranges box = face > 0 ? Ranges.unit(dimension).fixing(face, 0) : Ranges.unit(dimension);
    return piece.within(
        box, function, face < 0 ? Chart.shell(level) : level, chart.density().constantValue());
  }

  private List<Piece> faces(FormField form, boolean smooth) {
    List<Expr> flux = Flux.vector(form);
    Chart face = Chart.simplex(dimension - 1, Chart.isSmooth(smooth, dimension));
    // The zero is a fixed parameter and not a constant, so that a pole there is named by a point.
    Ranges ranges = Ranges.unit(dimension).fixing(dimension, 0);
    List<Piece> faces = new ArrayList<>();
    for (int axis = 1; axis <= dimension; axis++) {
      List<Expr> point = new ArrayList<>(face.point().subList(0, dimension - 1));
      point.add(axis - 1, Expr.variable(dimension));
      Piece piece =
          face.withPoint(point).piece("x" + axis + " = 0", flux.get(axis - 1), -1, ranges);
      faces.add(hulled(piece, face, smooth, flux.get(axis - 1), axis));
    }
    // The normal (1, …, 1) is as much too long as the face is larger than its shadow.
    Expr slanting = Expr.sum(flux);
    faces.add(hulled(face.piece("sum = 1", slanting, 1, ranges), face, smooth, slanting, -1));
    return faces;
  }

  @Override
  String latex(Notation notation) {
    return "\\Delta^{" + dimension + "}";
  }

  @Override
  public String toString() {
    return "the standard " + dimension + "-simplex";
  }
}

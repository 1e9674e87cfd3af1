package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Simplifier;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.util.Arrays;
import java.util.List;

/** The unit ball of R^n, positively oriented. Its boundary is the sphere. */
public final class Ball extends Domain {
  private static final Box INTERVAL = Box.of(new double[] {-1}, new double[] {1});

  private final int dimension;

  private Ball(int dimension) {
    this.dimension = checkedDimension(dimension, "ball");
  }

  /** Returns the unit ball of R^dimension. */
  public static Ball unit(int dimension) {
    return new Ball(dimension);
  }

  /** Returns the ball with this center and radius. */
  public static Domain of(double[] center, double radius) {
    if (!(radius > 0)) {
      throw new StokesException("the ball is empty: its radius is " + Numbers.format(radius));
    }
    FormField[] components = new FormField[center.length];
    Arrays.setAll(
        components,
        i -> FormField.wrap(Expr.variable(i + 1).times(radius).plus(Expr.constant(center[i]))));
    String name =
        "the ball of radius " + Numbers.format(radius) + " about " + Arrays.toString(center);
    String latex = "B_{" + Markup.LATEX.number(radius) + "}" + latexPoint(center);
    return unit(center.length).carried(SmoothMap.of(components), name, latex);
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
    return Derived.boundaryOf(this, this::sphere);
  }

  @Override
  List<Piece> split(FormField form, boolean smooth) {
    if (dimension == 1) {
      return INTERVAL.split(form, smooth);
    }
    boolean polar = Chart.isSmooth(smooth, dimension);
    Chart chart = Chart.ball(dimension, polar);
    Expr density = Flux.density(form);
    Piece piece = chart.piece("interior", density);
    return List.of(
        polar
            ? piece
            : piece.within(
                Ranges.cube(dimension, -1, 1), density, level(), chart.density().constantValue()));
  }

  /** |x|² − 1. */
  private Expr level() {
    return Expr.sum(dimension, i -> Expr.variable(i + 1).pow(2)).minus(Expr.ONE);
  }

  private List<Piece> sphere(FormField form, boolean smooth) {
    if (dimension == 1) {
      return INTERVAL.boundary().split(form, smooth);
    }
    List<Expr> flux = Flux.vector(form);
    Expr outward =
        Simplifier.simplify(Expr.sum(dimension, i -> flux.get(i).times(Expr.variable(i + 1))));
    if (!Chart.isSmooth(smooth, dimension)) {
      Chart even = Chart.sphere(dimension, false);
      return List.of(
          even.piece("sphere", outward)
              .within(
                  Ranges.cube(dimension, -1, 1),
                  outward,
                  Chart.shell(level()),
                  even.density().constantValue()));
    }
    // As a face of the ball's chart, so that a form with no value on it has a limit from inside.
    Ranges face = Ranges.unit(dimension).fixing(dimension, 1);
    Chart chart = Chart.sphere(dimension, true).withPoint(Chart.ball(dimension, true).point());
    return List.of(chart.piece("sphere", outward, 1, face));
  }

  @Override
  String latex(Notation notation) {
    return "B^{" + dimension + "}";
  }

  @Override
  public String toString() {
    return "the unit " + dimension + "-ball";
  }
}

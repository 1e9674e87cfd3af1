package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.engine.Numbers;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.symbolic.Expr;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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
    return unit(center.length).carried(SmoothMap.of(components), name);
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
    return dimension == 1
        ? INTERVAL.split(form, smooth)
        : List.of(
            Chart.ball(dimension, Chart.isSmooth(smooth, dimension))
                .piece("interior", Flux.density(form)));
  }

  private List<Piece> sphere(FormField form, boolean smooth) {
    if (dimension == 1) {
      return INTERVAL.boundary().split(form, smooth);
    }
    List<Expr> flux = Flux.vector(form);
    Expr outward =
        Expr.sum(
            IntStream.range(0, dimension)
                .mapToObj(i -> flux.get(i).times(Expr.variable(i + 1)))
                .toList());
    return List.of(
        Chart.sphere(dimension, Chart.isSmooth(smooth, dimension)).piece("sphere", outward));
  }

  @Override
  public String toString() {
    return "the unit " + dimension + "-ball";
  }
}

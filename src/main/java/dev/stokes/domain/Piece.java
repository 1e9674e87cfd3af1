package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.field.SmoothMap;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.compile.Program;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One plain integral: a scalar integrand over a box of parameters or over the cells of a mesh.
 *
 * @param name what to call the piece in a report
 * @param integrand an expression in the parameters
 * @param weight what the integral is multiplied by, orientation included
 * @param support where the parameters range
 * @param maps the maps that in turn carry the parameters, or a mesh's coordinates, to the user's
 * @param continues whether it is a further stretch of the piece before it, such as a tail
 * @param hull a box in plain coordinates to look for peaks in, if the parameters are too tangled
 * @hidden
 */
@Internal
public record Piece(
    String name,
    Expr integrand,
    double weight,
    Support support,
    List<List<Expr>> maps,
    boolean continues,
    @Nullable Hull hull) {
  /** Rounds the integrand's constants, since the rules work on doubles. */
  public Piece {
    integrand = Rounding.fully(integrand);
  }

  /** Where the parameters of a piece range. */
  public sealed interface Support permits Ranges, Cells {}

  /**
   * A box around a piece.
   *
   * @param piece the function over the box, weighted so that the box has the measure of the piece
   * @param inside a function that is 1 on the piece and 0 a little way off it
   */
  public record Hull(Piece piece, Expr inside) {}

  static Piece over(String name, Expr integrand, double weight, Support support) {
    return new Piece(name, integrand, weight, support, List.of(), false, null);
  }

  /** The same piece with its integrand written another way. */
  public Piece withEqual(Expr other) {
    return new Piece(name, other, weight, support, maps, continues, hull);
  }

  /** Another integrand, over this support or a face beside it. */
  public Piece with(Expr other, Support where) {
    return new Piece(name, other, weight, where, maps, continues, null);
  }

  /** The piece without its orientation, and with another integrand here and on any hull. */
  public Piece unoriented(Function<Piece, Expr> change) {
    Support positive = support instanceof Cells cells ? cells.unoriented() : support;
    return new Piece(
        name,
        change.apply(this),
        Math.abs(weight),
        positive,
        maps,
        continues,
        changed(box -> box.unoriented(change)));
  }

  /** Carries parameters to the point of the user's space that they stand for. */
  public UnaryOperator<double[]> locator() {
    List<List<Program>> programs =
        maps.stream().map(map -> map.stream().map(Program::of).toList()).toList();
    return parameters -> {
      double[] point = parameters;
      for (List<Program> map : programs) {
        double[] source = point;
        point = map.stream().mapToDouble(component -> component.evaluate(source) + 0.0).toArray();
      }
      return point;
    };
  }

  /** A function of the user's coordinates, as one of the parameters. */
  public Expr inParameters(Expr function) {
    for (int i = maps.size() - 1; i >= 0; i--) {
      function = function.at(maps.get(i));
    }
    return function;
  }

  /** A part of the piece in new parameters, given the old ones in terms of them. */
  Piece inNew(List<Expr> old, Expr other, Ranges box) {
    List<List<Expr>> longer = Stream.concat(Stream.of(old), maps.stream()).toList();
    return new Piece(name, other, weight, box, longer, continues, null);
  }

  Piece continuing() {
    return new Piece(name, integrand, weight, support, maps, true, hull);
  }

  /** The piece with a hull: a function of a box's coordinates, where {@code level} is at most 0. */
  Piece within(Ranges box, Expr function, Expr level, double measure) {
    Expr inside = Expr.ONE.minus(MathFunction.SIGN.of(level)).times(0.5);
    Hull around = new Hull(over(name, function, weight * (measure / box.volume()), box), inside);
    return new Piece(name, integrand, weight, support, maps, continues, around);
  }

  Piece times(double factor) {
    return new Piece(
        name,
        integrand,
        weight * factor,
        support,
        maps,
        continues,
        changed(box -> box.times(factor)));
  }

  Piece under(SmoothMap map) {
    return under(map.expressions());
  }

  Piece under(List<Expr> map) {
    List<List<Expr>> longer = Stream.concat(maps.stream(), Stream.of(map)).toList();
    return new Piece(
        name, integrand, weight, support, longer, continues, changed(box -> box.under(map)));
  }

  private @Nullable Hull changed(UnaryOperator<Piece> change) {
    return hull == null ? null : new Hull(change.apply(hull.piece), hull.inside);
  }
}

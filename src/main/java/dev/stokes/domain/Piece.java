package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.field.SmoothMap;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Program;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One plain integral: a scalar integrand over a box of parameters or over the cells of a mesh.
 *
 * @param name what to call the piece in a report
 * @param integrand an expression in the parameters
 * @param weight what the integral is multiplied by, orientation included
 * @param support where the parameters range
 * @param locate carries parameters to the point of the user's space that they stand for
 * @hidden
 */
@Internal
public record Piece(
    String name, Expr integrand, double weight, Support support, UnaryOperator<double[]> locate) {
  /** Where the parameters of a piece range. */
  public sealed interface Support permits Ranges, Cells {}

  static Piece over(String name, Expr integrand, double weight, Support support) {
    return new Piece(name, integrand, weight, support, point -> point);
  }

  /** The same piece with another integrand. */
  public Piece withIntegrand(Expr other) {
    return new Piece(name, other, weight, support, locate);
  }

  Piece times(double factor) {
    return new Piece(name, integrand, weight * factor, support, locate);
  }

  Piece under(SmoothMap map) {
    return under(map.expressions());
  }

  Piece under(List<Expr> map) {
    return new Piece(
        name,
        integrand,
        weight,
        support,
        parameters -> {
          double[] point = locate.apply(parameters);
          return map.stream()
              .mapToDouble(component -> Program.of(component).evaluate(point))
              .toArray();
        });
  }
}

package dev.stokes.integrate.run;

import dev.stokes.StokesException;
import dev.stokes.domain.Cells;
import dev.stokes.domain.Piece;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A piece of an integral made ready for any rule: a formula over a box, or over a mesh's cells. */
public abstract sealed class Integrand permits BoxIntegrand, MeshIntegrand {
  private final Piece piece;
  private final Formula formula;

  Integrand(Piece piece, Formula formula) {
    this.piece = piece;
    this.formula = formula;
  }

  /** Prepares pieces. Those with one integrand, as a cube's faces often have, share its formula. */
  public static List<Integrand> of(List<Piece> pieces, Workers workers) {
    Map<Expr, Formula> known = new HashMap<>();
    Function<Expr, Formula> formulas =
        expr ->
            known.computeIfAbsent(
                expr,
                key -> {
                  Formula formula = Formula.of(key);
                  workers.expect(formula.program());
                  return formula;
                });
    return pieces.stream()
        .map(piece -> piece.support() instanceof Cells cells ? cells.bind(piece) : piece)
        .<Integrand>map(
            piece ->
                piece.support() instanceof Cells cells
                    ? new MeshIntegrand(piece, formulas.apply(piece.integrand()), cells, workers)
                    : new BoxIntegrand(piece, formulas.apply(piece.integrand())))
        .toList();
  }

  /** The piece. */
  public final Piece piece() {
    return piece;
  }

  /** The piece's integrand. */
  public final Formula formula() {
    return formula;
  }

  /** The number of cells, each of which gets all of a draw's points. */
  public abstract long cells();

  /** The number of axes that get points, which is 1 or more. */
  public abstract int axes();

  /** What the mean over a draw's points is multiplied by. */
  public abstract double factor();

  /** A bound on the error that rounding in the formula makes in the integral. */
  public abstract double rounding();

  /** The point of the user's space where the formula has these inputs. */
  public abstract double[] locate(double[] inputs);

  /** The refusal for a point where the formula has no value. */
  public final StokesException refusal(double[] inputs) {
    String message = notFiniteAt(locate(inputs));
    if (formula.isLostAt(inputs)) {
      message +=
          ", where a denominator or a logarithm's argument cancels to within rounding, or its parts overflow";
    } else if (formula.at(inputs).overflows()) {
      message += ", where it is too large for a double";
    }
    return new StokesException(message);
  }

  /** The same for a point of the user's space. */
  public static StokesException refusalAt(double[] point) {
    return new StokesException(notFiniteAt(point));
  }

  private static String notFiniteAt(double[] point) {
    return "the integrand is not finite at the point " + Numbers.point(point);
  }
}

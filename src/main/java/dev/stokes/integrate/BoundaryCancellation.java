package dev.stokes.integrate;

import dev.stokes.domain.Piece;
import dev.stokes.domain.Ranges;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.List;

/**
 * Cancels 0/0 on the faces of a boundary, where algebra can.
 *
 * <p>On the rim of the graph of √(1 − x² − y²), the slope is infinite and its parts cancel. A limit
 * from inside would close in like a square root, and so find only a third of the digits.
 */
final class BoundaryCancellation {
  private static final int MAX_PARAMETERS = 4;

  /** With the limit above, this keeps a failing search for a zero to milliseconds. */
  private static final int MAX_STEPS = 300;

  private BoundaryCancellation() {}

  static List<Piece> cancelled(List<Piece> pieces) {
    return pieces.stream().map(BoundaryCancellation::cancelled).toList();
  }

  private static Piece cancelled(Piece piece) {
    if (!(piece.support() instanceof Ranges face)
        || face.fixed() == 0
        || face.count() > MAX_PARAMETERS) {
      return piece;
    }
    Formula formula = Formula.of(piece.integrand());
    if (formula.isOpaque() || formula.program().size() > MAX_STEPS || hasValue(formula, face)) {
      return piece;
    }
    Expr simple = NormalForm.DOUBLES.simplify(piece.integrand());
    return hasValue(Formula.of(simple), face) ? piece.withEqual(simple) : piece;
  }

  private static boolean hasValue(Formula formula, Ranges face) {
    return formula.atCoordinates(face.inner()).isBounded();
  }
}

package dev.stokes.integrate;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Term;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.domain.Conditioning;
import dev.stokes.domain.Domain;
import dev.stokes.domain.Piece;
import dev.stokes.engine.term.Subsets;
import dev.stokes.field.FormField;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.Symbol;
import dev.stokes.symbolic.normal.NormalForm;
import dev.stokes.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The integral of a function against length, area or volume.
 *
 * <p>A domain is asked for the integral of the form with a symbol on every row. Each symbol's
 * factor is a minor of the tangent vectors, and the root of the sum of their squares is the
 * measure.
 */
final class Densities {

  /** The area element is a sum of squared minors, and each is written out as a formula. */
  private static final int MAX_MINORS = 2000;

  private Densities() {}

  static List<Piece> pieces(FormField density, Domain domain, boolean smooth) {
    int k = domain.dimension();
    int n = domain.ambientDimension();
    Expr function = density.expression();
    Domain.checkFits(domain, 0, n, 0, density.dimension());
    if (domain.isSum()) {
      throw new StokesException(
          "a sum of domains is one of oriented pieces, and has no measure; integrate each part");
    }
    if (Subsets.count(n, k) > MAX_MINORS) {
      throw new StokesException(
          "the measure of dimension %d in R^%d has %s minors, and the limit is %s"
              .formatted(k, n, Numbers.count(Subsets.count(n, k)), Numbers.count(MAX_MINORS)));
    }
    FormulaForm.Sum marks = new FormulaForm.Sum(k, false);
    int count = 0;
    for (Term term : KForm.general(n, k)) {
      marks.add(term.getIndex(), new Symbol("#" + count++, List.of()).of());
    }
    Map<Expr, Expr> measures = new HashMap<>();
    return Conditioning.of(
        domain.pieces(FormField.wrap(marks.build()), smooth).stream()
            .map(
                piece ->
                    piece.unoriented(
                        part ->
                            measures
                                .computeIfAbsent(part.integrand(), Densities::measure)
                                .times(part.inParameters(function))))
            .toList());
  }

  private static Expr measure(Expr marked) {
    List<Expr> minors =
        Symbol.in(marked).stream()
            .filter(symbol -> symbol.name().startsWith("#"))
            .map(mark -> only(mark).apply(marked))
            .toList();
    Expr size =
        minors.size() == 1
            ? MathFunction.ABS.of(minors.get(0))
            : Expr.sum(minors.stream().map(minor -> minor.pow(2)).toList()).pow(0.5);
    return NormalForm.DOUBLES.simplify(size);
  }

  private static Substitution only(Symbol mark) {
    return Substitution.ofCalls(
        (function, arguments) ->
            function instanceof Symbol symbol && symbol.name().startsWith("#")
                ? Expr.constant(symbol.equals(mark) ? 1 : 0)
                : null);
  }
}

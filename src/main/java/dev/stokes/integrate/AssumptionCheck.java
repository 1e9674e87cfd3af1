package dev.stokes.integrate;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.domain.Domain;
import dev.stokes.engine.term.Subsets;
import dev.stokes.field.FormField;
import dev.stokes.integrate.run.Workers;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Symbol;
import dev.stokes.symbolic.normal.Assumptions;

/** Looks for a part of a domain where an assumption fails, by integrating how far it does. */
final class AssumptionCheck {
  /** An end such as π is rounded, and may lie past its bound by this share. */
  private static final double SLACK = 1e-12;

  /** Past this many terms, a general form costs more than the integral that it checks. */
  private static final int MAX_MINORS = 2000;

  private AssumptionCheck() {}

  static void check(Assumptions assumptions, Domain domain) {
    int n = domain.ambientDimension();
    int k = domain.dimension();
    for (Assumptions.Bound bound : assumptions.bounds()) {
      Expr positive = bound.positive();
      if (!Symbol.in(positive).isEmpty() || positive.isNumeric() || positive.maxVariable() > n) {
        continue;
      }
      Expr slack =
          Expr.sum(positive.terms().stream().map(MathFunction.ABS::of).toList())
              .plus(Expr.ONE)
              .times(SLACK);
      Expr excess =
          MathFunction.MIN.of(
              Expr.ONE, MathFunction.MAX.of(Expr.ZERO, positive.plus(slack).times(-1)));
      FormField everywhere =
          FormField.from(Subsets.count(n, k) > MAX_MINORS ? KForm.volume(k) : KForm.general(n, k));
      Settings settings = new Settings();
      settings.tolerance = 0.1;
      settings.maxSamples = 200_000;
      Integral integral =
          new Integral(
              settings,
              Workers.local(),
              smooth ->
                  domain.pieces(everywhere, smooth).stream()
                      .map(piece -> piece.unoriented(part -> part.inParameters(excess)))
                      .toList(),
              domain,
              0);
      for (boolean more = true; more; ) {
        more = integral.refine(0);
        if (integral.magnitude() > 0) {
          throw new StokesException(domain + " breaks the assumption " + bound);
        }
      }
    }
  }
}

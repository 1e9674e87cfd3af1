package dev.stokes.integrate.survey;

import dev.stokes.domain.Piece;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Surveys the integrands of boxes term by term, each over its own axes only. A sum of a thousand
 * steep functions of one variable is then a thousand easy questions, which a cube's faces share.
 * Unbounded terms stay together, since their poles may cancel. Not thread-safe.
 */
public final class UnresolvedTerms {
  /** A formula over its own inputs. */
  public record Term(Formula formula, Region region) {}

  /** A term of an integrand, with what its integral over its own inputs is multiplied by. */
  public record Share(Term term, double factor) {}

  private final double limit;
  private final Map<Expr, Formula> formulas = new HashMap<>();
  private final Map<Term, Enclosure> enclosures = new HashMap<>();
  private final Map<Term, Term> shared = new HashMap<>();
  private final Map<BoxIntegrand, List<Share>> shares = new HashMap<>();

  public UnresolvedTerms(double limit) {
    this.limit = limit;
  }

  /**
   * The terms of an integrand that are not resolved on its whole box, or on its hull if it has one.
   */
  public List<Share> of(BoxIntegrand box) {
    return shares.computeIfAbsent(box, this::find);
  }

  private List<Share> find(BoxIntegrand source) {
    BoxIntegrand box = source.plain();
    Piece.Hull hull = source.piece().hull();
    Expr inside = hull == null ? Expr.ONE : hull.inside();
    Expr sum = box.piece().integrand();
    boolean isSum = sum.kind() == Expr.Kind.SUM;
    List<Expr> operands = isSum ? sum.operands() : List.of(sum);
    List<Share> found = new ArrayList<>();
    List<Expr> unbounded = new ArrayList<>();
    double factor = box.factor();
    for (int i = 0; i < operands.size(); i++) {
      double weight = isSum ? sum.weight(i) : 1;
      Term term = term(operands.get(i), box);
      Enclosure enclosure =
          enclosures.computeIfAbsent(
              term, key -> key.formula().over(key.region().lower(), key.region().upper(), limit));
      if (!enclosure.isBounded()) {
        unbounded.add(operands.get(i).times(weight));
      } else if (enclosure.unresolved() > 0) {
        Term part = hull == null ? term : term(operands.get(i).times(inside), box);
        found.add(new Share(part, weight * (factor / part.region().volume())));
      }
    }
    if (!unbounded.isEmpty()) {
      Term term = term(Expr.sum(unbounded).times(inside), box);
      found.add(new Share(term, factor / term.region().volume()));
    }
    return found;
  }

  private Term term(Expr expr, BoxIntegrand box) {
    Formula formula = formulas.computeIfAbsent(expr, Formula::of);
    return shared.computeIfAbsent(
        new Term(formula, BoxIntegrand.region(expr.variables(), box.ranges())), term -> term);
  }

  /**
   * What points could miss of an integrand. {@code known} holds the answers for this survey so far.
   */
  public Risk look(BoxIntegrand box, Survey survey, double negligible, Map<Term, Risk> known) {
    List<Share> unresolved = of(box);
    Risk total = Risk.NONE;
    for (Share share : unresolved) {
      Term term = share.term();
      boolean first = !known.containsKey(term);
      Risk risk =
          known.computeIfAbsent(
              term,
              key ->
                  survey.look(
                      term.formula(),
                      term.region(),
                      negligible / unresolved.size() / Math.abs(share.factor())));
      if (risk.hidden() > 0 || risk.tail() >= 0) {
        Risk counted = first ? risk : new Risk(risk.hidden(), risk.tail(), risk.trouble(), 0);
        Trouble before = total.trouble();
        boolean worst =
            risk.trouble() != null
                && (before == null
                    || risk.trouble().diverges()
                    || risk.trouble().size() * Math.abs(share.factor()) > before.size());
        total =
            total.plus(
                (worst
                        ? counted
                        : new Risk(counted.hidden(), counted.tail(), null, counted.samples()))
                    .carried(
                        share.factor(),
                        point -> box.plain().locate(term.formula().variables(), point)));
      }
    }
    return total;
  }
}

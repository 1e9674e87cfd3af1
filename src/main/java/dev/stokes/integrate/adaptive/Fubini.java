package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.rule.Amount;
import dev.stokes.integrate.rule.Goal;
import dev.stokes.integrate.rule.Outcome;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Quadrature;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.symbolic.Expr;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Subdivision factor by factor, for integrands that are products of functions of separate
 * parameters. Such an integral is the product of its factors' own, so a Gaussian in 25 dimensions
 * costs 25 integrals in one.
 */
public final class Fubini implements Quadrature {

  private static final Comparator<Outcome> BY_RELATIVE_ERROR =
      Comparator.comparing(Outcome::diverges)
          .thenComparingDouble(
              outcome ->
                  outcome.total().error() / (Double.MIN_VALUE + outcome.total().magnitude()));

  /** One integral that subdivision works on. */
  private static final class Factor {
    final Quadrature rule;
    final List<Outcome> outcomes = new ArrayList<>();

    Factor(Problem problem) {
      rule = new ProofFirst(problem);
    }

    Outcome last() {
      return outcomes.get(outcomes.size() - 1);
    }
  }

  private final List<Integrand> integrands;
  private final List<List<Factor>> factors = new ArrayList<>();

  private Fubini(Problem problem, List<List<Expr>> products) {
    integrands = problem.integrands(true);
    for (int i = 0; i < integrands.size(); i++) {
      BoxIntegrand box = (BoxIntegrand) integrands.get(i);
      factors.add(
          products.get(i).stream()
              .map(factor -> List.of(box.piece().with(factor, box.ranges())))
              .map(
                  pieces ->
                      new Factor(
                          new Problem(
                              problem.name, smooth -> pieces, problem.key, problem.workers)))
              .toList());
    }
  }

  /** Subdivision of a problem: factor by factor if that helps, and otherwise of the whole. */
  public static Quadrature orWhole(Problem problem) {
    return of(problem.aligned(), Cubature.MAX_AXES)
        .orElseGet(() -> new ProofFirst(problem.aligned()));
  }

  /** The rule, if an integrand splits and no factor has more than this many axes. */
  public static Optional<Quadrature> of(Problem problem, int maxAxes) {
    List<List<Expr>> products = new ArrayList<>();
    boolean helps = false;
    for (Integrand integrand : problem.integrands(true)) {
      if (!(integrand instanceof BoxIntegrand box)) {
        return Optional.empty();
      }
      List<Expr> product = Factors.of(box.piece().integrand(), box.ranges());
      if (product.stream()
          .anyMatch(
              factor ->
                  BoxIntegrand.region(factor.variables(), box.ranges()).free().length > maxAxes)) {
        return Optional.empty();
      }
      helps |= product.size() > 1;
      products.add(product);
    }
    return helps ? Optional.of(new Fubini(problem, products)) : Optional.empty();
  }

  private Stream<Factor> all() {
    return factors.stream().flatMap(List::stream);
  }

  @Override
  public List<Outcome> refine(Goal goal) {
    long count = all().count();
    boolean moved = false;
    for (List<Factor> product : factors) {
      // The relative errors of the factors add.
      Goal share =
          new Goal(
              0.9 * goal.tolerance() / product.size(),
              0,
              goal.budget() == 0 ? 0 : goal.budget() / count + 1,
              Math.max(1, goal.cap() / count));
      for (Factor factor : product) {
        if (factor.outcomes.isEmpty() || factor.last().basis() == Outcome.Basis.ESTIMATED) {
          moved |= factor.outcomes.addAll(factor.rule.refine(share));
        }
      }
    }
    if (!moved) {
      return List.of();
    }
    List<Amount> amounts = new ArrayList<>();
    Trouble trouble = null;
    for (int i = 0; i < integrands.size(); i++) {
      BoxIntegrand box = (BoxIntegrand) integrands.get(i);
      Amount amount =
          product(
              factors.get(i).stream().map(factor -> factor.last().total()).toList(), box.factor());
      amounts.add(amount.plus(0, box.limitError(), 0));
      Outcome worst =
          factors.get(i).stream().map(Factor::last).max(BY_RELATIVE_ERROR).orElseThrow();
      Trouble own = worst.trouble();
      if (own != null) {
        double share = own.size() < worst.total().error() ? own.size() / worst.total().error() : 1;
        trouble =
            Trouble.worse(
                trouble, new Trouble(own.where(), times(amount.error(), share), own.diverges()));
      }
    }
    boolean blind = all().anyMatch(factor -> factor.last().standing() == Outcome.Standing.BLIND);
    return List.of(
        new Outcome(
            Adaptive.NAME,
            Amount.sum(amounts),
            Problem.shares(integrands, amounts),
            blind ? Outcome.Standing.BLIND : Outcome.Standing.SOUND,
            trouble,
            integrands.stream().anyMatch(one -> ((BoxIntegrand) one).takesLimit())
                ? Outcome.Basis.ESTIMATED
                : all()
                    .map(factor -> factor.last().basis())
                    .min(Comparator.naturalOrder())
                    .orElseThrow()));
  }

  /** Multiplies integrals that each hold the weighted volume of the whole box. */
  private static Amount product(List<Amount> amounts, double volume) {
    Amount all = amounts.get(0);
    for (Amount next : amounts.subList(1, amounts.size())) {
      double mean = volume == 0 ? 0 : next.value() / volume;
      double size = volume == 0 ? 0 : 1 / Math.abs(volume);
      // |ab − AB| ≤ |a − A| |b| + (|a| + |a − A|) |b − B|
      double most = (Math.abs(all.value()) + all.error()) * size;
      all =
          new Amount(
              all.value() * mean,
              times(all.spread(), mean) + times(next.spread(), most),
              times(all.hidden(), mean) + times(next.hidden(), most),
              times(all.rounding(), mean) + times(next.rounding(), most),
              all.magnitude() * (next.magnitude() * size),
              all.samples() + next.samples());
    }
    return all;
  }

  private static double times(double error, double factor) {
    return error == 0 || factor == 0 ? 0 : error * Math.abs(factor);
  }

  @Override
  public Supplier<List<double[]>> spots(int count) {
    int each = (int) Math.max(1, count / all().count());
    List<Supplier<List<double[]>>> parts =
        all().limit(count).map(factor -> factor.rule.spots(each)).toList();
    return () -> parts.stream().flatMap(part -> part.get().stream()).toList();
  }
}

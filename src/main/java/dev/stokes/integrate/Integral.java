package dev.stokes.integrate;

import dev.stokes.StokesException;
import dev.stokes.domain.Box;
import dev.stokes.domain.Domain;
import dev.stokes.domain.Piece;
import dev.stokes.engine.term.Hashes;
import dev.stokes.field.FormField;
import dev.stokes.integrate.adaptive.Fubini;
import dev.stokes.integrate.gauss.Gauss;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.integrate.rule.Goal;
import dev.stokes.integrate.rule.Outcome;
import dev.stokes.integrate.rule.Outcome.Standing;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Quadrature;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.Workers;
import dev.stokes.integrate.sampling.Sampling;
import dev.stokes.integrate.sampling.Vegas;
import dev.stokes.symbolic.UserFunction;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One integral as it is being computed: it decides on each round, and accounts for the error. */
final class Integral {

  /** Seconds to minutes of work: a run that cannot converge ends while its user waits. */
  private static final long DEFAULT_CAP = 1L << 30;

  /** So that a huge mesh can still raise its order a few times. */
  private static final long DEFAULT_CAP_PER_CELL = 1024;

  /** The effect of the data's own error is needed to one digit only. */
  private static final int UNCERTAINTY_SAMPLES = 1 << 13;

  /** The points that an estimate keeps for a report. */
  private static final int SPOTS = 1000;

  /** Keeps a report small in hundreds of dimensions. */
  private static final int MAX_SPOT_COORDINATES = 20_000;

  /** Rounding in the sums and the weights, in units in the last place of the magnitude. */
  private static final int ROUNDING_ULPS = 64;

  /** An error bar is evidence against the theorem only from this precision on. */
  private static final double MAX_TRUSTED_ERROR = 0.1;

  private final Domain domain;
  private final String name;
  private final double tolerance;
  private final long budget;
  private final long cap;
  private final Quadrature rule;
  private final List<Outcome> rounds = new ArrayList<>();

  /** The error from numerical derivatives, which more points do not reduce. */
  private final double uncertainty;

  Integral(Settings settings, Workers workers, FormField form, Domain domain, long key) {
    this(
        settings,
        workers,
        smooth -> BoundaryCancellation.cancelled(domain.pieces(form, smooth)),
        domain,
        key);
  }

  Integral(
      Settings settings,
      Workers workers,
      Function<Boolean, List<Piece>> pieces,
      Domain domain,
      long key) {
    this.domain = domain;
    name = domain.toString();
    Problem problem = new Problem(name, pieces, key, workers);
    // A box's parameters are the same for every rule, so it prepares those that the first will ask
    // for.
    boolean subdivides = settings.rule == Rule.AUTO || settings.rule == Rule.ADAPTIVE;
    List<Integrand> integrands =
        problem.integrands(
            subdivides
                && settings.samples == 0
                && domain instanceof Box
                && domain.dimension() <= AutoRule.MAX_ADAPTIVE_AXES);
    tolerance = settings.tolerance();
    budget = settings.samples;
    long cells = integrands.stream().mapToLong(Integrand::cells).sum();
    long usual =
        settings.maxSamples > 0
            ? settings.maxSamples
            : Math.max(DEFAULT_CAP, DEFAULT_CAP_PER_CELL * cells);
    // The round that completes a fixed budget may pass it, as a Gauss rule's does by a lot.
    cap = Math.max(usual, 16 * budget);
    rule =
        switch (settings.rule) {
          case SOBOL, MONTE_CARLO -> new Sampling(settings.rule.label(), problem, goal(0));
          case GAUSS -> new Gauss(problem);
          case ADAPTIVE -> Fubini.orWhole(problem);
          case VEGAS -> new Vegas(problem);
          case AUTO -> AutoRule.choose(problem, goal(0));
        };
    uncertainty = uncertainty(integrands, key, workers);
  }

  private Goal goal(double scale) {
    return new Goal(tolerance, scale, budget, cap);
  }

  private static double uncertainty(List<Integrand> integrands, long key, Workers workers) {
    List<Piece> pieces =
        integrands.stream()
            .filter(integrand -> integrand.formula().isOpaque())
            .map(Integrand::piece)
            .map(piece -> piece.with(UserFunction.uncertainty(piece.integrand()), piece.support()))
            .filter(piece -> !piece.integrand().isZero())
            .toList();
    if (pieces.isEmpty()) {
      return 0;
    }
    Goal fixed = new Goal(1, 0, 0, (long) UNCERTAINTY_SAMPLES * pieces.size());
    List<Outcome> bounds =
        new Sampling(
                Sampling.SOBOL, new Problem("", smooth -> pieces, Hashes.mix(key), workers), fixed)
            .refine(fixed);
    Amount bound = bounds.get(bounds.size() - 1).total();
    return bound.magnitude() + bound.spread();
  }

  /** Runs one more round if one is wanted and allowed, and says whether it did. */
  boolean refine(double scale) {
    if (!rounds.isEmpty() && !wantsMore(scale)) {
      return false;
    }
    List<Outcome> more = rule.refine(goal(scale));
    rounds.addAll(more);
    if (!Double.isFinite(magnitude()) || !Double.isFinite(last().total().value())) {
      throw new StokesException("the integral is not finite: its sum overflows a double");
    }
    return !more.isEmpty();
  }

  private Outcome last() {
    return rounds.get(rounds.size() - 1);
  }

  private boolean wantsMore(double scale) {
    if (last().diverges() || last().standing() == Standing.EARLY) {
      return !last().diverges();
    }
    if (budget > 0) {
      return samples() < budget;
    }
    Amount total = total(last());
    boolean futile =
        last().standing() != Standing.BLIND
            && total.spread() + total.hidden() < total.rounding() / 4;
    return !meets(last(), scale) && !futile;
  }

  /** A round's total, with the errors that no rule knows of. */
  private Amount total(Outcome round) {
    return rounded(round.total()).plus(0, uncertainty, 0);
  }

  private Amount rounded(Amount amount) {
    double ulp = amount.magnitude() == 0 ? 0 : Math.ulp(amount.magnitude());
    return amount.plus(0, (ROUNDING_ULPS + domain.dimension()) * ulp, 0);
  }

  double magnitude() {
    return last().total().magnitude();
  }

  long samples() {
    return last().total().samples();
  }

  private boolean meets(Outcome round, double scale) {
    boolean blind = round.standing() == Standing.BLIND && scale == 0;
    return round.standing() != Standing.EARLY
        && !blind
        && !round.diverges()
        && total(round).error() <= tolerance * scale;
  }

  /** Whether the error bar is sound enough to be evidence that the two sides differ. */
  boolean isTrusted(double scale) {
    Amount total = last().total();
    return last().standing() == Standing.SOUND
        && total.hidden() <= Math.max(total.spread(), tolerance * scale)
        && total.spread() <= Math.max(MAX_TRUSTED_ERROR * magnitude(), tolerance * scale);
  }

  double progress(double scale) {
    if (budget > 0) {
      return Math.min(1, (double) samples() / (double) budget);
    }
    double first = Math.min(scale, total(rounds.get(0)).error());
    double gained = Math.log(first / total(last()).error()) / Math.log(first / (tolerance * scale));
    double spent = (double) samples() / (double) cap;
    return meets(last(), scale) ? 1 : Math.min(1, gained > spent ? gained : spent);
  }

  Estimate estimate(double scale) {
    boolean converged = meets(last(), scale);
    Rule used = Rule.labelled(last().method()).orElseThrow();
    List<Estimate> contributions =
        last().parts().stream()
            .map(
                part ->
                    new Estimate(
                        part.name(), used, rounded(part.amount()), converged, isProved(last())))
            .toList();
    List<String> warnings = new ArrayList<>(domain.warnings());
    double[] where = converged ? null : where(scale);
    if (!converged || !isTrusted(scale)) {
      warnings.add("on " + domain + ", " + trouble(scale, where));
    } else if (last().basis() == Outcome.Basis.PROVED_CONDITIONAL) {
      warnings.add(
          "on "
              + domain
              + ", the integral converges only conditionally: that of the absolute value is infinite");
    }
    return new Estimate(
        new Estimate(name, used, total(last()), converged, isProved(last())),
        rounds.stream()
            .map(
                round ->
                    new Estimate(
                        name,
                        Rule.labelled(round.method()).orElseThrow(),
                        total(round),
                        meets(round, round.total().magnitude()),
                        isProved(round)))
            .toList(),
        contributions,
        warnings,
        where,
        rule.spots(Math.min(SPOTS, MAX_SPOT_COORDINATES / Math.max(1, domain.ambientDimension()))));
  }

  private static boolean isProved(Outcome round) {
    return round.basis() != Outcome.Basis.ESTIMATED && !round.diverges();
  }

  /** The place that keeps the integral from converging, if there is one such place. */
  private double @Nullable [] where(double scale) {
    Trouble trouble = last().trouble();
    boolean stands =
        trouble != null
            && (trouble.diverges()
                || (trouble.size() >= Math.max(tolerance * scale, last().total().error()) / 16
                    && !isRounding(scale)));
    return stands && trouble != null ? Trouble.tidy(trouble.where()) : null;
  }

  private boolean isRounding(double scale) {
    Amount total = total(last());
    return total.rounding() > tolerance * scale
        && total.rounding() >= total.hidden() + total.spread();
  }

  private String trouble(double scale, double @Nullable [] where) {
    String points = Numbers.count(samples()) + " points";
    Amount total = total(last());
    String near = where == null ? "" : " near " + Numbers.point(where);
    if (last().diverges()) {
      return last().basis() == Outcome.Basis.ESTIMATED
          ? "the integral of the integrand's absolute value perhaps diverges"
              + near
              + ": the points suggest it, but do not prove it"
          : "the integral of the integrand's absolute value diverges" + near;
    }
    if (last().standing() == Standing.BLIND) {
      return "the function was 0 at all " + points + ", which cannot rule out a narrow peak";
    }
    if (isRounding(scale)) {
      return (2 * uncertainty > total.rounding()
              ? "the numerical derivative's error"
              : "rounding in the formula")
          + " alone exceeds the tolerance";
    }
    if (where != null && total.hidden() >= total.spread()) {
      return points
          + (meets(last(), scale) ? "" : " did not meet the tolerance, and")
          + " have not resolved a peak, pole or jump"
          + near;
    }
    return points
        + (meets(last(), scale)
            ? " are too few to trust the error bar"
            : " did not meet the tolerance"
                + (where == null ? "" : "; the error is largest" + near));
  }
}

package dev.stokes.integrate.gauss;

import dev.stokes.StokesException;
import dev.stokes.integrate.points.GaussPoints;
import dev.stokes.integrate.points.Spots;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.integrate.rule.Goal;
import dev.stokes.integrate.rule.Outcome;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Quadrature;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.integrate.run.Points;
import dev.stokes.integrate.run.Sums;
import dev.stokes.integrate.run.Tally;
import dev.stokes.integrate.survey.GridSurvey;
import dev.stokes.integrate.survey.Risk;
import dev.stokes.integrate.survey.Survey;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Gauss product rules of rising order. The error comes from the last three, since two can agree by
 * accident. It is a cautious estimate, and not a statement of probability.
 */
public final class Gauss implements Quadrature {
  /** The name on the command line. */
  public static final String NAME = "gauss";

  /** Three values give two changes, and so one rate. */
  private static final int MIN_ROUNDS = 3;

  /** The rate of convergence is trusted to this factor. */
  private static final double SAFETY = 2;

  /** A first grid larger than this, and than the cap, is refused. */
  private static final double MAX_FIRST_POINTS = 1 << 30;

  /** Changes that shrink more slowly than this are taken to shrink at this rate. */
  private static final double SLOWEST_RATE = 0.99;

  /** Changes below this share of the magnitude are rounding, and have no rate. */
  private static final double NOISE = 1e-13;

  /** One integrand, with the value of each rule so far. */
  private static final class Run {
    final Integrand integrand;
    final List<Double> values = new ArrayList<>();
    long samples;

    /** Whether a survey has found nothing, so that finer rules need none. */
    boolean clear;

    Run(Integrand integrand) {
      this.integrand = integrand;
    }

    double points(int level) {
      return Math.pow((double) GaussPoints.length(integrand.axes(), level), integrand.axes());
    }
  }

  private final Problem problem;
  private final List<Integrand> integrands;
  private final List<Run> runs;
  private int level = -1;
  private int rounds;

  /** Starts on a problem. */
  public Gauss(Problem problem) {
    this.problem = problem;
    integrands = problem.integrands(true);
    runs = integrands.stream().map(Run::new).toList();
  }

  @Override
  public List<Outcome> refine(Goal goal) {
    try {
      return nextLevel(goal);
    } catch (StokesException nodeOnPole) {
      // The next rule has other nodes. If it fails too, the fault is no single point.
      try {
        List<Outcome> outcomes = level < 0 ? List.of() : nextLevel(goal);
        if (!outcomes.isEmpty()) {
          return outcomes;
        }
      } catch (StokesException again) {
        nodeOnPole.addSuppressed(again);
      }
      throw nodeOnPole;
    }
  }

  private List<Outcome> nextLevel(Goal goal) {
    int next = level + 1;
    double samples =
        runs.stream()
            .mapToDouble(
                run -> (double) run.samples + run.points(next) * (double) run.integrand.cells())
            .sum();
    if (next == 0 && samples > Math.max(MAX_FIRST_POINTS, (double) goal.cap())) {
      throw new StokesException(
          "the smallest Gauss rule on %s has %s points; use Sobol points"
              .formatted(problem.name, Numbers.count(samples)));
    }
    if (next > 0 && (samples > (double) goal.cap() || samples == 0)) {
      return List.of();
    }
    level = next;
    List<Tally[]> sums =
        Sums.of(runs.stream().map(run -> order(run, next)).toList(), true, problem.workers);
    rounds++;
    double magnitude = 0;
    for (int i = 0; i < runs.size(); i++) {
      magnitude += Math.abs(integrands.get(i).factor()) * sums.get(i)[0].magnitude();
    }
    List<Amount> amounts = new ArrayList<>();
    Trouble trouble = null;
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      Risk risk = survey(run, goal.target(magnitude) / 16 / runs.size());
      double factor = run.integrand.factor();
      double size = Math.abs(factor) * sums.get(i)[0].magnitude();
      run.values.add(factor * sums.get(i)[0].sum());
      run.samples += ((long) run.points(level)) * run.integrand.cells() + risk.samples();
      amounts.add(
          new Amount(
              run.values.get(run.values.size() - 1),
              spread(run.values, size),
              risk.hidden(),
              run.integrand.rounding(),
              size,
              run.samples));
      trouble = Trouble.worse(trouble, risk.trouble());
    }
    // The errors of Gauss rules are not random, so those of different parts may not cancel.
    Amount total = Amount.sum(amounts);
    Outcome.Standing standing =
        rounds < MIN_ROUNDS && samples > 0
            ? Outcome.Standing.EARLY
            : Problem.isBlind(integrands, total) ? Outcome.Standing.BLIND : Outcome.Standing.SOUND;
    return List.of(
        new Outcome(NAME, total, Problem.shares(integrands, amounts), standing, trouble));
  }

  private static Sums.Order order(Run run, int level) {
    Points.Source source = (replicate, axes) -> new GaussPoints(axes, level);
    return new Sums.Order(
        run.integrand, new Points.Draw(source, 1, 0, (long) run.points(level)), false);
  }

  private Risk survey(Run run, double negligible) {
    if (run.clear || rounds < MIN_ROUNDS) {
      return Risk.NONE;
    }
    Survey survey = new GridSurvey(GaussPoints.length(run.integrand.axes(), level));
    Risk risk;
    if (run.integrand instanceof BoxIntegrand box) {
      double factor = box.factor() / box.region().volume();
      risk =
          survey
              .look(box.formula(), box.region(), negligible / Math.abs(factor))
              .carried(factor, box::locate);
    } else {
      risk = survey.look((MeshIntegrand) run.integrand, negligible);
    }
    run.clear = risk.hidden() == 0;
    return risk;
  }

  private static double spread(List<Double> values, double magnitude) {
    int n = values.size();
    if (n < MIN_ROUNDS) {
      return SAFETY * magnitude;
    }
    double last = Math.abs(values.get(n - 1) - values.get(n - 2));
    double previous = Math.abs(values.get(n - 2) - values.get(n - 3));
    // Near a singularity the changes shrink slowly, and what remains is the sum of all to come.
    double rate = last <= NOISE * magnitude ? 0 : Math.min(SLOWEST_RATE, last / previous);
    return SAFETY * Math.max(Math.max(last, previous), last * rate / (1 - rate));
  }

  @Override
  public Supplier<List<double[]>> spots(int count) {
    return Spots.of(
        integrands,
        count,
        (i, n) -> {
          long points = (long) runs.get(i).points(level);
          Points nodes = new GaussPoints(integrands.get(i).axes(), level);
          return Spots.pick(nodes, integrands.get(i).axes(), (int) Math.min(n, points), points);
        });
  }
}

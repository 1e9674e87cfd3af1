package dev.stokes.integrate;

import dev.stokes.integrate.adaptive.Adaptive;
import dev.stokes.integrate.adaptive.Fubini;
import dev.stokes.integrate.adaptive.ProofFirst;
import dev.stokes.integrate.gauss.Gauss;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.integrate.rule.Goal;
import dev.stokes.integrate.rule.Outcome;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Quadrature;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.integrate.sampling.Sampling;
import dev.stokes.integrate.sampling.Vegas;
import dev.stokes.integrate.survey.RandomSurvey;
import dev.stokes.integrate.survey.UnresolvedTerms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The automatic choice of a rule.
 *
 * <p>The likeliest rule has a head start. If that is not enough, the others start too, and each
 * round goes to the one whose errors so far promise to reach the target soonest. The rest keep a
 * small share, in case they are only slow to start.
 */
final class AutoRule implements Quadrature {
  /** Subdivision is tried up to this many dimensions, and is likely to win up to the second. */
  static final int MAX_ADAPTIVE_AXES = 12;

  private static final int LOW_AXES = 4;

  /** More integrands than this are sampled, since subdivision keeps cells for each. */
  private static final int MANY_INTEGRANDS = 64;

  /** The work that subdivision gets before a rival starts, where it is likely to win. */
  private static final long LONG_START = 1 << 21;

  /** The same where it is not: enough for a polynomial or a product of factors. */
  private static final long SHORT_START = 1 << 16;

  /** The first rule goes on alone while it promises to finish in this many times its points. */
  private static final double NEARLY = 8;

  /** No rule falls further behind the one that has done the most work. */
  private static final int MAX_LAG = 16;

  /** A rule that cannot reach the target stops once its error is this many times the best one. */
  private static final double HOPELESS = 100;

  private static final class Runner {
    final Function<Goal, Quadrature> start;
    final List<Outcome> outcomes = new ArrayList<>();
    @Nullable Quadrature rule;
    boolean exhausted;

    Runner(Function<Goal, Quadrature> start) {
      this.start = start;
    }

    Outcome last() {
      return outcomes.get(outcomes.size() - 1);
    }

    long samples() {
      return outcomes.isEmpty() ? 0 : last().total().samples();
    }

    long work() {
      return samples() + (rule == null ? 0 : rule.overhead());
    }

    /** The points still needed, if the error goes on falling as it has over the last few rounds. */
    double need(Goal goal) {
      Amount now = last().total();
      Amount then = outcomes.get(Math.max(0, outcomes.size() - 4)).total();
      double rate =
          Math.log(then.error() / now.error())
              / Math.log((double) now.samples() / (double) then.samples());
      double excess = now.error() / goal.target(now.magnitude());
      double need =
          (double) now.samples() * (Math.pow(excess, 1 / Math.max(0.3, Math.min(3, rate))) - 1);
      return Double.isNaN(need) ? Double.POSITIVE_INFINITY : need;
    }
  }

  private final List<Runner> runners;
  private final long headStart;
  private Runner leader;

  private AutoRule(long headStart, List<Function<Goal, Quadrature>> rules) {
    this.headStart = headStart;
    runners = rules.stream().map(Runner::new).toList();
    leader = runners.get(0);
  }

  /** The rule, or the race of rules, that suits a problem. */
  static Quadrature choose(Problem problem, Goal goal) {
    List<Integrand> integrands = problem.anyIntegrands();
    Function<Goal, Quadrature> sobol = left -> new Sampling(Sampling.SOBOL, problem, left);
    boolean opaque = integrands.stream().anyMatch(integrand -> integrand.formula().isOpaque());
    int axes = integrands.stream().mapToInt(Integrand::axes).max().orElse(1);
    if (integrands.stream().anyMatch(integrand -> integrand instanceof MeshIntegrand)) {
      long cells = integrands.stream().mapToLong(Integrand::cells).sum();
      return goal.budget() > 0 || opaque || axes > MAX_ADAPTIVE_AXES
          ? new Gauss(problem)
          : new AutoRule(
              Math.max(SHORT_START, 256 * cells),
              List.of(left -> new Gauss(problem), left -> new Adaptive(problem), sobol));
    }
    // With no enclosures, random points are the likeliest to notice what a user's code does.
    if (goal.budget() > 0 || opaque || integrands.size() > MANY_INTEGRANDS) {
      return sobol.apply(goal);
    }
    List<Function<Goal, Quadrature>> rules = new ArrayList<>();
    Optional<Quadrature> factored = Fubini.of(problem.aligned(), MAX_ADAPTIVE_AXES);
    if (factored.isPresent() || axes <= MAX_ADAPTIVE_AXES) {
      rules.add(left -> factored.orElseGet(() -> new ProofFirst(problem.aligned())));
    }
    rules.add(sobol);
    UnresolvedTerms terms = new UnresolvedTerms(RandomSurvey.LIMIT);
    if (axes > 2 && integrands.stream().anyMatch(one -> !terms.of((BoxIntegrand) one).isEmpty())) {
      rules.add(left -> new Vegas(problem));
    }
    return new AutoRule(axes <= LOW_AXES ? LONG_START : SHORT_START, rules);
  }

  @Override
  public List<Outcome> refine(Goal goal) {
    for (Runner runner = next(goal); runner != null; runner = next(goal)) {
      Goal left = goal.less(samples() - runner.samples());
      if (runner.rule == null) {
        runner.rule = runner.start.apply(left);
      }
      List<Outcome> more = runner.rule.refine(left);
      runner.exhausted = more.isEmpty();
      runner.outcomes.addAll(more);
      if (!more.isEmpty()) {
        return started().size() == 1 ? more : List.of(combined());
      }
    }
    return List.of();
  }

  private long samples() {
    return runners.stream().mapToLong(Runner::samples).sum();
  }

  private List<Runner> started() {
    return runners.stream().filter(runner -> !runner.outcomes.isEmpty()).toList();
  }

  private @Nullable Runner next(Goal goal) {
    Runner first = runners.get(0);
    if (first.outcomes.isEmpty()
        || (!first.exhausted
            && first.samples() < goal.cap() / 4
            && (first.work() < headStart
                || (started().size() == 1
                    && first.need(goal) < NEARLY * (double) first.samples()
                    && first.work() < LONG_START)))) {
      return first;
    }
    long room = goal.cap() - samples();
    long most = runners.stream().mapToLong(Runner::work).max().orElse(0);
    List<Runner> able =
        runners.stream()
            .filter(runner -> !runner.exhausted && (runner.samples() > 0 || room > goal.cap() / 4))
            .toList();
    double least =
        started().stream().mapToDouble(runner -> runner.last().total().error()).min().orElseThrow();
    for (Runner runner : able) {
      if (runner.outcomes.isEmpty() || runner.work() < most / MAX_LAG) {
        return runner;
      }
    }
    // Subdivision can finish suddenly, so the first rule goes on if no other can finish in time.
    return able.stream()
        .filter(runner -> runner.need(goal) <= (double) room)
        .min(Comparator.comparingDouble(runner -> runner.need(goal)))
        .or(
            () ->
                able.stream()
                    .filter(
                        runner ->
                            runner == first || runner.last().total().error() <= HOPELESS * least)
                    .findFirst())
        .orElse(null);
  }

  /**
   * The best outcome, with the points of all. If another rule contradicts it, the gap counts as
   * error.
   */
  private Outcome combined() {
    Comparator<Runner> best =
        Comparator.<Runner, Boolean>comparing(runner -> !runner.last().diverges())
            .thenComparing(runner -> runner.last().standing() != Outcome.Standing.SOUND)
            .thenComparingDouble(runner -> runner.last().total().error());
    leader = started().stream().min(best).orElseThrow();
    Outcome outcome = leader.last();
    double doubt = 0;
    for (Runner runner : started()) {
      Amount other = runner.last().total();
      double gap = Math.abs(other.value() - outcome.total().value());
      boolean contradicts =
          runner.last().standing() == Outcome.Standing.SOUND
              && gap > 4 * (other.error() + outcome.total().error());
      doubt = Math.max(doubt, contradicts ? gap : 0);
    }
    Trouble trouble =
        started().stream()
            .map(runner -> runner.last().trouble())
            .filter(found -> found != null)
            .findFirst()
            .orElse(null);
    return new Outcome(
        outcome.method(),
        outcome.total().plus(doubt, 0, samples() - leader.samples()),
        outcome.parts(),
        outcome.standing(),
        outcome.trouble() != null ? outcome.trouble() : trouble,
        outcome.basis());
  }

  @Override
  public Supplier<List<double[]>> spots(int count) {
    return leader.rule == null ? List::of : leader.rule.spots(count);
  }
}

package dev.stokes.integrate.sampling;

import dev.stokes.engine.term.Hashes;
import dev.stokes.integrate.points.RandomPoints;
import dev.stokes.integrate.points.SobolPoints;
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
import dev.stokes.integrate.survey.RandomSurvey;
import dev.stokes.integrate.survey.Risk;
import dev.stokes.integrate.survey.Survey;
import dev.stokes.integrate.survey.UnresolvedTerms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Independent replicates of scrambled Sobol points or of random ones, whose number doubles at each
 * level. Opposite faces of a box share their points, so that what cancels between them adds no
 * noise.
 */
public final class Sampling implements Quadrature {
  /** The name of Sobol points on the command line. */
  public static final String SOBOL = "qmc";

  /** The name of random points. */
  public static final String RANDOM = "mc";

  /** Enough for Student's t to hold, and few enough to leave each replicate long. */
  private static final int SOBOL_REPLICATES = 32;

  /** Replicates cost plain Monte Carlo nothing, and more of them make early stopping fairer. */
  private static final int RANDOM_REPLICATES = 64;

  /** A replicate starts with 2 to this power points. */
  private static final int FIRST_LEVEL = 10;

  /** The first level for as many faces as a cube of hundreds of dimensions has. */
  private static final int FIRST_LEVEL_OF_MANY = 8;

  /** Even a huge budget starts with a short job, so that progress shows soon. */
  private static final double MAX_FIRST_POINTS = 1 << 27;

  /** The rounds start this many levels below the one that the first job reaches. */
  private static final int CURVE_LEVELS = 4;

  /**
   * Each round scrambles afresh for each integrand, which past this many is too dear for a curve.
   */
  private static final int MANY = 64;

  /** An error is evidence from this many points on. */
  private static final int MIN_SOUND_SAMPLES = 1024;

  /** One integrand, with the sums of each replicate so far. */
  private static final class Run {
    final Integrand integrand;
    final @Nullable Mixture mixture;
    Tally[] tallies = {};
    Risk risk = Risk.NONE;
    long probes;

    /** Whether a survey has found nothing, so that more points need none. */
    boolean clear;

    Run(Integrand integrand, @Nullable Mixture mixture) {
      this.integrand = integrand;
      this.mixture = mixture;
    }

    /** The points of a replicate in each cell. The cells of a mesh share a level's among them. */
    long points(int level) {
      return Math.max(1, (1L << level) / Long.highestOneBit(Math.max(1, integrand.cells())));
    }

    boolean mayHaveTail() {
      return risk.tail() >= 0 || mixture != null || integrand.formula().isOpaque();
    }
  }

  private final String name;
  private final Problem problem;
  private final List<Integrand> integrands;
  private final List<Run> runs;
  private final UnresolvedTerms terms;
  private final Replicates replicates;
  private final int firstLevel;
  private final int lowestLevel;
  private int level = -1;
  private double magnitude;

  /** Starts on a problem with {@link #SOBOL} or {@link #RANDOM} points. */
  public Sampling(String name, Problem problem, Goal goal) {
    this(name, problem, goal, Map.of(), new UnresolvedTerms(RandomSurvey.LIMIT));
  }

  /** Fits the replicates to a fixed budget, or to a cap that leaves no room for the usual start. */
  Sampling(
      String name,
      Problem problem,
      Goal goal,
      Map<Integrand, Mixture> mixtures,
      UnresolvedTerms terms) {
    this.name = name;
    this.problem = problem;
    this.terms = terms;
    integrands = problem.integrands(false);
    runs =
        integrands.stream().map(integrand -> new Run(integrand, mixtures.get(integrand))).toList();
    boolean fixed = goal.budget() > 0;
    int usual = name.equals(RANDOM) ? RANDOM_REPLICATES : SOBOL_REPLICATES;
    double limit = (double) (fixed ? goal.budget() : goal.cap());
    int most = levelWithin(limit / usual);
    double fitting = limit / Math.max(1, perReplicate(most));
    replicates =
        new Replicates(
            (int)
                (fixed
                    ? Math.max(usual, Math.ceil(Math.min(fitting, 4 * usual)))
                    : Math.max(2, Math.min(usual, fitting))),
            !mixtures.isEmpty());
    boolean many = runs.size() > MANY;
    firstLevel =
        Math.min(
            most,
            fixed
                ? levelWithin(MAX_FIRST_POINTS / usual)
                : many ? FIRST_LEVEL_OF_MANY : FIRST_LEVEL);
    lowestLevel = many && !fixed ? firstLevel : Math.max(0, firstLevel - CURVE_LEVELS);
  }

  /** The highest level at which a replicate has no more than this many points, or 0. */
  private int levelWithin(double points) {
    int within = 0;
    while (within < Long.SIZE - 2 && perReplicate(within + 1) <= points) {
      within++;
    }
    return within;
  }

  private double perReplicate(int at) {
    return runs.stream()
        .mapToDouble(run -> (double) run.points(at) * (double) run.integrand.cells())
        .sum();
  }

  @Override
  public List<Outcome> refine(Goal goal) {
    int previous = level;
    int next = previous < 0 ? firstLevel : previous + 1;
    while (previous >= 0 && next < Long.SIZE - 2 && perReplicate(next) == perReplicate(previous)) {
      next++;
    }
    if (previous >= 0
        && (perReplicate(next) == perReplicate(previous)
            || replicates.count * perReplicate(next) > (double) goal.cap())) {
      return List.of();
    }
    level = next;
    int[] levels =
        previous >= 0
            ? new int[] {next}
            : IntStream.rangeClosed(lowestLevel, next)
                .filter(at -> at == lowestLevel || perReplicate(at) > perReplicate(at - 1))
                .toArray();
    survey(goal.target(magnitude) / 16 / Math.max(1, runs.size()));
    List<Sums.Order> orders = new ArrayList<>();
    for (int round = 0; round < levels.length; round++) {
      int before = round > 0 ? levels[round - 1] : previous;
      for (int i = 0; i < runs.size(); i++) {
        Run run = runs.get(i);
        long to = run.points(levels[round]);
        orders.add(
            new Sums.Order(
                run.integrand,
                new Points.Draw(
                    source(i, to), replicates.count, before < 0 ? 0 : run.points(before), to),
                run.mayHaveTail()));
      }
    }
    Iterator<Tally[]> sums = Sums.of(orders, false, problem.workers).iterator();
    List<Outcome> outcomes = new ArrayList<>();
    for (int at : levels) {
      for (Run run : runs) {
        Tally[] more = sums.next();
        for (int replicate = 0; replicate < run.tallies.length; replicate++) {
          more[replicate].merge(run.tallies[replicate]);
        }
        run.tallies = more;
      }
      outcomes.add(outcome(at));
    }
    return outcomes;
  }

  private Points.Source source(int number, long end) {
    long key = Hashes.random(problem.key, number / 2);
    Mixture mixture = runs.get(number).mixture;
    if (mixture != null) {
      return mixture.source(key, end, false);
    }
    return name.equals(RANDOM)
        ? (replicate, axes) -> new RandomPoints(Hashes.random(key, replicate))
        : (replicate, axes) -> new SobolPoints(Hashes.random(key, replicate), axes, end);
  }

  private void survey(double negligible) {
    Map<UnresolvedTerms.Term, Risk> known = new HashMap<>();
    for (Run run : runs) {
      if (!run.clear) {
        Survey survey =
            new RandomSurvey(
                (double) run.points(level) * replicates.count,
                run.mixture == null || run.integrand.piece().hull() != null
                    ? RandomSurvey.Even.EVERYWHERE
                    : run.mixture);
        run.risk =
            run.integrand instanceof BoxIntegrand box
                ? terms.look(box, survey, negligible, run.mixture == null ? known : new HashMap<>())
                : survey.look((MeshIntegrand) run.integrand, negligible);
        run.clear = run.risk.hidden() == 0 && run.risk.tail() < 0;
        run.probes += run.risk.samples();
      }
    }
  }

  private Outcome outcome(int at) {
    List<double[]> values = new ArrayList<>();
    List<Amount> amounts = new ArrayList<>();
    Trouble trouble = null;
    for (Run run : runs) {
      double factor = run.integrand.factor();
      double points = (double) run.points(at);
      double[] means =
          Arrays.stream(run.tallies)
              .mapToDouble(tally -> factor * (tally.sum() / points))
              .toArray();
      double size =
          Math.abs(factor)
              * Arrays.stream(run.tallies)
                  .mapToDouble(tally -> tally.magnitude() / points)
                  .average()
                  .orElse(0);
      double[] largest = Arrays.stream(run.tallies).mapToDouble(Tally::largest).toArray();
      double tail =
          run.mayHaveTail() && factor != 0
              ? Math.abs(factor) * replicates.missedTail(largest, points, run.risk.tail())
              : 0;
      // The survey was for the last level, and what is hidden goes as one over the points.
      double hidden = run.risk.hidden() * ((double) run.points(level) / points) + tail;
      long samples = run.points(at) * replicates.count * run.integrand.cells() + run.probes;
      values.add(means);
      amounts.add(
          new Amount(
              Replicates.mean(means),
              replicates.spread(means),
              hidden,
              run.integrand.rounding(),
              size,
              samples));
      Trouble own = run.risk.trouble();
      trouble =
          Trouble.worse(
              trouble, own == null ? null : new Trouble(own.where(), hidden, own.diverges()));
    }
    double[] totals = new double[replicates.count];
    Arrays.setAll(totals, replicate -> Amount.sum(values, means -> means[replicate]));
    Amount total = Amount.sum(amounts).withSpread(replicates.spread(totals));
    magnitude = total.magnitude();
    boolean unsure =
        runs.stream().anyMatch(run -> run.risk.tail() >= 0 || run.integrand.formula().isOpaque());
    Outcome.Standing standing =
        magnitude == 0 && unsure
            ? Outcome.Standing.BLIND
            : total.samples() < MIN_SOUND_SAMPLES && total.spread() > 64 * Math.ulp(magnitude)
                ? Outcome.Standing.THIN
                : Outcome.Standing.SOUND;
    return new Outcome(name, total, Problem.shares(integrands, amounts), standing, trouble);
  }

  @Override
  public Supplier<List<double[]>> spots(int count) {
    return Spots.of(
        integrands,
        count,
        (i, n) -> {
          int axes = integrands.get(i).axes();
          return Spots.pick(source(i, n).points(0, axes), axes, n, n);
        });
  }
}

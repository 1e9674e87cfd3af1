package dev.stokes.integrate.sampling;

import dev.stokes.engine.term.Hashes;
import dev.stokes.integrate.rule.Goal;
import dev.stokes.integrate.rule.Outcome;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Quadrature;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.Points;
import dev.stokes.integrate.run.Region;
import dev.stokes.integrate.run.Sums;
import dev.stokes.integrate.run.Tally;
import dev.stokes.integrate.survey.RandomSurvey;
import dev.stokes.integrate.survey.Risk;
import dev.stokes.integrate.survey.UnresolvedTerms;
import dev.stokes.symbolic.compile.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Importance sampling after Lepage's VEGAS (1978), with several channels.
 *
 * <p>Enclosures find the peaks, and slices through each give it a channel. A few rounds then train
 * the {@link Mixture}. Their points are not used in the estimate, which comes from {@link Sampling}
 * with the mixture fixed, and so has no bias. The cells of a mesh are sampled evenly.
 */
public final class Vegas implements Quadrature {
  /** The name on the command line. */
  public static final String NAME = "vegas";

  /** Each round of training narrows a peak severalfold. */
  private static final int ROUNDS = 6;

  /** Every point costs the density of every channel. */
  private static final int MAX_CHANNELS = 16;

  /** Training needs only a rough error. */
  private static final int REPLICATES = 4;

  /** Some dozens of points for each bin of a histogram. */
  private static final int POINTS_PER_AXIS = 1 << 11;

  /** Training takes at most this share of the budget or the cap. */
  private static final double TRAINING_SHARE = 0.25;

  /** A peak gets a channel if one point on it would outweigh this share of a round's sum. */
  private static final double UNSEEN = 0.02;

  private final Problem problem;
  private final UnresolvedTerms terms = new UnresolvedTerms(RandomSurvey.LIMIT);
  private final Map<Integrand, Mixture> mixtures = new LinkedHashMap<>();
  private @Nullable Sampling sampling;
  private long spent;

  /** Starts on a problem. */
  public Vegas(Problem problem) {
    this.problem = problem;
  }

  @Override
  public List<Outcome> refine(Goal goal) {
    if (sampling == null) {
      train(goal);
      sampling = new Sampling(NAME, problem, goal.less(spent), mixtures, terms);
    }
    return sampling.refine(goal.less(spent)).stream()
        .map(round -> round.with(round.total().plus(0, 0, spent)))
        .toList();
  }

  private void train(Goal goal) {
    List<BoxIntegrand> boxes = new ArrayList<>();
    for (Integrand integrand : problem.integrands(false)) {
      if (integrand instanceof BoxIntegrand box && box.region().free().length > 0) {
        int[] variables = box.formula().variables();
        mixtures.put(
            box,
            Mixture.uniform(
                Arrays.stream(box.region().free()).map(input -> variables[input]).toArray()));
        boxes.add(box);
      }
    }
    double allowed = TRAINING_SHARE * (double) (goal.budget() > 0 ? goal.budget() : goal.cap());
    double[] magnitudes = new double[boxes.size()];
    for (int round = 0; round < ROUNDS; round++) {
      List<Sums.Order> orders = new ArrayList<>();
      for (int i = 0; i < boxes.size(); i++) {
        BoxIntegrand box = boxes.get(i);
        double wanted =
            Math.min(
                allowed / ROUNDS / boxes.size(),
                (double) POINTS_PER_AXIS * Math.max(2, box.axes()));
        long points = Long.highestOneBit(Math.max(1, (long) wanted / REPLICATES));
        if (round < ROUNDS - 2 && (double) spent < allowed && box.piece().hull() == null) {
          addChannels(box, (double) points * REPLICATES, magnitudes[i]);
        }
        long key = Hashes.random(Hashes.mix(problem.key), (long) round * boxes.size() + i);
        orders.add(
            new Sums.Order(
                box,
                new Points.Draw(mixture(box).source(key, points, true), REPLICATES, 0, points),
                false));
      }
      List<Tally[]> sums = Sums.of(orders, false, problem.workers);
      for (int i = 0; i < boxes.size(); i++) {
        BoxIntegrand box = boxes.get(i);
        Tally all = Arrays.stream(sums.get(i)).reduce(new Tally(), Tally::merge);
        double count = orders.get(i).draw().count();
        magnitudes[i] = Math.abs(box.factor()) * all.magnitude() / count;
        mixtures.put(box, mixture(box).trained(all.observations(), round < ROUNDS - 2));
        spent += (long) count;
      }
    }
  }

  private Mixture mixture(BoxIntegrand box) {
    return Objects.requireNonNull(mixtures.get(box));
  }

  /** Gives a channel to the worst peak of each unresolved term that the points would miss. */
  private void addChannels(BoxIntegrand box, double points, double magnitude) {
    for (UnresolvedTerms.Share share : terms.of(box)) {
      UnresolvedTerms.Term term = share.term();
      double negligible = UNSEEN * RandomSurvey.SLIVER * magnitude / Math.abs(share.factor());
      for (int tries = 0;
          tries < (magnitude == 0 ? 1 : 4) && mixture(box).size() < MAX_CHANNELS;
          tries++) {
        Risk risk =
            new RandomSurvey(points, mixture(box)).look(term.formula(), term.region(), negligible);
        spent += risk.samples();
        boolean needed = risk.hidden() > negligible || (magnitude == 0 && risk.tail() > 0);
        if (!needed || risk.trouble() == null || risk.trouble().diverges()) {
          break;
        }
        mixtures.put(box, mixture(box).with(channel(box, term, risk.trouble().where().clone())));
      }
    }
  }

  /** A channel shaped like a term's slices through a point, which climbs as they are taken. */
  private Histogram[] channel(BoxIntegrand box, UnresolvedTerms.Term term, double[] point) {
    Histogram[] channel = new Histogram[box.axes()];
    Arrays.fill(channel, Histogram.UNIFORM);
    int[] variables = term.formula().variables();
    for (int sweep = 0; sweep < 2; sweep++) {
      for (int input : term.region().free()) {
        channel[mixture(box).axisOf(variables[input])] =
            slice(term.formula(), term.region(), point, input);
      }
    }
    return channel;
  }

  private Histogram slice(Formula formula, Region region, double[] point, int input) {
    double center = (point[input] - region.lower()[input]) / region.width(input);
    double[] edges =
        DoubleStream.concat(
                IntStream.rangeClosed(0, 16).mapToDouble(i -> i / 16.0),
                IntStream.range(4, 160)
                    .mapToDouble(
                        i -> center + (i % 2 == 0 ? 1 : -1) * Math.pow(2, -(i - i % 2) / 4.0)))
            .filter(edge -> edge >= 0 && edge <= 1)
            .sorted()
            .distinct()
            .toArray();
    double[] masses = new double[edges.length - 1];
    double[] at = point.clone();
    double tallest = 0;
    for (int bin = 0; bin < masses.length; bin++) {
      at[input] = region.lower()[input] + region.width(input) * (edges[bin] + edges[bin + 1]) / 2;
      double size = Math.abs(formula.at(at).middle());
      // Wider than the slice, since a slice through a tilted peak is narrower than its shadow.
      masses[bin] = Double.isFinite(size) ? Math.pow(size, 0.7) * (edges[bin + 1] - edges[bin]) : 0;
      if (Double.isFinite(size) && size > tallest) {
        tallest = size;
        point[input] = at[input];
      }
    }
    spent += masses.length;
    return tallest > 0 ? new Histogram(edges, masses).rebinned() : Histogram.UNIFORM;
  }

  @Override
  public Supplier<List<double[]>> spots(int count) {
    return sampling == null ? List::of : sampling.spots(count);
  }
}

package dev.stokes.integrate.run;

import static dev.stokes.symbolic.compile.BlockEvaluator.BLOCK;

import dev.stokes.domain.Ranges;
import dev.stokes.symbolic.compile.Formula;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Sums integrands over boxes of parameters, all in one Spark job.
 *
 * <p>The points are cut into units in a way that depends on their number alone. A task returns each
 * unit's sums apart, and the driver adds them exactly, so the split into tasks changes no bit.
 */
final class BoxSums implements Workers.Task<Integer, BoxSums.Result> {
  private static final long serialVersionUID = 1L;

  /** Fewer points than this would not repay setting up their sequence. */
  private static final long MIN_UNIT = 1 << 18;

  /** Enough to fill a large cluster, and few enough to list on the driver. */
  private static final long MAX_UNITS_PER_REPLICATE = 1 << 10;

  /** Each holds a block of values for every step, so a task keeps only a few. */
  private static final int MAX_EVALUATORS = 8;

  /** A fused loop repays its compilation from about this many steps on. */
  private static final double MIN_FUSED_STEPS = 5e9;

  /** What the tasks need of an order. */
  private record Job(Formula formula, Ranges ranges, int axes, Points.Draw draw, boolean watched)
      implements Serializable {
    long unitSize() {
      long even = (draw.to() - draw.from()) / MAX_UNITS_PER_REPLICATE;
      return Math.max(MIN_UNIT, even / BLOCK * BLOCK);
    }

    int unitsPerReplicate() {
      return (int) ((draw.to() - draw.from() + unitSize() - 1) / unitSize());
    }

    Result sum(BlockSums sums, int unit) {
      Points points = draw.source().points(unit / unitsPerReplicate(), axes);
      long from = draw.from() + unit % unitsPerReplicate() * unitSize();
      Tally tally = sums.sum(ranges, points, from, Math.min(draw.to(), from + unitSize()), watched);
      return new Result(
          tally.sum(), tally.magnitude(), tally.largest(), points.observations(), false);
    }

    double steps() {
      return draw.count() * formula.cost();
    }
  }

  /** A unit's sums, or in {@code extra} the point where it failed. */
  @SuppressWarnings("ArrayRecordComponent") // Results are never compared.
  record Result(double sum, double magnitude, double largest, double[] extra, boolean failed)
      implements Serializable {}

  private final Job[] jobs;

  /** The number of the first unit of each job, and then the number of units. */
  private final int[] starts;

  private BoxSums(Job[] jobs) {
    this.jobs = jobs;
    starts = new int[jobs.length + 1];
    for (int i = 0; i < jobs.length; i++) {
      starts[i + 1] = starts[i] + jobs[i].unitsPerReplicate() * jobs[i].draw().replicates();
    }
  }

  /** For each order, which must be on a box, a tally for each replicate. */
  static List<Tally[]> run(List<Sums.Order> orders, Workers workers) {
    Job[] jobs = new Job[orders.size()];
    Arrays.setAll(jobs, i -> job(orders.get(i)));
    BoxSums work = new BoxSums(jobs);
    List<Result> results =
        workers.map(
            IntStream.range(0, work.starts[jobs.length]).boxed().toList(),
            Arrays.stream(jobs).mapToDouble(Job::steps).sum(),
            work);
    List<Tally[]> tallies = new ArrayList<>();
    for (int job = 0; job < jobs.length; job++) {
      Tally[] replicates = Tally.empty(jobs[job].draw().replicates());
      for (int unit = work.starts[job]; unit < work.starts[job + 1]; unit++) {
        Result result = results.get(unit);
        if (result.failed()) {
          throw orders.get(job).integrand().refusal(result.extra());
        }
        Tally tally = replicates[(unit - work.starts[job]) / jobs[job].unitsPerReplicate()];
        tally.add(result.sum(), result.magnitude());
        tally.note(result.largest());
        tally.observe(result.extra());
      }
      tallies.add(replicates);
    }
    return tallies;
  }

  private static Job job(Sums.Order order) {
    BoxIntegrand box = (BoxIntegrand) order.integrand();
    return new Job(box.formula(), box.ranges(), box.axes(), order.draw(), order.watched());
  }

  @Override
  public List<Result> apply(List<Integer> units) {
    Map<Formula, List<Job>> alike =
        Arrays.stream(jobs).collect(Collectors.groupingBy(Job::formula));
    Map<Formula, BlockSums> summers = new HashMap<>();
    List<Result> results = new ArrayList<>();
    int job = 0;
    for (int unit : units) {
      while (starts[job + 1] <= unit) {
        job++;
      }
      if (summers.size() > MAX_EVALUATORS) {
        summers.clear();
      }
      BlockSums summer =
          summers.computeIfAbsent(
              jobs[job].formula(),
              formula -> prepare(formula, alike.getOrDefault(formula, List.of())));
      try {
        results.add(jobs[job].sum(summer, unit - starts[job]));
      } catch (Undefined e) {
        // The driver stops at the first failure, so the rest need no work.
        while (results.size() < units.size()) {
          results.add(new Result(0, 0, 0, e.point(), true));
        }
        break;
      }
    }
    return results;
  }

  private static BlockSums prepare(Formula formula, List<Job> jobs) {
    return new BlockSums(
        formula,
        jobs.stream().map(Job::ranges).toList(),
        jobs.stream().mapToDouble(Job::steps).sum() >= MIN_FUSED_STEPS);
  }
}

package dev.stokes.integrate;

import static dev.stokes.symbolic.BlockEvaluator.BLOCK;

import dev.stokes.domain.Ranges;
import dev.stokes.engine.Cluster;
import dev.stokes.engine.Jobs;
import dev.stokes.symbolic.BlockEvaluator;
import dev.stokes.symbolic.Program;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Sums integrands over boxes of parameters, all in one Spark job.
 *
 * <p>The points are cut into units in a way that depends on their number alone. A task returns each
 * unit's sums apart, and the driver adds them exactly, so the split into tasks changes no bit.
 */
final class BoxSums implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long MIN_UNIT = 1 << 18;
  private static final long MAX_UNITS_PER_REPLICATE = 1 << 10;

  /** About a second of work: long enough to hide a task's overhead, short enough to lose. */
  private static final double STEPS_PER_TASK = 4e9;

  record Job(Program program, Ranges ranges, Batch batch) implements Serializable {
    long unitSize() {
      long even = (batch.to() - batch.from()) / MAX_UNITS_PER_REPLICATE;
      return Math.max(MIN_UNIT, even / BLOCK * BLOCK);
    }

    int unitsPerReplicate() {
      return (int) ((batch.to() - batch.from() + unitSize() - 1) / unitSize());
    }
  }

  private final Job[] jobs;

  /** The number of the first unit of each job, and then the number of units. */
  private final int[] starts;

  private BoxSums(List<Job> jobs) {
    this.jobs = jobs.toArray(Job[]::new);
    starts = new int[jobs.size() + 1];
    for (int i = 0; i < jobs.size(); i++) {
      starts[i + 1] =
          starts[i] + jobs.get(i).unitsPerReplicate() * jobs.get(i).batch().replicates();
    }
  }

  /** The number of axes that get points: the free parameters that the integrand uses, or one. */
  static int axes(Program program, Ranges ranges) {
    return Math.max(
        1, (int) Arrays.stream(program.variables()).filter(v -> ranges.width(v) != 0).count());
  }

  /** For each job, a tally for each replicate. */
  static List<Tally[]> run(List<Job> jobs, @Nullable SparkSession spark) {
    BoxSums work = new BoxSums(jobs);
    int units = work.starts[jobs.size()];
    int tasks = spark == null ? 1 : Math.min(units, work.tasks(new Cluster(spark).parallelism()));
    List<double[][]> results;
    if (spark == null || tasks == 0) {
      results = List.<double[][]>of(work.task(0, 1));
    } else {
      List<Integer> numbers = new ArrayList<>(IntStream.range(0, tasks).boxed().toList());
      results =
          Jobs.perPartition(
              new Cluster(spark).context().parallelize(numbers, tasks),
              number -> work.task(number.next(), tasks));
    }
    List<Tally[]> tallies = new ArrayList<>();
    for (int job = 0; job < jobs.size(); job++) {
      Tally[] replicates = new Tally[jobs.get(job).batch().replicates()];
      Arrays.setAll(replicates, replicate -> new Tally());
      for (int unit = work.starts[job]; unit < work.starts[job + 1]; unit++) {
        double[] result = results.get(unit % tasks)[unit / tasks];
        Tally tally = replicates[(unit - work.starts[job]) / jobs.get(job).unitsPerReplicate()];
        tally.sum.add(result[0]);
        tally.magnitude.add(result[1]);
        if (result.length > 2 && tally.badPoint == null) {
          tally.badPoint = Arrays.copyOfRange(result, 2, result.length);
        }
      }
      tallies.add(replicates);
    }
    return tallies;
  }

  private int tasks(int cores) {
    double steps = 0;
    for (Job job : jobs) {
      steps +=
          (double) (job.batch().to() - job.batch().from())
              * job.batch().replicates()
              * job.program().size();
    }
    return (int) (cores * Math.max(1, Math.ceil(steps / STEPS_PER_TASK / cores)));
  }

  /** For each of a task's units: the sum, the sum of magnitudes, and then any bad point. */
  private double[][] task(int task, int tasks) {
    Map<Program, BlockEvaluator> evaluators = new HashMap<>();
    List<double[]> results = new ArrayList<>();
    boolean failed = false;
    for (int unit = task, job = 0; unit < starts[jobs.length]; unit += tasks) {
      while (starts[job + 1] <= unit) {
        job++;
      }
      Program program = jobs[job].program();
      if (!evaluators.containsKey(program)) {
        evaluators.clear();
      }
      double[] result =
          failed
              ? new double[2]
              : unit(
                  jobs[job],
                  unit - starts[job],
                  evaluators.computeIfAbsent(program, BlockEvaluator::new));
      failed |= result.length > 2;
      results.add(result);
    }
    return results.toArray(double[][]::new);
  }

  private static double[] unit(Job job, int unit, BlockEvaluator evaluator) {
    Ranges ranges = job.ranges();
    int[] variables = job.program().variables();
    for (int input = 0; input < variables.length; input++) {
      Arrays.fill(evaluator.input(input), ranges.lower(variables[input]));
    }
    Points points = job.batch().points(unit / job.unitsPerReplicate(), axes(job.program(), ranges));
    long from = job.batch().from() + unit % job.unitsPerReplicate() * job.unitSize();
    long to = Math.min(job.batch().to(), from + job.unitSize());
    Tally tally = new Tally();
    for (long first = from; first < to; first += BLOCK - first % BLOCK) {
      Jobs.stopIfCancelled();
      int n = (int) Math.min(BLOCK - first % BLOCK, to - first);
      for (int input = 0, axis = 0; input < variables.length; input++) {
        double width = ranges.width(variables[input]);
        if (width != 0) {
          points.fill(
              axis++, first, n, ranges.lower(variables[input]), width, evaluator.input(input));
        }
      }
      int bad = tally.add(points.weigh(first, n, evaluator.evaluate(n)), 0, n, 1);
      if (bad >= 0) {
        double[] result = new double[2 + ranges.count()];
        System.arraycopy(ranges.center(), 0, result, 2, ranges.count());
        for (int input = 0; input < variables.length; input++) {
          result[1 + variables[input]] = evaluator.input(input)[bad];
        }
        return result;
      }
    }
    return new double[] {tally.sum.value(), tally.magnitude.value()};
  }
}

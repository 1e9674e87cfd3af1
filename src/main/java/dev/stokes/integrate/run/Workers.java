package dev.stokes.integrate.run;

import dev.stokes.engine.spark.Jobs;
import dev.stokes.engine.spark.Packed;
import dev.stokes.symbolic.compile.Program;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Where the units of one computation run. A unit's result depends on the unit alone, so neither the
 * place nor the split into tasks changes a bit. Work is counted in steps of a program at a point.
 * Not thread-safe.
 */
public final class Workers {
  /** About a second of work: long enough to hide a task's overhead, short enough to lose. */
  private static final double STEPS_PER_TASK = 8e9;

  /** The driver does this much in less time than a Spark job takes to launch. */
  private static final double MIN_JOB_STEPS = 1e8;

  /** The driver does this much in less time than Spark takes to start. */
  private static final double MAX_UNAIDED_STEPS = 3e10;

  /** Computes a result for each of some units, in order. */
  @FunctionalInterface
  public interface Task<T, R> extends Serializable {
    /** The results. */
    List<R> apply(List<T> units);
  }

  private final @Nullable Supplier<SparkContext> spark;
  private final List<Program> programs = new ArrayList<>();
  private double allowance;
  private @Nullable JavaSparkContext cluster;

  private Workers(@Nullable Supplier<SparkContext> spark, double allowance) {
    this.spark = spark;
    this.allowance = allowance;
  }

  /** The calling thread. */
  public static Workers local() {
    return new Workers(null, Double.POSITIVE_INFINITY);
  }

  /** Spark, but for later rounds that are too small for a job. */
  public static Workers on(Supplier<SparkContext> spark) {
    return new Workers(spark, -1);
  }

  /** The calling thread, until the work is worth starting Spark. */
  public static Workers onDemand(Supplier<SparkContext> spark) {
    return new Workers(spark, MAX_UNAIDED_STEPS);
  }

  /** Notes a program that tasks will run, so that user code in it is checked before it is sent. */
  void expect(Program program) {
    programs.add(program);
  }

  /**
   * Runs a task over units that take this many steps in all, and returns their results in order.
   */
  public <T, R> List<R> map(List<T> units, double steps, Task<T, R> task) {
    allowance -= steps;
    if (spark == null
        || allowance >= 0
        || units.isEmpty()
        || (cluster != null && steps < MIN_JOB_STEPS)) {
      return task.apply(units);
    }
    if (cluster == null) {
      cluster = JavaSparkContext.fromSparkContext(spark.get());
    }
    checkPrograms();
    int tasks = Math.min(units.size(), tasks(cluster.defaultParallelism(), steps));
    List<ArrayList<T>> shares = new ArrayList<>();
    for (int i = 0; i < tasks; i++) {
      shares.add(new ArrayList<>());
    }
    for (int i = 0; i < units.size(); i++) {
      shares.get(i % tasks).add(units.get(i));
    }
    List<byte[]> packed = new ArrayList<>(shares.stream().map(Packed::pack).toList());
    List<List<R>> results =
        Jobs.perPartition(
            "a round of an integral",
            cluster.parallelize(packed, tasks),
            share -> task.apply(Packed.<List<T>>unpack(share.next())));
    return IntStream.range(0, units.size())
        .mapToObj(i -> results.get(i % tasks).get(i / tasks))
        .toList();
  }

  void checkPrograms() {
    programs.forEach(Program::checkSerializable);
    programs.clear();
  }

  /** A number of tasks that keeps every core busy and no task long. */
  static int tasks(int cores, double steps) {
    return (int) (cores * Math.max(1, Math.ceil(steps / STEPS_PER_TASK / cores)));
  }
}

package dev.stokes.engine.spark;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.Kernel;
import dev.stokes.engine.kernel.Product;
import dev.stokes.engine.spark.JoinPlan.Strategy;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Chooses the plan with the least estimated time, among those whose tasks fit their memory. Poor
 * estimates cost only time, since every plan gives the same terms.
 *
 * @param cores the number of tasks that run at once
 * @param tileBytes the most that a task may hold of the two factors
 * @param broadcastBytes the most that may be broadcast of one factor
 */
record JoinPlanner(int cores, double tileBytes, double broadcastBytes) {
  private static final int MAX_BITS = 18;

  // What Spark takes, in nanoseconds, as measured in local mode.
  private static final double STAGE = 2e7;
  private static final double TASK = 3e6;
  private static final double LAUNCH = 2e5;
  private static final double SHUFFLED_BYTE = 4;
  private static final double BROADCAST_BYTE = 1;

  /** The last task is taken to overrun by this share of its time, which favours short tasks. */
  private static final double STRAGGLE = 0.2;

  static JoinPlanner of(Cluster cluster) {
    return new JoinPlanner(cluster.parallelism(), cluster.tileBytes(), cluster.broadcastBytes());
  }

  JoinPlan plan(Product product) {
    int limit = Math.getExponent((double) Cluster.maxTasks(cores));
    List<JoinPlan> plans = new ArrayList<>();
    // Only memory can force more tasks than the limit.
    for (int bits = 0; bits <= limit || (plans.isEmpty() && bits <= MAX_BITS); bits++) {
      addPlans(product, bits, plans);
    }
    return plans.stream()
        .min(Comparator.comparingDouble(this::nanos))
        .orElseThrow(
            () ->
                new StokesException(
                    "the factors are too large to multiply: they have %s and %s terms, which need more than %s tasks of this size; raise spark.executor.memory"
                        .formatted(
                            Numbers.count(product.small().terms()),
                            Numbers.count(product.large().terms()),
                            Numbers.count(1 << MAX_BITS))));
  }

  /** Adds the plans of {@code 2^bits} tasks that fit. */
  private void addPlans(Product product, int bits, List<JoinPlan> plans) {
    for (int small = 0; small <= bits; small++) {
      for (int large = 0; small + large <= bits; large++) {
        Strategy strategy = Strategy.TILE;
        if (small == 0 && product.small().bytes() <= broadcastBytes) {
          boolean both = large == 0 && product.large().bytes() <= broadcastBytes;
          strategy = both ? Strategy.BROADCAST : Strategy.STREAM;
        }
        addIfFits(product, strategy, small, large, bits - small - large, plans);
      }
    }
    if (product.fillsIndices() && bits > 0) {
      addIfFits(product, Strategy.MATCH, bits, bits, 0, plans);
    }
  }

  private void addIfFits(
      Product product, Strategy strategy, int small, int large, int shares, List<JoinPlan> plans) {
    Product tiles = product.ofTiles(small, large);
    if (tiles.small().bytes() + tiles.large().bytes() <= tileBytes) {
      plans.add(
          new JoinPlan(product, strategy, Kernel.fastest(tiles, shares), small, large, shares));
    }
  }

  private double nanos(JoinPlan plan) {
    Product tiles = plan.tiles();
    Strategy strategy = plan.strategy();
    double smallRate =
        strategy == Strategy.BROADCAST || strategy == Strategy.STREAM
            ? BROADCAST_BYTE
            : SHUFFLED_BYTE;
    double largeRate = strategy == Strategy.BROADCAST ? BROADCAST_BYTE : SHUFFLED_BYTE;
    double task =
        TASK
            + plan.kernel().nanos(tiles, plan.shareBits())
            + smallRate * tiles.small().bytes()
            + largeRate * tiles.large().bytes();
    double stages = 0;
    if (plan.regroups()) {
      double partial = tiles.result().bytes(Math.scalb(tiles.maxTerms(), -plan.shareBits()));
      task += SHUFFLED_BYTE * partial;
      stages = STAGE;
    }
    double waves = Math.ceil((double) plan.tasks() / cores);
    return stages + LAUNCH * plan.tasks() + task * (waves + STRAGGLE);
  }
}

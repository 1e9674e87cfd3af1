package dev.stokes.integrate.run;

import static dev.stokes.symbolic.compile.BlockEvaluator.BLOCK;
import static dev.stokes.symbolic.compile.FusedLoop.CHAINS;

import dev.stokes.domain.Ranges;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.compile.FusedLoop;
import dev.stokes.symbolic.interval.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Sums one formula over points in a box, a block at a time. A {@link FusedLoop} and the plain path
 * give the same bits, so it takes whichever it has measured to be faster. Not thread-safe.
 */
final class BlockSums {
  private static final long[] NO_OFFSETS = new long[BLOCK];

  /** Once the fused loop leads, one block in this many is timed. */
  private static final int TIMED = 64;

  private final Evaluator evaluator;
  private final Optional<FusedLoop> fused;
  private final int[] variables;
  private final double[] chains = new double[2 * CHAINS];
  private final double[] lower;
  private final double[] width;
  private final long[] bases;
  private final long[][] offsets;

  /** The best time of a block on the plain path. */
  private long plainNanos = Long.MAX_VALUE;

  /** The time that trials of the fused loop may take: half of what the plain path has. */
  private long credit;

  /** The blocks that the fused loop gets before it is timed again. */
  private int lead;

  /** Prepares for some boxes, with a fused loop if the work is long. */
  BlockSums(Formula formula, List<Ranges> boxes, boolean isLong) {
    evaluator = new Evaluator(formula);
    variables = formula.variables();
    fused = isLong ? fuse(formula, boxes) : Optional.empty();
    lower = new double[variables.length];
    width = new double[variables.length];
    bases = new long[variables.length];
    offsets = new long[variables.length][];
  }

  private static Optional<FusedLoop> fuse(Formula formula, List<Ranges> boxes) {
    List<Interval> sides =
        IntStream.of(formula.variables())
            .mapToObj(
                v ->
                    boxes.stream()
                        .map(box -> Interval.rounded(box.lower(v), box.upper(v)))
                        .reduce(Interval::join)
                        .orElseThrow())
            .toList();
    boolean onUnitCube =
        boxes.stream()
            .allMatch(
                box ->
                    IntStream.of(formula.variables())
                        .allMatch(v -> box.lower(v) == 0 && box.upper(v) == 1));
    return FusedLoop.of(formula.program(), sides, onUnitCube);
  }

  /** Sums the points with some numbers, and if they are watched finds the largest value too. */
  Tally sum(Ranges box, Points points, long from, long to, boolean watched) {
    Arrays.setAll(lower, input -> box.lower(variables[input]));
    Arrays.setAll(width, input -> box.width(variables[input]));
    Optional<Points.Digital> net = fused.isEmpty() || watched ? Optional.empty() : points.digital();
    Tally tally = new Tally();
    for (long first = from; first < to; first += BLOCK - first % BLOCK) {
      int n = (int) Math.min(BLOCK - first % BLOCK, to - first);
      if (n == BLOCK && net.isPresent()) {
        sumEitherWay(points, net.get(), first);
      } else {
        double[] values = sumPlainly(points, first, n);
        if (watched) {
          tally.watch(values, n, 1);
        }
      }
      tally.add(Tally.total(chains, 0), Tally.total(chains, CHAINS));
    }
    return tally;
  }

  private void sumEitherWay(Points points, Points.Digital net, long first) {
    if (lead-- > 0) {
      if (!sumFused(net, first)) {
        sumPlainly(points, first, BLOCK);
      }
      return;
    }
    Tasks.stopIfCancelled();
    boolean trial = credit >= 0 && plainNanos < Long.MAX_VALUE;
    long start = System.nanoTime();
    boolean done = trial && sumFused(net, first);
    long took = System.nanoTime() - start;
    lead = done && took < plainNanos ? TIMED : 0;
    if (trial && lead == 0) {
      fused.orElseThrow().rehearse(bases, offsets, lower, width, new double[chains.length]);
      credit -= System.nanoTime() - start;
    }
    if (!done) {
      start = System.nanoTime();
      sumPlainly(points, first, BLOCK);
      took = System.nanoTime() - start;
      plainNanos = Math.min(plainNanos, took);
      credit += took / 2;
    }
  }

  private boolean sumFused(Points.Digital net, long first) {
    for (int input = 0, axis = 0; input < variables.length; input++) {
      bases[input] = width[input] == 0 ? 0 : net.base(axis, first);
      offsets[input] = width[input] == 0 ? NO_OFFSETS : net.offsets(axis++);
    }
    fused.orElseThrow().run(bases, offsets, lower, width, chains);
    return Double.isFinite(Tally.total(chains, CHAINS));
  }

  private double[] sumPlainly(Points points, long first, int n) {
    Tasks.stopIfCancelled();
    for (int input = 0, axis = 0; input < variables.length; input++) {
      if (width[input] == 0) {
        Arrays.fill(evaluator.input(input), 0, n, lower[input]);
      } else {
        points.fill(axis++, first, n, lower[input], width[input], evaluator.input(input));
      }
    }
    double[] values = evaluator.unmended(n);
    Tally.chain(values, n, chains);
    if (!Double.isFinite(Tally.total(chains, CHAINS))) {
      Tally.chain(evaluator.mend(values, n), n, chains);
    }
    double[] weighted = points.weigh(first, n, values);
    if (weighted != values) {
      Tally.chain(weighted, n, chains);
    }
    return weighted;
  }
}

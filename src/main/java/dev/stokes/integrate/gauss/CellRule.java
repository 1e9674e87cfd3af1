package dev.stokes.integrate.gauss;

import dev.stokes.engine.term.Signs;
import dev.stokes.integrate.points.GaussPoints;
import dev.stokes.integrate.run.CellInputs;
import dev.stokes.integrate.run.CellSums;
import dev.stokes.integrate.run.Points;
import dev.stokes.mesh.Patch;
import dev.stokes.symbolic.Degree;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Replay;
import dev.stokes.symbolic.compile.Formula;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The integral of a formula over each cell on its own. A polynomial gets the least Gauss rule that
 * is exact for it. Anything else gets rules of rising order, until two agree. Not thread-safe.
 */
final class CellRule {

  /** Each order is about 1.6 times the last, so that a change between two outweighs the next. */
  private static final int[] ORDERS = {2, 3, 5, 8, 13, 20};

  /** The most for one cell. Past it, sampling is cheaper. */
  private static final double MAX_POINTS = 1e6;

  private final CellSums sums;
  private final int k;
  private final double tolerance;
  private final boolean affine;

  /** The integrand's degree: in all on a straight simplex, and else along any axis of the cube. */
  private final double degree;

  CellRule(Expr integrand, Formula formula, CellInputs inputs, double tolerance) {
    sums = new CellSums(formula, inputs, true);
    k = inputs.kind().dimension();
    affine = inputs.kind().isAffine();
    this.tolerance = tolerance;
    int order = inputs.kind().order();
    degree =
        k == 0
            ? 0
            : Replay.of(
                integrand,
                new Degree(
                    i ->
                        i <= inputs.onVertices()
                            ? order
                            : i <= inputs.columns() || affine ? 0 : k * order - 1));
  }

  /** The integrals, and their errors are added to {@code errors}. */
  double[] integrate(Patch patch, double[] errors) {
    double[] values = new double[patch.size()];
    double exact = Math.ceil((degree + (affine ? k : 1)) / 2);
    if (affine && degree <= 1) {
      sums.sum(patch, new Centroid(k), 0, 1, (cell, sum, size, largest) -> values[cell] += sum);
    } else if (exact <= GaussPoints.MAX_ORDER) {
      apply(patch, (int) exact, values, new double[values.length]);
    } else {
      refine(patch, values, errors);
    }
    return values;
  }

  private void apply(Patch patch, int order, double[] values, double[] sizes) {
    sums.sum(
        patch,
        GaussPoints.ofOrder(k, order),
        0,
        (long) Math.pow(order, k),
        (cell, sum, size, largest) -> {
          values[cell] += sum;
          sizes[cell] += size;
        });
  }

  private void refine(Patch patch, double[] values, double[] errors) {
    double[] changes = new double[values.length];
    int[] open = IntStream.range(0, values.length).toArray();
    for (int round = 0;
        round < ORDERS.length
            && open.length > 0
            && (round == 0 || Math.pow(ORDERS[round], k) <= MAX_POINTS);
        round++) {
      double[] found = new double[open.length];
      double[] sizes = new double[open.length];
      apply(patch.select(open), ORDERS[round], found, sizes);
      IntStream.Builder still = IntStream.builder();
      for (int i = 0; i < open.length; i++) {
        changes[open[i]] = round == 0 ? sizes[i] : Math.abs(found[i] - values[open[i]]);
        values[open[i]] = found[i];
        if (round == 0 || changes[open[i]] > tolerance * sizes[i]) {
          still.add(open[i]);
        }
      }
      open = still.build().toArray();
    }
    Arrays.setAll(errors, cell -> errors[cell] + changes[cell]);
  }

  /** The middle of the smooth chart's simplex, with all of its volume. */
  private record Centroid(int k) implements Points {
    @Override
    public void fill(int axis, long first, int n, double lower, double width, double[] out) {
      out[0] = (k - axis) / (k - axis + 1.0);
    }

    @Override
    public double[] weigh(long first, int n, double[] values) {
      return new double[] {1 / Signs.permutationCount(k)};
    }
  }
}

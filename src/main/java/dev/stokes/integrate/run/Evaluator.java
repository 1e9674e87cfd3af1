package dev.stokes.integrate.run;

import dev.stokes.symbolic.compile.Approach;
import dev.stokes.symbolic.compile.BlockEvaluator;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import java.util.Arrays;

/**
 * Evaluates a formula on blocks of points, and mends the values that doubles get wrong: an overflow
 * on the way to a finite value, and 0/0 where there is a limit. Not thread-safe.
 */
public final class Evaluator {
  /** A limit is sought from this share of a coordinate's size away. */
  private static final double REACH = 0x1p-6;

  private final Formula formula;
  private final BlockEvaluator block;
  private final int inputs;

  /** Makes room for one block. */
  public Evaluator(Formula formula) {
    this.formula = formula;
    block = new BlockEvaluator(formula.program());
    inputs = formula.variables().length;
  }

  /** The column to fill with one of the formula's inputs. */
  public double[] input(int position) {
    return block.input(position);
  }

  /** One of the points in the columns. */
  public double[] point(int index) {
    double[] point = new double[inputs];
    Arrays.setAll(point, input -> block.input(input)[index]);
    return point;
  }

  /** The values at the first {@code n} points, which {@link #mend} has yet to see. */
  double[] unmended(int n) {
    return block.evaluate(n);
  }

  /**
   * The values at the first {@code n} points.
   *
   * @throws Undefined if there is none at one of them
   */
  public double[] evaluate(int n) {
    return mend(block.evaluate(n), n);
  }

  double[] mend(double[] values, int n) {
    for (int i = 0; i < n; i++) {
      if (!Double.isFinite(values[i])) {
        values[i] = carefully(point(i));
      }
    }
    return values;
  }

  private double carefully(double[] point) {
    Interval value = formula.at(point);
    if (value.isBounded()) {
      return value.middle();
    }
    // The domain may lie on one side only. A true gap in it leaves no values on either.
    for (int side : new int[] {1, -1}) {
      double[] direction = new double[inputs];
      Arrays.setAll(
          direction,
          i -> side * REACH * (point[i] == 0 ? 1 : Math.abs(point[i])) / Math.sqrt(i + 1.5));
      var limit = new Approach(formula, point, direction).limit();
      if (limit.isPresent()) {
        return limit.get().value();
      }
    }
    throw new Undefined(point);
  }

  /** A bound on the rounding in the value at a point of a region. */
  public static double rounding(Formula formula, double[] point, Region region) {
    Interval value = formula.near(point, region.lower(), region.upper());
    return value.isEmpty() ? 0 : value.width() / 2;
  }
}

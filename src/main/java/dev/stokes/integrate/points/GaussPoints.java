package dev.stokes.integrate.points;

import static dev.stokes.symbolic.compile.BlockEvaluator.BLOCK;

import dev.stokes.integrate.run.Legendre;
import dev.stokes.integrate.run.Points;
import java.util.Arrays;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;

/** The product of one Gauss-Legendre rule on every axis. A long rule is a short one on panels. */
public final class GaussPoints implements Points {

  /** Higher orders gain nothing in doubles on a panel that is resolved. */
  public static final int MAX_ORDER = 20;

  private final int axes;
  private final long panels;
  private final double[] nodes;
  private final double[] weights;
  private final double[] weighted = new double[BLOCK];
  private final double[] factors = new double[BLOCK];

  /** A rule of one order on each of some equal panels. */
  private record Layout(long panels, int order) {
    /**
     * Each level about doubles the work. Odd and even orders alternate, since symmetric rules of
     * one parity all misplace a jump near the middle alike.
     */
    static Layout at(int axes, int level) {
      Layout layout = new Layout(1, 2);
      for (int i = 0; i < level; i++) {
        long wanted =
            Math.max(
                layout.length() + 1, (long) ((double) layout.length() * Math.pow(2, 1.0 / axes)));
        long panels = (wanted + MAX_ORDER - 1) / MAX_ORDER;
        int order = (int) ((wanted + panels - 1) / panels);
        layout = new Layout(panels, order + (order + layout.order + 1) % 2);
      }
      return layout;
    }

    long length() {
      return panels * order;
    }
  }

  public GaussPoints(int axes, int level) {
    this(axes, Layout.at(axes, level));
  }

  /** The rule with this many nodes along each axis. */
  public static GaussPoints ofOrder(int axes, int order) {
    return new GaussPoints(axes, new Layout(1, order));
  }

  private GaussPoints(int axes, Layout layout) {
    this.axes = axes;
    panels = layout.panels();
    GaussIntegrator rule = Legendre.rule(layout.order());
    nodes = new double[layout.order()];
    weights = new double[layout.order()];
    Arrays.setAll(nodes, rule::getPoint);
    Arrays.setAll(weights, i -> rule.getWeight(i) / (double) layout.panels());
  }

  /** The number of points along an axis at a level. */
  public static long length(int axes, int level) {
    return Layout.at(axes, level).length();
  }

  @Override
  public void fill(int axis, long first, int n, double lower, double width, double[] out) {
    walk(axis, first, n, nodes, 1, out);
    for (int i = 0; i < n; i++) {
      out[i] = lower + width * (out[i] / (double) panels);
    }
  }

  @Override
  public double[] weigh(long first, int n, double[] values) {
    System.arraycopy(values, 0, weighted, 0, n);
    for (int axis = 0; axis < axes; axis++) {
      walk(axis, first, n, weights, 0, factors);
      for (int i = 0; i < n; i++) {
        weighted[i] *= factors[i];
      }
    }
    return weighted;
  }

  /** Writes, for each point, the table's entry for its node plus {@code step} times its panel. */
  private void walk(int axis, long first, int n, double[] table, double step, double[] out) {
    long length = panels * table.length;
    long stride = 1;
    for (int i = 0; i < axis; i++) {
      stride *= length;
    }
    long along = first / stride % length;
    long panel = along / table.length;
    int node = (int) (along % table.length);
    long left = stride - first % stride;
    for (int i = 0; i < n; i++) {
      out[i] = table[node] + step * (double) panel;
      if (--left == 0) {
        left = stride;
        if (++node == table.length) {
          node = 0;
          panel = panel + 1 == panels ? 0 : panel + 1;
        }
      }
    }
  }
}

package dev.stokes.integrate.adaptive;

import dev.stokes.engine.term.ExactSum;
import dev.stokes.integrate.rule.Amount;
import java.io.Serializable;
import java.util.Arrays;

/** The exact sums over a changing set of cells. Not thread-safe. */
final class Totals implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Squares of errors are summed at three scales, of which one is in the range of a double. */
  private static final double[] SCALES = {0x1p600, 1, 0x1p-600};

  /** Places in {@link #sums}. */
  private static final int VALUE = 0;

  private static final int SPREAD = 1;
  private static final int HIDDEN = 2;
  private static final int ROUNDING = 3;
  private static final int MAGNITUDE = 4;
  private static final int SQUARES = 5;

  private final ExactSum[] sums = new ExactSum[SQUARES + SCALES.length];

  /** For each sum, the number of its terms that are not finite. */
  private final long[] infinite = new long[sums.length];

  long samples;
  long enclosures;

  Totals() {
    Arrays.setAll(sums, i -> new ExactSum());
  }

  /** Adds a cell with the sign 1, or takes it away with −1. Its work stays spent. */
  void add(Cell cell, int sign) {
    add(VALUE, cell.value, sign);
    add(SPREAD, cell.spread, sign);
    add(HIDDEN, cell.hidden, sign);
    add(ROUNDING, cell.rounding, sign);
    add(MAGNITUDE, cell.magnitude, sign);
    for (int i = 0; i < SCALES.length && cell.scatter > 0; i++) {
      add(SQUARES + i, Math.pow(cell.scatter * SCALES[i], 2), sign);
    }
    samples += sign > 0 ? cell.samples : 0;
    enclosures += sign > 0 ? cell.enclosures : 0;
  }

  private void add(int which, double term, int sign) {
    if (Double.isFinite(term)) {
      sums[which].add(sign * term);
    } else {
      infinite[which] += sign;
    }
  }

  Totals merge(Totals other) {
    for (int i = 0; i < sums.length; i++) {
      sums[i].add(other.sums[i]);
      infinite[i] += other.infinite[i];
    }
    samples += other.samples;
    enclosures += other.enclosures;
    return this;
  }

  private double get(int which) {
    return infinite[which] > 0 ? Double.POSITIVE_INFINITY : sums[which].value();
  }

  /** The error of the cells with random points. */
  double scatter() {
    for (int i = 0; i < SCALES.length; i++) {
      double squares = get(SQUARES + i);
      if (Double.isFinite(squares)) {
        return Math.sqrt(squares) / SCALES[i];
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  Amount amount() {
    return new Amount(
        get(VALUE), get(SPREAD) + scatter(), get(HIDDEN), get(ROUNDING), get(MAGNITUDE), samples);
  }
}

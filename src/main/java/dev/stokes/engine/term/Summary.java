package dev.stokes.engine.term;

import java.io.Serializable;
import java.util.Iterator;

/** The facts about a sum that planning needs, found in one pass. */
public final class Summary implements Serializable {
  /** The summary of no terms. */
  public static final Summary EMPTY = new Summary(0, 0, 0, 0);

  private static final long serialVersionUID = 1L;

  /** The number of terms. */
  public final long size;

  /** The largest index, or 0. */
  public final int maxIndex;

  /** The indices in use as a mask, if none is above 64. */
  public final long used;

  /** The largest absolute coefficient, or 0. */
  public final double maxAbs;

  private Summary(long size, int maxIndex, long used, double maxAbs) {
    this.size = size;
    this.maxIndex = maxIndex;
    this.used = used;
    this.maxAbs = maxAbs;
  }

  /** The summary of some blocks. */
  public static Summary of(Iterator<Block> blocks) {
    Summary summary = EMPTY;
    while (blocks.hasNext()) {
      summary = summary.merge(blocks.next().summary());
    }
    return summary;
  }

  static Summary of(long[] masks, int[] indices, double[] coefficients) {
    long used = 0;
    for (long mask : masks) {
      used |= mask;
    }
    int maxIndex = Long.SIZE - Long.numberOfLeadingZeros(used);
    // A branch that is hardly ever taken costs less than a chain of maxima.
    for (int index : indices) {
      if (index > maxIndex) {
        maxIndex = index;
      }
    }
    return new Summary(
        coefficients.length,
        maxIndex,
        maxIndex <= Long.SIZE ? used | Block.mask(indices, 0, indices.length) : -1,
        maxAbs(coefficients));
  }

  private static double maxAbs(double[] coefficients) {
    double max = 0;
    for (double coefficient : coefficients) {
      if (Math.abs(coefficient) > max) {
        max = Math.abs(coefficient);
      }
    }
    return max;
  }

  /** The summary of the terms of both. */
  public Summary merge(Summary other) {
    return new Summary(
        size + other.size,
        Math.max(maxIndex, other.maxIndex),
        used | other.used,
        Math.max(maxAbs, other.maxAbs));
  }
}

package dev.stokes.engine.term;

import java.io.Serializable;
import java.util.Iterator;

/** The facts about a sum that planning needs, found in one pass. */
public final class Summary implements Serializable {
  /** The summary of no terms. */
  public static final Summary EMPTY = new Summary(0, 0, 0, 0, false);

  private static final long serialVersionUID = 1L;

  /** The number of terms. */
  public final long size;

  /** The largest index, or 0. */
  public final int maxIndex;

  /** The indices in use as a mask, if none is above 64. */
  public final long used;

  /** The largest absolute coefficient, or 0. It is not finite if any coefficient is not. */
  public final double maxAbs;

  final boolean hasZeros;

  private Summary(long size, int maxIndex, long used, double maxAbs, boolean hasZeros) {
    this.size = size;
    this.maxIndex = maxIndex;
    this.used = used;
    this.maxAbs = maxAbs;
    this.hasZeros = hasZeros;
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
    double maxAbs = 0;
    boolean hasZeros = false;
    for (double coefficient : coefficients) {
      double size = Math.abs(coefficient);
      if (!(size > 0 && size <= maxAbs)) {
        maxAbs = Math.max(maxAbs, size);
        hasZeros |= size == 0;
      }
    }
    return new Summary(
        coefficients.length,
        maxIndex,
        maxIndex <= Long.SIZE ? used | Block.mask(indices, 0, indices.length) : -1,
        maxAbs,
        hasZeros);
  }

  /** The summary of the terms of both. */
  public Summary merge(Summary other) {
    return new Summary(
        size + other.size,
        Math.max(maxIndex, other.maxIndex),
        used | other.used,
        Math.max(maxAbs, other.maxAbs),
        hasZeros || other.hasZeros);
  }
}

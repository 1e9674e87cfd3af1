package dev.stokes.integrate;

/** A numbered sequence of points in the open unit cube, made a block at a time. Not thread-safe. */
interface Points {
  /**
   * Writes {@code lower + width * u} for one axis of {@code n} points. They start at {@code first}
   * and do not cross a multiple of the block size.
   */
  void fill(int axis, long first, int n, double lower, double width, double[] out);

  /** Returns the values times the points' weights, in the same array if the weights are all 1. */
  default double[] weigh(long first, int n, double[] values) {
    return values;
  }

  /** The middle of the interval of width 2^-52 that the top bits of a word choose. */
  static double unit(long word) {
    return Double.longBitsToDouble(0x3FF0000000000000L | word >>> 12) - (1 - 0x1p-53);
  }
}

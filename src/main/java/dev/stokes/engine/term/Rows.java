package dev.stokes.engine.term;

import dev.stokes.StokesException;
import java.util.Arrays;

/** Checks on the terms that users supply. */
public final class Rows {
  private static final int INDICES_SHOWN = 20;

  private Rows() {}

  /** Refuses a row of the wrong length, an index below 1, or a coefficient that is not finite. */
  public static void check(int[] row, double coefficient, int degree) {
    if (row.length != degree) {
      throw new StokesException(
          "the index %s has %s entries, but the degree is %s"
              .formatted(show(row), row.length, degree));
    }
    for (int index : row) {
      if (index < 1) {
        throw new StokesException(
            "the index " + show(row) + " holds " + index + ", but indices start at 1");
      }
    }
    if (!Double.isFinite(coefficient)) {
      throw notFinite(row, coefficient);
    }
  }

  /** The largest index of a row, or 0. */
  public static int max(int[] row) {
    int max = 0;
    for (int index : row) {
      max = Math.max(max, index);
    }
    return max;
  }

  static StokesException notFinite(int[] row, double coefficient) {
    String subject = row.length == 0 ? "the value" : "the coefficient of " + show(row);
    return new StokesException(subject + " is not finite (" + coefficient + ")");
  }

  /** A row as text for a message, cut short if it is long. */
  public static String show(int[] row) {
    return row.length <= INDICES_SHOWN
        ? Arrays.toString(row)
        : Arrays.toString(Arrays.copyOf(row, INDICES_SHOWN)).replace("]", ", ...]");
  }
}

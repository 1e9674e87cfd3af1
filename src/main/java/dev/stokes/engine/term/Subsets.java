package dev.stokes.engine.term;

import java.io.Serializable;
import org.hipparchus.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/** The k-subsets of 1…n, numbered from 0 in colexicographic order: 12, 13, 23, 14, …. */
public final class Subsets implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_TABLE_ENTRIES = 1 << 20;
  private static final long[][] PASCAL = pascal(Long.SIZE);

  private final int n;
  private final int k;

  /** Entry [j][gap] is C(j + gap, j + 1), where a table of that size is worth having. */
  private final long @Nullable [][] table;

  /** Requires C(n, k) to fit a long. */
  public Subsets(int n, int k) {
    this.n = n;
    this.k = k;
    int gaps = Math.max(0, n - k) + 1;
    long[][] binomials = (long) k * gaps <= MAX_TABLE_ENTRIES ? new long[k][gaps] : null;
    for (int j = 0; binomials != null && j < k; j++) {
      for (int gap = 1; gap < gaps; gap++) {
        binomials[j][gap] = binomials[j][gap - 1] + (j == 0 ? 1 : binomials[j - 1][gap]);
      }
    }
    table = binomials;
  }

  private static long[][] pascal(int lastRow) {
    long[][] rows = new long[lastRow + 1][lastRow + 1];
    for (int n = 0; n <= lastRow; n++) {
      rows[n][0] = 1;
      for (int k = 1; k <= n; k++) {
        rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
      }
    }
    return rows;
  }

  /** C(n, k): exact below 2^53, rounded above, and infinite past the range of a double. */
  public static double count(long n, long k) {
    if (k < 0 || k > n) {
      return 0;
    }
    if (n < PASCAL.length) {
      return (double) PASCAL[(int) n][(int) k];
    }
    long fewer = Math.min(k, n - k);
    double count = 1;
    for (long i = 1; i <= fewer && Double.isFinite(count); i++) {
      count = count / (double) i * (double) (n - fewer + i);
    }
    return count < 0x1p61 ? (double) exactCount(n, fewer) : count;
  }

  /** Writes the subset of the given rank to {@code row}, in increasing order. */
  public void unrank(long rank, int[] row) {
    int widest = n - k;
    for (int j = k - 1; j >= 0; j--) {
      int low = 0;
      // With no branch, which would be mispredicted half the time.
      for (int size = widest + 1; size > 1; size -= size / 2) {
        low += (size / 2) & ~(int) ((rank - before(j, low + size / 2)) >> 63);
      }
      widest = low;
      rank -= before(j, low);
      row[j] = j + low + 1;
    }
  }

  private long before(int j, int gap) {
    if (table != null) {
      return table[j][gap];
    }
    return gap == 0 ? 0 : exactCount((long) j + gap, Math.min(j + 1, gap - 1));
  }

  private static long exactCount(long n, long k) {
    long count = 1;
    for (long i = 1; i <= k; i++) {
      long common = ArithmeticUtils.gcd(count, i);
      count = count / common * ((n - k + i) / (i / common));
    }
    return count;
  }
}

package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.Limits;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gaussian elimination modulo a prime, with care for fill-in. The pivot is a column's only entry if
 * there is one, and else lies in the shortest row and in its column with the fewest entries. Once
 * the rest has filled in, it goes on as a dense matrix. Not thread-safe.
 */
final class Elimination {
  /** The rest is dense once its shortest row has this share of the columns. */
  private static final int DENSE_SHARE = 12;

  private static final int MIN_DENSE_ROW = 16;
  private static final int ENTRY_BYTES = 12;
  private static final long[] GONE = {};

  private final int prime;
  private final Pivots pivots;

  /** A wide matrix is taken by columns, which are shorter and mostly never become pivots. */
  private final boolean transposed;

  /** Each row's entries in order: the column in the high half, and the residue in the low. */
  private final long[][] rows;

  private final int[] counts;

  /** For each column, the rows that have held it, after their number. */
  private final int[][] holders;

  private final IntQueue singles = new IntQueue();

  /** The rows by their length when they last changed. */
  private final List<IntQueue> byLength = new ArrayList<>();

  private int shortest;
  private int liveColumns;
  private long entries;
  private long[] merged = new long[16];

  private static final class IntQueue {
    int[] items = new int[4];
    int head;
    int tail;

    void add(int item) {
      if (tail == items.length) {
        items = Arrays.copyOfRange(items, head, head + 2 * (tail - head) + 4);
        tail -= head;
        head = 0;
      }
      items[tail++] = item;
    }
  }

  /** Takes some rows of a matrix, with new numbers for its columns. */
  Elimination(SparseMatrix matrix, int[] chosen, int[] numbers, int width, int prime) {
    this.prime = prime;
    transposed = width > chosen.length;
    pivots = new Pivots(Math.min(chosen.length, width));
    rows = new long[transposed ? width : chosen.length][4];
    counts = new int[transposed ? chosen.length : width];
    holders = new int[counts.length][8];
    int[] lengths = new int[rows.length];
    for (int i = 0; i < chosen.length; i++) {
      for (int at = matrix.starts[chosen[i]]; at < matrix.starts[chosen[i] + 1]; at++) {
        int residue = matrix.residue(at, prime);
        int row = transposed ? numbers[matrix.columns[at]] : i;
        int column = transposed ? i : numbers[matrix.columns[at]];
        if (residue != 0) {
          rows[row] =
              lengths[row] < rows[row].length
                  ? rows[row]
                  : Arrays.copyOf(rows[row], 2 * lengths[row]);
          rows[row][lengths[row]++] = (long) column << 32 | residue;
          enter(row, column);
        }
      }
    }
    for (int row = 0; row < rows.length; row++) {
      Arrays.sort(rows[row], 0, lengths[row]);
      set(row, Arrays.copyOf(rows[row], lengths[row]));
    }
  }

  private void note(int row, int column) {
    pivots.add(transposed ? column : row, transposed ? row : column);
  }

  private static int column(long entry) {
    return (int) (entry >>> 32);
  }

  private void enter(int row, int column) {
    int[] list = holders[column];
    if (++list[0] == list.length) {
      list = Arrays.copyOf(list, 2 * list.length);
      holders[column] = list;
    }
    list[list[0]] = row;
    liveColumns += counts[column]++ == 0 ? 1 : 0;
    entries++;
  }

  private void leave(int column) {
    liveColumns -= --counts[column] == 0 ? 1 : 0;
    entries--;
    if (counts[column] == 1) {
      singles.add(column);
    }
  }

  private void set(int i, long[] row) {
    rows[i] = row;
    if (row.length > 0) {
      while (byLength.size() <= row.length) {
        byLength.add(new IntQueue());
      }
      byLength.get(row.length).add(i);
      shortest = Math.min(shortest, row.length);
    }
  }

  /** The place of a column in a row, or a negative number. */
  private static int find(long[] row, int column) {
    int at = -Arrays.binarySearch(row, (long) column << 32) - 1;
    return at < row.length && column(row[at]) == column ? at : -1;
  }

  Pivots run() {
    while (liveColumns > 0) {
      if (singles.head < singles.tail) {
        int column = singles.items[singles.head++];
        for (int i = holders[column][0]; counts[column] == 1; i--) {
          int at = find(rows[holders[column][i]], column);
          if (at >= 0) {
            eliminate(holders[column][i], at);
          }
        }
        continue;
      }
      int chosen = shortestRow();
      long[] row = rows[chosen];
      if (row.length >= MIN_DENSE_ROW && row.length >= liveColumns / DENSE_SHARE) {
        finishDense();
        break;
      }
      int best = 0;
      for (int at = 1; at < row.length; at++) {
        best = counts[column(row[at])] < counts[column(row[best])] ? at : best;
      }
      eliminate(chosen, best);
      checkFits((double) ENTRY_BYTES * (double) entries);
    }
    return pivots;
  }

  private int shortestRow() {
    for (; ; shortest++) {
      for (IntQueue queue = byLength.get(shortest); queue.head < queue.tail; ) {
        int row = queue.items[queue.head++];
        if (rows[row].length == shortest) {
          return row;
        }
      }
    }
  }

  private void checkFits(double bytes) {
    if (!Limits.fitsOneProcess(bytes)) {
      Limits.checkFitsOneProcess(
          "a block of %s rows and %s columns, as it fills in,"
              .formatted(Numbers.count(rows.length), Numbers.count(counts.length)),
          bytes);
    }
  }

  private void eliminate(int pivotRow, int at) {
    long[] pivot = rows[pivotRow];
    int column = column(pivot[at]);
    note(pivotRow, column);
    rows[pivotRow] = GONE;
    long inverse = counts[column] > 1 ? inverse((int) pivot[at]) : 0;
    int[] list = holders[column];
    for (int i = 1; counts[column] > 1; i++) {
      int place = find(rows[list[i]], column);
      if (place >= 0) {
        add(list[i], pivot, prime - (int) ((int) rows[list[i]][place] * inverse % prime));
      }
    }
    for (long entry : pivot) {
      leave(column(entry));
    }
  }

  private int inverse(int residue) {
    int a = prime;
    int before = 0;
    int now = 1;
    for (int b = residue; b > 1; ) {
      int quotient = a / b;
      int next = before - quotient * now;
      int rest = a - quotient * b;
      before = now;
      now = next;
      a = b;
      b = rest;
    }
    return now < 0 ? now + prime : now;
  }

  /** Shoup's quotient for a factor, with which a product needs no division. */
  private long quotient(int factor) {
    return ((long) factor << 32) / prime;
  }

  /** The residue of sum + x factor. */
  private int plusTimes(int sum, int x, int factor, long quotient) {
    int product = x * factor - (int) ((x * quotient) >>> 32) * prime - prime;
    int total = product + (product >> 31 & prime) + sum - prime;
    return total + (total >> 31 & prime);
  }

  /** Adds a multiple of the pivot's row to another. */
  private void add(int target, long[] pivot, int factor) {
    long[] row = rows[target];
    if (merged.length < row.length + pivot.length) {
      merged = new long[2 * (row.length + pivot.length)];
    }
    long quotient = quotient(factor);
    int length = 0;
    int own = 0;
    for (long entry : pivot) {
      int column = column(entry);
      while (own < row.length && column(row[own]) < column) {
        merged[length++] = row[own++];
      }
      boolean both = own < row.length && column(row[own]) == column;
      int sum = plusTimes(both ? (int) row[own++] : 0, (int) entry, factor, quotient);
      if (!both) {
        enter(target, column);
      }
      if (sum == 0) {
        leave(column);
      } else {
        merged[length++] = (long) column << 32 | sum;
      }
    }
    System.arraycopy(row, own, merged, length, row.length - own);
    set(target, Arrays.copyOf(merged, length + row.length - own));
  }

  /**
   * Reduces each remaining row in turn by those that have become pivots, until the rank is full.
   */
  private void finishDense() {
    int[] used = IntStream.range(0, counts.length).filter(column -> counts[column] > 0).toArray();
    IntStream.range(0, used.length).forEach(i -> counts[used[i]] = i);
    List<long[]> reduced = new ArrayList<>();
    int[] leads = new int[used.length];
    // Rows that are near each other tend to depend on each other.
    for (long shuffled :
        IntStream.range(0, rows.length)
            .filter(i -> rows[i].length > 0)
            .mapToLong(i -> Hashes.mix(i) << 32 | i)
            .sorted()
            .toArray()) {
      if (reduced.size() == used.length) {
        break;
      }
      checkFits((double) Long.BYTES * used.length * reduced.size());
      long[] row = new long[used.length];
      for (long entry : rows[(int) shuffled]) {
        row[counts[column(entry)]] = (int) entry;
      }
      rows[(int) shuffled] = GONE;
      for (int j = 0; j < reduced.size(); j++) {
        subtract(row, reduced.get(j), row[leads[j]] % prime, leads[j]);
      }
      int lead = 0;
      while (lead < row.length && row[lead] % prime == 0) {
        row[lead++] = 0;
      }
      if (lead < row.length) {
        long inverse = inverse((int) (row[lead] % prime));
        Arrays.setAll(row, column -> row[column] % prime * inverse % prime);
        leads[reduced.size()] = lead;
        reduced.add(row);
        note((int) shuffled, used[lead]);
      }
    }
  }

  /** The sums stay below the prime's square, so the loop has no division and is vectorized. */
  private void subtract(long[] row, long[] pivot, long factor, int from) {
    long square = (long) prime * prime;
    for (int column = factor == 0 ? row.length : from; column < row.length; column++) {
      long difference = row[column] - factor * pivot[column];
      row[column] = difference + (difference >> 63 & square);
    }
  }
}

package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Buckets;
import dev.stokes.engine.term.Shape;
import java.util.Arrays;

/**
 * A polynomial form as groups of terms that differ only in their {@linkplain PowerSlots low
 * variables}.
 *
 * @param rows what each group's terms have in common, with the group's number as its coefficient
 * @param starts where each group starts in the last two arrays
 * @param slots each term's slot
 * @param values each term's coefficient
 * @param wholes the same as longs, for coefficients that are whole
 */
@SuppressWarnings("ArrayRecordComponent")
record PowerGroups(Block rows, int[] starts, int[] slots, double[] values, long[] wholes) {
  static PowerGroups of(Block block, Shape product, PowerSlots low) {
    int[] row = new int[block.degree()];
    RowTable table = new RowTable(product.with(row.length, product.dimension()));
    int[] groupOf = new int[block.size()];
    long[] slotOf = new long[block.size()];
    for (int term = 0; term < groupOf.length; term++) {
      slotOf[term] = low.takeFrom(block.row(term, row));
      System.arraycopy(row, 0, table.rows(), table.end(), row.length);
      groupOf[term] = table.placeWritten(product.keys().hash(row, 0, row.length));
    }
    double[] numbers = new double[table.size()];
    Arrays.setAll(numbers, group -> group);
    Buckets groups =
        new Buckets(
            Block.ofMasks(0, slotOf, block.coefficients()),
            Buckets.bitsFor(numbers.length),
            term -> groupOf[term]);
    Block sorted = groups.sorted();
    return new PowerGroups(
        table.toBlock(numbers),
        groups.starts(),
        Arrays.stream(sorted.masks()).mapToInt(slot -> (int) slot).toArray(),
        sorted.coefficients(),
        Arrays.stream(sorted.coefficients()).mapToLong(c -> (long) c).toArray());
  }

  int count() {
    return rows.size();
  }

  int size(int group) {
    return starts[group + 1] - starts[group];
  }
}

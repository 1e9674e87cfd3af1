package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.LongIndex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Discrete forms and the incidences of a mesh as rows of longs, and the exterior derivative on
 * them.
 *
 * <p>A form's row is an id and the bits of a coefficient. An incidence is the id of a cell, that of
 * a cell of one dimension more which it bounds, and the sign with which it does. Then d is a join
 * of the two on the first id, and a signed groupBy-sum on the second.
 */
public final class Incidence {
  private Incidence() {}

  /** The rows of some items, sent to the parts that their first words choose. */
  private static Parts<long[]> byFirst(Parts<long[]> items, int width, int parts) {
    return RowExchange.send(
        items,
        parts,
        (rows, address, mail) -> {
          for (int at = 0; at < rows.length; at += width) {
            mail.postByHash(Hashes.mix(rows[at]), rows, at, width);
          }
        });
  }

  /** A form with each id once, in about as many parts as this many rows need. */
  public static Parts<long[]> summed(Parts<long[]> form, double rows) {
    return byFirst(form, 2, RowExchange.partsFor(form, rows)).flatMap(Incidence::sum);
  }

  private static List<long[]> sum(long[] rows) {
    LongIndex ids = new LongIndex(rows.length / 8);
    int[] groups = new int[rows.length / 2];
    Arrays.setAll(groups, i -> ids.add(rows[2 * i]));
    GroupSums sums = new GroupSums(ids.size());
    IntStream.range(0, groups.length)
        .forEach(i -> sums.note(groups[i], Double.longBitsToDouble(rows[2 * i + 1])));
    IntStream.range(0, groups.length)
        .forEach(i -> sums.add(groups[i], Double.longBitsToDouble(rows[2 * i + 1])));
    long[] keys = ids.keys();
    LongStream.Builder out = LongStream.builder();
    for (int group = 0; group < keys.length; group++) {
      if (!Double.isFinite(sums.sum(group))) {
        throw new StokesException("the sum on " + keys[group] + " overflows a double");
      }
      if (sums.sum(group) != 0) {
        out.add(keys[group]).add(Double.doubleToRawLongBits(sums.sum(group)));
      }
    }
    return List.of(out.build().toArray());
  }

  /**
   * The derivative of a summed form. Both arguments must be on the driver, or both on Spark.
   *
   * @param what the name of the form's cells, for the refusal of an id that bounds nothing
   */
  public static Parts<long[]> d(
      Parts<long[]> form, Parts<long[]> incidences, double rows, String what) {
    int parts = RowExchange.partsFor(incidences, rows);
    return summed(
        byFirst(form, 2, parts)
            .zip(
                byFirst(incidences, 3, parts),
                (values, pairs) -> List.of(join(values.next(), pairs.next(), what)).iterator()),
        rows);
  }

  private static long[] join(long[] values, long[] pairs, String what) {
    LongIndex ids = new LongIndex(values.length / 2);
    for (int at = 0; at < values.length; at += 2) {
      ids.add(values[at]);
    }
    BitSet used = new BitSet();
    LongStream.Builder out = LongStream.builder();
    for (int at = 0; at < pairs.length; at += 3) {
      int row = ids.find(pairs[at]);
      if (row >= 0) {
        used.set(row);
        out.add(pairs[at + 1])
            .add(pairs[at + 2] < 0 ? values[2 * row + 1] ^ Long.MIN_VALUE : values[2 * row + 1]);
      }
    }
    if (used.nextClearBit(0) < ids.size()) {
      throw new StokesException(
          "the form has a value on %s %s, which the mesh lacks"
              .formatted(what, values[2 * used.nextClearBit(0)]));
    }
    return out.build().toArray();
  }
}

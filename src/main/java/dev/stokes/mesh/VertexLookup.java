package dev.stokes.mesh;

import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.LongIndex;
import dev.stokes.text.Numbers;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The join of cells with their vertices. A patch asks once for each vertex that it uses. */
final class VertexLookup {
  /** Missing vertices are told after the bad rows that may have caused them. */
  private static final long LATE = 1L << 60;

  private VertexLookup() {}

  /**
   * Gives the patches' vertices their columns.
   *
   * @param known rows of an id and its columns, sent by the hash of the id
   */
  static Parts<Patch> fill(Parts<Patch> bare, Parts<long[]> known, int columns, Faults faults) {
    Parts<long[]> asked =
        RowExchange.send(
            bare,
            known.count(),
            (patch, address, mail) -> {
              long[] ids = patch.vertices().ids();
              IntStream.range(0, ids.length)
                  .forEach(
                      i ->
                          mail.postByHash(
                              Hashes.mix(ids[i]), new long[] {ids[i], address + i}, 0, 2));
            });
    int width = 1 + columns;
    Parts<long[][]> met =
        asked.zip(
            known,
            (questions, table) ->
                List.<long[][]>of(new long[][] {questions.next(), table.next()}).iterator());
    Parts<long[]> replies =
        RowExchange.send(
            met,
            bare.count(),
            (both, address, mail) -> answer(both[0], both[1], width, mail, faults));
    return RowExchange.receive(
        bare,
        replies,
        width,
        (patch, rows) -> {
          long[] ids = patch.vertices().ids();
          double[][] values = new double[columns][ids.length];
          BitSet found = new BitSet();
          for (int at = 0; at < rows.length; at += width) {
            found.set(RowExchange.slot(rows[at]));
            for (int column = 0; column < columns; column++) {
              values[column][RowExchange.slot(rows[at])] =
                  Double.longBitsToDouble(rows[at + 1 + column]);
            }
          }
          int missing = found.nextClearBit(0);
          if (missing == ids.length) {
            return List.of(patch.on(new Vertices(ids, values)));
          }
          long cell =
              patch
                  .numbers()[
                  IntStream.range(0, patch.nodes().length)
                          .filter(i -> patch.nodes()[i] == missing)
                          .findFirst()
                          .orElseThrow()
                      / patch.width()];
          faults.add(
              LATE + cell,
              "row %s of the cells: the cell refers to vertex %s, which is missing"
                  .formatted(Numbers.count(cell + 1), ids[missing]));
          return List.of();
        });
  }

  private static void answer(
      long[] questions, long[] table, int width, RowExchange mail, Faults faults) {
    LongIndex rows = new LongIndex(table.length / width);
    for (int at = 0; at < table.length; at += width) {
      if (rows.add(table[at]) != at / width) {
        faults.add(LATE - 1, "vertex " + table[at] + " is defined twice");
        return;
      }
    }
    long[] reply = new long[width];
    for (int at = 0; at < questions.length; at += 2) {
      int row = rows.find(questions[at]);
      if (row >= 0) {
        System.arraycopy(table, row * width, reply, 0, width);
        reply[0] = questions[at + 1];
        mail.reply(reply);
      }
    }
  }
}

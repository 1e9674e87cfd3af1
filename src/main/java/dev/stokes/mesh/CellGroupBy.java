package dev.stokes.mesh;

import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.spark.Tasks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sign-aware groupBy-sum of cells or of their faces. Only keys and sums travel: each reply goes
 * back to the patch that asked, which still has the cell's vertices and data.
 */
public final class CellGroupBy {
  /** A question is a key in two halves, a signed weight, an amount, and an address. */
  private static final int ASKED = 5;

  /**
   * A reply is an address, the group's weight if the asker is its first, its amount, and its size.
   */
  private static final int REPLIED = 4;

  /** The amount that goes with a face. */
  @FunctionalInterface
  public interface Amount extends Serializable {
    /** The amount for a face of a cell, whose signed weight is given. */
    double of(Patch patch, int cell, int face, double weight);
  }

  /** Who hears of a group. */
  private enum Audience {
    SURVIVOR,
    ALL_IF_SEVERAL,
    ALL_IF_CANCELLED
  }

  private final Parts<Patch> patches;
  private final Parts<long[]> replies;

  private CellGroupBy(
      Parts<Patch> patches,
      double cells,
      boolean curved,
      @Nullable Amount ofFaces,
      Audience audience) {
    this.patches = patches;
    Parts<long[]> asked =
        RowExchange.send(
            patches,
            RowExchange.partsFor(
                patches, audience == Audience.ALL_IF_CANCELLED ? 4 * cells : cells),
            (patch, address, mail) -> ask(patch, address, mail, curved, ofFaces, audience));
    replies =
        RowExchange.send(
            asked, patches.count(), (rows, address, mail) -> answer(rows, mail, audience));
  }

  /** Finds the cells that are listed more than once. */
  static CellGroupBy ofRepeats(Parts<Patch> patches, double cells, boolean curved) {
    return new CellGroupBy(patches, cells, curved, null, Audience.ALL_IF_SEVERAL);
  }

  /** Finds the faces that do not cancel. */
  static CellGroupBy ofFaces(Parts<Patch> patches, double cells, boolean curved) {
    return new CellGroupBy(
        patches,
        cells,
        curved,
        (patch, cell, face, weight) -> Math.signum(weight),
        Audience.SURVIVOR);
  }

  /**
   * Makes the cells agree on what flows through the faces that they share, by giving each the mean.
   * A patch's first columns of data are the flows out of its faces.
   */
  public static Parts<Patch> shareFlows(Parts<Patch> patches, double cells, boolean curved) {
    CellGroupBy flows =
        new CellGroupBy(
            patches,
            cells,
            curved,
            (patch, cell, face, weight) -> patch.data()[face][cell],
            Audience.ALL_IF_CANCELLED);
    return RowExchange.receive(
        patches,
        flows.replies,
        REPLIED,
        (patch, rows) -> {
          double[][] data = Stream.of(patch.data()).map(double[]::clone).toArray(double[][]::new);
          for (int at = 0; at < rows.length; at += REPLIED) {
            int slot = RowExchange.slot(rows[at]);
            data[slot / patch.size()][slot % patch.size()] -=
                real(rows[at + 2]) / (double) rows[at + 3];
          }
          return List.of(patch.withData(data));
        });
  }

  private static double real(long bits) {
    return Double.longBitsToDouble(bits);
  }

  private static void ask(
      Patch patch,
      long address,
      RowExchange mail,
      boolean curved,
      @Nullable Amount ofFaces,
      Audience audience) {
    Tasks.stopIfCancelled();
    List<Patch> lists =
        ofFaces == null ? List.of(patch) : patch.kind().faces().stream().map(patch::face).toList();
    long[] rows = new long[ASKED * lists.size() * patch.size()];
    int at = 0;
    for (int face = 0; face < lists.size(); face++) {
      CellKeys keys = new CellKeys(lists.get(face), curved);
      for (int cell = 0; cell < patch.size(); cell++) {
        double weight = keys.read(cell) * lists.get(face).weights()[cell];
        if (weight != 0) {
          rows[at++] = keys.high;
          rows[at++] = keys.low;
          rows[at++] = Double.doubleToRawLongBits(weight);
          rows[at++] =
              Double.doubleToRawLongBits(
                  ofFaces == null ? 0 : ofFaces.of(patch, cell, face, weight));
          rows[at++] = address + (long) face * patch.size() + cell;
        }
      }
    }
    // Most faces cancel within their patch, and need not travel.
    Groups groups = audience == Audience.SURVIVOR ? new Groups(rows, at / ASKED) : null;
    for (int i = 0; i < at / ASKED; i++) {
      if (groups == null
          || groups.weight[groups.first[i]] != 0
          || groups.amount[groups.first[i]] != 0) {
        mail.postByHash(rows[i * ASKED], rows, i * ASKED, ASKED);
      }
    }
  }

  private static void answer(long[] rows, RowExchange mail, Audience audience) {
    Groups groups = new Groups(rows, rows.length / ASKED);
    for (int i = 0; i < groups.first.length; i++) {
      int first = groups.first[i];
      boolean hears =
          switch (audience) {
            case SURVIVOR ->
                i == first && (groups.weight[i] != 0 || Math.abs(groups.amount[i]) > 1);
            case ALL_IF_SEVERAL -> groups.size[first] > 1;
            case ALL_IF_CANCELLED -> groups.weight[first] == 0;
          };
      if (hears) {
        double weight = i == first ? groups.weight[i] : 0;
        mail.reply(
            new long[] {
              rows[i * ASKED + 4],
              Double.doubleToRawLongBits(weight),
              Double.doubleToRawLongBits(groups.amount[first]),
              groups.size[first]
            });
      }
    }
  }

  /** The sums over equal keys, each kept at the first row with its key. */
  private static final class Groups {
    final int[] first;
    final int[] size;
    final double[] weight;
    final double[] amount;

    Groups(long[] rows, int count) {
      first = new int[count];
      size = new int[count];
      weight = new double[count];
      amount = new double[count];
      int[] slots = new int[Integer.highestOneBit(count | 1) * 4];
      for (int i = 0; i < count; i++) {
        int slot = (int) rows[i * ASKED + 1] & (slots.length - 1);
        while (slots[slot] != 0
            && (rows[(slots[slot] - 1) * ASKED] != rows[i * ASKED]
                || rows[(slots[slot] - 1) * ASKED + 1] != rows[i * ASKED + 1])) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = slots[slot] == 0 ? i + 1 : slots[slot];
        first[i] = slots[slot] - 1;
        size[first[i]]++;
        weight[first[i]] += real(rows[i * ASKED + 2]);
        amount[first[i]] += real(rows[i * ASKED + 3]);
      }
    }
  }

  private long count(String what, boolean conflictsOnly) {
    return (long)
        replies.sum(
            what,
            rows ->
                IntStream.range(0, rows.length / REPLIED)
                    .filter(i -> !conflictsOnly || Math.abs(real(rows[i * REPLIED + 2])) > 1)
                    .count());
  }

  /** The number of cells that repeat another or are repeated. */
  long repeats() {
    return count("repeated cells of a mesh", false);
  }

  /** The number of faces that their cells orient alike. */
  long conflicts() {
    return count("orientation of a mesh", true);
  }

  /** The cells, with the weights of repeats summed into the first. */
  Parts<Patch> summed(boolean curved) {
    return RowExchange.receive(
        patches,
        replies,
        REPLIED,
        (patch, rows) -> {
          double[] weights = patch.weights().clone();
          CellKeys keys = new CellKeys(patch, curved);
          for (int at = 0; at < rows.length; at += REPLIED) {
            int cell = RowExchange.slot(rows[at]);
            weights[cell] = keys.read(cell) * real(rows[at + 1]);
          }
          return List.of(patch.withWeights(weights));
        });
  }

  /** The faces that do not cancel. */
  Parts<Patch> survivors(boolean curved, Layout layout) {
    return RowExchange.receive(
        patches,
        replies,
        REPLIED,
        (patch, rows) -> {
          List<CellKind.Face> faces = patch.kind().faces();
          double[][] sums = new double[faces.size()][rows.length == 0 ? 0 : patch.size()];
          for (int at = 0; at < rows.length; at += REPLIED) {
            sums[RowExchange.slot(rows[at]) / patch.size()][
                    RowExchange.slot(rows[at]) % patch.size()] =
                real(rows[at + 1]);
          }
          List<Patch> kept = new ArrayList<>();
          for (int i = 0; i < faces.size() && rows.length > 0; i++) {
            double[] sum = sums[i];
            Patch cells = patch.withWeights(sum).filter(cell -> sum[cell] != 0);
            Patch face = Faces.of(cells, faces.get(i), layout).withWeights(cells.weights());
            CellKeys keys = new CellKeys(face, curved);
            kept.add(
                face.withWeights(
                    IntStream.range(0, face.size())
                        .mapToDouble(cell -> keys.read(cell) * face.weights()[cell])
                        .toArray()));
          }
          return kept;
        });
  }
}

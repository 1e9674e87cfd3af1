package dev.stokes.mesh;

import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.LongIndex;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Makes one vertex of those that lie at one point, to within rounding. Each keeps its own data.
 *
 * <p>A vertex's new id is a hash of the box of a fine grid that it lies in, so no vertices need
 * meet. The grid is shifted until none of its planes passes within rounding of any vertex. Two
 * copies of a point then always lie in one box.
 *
 * @param spacings the grid's spacing along each axis, or 0 where coordinates must be equal
 * @param shifts how far the grid is shifted along each, in spacings
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Welding(double[] spacings, double[] shifts) implements Serializable {
  /**
   * Copies of a point may differ by this many units in the last place of the largest coordinate.
   */
  private static final int ULPS = 64;

  /**
   * The spacings to try, in multiples of that. More vertices need a wider one to leave a shift
   * free.
   */
  private static final double[] WIDTHS = {0x1p8, 0x1p15, 0x1p22, 0x1p29};

  /** A spacing is at most this share of the shortest edge, so that no cell's own nodes meet. */
  private static final double EDGE_SHARE = 1.0 / 64;

  /** The same cells, welded. */
  public static Parts<Patch> of(Parts<Patch> patches, int coordinates) {
    Welding grid = grid(patches, coordinates);
    return numbered(
        patches.step(
            (part, own) -> {
              IdentityHashMap<Vertices, Vertices> tables = new IdentityHashMap<>();
              return Iterators.map(
                  own,
                  patch -> {
                    if (!tables.containsKey(patch.vertices())) {
                      tables.clear();
                    }
                    return patch.on(
                        tables.computeIfAbsent(
                            patch.vertices(),
                            table -> new Vertices(grid.ids(table), table.columns())));
                  });
            }));
  }

  /**
   * The pieces of a parallel run, welded to each other. Vertices that one piece keeps apart, as on
   * the two sides of a baffle, stay apart unless another piece has that point too.
   */
  public static Parts<Patch> ofPieces(Parts<Patch> pieces, int coordinates, double cells) {
    Parts<Patch> patches =
        pieces.flatMap(patch -> patch.size() == 0 ? List.of() : List.of(patch.compact()));
    Welding grid = grid(patches, coordinates);
    Parts<long[]> asked =
        RowExchange.send(
            patches,
            RowExchange.partsFor(patches, 2 * cells),
            (patch, address, mail) -> {
              long[] points = grid.ids(patch.vertices());
              for (int i = 0; i < points.length; i++) {
                long[] row = {
                  points[i],
                  patch.numbers()[0] / CellComplex.PIECE,
                  patch.vertices().ids()[i],
                  address + i
                };
                mail.postByHash(Hashes.mix(points[i]), row, 0, row.length);
              }
            });
    return numbered(
        RowExchange.receive(
            patches,
            RowExchange.send(asked, patches.count(), (rows, address, mail) -> answer(rows, mail)),
            1,
            (patch, apart) -> {
              long[] ids = grid.ids(patch.vertices());
              for (long address : apart) {
                int row = RowExchange.slot(address);
                ids[row] ^= Hashes.mix(patch.vertices().ids()[row] + Hashes.GOLDEN) >>> 1;
              }
              return List.of(patch.on(new Vertices(ids, patch.vertices().columns())));
            }));
  }

  /** Replies to the vertices at each point that one piece alone has, and has more than once. */
  private static void answer(long[] rows, RowExchange mail) {
    LongIndex points = new LongIndex(rows.length / 4);
    int[] first = new int[rows.length / 4];
    BitSet shared = new BitSet();
    BitSet repeated = new BitSet();
    for (int at = 0; at < rows.length; at += 4) {
      int known = points.size();
      int point = points.add(rows[at]);
      first[point] = point == known ? at : first[point];
      if (rows[at + 1] != rows[first[point] + 1]) {
        shared.set(point);
      } else if (rows[at + 2] != rows[first[point] + 2]) {
        repeated.set(point);
      }
    }
    repeated.andNot(shared);
    for (int at = 0; at < rows.length && !repeated.isEmpty(); at += 4) {
      if (repeated.get(points.find(rows[at]))) {
        mail.reply(new long[] {rows[at + 3]});
      }
    }
  }

  /** On the driver, ids count from 1, so that they fit an int. */
  private static Parts<Patch> numbered(Parts<Patch> patches) {
    if (patches.cluster().isPresent()) {
      return patches;
    }
    LongIndex numbers = new LongIndex(0);
    IdentityHashMap<Vertices, Vertices> tables = new IdentityHashMap<>();
    return patches.map(
        patch ->
            patch.on(
                tables.computeIfAbsent(
                    patch.vertices(),
                    table ->
                        new Vertices(
                            LongStream.of(table.ids())
                                .map(id -> id < 0 ? id : numbers.add(id) + 1L)
                                .toArray(),
                            table.columns()))));
  }

  /** A vertex that was added between others keeps its negative sign. */
  private long[] ids(Vertices table) {
    long[] ids = new long[table.ids().length];
    for (int axis = 0; axis < spacings.length; axis++) {
      double[] x = table.columns()[axis];
      for (int i = 0; i < ids.length; i++) {
        ids[i] =
            Vertices.hash(
                ids[i],
                spacings[axis] == 0 ? x[i] : Math.floor(x[i] / spacings[axis] - shifts[axis]));
      }
    }
    Arrays.setAll(
        ids, i -> table.ids()[i] < -1L << Integer.SIZE ? ids[i] | Long.MIN_VALUE : ids[i] >>> 1);
    return ids;
  }

  private static Welding grid(Parts<Patch> patches, int coordinates) {
    List<double[]> sizes = patches.fold("size of a mesh", own -> sizes(own, coordinates));
    double largest = sizes.stream().mapToDouble(size -> size[0]).max().orElse(0);
    double shortest = sizes.stream().mapToDouble(size -> size[1]).min().orElse(0);
    double noise = ULPS * Math.ulp(largest);
    List<long[][]> taken =
        patches.fold("grid for a mesh", own -> takenShifts(own, coordinates, noise));
    Welding grid = new Welding(new double[coordinates], new double[coordinates]);
    for (int axis = 0; axis < coordinates; axis++) {
      long free = 0;
      for (int width = 0;
          free == 0 && width < WIDTHS.length && noise * WIDTHS[width] <= EDGE_SHARE * shortest;
          width++) {
        free = -1;
        for (long[][] part : taken) {
          free &= ~part[axis][width];
        }
        grid.spacings[axis] = noise * WIDTHS[width];
        grid.shifts[axis] = (double) Long.numberOfTrailingZeros(free) / Long.SIZE;
      }
    }
    return grid;
  }

  /** The largest coordinate, and the shortest distance between a cell's corners that is not 0. */
  private static double[] sizes(Iterator<Patch> patches, int coordinates) {
    double[] sizes = {0, Double.POSITIVE_INFINITY};
    patches.forEachRemaining(
        patch -> {
          for (int cell = 0; cell < patch.size(); cell++) {
            for (int corner = 0, corners = patch.kind().corners(); corner < corners; corner++) {
              double step = 0;
              double across = 0;
              for (int axis = 0; axis < coordinates; axis++) {
                double x = patch.value(cell, corner, axis);
                sizes[0] = Math.max(sizes[0], Math.abs(x));
                step =
                    Math.max(step, Math.abs(x - patch.value(cell, (corner + 1) % corners, axis)));
                across =
                    Math.max(
                        across,
                        Math.abs(x - patch.value(cell, (corner + corners / 2) % corners, axis)));
              }
              sizes[1] =
                  Math.min(
                      sizes[1],
                      Math.min(step > 0 ? step : sizes[1], across > 0 ? across : sizes[1]));
            }
          }
        });
    return sizes;
  }

  /**
   * For each axis and spacing, a bit for each of 64 shifts that would put a plane near a vertex.
   */
  private static long[][] takenShifts(Iterator<Patch> patches, int coordinates, double noise) {
    long[][] taken = new long[coordinates][WIDTHS.length];
    patches.forEachRemaining(
        patch -> {
          for (int axis = 0; axis < coordinates; axis++) {
            for (int width = 0; width < WIDTHS.length; width++) {
              double scale = Long.SIZE / (noise * WIDTHS[width]);
              for (int row : patch.nodes()) {
                double place = patch.vertices().columns()[axis][row] * scale;
                if (Math.abs(place - Math.rint(place)) <= Long.SIZE / WIDTHS[width]) {
                  taken[axis][width] |= 1L << (long) Math.rint(place);
                }
              }
            }
          }
        });
    return taken;
  }
}

package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.Pivots;
import dev.stokes.engine.kernel.SparseMatrix;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.LongIndex;
import dev.stokes.engine.term.Subsets;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Betti numbers of the cells of a mesh with all their faces, on the driver.
 *
 * <p>It goes down a dimension at a time, and finds the rank of each boundary map. The faces in the
 * pivots' columns have boundaries that depend on the others', so the next map leaves them out.
 */
public final class Homology {
  /** About what a cell takes for each of its corners, while its faces are numbered. */
  private static final int CORNER_BYTES = 50;

  private final boolean curved;
  private final int modulus;

  /** Numbers the keys of cells. */
  private static final class Numbering {
    private final LongIndex highs;
    private long[] lows;

    Numbering(int expected) {
      highs = new LongIndex(expected);
      lows = new long[expected + 1];
    }

    int add(CellKeys key) {
      for (long high = key.high; ; high++) {
        int size = highs.size();
        int number = highs.add(high);
        if (number == size) {
          lows = size < lows.length ? lows : Arrays.copyOf(lows, size + size / 2 + 1);
          lows[number] = key.low;
        }
        if (lows[number] == key.low) {
          return number;
        }
      }
    }
  }

  /** A boundary map, and for each patch the cell and the side of each column that it started. */
  private record Level(SparseMatrix matrix, int faces, List<int[]> firstSeen) {}

  private Homology(boolean curved, int modulus) {
    this.curved = curved;
    this.modulus = modulus;
  }

  /** The numbers b_0 to b_k, modulo a prime or with 0 over the rationals. */
  public static long[] betti(CellComplex mesh, int modulus) {
    double corners =
        mesh.listedCounts().entrySet().stream()
            .mapToDouble(
                kind ->
                    (double) kind.getValue()
                        * kind.getKey().corners()
                        * Math.max(
                            1, Subsets.count(mesh.dimension() + 1, (mesh.dimension() + 1) / 2) / 6))
            .sum();
    if (CORNER_BYTES * corners > 0.7 * (double) Runtime.getRuntime().maxMemory()
        || corners > 1 << 28) {
      throw new StokesException(
          "the Betti numbers of %s cells need about %s MB of heap on the driver, which has less"
              .formatted(
                  Numbers.count(mesh.listedCount()),
                  Numbers.count(Math.ceil(CORNER_BYTES * corners / 0.7e6))));
    }
    Homology homology = new Homology(mesh.isCurved(), modulus);
    List<Patch> cells = homology.distinct(mesh);
    long[] betti = new long[mesh.dimension() + 1];
    for (int k = mesh.dimension(); k >= 0; k--) {
      betti[k] = cells.stream().mapToLong(Patch::size).sum();
      if (k > 0) {
        Level level = homology.boundaryMap(cells);
        Pivots pivots = Pivots.of(level.matrix, homology.modulus);
        betti[k] = (long) level.matrix.rows() - pivots.rank();
        cells = unpaired(cells, level, pivots);
      }
    }
    return betti;
  }

  /** Each cell once, whatever its weights, and without its coordinates. */
  private List<Patch> distinct(CellComplex mesh) {
    Numbering seen = new Numbering((int) mesh.listedCount());
    return Iterators.toList(
        Iterators.map(
            mesh.listed().iterator(),
            patch -> {
              CellKeys keys = new CellKeys(patch, curved);
              return patch
                  .withData(new double[0][])
                  .on(new Vertices(patch.vertices().ids(), new double[0][]))
                  .filter(cell -> keys.read(cell) != 0 && seen.highs.size() == seen.add(keys));
            }));
  }

  private Level boundaryMap(List<Patch> cells) {
    int rows = cells.stream().mapToInt(Patch::size).sum();
    int entries =
        cells.stream().mapToInt(patch -> patch.size() * patch.kind().faces().size()).sum();
    SparseMatrix matrix = new SparseMatrix(rows, entries);
    Numbering faces = new Numbering(entries / 2 + entries / 16);
    List<int[]> firstSeen = new ArrayList<>();
    for (Patch patch : cells) {
      Tasks.stopIfCancelled();
      List<CellKind.Face> sides = patch.kind().faces();
      CellKeys[] keys =
          sides.stream()
              .map(side -> new CellKeys(patch.face(side), curved))
              .toArray(CellKeys[]::new);
      IntStream.Builder fresh = IntStream.builder();
      int[] columns = new int[keys.length];
      int[] sums = new int[keys.length];
      for (int cell = 0; cell < patch.size(); cell++) {
        for (int side = 0; side < keys.length; side++) {
          int before = faces.highs.size();
          sums[side] = keys[side].read(cell) * sides.get(side).sign();
          columns[side] = sums[side] == 0 ? -1 : faces.add(keys[side]);
          if (columns[side] == before) {
            fresh.add(cell * keys.length + side);
          }
        }
        addRow(matrix, columns, sums);
      }
      firstSeen.add(fresh.build().toArray());
    }
    return new Level(matrix, faces.highs.size(), firstSeen);
  }

  /** A cell that repeats corners may meet one face twice. If it is flat, it has no row. */
  private void addRow(SparseMatrix matrix, int[] columns, int[] sums) {
    boolean flat = true;
    for (int side = 0; side < columns.length; side++) {
      for (int later = side + 1; later < columns.length; later++) {
        if (columns[later] == columns[side]) {
          sums[side] += sums[later];
          sums[later] = 0;
        }
      }
      flat &= sums[side] == 0;
      if (sums[side] != 0 && (modulus == 0 || sums[side] % modulus != 0)) {
        matrix.add(columns[side], sums[side]);
      }
    }
    if (!flat) {
      matrix.endRow();
    }
  }

  /** The faces that are in no pivot's column. */
  private static List<Patch> unpaired(List<Patch> cells, Level level, Pivots pivots) {
    BitSet paired = new BitSet(level.faces);
    IntStream.range(0, pivots.rank()).forEach(i -> paired.set(pivots.column(i)));
    List<Patch> faces = new ArrayList<>();
    int column = 0;
    for (int i = 0; i < cells.size(); i++) {
      List<CellKind.Face> sides = cells.get(i).kind().faces();
      List<IntStream.Builder> kept =
          Stream.generate(IntStream::builder).limit(sides.size()).toList();
      for (int place : level.firstSeen.get(i)) {
        if (!paired.get(column++)) {
          kept.get(place % sides.size()).add(place / sides.size());
        }
      }
      for (int side = 0; side < sides.size(); side++) {
        faces.add(cells.get(i).select(kept.get(side).build().toArray()).face(sides.get(side)));
      }
    }
    faces.removeIf(patch -> patch.size() == 0);
    return faces;
  }
}

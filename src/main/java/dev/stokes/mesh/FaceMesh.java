package dev.stokes.mesh;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Polyhedra in R³ as a finite-volume solver holds them: a list of faces, each of which points out
 * of its owner and into any neighbor. Inner faces come first.
 *
 * @param points the three coordinates of each point in turn
 * @param starts where each face's points start in {@code corners}, and then where the last ends
 * @param boundaries the runs of the other faces, in order
 * @param repeated those of them that another run lists too, as where a sliding interface covers
 *     part of a wall. They carry a flux, but are no further side of their cell.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FaceMesh(
    double[] points,
    int[] starts,
    int[] corners,
    int[] owner,
    int[] neighbor,
    int cells,
    List<Boundary> boundaries,
    BitSet repeated) {
  /**
   * A run of faces with no neighbor in this mesh.
   *
   * @param patch the number of its patch in the whole case, or −1 between two ranks
   * @param key what its partner knows it by
   * @param partnerRank the rank with the cells on its other side, or −1
   * @param partnerKey the key of the other side, if there is one. In that rank, it has the same
   *     faces in the same order.
   */
  public record Boundary(
      String name, int patch, int start, int size, String key, int partnerRank, String partnerKey)
      implements Serializable {}

  /**
   * The size and the center of each cell.
   *
   * @param centers three coordinates for each
   */
  public record Geometry(double[] volumes, double[] centers) {
    /**
     * How far a cell's center is from a {@linkplain FaceMesh#measure measured} face, along its
     * normal.
     */
    public double distance(int cell, double[] face) {
      double along = 0;
      double square = 0;
      for (int axis = 0; axis < 3; axis++) {
        along += face[axis] * (face[3 + axis] - centers[3 * cell + axis]);
        square += face[axis] * face[axis];
      }
      return square == 0 ? 0 : Math.abs(along) / Math.sqrt(square);
    }

    /** One cell's center. */
    public double[] center(int cell) {
      return Arrays.copyOfRange(centers, 3 * cell, 3 * cell + 3);
    }
  }

  /** The number of faces. */
  public int faces() {
    return owner.length;
  }

  /** A face's points. */
  public int[] face(int face) {
    return Arrays.copyOfRange(corners, starts[face], starts[face + 1]);
  }

  /**
   * Writes nine numbers: a face's vector area, its center, and the mean of its points. The face is
   * taken as a fan of triangles around that mean, and the center is their mean by area.
   */
  public void measure(int face, double[] out) {
    int from = starts[face];
    int to = starts[face + 1];
    double mx = 0;
    double my = 0;
    double mz = 0;
    for (int i = from; i < to; i++) {
      mx += points[3 * corners[i]];
      my += points[3 * corners[i] + 1];
      mz += points[3 * corners[i] + 2];
    }
    out[6] = mx / (to - from);
    out[7] = my / (to - from);
    out[8] = mz / (to - from);
    Arrays.fill(out, 0, 6, 0);
    double total = 0;
    for (int i = from, a = 3 * corners[to - 1]; i < to; a = 3 * corners[i++]) {
      int b = 3 * corners[i];
      double ax = points[a] - out[6];
      double ay = points[a + 1] - out[7];
      double az = points[a + 2] - out[8];
      double bx = points[b] - out[6];
      double by = points[b + 1] - out[7];
      double bz = points[b + 2] - out[8];
      double nx = (ay * bz - az * by) / 2;
      double ny = (az * bx - ax * bz) / 2;
      double nz = (ax * by - ay * bx) / 2;
      double area = Math.sqrt(nx * nx + ny * ny + nz * nz);
      out[0] += nx;
      out[1] += ny;
      out[2] += nz;
      out[3] += area * (ax + bx);
      out[4] += area * (ay + by);
      out[5] += area * (az + bz);
      total += area;
    }
    for (int axis = 0; axis < 3; axis++) {
      out[3 + axis] = out[6 + axis] + (total > 0 ? out[3 + axis] / (3 * total) : 0);
    }
  }

  /**
   * Each cell as a sum of pyramids on its faces.
   *
   * @param asSolver whether a warped face counts as flat through its center, as a solver has it,
   *     and not as the fan that we integrate over
   */
  public Geometry geometry(boolean asSolver) {
    double[] face = new double[9];
    double[] apexes = new double[3 * cells];
    int[] counts = new int[cells];
    for (int f = 0; f < faces(); f++) {
      measure(f, face);
      for (int side = 0; side < bounded(f); side++) {
        int cell = cell(f, side);
        counts[cell]++;
        for (int axis = 0; axis < 3; axis++) {
          apexes[3 * cell + axis] += face[3 + axis];
        }
      }
    }
    Arrays.setAll(apexes, i -> apexes[i] / counts[i / 3]);
    Geometry found = new Geometry(new double[cells], new double[3 * cells]);
    int base = asSolver ? 3 : 6;
    for (int f = 0; f < faces(); f++) {
      measure(f, face);
      for (int side = 0; side < bounded(f); side++) {
        int cell = cell(f, side);
        double volume = 0;
        for (int axis = 0; axis < 3; axis++) {
          volume += (1 - 2 * side) * face[axis] * (face[base + axis] - apexes[3 * cell + axis]) / 3;
        }
        found.volumes[cell] += volume;
        for (int axis = 0; axis < 3; axis++) {
          found.centers[3 * cell + axis] +=
              0.75 * volume * (face[3 + axis] - apexes[3 * cell + axis]);
        }
      }
    }
    Arrays.setAll(
        found.centers,
        i -> apexes[i] + (found.volumes[i / 3] == 0 ? 0 : found.centers[i] / found.volumes[i / 3]));
    return found;
  }

  /** The number of a face's cells in this mesh. */
  public int sides(int face) {
    return face < neighbor.length ? 2 : 1;
  }

  /** The number of cells whose shape a face helps to make. */
  private int bounded(int face) {
    return face < neighbor.length ? 2 : repeated.get(face) ? 0 : 1;
  }

  /** A face's owner for side 0, and its neighbor for side 1. */
  public int cell(int face, int side) {
    return side == 0 ? owner[face] : neighbor[face];
  }

  /** The center of one cell, without those of the others. */
  public double[] center(int cell) {
    IntStream.Builder own = IntStream.builder();
    for (int f = 0; f < faces(); f++) {
      if ((owner[f] == cell && !repeated.get(f)) || (f < neighbor.length && neighbor[f] == cell)) {
        own.add(f);
      }
    }
    List<int[]> faces = own.build().mapToObj(f -> outward(f, cell)).toList();
    int[] offsets = new int[faces.size() + 1];
    IntStream.range(0, faces.size())
        .forEach(i -> offsets[i + 1] = offsets[i] + faces.get(i).length);
    int[] all = faces.stream().flatMapToInt(IntStream::of).toArray();
    return new FaceMesh(
            points, offsets, all, new int[faces.size()], new int[0], 1, List.of(), new BitSet())
        .geometry(true)
        .centers;
  }

  /** A face's points as they turn when seen from outside one of its cells. */
  int[] outward(int face, int cell) {
    return owner[face] == cell ? face(face) : Polyhedra.reversed(face(face));
  }

  /**
   * The exterior derivative of a flux: for each cell, the flows through the faces that it owns less
   * those through the faces that it is the neighbor of.
   */
  public GroupSums outflows(double[] flux) {
    GroupSums sums = new GroupSums(cells);
    for (int f = 0; f < owner.length; f++) {
      sums.note(owner[f], flux[f]);
    }
    for (int f = 0; f < neighbor.length; f++) {
      sums.note(neighbor[f], flux[f]);
    }
    for (int f = 0; f < owner.length; f++) {
      sums.add(owner[f], flux[f]);
    }
    for (int f = 0; f < neighbor.length; f++) {
      sums.add(neighbor[f], -flux[f]);
    }
    return sums;
  }

  /** Hands over the outward faces of each cell that passes a test. */
  void forEachCell(IntPredicate wanted, BiConsumer<Integer, int[][]> visitor) {
    int[] ends = new int[cells + 1];
    IntStream.concat(IntStream.of(owner), IntStream.of(neighbor)).forEach(cell -> ends[cell + 1]++);
    repeated.stream().forEach(face -> ends[owner[face] + 1]--);
    Arrays.parallelPrefix(ends, Integer::sum);
    int[] faces = new int[ends[cells]];
    for (int f = 0; f < faces(); f++) {
      for (int side = 0; side < bounded(f); side++) {
        faces[ends[cell(f, side)]++] = f;
      }
    }
    for (int cell = 0, from = 0; cell < cells; from = ends[cell++]) {
      if (wanted.test(cell)) {
        int[][] own = new int[ends[cell] - from][];
        for (int i = 0; i < own.length; i++) {
          own[i] = outward(faces[from + i], cell);
        }
        visitor.accept(cell, own);
      }
    }
  }

  /** The points as a table. Where none are given, their ids follow from their coordinates. */
  Vertices vertices(long @Nullable [] ids) {
    double[][] columns = new double[3][points.length / 3];
    IntStream.range(0, 3).forEach(axis -> Arrays.setAll(columns[axis], i -> points[3 * i + axis]));
    return new Vertices(
        ids != null
            ? ids
            : LongStream.of(new Vertices(new long[columns[0].length], columns).welded(3).ids())
                .map(id -> id >>> 1)
                .toArray(),
        columns);
  }
}

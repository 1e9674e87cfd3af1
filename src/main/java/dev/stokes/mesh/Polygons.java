package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.Determinants;
import dev.stokes.text.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cuts polygons into triangles that cover them once, by clipping ears. The cut does not depend on
 * the corner that a polygon is listed from. It keeps every corner, even on a straight edge, because
 * the neighbors' edges end there. Not thread-safe.
 */
public final class Polygons {
  private static final int MAX_CONCAVE_CORNERS = 20_000;

  /** A quadrangle whose warp is below this share of its size is flat. */
  private static final double FLAT = 1e-12;

  /** Up to this warp, a corner that points inward would fold a bilinear surface over itself. */
  private static final double NEARLY_FLAT = 0.1;

  private final Patch patch;
  private final int coordinates;
  private final int n;
  private final double[] x;
  private final double[] y;

  /** The corners counterclockwise in the plane of x and y, from the least. */
  private final int[] cycle;

  private final IntStream.Builder owners = IntStream.builder();
  private final IntStream.Builder nodes = IntStream.builder();
  private int cell;
  private double area;

  private Polygons(Patch patch, int coordinates) {
    this.patch = patch;
    this.coordinates = coordinates;
    n = patch.kind().corners();
    x = new double[n];
    y = new double[n];
    cycle = new int[n];
  }

  /** A patch with its polygons and concave quadrangles cut, and if asked, its flat ones too. */
  public static List<Patch> cut(Patch patch, int coordinates, boolean flatToo) {
    boolean quadrangles = patch.kind().equals(CellKind.QUADRANGLE);
    if (!quadrangles && patch.kind().family() != Family.POLYGON) {
      return List.of(patch);
    }
    Polygons polygons = new Polygons(patch, coordinates);
    BitSet whole = new BitSet();
    for (int cell = 0; cell < patch.size(); cell++) {
      polygons.project(cell);
      long reflex = IntStream.range(0, polygons.n).filter(i -> polygons.turnAt(i) < 0).count();
      if (quadrangles
          && !(reflex == 1 && polygons.warp() <= NEARLY_FLAT)
          && !(flatToo && polygons.warp() <= FLAT)) {
        whole.set(cell);
      } else {
        polygons.clip();
      }
    }
    Patch triangles =
        patch.parts(
            CellKind.TRIANGLE, polygons.owners.build().toArray(), polygons.nodes.build().toArray());
    // Only one enormous polygon can give more than a patch may hold.
    return Stream.concat(
            Stream.of(patch.filter(whole::get)),
            triangles.slices(4 * Patch.capacity(CellKind.TRIANGLE)).stream())
        .toList();
  }

  /** The nodes of the triangles of a patch's one polygon in R³. */
  static int[] triangles(Patch polygon) {
    Polygons polygons = new Polygons(polygon, 3);
    polygons.project(0);
    polygons.clip();
    return polygons.nodes.build().toArray();
  }

  private double offset(int corner, int axis) {
    return patch.value(cell, corner, axis) - patch.value(cell, 0, axis);
  }

  /** Lays a polygon on the plane of two axes where it is largest. */
  private void project(int next) {
    cell = next;
    area = 0;
    int[] plane = {0, 0};
    for (int a = 0; a < coordinates; a++) {
      for (int b = a + 1; b < coordinates; b++) {
        double twice = 0;
        for (int i = 2; i < n; i++) {
          twice += offset(i - 1, a) * offset(i, b) - offset(i - 1, b) * offset(i, a);
        }
        if (Math.abs(twice) > Math.abs(area) * (1 + 1e-9)) {
          area = twice;
          plane = new int[] {a, b};
        }
      }
    }
    int least = 0;
    for (int i = 0; i < n; i++) {
      x[i] = patch.value(cell, i, plane[0]);
      y[i] = patch.value(cell, i, plane[1]);
      least = x[i] < x[least] || (x[i] == x[least] && y[i] < y[least]) ? i : least;
    }
    for (int i = 0; i < n; i++) {
      cycle[i] = Math.floorMod(least + (area < 0 ? -i : i), n);
    }
  }

  /** How far a quadrangle is from a plane, for its size. */
  private double warp() {
    double[] square = new double[9];
    Arrays.setAll(square, i -> i % 3 < coordinates ? offset(i / 3 + 1, i % 3) : 0);
    double volume = Math.abs(Determinants.of(square, 3));
    return coordinates > 3 ? 1 : volume == 0 ? 0 : volume / Math.pow(Math.abs(area), 1.5);
  }

  private double turn(int a, int b, int c) {
    return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
  }

  private double turnAt(int i) {
    return turn(cycle[(i + n - 1) % n], cycle[i], cycle[(i + 1) % n]);
  }

  private void clip() {
    int[] blockers = IntStream.range(0, n).filter(i -> turnAt(i) <= 0).map(i -> cycle[i]).toArray();
    if (blockers.length > MAX_CONCAVE_CORNERS) {
      throw new StokesException(
          "%s is a polygon with more than %s corners that point inward"
              .formatted(
                  CellComplex.describe(patch.numbers()[cell]), Numbers.count(MAX_CONCAVE_CORNERS)));
    }
    int[] after = new int[n];
    IntStream.range(0, n).forEach(i -> after[cycle[i]] = cycle[(i + 1) % n]);
    BitSet gone = new BitSet();
    int a = cycle[0];
    // A polygon that crosses itself may run out of ears. A fan then keeps its signed area.
    for (int left = n, misses = 0; left >= 3; ) {
      int b = after[a];
      if (left == 3 || misses > left || isEar(a, b, after[b], blockers, gone)) {
        add(a, b, after[b]);
        gone.set(b);
        after[a] = after[b];
        misses = misses > left ? misses : 0;
        left--;
      } else {
        a = b;
        misses++;
      }
    }
  }

  private boolean isEar(int a, int b, int c, int[] blockers, BitSet gone) {
    return turn(a, b, c) > 0
        && IntStream.of(blockers)
            .noneMatch(
                p ->
                    !gone.get(p)
                        && turn(c, a, p) >= 0
                        && turn(a, b, p) >= 0
                        && turn(b, c, p) >= 0
                        && IntStream.of(a, b, c)
                            .noneMatch(corner -> x[corner] == x[p] && y[corner] == y[p]));
  }

  private void add(int a, int b, int c) {
    owners.add(cell);
    IntStream.of(a, area < 0 ? c : b, area < 0 ? b : c)
        .forEach(corner -> nodes.add(patch.nodes()[cell * n + corner]));
  }
}

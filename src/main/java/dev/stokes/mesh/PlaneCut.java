package dev.stokes.mesh;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Cuts cells of up to three dimensions with a plane, into cells of one dimension less. The cut is
 * oriented as the boundary of what lies behind the plane.
 *
 * <p>The corners of a cell's cut lie where its edges cross the plane. The cut is then made of
 * simplices of the least order that reproduces the cell's coordinates and data at some test points.
 * For a flat-sided simplex or a parallelepiped one of those orders is exact. Not thread-safe.
 */
public final class PlaneCut {
  private static final int[] ORDERS = {1, 2, 3, 4, 6};

  /** A mismatch below this share of a column's size in the cell is as good as none. */
  private static final double EXACT = 1e-10;

  /**
   * Points of a triangle that are nodes at none of those orders: opposite each corner, and inside.
   */
  private static final double[][] TESTS = {{0.3, 0.7}, {0, 0.7}, {0.3, 0}, {0.21, 0.37}};

  private static final int ROOT_STEPS = 30;

  /** Interpolation may be off by this many units in the last place. */
  private static final int NOISE = 256;

  private final Patch patch;
  private final Plane plane;
  private final double onPlane;
  private final int coordinates;
  private final int columns;
  private final boolean across;
  private final boolean exactly;
  private final Interpolant interpolant;
  private final List<CellKind.Face> faces;
  private final int[] allCorners;
  private final double[] levels;
  private final SortedMap<CellKind, Gathered> made = new TreeMap<>();
  private int cell;

  /** The largest mismatch so far. */
  private double mismatch;

  /**
   * Where an edge meets the plane: a point of the reference cell, its id, and the columns there.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Crossing(double[] point, long id, double[] row) {}

  /** The stretch of a cut that lies on one face, whose corners are given. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Stretch(int fromEdge, int toEdge, int[] face) {}

  private record Gathered(Ints owners, LongStream.Builder ids, List<double[]> rows) {}

  /**
   * The cut of some cells.
   *
   * @param mismatch how far it is from the true one, at worst, as a share of a cell's size or data
   */
  @SuppressWarnings("serial") // The list is an ArrayList.
  public record Result(List<Patch> patches, double mismatch) implements Serializable {}

  private PlaneCut(Patch patch, Layout layout, Plane plane, double onPlane, boolean exactly) {
    this.patch = patch;
    this.plane = plane;
    this.onPlane = onPlane;
    this.exactly = exactly;
    coordinates = layout.coordinates();
    columns = layout.vertexColumns();
    across = Faces.layout(layout).vertexColumns() > columns;
    interpolant = Interpolant.of(patch.kind());
    faces = patch.kind().ofOrder(1).faces();
    allCorners = IntStream.range(0, patch.kind().corners()).toArray();
    levels = new double[patch.width()];
  }

  /**
   * Cuts some cells. The result has the {@link Faces#layout} that follows from theirs.
   *
   * @param onPlane a node whose level is smaller in size lies on the plane. It then counts as in
   *     front, or as behind if this is negative, so a face in the plane is cut from one side only.
   * @param exactly whether to go past the first order
   */
  public static Result of(
      Patch patch, Layout layout, Plane plane, double onPlane, boolean exactly) {
    List<Patch> patches = new ArrayList<>();
    double mismatch = 0;
    for (Patch own : exactly ? withTetrahedra(patch) : List.of(patch)) {
      PlaneCut cut = new PlaneCut(own, layout, plane, onPlane, exactly);
      for (cut.cell = 0; cut.cell < own.size(); cut.cell++) {
        cut.cut();
      }
      cut.made.forEach(
          (kind, cells) -> patches.addAll(cut.build(kind, cells).slices(Patch.capacity(kind))));
      mismatch = Math.max(mismatch, cut.mismatch);
    }
    return new Result(patches, mismatch);
  }

  /** The parts of polyhedra that stand on triangles are tetrahedra, whose cuts are exact. */
  private static List<Patch> withTetrahedra(Patch patch) {
    if (!patch.kind().equals(CellKind.PYRAMID)) {
      return List.of(patch);
    }
    IntPredicate simple = cell -> patch.id(cell, 1) == patch.id(cell, 2);
    int[] cells = IntStream.range(0, patch.size()).filter(simple).toArray();
    int[] nodes =
        IntStream.of(cells)
            .flatMap(cell -> IntStream.of(0, 1, 3, 4).map(node -> patch.nodes()[5 * cell + node]))
            .toArray();
    return List.of(patch.parts(CellKind.TETRAHEDRON, cells, nodes), patch.filter(simple.negate()));
  }

  private boolean isBehind(int node) {
    return levels[node] < 0 || (levels[node] == 0 && onPlane < 0);
  }

  private void cut() {
    int behind = 0;
    int cornersBehind = 0;
    for (int node = 0; node < levels.length; node++) {
      double level = plane.level(patch, cell, node);
      levels[node] = Math.abs(level) <= Math.abs(onPlane) ? 0 : level;
      behind += isBehind(node) ? 1 : 0;
      cornersBehind = node < allCorners.length ? behind : cornersBehind;
    }
    if (cornersBehind == 0 || cornersBehind == allCorners.length) {
      // The plane may still graze a curved side between the corners.
      int side = cornersBehind == 0 ? -1 : 1;
      mismatch = DoubleStream.of(levels).anyMatch(level -> side * level > 0) ? 1 : mismatch;
    } else if (patch.kind().dimension() == 1) {
      add(List.of(crossing(edge(0, 1))), new int[][] {allCorners}, isBehind(0) ? 1 : -1);
    } else if (patch.kind().dimension() == 2) {
      for (Stretch stretch : stretches(allCorners)) {
        add(
            List.of(crossing(stretch.toEdge), crossing(stretch.fromEdge)),
            new int[][] {allCorners},
            1);
      }
    } else {
      cutSolid();
    }
  }

  private void cutSolid() {
    Map<Integer, Stretch> starting = new TreeMap<>();
    for (CellKind.Face face : faces) {
      stretches(face.sign() > 0 ? face.nodes() : Polyhedra.reversed(face.nodes()))
          .forEach(one -> starting.put(one.fromEdge, one));
    }
    while (!starting.isEmpty()) {
      List<Stretch> loop = new ArrayList<>();
      for (Stretch next = starting.remove(starting.keySet().iterator().next());
          next != null;
          next = starting.remove(next.toEdge)) {
        loop.add(next);
      }
      List<Crossing> corners = loop.stream().map(one -> crossing(one.fromEdge)).toList();
      for (int i = 1, last = loop.size() - 1; i < last; i++) {
        int[][] sides = {
          loop.get(i).face,
          i + 1 == last ? loop.get(last).face : allCorners,
          i == 1 ? loop.get(0).face : allCorners
        };
        add(List.of(corners.get(0), corners.get(i), corners.get(i + 1)), sides, 1);
      }
    }
  }

  /**
   * Each from the edge where a cycle of corners passes behind the plane to where it last came out.
   */
  private List<Stretch> stretches(int[] cycle) {
    List<Stretch> found = new ArrayList<>();
    int n = cycle.length;
    for (int i = 0; i < n; i++) {
      if (isBehind(cycle[i]) && !isBehind(cycle[(i + 1) % n])) {
        int j = i + 1;
        while (!isBehind(cycle[(j + 1) % n])) {
          j++;
        }
        found.add(
            new Stretch(
                edge(cycle[j % n], cycle[(j + 1) % n]), edge(cycle[i], cycle[(i + 1) % n]), cycle));
      }
    }
    return found;
  }

  private int edge(int a, int b) {
    return Math.min(a, b) * allCorners.length + Math.max(a, b);
  }

  private Crossing crossing(int edge) {
    int one = edge / allCorners.length;
    int other = edge % allCorners.length;
    boolean fromOne =
        levels[one] == 0 || (levels[other] != 0 && patch.id(cell, one) < patch.id(cell, other));
    int a = fromOne ? one : other;
    int b = fromOne ? other : one;
    double share = levels[a] / (levels[a] - levels[b]);
    double[] point = Interpolant.between(corner(a), corner(b), share);
    point = share != 0 && patch.kind().isCurved() ? onto(point, new int[] {one, other}) : point;
    double[] row = row(point);
    // All the cells around a straight edge must give its crossing the same bits, or the cut has
    // gaps.
    double[] chord = new double[coordinates];
    double noise = 0;
    for (int axis = 0; axis < coordinates; axis++) {
      double from = patch.value(cell, a, axis);
      double to = patch.value(cell, b, axis);
      chord[axis] = from + share * (to - from);
      noise = Math.max(noise, NOISE * Math.ulp(Math.abs(from) + Math.abs(to)));
    }
    if (!patch.kind().isCurved()
        || Space.length(Space.minus(chord, Arrays.copyOf(row, coordinates))) <= noise) {
      System.arraycopy(chord, 0, row, 0, coordinates);
    }
    long[] ends = {patch.id(cell, a), patch.id(cell, b)};
    return new Crossing(
        point, levels[a] == 0 ? ends[0] : GrowingVertices.id(ends, new double[] {0.5, 0.5}), row);
  }

  private double[] corner(int corner) {
    return Interpolant.point(patch.kind(), corner);
  }

  /** Moves a point onto the plane by the secant method, within the edge or face of some corners. */
  private double[] onto(double[] start, int[] corners) {
    Comparator<Integer> height = Comparator.comparingDouble(corner -> levels[corner]);
    int low = IntStream.of(corners).boxed().min(height).orElseThrow();
    int high = IntStream.of(corners).boxed().max(height).orElseThrow();
    double[] end = Space.minus(start, Space.minus(corner(low), corner(high)));
    double rise = levels[high] - levels[low];
    double slope = rise;
    double t = 0;
    double level = Space.dot(levels, interpolant.shape(start));
    for (int step = 0; step < ROOT_STEPS && Math.abs(level) > 1e-14 * rise; step++) {
      double next = t - level / slope;
      double there = Space.dot(levels, interpolant.shape(Interpolant.between(start, end, next)));
      if (!(Math.abs(next) < 1) || there == level) {
        break;
      }
      slope = (there - level) / (next - t);
      t = next;
      level = there;
    }
    return t == 0 ? start : Interpolant.between(start, end, t);
  }

  /** Adds a simplex. {@code sides} has, opposite each corner, the face that the side lies in. */
  private void add(List<Crossing> corners, int[][] sides, int sign) {
    long[] ids = corners.stream().mapToLong(Crossing::id).toArray();
    double[][] ends = corners.stream().map(Crossing::point).toArray(double[][]::new);
    // Without data on vertices, only the sides that lie in the cell's faces need follow the cell.
    IntPredicate follows =
        side -> across || ids.length < 3 || (side >= 0 && sides[side].length < allCorners.length);
    for (int order : ORDERS) {
      CellKind kind = CellKind.simplex(ids.length - 1).ofOrder(order);
      double[][] shares = new double[kind.nodes()][];
      double[][] points = new double[kind.nodes()][];
      double[][] rows = new double[kind.nodes()][];
      for (int node = 0; node < points.length; node++) {
        double[] own = Interpolant.of(kind.ofOrder(1)).shape(Interpolant.point(kind, node));
        int side =
            IntStream.range(0, sides.length).filter(i -> own[i] < 1e-9).findFirst().orElse(-1);
        shares[node] = own;
        points[node] =
            node < ids.length
                ? ends[node]
                : onto(mix(own, ends), side < 0 ? allCorners : sides[side]);
        rows[node] =
            node < ids.length
                ? corners.get(node).row
                : follows.test(side)
                    ? row(points[node])
                    : mix(own, Arrays.copyOf(rows, ids.length));
      }
      double found = exactly ? mismatch(kind, points, rows, sides, follows) : 0;
      if (order == 1 && found <= EXACT && LongStream.of(ids).distinct().count() < ids.length) {
        return;
      }
      if (found <= EXACT || order == ORDERS[ORDERS.length - 1]) {
        mismatch = Math.max(mismatch, found);
        Gathered cells =
            made.computeIfAbsent(
                kind, key -> new Gathered(new Ints(), LongStream.builder(), new ArrayList<>()));
        cells.owners.add(sign > 0 ? cell : ~cell);
        cells.rows.addAll(List.of(rows));
        IntStream.range(0, rows.length)
            .forEach(
                node ->
                    cells.ids.add(
                        node < ids.length ? ids[node] : GrowingVertices.id(ids, shares[node])));
        return;
      }
    }
  }

  private static double[] mix(double[] weights, double[][] rows) {
    double[] sum = rows[0].clone();
    for (int i = 1; i < rows.length; i++) {
      for (int column = 0; column < sum.length; column++) {
        sum[column] += weights[i] * (rows[i][column] - rows[0][column]);
      }
    }
    return sum;
  }

  /** The cell's columns at a point, and perhaps their derivatives toward its farthest corner. */
  private double[] row(double[] point) {
    double[] row = new double[across ? 2 * columns : columns];
    double[] shape = interpolant.shape(point);
    for (int column = 0; column < columns; column++) {
      row[column] = patch.value(cell, 0, column) + patch.offset(cell, column, shape);
    }
    if (across) {
      int far =
          IntStream.of(allCorners)
              .boxed()
              .max(Comparator.comparingDouble(corner -> Math.abs(levels[corner])))
              .orElseThrow();
      CellKind kind = patch.kind();
      double[] slope =
          interpolant.derivative(
              point,
              corner(far),
              kind.order() * (kind.family() == Family.SIMPLEX ? 1 : kind.dimension()));
      IntStream.range(0, columns)
          .forEach(column -> row[columns + column] = patch.offset(cell, column, slope));
    }
    return row;
  }

  /** How far a simplex is from the cell's own values, and from the plane. */
  private double mismatch(
      CellKind kind, double[][] points, double[][] rows, int[][] sides, IntPredicate follows) {
    double[] ranges = new double[columns];
    double[] noises = new double[columns];
    for (int column = 0; column < columns; column++) {
      for (int node = 0; node < patch.width(); node++) {
        int shared = column < coordinates ? 0 : column;
        ranges[shared] =
            Math.max(
                ranges[shared],
                Math.abs(patch.value(cell, node, column) - patch.value(cell, 0, column)));
        noises[shared] =
            Math.max(noises[shared], NOISE * Math.ulp(patch.value(cell, node, column)));
      }
    }
    double worst = 0;
    for (int test = 0; test < (kind.dimension() == 2 ? TESTS.length : kind.dimension()); test++) {
      int side = kind.dimension() == 2 && test < sides.length ? test : -1;
      if (!follows.test(side)) {
        continue;
      }
      double[] shape = Interpolant.of(kind).shape(Arrays.copyOf(TESTS[test], kind.dimension()));
      double[] ours = mix(shape, rows);
      double[] truth = row(onto(mix(shape, points), side < 0 ? allCorners : sides[side]));
      if (!across && kind.order() == 1) {
        ours = nearest(truth, rows[(side + 1) % 3], rows[(side + 2) % 3]);
      }
      for (int i = 0; i < ours.length; i++) {
        int shared = i % columns < coordinates ? 0 : i % columns;
        double gap = (Math.abs(ours[i] - truth[i]) - noises[shared]) / ranges[shared];
        worst = gap > worst ? gap : worst;
      }
      double off = (Math.abs(plane.level(ours)) - Math.abs(onPlane)) / Space.length(plane.normal());
      worst = Math.max(worst, (off - noises[0]) / ranges[0]);
    }
    return worst;
  }

  /** The point of the line through two others that is nearest to one. */
  private static double[] nearest(double[] point, double[] from, double[] to) {
    double[] along = Space.minus(to, from);
    return Interpolant.between(
        from,
        to,
        Space.dot(along, Space.minus(point, from))
            / Math.max(Double.MIN_NORMAL, Space.dot(along, along)));
  }

  private Patch build(CellKind kind, Gathered cells) {
    int[] owners = cells.owners.toArray();
    double[][] table = new double[across ? 2 * columns : columns][];
    Arrays.setAll(table, column -> cells.rows.stream().mapToDouble(row -> row[column]).toArray());
    Patch parts =
        patch.parts(
            kind,
            IntStream.of(owners).map(owner -> owner < 0 ? ~owner : owner).toArray(),
            IntStream.range(0, cells.rows.size()).toArray());
    Arrays.setAll(parts.weights(), i -> owners[i] < 0 ? -parts.weights()[i] : parts.weights()[i]);
    return parts.on(new Vertices(cells.ids.build().toArray(), table));
  }
}

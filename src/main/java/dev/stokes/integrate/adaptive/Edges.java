package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Edge;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Finds where in a region the edges of a formula lie, by bisection on enclosures. */
public final class Edges {
  /** A search ends at this share of the region, if doubles do not end it sooner. */
  private static final double FINEST = 0x1p-60;

  /** Enough enclosures to halve an axis down to {@link #FINEST} a few times over. */
  static final int TESTS_PER_AXIS = 300;

  /** A plane across an axis that holds an edge, or the thin slab in which rounding leaves it. */
  record Cut(int axis, double from, double to) {}

  private final Formula formula;
  private final Region region;
  private final List<Face> faces = new ArrayList<>();
  private final List<Edge> inner = new ArrayList<>();

  private int tests;

  public Edges(Formula formula, Region region, Enclosure enclosure) {
    this.formula = formula;
    this.region = region;
    for (Edge edge : enclosure.edges()) {
      List<Face> own = edge.kind() == Edge.Kind.SINGULAR ? facesOf(edge) : List.of();
      own.stream().filter(face -> !faces.contains(face)).forEach(faces::add);
      if (own.isEmpty()) {
        inner.add(edge);
      }
    }
    inner.removeIf(edge -> faces.stream().anyMatch(face -> touches(edge, face)));
  }

  /** The enclosures taken so far. */
  int tests() {
    return tests;
  }

  /** The faces all over which the formula is singular. */
  public List<Face> faces() {
    return faces;
  }

  /** The edges that do not lie on those faces. */
  List<Edge> inner() {
    return inner;
  }

  private List<Face> facesOf(Edge edge) {
    List<Face> found = new ArrayList<>();
    for (int axis : edge.axes()) {
      for (Face face : List.of(new Face(axis, false), new Face(axis, true))) {
        if (touches(edge, face)) {
          found.add(face);
        }
      }
    }
    return found;
  }

  private boolean touches(Edge edge, Face face) {
    double position = face.position(region);
    double fuzz = Math.max(2 * Math.ulp(position), Double.MIN_NORMAL);
    return edge.axes().contains(face.axis())
        && has(edge, face.axis(), position - fuzz, position + fuzz);
  }

  private boolean has(Edge edge, int axis, double from, double to) {
    double[] lower = region.generic(0);
    double[] upper = lower.clone();
    lower[axis] = from;
    upper[axis] = to;
    tests++;
    return formula.has(edge, lower, upper);
  }

  /** A plane to cut along, if an inner edge varies with one axis only. Singular ones come first. */
  @Nullable Cut cut() {
    for (boolean singular : new boolean[] {true, false}) {
      for (Edge edge : inner) {
        Cut cut =
            edge.axes().size() == 1 && (edge.kind() == Edge.Kind.SINGULAR) == singular
                ? cut(edge)
                : null;
        if (cut != null) {
          return cut;
        }
      }
    }
    return null;
  }

  private @Nullable Cut cut(Edge edge) {
    int axis = edge.axes().get(0);
    double lower = region.lower()[axis];
    double upper = region.upper()[axis];
    Region speck =
        lower <= 0 && upper >= 0 && has(edge, axis, -Double.MIN_NORMAL, Double.MIN_NORMAL)
            ? region.with(axis, 0, 0)
            : new Search(
                    region,
                    part -> has(edge, axis, part.lower()[axis], part.upper()[axis]) ? axis : -1,
                    1)
                .find(region);
    if (speck == null) {
      return null;
    }
    double root = speck.center()[axis];
    double step = Math.max(Math.max(Math.ulp(root), speck.width(axis)), Double.MIN_NORMAL);
    Predicate<Double> within =
        x -> x > lower && x < upper && has(edge, axis, Math.nextDown(x), Math.nextUp(x));
    double from = Math.max(lower, beyond(root, -step, within));
    double to = Math.min(upper, beyond(root, step, within));
    if (edge.kind() != Edge.Kind.SINGULAR) {
      return to - from < region.width(axis) / 2 ? new Cut(axis, from, to) : null;
    }
    double middle = root == 0 ? 0 : from / 2 + to / 2;
    return from > lower && to < upper ? new Cut(axis, middle, middle) : null;
  }

  /** The first point on one side of a root that is clear of it. */
  private static double beyond(double root, double step, Predicate<Double> within) {
    while (within.test(root + step)) {
      step *= 2;
    }
    double outside = root + step;
    double inside = root;
    for (int i = 0; i < 16 && Math.abs(outside - inside) > Math.ulp(root); i++) {
      double middle = inside / 2 + outside / 2;
      if (within.test(middle)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return outside;
  }

  /** The middle of a speck, or 0 along the narrow axes on which it holds 0. */
  public static double[] placeOf(Region speck, Region region) {
    double[] point = speck.center();
    for (int axis : region.free()) {
      boolean narrow = speck.width(axis) < 0x1p-20 * region.width(axis);
      point[axis] =
          narrow && speck.lower()[axis] <= 0 && speck.upper()[axis] >= 0 ? 0 : point[axis];
    }
    return point;
  }

  /** A tiny part of a region whose enclosure still passes a test, or null. */
  public static @Nullable Region speck(Formula formula, Region region, Predicate<Enclosure> test) {
    ToIntFunction<Region> blame =
        part -> {
          Enclosure enclosure = formula.over(part.lower(), part.upper(), Double.POSITIVE_INFINITY);
          return test.test(enclosure) ? enclosure.axis() : -1;
        };
    int axes = (int) Math.max(1, Math.min(region.free().length, 1e8 / formula.enclosureCost()));
    return new Search(region, blame, axes).find(region);
  }

  /** A depth-first search, by a test that gives the axis to halve, or −1 to leave a part. */
  private static final class Search {
    private final Region whole;
    private final ToIntFunction<Region> blame;
    private int tests;

    Search(Region whole, ToIntFunction<Region> blame, int axes) {
      this.whole = whole;
      this.blame = blame;
      tests = TESTS_PER_AXIS * Math.min(axes, 8);
    }

    @Nullable Region find(Region part) {
      int axis = tests-- > 0 ? blame.applyAsInt(part) : -1;
      if (axis < 0) {
        return null;
      }
      double from = part.lower()[axis];
      double to = part.upper()[axis];
      double middle = from + (to - from) / 2;
      if (middle <= from
          || middle >= to
          || (to - from < FINEST * whole.width(axis) && from <= 0 && to >= 0)) {
        return part;
      }
      // The half nearer the middle first: it gives even cuts, and places away from the corners.
      boolean upperFirst = middle <= whole.lower()[axis] + whole.width(axis) / 2;
      Region found = find(upperFirst ? part.with(axis, middle, to) : part.with(axis, from, middle));
      return found != null
          ? found
          : find(upperFirst ? part.with(axis, from, middle) : part.with(axis, middle, to));
    }
  }
}

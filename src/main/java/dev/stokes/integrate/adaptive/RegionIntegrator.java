package dev.stokes.integrate.adaptive;

import dev.stokes.engine.spark.Tasks;
import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.integrate.run.Undefined;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Edge;
import dev.stokes.symbolic.interval.Interval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Integrates one cell in the way that its enclosure calls for, and says how to split it. The result
 * depends on the cell and the arguments alone. Not thread-safe.
 *
 * <ul>
 *   <li>An edge across one axis is found and cut along, with no points spent.
 *   <li>Singular faces get a bound from the {@link SingularFaceRule}. Any other pole gets random
 *       points, and an error from its {@link Pole}.
 *   <li>A kink or jump that slants gets random points, with Hoeffding's bound.
 *   <li>The rest get the embedded rules, plus the whole of any unresolved part.
 * </ul>
 */
final class RegionIntegrator {

  /**
   * A steep part that lasts this near a face is the enclosure's doing, as in exp(x − x²) at
   * infinity.
   */
  private static final double DEEP = 0x1p-60;

  /** The points for a cell that no smooth rule suits. More cells serve better than more. */
  private static final int RANDOM_POINTS = 64;

  /** A sum of independent bounded errors passes this many of its scale once in 1,000 times. */
  private static final double HOEFFDING = Math.sqrt(Math.log(2000) / 2);

  /** A pole has a finite variance below 1/2. The rest is a margin. */
  private static final double LIGHT_TAIL = 0.4;

  /** Along a singular curve, later cells take their ancestors' pole. */
  private static final int MAX_PROBES = 3;

  /**
   * Errors that need no points, since an enclosure is enough.
   *
   * @param negligible an error that is too small to matter
   * @param hopeless an error so large that the cell must be split whatever its points show
   */
  record Scales(double negligible, double hopeless) implements Serializable {
    static final Scales NONE = new Scales(0, Double.POSITIVE_INFINITY);
  }

  private final Formula formula;
  private final CellSampler sampler;
  private final long key;

  RegionIntegrator(Formula formula, boolean low, long key) {
    this.formula = formula;
    this.key = key;
    sampler = new CellSampler(formula, low);
  }

  Cell root(int owner, Region region, double factor, Scales scales) {
    return examine(new Cell(owner, region, 0), null, factor, scales);
  }

  List<Cell> children(Cell parent, double factor, Scales scales) {
    Tasks.stopIfCancelled();
    int axis = parent.axis;
    double[] ends = {
      parent.region.lower()[axis], parent.from, parent.to, parent.region.upper()[axis]
    };
    List<Cell> children = new ArrayList<>();
    for (int i = 0; i + 1 < ends.length; i++) {
      if (ends[i] < ends[i + 1]) {
        Cell child =
            new Cell(
                parent.owner, parent.region.with(axis, ends[i], ends[i + 1]), parent.depth + 1);
        child.probes = parent.probes;
        children.add(examine(child, parent, factor, scales));
      }
    }
    return children;
  }

  private Cell examine(Cell cell, @Nullable Cell parent, double factor, Scales scales) {
    try {
      return integrate(cell, parent, factor, scales);
    } catch (Undefined e) {
      if (parent == null || !formula.isLostAt(e.point())) {
        throw e;
      }
      // The value exists, but so near a singular place doubles cannot find it.
      Cell lost = new Cell(cell.owner, cell.region, cell.depth);
      lost.rounding = Double.POSITIVE_INFINITY;
      lost.fault = e.point();
      return lost;
    }
  }

  private Cell integrate(Cell cell, @Nullable Cell parent, double factor, Scales scales) {
    Region region = cell.region;
    double volume = region.volume();
    double size = Math.abs(factor) * volume;
    Enclosure enclosure =
        formula.over(region.lower(), region.upper(), sampler.rule(region).limit());
    boolean enclosed = !formula.isOpaque() && enclosure.range().isBounded();
    double half = enclosure.range().width() / 2;
    boolean thin = enclosure.axis() >= 0 && !region.canSplit(enclosure.axis());
    // An enclosure passes over the points where a root or a logarithm has no value.
    boolean defined =
        enclosure.edges().stream().noneMatch(edge -> edge.kind() == Edge.Kind.SINGULAR);
    if (enclosed && ((defined && half * size <= scales.negligible()) || thin)) {
      byEnclosure(cell, enclosure);
    } else {
      Edges edges = new Edges(formula, region, enclosure);
      Edges.Cut cut =
          enclosure.unresolved() > 1e-6 * half || !enclosure.isBounded() ? edges.cut() : null;
      if (cut != null) {
        byEnclosure(cell, enclosure);
        cell.axis = cut.axis();
        cell.from = cut.from();
        cell.to = cut.to();
      } else if (!enclosure.isBounded()) {
        unbounded(cell, parent, enclosure, edges);
      } else if (enclosed && enclosure.unresolved() * size > scales.hopeless()) {
        byEnclosure(cell, enclosure);
      } else if (enclosed && isSlanting(enclosure, edges)) {
        atRandom(cell, enclosure);
      } else {
        byRule(
            cell,
            enclosure,
            edges,
            parent == null ? Double.NaN : parent.magnitude / Math.abs(factor));
      }
      cell.enclosures += edges.tests();
    }
    cell.scale(factor);
    if (cell.diverges || (cell.reducible() < cell.rounding / 4 && cell.samples > 0)) {
      cell.axis = -1;
    }
    return cell;
  }

  private void byEnclosure(Cell cell, Enclosure enclosure) {
    cell.enclose(formula.isOpaque() ? Interval.ALL : enclosure.range());
    cell.halve(enclosure.axis() >= 0 ? enclosure.axis() : inTurn(cell));
  }

  private static int inTurn(Cell cell) {
    int[] free = cell.region.free();
    return free.length == 0 ? -1 : free[cell.depth % free.length];
  }

  private static void take(Cell cell, CellSampler.Means means) {
    double volume = cell.region.volume();
    cell.value = means.value() * volume;
    cell.magnitude = means.size() * volume;
    cell.spread = means.spread() * volume;
    cell.rounding = means.noise() * volume;
    cell.samples += means.count();
  }

  private static boolean isSlanting(Enclosure enclosure, Edges edges) {
    return enclosure.rough()
        && enclosure.unresolved() > enclosure.range().width() / 8
        && edges.inner().stream().anyMatch(edge -> edge.axes().size() > 1);
  }

  private void atRandom(Cell cell, Enclosure enclosure) {
    take(cell, sampler.atRandom(cell.region, RANDOM_POINTS, key));
    cell.scatter =
        HOEFFDING * enclosure.range().width() * cell.region.volume() / Math.sqrt(RANDOM_POINTS);
    cell.halve(enclosure.axis());
  }

  private void byRule(Cell cell, Enclosure enclosure, Edges edges, double parentMagnitude) {
    CellSampler.Means means = sampler.byRule(cell.region, cell.region);
    take(cell, means);
    cell.hidden = enclosure.unresolved() * cell.region.volume();
    if (formula.isOpaque() && !means.settled() && cell.spread > cell.magnitude / 100) {
      // At a pole of a user's code, the mass still to be seen is a geometric series.
      double ratio =
          Double.isNaN(parentMagnitude) ? 0.99 : Math.min(0.999, cell.magnitude / parentMagnitude);
      cell.hidden += cell.magnitude == 0 ? 0 : cell.spread * ratio / (1 - ratio);
    }
    boolean unresolved = enclosure.axis() >= 0 && (cell.hidden > cell.spread || means.axis() < 0);
    int axis = unresolved ? enclosure.axis() : means.axis() >= 0 ? means.axis() : inTurn(cell);
    List<Face> faces = edges.faces().stream().filter(face -> face.axis() == axis).toList();
    if (faces.size() != 1 || !SingularFaceRule.grade(cell, faces)) {
      cell.halve(axis);
    }
  }

  private void unbounded(Cell cell, @Nullable Cell parent, Enclosure enclosure, Edges edges) {
    Region region = cell.region;
    List<Face> faces = edges.faces();
    Optional<Face> twoEnds =
        faces.stream()
            .filter(face -> faces.contains(new Face(face.axis(), !face.isUpper())))
            .findFirst();
    if (twoEnds.isEmpty()
        && !faces.isEmpty()
        && new SingularFaceRule(formula, sampler, cell, faces).apply()) {
      return;
    }
    // Points can say nothing of a pole while an exponential beside it is unresolved.
    cell.hidden = Double.POSITIVE_INFINITY;
    int steep = enclosure.steepAxis();
    if (twoEnds.isPresent()) {
      cell.halve(twoEnds.get().axis());
    } else if (enclosure.edges().isEmpty()
        || (steep >= 0
            && faces.isEmpty()
            && region.canSplit(steep)
            && region.width(steep) > DEEP)) {
      overflowing(cell, enclosure);
    } else if (steep >= 0
        && SingularFaceRule.grade(cell, faces)
        && cell.axis >= 0
        && region.width(cell.axis) > DEEP) {
      return;
    } else if (steep >= 0 && steepAlong(region, faces) >= 0) {
      cell.halve(steepAlong(region, faces));
    } else {
      atPole(cell, parent, enclosure, edges);
      for (Face face : faces) {
        cell.hidden +=
            SingularFaceRule.unseen(formula, cell, face, sampler.rule(region).limit()).mass();
      }
      boolean towardsFace = edges.inner().isEmpty() || cell.depth % 2 == 0;
      if (!towardsFace || !SingularFaceRule.grade(cell, faces)) {
        cell.halve(enclosure.axis());
      }
    }
  }

  /** An axis along the singular faces on which the formula is steep, or −1. */
  private int steepAlong(Region region, List<Face> faces) {
    Region slice = region;
    for (Face face : faces) {
      double at = face.inside(region, region.width(face.axis()));
      slice = slice.with(face.axis(), at, at);
    }
    int axis = formula.over(slice.lower(), slice.upper(), sampler.rule(slice).limit()).steepAxis();
    return !faces.isEmpty() && axis >= 0 && region.canSplit(axis) ? axis : -1;
  }

  /** Splits a cell whose bound is past the range of a double, unless its values are too. */
  private void overflowing(Cell cell, Enclosure enclosure) {
    if (enclosure.edges().isEmpty()) {
      cell.samples += sampler.atRandom(cell.region, 1, key).count();
    }
    int axis = enclosure.steepAxis() >= 0 ? enclosure.steepAxis() : enclosure.axis();
    cell.halve(axis >= 0 ? axis : inTurn(cell));
  }

  private void atPole(Cell cell, @Nullable Cell parent, Enclosure enclosure, Edges edges) {
    Region region = cell.region;
    Pole pole = parent == null ? null : parent.pole;
    if (pole == null || (!region.holds(pole.point()) && cell.probes < MAX_PROBES)) {
      pole = Pole.in(formula, region, edges.faces());
      cell.enclosures += Edges.TESTS_PER_AXIS * region.free().length;
      cell.probes += pole == null ? 0 : 1;
      cell.samples += pole == null ? 0 : pole.samples();
    }
    if (pole == null) {
      cell.hidden = Double.POSITIVE_INFINITY;
      return;
    }
    cell.pole = pole;
    cell.fault = region.holds(pole.point()) ? pole.point() : null;
    cell.diverges = pole.diverges();
    if (!cell.diverges && region.canSplit(enclosure.axis())) {
      take(cell, sampler.atRandom(region, RANDOM_POINTS, key));
    }
    cell.hidden = pole.mean(region, cell.magnitude / region.volume()) * region.volume();
    if (pole.weight() < LIGHT_TAIL && cell.magnitude > 0 && cell.hidden < 16 * cell.magnitude) {
      // The variance is finite, so the errors of the many cells along a curve mostly cancel.
      cell.scatter = cell.hidden / 2;
      cell.hidden = 0;
    }
    boolean switched = edges.inner().stream().anyMatch(edge -> edge.kind() != Edge.Kind.SINGULAR);
    if (cell.reducible() == 0 && switched && cell.depth < 8 * region.free().length) {
      cell.hidden =
          Double.POSITIVE_INFINITY; // A jump may switch the formula on between the points.
    }
  }
}

package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Bounds the integral over a cell with singular faces by the integrand's {@link FaceSeries}.
 *
 * <p>The series of the whole cell takes the other coordinates as intervals, so its error is a fixed
 * share of the cell's part, and shrinks as the cell does. A strong pole keeps too much of its mass
 * nearer to the face than any double. Then each node of a rule along the face gets a series of its
 * own, and the rule sums their integrals. Not thread-safe.
 */
final class SingularFaceRule {
  /** A cut towards a singular face leaves this share of the cell at the face. */
  private static final double GRADING = 1.0 / 8;

  /** Cuts alone will do if they can shrink the mass at the face by this factor. */
  private static final double ENOUGH = 0x1p-40;

  /** A series that is wider than this share of its value has not yet reached its first terms. */
  private static final double TIGHT = 0x1p-10;

  /** The layers that are searched for peaks between the nodes, each half as thick as the last. */
  private static final int LAYERS = 20;

  /** A series takes about as long as this many enclosures. */
  private static final int SERIES_COST = 8;

  private final Formula formula;
  private final CellSampler sampler;
  private final Cell cell;
  private final Region region;
  private final List<Face> faces;

  /** Takes at most one face on each axis. */
  SingularFaceRule(Formula formula, CellSampler sampler, Cell cell, List<Face> faces) {
    this.formula = formula;
    this.sampler = sampler;
    this.cell = cell;
    this.faces = faces;
    region = cell.region;
  }

  /** Cuts a cell near the face of its widest side that has room, and says whether one has. */
  static boolean grade(Cell cell, List<Face> faces) {
    Region region = cell.region;
    Optional<Face> widest =
        faces.stream()
            .filter(face -> GRADING * region.width(face.axis()) >= face.thinnest(region))
            .max(Comparator.comparingDouble(face -> region.width(face.axis())));
    widest.ifPresent(
        face -> cell.cutAt(face.axis(), face.inside(region, GRADING * region.width(face.axis()))));
    return widest.isPresent();
  }

  /** Fills in the cell and its next cut, unless the series neither converges nor diverges. */
  boolean apply() {
    FaceSeries series = expand(region, faces);
    int[] others =
        IntStream.of(region.free())
            .filter(axis -> faces.stream().noneMatch(one -> one.axis() == axis))
            .toArray();
    if (!series.hasFiniteTerms() && others.length > 0) {
      // As variables of the series, the other coordinates can cancel, as those of a cell's edge do.
      series =
          expand(
              region,
              Stream.concat(
                      faces.stream(), IntStream.of(others).mapToObj(axis -> new Face(axis, false)))
                  .toList());
    }
    Interval mean = series.integral();
    cell.diverges = series.diverges();
    if (!cell.diverges && !mean.isBounded()) {
      return false;
    }
    cell.fault = region.corner(faces);
    cell.enclose(mean);
    Face face = faces.get(0);
    Region slice = face.layer(region, 0, 0);
    int sideways = -1;
    if (faces.size() == 1 && slice.free().length > 0 && !cell.diverges) {
      FaceSeries line = expand(line(region.generic(0)), faces);
      double reach = face.thinnest(region) / region.width(face.axis());
      boolean strong = Math.pow(reach, 1 - line.poleOrder()) > ENOUGH;
      if (strong && line.integral().width() < TIGHT * line.integral().magnitude()) {
        sideways = alongLines(face, slice);
      }
    }
    if (sideways >= 0) {
      cell.halve(sideways);
    } else if (!grade(cell, faces)) {
      cell.halve(others.length == 0 ? -1 : others[cell.depth % others.length]);
    }
    return true;
  }

  private FaceSeries expand(Region part, List<Face> from) {
    cell.enclosures += SERIES_COST;
    return part.expand(formula, from, true);
  }

  /** The line across the cell, from the face through a point. */
  private Region line(double[] point) {
    int axis = faces.get(0).axis();
    return Region.at(point).with(axis, region.lower()[axis], region.upper()[axis]);
  }

  /** Sums the lines' integrals, and gives the axis along the face that is to blame, or −1. */
  private int alongLines(Face face, Region slice) {
    Cubature rule = sampler.rule(slice);
    double[] means = new double[rule.weights().length];
    double value = 0;
    double size = 0;
    double across = 0;
    for (int node = 0; node < means.length; node++) {
      Interval mean = expand(line(CellSampler.point(slice, rule.nodes(), node)), faces).integral();
      means[node] = mean.middle();
      value += rule.weights()[node] * means[node];
      size += Math.abs(means[node]) / means.length;
      across += Math.abs(rule.weights()[node]) * mean.width() / 2;
    }
    cell.samples += means.length;
    Cubature.Reading reading = rule.read(means);
    double volume = region.volume();
    Unseen unseen = unseen(formula, cell, face, rule.limit());
    double hidden = unseen.mass + unseen.share * size * volume;
    if ((across + reading.error()) * volume + hidden < cell.error()) {
      cell.value = value * volume;
      cell.magnitude = size * volume;
      cell.spread = (across + reading.error()) * volume;
      cell.hidden = hidden;
    }
    if (hidden > (across + reading.error()) * volume) {
      return unseen.axis == face.axis() ? -1 : unseen.axis;
    }
    // The widths of the lines' integrals look like noise to the rule, which magnifies it.
    return reading.error() > 16 * across ? slice.free()[Math.max(0, reading.axis())] : -1;
  }

  /**
   * What points could miss beside a singular face, whose pole hides it from one enclosure.
   *
   * @param mass a bound on it in the layers that were searched
   * @param share its share of the integrand in the last of them
   * @param axis the axis that is most to blame
   */
  record Unseen(double mass, double share, int axis) {}

  static Unseen unseen(Formula formula, Cell cell, Face face, double limit) {
    double mass = 0;
    double share = 0;
    double most = 0;
    int axis = face.axis();
    double far = cell.region.width(axis);
    for (int i = 0; i < LAYERS && (i == 0 || far >= face.thinnest(cell.region)); i++, far /= 2) {
      Region layer = face.layer(cell.region, far / 2, far);
      Enclosure enclosure = formula.over(layer.lower(), layer.upper(), limit);
      double own = enclosure.isBounded() ? enclosure.unresolved() * layer.volume() : 0;
      share = own == 0 ? 0 : enclosure.unresolved() / enclosure.range().magnitude();
      axis = own > most ? enclosure.axis() : axis;
      most = Math.max(most, own);
      mass += own;
      cell.enclosures++;
    }
    return new Unseen(mass, share, axis);
  }
}

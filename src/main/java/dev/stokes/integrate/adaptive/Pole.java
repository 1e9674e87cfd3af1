package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.compile.Approach;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place where a formula's enclosure is unbounded, and how the formula really behaves there.
 *
 * <p>Near a singular set of codimension c the formula grows as distance^−α, so its values have a
 * tail of weight α / c. The integral diverges from a weight of 1 on, and a removable singularity
 * has 0. The series along a ray gives α, or failing that the values on it. The quantiles of the
 * values in a tiny box give the weight roughly, and so c.
 *
 * @param point the place
 * @param axes the axes along which one moves off it
 * @param order α
 * @param weight α / c
 * @param distance a small distance from the place
 * @param size the formula's size at that distance
 * @param samples the points that it took to find all this
 */
@SuppressWarnings("ArrayRecordComponent") // Poles are never compared.
public record Pole(
    double[] point,
    int[] axes,
    double order,
    double weight,
    double distance,
    double size,
    long samples)
    implements Serializable {

  /** An order this near the limit of integrability cannot be told from it. */
  private static final double DIVERGENT = 0.995;

  /** Growth of a lower order than this is that of a logarithm, or none. */
  private static final double SLOW = 0.05;

  /** The points that measure how much of a cell lies near a singular set. */
  private static final int QUANTILE_POINTS = 4096;

  /** A power law fitted on one ray is trusted for the whole cell only to this factor. */
  private static final double SAFETY = 4;

  /** The worst pole on a singular face of a region or inside it, or null if none can be found. */
  public static @Nullable Pole in(Formula formula, Region region, List<Face> faces) {
    List<Pole> poles = new ArrayList<>();
    double[] corner = region.generic(0);
    for (Face face : faces) {
      double[] point = region.generic(0);
      point[face.axis()] = corner[face.axis()] = face.position(region);
      poles.add(at(formula, region, point, new int[] {face.axis()}, true));
    }
    int[] meeting = faces.stream().mapToInt(Face::axis).distinct().toArray();
    if (meeting.length > 1) {
      poles.add(at(formula, region, corner, meeting, true));
    }
    Region speck = Edges.speck(formula, region, enclosure -> !enclosure.isBounded());
    if (speck != null) {
      int[] axes =
          Arrays.stream(region.free())
              .filter(i -> speck.width(i) < 0x1p-20 * region.width(i) || !speck.canSplit(i))
              .toArray();
      poles.add(at(formula, region, Edges.placeOf(speck, region), axes, false));
    }
    long samples = poles.stream().mapToLong(Pole::samples).sum();
    return poles.stream()
        .max(Comparator.comparingDouble(Pole::weight))
        .map(
            worst ->
                new Pole(
                    worst.point,
                    worst.axes,
                    worst.order,
                    worst.weight,
                    worst.distance,
                    worst.size,
                    samples))
        .orElse(null);
  }

  /** Measures a pole. One on faces has an exact place, and their number as its codimension. */
  private static Pole at(
      Formula formula, Region region, double[] point, int[] axes, boolean onFaces) {
    double[] direction = new double[point.length];
    double[] generic = region.generic(1);
    for (int axis : axes) {
      double up = region.upper()[axis] - point[axis];
      double down = region.lower()[axis] - point[axis];
      direction[axis] =
          (up > -down ? up : down)
              * (0.5 + (generic[axis] - region.lower()[axis]) / region.width(axis) / 2);
    }
    Approach approach = new Approach(formula, point, direction);
    List<Approach.Step> steps =
        approach.known().stream().filter(step -> onFaces || step.share() >= 0x1p-45).toList();
    double length = Arrays.stream(direction).map(Math::abs).max().orElse(0);
    if (approach.overflows()) {
      return new Pole(point, axes, Double.POSITIVE_INFINITY, 1, length, 1, approach.samples());
    }
    double known = seriesOrder(formula, point, direction);
    if (steps.size() < 2 || steps.get(steps.size() - 1).value() == 0) {
      return new Pole(
          point, axes, known, known / Math.max(1, axes.length), length, 0, approach.samples());
    }
    Approach.Step last = steps.get(steps.size() - 1);
    Approach.Step earlier = steps.get(Math.max(0, steps.size() - 3));
    double growth = Math.log(Math.abs(last.value() / earlier.value()));
    double order = Math.max(known, growth / Math.log(earlier.share() / last.share()));
    boolean counts = !onFaces && axes.length > 1 && order > SLOW;
    double weight =
        counts
            ? weight(formula, region, point, direction, Math.max(earlier.share(), 0x1p-30), order)
            : order / (onFaces ? axes.length : 1);
    return new Pole(
        point,
        axes,
        order,
        weight,
        length * last.share(),
        Math.abs(last.value()),
        approach.samples() + (counts ? QUANTILE_POINTS : 0));
  }

  /**
   * The order of the leading term along a ray, which shows even where no double comes near enough.
   */
  private static double seriesOrder(Formula formula, double[] point, double[] direction) {
    Interval[] corner = new Interval[point.length];
    Interval[] edge = new Interval[point.length];
    Arrays.setAll(corner, i -> Interval.rounded(point[i], point[i]));
    Arrays.setAll(edge, i -> Interval.of(direction[i] * 0x1p-30));
    return formula.expand(corner, List.<Interval[]>of(edge), true).poleOrder();
  }

  private static double weight(
      Formula formula,
      Region region,
      double[] point,
      double[] direction,
      double share,
      double order) {
    // The box lies a little on the far side too, so that a curve through the point crosses it.
    double[] near = Approach.along(point, direction, -share / 2);
    double[] far = Approach.along(point, direction, share);
    Region box = new Region(new double[point.length], new double[point.length]);
    Arrays.setAll(box.lower(), i -> Math.max(region.lower()[i], Math.min(near[i], far[i])));
    Arrays.setAll(box.upper(), i -> Math.min(region.upper()[i], Math.max(near[i], far[i])));
    double[] sizes =
        IntStream.range(0, QUANTILE_POINTS)
            .mapToObj(i -> formula.at(box.generic(i)))
            .filter(Interval::isBounded)
            .mapToDouble(Interval::magnitude)
            .sorted()
            .toArray();
    if (sizes.length < 256) {
      return order;
    }
    double rough =
        Math.log(
                sizes[sizes.length - 1 - sizes.length / 128]
                    / sizes[sizes.length - 1 - sizes.length / 8])
            / Math.log(16);
    long codimension = Math.max(1, Math.min(box.free().length, Math.round(order / rough)));
    return rough > 0 ? Math.max(order / (double) codimension, rough - 0.15) : order;
  }

  /** Whether the formula stays bounded, or grows no faster than a logarithm. */
  public boolean isRemovable() {
    return order <= SLOW;
  }

  public boolean diverges() {
    return weight >= DIVERGENT;
  }

  /**
   * A cautious mean of the formula's size over a region at the pole, given what points saw there.
   */
  public double mean(Region region, double seen) {
    double across = Arrays.stream(axes).mapToDouble(region::width).max().orElse(distance);
    double law = size == 0 ? 0 : Math.exp(Math.log(size) + order * Math.log(distance / across));
    return diverges() ? Double.POSITIVE_INFINITY : SAFETY * Math.max(seen, law) / (1 - weight);
  }
}

package dev.stokes.integrate.run;

import dev.stokes.engine.term.Hashes;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A box of a formula's inputs. An input whose ends are equal is fixed, and the others are free.
 * Nothing changes the arrays.
 *
 * @param lower the lower ends
 * @param upper the upper ends
 */
@SuppressWarnings("ArrayRecordComponent") // Equality is by content.
public record Region(double[] lower, double[] upper) implements Serializable {
  /** A side of fewer doubles than this has no room for a rule's points. */
  private static final int MIN_ULPS = 256;

  /** Ends that differ by more than this factor are split by magnitude. */
  private static final double WIDE = 1024;

  private static final int[] PRIMES = {2, 3, 5, 7, 11, 13, 17, 19};

  /** The width along an axis. */
  public double width(int axis) {
    return upper[axis] - lower[axis];
  }

  /** The axes that are not fixed. */
  public int[] free() {
    int[] free = new int[lower.length];
    int count = 0;
    for (int axis = 0; axis < free.length; axis++) {
      free[count] = axis;
      count += lower[axis] == upper[axis] ? 0 : 1;
    }
    return Arrays.copyOf(free, count);
  }

  /** The region of one point. */
  public static Region at(double[] point) {
    return new Region(point, point);
  }

  /** The sides as intervals. */
  public Interval[] sides() {
    Interval[] sides = new Interval[lower.length];
    Arrays.setAll(sides, axis -> Interval.of(lower[axis], upper[axis]));
    return sides;
  }

  /** An interval that holds the width along an axis. */
  public Interval exactWidth(int axis) {
    return Interval.of(upper[axis]).minus(Interval.of(lower[axis]));
  }

  /** An interval that holds the volume. */
  public Interval exactVolume() {
    Interval volume = Interval.ONE;
    for (int axis : free()) {
      volume = volume.times(exactWidth(axis));
    }
    return volume;
  }

  /** The middle of the set in which some faces meet. */
  public double[] corner(List<Face> faces) {
    double[] corner = center();
    faces.forEach(face -> corner[face.axis()] = face.position(this));
    return corner;
  }

  /**
   * A formula's series in the distances from some faces, as shares of the widths.
   *
   * @param lenient whether a pole within rounding of a face counts as on it, which is no proof
   */
  public FaceSeries expand(Formula formula, List<Face> faces, boolean lenient) {
    Interval[] corner = sides();
    List<Interval[]> edges = new ArrayList<>();
    for (Face face : faces) {
      double at = face.position(this);
      corner[face.axis()] = lenient ? Interval.rounded(at, at) : Interval.of(at);
      Interval[] edge = new Interval[corner.length];
      Arrays.fill(edge, Interval.ZERO);
      edge[face.axis()] = exactWidth(face.axis()).times(face.isUpper() ? -1 : 1);
      edges.add(edge);
    }
    return formula.expand(corner, edges, lenient);
  }

  /** The product of the widths of the free axes. */
  public double volume() {
    double volume = 1;
    for (int axis = 0; axis < lower.length; axis++) {
      volume *= width(axis) == 0 ? 1 : width(axis);
    }
    return volume;
  }

  /** The share of a larger region's volume. */
  public double shareOf(Region whole) {
    double share = 1;
    for (int axis = 0; axis < lower.length; axis++) {
      share *= whole.width(axis) == 0 ? 1 : width(axis) / whole.width(axis);
    }
    return share;
  }

  /** The middle. */
  public double[] center() {
    double[] center = new double[lower.length];
    Arrays.setAll(center, axis -> lower[axis] + width(axis) / 2);
    return center;
  }

  /**
   * A point of Halton's sequence, shifted so that it is special in no way. Later axes are random.
   */
  public double[] generic(int number) {
    double[] point = new double[lower.length];
    for (int axis = 0, free = 0; axis < point.length; axis++) {
      point[axis] = lower[axis] + (width(axis) == 0 ? 0 : width(axis) * share(free++, number));
    }
    return point;
  }

  private static double share(int axis, int number) {
    if (axis >= PRIMES.length) {
      return Points.unit(Hashes.random(Hashes.mix(axis), number));
    }
    int base = PRIMES[axis];
    double share = Math.sqrt(base + 0.1);
    double place = 1.0 / base;
    for (int rest = number; rest > 0; rest /= base, place /= base) {
      share += place * (rest % base);
    }
    return share % 1;
  }

  /** Whether the closed region holds a point. */
  public boolean holds(double[] point) {
    return IntStream.range(0, point.length)
        .allMatch(i -> lower[i] <= point[i] && point[i] <= upper[i]);
  }

  /** The region with another range along one axis. */
  public Region with(int axis, double from, double to) {
    Region other = new Region(lower.clone(), upper.clone());
    other.lower[axis] = from;
    other.upper[axis] = to;
    return other;
  }

  /** Whether doubles leave room to split an axis. */
  public boolean canSplit(int axis) {
    double size = Math.max(-lower[axis], upper[axis]);
    return width(axis) > MIN_ULPS * Math.ulp(size) && width(axis) > 0x1p-1000;
  }

  /** Where to halve an axis: in the middle, or by magnitude if its ends differ by many orders. */
  public double half(int axis) {
    double from = Math.abs(lower[axis]);
    double to = Math.abs(upper[axis]);
    boolean oneSign = lower[axis] > 0 || upper[axis] < 0;
    return oneSign && Math.max(from, to) > WIDE * Math.min(from, to)
        ? Math.copySign(Math.sqrt(from) * Math.sqrt(to), lower[axis])
        : lower[axis] + width(axis) / 2;
  }

  /** The two halves along an axis. */
  public Region[] halves(int axis) {
    double half = half(axis);
    return new Region[] {with(axis, lower[axis], half), with(axis, half, upper[axis])};
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Region region
        && Arrays.equals(lower, region.lower)
        && Arrays.equals(upper, region.upper);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(lower) + Arrays.hashCode(upper);
  }

  @Override
  public String toString() {
    return Arrays.toString(lower) + " to " + Arrays.toString(upper);
  }
}

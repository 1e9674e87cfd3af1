package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides how to take the faces at infinity of a box with several infinite sides.
 *
 * <p>Such a face takes the form's limit point by point. That is the limit of the flux through a
 * growing box only if none escapes between the faces. The field of a point charge vanishes on every
 * face, and yet its flux does not. Then the faces are those of a box so large that it makes no
 * difference.
 */
final class Corners {
  private static final double NEAR = 0x1p30;
  private static final double FAR = 0x1p50;
  private static final double FACE = 0x1p100;

  /** A flux that changes by less than this between the first two has settled at the third. */
  private static final double SETTLED = 1e-5;

  private static final int MAX_DIRECTIONS = 64;

  private Corners() {}

  /** The box to take the faces of; refused if the flux towards a corner has no limit. */
  static Ranges forFaces(List<Expr> flux, Ranges ranges) {
    int[] open =
        IntStream.rangeClosed(1, ranges.count())
            .filter(i -> Double.isInfinite(ranges.width(i)))
            .toArray();
    boolean escapes = false;
    for (int axis : open.length < 2 ? new int[0] : open) {
      Formula across = Formula.of(flux.get(axis - 1));
      for (int corner = 0; corner < Math.min(MAX_DIRECTIONS, Math.pow(2, open.length)); corner++) {
        double near = escaping(across, ranges, open, corner, NEAR);
        double far = escaping(across, ranges, open, corner, FAR);
        if (far > near / 2 && Math.abs(far - near) > SETTLED * far) {
          throw new StokesException(
              "the flux of the form towards the corners at infinity has no limit, or nears it too slowly; use a finite box");
        }
        escapes |= far > near / 2;
      }
    }
    return !escapes
        ? ranges
        : new Ranges(
            IntStream.rangeClosed(1, ranges.count())
                .mapToDouble(i -> finite(ranges.lower(i)))
                .toArray(),
            IntStream.rangeClosed(1, ranges.count())
                .mapToDouble(i -> finite(ranges.upper(i)))
                .toArray());
  }

  private static double finite(double end) {
    return Double.isInfinite(end) ? Math.copySign(FACE, end) : end;
  }

  /** The flux density at a distance, times the area of a face of that size. */
  private static double escaping(
      Formula across, Ranges ranges, int[] open, int corner, double distance) {
    int[] variables = across.variables();
    double[] point = new double[variables.length];
    for (int i = 0; i < point.length; i++) {
      int axis = variables[i];
      int place = Arrays.binarySearch(open, axis);
      double share = (Math.sqrt(axis + 0.5) % 1 + 1) / 3;
      boolean down =
          Double.isInfinite(ranges.lower(axis))
              && (Double.isFinite(ranges.upper(axis)) || (corner >> place & 1) == 1);
      double end = down ? ranges.upper(axis) : ranges.lower(axis);
      double start = Double.isFinite(end) ? end : 0;
      point[i] = start + share * (place < 0 ? ranges.width(axis) : down ? -distance : distance);
    }
    Interval value = across.at(point);
    return value.isBounded() ? Math.abs(value.middle()) * Math.pow(distance, open.length - 1) : 0;
  }
}

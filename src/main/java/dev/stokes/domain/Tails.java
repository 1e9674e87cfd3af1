package dev.stokes.domain;

import dev.stokes.symbolic.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns an integral over a box with infinite sides into integrals over finite boxes.
 *
 * <p>A side is cut into a finite stretch and tails, and a tail is x = ±1/t, so that doubles resolve
 * both ends of every stretch. That makes up to 3 pieces for each infinite side. With many such
 * sides, each gets one rational map instead, which reaches no further than about 1e16.
 */
final class Tails {
  private static final int MAX_CUT_SIDES = 3;

  /** One stretch of a side: the coordinate, the size of its derivative, and the new range. */
  private record Stretch(Expr coordinate, Expr density, double lower, double upper) {}

  private Tails() {}

  static List<Piece> of(String name, Expr integrand, double weight, Ranges ranges) {
    Ranges whole = ranges.whole();
    long infinite =
        IntStream.rangeClosed(1, whole.count())
            .filter(i -> Double.isInfinite(whole.width(i)))
            .count();
    if (infinite == 0) {
      return List.of(Piece.over(name, integrand, weight, ranges));
    }
    List<List<Stretch>> choices = List.of(List.of());
    for (int axis = 1; axis <= whole.count(); axis++) {
      boolean fixed = axis == ranges.fixed();
      List<Stretch> stretches =
          stretches(
              Expr.variable(axis),
              whole.lower(axis),
              whole.upper(axis),
              fixed || infinite <= MAX_CUT_SIDES);
      if (fixed) {
        stretches =
            List.of(
                stretches.get(ranges.lower(axis) == whole.lower(axis) ? 0 : stretches.size() - 1));
      }
      List<List<Stretch>> longer = new ArrayList<>();
      for (List<Stretch> choice : choices) {
        for (Stretch stretch : stretches) {
          longer.add(new ArrayList<>(choice));
          longer.get(longer.size() - 1).add(stretch);
        }
      }
      choices = longer;
    }
    List<Piece> pieces = new ArrayList<>();
    for (List<Stretch> choice : choices) {
      Piece piece = piece(name, integrand, weight, ranges, choice);
      pieces.add(pieces.isEmpty() ? piece : piece.continuing());
    }
    return pieces;
  }

  private static List<Stretch> stretches(Expr u, double lower, double upper, boolean cut) {
    boolean below = Double.isInfinite(lower);
    boolean above = Double.isInfinite(upper);
    if (!cut && (below || above)) {
      return List.of(rational(u, lower, upper));
    }
    double first = below ? -joint(above ? 0 : -upper) : lower;
    double last = above ? joint(below ? 0 : lower) : upper;
    List<Stretch> stretches = new ArrayList<>();
    if (below) {
      stretches.add(new Stretch(u.pow(-1).times(-1), u.pow(-2), 0, -1 / first));
    }
    stretches.add(new Stretch(u, Expr.ONE, first, last));
    if (above) {
      stretches.add(new Stretch(u.pow(-1), u.pow(-2), 0, 1 / last));
    }
    return stretches;
  }

  /** A power of two, whose inverse is exact, well above the finite end. */
  private static double joint(double end) {
    return end < 0.5 ? 1 : Math.scalb(4.0, Math.getExponent(end));
  }

  private static Stretch rational(Expr u, double lower, double upper) {
    if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
      Expr room = Expr.ONE.minus(u.pow(2));
      return new Stretch(u.dividedBy(room), Expr.ONE.plus(u.pow(2)).times(room.pow(-2)), -1, 1);
    }
    Expr room = Expr.ONE.minus(u);
    Expr away = u.dividedBy(room);
    Expr coordinate =
        Double.isInfinite(upper)
            ? Expr.constant(lower).plus(away)
            : Expr.constant(upper).minus(away);
    return new Stretch(coordinate, room.pow(-2), 0, 1);
  }

  private static Piece piece(
      String name, Expr integrand, double weight, Ranges ranges, List<Stretch> stretches) {
    int fixed = ranges.fixed();
    List<Expr> point = stretches.stream().map(Stretch::coordinate).toList();
    List<Expr> factors = new ArrayList<>(List.of(integrand.at(point)));
    IntStream.range(0, stretches.size())
        .filter(i -> i + 1 != fixed)
        .forEach(i -> factors.add(stretches.get(i).density()));
    Ranges finite =
        new Ranges(
            stretches.stream().mapToDouble(Stretch::lower).toArray(),
            stretches.stream().mapToDouble(Stretch::upper).toArray());
    if (fixed > 0) {
      finite =
          finite.fixing(fixed, Double.isInfinite(ranges.lower(fixed)) ? 0 : ranges.lower(fixed));
    }
    return Piece.over(name, Expr.product(factors), weight, finite).under(point);
  }
}

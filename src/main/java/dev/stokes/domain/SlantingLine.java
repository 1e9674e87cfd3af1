package dev.stokes.domain;

import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Seams;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cuts a box along a line x = g(y) on which the integrand has a kink, a jump or a pole. On each
 * side, x = g + (end − g) u for u from 0 to 1, so the line becomes the face u = 0. A plane in three
 * parameters first becomes such a line, by taking its part in two of them as one parameter.
 */
final class SlantingLine {
  /** A line that crosses less than this share of a side only touches a corner. */
  private static final double TOUCH = 1e-12;

  private SlantingLine() {}

  /** The parts of a piece, or none if no such line crosses it. */
  static List<Piece> cut(Piece piece, Ranges box) {
    for (Expr seam : Seams.of(piece.integrand())) {
      boolean free = Arrays.stream(seam.variables()).allMatch(v -> box.width(v) > 0);
      if (free && Seams.isLinear(seam, 3) && crosses(seam, box)) {
        return sheared(piece, box, seam);
      }
      if (free && Seams.isLinear(seam, 2)) {
        int x = seam.operands().get(0).maxVariable();
        int y = seam.operands().get(1).maxVariable();
        double first = -(seam.constantValue() + seam.weight(0) * box.lower(x)) / seam.weight(1);
        double last = -(seam.constantValue() + seam.weight(0) * box.upper(x)) / seam.weight(1);
        double from = Math.max(box.lower(y), Math.min(first, last)) + 0.0;
        double to = Math.min(box.upper(y), Math.max(first, last)) + 0.0;
        if (to - from > TOUCH * box.width(y)) {
          List<Piece> parts = new ArrayList<>();
          parts.add(side(piece, box.with(y, from, to), seam, box.lower(x), -1));
          parts.add(side(piece, box.with(y, from, to), seam, box.upper(x), 1));
          Stream.of(box.with(y, box.lower(y), from), box.with(y, to, box.upper(y)))
              .filter(rest -> rest.width(y) > 0)
              .forEach(rest -> parts.add(piece.with(piece.integrand(), rest)));
          return parts;
        }
      }
    }
    return List.of();
  }

  private static Piece side(Piece piece, Ranges box, Expr seam, double end, int direction) {
    Expr x = seam.operands().get(0);
    double slope = seam.weight(0);
    Expr line =
        seam.operands()
            .get(1)
            .times(-seam.weight(1) / slope)
            .plus(Expr.constant(-seam.constantValue() / slope));
    Expr reach = Expr.constant(end).minus(line).times(direction);
    Expr step = reach.times(x).times(direction);
    List<Expr> old = Alignment.parameters(box, x.maxVariable(), line.plus(step));
    return piece.inNew(
        old,
        changed(piece, old, seam, step.times(slope)).times(reach),
        box.with(x.maxVariable(), 0, 1));
  }

  private static boolean crosses(Expr seam, Ranges box) {
    Interval range =
        Formula.range(
            seam,
            IntStream.rangeClosed(1, box.count())
                .mapToObj(i -> Interval.of(box.lower(i), box.upper(i)))
                .toList());
    return Math.min(-range.lower(), range.upper()) > TOUCH * range.width();
  }

  /** For a seam a x + b y + c z + d, the parts in which w = b y + c z takes the place of y. */
  private static List<Piece> sheared(Piece piece, Ranges box, Expr seam) {
    Expr w = seam.operands().get(1);
    int y = w.maxVariable();
    int z = seam.operands().get(2).maxVariable();
    double b = seam.weight(1);
    double c = seam.weight(2);
    double[] corners =
        DoubleStream.of(box.lower(y), box.upper(y))
            .flatMap(
                at ->
                    DoubleStream.of(
                        b * at + c * box.lower(z) + 0.0, b * at + c * box.upper(z) + 0.0))
            .sorted()
            .toArray();
    // Between two corners, each end of z is set by its own side, or by one of y's.
    double first = b * (b * c > 0 ? box.upper(y) : box.lower(y));
    double last = b * (b * c > 0 ? box.lower(y) : box.upper(y));
    List<Piece> parts = new ArrayList<>();
    for (int i = 1; i < corners.length; i++) {
      double middle = corners[i - 1] / 2 + corners[i] / 2;
      Expr from =
          (middle - first) / c > box.lower(z)
              ? w.minus(Expr.constant(first)).times(1 / c)
              : Expr.constant(box.lower(z));
      Expr to =
          (middle - last) / c < box.upper(z)
              ? w.minus(Expr.constant(last)).times(1 / c)
              : Expr.constant(box.upper(z));
      Expr oldZ = from.plus(to.minus(from).times(Expr.variable(z)));
      List<Expr> old = Alignment.parameters(box, z, oldZ);
      old.set(y - 1, w.minus(oldZ.times(c)).times(1 / b));
      Expr line =
          seam.operands()
              .get(0)
              .times(seam.weight(0))
              .plus(w)
              .plus(Expr.constant(seam.constantValue()));
      if (corners[i - 1] < corners[i]) {
        parts.add(
            piece.inNew(
                old,
                changed(piece, old, seam, line).times(to.minus(from)).times(1 / Math.abs(b)),
                box.with(y, corners[i - 1], corners[i]).with(z, 0, 1)));
      }
    }
    return parts;
  }

  /**
   * The integrand in new parameters. The seam is replaced whole, so that no rounding is left on it.
   */
  private static Expr changed(Piece piece, List<Expr> old, Expr seam, Expr newSeam) {
    Expr mark = Expr.variable(old.size() + 1);
    Expr marked =
        Substitution.replacing(Map.of(seam, mark, seam.times(-1), mark.times(-1)))
            .apply(withoutExtremes(piece.integrand(), seam));
    return marked.at(Stream.concat(old.stream(), Stream.of(newSeam)).toList());
  }

  /** Writes each min and max that switches at the seam by an absolute value. */
  private static Expr withoutExtremes(Expr expr, Expr seam) {
    Map<Expr, Expr> rewritten = new HashMap<>();
    for (Expr node : Substitution.nodes(expr)) {
      List<Expr> pair = node.operands();
      if ((node.calls(MathFunction.MIN) || node.calls(MathFunction.MAX))
          && pair.get(0).minus(pair.get(1)).equals(seam)) {
        Expr identity = ((MathFunction) node.head()).definition().identity().orElseThrow();
        rewritten.put(node, identity.at(pair));
      }
    }
    return Substitution.replacing(rewritten).apply(expr);
  }
}

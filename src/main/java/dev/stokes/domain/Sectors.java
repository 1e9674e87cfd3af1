package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Seams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Sector decomposition at the origin of the parameters, which on a tail stands for infinity.
 *
 * <p>A sum such as x + y² vanishes at a corner, with neither term leading. On the side y² < x of
 * the curve where they balance, y = v √x makes it x (1 + v²). Both sides are boxes again, and the
 * singularity is a power at a face.
 */
final class Sectors {
  /** Exponents that differ by less than this are equal but for rounding. */
  private static final double SAME = 1e-12;

  /** A formula as a product of powers of the parameters, times a rest. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Factored(double[] powers, Expr rest) {
    Expr whole() {
      return Expr.product(
              IntStream.range(0, powers.length)
                  .filter(i -> powers[i] != 0)
                  .mapToObj(i -> Expr.variable(i).pow(tidy(powers[i])))
                  .toList())
          .times(rest);
    }
  }

  /** Two terms that balance where y = x^ratio. */
  private record Balance(int x, int y, double ratio) {}

  private final IntPredicate atZero;
  private final int count;
  private final Map<Expr, Factored> known = new HashMap<>();
  private final Map<Expr, Balance> balances = new HashMap<>();

  private Sectors(Ranges box) {
    atZero = i -> box.width(i) > 0 && box.lower(i) <= 0 && box.upper(i) >= 0;
    count = box.count();
  }

  /** The parts of a piece, or none if it has no such corner. */
  static List<Piece> cut(Piece piece, Ranges box) {
    for (Expr seam : Seams.of(piece.integrand())) {
      Sectors sectors = new Sectors(box);
      try {
        sectors.factored(seam);
      } catch (StokesException noPower) {
        continue;
      }
      Balance balance = sectors.balances.get(seam);
      if (balance != null) {
        for (int axis : seam.variables()) {
          if (sectors.atZero.test(axis) && box.lower(axis) < 0) {
            return reflected(piece, box, axis);
          }
        }
        return List.of(
            sector(piece, box, balance.x, balance.y, balance.ratio),
            sector(piece, box, balance.y, balance.x, 1 / balance.ratio));
      }
    }
    return List.of();
  }

  /** The parts on each side of 0, both with a parameter that starts there. */
  private static List<Piece> reflected(Piece piece, Ranges box, int axis) {
    List<Expr> old = Alignment.parameters(box, axis, Expr.variable(axis).times(-1));
    Piece below = piece.inNew(old, piece.integrand().at(old), box.with(axis, 0, -box.lower(axis)));
    return box.upper(axis) == 0
        ? List.of(below)
        : List.of(below, piece.with(piece.integrand(), box.with(axis, 0, box.upper(axis))));
  }

  /** The part under the curve y = c x^ratio, which joins two opposite corners. */
  private static Piece sector(Piece piece, Ranges box, int x, int y, double ratio) {
    Expr curve = Expr.variable(x).pow(ratio).times(box.upper(y) / Math.pow(box.upper(x), ratio));
    List<Expr> old = Alignment.parameters(box, y, curve.times(Expr.variable(y)));
    Ranges sector = box.with(y, 0, 1);
    Expr integrand = piece.integrand().at(old).times(curve);
    return piece.inNew(
        old, new Sectors(sector).positive(sector).factored(integrand).whole(), sector);
  }

  private Sectors positive(Ranges box) {
    IntStream.rangeClosed(1, count)
        .filter(i -> box.lower(i) < 0)
        .forEach(
            i ->
                known.put(Expr.variable(i), new Factored(new double[count + 1], Expr.variable(i))));
    return this;
  }

  private Factored factored(Expr expr) {
    Factored result = known.get(expr);
    if (result == null) {
      List<Factored> operands = expr.operands().stream().map(this::factored).toList();
      double[] powers = new double[count + 1];
      Expr rest = expr;
      if (expr.kind() == Expr.Kind.VARIABLE && atZero.test(expr.maxVariable())) {
        powers[expr.maxVariable()] = 1;
        rest = Expr.ONE;
      } else if (expr.kind() == Expr.Kind.PRODUCT) {
        rest = Expr.ONE;
        for (int i = 0; i < operands.size(); i++) {
          for (int v = 1; v <= count; v++) {
            powers[v] += expr.weight(i) * operands.get(i).powers[v];
          }
          rest = rest.times(operands.get(i).rest.pow(expr.weight(i)));
        }
      } else if (expr.kind() == Expr.Kind.SUM) {
        rest = sum(expr, operands, powers);
      } else if (expr.calls(MathFunction.ABS) || expr.calls(MathFunction.GROUP)) {
        powers = operands.get(0).powers;
        rest = expr.head().of(operands.get(0).rest);
      } else if (expr.kind() == Expr.Kind.CALL) {
        rest = expr.head().of(operands.stream().map(Factored::whole).toArray(Expr[]::new));
      }
      result = new Factored(powers, rest);
      known.put(expr, result);
    }
    return result;
  }

  /** What is left of a sum once its common powers, which are written to an array, are out. */
  private Expr sum(Expr expr, List<Factored> operands, double[] common) {
    List<Factored> terms = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      terms.add(new Factored(operands.get(i).powers, operands.get(i).rest.times(expr.weight(i))));
    }
    if (expr.constantValue() != 0) {
      terms.add(new Factored(new double[count + 1], Expr.constant(expr.constantValue())));
    }
    Arrays.setAll(common, v -> terms.stream().mapToDouble(term -> term.powers[v]).min().orElse(0));
    List<Factored> leading =
        terms.stream()
            .filter(a -> terms.stream().noneMatch(b -> excess(a, b) > 0 && excess(b, a) == 0))
            .toList();
    Factored a = leading.get(0);
    leading.stream()
        .filter(b -> excess(a, b) > 0)
        .findFirst()
        .ifPresent(
            b -> {
              int x = excess(a, b);
              int y = excess(b, a);
              balances.put(
                  expr,
                  new Balance(x, y, (a.powers[x] - b.powers[x]) / (b.powers[y] - a.powers[y])));
            });
    return Expr.sum(
        terms.stream()
            .map(
                term ->
                    new Factored(
                            IntStream.rangeClosed(0, count)
                                .mapToDouble(v -> tidy(term.powers[v] - common[v]))
                                .toArray(),
                            term.rest)
                        .whole())
            .toList());
  }

  /** A parameter of which one term has a higher power than another, or 0. */
  private int excess(Factored a, Factored b) {
    return IntStream.rangeClosed(1, count)
        .filter(v -> a.powers[v] > b.powers[v] + SAME)
        .findFirst()
        .orElse(0);
  }

  private static double tidy(double exponent) {
    return Math.abs(exponent - Math.rint(exponent)) < SAME ? Math.rint(exponent) + 0.0 : exponent;
  }
}

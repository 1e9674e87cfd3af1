package dev.stokes.symbolic;

import dev.stokes.symbolic.Expr.Kind;
import java.util.LinkedHashMap;
import java.util.Map;

/** Measures how far exact constants cancel, as those of √2 x − 1.4 x do. */
public final class Cancellation {
  /** Doubles lose three digits in a sum whose terms are this many times its size. */
  public static final double LIMIT = 0x1p10;

  private Cancellation() {}

  /**
   * The terms of a sum that differ only in their constants: by the rest, each constant with its
   * weight.
   */
  static Map<Expr, Map<Expr, Number>> likeTerms(Expr sum) {
    Map<Expr, Map<Expr, Number>> like = new LinkedHashMap<>();
    sum.forEachTerm(
        (monomial, c) -> {
          Arithmetic.Product constant = new Arithmetic.Product();
          Arithmetic.Product rest = new Arithmetic.Product();
          monomial.forEachPower(
              (base, exponent) -> (base.isRealNumber() ? constant : rest).multiply(base, exponent));
          like.computeIfAbsent(rest.build(), key -> new LinkedHashMap<>()).put(constant.build(), c);
        });
    return like;
  }

  /** The sum of some constants with their weights. */
  static Expr total(Map<Expr, Number> constants) {
    Arithmetic.Sum total = new Arithmetic.Sum();
    constants.forEach(total::add);
    return total.build();
  }

  /**
   * Σ |t| / |Σ t| for the terms t of a numeric sum with a value. It is infinite if that is 0 or out
   * of range.
   */
  static double inSum(Expr sum, Expr value) {
    double size = Math.abs(sum.number);
    for (int i = 0; sum.kind == Kind.SUM && i < sum.operands.length; i++) {
      size += Math.abs(sum.weights[i] * Rounding.widely(sum.operands[i]).number);
    }
    return Constants.isNormal(value.number) && !Double.isNaN(size)
        ? size / Math.abs(value.number)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Whether this is a group around a sum of exact constants. It stays exact, and no step but the
   * normal form opens it, so its terms are never rounded one by one.
   */
  public static boolean isSealed(Expr expr) {
    return expr.calls(MathFunction.GROUP)
        && expr.isRealNumber()
        && expr.operands[0].isProperSum()
        && expr.operands[0].numbers().allMatch(Rounding::isExact);
  }
}

package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Expr.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Looks for a shorter way to write an expression: multiplied out, with sin² + cos² = 1, or over a
 * common denominator. The effort is bounded, and the expression stays as it is if none is shorter.
 */
public final class Simplifier {
  private static final double PRODUCTS_PER_NODE = 40;
  private static final double READABLE_SIZE = 200;
  private static final double MAX_ANGULAR_SIZE = 1000;
  private static final double MAX_PRODUCTS = 20_000;
  private static final double MAX_POLYNOMIAL_PRODUCTS = 500_000;

  private Simplifier() {}

  /** The shortest form found. */
  public static Expr simplify(Expr expr) {
    if (expr.kind != Kind.SUM) {
      return expr;
    }
    Expander expander = new Expander(Math.min(MAX_PRODUCTS, PRODUCTS_PER_NODE * expr.treeSize));
    Expr best = expr;
    try {
      Expr expanded = expander.expand(expr);
      Expr reduced = pythagoras(expanded, expander);
      best = expander.isSafe(expr, reduced) ? shorter(best, reduced) : best;
      Expr fraction = expander.exhausted() ? best : together(expanded, expander);
      best = expander.isSafe(expr, fraction) ? shorter(best, fraction) : best;
    } catch (StokesException overflow) {
      // Multiplying out overflowed a constant, which the factored form does not.
    }
    // Past what anyone would read, a small gain in print is not worth the shared parts it copies.
    return best.treeSize <= Math.max(READABLE_SIZE, expr.treeSize / 4) ? best : expr;
  }

  /**
   * Applies sin² + cos² = 1 in every sum that loses a coordinate by it, as x² + y² does in polar
   * coordinates. Bounds on the result are far tighter, and its singular places line up with the
   * axes.
   */
  public static Expr withoutAngles(Expr expr) {
    Map<Expr, Expr> done = new HashMap<>();
    try {
      for (Expr node : Substitution.nodes(expr)) {
        Expr[] operands = Arrays.stream(node.operands).map(done::get).toArray(Expr[]::new);
        Expr same =
            Arrays.equals(operands, node.operands) ? node : Substitution.rebuild(node, operands);
        Expr simple = hasSquaredWave(same) ? simplify(same) : same;
        done.put(node, simple.variables.length < same.variables.length ? simple : same);
      }
    } catch (StokesException singular) {
      return expr; // A denominator has become 0, which an integrator reports with its point.
    }
    return done.getOrDefault(expr, expr);
  }

  private static boolean hasSquaredWave(Expr expr) {
    return expr.kind == Kind.SUM
        && expr.treeSize <= MAX_ANGULAR_SIZE
        && Arrays.stream(expr.operands)
            .anyMatch(
                term ->
                    IntStream.range(0, term.bases().length)
                        .anyMatch(
                            i ->
                                term.bases()[i].calls(MathFunction.SIN)
                                    && term.exponents()[i] >= 2));
  }

  private static Expr shorter(Expr best, Expr candidate) {
    return candidate.treeSize < best.treeSize ? candidate : best;
  }

  private static Expr pythagoras(Expr expanded, Expander expander) {
    Expr best = expanded;
    for (MathFunction function :
        new MathFunction[] {MathFunction.COS, MathFunction.SIN, MathFunction.COSH}) {
      if (expander.exhausted()) {
        break;
      }
      Arithmetic.Sum sum = new Arithmetic.Sum();
      best.forEachTerm((monomial, c) -> sum.add(withoutSquares(monomial, function), c));
      best = shorter(best, expander.expand(sum.build()));
    }
    return best;
  }

  /** Writes the even powers of one function in terms of its partner. */
  private static Expr withoutSquares(Expr monomial, MathFunction function) {
    Arithmetic.Product result = new Arithmetic.Product().multiply(monomial, 1);
    for (int i = 0; i < monomial.weights.length; i++) {
      Expr base = monomial.operands[i];
      double pairs = Math.floor(monomial.weights[i] / 2);
      if (base.calls(function) && pairs > 0 && Arithmetic.isWhole(monomial.weights[i])) {
        Expr square =
            switch (function) {
              case COS -> Expr.ONE.minus(MathFunction.SIN.of(base.operands).pow(2));
              case SIN -> Expr.ONE.minus(MathFunction.COS.of(base.operands).pow(2));
              default -> Expr.ONE.plus(MathFunction.SINH.of(base.operands).pow(2));
            };
        result.multiply(base, -2 * pairs).multiply(square, pairs);
      }
    }
    return result.build();
  }

  /** Takes the lowest power of each sum under a root or in a denominator out of all the terms. */
  private static Expr together(Expr expanded, Expander expander) {
    Map<Expr, Number> lowest = new LinkedHashMap<>();
    expanded.forEachTerm(
        (monomial, c) ->
            monomial.forEachPower(
                (base, exponent) -> {
                  if (base.isProperSum()) {
                    lowest.merge(
                        base, exponent, (a, b) -> a.doubleValue() <= b.doubleValue() ? a : b);
                  }
                }));
    // Each term is multiplied by each of those sums.
    if (lowest.isEmpty() || (double) lowest.size() * expanded.operands.length > MAX_PRODUCTS) {
      return expanded;
    }
    Arithmetic.Product product = new Arithmetic.Product();
    lowest.forEach(product::multiply);
    Expr common = product.build();
    Arithmetic.Sum sum = new Arithmetic.Sum();
    expanded.forEachTerm((monomial, c) -> sum.add(monomial.dividedBy(common), c));
    Expr numerator = pythagoras(expander.expand(sum.build()), expander);
    Expr best = numerator.times(common);
    for (Expr base : lowest.keySet()) {
      Expr ratio = leadingRatio(numerator, base);
      if (!ratio.isZero()
          && numerator.operands.length == base.operands.length
          && numerator.minus(base.times(ratio)).isZero()) {
        best = common.times(base).times(ratio);
      }
    }
    return best;
  }

  /** The ratio of the first coefficients of two sums, or 0 if either is no sum. */
  static Expr leadingRatio(Expr a, Expr b) {
    return a.isProperSum() && b.isProperSum()
        ? Expr.constant(a.exactWeights[0]).dividedBy(Expr.constant(b.exactWeights[0]))
        : Expr.ZERO;
  }

  /** The same as {@link #expanded} if that is little work, and else the expression as it is. */
  public static Expr expandedIfShort(Expr expr) {
    Expander expander = new Expander(MAX_PRODUCTS / 10);
    try {
      Expr expanded = expander.expand(expr);
      return expander.exhausted() ? expr : expanded;
    } catch (StokesException overflow) {
      return expr;
    }
  }

  /** The expression multiplied out. Arguments and denominators stay as they are. */
  public static Expr expanded(Expr expr) {
    Expander expander = new Expander(MAX_POLYNOMIAL_PRODUCTS);
    Expr expanded = expander.expand(expr);
    if (expander.exhausted()) {
      throw new StokesException("the polynomial has too many terms to multiply out");
    }
    return expanded;
  }
}

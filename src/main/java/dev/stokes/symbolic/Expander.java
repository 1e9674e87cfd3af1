package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Multiplies out sums, within a budget of products. Arguments and denominators stay as they are.
 */
final class Expander {

  private final Map<Expr, Expr> known = new HashMap<>();
  private double budget;
  private boolean multipliedSums;
  private boolean cancelled;
  private boolean blurred;

  Expander(double budget) {
    this.budget = budget;
  }

  /** Whether the budget ran out. The results are then still right, but not fully expanded. */
  boolean exhausted() {
    return budget < 0;
  }

  /**
   * Whether a result of this expander is as good to evaluate as its source. Multiplied out, (x −
   * a)² + c loses its digits near a, so a product of sums is opened only if terms then cancel.
   */
  boolean isSafe(Expr source, Expr result) {
    boolean gains =
        result.isZero() || (cancelled && !blurred && written(result) <= written(source));
    return !multipliedSums || gains;
  }

  private static int written(Expr expr) {
    return expr.kind == Kind.SUM ? expr.operands.length + (expr.hasConstantTerm() ? 1 : 0) : 1;
  }

  Expr expand(Expr expr) {
    Expr result = known.get(expr);
    if (result == null) {
      budget -= 0.25;
      result = exhausted() ? expr : expandNode(expr);
      known.put(expr, result);
    }
    return result;
  }

  private Expr expandNode(Expr expr) {
    if (expr.kind == Kind.SUM) {
      Arithmetic.Sum sum = new Arithmetic.Sum();
      expr.forEachTerm((term, c) -> sum.add(expand(term), c));
      cancelled |= sum.hasCancelled();
      blurred |= sum.isBlurred();
      return sum.build();
    }
    if (expr.kind != Kind.PRODUCT) {
      return expr.calls(MathFunction.GROUP) && !Cancellation.isSealed(expr)
          ? expand(expr.operands[0])
          : expr;
    }
    Arithmetic.Product plain = new Arithmetic.Product();
    Expr sums = Expr.ONE;
    for (int i = 0; i < expr.operands.length; i++) {
      Expr base = expr.weights[i] >= 1 ? expand(expr.operands[i]) : expr.operands[i];
      int taken = 0;
      for (; base.isProperSum() && expr.weights[i] - taken >= 1 && !exhausted(); taken++) {
        sums = multiply(sums, base);
      }
      Number left = Constants.plus(expr.exactWeights[i], Rational.of(-taken));
      plain.multiply(Constants.isWhole(left) ? base : expr.operands[i], left);
    }
    return multiply(plain.build(), sums);
  }

  private Expr multiply(Expr a, Expr b) {
    budget -= (double) terms(a) * terms(b);
    if (exhausted()) {
      return a.times(b);
    }
    multipliedSums |= a.isProperSum() && b.isProperSum();
    Arithmetic.Sum sum = new Arithmetic.Sum();
    boolean rounds =
        !(a.isSimple && b.isSimple)
            && Stream.concat(a.numbers(), b.numbers()).anyMatch(Double.class::isInstance);
    // Like terms meet first, as they do when a sum is scaled by a rounded number.
    Expr left = rounds ? Rounding.withLikeTermsRounded(a) : a;
    Expr right = rounds ? Rounding.withLikeTermsRounded(b) : b;
    left.forEachTerm((x, p) -> right.forEachTerm((y, q) -> sum.add(x.times(y), product(p, q))));
    return sum.build();
  }

  private Number product(Number p, Number q) {
    if (Constants.leaveRange(p, q)) {
      throw new StokesException("multiplied out, the formula has a constant that is out of range");
    }
    Number product = Constants.times(p, q);
    if (product instanceof Rational exact && !exact.isSmall()) {
      budget -= exact.denominator().bitLength() / 8.0;
    }
    return product;
  }

  private static int terms(Expr expr) {
    return expr.kind == Kind.SUM ? expr.operands.length + 1 : 1;
  }
}

package dev.stokes.symbolic;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr.Kind;
import java.util.HashMap;
import java.util.Map;

/**
 * The exact partial derivative along one coordinate. It visits each shared node once. Small results
 * are multiplied out, so that like terms meet; large ones stay shared, so that nothing explodes.
 */
public final class Derivative {
  private static final int MAX_COPIED_OPERANDS = 6;
  private static final int MAX_COPIED_SIZE = 40;

  private final int variable;
  private final Map<Expr, Expr> known = new HashMap<>();

  /** Starts on the derivatives along a coordinate. Not thread-safe. */
  public Derivative(int variable) {
    this.variable = variable;
  }

  /** The derivative of an expression. */
  public Expr of(Expr expr) {
    if (!expr.uses(variable)) {
      return Expr.ZERO;
    }
    Expr result = known.get(expr);
    if (result == null) {
      result = expr.kind == Kind.VARIABLE ? Expr.ONE : chainRule(expr);
      known.put(expr, result);
    }
    return result;
  }

  private Expr chainRule(Expr expr) {
    Arithmetic.Sum sum = new Arithmetic.Sum();
    for (int i : expr.operandsUsing(variable)) {
      Expr inner = of(expr.operands[i]);
      if (inner.isZero()) {
        continue;
      }
      if (expr.kind == Kind.SUM) {
        sum.add(inner, expr.exactWeights[i]);
      } else if (expr.kind == Kind.CALL) {
        addProduct(sum, expr.head().derivative(expr.operands, i), inner, Rational.ONE);
      } else {
        Arithmetic.Product rest = new Arithmetic.Product();
        for (int j = 0; j < expr.operands.length; j++) {
          Number power = expr.exactWeights[j];
          rest.multiply(expr.operands[j], i == j ? Constants.plus(power, Rational.of(-1)) : power);
        }
        addProduct(sum, rest.build(), inner, expr.exactWeights[i]);
      }
    }
    return sum.build();
  }

  private static void addProduct(Arithmetic.Sum sum, Expr outer, Expr inner, Number factor) {
    boolean large = inner.operands.length > MAX_COPIED_OPERANDS || inner.treeSize > MAX_COPIED_SIZE;
    if (large && inner.kind != Kind.CALL) {
      sum.add(outer.times(MathFunction.GROUP.of(inner)), factor);
    } else if (inner.kind == Kind.SUM) {
      inner.forEachTerm(
          (term, weight) -> addProduct(sum, outer, term, Constants.times(weight, factor)));
    } else {
      sum.add(outer.times(inner), factor);
    }
  }
}

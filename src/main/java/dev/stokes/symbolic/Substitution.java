package dev.stokes.symbolic;

import dev.stokes.symbolic.Expr.Kind;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Replaces some nodes of expressions, all at once, visiting each shared node once. */
public final class Substitution {
  private final Map<Expr, Expr> known = new HashMap<>();

  private Substitution() {}

  /** Puts the given expressions in place of x1, x2, …. Not thread-safe. */
  public static Substitution ofCoordinates(List<Expr> values) {
    Substitution substitution = new Substitution();
    for (int i = 0; i < values.size(); i++) {
      substitution.known.put(Expr.variable(i + 1), values.get(i));
    }
    return substitution;
  }

  /** Puts one expression in place of another. Not thread-safe. */
  public static Substitution replacing(Expr node, Expr replacement) {
    Substitution substitution = new Substitution();
    substitution.known.put(node, replacement);
    return substitution;
  }

  /** The expression with the replacements made. */
  public Expr apply(Expr expr) {
    Expr result = known.get(expr);
    if (result == null) {
      Expr[] operands = new Expr[expr.operands.length];
      for (int i = 0; i < operands.length; i++) {
        operands[i] = apply(expr.operands[i]);
      }
      result = rebuild(expr, operands);
      known.put(expr, result);
    }
    return result;
  }

  /** A node with other operands. */
  static Expr rebuild(Expr expr, Expr[] operands) {
    if (expr.kind == Kind.SUM) {
      Arithmetic.Sum sum = new Arithmetic.Sum().add(Expr.ONE, expr.number);
      for (int i = 0; i < operands.length; i++) {
        sum.add(operands[i], expr.weights[i]);
      }
      return sum.build();
    }
    if (expr.kind == Kind.PRODUCT) {
      Arithmetic.Product product = new Arithmetic.Product();
      for (int i = 0; i < operands.length; i++) {
        product.multiply(operands[i], expr.weights[i]);
      }
      return product.build();
    }
    return expr.kind == Kind.CALL ? expr.head().of(operands) : expr;
  }

  /** The distinct nodes of an expression, each after its operands. */
  static Set<Expr> nodes(Expr expr) {
    Set<Expr> nodes = new LinkedHashSet<>();
    visit(expr, nodes);
    return nodes;
  }

  private static void visit(Expr expr, Set<Expr> nodes) {
    if (!nodes.contains(expr)) {
      for (Expr operand : expr.operands) {
        visit(operand, nodes);
      }
      nodes.add(expr);
    }
  }
}

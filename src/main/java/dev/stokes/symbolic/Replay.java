package dev.stokes.symbolic;

import dev.stokes.number.Rational;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Builds an expression again in another way, visiting each shared node once. */
public final class Replay {
  private Replay() {}

  /** What a builder makes of an expression. */
  public static <S> S of(Expr expr, Scalars<S> target) {
    return of(expr, target, target::coordinate);
  }

  /** The same with other values for the coordinates, by their indices. */
  public static <S> S of(Expr expr, Scalars<S> target, IntFunction<S> coordinates) {
    return of(expr, target, coordinates, new HashMap<>());
  }

  /** The same, with a record of what has been built, which it adds to. */
  public static <S> S of(
      Expr expr, Scalars<S> target, IntFunction<S> coordinates, Map<Expr, S> built) {
    S result = built.get(expr);
    if (result == null) {
      List<S> operands = new ArrayList<>();
      for (Expr operand : expr.operands) {
        operands.add(of(operand, target, coordinates, built));
      }
      result =
          expr.kind == Expr.Kind.VARIABLE
              ? coordinates.apply(expr.maxVariable())
              : step(expr, operands, target);
      built.put(expr, result);
    }
    return result;
  }

  private static <S> S step(Expr node, List<S> operands, Scalars<S> target) {
    List<S> parts = new ArrayList<>();
    for (int i = 0; i < node.weights.length; i++) {
      S operand = operands.get(i);
      Number weight = node.exactWeights[i];
      boolean sum = node.kind == Expr.Kind.SUM;
      parts.add(
          weight.equals(Rational.ONE)
              ? operand
              : sum ? target.scaled(operand, weight) : target.power(operand, weight));
    }
    return switch (node.kind) {
      case CONSTANT, VARIABLE -> target.number(node.exactNumber);
      case CALL ->
          node.calls(MathFunction.GROUP) ? operands.get(0) : target.call(node.head(), operands);
      case PRODUCT -> target.product(parts);
      case SUM -> {
        if (node.hasConstantTerm()) {
          parts.add(target.number(node.exactNumber));
        }
        yield target.sum(parts);
      }
    };
  }
}

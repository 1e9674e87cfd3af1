package dev.stokes.language;

import dev.stokes.calculus.FormulaForm;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Definition;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Gives the functions of scalars their names. */
final class ScalarFunctions {
  private ScalarFunctions() {}

  static void define(Functions.Section table) {
    for (MathFunction function : MathFunction.values()) {
      Definition definition = function.definition();
      String parameters = "(" + definition.parameters() + ")";
      if (!definition.help().isEmpty()) {
        String others =
            definition.aliases().stream()
                .map(name -> " Also " + name + ".")
                .collect(Collectors.joining());
        table.define(
            function.label() + parameters, definition.help() + others, a -> call(function, a));
        definition
            .aliases()
            .forEach(name -> table.define(name + parameters, "", a -> call(function, a)));
      }
    }
    reciprocal(table, "sec", MathFunction.COS);
    reciprocal(table, "csc", MathFunction.SIN);
    table.define(
        "cot(x)",
        "cos(x)/sin(x).",
        a -> a.algebra().divide(call(MathFunction.COS, a), call(MathFunction.SIN, a)));
    reciprocal(table, "sech", MathFunction.COSH);
    reciprocal(table, "csch", MathFunction.SINH);
    reciprocal(table, "coth", MathFunction.TANH);
    table.define(Parser.ROOT + "(x)", "", a -> call(MathFunction.SQRT, a));
    table.define(
        Parser.BARS + "(x)",
        "",
        a -> a.get(0).isScalar() ? call(MathFunction.ABS, a) : Descriptions.norm(a));
  }

  private static void reciprocal(Functions.Section table, String name, MathFunction function) {
    table.define(name + "(x)", "1/" + function.label() + "(x).", a -> reciprocal(function, a));
  }

  /**
   * In doubles a number goes into the whole formula, since 1/cosh x has values where cosh x has
   * none.
   */
  private static Value reciprocal(MathFunction function, Arguments a) {
    Algebra algebra = a.algebra();
    if (!algebra.kind.isExact()
        && a.get(0) instanceof Value.Numeral x
        && x.value().isConstant()
        && Double.isInfinite(function.apply(x.value().constantValue(), 0))) {
      return algebra.of(
          Expr.constant(
              FormulaForm.valueAt(
                  function.of(Expr.variable(1)).pow(-1),
                  new double[] {x.value().constantValue()})));
    }
    return algebra.divide(algebra.written(1), call(function, a));
  }

  /** A function of scalars. One of two arguments, given more, takes them in turn. */
  static Value call(Head function, Arguments a) {
    Algebra algebra = a.algebra();
    if (function instanceof MathFunction && a.size() == 1 && a.get(0) instanceof Value.Array) {
      if (Casts.isMatrix(a.get(0))
          && Set.of(MathFunction.EXP, MathFunction.LOG, MathFunction.SQRT).contains(function)) {
        a.warn(0, "this is the function of each entry, and not of the matrix as a whole");
      }
      return Algebra.entries(a.get(0), entry -> call(function, a.withFirst(entry)));
    }
    IntStream.range(0, a.size()).forEach(i -> a.as(i, Casts::scalarForm));
    if (function == MathFunction.SQRT && algebra.expands) {
      // A root of a number that was written may be an index, so it goes the way of a power.
      return algebra.power(a.get(0), algebra.written(Rational.of(1, 2)));
    }
    return function instanceof MathFunction && a.size() > 2
        ? a.values().stream().reduce((x, y) -> algebra.call(function, List.of(x, y))).orElseThrow()
        : algebra.call(function, a.values());
  }
}

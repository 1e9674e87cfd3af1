package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.calculus.Form;
import dev.stokes.language.Functions.Spread;
import dev.stokes.polynomial.TermSum;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Substitution;

/** The functions that declare symbols, and that rewrite formulas. */
final class FormulaFunctions {
  private FormulaFunctions() {}

  static void define(Functions.Section table) {
    table.describe("symbols(M[,...])", "Declares constants.");
    table.describe(
        "functions(f[,...])",
        "Declares unknown functions. D2_f(x, y) is the derivative of f in y.");
    table.describe(
        "assume(A<B[,...])",
        "Ranges that simplify and the metric functions may use, as in assume(r > 0, 0 < t < pi).");
    table.define(
        "subs(E,M,value[,...])",
        "E with a value for a symbol, a coordinate or a call such as f(x,y).",
        Spread.LINEAR,
        FormulaFunctions::subs);
    table.define(
        "simplify(E)",
        "E in a normal form, in which zero is 0.",
        Spread.LINEAR,
        a -> a.algebra().simplified(a.get(0)));
  }

  private static Value subs(Arguments a) {
    if (a.size() % 2 == 0) {
      throw new StokesException("expected subs(E, M, value), with a value for each further name");
    }
    Value result = a.get(0);
    for (int i = 1; i < a.size(); i += 2) {
      Expr value = a.scalar(i + 1);
      Expr pattern = a.scalar(i);
      Substitution change =
          a.as(i, given -> Substitution.ofPattern(pattern, value)).rounding(!a.kind().isExact());
      if (pattern.kind() == Expr.Kind.VARIABLE
          && value.maxVariable() > 0
          && holds(result, pattern.maxVariable())) {
        String name = a.interpreter().printer().notation().coordinate(pattern.maxVariable());
        a.warn(i, "subs changes only coefficients, so d" + name + " stays; pullback changes both");
      }
      a.as(i + 1, given -> a.interpreter().assumptions().after(change::apply));
      result = a.algebra().map(result, form -> form.map(change::apply));
    }
    return result;
  }

  private static boolean holds(Value value, int differential) {
    if (value.degree() <= 0 || value.isTensor()) {
      return false;
    }
    Form form = Casts.form(value);
    return form.linear(terms -> TermSum.wrap(terms).discard(differential).terms()).termCount()
        < form.termCount();
  }
}

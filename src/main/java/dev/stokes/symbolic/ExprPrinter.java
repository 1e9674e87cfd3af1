package dev.stokes.symbolic;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr.Kind;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Writes expressions as a person would, in a way that parses back. */
public final class ExprPrinter {
  /** Print shares nothing, so a compact graph can be too long to write out. */
  private static final double MAX_NODES = 100_000;

  private static final int MAX_DENOMINATOR = 1000;

  private final Markup markup;
  private final boolean latex;
  private final IntFunction<String> names;

  /** A printer with the given names for the coordinates. */
  public ExprPrinter(Markup markup, IntFunction<String> names) {
    this.markup = markup;
    this.latex = markup == Markup.LATEX;
    this.names = names;
  }

  /** An expression on its own. */
  public String print(Expr expr) {
    if (expr.treeSize > MAX_NODES) {
      return "<an expression of " + Numbers.count(expr.treeSize) + " symbols>";
    }
    if (expr.isConstant()) {
      // 1/3 is a fraction here, but 1/4 reads as well in decimals.
      boolean isDecimal = Numbers.format(Math.abs(expr.number)).length() <= 8;
      return isDecimal ? markup.number(expr.number) : term(Expr.ONE, expr.exactNumber);
    }
    List<String> terms = new ArrayList<>();
    expr.forEachTerm((monomial, c) -> terms.add(term(monomial, c)));
    boolean endsPositive = !terms.get(terms.size() - 1).startsWith("-");
    if (terms.get(0).startsWith("-") && endsPositive && (expr.number > 0 || terms.size() == 2)) {
      terms.add(0, terms.remove(terms.size() - 1)); // y - x, and not -x + y
    }
    return Markup.sum(terms);
  }

  /** An expression that is to multiply what follows it. */
  public String printAsFactor(Expr expr) {
    return expr.isProperSum() ? parenthesized(print(expr)) : print(expr);
  }

  private String term(Expr monomial, Number coefficient) {
    List<String> above = new ArrayList<>();
    List<String> below = new ArrayList<>();
    long denominator = denominator(coefficient);
    double numerator =
        Math.abs(Constants.times(coefficient, Rational.of(denominator)).doubleValue());
    if (denominator != 1) {
      below.add(Long.toString(denominator));
    }
    monomial.forEachPower(
        (base, exponent) -> {
          boolean up = exponent.doubleValue() > 0;
          (up ? above : below)
              .add(power(base, Constants.times(exponent, Rational.of(up ? 1 : -1))));
        });
    if (numerator != 1 || above.isEmpty()) {
      above.add(0, markup.number(numerator));
    }
    return (coefficient.doubleValue() < 0 ? "-" : "") + fraction(above, below);
  }

  private String fraction(List<String> above, List<String> below) {
    String top = product(above);
    String bottom = product(below);
    if (below.isEmpty()) {
      return top;
    }
    return latex
        ? "\\frac{" + top + "}{" + bottom + "}"
        : top + "/" + (below.size() == 1 ? bottom : parenthesized(bottom));
  }

  /** Factors side by side. */
  private String product(List<String> factors) {
    StringBuilder text = new StringBuilder();
    for (String factor : factors) {
      text.append(text.isEmpty() ? "" : markup.before(factor, " ")).append(factor);
    }
    return text.toString();
  }

  /** The denominator of a number that reads better as a fraction, or else 1. */
  private static long denominator(Number number) {
    if (!(number instanceof Rational exact)
        || !exact.isSmall()
        || Math.max(Math.abs(exact.smallNumerator()), exact.smallDenominator()) > 1L << 53) {
      return 1;
    }
    double size = Math.abs(exact.doubleValue());
    long below = exact.smallDenominator();
    boolean isDecimal = BigInteger.TEN.pow(Long.SIZE).mod(exact.denominator()).signum() == 0;
    int limit = Numbers.format(size).length() > 8 ? MAX_DENOMINATOR : 4;
    return !isDecimal || (below <= limit && size < MAX_DENOMINATOR) ? below : 1;
  }

  private String power(Expr base, Number exponent) {
    if (exponent.doubleValue() == 0.5) {
      return latex ? "\\sqrt{" + print(base) + "}" : "sqrt(" + print(base) + ")";
    }
    if (exponent.equals(Rational.ONE)) {
      return base.calls(MathFunction.POW) ? call(base) : atom(base);
    }
    String written = term(Expr.ONE, exponent);
    return raise(atom(base), written, !written.contains("/"));
  }

  private String raise(String base, String exponent, boolean simple) {
    return base
        + "^"
        + (latex ? "{" + exponent + "}" : simple ? exponent : parenthesized(exponent));
  }

  private String atom(Expr expr) {
    if (expr.kind == Kind.VARIABLE) {
      return markup.name(names.apply((int) expr.number));
    }
    if (expr.kind == Kind.CALL && !expr.calls(MathFunction.POW)) {
      return call(expr);
    }
    return expr.isConstant() && expr.number >= 0 && !print(expr).matches(".*(/|frac).*")
        ? print(expr)
        : parenthesized(print(expr));
  }

  private String call(Expr expr) {
    if (expr.calls(MathFunction.POW)) {
      Expr exponent = expr.operands[1];
      return raise(atom(expr.operands[0]), print(exponent), exponent.kind == Kind.VARIABLE);
    }
    List<String> arguments = new ArrayList<>();
    for (Expr operand : expr.operands) {
      arguments.add(print(operand));
    }
    return expr.calls(MathFunction.GROUP)
        ? parenthesized(arguments.get(0))
        : expr.head().written(markup, arguments, this::parenthesized);
  }

  private String parenthesized(String text) {
    return latex ? "\\left(" + text + "\\right)" : "(" + text + ")";
  }
}

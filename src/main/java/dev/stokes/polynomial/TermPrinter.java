package dev.stokes.polynomial;

import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.number.NumberKind;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.text.Markup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes a {@link TermForm} multiplied out: each term is a number, a monomial, factors and a row.
 */
record TermPrinter(Notation notation, Markup markup) {
  private static final int CHARACTERS_SHOWN = 60;

  /** A factor for a message. */
  static String brief(Expr factor, NumberKind kind) {
    String shown =
        new TermPrinter(Notation.indexed(), Markup.PLAIN)
            .factors(factor, kind.isExact() ? NumberKind.RATIONALS : kind);
    return shown.length() > CHARACTERS_SHOWN ? shown.substring(0, CHARACTERS_SHOWN) + "..." : shown;
  }

  String print(TermForm form, int limit) {
    return form.termCount() == 0
        ? Printer.zero(form.degree(), !form.isTensor(), notation, markup)
        : Printer.sum(first(form, limit), form.termCount(), !form.isTensor(), notation, markup);
  }

  List<Printer.Shown> first(TermForm form, int limit) {
    List<Printer.Shown> shown = new ArrayList<>();
    form.parts.forEach(
        (factor, part) -> {
          String product = factors(factor, form.kind());
          for (Printer.Shown term : Printer.first(part.terms, notation, markup, limit)) {
            shown.add(new Printer.Shown(term.index(), markup.scaled(term.scalar(), product)));
          }
        });
    if (!form.isPolynomial()) {
      Comparator<Printer.Shown> byRow = Comparator.comparing(Printer.Shown::index, Arrays::compare);
      shown.sort(byRow.thenComparing(term -> term.scalar().replaceFirst("^[-0-9/ *]*", "")));
    }
    return shown.subList(0, Math.min(limit, shown.size()));
  }

  /** The powers of a product, in the order of their bases as plain text. */
  private String factors(Expr product, NumberKind kind) {
    TermPrinter plain = new TermPrinter(Notation.indexed(), Markup.PLAIN);
    List<Map.Entry<Expr, Number>> powers = new ArrayList<>();
    product.forEachPower((base, exponent) -> powers.add(Map.entry(base, exponent)));
    Map<Expr, String> order = new HashMap<>();
    powers.sort(
        Comparator.comparing(
            power -> order.computeIfAbsent(power.getKey(), base -> plain.power(base, "1", kind))));
    return powers.stream()
        .map(power -> power(power.getKey(), NumberKind.format(power.getValue()), kind))
        .collect(Collectors.joining(" "));
  }

  private String scalar(Expr scalar, NumberKind kind) {
    return print(new FormulaExpander(kind).of(scalar).rounded(), Integer.MAX_VALUE);
  }

  private String power(Expr base, String exponent, NumberKind kind) {
    boolean latex = markup == Markup.LATEX;
    if (base.kind() != Expr.Kind.CALL || base.calls(MathFunction.GROUP)) {
      String inside = scalar(base, kind);
      return !exponent.equals("1/2")
          ? markup.power(bracketed(inside), exponent)
          : latex ? "\\sqrt{" + inside + "}" : "sqrt(" + inside + ")";
    }
    List<String> arguments =
        base.operands().stream().map(argument -> scalar(argument, kind)).toList();
    if (base.calls(MathFunction.POW)) {
      String power =
          bracketed(arguments.get(0))
              + "^"
              + (latex ? "{" + arguments.get(1) + "}" : bracketed(arguments.get(1)));
      return exponent.equals("1") ? power : markup.power("(" + power + ")", exponent);
    }
    return markup.power(base.head().written(markup, arguments, text -> "(" + text + ")"), exponent);
  }

  private static String bracketed(String text) {
    return text.matches("[0-9]+|\\p{L}[\\p{L}0-9_]*") ? text : "(" + text + ")";
  }
}

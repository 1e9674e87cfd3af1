package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.Multilinear;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.calculus.Form;
import dev.stokes.engine.spark.Terms;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.ComplexParts;
import dev.stokes.symbolic.Expr;
import dev.stokes.text.Numbers;
import java.util.List;

/** The functions that count, measure and print. */
final class Descriptions {
  private Descriptions() {}

  static void define(Functions.Section table) {
    table.define(
        "nterms(K)",
        "The number of terms.",
        a -> a.algebra().count(a.as(0, Descriptions::counted).termCount()));
    table.define(
        "degree(K)",
        "The degree.",
        a ->
            a.algebra()
                .count(
                    a.get(0) instanceof Value.Array
                        ? a.get(0).entryDegree()
                        : a.as(0, Casts::formOrTensor).degree()));
    table.define(
        "dovs(K)",
        "The largest index that appears.",
        a -> a.algebra().count(a.as(0, Descriptions::dimension)));
    table.define("norm(K)", "The root of the sum of the squared coefficients.", Descriptions::norm);
    table.define("summary(K)", "One line of text.", a -> new Value.Text(summary(a)));
    table.define(
        "latex(K)",
        "The value in LaTeX.",
        a -> new Value.Text(a.interpreter().printer().latex(a.get(0))));
  }

  private static Value counted(Value value) {
    if (value instanceof Value.Text) {
      throw Casts.expected("a form or a tensor", value);
    }
    return value;
  }

  private static int dimension(Value value) {
    if (value instanceof Value.Mixed mixed) {
      return mixed.value().dimension();
    }
    List<Value> parts =
        value instanceof Value.Graded graded
            ? graded.parts()
            : value instanceof Value.Array array ? array.elements() : null;
    return parts == null
        ? Casts.formOrTensor(value).dimension()
        : parts.stream().mapToInt(Descriptions::dimension).reduce(0, Math::max);
  }

  static Value norm(Arguments a) {
    Algebra algebra = a.algebra();
    Value value = a.get(0);
    Terms terms =
        value instanceof Value.Mixed || (value instanceof Value.Single && value.isPlain())
            ? algebra.place(value).terms()
            : null;
    NumberKind kind = terms == null ? algebra.kind : terms.shape().coefficients().kind();
    if (kind.modulus() != 0) {
      throw new StokesException(kind + " have no norm; kinner(K, K) gives the sum of squares");
    }
    if (terms != null && !kind.isExact()) {
      return new Value.Numeral(Expr.constant(terms.norm()), kind, Value.Numeral.Role.COEFFICIENT);
    }
    return algebra.power(
        a.as(0, whole -> squared(algebra, whole)), algebra.written(Rational.of(1, 2)));
  }

  private static Value squared(Algebra algebra, Value value) {
    if (value.isMultivector() || value instanceof Value.Array) {
      List<Value> parts =
          value instanceof Value.Array array ? array.elements() : Multivectors.parts(value);
      return parts.isEmpty()
          ? algebra.written(0)
          : algebra.sum(parts.stream().map(part -> squared(algebra, part)).toList());
    }
    if (value.isPlain() && value instanceof Value.Single) {
      Terms terms = algebra.place(value).terms();
      return Algebra.coefficient(terms.kind(), TermArithmetic.inner(terms, terms));
    }
    return algebra.of(
        Expr.sum(
            Casts.form(value).formulas().terms().values().stream()
                .map(c -> ComplexParts.of(c).norm())
                .toList()));
  }

  private static String summary(Arguments a) {
    Value value = a.get(0);
    if (value.isMultivector()) {
      return "multivector with the grades "
          + Multivectors.parts(value).stream().map(Value::degree).toList();
    }
    if (a.algebra().expands || value.isPlain()) {
      return a.algebra().expands ? a.sum(0).summary() : Multilinear.of(a.sum(0).terms()).summary();
    }
    Form form = a.form(0);
    return "%d-form on R^%d with %s term(s) that vary"
        .formatted(form.degree(), form.dimension(), Numbers.count(form.termCount()));
  }
}

package dev.stokes.cli;

import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.algebra.Printer.Shown;
import dev.stokes.calculus.Form;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Shape;
import dev.stokes.field.FormField;
import dev.stokes.language.Value;
import dev.stokes.language.ValuePrinter;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.ComplexParts;
import dev.stokes.symbolic.Rounding;
import dev.stokes.text.Markup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The results of {@code eval} as JSON. */
final class ValueJson {
  private ValueJson() {}

  /** Fetches what is to be shown now, so that a failure cannot leave half a line. */
  static Json of(Value value, ValuePrinter printer) {
    if (value.isMultivector()) {
      return kind("multivector")
          .with(
              "parts", ValuePrinter.parts(value).stream().map(part -> of(part, printer)).toList());
    }
    if (value instanceof Value.Single single) {
      return value.isPlain()
          ? constant(value.terms(), printer.limit())
          : field(single.form(), printer);
    }
    if (value instanceof Value.Numeral number && !value.isPlain()) {
      ComplexParts.Pair parts = ComplexParts.of(number.value());
      return kind("number")
          .with("value", Rounding.value(parts.re()))
          .with("imaginary", Rounding.value(parts.im()));
    }
    return kind(value.isScalar() ? "number" : value instanceof Value.Text ? "text" : "vector")
        .with("value", plain(value, printer));
  }

  private static Json kind(String kind) {
    return new Json().with("kind", kind);
  }

  private static Json term(int[] index, Object coefficient) {
    return new Json().with("index", index).with("coefficient", coefficient);
  }

  private static Json constant(Terms terms, int limit) {
    Shape shape = terms.shape();
    Block first = terms.first(limit);
    Iterable<Json> shown =
        () ->
            IntStream.range(0, first.size())
                .mapToObj(t -> term(first.row(t), shape.coefficients().number(first, t)))
                .iterator();
    return kind(shape.isTensor() ? "tensor" : "form")
        .with("degree", shape.degree())
        .with("terms", shown)
        .with(omitted(terms.size() - first.size()));
  }

  private static Json field(Form form, ValuePrinter printer) {
    Notation notation = printer.notation();
    Json json = kind("field").with("degree", form.degree());
    SortedMap<int[], List<String>> rows = new TreeMap<>(Arrays::compare);
    long omitted = 0;
    if (form instanceof TermForm terms) {
      List<Shown> first = terms.first(notation, Markup.PLAIN, printer.limit());
      first.forEach(
          term -> rows.computeIfAbsent(term.index(), row -> new ArrayList<>()).add(term.scalar()));
      json.with(
          "text", Printer.sum(first, form.termCount(), !terms.isTensor(), notation, Markup.PLAIN));
      omitted = form.termCount() - first.size();
    } else {
      FormField field = FormField.wrap(form);
      field.forEachTerm(
          (row, c) -> rows.put(row, List.of(field.coefficient(row).toString(notation))));
      json.with("text", field.toString(notation));
    }
    return json.with(
            "terms",
            rows.entrySet().stream()
                .map(row -> term(row.getKey(), Markup.sum(row.getValue())))
                .toList())
        .with(omitted(omitted));
  }

  private static Json omitted(long terms) {
    return new Json().with("omitted", terms > 0 ? terms : null);
  }

  /** In an array, a scalar that is no real number is a string, and a form is an object. */
  private static Object plain(Value value, ValuePrinter printer) {
    if (value instanceof Value.Numeral number && value.isPlain()) {
      return number.shown();
    }
    if (value instanceof Value.Array array) {
      return array.elements().stream().map(element -> plain(element, printer)).toList();
    }
    return value.degree() <= 0 ? printer.symbolic(value) : of(value, printer);
  }
}

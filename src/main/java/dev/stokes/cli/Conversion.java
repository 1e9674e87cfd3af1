package dev.stokes.cli;

import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.engine.spark.Terms;
import dev.stokes.language.Value;
import dev.stokes.language.ValuePrinter;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.TermForm;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Carries a value that Python holds into another kind of number, or into a command's text. */
final class Conversion {
  /** A form with more terms stays in the engine. */
  private static final int MAX_FORMULA_TERMS = 1000;

  private Conversion() {}

  /** Terms that have been read. Counting them runs any job that would refuse them. */
  static Value stored(Terms terms, @Nullable NumberKind kind) {
    Value value = Value.of(kind == null ? terms : TermArithmetic.as(terms, kind));
    value.termCount();
    return value;
  }

  /** The value as text that reads back. Residues would read as reals. */
  static String text(Value value, @Nullable NumberKind kind) {
    if (kind != null && kind.modulus() != 0) {
      throw new StokesException("expected real numbers, but found " + kind);
    }
    return new ValuePrinter(Notation.indexed(), Integer.MAX_VALUE)
        .symbolic(formulas(value, kind).<Value>map(Value.Single::new).orElse(value));
  }

  /** The value in other numbers. The kind is null for constant doubles and formulas. */
  static Value of(Value value, @Nullable NumberKind from, @Nullable NumberKind to) {
    if (to == null || to.equals(from)) {
      return value;
    }
    UnaryOperator<List<Value>> each =
        parts -> parts.stream().map(part -> of(part, from, to)).toList();
    if (value instanceof Value.Array array) {
      return new Value.Array(each.apply(array.elements()));
    }
    if (value instanceof Value.Graded graded) {
      return new Value.Graded(each.apply(graded.parts()));
    }
    Optional<Form> formulas = formulas(value, from);
    if (formulas.isPresent()) {
      return Value.of(TermForm.of(formulas.get(), to));
    }
    return value instanceof Value.Single single
            && single.form() instanceof TermForm terms
            && to.modulus() == 0
        ? Value.of(terms.each(part -> part.as(to)))
        : stored(value.terms(), to);
  }

  /** A small form in doubles as formulas, in which a third or a surd is that and no decimal. */
  private static Optional<Form> formulas(Value value, @Nullable NumberKind kind) {
    if (kind != null || value.isTensor() || count(value) > MAX_FORMULA_TERMS) {
      return Optional.empty();
    }
    return value instanceof Value.Numeral number
        ? Optional.of(FormulaForm.scalar(number.value(), true))
        : value instanceof Value.Single single
            ? Optional.of(single.form().formulas().in(true))
            : Optional.empty();
  }

  /** The number of terms in the engine, or 1 for formulas. */
  static long count(Value value) {
    boolean formula = value instanceof Value.Single single && single.form() instanceof FormulaForm;
    return formula || value instanceof Value.Graded ? 1 : value.termCount();
  }

  /** Whether a value is better passed on as its terms than as text. */
  static boolean isLargePolynomial(Value value) {
    return count(value) > MAX_FORMULA_TERMS
        && (value.isPlain()
            || (value instanceof Value.Single single
                && single.form() instanceof TermForm terms
                && terms.isPolynomial()));
  }
}

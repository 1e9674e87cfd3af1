package dev.stokes.language;

import dev.stokes.Internal;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.geometry.Multivector;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.Symbol;
import dev.stokes.text.Numbers;
import java.util.List;

/**
 * What an expression evaluates to, always as the simplest kind that holds it.
 *
 * @hidden
 */
@Internal
public sealed interface Value {
  /**
   * A number. Among exact values it is a rational, which no prime reduces until it becomes a
   * coefficient, since it may be an index or an exponent. In doubles it may hold π, e, surds and i.
   */
  record Numeral(Expr value, NumberKind kind, Role role) implements Value {
    /** Where a number came from. Of two that combine, the later in this order prevails. */
    public enum Role {
      /** The user wrote it. */
      WRITTEN,
      /** It counts something, and prints as it is. */
      COUNT,
      /** It is a coefficient, or was worked out from one. */
      COEFFICIENT
    }

    /** The number as it prints. It must be real. */
    public Number shown() {
      if (!kind.isExact()) {
        return Rounding.value(value) + 0.0;
      }
      return role == Role.COUNT ? value.number() : kind.of(value.number());
    }
  }

  /** A form, a tensor, or a scalar that is no {@link Numeral}. */
  record Single(Form form) implements Value {}

  /** A multivector with constant coefficients. */
  record Mixed(Multivector value) implements Value {}

  /** Any other multivector, as its parts that are not zero, by ascending degree. */
  record Graded(List<Value> parts) implements Value {}

  /** A vector of scalars or of forms of one degree, or a matrix as a vector of its rows. */
  record Array(List<Value> elements) implements Value {}

  /** A description. */
  record Text(String value) implements Value {}

  /** A form or a tensor, which may be a number. */
  static Value of(Form form) {
    NumberKind kind = form instanceof TermForm terms ? terms.kind() : NumberKind.DOUBLES;
    boolean number =
        form.degree() == 0
            && (kind.isExact() ? ((TermForm) form).number().isPresent() : form.isNumeric());
    return number
        ? new Numeral(form.formulas().scalar(), kind, Numeral.Role.COEFFICIENT)
        : new Single(form);
  }

  /** Stored terms, which may be a multivector's. */
  static Value of(Terms terms) {
    return terms.shape().isMultivector()
        ? new Mixed(Multivector.wrap(terms))
        : of(TermForm.of(terms));
  }

  /** This as terms for a file; a formula is multiplied out, and refused if it is no polynomial. */
  default Terms terms() {
    return this instanceof Mixed mixed
        ? mixed.value().terms()
        : TermMaps.tight(
            TermForm.of(Casts.formOrTensor(this), NumberKind.DOUBLES).polynomial().terms());
  }

  /** The number of terms. Counting them runs the Spark jobs that they wait for. */
  default long termCount() {
    if (this instanceof Single single) {
      return single.form().termCount();
    }
    if (this instanceof Mixed mixed) {
      return mixed.value().termCount();
    }
    if (this instanceof Numeral) {
      return Casts.form(this).termCount();
    }
    List<Value> parts =
        this instanceof Graded graded
            ? graded.parts()
            : this instanceof Array array ? array.elements() : List.of();
    return parts.stream().mapToLong(Value::termCount).sum();
  }

  /** The degree of a number, a form or a tensor, and otherwise −1. */
  default int degree() {
    return this instanceof Single single
        ? single.form().degree()
        : this instanceof Numeral ? 0 : -1;
  }

  /** The same for the entries of an array. */
  default int entryDegree() {
    return this instanceof Array array
        ? array.elements().stream().findFirst().map(Value::entryDegree).orElse(0)
        : degree();
  }

  /** Whether this is a number or a scalar formula. */
  default boolean isScalar() {
    return degree() == 0;
  }

  /** Whether this is a tensor of degree 1 or more. */
  default boolean isTensor() {
    return this instanceof Single single
        && single.form() instanceof TermForm terms
        && terms.isTensor();
  }

  /** Whether this is a multivector. */
  default boolean isMultivector() {
    return this instanceof Mixed || this instanceof Graded;
  }

  /** Whether its coefficients are all numbers that the engine can hold. */
  default boolean isPlain() {
    if (this instanceof Single single) {
      return single.form() instanceof TermForm terms && terms.isPlain();
    }
    return this instanceof Array array
        ? array.elements().stream().allMatch(Value::isPlain)
        : this instanceof Mixed || (this instanceof Numeral number && !number.value().isComplex());
  }

  /** What kind of thing this is, for a message. */
  default String describe() {
    if (isMultivector()) {
      return this instanceof Mixed ? "a multivector" : "a multivector that varies";
    }
    if (this instanceof Array array) {
      int size = array.elements().size();
      return (Casts.isMatrix(this)
              ? "a matrix of " + size + " by " + Casts.elements(array.elements().get(0)).size()
              : "a vector of length " + Numbers.count(size))
          + (entryDegree() > 0 ? " with " + entryDegree() + "-forms" : "");
    }
    if (!(this instanceof Single single)) {
      return this instanceof Text ? "text" : isPlain() ? "a number" : "a complex number";
    }
    Form form = single.form();
    if (isScalar()) {
      List<Symbol> symbols =
          form instanceof FormulaForm formula && form.dimension() == 0
              ? Symbol.in(formula.scalar())
              : List.of();
      return symbols.isEmpty() ? "a scalar field" : "a formula in " + symbols.get(0).name();
    }
    return "a "
        + degree()
        + (isTensor() ? "-tensor" : form.isNumeric() ? "-form" : "-form that varies");
  }
}

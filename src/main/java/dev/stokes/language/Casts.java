package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormArray;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.calculus.Geometry;
import dev.stokes.field.FormField;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.Expr;
import dev.stokes.text.Numbers;
import java.util.List;
import java.util.function.Function;

/** Reads values as the library's types, and refuses those of another kind. */
final class Casts {
  private Casts() {}

  static StokesException expected(String kind, Value found) {
    return new StokesException("expected " + kind + ", but found " + found.describe());
  }

  /** A rational among exact values, and else a double. */
  static Number number(Value value) {
    if (value instanceof Value.Numeral number && value.isPlain()) {
      return number.kind().isExact() ? number.value().number() : number.shown();
    }
    boolean exact =
        value instanceof Value.Single single
            && single.form() instanceof TermForm terms
            && terms.kind().isExact();
    throw expected(
        exact ? "a rational number" : value instanceof Value.Numeral ? "a real number" : "a number",
        value);
  }

  static double real(Value value) {
    return number(value).doubleValue();
  }

  /** An index, an exponent or a count, which no prime may have reduced. */
  static Number unreduced(Value value) {
    if (value instanceof Value.Numeral number
        && number.kind().modulus() != 0
        && number.role() == Value.Numeral.Role.COEFFICIENT) {
      throw new StokesException("a residue cannot be an index, an exponent or a count");
    }
    return number(value);
  }

  static long count(Value value) {
    Number number = unreduced(value);
    if (number instanceof Rational exact ? !exact.isWhole() : number.doubleValue() % 1 != 0) {
      throw new StokesException("expected a whole number, but found " + NumberKind.format(number));
    }
    return Math.abs(number.doubleValue()) < 0x1p62
        ? number.longValue()
        : (long) number.doubleValue();
  }

  static int integer(Value value) {
    long count = count(value);
    if (count != (int) count) {
      throw new StokesException(
          "the number " + Numbers.format((double) count) + " does not fit an int");
    }
    return (int) count;
  }

  static Form formOrTensor(Value value) {
    if (value instanceof Value.Numeral number) {
      Form scalar = FormulaForm.scalar(number.value(), number.kind().isExact());
      return number.kind().isExact() ? TermForm.of(scalar, number.kind()) : scalar;
    }
    if (value instanceof Value.Single single) {
      return single.form();
    }
    throw expected("a form or a tensor", value);
  }

  static Form form(Value value) {
    if (value.degree() < 0 || value.isTensor()) {
      throw expected("a form", value);
    }
    return formOrTensor(value);
  }

  static Form scalarForm(Value value) {
    if (!value.isScalar()) {
      throw expected("a scalar", value);
    }
    return form(value);
  }

  static Expr scalar(Value value) {
    return value instanceof Value.Numeral number
        ? number.value()
        : scalarForm(value).formulas().scalar();
  }

  /** A form or a tensor whose terms the engine holds, or can. */
  static TermForm terms(Value value) {
    Form form = formOrTensor(value);
    if (form instanceof FormulaForm && !form.isNumeric()) {
      throw expected("a form or tensor with constant coefficients", value);
    }
    return TermForm.of(form, NumberKind.DOUBLES);
  }

  /** The same, which must be a tensor or a number. */
  static TermForm tensor(Value value) {
    if (!value.isTensor() && !(value.isScalar() && form(value).isNumeric())) {
      throw expected(value.degree() > 0 ? "a tensor (to_tensor makes one)" : "a tensor", value);
    }
    return terms(value);
  }

  static KForm constantForm(Value value) {
    if (!form(value).isNumeric()) {
      throw expected("a form with constant coefficients", value);
    }
    return terms(value).polynomialForm().toDoubles();
  }

  static FormField field(Value value) {
    return FormField.wrap(form(value));
  }

  /** The elements of a vector. A lone scalar is a vector of one. */
  static List<Value> elements(Value value) {
    if (value instanceof Value.Array array) {
      return array.elements();
    }
    if (!value.isScalar()) {
      throw expected("a vector", value);
    }
    return List.of(value);
  }

  static <T> List<T> each(Value vector, Function<Value, T> cast) {
    return elements(vector).stream().map(cast).toList();
  }

  static boolean isMatrix(Value value) {
    return value instanceof Value.Array array
        && !array.elements().isEmpty()
        && array.elements().get(0) instanceof Value.Array;
  }

  /** Whether this is a rational or a double, or an array of those. */
  static boolean isRational(Value value) {
    return value instanceof Value.Array array
        ? array.elements().stream().allMatch(Casts::isRational)
        : value instanceof Value.Numeral number && number.value().isConstant();
  }

  static Number[] numbers(Value value) {
    return each(value, Casts::number).toArray(Number[]::new);
  }

  static double[] reals(Value value) {
    return elements(value).stream().mapToDouble(Casts::real).toArray();
  }

  static int[] integers(Value value) {
    return elements(value).stream().mapToInt(Casts::integer).toArray();
  }

  static List<Expr> scalars(Value value) {
    return each(value, Casts::scalar);
  }

  static FormField[] scalarFields(Value value) {
    return each(value, element -> FormField.wrap(scalarForm(element))).toArray(FormField[]::new);
  }

  /** A matrix, where a vector is one column. */
  static Number[][] matrix(Value value) {
    return each(value, Casts::numbers).toArray(Number[][]::new);
  }

  static double[][] realMatrix(Value value) {
    return each(value, Casts::reals).toArray(double[][]::new);
  }

  /** A matrix of formulas, where a vector is its diagonal. */
  static List<List<Expr>> metric(Value value) {
    return isMatrix(value) ? each(value, Casts::scalars) : Geometry.diagonal(scalars(value));
  }

  /** A matrix of forms, where a vector is one column and a form is the only entry. */
  static FormArray array(Value value) {
    List<List<Form>> rows =
        value instanceof Value.Array
            ? each(
                value,
                row -> row instanceof Value.Array ? each(row, Casts::form) : List.of(form(row)))
            : List.of(List.of(form(value)));
    return FormArray.of(
        rows.size(), rows.isEmpty() ? 0 : rows.get(0).size(), (i, j) -> rows.get(i).get(j));
  }

  /** Index rows, where a vector is one row. */
  static int[][] rows(Value value) {
    return isMatrix(value)
        ? each(value, Casts::integers).toArray(int[][]::new)
        : new int[][] {integers(value)};
  }
}

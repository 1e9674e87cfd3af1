package dev.stokes.language;

import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormArray;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.TermForm;
import dev.stokes.polynomial.TermSum;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The arguments of one call. A refusal of one of them points at that argument. */
record Arguments(Interpreter interpreter, List<Syntax> syntax, List<Value> values) {
  int size() {
    return values.size();
  }

  Value get(int i) {
    return values.get(i);
  }

  Arguments withFirst(Value first) {
    return new Arguments(
        interpreter, syntax, Stream.concat(Stream.of(first), values.stream().skip(1)).toList());
  }

  Algebra algebra() {
    return interpreter.algebra;
  }

  /** The normal form, with what has been assumed. */
  NormalForm normal() {
    return algebra().normal;
  }

  NumberKind kind() {
    return algebra().kind;
  }

  void warn(int i, String message) {
    interpreter.warn(syntax.get(i), message);
  }

  <T> T as(int i, Function<Value, T> cast) {
    return Fault.at(syntax.get(i).offset(), () -> cast.apply(values.get(i)));
  }

  /** The same, once the argument has moved to the engine that the user asked for. */
  private <T> T placed(int i, Function<Value, T> cast) {
    return as(i, value -> cast.apply(algebra().place(value)));
  }

  int integer(int i) {
    return as(i, Casts::integer);
  }

  Form form(int i) {
    return placed(i, Casts::form);
  }

  Form formOrTensor(int i) {
    return placed(i, Casts::formOrTensor);
  }

  FormulaForm formulas(int i) {
    return as(i, value -> Casts.form(value).formulas());
  }

  TermForm terms(int i) {
    return placed(i, Casts::terms);
  }

  /** A polynomial form or a tensor. */
  TermSum<?> sum(int i) {
    return placed(i, value -> Casts.terms(value).polynomial());
  }

  FormArray array(int i) {
    return placed(i, Casts::array);
  }

  Expr scalar(int i) {
    return as(i, Casts::scalar);
  }

  List<Expr> vector(int i) {
    return as(i, Casts::scalars);
  }

  /** The components of a vector, as forms of degree 0. */
  List<Form> components(int i) {
    return as(i, value -> Casts.each(value, Casts::scalarForm));
  }
}

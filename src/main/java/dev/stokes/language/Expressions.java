package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.KTensor;
import dev.stokes.algebra.LinearOperations;
import dev.stokes.algebra.Notation;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.field.VectorField;
import dev.stokes.language.Names.Letters;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;

/**
 * Reads values from the expression language. For names of your own, see {@link Scope}.
 *
 * <pre>{@code
 * FormField phi = Expressions.field("x dy - y dx");
 * KForm omega = Expressions.form("dw^dx + 2 dy^dz", Notation.of("w", "x", "y", "z"));
 * SmoothMap circle = Expressions.map("[cos(u1), sin(u1)]");
 * }</pre>
 *
 * <p>Without a notation, {@code x}, {@code y} and {@code z} stand for {@code x1}, {@code x2} and
 * {@code x3}. Bad text raises a {@link StokesException} with the line, the column and a caret.
 */
public final class Expressions {

  private Expressions() {}

  /** Reads a form whose coefficients may vary. */
  public static FormField field(String text) {
    return field(text, Notation.indexed());
  }

  /** Reads a form whose coefficients may vary, in a notation. */
  public static FormField field(String text, Notation notation) {
    return Scope.of(notation).field(text);
  }

  /** Reads a form with constant coefficients. */
  public static KForm form(String text) {
    return form(text, Notation.indexed());
  }

  /** Reads a form with constant coefficients, in a notation. */
  public static KForm form(String text, Notation notation) {
    return Scope.of(notation).read(text, Letters.COORDINATES, Casts::constantForm);
  }

  /** Reads a tensor such as {@code phi1*phi2}. */
  public static KTensor tensor(String text) {
    return Scope.of(Notation.indexed()).read(text, Letters.COORDINATES, Expressions::tensor);
  }

  /** Reads a tensor such as {@code a*b}, in which a notation's names are the 1-tensors. */
  public static KTensor tensor(String text, Notation notation) {
    return Scope.of(notation).read(text, Letters.TENSORS, Expressions::tensor);
  }

  private static KTensor tensor(Value value) {
    return KTensor.wrap(LinearOperations.toTensor(Casts.tensor(value).polynomial().terms()));
  }

  /** Reads a vector field such as {@code [-y, x]}. */
  public static VectorField vectorField(String text) {
    return vectorField(text, Notation.indexed());
  }

  /** Reads a vector field in a notation. */
  public static VectorField vectorField(String text, Notation notation) {
    return Scope.of(notation).vectorField(text);
  }

  /** Reads a map such as {@code [cos(u1), sin(u1)]}, whose parameters are u1, u2, …. */
  public static SmoothMap map(String text) {
    return Scope.of(Notation.indexed()).map(text);
  }

  /** Reads a constant such as {@code 2 pi}. */
  public static double number(String text) {
    return Scope.of(Notation.indexed()).number(text);
  }

  /** Reads a form whose coefficients are polynomials, and multiplies it out. 0.1 is 1/10. */
  public static PolynomialForm polynomial(String text, NumberKind kind) {
    return polynomial(text, kind, Notation.indexed());
  }

  /** Reads a polynomial form in a notation. */
  public static PolynomialForm polynomial(String text, NumberKind kind, Notation notation) {
    return Scope.of(notation).polynomial(text, kind);
  }

  /** Reads polynomials such as {@code [u1^2, u1 u2/3]}, for a map or a vector field. */
  public static PolynomialForm[] polynomials(String text, NumberKind kind) {
    return Scope.of(Notation.indexed()).polynomials(text, kind);
  }
}

package dev.stokes.geometry;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.calculus.Coframe;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormArray;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.calculus.Geometry;
import dev.stokes.calculus.ScalarMatrices;
import dev.stokes.field.FormField;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.normal.Assumptions;
import dev.stokes.symbolic.normal.NormalForm;
import dev.stokes.text.Markup;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A matrix of forms of one degree, such as a connection or a curvature. A vector is one column.
 *
 * <pre>{@code
 * Scope sphere = Scope.of(Notation.of("θ", "φ"));
 * FormMatrix coframe = sphere.matrix("[dθ, sin(θ) dφ]");
 * FormField euler = coframe.connection().curvature().euler(); // sin(θ)/(2 pi) dθ^dφ
 * }</pre>
 *
 * <p>Entries are fields, or polynomial forms that may be exact and distributed. Indices start at 1.
 * Immutable, and safe to share between threads. Bad input raises a {@link StokesException}.
 */
public final class FormMatrix {
  private final FormArray array;
  private final NormalForm normal;

  /** The numbers of polynomial entries, or null for fields. */
  private final @Nullable NumberKind kind;

  private FormMatrix(FormArray array, NormalForm normal, @Nullable NumberKind kind) {
    this.array =
        array.map(entry -> kind == null ? entry.formulas().in(false) : TermForm.of(entry, kind));
    this.normal = normal;
    this.kind = kind;
  }

  /**
   * Returns the matrix of fields with these entries.
   *
   * @hidden
   */
  @Internal
  public static FormMatrix wrap(FormArray array, Assumptions assumptions) {
    return new FormMatrix(array, NormalForm.DOUBLES.assuming(assumptions), null);
  }

  /**
   * Returns the matrix with these rows of fields. A zero of degree 0 stands for one of any degree.
   */
  public static FormMatrix of(FormField[][] rows) {
    return wrap(
        checked(rows, FormField::form),
        MetricField.assumptions(Stream.of(rows).flatMap(Stream::of)));
  }

  /** Returns the matrix with these rows of polynomial forms, of one kind of number. */
  public static FormMatrix of(PolynomialForm[][] rows) {
    FormArray array = checked(rows, TermForm::of);
    NumberKind kind = rows[0][0].kind();
    return new FormMatrix(array, kind.isExact() ? NormalForm.EXACT : NormalForm.DOUBLES, kind);
  }

  /** Returns the matrix with one column. */
  public static FormMatrix column(FormField... entries) {
    return of(Stream.of(entries).map(entry -> new FormField[] {entry}).toArray(FormField[][]::new));
  }

  /** Returns the identity matrix, of fields. */
  public static FormMatrix identity(int size) {
    return wrap(FormArray.of(Geometry.identity(Math.max(0, size)), false), Assumptions.NONE);
  }

  private static <T> FormArray checked(T[][] rows, Function<T, Form> form) {
    int degree =
        Stream.of(rows).flatMap(Stream::of).map(form).mapToInt(Form::degree).reduce(0, Math::max);
    return FormArray.of(
        rows.length,
        Stream.of(rows).mapToInt(row -> row.length).reduce(0, Math::max),
        (i, j) -> {
          if (j >= rows[i].length) {
            throw new StokesException(
                "row " + (i + 1) + " has " + rows[i].length + " entries, but another has more");
          }
          Form entry = form.apply(rows[i][j]);
          if (entry.degree() != degree && (entry.degree() > 0 || entry.termCount() > 0)) {
            throw new StokesException(
                "the entries of a matrix have one degree, but here are the degrees %s and %s"
                    .formatted(entry.degree(), degree));
          }
          return entry.degree() == degree ? entry : entry.zero(degree);
        });
  }

  private FormMatrix with(FormArray other) {
    return new FormMatrix(other, normal, kind);
  }

  private FormMatrix with(FormMatrix operand, FormArray result) {
    if (kind == null || operand.kind == null) {
      checkReal();
      operand.checkReal();
    }
    return new FormMatrix(
        result,
        (operand.kind == null ? NormalForm.DOUBLES.assuming(normal.assumptions()) : normal)
            .assuming(operand.normal.assumptions()),
        operand.kind == null ? null : kind);
  }

  private void checkReal() {
    if (kind != null && kind.modulus() != 0) {
      throw new StokesException("cannot turn " + kind + " into doubles");
    }
  }

  private FormField field(Form form) {
    checkReal();
    return FormField.wrap(form).assuming(normal.assumptions());
  }

  /** Returns the number of rows. */
  public int rows() {
    return array.height();
  }

  /** Returns the number of columns. */
  public int columns() {
    return array.width();
  }

  /** Returns the degree of the entries. */
  public int degree() {
    return array.degree();
  }

  private Form entry(int row, int column) {
    if (row < 1 || row > rows() || column < 1 || column > columns()) {
      throw new StokesException(
          "a matrix of %s has no entry [%d,%d]".formatted(array.shape(), row, column));
    }
    return array.get(row - 1, column - 1);
  }

  /** Returns an entry as a field. */
  public FormField get(int row, int column) {
    return field(entry(row, column));
  }

  /** Returns an entry as a polynomial form, in the matrix's own numbers and where it lies. */
  public PolynomialForm polynomial(int row, int column) {
    return TermForm.of(entry(row, column), NumberKind.DOUBLES).polynomialForm();
  }

  /** Returns the matrix of fields with each entry changed. */
  public FormMatrix map(UnaryOperator<FormField> change) {
    return of(
        array.rows().stream()
            .map(row -> row.stream().map(this::field).map(change).toArray(FormField[]::new))
            .toArray(FormField[][]::new));
  }

  /** Returns the exterior derivative of each entry. */
  public FormMatrix d() {
    return with(array.map(Form::d));
  }

  /** Returns the matrix scaled by a number. */
  public FormMatrix times(Number factor) {
    return with(
        array.map(
            entry ->
                entry.times(
                    Expr.constant(factor instanceof Double ? factor : Rational.from(factor)))));
  }

  /** Returns the sum with a matrix of the same shape and degree. */
  public FormMatrix plus(FormMatrix other) {
    return with(other, array.plus(other.array));
  }

  /** Returns the difference from a matrix of the same shape and degree. */
  public FormMatrix minus(FormMatrix other) {
    return plus(other.times(-1));
  }

  /** Returns the matrix product, with entries wedged. */
  public FormMatrix wedge(FormMatrix other) {
    return with(other, array.wedge(other.array));
  }

  /** Returns the matrix with rows for columns. */
  public FormMatrix transpose() {
    return with(array.transpose());
  }

  /** Returns the sum of the diagonal. */
  public FormField trace() {
    return field(array.trace());
  }

  private ScalarMatrices scalars() {
    return new ScalarMatrices(kind == null ? NumberKind.DOUBLES : kind, normal);
  }

  /** Returns the determinant, for scalars or forms of even degree. */
  public FormField determinant() {
    return field(
        degree() > 0
            ? array.principalMinors(array.size())
            : FormulaForm.scalar(scalars().determinant(array.scalars()), false));
  }

  /** Returns the inverse of a matrix of scalars, and refuses one that is singular. */
  public FormMatrix inverse() {
    return with(FormArray.of(scalars().requireInverse(array.scalars()), normal.isExact()));
  }

  /** Returns the Pfaffian of an antisymmetric matrix. */
  public FormField pfaffian() {
    return field(array.pfaffian(normal));
  }

  private Coframe coframe(double[] signature) {
    if (columns() != 1) {
      throw new StokesException("a coframe is one column, but this is " + array.shape());
    }
    return new Coframe(
        array.rows().stream().map(row -> row.get(0).formulas()).toList(),
        Arrays.stream(signature).mapToObj(Expr::constant).toList(),
        normal);
  }

  /**
   * Returns the Levi-Civita matrix ω of this column of 1-forms E, so that dE + ω ∧ E = 0.
   *
   * @param signature the squares of the orthonormal E^a, or none for 1
   */
  public FormMatrix connection(double... signature) {
    return with(coframe(signature).connection());
  }

  /**
   * Returns the metric in which this column of 1-forms is orthonormal, with a signature or none.
   */
  public MetricField metric(double... signature) {
    checkReal();
    return new MetricField(coframe(signature).metric(), normal.assumptions());
  }

  /** Returns dA + A ∧ A. */
  public FormMatrix curvature() {
    return with(array.curvature(normal));
  }

  /** Returns the 2k-form in det(1 + iF/2π). */
  public FormField chern(int k) {
    return field(array.chern(k, normal));
  }

  /** Returns the 4k-form in det(1 + F/2π). */
  public FormField pontryagin(int k) {
    return field(array.pontryagin(k, normal));
  }

  /** Returns Pf(F/2π). */
  public FormField euler() {
    return field(array.euler(normal));
  }

  /** Returns the rows in a notation, in a way that parses back. */
  public String toString(Notation notation) {
    return array.rows().stream()
        .map(row -> row.stream().map(entry -> entry.print(notation, Markup.PLAIN, 100)).toList())
        .toList()
        .toString();
  }

  @Override
  public String toString() {
    return toString(Notation.indexed());
  }
}

package dev.stokes.polynomial;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.LinearOperations;
import dev.stokes.algebra.Literals;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.algebra.TermDatasets;
import dev.stokes.calculus.Form;
import dev.stokes.engine.kernel.NumberMatrix;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Matrices;
import dev.stokes.field.FormField;
import dev.stokes.number.NumberKind;
import dev.stokes.symbolic.Rounding;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;

/**
 * A differential k-form whose coefficients are polynomials, as a sum of (index row, monomial,
 * coefficient) terms. With no variables it is a constant form in exact numbers, and with degree 0 a
 * polynomial.
 *
 * <pre>{@code
 * PolynomialForm phi = Expressions.polynomial("x^2 y/3 dz", NumberKind.RATIONALS);
 * PolynomialForm curl = phi.d(); // 2/3 x1 x2 dx1^dx3 + 1/3 x1^2 dx2^dx3
 * boolean proved = ExactDomain.simplex(3).verify(phi.wedge(PolynomialForm.dx(phi.kind(), 1))).agrees();
 * }</pre>
 *
 * <p>Unlike a {@link FormField} it is multiplied out, and may be as large as the cluster. See
 * {@link TermSum} for threads, Spark jobs and kinds of number.
 */
public final class PolynomialForm extends TermSum<PolynomialForm> {
  private static final long serialVersionUID = 1L;

  PolynomialForm(Terms terms) {
    super(terms);
  }

  /**
   * Returns a form with other terms.
   *
   * @hidden
   */
  @Internal
  @Override
  public PolynomialForm with(Terms newTerms) {
    return new PolynomialForm(newTerms);
  }

  /** Returns the sum of index rows, with a coefficient for each, one for all, or none for 1. */
  public static PolynomialForm of(NumberKind kind, int[][] rows, Number... coefficients) {
    return new PolynomialForm(Literals.of(true, kind, rows, null, coefficients));
  }

  /** Returns the sum of terms, where {@code powers[t][j]} is the power of x(j+1) in term t. */
  public static PolynomialForm of(
      NumberKind kind, int[][] rows, int[][] powers, Number... coefficients) {
    return new PolynomialForm(Literals.of(true, kind, rows, powers, coefficients));
  }

  /** Returns a number as a form of degree 0; {@code coefficient()} reads it back. */
  public static PolynomialForm scalar(NumberKind kind, Number value) {
    return of(kind, new int[][] {{}}, value);
  }

  /** Returns the polynomial x_i. */
  public static PolynomialForm coordinate(NumberKind kind, int index) {
    return dx(kind, index).homotopy();
  }

  /** Returns the elementary form dx_i ∧ dx_j ∧ …. */
  public static PolynomialForm dx(NumberKind kind, int... indices) {
    return of(kind, new int[][] {indices});
  }

  /** Returns the zero form of a degree. */
  public static PolynomialForm zero(NumberKind kind, int degree) {
    return new PolynomialForm(Literals.zero(true, kind, degree));
  }

  /** Returns a form of doubles in a kind of number; see {@link #as}. */
  public static PolynomialForm from(KForm form, NumberKind kind) {
    return new PolynomialForm(form.terms()).as(kind);
  }

  /**
   * Multiplies out a field, and refuses one that is not a polynomial. In exact numbers π and √2
   * become the decimals of their doubles.
   */
  public static PolynomialForm from(FormField field, NumberKind kind) {
    return TermForm.of(field.form().map(Rounding::fully), kind).polynomialForm();
  }

  /**
   * Returns the sum of a Dataset with the columns of {@link #toDataset}; a constant form needs no
   * variables or powers. It runs jobs that check every row and store the sum.
   */
  public static PolynomialForm from(Dataset<?> terms, int degree, NumberKind kind) {
    return new PolynomialForm(
        TermDatasets.read(terms, IndexRows.ALTERNATING, kind, degree, null, false));
  }

  /** Returns the form as formulas in doubles, or refuses one too large for the driver. */
  public FormField toField() {
    return TermForm.of(this).toField();
  }

  /** Returns a constant form with its coefficients rounded to doubles. */
  public KForm toDoubles() {
    terms.checkConstant("only a constant form is a KForm");
    return KForm.wrap(TermMaps.tight(as(NumberKind.DOUBLES).terms));
  }

  /** Returns a constant form as a tensor, in which each term becomes k! signed permutations. */
  public ExactTensor toTensor() {
    return new ExactTensor(LinearOperations.toTensor(terms));
  }

  /** Returns the polynomial that multiplies an index row. The row's order gives its sign. */
  public PolynomialForm component(int... index) {
    return with(LinearOperations.component(terms, index));
  }

  /** Returns this ∧ other. With degree 0 on either side, this is the plain product. */
  public PolynomialForm wedge(PolynomialForm other) {
    return with(TermArithmetic.product(terms, other.terms));
  }

  /** Returns this ∧ … ∧ this with {@code exponent} factors, and the number 1 for none. */
  public PolynomialForm power(int exponent) {
    boolean polynomial = degree() == 0 && exponent > 1 && !isConstant();
    return (polynomial ? SparsePower.of(this, exponent) : Optional.<PolynomialForm>empty())
        .orElseGet(() -> with(TermArithmetic.power(terms, exponent)));
  }

  /** Returns the exterior derivative. */
  public PolynomialForm d() {
    return with(TermCalculus.exterior(this));
  }

  /** Returns the form with each coefficient differentiated along the coordinate x_i. */
  public PolynomialForm partial(int index) {
    return with(TermCalculus.partial(this, index));
  }

  /** Returns the constant form at a point. */
  public PolynomialForm at(Number... point) {
    return with(TermCalculus.at(this, Matrices.of(kind(), point)));
  }

  /** Puts a vector field, whose components are polynomials, into the first slot. */
  public PolynomialForm contract(PolynomialForm... field) {
    return polynomial(TermForm.of(this).contract(scalars(field)));
  }

  private List<Form> scalars(PolynomialForm[] components) {
    return Stream.of(components)
        .<Form>map(component -> TermForm.of(component.scalarLike(this)))
        .toList();
  }

  private static PolynomialForm polynomial(Form result) {
    return ((TermForm) result).polynomialForm();
  }

  /** Returns the Lie derivative along a vector field X: ι_X d + d ι_X. */
  public PolynomialForm lie(PolynomialForm... field) {
    return polynomial(TermForm.of(this).lie(scalars(field)));
  }

  /** Returns the pullback along the map whose components are these polynomials. */
  public PolynomialForm pullback(PolynomialForm... map) {
    return with(Pullbacks.byMap(this, map));
  }

  /**
   * Returns the radial homotopy operator from the origin. For a closed form the result is a
   * potential. It divides by each term's degree, which a prime may make zero.
   */
  public PolynomialForm homotopy() {
    return with(TermCalculus.homotopy(this));
  }

  /** Returns the Euclidean Hodge star on R^n. */
  public PolynomialForm hodge(int dimension) {
    return with(LinearOperations.complement(terms, dimension));
  }

  /**
   * Returns the Hodge star for a symmetric matrix g. In exact numbers, √|det g| must be rational.
   */
  public PolynomialForm hodge(Number[][] metric) {
    return polynomial(new ConstantMetric(kind(), metric).star(TermForm.of(this)));
  }

  /** Returns Σ a_I b_J det M[I, J] for constant forms, where M is the product on 1-forms. */
  public Number inner(PolynomialForm other, Number[][] product) {
    if (terms.shape().isPlain() && other.terms.shape().isPlain()) {
      return KForm.wrap(terms).inner(KForm.wrap(other.terms), Matrices.doubles(product));
    }
    NumberMatrix matrix = NumberMatrix.of(kind(), product);
    matrix.checkSquare("the matrix");
    other.terms.checkCoveredBy(matrix, "the matrix");
    return with(Pullbacks.atEachPoint(this, product)).inner(other);
  }

  /** This, refused unless it is a polynomial in another value's kind of number. */
  PolynomialForm scalarLike(TermSum<?> other) {
    TermArithmetic.checkSameKind(other.terms, terms);
    if (degree() != 0) {
      throw new StokesException(
          "a component must be a scalar, but this is a " + degree() + "-form");
    }
    return this;
  }
}

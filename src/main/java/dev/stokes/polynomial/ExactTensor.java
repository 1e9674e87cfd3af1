package dev.stokes.polynomial;

import dev.stokes.Internal;
import dev.stokes.algebra.KTensor;
import dev.stokes.algebra.LinearOperations;
import dev.stokes.algebra.Literals;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.algebra.TermDatasets;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.number.NumberKind;
import org.apache.spark.sql.Dataset;

/**
 * A {@link KTensor} whose constant coefficients may be rationals or residues.
 *
 * <pre>{@code
 * ExactTensor t = ExactTensor.of(NumberKind.RATIONALS, new int[][] {{1, 2, 3}}, 1);
 * PolynomialForm sixth = t.toForm(); // 1/6 dx1^dx2^dx3
 * }</pre>
 */
public final class ExactTensor extends TermSum<ExactTensor> {
  private static final long serialVersionUID = 1L;

  ExactTensor(Terms terms) {
    super(terms);
  }

  /**
   * Returns a tensor with other terms.
   *
   * @hidden
   */
  @Internal
  @Override
  public ExactTensor with(Terms newTerms) {
    return new ExactTensor(newTerms);
  }

  /** Returns the sum of index rows, with a coefficient for each, one for all, or none for 1. */
  public static ExactTensor of(NumberKind kind, int[][] rows, Number... coefficients) {
    return new ExactTensor(Literals.of(false, kind, rows, null, coefficients));
  }

  /** Returns a tensor of doubles in a kind of number; see {@link #as}. */
  public static ExactTensor from(KTensor tensor, NumberKind kind) {
    return new ExactTensor(tensor.terms()).as(kind);
  }

  /**
   * Returns the sum of a Dataset of terms; see {@link PolynomialForm#from(Dataset, int,
   * NumberKind)}.
   */
  public static ExactTensor from(Dataset<?> terms, int degree, NumberKind kind) {
    return new ExactTensor(TermDatasets.read(terms, IndexRows.ORDERED, kind, degree, null, false));
  }

  /** Returns the tensor with its coefficients rounded to doubles. */
  public KTensor toDoubles() {
    return KTensor.wrap(as(NumberKind.DOUBLES).terms);
  }

  /** Returns this ⊗ other. */
  public ExactTensor tensorProduct(ExactTensor other) {
    return with(TermArithmetic.product(terms, other.terms));
  }

  /** Returns Spivak's Alt of this tensor, with its 1/k!. A prime up to k cannot divide by that. */
  public ExactTensor alt() {
    return toForm().toTensor();
  }

  /** Returns Alt of this tensor as a form. */
  public PolynomialForm toForm() {
    return new PolynomialForm(LinearOperations.toForm(terms));
  }
}

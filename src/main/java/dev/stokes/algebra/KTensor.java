package dev.stokes.algebra;

import dev.stokes.Internal;
import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.engine.spark.Mllib;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.number.NumberKind;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.sql.Dataset;

/**
 * A k-tensor: a multilinear map from k vectors to a number, as a sum of terms c φ_i ⊗ φ_j ⊗ ….
 *
 * <pre>{@code
 * KTensor s = KTensor.of(new int[][] {{1, 2}, {2, 3}}, 1, 2); // phi1*phi2 + 2 phi2*phi3
 * KForm alternating = s.tensorProduct(KTensor.phi(4)).toForm();
 * }</pre>
 *
 * <p>See {@link Multilinear} for threads, Spark jobs and values that are not finite.
 */
public final class KTensor extends Multilinear<KTensor> {
  private static final long serialVersionUID = 1L;

  private KTensor(Terms terms) {
    super(terms);
  }

  /**
   * Wraps the engine's terms that do not alternate.
   *
   * @hidden
   */
  @Internal
  public static KTensor wrap(Terms terms) {
    return new KTensor(terms);
  }

  @Override
  KTensor with(Terms newTerms) {
    return new KTensor(newTerms);
  }

  /** Returns the sum of index rows, with a coefficient for each, one for all, or none for 1. */
  public static KTensor of(int[][] rows, double... coefficients) {
    return new KTensor(
        Literals.of(false, NumberKind.DOUBLES, rows, null, Literals.boxed(coefficients)));
  }

  /** Returns the elementary tensor φ_i ⊗ φ_j ⊗ …. */
  public static KTensor phi(int... indices) {
    return of(new int[][] {indices});
  }

  /** Returns a number as a tensor of degree 0; {@code coefficient()} reads it back. */
  public static KTensor scalar(double value) {
    return of(new int[][] {{}}, value);
  }

  /** Returns the zero tensor of a degree. */
  public static KTensor zero(int degree) {
    return new KTensor(Literals.zero(false, NumberKind.DOUBLES, degree));
  }

  /** Returns a tensor with random rows and coefficients; see {@link KForm#random}. */
  public static KTensor random(long termCount, int degree, int dimension, long seed) {
    return new KTensor(RandomTerms.of(false, termCount, degree, dimension, seed));
  }

  /** Returns the sum of a Dataset of terms; see {@link KForm#from(Dataset, int)}. */
  public static KTensor from(Dataset<?> terms, int degree) {
    return new KTensor(TermDatasets.readPlain(terms, IndexRows.ORDERED, degree));
  }

  /** Returns the 2-tensor whose value on u and v is uᵀAv. */
  public static KTensor from(double[][] matrix) {
    return new KTensor(Literals.entries(LinearMap.of(matrix), false));
  }

  /** Returns the 2-tensor whose value on u and v is uᵀAv. */
  public static KTensor from(Matrix matrix) {
    return new KTensor(Literals.entries(Mllib.linearMap(matrix), false));
  }

  /** Returns the 2-tensor of a distributed matrix, whose row 0 becomes index 1. Runs a job. */
  public static KTensor from(CoordinateMatrix matrix) {
    return new KTensor(TermDatasets.read(matrix));
  }

  /** Returns this ⊗ other. */
  public KTensor tensorProduct(KTensor other) {
    return new KTensor(terms.times(other.terms));
  }

  /** Returns Spivak's Alt of this tensor, with its 1/k!. It has up to k! terms for each here. */
  public KTensor alt() {
    return toForm().toTensor();
  }

  /** Returns Alt of this tensor as a form, in one pass over the terms. */
  public KForm toForm() {
    return KForm.wrap(LinearOperations.toForm(terms));
  }
}

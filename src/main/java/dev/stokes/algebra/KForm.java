package dev.stokes.algebra;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.engine.spark.Mllib;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Matrices;
import dev.stokes.number.NumberKind;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.sql.Dataset;

/**
 * An alternating k-form with constant coefficients.
 *
 * <pre>{@code
 * KForm a = KForm.of(new int[][] {{3, 5, 4}, {4, 6, 1}}, 2, 7); // 7 dx1^dx4^dx6 - 2 dx3^dx4^dx5
 * KForm b = a.wedge(KForm.dx(2)).hodge(Metric.euclidean(7));
 * KForm big = KForm.from(spark.read().parquet(path), 6);
 * }</pre>
 *
 * <p>A form is kept canonical: each row is sorted, with the sign of the permutation; a row that
 * repeats an index is dropped; like terms are summed. The value of dx_I on k vectors is the
 * determinant of their rows I, as in Spivak's <i>Calculus on Manifolds</i>. See {@link Multilinear}
 * for threads, Spark jobs and values that are not finite.
 */
public final class KForm extends Multilinear<KForm> {
  private static final long serialVersionUID = 1L;

  private KForm(Terms terms) {
    super(terms);
  }

  /**
   * Wraps the engine's alternating terms.
   *
   * @hidden
   */
  @Internal
  public static KForm wrap(Terms terms) {
    return new KForm(terms);
  }

  @Override
  KForm with(Terms newTerms) {
    return new KForm(newTerms);
  }

  /** Returns the sum of index rows, with a coefficient for each, one for all, or none for 1. */
  public static KForm of(int[][] rows, double... coefficients) {
    return new KForm(
        Literals.of(true, NumberKind.DOUBLES, rows, null, Literals.boxed(coefficients)));
  }

  /** Returns the elementary form dx_i ∧ dx_j ∧ …. */
  public static KForm dx(int... indices) {
    return of(new int[][] {indices});
  }

  /** Returns a number as a form of degree 0; {@code coefficient()} reads it back. */
  public static KForm scalar(double value) {
    return of(new int[][] {{}}, value);
  }

  /** Returns the zero form of a degree. */
  public static KForm zero(int degree) {
    return new KForm(Literals.zero(true, NumberKind.DOUBLES, degree));
  }

  /** Returns the 1-form Σ v_i dx_i. */
  public static KForm oneForm(double... components) {
    return new KForm(Literals.entries(LinearMap.of(components), true));
  }

  /** Returns the 1-form Σ v_i dx_i. */
  public static KForm oneForm(Vector components) {
    return new KForm(Literals.entries(Mllib.linearMap(components), true));
  }

  /** Returns dx1 ∧ … ∧ dxn. */
  public static KForm volume(int dimension) {
    return general(dimension, dimension);
  }

  /**
   * Returns the form with a term for every k-subset of 1…n. The coefficients follow the
   * colexicographic order 12, 13, 23, 14, …; give one for each, one for all, or none for 1.
   */
  public static KForm general(int dimension, int degree, double... coefficients) {
    return new KForm(
        Literals.general(
            dimension, new int[0], degree, NumberKind.DOUBLES, Literals.boxed(coefficients)));
  }

  /** Returns the form with a term for every k-subset of some indices, in the same order. */
  public static KForm general(int[] indices, int degree, double... coefficients) {
    return new KForm(
        Literals.general(
            indices.length,
            indices.clone(),
            degree,
            NumberKind.DOUBLES,
            Literals.boxed(coefficients)));
  }

  /**
   * Returns a form with this many distinct random rows, or all rows if there are fewer. Its
   * coefficients are integers from −9 to 9. A seed gives the same form on the driver and on Spark.
   */
  public static KForm random(long termCount, int degree, int dimension, long seed) {
    return new KForm(RandomTerms.of(true, termCount, degree, dimension, seed));
  }

  /**
   * Returns the sum of a Dataset with the columns {@value Term#INDEX} and {@value
   * Term#COEFFICIENT}. It runs a job that checks every row and stores the sum, so the form stays
   * one value even if the Dataset is not deterministic or its files change.
   */
  public static KForm from(Dataset<?> terms, int degree) {
    return new KForm(TermDatasets.readPlain(terms, IndexRows.ALTERNATING, degree));
  }

  /**
   * Returns the 2-form whose value on u and v is uᵀAv, for an antisymmetric A. Runs a job, and
   * refuses any other matrix; {@code KTensor.from(a).toForm()} takes the antisymmetric part.
   */
  public static KForm from(CoordinateMatrix matrix) {
    KTensor tensor = KTensor.from(matrix);
    KForm form = tensor.toForm();
    if (!form.toTensor().isCloseTo(tensor, 1e-12)) {
      int[] place = tensor.minus(form.toTensor()).zap(0.5).firstTerms(1).get(0).getIndex();
      throw new StokesException(
          "a 2-form needs an antisymmetric matrix, but the entries at (%s, %s) and its mirror image do not sum to zero"
              .formatted(place[0] - 1, place[1] - 1));
    }
    return form;
  }

  /** Returns the vector w with w · z = det(v1, …, v(n−1), z), for the columns v of a matrix. */
  public static double[] cross(double[][] vectors) {
    return Matrices.doubles(LinearMap.of(vectors).cross(NumberKind.DOUBLES));
  }

  /** Returns the cross product of the n − 1 columns of a matrix with n rows. */
  public static double[] cross(Matrix vectors) {
    return Matrices.doubles(Mllib.linearMap(vectors).cross(NumberKind.DOUBLES));
  }

  /** Returns this ∧ other. */
  public KForm wedge(KForm other) {
    return new KForm(terms.times(other.terms));
  }

  /** Returns this ∧ … ∧ this with {@code exponent} factors, and the number 1 for none. */
  public KForm power(int exponent) {
    return new KForm(TermArithmetic.power(terms, exponent));
  }

  /** Returns the Hodge star for a metric. */
  public KForm hodge(Metric metric) {
    return new KForm(metric.star(terms));
  }

  /** Returns Σ a_I b_J det M[I, J], where M is the product on 1-forms: the inverse of a metric. */
  public double inner(KForm other, double[][] product) {
    return inner(other, LinearMap.of(product));
  }

  /** Returns Σ a_I b_J det M[I, J], where M is the product on 1-forms: the inverse of a metric. */
  public double inner(KForm other, Matrix product) {
    return inner(other, Mllib.linearMap(product));
  }

  private double inner(KForm other, LinearMap product) {
    TermArithmetic.checkAlike(terms, other.terms, "take the inner product of");
    return InnerProduct.of(terms, other.terms, product);
  }

  /** Returns the same map as a tensor, in which each term becomes k! signed permutations. */
  public KTensor toTensor() {
    return KTensor.wrap(LinearOperations.toTensor(terms));
  }
}

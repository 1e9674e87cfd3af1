package dev.stokes.algebra;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.engine.spark.Jobs;
import dev.stokes.engine.spark.LocalTerms;
import dev.stokes.engine.spark.Mllib;
import dev.stokes.engine.spark.SparkTerms;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;
import dev.stokes.text.Markup;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link KForm} and a {@link KTensor} share: a sparse sum of (index row, coefficient) terms
 * that maps k vectors to a number.
 *
 * <p>Values are immutable and safe to share between threads. A small value stays on the driver and
 * launches no Spark job. A value is {@linkplain #isDistributed distributed} if it came from a
 * Dataset, has a distributed operand, or is large while a Spark session is running. A distributed
 * result is computed when something first reads it, and any method that returns other than a form,
 * a tensor or a Dataset may then run a job. Only values on the driver can be serialized.
 *
 * <p>Only exact zeros are dropped. A coefficient that is not finite, like all bad input, raises a
 * {@link StokesException}. Matrices are given by rows, and indices start at 1.
 *
 * @param <T> the type of the value itself
 */
public abstract sealed class Multilinear<T extends Multilinear<T>>
    implements Iterable<Term>, Serializable permits KForm, KTensor {
  private static final long serialVersionUID = 1L;
  private static final int TERMS_SHOWN = 100;
  private static final double ZAP_TOLERANCE = 1e-7;

  @SuppressWarnings("serial") // The driver's terms are serializable; Spark's are refused.
  final Terms terms;

  Multilinear(Terms terms) {
    this.terms = terms;
  }

  abstract T with(Terms newTerms);

  /**
   * Wraps the engine's plain terms as a form or a tensor.
   *
   * @hidden
   */
  @Internal
  public static Multilinear<?> of(Terms terms) {
    return terms.shape().isTensor() ? KTensor.wrap(terms) : KForm.wrap(terms);
  }

  /**
   * Returns the engine's view of the value.
   *
   * @hidden
   */
  @Internal
  public final Terms terms() {
    return terms;
  }

  /** Returns k, the number of vectors that the value takes. Zero keeps its degree. */
  public final int degree() {
    return terms.degree();
  }

  /** Returns the largest index used, or 0: the dimension of the least space the value lives on. */
  public final int dimension() {
    return terms.maxIndex();
  }

  /** Returns the number of terms. */
  public final long termCount() {
    return terms.size();
  }

  /** Returns whether there are no terms. */
  public final boolean isZero() {
    return terms.size() == 0;
  }

  /** Returns whether Spark holds the terms. */
  public final boolean isDistributed() {
    return terms.session().isPresent();
  }

  /** Returns the same value held by Spark, so that operations on it run there. */
  public final T distribute(SparkSession spark) {
    return with(terms.on(spark));
  }

  /** Returns the same value held by the driver, or refuses one too large for its heap. */
  public final T collect() {
    return with(terms.collect());
  }

  /** Returns the terms as a Dataset, in no particular order. */
  public final Dataset<Term> toDataset(SparkSession spark) {
    return TermDatasets.toDataset(terms, spark);
  }

  /** Returns the square matrix A of a value of degree 2, where its value on u and v is uᵀAv. */
  public final CoordinateMatrix toCoordinateMatrix(SparkSession spark) {
    return TermDatasets.toMatrix(terms, spark);
  }

  /** Returns the sum with a value of the same degree. */
  public final T plus(T other) {
    return with(TermArithmetic.plus(terms, other.terms));
  }

  /** Returns the difference from a value of the same degree. */
  public final T minus(T other) {
    return plus(other.negate());
  }

  /** Returns the value with each sign changed. */
  public final T negate() {
    return times(-1);
  }

  /** Returns the value scaled by a number. */
  public final T times(double factor) {
    return with(TermArithmetic.times(terms, factor));
  }

  /** Returns the value divided by a number that is not zero. */
  public final T dividedBy(double divisor) {
    if (!Double.isFinite(divisor)) {
      throw new StokesException("cannot divide by " + divisor);
    }
    return with(TermArithmetic.dividedBy(terms, divisor));
  }

  /**
   * Returns the coefficient of an index row, or 0. A form's row may be in any order, and gives its
   * sign. With no indices, this is the number that a value of degree 0 holds.
   */
  public final double coefficient(int... index) {
    return LinearOperations.coefficient(terms, index).doubleValue();
  }

  /** Returns the value with one coefficient replaced, as {@link #coefficient} would read it. */
  public final T withCoefficient(int[] index, double coefficient) {
    int[] row = index.clone();
    Rows.check(row, coefficient, degree());
    Terms term =
        Literals.of(
            terms.shape().alternating(), NumberKind.DOUBLES, new int[][] {row}, null, coefficient);
    if (terms.shape().alternating() && Signs.sort(row) == 0 && coefficient != 0) {
      throw new StokesException("a form has no term " + Rows.show(index) + ": an index repeats");
    }
    return with(terms.map((other, c) -> Arrays.equals(other, row) ? 0 : c).plus(term));
  }

  /**
   * Returns the value with a function applied to each term. On Spark it runs at once and its
   * results are stored, so a function that draws random numbers still gives one fixed value.
   */
  public final T mapCoefficients(CoefficientFunction function) {
    if (isDistributed()) {
      Jobs.checkSerializable(function);
    }
    Terms mapped = terms.map((row, c) -> function.apply(row.clone(), c));
    return with(mapped instanceof SparkTerms remote ? remote.pinned() : mapped);
  }

  /**
   * Iterates over the terms: in order of their rows on the driver, and in no particular order, one
   * partition at a time, from Spark.
   */
  @Override
  public final Iterator<Term> iterator() {
    return terms instanceof LocalTerms local
        ? TermDatasets.terms(local.sorted())
        : Iterators.flatMap(terms.iterator(), TermDatasets::terms);
  }

  /** Returns up to {@code limit} terms, the first in order of their rows; the rest stay put. */
  public final List<Term> firstTerms(int limit) {
    List<Term> first = new ArrayList<>();
    TermDatasets.terms(terms.first(limit)).forEachRemaining(first::add);
    return List.copyOf(first);
  }

  /** Returns the value on the k columns of a matrix, which may have spare rows. */
  public final double evaluate(double[][] vectors) {
    return evaluateOn(LinearMap.of(vectors));
  }

  /** Returns the value on the k columns of a matrix, which may have spare rows. */
  public final double evaluate(Matrix vectors) {
    return evaluateOn(Mllib.linearMap(vectors));
  }

  /**
   * Returns the value on the k columns of a matrix.
   *
   * @hidden
   */
  @Internal
  public final double evaluateOn(LinearMap vectors) {
    return LinearOperations.evaluate(terms, vectors).doubleValue();
  }

  /** Returns the value on k vectors. */
  public final double evaluate(Vector... vectors) {
    return evaluateOn(Mllib.linearMap(vectors));
  }

  /** Returns the value of a 1-form or 1-tensor on a vector. */
  public final double evaluate(double[] vector) {
    return evaluateOn(LinearMap.of(vector));
  }

  /** Puts a vector into the first slot, which lowers the degree by one. */
  public final T contract(double[] vector) {
    return with(LinearOperations.contract(terms, LinearMap.of(vector)));
  }

  /** Puts a vector into the first slot, which lowers the degree by one. */
  public final T contract(Vector vector) {
    return with(LinearOperations.contract(terms, Mllib.linearMap(vector)));
  }

  /** Contracts with each column of a matrix in turn. */
  public final T contract(double[][] vectors) {
    return with(LinearOperations.contract(terms, LinearMap.of(vectors)));
  }

  /** Contracts with each column of a matrix in turn. */
  public final T contract(Matrix vectors) {
    return with(LinearOperations.contract(terms, Mllib.linearMap(vectors)));
  }

  /**
   * Substitutes dx_i = Σ M_ir dy_r for any rectangular M. A dense form goes through a factorization
   * of M, which can leave rounding residue where the exact result is zero; {@link #zap} drops it.
   */
  public final T pullback(double[][] matrix) {
    return with(Pullback.of(terms, LinearMap.of(matrix)));
  }

  /** Substitutes dx_i = Σ M_ir dy_r; see {@link #pullback(double[][])}. */
  public final T pullback(Matrix matrix) {
    return with(Pullback.of(terms, Mllib.linearMap(matrix)));
  }

  /** Replaces each dx_i with v_i dx_i. */
  public final T stretch(double... factors) {
    return with(LinearOperations.stretch(terms, LinearMap.of(factors)));
  }

  /** Replaces each dx_i with v_i dx_i. */
  public final T stretch(Vector factors) {
    return with(LinearOperations.stretch(terms, Mllib.linearMap(factors)));
  }

  /** Returns the terms that use only these indices. */
  public final T keep(int... indices) {
    return with(LinearOperations.select(terms, indices, true));
  }

  /** Returns the terms that use none of these indices. */
  public final T discard(int... indices) {
    return with(LinearOperations.select(terms, indices, false));
  }

  /** Drops the terms below 1e-7 times the largest. */
  public final T zap() {
    return zap(ZAP_TOLERANCE);
  }

  /** Drops the terms below {@code tolerance} times the largest. The others are not rounded. */
  public final T zap(double tolerance) {
    return with(TermArithmetic.zap(terms, tolerance));
  }

  /** Returns the Euclidean inner product: the sum of the products of like coefficients. */
  public final double inner(T other) {
    return TermArithmetic.inner(terms, other.terms).doubleValue();
  }

  /** Returns the Euclidean norm of the coefficients. A result too large to keep streams into it. */
  public final double norm() {
    return terms.norm();
  }

  /** Returns the largest absolute coefficient, or 0. */
  public final double maxNorm() {
    return terms.maxAbs();
  }

  /**
   * Returns whether the degrees are equal and no coefficient differs by more than {@code tolerance}
   * times the largest in either value.
   */
  public final boolean isCloseTo(T other, double tolerance) {
    double allowed =
        TermArithmetic.checkedTolerance(tolerance) * Math.max(maxNorm(), other.maxNorm());
    return degree() == other.degree() && minus(other).maxNorm() <= allowed;
  }

  /**
   * Returns whether the kind, the degree and all terms are exactly equal, wherever they are held.
   */
  @Override
  public final boolean equals(@Nullable Object object) {
    return object instanceof Multilinear<?> other
        && getClass() == other.getClass()
        && TermArithmetic.areEqual(terms, other.terms);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(new double[] {degree(), (double) termCount(), dimension(), maxNorm()});
  }

  /** Returns the first 100 terms as in {@code dx1^dx2 - 2 dx1^dx3}, and a count of the rest. */
  @Override
  public final String toString() {
    return toString(Notation.indexed());
  }

  /** Returns the first 100 terms in a notation, and a count of the rest. */
  public final String toString(Notation notation) {
    return toString(notation, TERMS_SHOWN);
  }

  /** Returns the first terms in a notation. If none is left out, it parses back to this value. */
  public final String toString(Notation notation, int limit) {
    return Printer.symbolic(terms, notation, Markup.PLAIN, limit);
  }

  /** Returns the first 100 terms as the table that the paper prints. */
  public final String toTable() {
    return toTable(TERMS_SHOWN);
  }

  /** Returns the first terms as the table that the paper prints. */
  public final String toTable(int limit) {
    return Printer.table(terms, limit);
  }

  /** Returns the first 100 terms in LaTeX. */
  public final String toLatex() {
    return toLatex(Notation.indexed(), TERMS_SHOWN);
  }

  /** Returns the first terms in LaTeX. */
  public final String toLatex(Notation notation, int limit) {
    return Printer.symbolic(terms, notation, Markup.LATEX, limit);
  }

  /** Returns one line with the kind, the degree, the dimension, the size and the norms. */
  public final String summary() {
    return Printer.summary(terms);
  }
}

package dev.stokes.polynomial;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.LinearOperations;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.algebra.TermDatasets;
import dev.stokes.engine.kernel.NumberMatrix;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Matrices;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link PolynomialForm} and an {@link ExactTensor} share: a sum of terms whose coefficients
 * are of one {@link NumberKind}.
 *
 * <p>Values are immutable, safe to share between threads, and placed as a {@link
 * dev.stokes.algebra.KForm} is: a small one starts no Spark job, and a large one stays on Spark.
 * Matrices are given by rows, and indices start at 1. Mixing kinds of number, like all bad input,
 * raises a {@link StokesException}.
 *
 * @param <T> the type of the value itself
 */
public abstract sealed class TermSum<T extends TermSum<T>> implements Serializable
    permits PolynomialForm, ExactTensor {
  private static final long serialVersionUID = 1L;
  private static final int TERMS_SHOWN = 100;

  @SuppressWarnings("serial") // The driver's terms are serializable; Spark's are refused.
  final Terms terms;

  TermSum(Terms terms) {
    this.terms = terms;
  }

  /**
   * Wraps the engine's terms.
   *
   * @hidden
   */
  @Internal
  public static TermSum<?> wrap(Terms terms) {
    return terms.shape().isTensor() ? new ExactTensor(terms) : new PolynomialForm(terms);
  }

  /**
   * Returns a value of this type with other terms.
   *
   * @hidden
   */
  @Internal
  public abstract T with(Terms newTerms);

  /**
   * Returns the engine's view of the value.
   *
   * @hidden
   */
  @Internal
  public final Terms terms() {
    return terms;
  }

  /** The shape of a result with this value's type and kind of number. */
  final Shape shape(int degree, Monomials bounds) {
    return bounds.shape(this instanceof PolynomialForm, terms.shape().coefficients(), degree);
  }

  /** Returns the kind of the coefficients. */
  public final NumberKind kind() {
    return terms.kind();
  }

  /** Returns k, the number of vectors that the value takes. */
  public final int degree() {
    return terms.shape().indices();
  }

  /** Returns the largest number of an index or a variable that appears, or 0. */
  public final int dimension() {
    return Math.max(terms.extent().dimension(), terms.extent().variables());
  }

  /** Returns the number of terms. Each monomial of each row counts. */
  public final long termCount() {
    return terms.size();
  }

  /** Returns whether there are no terms. */
  public final boolean isZero() {
    return terms.size() == 0;
  }

  /** Returns whether no variable appears. */
  public final boolean isConstant() {
    return terms.isConstant();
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

  /**
   * Returns the terms in no particular order, with the columns {@code index}, {@value
   * PolynomialTerm#VARIABLES}, {@value PolynomialTerm#POWERS} and {@code coefficient}. An exact
   * coefficient is a string such as {@code -7/2}.
   */
  public final Dataset<Row> toDataset(SparkSession spark) {
    return TermDatasets.toTable(terms, spark);
  }

  /** Returns up to {@code limit} terms, the first in order of their rows; the rest stay put. */
  public final List<PolynomialTerm> firstTerms(int limit) {
    List<PolynomialTerm> first = new ArrayList<>();
    TermMaps.forEach(
        terms.shape(),
        terms.first(limit),
        (index, powers, c) -> first.add(new PolynomialTerm(index, powers, c)));
    return List.copyOf(first);
  }

  /**
   * Returns the value with another kind of number. A double becomes exact as {@link Rational#from}
   * says. Residues are refused, since they stand for no one number.
   */
  public final T as(NumberKind other) {
    return with(TermArithmetic.as(terms, other));
  }

  /** Returns the sum with a value of the same degree. */
  public final T plus(T other) {
    return added(other);
  }

  /** The sum with a value that is known to be of this type. */
  final T added(TermSum<?> other) {
    return with(TermArithmetic.plus(terms, other.terms));
  }

  /** The wedge or tensor product, of values of one type or of a scalar and a tensor. */
  final TermSum<?> multiplied(TermSum<?> other) {
    if (degree() == 0 && isConstant() && !isDistributed()) {
      TermArithmetic.checkSameKind(terms, other.terms);
      return other.times(coefficient());
    }
    if (other.degree() == 0 && other.isConstant() && !other.isDistributed()) {
      return other.multiplied(this);
    }
    return wrap(
        getClass() == other.getClass()
            ? TermArithmetic.product(terms, other.terms)
            : TermArithmetic.product(
                LinearOperations.toTensor(terms), LinearOperations.toTensor(other.terms)));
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
  public final T times(Number factor) {
    return with(TermArithmetic.times(terms, factor));
  }

  /** Returns the value divided by a number that is not zero. */
  public final T dividedBy(Number divisor) {
    return with(TermArithmetic.dividedBy(terms, divisor));
  }

  /**
   * Returns the coefficient of an index row, which must be constant. A form's row may be in any
   * order, and gives its sign. With no indices, this is the number that a value of degree 0 holds.
   */
  public final Number coefficient(int... index) {
    return LinearOperations.coefficient(terms, index);
  }

  /** Returns the value, which must be constant, on the k columns of a matrix. */
  public final Number evaluate(Number[][] vectors) {
    return LinearOperations.evaluate(terms, NumberMatrix.of(kind(), vectors));
  }

  /** Puts a vector into the first slot, which lowers the degree by one. */
  public final T contract(Number... vector) {
    return with(LinearOperations.contract(terms, NumberMatrix.of(kind(), vector)));
  }

  /** Substitutes x_i = Σ M_ir y_r, and so dx_i = Σ M_ir dy_r, for any rectangular M. */
  public final T pullback(Number[][] matrix) {
    return with(Pullbacks.byMatrix(this, Matrices.of(kind(), matrix)));
  }

  /** Replaces each dx_i with v_i dx_i. */
  public final T stretch(Number... factors) {
    return with(LinearOperations.stretch(terms, NumberMatrix.of(kind(), factors)));
  }

  /** Returns the terms that use only these indices. */
  public final T keep(int... indices) {
    return with(LinearOperations.select(terms, indices, true));
  }

  /** Returns the terms that use none of these indices. */
  public final T discard(int... indices) {
    return with(LinearOperations.select(terms, indices, false));
  }

  /** Drops the terms below {@code tolerance} times the largest. Residues have no size. */
  public final T zap(Number tolerance) {
    return with(TermArithmetic.zap(terms, tolerance));
  }

  /** Returns the sum of the products of like coefficients, of values that are constant. */
  public final Number inner(T other) {
    return TermArithmetic.inner(terms, other.terms);
  }

  /** Returns whether the type, the kind, the degree and all terms are equal. */
  @Override
  public final boolean equals(@Nullable Object object) {
    return object instanceof TermSum<?> other
        && getClass() == other.getClass()
        && TermArithmetic.areEqual(terms, other.terms);
  }

  @Override
  public final int hashCode() {
    return Objects.hash(kind(), degree(), termCount(), dimension());
  }

  /** Returns the first 100 terms as in {@code 3/4 x1^2 dx1^dx2}, and a count of the rest. */
  @Override
  public final String toString() {
    return toString(Notation.indexed(), TERMS_SHOWN);
  }

  /** Returns the first terms in a notation. If none is left out, it parses back to this value. */
  public final String toString(Notation notation, int limit) {
    return Printer.symbolic(terms, notation, Markup.PLAIN, limit);
  }

  /** Returns the first terms in LaTeX. */
  public final String toLatex(Notation notation, int limit) {
    return Printer.symbolic(terms, notation, Markup.LATEX, limit);
  }

  /** Returns one line with the degree, the dimension, the size and the kind of number. */
  public final String summary() {
    return "%s on R^%d with %s term%s, in %s"
        .formatted(
            terms.shape().noun(),
            dimension(),
            Numbers.count(termCount()),
            termCount() == 1 ? "" : "s",
            kind());
  }
}

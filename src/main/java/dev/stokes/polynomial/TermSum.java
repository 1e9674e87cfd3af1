package dev.stokes.polynomial;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Multilinear;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Coefficients;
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
import java.util.function.UnaryOperator;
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

  /** The driver measures a value this small, so that its bounds never drift upward. */
  private static final int ALWAYS_MEASURED = 1000;

  @SuppressWarnings("serial") // The driver's terms are serializable; Spark's are refused.
  final Terms terms;

  private transient volatile @Nullable Monomials extent;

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

  /** Whether these are constant doubles, whose operations run unboxed in {@link Multilinear}. */
  final boolean isPlain() {
    return terms.shape().isPlain();
  }

  private T unboxed(UnaryOperator<Multilinear<?>> operation) {
    return with(operation.apply(Multilinear.of(terms)).terms());
  }

  /** The least bounds on the variables, the indices and the powers. */
  final Monomials extent() {
    Monomials known = extent;
    if (known == null) {
      known = TermMaps.extent(terms);
      extent = known;
    }
    return known;
  }

  /** Bounds that take little or no work to find. */
  final Monomials bounds() {
    Monomials declared = Monomials.of(terms.shape());
    boolean cheap = extent != null || (!isDistributed() && termCount() <= ALWAYS_MEASURED);
    return cheap || declared.totalDegree() > Integer.MAX_VALUE / 4 ? extent() : declared;
  }

  /** The shape of a result with this value's type and kind of number. */
  final Shape shape(int degree, Monomials bounds) {
    return bounds.shape(this instanceof PolynomialForm, terms.shape().coefficients(), degree);
  }

  /** Returns the kind of the coefficients. */
  public final NumberKind kind() {
    return terms.shape().coefficients().kind();
  }

  /** Returns k, the number of vectors that the value takes. */
  public final int degree() {
    return terms.shape().indices();
  }

  /** Returns the largest number of an index or a variable that appears, or 0. */
  public final int dimension() {
    return Math.max(extent().dimension(), extent().variables());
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
    return Monomials.of(terms.shape()).words() == 0 || extent().variables() == 0;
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
    return PolynomialDatasets.toDataset(terms, spark);
  }

  /** Returns up to {@code limit} terms, the first in order of their rows; the rest stay put. */
  public final List<PolynomialTerm> firstTerms(int limit) {
    List<PolynomialTerm> first = new ArrayList<>();
    TermMaps.forEach(
        terms.shape(),
        terms.first(limit),
        (index, powers, c) -> first.add(new PolynomialTerm(index.clone(), powers, c)));
    return List.copyOf(first);
  }

  /**
   * Returns the value with another kind of number. A double becomes exact as {@link Rational#from}
   * says. Residues are refused, since they stand for no one number.
   */
  public final T as(NumberKind other) {
    if (other.equals(kind())) {
      return with(terms);
    }
    if (kind().modulus() != 0) {
      throw new StokesException("cannot turn " + kind() + " into " + other);
    }
    return with(
        TermMaps.oneToOne(
            terms,
            terms.shape().with(Coefficients.of(other)),
            (index, powers, c, out) -> out.add(index, powers, other.converted(c))));
  }

  /** Returns the sum with a value of the same degree. */
  public final T plus(T other) {
    checkAlike(other, "add");
    if (isPlain() && other.isPlain()) {
      return with(terms.plus(other.terms));
    }
    Monomials bounds = TermMaps.covering(bounds(), other.bounds());
    return with(TermMaps.repacked(terms, bounds).plus(TermMaps.repacked(other.terms, bounds)));
  }

  /** The sum with a value that is known to be of this type. */
  final T added(TermSum<?> other) {
    return plus(with(other.terms));
  }

  /** The wedge or tensor product, where a number may be of either type. */
  final TermSum<?> multiplied(TermSum<?> other) {
    if (degree() == 0 && isConstant() && !isDistributed()) {
      checkSameKind(other);
      return other.times(coefficient());
    }
    if (other.degree() == 0 && other.isConstant() && !other.isDistributed()) {
      return other.multiplied(this);
    }
    if (getClass() != other.getClass()) {
      throw new StokesException("the coefficients of a tensor must be constant");
    }
    return product(with(other.terms));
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
    NumberKind kind = kind();
    Number scale = kind.of(factor);
    if (scale.equals(kind.of(1)) || isPlain()) {
      return scale.equals(kind.of(1))
          ? with(terms)
          : unboxed(value -> value.times(scale.doubleValue()));
    }
    return with(
        TermMaps.oneToOne(
            terms,
            terms.shape(),
            (index, powers, c, out) -> out.add(index, powers, kind.times(c, scale))));
  }

  /** Returns the value divided by a number that is not zero. */
  public final T dividedBy(Number divisor) {
    NumberKind kind = kind();
    Number reciprocal = kind.divide(kind.of(1), divisor);
    return kind.isExact()
        ? times(reciprocal)
        : with(terms.map((row, c) -> c / divisor.doubleValue()));
  }

  /** The wedge or tensor product. */
  final T product(T other) {
    checkSameKind(other);
    if (isPlain() && other.isPlain()) {
      return with(terms.times(other.terms));
    }
    Monomials bounds =
        bounds()
            .joined(other.bounds(), (long) bounds().totalDegree() + other.bounds().totalDegree());
    return with(TermMaps.repacked(terms, bounds).times(TermMaps.repacked(other.terms, bounds)));
  }

  /**
   * Returns the coefficient of an index row, which must be constant. A form's row may be in any
   * order, and gives its sign. With no indices, this is the number that a value of degree 0 holds.
   */
  public final Number coefficient(int... index) {
    if (isPlain()) {
      return Multilinear.of(terms).coefficient(index);
    }
    T part = with(RowOperations.component(this, index));
    part.checkConstant("a coefficient is a number only if it is constant");
    return part.isZero() ? kind().of(0) : part.firstTerms(1).get(0).coefficient;
  }

  /** Returns the value, which must be constant, on the k columns of a matrix. */
  public final Number evaluate(Number[][] vectors) {
    checkConstant("only a constant form has a number as its value");
    return isPlain()
        ? (Number) Multilinear.of(terms).evaluate(Matrices.doubles(vectors))
        : with(RowOperations.evaluate(this, Matrices.of(kind(), vectors))).coefficient();
  }

  /** Puts a vector into the first slot, which lowers the degree by one. */
  public final T contract(Number... vector) {
    return isPlain()
        ? unboxed(value -> value.contract(Matrices.doubles(vector)))
        : with(RowOperations.contract(this, Matrices.of(kind(), vector)));
  }

  /** Substitutes x_i = Σ M_ir y_r, and so dx_i = Σ M_ir dy_r, for any rectangular M. */
  public final T pullback(Number[][] matrix) {
    return isPlain()
        ? unboxed(value -> value.pullback(Matrices.doubles(matrix)))
        : with(Pullbacks.byMatrix(this, Matrices.of(kind(), matrix)));
  }

  /** Replaces each dx_i with v_i dx_i. */
  public final T stretch(Number... factors) {
    return isPlain()
        ? unboxed(value -> value.stretch(Matrices.doubles(factors)))
        : with(RowOperations.stretch(this, Matrices.of(kind(), factors)));
  }

  /** Returns the terms that use only these indices. */
  public final T keep(int... indices) {
    return isPlain()
        ? unboxed(value -> value.keep(indices))
        : with(RowOperations.select(this, indices, true));
  }

  /** Returns the terms that use none of these indices. */
  public final T discard(int... indices) {
    return isPlain()
        ? unboxed(value -> value.discard(indices))
        : with(RowOperations.select(this, indices, false));
  }

  /** Drops the terms below {@code tolerance} times the largest. Residues have no size. */
  public final T zap(Number tolerance) {
    return with(CoefficientComparisons.zap(this, tolerance));
  }

  /** Returns the sum of the products of like coefficients, of values that are constant. */
  public final Number inner(T other) {
    checkAlike(other, "take the inner product of");
    checkConstant("the inner product takes constant forms");
    other.checkConstant("the inner product takes constant forms");
    return kind().isExact()
        ? CoefficientComparisons.inner(tightTerms(), other.tightTerms())
        : (Number) tightTerms().joinSum(other.tightTerms(), (a, b) -> a * b);
  }

  /**
   * Returns the terms, packed as tightly as they can be: a constant value's have plain rows.
   *
   * @hidden
   */
  @Internal
  public final Terms tightTerms() {
    return Monomials.of(terms.shape()).words() == 0 ? terms : TermMaps.repacked(terms, extent());
  }

  /** Returns whether the type, the kind, the degree and all terms are equal. */
  @Override
  public final boolean equals(@Nullable Object object) {
    if (!(object instanceof TermSum<?> other)
        || getClass() != other.getClass()
        || !kind().equals(other.kind())
        || degree() != other.degree()
        || termCount() != other.termCount()) {
      return false;
    }
    Monomials bounds = TermMaps.covering(bounds(), other.bounds());
    return CoefficientComparisons.matches(
            TermMaps.repacked(terms, bounds), TermMaps.repacked(other.terms, bounds))
        == termCount();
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
            noun(),
            dimension(),
            Numbers.count((double) termCount()),
            termCount() == 1 ? "" : "s",
            kind());
  }

  private String noun() {
    return degree() + (this instanceof PolynomialForm ? "-form" : "-tensor");
  }

  final void checkConstant(String rule) {
    if (!isConstant()) {
      throw new StokesException(rule + ", but this one uses x" + extent().variables());
    }
  }

  /** Refuses an index past the end of a vector or matrix. */
  final void checkIndices(int length, String what, String unit) {
    if (bounds().dimension() > length && extent().dimension() > length) {
      throw new StokesException(
          "%s has %s %s, but the index %s is used"
              .formatted(what, length, unit, extent().dimension()));
    }
  }

  final void checkSameKind(TermSum<?> other) {
    if (!kind().equals(other.kind())) {
      throw new StokesException(
          "cannot mix " + kind() + " and " + other.kind() + "; convert one of the values first");
    }
  }

  private void checkAlike(T other, String verb) {
    checkSameKind(other);
    if (degree() != other.degree()) {
      throw new StokesException(
          "cannot %s a %s and a %s: the degrees differ"
              .formatted(verb, noun(), ((TermSum<?>) other).noun()));
    }
  }
}

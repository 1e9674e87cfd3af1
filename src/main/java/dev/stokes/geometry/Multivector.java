package dev.stokes.geometry;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.algebra.TermDatasets;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermSum;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A sum of constant forms of mixed degrees, as an element of a Clifford algebra.
 *
 * <pre>{@code
 * Multivector a = Multivector.of(KForm.scalar(2), KForm.dx(1, 2));
 * Multivector b = a.product(a.reverse());             // multivector(5)
 * KForm plane = a.product(a, -1, 1).grade(2);         // 4 dx1^dx2
 * }</pre>
 *
 * <p>A product takes a diagonal signature, whose i-th entry is the square of dx_i. Any entries will
 * do, zeros too, and with none every square is 1. Coefficients are of one {@link NumberKind}.
 * Values are immutable, safe to share between threads, and placed as a {@link KForm} is: a small
 * one starts no Spark job, and a large one stays on Spark. Bad input raises a {@link
 * StokesException}.
 */
public final class Multivector implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int TERMS_SHOWN = 100;

  @SuppressWarnings("serial") // The driver's terms are serializable; Spark's are refused.
  private final Terms terms;

  private Multivector(Terms terms) {
    this.terms = terms;
  }

  /**
   * Wraps the terms of a multivector or of a constant form.
   *
   * @hidden
   */
  @Internal
  public static Multivector wrap(Terms terms) {
    if (terms.shape().isMultivector()) {
      return new Multivector(terms);
    }
    Blades keys = Blades.of(terms.maxIndex(), terms.degree());
    return new Multivector(TermMaps.repacked(terms, keys, keys.rowLength()));
  }

  /** Returns the sum of forms of any degrees. */
  public static Multivector of(KForm... parts) {
    return sum(Arrays.stream(parts).map(KForm::terms).toList());
  }

  /** Returns the sum of constant forms of any degrees and of one kind of number. */
  public static Multivector of(PolynomialForm first, PolynomialForm... others) {
    List<PolynomialForm> parts = Stream.concat(Stream.of(first), Stream.of(others)).toList();
    if (!parts.stream().allMatch(PolynomialForm::isConstant)) {
      throw new StokesException(
          "the parts must be constant; a MultivectorField holds those that vary");
    }
    return sum(parts.stream().map(part -> TermMaps.tight(part.terms())).toList());
  }

  private static Multivector sum(List<Terms> parts) {
    int half = parts.size() / 2;
    return half == 0
        ? wrap(parts.isEmpty() ? KForm.zero(0).terms() : parts.get(0))
        : sum(parts.subList(0, half)).plus(sum(parts.subList(half, parts.size())));
  }

  /**
   * Returns the sum of a Dataset with the columns of {@link #toDataset}, whose rows may be in any
   * order. It runs jobs that check every row and store the sum.
   */
  public static Multivector from(Dataset<?> terms, NumberKind kind) {
    return new Multivector(
        TermDatasets.read(terms, Blades.of(0, 0), kind, 0, TermDatasets.CONSTANT, false));
  }

  /**
   * Returns the engine's view of the value.
   *
   * @hidden
   */
  @Internal
  public Terms terms() {
    return terms;
  }

  private Blades keys() {
    return (Blades) terms.shape().keys();
  }

  /** Returns the kind of the coefficients. */
  public NumberKind kind() {
    return terms.kind();
  }

  /** Returns the largest index that appears, or 0. */
  public int dimension() {
    return terms.extent().dimension();
  }

  /** Returns the degrees that have terms, ascending. */
  public int[] grades() {
    return terms.measured().grades();
  }

  /** Returns the number of terms. */
  public long termCount() {
    return terms.size();
  }

  /** Returns whether there are no terms. */
  public boolean isZero() {
    return terms.size() == 0;
  }

  /** Returns whether Spark holds the terms. */
  public boolean isDistributed() {
    return terms.session().isPresent();
  }

  /** Returns the same value held by Spark, so that operations on it run there. */
  public Multivector distribute(SparkSession spark) {
    return new Multivector(terms.on(spark));
  }

  /** Returns the same value held by the driver, or refuses one too large for its heap. */
  public Multivector collect() {
    return new Multivector(terms.collect());
  }

  /**
   * Returns the terms in no particular order, with the columns {@code index}, whose length varies,
   * and {@code coefficient}, which is a string if it is exact.
   */
  public Dataset<Row> toDataset(SparkSession spark) {
    return TermDatasets.toTable(terms, spark);
  }

  /** Returns the part of one degree, with its coefficients rounded to doubles. */
  public KForm grade(int degree) {
    return exactGrade(degree).toDoubles();
  }

  /** Returns the part of one degree, in this value's kind of number. */
  public PolynomialForm exactGrade(int degree) {
    Shape form =
        new Shape(IndexRows.ALTERNATING, terms.shape().coefficients(), degree, keys().dimension());
    return (PolynomialForm)
        TermSum.wrap(
            TermMaps.oneToOne(
                terms,
                form,
                (indices, powers, c, out) -> {
                  if (indices.length == degree) {
                    out.add(indices, powers, c);
                  }
                }));
  }

  /** Returns the value with another kind of number; see {@link TermSum#as}. */
  public Multivector as(NumberKind other) {
    return new Multivector(TermArithmetic.as(terms, other));
  }

  /** Returns the sum with another. */
  public Multivector plus(Multivector other) {
    return new Multivector(TermArithmetic.plus(terms, other.terms));
  }

  /** Returns the difference from another. */
  public Multivector minus(Multivector other) {
    return plus(other.negate());
  }

  /** Returns the value with each sign changed. */
  public Multivector negate() {
    return times(-1);
  }

  /** Returns the value scaled by a number. */
  public Multivector times(Number factor) {
    return new Multivector(TermArithmetic.times(terms, factor));
  }

  /** Returns the value with the order of each term's factors turned round. */
  public Multivector reverse() {
    Shape shape = terms.shape();
    return new Multivector(
        terms.map(
            kind(), (row, c) -> shape.kind().scaled(c, Signs.ofReversal(shape.index(row).length))));
  }

  /** Returns the root of the sum of the squared coefficients. Residues have none. */
  public double norm() {
    return as(NumberKind.DOUBLES).terms.norm();
  }

  /** Returns the geometric product. */
  public Multivector product(Multivector other, Number... signature) {
    return product(other, Blades.Pairs.ALL, signature);
  }

  /** Returns the wedge, which is the product when every square is 0. */
  public Multivector wedge(Multivector other) {
    return product(other, Blades.Pairs.DISJOINT, new Number[0]);
  }

  /** Returns this ⌋ other: of the product of grades r and s, the part of grade s − r. */
  public Multivector leftContraction(Multivector other, Number... signature) {
    return product(other, Blades.Pairs.LEFT_IN_RIGHT, signature);
  }

  /** Returns this ⌊ other: of the product of grades r and s, the part of grade r − s. */
  public Multivector rightContraction(Multivector other, Number... signature) {
    return product(other, Blades.Pairs.RIGHT_IN_LEFT, signature);
  }

  /**
   * Returns any of those products.
   *
   * @hidden
   */
  @Internal
  public Multivector product(Multivector other, Blades.Pairs pairs, Number[] signature) {
    TermArithmetic.checkSameKind(terms, other.terms);
    NumberKind kind = kind();
    int dimension = Math.max(dimension(), other.dimension());
    Blades.checkSignature(signature.length, dimension);
    Number[] squares =
        Arrays.stream(signature).limit(dimension).map(kind::of).toArray(Number[]::new);
    byte[] signs = new byte[squares.length];
    for (int i = 0; i < signs.length; i++) {
      Number square = squares[i];
      Rows.check(new int[] {i + 1}, square instanceof Double value ? value : 0, 1);
      signs[i] =
          (NumberKind.isZero(square)
              ? 0
              : square.equals(kind.of(1)) ? 1 : square.equals(kind.of(-1)) ? -1 : Blades.KEPT);
    }
    int grade = terms.measured().grade() + other.terms.measured().grade();
    Blades plain = Blades.of(dimension, grade);
    Blades keys = plain.under(pairs, signs, grade);
    Terms product = factor(keys).times(other.factor(keys));
    if (!keys.keepsSquares()) {
      return new Multivector(product.withKeys(plain));
    }
    return new Multivector(
        TermMaps.of(
            product,
            plain.shape(terms.shape().coefficients()),
            1,
            (indices, powers, c, out) -> {
              Number[] scaled = {c};
              out.add(
                  Blades.withoutSquares(
                      indices, i -> scaled[0] = kind.times(scaled[0], squares[i - 1])),
                  powers,
                  scaled[0]);
            }));
  }

  /**
   * Returns the terms as a factor of a product with these keys.
   *
   * @hidden
   */
  @Internal
  public Terms factor(Blades keys) {
    return TermMaps.repacked(
        terms, keys, keys.isPacked() ? 2 : Math.max(1, terms.measured().grade()));
  }

  /** Returns whether the kinds of number and all terms are equal. */
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Multivector other && TermArithmetic.areEqual(terms, other.terms);
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind(), termCount(), dimension());
  }

  /** Returns the first 100 terms as in {@code multivector(2, dx1 + dx2, 3 dx1^dx2)}. */
  @Override
  public String toString() {
    return toString(Notation.indexed(), TERMS_SHOWN);
  }

  /** Returns the first terms in a notation. If none is left out, it parses back to this value. */
  public String toString(Notation notation, int limit) {
    List<String> parts = new ArrayList<>();
    long left = limit;
    for (int degree : grades()) {
      if (left <= 0) {
        parts.add("... (" + Numbers.count(termCount()) + " terms in all)");
        break;
      }
      PolynomialForm part = exactGrade(degree);
      parts.add(part.toString(notation, (int) left));
      left -= part.termCount();
    }
    return written(parts);
  }

  static String written(List<String> parts) {
    return "multivector(" + (parts.isEmpty() ? "0" : String.join(", ", parts)) + ")";
  }
}

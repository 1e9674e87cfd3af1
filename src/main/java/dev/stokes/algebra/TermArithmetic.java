package dev.stokes.algebra;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.engine.spark.Placement;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Subsets;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.util.Collections;
import java.util.Iterator;

/**
 * Sums, products and comparisons of forms, tensors and multivectors in any kind of number.
 *
 * @hidden
 */
@Internal
public final class TermArithmetic {
  private TermArithmetic() {}

  /** The same terms with another kind of number. Residues stand for no one number. */
  public static Terms as(Terms terms, NumberKind kind) {
    if (kind.equals(terms.kind())) {
      return terms;
    }
    if (terms.kind().modulus() != 0) {
      throw new StokesException("cannot turn " + terms.kind() + " into " + kind);
    }
    return terms.map(kind, (row, c) -> kind.converted(c));
  }

  /** The terms times a user's number. */
  public static Terms times(Terms terms, Number factor) {
    NumberKind kind = terms.kind();
    Number scale = kind.of(factor);
    if (scale instanceof Double value && !Double.isFinite(value)) {
      throw new StokesException("the factor is not finite (" + factor + ")");
    }
    double rounded = scale.doubleValue();
    return scale.equals(kind.of(1))
        ? terms
        : kind.isExact()
            ? terms.map(kind, (row, c) -> kind.times(c, scale))
            : terms.map((row, c) -> c * rounded);
  }

  /** The terms over a user's number. */
  public static Terms dividedBy(Terms terms, Number divisor) {
    NumberKind kind = terms.kind();
    Number reciprocal = kind.divide(kind.of(1), divisor);
    double rounded = divisor.doubleValue();
    return kind.isExact() ? times(terms, reciprocal) : terms.map((row, c) -> c / rounded);
  }

  /** The sum of two values of one degree, or of two multivectors. */
  public static Terms plus(Terms a, Terms b) {
    checkAlike(a, b, "add");
    return packedLike(a, b).plus(packedLike(b, a));
  }

  /** Some terms under the keys that also suit others. */
  private static Terms packedLike(Terms terms, Terms others) {
    if (terms.shape().keys() instanceof Blades a && others.shape().keys() instanceof Blades b) {
      Blades both =
          Blades.of(Math.max(a.dimension(), b.dimension()), Math.max(a.grade(), b.grade()));
      return TermMaps.repacked(terms, both, both.rowLength());
    }
    return areRows(terms, others)
        ? terms
        : TermMaps.repacked(terms, terms.bounds().covering(others.bounds()));
  }

  private static boolean areRows(Terms a, Terms b) {
    return a.shape().keys() instanceof IndexRows && b.shape().keys() instanceof IndexRows;
  }

  /** The wedge of two forms, or the tensor product of two tensors. */
  public static Terms product(Terms a, Terms b) {
    checkSameKind(a, b);
    if (areRows(a, b)) {
      return a.times(b);
    }
    Monomials bounds =
        a.bounds().joined(b.bounds(), (long) a.bounds().totalDegree() + b.bounds().totalDegree());
    return TermMaps.repacked(a, bounds).times(TermMaps.repacked(b, bounds));
  }

  /** A form wedged with itself, and the number 1 for no factors. */
  public static Terms power(Terms form, int exponent) {
    if (exponent < 0) {
      throw new StokesException("a wedge power cannot be negative, but it is " + exponent);
    }
    int k = form.shape().indices();
    NumberKind kind = form.kind();
    if (exponent == 0 || (k == 0 && form.isConstant())) {
      return Literals.scalar(
          true, kind, exponent == 0 ? 1 : kind.pow(LinearOperations.coefficient(form), exponent));
    }
    Limits.checkDegree((long) k * exponent);
    Monomials extent = form.extent();
    double bound = k % 2 == 1 && exponent > 1 ? 0 : termsOfPower(form, exponent);
    Shape result =
        extent
            .joined(extent, bound == 0 ? 0 : (long) extent.totalDegree() * exponent)
            .shape(true, form.shape().coefficients(), k * exponent);
    if (bound == 0) {
      return form.zeroHere(result);
    }
    Placement.checkAhead(form, result, bound);
    // One factor at a time: squaring would pair two large forms, which is far more work.
    Terms product = form;
    for (int factors = 1; factors < exponent; factors++) {
      product = product(product, form);
    }
    return product;
  }

  /** A bound on the number of terms in a power. Only a scalar's term can meet itself. */
  public static double termsOfPower(Terms form, int exponent) {
    Monomials extent = form.extent();
    int k = form.shape().indices();
    return Math.min(
        k > 0
            ? Subsets.count(form.size(), exponent)
            : Math.max(1, Subsets.count(form.size() + exponent - 1, exponent)),
        Subsets.count(extent.dimension(), (long) k * exponent)
            * Subsets.count(
                extent.variables() + (long) extent.totalDegree() * exponent, extent.variables()));
  }

  /** The sum of the products of like coefficients, of values that are constant. */
  public static Number inner(Terms a, Terms b) {
    checkAlike(a, b, "take the inner product of");
    a.checkConstant("the inner product takes constant forms");
    b.checkConstant("the inner product takes constant forms");
    return TermMaps.tight(a).joinSum(TermMaps.tight(b), a.kind(), a.kind()::times);
  }

  /** Whether two values of one type have the same kind of number, degree and terms. */
  public static boolean areEqual(Terms a, Terms b) {
    return a.kind().equals(b.kind())
        && haveOneDegree(a, b)
        && a.size() == b.size()
        && packedLike(a, b)
                .joinSum(packedLike(b, a), NumberKind.DOUBLES, (x, y) -> x.equals(y) ? 1 : 0)
                .longValue()
            == a.size();
  }

  /** Drops the terms below a tolerance times the largest. */
  public static Terms zap(Terms terms, Number tolerance) {
    if (terms.kind().modulus() != 0) {
      throw new StokesException("zap compares sizes, which " + terms.kind() + " do not have");
    }
    double share = checkedTolerance(tolerance.doubleValue());
    if (!terms.kind().isExact()) {
      double threshold = share * terms.maxAbs();
      return terms.map((row, c) -> Math.abs(c) < threshold ? 0 : c);
    }
    Coefficients numbers = terms.shape().coefficients();
    Rational threshold =
        Rational.from(tolerance)
            .times(Collections.max(terms.fold(blocks -> largest(numbers, blocks))));
    return terms.map(
        terms.kind(),
        (row, c) -> ((Rational) c).abs().compareTo(threshold) < 0 ? Rational.ZERO : c);
  }

  private static Rational largest(Coefficients numbers, Iterator<Block> blocks) {
    Rational largest = Rational.ZERO;
    while (blocks.hasNext()) {
      Block block = blocks.next();
      for (int term = 0; term < block.size(); term++) {
        Rational size = ((Rational) numbers.number(block, term)).abs();
        largest = size.compareTo(largest) > 0 ? size : largest;
      }
    }
    return largest;
  }

  static double checkedTolerance(double tolerance) {
    if (!(tolerance >= 0) || Double.isInfinite(tolerance)) {
      throw new StokesException(
          "a tolerance must be finite and not negative, but it is " + tolerance);
    }
    return tolerance;
  }

  /** Refuses values with different kinds of number. */
  public static void checkSameKind(Terms a, Terms b) {
    if (!a.kind().equals(b.kind())) {
      throw new StokesException(
          "cannot mix " + a.kind() + " and " + b.kind() + "; convert one of the values first");
    }
  }

  private static boolean haveOneDegree(Terms a, Terms b) {
    return a.shape().isMultivector() || a.shape().indices() == b.shape().indices();
  }

  static void checkAlike(Terms a, Terms b, String verb) {
    checkSameKind(a, b);
    if (!haveOneDegree(a, b)) {
      throw new StokesException(
          "cannot %s a %s and a %s: the degrees differ"
              .formatted(verb, a.shape().noun(), b.shape().noun()));
    }
  }
}

package dev.stokes.polynomial;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Shape;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.io.Serializable;
import java.util.function.BinaryOperator;

/** The operations that compare coefficients, with one another or with those of like terms. */
final class CoefficientComparisons {
  private CoefficientComparisons() {}

  private interface Pairing extends BinaryOperator<Number>, Serializable {}

  static Number inner(Terms left, Terms right) {
    NumberKind kind = left.shape().coefficients().kind();
    return overLikeTerms(left, right, kind, kind::times);
  }

  /** The number of terms that both sums have, coefficient and all. */
  static long matches(Terms left, Terms right) {
    return overLikeTerms(left, right, NumberKind.DOUBLES, (a, b) -> a.equals(b) ? 1.0 : 0.0)
        .longValue();
  }

  private static Number overLikeTerms(Terms left, Terms right, NumberKind kind, Pairing pairing) {
    Coefficients coefficients = right.shape().coefficients();
    return left
        .<Number>join(
            right,
            (table, blocks) -> {
              Number sum = kind.of(0);
              while (blocks.hasNext()) {
                Block block = blocks.next();
                double[] found = table.lookUp(block);
                for (int t = 0; t < found.length; t++) {
                  if (found[t] != 0) {
                    Number other = coefficients.number(block, t);
                    sum = kind.plus(sum, pairing.apply(table.number(found[t]), other));
                  }
                }
              }
              return sum;
            })
        .stream()
        .reduce(kind.of(0), kind::plus);
  }

  static Terms zap(TermSum<?> value, Number tolerance) {
    if (value.kind().modulus() != 0) {
      throw new StokesException("zap compares sizes, which " + value.kind() + " do not have");
    }
    Rational share = Rational.from(tolerance);
    if (share.signum() < 0) {
      throw new StokesException("a tolerance cannot be negative, but it is " + share);
    }
    Shape shape = value.terms.shape();
    if (!value.kind().isExact()) {
      double threshold = share.doubleValue() * value.terms.maxAbs();
      return value.terms.map((row, c) -> Math.abs(c) < threshold ? 0 : c);
    }
    Rational threshold = largest(value.terms).times(share);
    return TermMaps.oneToOne(
        value.terms,
        shape,
        (index, powers, c, out) -> {
          if (((Rational) c).abs().compareTo(threshold) >= 0) {
            out.add(index, powers, c);
          }
        });
  }

  private static Rational largest(Terms terms) {
    Shape shape = terms.shape();
    return terms
        .fold(
            blocks -> {
              Rational[] most = {Rational.ZERO};
              blocks.forEachRemaining(
                  block ->
                      TermMaps.forEach(
                          shape, block, (i, p, c) -> most[0] = max(most[0], ((Rational) c).abs())));
              return most[0];
            })
        .stream()
        .reduce(Rational.ZERO, CoefficientComparisons::max);
  }

  private static Rational max(Rational a, Rational b) {
    return a.compareTo(b) >= 0 ? a : b;
  }
}

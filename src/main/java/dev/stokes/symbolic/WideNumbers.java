package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import dev.stokes.text.Numbers;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Numbers past the range of doubles, which rewriting makes from numbers within it: (c x)¹²⁰ becomes
 * c¹²⁰ x¹²⁰. They are held as rationals, since another factor may bring them back.
 */
final class WideNumbers {
  /** A power may have this many bits before or after the point. */
  private static final int MAX_BITS = 120_000;

  private static final Rational TWO = Rational.of(2);
  private static final Rational STEP = Rational.of(10).pow(300);

  private WideNumbers() {}

  static boolean isWide(Number number) {
    return number instanceof Rational exact
        && !exact.isSmall()
        && !Constants.isNormal(exact.doubleValue());
  }

  /** A wide constant as doubles have it: 0, or a refusal. Any other expression stays. */
  static Expr narrowed(Expr expr) {
    return expr.isConstant() && isWide(expr.exactNumber) ? Expr.constant(expr.number) : expr;
  }

  /**
   * A power, to about 13 digits or more.
   *
   * @param mayVanish whether one that is too small even for a wide number counts as 0
   */
  static Number power(Number base, double exponent, boolean mayVanish) {
    double rounded = base.doubleValue();
    double plain = Math.pow(rounded, exponent);
    if (!isWide(base) && (Constants.isNormal(plain) || Double.isNaN(plain) || rounded == 0)) {
      return MathFunction.POW.checked(rounded, exponent);
    }
    // With base = m 2^k, the power is ±2^(e k + e log₂|m|).
    Rational exact = Rational.from(base);
    int k = exact.numerator().bitLength() - exact.denominator().bitLength();
    double m = exact.times(TWO.pow(-k)).doubleValue();
    double rest = exponent * Math.log(Math.abs(m)) / Math.log(2);
    double whole = Math.rint(exponent * k + rest);
    if (Math.abs(whole) > MAX_BITS) {
      if (mayVanish || whole > 0) {
        return MathFunction.POW.checked(rounded, exponent);
      }
      throw new StokesException(
          "(%s)^(%s) is far below the range of a double"
              .formatted(Numbers.format(rounded), Numbers.format(exponent)));
    }
    double lead =
        MathFunction.POW.checked(Math.signum(m), exponent)
            * Math.pow(2, Math.fma(exponent, k, -whole) + rest);
    return Rational.from(lead).times(TWO.pow((long) whole));
  }

  /**
   * A sum with its numbers changed. Terms with wide ones first go into a group, as in 10³⁰⁰ (10¹⁰⁰
   * x + 10¹⁰⁰).
   */
  static Expr inRange(Expr sum, UnaryOperator<Number> change) {
    Arithmetic.Sum result = new Arithmetic.Sum();
    Map<Rational, Arithmetic.Sum> groups = new TreeMap<>();
    sum.forEachTerm(
        (monomial, c) -> {
          if (isWide(c)) {
            Rational step = STEP.pow(Math.abs(c.doubleValue()) < 1 ? -1 : 1);
            groups
                .computeIfAbsent(step, key -> new Arithmetic.Sum())
                .add(monomial, ((Rational) c).dividedBy(step));
          } else {
            result.add(monomial, change.apply(c));
          }
        });
    groups.forEach(
        (step, terms) -> {
          Expr rest = terms.build();
          result.add(
              narrowed(
                  (rest.isConstant() ? rest : MathFunction.GROUP.of(inRange(rest, change)))
                      .times(step)),
              1);
        });
    return result.build();
  }
}

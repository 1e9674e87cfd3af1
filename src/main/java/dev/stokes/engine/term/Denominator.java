package dev.stokes.engine.term;

import dev.stokes.number.Rational;
import java.math.BigInteger;

/** The least common denominator of some rationals, over which they add and multiply as integers. */
public record Denominator(BigInteger value) {
  /** That of whole numbers. */
  public static final Denominator ONE = new Denominator(BigInteger.ONE);

  /** That of some numbers, each of which must be a {@link Rational}. */
  public static Denominator of(Iterable<? extends Number> rationals) {
    Denominator common = ONE;
    for (Number rational : rationals) {
      common = common.with(rational);
    }
    return common;
  }

  /** That of these and one more. */
  public Denominator with(Number rational) {
    BigInteger other = ((Rational) rational).denominator();
    return value.mod(other).signum() == 0
        ? this
        : new Denominator(value.multiply(other.divide(value.gcd(other))));
  }

  /** One of those numbers times this denominator. */
  public BigInteger numerator(Number rational) {
    Rational fraction = (Rational) rational;
    return fraction.numerator().multiply(value.divide(fraction.denominator()));
  }
}

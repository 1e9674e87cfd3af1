package dev.stokes.number;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * What the coefficients of a value are: doubles, rationals, or residues of a prime. A double is
 * given out as a {@link Double}, and the others as a {@link Rational}, with residues from 0 to p −
 * 1.
 *
 * <p>An exact kind takes any of Java's numbers but a {@link Double} or {@link Float}, which may
 * have been rounded already; {@link Rational#from} converts one on purpose.
 */
public final class NumberKind implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Floating-point numbers. */
  public static final NumberKind DOUBLES = new NumberKind(false, 0);

  /** Rational numbers of any size. */
  public static final NumberKind RATIONALS = new NumberKind(true, 0);

  private final boolean exact;
  private final int modulus;

  private NumberKind(boolean exact, int modulus) {
    this.exact = exact;
    this.modulus = modulus;
  }

  /** Returns the residues of a prime below 2³¹. */
  public static NumberKind modulo(long prime) {
    if (prime != (int) prime || prime < 2) {
      throw new StokesException("the modulus must be a prime below 2^31, but it is " + prime);
    }
    for (long factor = 2; factor * factor <= prime; factor++) {
      if (prime % factor == 0) {
        throw new StokesException(
            "the modulus must be a prime, but " + prime + " is divisible by " + factor);
      }
    }
    return new NumberKind(true, (int) prime);
  }

  /** Returns whether nothing is ever rounded. */
  public boolean isExact() {
    return exact;
  }

  /** Returns the prime, or 0 if the numbers are not residues. */
  public int modulus() {
    return modulus;
  }

  /**
   * Returns a user's number as one of this kind.
   *
   * @hidden
   */
  @Internal
  public Number of(Number number) {
    if (!exact) {
      return number instanceof Double ? number : Double.valueOf(number.doubleValue());
    }
    if (number instanceof Double || number instanceof Float) {
      throw new StokesException(
          "cannot mix the double " + number + " with " + this + "; write it as a Rational");
    }
    boolean whole = number instanceof Integer || number instanceof Long;
    return reduced(whole ? Rational.of(number.longValue()) : Rational.from(number));
  }

  /**
   * Returns a number of another kind as one of this kind, with a double read as its decimal.
   *
   * @hidden
   */
  @Internal
  public Number converted(Number number) {
    return of(exact ? Rational.from(number) : number);
  }

  private Rational reduced(Rational value) {
    if (modulus == 0) {
      return value;
    }
    if (value.isSmall() && value.isWhole()) {
      return Rational.of(Math.floorMod(value.smallNumerator(), modulus));
    }
    BigInteger prime = BigInteger.valueOf(modulus);
    if (value.denominator().mod(prime).signum() == 0) {
      throw zeroDivisor(value.denominator());
    }
    BigInteger inverse = value.denominator().modInverse(prime);
    return Rational.of(value.numerator().multiply(inverse).mod(prime).longValue());
  }

  private StokesException zeroDivisor(Number divisor) {
    boolean plain = modulus == 0 || divisor.doubleValue() == 0;
    return new StokesException(
        "cannot divide by "
            + (plain ? "zero" : divisor + ", which is zero")
            + (modulus == 0 ? "" : " modulo " + modulus));
  }

  /**
   * Returns the sum of two numbers of this kind.
   *
   * @hidden
   */
  @Internal
  public Number plus(Number a, Number b) {
    return exact
        ? reduced(((Rational) a).plus((Rational) b))
        : Double.valueOf(a.doubleValue() + b.doubleValue());
  }

  /**
   * Returns the product of two numbers of this kind.
   *
   * @hidden
   */
  @Internal
  public Number times(Number a, Number b) {
    return exact
        ? reduced(((Rational) a).times((Rational) b))
        : Double.valueOf(a.doubleValue() * b.doubleValue());
  }

  /**
   * Returns a whole multiple of a number of this kind.
   *
   * @hidden
   */
  @Internal
  public Number scaled(Number a, long factor) {
    if (factor == 1) {
      return a;
    }
    return exact
        ? times(a, Rational.of(factor))
        : Double.valueOf(a.doubleValue() * (double) factor);
  }

  /**
   * Returns a number of this kind over a user's number.
   *
   * @hidden
   */
  @Internal
  public Number divide(Number a, Number b) {
    Number divisor = of(b);
    if (isZero(divisor)) {
      throw zeroDivisor(b);
    }
    return exact
        ? reduced(((Rational) a).dividedBy((Rational) divisor))
        : Double.valueOf(a.doubleValue() / divisor.doubleValue());
  }

  /**
   * Returns a power, which is not negative, of a number of this kind.
   *
   * @hidden
   */
  @Internal
  public Number pow(Number base, long exponent) {
    if (modulus == 0) {
      return exact
          ? ((Rational) base).pow(exponent)
          : Double.valueOf(Math.pow(base.doubleValue(), (double) exponent));
    }
    BigInteger prime = BigInteger.valueOf(modulus);
    return of(((Rational) base).numerator().modPow(BigInteger.valueOf(exponent), prime));
  }

  /**
   * Returns whether a number of some kind is zero.
   *
   * @hidden
   */
  @Internal
  public static boolean isZero(Number number) {
    return number instanceof Rational value ? value.signum() == 0 : number.doubleValue() == 0;
  }

  /**
   * Returns a number of some kind as text that reads back.
   *
   * @hidden
   */
  @Internal
  public static String format(Number number) {
    return number instanceof Double value ? Numbers.format(value) : number.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NumberKind kind && exact == kind.exact && modulus == kind.modulus;
  }

  @Override
  public int hashCode() {
    return exact ? modulus : -1;
  }

  /** Returns {@code doubles}, {@code rationals} or, for one, {@code residues modulo 7}. */
  @Override
  public String toString() {
    return !exact ? "doubles" : modulus == 0 ? "rationals" : "residues modulo " + modulus;
  }
}

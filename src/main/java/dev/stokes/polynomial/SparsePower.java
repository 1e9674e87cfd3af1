package dev.stokes.polynomial;

import dev.stokes.StokesException;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.engine.term.Denominator;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Monomials;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.text.Numbers;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A high power of a short polynomial over the rationals, by J. C. P. Miller's recurrence.
 *
 * <p>With the monomials numbered so that numbers add, f is a polynomial in one variable t, and g =
 * fᵏ satisfies f g′ = k f′ g. So each term of g follows from the earlier ones, and the work is the
 * terms of f times those of g.
 */
final class SparsePower {
  private static final int MIN_EXPONENT = 32;
  private static final int MAX_EXPONENT = 10_000;
  private static final double MAX_PRODUCTS = 3e6;

  private SparsePower() {}

  /** A polynomial's power, if it has one term or this method suits it. */
  static Optional<PolynomialForm> of(PolynomialForm base, int exponent) {
    Monomials extent = base.terms.extent();
    Monomials.checkedDegree((long) extent.totalDegree() * exponent);
    if (base.termCount() == 1) {
      PolynomialTerm term = base.firstTerms(1).get(0);
      int[][] powers = {Arrays.stream(term.powers).map(power -> power * exponent).toArray()};
      return Optional.of(
          PolynomialForm.of(
              base.kind(), new int[1][0], powers, base.kind().pow(term.coefficient, exponent)));
    }
    checkExponent(exponent);
    int variables = extent.variables();
    long radix = (long) extent.totalDegree() * exponent + 1;
    double bound = TermArithmetic.termsOfPower(base.terms, exponent);
    if (!base.kind().equals(NumberKind.RATIONALS)
        || base.isDistributed()
        || exponent < MIN_EXPONENT
        || Math.pow((double) radix, variables) > 0x1p61
        || bound * (double) base.termCount() > MAX_PRODUCTS) {
      return Optional.empty();
    }
    List<PolynomialTerm> terms = base.firstTerms(Integer.MAX_VALUE);
    Denominator common = Denominator.of(terms.stream().map(PolynomialTerm::coefficient).toList());
    BigInteger denominator = common.value();
    TreeMap<Long, BigInteger> f = new TreeMap<>();
    for (PolynomialTerm term : terms) {
      long number = 0;
      for (int j = term.powers.length - 1; j >= 0; j--) {
        number = number * radix + term.powers[j];
      }
      f.put(number, common.numerator(term.coefficient));
    }
    double bits =
        f.values().stream().map(BigInteger::abs).reduce(denominator, BigInteger::add).bitLength();
    Limits.checkFitsOneProcess("the power", bound * bits * exponent / 4);

    SortedMap<Long, BigInteger> g = power(f, exponent);
    int[][] powers = new int[g.size()][variables];
    int place = 0;
    for (long number : g.keySet()) {
      for (int j = 0; j < variables; j++, number /= radix) {
        powers[place][j] = (int) (number % radix);
      }
      place++;
    }
    BigInteger scale = denominator.pow(exponent);
    Number[] coefficients =
        g.values().stream().map(c -> over(c, scale, denominator)).toArray(Number[]::new);
    return Optional.of(PolynomialForm.of(base.kind(), new int[g.size()][0], powers, coefficients));
  }

  static void checkExponent(int ofSum) {
    if (ofSum > MAX_EXPONENT) {
      throw new StokesException(
          "a sum may be raised to the power " + Numbers.count(MAX_EXPONENT) + " at most");
    }
  }

  /** Reduces a fraction whose denominator is a power of a short number, with no long gcd. */
  private static Rational over(BigInteger top, BigInteger bottom, BigInteger primes) {
    for (BigInteger trial = primes; ; ) {
      BigInteger common = top.gcd(trial).gcd(bottom);
      if (common.equals(BigInteger.ONE)) {
        return Rational.inLowestTerms(top, bottom);
      }
      top = top.divide(common);
      bottom = bottom.divide(common);
      trial = common.bitLength() < 512 ? common.pow(2) : common;
    }
  }

  private static SortedMap<Long, BigInteger> power(NavigableMap<Long, BigInteger> f, int k) {
    long least = f.firstKey();
    BigInteger lead = Objects.requireNonNull(f.remove(least));
    SortedMap<Long, BigInteger> g = new TreeMap<>();
    // By m, the sum over i + j = m of (k i − j) f_i g_j, which is m f_0 g_m.
    TreeMap<Long, BigInteger> pending = new TreeMap<>(Map.of(0L, BigInteger.ZERO));
    while (!pending.isEmpty()) {
      Tasks.stopIfCancelled();
      Map.Entry<Long, BigInteger> next = pending.pollFirstEntry();
      long j = next.getKey();
      BigInteger c =
          j == 0 ? lead.pow(k) : next.getValue().divide(lead.multiply(BigInteger.valueOf(j)));
      if (c.signum() != 0) {
        g.put(j + k * least, c);
        f.forEach(
            (number, fi) ->
                pending.merge(
                    j + number - least,
                    fi.multiply(BigInteger.valueOf(k * (number - least) - j)).multiply(c),
                    BigInteger::add));
      }
    }
    return g;
  }
}

package dev.stokes.cohomology;

import dev.stokes.Internal;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.symbolic.Constants;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Replay;
import dev.stokes.symbolic.Scalars;
import dev.stokes.symbolic.Substitution;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * Forms whose constants hold surds and π, as forms of residues.
 *
 * <p>Let p ≡ 3 mod 4 be a prime modulo which every prime under a root is a square. The squares then
 * have just one root of each order that is prime to (p − 1)/2, so taking it respects every relation
 * among the surds. π obeys none, and gets a random residue. A rank can only fall modulo p, and does
 * so for few primes.
 *
 * @hidden
 */
@Internal
public final class Reductions implements Scalars<BigInteger> {
  private static final int PRIMES = 3;
  private static final int MAX_RADICAND_PRIMES = 14;
  private static final int MAX_TRIAL_PRIME = 100_000;

  private final BigInteger prime;
  private final BigInteger pi;

  private Reductions(BigInteger prime, BigInteger pi) {
    this.prime = prime;
    this.pi = pi;
  }

  /** The forms modulo each of three primes, or nothing if a constant is of another sort. */
  public static List<List<PolynomialForm>> of(List<FormulaForm> forms) {
    Set<BigInteger> radicands = new HashSet<>();
    for (FormulaForm form : forms) {
      for (Expr coefficient : form.terms().values()) {
        for (Expr node : Substitution.nodes(coefficient)) {
          for (int i = 0; node.kind() == Expr.Kind.PRODUCT && i < node.operands().size(); i++) {
            Expr base = node.operands().get(i);
            if (base.isConstant()) {
              radicands.addAll(
                  Constants.factors((Rational) base.number(), MAX_TRIAL_PRIME).keySet());
            } else if (node.weight(i) % 1 != 0) {
              return List.of(); // A nested root obeys relations that this would not keep.
            }
          }
        }
      }
    }
    if (radicands.size() > MAX_RADICAND_PRIMES
        || !radicands.stream().allMatch(q -> q.isProbablePrime(80))) {
      return List.of();
    }
    List<List<PolynomialForm>> images = new ArrayList<>();
    Random random = new Random(1);
    for (int failures = 0; images.size() < PRIMES; ) {
      BigInteger p = BigInteger.valueOf(random.nextInt(1 << 30, Integer.MAX_VALUE) | 3);
      if (radicands.stream().allMatch(q -> q.modPow(p.shiftRight(1), p).equals(BigInteger.ONE))
          && p.isProbablePrime(80)) {
        Reductions reduction = new Reductions(p, BigInteger.valueOf(random.nextInt(1 << 30)));
        try {
          images.add(forms.stream().map(reduction::apply).toList());
        } catch (ArithmeticException unsuited) {
          if (++failures > 8 * PRIMES) {
            return List.of();
          }
        }
      }
    }
    return images;
  }

  private PolynomialForm apply(FormulaForm form) {
    NumberKind kind = NumberKind.modulo(prime.longValue());
    return form.termCount() == 0
        ? PolynomialForm.zero(kind, form.degree())
        : PolynomialForm.of(
            kind,
            form.terms().keySet().toArray(int[][]::new),
            form.terms().values().stream().map(c -> Replay.of(c, this)).toArray(Number[]::new));
  }

  private static Rational exact(Number value) {
    return Constants.simplest(value).orElseThrow(() -> new ArithmeticException("rounded"));
  }

  @Override
  public BigInteger number(Number value) {
    return exact(value)
        .numerator()
        .multiply(exact(value).denominator().modInverse(prime))
        .mod(prime);
  }

  @Override
  public BigInteger coordinate(int index) {
    throw new ArithmeticException("not constant");
  }

  @Override
  public BigInteger sum(List<BigInteger> terms) {
    return terms.stream().reduce(BigInteger.ZERO, BigInteger::add).mod(prime);
  }

  @Override
  public BigInteger product(List<BigInteger> factors) {
    return factors.stream().reduce(BigInteger.ONE, BigInteger::multiply).mod(prime);
  }

  @Override
  public BigInteger power(BigInteger base, Number exponent) {
    Rational e = exact(exponent);
    return base.modPow(
        e.numerator().multiply(e.denominator().modInverse(prime.shiftRight(1))), prime);
  }

  @Override
  public BigInteger call(Head function, List<BigInteger> arguments) {
    if (function != MathFunction.PI) {
      throw new ArithmeticException("neither a surd nor π");
    }
    return pi;
  }
}

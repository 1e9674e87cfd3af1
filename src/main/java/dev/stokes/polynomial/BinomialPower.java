package dev.stokes.polynomial;

import dev.stokes.StokesException;
import dev.stokes.calculus.Form;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * A power of an exact scalar such as 1 + sin x, by the binomial theorem. Each power of sin x is a
 * new factor, so squaring would pair n² of them to make n.
 */
final class BinomialPower {
  private static final int MAX_FACTORS = 1_000_000;

  private BinomialPower() {}

  /** The power, unless squaring suits it: powers of surds and of i come round again. */
  static Optional<TermForm> of(TermForm base, int exponent) {
    List<Expr> calls = base.parts.keySet().stream().filter(BinomialPower::holdsCall).toList();
    if (calls.isEmpty() || base.parts.size() == 1 || base.degree() > 0 || !base.kind().isExact()) {
      return Optional.empty();
    }
    SparsePower.checkExponent(exponent);
    Map<Expr, TermSum<?>> others = new LinkedHashMap<>(base.parts);
    TermSum<?> first = Objects.requireNonNull(others.remove(calls.get(0)));
    List<TermForm> left = powers(new TermForm(Map.of(calls.get(0), first)), exponent);
    List<TermForm> right = powers(new TermForm(others), exponent);
    List<Form> terms = new ArrayList<>();
    Rational binomial = Rational.ONE;
    for (int k = 0; k <= exponent; k++) {
      Rational scale = binomial;
      terms.add(left.get(k).each(part -> part.times(scale)).multiply(right.get(exponent - k)));
      binomial = binomial.times(Rational.of(exponent - k, k + 1));
    }
    return Optional.of((TermForm) Form.sum(terms));
  }

  private static boolean holdsCall(Expr factor) {
    List<Expr> bases = new ArrayList<>();
    factor.forEachPower((base, exponent) -> bases.add(base));
    return bases.stream().anyMatch(base -> !base.isConstant() && !base.calls(MathFunction.I));
  }

  /** The powers from 0 to n. */
  private static List<TermForm> powers(TermForm base, int n) {
    List<TermForm> powers = new ArrayList<>(List.of(base.power(0)));
    for (long factors = 0; powers.size() <= n; ) {
      TermForm next = powers.get(powers.size() - 1).multiply(base);
      powers.add(next);
      factors += next.parts.size();
      // The powers that are still to come are no shorter.
      if (factors + (long) next.parts.size() * (n + 1 - powers.size()) > MAX_FACTORS) {
        throw new StokesException(
            "the power has over %s terms that are no polynomials; without --exact it stays a power"
                .formatted(Numbers.count(MAX_FACTORS)));
      }
    }
    return powers;
  }
}

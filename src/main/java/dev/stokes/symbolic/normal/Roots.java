package dev.stokes.symbolic.normal;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Constants;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.hipparchus.util.ArithmeticUtils;

/**
 * Signs, absolute values, roots and logarithms, each taken factor by factor. A root or a logarithm
 * shows that its argument is not negative wherever the formula has a value, and signs use that.
 */
final class Roots {
  /** A root of a higher order is a power like any other. */
  static final int MAX_ORDER = 360;

  private static final int MAX_TRIAL_PRIME = 1000;

  private final Ring ring;
  private final Atoms atoms;

  /** The sign of each factor, as 1 or −1 times a product of signs that are not known. */
  private final Map<Polynomial, Ratio> signs = new HashMap<>();

  private final Map<Polynomial, Integer> orders = new HashMap<>();

  /** 1 or −1 if assumptions give a factor that sign, and else 0. */
  private final ToIntFunction<Polynomial> assumed;

  Roots(Ring ring, ToIntFunction<Polynomial> assumed) {
    this.assumed = assumed;
    this.ring = ring;
    atoms = ring.atoms;
  }

  Ratio sign(Polynomial factor) {
    if (atoms.of(factor) instanceof Atom.Sign sign) {
      return sign(sign.base());
    }
    Ratio sign = signs.get(factor);
    if (sign == null) {
      int known = atoms.isPositive(factor) ? 1 : assumed.applyAsInt(factor);
      sign =
          known != 0
              ? Ratio.of(Rational.of(known))
              : Ratio.of(atoms.algebraic(new Atom.Sign(factor), factor, 2, Polynomial.ONE), 1);
      signs.put(factor, sign);
    }
    return sign;
  }

  Ratio sign(Ratio value) {
    Ratio known = ring.registered(value);
    List<Ratio> factors =
        new ArrayList<>(List.of(Ratio.of(Rational.of(known.coefficient().signum()))));
    known
        .powers()
        .forEach((factor, power) -> factors.add(power % 2 == 0 ? Ratio.ONE : sign(factor)));
    return ring.product(factors);
  }

  Ratio abs(Ratio value) {
    return ring.times(sign(value), ring.registered(value));
  }

  /** Whether a value may vanish on a whole region, where its factors' signs then tell nothing. */
  boolean mayVanish(Ratio value) {
    return value.powers().keySet().stream()
        .anyMatch(factor -> atoms.isPiecewise(factor) && !(atoms.of(factor) instanceof Atom.Sign));
  }

  /** Notes that a value is not negative, which settles the last of the signs in it. */
  void assumePositive(Ratio value) {
    if (value.isZero() || mayVanish(value)) {
      return;
    }
    Ratio sign = sign(value);
    if (sign.powers().isEmpty()) {
      if (sign.coefficient().signum() < 0) {
        throw new Budget.GiveUp(); // The formula has no value on any region.
      }
      return;
    }
    Polynomial last =
        Collections.max(sign.powers().keySet(), Comparator.comparingInt(v -> v.degrees.length));
    signs.replaceAll((factor, own) -> own.powers().containsKey(last) ? ring.times(own, sign) : own);
    ring.refined = true;
  }

  /** The factors of a value's size with their powers. Whole numbers are split into small primes. */
  Map<Polynomial, Integer> factors(Ratio value) {
    Ratio known = ring.registered(value);
    Map<Polynomial, Integer> factors = new LinkedHashMap<>(known.powers());
    factors.keySet().removeIf(factor -> atoms.of(factor) instanceof Atom.Sign);
    Rational number = known.coefficient().abs();
    ring.budget.spend(Math.pow(Constants.bits(number), 2) / 16);
    Constants.factors(number, MAX_TRIAL_PRIME)
        .forEach(
            (prime, power) ->
                factors.put(Polynomial.constant(Rational.of(prime, BigInteger.ONE)), power));
    return factors;
  }

  /** |factor| to a power, for a factor that is no root or exponential itself. */
  Ratio power(Polynomial factor, Rational exponent) {
    Ratio size =
        factor.isConstant() ? Ratio.of(factor.lead().coefficient()) : abs(Ratio.of(factor, 1));
    if (exponent.isWhole()) {
      return ring.power(size, exponent.numerator().longValueExact());
    }
    int needed = exponent.denominator().intValueExact();
    int before = orders.getOrDefault(factor, needed);
    int order = ArithmeticUtils.lcm(before, needed);
    order = order > MAX_ORDER ? needed : order;
    ring.refined |= order > before;
    orders.merge(factor, order, Math::max);
    Polynomial root =
        atoms.algebraic(new Atom.Root(factor, order, size), factor, order, ring.above(size));
    return ring.power(
        Ratio.of(root, 1), exponent.times(Rational.of(order)).numerator().longValueExact());
  }
}

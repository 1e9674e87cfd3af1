package dev.stokes.symbolic.normal;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Constants;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.normal.Polynomial.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The arithmetic of {@link Ratio}s. A sum is multiplied out over its common factors, which decides
 * whether it is zero. Denominators and radicands join a basis of coprime factors, which only serves
 * to cancel: a poor basis makes a result longer, and never wrong.
 */
final class Ring {
  private static final int MAX_POWER = 1 << 20;

  final Budget budget = new Budget();
  final Atoms atoms = new Atoms(budget);

  /** Whether something has been learned that earlier steps did not know, and so merit a repeat. */
  boolean refined;

  private final Division division = new Division(budget);
  private final Set<Polynomial> basis = new LinkedHashSet<>();

  Ratio times(Ratio a, Ratio b) {
    return product(List.of(a, b));
  }

  Ratio product(List<Ratio> factors) {
    Rational coefficient = Rational.ONE;
    Map<Polynomial, Integer> powers = new LinkedHashMap<>();
    for (Ratio factor : factors) {
      budget.spend(
          factor.powers().size()
              + (coefficient.isSmall() ? 0 : Constants.bits(coefficient) / 16.0));
      coefficient = coefficient.times(factor.coefficient());
      factor
          .powers()
          .forEach((base, power) -> powers.merge(base, power, (p, q) -> checked((long) p + q)));
    }
    return coefficient.signum() == 0 ? Ratio.ZERO : normalized(coefficient, powers);
  }

  private static int checked(long power) {
    if (Math.abs(power) > MAX_POWER) {
      throw new Budget.GiveUp();
    }
    return (int) power;
  }

  /** Leaves each sign and root with a power below its order, and never below the line. */
  private Ratio normalized(Rational coefficient, Map<Polynomial, Integer> powers) {
    List<Ratio> whole = new ArrayList<>();
    for (var factor : powers.entrySet()) {
      Atom atom = atoms.of(factor.getKey());
      int power = factor.getValue();
      if (atom instanceof Atom.Sign) {
        factor.setValue(power & 1);
      } else if (Atoms.calls(atom, MathFunction.I)) {
        factor.setValue(power & 1);
        coefficient = (power & 2) == 0 ? coefficient : coefficient.negate();
      } else if (atom instanceof Atom.Root root && Math.floorDiv(power, root.order()) != 0) {
        factor.setValue(Math.floorMod(power, root.order()));
        whole.add(power(root.size(), Math.floorDiv(power, root.order())));
      }
    }
    powers.values().removeIf(power -> power == 0);
    whole.add(new Ratio(coefficient, powers));
    return whole.size() == 1 ? whole.get(0) : product(whole);
  }

  Ratio power(Ratio base, long exponent) {
    if (base.isZero() && exponent < 0) {
      throw new Budget.GiveUp();
    }
    Ratio known = exponent < 0 ? registered(base) : base;
    budget.spend((Constants.bits(known.coefficient()) - 2.0) * Math.abs(checked(exponent)) / 16);
    Map<Polynomial, Integer> powers = new LinkedHashMap<>(known.powers());
    powers.replaceAll((factor, power) -> checked(power * exponent));
    return normalized(known.coefficient().pow(exponent), powers);
  }

  Ratio sum(List<Ratio> all) {
    List<Ratio> terms = all.stream().filter(term -> !term.isZero()).toList();
    if (terms.size() <= 1) {
      return terms.isEmpty() ? Ratio.ZERO : terms.get(0);
    }
    Map<Polynomial, Integer> common = new LinkedHashMap<>();
    terms.forEach(term -> common.putAll(term.powers()));
    budget.spend((double) common.size() * terms.size());
    for (Ratio term : terms) {
      common.replaceAll((factor, least) -> Math.min(least, term.powers().getOrDefault(factor, 0)));
    }
    common.values().removeIf(power -> power == 0);
    List<Term> parts = new ArrayList<>();
    for (Ratio term : terms) {
      Map<Polynomial, Integer> rest = new LinkedHashMap<>(term.powers());
      common.forEach((factor, power) -> rest.merge(factor, -power, Integer::sum));
      parts.addAll(terms(new Ratio(term.coefficient(), rest)));
    }
    return times(factored(atoms.reduced(Polynomial.of(parts))), new Ratio(Rational.ONE, common));
  }

  /** The terms of a ratio with nothing below the line. */
  private List<Term> terms(Ratio ratio) {
    Term monomial = new Term(new int[0], ratio.coefficient());
    Polynomial sums = Polynomial.ONE;
    for (var factor : ratio.powers().entrySet()) {
      Polynomial base = factor.getKey();
      if (base.isMonomial()) {
        monomial = monomial.with(base.degrees.length - 1, factor.getValue(), Rational.ONE);
      }
      for (int i = 0; !base.isMonomial() && i < factor.getValue(); i++) {
        sums = sums.times(base, budget);
      }
    }
    return sums.isMonomial()
        ? List.of(monomial)
        : sums.times(Polynomial.of(List.of(monomial)), budget).terms;
  }

  /** The numerator, multiplied out. */
  Polynomial above(Ratio ratio) {
    return atoms.reduced(Polynomial.of(terms(ratio.above())));
  }

  /** One term as a ratio. */
  Ratio of(Term term) {
    List<Ratio> factors = new ArrayList<>(List.of(Ratio.of(term.coefficient())));
    for (int v = 0; v < term.powers().length; v++) {
      if (term.power(v) > 0) {
        factors.add(Ratio.of(atoms.variable(atoms.all().get(v), List.of()), term.power(v)));
      }
    }
    return product(factors);
  }

  /** A polynomial as its content, its monomial, the factors of the basis, and what is left. */
  Ratio factored(Polynomial polynomial) {
    if (polynomial.terms.size() <= 1) {
      return polynomial.isZero() ? Ratio.ZERO : of(polynomial.lead());
    }
    budget.spend(8 * polynomial.weight());
    int[] least = polynomial.degrees.clone();
    polynomial.terms.forEach(term -> Arrays.setAll(least, v -> Math.min(least[v], term.power(v))));
    Term monomial = new Term(least, polynomial.content());
    Polynomial rest =
        monomial.equals(Polynomial.ONE.lead())
            ? polynomial
            : division.quotient(polynomial, Polynomial.of(List.of(monomial))).orElseThrow();
    return times(of(monomial), split(rest));
  }

  private Ratio split(Polynomial primitive) {
    for (int v = 0; v < atoms.all().size(); v++) {
      if (atoms.all().get(v) instanceof Atom.Cosine cosine) {
        Optional<Polynomial> rest = overCosine(primitive, v, cosine.square());
        if (rest.isPresent()) {
          return times(Ratio.of(atoms.variable(cosine, List.of()), 1), factored(rest.get()));
        }
      }
    }
    if (!basis.contains(primitive)) {
      for (Polynomial factor : basis) {
        Optional<Polynomial> rest = division.quotient(primitive, factor);
        if (rest.isPresent()) {
          return times(Ratio.of(factor, 1), factored(rest.get()));
        }
      }
    }
    return Ratio.of(primitive, 1);
  }

  /** (A + B cos) / cos is B + cos A / (1 − sin²), if that divides. */
  private Optional<Polynomial> overCosine(Polynomial polynomial, int cosine, Polynomial square) {
    if (polynomial.degree(square.degrees.length - 1) < 2 || polynomial.degree(cosine) > 1) {
      return Optional.empty();
    }
    List<Term> without = polynomial.terms.stream().filter(term -> term.power(cosine) == 0).toList();
    Stream<Term> with = polynomial.terms.stream().filter(term -> term.power(cosine) == 1);
    return division
        .quotient(Polynomial.of(without), square)
        .map(
            rest ->
                Polynomial.of(
                    Stream.concat(with, rest.terms.stream())
                        .map(term -> term.with(cosine, 1 - term.power(cosine), Rational.ONE))
                        .toList()));
  }

  /** The same ratio in factors of the basis, which grows to hold them. */
  Ratio registered(Ratio ratio) {
    List<Ratio> factors = new ArrayList<>(List.of(Ratio.of(ratio.coefficient())));
    ratio
        .powers()
        .forEach(
            (factor, power) -> {
              if (factor.isMonomial() || basis.contains(factor)) {
                factors.add(Ratio.of(factor, power));
              } else {
                register(factor);
                Ratio parts = factored(factor);
                Map<Polynomial, Integer> powers = new LinkedHashMap<>(parts.powers());
                powers.replaceAll((part, own) -> checked((long) own * power));
                factors.add(new Ratio(parts.coefficient().pow(power), powers));
              }
            });
    return product(factors);
  }

  private void register(Polynomial polynomial) {
    for (Polynomial factor : factored(polynomial).powers().keySet()) {
      if (factor.isMonomial() || basis.contains(factor)) {
        continue;
      }
      Polynomial repeated =
          division.commonDivisor(factor, factor.partial(factor.degrees.length - 1));
      if (!repeated.isConstant()) {
        registerParts(factor, repeated);
      } else if (splitBasis(factor, List.copyOf(basis))) {
        register(factor);
      } else {
        basis.add(factor);
      }
    }
  }

  private void registerParts(Polynomial whole, Polynomial part) {
    register(part);
    register(division.quotient(whole, part).orElseThrow());
  }

  /** Splits the first factor that shares a part with a polynomial, and says whether one did. */
  private boolean splitBasis(Polynomial polynomial, Collection<Polynomial> factors) {
    for (Polynomial factor : factors) {
      Polynomial shared =
          factor.isMonomial() ? Polynomial.ONE : division.commonDivisor(polynomial, factor);
      if (!shared.isConstant() && !shared.equals(factor) && basis.remove(factor)) {
        registerParts(factor, shared);
        refined = true;
        return true;
      }
    }
    return false;
  }

  /** The same ratio with its numerator multiplied out, and then cancelled. */
  Ratio lowest(Ratio ratio) {
    Polynomial numerator = above(ratio);
    if (numerator.terms.size() > 1) {
      splitBasis(numerator, ratio.below().powers().keySet());
    }
    return times(factored(numerator), registered(ratio.below()));
  }

  Atom.Argument argument(Ratio ratio) {
    Ratio value = lowest(ratio);
    return new Atom.Argument(value, above(value), above(power(value.below(), -1)));
  }
}

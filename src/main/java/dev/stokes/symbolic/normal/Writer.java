package dev.stokes.symbolic.normal;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Constants;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Rounding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a normal form as a person would: with one exponential, |f| for f sign(f), and each
 * factor's roots and powers joined.
 */
final class Writer {
  /** A numerator of more terms stays over one denominator. */
  private static final int MAX_SPREAD_TERMS = 200;

  private final Ring ring;
  private final Roots roots;
  private final boolean exact;

  private final Map<Polynomial, Expr> written = new HashMap<>();

  Writer(Identities source) {
    ring = source.ring;
    roots = source.roots;
    exact = source.exact;
  }

  /** A value in its factors, in lowest terms, and with each term over its own denominator. */
  List<Expr> ways(Ratio value, Ratio lowest) {
    List<Polynomial.Term> terms = ring.above(lowest).terms;
    List<Expr> ways = new ArrayList<>(List.of(write(lowest), write(value)));
    if (terms.size() > 1 && terms.size() <= MAX_SPREAD_TERMS) {
      ways.add(sum(terms.stream().map(term -> ring.times(ring.of(term), lowest.below())).toList()));
    }
    return ways;
  }

  /**
   * Terms with the same rounded constants are added before those blur them, since they may cancel.
   */
  private Expr sum(List<Ratio> terms) {
    if (terms.stream()
        .flatMap(term -> term.powers().keySet().stream())
        .noneMatch(ring.atoms::isRounded)) {
      return Expr.sum(terms.stream().map(this::write).toList());
    }
    Map<Map<Polynomial, Integer>, List<Expr>> groups = new LinkedHashMap<>();
    for (Ratio term : terms) {
      Map<Polynomial, Integer> rounded = new LinkedHashMap<>(term.powers());
      rounded.keySet().removeIf(factor -> !ring.atoms.isRounded(factor));
      Map<Polynomial, Integer> others = new LinkedHashMap<>(term.powers());
      others.keySet().removeAll(rounded.keySet());
      groups
          .computeIfAbsent(rounded, key -> new ArrayList<>())
          .add(write(new Ratio(term.coefficient(), others)));
    }
    List<Expr> sums = new ArrayList<>();
    groups.forEach(
        (rounded, parts) ->
            sums.add(
                Rounding.partly(Expr.sum(parts)).times(write(new Ratio(Rational.ONE, rounded)))));
    return Expr.sum(sums);
  }

  Expr write(Ratio value) {
    if (!value.isZero()) {
      checkRange(value.coefficient());
    }
    List<Expr> factors = new ArrayList<>(List.of(Expr.constant(value.coefficient())));
    List<Ratio> exponents = new ArrayList<>();
    Map<Polynomial, Power> powers = new LinkedHashMap<>();
    value
        .powers()
        .forEach(
            (factor, power) -> {
              Atom atom = ring.atoms.of(factor);
              if (atom instanceof Atom.Rounded rounded) {
                checkRange(Math.pow(rounded.value(), power));
              }
              if (atom instanceof Atom.Exponential exponential) {
                exponents.add(exponential.argument().value().times(Rational.of(power)));
              } else if (atom instanceof Atom.Root root) {
                powers.merge(
                    root.base(),
                    new Power(0, Rational.of(power, root.order()), false),
                    Power::times);
              } else if (atom instanceof Atom.Sign sign) {
                powers.merge(sign.base(), new Power(0, Rational.ZERO, true), Power::times);
              } else {
                powers.merge(factor, new Power(power, Rational.ZERO, false), Power::times);
              }
            });
    Ratio exponent = ring.sum(exponents);
    if (!exponent.isZero()) {
      factors.add(MathFunction.EXP.of(shortest(exponent)));
    }
    Map<Rational, List<Polynomial>> sizes = new LinkedHashMap<>();
    powers.forEach((base, power) -> add(base, power, factors, sizes));
    sizes.forEach((power, bases) -> factors.add(size(bases).pow(power)));
    return withFewSigns(factors);
  }

  /** Collecting numbers can take them out of the range of doubles, as in (x/1000)¹²⁰. */
  private void checkRange(Number number) {
    if (!exact && !Constants.isNormal(number.doubleValue())) {
      throw new Budget.GiveUp();
    }
  }

  /**
   * A product in which each sum has mostly plus signs, and one with as many of each takes a minus.
   */
  private static Expr withFewSigns(List<Expr> factors) {
    Expr product = Expr.product(factors);
    if (product.isProperSum()) {
      return product;
    }
    List<Expr> powers = product.factors();
    List<Expr> turned = new ArrayList<>(powers);
    double sign = Math.signum(powers.get(0).constantValue());
    for (boolean ties : new boolean[] {false, true}) {
      for (int i = 1; i < powers.size(); i++) {
        Expr power = powers.get(i);
        boolean raised = power.kind() == Expr.Kind.PRODUCT;
        Expr base = raised ? power.operands().get(0) : power;
        double exponent = raised ? power.weight(0) : 1;
        if (base.isProperSum() && exponent % 1 == 0) {
          double[] plus = {0};
          base.forEachTerm((term, c) -> plus[0] += Math.signum(c.doubleValue()));
          if (ties ? plus[0] == 0 && sign < 0 && exponent % 2 != 0 : plus[0] < 0) {
            turned.set(i, base.times(-1).pow(exponent));
            turned.add(Expr.constant(Math.pow(-1, exponent)));
            sign *= Math.pow(-1, exponent);
          }
        }
      }
    }
    return Expr.product(turned);
  }

  /** The same polynomial with cos² in place of sin² wherever that makes it shorter. */
  private Polynomial inShorterWaves(Polynomial given) {
    Polynomial best = given;
    List<Atom> atoms = ring.atoms.all();
    for (int v = 0; v < atoms.size(); v++) {
      if (atoms.get(v) instanceof Atom.Cosine cosine
          && best.degree(cosine.square().degrees.length - 1) >= 2) {
        // From cos² = 1 + c sin², sin² is c (cos² − 1).
        Rational c = cosine.square().lead().coefficient();
        Polynomial.Term one = Polynomial.ONE.lead();
        Polynomial square = Polynomial.of(List.of(one.with(v, 2, c), one.with(v, 0, c.negate())));
        Polynomial other =
            ring.atoms.withPower(best, cosine.square().degrees.length - 1, 2, square);
        best = other.terms.size() < best.terms.size() ? other : best;
      }
    }
    return best;
  }

  /** f^whole |f|^root, and perhaps sign(f). */
  private record Power(int whole, Rational root, boolean signed) {
    Power times(Power other) {
      return new Power(whole + other.whole, root.plus(other.root), signed ^ other.signed);
    }
  }

  private void add(
      Polynomial base, Power power, List<Expr> factors, Map<Rational, List<Polynomial>> sizes) {
    if (power.root().signum() == 0 && !power.signed()) {
      factors.add(write(base).pow(power.whole()));
      return;
    }
    Rational exponent = power.root().plus(Rational.of(power.whole()));
    Ratio sign = roots.sign(base);
    boolean odd = power.signed() ^ (power.whole() % 2 != 0);
    if (sign.powers().isEmpty()) {
      factors.add(Expr.constant(odd ? sign.coefficient() : 1));
      factors.add(size(List.of(base)).pow(exponent));
      return;
    }
    if (odd && power.whole() != 0) {
      factors.add(write(base));
      exponent = exponent.minus(Rational.ONE);
    } else if (odd) {
      factors.add(MathFunction.SIGN.of(write(base)));
    }
    sizes.computeIfAbsent(exponent, key -> new ArrayList<>()).add(base);
  }

  /** The absolute value of a product, with no abs if its sign is known. */
  private Expr size(List<Polynomial> bases) {
    Ratio sign = ring.product(bases.stream().map(roots::sign).toList());
    Expr product = Expr.product(bases.stream().map(this::write).toList());
    return sign.powers().isEmpty()
        ? product.times(sign.coefficient())
        : MathFunction.ABS.of(product);
  }

  /** An argument, multiplied out unless it has a sum below the line. */
  private Expr shortest(Ratio value) {
    List<Expr> ways = ways(value, value);
    return ways.get(
        value.below().powers().keySet().stream().allMatch(Polynomial::isMonomial)
            ? ways.size() - 1
            : 0);
  }

  Expr write(Polynomial factor) {
    Expr formula = written.get(factor);
    if (formula == null) {
      ring.budget.spend(20 * factor.weight());
      Atom atom = ring.atoms.of(factor);
      formula =
          atom == null
              ? sum(inShorterWaves(factor).terms.stream().map(ring::of).toList())
              : write(atom instanceof Atom.Cosine cosine ? cosine.call() : atom, factor);
      written.put(factor, formula);
    }
    return formula;
  }

  private Expr write(Atom atom, Polynomial variable) {
    if (atom instanceof Atom.Coordinate coordinate) {
      return Expr.variable(coordinate.index());
    }
    if (atom instanceof Atom.Rounded rounded) {
      return Expr.constant(rounded.value());
    }
    if (atom instanceof Atom.Logarithm logarithm) {
      return MathFunction.LOG.of(size(List.of(logarithm.base())));
    }
    return atom instanceof Atom.Call call
        ? call.function()
            .of(
                call.arguments().stream()
                    .map(argument -> shortest(argument.value()))
                    .toArray(Expr[]::new))
        : write(Ratio.of(variable, 1));
  }
}

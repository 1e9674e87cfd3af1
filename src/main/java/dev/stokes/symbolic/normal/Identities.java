package dev.stokes.symbolic.normal;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Constants;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Replay;
import dev.stokes.symbolic.Scalars;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Builds the normal form of a formula: a ratio of polynomials in atoms, on which the functions'
 * identities have become algebra. Each step holds wherever the formula has a value.
 */
final class Identities implements Scalars<Ratio> {
  private static final int MAX_EXPONENTIAL_MULTIPLE = 1000;

  /** A rounded constant may be written as a fraction of this size times another. */
  private static final double MAX_SHARED_SIZE = 1e4;

  /**
   * The functions whose identities hold for complex arguments too, since they have no branch cut.
   */
  private static final Set<MathFunction> ENTIRE =
      EnumSet.of(
          MathFunction.EXP,
          MathFunction.SIN,
          MathFunction.COS,
          MathFunction.TAN,
          MathFunction.SINH,
          MathFunction.COSH,
          MathFunction.TANH);

  final Ring ring = new Ring();
  final Roots roots = new Roots(ring, this::assumedSign);

  /** Whether a function has been kept whole that a thorough builder would take apart. */
  boolean couldOpen;

  private final Atoms atoms = ring.atoms;
  private final TrigExpansion waves = new TrigExpansion(this, ring);
  private final Multiples exponents = new Multiples(ring, MAX_EXPONENTIAL_MULTIPLE);
  final boolean exact;
  private final boolean thorough;
  private final Assumptions assumptions;

  /**
   * Starts with no atoms.
   *
   * @param exact whether constants such as log 2 stay formulas
   * @param thorough whether to open sums of angles, logarithms of products, and every function that
   *     can be written by others. That finds more zeros, but seldom a shorter formula.
   */
  Identities(boolean exact, boolean thorough, Assumptions assumptions) {
    this.assumptions = assumptions;
    this.exact = exact;
    this.thorough = thorough;
  }

  @Override
  public Ratio number(Number value) {
    Optional<Rational> simple =
        value instanceof Rational given ? Optional.of(given) : Constants.simplest(value);
    if (simple.isPresent()) {
      return Ratio.of(simple.get());
    }
    double x = value.doubleValue();
    for (Atom atom : atoms.all()) {
      Optional<Rational> share =
          atom instanceof Atom.Rounded known
              ? Constants.near(x / known.value(), MAX_SHARED_SIZE)
              : Optional.empty();
      if (share.isPresent() && share.get().signum() != 0) {
        return variable(atom, List.of()).times(share.get());
      }
    }
    return variable(new Atom.Rounded(Math.abs(x)), List.of()).times(Rational.of(x < 0 ? -1 : 1));
  }

  /** The value of a constant if numbers are doubles, and otherwise NaN. */
  double value(Ratio ratio) {
    double value = exact ? Double.NaN : ratio.coefficient().doubleValue();
    for (var factor : ratio.powers().entrySet()) {
      value *= Math.pow(atoms.value(factor.getKey()), factor.getValue());
    }
    return value;
  }

  private int assumedSign(Polynomial factor) {
    return assumptions.isEmpty() ? 0 : assumptions.sign(new Writer(this).write(factor));
  }

  boolean isComplex(Ratio ratio) {
    return ratio.powers().keySet().stream().anyMatch(atoms::isComplex);
  }

  private Ratio imaginaryUnit() {
    Polynomial minusOne = Polynomial.constant(Rational.of(-1));
    return Ratio.of(
        atoms.algebraic(new Atom.Call(MathFunction.I, List.of()), minusOne, 2, minusOne), 1);
  }

  private Ratio variable(Atom atom, List<Polynomial> parts) {
    return Ratio.of(atoms.variable(atom, parts), 1);
  }

  @Override
  public Ratio coordinate(int index) {
    return variable(new Atom.Coordinate(index), List.of());
  }

  @Override
  public Ratio sum(List<Ratio> terms) {
    return ring.sum(terms);
  }

  @Override
  public Ratio product(List<Ratio> factors) {
    return ring.product(factors);
  }

  @Override
  public Ratio power(Ratio base, Number exponent) {
    Rational e = Constants.simplest(exponent).filter(Identities::isAlgebraic).orElse(null);
    if (e == null || (!e.isWhole() && isComplex(base))) {
      return call(MathFunction.POW, List.of(base, number(exponent)));
    }
    if (e.isWhole() || base.isZero()) {
      return ring.power(base, e.numerator().longValueExact());
    }
    // Exact numbers take the real root of a negative number, where doubles have none.
    if (exact && e.denominator().testBit(0)) {
      return ring.times(e.numerator().testBit(0) ? roots.sign(base) : Ratio.ONE, size(base, e));
    }
    roots.assumePositive(base);
    return size(base, e);
  }

  private static boolean isAlgebraic(Rational exponent) {
    return exponent.denominator().compareTo(BigInteger.valueOf(Roots.MAX_ORDER)) <= 0;
  }

  /** |base| to a power. */
  private Ratio size(Ratio base, Rational exponent) {
    List<Ratio> factors = new ArrayList<>();
    roots
        .factors(base)
        .forEach((factor, power) -> factors.add(size(factor, exponent.times(Rational.of(power)))));
    return ring.product(factors);
  }

  private Ratio size(Polynomial factor, Rational exponent) {
    Atom atom = atoms.of(factor);
    if (atom instanceof Atom.Exponential exponential) {
      return exp(exponential.argument().value().times(exponent));
    }
    if (atom instanceof Atom.Root root) {
      return size(root.base(), exponent.dividedBy(Rational.of(root.order())));
    }
    double power = Math.pow(Math.abs(atoms.value(factor)), exponent.doubleValue());
    return atoms.isRounded(factor) && !exponent.isWhole() && Constants.isNormal(power)
        ? number(power)
        : roots.power(factor, exponent);
  }

  private Ratio exp(Ratio argument) {
    List<Ratio> factors = new ArrayList<>();
    for (Multiples.Multiple part : exponents.of(argument)) {
      Rational times = part.unit().times(Rational.of(part.count()));
      Polynomial shape = part.shape().above();
      double constant = Math.exp(value(part.shape().value().times(times)));
      Ratio angle =
          thorough && isComplex(part.step())
              ? ring.times(part.shape().value(), imaginaryUnit()).negate()
              : null;
      if (atoms.isRounded(shape) && Constants.isNormal(constant)) {
        factors.add(number(constant));
      } else if (angle != null && !isComplex(angle)) {
        TrigExpansion.Wave wave = waves.expanded(angle.times(times));
        factors.add(sum(List.of(wave.cosine(), ring.times(imaginaryUnit(), wave.sine()))));
      } else if (part.shape().value().powers().equals(Map.of(shape, 1))
          && atoms.of(shape) instanceof Atom.Logarithm log
          && isAlgebraic(times)) {
        factors.add(size(log.base(), times));
      } else {
        Atom.Argument step = ring.argument(part.step());
        factors.add(
            ring.power(variable(new Atom.Exponential(step), parts(List.of(step))), part.count()));
      }
    }
    return ring.product(factors);
  }

  private Ratio log(Ratio argument) {
    if (argument.isZero()) {
      throw new Budget.GiveUp();
    }
    List<Ratio> terms = new ArrayList<>();
    roots
        .factors(argument)
        .forEach((factor, power) -> terms.add(log(factor).times(Rational.of(power))));
    return ring.sum(terms);
  }

  private Ratio log(Polynomial factor) {
    Atom atom = atoms.of(factor);
    if (atom instanceof Atom.Exponential exponential) {
      return exponential.argument().value();
    }
    if (atom instanceof Atom.Root root) {
      return log(root.base()).times(Rational.of(1, root.order()));
    }
    double constant = Math.log(Math.abs(atoms.value(factor)));
    return exact || !Double.isFinite(constant)
        ? variable(new Atom.Logarithm(factor), List.of(factor))
        : number(constant);
  }

  @Override
  public Ratio call(Head function, List<Ratio> arguments) {
    if (!(function instanceof MathFunction known) || arguments.isEmpty()) {
      return function == MathFunction.I ? imaginaryUnit() : opaque(function, arguments);
    }
    Ratio x = arguments.get(0);
    if (known.definition().isOdd() && ring.lowest(x).coefficient().signum() <= 0) {
      return ring.lowest(x).isZero() ? Ratio.ZERO : call(function, List.of(x.negate())).negate();
    }
    if (arguments.stream().anyMatch(this::isComplex)) {
      couldOpen = true;
      if (!ENTIRE.contains(known)) {
        return opaque(function, arguments);
      }
    }
    return elementary(known, arguments);
  }

  private Ratio elementary(MathFunction function, List<Ratio> arguments) {
    Ratio x = arguments.get(0);
    return switch (function) {
      case ABS -> roots.abs(x);
      case SIGN -> roots.mayVanish(x) ? opaque(function, arguments) : roots.sign(x);
      case EXP -> exp(x);
      case LOG, POW -> {
        couldOpen = true;
        if (!thorough) {
          yield opaque(function, arguments);
        }
        roots.assumePositive(x);
        yield function == MathFunction.LOG ? log(x) : exp(ring.times(arguments.get(1), log(x)));
      }
      case SIN, SINH -> wave(function, x).sine();
      case COS, COSH -> wave(function, x).cosine();
      case TAN, TANH -> {
        TrigExpansion.Wave wave = wave(function, x);
        yield ring.times(wave.sine(), ring.power(wave.cosine(), -1));
      }
      default -> {
        Optional<Expr> identity = function.definition().identity();
        couldOpen |= identity.isPresent();
        yield thorough && identity.isPresent()
            ? Replay.of(identity.get(), this, index -> arguments.get(index - 1))
            : opaque(function, arguments);
      }
    };
  }

  private TrigExpansion.Wave wave(MathFunction function, Ratio x) {
    couldOpen = true;
    boolean circular =
        Set.of(MathFunction.SIN, MathFunction.COS, MathFunction.TAN).contains(function);
    if (!thorough && !ring.lowest(x).isZero()) {
      return waves.whole(circular ? MathFunction.SIN : MathFunction.SINH, x);
    }
    if (circular) {
      return waves.expanded(x);
    }
    Ratio up = exp(x).times(Rational.of(1, 2));
    Ratio down = exp(x.negate()).times(Rational.of(1, 2));
    return new TrigExpansion.Wave(minus(up, down), sum(List.of(up, down)));
  }

  /** A call as an atom of its own. */
  Ratio opaque(Head function, List<Ratio> arguments) {
    List<Atom.Argument> keys = arguments.stream().map(ring::argument).toList();
    return variable(new Atom.Call(function, keys), parts(keys));
  }

  private static List<Polynomial> parts(List<Atom.Argument> arguments) {
    return arguments.stream()
        .flatMap(argument -> Stream.of(argument.above(), argument.below()))
        .toList();
  }
}

package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr.Kind;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Turns exact constants into doubles.
 *
 * <p>Work in doubles rounds {@link #partly}: it keeps short rationals, π, powers of e and surds,
 * and rounds the rest, so that no constant grows without bound. A formula is rounded {@link #fully}
 * before it is evaluated.
 */
public final class Rounding {
  /** A constant of more symbols is rounded. */
  private static final double MAX_SIZE = 40;

  /** The same for one that is sealed. */
  private static final double MAX_SEALED_SIZE = 400;

  private static final int MAX_ROOT = 12;
  private static final int MAX_PRIME = 1000;

  /**
   * A power of a rational is worked out exactly up to this many bits, past the range of doubles.
   */
  private static final int MAX_BITS = 4000;

  private final Map<Expr, Expr> known = new HashMap<>();

  private Rounding() {}

  /** The value of a numeric expression that is real. */
  public static double value(Expr numeric) {
    Expr rounded = fully(numeric);
    if (!rounded.isConstant()) {
      throw new StokesException("expected a real number, but found " + numeric);
    }
    return rounded.number;
  }

  /** The expression with every real constant as a double. */
  public static Expr fully(Expr expr) {
    return WideNumbers.narrowed(widely(expr));
  }

  /** The same, but that a constant may come out {@linkplain WideNumbers wide}. */
  static Expr widely(Expr expr) {
    Expr rounded = expr.isSimple ? expr : expr.rounded;
    if (rounded == null) {
      rounded = new Rounding().roundAll(expr);
      expr.rounded = rounded;
    }
    return rounded;
  }

  private Expr roundAll(Expr given) {
    Expr result = given.isSimple ? given : known.get(given);
    if (result == null) {
      Expr expr = given.isRealNumber() ? given : withLikeTermsRounded(given);
      Expr[] operands = operands(expr, this::roundAll);
      if (expr.kind == Kind.CALL && expr.isRealNumber() && !expr.calls(MathFunction.GROUP)) {
        result = Expr.constant(((MathFunction) expr.head()).checked(doubles(operands)));
      } else if (expr.kind == Kind.PRODUCT) {
        result = product(expr, operands, (base, exponent) -> true);
      } else {
        result = Substitution.rebuild(expr, operands);
      }
      if (expr.isProperSum()
          && expr.isRealNumber()
          && Cancellation.inSum(expr, result) > Cancellation.LIMIT) {
        result = ManyDigits.of(expr).map(Expr::constant).orElse(result);
      }
      result = withNumbers(result, number -> number.doubleValue());
      known.put(given, result);
    }
    return result;
  }

  private static double[] doubles(Expr[] constants) {
    return Stream.of(constants).mapToDouble(Rounding::value).toArray();
  }

  /** A node's operands, rounded. A function takes no wide number. */
  private static Expr[] operands(Expr node, UnaryOperator<Expr> round) {
    boolean narrows = node.kind == Kind.CALL && !node.calls(MathFunction.GROUP);
    Expr[] operands = new Expr[node.operands.length];
    Arrays.setAll(
        operands,
        i ->
            narrows
                ? WideNumbers.narrowed(round.apply(node.operands[i]))
                : round.apply(node.operands[i]));
    return operands;
  }

  /** A product with other bases, in which the powers of numbers that pass a test are rounded. */
  private static Expr product(Expr node, Expr[] bases, BiPredicate<Expr, Double> rounds) {
    boolean alone = Stream.of(bases).allMatch(Expr::isConstant);
    Arithmetic.Product product = new Arithmetic.Product();
    for (int i = 0; i < bases.length; i++) {
      double exponent = node.weights[i];
      if (bases[i].isConstant() && rounds.test(bases[i], exponent)) {
        boolean divides = exponent == -1 && Constants.isSimple(bases[i].exactNumber);

        product.multiply(
            divides
                ? bases[i].pow(-1)
                : Expr.constant(WideNumbers.power(bases[i].exactNumber, exponent, alone)),
            1);
      } else {
        product.multiply(bases[i], node.exactWeights[i]);
      }
    }
    return product.build();
  }

  private static Expr withNumbers(Expr node, UnaryOperator<Number> change) {
    if (node.kind == Kind.PRODUCT) {
      Arithmetic.Product product = new Arithmetic.Product();
      node.forEachPower((base, exponent) -> product.multiply(base, change.apply(exponent)));
      return product.build();
    }
    return node.isConstant() && WideNumbers.isWide(node.exactNumber)
        ? node
        : WideNumbers.inRange(node, change);
  }

  /** The expression with only those constants exact that work in doubles keeps. */
  public static Expr partly(Expr expr) {
    return expr.isSimple || expr.isSettled
        ? expr
        : WideNumbers.narrowed(new Rounding().roundSome(expr));
  }

  private Expr roundSome(Expr expr) {
    Expr result =
        expr.isSimple || expr.isSettled || Cancellation.isSealed(expr) ? expr : known.get(expr);
    if (result == null) {
      Expr[] operands = operands(expr, this::roundSome);
      Expr next =
          Arrays.equals(operands, expr.operands) ? step(expr) : withOperands(expr, operands);
      expr.isSettled = next.equals(expr) && !WideNumbers.isWide(expr.exactNumber);
      result = next.equals(expr) ? expr : roundSome(next);
      known.put(expr, result);
    }
    return result;
  }

  /** Like terms meet before their operands are rounded, since they may cancel. */
  private static Expr withOperands(Expr node, Expr[] operands) {
    Expr met = node.isProperSum() ? withLikeTermsMet(node, Rounding::isExact) : node;
    return met.equals(node) ? rebuilt(node, operands) : met;
  }

  /** Rounds what one node holds, whose operands are done. */
  private static Expr step(Expr node) {
    if (node.calls(MathFunction.CBRT) && node.operands[0].isConstant()) {
      return node.operands[0].pow(Rational.of(1, 3));
    }
    if (node.isRealNumber() && !node.isConstant()) {
      Expr rounded = widely(node);
      boolean kept =
          node.treeSize <= MAX_SIZE
              && (node.kind != Kind.CALL || node.isSymbol() || node.calls(MathFunction.EXP))
              && (node.kind == Kind.SUM || Constants.isNormal(rounded.number))
              && node.numbers().allMatch(Rounding::isExact)
              && Stream.of(node.operands).noneMatch(part -> part.exactNumber instanceof Double);
      if (!kept) {
        return rounded;
      }
    }
    Expr met = node.kind == Kind.SUM ? withLikeTermsMet(node, Rounding::isExact) : node;
    if (!met.numbers().allMatch(Rounding::isKept)) {
      return withNumbers(met, number -> isKept(number) ? number : (Number) number.doubleValue());
    }
    return node.kind == Kind.PRODUCT ? withLeastSurds(node) : met;
  }

  /** Whether a number is exact, and stays so. */
  static boolean isExact(Number number) {
    return number instanceof Rational && isKept(number);
  }

  private static boolean isKept(Number number) {
    return !(number instanceof Rational exact)
        || exact.isSmall()
        || (!WideNumbers.isWide(number) && Constants.of(number.doubleValue()).equals(number));
  }

  /** Writes surds by their primes, so that √8 is 2√2 and √2 √3 is √6. */
  private static Expr withLeastSurds(Expr node) {
    Arithmetic.Product product = new Arithmetic.Product();
    SortedMap<BigInteger, Rational> primes = new TreeMap<>();
    node.forEachPower(
        (base, exponent) -> {
          if (!base.isConstant()) {
            product.multiply(base, exponent);
          } else if (Constants.isSimple(base.exactNumber)
              && ((Rational) exponent).denominator().doubleValue() <= MAX_ROOT) {
            Constants.factors((Rational) base.exactNumber, MAX_PRIME)
                .forEach(
                    (prime, power) ->
                        primes.merge(
                            prime, Rational.of(power).times((Rational) exponent), Rational::plus));
          } else {
            product.multiply(
                Expr.constant(
                    WideNumbers.power(base.exactNumber, exponent.doubleValue(), node.isNumeric())),
                1);
          }
        });
    Map<Rational, Rational> radicands = new TreeMap<>();
    primes.forEach(
        (prime, exponent) -> {
          Rational base = Rational.of(prime, BigInteger.ONE);
          product.multiply(Expr.constant(base), Constants.floor(exponent));
          radicands.merge(exponent.minus(Constants.floor(exponent)), base, Rational::times);
        });
    radicands.forEach((exponent, base) -> product.multiply(Expr.constant(base), exponent));
    return product.build();
  }

  /**
   * Looks at the terms that differ only in their constants. They become one rounded term if any of
   * their numbers is not to be kept. If they mostly cancel, their constants are {@linkplain
   * Cancellation#isSealed sealed}.
   */
  private static Expr withLikeTermsMet(Expr node, Predicate<Number> kept) {
    Arithmetic.Sum sum = new Arithmetic.Sum();
    Cancellation.likeTerms(node)
        .forEach(
            (rest, weights) -> {
              boolean keeps = weights.values().stream().allMatch(kept);
              if (!keeps || weights.size() > 1) {
                Expr constants = Cancellation.total(weights);
                Expr value = widely(constants);
                if (!keeps || Cancellation.inSum(constants, value) > Cancellation.LIMIT) {
                  boolean seals = keeps && !value.isZero() && constants.treeSize <= MAX_SEALED_SIZE;
                  sum.add(rest.times(seals ? MathFunction.GROUP.of(constants) : value), 1);
                  return;
                }
              }
              weights.forEach((constant, c) -> sum.add(constant.times(rest), c));
            });
    return sum.build();
  }

  /** A sum with one term for all that differ only in their constants. */
  static Expr withLikeTermsRounded(Expr expr) {
    return expr.isSimple || !expr.isProperSum() ? expr : withLikeTermsMet(expr, number -> false);
  }

  /** A node with other operands, partly rounded, and refused where doubles have no value. */
  static Expr rebuild(Expr node, Expr[] operands) {
    return partly(rebuilt(node, operands));
  }

  private static Expr rebuilt(Expr node, Expr[] operands) {
    return switch (node.kind) {
      case PRODUCT -> product(node, operands, Rounding::isNoExactPower);
      case CALL -> called(node.head(), operands);
      default -> Substitution.rebuild(node, operands);
    };
  }

  /** Doubles have no root of a negative number. */
  private static boolean isNoExactPower(Expr base, double exponent) {
    return (base.number < 0 && exponent % 1 != 0)
        || Constants.bits(base.exactNumber) * Math.abs(exponent) > MAX_BITS
        || Double.isInfinite(Math.pow(base.number, exponent));
  }

  /** A call, partly rounded, and refused where doubles have no value. */
  public static Expr call(Head function, Expr... arguments) {
    return partly(called(function, arguments));
  }

  private static Expr called(Head head, Expr[] arguments) {
    if (head instanceof MathFunction function
        && arguments.length > 0
        && Stream.of(arguments).allMatch(Expr::isConstant)) {
      function.definition().checkOrder(arguments[0], arguments[arguments.length - 1]);
      double value = function.checked(doubles(arguments));
      if (function == MathFunction.POW && isNoExactPower(arguments[0], arguments[1].number)) {
        return Expr.constant(value);
      }
    }
    return head.of(arguments);
  }

  /** A sum, partly rounded. It goes by halves, so that no denominator grows long on the way. */
  public static Expr sum(List<Expr> terms) {
    int half = terms.size() / 2;
    boolean few = half < 8 || terms.stream().allMatch(Rounding::hasWholeNumbers);
    return partly(
        few
            ? Expr.sum(terms)
            : sum(terms.subList(0, half)).plus(sum(terms.subList(half, terms.size()))));
  }

  private static boolean hasWholeNumbers(Expr term) {
    return Constants.isWhole(term.exactNumber)
        && Stream.of(term.exactWeights).allMatch(Constants::isWhole);
  }
}

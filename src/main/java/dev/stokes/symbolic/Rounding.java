package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr.Kind;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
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
    Expr rounded = expr.isSimple ? expr : expr.rounded;
    if (rounded == null) {
      rounded = new Rounding().roundAll(expr);
      expr.rounded = rounded;
    }
    return rounded;
  }

  private Expr roundAll(Expr expr) {
    Expr result = expr.isSimple ? expr : known.get(expr);
    if (result == null) {
      Expr[] operands = Stream.of(expr.operands).map(this::roundAll).toArray(Expr[]::new);
      if (expr.calls(MathFunction.PI)
          || (expr.kind == Kind.CALL
              && !expr.isSymbol()
              && expr.isNumeric()
              && !expr.isComplex())) {
        result = Expr.constant(((MathFunction) expr.head()).checked(doubles(operands)));
      } else if (expr.kind == Kind.PRODUCT) {
        result = product(expr, operands, (base, exponent) -> true);
      } else {
        result = Substitution.rebuild(expr, operands);
      }
      result = withNumbers(result, number -> number.doubleValue());
      known.put(expr, result);
    }
    return result;
  }

  private static double[] doubles(Expr[] constants) {
    return Stream.of(constants).mapToDouble(Rounding::value).toArray();
  }

  /** A product with other bases, in which the powers of numbers that pass a test are rounded. */
  private static Expr product(Expr node, Expr[] bases, BiPredicate<Expr, Double> rounds) {
    Arithmetic.Product product = new Arithmetic.Product();
    for (int i = 0; i < bases.length; i++) {
      double exponent = node.weights[i];
      if (bases[i].isConstant() && rounds.test(bases[i], exponent)) {
        boolean divides = exponent == -1 && Constants.isSimple(bases[i].exactNumber);
        product.multiply(
            divides ? bases[i] : Expr.constant(MathFunction.POW.checked(bases[i].number, exponent)),
            divides ? -1 : 1);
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
    Arithmetic.Sum sum = new Arithmetic.Sum();
    node.forEachTerm((monomial, c) -> sum.add(monomial, change.apply(c)));
    return sum.build();
  }

  /** The expression with only those constants exact that work in doubles keeps. */
  public static Expr partly(Expr expr) {
    return expr.isSimple || expr.isSettled ? expr : new Rounding().roundSome(expr);
  }

  private Expr roundSome(Expr expr) {
    Expr result = expr.isSimple || expr.isSettled ? expr : known.get(expr);
    if (result == null) {
      Expr[] operands = Stream.of(expr.operands).map(this::roundSome).toArray(Expr[]::new);
      Expr next = Arrays.equals(operands, expr.operands) ? step(expr) : rebuilt(expr, operands);
      expr.isSettled = next.equals(expr);
      result = roundSome(next);
      known.put(expr, result);
    }
    return result;
  }

  /** Rounds what one node holds, whose operands are done. */
  private static Expr step(Expr node) {
    if (!isKept(node.exactNumber) || !Stream.of(node.exactWeights).allMatch(Rounding::isKept)) {
      return withNumbers(node, number -> isKept(number) ? number : (Number) number.doubleValue());
    }
    if (node.calls(MathFunction.CBRT) && node.operands[0].isConstant()) {
      return node.operands[0].pow(Rational.of(1, 3));
    }
    if (node.isNumeric() && !node.isComplex() && !node.isConstant()) {
      Expr rounded = fully(node);
      boolean kept =
          node.treeSize <= MAX_SIZE
              && (node.kind != Kind.CALL || node.isSymbol() || node.calls(MathFunction.EXP))
              && (node.kind == Kind.SUM || Constants.isNormal(rounded.number))
              && !(node.exactNumber instanceof Double)
              && Stream.of(node.exactWeights).noneMatch(Double.class::isInstance)
              && Stream.of(node.operands).noneMatch(part -> part.exactNumber instanceof Double);
      if (!kept) {
        return rounded;
      }
    }
    return switch (node.kind) {
      case SUM -> withLikeTermsMet(node);
      case PRODUCT -> withLeastSurds(node);
      default -> node;
    };
  }

  private static boolean isKept(Number number) {
    return !(number instanceof Rational exact)
        || exact.isSmall()
        || Constants.of(number.doubleValue()).equals(number);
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
            product.multiply(Expr.constant(Math.pow(base.number, exponent.doubleValue())), 1);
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
   * Looks at the terms that differ only in their constants. If one has been rounded, all are. If
   * they cancel to within rounding, they are dropped.
   */
  private static Expr withLikeTermsMet(Expr node) {
    Map<Expr, Map<Expr, Number>> like = new LinkedHashMap<>();
    node.forEachTerm(
        (monomial, c) -> {
          Arithmetic.Product constant = new Arithmetic.Product();
          Arithmetic.Product rest = new Arithmetic.Product();
          monomial.forEachPower(
              (base, exponent) ->
                  (base.isNumeric() && !base.isComplex() ? constant : rest)
                      .multiply(base, exponent));
          like.computeIfAbsent(rest.build(), key -> new LinkedHashMap<>()).put(constant.build(), c);
        });
    Arithmetic.Sum sum = new Arithmetic.Sum();
    like.forEach(
        (rest, weights) -> {
          boolean rounded = weights.values().stream().anyMatch(Double.class::isInstance);
          // A weight and its constant meet in a sum, which keeps them apart if no double holds
          // both.
          Arithmetic.Sum total = new Arithmetic.Sum();
          if (rounded || weights.size() > 1) {
            weights.forEach((constant, c) -> total.add(rest, value(constant), c));
          }
          if (rounded) {
            sum.add(total.build(), 1);
          } else if (weights.size() == 1 || !total.build().isZero()) {
            weights.forEach((constant, c) -> sum.add(constant.times(rest), c));
          }
        });
    return sum.build();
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
    double bits =
        base.exactNumber instanceof Rational exact
            ? exact.numerator().bitLength() + exact.denominator().bitLength()
            : 0;
    return (base.number < 0 && exponent % 1 != 0)
        || bits * Math.abs(exponent) > MAX_BITS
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

package dev.stokes.symbolic;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr.Kind;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Builds sums and products in canonical form: flat, sorted, and with like parts combined.
 *
 * <p>A number passes into a sum, and a power into a multiple, only if doubles hold the results. So
 * (x/1000)¹²⁰ stays as it is typed.
 */
@SuppressWarnings("ReferenceEquality") // Equal expressions are one node.
final class Arithmetic {

  /** A power passes into a multiple only if that moves the rest by fewer powers of 2. */
  private static final double MAX_SHIFT = 200;

  private Arithmetic() {}

  /** A running total that knows how much has cancelled in it, if any part was rounded. */
  private static final class Total {
    private Rational exact = Rational.ZERO;
    private double rounded;
    private double size;
    private boolean isRounded;

    void add(Number value) {
      size += Math.abs(value.doubleValue());
      if (value instanceof Rational rational) {
        exact = exact.signum() == 0 ? rational : exact.plus(rational);
      } else {
        rounded += value.doubleValue();
        isRounded = true;
      }
    }

    private double sum() {
      return exact.doubleValue() + rounded;
    }

    boolean isZero() {
      return isRounded ? near(0) && Double.isFinite(size) : exact.signum() == 0;
    }

    Number value() {
      return isRounded ? Constants.of(isZero() ? 0 : sum()) : exact;
    }

    Number exponent() {
      return isRounded && near(Math.rint(sum())) ? Constants.of(Math.rint(sum())) : value();
    }

    /** Whether most digits have cancelled, in numbers that rounding has touched. */
    boolean isBlurred() {
      return isRounded && !isZero() && Math.abs(sum()) * Cancellation.LIMIT < size;
    }

    private boolean near(double value) {
      return Math.abs(sum() - value) <= Constants.ROUNDING * size;
    }
  }

  static final class Sum {
    // In the order of arrival, whose sorted runs the sort then merges.
    private final Map<Expr, Total> terms = new LinkedHashMap<>();
    private final Total constant = new Total();

    Sum add(Expr given, Number weight) {
      Number factor = Constants.of(weight);
      // Like terms such as 239 x − 169 √2 x must meet before a rounded factor blurs each of them.
      Expr term = factor instanceof Double ? Rounding.withLikeTermsRounded(given) : given;
      if (term.kind != Kind.CONSTANT && term.kind != Kind.SUM) {
        terms.computeIfAbsent(term, key -> new Total()).add(factor);
      } else if (term.kind == Kind.SUM && leavesRange(term, factor)) {
        add(MathFunction.GROUP.of(term), factor);
      } else {
        constant.add(Constants.times(term.exactNumber, factor));
        for (int i = 0; i < term.operands.length; i++) {
          add(term.operands[i], Constants.times(term.exactWeights[i], factor));
        }
      }
      return this;
    }

    private static boolean leavesRange(Expr sum, Number factor) {
      return !factor.equals(Rational.ONE)
          && (Constants.leaveRange(sum.exactNumber, factor)
              || Stream.of(sum.exactWeights)
                  .anyMatch(weight -> Constants.leaveRange(weight, factor)));
    }

    /** Whether a term has cancelled altogether. */
    boolean hasCancelled() {
      return terms.values().stream().anyMatch(Total::isZero);
    }

    /** Whether a coefficient that remains has lost most of its digits. */
    boolean isBlurred() {
      return constant.isBlurred() || terms.values().stream().anyMatch(Total::isBlurred);
    }

    Expr build() {
      terms.values().removeIf(Total::isZero);
      Expr[] operands = sorted(terms, Arithmetic::compareTerms);
      Number[] weights = weights(operands, terms, Total::value);
      if (operands.length == 0) {
        return Expr.constant(constant.value());
      }
      return operands.length == 1 && weights[0].equals(Rational.ONE) && constant.isZero()
          ? operands[0]
          : Expr.node(Kind.SUM, constant.value(), null, operands, weights);
    }
  }

  static final class Product {
    private final Map<Expr, Total> powers = new HashMap<>();

    private Number coefficient = Rational.ONE;

    Product multiply(Expr base, Number given) {
      Number exponent = Constants.of(given);
      if (!opens(base, exponent)) {
        powers.computeIfAbsent(base, key -> new Total()).add(exponent);
      } else if (base.kind == Kind.CONSTANT) {
        multiplyNumber(base, exponent);
      } else if (base.kind == Kind.SUM) {
        multiply(Expr.constant(base.exactWeights[0]), exponent)
            .multiply(base.operands[0], exponent);
      } else if (base.kind == Kind.PRODUCT) {
        base.forEachPower((inner, power) -> multiply(inner, Constants.times(power, exponent)));
      } else {
        int turns = ((Rational) exponent).numerator().intValue() & 3;
        scale(Rational.of(turns < 2 ? 1 : -1));
        multiply(turns % 2 == 0 ? Expr.ONE : base, 1);
      }
      return this;
    }

    /**
     * Whether a power can be written in a simpler way. Only a whole one passes into a product:
     * √(x²) is not x. A surd is a positive rational to a power between 0 and 1, and i² is −1.
     */
    private static boolean opens(Expr base, Number exponent) {
      double e = exponent.doubleValue();
      return switch (base.kind) {
        case CONSTANT ->
            !(base.exactNumber instanceof Rational radicand
                && exponent instanceof Rational share
                && radicand.signum() > 0
                && share.signum() > 0
                && share.compareTo(Rational.ONE) < 0
                && Constants.power(radicand, share).isEmpty());
        case PRODUCT -> Constants.isWhole(exponent);
        case SUM ->
            !base.isProperSum()
                && Constants.isWhole(exponent)
                && (Math.abs(e) == 1
                    || Math.abs(e * Math.log(Math.abs(base.weights[0]))) < MAX_SHIFT * Math.log(2));
        case CALL ->
            base.calls(MathFunction.I) && exponent instanceof Rational n && n.isWhole() && e != 1;
        case VARIABLE -> false;
      };
    }

    private void multiplyNumber(Expr base, Number exponent) {
      if (exponent.equals(Rational.ONE)) {
        scale(base.exactNumber);
      } else if (!(base.exactNumber instanceof Rational radicand
          && exponent instanceof Rational e)) {
        scale(Constants.of(WideNumbers.power(base.exactNumber, exponent.doubleValue(), true)));
      } else {
        Constants.power(radicand, e)
            .ifPresentOrElse(
                this::scale,
                () -> {
                  Rational whole = Constants.floor(e);
                  scale(Rational.of(e.numerator().testBit(0) ? radicand.signum() : 1));
                  multiply(Expr.constant(radicand.abs()), whole);
                  multiply(Expr.constant(radicand.abs()), e.minus(whole));
                });
      }
    }

    private void scale(Number factor) {
      coefficient = Constants.times(coefficient, factor);
    }

    Expr build() {
      powers.values().removeIf(total -> total.exponent().equals(Rational.ZERO));
      Expr[] bases = sorted(powers, Arithmetic::compare);
      Number[] exponents = weights(bases, powers, Total::exponent);
      for (int i = 0; i < bases.length; i++) {
        if (opens(bases[i], exponents[i])) {
          // Powers of one base have met, as in √(xy) √(xy).
          powers.remove(bases[i]);
          return multiply(bases[i], exponents[i]).build();
        }
      }
      return monomial(bases, exponents).times(coefficient);
    }
  }

  /** The product of two. Most are of monomials, whose sorted factors need only be merged. */
  static Expr times(Expr a, Expr b) {
    if (a == Expr.ONE || b == Expr.ONE) {
      return a == Expr.ONE ? b : a;
    }
    Expr[] left = a.bases();
    Expr[] right = b.bases();
    Expr[] bases = new Expr[left.length + right.length];
    Number[] exponents = new Number[bases.length];
    int count = 0;
    for (int i = 0, j = 0; i < left.length || j < right.length; ) {
      int order = i == left.length ? 1 : j == right.length ? -1 : compare(left[i], right[j]);
      bases[count] = order <= 0 ? left[i] : right[j];
      Number first = order <= 0 ? a.exponent(i++) : Rational.ZERO;
      Number second = order >= 0 ? b.exponent(j++) : Rational.ZERO;
      exponents[count] = order < 0 ? first : order > 0 ? second : Constants.plus(first, second);
      if ((order == 0 && (first instanceof Double || second instanceof Double))
          || Product.opens(bases[count], exponents[count])) {
        return new Product().multiply(a, 1).multiply(b, 1).build();
      }
      count += exponents[count].equals(Rational.ZERO) ? 0 : 1;
    }
    return monomial(Arrays.copyOf(bases, count), Arrays.copyOf(exponents, count));
  }

  private static Expr monomial(Expr[] bases, Number[] exponents) {
    if (bases.length == 1 && exponents[0].equals(Rational.ONE)) {
      return bases[0];
    }
    return bases.length == 0
        ? Expr.ONE
        : Expr.node(Kind.PRODUCT, Rational.ZERO, null, bases, exponents);
  }

  static boolean isWhole(double x) {
    return x == Math.rint(x);
  }

  private static Expr[] sorted(Map<Expr, Total> parts, Comparator<Expr> order) {
    Expr[] keys = parts.keySet().toArray(new Expr[0]);
    Arrays.sort(keys, order);
    return keys;
  }

  private static Number[] weights(
      Expr[] keys, Map<Expr, Total> parts, Function<Total, Number> read) {
    Number[] weights = new Number[keys.length];
    Arrays.setAll(weights, i -> read.apply(Objects.requireNonNull(parts.get(keys[i]))));
    return weights;
  }

  /**
   * The order in which people write terms: x² + xy + y² + sin x. It depends on structure alone, so
   * an expression always compiles to the same operations and gives the same bits.
   */
  private static int compare(Expr a, Expr b) {
    if (a == b) {
      return 0;
    }
    int order;
    if (a.kind == Kind.PRODUCT || b.kind == Kind.PRODUCT) {
      order = compare(a.bases(), a.exponents(), b.bases(), b.exponents());
    } else {
      order = Integer.compare(rank(a), rank(b));
      order = order != 0 ? order : a.kind.compareTo(b.kind);
      if (order == 0 && a.kind == Kind.CALL) {
        order = Arrays.compare(a.headOrder, b.headOrder);
      }
      order = order != 0 ? order : compare(a.operands, a.weights, b.operands, b.weights);
      order = order != 0 ? order : Double.compare(a.number, b.number);
    }
    // What remains differs only past the digits of a double.
    return order != 0 || a.equals(b) ? order : exactly(a).compareTo(exactly(b));
  }

  /** The same for the terms of a sum, whose constant factors count last: x + √2 y + π. */
  private static int compareTerms(Expr a, Expr b) {
    int i = numericFactors(a);
    int j = numericFactors(b);
    int order =
        i + j == 0
            ? 0
            : compare(
                Arrays.copyOfRange(a.bases(), i, a.bases().length),
                Arrays.copyOfRange(a.exponents(), i, a.bases().length),
                Arrays.copyOfRange(b.bases(), j, b.bases().length),
                Arrays.copyOfRange(b.exponents(), j, b.bases().length));
    return order != 0 ? order : compare(a, b);
  }

  private static int numericFactors(Expr term) {
    int count = 0;
    while (!term.isSimple && count < term.bases().length && term.bases()[count].isNumeric()) {
      count++;
    }
    return count;
  }

  private static String exactly(Expr expr) {
    return expr.exactNumber + Arrays.toString(expr.exactWeights);
  }

  /** √2 π M x, and not x M π √2. */
  private static int rank(Expr expr) {
    return expr.isConstant() ? 0 : expr.isNumeric() ? 1 : expr.isSymbol() ? 2 : 3;
  }

  private static int compare(Expr[] a, double[] weightsA, Expr[] b, double[] weightsB) {
    for (int i = 0; i < a.length && i < b.length; i++) {
      int order = compare(a[i], b[i]);
      if (order == 0 && weightsA.length > 0) {
        order = Double.compare(weightsB[i], weightsA[i]);
      }
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(b.length, a.length);
  }
}

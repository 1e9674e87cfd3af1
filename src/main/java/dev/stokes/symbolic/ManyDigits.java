package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import dev.stokes.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * Evaluates a sum of rationals, π, exponentials and roots whose terms cancel past the digits of a
 * double. Multiplied out, (√2 − 1)⁴⁰ is a difference of two numbers near 10¹⁵, and its value is 5 ×
 * 10⁻¹⁶.
 */
final class ManyDigits implements Scalars<BigDecimal> {
  private static final int MIN_DIGITS = 70;
  private static final int MAX_DIGITS = 4000;

  /** The last digits are lost to rounding, or are those of the result. */
  private static final int SPARE_DIGITS = 30;

  private static final int MAX_EXPONENT = 100_000;

  /** Several units in the last place of a double. */
  private static final double SHAKE = 0x1p-48;

  private final MathContext digits;

  private ManyDigits(int digits) {
    this.digits = new MathContext(digits);
  }

  /** The value, unless it depends on the last digits of some part that only doubles can give. */
  static Optional<Rational> of(Expr sum) {
    if (!sum.numbers().allMatch(Rational.class::isInstance)) {
      return Optional.empty();
    }
    Set<Expr> nodes = Substitution.nodes(sum);
    List<Expr> rounded = nodes.stream().filter(node -> !suits(node)).toList();
    // A digit for each bit is over thrice the digits of the longest number.
    int wanted =
        MIN_DIGITS
            + nodes.stream().flatMap(Expr::numbers).mapToInt(Constants::bits).reduce(0, Math::max);
    ManyDigits arithmetic = new ManyDigits(Math.min(MAX_DIGITS, wanted));
    BigDecimal value = arithmetic.value(sum, rounded, 0);
    BigDecimal shaken = rounded.isEmpty() ? value : arithmetic.value(sum, rounded, SHAKE);
    if (shaken.subtract(value).abs().compareTo(value.abs().movePointLeft(3)) > 0) {
      return Optional.empty();
    }
    if (value.signum() == 0 && wanted > MAX_DIGITS) {
      throw new StokesException(
          "the terms of a constant cancel in nearly "
              + Numbers.count(MAX_DIGITS)
              + " digits or more");
    }
    return Optional.of(Rational.from(value.round(MathContext.DECIMAL128)));
  }

  /**
   * The sum, or 0 if nothing is left of its digits. Each part that doubles give is off by up to a
   * share.
   */
  private BigDecimal value(Expr sum, List<Expr> rounded, double shake) {
    Map<Expr, BigDecimal> known = new HashMap<>();
    for (Expr node : rounded) {
      BigDecimal factor =
          BigDecimal.ONE.add(BigDecimal.valueOf(shake * node.hashCode() / Integer.MAX_VALUE));
      known.put(node, number(Rounding.widely(node).exactNumber).multiply(factor));
    }
    List<BigDecimal> terms =
        sum.terms().stream().map(term -> Replay.of(term, this, this::coordinate, known)).toList();
    BigDecimal noise =
        sum(terms.stream().map(BigDecimal::abs).toList())
            .scaleByPowerOfTen(SPARE_DIGITS - digits.getPrecision());
    BigDecimal value = sum(terms);
    return value.abs().compareTo(noise) > 0 ? value : BigDecimal.ZERO;
  }

  private static boolean suits(Expr node) {
    return node.numbers().allMatch(Rational.class::isInstance)
        && switch (node.kind) {
          case CALL ->
              node.calls(MathFunction.PI)
                  || node.calls(MathFunction.GROUP)
                  || (node.calls(MathFunction.EXP)
                      && Math.abs(Rounding.value(node.operands[0])) < MAX_EXPONENT);
          case PRODUCT ->
              node.numbers()
                  .allMatch(
                      e ->
                          ((Rational) e)
                                  .numerator()
                                  .abs()
                                  .max(((Rational) e).denominator())
                                  .doubleValue()
                              < MAX_EXPONENT);
          default -> true;
        };
  }

  @Override
  public BigDecimal number(Number value) {
    Rational exact = Rational.from(value);
    return new BigDecimal(exact.numerator()).divide(new BigDecimal(exact.denominator()), digits);
  }

  @Override
  public BigDecimal coordinate(int index) {
    throw new IllegalArgumentException("a constant has no coordinates");
  }

  @Override
  public BigDecimal sum(List<BigDecimal> terms) {
    return terms.stream().reduce(BigDecimal.ZERO, (a, b) -> a.add(b, digits));
  }

  @Override
  public BigDecimal product(List<BigDecimal> factors) {
    return factors.stream().reduce(BigDecimal.ONE, (a, b) -> a.multiply(b, digits));
  }

  /**
   * Takes the n-th root by Newton's steps r ← r (n − 1 + base / rⁿ) / n, which double the digits.
   */
  @Override
  public BigDecimal power(BigDecimal base, Number exponent) {
    Rational e = Rational.from(exponent);
    int n = e.denominator().intValue();
    BigDecimal root = base;
    if (n > 1 && base.signum() != 0) {
      root =
          number(
              WideNumbers.power(Rational.from(base.round(MathContext.DECIMAL64)), 1.0 / n, false));
      for (int right = 5; right < digits.getPrecision(); right *= 2) {
        BigDecimal factor = base.divide(root.pow(n, digits), digits).add(BigDecimal.valueOf(n - 1));
        root = root.multiply(factor).divide(BigDecimal.valueOf(n), digits);
      }
    }
    return root.pow(e.numerator().intValue(), digits);
  }

  @Override
  public BigDecimal call(Head function, List<BigDecimal> arguments) {
    if (function == MathFunction.PI) {
      // Euler's series: π = 2 (1 + 1/3 + 1·2/(3·5) + …).
      return scaled(series(k -> number(Rational.of(k, 2L * k + 1))), 2);
    }

    // e^x = (e^(x/n))^n, where x/n is small.
    int n = 1024 * (1 + arguments.get(0).abs().intValue());
    return series(k -> arguments.get(0).divide(BigDecimal.valueOf((long) n * k), digits))
        .pow(n, digits);
  }

  /** 1 + r₁ + r₁r₂ + …, for ratios that are at most 1/2. */
  private BigDecimal series(IntFunction<BigDecimal> ratio) {
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal term = BigDecimal.ONE;
    BigDecimal least = BigDecimal.ONE.scaleByPowerOfTen(-digits.getPrecision());
    for (int k = 1; term.abs().compareTo(least) > 0; k++) {
      sum = sum.add(term, digits);
      term = term.multiply(ratio.apply(k), digits);
    }
    return sum;
  }
}

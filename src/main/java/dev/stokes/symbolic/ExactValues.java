package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Factorials;
import dev.stokes.number.Rational;
import java.math.BigInteger;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The points at which functions have values in rationals, π and surds. Each rule may give null. */
final class ExactValues {
  private static final int MAX_FACTORIAL = 20_000;

  /** A comparison of irrational numbers is trusted if they differ by this share. */
  private static final double CLEAR = 1e-9;

  private ExactValues() {}

  static Expr piTimes(long numerator, long denominator) {
    return MathFunction.PI.of().times(Rational.of(numerator, denominator));
  }

  private static @Nullable Rational rational(Expr x) {
    return x.isConstant() && x.exactNumber instanceof Rational exact ? exact : null;
  }

  /** The sine of an angle plus some quarter turns, at multiples of π/6 and π/4. */
  static @Nullable Expr sine(Expr angle, int quarterTurns) {
    Rational twelfths = rational(angle.dividedBy(piTimes(1, 12)));
    if (twelfths == null || !twelfths.isWhole()) {
      return null;
    }
    int step =
        (twelfths.numerator().mod(BigInteger.valueOf(24)).intValue() + 6 * quarterTurns) % 24;
    int fourSquares = List.of(0, -1, 1, 2, 3, -1, 4).get(6 - Math.abs(step % 12 - 6));
    return fourSquares < 0
        ? null
        : Expr.constant(fourSquares).pow(0.5).times(step < 12 ? 0.5 : -0.5);
  }

  static @Nullable Expr tangent(Expr angle) {
    Expr sine = sine(angle, 0);
    Expr cosine = sine(angle, 1);
    if (cosine != null && cosine.isZero()) {
      throw new StokesException("tan(" + angle + ") is not finite: it is a pole");
    }
    return sine == null || cosine == null ? null : sine.dividedBy(cosine);
  }

  /** The multiple of π/12 at which a function has a value, given the inverse in doubles. */
  static @Nullable Expr inverse(MathFunction function, DoubleUnaryOperator inverse, Expr value) {
    long twelfths = Math.round(inverse.applyAsDouble(roughly(value)) * 12 / Math.PI);
    Expr angle = piTimes(twelfths, 12);
    boolean pole = function == MathFunction.TAN && Math.abs(twelfths) == 6;
    return !pole && function.of(angle).equals(value) ? angle : null;
  }

  static @Nullable Expr angle(Expr y, Expr x) {
    Integer up = sign(y);
    Integer right = sign(x);
    if (up == null || right == null) {
      return null;
    }
    Expr slope =
        right == 0 ? piTimes(up, 2) : inverse(MathFunction.TAN, Math::atan, y.dividedBy(x));
    return slope == null || right >= 0 ? slope : slope.plus(piTimes(up < 0 ? -1 : 1, 1));
  }

  /** The value as a double, or NaN if it is out of range. */
  private static double roughly(Expr x) {
    try {
      return Rounding.value(x);
    } catch (StokesException outOfRange) {
      return Double.NaN;
    }
  }

  /** The sign, unless terms cancel too closely for doubles to tell. */
  static @Nullable Integer sign(Expr x) {
    Rational exact = rational(x);
    if (exact != null) {
      return exact.signum();
    }
    for (Expr node : Substitution.nodes(x)) {
      double size =
          node.kind == Expr.Kind.SUM
              ? node.terms().stream().mapToDouble(term -> Math.abs(roughly(term))).sum()
              : node.kind == Expr.Kind.CALL ? 1e-3 : 0;
      if (!node.isConstant() && !(Math.abs(roughly(node)) > CLEAR * size)) {
        return null;
      }
    }
    return (int) Math.signum(roughly(x));
  }

  /** One of two values, by the sign of a number. */
  static @Nullable Expr bySign(Expr x, IntFunction<Expr> value) {
    Integer sign = sign(x);
    return sign == null ? null : value.apply(sign);
  }

  /** The floor, or with the sign −1 the ceiling. */
  static @Nullable Expr floor(Expr x, int sign) {
    Rational exact = rational(x.times(sign));
    if (exact != null) {
      return Expr.constant(Constants.floor(exact)).times(sign);
    }
    double value = sign * roughly(x);
    if (!Double.isFinite(value)) {
      return null;
    }
    // The double may have been rounded past a whole number, so signs decide.
    Expr nearest = Expr.constant(Math.rint(value));
    Expr rest = x.times(sign).minus(nearest);
    Integer side = sign(rest);
    return side == null || Math.abs(roughly(rest)) > 0.75
        ? null
        : nearest.minus(Expr.constant(side < 0 ? 1 : 0)).times(sign);
  }

  static @Nullable Expr cubeRoot(Expr x) {
    Rational exact = rational(x);
    return exact == null ? null : exact.root(3).map(Expr::constant).orElse(null);
  }

  static @Nullable Expr logarithm(int base, Expr x) {
    Rational exact = rational(x);
    if (exact == null) {
      return null;
    }
    int bits = exact.numerator().bitLength() - exact.denominator().bitLength();
    double guess = bits * Math.log(2) / Math.log(base);
    return DoubleStream.of(Math.floor(guess), Math.ceil(guess))
        .filter(power -> Rational.of(base).pow((long) power).equals(exact))
        .mapToObj(Expr::constant)
        .findAny()
        .orElse(null);
  }

  /** Γ(x + 1) = x Γ(x), from Γ(1) = 1 and Γ(1/2) = √π. */
  static @Nullable Expr gamma(Expr x) {
    Rational twice = rational(x.times(2));
    if (twice == null || !twice.isWhole() || Math.abs(x.number) > MAX_FACTORIAL) {
      return null;
    }
    int halves = twice.intValue();

    if (halves % 2 == 0) {
      return Expr.constant(Factorials.of(halves / 2 - 1));
    }
    Rational ratio =
        Factorials.product(Math.min(1, halves), Math.max(1, halves) - 2, 2)
            .dividedBy(Rational.of(2).pow(Math.abs(halves - 1) / 2));
    return MathFunction.PI.of().pow(0.5).times(ratio.pow(halves < 0 ? -1 : 1));
  }

  static boolean isPoleOfGamma(Rational x) {
    return x.isWhole() && x.signum() <= 0;
  }

  /** The order of one of a family, or NaN while it is a symbol. */
  static double order(String family, Expr n, double least, double greatest) {
    double order = n.isNumeric() ? Rounding.value(n) : Double.NaN;
    if (n.maxVariable() > 0 || order < least || order > greatest) {
      throw new StokesException(
          "the order of %s must be a constant from %.0f to %.0f, but it is %s"
              .formatted(family, least, greatest, n));
    }
    return order;
  }
}

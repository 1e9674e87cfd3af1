package dev.stokes.symbolic.interval;

import static dev.stokes.symbolic.interval.SpecialFunctions.BERNOULLI;
import static dev.stokes.symbolic.interval.SpecialFunctions.ULPS;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Bounds on the {@link SpecialFunctions}: over intervals, on complex strips and on series. */
public final class SpecialBounds {
  /** Past this, erfc nears the least double. */
  private static final double FAR_TAIL = 25;

  /** Where Γ is least on the positive axis. */
  private static final double GAMMA_VALLEY = 1.4616321449683622;

  /** From here on, the ten terms of Stirling's series reach a double's precision. */
  private static final double STIRLING = 7;

  private static final Interval BELOW_ONE = Interval.of(Double.NEGATIVE_INFINITY, 1);

  private SpecialBounds() {}

  public static Interval erfc(Interval x) {
    if (x.lower() > FAR_TAIL) {
      return IntervalMath.exp(x.power(2).negate()).times(erfcx(x));
    }
    double largest = Math.max(0, Math.min(x.upper(), 2 * FAR_TAIL));
    return IntervalMath.monotone(x, SpecialFunctions::erfc, 8 * (ULPS + largest * largest))
        .meet(Interval.of(0, 2));
  }

  /**
   * It falls. Far out it is the asymptotic series, whose error is within the first term left out.
   */
  public static Interval erfcx(Interval x) {
    if (x.lower() > FAR_TAIL) {
      return asymptoticErfcx(x, Function.identity());
    }
    return x.lower() == x.upper() || x.isEmpty()
        ? erfc(x).times(IntervalMath.exp(x.power(2)))
        : x.from == Double.NEGATIVE_INFINITY
            ? IntervalMath.POSITIVE
            : erfcx(Interval.of(x.lower())).join(erfcx(Interval.of(x.upper())));
  }

  private static <T extends Enclosing<T>> T asymptoticErfcx(T x, Function<Interval, T> constant) {
    T step = x.power(-2).times(-0.5);
    T series = constant.apply(Interval.of(0, 1));
    for (int odd = 15; odd > 0; odd -= 2) {
      series = series.times(step).times(odd).plus(constant.apply(Interval.ONE));
    }
    return series.times(x.power(-1)).times(constant.apply(IntervalMath.PI.power(-0.5)));
  }

  /** For x > 0 it is a Laplace transform, whose slope is at most 2/√π and 1/(√π x²) in size. */
  public static Interval slopeOfErfcx(Interval x) {
    return x.from < 0
        ? erfcx(x).times(x).minus(IntervalMath.PI.power(-0.5)).times(2)
        : x.power(-2).times(Interval.of(-0.57, 0)).meet(Interval.of(-1.13, 0));
  }

  /** The slope of a Laplace transform is largest on the real axis. */
  public static Strip erfcx(Strip z) {
    return z.image(erfcx(z.re()), Strip.disc(slopeOfErfcx(z.re())));
  }

  /** The distance from the whole numbers that are not positive. */
  public static Interval gapToPoles(Interval x) {
    double below = Math.floor(x.lower());
    return x.from >= 0
        ? x.least()
        : Interval.of(
            x.isBounded() ? Math.max(0, Math.min(x.lower() - below, below + 1 - x.upper())) : 0);
  }

  /** Below 0 it is π / (sin(πx) Γ(1 − x)), and near 0 it is Γ(1 + x) / x. */
  public static Interval gamma(Interval x) {
    if (x.from < 0) {
      Interval sine = IntervalMath.sin(x.times(IntervalMath.PI));
      return x.to >= 0
          ? Interval.ALL
          : IntervalMath.PI.times(sine.times(gamma(Interval.ONE.minus(x))).inverse());
    }
    return x.upper() < 1
        ? IntervalMath.exp(logGamma(x.plus(Interval.ONE))).times(x.inverse())
        : IntervalMath.exp(logGamma(x));
  }

  /** It is convex. */
  public static Interval logGamma(Interval argument) {
    Interval x = argument.meet(IntervalMath.POSITIVE);
    Interval ends = IntervalMath.monotone(x, SpecialFunctions::logGamma, ULPS);
    boolean turns = x.lower() <= GAMMA_VALLEY && x.upper() >= GAMMA_VALLEY;
    return blurred(
        turns ? ends.join(Interval.of(SpecialFunctions.logGamma(GAMMA_VALLEY))) : ends, 1);
  }

  /** Adds the rounding of terms of a size, which may have cancelled. */
  private static Interval blurred(Interval value, double size) {
    return value.plus(IntervalMath.UNIT.times(ULPS * Math.ulp(size)));
  }

  /**
   * Between two poles it rises if n is even. If n is odd it is convex and positive, and above 0 it
   * falls.
   */
  public static Interval polygamma(double n, Interval x) {
    if (x.from < 0 ? gapToPoles(x).isZero() : x.isZero()) {
      return Interval.ALL;
    }
    double atZero = n % 2 == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    Interval ends =
        IntervalMath.monotone(
            x, at -> at == 0 ? atZero : SpecialFunctions.polygamma(n, at), ULPS * (n + 2));
    if (x.from >= 0) {
      return n == 0 ? blurred(ends, 4) : ends;
    }
    // The slope is that of the ends, or lies between those, so their tangents bound it below.
    double steepest =
        n % 2 == 0
            ? 0
            : Math.max(
                Math.abs(SpecialFunctions.polygamma(n + 1, x.lower())),
                Math.abs(SpecialFunctions.polygamma(n + 1, x.upper())));
    Interval range =
        n % 2 == 0
            ? ends
            : Interval.of(Math.max(0, ends.lower() - 2 * steepest * x.width()), ends.upper());
    return blurred(
        range,
        SpecialFunctions.gamma(n + 1) * Math.pow(2, n + 2) * (n + 4 + Math.log1p(-x.lower())));
  }

  /**
   * For an order that is not negative, it rises up to x = order. Beyond, it is within its tangent
   * plus the bound on J″ that Bessel's equation gives, and within Landau's bound 0.786 x^(−1/3).
   */
  public static Interval besselJ(double order, Interval argument) {
    boolean whole = order == Math.rint(order);
    if (whole && argument.from < 0) {
      Interval left = besselJ(order, argument.negate().meet(IntervalMath.POSITIVE));
      left = order % 2 == 0 ? left : left.negate();
      return argument.to <= 0
          ? left
          : left.join(besselJ(order, argument.meet(IntervalMath.POSITIVE)));
    }
    Interval x = argument.meet(IntervalMath.POSITIVE);
    if (x.isEmpty() || (x.scale < 0 && order > 0)) {
      return IntervalMath.power(x.times(0.5), order).times(gamma(Interval.of(order + 1)).inverse());
    }
    if (x.upper() <= order) {
      return IntervalMath.monotone(
          x,
          at -> SpecialFunctions.besselJ(order, at),
          ULPS * (2 + order * Math.log(2 + order / x.upper())));
    }
    double height = Math.min(1, 0.786 / Math.cbrt(x.lower()));
    Interval envelope = IntervalMath.UNIT.times(height);
    if (!(x.width() < 4)) {
      return envelope;
    }
    double middle = x.middle();
    double radius = x.width() / 2 + Math.ulp(middle);
    double value = SpecialFunctions.besselJ(order, middle);
    double slope =
        (order == 0 ? 0 : order / middle * value) - SpecialFunctions.besselJ(order + 1, middle);
    double ratio = (order + 1) / x.lower();
    double change =
        Math.abs(slope) * radius + (whole ? 1 : 1 + ratio + ratio * ratio) * radius * radius / 2;
    return Double.isFinite(change)
        ? blurred(
                Interval.rounded(value - change, value + change),
                height * (8 + order + Math.min(middle, SpecialFunctions.MAX_BESSEL)))
            .meet(envelope)
        : envelope;
  }

  /** The range of J′. */
  public static Interval besselSlope(double order, Interval x) {
    Interval next = besselJ(order + 1, x);
    return order == 0
        ? next.negate()
        : order >= 1
            ? besselJ(order - 1, x).minus(next).times(0.5)
            : besselJ(order, x).times(x.inverse()).times(order).minus(next);
  }

  public static FaceSeries erfcx(FaceSeries x) {
    return x.range().lower() > 2 ? asymptoticErfcx(x, x::within) : x.within(erfcx(x.range()));
  }

  /** For x > 0 and n ≥ 1, the series Σ (z + k)^−(n+1) shows that |ψ⁽ⁿ⁾(x + iy)| ≤ |ψ⁽ⁿ⁾(x)|. */
  public static Strip polygamma(double n, Strip z) {
    return z.re().from > 0
        ? z.image(polygamma(n, z.re()), Strip.disc(polygamma(n + 1, z.re())))
        : Strip.ALL;
  }

  /** log Γ(x) − (x − ½) log x + x − ½ log 2π, which falls. */
  public static Interval binet(Interval argument) {
    Interval x = argument.meet(IntervalMath.POSITIVE);
    if (x.lower() > STIRLING) {
      return asymptoticBinet(x, Function.identity());
    }
    if (x.lower() < x.upper()) {
      return binet(Interval.of(x.lower()))
          .join(binet(Interval.of(x.upper())))
          .meet(IntervalMath.POSITIVE);
    }
    return logGamma(x)
        .minus(x.minus(Interval.of(0.5)).times(IntervalMath.log(x)))
        .plus(x)
        .minus(IntervalMath.log(IntervalMath.PI.times(2)).times(0.5));
  }

  /** Σ B_2k / (2k (2k − 1) x^(2k−1)), whose error is within the first term left out. */
  private static <T extends Enclosing<T>> T asymptoticBinet(T x, Function<Interval, T> constant) {
    T step = x.power(-2);
    T sum = constant.apply(Interval.ZERO);
    for (int k = BERNOULLI.length; k > 0; k--) {
      double c = BERNOULLI[k - 1] / (2 * k * (2 * k - 1));
      Interval term = IntervalMath.widened(c, c, 2);
      sum =
          sum.times(step)
              .plus(constant.apply(k == BERNOULLI.length ? term.join(Interval.ZERO) : term));
    }
    return sum.times(x.power(-1));
  }

  /** It is a Laplace transform too, whose slope is between −1 / (12 x²) and 0. */
  public static Interval slopeOfBinet(Interval x) {
    return x.from > 0 ? x.power(-2).times(Interval.of(-0.084, 0)) : Interval.ALL;
  }

  public static Strip binet(Strip z) {
    return z.image(binet(z.re()), Strip.disc(slopeOfBinet(z.re())));
  }

  public static FaceSeries binet(FaceSeries x) {
    return x.range().lower() > 2 ? asymptoticBinet(x, x::within) : x.within(binet(x.range()));
  }

  public static Strip logGamma(Strip z) {
    return z.image(logGamma(z.re()), polygamma(0, z));
  }

  /**
   * By Schläfli's integral, |J′(x + iy)| ≤ cosh y for a whole order. Any other adds at most 1/(πx),
   * for x > 0.
   */
  public static Strip besselJ(double order, Strip z) {
    Interval more =
        order % 1 == 0 ? Interval.ZERO : z.re().from > 0 ? z.re().inverse() : Interval.ALL;
    return z.image(besselJ(order, z.re()), Strip.disc(IntervalMath.cosh(z.im()).plus(more)));
  }

  /** By Poisson's integral, J Γ(n + 1) / (x/2)ⁿ lies between 1 − x² / (4 (n + 1)) and 1. */
  public static @Nullable FaceSeries besselJ(double order, FaceSeries x) {
    if (order % 1 == 0 && x.signed().from < 0 && x.signed().to <= 0) {
      FaceSeries mirrored = besselJ(order, x.times(-1));
      return mirrored == null ? null : mirrored.times(order % 2 == 0 ? 1 : -1);
    }
    if (!(x.range().magnitude() < 1 && x.signed().from >= 0)) {
      return null;
    }
    Interval next = Interval.of(order).plus(Interval.ONE);
    return x.power(2)
        .times(x.within(Interval.of(-0.25, 0).times(next.inverse())))
        .plus(x.within(Interval.ONE))
        .times(order == 0 ? x.within(Interval.ONE) : x.times(0.5).power(order))
        .times(x.within(gamma(next).inverse()));
  }

  public static Interval ellipticK(Interval m) {
    return IntervalMath.monotone(m.meet(BELOW_ONE), SpecialFunctions::ellipticK, ULPS);
  }

  public static Interval ellipticE(Interval m) {
    return IntervalMath.monotone(m.meet(BELOW_ONE), SpecialFunctions::ellipticE, ULPS);
  }

  /** 0 < K′ < 1 / (2 (1 − m)). */
  public static Interval slopeOfK(Interval m) {
    return Interval.of(0, 0.5).times(Interval.ONE.minus(m).inverse());
  }

  /** −K/2 < E′ < 0. */
  public static Interval slopeOfE(Interval m) {
    return Interval.of(-0.5, 0).times(ellipticK(m));
  }

  /** Since |1 − m sin²θ| ≥ 1 − Re m sin²θ, the slopes of K and E are largest on the real axis. */
  public static Strip ellipticK(Strip m) {
    return m.re().upper() < 1
        ? m.image(ellipticK(m.re()), Strip.disc(slopeOfK(m.re())))
        : Strip.ALL;
  }

  public static Strip ellipticE(Strip m) {
    return m.re().upper() < 1
        ? m.image(ellipticE(m.re()), Strip.disc(slopeOfE(m.re())))
        : Strip.ALL;
  }

  /** From m = 0 to 1, K + log(1 − m)/2 falls from π/2 to log 4. */
  public static @Nullable FaceSeries ellipticK(FaceSeries m) {
    return m.range().lower() >= 0 && m.range().upper() >= 1
        ? m.times(-1)
            .plus(m.within(Interval.ONE))
            .log()
            .times(-0.5)
            .plus(m.within(Interval.of(1.38, 1.58)))
        : null;
  }
}

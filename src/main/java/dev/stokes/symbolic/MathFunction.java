package dev.stokes.symbolic;

import static dev.stokes.symbolic.Definition.binary;
import static dev.stokes.symbolic.Definition.constant;
import static dev.stokes.symbolic.Definition.family;
import static dev.stokes.symbolic.Definition.unary;
import static dev.stokes.symbolic.interval.Behavior.singularIf;
import static dev.stokes.symbolic.interval.Behavior.smooth;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.interval.Behavior;
import dev.stokes.symbolic.interval.Edge;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.IntervalMath;
import dev.stokes.symbolic.interval.SpecialBounds;
import dev.stokes.symbolic.interval.SpecialFunctions;
import dev.stokes.symbolic.interval.Strip;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The scalar functions and constants, each defined here alone. Derivatives, bounds, compiled code,
 * exact values, printing and the language's table all follow from a {@link Definition}.
 */
@SuppressWarnings("ImmutableEnumChecker") // A definition does not change once it is built.
public enum MathFunction implements Head {
  PI(constant(Math.PI, "\\pi")),
  /** The imaginary unit. */
  I(constant(Double.NaN, "i")),
  SIN(
      unary("The sine.", Math::sin, x -> call("cos", x))
          .latex("\\sin")
          .exact((x, y) -> ExactValues.sine(x, 0))
          .complex(
              (a, b) ->
                  join(
                      call("sin", a).times(call("cosh", b)), call("cos", a).times(call("sinh", b))))
          .range(IntervalMath::sin)
          .strip(Strip::sin)
          .oscillation((x, y, sign) -> Oscillation.SINE)
          .behavior((x, value) -> smooth(IntervalMath.cos(x), Interval.ONE))),
  COS(
      unary("The cosine.", Math::cos, x -> SIN.of(x).times(-1))
          .latex("\\cos")
          .exact((x, y) -> ExactValues.sine(x, 1))
          .complex(
              (a, b) ->
                  join(
                      call("cos", a).times(call("cosh", b)),
                      SIN.of(a).times(call("sinh", b)).times(-1)))
          .range(IntervalMath::cos)
          .strip(Strip::cos)
          .oscillation((x, y, sign) -> Oscillation.COSINE)
          .behavior((x, value) -> smooth(IntervalMath.sin(x).negate(), Interval.ONE))),
  TAN(
      unary("The tangent.", Math::tan, x -> COS.of(x).pow(-2))
          .latex("\\tan")
          .exact((x, y) -> ExactValues.tangent(x))
          .complex(z -> call("tanh", z.times(I.of())).dividedBy(I.of()))
          .atPole(x -> SIN.of(x).dividedBy(COS.of(x)))
          .range(IntervalMath::tan)
          .behavior(
              (x, value) ->
                  singularIf(
                      !value.isBounded(),
                      Interval.ONE.plus(IntervalMath.power(value, 2)),
                      IntervalMath.cos(x).least()))),
  ASIN(
      unary("The inverse sine.", Math::asin, x -> Expr.ONE.minus(x.pow(2)).pow(-0.5))
          .alias("arcsin")
          .complex(z -> call("asinh", z.times(I.of())).dividedBy(I.of()))
          .domain(-1, 1)
          .odd()
          .exact((x, y) -> ExactValues.inverse(SIN, Math::asin, x))
          .range(x -> IntervalMath.likeItsArgument(x.meet(IntervalMath.UNIT), Math::asin))
          .behavior((x, value) -> Behavior.ofArc(x, 1))),
  ACOS(
      unary("The inverse cosine.", Math::acos, x -> Expr.ONE.minus(x.pow(2)).pow(-0.5).times(-1))
          .alias("arccos")
          .complex(z -> ExactValues.piTimes(1, 2).minus(ASIN.of(z)))
          .domain(-1, 1)
          .exact((x, y) -> ExactValues.inverse(COS, Math::acos, x))
          .atPole(x -> ASIN.of(Expr.ONE.minus(x).times(0.5).pow(0.5)).times(2))
          .range(x -> IntervalMath.monotone(x.meet(IntervalMath.UNIT), Math::acos))
          .behavior((x, value) -> Behavior.ofArc(x, -1))),
  ATAN(
      unary("The inverse tangent.", Math::atan, x -> Expr.ONE.plus(x.pow(2)).pow(-1))
          .alias("arctan")
          .complex(z -> call("atanh", z.times(I.of())).dividedBy(I.of()))
          .odd()
          .exact((x, y) -> ExactValues.inverse(TAN, Math::atan, x))
          .atInfinityOfOneSign(
              (x, sign) -> ExactValues.piTimes(1, 2).minus(call("atan", x.pow(-1))).times(sign))
          .strip(Strip::atan)
          .range(x -> IntervalMath.likeItsArgument(x, Math::atan))
          .behavior(
              (x, value) ->
                  smooth(
                      Interval.ONE.plus(IntervalMath.power(x, 2)).inverse(),
                      x.least().plus(Behavior.TURN)))),
  ATAN2(
      binary(
              "y,x",
              "The angle of the point (x, y), from -pi to pi.",
              Math::atan2,
              (y, x) -> x.dividedBy(y.pow(2).plus(x.pow(2))),
              (y, x) -> y.times(-1).dividedBy(y.pow(2).plus(x.pow(2))))
          .exact(ExactValues::angle)
          .seams(Edge.Kind.JUMP)
          .range(IntervalMath::angle)
          .strip((a, b, y, x, value) -> Strip.angle(a, b))
          .behavior((y, x, value, argument) -> Behavior.ofAngle(y, x, argument))),
  SINH(
      unary("The hyperbolic sine.", Math::sinh, x -> call("cosh", x))
          .latex("\\sinh")
          .complex(z -> SIN.of(z.times(I.of())).dividedBy(I.of()))
          .at(0, 0)
          .atInfinity((x, sign) -> exponentials(x, -1).times(sign))
          .range(IntervalMath::sinh)
          .strip(Strip::sinh)
          .behavior((x, value) -> smooth(IntervalMath.cosh(x), Interval.ONE).fadingIn(x))),
  COSH(
      unary("The hyperbolic cosine.", Math::cosh, x -> SINH.of(x))
          .latex("\\cosh")
          .complex(z -> COS.of(z.times(I.of())))
          .at(0, 1)
          .atInfinity((x, sign) -> exponentials(x, 1))
          .range(IntervalMath::cosh)
          .strip(Strip::cosh)
          .behavior((x, value) -> smooth(IntervalMath.sinh(x), Interval.ONE).fadingIn(x))),
  TANH(
      unary("The hyperbolic tangent.", Math::tanh, x -> COSH.of(x).pow(-2))
          .latex("\\tanh")
          .complex(
              (a, b) ->
                  join(call("tanh", a).times(COS.of(b)), SIN.of(b))
                      .dividedBy(join(COS.of(b), call("tanh", a).times(SIN.of(b)))))
          .at(0, 0)
          .atInfinity(
              (x, sign) ->
                  Expr.ONE
                      .minus(Expr.ONE.plus(call("exp", x.times(2))).pow(-1).times(2))
                      .times(sign))
          .strip(Strip::tanh)
          .range(x -> IntervalMath.likeItsArgument(x, Math::tanh).meet(IntervalMath.UNIT))
          .behavior(
              (x, value) ->
                  smooth(IntervalMath.power(IntervalMath.cosh(x), -2), Behavior.TURN).fadingIn(x))),
  EXP(
      unary("The exponential.", Math::exp, x -> call("exp", x))
          .latex("\\exp")
          .complex((a, b) -> call("exp", a).times(join(COS.of(b), SIN.of(b))))
          .at(0, 1)
          .range(IntervalMath::exp)
          .strip(Strip::exp)
          .series((x, y) -> x.exp())
          .behavior((x, value) -> smooth(value, Interval.ONE).fadingIn(x))),
  LOG(
      unary("The natural logarithm.", Math::log, x -> x.pow(-1))
          .alias("ln")
          .latex("\\log")
          .complex((a, b) -> join(call("log", a.pow(2).plus(b.pow(2))).times(0.5), ATAN2.of(b, a)))
          .domain(0, Double.POSITIVE_INFINITY)
          .rewrite((x, y) -> x.calls(EXP) && !x.isComplex() ? x.operands[0] : null)
          .at(1, 0)
          .range(IntervalMath::log)
          .strip(Strip::log)
          .series((x, y) -> x.log())
          .behavior((x, value) -> singularIf(x.from <= 0, x.inverse(), x.least()))),
  /** An expression holds it as a power. */
  SQRT(
      unary("The square root.", Math::sqrt, x -> x.pow(-0.5).times(0.5))
          .rewrite((x, y) -> x.pow(0.5))),
  ABS(
      unary("The absolute value.", Math::abs, x -> call("sign", x))
          .exact((x, y) -> ExactValues.bySign(x, x::times))
          .rewrite((x, y) -> x.isComplex() ? ComplexParts.of(x).norm().pow(0.5) : null)
          .seams(Edge.Kind.KINK)
          .homogeneous()
          .range(Interval::abs)
          .strip((a, b, x, y, value) -> Strip.bySign(x, a, a.times(-1)))
          .series((x, y) -> x.abs())
          .behavior(
              (x, value) ->
                  Behavior.ofCorners(
                      x.from < 0 && x.to > 0
                          ? IntervalMath.UNIT
                          : Interval.of(x.from < 0 ? -1 : 1)))),
  SIGN(
      unary("-1, 0 or 1. Its derivative is taken as 0.", Math::signum, x -> Expr.ZERO)
          .alias("sgn")
          .exact((x, y) -> ExactValues.bySign(x, Expr::constant))
          .seams(Edge.Kind.JUMP)
          .range(IntervalMath::sign)
          .strip((a, b, x, y, value) -> Strip.bySign(x, Strip.of(value), Strip.of(value)))
          .series((x, y) -> x.within(IntervalMath.sign(x.signed())))
          .behavior((x, value) -> Behavior.ofSteps(value))),
  /** A power with any exponent. */
  POW(
      binary(
              "x,y",
              "",
              Math::pow,
              (x, y) -> call("pow", x, y).times(y.dividedBy(x)),
              (x, y) -> call("pow", x, y).times(LOG.of(x)))
          .rewrite(
              (x, y) ->
                  x.equals(EXP.of(Expr.ONE))
                      ? EXP.of(y)
                      : y.isConstant() ? x.pow(y.exactNumber) : null)),
  /** The identity. It keeps its argument from being merged into a sum or a product. */
  GROUP(
      unary("", x -> x, x -> Expr.ONE)
          .rewrite((x, y) -> x.isConstant() ? x : null)
          .complex(z -> z)
          .range(x -> x)
          .strip(z -> z)
          .series((x, y) -> x)
          .behavior((x, value) -> smooth(Interval.ONE, Interval.ALL))),
  ASINH(
      unary("The inverse of sinh.", SpecialFunctions::asinh, x -> Expr.ONE.plus(x.pow(2)).pow(-0.5))
          .alias("arcsinh")
          .complexByIdentity()
          .odd()
          .rising()
          .identity((x, y) -> LOG.of(x.plus(x.pow(2).plus(Expr.ONE).pow(0.5))))),
  ACOSH(
      unary(
              "The inverse of cosh.",
              SpecialFunctions::acosh,
              x -> x.pow(2).minus(Expr.ONE).pow(-0.5))
          .alias("arccosh")
          .complex(z -> LOG.of(z.plus(z.plus(Expr.ONE).pow(0.5).times(z.minus(Expr.ONE).pow(0.5)))))
          .domain(1, Double.POSITIVE_INFINITY)
          .at(1, 0)
          .rising()
          .identity((x, y) -> LOG.of(x.plus(x.pow(2).minus(Expr.ONE).pow(0.5))))),
  ATANH(
      unary("The inverse of tanh.", SpecialFunctions::atanh, x -> Expr.ONE.minus(x.pow(2)).pow(-1))
          .alias("arctanh")
          .complexByIdentity()
          .domain(-1, 1)
          .at(0, 0)
          .rising()
          .identity(
              (x, y) -> LOG.of(Expr.ONE.plus(x)).minus(LOG.of(Expr.ONE.minus(x))).times(0.5))),
  CBRT(
      unary("The real cube root.", Math::cbrt, x -> call("cbrt", x).pow(-2).times(1 / 3.0))
          .exact((x, y) -> ExactValues.cubeRoot(x))
          .strip(z -> Strip.bySign(z.re(), z.power(1 / 3.0), z.times(-1).power(1 / 3.0).times(-1)))
          .rising()
          .identity((x, y) -> SIGN.of(x).times(ABS.of(x).pow(1 / 3.0)))),
  ERF(
      unary("The error function.", SpecialFunctions::erf, x -> gaussian(x).times(2))
          .atInfinity((x, sign) -> Expr.ONE.minus(call("erfc", x)).times(sign))
          .odd()
          .rising()),
  ERFC(
      unary("1 - erf(x), with all its digits.", SpecialFunctions::erfc, x -> gaussian(x).times(-2))
          .at(0, 1)
          .identity((x, y) -> Expr.ONE.minus(ERF.of(x)))
          .atInfinity(
              (x, sign) ->
                  Expr.ONE
                      .minus(sign)
                      .plus(EXP.of(x.pow(2).times(-1)).times(call("erfcx", x)).times(sign)))
          .range((Interval x) -> SpecialBounds.erfc(x))),
  EXPM1(
      unary("exp(x) - 1, with all its digits.", Math::expm1, x -> EXP.of(x))
          .complexByIdentity()
          .at(0, 0)
          .rising()
          .atInfinity((x, sign) -> EXP.of(x.times(sign)).minus(Expr.ONE))
          .identity((x, y) -> EXP.of(x).minus(Expr.ONE))),
  LOG1P(
      unary("log(1 + x), with all its digits.", Math::log1p, x -> Expr.ONE.plus(x).pow(-1))
          .domain(-1, Double.POSITIVE_INFINITY)
          .complexByIdentity()
          .at(0, 0)
          .rising()
          .identity((x, y) -> LOG.of(Expr.ONE.plus(x)))),
  LOG2(logarithm(2, SpecialFunctions::log2)),
  LOG10(logarithm(10, Math::log10)),
  MIN(extreme("The least.", Math::min, -1)),
  MAX(extreme("The greatest.", Math::max, 1)),
  FLOOR(
      whole("The greatest whole number not above x.", Math::floor, 1)
          .latex("\\lfloor %s \\rfloor")),
  CEIL(whole("The least whole number not below x.", Math::ceil, -1).latex("\\lceil %s \\rceil")),
  GAMMA(
      unary(
              "Euler's gamma function.",
              SpecialFunctions::gamma,
              x -> call("gamma", x).times(call("digamma", x)))
          .latex("\\Gamma")
          .poles(ExactValues::isPoleOfGamma)
          .exact((x, y) -> ExactValues.gamma(x))
          .atInfinityOfOneSign((x, sign) -> sign.number > 0 ? EXP.of(stirling(x)) : null)
          .atPole(x -> call("gamma", x.plus(Expr.ONE)).dividedBy(x))
          .strip(z -> SpecialBounds.logGamma(z).exp())
          .range((Interval x) -> SpecialBounds.gamma(x))
          .behavior(
              (x, value) ->
                  betweenPoles(
                          x,
                          value.times(SpecialBounds.polygamma(0, x)),
                          1 + Math.log1p(x.least().magnitude()),
                          1)
                      .fadingIn(x))),
  LOGGAMMA(
      unary("log(gamma(x)) for x > 0.", SpecialFunctions::logGamma, x -> call("digamma", x))
          .latex("\\log\\Gamma")
          .domain(0, Double.POSITIVE_INFINITY)
          .at(1, 0)
          .at(2, 0)
          .identity((x, y) -> LOG.of(GAMMA.of(x)))
          .atInfinity((x, sign) -> sign.number > 0 ? stirling(x) : null)
          .atPole(x -> call("loggamma", x.plus(Expr.ONE)).minus(LOG.of(x)))
          .strip((Strip z) -> SpecialBounds.logGamma(z))
          .range((Interval x) -> SpecialBounds.logGamma(x))
          .behavior(
              (x, value) ->
                  singularIf(
                      x.from <= 0,
                      SpecialBounds.polygamma(0, x.meet(IntervalMath.POSITIVE)),
                      x.least()))),
  DIGAMMA(
      unary(
              "The derivative of loggamma.",
              x -> SpecialFunctions.polygamma(0, x),
              x -> call("polygamma", Expr.ONE, x))
          .latex("\\psi")
          .poles(ExactValues::isPoleOfGamma)
          .atPole(x -> call("digamma", x.plus(Expr.ONE)).minus(x.pow(-1)))
          .strip(z -> SpecialBounds.polygamma(0, z))
          .range(x -> SpecialBounds.polygamma(0, x))
          .behavior(
              (x, value) ->
                  betweenPoles(x, SpecialBounds.polygamma(1, x), 1, Double.POSITIVE_INFINITY))),
  POLYGAMMA(
      family(
              "The n-th derivative of digamma.",
              SpecialFunctions::polygamma,
              (n, x) -> call("polygamma", n.plus(Expr.ONE), x))
          .latex("\\psi^{(%s)}\\left(%s\\right)")
          .poles(ExactValues::isPoleOfGamma)
          .rewrite(
              (n, x) -> {
                double order = ExactValues.order("polygamma", n, 0, 100);
                if (order % 1 > 0) {
                  throw new StokesException("the order of polygamma must be whole, but it is " + n);
                }
                return order == 0 ? DIGAMMA.of(x) : null;
              })
          .strip((a, z, n, x, value) -> SpecialBounds.polygamma(n.middle(), z))
          .range((n, x) -> SpecialBounds.polygamma(n.middle(), x))
          .behavior(
              (n, x, value, argument) ->
                  betweenPoles(
                      x,
                      SpecialBounds.polygamma(n.middle() + 1, x),
                      n.middle() + 1,
                      Double.POSITIVE_INFINITY))),
  BESSELJ(
      family(
              "Bessel's function of the first kind.",
              SpecialFunctions::besselJ,
              MathFunction::besselSlope)
          .latex("J_{%s}\\left(%s\\right)")
          .rewrite(MathFunction::besselOfNegativeOrder)
          .exact(
              (n, x) -> x.isZero() ? ExactValues.bySign(n, sign -> Expr.constant(1 - sign)) : null)
          .strip((a, z, n, x, value) -> SpecialBounds.besselJ(n.middle(), z))
          .series((n, x) -> SpecialBounds.besselJ(n.range().middle(), x))
          .oscillation(Oscillation::besselJ)
          .range((n, x) -> SpecialBounds.besselJ(n.middle(), x))
          .behavior(
              (n, x, value, argument) ->
                  singularIf(
                      n.middle() % 1 != 0 && x.from <= 0,
                      SpecialBounds.besselSlope(n.middle(), x),
                      Interval.of(n.middle() % 1 == 0 ? 1 : Math.min(1, x.least().magnitude()))))),
  ELLIPK(
      unary(
              "The complete elliptic integral K, of the parameter x = k^2.",
              SpecialFunctions::ellipticK,
              m ->
                  call("ellipe", m)
                      .dividedBy(Expr.ONE.minus(m))
                      .minus(call("ellipk", m))
                      .dividedBy(m.times(2)))
          .latex("K")
          .domain(Double.NEGATIVE_INFINITY, 1)
          .exact((m, y) -> m.isZero() ? ExactValues.piTimes(1, 2) : null)
          .range((Interval m) -> SpecialBounds.ellipticK(m))
          .strip((Strip m) -> SpecialBounds.ellipticK(m))
          .series((m, y) -> SpecialBounds.ellipticK(m))
          .behavior((m, value) -> belowOne(m, SpecialBounds.slopeOfK(m)))),
  ELLIPE(
      unary(
              "The complete elliptic integral E, likewise.",
              SpecialFunctions::ellipticE,
              m -> call("ellipe", m).minus(ELLIPK.of(m)).dividedBy(m.times(2)))
          .latex("E")
          .domain(Double.NEGATIVE_INFINITY, 1)
          .at(1, 1)
          .exact((m, y) -> m.isZero() ? ExactValues.piTimes(1, 2) : null)
          .range((Interval m) -> SpecialBounds.ellipticE(m))
          .strip((Strip m) -> SpecialBounds.ellipticE(m))
          .behavior((m, value) -> belowOne(m, SpecialBounds.slopeOfE(m)))),
  /** exp(x²) erfc(x), in which a product of those two keeps its range. */
  ERFCX(
      unary(
              "",
              x -> SpecialBounds.erfcx(Interval.of(x)).middle(),
              x -> call("erfcx", x).times(x).minus(PI.of().pow(-0.5)).times(2))
          .range((Interval x) -> SpecialBounds.erfcx(x))
          .strip((Strip z) -> SpecialBounds.erfcx(z))
          .series((x, y) -> SpecialBounds.erfcx(x))
          .behavior(
              (x, value) ->
                  smooth(SpecialBounds.slopeOfErfcx(x), x.from > 1 ? x.least() : Behavior.TURN))),
  /** Binet's function: what Stirling's formula leaves of loggamma. */
  BINET(
      unary(
              "",
              x -> SpecialBounds.binet(Interval.of(x)).middle(),
              x -> DIGAMMA.of(x).minus(LOG.of(x)).plus(x.pow(-1).times(0.5)))
          .range((Interval x) -> SpecialBounds.binet(x))
          .strip((Strip z) -> SpecialBounds.binet(z))
          .series((x, y) -> SpecialBounds.binet(x))
          .behavior(
              (x, value) -> singularIf(x.from <= 0, SpecialBounds.slopeOfBinet(x), x.least())));

  private final Definition definition;

  MathFunction(Definition definition) {
    this.definition = definition;
  }

  /** A call by name, since Java lets no constant of an enum mention itself or a later one. */
  private static Expr call(String name, Expr... arguments) {
    return valueOf(name.toUpperCase(Locale.ROOT)).of(arguments);
  }

  private static Expr join(Expr re, Expr im) {
    return new ComplexParts.Pair(re, im).joined();
  }

  private static Expr exponentials(Expr x, int sign) {
    return EXP.of(x).plus(EXP.of(x).pow(-1).times(sign)).times(0.5);
  }

  private static Expr stirling(Expr x) {
    return Expr.sum(
        List.of(
            x.minus(Expr.constant(0.5)).times(LOG.of(x)),
            x.times(-1),
            LOG.of(PI.of().times(2)).times(0.5),
            call("binet", x)));
  }

  private static Expr gaussian(Expr x) {
    return EXP.of(x.pow(2).times(-1)).times(PI.of().pow(-0.5));
  }

  private static Definition logarithm(int base, DoubleUnaryOperator value) {
    return unary(
            "The logarithm to base " + base + ".",
            value,
            x -> x.times(LOG.of(Expr.constant(base))).pow(-1))
        .domain(0, Double.POSITIVE_INFINITY)
        .exact((x, y) -> ExactValues.logarithm(base, x))
        .complexByIdentity()
        .rising()
        .identity((x, y) -> LOG.of(x).dividedBy(LOG.of(Expr.constant(base))));
  }

  private static Definition extreme(String help, DoubleBinaryOperator value, int sign) {
    return binary(
            "x,y[,...]",
            help,
            value,
            (x, y) -> Expr.ONE.plus(SIGN.of(x.minus(y)).times(sign)).times(0.5),
            (x, y) -> Expr.ONE.minus(SIGN.of(x.minus(y)).times(sign)).times(0.5))
        .rewrite((x, y) -> x.equals(y) ? x : null)
        .exact((x, y) -> ExactValues.bySign(x.minus(y), side -> side == sign ? x : y))
        .seams(Edge.Kind.KINK)
        .homogeneous()
        .rising()
        .strip((a, b, x, y, values) -> Strip.bySign(x.minus(y).times(sign), a, b))
        .series(
            (x, y) -> {
              Interval lead = x.plus(y.times(-1)).signed().times(sign);
              return lead.from >= 0 ? x : lead.to <= 0 ? y : null;
            })
        .identity((x, y) -> x.plus(y).plus(ABS.of(x.minus(y)).times(sign)).times(0.5));
  }

  private static Definition whole(String help, DoubleUnaryOperator value, int sign) {
    return unary(help, value, x -> Expr.ZERO)
        .exact((x, y) -> ExactValues.floor(x, sign))
        .seams(Edge.Kind.JUMP)
        .range(
            x -> x.scale > 0 ? x.times(Interval.rounded(1, 1)) : IntervalMath.monotone(x, value, 0))
        .strip(
            (a, b, x, y, values) ->
                x.upper() - Math.floor(x.lower()) <= 1 ? Strip.of(values) : Strip.ALL)
        .behavior((x, values) -> Behavior.ofSteps(values));
  }

  /** The reach is the distance to a pole, up to a bound, over the function's sharpness. */
  private static Behavior betweenPoles(Interval x, Interval slope, double sharpness, double bound) {
    Interval gap = SpecialBounds.gapToPoles(x);
    return singularIf(
        gap.isZero(),
        slope,
        (gap.magnitude() > bound ? Interval.of(bound) : gap).times(1 / sharpness));
  }

  private static Expr besselSlope(Expr n, Expr x) {
    Expr next = BESSELJ.of(n.plus(Expr.ONE), x);
    return n.isConstant() && n.number > 0 && n.number < 1
        ? BESSELJ.of(n, x).times(n).dividedBy(x).minus(next)
        : BESSELJ.of(n.minus(Expr.ONE), x).minus(next).times(0.5);
  }

  /** J of order −n is ±J of order n if n is whole, and else comes from the recurrence. */
  private static @Nullable Expr besselOfNegativeOrder(Expr n, Expr x) {
    double order = ExactValues.order("besselj", n, -100, 1000);
    if (!(order < 0) || order % 1 == 0) {
      return order < 0 ? BESSELJ.of(n.times(-1), x).times(order % 2 == 0 ? 1 : -1) : null;
    }
    Expr at = n.plus(Expr.constant(Math.ceil(-order)));
    Expr[] last = {BESSELJ.of(at, x), BESSELJ.of(at.plus(Expr.ONE), x)};
    for (int step = 0; step < -order; step++, at = at.minus(Expr.ONE)) {
      last = new Expr[] {last[0].times(at.times(2)).dividedBy(x).minus(last[1]), last[0]};
    }
    return last[0];
  }

  private static Behavior belowOne(Interval m, Interval slope) {
    Interval room = Interval.ONE.minus(m);
    return singularIf(room.from <= 0, slope, room.least());
  }

  /** What is known of it. */
  public Definition definition() {
    return definition;
  }

  @Override
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String name(Markup markup) {
    return markup == Markup.LATEX && definition.latex != null
        ? definition.latex
        : markup.function(label());
  }

  @Override
  public String written(Markup markup, List<String> arguments, UnaryOperator<String> brackets) {
    return name(markup).contains("%s")
        ? name(markup).formatted(arguments.toArray())
        : Head.super.written(markup, arguments, brackets);
  }

  /** The number of arguments. */
  public int arity() {
    return definition.slopes.size();
  }

  @Override
  public double apply(double[] arguments) {
    return arguments.length == 0
        ? apply(0, 0)
        : apply(arguments[0], arguments[arguments.length - 1]);
  }

  /** The value at {@code x}, and at {@code y} if the function takes two arguments. */
  public double apply(double x, double y) {
    return definition.value.applyAsDouble(x, y);
  }

  @Override
  public Expr derivative(Expr[] arguments, int argument) {
    return definition.slopes.get(argument).apply(arguments[0], arguments[arguments.length - 1]);
  }

  @Override
  public Expr of(Expr... arguments) {
    if (arguments.length == 0) {
      return Expr.call(this);
    }
    Expr first = arguments[0];
    Expr last = arguments[arguments.length - 1];
    Expr value = definition.rewrite.apply(first, last);
    if (value == null && (first.isComplex() || last.isComplex())) {
      if (definition.complex == null && this != POW) {
        throw new StokesException(
            label() + " takes real arguments, but found " + (last.isComplex() ? last : first));
      }
    } else if (value == null && first.isNumeric() && last.isNumeric()) {
      if (last.isConstant() && first.isConstant()) {
        if (!(last.exactNumber instanceof Rational x && first.exactNumber instanceof Rational)) {
          return Expr.constant(
              checked(Stream.of(arguments).mapToDouble(Expr::constantValue).toArray()));
        }
        if (definition.poles.test(x)
            || isPast(x, definition.from, -1)
            || isPast(x, definition.to, 1)) {
          throw new StokesException(label() + "(" + x + ") is not a real number");
        }
      }
      value = definition.exact.apply(first, last);
    }
    return value == null ? Expr.call(this, arguments) : value;
  }

  private boolean isPast(Rational x, double end, int side) {
    return Double.isFinite(end)
        && side * x.compareTo(Rational.from(end)) >= (Double.isFinite(apply(end, end)) ? 1 : 0);
  }

  /** The value at constant arguments, refused if it is not finite. */
  double checked(double... arguments) {
    double value = apply(arguments);
    if (Double.isFinite(value)) {
      return value;
    }
    if (this == POW && arguments[0] == 0) {
      throw new StokesException("cannot divide by zero");
    }
    String shown =
        Arrays.stream(arguments)
            .mapToObj(Numbers::format)
            .collect(Collectors.joining(this == POW ? ")^(" : ", ", "(", ")"));
    throw new StokesException(
        (this == POW ? "" : label()) + shown + " is not finite (" + value + ")");
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // Only the order in print depends on it.
  public long[] order() {
    return new long[] {0, ordinal()};
  }
}

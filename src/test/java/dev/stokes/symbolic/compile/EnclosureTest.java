package dev.stokes.symbolic.compile;

import static dev.stokes.language.Expressions.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.StokesException;
import dev.stokes.symbolic.interval.Interval;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.dfp.Dfp;
import org.hipparchus.dfp.DfpField;
import org.hipparchus.util.FastMath;

class EnclosureTest {
  private static final DfpField WIDE = new DfpField(60);
  private static final List<Map.Entry<String, DoubleUnaryOperator>> UNARY =
      List.of(
          Map.entry("sin(#)", StrictMath::sin),
          Map.entry("cos(#)", StrictMath::cos),
          Map.entry("tan(#)", StrictMath::tan),
          Map.entry("asin(#)", StrictMath::asin),
          Map.entry("acos(#)", StrictMath::acos),
          Map.entry("atan(#)", StrictMath::atan),
          Map.entry("sinh(#)", StrictMath::sinh),
          Map.entry("cosh(#)", StrictMath::cosh),
          Map.entry("tanh(#)", StrictMath::tanh),
          Map.entry("exp(#)", StrictMath::exp),
          Map.entry("log(#)", StrictMath::log),
          Map.entry("sqrt(#)", StrictMath::sqrt),
          Map.entry("abs(#)", StrictMath::abs),
          Map.entry("sign(#)", StrictMath::signum),
          Map.entry("asinh(#)", FastMath::asinh),
          Map.entry("acosh(#)", FastMath::acosh),
          Map.entry("atanh(#)", FastMath::atanh),
          Map.entry("cbrt(#)", StrictMath::cbrt),
          Map.entry("erf(#)", org.apache.commons.math3.special.Erf::erf),
          Map.entry("expm1(#)", StrictMath::expm1),
          Map.entry("log1p(#)", StrictMath::log1p),
          Map.entry("log10(#)", StrictMath::log10),
          Map.entry("log2(#)", x -> StrictMath.log(x) / StrictMath.log(2)),
          Map.entry("(#)^2", x -> x * x),
          Map.entry("(#)^-3", x -> 1 / (x * x * x)),
          Map.entry("(#)^11", x -> StrictMath.pow(x, 11)),
          Map.entry("(#)^-0.3", x -> StrictMath.pow(x, -0.3)));
  private static final List<Map.Entry<String, DoubleBinaryOperator>> BINARY =
      List.of(
          Map.entry("(# + @)", (x, y) -> x + y),
          Map.entry("(# - @)", (x, y) -> x - y),
          Map.entry("(# * @)", (x, y) -> x * y),
          Map.entry("min(#, @)", StrictMath::min),
          Map.entry("max(#, @)", StrictMath::max),
          Map.entry("(# / @)", (x, y) -> x / y),
          Map.entry("atan2(#, @)", (x, y) -> x == 0 ? Double.NaN : StrictMath.atan2(x, y)),
          Map.entry("(#)^(@)", (x, y) -> x > 0 ? StrictMath.pow(x, y) : Double.NaN));

  /**
   * A formula as text, and as code that owes nothing to the library. It is NaN after any overflow.
   */
  private record Drawn(String text, ToDoubleFunction<double[]> value) {}

  private static Drawn draw(Random random, int depth) {
    if (depth == 0) {
      int axis = random.nextInt(2);
      double shift = random.nextInt(-8, 9) / 4.0;
      return new Drawn("(x" + (axis + 1) + " + " + shift + ")", point -> point[axis] + shift);
    }
    Drawn a = draw(random, depth - 1);
    if (random.nextBoolean()) {
      var function = UNARY.get(random.nextInt(UNARY.size()));
      return new Drawn(
          function.getKey().replace("#", a.text),
          point -> inRange(function.getValue().applyAsDouble(a.value.applyAsDouble(point))));
    }
    Drawn b = draw(random, random.nextInt(depth));
    var function = BINARY.get(random.nextInt(BINARY.size()));
    return new Drawn(
        function.getKey().replace("#", a.text).replace("@", b.text),
        point ->
            inRange(
                function
                    .getValue()
                    .applyAsDouble(a.value.applyAsDouble(point), b.value.applyAsDouble(point))));
  }

  private static double inRange(double x) {
    return Math.abs(x) < 1e100 && Math.abs(x) > 1e-100 ? x : Double.NaN;
  }

  private static Formula formula(String text) {
    return Formula.of(field(text).expression());
  }

  @Property(seed = "1", tries = 3000)
  void anEnclosureHoldsEveryValueInItsCell(@ForAll long seed) {
    Random random = new Random(seed);
    Drawn drawn = draw(random, random.nextInt(1, 5));
    Formula formula;
    try {
      formula = formula(drawn.text);
    } catch (StokesException constantWithoutValue) {
      return;
    }
    int[] variables = formula.program().variables();
    double width = Math.pow(10, random.nextDouble(-4, 1.5));
    double[] corner = {random.nextInt(-12, 12) / 4.0, random.nextDouble(-3, 3)};
    double[] lower = Arrays.stream(variables).mapToDouble(v -> corner[v - 1]).toArray();
    Interval range =
        formula.over(lower, Arrays.stream(lower).map(x -> x + width).toArray(), 8).range();
    for (int i = 0; i < 50; i++) {
      double[] point = {
        corner[0] + width * random.nextDouble(), corner[1] + width * random.nextDouble()
      };
      double value = drawn.value.applyAsDouble(point);
      // The oracle rounds too, and by this much when its argument moves in the last digits.
      double moved =
          drawn.value.applyAsDouble(new double[] {point[0] * (1 + 1e-13), point[1] * (1 - 1e-13)});
      double slack = Math.abs(moved - value) + 1e-12 * Math.abs(value) + 1e-14;
      if (!Double.isNaN(slack)) {
        assertThat(value)
            .as("%s at %s", drawn.text, Arrays.toString(point))
            .isBetween(range.lower() - slack, range.upper() + slack);
      }
    }
  }

  @Property(seed = "2", tries = 500)
  void arithmeticRoundsOutwardAtAnyScale(@ForAll long seed) {
    Random random = new Random(seed);
    double x = Math.scalb(random.nextGaussian(), random.nextInt(-900, 900));
    double y =
        Math.scalb(
            random.nextGaussian(),
            random.nextBoolean() ? Math.getExponent(x) : random.nextInt(-900, 900));
    BigDecimal a = new BigDecimal(x);
    BigDecimal b = new BigDecimal(y);
    assertHolds(Interval.of(x).plus(Interval.of(y)), a.add(b));
    assertHolds(Interval.of(x).times(Interval.of(y)), a.multiply(b));
    assertHolds(Interval.of(x).inverse().times(Interval.of(x)), BigDecimal.ONE);
  }

  private static void assertHolds(Interval interval, BigDecimal exact) {
    BigDecimal unit =
        (interval.scale < 0 ? new BigDecimal("0.5") : BigDecimal.valueOf(2))
            .pow((int) Math.abs(interval.scale));
    assertThat(exact)
        .isBetween(
            new BigDecimal(interval.from).multiply(unit),
            new BigDecimal(interval.to).multiply(unit));
    assertThat(interval.to - interval.from).isLessThanOrEqualTo(1e-14 * Math.abs(interval.to));
  }

  @Property(seed = "3", tries = 200)
  void theBoundOnRoundingHoldsTheTrueValueOfACancellingFormula(@ForAll long seed) {
    double x = Math.pow(10, new Random(seed).nextDouble(-9, 0));
    Dfp wide = WIDE.newDfp(new BigDecimal(x).toPlainString());
    double exact =
        wide.exp().subtract(1).subtract(wide.sin()).divide(wide.multiply(wide)).toDouble();
    Interval value = formula("(exp(x) - 1 - sin(x))/x^2").at(new double[] {x});
    assertThat(exact).isBetween(value.lower(), value.upper());
    assertThat(value.width()).isLessThan(1e-14 / (x * x));
  }

  @Example
  void aSizeOverZeroIsInfiniteWhateverTheSignOfTheZero() {
    for (Interval zero :
        List.of(Interval.of(0, 0), Interval.of(0, 0).negate(), Interval.of(-0.0, -0.0))) {
      assertThat(Interval.of(-2, 1).over(zero)).isEqualTo(Double.POSITIVE_INFINITY);
    }
  }

  @Example
  void anOverflowOnTheWayIsHarmless() {
    assertThat(formula("exp(x)/sqrt(1 + exp(2 x))").at(new double[] {5000}).middle())
        .isCloseTo(1, within(1e-10));
    assertThat(formula("log(1 + exp(x))").at(new double[] {1e6}).middle())
        .isCloseTo(1e6, within(1e-8));
    assertThat(formula("sin(x)/x").at(new double[] {0}).isBounded()).isFalse();
  }

  @Example
  void aSmallPeakShowsOnASteepBackgroundAndTermsThatCancelRaiseNoAlarm() {
    double[] lower = {0};
    double[] upper = {1};
    assertThat(formula("1e6 x + 1e-3 exp(-1e8 (x - 0.3)^2)").over(lower, upper, 8).unresolved())
        .isCloseTo(1e-3, within(1e-9));
    assertThat(formula("1e6 x - 1e6 sin(x)").over(lower, upper, 8).unresolved()).isZero();
  }
}

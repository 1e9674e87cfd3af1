package dev.stokes.integrate.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Legendre;
import dev.stokes.integrate.run.Region;
import dev.stokes.language.Expressions;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Continuation;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.Strip;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The facts that the proofs rest on, against Hipparchus's arithmetic. */
class BoundsTest {
  private static final Map<String, UnaryOperator<Complex>> FUNCTIONS =
      Map.of(
          "exp(x) sin(3 x)", z -> z.exp().multiply(z.multiply(3).sin()),
          "1/(1 + x^2)", z -> z.multiply(z).add(1).reciprocal(),
          "log(x) x^(-0.3)", z -> z.log().multiply(z.pow(-0.3)),
          "atan(x) + cosh(x)", z -> z.atan().add(z.cosh()),
          "tanh(2 x) - tan(x/4)", z -> z.multiply(2).tanh().subtract(z.multiply(0.25).tan()),
          "asin(x/5) cos(x)^7", z -> z.multiply(0.2).asin().multiply(z.cos().pow(7)),
          "sinh(x)/(x - 5)^3", z -> z.sinh().divide(z.subtract(5).pow(3)));

  private static Expr expr(String text) {
    List<Expr> found = new ArrayList<>();
    Expressions.field(text).forEachTerm((row, coefficient) -> found.add(coefficient));
    return found.get(0);
  }

  @Test
  void nodesAndWeightsAreAsAccurateAsAssumed() {
    GaussIntegratorFactory precise = new GaussIntegratorFactory();
    for (int order = 2; order <= Bounds.MAX_ORDERS[1]; order++) {
      GaussIntegrator rule = Legendre.rule(order);
      GaussIntegrator truth = precise.legendreHighPrecision(order, 0, 1);
      for (int i = 0; i < order; i++) {
        // The other half allows for the truth's own rounding.
        assertThat(rule.getPoint(i)).isCloseTo(truth.getPoint(i), within(Bounds.RULE_ERROR / 2));
        assertThat(rule.getWeight(i)).isCloseTo(truth.getWeight(i), within(Bounds.RULE_ERROR / 2));
      }
    }
  }

  @Property(seed = "1", tries = 200)
  void aStripHoldsTheComplexValues(@ForAll long seed) {
    Random random = new Random(seed);
    double from = random.nextDouble(0.1, 3);
    Interval re = Interval.of(from, from + random.nextDouble(0.5));
    double height = random.nextDouble(0.8);
    Complex z = new Complex(random.nextDouble(re.from, re.to), random.nextDouble(-height, height));
    FUNCTIONS.forEach(
        (text, function) -> {
          Strip values =
              Formula.of(expr(text))
                  .on(new Interval[] {re})
                  .along(0, new Strip(re, Interval.of(-height, height)));
          Complex value = function.apply(z);
          assertThat(value.getReal()).as(text).isBetween(values.re().lower(), values.re().upper());
          assertThat(value.getImaginary())
              .as(text)
              .isBetween(values.im().lower(), values.im().upper());
        });
  }

  @ParameterizedTest
  @CsvSource({
    "1/(1 + x^2), 1.1",
    "log(x + 0.4), 0.1",
    "abs(x - 0.1), 0",
    "atan(x), 1.1",
    "floor(9 x), 0"
  })
  void aStripThatHoldsASingularityIsNotAnalytic(String text, double height) {
    Continuation formula = Formula.of(expr(text)).on(new Interval[] {Interval.of(0, 0.2)});
    assertThat(
            formula
                .along(0, new Strip(Interval.of(-0.5, 0.7), Interval.of(-height, height)))
                .isAnalytic())
        .isFalse();
  }

  /** Each function has this limit at 0, where its terms cancel. */
  @ParameterizedTest
  @CsvSource({
    "(x - sin(x))/x^3, 0.16666666666666666",
    "1/x - 1/(exp(x) - 1), 0.5",
    "(sqrt(1 + x) - 1)/x, 0.5",
    "log(cos(x))/x^2, -0.5",
    "exp(-1/x)/x^9, 0"
  })
  void aSeriesKnowsALimit(String text, double limit) {
    Region cell = new Region(new double[] {0}, new double[] {0x1p-14});
    Interval range =
        new Bounds(expr(text), new int[] {1}, new Effort(1))
            .series(cell, List.of(new Face(0, false)))
            .range();
    assertThat(limit).isBetween(range.lower(), range.upper());
    assertThat(range.width()).isLessThan(1e-4);
  }
}

package dev.stokes.integrate;

import static dev.stokes.language.Expressions.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.domain.Box;
import dev.stokes.domain.Chain;
import dev.stokes.integrate.RandomIntegrals.Case;
import dev.stokes.integrate.RandomIntegrals.Line;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Generated integrals where no proof is tried, so that the errors are estimates. */
@PropertyDefaults(tries = 25, shrinking = ShrinkingMode.OFF)
class EstimatedErrorsTest {
  private static final Integrator INTEGRATOR = Integrator.local().withMaxSamples(1 << 18);

  private static String function(Line line) {
    return "(" + line.function().replace("X", "x1") + ")";
  }

  private static void assertHonest(Line line, Estimate estimate) {
    Case known = new Case(List.of(line));
    assertThat(known.allows(estimate)).as("%s gave %s", known, estimate).isTrue();
  }

  @Property(seed = "1")
  void withAFixedBudget(@ForAll long seed) {
    Case known = new RandomIntegrals(seed).next(1);
    Estimate estimate =
        Integrator.local()
            .withRule(Rule.ADAPTIVE)
            .withSamples(3000)
            .integrate(field(known.form()), known.box());
    assertHonest(known.factors().get(0), estimate);
  }

  @Property(seed = "2")
  void onAMeshOfSegments(@ForAll long seed) {
    Line line = new RandomIntegrals(seed).line(false);
    double[][] ends = {{line.from()}, {0.625 * line.from() + 0.375 * line.to()}, {line.to()}};
    Chain mesh = Chain.of(ends, new int[][] {{1, 2}, {2, 3}});
    assertHonest(line, INTEGRATOR.integrate(field(function(line) + " dx1"), mesh));
  }

  @Property(seed = "3", tries = 10)
  void inFourVariablesThatDoNotSeparate(@ForAll long seed) {
    Line line = new RandomIntegrals(seed).line(false);
    Box box = new Case(List.of(line)).box().withSide(0, 1).withSide(0, 1).withSide(0, 1);
    String form = "(%1$s x2 + 2 %1$s x3 x4) volume(4)".formatted(function(line));
    assertHonest(line, INTEGRATOR.withTolerance(1e-4).integrate(field(form), box));
  }

  /** No point comes near enough to this pole to see it, but its series shows it. */
  @Property
  void aFaintDivergentTermIsNoticed(@ForAll Rule rule) {
    Estimate estimate =
        INTEGRATOR
            .withRule(rule)
            .withTolerance(1e-3)
            .withMaxSamples(1 << 15)
            .integrate(field("(1/sqrt(1 - x) + 1e-9/(1 - x)^1.2) dx"), Box.cube(1, 1));
    assertThat(estimate.converged()).as("%s gave %s", rule, estimate).isFalse();
  }

  @Example
  void twoPolesAtOneEndOfAMeshAreBothCounted() {
    Chain segment = Chain.of(new double[][] {{0}, {1}}, new int[][] {{1, 2}});
    Estimate estimate = INTEGRATOR.integrate(field("(x^(-0.3) + 1e-4 x^(-0.99)) dx"), segment);
    assertThat(estimate.converged()).isTrue();
    assertThat(estimate.value()).isCloseTo(1 / 0.7 + 0.01, within(estimate.error()));
  }
}

package dev.stokes.integrate;

import static dev.stokes.language.Expressions.field;
import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.algebra.KForm;
import dev.stokes.domain.Ball;
import dev.stokes.domain.Box;
import dev.stokes.domain.Chain;
import dev.stokes.domain.Domain;
import dev.stokes.domain.Simplex;
import dev.stokes.engine.term.Iterators;
import dev.stokes.field.FormField;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.language.Expressions;
import dev.stokes.mesh.CellComplex;
import dev.stokes.testing.Draws;
import dev.stokes.testing.Spark;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class IntegratorTest {
  /** Many simplices are summed across cells, and a few along their points. */
  @Test
  void theTwoWaysOverSimplicesGiveTheSameBits() {
    Draws draws = new Draws(1);
    Chain many =
        Chain.of(draws.matrix(40, 3), draws.rows(300, 4, IntStream.rangeClosed(1, 40).toArray()));
    CellComplex cells = many.cells();
    Chain few =
        Chain.wrap(
            CellComplex.of(
                cells.layout(),
                3,
                Iterators.toList(cells.cells().flatMap(patch -> patch.slices(7)).iterator())),
            List.of());
    FormField form = Expressions.field("sin(x/9) y exp(z/7) dx^dy^dz");
    assertThat(Integrator.local().integrate(form, few).value())
        .isEqualTo(Integrator.local().integrate(form, many).value());
  }

  private static final Integrator LOCAL = Integrator.local();
  private static final Domain WIDE = Box.of(new double[] {-100, -100}, new double[] {100, 100});

  private static void assertHolds(Estimate estimate, double exact) {
    assertThat(estimate.converged()).as("%s converged", estimate).isTrue();
    assertThat(estimate.value()).isCloseTo(exact, within(1.5 * estimate.error()));
  }

  private static void assertAgree(StokesCheck check, double exact) {
    assertThat(check.verdict()).as("%s", check).isEqualTo(Verdict.AGREE);
    assertHolds(check.boundary(), exact);
    assertHolds(check.interior(), exact);
  }

  @ParameterizedTest
  @EnumSource
  void aSeedGivesTheSameBitsWithAndWithoutSpark(Rule rule) {
    FormField form = field("sin(x y) exp(z) dy^dz + x z^3 dx^dy");
    List<List<Double>> results = new ArrayList<>();
    for (Integrator integrator : List.of(LOCAL, Integrator.on(Spark.session()))) {
      StokesCheck check =
          integrator.withRule(rule).withSeed(7).withSamples(5_000_000).verify(form, Box.cube(3, 2));
      results.add(
          List.of(
              check.boundary().value(),
              check.boundary().error(),
              check.interior().value(),
              check.interior().error()));
    }
    assertThat(results.get(0)).isEqualTo(results.get(1));
  }

  @ParameterizedTest
  @EnumSource
  void everyRuleVerifiesEveryKindOfDomain(Rule rule) {
    Integrator integrator =
        LOCAL.withRule(rule).withTolerance(rule == Rule.MONTE_CARLO ? 1e-2 : 1e-4);
    FormField area = field("x dy");
    assertAgree(integrator.verify(field("x^3"), Ball.unit(1)), 2);
    assertAgree(integrator.verify(field("x^3 + 5"), Simplex.standard(1)), 1);
    assertAgree(
        integrator.verify(area, Ball.of(new double[] {5, 1}, 3).minus(Ball.unit(2))), 8 * Math.PI);
    assertAgree(
        integrator.verify(
            area, Simplex.of(new double[] {1, 1}, new double[] {1, 4}, new double[] {3, 1})),
        -3);
    assertAgree(
        integrator.verify(area, Box.cube(2, 1).times(2).plus(Simplex.standard(2).negate())), 1.5);
    assertAgree(
        integrator.verify(area, Ball.unit(2).map(Expressions.map("[2 u1, 3 u2, u1 u2]"))),
        6 * Math.PI);
    assertAgree(integrator.verify(field("(y + 1) dx1^dx3^dx4"), Simplex.standard(4)), -1.0 / 24);
    assertAgree(integrator.verify(field("x4 dx1^dx2^dx3"), Ball.unit(4)), -Math.PI * Math.PI / 2);
    assertHolds(integrator.integrate(field("x^2 + 1"), Box.cube(2, 1).boundary().boundary()), 0);
  }

  @Test
  void ballsAndSimplicesOfHighDimensionAreSampledEvenly() {
    Integrator integrator = LOCAL.withTolerance(2e-3);
    assertAgree(
        integrator.verify(field("x1 hodge(dx1, 20)"), Ball.unit(20)),
        Math.pow(Math.PI, 10) / 3_628_800);
    assertAgree(
        integrator.verify(field("x3 hodge(dx3, 7)"), Ball.unit(7)),
        16 * Math.pow(Math.PI, 3) / 105);
    assertAgree(
        integrator.verify(field("x2^2 hodge(dx2, 12)"), Simplex.standard(12)), 2 / 6_227_020_800.0);
  }

  @Test
  void theSidesDrawTheirOwnPointsAndSeedsDiffer() {
    // The face x = 1 and the interior have the same integrand, y², along the same axis.
    Integrator integrator = LOCAL.withRule(Rule.MONTE_CARLO).withSamples(4096);
    StokesCheck check = integrator.verify(field("x y^2 dy"), Box.cube(2, 1));
    assertThat(check.gap()).isGreaterThan(1e-6);
    assertThat(integrator.withSeed(1).verify(field("x y^2 dy"), Box.cube(2, 1)).gap())
        .isNotEqualTo(check.gap());
    assertThat(check.boundary().parts())
        .extracting(Estimate::name)
        .containsExactly("x1 = 0", "x1 = 1", "x2 = 0", "x2 = 1");
    assertThat(check.boundary().parts().get(1).value())
        .isCloseTo(check.boundary().value(), within(1e-15));
  }

  @ParameterizedTest
  @EnumSource(names = {"SOBOL", "MONTE_CARLO", "GAUSS"})
  void budgetsAreMetAndCapsAreKept(Rule rule) {
    FormField rough = field("sqrt(x + y z) dy^dz");
    Domain faces = Box.cube(3, 1).boundary();
    assertThat(LOCAL.withRule(rule).withSamples(100_000).integrate(rough, faces).samples())
        .isBetween(100_000L, 220_000L);
    List<Double> progress = new ArrayList<>();
    Estimate capped =
        LOCAL
            .withRule(rule)
            .withTolerance(1e-13)
            .withMaxSamples(500_000)
            .withProgress((done, points) -> progress.add(done))
            .integrate(rough, faces);
    assertThat(capped.samples()).isBetween(200_000L, 500_000L);
    assertThat(capped.converged()).isFalse();
    assertThat(capped.warnings()).singleElement().asString().contains("did not meet the tolerance");
    assertThat(progress)
        .hasSizeGreaterThan(1)
        .allMatch(done -> done >= 0 && done <= 1)
        .endsWith(1.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "exp(-1e4 ((x - 31.7)^2 + (y + 12.3)^2)); 0; 3.14159e-4",
        "1 + 1e8 exp(-1e6 ((x - 31.7)^2 + (y + 12.3)^2)); 40000; 314.159",
        "x + 1e8 exp(-1e6 (x - 1)^2) exp(-1e6 (y - 2)^2); 0; 314.159",
        "1 + 1e6 exp(-1e12 (x - y - 3)^2); 40000; 349.17",
        "1 + 1e6 exp(-1e8 (x^2 + y^2 - 400)^2); 40000; 556.8",
        "1 + 1e8/cosh(1e6 (x - 7))^2; 40000; 40000",
        "1 + 1e-14/(1e-16 + x^2 + (y - 1)^2)^2; 40000; 314.159",
        "1 + 1e14 (abs(x - 99.999999) + x - 99.999999); 40000; 20000",
      })
  void aNarrowPeakNeverGivesAConfidentWrongNumber(String density, double background, double peak) {
    for (Rule rule : Rule.values()) {
      Estimate estimate =
          LOCAL
              .withRule(rule)
              .withTolerance(1e-5)
              .withMaxSamples(1 << 20)
              .integrate(field("(" + density + ") dx^dy"), WIDE);
      boolean fixedPoints = List.of(Rule.SOBOL, Rule.MONTE_CARLO, Rule.GAUSS).contains(rule);
      assertThat(fixedPoints && estimate.converged()).as("%s gave %s", rule, estimate).isFalse();
      assertThat(estimate.value())
          .as("%s", rule)
          .isCloseTo(background + peak, within(estimate.error() + 1e-4 * peak));
    }
  }

  @Test
  void aSlantingTubeIsNotTakenForASpot() {
    FormField tube = field("(1 + 1e12 exp(-1e14 ((x - y)^2 + (y - z + 0.1)^2))) volume(3)");
    assertThat(
            LOCAL
                .withRule(Rule.SOBOL)
                .withMaxSamples(1 << 20)
                .integrate(tube, Box.cube(3, 1))
                .converged())
        .isFalse();
  }

  @Test
  void aFaultIsPlacedWhicheverCoordinatesItUses() {
    StokesCheck check =
        Integrator.local()
            .verify(
                Expressions.field("x dy"),
                Expressions.field("(1 + exp(-300 (y - 0.7)^2)) dx^dy"),
                Box.cube(2, 1));
    assertThat(check.verdict()).isEqualTo(Verdict.DISAGREE);
    assertThat(check.where().orElseThrow()[1]).isCloseTo(0.7, within(0.02));
  }

  @Test
  void vegasFindsTheSummitOfAPeakThatLeavesACoordinateOut() {
    FormField peak =
        Expressions.field("exp(-300 sum(j, 2, 6, (x[j] - 0.4)^2) + (x2 - 0.4) (x3 - 0.4)^7)");
    assertHolds(
        Integrator.local()
            .withRule(Rule.VEGAS)
            .withTolerance(1e-3)
            .integrateDensity(peak, Box.cube(6, 1)),
        Math.pow(Math.PI / 300, 2.5));
  }

  @Test
  void aPeakIsNamedWhenMissedAndIntegratedWhenResolved() {
    FormField step = field("tanh(1e9 (x - 7.3)) dy");
    StokesCheck check = LOCAL.withRule(Rule.SOBOL).withMaxSamples(1 << 20).verify(step, WIDE);
    assertAgree(LOCAL.verify(step, WIDE), 400);
    assertThat(check.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(check.interior().warnings()).singleElement().asString().contains("near (7.");
    for (Rule rule : List.of(Rule.SOBOL, Rule.GAUSS)) {
      assertHolds(
          LOCAL
              .withRule(rule)
              .withTolerance(1e-3)
              .integrate(field("exp(-(x - 31)^2 - y^2) dx^dy"), WIDE),
          Math.PI);
    }
    Chain square =
        Chain.of(
            new double[][] {{0, 0}, {99, 0}, {99, 99}, {0, 99}},
            new int[][] {{1, 2, 3}, {1, 3, 4}});
    assertThat(
            LOCAL
                .withRule(Rule.GAUSS)
                .withMaxSamples(1 << 16)
                .integrate(field("(1 + 1e6 exp(-1e4 ((x - 70)^2 + (y - 9)^2))) dx^dy"), square)
                .converged())
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "1/sqrt(x), 2",
    "log(x), -1",
    "abs(x - 0.501), 0.250001",
    "sign(x - 0.501), -0.002",
    "sin(200 pi x)^2, 0.5",
    "x^7, 0.125"
  })
  void gaussErrorsCoverRoughIntegrands(String density, double exact) {
    Estimate estimate =
        LOCAL
            .withRule(Rule.GAUSS)
            .withMaxSamples(1 << 22)
            .integrate(field(density + " dx"), Box.cube(1, 1));
    assertThat(estimate.value()).isCloseTo(exact, within(estimate.error()));
    assertThat(estimate.error()).isLessThan(0.01);
  }

  @Test
  void codeIntegratesOnSparkWithItsDerivativesErrorIncluded() {
    Integrator integrator = Integrator.on(Spark.session()).withRule(Rule.GAUSS);
    FormField form = FormField.function(2, p -> Math.exp(p[0]) * p[1]).wedge(KForm.dx(2));
    StokesCheck supplied = integrator.verify(form, field("exp(x) y dx^dy"), Box.cube(2, 1));
    assertAgree(supplied, (Math.E - 1) / 2);
    assertAgree(integrator.verify(form, Box.cube(2, 1)), (Math.E - 1) / 2);
    assertAgree(
        integrator.verify(
            FormField.function(2, p -> p[0] * p[0] * p[0]).wedge(KForm.dx(2)), Ball.unit(2)),
        0.75 * Math.PI);

    // The offset costs the differences nine digits, and the error must own up to that.
    FormField offset = FormField.function(1, p -> 1e9 + Math.sin(p[0]));
    Estimate blurred =
        LOCAL
            .withRule(Rule.GAUSS)
            .integrate(offset.d(), Box.of(new double[] {1}, new double[] {2}));
    assertThat(blurred.value()).isCloseTo(Math.sin(2) - Math.sin(1), within(blurred.error()));
    assertThat(blurred.warnings()).singleElement().asString().contains("numerical derivative");
  }

  @Test
  void codeThatIsZeroAtEveryPointHasNotConverged() {
    FormField peak =
        FormField.function(2, p -> Math.exp(-1e9 * (p[0] * p[0] + p[1] * p[1])))
            .wedge(KForm.volume(2));
    assertThat(LOCAL.withMaxSamples(1 << 16).integrate(peak, WIDE).converged()).isFalse();
    assertHolds(LOCAL.integrate(field("0 dx^dy"), WIDE), 0);
  }

  @Test
  void refusesWithTheCause() {
    Integrator spark = Integrator.on(Spark.session());
    assertRefused(
        () ->
            spark.integrate(
                FormField.function(1, p -> hashCode()).wedge(KForm.dx(1)), Box.cube(1, 1)),
        "cannot be serialized",
        "IntegratorTest");
    assertRefused(
        () -> spark.verify(field("log(x) dy"), Box.cube(2, 1)), "not finite at the point (0, ");
    assertRefused(
        () ->
            LOCAL.integrate(
                field("sqrt(x) dy"), Box.cube(1, 1).map(Expressions.map("[u1 - 5, u1]"))),
        "at the point (-4.");
    assertRefused(() -> LOCAL.verify(field("dx"), Box.cube(3, 1)), "degree 2");
    assertRefused(() -> LOCAL.integrate(field("z dx^dy"), Box.cube(2, 1)), "index 3", "R^2");
    assertRefused(() -> LOCAL.integrate(field("1e308 dx"), Box.cube(1, 10)), "not finite");
    assertRefused(() -> LOCAL.integrate(field("volume(200)"), Box.cube(200, 1e-3)), "volume");
    assertRefused(() -> Box.of(new double[] {0, 2}, new double[] {1, 2}), "empty", "side 2");
    assertRefused(() -> Ball.unit(2).plus(Ball.unit(3)), "dimensions 2 and 3");
  }

  @Test
  void anEstimateShowsOnlyTheDigitsThatItsErrorAllows() {
    assertThat(estimate(9.0000181, 8.71e-5)).hasToString("9.000018 ± 0.000088");
    assertThat(estimate(1.2345678e14, 1.31e9)).hasToString("1.234568e14 ± 1.4e9");
  }

  private static Estimate estimate(double value, double error) {
    return new Estimate("", Rule.SOBOL, new Amount(value, error, 0, 0, value, 1), true);
  }
}

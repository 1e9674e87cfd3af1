package dev.stokes.geometry;

import static dev.stokes.language.Expressions.field;
import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.algebra.Notation;
import dev.stokes.domain.Ball;
import dev.stokes.domain.Box;
import dev.stokes.field.FormField;
import dev.stokes.field.VectorField;
import dev.stokes.integrate.ComplexCheck;
import dev.stokes.integrate.ComplexEstimate;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.Verdict;
import dev.stokes.language.Expressions;
import dev.stokes.language.Scope;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.simplify.Formulas;
import dev.stokes.testing.Draws;
import dev.stokes.testing.Spark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

@PropertyDefaults(tries = 8, shrinking = ShrinkingMode.OFF)
class CurvatureTest {
  private static final Scope XYZ = Scope.of(Notation.xyz());

  private static String entry(Random random, int n) {
    int i = random.nextInt(1, n + 1);
    int j = random.nextInt(1, n + 1);
    return "(%d/7*%s)"
        .formatted(
            random.nextInt(-2, 3),
            List.of("x" + i + " x" + j, "sin(x" + i + ")", "exp(-x" + j + ")", "0")
                .get(random.nextInt(4)));
  }

  private static FormMatrix matrix(
      int rows, int columns, BiFunction<Integer, Integer, String> entry) {
    return FormMatrix.of(
        IntStream.rangeClosed(1, rows)
            .mapToObj(
                i ->
                    IntStream.rangeClosed(1, columns)
                        .mapToObj(j -> field(entry.apply(i, j)))
                        .toArray(FormField[]::new))
            .toArray(FormField[][]::new));
  }

  private static FormMatrix coframe(Random random) {
    return matrix(
        3,
        1,
        (a, b) ->
            "(1 + %s) dx%d + %s dx%d"
                .formatted(entry(random, 3), a, a == 1 ? entry(random, 3) : "0", a % 3 + 1));
  }

  private static FormMatrix connection(Random random) {
    return matrix(
        2,
        2,
        (a, b) ->
            "%s dx%d + i %s dx%d + x%d dx%d"
                .formatted(entry(random, 4), a, entry(random, 4), b + 2, a + b, b));
  }

  private static void assertVanishes(FormField form, Random random) {
    double[] point = random.doubles(4, 0.1, 0.9).toArray();
    assertThat(form.re().at(point).norm() + form.im().at(point).norm()).isLessThan(1e-10);
  }

  private static void assertVanishes(FormMatrix matrix, Random random) {
    for (int i = 1; i <= matrix.rows(); i++) {
      for (int j = 1; j <= matrix.columns(); j++) {
        assertVanishes(matrix.get(i, j), random);
      }
    }
  }

  @Property(seed = "1")
  void aCoframeObeysBothBianchiIdentitiesAndHasItsMetricsCurvature(@ForAll long seed) {
    Random random = new Random(seed);
    FormMatrix e = coframe(random);
    double[] s = {random.nextBoolean() ? 1 : -1, 1, 1};
    FormMatrix w = e.connection(s);
    FormMatrix r = w.curvature();
    assertVanishes(e.d().plus(w.wedge(e)), random);
    assertVanishes(r.wedge(e), random);
    assertVanishes(r.d().plus(w.wedge(r)).minus(r.wedge(w)), random);
    // R vol = Σ ε_abc R^ab ∧ E^c.
    FormField sum =
        r.get(1, 2)
            .wedge(e.get(3, 1))
            .plus(r.get(2, 3).wedge(e.get(1, 1)))
            .plus(r.get(3, 1).wedge(e.get(2, 1)).times(s[0]));
    FormField volume = e.get(1, 1).wedge(e.get(2, 1)).wedge(e.get(3, 1));
    assertVanishes(sum.times(2).minus(e.metric(s).scalarCurvature().wedge(volume)), random);
    assertVanishes(e.metric(s).christoffel().curvature().wedge(XYZ.matrix("[dx, dy, dz]")), random);
  }

  @Property(seed = "2", tries = 4)
  void aGaugeTransformationChangesNoChernForm(@ForAll long seed) {
    Random random = new Random(seed);
    FormMatrix a = connection(random);
    FormMatrix g =
        matrix(
            2,
            2,
            (i, j) -> i.equals(j) ? "1" : i < j ? "x1 + i x3" : random.nextInt(0, 3) + " x2/5");
    FormMatrix turned = g.inverse().wedge(a.wedge(g).plus(g.d()));
    for (int k = 1; k <= 2; k++) {
      assertVanishes(a.curvature().chern(k).minus(turned.curvature().chern(k)), random);
    }
    FormMatrix f = a.curvature();
    FormField determinant = f.get(1, 1).wedge(f.get(2, 2)).minus(f.get(1, 2).wedge(f.get(2, 1)));
    assertVanishes(f.chern(2).plus(determinant.times(1 / (4 * Math.PI * Math.PI))), random);
  }

  @Property(seed = "3", tries = 25)
  void dIsTheSumOfTwoOperatorsWhoseSquaresVanish(@ForAll long seed) {
    Random random = new Random(seed);
    Draws draws = new Draws(seed);
    int degree = draws.between(0, 2);
    FormField form =
        draws.smooth(degree, 4).plus(FormField.imaginaryUnit().wedge(draws.polynomial(degree, 4)));
    assertVanishes(form.del().del(), random);
    assertVanishes(form.delBar().delBar(), random);
    assertVanishes(form.del().plus(form.delBar()).minus(form.d()), random);
    assertVanishes(form.del().conjugate().minus(form.conjugate().delBar()), random);
  }

  @Property(seed = "4")
  void poissonBracketsObeyJacobisIdentity(@ForAll long seed) {
    Random random = new Random(seed);
    FormField w =
        field(
            "dx1^dx3 + dx2^dx4 + d(%s dx2 + %s dx1)".formatted(entry(random, 4), entry(random, 4)));
    List<FormField> f =
        Stream.generate(() -> field(entry(random, 4) + " + x" + random.nextInt(1, 5) + " x3"))
            .limit(3)
            .toList();
    assertVanishes(
        FormField.sum(
            IntStream.range(0, 3)
                .mapToObj(
                    i -> f.get(i).poisson(f.get((i + 1) % 3).poisson(f.get((i + 2) % 3), w), w))
                .toList()),
        random);
    assertVanishes(w.contract(VectorField.hamiltonian(f.get(0), w)).minus(f.get(0).d()), random);
  }

  @Property(seed = "5", tries = 60)
  void complexFunctionsTakeTheirPrincipalValues(@ForAll long seed) {
    Random random = new Random(seed);
    org.hipparchus.complex.Complex z =
        new org.hipparchus.complex.Complex(random.nextDouble(-3, 3), random.nextDouble(-3, 3));
    Map<String, org.hipparchus.complex.Complex> values =
        new HashMap<>(
            Map.of(
                "sin(#)", z.sin(), "cos(#)", z.cos(), "tan(#)", z.tan(), "exp(#)", z.exp(),
                "log(#)", z.log(), "sqrt(#)", z.sqrt(), "#^-3", z.pow(-3), "#^#", z.pow(z)));
    values.putAll(
        Map.of(
            "asin(#)",
            z.asin(),
            "acos(#)",
            z.acos(),
            "atan(#)",
            z.atan(),
            "sinh(#)",
            z.sinh(),
            "cosh(#)",
            z.cosh(),
            "tanh(#)",
            z.tanh(),
            "asinh(#)",
            z.asinh(),
            "acosh(#)",
            z.acosh(),
            "atanh(#)",
            z.atanh(),
            "conj(log(#))",
            z.log().conjugate()));
    values.forEach(
        (text, value) -> {
          FormField f = field(text.replace("#", "(x + i y)"));
          double slack = 1e-11 * (1 + value.norm());
          assertThat(f.re().at(z.getReal(), z.getImaginary()).coefficient())
              .as("%s at %s", text, z)
              .isCloseTo(value.getReal(), within(slack));
          assertThat(f.im().at(z.getReal(), z.getImaginary()).coefficient())
              .as("%s at %s", text, z)
              .isCloseTo(value.getImaginary(), within(slack));
        });
  }

  @Example
  void exactEntriesStayExactAndDistributed() {
    BiFunction<String, Boolean, PolynomialForm> form =
        (text, far) ->
            far
                ? Expressions.polynomial(text, NumberKind.RATIONALS).distribute(Spark.session())
                : Expressions.polynomial(text, NumberKind.RATIONALS);
    FormMatrix a =
        FormMatrix.of(
            new PolynomialForm[][] {
              {form.apply("0", false), form.apply("x dy/3", true)},
              {form.apply("y dz", false), form.apply("0", false)}
            });
    assertThat(a.curvature().polynomial(1, 1))
        .isEqualTo(form.apply("x y dy^dz/3", false))
        .matches(PolynomialForm::isDistributed);
  }

  @Example
  void aPoleIsNamedAndAResidueFound() {
    FormField form = XYZ.let("w = x + i y").field("d(w)/(w - 0.5 i)");
    ComplexEstimate residue = Integrator.local().integrateComplex(form, Ball.unit(2).boundary());
    assertThat(residue.imaginary().value())
        .isCloseTo(2 * Math.PI, within(residue.imaginary().error()));
    ComplexCheck check = Integrator.local().verifyComplex(form, Ball.unit(2));
    assertThat(check.verdict()).isEqualTo(Verdict.DISAGREE);
    assertThat(check.worst().where().orElseThrow())
        .containsExactly(new double[] {0, 0.5}, within(1e-6));
    assertRefused(
        () -> Integrator.local().integrate(form, Ball.unit(2).boundary()), "integrateComplex");
  }

  @Example
  void anAssumptionFollowsAFieldToItsIntegral() {
    FormField form =
        Formulas.simplify(field("abs(x) dy").assumingPositive(field("x"))).times(2).d();
    assertThat(form).hasToString("2 dx1^dx2");
    assertThat(Integrator.local().integrate(form, Box.cube(2, 1)).value())
        .isCloseTo(2, within(1e-9));
    assertRefused(
        () ->
            Integrator.local()
                .integrate(form, Box.of(new double[] {-1e-6, 0}, new double[] {1, 1})),
        "breaks the assumption x1 > 0");
    assertRefused(() -> form.at(-1, 0), "breaks the assumption");
  }

  @Test
  void residuesAreNeverTakenForReals() {
    NumberKind seven = NumberKind.modulo(7);
    FormMatrix matrix = FormMatrix.of(new PolynomialForm[][] {{PolynomialForm.scalar(seven, -1)}});
    FormMatrix one = FormMatrix.identity(1);
    assertRefused(matrix::determinant, "modulo 7");
    assertRefused(() -> matrix.plus(one), "modulo 7");
    assertRefused(() -> one.wedge(matrix), "modulo 7");
    assertThat(matrix.wedge(matrix).polynomial(1, 1)).isEqualTo(PolynomialForm.scalar(seven, 1));
  }
}

package dev.stokes.field;

import static dev.stokes.language.Expressions.field;
import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.KTensor;
import dev.stokes.algebra.Metric;
import dev.stokes.algebra.Notation;
import dev.stokes.domain.Ball;
import dev.stokes.domain.Box;
import dev.stokes.geometry.MetricField;
import dev.stokes.geometry.Multivector;
import dev.stokes.geometry.MultivectorField;
import dev.stokes.integrate.ComplexEstimate;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.Verdict;
import dev.stokes.language.Expressions;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.ExactTensor;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.simplify.Formulas;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.Test;

/**
 * The public methods that only convert their arguments for the one algebra, each on a known value.
 */
class DelegatesTest {
  private static final NumberKind Q = NumberKind.RATIONALS;

  private static Matrix matrix(int rows, double... byColumns) {
    return Matrices.dense(rows, byColumns.length / rows, byColumns);
  }

  @Test
  void constantFormsTakeMllibsTypes() {
    assertThat(KForm.cross(matrix(3, 1, 2, 3, 4, 5, 6))).containsExactly(-3, 6, -3);
    assertThat(KForm.dx(1).inner(KForm.dx(2), matrix(2, 1, 2, 3, 4))).isEqualTo(3);
    assertThat(KForm.dx(1, 2).evaluate(matrix(2, 1, 2, 3, 4))).isEqualTo(-2);
    assertThat(KForm.dx(1).hodge(Metric.diagonal(Vectors.dense(-1, 4))))
        .isEqualTo(KForm.dx(2).times(-2));
    assertThat(
            KForm.dx(1)
                .hodge(Metric.of(matrix(2, 2, 1, 1, 1)))
                .isCloseTo(KForm.oneForm(1, 1), 1e-15))
        .isTrue();
    assertThat(field("x y dx").at(Vectors.dense(2, 3))).isEqualTo(KForm.dx(1).times(6));
  }

  @Test
  void termsAreKeptAndDropped() {
    KForm form = KForm.oneForm(1, 1e-9, 3);
    assertThat(form.keep(1, 2)).isEqualTo(KForm.oneForm(1, 1e-9));
    assertThat(form.zap()).isEqualTo(KForm.oneForm(1, 0, 3));
  }

  @Test
  void tensorsOfEachKindAgree() {
    KTensor tensor = Expressions.tensor("3 phi1*phi2");
    assertThat(KTensor.scalar(2).tensorProduct(tensor).plus(KTensor.zero(2)))
        .isEqualTo(KTensor.phi(1, 2).times(6));
    ExactTensor exact = ExactTensor.from(tensor, Q);
    assertThat(exact.alt())
        .isEqualTo(
            ExactTensor.of(Q, new int[][] {{1, 2}, {2, 1}}, Rational.of(3, 2), Rational.of(-3, 2)));
    assertThat(exact.toDoubles()).isEqualTo(tensor);
    assertThat(exact.toForm().toLatex(Notation.xyz(), 1)).isEqualTo("\\frac{3}{2}\\,dx \\wedge dy");
  }

  @Test
  void multivectorsAddAndHaveANorm() {
    Multivector a =
        Multivector.of(PolynomialForm.scalar(Q, 3), PolynomialForm.dx(Q, 1, 2).times(4));
    assertThat(a.norm()).isEqualTo(5);
    assertThat(a.minus(a).isZero()).isTrue();
    assertThat(a.negate().grade(2)).isEqualTo(KForm.dx(2, 1).times(4));
    assertRefused(() -> Multivector.of(PolynomialForm.coordinate(Q, 1)), "must be constant");
  }

  @Test
  void vectorFieldsAreSubstitutedAndSimplified() {
    VectorField vector = Expressions.vectorField("[(x^2 - y^2)/(x - y), x]");
    assertThat(Formulas.simplify(vector)).hasToString("[x1 + x2, x1]");
    assertThat(vector.substitute(field("x"), field("3")).at(0, 1)).containsExactly(4, 3);
  }

  @Test
  void aMetricFieldGivesItsMatrixBack() {
    MetricField polar = MetricField.diagonal(field("1"), field("x^2"));
    assertThat(polar.dimension()).isEqualTo(2);
    assertThat(polar.matrix()).hasToString("[[1, 0], [0, x1^2]]");
  }

  @Test
  void complexIntegralsHaveTwoParts() {
    ComplexEstimate mass =
        Integrator.local().integrateComplexDensity(field("exp(i pi x)"), Box.cube(1, 1));
    assertThat(mass.real().value()).isCloseTo(0, within(1e-9));
    assertThat(mass.imaginary().value()).isCloseTo(2 / Math.PI, within(1e-6));
    FormField form = field("i x dy");
    assertThat(Integrator.local().verifyComplex(form, Ball.unit(2)).verdict())
        .isEqualTo(Verdict.AGREE);
    assertThat(Integrator.local().verifyComplex(form, field("dx^dy"), Ball.unit(2)).verdict())
        .isEqualTo(Verdict.DISAGREE);
  }

  @Test
  void equalValuesHaveEqualHashes() {
    List<Function<String, Object>> makers =
        List.of(
            text -> field(text),
            text -> Expressions.vectorField("[" + text + "]"),
            text -> Expressions.map("[" + text + "]"),
            text -> MultivectorField.of(field(text)),
            text -> Expressions.polynomial(text, Q),
            text -> Multivector.of(field(text).at(1)),
            text ->
                ExactDomain.cube(1, 1).integrate(Expressions.polynomial("(" + text + ") dx", Q)));
    for (Function<String, Object> maker : makers) {
      assertThat(maker.apply("x + x"))
          .isEqualTo(maker.apply("2 x"))
          .hasSameHashCodeAs(maker.apply("2 x"))
          .isNotEqualTo(maker.apply("x"));
    }
    assertThat(field("pi x"))
        .isEqualTo(field("x").times(Math.PI))
        .hasSameHashCodeAs(field("x").times(Math.PI));
  }
}

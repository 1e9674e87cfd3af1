package dev.stokes.geometry;

import static dev.stokes.language.Expressions.field;
import static dev.stokes.language.Expressions.map;
import static dev.stokes.language.Expressions.polynomial;
import static dev.stokes.language.Expressions.vectorField;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.KTensor;
import dev.stokes.algebra.Metric;
import dev.stokes.algebra.Notation;
import dev.stokes.field.FormField;
import dev.stokes.field.VectorField;
import dev.stokes.language.Scope;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.ExactTensor;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.simplify.Formulas;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The public classes' own routes to the form algebra, against values that textbooks give. */
class TextbookValuesTest {
  private static final Scope XYZ = Scope.of(Notation.xyz());
  private static final NumberKind Q = NumberKind.RATIONALS;

  private static void assertSame(FormField actual, String expected) {
    assertThat(Formulas.simplify(actual.minus(field(expected))).isZero())
        .as("%s is %s", actual, expected)
        .isTrue();
  }

  @Test
  void fields() {
    FormField form = field("x^2 y dx");
    Metric plane = Metric.euclidean(2);
    assertSame(form.hodge(plane), "x^2 y dy");
    assertSame(form.codifferential(plane), "-2 x y");
    assertSame(form.lie(vectorField("[x, y]")), "4 x^2 y dx");
    assertSame(form.ratio(field("x dx")), "x y");
    assertSame(form.mapForms(constant -> constant.stretch(3, 1)), "3 x^2 y dx");
    FormField mass = FormField.symbol("m");
    assertSame(form.wedge(mass).substitute(mass, field("y")), "x^2 y^2 dx");
    assertThatThrownBy(() -> form.ratio(field("dy"))).hasMessageContaining("neither is a multiple");
  }

  @Test
  void vectorFields() {
    assertThat(VectorField.gradient(field("x y^2"), 2).at(2, 3)).containsExactly(9, 12);
    assertThat(VectorField.sharp(field("y dx - dz"), 3).at(1, 5, 1)).containsExactly(5, 0, -1);
    assertThat(vectorField("[-y, x, x y]").curl().at(2, 3, 4)).containsExactly(2, -3, 2);
    assertThat(KForm.cross(new double[][] {{1, 4}, {2, 5}, {3, 6}}))
        .containsExactly(new double[] {-3, 6, -3}, within(1e-14));
  }

  @Test
  void matrices() {
    FormMatrix matrix = XYZ.matrix("[[x, 2], [y, 3]]");
    assertSame(matrix.trace(), "x + 3");
    assertSame(matrix.determinant(), "3 x - 2 y");
    assertSame(matrix.transpose().get(1, 2), "y");
    assertSame(matrix.map(FormField::d).get(2, 1), "dy");
    assertSame(
        FormMatrix.identity(2).wedge(FormMatrix.column(field("dx"), field("dz"))).get(2, 1), "dz");
    FormMatrix curvature = XYZ.matrix("[[0, dx1^dx2 + dx3^dx4], [-dx1^dx2 - dx3^dx4, 0]]");
    assertSame(curvature.pfaffian(), "dx1^dx2 + dx3^dx4");
    assertSame(curvature.pontryagin(1), "volume(4)/(2 pi^2)");
  }

  @Test
  void aLargeMatrixOfDoublesIsInvertedOrRefused() {
    FormField[][] entries = new FormField[8][8];
    for (int i = 0; i < 8; i++) {
      Arrays.fill(entries[i], field("sqrt(2)"));
    }
    assertThatThrownBy(() -> FormMatrix.of(entries).inverse()).hasMessageContaining("singular");
    // By Sherman and Morrison, the inverse of I + c 11' is I - c 11'/(1 + 8c).
    double c = Math.sqrt(2);
    assertThat(
            FormMatrix.of(entries)
                .plus(FormMatrix.identity(8))
                .inverse()
                .get(2, 5)
                .at()
                .coefficient())
        .isCloseTo(-c / (1 + 8 * c), within(1e-14));
  }

  @Test
  void aSphereOfRadiusTwo() {
    MetricField sphere =
        MetricField.induced(map("[2 sin(u1) cos(u2), 2 sin(u1) sin(u2), 2 cos(u1)]"));
    assertSame(sphere.ricci().get(2, 2), "sin(x)^2");
    assertSame(sphere.einstein().get(1, 1), "0");
    assertSame(sphere.kretschmann(), "1/4");
    assertSame(sphere.inner(field("dy"), field("dy")), "1/(4 sin(x)^2)");
  }

  @Test
  void polarCoordinates() {
    MetricField polar = XYZ.metric("[1, 1]").pullback(map("[u1 cos(u2), u1 sin(u2)]"));
    assertThat(polar.gradient(field("x y")).at(2, 3)).containsExactly(3, 0.5);
    assertThat(polar.curl(vectorField("[0, 1]")).at(2, 3)).containsExactly(2);
    assertThat(polar.flux(vectorField("[1, 0]")).at(2, 3)).isEqualTo(KForm.dx(2).times(2));
  }

  @Test
  void multivectorFields() {
    MultivectorField vector = XYZ.multivector("x dx");
    MultivectorField plane = XYZ.multivector("y dx^dy");
    assertSame(vector.leftContraction(plane).grade(1), "x y dy");
    assertSame(plane.rightContraction(vector).grade(1), "-x y dy");
    assertSame(vector.plus(plane).reverse().times(2).grade(2), "-2 y dx^dy");
  }

  @Test
  void exactForms() {
    PolynomialForm form = polynomial("x/3 dx^dy", Q);
    assertThat(form.component(2, 1)).isEqualTo(polynomial("-x/3", Q));
    assertThat(form.contract(polynomial("y", Q), polynomial("1", Q)))
        .isEqualTo(polynomial("x y/3 dy - x/3 dx", Q));
    assertThat(form.hodge(new Number[][] {{2, 1}, {1, 5}})).isEqualTo(polynomial("x/9", Q));
    assertThat(ExactTensor.from(KTensor.phi(2, 1), Q).toForm())
        .isEqualTo(polynomial("-dx^dy/2", Q));
    ExactDomain disk = ExactDomain.ball(new Number[] {1, 0}, 2);
    assertThat(disk.integrateDensity(polynomial("x^2", Q))).hasToString("8 pi");
  }
}

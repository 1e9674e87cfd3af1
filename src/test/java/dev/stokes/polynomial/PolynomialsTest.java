package dev.stokes.polynomial;

import static dev.stokes.number.NumberKind.DOUBLES;
import static dev.stokes.number.NumberKind.RATIONALS;
import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.algebra.KForm;
import dev.stokes.field.FormField;
import dev.stokes.language.Expressions;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.testing.Spark;
import java.math.BigInteger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class PolynomialsTest {
  private static PolynomialForm exact(String text) {
    return Expressions.polynomial(text, RATIONALS);
  }

  @Test
  void aPowerTooLargeForItsPackingIsRepackedOrRefused() {
    PolynomialForm power = exact("x y");
    for (int doublings = 1; doublings <= 29; doublings++) {
      power = power.wedge(power);
      assertThat(power.firstTerms(2))
          .singleElement()
          .extracting(PolynomialTerm::powers)
          .isEqualTo(new int[] {1 << doublings, 1 << doublings});
    }
    PolynomialForm largest = power;
    assertRefused(() -> largest.wedge(largest), "2,147,483,647 at most");
    assertRefused(() -> exact("x^4294967297"), "at most");
    assertRefused(() -> exact("x2000000000"), "variables up to");
  }

  /**
   * Coefficients of the largest size for each number of primes, all of one sign so that none
   * cancel.
   */
  @Test
  void productsAreRightAtTheEdgesOfTheirBounds() {
    PolynomialForm ones = exact("(1 + x)(1 + x^2)(1 + x^4)");
    for (int bits = 20; bits < 210; bits++) {
      BigInteger size = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
      for (BigInteger other : new BigInteger[] {size.negate(), size.shiftLeft(1)}) {
        assertThat(ones.times(size).wedge(ones.times(other)))
            .isEqualTo(ones.wedge(ones).times(size.multiply(other)));
      }
    }
  }

  @Test
  void smallFormsStartNoJob() {
    assertThat(
            Spark.jobsDuring(
                () ->
                    ExactDomain.simplex(2).verify(exact("(x - y/3)^9 dy").hodge(2).homotopy().d())))
        .isZero();
  }

  @Test
  void convertsToAndFromFieldsAndForms() {
    FormField field = Expressions.field("(x - 0.1)^2 dy + z dx");
    assertThat(PolynomialForm.from(field, RATIONALS))
        .isEqualTo(exact("(x^2 - x/5 + 1/100) dy + z dx"));
    assertThat(exact("x^2/4 dy + z dx").toField())
        .isEqualTo(Expressions.field("0.25 x^2 dy + z dx"));
    assertThat(PolynomialForm.from(KForm.dx(2, 1).times(0.1), RATIONALS))
        .hasToString("-1/10 dx1^dx2");
    assertThat(exact("dx/4 + x dy").at(0).toDoubles()).isEqualTo(KForm.dx(1).times(0.25));
    assertRefused(() -> PolynomialForm.from(Expressions.field("sin(x) dy"), DOUBLES), "sin(x1)");
    assertRefused(() -> PolynomialForm.from(FormField.function(1, p -> 1), DOUBLES), "as code");
  }

  @Test
  void refusesToMixKindsOrToDivideByZero() {
    PolynomialForm residues = exact("dx/3").as(NumberKind.modulo(7));
    assertThat(residues).hasToString("5 dx1");
    assertRefused(() -> residues.plus(exact("dx")), "cannot mix residues modulo 7 and rationals");
    assertRefused(
        () -> residues.wedge(exact("dy").as(NumberKind.modulo(5))), "modulo 7", "modulo 5");
    assertRefused(() -> residues.as(RATIONALS), "cannot turn");
    assertRefused(() -> exact("dx").times(0.5), "the double 0.5");
    assertRefused(() -> residues.dividedBy(14), "14, which is zero modulo 7");
    assertRefused(() -> exact("dx/14").as(NumberKind.modulo(7)), "modulo 7");
    assertRefused(() -> exact("x^6 dx").as(NumberKind.modulo(7)).homotopy(), "zero modulo 7");
    assertRefused(() -> exact("dx").dividedBy(Rational.ZERO), "divide by zero");
    assertRefused(() -> NumberKind.modulo(2_147_483_659L), "below 2^31");
    assertRefused(() -> exact("dx").hodge(new Number[][] {{2, 0}, {0, 1}}), "sqrt(2)");
  }

  @Test
  void aBadRowOfADatasetIsNamed() {
    for (String[] bad :
        new String[][] {
          {"array(1), array(1), array(-2), '1'", "the power of x1 is negative"},
          {"array(1), array(1, 2), array(2), '1'", "2 variables but 1 powers"},
          {"array(0), array(1), array(2), '1'", "indices start at 1"},
          {"array(1), array(1), array(2), 'half'", "found 'half'"}
        }) {
      Dataset<Row> table =
          Spark.session()
              .sql(
                  "SELECT * FROM VALUES (array(1), array(1), array(1), '1/2'), (%s) AS t(index, variables, powers, coefficient)"
                      .formatted(bad[0]));
      assertRefused(() -> PolynomialForm.from(table, 1, RATIONALS), "row 2", bad[1]);
    }
  }

  @Test
  void aTableWithPowersIsNoConstantForm() {
    Dataset<Row> varying = exact("x^2 dy").as(DOUBLES).toDataset(Spark.session());
    assertThat(varying.schema().apply("coefficient").nullable()).isFalse();
    assertRefused(() -> KForm.from(varying, 1), "PolynomialForm.from");
    Dataset<Row> constant = exact("3 dy").as(DOUBLES).toDataset(Spark.session());
    assertThat(KForm.from(constant, 1).collect()).isEqualTo(KForm.dx(2).times(3));
  }

  @Test
  void aRootIsTakenBeforeThePrimeReducesItsArgument() {
    NumberKind seven = NumberKind.modulo(7);
    assertThat(Expressions.polynomial("sqrt(25) dx", seven)).hasToString("5 dx1");
    for (String text : new String[] {"sqrt(11)", "sqrt(7)", "15^(1/3)", "hodge(dx, 2, [11, 1])"}) {
      assertRefused(() -> Expressions.polynomial(text, seven), "no meaning modulo 7");
    }
    assertRefused(
        () -> PolynomialForm.dx(seven, 1).hodge(new Number[][] {{3, 1}, {1, 4}}), "sqrt(11)");
  }

  @Test
  void noFactorsStretchANumberToItself() {
    for (NumberKind kind : new NumberKind[] {DOUBLES, RATIONALS, NumberKind.modulo(7)}) {
      assertThat(PolynomialForm.scalar(kind, 3).stretch()).hasToString("3");
    }
  }
}

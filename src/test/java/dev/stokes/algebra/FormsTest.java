package dev.stokes.algebra;

import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.testing.Draws;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.Test;

class FormsTest {
  private static final KForm K = KForm.of(new int[][] {{3, 5, 4}, {4, 6, 1}}, 2, 7);

  @Test
  void printsInEachStyle() {
    assertThat(K).hasToString("7 dx1^dx4^dx6 - 2 dx3^dx4^dx5");
    assertThat(K.toLatex())
        .isEqualTo(
            "7\\,dx_{1} \\wedge dx_{4} \\wedge dx_{6} - 2\\,dx_{3} \\wedge dx_{4} \\wedge dx_{5}");
    assertThat(K.toTable().lines())
        .containsExactly(
            "An alternating linear map from V^3 to R with V=R^6:",
            "           val",
            " 1 4 6  =    7",
            " 3 4 5  =   -2");
    assertThat(KForm.general(3, 2, 1, 2, 3).toString(Notation.of("w", "x", "y")))
        .isEqualTo("dw^dx + 2 dw^dy + 3 dx^dy");
    assertThat(KTensor.of(new int[][] {{1, 2}, {2, 3}}, 1, 2).toString(Notation.of("a", "b", "c")))
        .isEqualTo("a*b + 2 b*c");
    assertThat(KForm.zero(2)).hasToString("0 dx1^dx2");
    assertThat(KForm.oneForm(3, -4).summary())
        .isEqualTo("1-form on R^2 with 2 terms, largest magnitude 4, norm 5");
  }

  @Test
  void aFormOfDegreeZeroIsAValueOfItsOwn() {
    KForm number = KForm.dx(1, 2).contract(new double[][] {{3, 0}, {0, 2}});
    assertThat(number).isEqualTo(KForm.scalar(6));
    assertThat(number.coefficient()).isEqualTo(6);
    assertThat(number.wedge(K)).isEqualTo(K.times(6));
    assertThat(K.power(0)).isEqualTo(KForm.scalar(1));
  }

  @Test
  void keepsNoArrayOfItsCallers() {
    int[][] rows = {{2, 1}};
    KForm form = KForm.of(rows);
    rows[0][0] = 9;
    form.firstTerms(1).get(0).getIndex()[0] = 9;
    assertThat(form.mapCoefficients((index, c) -> index[0] = 5)).hasToString("5 dx1^dx2");
    assertThat(form).hasToString("-dx1^dx2");
  }

  @Test
  void randomValuesHaveTheTermsAskedFor() {
    assertThat(KForm.random(10_000, 4, 24, 1).termCount()).isEqualTo(10_000);
    assertThat(KForm.random(99, 2, 4, 1).termCount()).isEqualTo(6);
    assertThat(KForm.random(50, 30, 1000, 1).termCount()).isEqualTo(50);
    assertThat(KTensor.random(27, 3, 3, 1).termCount()).isEqualTo(27);
    assertThat(KForm.random(9, 3, 7, 1))
        .isEqualTo(KForm.random(9, 3, 7, 1))
        .isNotEqualTo(KForm.random(9, 3, 7, 2));
  }

  @Test
  void highDegreesTakeNoSumOverPermutations() {
    double[][] reversal = new double[202][202];
    for (int i = 0; i < reversal.length; i++) {
      reversal[i][201 - i] = 1;
    }
    assertThat(KForm.volume(202).evaluate(reversal)).isEqualTo(-1);
    assertThat(KTensor.phi(2, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16).toForm())
        .isEqualTo(KForm.volume(16).dividedBy(-20_922_789_888_000.0));
  }

  @Test
  void mllibVectorsAndMatricesGoWhereArraysDo() {
    double[][] rows = new Draws(1).matrix(6, 3);
    rows[2][1] = 0;
    double[] flat = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    DenseMatrix dense = new DenseMatrix(6, 3, flat, true);
    for (Matrix matrix :
        List.of(
            dense, dense.toDenseColMajor(), dense.toSparseRowMajor(), dense.toSparseColMajor())) {
      assertThat(K.evaluate(matrix)).isEqualTo(K.evaluate(rows));
      assertThat(K.pullback(matrix)).isEqualTo(K.pullback(rows));
      assertThat(K.contract(matrix)).isEqualTo(K.contract(rows));
      assertThat(KTensor.from(matrix)).isEqualTo(KTensor.from(rows));
    }
    Vector huge =
        Vectors.sparse(
            Integer.MAX_VALUE, new int[] {0, Integer.MAX_VALUE - 1}, new double[] {2, 3});
    KForm far = KForm.dx(1, Integer.MAX_VALUE);
    assertThat(far.contract(huge)).hasToString("-3 dx1 + 2 dx2147483647");
    assertThat(far.stretch(huge)).isEqualTo(far.times(6));
    assertThat(KForm.oneForm(huge).evaluate(huge)).isEqualTo(13);
  }

  @Test
  void refusesBadInputWithItsCause() {
    assertRefused(() -> KForm.of(new int[][] {{1, 2}, {3}}), "row 2", "1 entries");
    assertRefused(() -> KForm.dx(0), "indices start at 1");
    assertRefused(() -> K.times(Double.MAX_VALUE), "not finite");
    assertRefused(() -> K.plus(KForm.dx(1)), "3-form", "1-form");
    assertRefused(() -> K.pullback(new double[5][5]), "5 rows", "index 6");
    assertRefused(() -> K.stretch(1, 2, Double.NaN), "row 3", "not finite");
    assertRefused(() -> K.withCoefficient(new int[] {1, 1, 2}, 3), "repeats");
    assertRefused(() -> Metric.of(new double[][] {{1e-9, 2e-9}, {2e-9, 4e-9}}), "singular");
    assertRefused(() -> Notation.of("x", "dx"), "'dx'");
    assertThat(Metric.of(new double[][] {{0, 1e-30}, {1e-30, 0}}).determinantSign()).isEqualTo(-1);
  }

  @Test
  void refusesAResultTooLargeWithItsSize() {
    assertRefused(() -> KForm.general(100, 50), "too large", "1.0e+29");
    assertRefused(() -> KForm.volume(15).toTensor(), "too large", "1,307,674,368,000");
    assertRefused(() -> KForm.general(80, 2).power(20), "too large");
    assertRefused(() -> KForm.volume(30).pullback(new Draws(1).matrix(30, 60)), "too large");
    assertRefused(
        () -> KForm.dx(1).hodge(Metric.euclidean(Integer.MAX_VALUE)), "degree", "100,000");
  }
}

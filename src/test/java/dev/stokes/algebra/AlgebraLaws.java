package dev.stokes.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.testing.Draws;
import dev.stokes.testing.Oracle;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** The laws that hold wherever the terms are. Each engine inherits them. */
abstract class AlgebraLaws {
  private static final int[] WIDE = {
    1, 2, 31, 32, 33, 63, 64, 65, 127, 128, 129, 50_000, Integer.MAX_VALUE
  };
  private static final int[] MASKED = {1, 2, 3, 31, 32, 33, 40, 50, 62, 63, 64};

  abstract <T extends Multilinear<T>> T place(T value);

  private KForm form(Draws draws, int degree) {
    return place(draws.form(12, degree, 7));
  }

  private static int sign(int exponent) {
    return exponent % 2 == 0 ? 1 : -1;
  }

  private static List<Integer> upTo(int n) {
    return IntStream.rangeClosed(1, n).boxed().toList();
  }

  @Property(seed = "1")
  void productsEqualTheOracle(@ForAll long seed) {
    Draws draws = new Draws(seed);
    for (int[][] indices : new int[][][] {{MASKED, MASKED}, {MASKED, WIDE}, {WIDE, WIDE}}) {
      KForm a = draws.form(draws.between(1, 60), draws.between(0, 4), indices[0]);
      KForm b = draws.form(draws.between(1, 60), draws.between(1, 3), indices[1]);
      assertThat(Oracle.terms(place(a).wedge(place(b)))).isEqualTo(Oracle.product(a, b, true));
    }
    KTensor s = draws.tensor(draws.between(1, 40), draws.between(0, 3), WIDE);
    KTensor t = draws.tensor(draws.between(1, 40), draws.between(1, 3), MASKED);
    assertThat(Oracle.terms(place(s).tensorProduct(place(t))))
        .isEqualTo(Oracle.product(s, t, false));
  }

  @Example
  void productsWithManyFineBucketsEqualTheOracle() {
    for (int dimension : new int[] {30, 200}) {
      KForm a = KForm.random(500, 3, dimension, 1);
      KForm b = KForm.random(300, 3, dimension, 2);
      assertThat(Oracle.terms(place(a).wedge(place(b))).equals(Oracle.product(a, b, true)))
          .isTrue();
    }
    KTensor s = KTensor.random(400, 2, 40, 1);
    KTensor t = KTensor.random(200, 3, 40, 2);
    assertThat(Oracle.terms(place(s).tensorProduct(place(t))).equals(Oracle.product(s, t, false)))
        .isTrue();
  }

  @Example
  void productsNearTheTopDegreeEqualTheOracle() {
    for (int[] degrees : new int[][] {{5, 7}, {7, 5}, {6, 5}}) {
      KForm a = KForm.random(300, degrees[0], 12, 1);
      KForm b = KForm.random(700, degrees[1], 12, 2);
      assertThat(Oracle.terms(place(a).wedge(place(b))))
          .isNotEmpty()
          .isEqualTo(Oracle.product(a, b, true));
    }
  }

  @Property(seed = "2")
  void evaluationIsASumOfMinorsAndIsMultilinear(@ForAll long seed) {
    Draws draws = new Draws(seed);
    int k = draws.between(1, 4);
    KForm form = form(draws, k);
    double[][] e = draws.matrix(8, k);
    double expected =
        Oracle.terms(form).entrySet().stream()
            .mapToDouble(t -> t.getValue() * Oracle.minor(e, t.getKey(), upTo(k)))
            .sum();
    assertThat(form.evaluate(e)).isCloseTo(expected, within(1e-8));

    int slot = draws.between(0, k - 1);
    RealMatrix other = MatrixUtils.createRealMatrix(e);
    other.setColumn(slot, draws.vector(8));
    RealMatrix mixed = other.copy();
    mixed.setColumnVector(
        slot,
        MatrixUtils.createRealMatrix(e)
            .getColumnVector(slot)
            .combine(2, -3, other.getColumnVector(slot)));
    for (Multilinear<?> map : List.of(form, place(draws.tensor(12, k, 7)))) {
      assertThat(map.evaluate(mixed.getData()))
          .isCloseTo(2 * map.evaluate(e) - 3 * map.evaluate(other.getData()), within(1e-7));
    }
  }

  @Property(seed = "3")
  void theWedgeIsAssociativeBilinearAndGradedCommutative(@ForAll long seed) {
    Draws draws = new Draws(seed);
    KForm a = form(draws, draws.between(0, 3));
    KForm b = form(draws, draws.between(1, 3));
    KForm c = form(draws, b.degree());
    KForm ab = a.wedge(b);
    assertThat(ab.wedge(c)).isEqualTo(a.wedge(b.wedge(c)));
    assertThat(a.wedge(b.times(2).minus(c))).isEqualTo(ab.times(2).minus(a.wedge(c)));
    assertThat(b.wedge(a)).isEqualTo(ab.times(sign(a.degree() * b.degree())));
  }

  @Property(seed = "4")
  void altIsAProjectionAndDefinesTheWedge(@ForAll long seed) {
    Draws draws = new Draws(seed);
    KTensor alt = place(draws.tensor(8, draws.between(1, 4), 6)).alt();
    assertThat(alt.alt().isCloseTo(alt, 1e-14)).isTrue();

    KForm a = form(draws, 2);
    KForm b = form(draws, draws.between(1, 2));
    int binomial = b.degree() == 1 ? 3 : 6;
    assertThat(
            a.toTensor()
                .tensorProduct(b.toTensor())
                .alt()
                .times(binomial)
                .isCloseTo(a.wedge(b).toTensor(), 1e-14))
        .isTrue();
  }

  @Property(seed = "5")
  void contractionIsAnAntiderivation(@ForAll long seed) {
    Draws draws = new Draws(seed);
    KForm a = form(draws, draws.between(1, 3));
    KForm b = form(draws, draws.between(1, 3));
    double[] v = draws.vector(7);
    KForm expected = a.contract(v).wedge(b).plus(a.wedge(b.contract(v)).times(sign(a.degree())));
    assertThat(a.wedge(b).contract(v)).isEqualTo(expected);
  }

  @Property(seed = "6")
  void pullbackRespectsProductsAndComposition(@ForAll long seed) {
    Draws draws = new Draws(seed);
    KForm a = form(draws, 1);
    KForm b = form(draws, 2);
    KTensor t = place(draws.tensor(6, 2, 7));
    double[][] m = draws.matrix(7, draws.between(3, 8));
    double[][] n = draws.matrix(m[0].length, draws.between(2, 6));
    double[][] mn =
        MatrixUtils.createRealMatrix(m).multiply(MatrixUtils.createRealMatrix(n)).getData();
    assertThat(a.wedge(b).pullback(m)).isEqualTo(a.pullback(m).wedge(b.pullback(m)));
    assertThat(b.pullback(m).pullback(n)).isEqualTo(b.pullback(mn));
    assertThat(t.pullback(m).pullback(n)).isEqualTo(t.pullback(mn));
  }

  /** These are dense enough to go through the factorization, even on Spark for the last. */
  @Example
  void densePullbacksOfAnyShapeAndRankAreSumsOfMinors() {
    Draws draws = new Draws(1);
    for (int[] size : new int[][] {{9, 7}, {8, 10}, {9, 9}, {10, 11}}) {
      KForm form = KForm.random(200, size[0] == 10 ? 6 : 5, size[0], 1);
      double[][] m = draws.matrix(size[0], size[1]);
      if (size[0] == size[1]) {
        m[3] = m[5];
        Arrays.fill(m[0], 0);
      }
      KForm pulled = place(form).pullback(m).collect();
      for (Term probe : KForm.random(8, form.degree(), size[1], 2)) {
        List<Integer> columns = Arrays.stream(probe.getIndex()).boxed().toList();
        double expected =
            Oracle.terms(form).entrySet().stream()
                .mapToDouble(t -> t.getValue() * Oracle.minor(m, t.getKey(), columns))
                .sum();
        assertThat(pulled.coefficient(probe.getIndex()))
            .isCloseTo(expected, within(1e-12 * pulled.maxNorm()));
      }
    }
  }

  @Example
  void theStarTwiceIsASignUnderEverySignature() {
    for (int signature = 0; signature < 16; signature++) {
      int bits = signature;
      Metric metric =
          Metric.diagonal(IntStream.range(0, 4).mapToDouble(i -> sign(bits >> i)).toArray());
      for (int k = 0; k <= 4; k++) {
        KForm form = KForm.random(3, k, 4, signature);
        assertThat(place(form).hodge(metric).hodge(metric).collect())
            .isEqualTo(form.times(sign(k * (4 - k) + Integer.bitCount(bits))));
      }
    }
  }

  @Example
  void theStarStaysInRangeWhereItsResultDoes() {
    for (double size : new double[] {0x1p600, 0x1p-600}) {
      Metric metric = Metric.diagonal(size, size, 1 / size, 1 / size);
      assertThat(place(KForm.volume(4)).hodge(metric).coefficient()).isEqualTo(1);
    }
  }

  @Property(seed = "7")
  void theStarOfAGeneralMetricMeetsItsDefinition(@ForAll long seed) {
    Draws draws = new Draws(seed);
    RealMatrix half = MatrixUtils.createRealMatrix(draws.matrix(4, 4));
    RealMatrix g =
        half.add(half.transpose())
            .add(MatrixUtils.createRealIdentityMatrix(4).scalarMultiply(Math.PI));
    Metric metric = Metric.of(g.getData());
    int k = draws.between(1, 3);
    KForm a = place(KForm.random(4, k, 4, seed));
    KForm b = place(KForm.random(4, k, 4, seed + 1));
    double determinant = Oracle.minor(g.getData(), upTo(4), upTo(4));
    double expected =
        a.inner(b, MatrixUtils.inverse(g).getData()) * Math.sqrt(Math.abs(determinant));
    assertThat(a.wedge(b.hodge(metric)).coefficient(1, 2, 3, 4))
        .isCloseTo(expected, within(1e-8 * (1 + Math.abs(expected))));
    assertThat(
            a.hodge(metric)
                .hodge(metric)
                .isCloseTo(a.times(sign(k * (4 - k)) * Math.signum(determinant)), 1e-8))
        .isTrue();
  }

  @Property(seed = "8")
  void innerProductsWithAnyMatrixAreSumsOfMinors(@ForAll long seed) {
    Draws draws = new Draws(seed);
    int k = draws.between(1, 3);
    KForm a = draws.form(draws.between(1, 40), k, 7);
    KForm b = draws.form(draws.between(1, 40), k, 7);
    double[][] m = draws.matrix(7, 7);
    double expected = 0;
    for (var left : Oracle.terms(a).entrySet()) {
      for (var right : Oracle.terms(b).entrySet()) {
        expected +=
            left.getValue() * right.getValue() * Oracle.minor(m, left.getKey(), right.getKey());
      }
    }
    assertThat(place(a).inner(place(b), m)).isCloseTo(expected, within(1e-7));
  }

  @Example
  void coefficientsCanBeReadReplacedAndMapped() {
    KForm form = place(KForm.of(new int[][] {{1, 2}, {3, 70}}, 2, 5));
    assertThat(form.coefficient(70, 3)).isEqualTo(-5);
    assertThat(form.coefficient(1, 3)).isZero();
    assertThat(form.coefficient(3, 3)).isZero();
    assertThat(form.withCoefficient(new int[] {2, 1}, 7)).hasToString("-7 dx1^dx2 + 5 dx3^dx70");
    assertThat(form.withCoefficient(new int[] {3, 70}, 0).dimension()).isEqualTo(2);
    assertThat(form.mapCoefficients((index, c) -> c - 2 * index[0])).hasToString("-dx3^dx70");
    assertThat(form.toString(Notation.xyz(), 1)).isEqualTo("2 dx^dy + ... (1 more terms)");
  }

  @Example
  void equalityIsExactAndClosenessIsRelative() {
    KForm form = KForm.oneForm(1e-20, 2e-20);
    assertThat(place(form))
        .isEqualTo(form)
        .hasSameHashCodeAs(form)
        .isNotEqualTo(KForm.oneForm(1e-20, 0, 2e-20));
    assertThat(place(form)).isNotEqualTo(form.toTensor()).isNotEqualTo(form.times(1 + 1e-15));
    assertThat(place(KForm.zero(1))).isNotEqualTo(KForm.zero(2));
    assertThat(place(form).isCloseTo(form.times(1 + 1e-10), 1e-9)).isTrue();
    assertThat(place(form).isCloseTo(form.times(1 + 1e-8), 1e-9)).isFalse();
  }

  @Example
  void theNormNeitherOverflowsNorUnderflows() {
    for (double scale : new double[] {1e-300, 1, 1e300}) {
      assertThat(place(KForm.oneForm(3 * scale, 4 * scale)).norm())
          .isCloseTo(5 * scale, within(1e-15 * scale));
    }
  }
}

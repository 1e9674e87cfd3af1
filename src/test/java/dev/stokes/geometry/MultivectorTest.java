package dev.stokes.geometry;

import static dev.stokes.number.NumberKind.RATIONALS;
import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.language.Scope;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.testing.Draws;
import dev.stokes.testing.Oracle;
import dev.stokes.testing.Spark;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultivectorTest {
  private static final int[][] INDICES = {
    {1, 2, 3, 4, 5, 6}, {2, 9, 31, 32, 33, 63, 64}, {1, 64, 65, 66, 130, 700}
  };

  private static Number[] signature(Draws draws, int most) {
    return IntStream.range(0, 700).mapToObj(i -> draws.between(-1, most)).toArray(Number[]::new);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theProductIsTheOraclesInEveryKindOfNumber(boolean onSpark) {
    for (int seed = 0; seed < (onSpark ? 6 : 60); seed++) {
      Draws draws = new Draws(seed);
      Multivector a = draws.multivector(6, INDICES[seed % 3]);
      Multivector b = draws.multivector(5, INDICES[seed % 3]);
      Number[] squares = signature(draws, 1 + seed % 2);
      Multivector product = (onSpark ? a.distribute(Spark.session()) : a).product(b, squares);
      assertThat(product.isDistributed()).isEqualTo(onSpark);
      assertThat(Oracle.terms(product.collect()))
          .isEqualTo(
              Oracle.clifford(Oracle.terms(a), Oracle.terms(b), i -> squares[i - 1].doubleValue()));
      Rational third = Rational.of(BigInteger.TEN.pow(20), BigInteger.valueOf(3));
      for (NumberKind kind : List.of(RATIONALS, NumberKind.modulo(2147483647))) {
        Multivector left = a.as(kind).times(third);
        assertThat(
                (onSpark ? left.distribute(Spark.session()) : left)
                    .product(b.as(kind), squares)
                    .collect())
            .isEqualTo(product.collect().as(kind).times(third));
      }
    }
  }

  @Test
  void theProductIsAssociativeAndReversalTurnsItRound() {
    for (int seed = 0; seed < 45; seed++) {
      Draws draws = new Draws(seed);
      Multivector a = draws.multivector(4, INDICES[seed % 3]);
      Multivector b = draws.multivector(3, INDICES[seed % 3]);
      Multivector c = draws.multivector(3, INDICES[seed % 3]);
      Number[] s = signature(draws, 2);
      assertThat(a.product(b, s).product(c, s)).isEqualTo(a.product(b.product(c, s), s));
      assertThat(a.product(b, s).reverse()).isEqualTo(b.reverse().product(a.reverse(), s));
      assertThat(a.wedge(b).leftContraction(c, s))
          .isEqualTo(a.leftContraction(b.leftContraction(c, s), s));
      assertThat(a.rightContraction(b, s))
          .isEqualTo(b.reverse().leftContraction(a.reverse(), s).reverse());
      assertThat(a.leftContraction(b, s).grade(0)).isEqualTo(a.product(b, s).grade(0));
    }
  }

  @Test
  void withAZeroSignatureTheProductIsTheWedge() {
    Number[] zeros = Collections.nCopies(700, 0).toArray(Number[]::new);
    for (int seed = 0; seed < 30; seed++) {
      Draws draws = new Draws(seed);
      KForm a = draws.form(9, draws.between(0, 3), INDICES[seed % 3]);
      KForm b = draws.form(9, draws.between(0, 2), INDICES[seed % 3]);
      assertThat(Multivector.of(a).product(Multivector.of(b), zeros))
          .isEqualTo(Multivector.of(a.wedge(b)));
    }
  }

  @Test
  void fieldsMultiplyAsTheirValuesDo() {
    Draws draws = new Draws(1);
    MultivectorField a =
        MultivectorField.of(draws.polynomial(0, 3), draws.polynomial(1, 3), draws.polynomial(2, 3));
    MultivectorField b = MultivectorField.of(draws.polynomial(1, 3), draws.polynomial(3, 3));
    assertThat(a.product(b, 2, -1, 0).at(1, 2, 3))
        .isEqualTo(a.at(1, 2, 3).product(b.at(1, 2, 3), 2, -1, 0));
    assertThat(Scope.of(Notation.indexed()).multivector(a.toString()).at(1, 2, 3))
        .isEqualTo(a.at(1, 2, 3));
  }

  @Test
  void aDatasetBecomesAMultivectorAndBack() {
    Multivector a = new Draws(1).multivector(9, INDICES[2]).as(RATIONALS).times(Rational.of(1, 3));
    assertThat(Multivector.from(a.toDataset(Spark.session()), RATIONALS)).isEqualTo(a);
  }

  @Test
  void refusesWhatHasNoMeaning() {
    Multivector a = Multivector.of(KForm.dx(3));
    assertRefused(() -> a.product(a, 1, 1), "signature");
    assertRefused(() -> a.product(a.as(RATIONALS)), "cannot mix");
  }

  @Test
  void valuesWhoseDifferenceOverflowsAreUnequal() {
    KForm large = KForm.dx(1).times(1e308);
    assertThat(Multivector.of(large)).isNotEqualTo(Multivector.of(large.times(-1)));
  }
}

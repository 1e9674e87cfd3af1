package dev.stokes.engine.spark;

import static dev.stokes.polynomial.NaivePolynomials.naiveWedge;
import static dev.stokes.polynomial.NaivePolynomials.terms;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.engine.kernel.Kernel;
import dev.stokes.engine.spark.JoinPlan.Strategy;
import dev.stokes.engine.term.Buckets;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Reals;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kernel for polynomial forms, forced in turn, against the oracle. */
class PolynomialKernelsTest {
  private static final int VARIABLES = 4;
  private static final int GROUP = 20;
  private static final Monomials KEYS = new Monomials(VARIABLES, 4, 1023);

  /** The kind of number, and the bits of each: none, one and several primes are needed. */
  private record Numbers(NumberKind kind, int bits) {}

  private static final List<Numbers> NUMBERS =
      List.of(
          new Numbers(NumberKind.DOUBLES, 3),
          new Numbers(NumberKind.RATIONALS, 2),
          new Numbers(NumberKind.RATIONALS, 30),
          new Numbers(NumberKind.RATIONALS, 90),
          new Numbers(NumberKind.modulo(2), 2),
          new Numbers(NumberKind.modulo(Integer.MAX_VALUE), 31));

  @ParameterizedTest
  @EnumSource(names = {"DENSE_POWERS", "MASKS", "ROWS"})
  void aKernelMultipliesInAnyNumberOfShares(Kernel kernel) {
    for (int seed = 0; seed < 18; seed++) {
      int shareBits = seed % 4;
      check(seed, (a, b) -> Forced.byKernel(kernel, shareBits, a, b));
    }
  }

  @ParameterizedTest
  @EnumSource(value = Strategy.class, names = "MATCH", mode = EnumSource.Mode.EXCLUDE)
  void aJoinMultipliesWithTheDenseKernel(Strategy strategy) {
    check(2, (a, b) -> Forced.byJoin(strategy, Kernel.DENSE_POWERS, a, b));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "3, 0", "1, 2", "1, 3", "2, 3", "3, 4"})
  void fewVariablesFillAllBuckets(int first, int second) {
    TermBuilder sum = new TermBuilder(KEYS.shape(true, Reals.DOUBLES, 0));
    for (int power = 0; power < 1024; power++) {
      int[] powers = new int[VARIABLES];
      powers[first - 1] = power % (second == 0 ? 1024 : 32);
      if (second != 0) {
        powers[second - 1] = power / 32;
      }
      sum.add(new int[0], powers, 1.0);
    }
    Buckets buckets = Buckets.byHash(sum.build().whole(), KEYS, 0, 4);
    assertThat(IntStream.range(0, 16).map(b -> buckets.get(b).size())).containsOnly(64);
  }

  private static void check(int seed, BinaryOperator<Terms> multiply) {
    Random random = new Random(seed);
    Numbers numbers = NUMBERS.get(seed % NUMBERS.size());
    // In the last third of the seeds the groups are too small, and the dense kernel hands over.
    int spread = seed < 12 ? 5 : 150;
    PolynomialForm a = form(random, numbers, 1 + seed % 2, spread);
    PolynomialForm b = form(random, numbers, seed % 3 == 1 ? 0 : 1, spread);
    Terms product = multiply.apply(a.terms().withKeys(KEYS), b.terms().withKeys(KEYS));
    assertThat(terms(PolynomialForm.wrap(product))).isNotEmpty().isEqualTo(naiveWedge(a, b));
  }

  /** Its degree is from 128 to 511, so it is packed as {@link #KEYS} are. */
  private static PolynomialForm form(Random random, Numbers numbers, int degree, int spread) {
    int[][] rows = new int[GROUP * random.nextInt(3, 6)][];
    int[][] powers = new int[rows.length][];
    Number[] values = new Number[rows.length];
    BigInteger half = BigInteger.ONE.shiftLeft(numbers.bits() - 1);
    for (int first = 0; first < rows.length; first += GROUP) {
      int[] row = random.ints(1, 5).distinct().limit(degree).toArray();
      int x = 128 + random.nextInt(2);
      int z = 40 * random.nextInt(2);
      for (int term = first; term < first + GROUP; term++) {
        rows[term] = row;
        powers[term] = new int[] {x, random.nextInt(spread), z, random.nextInt(spread)};
        values[term] = new BigInteger(numbers.bits(), random).subtract(half);
      }
    }
    return PolynomialForm.of(numbers.kind(), rows, powers, values);
  }
}

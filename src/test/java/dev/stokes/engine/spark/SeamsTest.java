package dev.stokes.engine.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.engine.kernel.Kernel;
import dev.stokes.engine.spark.JoinPlan.Strategy;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Reals;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import dev.stokes.engine.term.Subsets;
import dev.stokes.testing.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Other keys and coefficients run on the same kernels and join, with no change to either. */
class SeamsTest {
  private static final int PRIME = 7;

  private enum Remainders implements Coefficients {
    MODULO_PRIME;

    @Override
    public double plus(double a, double b) {
      return (a + b) % PRIME;
    }

    @Override
    public double times(double a, double b) {
      return a * b % PRIME;
    }

    @Override
    public double signed(double a, int n) {
      return (n & 1) == 0 ? a : (PRIME - a) % PRIME;
    }
  }

  /** A monomial as the sorted list of its variables. */
  private enum Words implements Keys {
    COMMUTING;

    @Override
    public int canonicalize(int[] row) {
      Arrays.sort(row);
      return 1;
    }

    @Override
    public double capacity(int degree, int dimension) {
      return Subsets.count(dimension + degree - 1L, degree);
    }

    @Override
    public long hash(int[] rows, int from, int degree) {
      return Arrays.stream(rows, from, from + degree).mapToLong(Hashes::mix).sum();
    }

    @Override
    public int multiply(int[] a, int i, int k, int[] b, int j, int l, int[] out, int at) {
      System.arraycopy(a, i, out, at, k);
      System.arraycopy(b, j, out, at + k, l);
      Arrays.sort(out, at, at + k + l);
      return 1;
    }
  }

  /** A blade of a Euclidean space under the geometric product, as one more than its mask. */
  private enum Blades implements Keys {
    GEOMETRIC;

    @Override
    public int canonicalize(int[] row) {
      return 1;
    }

    @Override
    public double capacity(int degree, int dimension) {
      return dimension;
    }

    @Override
    public long hash(int[] rows, int from, int degree) {
      return (rows[from] - 1L) << 32 | (rows[from] - 1);
    }

    @Override
    public int multiply(int[] a, int i, int k, int[] b, int j, int l, int[] out, int at) {
      out[at] = ((a[i] - 1) ^ (b[j] - 1)) + 1;
      return Signs.of(Long.bitCount(Signs.crossingWord(a[i] - 1) & (b[j] - 1)));
    }

    @Override
    public int productDegree(int k, int l) {
      return 1;
    }

    @Override
    public int productDimension(int left, int right) {
      return 2 * Math.max(left, right);
    }

    @Override
    public long productHash(long one, long other) {
      return one ^ other;
    }

    @Override
    public long partnerHash(long product, long other) {
      return product ^ other;
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Kernel.class,
      names = {"DENSE_BLADES", "DENSE_POWERS"},
      mode = EnumSource.Mode.EXCLUDE)
  void residuesAreTheIntegersReduced(Kernel kernel) {
    int step = kernel == Kernel.ROWS ? 100 : 1;
    int[] indices = IntStream.rangeClosed(1, 12).map(i -> i * step).toArray();
    Keys keys = kernel == Kernel.DISTINCT ? IndexRows.ORDERED : IndexRows.ALTERNATING;
    Draws draws = new Draws(1);
    int[][] a = draws.rows(80, 3, indices);
    int[][] b = draws.rows(50, 3, indices);
    Map<List<Integer>, Double> expected =
        Forced.terms(sum(keys, Reals.DOUBLES, a).times(sum(keys, Reals.DOUBLES, b)));
    expected.replaceAll((row, c) -> (double) Math.floorMod(c.longValue(), PRIME));
    expected.values().removeIf(c -> c == 0);
    Terms left = sum(keys, Remainders.MODULO_PRIME, a);
    Terms right = sum(keys, Remainders.MODULO_PRIME, b);
    assertThat(Forced.terms(Forced.byJoin(Strategy.TILE, kernel, left, right)))
        .isNotEmpty()
        .isEqualTo(expected);
  }

  @Test
  void monomialsGiveTheMultinomialTheorem() {
    Terms linear = sum(Words.COMMUTING, Reals.DOUBLES, new int[][] {{1}, {2}, {3}, {4}});
    Terms square = linear.times(linear);
    Map<List<Integer>, Double> fourth =
        Forced.terms(Forced.byJoin(Strategy.STREAM, Kernel.ROWS, square, square));
    assertThat(fourth)
        .hasSize(35)
        .containsEntry(List.of(1, 2, 3, 4), 24.0)
        .containsEntry(List.of(1, 1, 3, 4), 12.0)
        .containsEntry(List.of(2, 2, 4, 4), 6.0)
        .containsEntry(List.of(3, 3, 3, 3), 1.0);
  }

  @Test
  void theGeometricSquareOfAVectorIsItsSquaredLength() {
    int[][] basis =
        IntStream.range(0, 20).mapToObj(i -> new int[] {(1 << i) + 1}).toArray(int[][]::new);
    Terms vector = sum(Blades.GEOMETRIC, Reals.DOUBLES, basis);
    assertThat(Forced.terms(Forced.byJoin(Strategy.TILE, Kernel.ROWS, vector, vector)))
        .isEqualTo(Map.of(List.of(1), 20.0));
  }

  private static Terms sum(Keys keys, Coefficients coefficients, int[][] rows) {
    TermBuilder sum =
        new TermBuilder(new Shape(keys, coefficients, rows[0].length, Integer.MAX_VALUE));
    Arrays.stream(rows).forEach(row -> sum.add(row, 1));
    return sum.build();
  }
}

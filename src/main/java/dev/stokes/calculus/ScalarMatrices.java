package dev.stokes.calculus;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Matrices;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Determinants and inverses of matrices of scalars: by elimination for numbers, and else by minors.
 */
public record ScalarMatrices(NumberKind kind, NormalForm normal) {
  /** Up to this size, work in doubles keeps rational entries exact. */
  private static final int MAX_RATIONAL = 30;

  /** The same for π and surds. */
  private static final int MAX_IRRATIONAL = 6;

  /** A rounded inverse that misses the identity by more is no inverse. */
  private static final double MAX_RESIDUAL = 1e-3;

  /** The numbers to eliminate in, or null if the entries are formulas. */
  private @Nullable NumberKind numbers(List<List<Expr>> matrix) {
    List<Expr> entries = matrix.stream().flatMap(List::stream).toList();
    if (entries.stream().allMatch(Expr::isConstant)) {
      boolean rational =
          matrix.size() <= MAX_RATIONAL
              && entries.stream().allMatch(x -> x.number() instanceof Rational);
      return rational && !kind.isExact() ? NumberKind.RATIONALS : kind;
    }
    return !kind.isExact()
            && matrix.size() > MAX_IRRATIONAL
            && entries.stream().allMatch(Expr::isRealNumber)
        ? kind
        : null;
  }

  private static Number[][] in(NumberKind numbers, List<List<Expr>> matrix) {
    Function<Expr, Number> entry =
        x -> numbers.isExact() ? numbers.of(x.number()) : (Number) Rounding.value(x);
    return matrix.stream()
        .map(row -> row.stream().map(entry).toArray(Number[]::new))
        .toArray(Number[][]::new);
  }

  /** The determinant of a square matrix. */
  public Expr determinant(List<List<Expr>> matrix) {
    NumberKind numbers = numbers(matrix);
    int[] all = IntStream.rangeClosed(1, matrix.size()).toArray();
    return numbers != null
        ? Expr.constant(Matrices.determinant(numbers, in(numbers, matrix)))
        : normal.simplify(new Minors(matrix, normal.isExact()).of(all).coefficient(all));
  }

  /** The inverse of a square matrix, if it has one. */
  public Optional<List<List<Expr>>> inverse(List<List<Expr>> matrix) {
    NumberKind numbers = numbers(matrix);
    if (numbers == null) {
      return byCofactors(matrix);
    }
    Number[][] entries = in(numbers, matrix);
    Number[][] inverse = Matrices.inverse(numbers, entries);
    boolean singular =
        numbers.isExact()
            ? NumberKind.isZero(Matrices.determinant(numbers, entries))
            : !(residual(Matrices.doubles(inverse), Matrices.doubles(entries)) < MAX_RESIDUAL);
    return singular
        ? Optional.empty()
        : Optional.of(
            Stream.of(inverse).map(row -> Stream.of(row).map(Expr::constant).toList()).toList());
  }

  /** The same, refused if it has none. */
  public List<List<Expr>> requireInverse(List<List<Expr>> matrix) {
    return inverse(matrix)
        .orElseThrow(() -> new StokesException("the matrix is singular, so it has no inverse"));
  }

  /** How far a product is from the identity, with its own rounding. */
  private static double residual(double[][] a, double[][] b) {
    double worst = 0;
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        double sum = i == j ? -1 : 0;
        double size = 0;
        for (int k = 0; k < a.length; k++) {
          sum += a[i][k] * b[k][j];
          size += Math.abs(a[i][k] * b[k][j]);
        }
        worst =
            Math.max(
                worst,
                i == j ? Math.abs(sum) + size * Math.ulp(1.0) : Math.abs(sum) / Math.max(1, size));
      }
    }
    return worst;
  }

  private Optional<List<List<Expr>>> byCofactors(List<List<Expr>> matrix) {
    int n = matrix.size();
    Expr determinant = determinant(matrix);
    if (determinant.isZero()) {
      return Optional.empty();
    }
    Minors minors = new Minors(matrix, normal.isExact());
    IntFunction<int[]> without =
        index -> IntStream.rangeClosed(1, n).filter(other -> other != index + 1).toArray();
    return Optional.of(
        table(
            n,
            n,
            (i, j) -> {
              Expr entry =
                  minors
                      .of(without.apply(j))
                      .coefficient(without.apply(i))
                      .times(Signs.of(i + j))
                      .dividedBy(determinant);
              return determinant.size() > Minors.MAX_SHORTENED ? entry : normal.simplify(entry);
            }));
  }

  /** The matrix with an entry for each row and column, from 0. */
  public static <T> List<List<T>> table(
      int rows, int columns, BiFunction<Integer, Integer, T> entry) {
    Limits.checkFitsOneProcess("a matrix of " + rows + " by " + columns, 200.0 * rows * columns);
    return IntStream.range(0, rows)
        .mapToObj(i -> IntStream.range(0, columns).mapToObj(j -> entry.apply(i, j)).toList())
        .toList();
  }
}

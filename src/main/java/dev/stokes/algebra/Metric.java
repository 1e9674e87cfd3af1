package dev.stokes.algebra;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.engine.spark.Mllib;
import dev.stokes.engine.spark.Terms;
import dev.stokes.text.Numbers;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;

/**
 * A constant, symmetric, nondegenerate metric g on the vectors of R^n, of any signature. It fixes
 * the Hodge star by α ∧ ⋆β = ⟨α, β⟩ √|det g| dx1 ∧ … ∧ dxn. Immutable.
 */
public final class Metric {
  /** Relative to a matrix whose rows and columns are scaled to about 1. */
  private static final double ROUNDING = 1e-13;

  private final int dimension;
  private final int determinantSign;

  /** Raises the indices of a form and scales it by √|det g|; what remains is the Euclidean star. */
  private final UnaryOperator<Terms> raise;

  private Metric(int dimension, int determinantSign, UnaryOperator<Terms> raise) {
    this.dimension = dimension;
    this.determinantSign = determinantSign;
    this.raise = raise;
  }

  /** Returns the usual metric of R^n. */
  public static Metric euclidean(int dimension) {
    Literals.checkDimension(dimension);
    return new Metric(dimension, 1, terms -> terms);
  }

  /** Returns the metric with this diagonal, such as −1, 1, 1, 1 for Minkowski space. */
  public static Metric diagonal(double... diagonal) {
    double[] entries = diagonal.clone();
    double determinant = 1;
    double logarithm = 0;
    int sign = 1;
    for (int i = 0; i < entries.length; i++) {
      if (entries[i] == 0 || !Double.isFinite(entries[i])) {
        throw new StokesException(
            "the metric is degenerate: entry %s of its diagonal is %s"
                .formatted(i + 1, Numbers.format(entries[i])));
      }
      determinant *= Math.abs(entries[i]);
      logarithm += Math.log(Math.abs(entries[i]));
      sign *= (int) Math.signum(entries[i]);
    }
    boolean inRange = Math.abs(Math.log(determinant) - logarithm) < 1e-9 && determinant > 1e-300;
    double volume = checkedVolume(inRange ? Math.sqrt(determinant) : Math.exp(logarithm / 2));
    return new Metric(
        entries.length,
        sign,
        terms ->
            terms.map(
                (row, c) -> {
                  // The powers of two are kept apart, so only the result can leave the range.
                  double factor = volume;
                  int exponent = 0;
                  for (int index : row) {
                    int own = Math.getExponent(factor);
                    exponent += own;
                    factor = Math.scalb(factor, -own) / entries[index - 1];
                  }
                  int own = Math.getExponent(factor);
                  return Math.scalb(c * Math.scalb(factor, -own), exponent + own);
                }));
  }

  /** Returns the metric with this diagonal. */
  public static Metric diagonal(Vector diagonal) {
    return diagonal(diagonal.toArray());
  }

  /** Returns the metric with this symmetric matrix. */
  public static Metric of(double[][] matrix) {
    return of(LinearMap.of(matrix));
  }

  /** Returns the metric with this symmetric matrix. */
  public static Metric of(Matrix matrix) {
    return of(Mllib.linearMap(matrix));
  }

  private static Metric of(LinearMap g) {
    int n = g.rows();
    g.checkSquare("a metric");
    if (IntStream.range(0, g.entries()).allMatch(e -> g.row(e) == g.column(e))) {
      return diagonal(IntStream.rangeClosed(1, n).mapToDouble(i -> g.get(i, i)).toArray());
    }
    // Powers of two bring each row near 1 without rounding, so that the tests ignore units.
    double[][] scaled = g.toArrays();
    double[] scales = new double[n];
    Arrays.setAll(scales, i -> scaleFor(scaled[i]));
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        scaled[i][j] *= scales[i] * scales[j];
      }
    }
    checkSymmetric(g, scaled);
    LUDecomposition lu = new LUDecomposition(new Array2DRowRealMatrix(scaled, false), ROUNDING);
    DecompositionSolver solver = lu.getSolver();
    if (!solver.isNonSingular()) {
      throw new StokesException("the metric is degenerate: its matrix is singular");
    }
    double[][] inverse = solver.getInverse().getData();
    double volume = Math.sqrt(Math.abs(lu.getDeterminant()));
    for (int i = 0; i < n; i++) {
      volume /= scales[i];
      for (int j = 0; j < n; j++) {
        inverse[i][j] *= scales[i] * scales[j];
      }
    }
    double factor = checkedVolume(volume);
    LinearMap onForms = LinearMap.of(inverse);
    return new Metric(
        n,
        (int) Math.signum(lu.getDeterminant()),
        terms -> Pullback.of(terms, onForms).map((row, c) -> c * factor));
  }

  private static double scaleFor(double[] row) {
    double largest = Arrays.stream(row).map(Math::abs).max().orElse(0);
    return largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest) / 2);
  }

  private static void checkSymmetric(LinearMap g, double[][] scaled) {
    for (int i = 1; i <= scaled.length; i++) {
      for (int j = i + 1; j <= scaled.length; j++) {
        if (Math.abs(scaled[i - 1][j - 1] - scaled[j - 1][i - 1]) > ROUNDING) {
          throw new StokesException(
              "the metric is not symmetric: row %s, column %s is %s, but row %s, column %s is %s"
                  .formatted(i, j, Numbers.format(g.get(i, j)), j, i, Numbers.format(g.get(j, i))));
        }
      }
    }
  }

  private static double checkedVolume(double volume) {
    if (volume == 0 || !Double.isFinite(volume)) {
      throw new StokesException("the metric's determinant is out of the range of a double");
    }
    return volume;
  }

  /** Returns n. */
  public int dimension() {
    return dimension;
  }

  /** Returns the sign of det g: −1 for Minkowski space, and 1 for Euclidean space. */
  public int determinantSign() {
    return determinantSign;
  }

  Terms star(Terms form) {
    LinearOperations.checkStar(form, dimension);
    return LinearOperations.complement(raise.apply(form), dimension);
  }

  @Override
  public String toString() {
    return "a metric on R^" + dimension;
  }
}

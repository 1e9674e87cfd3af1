package dev.stokes.benchmark;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Term;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.engine.kernel.Determinants;
import java.util.List;
import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

/** The pullback beside the sum over minors, each by an LU that allocates nothing. */
final class PullbackRatios {
  private PullbackRatios() {}

  static void run(Bench bench) {
    KForm form = dense(7, 14);
    double[][] matrix = wellConditioned(14).getData();
    Timed<KForm> peer = Bench.typical(() -> byMinors(form, matrix));
    Timed<KForm> ours = Bench.typical(() -> form.pullback(matrix));
    bench.ratio(
        "Pullback of a dense 7-form on R^14",
        "1 : 1",
        ours.seconds(),
        "our own baseline: minors by LU",
        peer.seconds(),
        100,
        ours.result().isCloseTo(peer.result(), 1e-11));
  }

  static KForm dense(int degree, int dimension) {
    return KForm.random(Long.MAX_VALUE, degree, dimension, 1);
  }

  static RealMatrix gaussian(int n) {
    Random random = new Random(n);
    return MatrixUtils.createRealMatrix(n, n).map(zero -> random.nextGaussian());
  }

  /** A random rotation with its columns scaled by 1 to 2. */
  static RealMatrix wellConditioned(int n) {
    double[] scales = new Random(n).doubles(n, 1, 2).toArray();
    return new QRDecomposition(gaussian(n))
        .getQ()
        .multiply(MatrixUtils.createRealDiagonalMatrix(scales));
  }

  private static KForm byMinors(KForm form, double[][] matrix) {
    List<Term> terms = form.firstTerms(Integer.MAX_VALUE);
    int[][] rows = terms.stream().map(Term::getIndex).toArray(int[][]::new);
    int k = form.degree();
    double[] square = new double[k * k];
    double[] sums = new double[rows.length];
    for (int to = 0; to < rows.length; to++) {
      for (int from = 0; from < rows.length; from++) {
        for (int i = 0; i < k; i++) {
          for (int j = 0; j < k; j++) {
            square[i * k + j] = matrix[rows[from][i] - 1][rows[to][j] - 1];
          }
        }
        sums[to] += terms.get(from).getCoefficient() * Determinants.of(square, k);
      }
    }
    return KForm.of(rows, sums);
  }
}

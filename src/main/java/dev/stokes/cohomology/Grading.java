package dev.stokes.cohomology;

import dev.stokes.engine.kernel.Combinations;
import dev.stokes.engine.kernel.Pivots;
import dev.stokes.engine.kernel.SparseMatrix;
import dev.stokes.engine.term.Denominator;
import dev.stokes.engine.term.Hashes;
import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Weights of the generators that d preserves, so that the complex splits into blocks.
 *
 * <p>A term dx_j ∧ dx_k in d(dx_i) asks that w_i = w_j + w_k. The solutions are found in whole
 * numbers and modulo 2. A random combination of each kind stands for all of them: one adds over the
 * factors of a form, and the other XORs. If two weights should get the same pair, their blocks
 * would merely be taken together.
 */
final class Grading implements Serializable {
  private static final long serialVersionUID = 1L;

  final long[] sums;
  final long[] parities;

  /** The number of independent solutions in whole numbers, and of further ones modulo 2. */
  final int rank;

  final int torsion;

  Grading(Equations equations) {
    int n = equations.n;
    sums = new long[n];
    parities = new long[n];
    List<Map<Integer, Number>> whole = solutions(equations, NumberKind.RATIONALS);
    List<Map<Integer, Number>> binary = solutions(equations, NumberKind.modulo(2));
    rank = whole.size();
    torsion = binary.size() - rank;
    for (int s = 0; s < rank; s++) {

      long factor = Hashes.random(1, s) | 1;
      Denominator common = Denominator.of(whole.get(s).values());
      whole.get(s).forEach((i, w) -> sums[i] += factor * common.numerator(w).longValue());
    }
    for (int s = 0; s < binary.size(); s++) {
      // The low bits tell the first solutions apart without fail.
      long word = Hashes.random(2, s) << binary.size() | 1L << s;
      binary.get(s).keySet().forEach(i -> parities[i] ^= word);
    }
  }

  /** The relations among the generators, in a matrix with a column for each term of d. */
  private static List<Map<Integer, Number>> solutions(Equations equations, NumberKind kind) {
    SparseMatrix matrix = new SparseMatrix(equations.n, 0);
    for (int generator = 0; generator < equations.n; generator++) {
      int column = 0;
      for (int i = 0; i < equations.n; i++) {
        for (long pair : equations.pairs[i]) {
          long entry = (pair >> generator & 1) - (i == generator ? 1 : 0);
          if (entry != 0) {
            matrix.add(column, entry);
          }
          column++;
        }
      }
      matrix.endRow();
    }
    return new Combinations(matrix, Pivots.of(matrix, kind.modulus()), kind).relations();
  }

  long sum(long mask) {
    return IntStream.of(Equations.indices(mask)).mapToLong(i -> sums[i - 1]).sum();
  }

  long parity(long mask) {
    return IntStream.of(Equations.indices(mask))
        .mapToLong(i -> parities[i - 1])
        .reduce(0, (a, b) -> a ^ b);
  }
}

package dev.stokes.testing;

import dev.stokes.algebra.Multilinear;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/**
 * The algebra straight from its definitions, on maps of boxed rows. It shares no code with ours.
 */
public final class Oracle {
  private Oracle() {}

  public static Map<List<Integer>, Double> terms(Multilinear<?> value) {
    Map<List<Integer>, Double> terms = new HashMap<>();
    value.forEach(
        term -> {
          if (terms.put(Arrays.stream(term.getIndex()).boxed().toList(), term.getCoefficient())
              != null) {
            throw new AssertionError("the row of " + term + " appears twice");
          }
        });
    return terms;
  }

  /** The sign of a row by counting inversions, or 0 if an index repeats. */
  public static int sign(List<Integer> row) {
    int sign = new HashSet<>(row).size() == row.size() ? 1 : 0;
    for (int i = 0; i < row.size(); i++) {
      for (int j = i + 1; j < row.size(); j++) {
        sign *= row.get(i) > row.get(j) ? -1 : 1;
      }
    }
    return sign;
  }

  public static Map<List<Integer>, Double> product(
      Multilinear<?> a, Multilinear<?> b, boolean alternating) {
    Map<List<Integer>, Double> sum = new HashMap<>();
    Map<List<Integer>, Double> right = terms(b);
    terms(a)
        .forEach(
            (i, x) ->
                right.forEach(
                    (j, y) -> {
                      List<Integer> row = new ArrayList<>(i);
                      row.addAll(j);
                      int sign = alternating ? sign(row) : 1;
                      if (alternating) {
                        Collections.sort(row);
                      }
                      sum.merge(row, sign * x * y, Double::sum);
                    }));
    sum.values().removeIf(c -> c == 0);
    return sum;
  }

  /** The determinant of some rows and columns, numbered from 1, by Laplace's expansion. */
  public static double minor(double[][] matrix, List<Integer> rows, List<Integer> columns) {
    double sum = rows.isEmpty() ? 1 : 0;
    for (int j = 0; j < columns.size(); j++) {
      List<Integer> others = new ArrayList<>(columns);
      double entry = matrix[rows.get(0) - 1][others.remove(j) - 1];
      sum += (j % 2 == 0 ? entry : -entry) * minor(matrix, rows.subList(1, rows.size()), others);
    }
    return sum;
  }
}

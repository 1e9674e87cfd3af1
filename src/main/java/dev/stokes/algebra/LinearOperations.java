package dev.stokes.algebra;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The operations that take one term at a time, alike for forms and tensors. */
final class LinearOperations {
  private LinearOperations() {}

  static double evaluate(Terms terms, LinearMap vectors) {
    int k = terms.degree();
    if (vectors.columns() != k) {
      throw new StokesException(
          "a value of degree %s takes %s%s, but got %s"
              .formatted(k, k, k == 1 ? " vector" : " vectors", vectors.columns()));
    }
    terms.checkCoveredBy(vectors, k == 1 ? "the vector" : "the matrix of vectors");
    if (terms.shape().alternating()) {
      Limits.checkFitsOneProcess("a determinant of order " + k, (double) Double.BYTES * k * k);
      return terms.sum((row, c) -> c * vectors.minor(row));
    }
    return terms.sum(
        (row, c) -> {
          for (int slot = 0; slot < row.length; slot++) {
            c *= vectors.get(row[slot], slot + 1);
          }
          return c;
        });
  }

  static Terms contract(Terms terms, LinearMap vectors) {
    if (vectors.columns() > terms.degree()) {
      throw new StokesException(
          "cannot contract a value of degree %s with %s%s"
              .formatted(
                  terms.degree(),
                  vectors.columns(),
                  vectors.columns() == 1 ? " vector" : " vectors"));
    }
    terms.checkCoveredBy(vectors, vectors.columns() == 1 ? "the vector" : "the matrix of vectors");
    if (vectors.columns() == terms.degree()) {
      boolean alternating = terms.shape().alternating();
      Terms number = Literals.of(alternating, new int[][] {{}}, evaluate(terms, vectors));
      return terms.session().<Terms>map(number::on).orElse(number);
    }
    for (int column = 1; column <= vectors.columns(); column++) {
      int current = column;
      terms = terms.contract(index -> vectors.get(index, current));
    }
    return terms;
  }

  static Terms stretch(Terms terms, LinearMap factors) {
    terms.checkCoveredBy(factors, "the vector of factors");
    return terms.map(
        (row, c) -> {
          for (int index : row) {
            c *= factors.get(index, 1);
          }
          return c;
        });
  }

  /** The terms all of whose indices are in a set, or all of whose indices are out of it. */
  static Terms select(Terms terms, int[] indices, boolean inside) {
    Rows.check(indices, 0, indices.length);
    int[] set = IntStream.of(indices).sorted().toArray();
    return terms.map(
        (row, c) -> {
          for (int index : row) {
            if ((Arrays.binarySearch(set, index) >= 0) != inside) {
              return 0;
            }
          }
          return c;
        });
  }

  /** Each term of a form as its k! signed permutations. */
  static Terms permutations(Terms form) {
    int k = form.degree();
    return form.expandDistinct(
        new Shape(false, k, form.maxIndex()),
        Signs.permutationCount(k),
        (row, c, out) -> Signs.permutations(row, c, out));
  }
}

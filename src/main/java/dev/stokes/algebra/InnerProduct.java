package dev.stokes.algebra;

import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.ExactSum;
import dev.stokes.engine.term.Subsets;

/** The inner product of two forms for a product M on 1-forms: Σ a_I b_J det M[I, J]. */
final class InnerProduct {
  /** The most terms that are sent to every task for pairing. */
  private static final int MAX_PAIRED_TERMS = 100_000;

  private InnerProduct() {}

  /** Takes a minor for each pair of terms if that is less work than a pullback and a join. */
  static double of(Terms left, Terms right, LinearMap product) {
    product.checkSquare("the matrix");
    left.checkCoveredBy(product, "the matrix");
    right.checkCoveredBy(product, "the matrix");
    int n = product.rows();
    int k = left.degree();
    double pairing = (double) left.size() * (double) right.size() * k * k;
    double pulling = Math.min(Pullback.countProducts(left, product), Subsets.count(n, k) * n * k);
    boolean leftIsSmall = left.size() <= right.size();
    Terms small = leftIsSmall ? left : right;
    if (pairing > pulling || small.size() > MAX_PAIRED_TERMS) {
      return TermArithmetic.inner(Pullback.of(left, product), right).doubleValue();
    }
    Block partners = small.collect().sorted();
    return (leftIsSmall ? right : left)
        .sum(
            (row, c) -> {
              ExactSum sum = new ExactSum();
              partners.forEach(
                  (other, d) ->
                      sum.add(
                          d
                              * (leftIsSmall
                                  ? product.minor(other, row)
                                  : product.minor(row, other))));
              return c * sum.value();
            });
  }
}

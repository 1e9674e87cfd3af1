package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Block;
import java.util.Arrays;

/** The product of any keys. A product's hash stands for it until two are found equal. */
final class RowKernel extends PairKernel {
  private final int degree;
  private final boolean smallIsLeft;
  private final long[] largeHashes;

  RowKernel(Product product, Block small, Block large, Share share) {
    super(product, small, large, share, product.result().degree());
    degree = product.result().degree();
    smallIsLeft = product.smallIsLeft();
    largeHashes = this.large.hashes(keys);
  }

  static double nanos(Product product, double shares) {
    return setUpNanos(product) + product.pairs() * (10 + 2 * product.result().degree()) / shares;
  }

  @Override
  void multiply(long[] pairs, int count) {
    int k = small.degree();
    int l = large.degree();
    int[] a = small.indices();
    int[] b = large.indices();
    int[] rows = products.rows;
    long[] hashes = products.keys;
    double[] values = products.values;
    double[] left = small.coefficients();
    double[] right = large.coefficients();
    int size = products.size;
    for (int pair = 0; pair < count; pair++) {
      int i = (int) (pairs[pair] >>> Integer.SIZE);
      int j = (int) pairs[pair];
      int sign =
          smallIsLeft
              ? keys.multiply(a, i * k, k, b, j * l, l, rows, size * degree)
              : keys.multiply(b, j * l, l, a, i * k, k, rows, size * degree);
      hashes[size] = keys.productHash(smallHashes[i], largeHashes[j]);
      values[size] = arithmetic.withSign(arithmetic.times(left[i], right[j]), sign);
      size += sign & 1;
    }
    products.size = size;
  }

  @Override
  Block toBlock() {
    return Block.ofIndices(
        degree,
        Arrays.copyOf(products.rows, products.size * degree),
        Arrays.copyOf(products.values, products.size));
  }
}

package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Block;
import java.util.Arrays;

/** The product of keys that fit {@linkplain LongKeys one long}, when the result is sparse. */
final class MaskKernel extends PairKernel {

  private final LongKeys longs;
  private final long indexBits;
  private final long[] smallKeys;
  private final long[] largeKeys;

  // For each term of the smaller factor; see Blades.
  private final long[] crossings;
  private final long[] watched;
  private final long[] required;

  MaskKernel(Product product, Block small, Block large, Share share) {
    super(product, small, large, share, 0);
    boolean smallIsLeft = product.smallIsLeft();
    longs = new LongKeys(product.result());
    Blades rule = longs.product();
    indexBits = longs.indexBits();
    smallKeys = longs.of(this.small);
    largeKeys = longs.of(this.large);
    crossings =
        Arrays.stream(smallKeys)
            .map(key -> rule.signWord(key & indexBits, smallIsLeft) & indexBits)
            .toArray();
    watched =
        Arrays.stream(smallKeys).map(key -> rule.watched(key & indexBits, smallIsLeft)).toArray();
    required =
        Arrays.stream(smallKeys).map(key -> rule.required(key & indexBits, smallIsLeft)).toArray();
  }

  static double nanos(Product product, double shares) {
    double useful = product.result().masked() ? product.chanceToAvoid(product.small().degree()) : 1;
    return setUpNanos(product) + product.pairs() * (1 + 10 * useful) / shares;
  }

  @Override
  void multiply(long[] pairs, int count) {
    long[] rows = products.keys;
    double[] left = small.coefficients();
    double[] right = large.coefficients();
    double[] values = products.values;
    int size = products.size;
    for (int pair = 0; pair < count; pair++) {
      int i = (int) (pairs[pair] >>> Integer.SIZE);
      int j = (int) pairs[pair];
      long a = smallKeys[i];
      long b = largeKeys[j];
      rows[size] = a + b - 2 * (a & indexBits & b);
      values[size] =
          arithmetic.signed(arithmetic.times(left[i], right[j]), Long.bitCount(crossings[i] & b));
      // Whether a product vanishes is a coin toss, so keep the others without a branch.
      size += Long.numberOfLeadingZeros((watched[i] & b) ^ required[i]) >>> 6;
    }
    products.size = size;
  }

  @Override
  Block toBlock() {
    return longs.rows(
        Block.ofMasks(
            longs.result().degree(),
            Arrays.copyOf(products.keys, products.size),
            Arrays.copyOf(products.values, products.size)));
  }
}

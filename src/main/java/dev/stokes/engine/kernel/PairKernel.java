package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Buckets;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Keys;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies by trying pairs of terms, one bucket of the result at a time.
 *
 * <p>The hash of a product follows from its factors' hashes, so a term of the smaller factor needs
 * just one bucket of the larger. A bucket of the result is summed while it is in the cache, and
 * then passed on for good.
 *
 * <p>A term has only a few partners in a bucket, and in a sparse product few terms are alike. A
 * nested loop and a hash table would each mispredict a branch for every few products. So there are
 * three flat loops: one lists the pairs, one multiplies them, and one finds the like terms.
 */
abstract sealed class PairKernel implements Iterators.Source<Block> permits MaskKernel, RowKernel {
  /** The terms of a bucket take about this many bytes; with its slots it fits a 512 KB cache. */
  private static final int BUCKET_BYTES = 128 << 10;

  /** A term of the smaller factor should meet about this many others at a time, or more. */
  private static final int MIN_RUN = 4;

  /** Buckets grow by up to this factor to keep the runs long. Past it, cache misses cost more. */
  private static final int MAX_OVERSIZE = 8;

  /** The pairs that are listed before they are multiplied. */
  private static final int BATCH = 512;

  /** The pairs of a run are written this many at a time, whether it has so many or not. */
  private static final int STRIDE = 8;

  final Coefficients arithmetic;
  final Keys keys;

  // Both factors are in order of their buckets.
  final Block small;
  final Block large;
  final long[] smallHashes;

  final ProductList products;

  private final int[] starts;
  private final Share share;
  private final int buckets;
  private final long[] pairs = new long[BATCH + STRIDE];
  private int bucket;

  /** Prepares for products that each have a long as their key, and then this many ints. */
  PairKernel(Product product, Block small, Block large, Share share, int width) {
    this.share = share;
    arithmetic = product.result().coefficients();
    keys = product.result().keys();
    int bits = Math.max(share.bits(), bucketBits(product, large.size()));
    Buckets sorted = Buckets.byHash(large, keys, 0, bits);
    this.large = sorted.sorted();
    this.small = Buckets.byHash(small, keys, 0, bits).sorted();
    starts = sorted.starts();
    smallHashes = this.small.hashes(keys);
    buckets = 1 << bits;
    bucket = share.number();
    products = new ProductList(arithmetic, width);
  }

  /** Small buckets stay in the cache, but each costs a pass over the smaller factor. */
  private static int bucketBits(Product product, int largeTerms) {
    double fast = product.result().bytes(product.maxTerms()) / BUCKET_BYTES;
    double longRuns = Math.min(fast, largeTerms / 2.0 / MIN_RUN);
    double shortRuns = Math.min(fast / MAX_OVERSIZE, largeTerms / 2.0);
    return Buckets.bitsFor(Math.max(longRuns, shortRuns));
  }

  /** The time that each share takes to sort the factors and to look for its partners. */
  static double setUpNanos(Product product) {
    return 15 * (product.small().terms() + product.large().terms());
  }

  /**
   * Appends the products of some pairs to the list, which has room for them. A pair has its term of
   * the smaller factor in its high half, and that of the larger in its low half.
   */
  abstract void multiply(long[] pairs, int count);

  /** The summed products as a block. */
  abstract Block toBlock();

  @Override
  public final @Nullable Block next() {
    products.clear();
    for (; bucket < buckets && products.size == 0; products.sum()) {
      for (; bucket < buckets && products.size < Kernel.BLOCK_TERMS; bucket += 1 << share.bits()) {
        share.checkpoint().run();
        multiplyBucket();
      }
    }
    return products.size == 0 ? null : toBlock().checked();
  }

  private void multiplyBucket() {
    long[] list = pairs;
    int count = 0;
    for (int term = 0; term < smallHashes.length; term++) {
      int partner = (int) keys.partnerHash(bucket, smallHashes[term]) & (buckets - 1);
      long pair = (long) term << Integer.SIZE | starts[partner];
      int left = starts[partner + 1] - starts[partner];
      do {
        for (int i = 0; i < STRIDE; i++) {
          list[count + i] = pair + i;
        }
        count += Math.min(left, STRIDE);
        if (count >= BATCH) {
          flush(count);
          count = 0;
        }
        pair += STRIDE;
        left -= STRIDE;
      } while (left > 0);
    }
    flush(count);
  }

  private void flush(int count) {
    products.makeRoom(count);
    multiply(pairs, count);
  }
}

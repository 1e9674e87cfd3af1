package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;

/** The ways to multiply two blocks and sum like terms, and the factory that chooses among them. */
public enum Kernel {
  /** See {@link DenseKernel}. */
  DENSE,
  /** See {@link DenseBladeKernel}. */
  DENSE_BLADES,
  /** See {@link DensePowerKernel}. */
  DENSE_POWERS,
  /** See {@link ComplementKernel}. */
  COMPLEMENT,
  /** See {@link MaskKernel}. */
  MASKS,
  /** See {@link ShortKernel}. */
  SHORT,
  /** See {@link RowKernel}. */
  ROWS,
  /** See {@link DistinctKernel}. */
  DISTINCT;

  /** A kernel passes on its terms once it has about this many, so that blocks are not tiny. */
  static final int BLOCK_TERMS = 2048;

  /** A product of fewer pairs is done before the estimates would be. */
  private static final int FEW_PAIRS = 2048;

  private static final int SHORT_PAIRS = 100;

  /** The kernel with the least estimated time for one of {@code 2^shareBits} shares. */
  public static Kernel fastest(Product product, int shareBits) {
    if (product.pairs() < FEW_PAIRS && SHORT.serves(product)) {
      return product.pairs() <= SHORT_PAIRS ? SHORT : MASKS;
    }
    return Arrays.stream(values())
        .filter(kernel -> kernel.serves(product))
        .min(Comparator.comparingDouble(kernel -> kernel.nanos(product, shareBits)))
        .orElseThrow();
  }

  /** Whether this kernel can make a product. */
  public boolean serves(Product product) {
    Shape result = product.result();
    return switch (this) {
      case DENSE -> result.masked() && product.indices() <= DenseKernel.MAX_INDICES;
      case DENSE_BLADES ->
          result.keys() instanceof Blades keys
              && keys.isPacked()
              && keys.dimension() <= DenseBladeKernel.MAX_DIMENSION;
      case DENSE_POWERS -> result.keys() instanceof Monomials;
      case COMPLEMENT, SHORT -> result.masked();
      case MASKS -> LongKeys.fit(result);
      case ROWS -> !result.masked() && !result.keys().productsDiffer();
      case DISTINCT -> result.keys().productsDiffer();
    };
  }

  /** The nanoseconds that one of {@code 2^shareBits} shares would take, were the rows random. */
  public double nanos(Product product, int shareBits) {
    double shares = 1 << shareBits;
    return switch (this) {
      case DENSE -> DenseKernel.nanos(product, shares);
      case DENSE_BLADES -> DenseBladeKernel.nanos(product, shareBits);
      case DENSE_POWERS -> DensePowerKernel.nanos(product, shares);
      case COMPLEMENT -> ComplementKernel.nanos(product, shares);
      case MASKS -> MaskKernel.nanos(product, shares);
      case SHORT -> ShortKernel.nanos(product, shares);
      case ROWS -> RowKernel.nanos(product, shares);
      case DISTINCT -> DistinctKernel.nanos(product, shares);
    };
  }

  /** One share of the product of two blocks, made as it is read. No row comes twice. */
  public Iterator<Block> multiply(Product product, Block small, Block large, Share share) {
    Block a = small.encodedFor(product.result());
    Block b = large.encodedFor(product.result());
    if (product.result().coefficients().kind().isExact()) {
      return new ExactProduct(this, product, a, b, share).blocks();
    }
    return switch (this) {
      case DENSE -> Iterators.until(new DenseKernel(product, a, b, share));
      case DENSE_BLADES -> Iterators.until(new DenseBladeKernel(product, a, b, share));
      case DENSE_POWERS -> {
        DensePowerKernel dense = new DensePowerKernel(product, a, b, share, false);
        Kernel sparse = MASKS.serves(product) ? MASKS : ROWS;
        yield dense.pays() ? Iterators.until(dense) : sparse.multiply(product, a, b, share);
      }
      case COMPLEMENT -> Iterators.until(new ComplementKernel(product, a, b, share));
      case MASKS -> Iterators.until(new MaskKernel(product, a, b, share));
      case SHORT -> List.of(ShortKernel.multiply(product, a, b, share)).iterator();
      case ROWS -> Iterators.until(new RowKernel(product, a, b, share));
      case DISTINCT -> Iterators.until(new DistinctKernel(product, a, b, share));
    };
  }
}

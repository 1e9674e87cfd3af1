package dev.stokes.engine.spark;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Summary;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Terms that the driver holds. Nothing here touches Spark but {@link #on}. */
public final class LocalTerms extends Terms implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Keys keys;
  private final Coefficients coefficients;
  private final int degree;
  private final Block[] blocks;
  private final Summary summary;

  /** Threads may race to fill this in; a block has only final fields, so that is safe. */
  private transient @Nullable Block sorted;

  LocalTerms(Shape shape, List<Block> blocks) {
    this(shape, blocks.toArray(Block[]::new));
  }

  LocalTerms(Shape shape, Block... blocks) {
    keys = shape.keys();
    coefficients = shape.coefficients();
    degree = shape.degree();
    this.blocks = blocks;
    summary = blocks.length == 1 ? blocks[0].summary() : Summary.of(iterator());
  }

  /** The terms of blocks that are canonical, and share no row. */
  public static LocalTerms of(Shape shape, Iterator<Block> blocks) {
    return new LocalTerms(shape, Iterators.toList(blocks));
  }

  @Override
  public Shape shape() {
    return new Shape(keys, coefficients, degree, summary.maxIndex);
  }

  @Override
  public Optional<SparkSession> session() {
    return Optional.empty();
  }

  @Override
  public SparkTerms on(SparkSession spark) {
    Sessions.usable(spark);
    return SparkTerms.distribute(new Cluster(spark), this);
  }

  @Override
  public LocalTerms collect() {
    return this;
  }

  @Override
  public <R> List<R> fold(Jobs.Task<Block, R> fold) {
    return List.of(fold.apply(iterator()));
  }

  @Override
  public Iterator<Block> iterator() {
    return Arrays.asList(blocks).iterator();
  }

  @Override
  Terms mapBlocks(Coefficients result, BlockMap map) {
    return new LocalTerms(shape().with(result), Arrays.stream(blocks).map(map).toList());
  }

  @Override
  public Terms withKeys(Keys others) {
    return new LocalTerms(new Shape(others, coefficients, degree, summary.maxIndex), blocks);
  }

  @Override
  Summary summary() {
    return summary;
  }

  @Override
  int distinctIndices() {
    return shape().masked()
        ? Long.bitCount(summary.used)
        : (int) Arrays.stream(whole().indices()).sorted().distinct().count();
  }

  /** All the terms as one block. */
  public Block whole() {
    return blocks.length == 1
        ? blocks[0].encodedFor(shape())
        : Block.concat(shape(), List.of(blocks));
  }

  /** All the terms in lexicographic order of their rows. */
  public Block sorted() {
    Block result = sorted;
    if (result == null) {
      result = whole().sorted(Integer.MAX_VALUE);
      sorted = result;
    }
    return result;
  }

  /** The coefficient of a canonical row, or 0. */
  public Number get(int[] row) {
    Block all = sorted();
    int[] probe = new int[degree];
    int low = 0;
    int high = all.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = Arrays.compare(all.row(middle, probe), row);
      if (order == 0) {
        return coefficients.number(all, middle);
      }
      low = order < 0 ? middle + 1 : low;
      high = order > 0 ? middle - 1 : high;
    }
    return coefficients.unpack(0);
  }
}

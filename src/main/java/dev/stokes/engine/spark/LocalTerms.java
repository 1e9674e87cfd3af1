package dev.stokes.engine.spark;

import dev.stokes.engine.kernel.Accumulator;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Sink;
import dev.stokes.engine.term.Summary;
import dev.stokes.engine.term.TermFunction;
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

  /** Checks and sums terms as they come. Not thread-safe. */
  public static final class Builder implements Sink {
    private final Accumulator table;

    /** Starts a sum whose indices are at most the shape's dimension. */
    public Builder(Shape shape) {
      this(shape, Integer.MAX_VALUE);
    }

    /** Starts a sum of a known number of terms. */
    public Builder(Shape shape, int terms) {
      table = Accumulator.summing(shape, terms);
    }

    @Override
    public void add(int[] row, double coefficient) {
      Rows.check(row, coefficient, table.shape().degree());
      table.add(row, coefficient);
      checkSize();
    }

    /** Adds a term whose row the caller has checked. */
    @Override
    public void addNumber(int[] row, Number coefficient) {
      table.addNumber(row, coefficient);
      checkSize();
    }

    private void checkSize() {
      if (Integer.bitCount(table.size() + 1) == 1) {
        Limits.checkFitsOneProcess("the input", table.shape(), table.size());
      }
    }

    /** The sum of the terms added since the last call. */
    public LocalTerms build() {
      return new LocalTerms(table.shape(), table.drain());
    }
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
  public Terms map(TermFunction function) {
    return new LocalTerms(
        shape(), Arrays.stream(blocks).map(block -> block.map(function)).toList());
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

  /** The terms as at most this many blocks of about one size. */
  public List<Block> slices(int count) {
    return whole().slices(count);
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
  public double get(int[] row) {
    Block all = sorted();
    int[] probe = new int[degree];
    int low = 0;
    int high = all.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = Arrays.compare(all.row(middle, probe), row);
      if (order == 0) {
        return all.coefficient(middle);
      }
      low = order < 0 ? middle + 1 : low;
      high = order > 0 ? middle - 1 : high;
    }
    return 0;
  }
}

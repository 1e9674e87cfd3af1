package dev.stokes.engine.spark;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.Accumulator;
import dev.stokes.engine.kernel.DistinctRows;
import dev.stokes.engine.kernel.FirstTerms;
import dev.stokes.engine.kernel.GradedImage;
import dev.stokes.engine.kernel.Kernel;
import dev.stokes.engine.kernel.Norm;
import dev.stokes.engine.kernel.NumberMatrix;
import dev.stokes.engine.kernel.Product;
import dev.stokes.engine.kernel.Share;
import dev.stokes.engine.kernel.Table;
import dev.stokes.engine.kernel.TermImage;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Expansion;
import dev.stokes.engine.term.Generator;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.NumberExpansion;
import dev.stokes.engine.term.NumberFunction;
import dev.stokes.engine.term.NumberSum;
import dev.stokes.engine.term.Reals;
import dev.stokes.engine.term.RowHash;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Summary;
import dev.stokes.engine.term.TermExtent;
import dev.stokes.engine.term.TermFunction;
import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sum of (index row, coefficient) terms in canonical form: rows are distinct, sorted
 * if they alternate, and have finite coefficients that are not zero.
 *
 * <p>The driver holds the terms or Spark does. An operation runs on Spark if an operand is there,
 * or if {@link Placement} finds it large. Both places run the same kernels.
 */
public abstract sealed class Terms permits LocalTerms, SparkTerms {
  /** The driver measures a sum this small, so that its bounds never drift upward. */
  private static final int ALWAYS_MEASURED = 1000;

  private volatile @Nullable TermExtent measured;

  Terms() {}

  /** A number computed from the two coefficients that two sums give one row. */
  public interface Pairing extends BinaryOperator<Number>, Serializable {}

  /** Gives a block other coefficients. */
  interface BlockMap extends UnaryOperator<Block>, Serializable {}

  /** The sum of the terms numbered 0 to {@code count - 1}. */
  public static Terms generate(Shape shape, double count, Generator generator) {
    Optional<SparkSession> spark = Placement.choose(shape, count, count);
    return spark.isPresent()
        ? SparkTerms.generate(new Cluster(spark.get()), shape, (long) count, generator)
        : new LocalTerms(shape, List.of(generate(shape, 0, (long) count, generator)));
  }

  static Block generate(Shape shape, long from, long to, Generator generator) {
    Table table = Table.of(shape);
    int[] row = new int[shape.degree()];
    for (long number = from; number < to; number++) {
      table.addNumber(row, generator.term(number, row));
    }
    return table.drain();
  }

  /** The kind and degree of the rows, with a bound on the indices that takes no work to find. */
  public abstract Shape shape();

  /** The session that holds the terms, or none if the driver does. */
  public abstract Optional<SparkSession> session();

  /** The same terms on Spark. */
  public abstract SparkTerms on(SparkSession spark);

  /** The same terms on the driver; refused if they do not fit. */
  public abstract LocalTerms collect();

  /** Applies a fold to each partition. */
  public abstract <R> List<R> fold(Jobs.Task<Block, R> fold);

  /** The blocks, fetched one partition at a time. */
  public abstract Iterator<Block> iterator();

  abstract Terms mapBlocks(Coefficients result, BlockMap map);

  /** The same blocks under other keys, to which the rows mean the same. */
  public abstract Terms withKeys(Keys keys);

  abstract Summary summary();

  /** A bound on the number of different indices. */
  abstract int distinctIndices();

  /** The number of terms. */
  public final long size() {
    return summary().size;
  }

  /** The largest index, or 0. */
  public final int maxIndex() {
    return summary().maxIndex;
  }

  /** The largest absolute coefficient, or 0. */
  public final double maxAbs() {
    return summary().maxAbs;
  }

  /** The length of a row. */
  public final int degree() {
    return shape().degree();
  }

  /** The kind of the coefficients. */
  public final NumberKind kind() {
    return shape().kind();
  }

  /** What a pass shows of the terms, which is found once. */
  public TermExtent measured() {
    TermExtent known = measured;
    if (known == null) {
      Shape shape = shape();
      known =
          fold(blocks -> TermExtent.of(shape, blocks)).stream()
              .reduce(new TermExtent(), TermExtent::add);
      measured = known;
    }
    return known;
  }

  /** The least bounds on the variables, the indices and the powers. It may take a pass. */
  public final Monomials extent() {
    return shape().keys() instanceof IndexRows
        ? new Monomials(0, maxIndex(), 0)
        : measured().bounds();
  }

  /** Bounds that take little or no work to find. */
  public final Monomials bounds() {
    boolean cheap = measured != null || (session().isEmpty() && size() <= ALWAYS_MEASURED);
    return !cheap
            && shape().keys() instanceof Monomials declared
            && declared.totalDegree() <= Integer.MAX_VALUE / 4
        ? declared
        : extent();
  }

  /** Whether no variable appears. */
  public final boolean isConstant() {
    return !(shape().keys() instanceof Monomials) || extent().variables() == 0;
  }

  /** The same rows with other doubles; those that become zero are dropped. */
  public final Terms map(TermFunction function) {
    return mapBlocks(Reals.DOUBLES, block -> block.map(function));
  }

  /** The same from any kind of number to any other. */
  public final Terms map(NumberKind kind, NumberFunction function) {
    Coefficients from = shape().coefficients();
    Coefficients to = Coefficients.of(kind);
    return mapBlocks(to, block -> block.map(from, to, function));
  }

  /** The sum of a function over the terms, in numbers of a kind. */
  public final Number sum(NumberKind kind, NumberFunction function) {
    Coefficients coefficients = shape().coefficients();
    return NumberSum.total(
        kind,
        fold(
            blocks -> {
              NumberSum sum = new NumberSum(kind);
              blocks.forEachRemaining(
                  block -> {
                    int[] row = new int[block.degree()];
                    for (int term = 0; term < block.size(); term++) {
                      sum.add(
                          function.apply(block.row(term, row), coefficients.number(block, term)));
                    }
                  });
              return sum;
            }));
  }

  /** The same in doubles, which are rounded once. */
  public final double sum(TermFunction function) {
    return sum(NumberKind.DOUBLES, (row, c) -> function.apply(row, c.doubleValue())).doubleValue();
  }

  /** The square root of the sum of the squared coefficients, free of overflow on the way. */
  public final double norm() {
    return fold(Norm::of).stream().reduce(new Norm(), Norm::add).value();
  }

  /** The first terms in lexicographic order of their rows. */
  public final Block first(int limit) {
    Shape shape = shape();
    return FirstTerms.of(
        shape, limit, fold(blocks -> FirstTerms.of(shape, limit, blocks)).iterator());
  }

  /**
   * The image under a linear map.
   *
   * @param result the shape of the image
   * @param fanOut a bound on the number of terms that one term becomes
   */
  public final Terms expand(Shape result, double fanOut, Expansion expansion) {
    return expand(result, fanOut, false, TermImage.of(expansion));
  }

  private Terms expand(Shape result, double fanOut, boolean distinct, TermImage expansion) {
    if (size() == 0) {
      return zeroHere(result);
    }
    Optional<SparkSession> spark = placeImage(result, fanOut);
    if (spark.isPresent()) {
      return on(spark.get()).expandOnSpark(result, fanOut, distinct, expansion);
    }
    Accumulator image = accumulator(result, distinct);
    int[] row = new int[degree()];
    for (Iterator<Block> blocks = iterator(); blocks.hasNext(); ) {
      Block block = blocks.next();
      for (int term = 0; term < block.size(); term++) {
        expansion.add(block, term, row, image);
      }
    }
    return new LocalTerms(result, List.of(image.drain()));
  }

  /**
   * The same for any kind of number.
   *
   * @param distinct whether all the rows made are canonical and different, so that nothing is
   *     summed
   */
  public final Terms expandNumbers(
      Shape result, double fanOut, boolean distinct, NumberExpansion expansion) {
    return expand(result, fanOut, distinct, TermImage.of(shape().coefficients(), expansion));
  }

  /** Like {@link #expandNumbers}, for a map that keeps a grading. Each grade must fit a task. */
  public final Terms expandGraded(
      Shape result, double fanOut, RowHash grade, NumberExpansion expansion) {
    if (size() == 0) {
      return zeroHere(result);
    }
    GradedImage image =
        new GradedImage(grade, result, fanOut, TermImage.of(shape().coefficients(), expansion));
    Optional<SparkSession> spark = placeImage(result, fanOut);
    return spark.isPresent()
        ? on(spark.get()).expandOnSpark(image)
        : LocalTerms.of(result, image.of(collect().whole(), Tasks::stopIfCancelled));
  }

  /** A bound on the size of an image. */
  final double imageBound(Shape result, double fanOut) {
    return Math.min((double) size() * fanOut, result.capacity());
  }

  private Optional<SparkSession> placeImage(Shape result, double fanOut) {
    double bound = imageBound(result, fanOut);
    Placement.checkAhead(this, result, bound);
    Limits.checkFitsOneProcess("the image of one term", result, Math.min(fanOut, bound));
    return session().or(() -> Placement.choose(result, bound, (double) size() * fanOut));
  }

  static Accumulator accumulator(Shape shape, boolean distinct) {
    return distinct && shape.isPlain() ? new DistinctRows(shape) : Table.of(shape);
  }

  /** The sum with other terms of the same kind and degree. */
  public final Terms plus(Terms other) {
    Shape result = commonShape(other);
    double steps = (double) size() + (double) other.size();
    double bound = Math.min(steps, result.capacity());
    Optional<SparkSession> spark = place(other, result, bound, steps);
    if (spark.isPresent()) {
      return on(spark.get()).plusOnSpark(other.on(spark.get()), result, bound);
    }
    Table table = Table.of(result);
    iterator().forEachRemaining(table::addAll);
    other.iterator().forEachRemaining(table::addAll);
    return new LocalTerms(result, List.of(table.drain()));
  }

  /** The product that the keys define: the wedge for forms, and the tensor product for tensors. */
  public final Terms times(Terms right) {
    Product product = product(right);
    Shape result = product.result();
    if (product.maxTerms() == 0) {
      return (session().isPresent() ? this : right).zeroHere(result);
    }
    Terms small = product.smallIsLeft() ? this : right;
    Terms large = product.smallIsLeft() ? right : this;
    Optional<SparkSession> spark = place(right, result, product.maxTerms(), product.pairs());
    if (spark.isPresent()) {
      return small.on(spark.get()).timesOnSpark(large.on(spark.get()), product);
    }
    Share all = new Share(0, 0, Tasks::stopIfCancelled);
    return LocalTerms.of(
        result,
        Kernel.fastest(product, 0)
            .multiply(product, small.collect().whole(), large.collect().whole(), all));
  }

  final Product product(Terms right) {
    Product.Factor a = factor();
    Product.Factor b = right.factor();
    int degree = shape().keys().productDegree(degree(), right.degree());
    Shape result =
        shape().with(degree, shape().keys().productDimension(maxIndex(), right.maxIndex()));
    long indices = result.masked() ? Long.bitCount(a.used() | b.used()) : result.dimension();
    double pairs = a.terms() * b.terms();
    if (result.keys() instanceof IndexRows
        && !Limits.fitsOneProcess(result.bytes(Math.min(pairs, result.capacity())) * 16)) {
      indices = Math.min(indices, (long) distinctIndices() + right.distinctIndices());
    }
    double bound = Math.min(pairs, result.keys().capacity(degree, (int) indices));
    return a.terms() <= b.terms()
        ? new Product(a, b, true, result, bound)
        : new Product(b, a, false, result, bound);
  }

  /** The sum of a pairing over the rows that both sums hold: an equi-join. */
  public final Number joinSum(Terms other, NumberKind kind, Pairing pairing) {
    Shape shape = commonShape(other);
    Optional<SparkSession> spark = session().or(other::session);
    return NumberSum.total(
        kind,
        spark.isPresent()
            ? on(spark.get()).joinOnSpark(other.on(spark.get()), shape, kind, pairing)
            : List.of(join(shape, iterator(), other.iterator(), kind, pairing)));
  }

  static NumberSum join(
      Shape shape, Iterator<Block> left, Iterator<Block> right, NumberKind kind, Pairing pairing) {
    Table table = Table.of(shape);
    left.forEachRemaining(table::addAll);
    NumberSum sum = new NumberSum(kind);
    right.forEachRemaining(
        block -> {
          double[] found = table.lookUp(block);
          for (int t = 0; t < found.length; t++) {
            if (found[t] != 0) {
              sum.add(pairing.apply(table.number(found[t]), shape.coefficients().number(block, t)));
            }
          }
        });
    return sum;
  }

  /** Refuses an index past a matrix's last row; {@code what} names that matrix or vector. */
  public final void checkCoveredBy(NumberMatrix matrix, String what) {
    checkIndices(matrix.rows(), what, matrix.columns() == 1 ? "entries" : "rows");
  }

  /** Refuses an index past the end of something that has a length in some unit. */
  public final void checkIndices(int length, String what, String unit) {
    if (Monomials.of(shape()).dimension() > length && extent().dimension() > length) {
      throw new StokesException(
          "%s has %s %s, but the index %s is used"
              .formatted(what, length, unit, extent().dimension()));
    }
  }

  /** Refuses terms that have a variable, with the rule that they break. */
  public final void checkConstant(String rule) {
    if (!isConstant()) {
      throw new StokesException(rule + ", but this one uses x" + extent().variables());
    }
  }

  /** No terms, held where these are. */
  public final Terms zeroHere(Shape shape) {
    LocalTerms zero = new LocalTerms(shape.with(shape.degree(), 0), List.of());
    return session().<Terms>map(zero::on).orElse(zero);
  }

  private Product.Factor factor() {
    return new Product.Factor(shape().with(degree(), maxIndex()), (double) size(), summary().used);
  }

  private Shape commonShape(Terms other) {
    return shape().with(degree(), Math.max(maxIndex(), other.maxIndex()));
  }

  private Optional<SparkSession> place(Terms other, Shape result, double bound, double steps) {
    return session().or(other::session).or(() -> Placement.choose(result, bound, steps));
  }
}

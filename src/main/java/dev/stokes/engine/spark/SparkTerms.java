package dev.stokes.engine.spark;

import dev.stokes.engine.kernel.Accumulator;
import dev.stokes.engine.kernel.GradedImage;
import dev.stokes.engine.kernel.Product;
import dev.stokes.engine.kernel.TermImage;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Buckets;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Generator;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.NumberSum;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Summary;
import dev.stokes.engine.term.TermExtent;
import dev.stokes.number.NumberKind;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Terms that Spark holds, as blocks.
 *
 * <p>An operation computes its operands and leaves its own result pending, so each query plan is
 * one operation deep. A result is cached when first read, unless it is too large, and then it
 * streams. Every {@value #MAX_DEPTH} operations the lineage is cut, after which Spark's cleaner
 * frees the caches, shuffles and broadcasts of the values that the program has let go.
 */
public final class SparkTerms extends Terms {
  private static final int MAX_DEPTH = 12;

  /** A factor in this many partitions is joined as it lies, however small they are. */
  private static final int FEW_PARTITIONS = 4;

  private final Cluster cluster;

  /** What made the terms, for Spark's UI. */
  private final String origin;

  private final Shape shape;
  private final int depth;
  private final StorageLevel storage;

  /** The driver's own copy, if the terms came from there. */
  private @Nullable LocalTerms local;

  // A product starts as a join and becomes blocks when first read. Guarded by this.
  private @Nullable BlockJoin join;
  private @Nullable JavaRDD<Block> blocks;
  private volatile @Nullable Summary summary;

  private SparkTerms(Cluster cluster, String origin, Shape shape, int depth, StorageLevel storage) {
    this.cluster = cluster;
    this.origin = origin;
    this.shape = shape;
    this.depth = depth;
    this.storage = storage;
  }

  private SparkTerms holding(JavaRDD<Block> computed) {
    blocks = kept(computed);
    return depth < MAX_DEPTH ? this : pinned();
  }

  private JavaRDD<Block> kept(JavaRDD<Block> computed) {
    if (storage.equals(StorageLevel.DISK_ONLY())) {
      // Java's serialization would take a block's numbers one at a time.
      return computed
          .map(Block::toBytes)
          .setName(description())
          .persist(storage)
          .map(Block::fromBytes);
    }
    return storage.isValid() ? computed.setName(description()).persist(storage) : computed;
  }

  private String description() {
    return origin + ", of degree " + shape.indices();
  }

  /** Sums blocks whose rows are canonical but may repeat. */
  static SparkTerms sum(
      Cluster cluster, String origin, Shape shape, int depth, double bound, JavaRDD<Block> raw) {
    Limits.checkTerms(shape, bound, cluster.maxTerms());
    return new SparkTerms(cluster, origin, shape, depth, cluster.storage(shape.bytes(bound)))
        .holding(Shuffles.sum(raw, shape, Shuffles.bits(cluster, shape, bound)));
  }

  static SparkTerms distribute(Cluster cluster, LocalTerms local) {
    Shape shape = local.shape();
    int bits = Buckets.bitsFor(shape.bytes((double) local.size()) / Accumulator.BLOCK_BYTES);
    Buckets buckets = Buckets.byHash(local.whole(), shape.keys(), 0, bits);
    List<Block> parts = new ArrayList<>();
    IntStream.range(0, 1 << bits).forEach(bucket -> parts.add(buckets.get(bucket)));
    SparkTerms terms =
        new SparkTerms(cluster, "terms from the driver", shape, 0, StorageLevel.NONE())
            .holding(cluster.context().parallelize(parts, 1 << bits));
    terms.summary = local.summary();
    terms.local = local;
    return terms;
  }

  static SparkTerms generate(Cluster cluster, Shape shape, long count, Generator generator) {
    int tasks = 1 << Shuffles.bits(cluster, shape, (double) count);
    long step = 1 + (long) (Accumulator.BLOCK_BYTES / shape.bytes(1));
    JavaRDD<Block> raw =
        cluster
            .numbers(tasks)
            .flatMap(
                task -> {
                  long[] next = {task * step};
                  return Iterators.until(
                      () -> {
                        long from = next[0];
                        next[0] += tasks * step;
                        return from >= count
                            ? null
                            : generate(shape, from, Math.min(count, from + step), generator);
                      });
                });
    return sum(cluster, "generated terms", shape, 0, (double) count, raw);
  }

  static Encoder<Block> blockEncoder() {
    return Encoders.javaSerialization(Block.class);
  }

  /**
   * Whether the driver has these terms too, and can pass over them in less time than a job takes.
   */
  boolean hasSmallCopy() {
    return local != null && local.size() <= 100_000;
  }

  Cluster cluster() {
    return cluster;
  }

  synchronized JavaRDD<Block> blocks() {
    Sessions.usable(cluster.spark());
    if (blocks == null) {
      blocks = kept(run(Objects.requireNonNull(join)::blocks));
      join = null;
    }
    return blocks;
  }

  private <T> T run(Supplier<T> work) {
    return Jobs.run(cluster.spark().sparkContext(), description(), work);
  }

  /** All the terms as the bytes of one block, for every executor. */
  Broadcast<byte[]> shared() {
    return cluster.context().broadcast(collect().whole().toBytes());
  }

  /** The blocks, regrouped if they lie in many small partitions, since a join pairs them all. */
  JavaRDD<Block> compactBlocks() {
    int bits = Buckets.bitsFor(shape().bytes((double) size()) / Accumulator.BLOCK_BYTES);
    return blocks().getNumPartitions() <= FEW_PARTITIONS << bits
        ? blocks()
        : Shuffles.byBucket(blocks(), shape(), bits);
  }

  /** The blocks in at least about this many partitions, as far as there are terms for them. */
  private JavaRDD<Block> spreadBlocks(double tasks) {
    double wanted = Math.min(tasks, (double) size());
    return blocks().getNumPartitions() >= wanted
        ? blocks()
        : Shuffles.byBucket(blocks(), shape(), Buckets.bitsFor(wanted));
  }

  /** The blocks as a Dataset: the join itself for a product that nothing has read yet. */
  public synchronized Dataset<Block> dataset() {
    return join != null
        ? join.query()
        : cluster.spark().createDataset(blocks().rdd(), blockEncoder());
  }

  /**
   * Computes the terms now and forgets how, so that they stay one value whatever becomes of their
   * source. They go to the checkpoint directory if there is one, and otherwise to two executors.
   */
  public SparkTerms pinned() {
    // A fresh RDD, because the closures of a query's own RDDs hold on to its whole plan.
    JavaRDD<Block> source = blocks();
    source.unpersist(false);
    JavaRDD<Block> copy = cluster.pin(source.map(block -> block));
    SparkTerms pinned =
        new SparkTerms(cluster, origin, shape, 0, StorageLevel.NONE()).holding(copy);
    pinned.summary = pinned.summarize();
    return pinned;
  }

  @Override
  public Shape shape() {
    Summary known = summary;
    return known == null ? shape : shape.with(shape.degree(), known.maxIndex);
  }

  @Override
  public Optional<SparkSession> session() {
    return Optional.of(cluster.spark());
  }

  @Override
  public SparkTerms on(SparkSession spark) {
    if (Sessions.usable(spark).equals(cluster.spark())) {
      return this;
    }
    if (local != null) {
      return local.on(spark);
    }
    // Sessions share their context's RDDs, and a JVM runs one context at a time.
    return view(new Cluster(spark), shape);
  }

  @Override
  public Terms withKeys(Keys keys) {
    SparkTerms view =
        view(cluster, new Shape(keys, shape.coefficients(), shape.degree(), shape.dimension()));
    view.local = local == null ? null : local.withKeys(keys).collect();
    return view;
  }

  private SparkTerms view(Cluster holder, Shape newShape) {
    SparkTerms view = new SparkTerms(holder, origin, newShape, depth, StorageLevel.NONE());
    view.blocks = blocks();
    view.summary = summary;
    return view;
  }

  @Override
  public LocalTerms collect() {
    if (local != null) {
      return local;
    }
    double size = (double) size();
    Limits.checkFitsOneProcess("the value to collect", shape(), size);
    List<List<Block>> parts = size == 0 ? List.of() : fold(Iterators::toList);
    return new LocalTerms(shape, parts.stream().flatMap(List::stream).toList());
  }

  @Override
  public <R> List<R> fold(Jobs.Task<Block, R> fold) {
    return Jobs.perPartition(description(), blocks(), fold);
  }

  @Override
  public Iterator<Block> iterator() {
    Iterator<Block> remote = blocks().toLocalIterator();
    return Iterators.until(() -> run(remote::hasNext) ? remote.next() : null);
  }

  @Override
  Terms mapBlocks(Coefficients result, BlockMap map) {
    // Doubles are mapped again in less time than a cache takes.
    StorageLevel level =
        result.kind().isExact()
            ? cluster.storage(shape.with(result).bytes((double) size()))
            : StorageLevel.NONE();
    return new SparkTerms(cluster, origin, shape().with(result), depth + 1, level)
        .holding(blocks().map(map::apply));
  }

  @Override
  public TermExtent measured() {
    return local != null ? local.measured() : super.measured();
  }

  @Override
  Summary summary() {
    Summary known = summary;
    if (known == null) {
      known = summarize();
      summary = known;
    }
    return known;
  }

  private Summary summarize() {
    return fold(Summary::of).stream().reduce(Summary.EMPTY, Summary::merge);
  }

  @Override
  int distinctIndices() {
    return maxIndex();
  }

  SparkTerms expandOnSpark(Shape result, double fanOut, boolean distinct, TermImage expansion) {
    JavaRDD<Block> raw =
        spreadBlocks(cluster.tasksFor((double) size() * fanOut))
            .flatMap(
                block ->
                    accumulator(result, distinct).expand(block, expansion, Tasks::stopIfCancelled));
    return image(result, fanOut, distinct, raw);
  }

  /** The terms cross the shuffle before they multiply, and their images need none. */
  SparkTerms expandOnSpark(GradedImage image) {
    Shape source = shape();
    int bits = Shuffles.bits(cluster, source, (double) size());
    JavaRDD<Block> sums =
        Shuffles.byBucket(blocks(), source, image.grade(), bits)
            .mapPartitions(
                input ->
                    image.of(
                        Block.concat(source, Iterators.toList(input)), Tasks::stopIfCancelled));
    return image(image.result(), image.fanOut(), true, sums);
  }

  private SparkTerms image(Shape result, double fanOut, boolean summed, JavaRDD<Block> raw) {
    String name = "linear image of " + count(this) + " terms";
    double bound = imageBound(result, fanOut);
    if (!summed) {
      return sum(cluster, name, result, depth + 1, bound, raw);
    }
    Limits.checkTerms(result, bound, cluster.maxTerms());
    return new SparkTerms(cluster, name, result, depth + 1, cluster.storage(result.bytes(bound)))
        .holding(raw);
  }

  SparkTerms plusOnSpark(SparkTerms other, Shape result, double bound) {
    String sum = "sum of " + count(this) + " and " + count(other) + " terms";
    return sum(cluster, sum, result, depthWith(other), bound, blocks().union(other.blocks()));
  }

  SparkTerms timesOnSpark(SparkTerms large, Product product) {
    Limits.checkTerms(product.result(), product.maxTerms(), cluster.maxTerms());
    return timesOnSpark(large, JoinPlanner.of(cluster).plan(product));
  }

  SparkTerms timesOnSpark(SparkTerms large, JoinPlan plan) {
    Product product = plan.product();
    Shape result = product.result();
    StorageLevel level = cluster.storage(result.bytes(product.maxTerms()));
    String name = "product of " + count(this) + " by " + count(large) + " terms";
    SparkTerms terms = new SparkTerms(cluster, name, result, depthWith(large), level);
    terms.join = new BlockJoin(plan, this, large);
    return terms.depth < MAX_DEPTH ? terms : terms.pinned();
  }

  List<NumberSum> joinOnSpark(SparkTerms other, Shape common, NumberKind kind, Pairing pairing) {
    int bits = Shuffles.bits(cluster, common, (double) Math.max(size(), other.size()));
    return Jobs.perPartition(
        "pairing of like terms among " + count(this) + " and " + count(other),
        Shuffles.byBucket(blocks(), common, bits)
            .zipPartitions(
                Shuffles.byBucket(other.blocks(), common, bits),
                (left, right) -> List.of(join(common, left, right, kind, pairing)).iterator()),
        Iterator::next);
  }

  private static String count(Terms terms) {
    return Numbers.count(terms.size());
  }

  private int depthWith(SparkTerms other) {
    return Math.max(depth, other.depth) + 1;
  }
}

package dev.stokes.engine.spark;

import dev.stokes.engine.term.ExactSum;
import dev.stokes.engine.term.Iterators;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Items in numbered parts: lists on the driver, or the partitions of an RDD. Work on meshes and on
 * Lie algebras is written once against it. Items need only Java's serialization.
 *
 * @param <T> the type of an item
 */
public abstract sealed class Parts<T> {
  private Parts() {}

  /** Makes the items of a part from those of the same part of another. */
  @FunctionalInterface
  public interface Step<T, R> extends Serializable {
    /** The new items. */
    Iterator<R> apply(int part, Iterator<T> items);
  }

  /** Makes some items from one. */
  @FunctionalInterface
  public interface Change<T, R> extends Serializable {
    /** The new items. */
    List<R> apply(T item);
  }

  /** Makes the items of a part from those of the same part of two others. */
  @FunctionalInterface
  public interface Zip<T, U, R> extends Serializable {
    /** The new items. */
    Iterator<R> apply(Iterator<T> first, Iterator<U> second);
  }

  /** Makes one value from an item. */
  @FunctionalInterface
  public interface Image<T, R> extends Function<T, R>, Serializable {}

  /** Makes an empty total. */
  @FunctionalInterface
  public interface Start<R> extends Supplier<R>, Serializable {}

  /** Adds an item to a total. */
  @FunctionalInterface
  public interface Add<R, T> extends BiConsumer<R, T>, Serializable {}

  /** One part on the driver, where each step is taken at once. */
  public static <T> Parts<T> of(List<T> items) {
    return new Local<>(List.of(items));
  }

  /** A part for each item, on the driver or on Spark. */
  public static <T> Parts<T> each(Optional<Cluster> cluster, List<T> items) {
    return cluster.isPresent()
        ? spread(cluster.get(), items, items.size())
        : new Local<>(items.stream().map(List::of).toList());
  }

  /** The partitions of an RDD, where steps are taken when a fold needs them. */
  public static <T> Parts<T> of(Cluster cluster, JavaRDD<T> items) {
    return new Remote<>(cluster, items);
  }

  /** Items of the driver, sent to Spark in this many parts. */
  public static <T> Parts<T> spread(Cluster cluster, List<T> items, int parts) {
    List<byte[]> packed = new ArrayList<>(items.stream().map(Packed::pack).toList());
    return of(cluster, cluster.context().parallelize(packed, parts).map(Packed::<T>unpack));
  }

  /** The number of parts. */
  public abstract int count();

  /** The cluster, if Spark holds the items. */
  public abstract Optional<Cluster> cluster();

  /** The result of a step on each part. */
  public abstract <R> Parts<R> step(Step<T, R> step);

  /**
   * The result of a step on each part and its partner, which has as many parts in the same place.
   */
  public abstract <U, R> Parts<R> zip(Parts<U> partner, Zip<T, U, R> step);

  /** A value for each part; {@code what} describes the job. */
  public abstract <R> List<R> fold(String what, Jobs.Task<T, R> task);

  /** The same items, kept once they are made. They take about this many bytes. */
  public abstract Parts<T> stored(double bytes);

  /** The same for items that might come out otherwise if they were made again. */
  public abstract Parts<T> pinned();

  /** The same items shared evenly among more parts, if Spark holds them in fewer. */
  public abstract Parts<T> inAtLeast(int parts);

  /** All the items on the driver, a part at a time. */
  public abstract Iterator<T> iterator();

  /** The items as an RDD. */
  public abstract JavaRDD<T> rdd(Cluster cluster);

  /** Moves items that are arrays of longs to the part that their first element names. */
  public abstract Parts<long[]> deliver(int parts);

  /** The items that each item becomes. */
  public final <R> Parts<R> flatMap(Change<T, R> change) {
    return step((part, items) -> Iterators.flatMap(items, item -> change.apply(item).iterator()));
  }

  /** The item that each item becomes. */
  public final <R> Parts<R> map(Image<T, R> image) {
    return step((part, items) -> Iterators.map(items, image));
  }

  /** Adds up the items of each part, and then merges those totals in order. */
  public final <R> R total(String what, Start<R> start, Add<R, T> add, BinaryOperator<R> merge) {
    Jobs.Task<T, R> task =
        items -> {
          R total = start.get();
          items.forEachRemaining(item -> add.accept(total, item));
          return total;
        };
    return fold(what, task).stream().reduce(start.get(), merge);
  }

  /** The sum of a number for each item, rounded once. */
  public final double sum(String what, Image<T, Number> term) {
    return total(
            what,
            ExactSum::new,
            (sum, item) -> sum.add(term.apply(item).doubleValue()),
            ExactSum::add)
        .value();
  }

  private static final class Local<T> extends Parts<T> {
    private final List<List<T>> parts;

    Local(List<List<T>> parts) {
      this.parts = parts;
    }

    @Override
    public int count() {
      return parts.size();
    }

    @Override
    public Optional<Cluster> cluster() {
      return Optional.empty();
    }

    @Override
    public <R> Parts<R> step(Step<T, R> step) {
      return new Local<>(
          IntStream.range(0, count())
              .mapToObj(i -> Iterators.toList(step.apply(i, parts.get(i).iterator())))
              .toList());
    }

    @Override
    public <U, R> Parts<R> zip(Parts<U> partner, Zip<T, U, R> step) {
      List<List<U>> others = ((Local<U>) partner).parts;
      return step((part, items) -> step.apply(items, others.get(part).iterator()));
    }

    @Override
    public <R> List<R> fold(String what, Jobs.Task<T, R> task) {
      return parts.stream().map(part -> task.apply(part.iterator())).toList();
    }

    @Override
    public Parts<T> stored(double bytes) {
      return this;
    }

    @Override
    public Parts<T> pinned() {
      return this;
    }

    @Override
    public Parts<T> inAtLeast(int count) {
      return this;
    }

    @Override
    public Iterator<T> iterator() {
      return Iterators.flatMap(parts.iterator(), List::iterator);
    }

    @Override
    public JavaRDD<T> rdd(Cluster cluster) {
      List<T> all = Iterators.toList(iterator());
      return spread(cluster, all, Math.max(1, Math.min(all.size(), cluster.parallelism())))
          .rdd(cluster);
    }

    @Override
    public Parts<long[]> deliver(int count) {
      List<List<long[]>> boxes =
          Stream.<List<long[]>>generate(ArrayList::new).limit(count).toList();
      iterator().forEachRemaining(item -> boxes.get((int) ((long[]) item)[0]).add((long[]) item));
      return new Local<>(boxes);
    }
  }

  private static final class Remote<T> extends Parts<T> {
    private final Cluster cluster;
    private final JavaRDD<T> items;

    Remote(Cluster cluster, JavaRDD<T> items) {
      this.cluster = cluster;
      this.items = items;
    }

    @Override
    public int count() {
      return items.getNumPartitions();
    }

    @Override
    public Optional<Cluster> cluster() {
      return Optional.of(cluster);
    }

    @Override
    public <R> Parts<R> step(Step<T, R> step) {
      return of(cluster, items.mapPartitionsWithIndex(step::apply, false));
    }

    @Override
    public <U, R> Parts<R> zip(Parts<U> partner, Zip<T, U, R> step) {
      return of(cluster, items.zipPartitions(partner.rdd(cluster), step::apply));
    }

    @Override
    public <R> List<R> fold(String what, Jobs.Task<T, R> task) {
      return Jobs.perPartition(what, items, task);
    }

    @Override
    public Parts<T> stored(double bytes) {
      StorageLevel level = cluster.storage(bytes);
      return unpacked(packed().persist(level.isValid() ? level : StorageLevel.DISK_ONLY()));
    }

    @Override
    public Parts<T> pinned() {
      return unpacked(cluster.pin(packed()));
    }

    @Override
    public Parts<T> inAtLeast(int parts) {
      return count() >= parts ? this : unpacked(packed().repartition(parts));
    }

    private JavaRDD<byte[]> packed() {
      return items.map(Packed::pack);
    }

    private Parts<T> unpacked(JavaRDD<byte[]> packed) {
      return of(cluster, packed.map(Packed::<T>unpack));
    }

    @Override
    public Iterator<T> iterator() {
      Iterator<byte[]> remote = packed().toLocalIterator();
      return Iterators.until(
          () ->
              Jobs.run(items.context(), "cells of a mesh", remote::hasNext)
                  ? Packed.<T>unpack(remote.next())
                  : null);
    }

    @Override
    public JavaRDD<T> rdd(Cluster other) {
      return items;
    }

    @Override
    public Parts<long[]> deliver(int parts) {
      return of(
          cluster,
          items
              .mapToPair(item -> new Tuple2<>((int) ((long[]) item)[0], (long[]) item))
              .partitionBy(new HashPartitioner(parts))
              .values());
    }
  }
}

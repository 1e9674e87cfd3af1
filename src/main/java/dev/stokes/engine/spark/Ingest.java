package dev.stokes.engine.spark;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Shape;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Turns distributed records into terms. A bad record comes back to the driver as data, so no task
 * fails and the user gets one message that names the first such record.
 */
public final class Ingest {
  private Ingest() {}

  /** Reads one record. */
  @FunctionalInterface
  public interface Reader<T> extends Serializable {
    /** Passes on the record's terms, or throws a {@link StokesException} that gives the cause. */
    void read(T record, TermBuilder out);
  }

  /** The terms of some records in a row. If there is a fault, the last of them caused it. */
  static final class Batch implements Serializable {
    private static final long serialVersionUID = 1L;

    long records;
    int size;
    int maxIndex;
    @Nullable Block block;
    @Nullable String fault;

    Batch withoutBlock() {
      Batch copy = new Batch();
      copy.records = records;
      copy.size = size;
      copy.maxIndex = maxIndex;
      copy.fault = fault;
      return copy;
    }
  }

  /**
   * Checks and sums the records now.
   *
   * @param place names a record by its number, from 1, for a message
   * @param repeatable whether reading the records again would give the same ones; if not, the
   *     result is pinned
   */
  public static <T> Terms read(
      SparkSession spark,
      JavaRDD<T> records,
      Shape shape,
      Reader<T> reader,
      LongFunction<String> place,
      boolean repeatable) {
    JavaRDD<Batch> batches =
        records
            .mapPartitions(input -> batches(input, shape, reader))
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      long count = 0;
      double size = 0;
      int maxIndex = 0;
      List<List<Batch>> parts =
          Jobs.perPartition(
              "check of the input", batches.map(Batch::withoutBlock), Iterators::toList);
      for (Batch batch : parts.stream().flatMap(List::stream).toList()) {
        count += batch.records;
        size += batch.size;
        maxIndex = Math.max(maxIndex, batch.maxIndex);
        if (batch.fault != null) {
          throw new StokesException(place.apply(count) + ": " + batch.fault);
        }
      }
      Shape found = shape.with(shape.degree(), maxIndex);
      JavaRDD<Block> blocks = batches.map(batch -> blockOf(batch, found));
      SparkTerms terms =
          SparkTerms.sum(new Cluster(spark), "sum of the input", found, 0, size, blocks);
      terms = repeatable ? terms : terms.pinned();
      terms.summary(); // Computes the sum while the batches are still cached.
      return terms;
    } finally {
      batches.unpersist(false);
    }
  }

  /** A batch that was lost and read again may differ from the one that was checked. */
  private static Block blockOf(Batch batch, Shape found) {
    if (batch.block == null || batch.maxIndex > found.dimension()) {
      throw new StokesException("the input changed while it was being read; store it first");
    }
    return batch.block;
  }

  private static <T> Iterator<Batch> batches(Iterator<T> records, Shape shape, Reader<T> reader) {
    TermBuilder sum = new TermBuilder(shape);
    boolean[] failed = {false};
    return Iterators.until(
        () -> {
          if (failed[0] || !records.hasNext()) {
            return null;
          }
          Batch batch = new Batch();
          try {
            while (records.hasNext() && !sum.isFull()) {
              batch.records++;
              reader.read(records.next(), sum);
            }
            Block block = sum.build().whole();
            batch.size = block.size();
            batch.maxIndex = block.maxIndex();
            batch.block = block;
          } catch (StokesException e) {
            batch.fault = e.getMessage();
            failed[0] = true;
          }
          return batch;
        });
  }
}

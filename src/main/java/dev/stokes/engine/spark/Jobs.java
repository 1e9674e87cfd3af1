package dev.stokes.engine.spark;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Iterators;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Function2;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** Runs Spark jobs, so that they say what they do and refusals come out as themselves. */
public final class Jobs {
  private static final String DESCRIPTION = "spark.job.description";
  private static final String PREFIX = "Stokes: ";

  private Jobs() {}

  /** Reduces the records of one partition to a value. */
  @FunctionalInterface
  public interface Task<T, R> extends Serializable {
    /** The value for one partition. */
    R apply(Iterator<T> records);
  }

  /**
   * Runs one job, and returns the value of each partition in order. Values must be serializable.
   *
   * @param what describes the job in Spark's UI
   */
  public static <T, R> List<R> perPartition(String what, JavaRDD<T> records, Task<T, R> task) {
    ClassTag<byte[]> bytes = ClassTag$.MODULE$.apply(byte[].class);
    SparkContext context = records.context();
    byte[][] results =
        (byte[][])
            run(context, what, () -> context.runJob(records.rdd(), new Runner<>(task), bytes));
    List<R> values = new ArrayList<>();
    for (int i = 0; i < results.length; i++) {
      values.add(Packed.<R>unpack(results[i]));
      results[i] = new byte[0];
    }
    return values;
  }

  /**
   * A named class, because Spark parses the class file around any lambda it is given. For those in
   * {@code collect} that takes longer than a small job does.
   */
  private record Runner<T, R>(Task<T, R> task)
      implements Function2<TaskContext, scala.collection.Iterator<T>, byte[]>, Serializable {
    @Override
    public byte[] apply(TaskContext context, scala.collection.Iterator<T> records) {
      return Packed.pack(
          task.apply(Iterators.until(() -> records.hasNext() ? records.next() : null)));
    }
  }

  /**
   * Runs work that starts Spark jobs, and frees a refusal from the exceptions Spark wraps it in.
   * The jobs' description is {@code what}, followed by the one that the thread had and gets back.
   */
  public static <T> T run(SparkContext context, String what, Supplier<T> work) {
    String before = context.getLocalProperty(DESCRIPTION);
    String outer = before == null ? "" : " | " + before.replaceFirst("^" + PREFIX, "");
    context.setLocalProperty(DESCRIPTION, PREFIX + what + outer);
    try {
      return work.get();
    } catch (StokesException e) {
      throw e;
    } catch (Exception e) { // Scala throws SparkException, which is checked, without declaring it.
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof StokesException) {
          throw new StokesException(String.valueOf(cause.getMessage()));
        }
      }
      throw e;
    } finally {
      context.setLocalProperty(DESCRIPTION, before);
    }
  }

  /** Refuses a user's function that Spark could not send to its executors. */
  public static void checkSerializable(Object function) {
    try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
      out.writeObject(function);
    } catch (IOException e) {
      String cause = e instanceof NotSerializableException ? "it captures a " : "";
      throw new StokesException(
          "the function cannot be serialized, so Spark cannot send it to the executors: %s%s. Copy the values it needs into local variables"
              .formatted(cause, e.getMessage()));
    }
  }
}

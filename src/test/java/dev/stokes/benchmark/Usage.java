package dev.stokes.benchmark;

import com.sun.management.GarbageCollectionNotificationInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** What a job used: Spark's own metrics, and the most heap in use just after any collection. */
final class Usage extends SparkListener {
  private final AtomicLong peakHeap = new AtomicLong();
  private final AtomicLong shuffled = new AtomicLong();
  private final AtomicLong longestTask = new AtomicLong();
  private final AtomicInteger tasks = new AtomicInteger();
  private final AtomicInteger jobs = new AtomicInteger();

  Usage() {
    List<String> heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(MemoryPoolMXBean::getName)
            .toList();
    for (Object collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      ((NotificationEmitter) collector)
          .addNotificationListener(
              (notification, context) -> {
                var after =
                    GarbageCollectionNotificationInfo.from(
                            (CompositeData) notification.getUserData())
                        .getGcInfo()
                        .getMemoryUsageAfterGc();
                peakHeap.accumulateAndGet(
                    heap.stream().mapToLong(pool -> after.get(pool).getUsed()).sum(), Math::max);
              },
              null,
              null);
    }
  }

  /** Collects twice: Spark's cleaner drops a cache only after a collection has found it unused. */
  static void collect() {
    System.gc();
    LockSupport.parkNanos(100_000_000);
    System.gc();
  }

  void reset() {
    collect();
    collect();
    settle();
    peakHeap.set(0);
    shuffled.set(0);
    longestTask.set(0);
    tasks.set(0);
  }

  /** Takes a last reading of the heap, and lets the events under way arrive. */
  void settle() {
    System.gc();
    LockSupport.parkNanos(300_000_000);
  }

  @Override
  public void onJobStart(SparkListenerJobStart start) {
    jobs.incrementAndGet();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    tasks.incrementAndGet();
    longestTask.accumulateAndGet(end.taskInfo().duration(), Math::max);
    if (end.taskMetrics() != null) {
      shuffled.addAndGet(end.taskMetrics().shuffleWriteMetrics().bytesWritten());
    }
  }

  double peakHeap() {
    return peakHeap.doubleValue();
  }

  double shuffled() {
    return shuffled.doubleValue();
  }

  double longestTask() {
    return longestTask.doubleValue() / 1e3;
  }

  int tasks() {
    return tasks.get();
  }

  int jobs() {
    return jobs.get();
  }
}

package dev.stokes.engine.spark;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Buckets;
import dev.stokes.engine.term.Limits;
import java.util.ArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** What planning needs to know about a Spark session. It only reads the session's settings. */
public record Cluster(SparkSession spark) {
  private static final int TILE_HEAP_SHARE = 16;
  private static final int CACHE_HEAP_SHARE = 2;
  private static final int BROADCAST_HEAP_SHARE = 32;
  private static final long DEFAULT_THRESHOLD = 10 << 20;
  private static final int TASKS_PER_CORE = 4;
  private static final int MIN_TASK_LIMIT = 64;
  private static final int MIN_TASK_TERMS = 1 << 18;
  private static final int MAX_TASK_TERMS = 1 << 24;
  private static final Pattern LOCAL_THREADS = Pattern.compile("\\[(\\d+|\\*)");

  /** Refuses a session that cannot run jobs. */
  public Cluster {
    Sessions.usable(spark);
  }

  /** Hadoop's settings as Spark SQL's readers see them: the session's over the context's. */
  public Configuration hadoop() {
    Configuration hadoop = new Configuration(spark.sparkContext().hadoopConfiguration());
    var settings = spark.conf().getAll().iterator();
    while (settings.hasNext()) {
      Tuple2<String, String> setting = settings.next();
      hadoop.set(setting._1(), setting._2());
    }
    return hadoop;
  }

  /** The session's context, for the Java API. */
  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /** The number of tasks that run at once. */
  public int parallelism() {
    return spark.sparkContext().defaultParallelism();
  }

  /** The numbers from 0 up to a count, each in a partition of its own. */
  public JavaRDD<Integer> numbers(int count) {
    return context()
        .parallelize(new ArrayList<>(IntStream.range(0, count).boxed().toList()), count);
  }

  /** The bits that number enough equal tasks to keep all cores busy nearly to the end. */
  int parallelBits() {
    int cores = parallelism();
    return Buckets.bitsFor(Integer.bitCount(cores) == 1 ? cores : 2.0 * cores);
  }

  /** The most tasks that work alone may call for: enough to keep them short and the cores even. */
  static int maxTasks(int cores) {
    return Math.max(MIN_TASK_LIMIT, TASKS_PER_CORE * cores);
  }

  /** The tasks for making this many terms, which may be rounded up to a power of two. */
  double tasksFor(double terms) {
    double busy = Math.min(parallelism(), terms / MIN_TASK_TERMS);
    return Math.min(Math.max(busy, terms / MAX_TASK_TERMS), maxTasks(parallelism()) / 2.0);
  }

  /** The most that one task may hold of a product's factors. A kernel takes thrice as much. */
  double tileBytes() {
    return heapPerCore() / TILE_HEAP_SHARE;
  }

  /** Marks an RDD to be kept, and never made again, once it has been read. */
  public <T> JavaRDD<T> pin(JavaRDD<T> records) {
    if (context().getCheckpointDir().isPresent()) {
      records.persist(StorageLevel.MEMORY_AND_DISK()).checkpoint();
    } else {
      records.persist(
          context().isLocal() ? StorageLevel.MEMORY_AND_DISK() : StorageLevel.MEMORY_AND_DISK_2());
      records.rdd().localCheckpoint();
    }
    return records;
  }

  /** Where to keep a result once it is read. The largest are made again each time. */
  public StorageLevel storage(double bytes) {
    double heap = heapPerCore() * (context().isLocal() ? localThreads() : parallelism());
    if (bytes > heap) {
      return StorageLevel.NONE();
    }
    return bytes > heap / CACHE_HEAP_SHARE
        ? StorageLevel.DISK_ONLY()
        : StorageLevel.MEMORY_AND_DISK();
  }

  /** The memory that one task can count on. */
  public double heapPerCore() {
    if (context().isLocal()) {
      return (double) Runtime.getRuntime().maxMemory() / localThreads();
    }
    SparkConf conf = spark.sparkContext().getConf();
    double megabytes = (double) conf.getSizeAsMb("spark.executor.memory", "1g");
    return megabytes * (1 << 20) / conf.getInt("spark.executor.cores", defaultCores());
  }

  /** A standalone executor takes all of its worker's cores. On YARN and Kubernetes it takes one. */
  private int defaultCores() {
    if (!context().master().matches("(spark://|local-cluster).*")) {
      return 1;
    }
    int executors = spark.sparkContext().statusTracker().getExecutorInfos().length - 1;
    return Math.max(1, parallelism() / Math.max(1, executors));
  }

  /** The tasks that share a local master's heap, whatever spark.default.parallelism says. */
  private int localThreads() {
    Matcher threads = LOCAL_THREADS.matcher(context().master());
    if (!threads.find()) {
      return 1;
    }
    return threads.group(1).equals("*")
        ? Runtime.getRuntime().availableProcessors()
        : Integer.parseInt(threads.group(1));
  }

  /**
   * The most that may be broadcast of one factor. Spark's default threshold allows for sizes that
   * are guesses; ours are exact, so memory sets the limit unless the user has.
   */
  double broadcastBytes() {
    String key = "spark.sql.autoBroadcastJoinThreshold";
    String size = spark.conf().get(key).trim();
    long bytes = size.startsWith("-") ? -1 : new SparkConf(false).getSizeAsBytes(key, size);
    double driver = (double) Runtime.getRuntime().maxMemory() / BROADCAST_HEAP_SHARE;
    return bytes == DEFAULT_THRESHOLD ? Math.min(driver, tileBytes() / 2) : (double) bytes;
  }

  long maxTerms() {
    return maxTerms(spark.conf().get(Limits.MAX_TERMS_SETTING, ""));
  }

  static long maxTerms(String setting) {
    try {
      return setting.isEmpty() ? Limits.DEFAULT_MAX_TERMS : (long) Double.parseDouble(setting);
    } catch (NumberFormatException e) {
      throw new StokesException(
          Limits.MAX_TERMS_SETTING + " must be a number, but it is '" + setting + "'", e);
    }
  }
}

package dev.stokes.cli;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.io.file.Storage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import scala.Tuple2;

/** The options for Spark, and the session that they start when it is first needed. */
final class SparkOptions {
  private static final String HADOOP_PREFIX = "spark.hadoop.";

  /** Set by the launcher when no Hadoop settings would reach a submitted run. */
  private static final String PLAIN_FILES_PROPERTY = "stokes.plainFiles";

  /** Ends a trial run; see {@link Main#TRIAL_PROPERTY}. */
  static final class NeedsSubmit extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  @Option(
      names = "--master",
      order = 200,
      paramLabel = "URL",
      description = "The Spark master. Default: local[*].")
  @Nullable String master;

  @Option(
      names = "--conf",
      order = 201,
      paramLabel = "K=V",
      description = "A Spark setting. May be repeated.")
  Map<String, String> settings = new LinkedHashMap<>();

  /** The session of a caller in this process, which then serves for all. */
  @Nullable SparkSession given;

  private @Nullable SparkContext context;

  /** Ends a trial run before something that only a submitted one should do. */
  static void requireSubmit() {
    if (Boolean.getBoolean(Main.TRIAL_PROPERTY)) {
      throw new NeedsSubmit();
    }
  }

  /** The session: one that is running, left as it is, or else a new one. */
  SparkSession session() {
    requireSubmit();
    if (given != null) {
      return given;
    }
    return SparkSession.getDefaultSession().isDefined()
        ? SparkSession.getDefaultSession().get()
        : started(conf -> SparkSession.builder().config(conf).getOrCreate());
  }

  /** The context alone, for work that needs no Spark SQL. A later session shares it. */
  SparkContext context() {
    requireSubmit();
    if (context == null) {
      boolean hasSession = given != null || SparkSession.getDefaultSession().isDefined();
      context =
          hasSession
              ? Sessions.usable(session()).sparkContext()
              : started(SparkContext::getOrCreate);
    }
    return context;
  }

  private <T> T started(Function<SparkConf, T> start) {
    SparkConf conf =
        conf().setIfMissing("spark.app.name", "stokes").setIfMissing("spark.master", "local[*]");
    if (System.getProperty("log4j2.configurationFile") == null) {
      conf.setIfMissing("spark.log.level", "WARN");
    }
    try {
      return start.apply(conf);
    } catch (Exception e) { // Scala throws SparkException, which is checked, without declaring it.
      if (e instanceof IllegalArgumentException
          || String.valueOf(e.getMessage()).contains("aster URL")) {
        throw new StokesException("Spark refused its settings: " + e.getMessage(), e);
      }
      throw e;
    }
  }

  /** Whether the options or the environment name a Spark to use. */
  boolean isAskedFor() {
    return master != null || !settings.isEmpty() || isSubmitted();
  }

  /** A submitted run has a master, whether the user submitted it or a trial run asked for it. */
  private static boolean isSubmitted() {
    return System.getProperty("spark.master") != null;
  }

  /**
   * The files that the session would see, in a trial run too if the launcher knows no settings for
   * them.
   */
  Storage plainStorage() {
    return Boolean.getBoolean(Main.TRIAL_PROPERTY) && Boolean.getBoolean(PLAIN_FILES_PROPERTY)
        ? Storage.withDefaults(this::session, warning -> System.err.println("warning: " + warning))
        : storage();
  }

  /** The same for reading a path, which a trial run would use up if it is a pipe. */
  Storage plainStorage(String path) {
    Storage plain = plainStorage();
    return plain.locate(path).isStream() ? storage() : plain;
  }

  /** The files that the session would see. */
  Storage storage() {
    requireSubmit();
    if (SparkSession.getDefaultSession().isDefined()) {
      return Storage.of(session());
    }
    // As a session would have them: each setting as it stands, and those for Hadoop unprefixed.
    Configuration hadoop = new Configuration();
    for (String prefix : List.of(HADOOP_PREFIX, "")) {
      for (Tuple2<String, String> setting : conf().getAllWithPrefix(prefix)) {
        hadoop.set(setting._1(), setting._2());
      }
    }
    return new Storage(hadoop, this::session);
  }

  private SparkConf conf() {
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    return master == null ? conf : conf.setMaster(master);
  }
}

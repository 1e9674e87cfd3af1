package dev.stokes.io.file;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Sessions;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/**
 * Reaches files through Hadoop, and starts Spark only for those that need it.
 *
 * @param hadoop the settings of the file systems
 * @param spark gives the session
 * @param warnings takes doubts about a file that is read
 */
public record Storage(
    Configuration hadoop, Supplier<SparkSession> spark, Consumer<String> warnings) {
  /** Hadoop would take all that comes before any colon for a scheme, as in {@code run-12:30}. */
  private static final Pattern ROOTED = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*:)?/");

  /** Sends warnings to Spark's log. */
  public Storage(Configuration hadoop, Supplier<SparkSession> spark) {
    this(hadoop, spark, warning -> LoggerFactory.getLogger("dev.stokes").warn(warning));
  }

  /** The same files, with warnings sent elsewhere. */
  public Storage warningTo(Consumer<String> sink) {
    return new Storage(hadoop, spark, sink);
  }

  /** The files that a session sees. */
  public static Storage of(SparkSession spark) {
    Sessions.usable(spark);
    return new Storage(new Cluster(spark).hadoop(), () -> spark);
  }

  /** The files that a session would see if it had no settings for them. */
  public static Storage withDefaults(Supplier<SparkSession> spark, Consumer<String> warnings) {
    return new Storage(FileSystems.DEFAULTS, spark, warnings);
  }

  /** The file or folder with a name, in which no character is a pattern or an escape. */
  public Location locate(String name) {
    try {
      Path path = ROOTED.matcher(name).lookingAt() ? new Path(name) : new Path(null, null, name);
      FileSystem system = FileSystems.of(path, hadoop);
      return new Location(name, system, system.makeQualified(path), null);
    } catch (IOException | IllegalArgumentException e) {
      throw new StokesException("'" + name + "' is not a usable path: " + e.getMessage(), e);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException missing) {
        throw new StokesException(
            name
                + ": add the jars of its file system to Spark, such as hadoop-aws for s3a: "
                + missing.getMessage(),
            e);
      }
      throw e;
    }
  }
}

package dev.stokes.io;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import java.io.IOException;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * Reaches files through Hadoop, and starts Spark only for those that need it.
 *
 * @param hadoop the settings of the file systems
 * @param spark gives the session
 * @hidden
 */
@Internal
public record Storage(Configuration hadoop, Supplier<SparkSession> spark) {
  /** The files that a session sees. */
  public static Storage of(SparkSession spark) {
    return new Storage(spark.sparkContext().hadoopConfiguration(), () -> spark);
  }

  /** The file or folder with a name. */
  public Location locate(String name) {
    try {
      Path path = new Path(name);
      FileSystem system = path.getFileSystem(hadoop);
      // Without checksum files, which would refuse a CSV file once its owner had edited it.
      FileSystem raw = system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
      return new Location(name, raw, raw.makeQualified(path));
    } catch (IOException | IllegalArgumentException e) {
      throw new StokesException("'" + name + "' is not a usable path: " + e.getMessage(), e);
    }
  }
}

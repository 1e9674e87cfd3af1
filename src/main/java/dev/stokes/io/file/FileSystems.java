package dev.stokes.io.file;

import java.io.IOException;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * Finds the file system of a path. This stands apart from {@link Storage}, which must load without
 * Hadoop to tell a Spark Connect client what to do.
 */
public final class FileSystems {

  /** Stands for Hadoop's defaults, which take a second to load and mean nothing to a local file. */
  static final Configuration DEFAULTS = new Configuration(false);

  private FileSystems() {}

  /** Without local checksum files, which would refuse a CSV file once its owner had edited it. */
  public static FileSystem of(Path path, Configuration hadoop) throws IOException {
    boolean unset = DEFAULTS.equals(hadoop);
    if (unset
        && Objects.requireNonNullElse(path.toUri().getScheme(), "file").equals("file")
        && path.toUri().getAuthority() == null) {
      RawLocalFileSystem disk = new RawLocalFileSystem();
      disk.initialize(disk.getUri(), hadoop);
      return disk;
    }
    FileSystem system = path.getFileSystem(unset ? new Configuration() : hadoop);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }
}

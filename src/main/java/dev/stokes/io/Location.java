package dev.stokes.io;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import java.io.BufferedInputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file or folder, with the name by which the user knows it.
 *
 * <p>A write goes to a new name beside the target, and two renames put it in place: the old data
 * moves aside, and the new moves in. Should the process die between them, the next read finds the
 * old data where it was moved. So the target is never half-written, and never lost.
 *
 * @param name the name for messages
 * @param system the file system
 * @param path the full path
 * @hidden
 */
@Internal
public record Location(String name, FileSystem system, Path path) {
  /** Work on a file that may fail. */
  public interface Work<A, R> {
    /** Does the work. */
    R apply(A argument) throws IOException;
  }

  /** Writes something that may fail. */
  public interface Writing<A> {
    /** Writes to a destination. */
    void to(A destination) throws IOException;
  }

  /** Runs work, and turns a failure to read into a refusal that names the file. */
  <R> R reading(Work<Location, R> work) {
    try {
      boolean interrupted = !exists() && !path.isRoot() && aside().exists();
      Location source = interrupted ? aside() : this;
      if (!source.exists()) {
        throw refuse("no such file or folder");
      }
      return work.apply(source);
    } catch (IOException e) {
      throw new StokesException(name + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /** Reads the file as lines of text. */
  public <R> R readLines(Work<Lines, R> work) {
    return reading(
        source -> {
          try (InputStream in = source.open()) {
            return work.apply(Lines.of(name, in));
          }
        });
  }

  InputStream open() throws IOException {
    if (isDirectory()) {
      throw refuse("expected a file, but this is a folder");
    }
    return new BufferedInputStream(system.open(path));
  }

  boolean exists() throws IOException {
    return system.exists(path);
  }

  boolean isDirectory() throws IOException {
    return system.getFileStatus(path).isDirectory();
  }

  long length() throws IOException {
    return system.getFileStatus(path).getLen();
  }

  Location child(String child) {
    return new Location(name + "/" + child, system, new Path(path, child));
  }

  boolean hasExtension(String extension) {
    return name.regionMatches(
        true, name.length() - extension.length(), extension, 0, extension.length());
  }

  /** The path for Spark's readers, which would take some characters in it as a pattern. */
  String literalPattern() {
    return path.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }

  StokesException refuse(String cause) {
    return new StokesException(name + ": " + cause);
  }

  /** Refuses a target that a write would refuse, so that no work is wasted on it. */
  public void checkWritable(boolean overwrite) {
    try {
      if (path.isRoot() || (exists() && isDirectory() && !ParquetFormat.holdsOnlyParquet(this))) {
        throw refuse("this folder holds other things than a stored form, so it is never replaced");
      }
      if (!overwrite && (exists() || aside().exists())) {
        throw refuse("it exists already; ask to overwrite it, or choose another path");
      }
    } catch (IOException e) {
      throw new StokesException(name + ": cannot be written: " + e.getMessage(), e);
    }
  }

  /** Writes a text file in UTF-8, whole or not at all. */
  public void writeText(boolean overwrite, Writing<Writer> content) {
    write(overwrite, draft -> draft.createText(content));
  }

  void createText(Writing<Writer> content) throws IOException {
    try (Writer out =
        new BufferedWriter(
            new OutputStreamWriter(system.create(path, false), StandardCharsets.UTF_8))) {
      content.to(out);
    }
  }

  /** Writes a file or folder, whole or not at all. */
  void write(boolean overwrite, Writing<Location> content) {
    checkWritable(overwrite);
    Location draft = sibling(".unfinished-" + UUID.randomUUID());
    try {
      try {
        content.to(draft);
        checkWritable(overwrite);
        if (exists()) {
          system.delete(aside().path, true);
          moveTo(aside());
        }
        draft.moveTo(this);
        system.delete(aside().path, true);
      } finally {
        system.delete(draft.path, true);
      }
    } catch (IOException e) {
      throw new StokesException(name + ": cannot be written: " + e.getMessage(), e);
    }
  }

  private void moveTo(Location target) throws IOException {
    if (!system.rename(path, target.path)) {
      throw new IOException("could not rename " + path + " to " + target.path);
    }
  }

  private Location aside() {
    return sibling(".being-replaced");
  }

  private Location sibling(String suffix) {
    return new Location(name, system, path.suffix(suffix));
  }
}

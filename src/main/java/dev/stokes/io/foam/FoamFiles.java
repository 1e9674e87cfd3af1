package dev.stokes.io.foam;

import dev.stokes.io.file.FileSystems;
import dev.stokes.io.file.Gzip;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.RemoteFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The files of one rank at one time, by their roles: "faces", say, or the name of an array.
 *
 * @param name the rank's folder, for messages
 * @param block its place in a collated file
 * @param root the case's folder, from which includes may start
 */
@SuppressWarnings("serial") // The map is a TreeMap.
record FoamFiles(String name, int block, Map<String, RemoteFile> files, Path root, Settings hadoop)
    implements Serializable {
  /** Gives Hadoop's settings, which are too large to send with each rank. */
  interface Settings extends Serializable {
    Configuration get();
  }

  boolean has(String role) {
    return files.containsKey(role);
  }

  RemoteFile file(String role) {
    return Objects.requireNonNull(files.get(role));
  }

  <R> R read(String role, Location.Work<FoamFile, R> work) {
    return read(file(role), block, work);
  }

  private <R> R read(RemoteFile file, int rank, Location.Work<FoamFile, R> work) {
    return file.read(
        hadoop.get(),
        in -> {
          InputStream bytes = Lines.narrowed(in);
          boolean asStored = bytes.equals(in) && !Gzip.isInflated(in);
          return work.apply(
              new FoamFile(
                  new FoamTokens(file.name(), bytes, asStored ? file.length() : Long.MAX_VALUE),
                  rank));
        });
  }

  /** A file's entries up to a key. */
  FoamDictionary dictionary(String role, String stop) {
    Deque<RemoteFile> open = new ArrayDeque<>(List.of(file(role)));
    return read(
        role,
        file ->
            FoamDictionary.of(file, (from, path, work) -> include(open, from, path, work), stop));
  }

  private boolean include(
      Deque<RemoteFile> open, FoamFile from, String text, Location.Work<FoamFile, Boolean> work)
      throws IOException {
    String relative =
        text.replaceFirst("^(\\$FOAM_CASE|\\$\\{FOAM_CASE}|<case>)/", "./")
            .replaceFirst("^<(constant|system)>/", "$1/");
    if (relative.isBlank()) {
      return false;
    }
    Path path =
        new Path(
            relative.equals(text) ? open.element().path().getParent() : root,
            new Path(null, null, relative));
    if (open.stream().anyMatch(file -> file.path().equals(path))) {
      throw from.tokens.refuse("the includes form a loop through " + Lines.quote(text));
    }
    Location file =
        new Location(
            open.getLast().name() + ", include " + Lines.quote(text),
            FileSystems.of(path, hadoop.get()),
            path,
            null);
    if (!file.exists() || file.isDirectory() || file.isStream()) {
      return false;
    }
    open.push(RemoteFile.of(file));
    try {
      return read(open.element(), 0, work);
    } finally {
      open.pop();
    }
  }
}

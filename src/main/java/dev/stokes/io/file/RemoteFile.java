package dev.stokes.io.file;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Cluster;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A file as a task can be told of it: where it is, and what the driver saw there. If the tasks
 * cannot see the same, the bytes come along as broadcasts; see {@link SharedDisks}.
 *
 * @param name its name for messages
 * @param modified the time of its last change
 * @param chunks its bytes in runs of {@link #CHUNK}, or null if tasks read the path themselves
 */
@SuppressWarnings("serial") // The list is an ArrayList.
public record RemoteFile(
    String name, Path path, long length, long modified, @Nullable List<Broadcast<byte[]>> chunks)
    implements Serializable {
  private static final int CHUNK = 4 << 20;

  /** A task's complaint that it does not see what the driver saw. */
  static final class Unseen extends FileNotFoundException {
    private static final long serialVersionUID = 1L;

    Unseen() {
      super("it has changed since the read began, or an executor does not see the driver's copy");
    }
  }

  /** The description of a file. */
  public static RemoteFile of(Location file) throws IOException {
    return of(file.name(), file.system().getFileStatus(file.path()));
  }

  /** The description of an entry of a folder. */
  public static RemoteFile of(String name, FileStatus file) {
    return new RemoteFile(name, file.getPath(), file.getLen(), file.getModificationTime(), null);
  }

  /** The same file with its bytes. Spark spills them to disk, so the driver holds one chunk. */
  RemoteFile carried(Cluster cluster, Configuration hadoop) throws IOException {
    List<Broadcast<byte[]>> all = new ArrayList<>();
    try (InputStream in = openStored(hadoop)) {
      for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
        all.add(cluster.context().broadcast(chunk));
      }
    }
    return new RemoteFile(name, path, length, modified, all);
  }

  /** Reads the file's bytes, inflated if they are gzipped. */
  public <R> R read(Configuration hadoop, Location.Work<InputStream, R> work) {
    try (InputStream in = open(hadoop)) {
      return work.apply(in);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The refusal for a failure to read the file. */
  public StokesException unreadable(IOException cause) {
    return new StokesException(name + ": cannot be read: " + cause.getMessage(), cause);
  }

  /** Opens the file, inflated if it is gzipped. The caller closes it. */
  public InputStream open(Configuration hadoop) throws IOException {
    return Gzip.inflated(name, openStored(hadoop));
  }

  /** Opens the bytes as they are stored. The caller closes them. */
  public FSDataInputStream openStored(Configuration hadoop) throws IOException {
    if (chunks != null) {
      return new FSDataInputStream(new Chunks(chunks, length));
    }
    if (!isSeen(hadoop)) {
      throw new Unseen();
    }
    return FileSystems.of(path, hadoop).open(path);
  }

  /** Whether this process sees the same file at the path. Hosts may round its time differently. */
  boolean isSeen(Configuration hadoop) throws IOException {
    try {
      FileStatus here = FileSystems.of(path, hadoop).getFileStatus(path);
      return here.getLen() == length && Math.abs(here.getModificationTime() - modified) < 1000;
    } catch (FileNotFoundException | AccessDeniedException e) {
      return false;
    }
  }

  private static final class Chunks extends FSInputStream {
    private final List<Broadcast<byte[]>> chunks;
    private final long length;
    private long position;

    Chunks(List<Broadcast<byte[]>> chunks, long length) {
      this.chunks = chunks;
      this.length = length;
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int from, int most) {
      if (position >= length) {
        return most == 0 ? 0 : -1;
      }
      byte[] chunk = chunks.get((int) (position / CHUNK)).value();
      int count = Math.min(most, chunk.length - (int) (position % CHUNK));
      System.arraycopy(chunk, (int) (position % CHUNK), into, from, count);
      position += count;
      return count;
    }

    @Override
    public int available() {
      return (int) Math.min(Integer.MAX_VALUE, Math.max(0, length - position));
    }

    @Override
    public void seek(long target) {
      position = target;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public boolean seekToNewSource(long target) {
      return false;
    }
  }
}

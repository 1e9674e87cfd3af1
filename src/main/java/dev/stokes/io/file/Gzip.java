package dev.stokes.io.file;

import dev.stokes.StokesException;
import dev.stokes.text.Numbers;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Inflates a stream if it is gzipped, within a limit. */
public final class Gzip extends FilterInputStream {
  /** The first bytes of a gzipped file. */
  private static final byte[] MAGIC = {0x1f, (byte) 0x8b, 8};

  /** Past its first 64 MB, a file may inflate to this many times its size. */
  private static final int MAX_RATIO = 200;

  private static final long FREE_BYTES = 64 << 20;

  private final String name;
  private final Counting source;

  private static final class Counting extends GZIPInputStream {
    long packed;
    long inflated;

    Counting(InputStream in) throws IOException {
      super(in, 1 << 16);
    }

    @Override
    protected void fill() throws IOException {
      super.fill();
      packed += len;
    }
  }

  private Gzip(String name, Counting source) {
    super(source);
    this.name = name;
    this.source = source;
  }

  /** A stream of the same bytes, inflated if need be, that supports marks. */
  public static InputStream inflated(String name, InputStream stream) throws IOException {
    InputStream in = new BufferedInputStream(stream);
    in.mark(MAGIC.length);
    boolean packed = Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    in.reset();
    try {
      return packed ? new Inflated(new Gzip(name, new Counting(in))) : in;
    } catch (IOException e) {
      in.close();
      throw broken(name, 0, e);
    }
  }

  private static final class Inflated extends BufferedInputStream {
    Inflated(InputStream in) {
      super(in);
    }
  }

  /** Whether a stream from {@link #inflated} was gzipped. */
  public static boolean isInflated(InputStream stream) {
    return stream instanceof Inflated;
  }

  /** Whether a file is gzipped. */
  public static boolean isUsedBy(Location file) throws IOException {
    return file.startsWith(MAGIC);
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    try {
      int count = source.read(into, from, length);
      source.inflated += Math.max(0, count);
      if (source.inflated > Math.max(FREE_BYTES, MAX_RATIO * source.packed)) {
        throw new StokesException(
            "%s: it inflates past the limit, which is 64 MB or %s times its size; unpack it first"
                .formatted(name, MAX_RATIO));
      }
      return count;
    } catch (EOFException | ZipException e) {
      throw broken(name, source.inflated, e);
    }
  }

  private static StokesException broken(String name, long at, IOException cause) {
    return new StokesException(
        "%s: the gzip data is %s after %s bytes"
            .formatted(
                name, cause instanceof EOFException ? "truncated" : "damaged", Numbers.count(at)),
        cause);
  }
}

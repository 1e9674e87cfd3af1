package dev.stokes.io.file;

import dev.stokes.StokesException;
import dev.stokes.text.Numbers;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text file, however it was saved. This is the one place that decodes text: UTF-8,
 * UTF-16 and UTF-32 with or without a byte-order mark, or else Windows-1252, with any line ends.
 */
public final class Lines {
  private static final int MAX_LINE = 8 << 20;
  private static final int SNIFFED_BYTES = 1 << 16;
  private static final char END_OF_FILE_MARK = 0x1A;

  private final String name;
  private final Reader reader;
  private final Charset charset;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int limit;
  private boolean afterCarriageReturn;
  private long number;

  private Lines(String name, Reader reader, Charset charset) {
    this.name = name;
    this.reader = reader;
    this.charset = charset;
  }

  /** The lines of a stream, which the caller closes. */
  public static Lines of(String name, InputStream stream) throws IOException {
    InputStream in = new BufferedInputStream(stream);
    in.mark(SNIFFED_BYTES);
    Charset charset = charsetOf(in.readNBytes(SNIFFED_BYTES));
    in.reset();
    return new Lines(name, new InputStreamReader(in, charset), charset);
  }

  public static Lines of(String name, String text) {
    return new Lines(name, new StringReader(text), StandardCharsets.UTF_8);
  }

  /** Wide encodings show in a byte-order mark, or in the zero bytes of a first ASCII character. */
  public static Charset charsetOf(byte[] start) {
    int[] b = new int[4];
    for (int i = 0; i < b.length; i++) {
      b[i] = i < start.length ? start[i] & 0xFF : -1;
    }
    if (b[0] == 0 && b[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (b[1] == 0 || (b[0] == 0xFF && b[1] == 0xFE)) {
      return b[2] == 0 && b[3] == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    if (b[0] == 0 || (b[0] == 0xFE && b[1] == 0xFF)) {
      return StandardCharsets.UTF_16BE;
    }
    boolean malformed =
        StandardCharsets.UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), false)
            .isError();
    return malformed && b[0] != 0xEF ? Charset.forName("windows-1252") : StandardCharsets.UTF_8;
  }

  /** A stream that supports marks, in UTF-8 if it was in a wider encoding. */
  public static InputStream narrowed(InputStream in) throws IOException {
    in.mark(4);
    Charset charset = charsetOf(in.readNBytes(4));
    in.reset();
    return charset.name().matches("UTF-(16|32).*")
        ? transcoded(new InputStreamReader(in, charset))
        : in;
  }

  private static InputStream transcoded(Reader text) {
    return new InputStream() {
      private final char[] block = new char[SNIFFED_BYTES];
      private InputStream bytes = nullInputStream();

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] into, int from, int length) throws IOException {
        int count = bytes.available() > 0 ? 0 : text.read(block);
        if (count > 0) {
          bytes =
              new ByteArrayInputStream(
                  new String(block, 0, count).getBytes(StandardCharsets.UTF_8));
        }
        return count < 0 ? -1 : bytes.read(into, from, length);
      }
    };
  }

  /** The file's name in messages. */
  public String name() {
    return name;
  }

  public Charset charset() {
    return charset;
  }

  /** The number of the line last returned, from 1. */
  public long number() {
    return number;
  }

  /** The next line without its end, or null after the last. */
  public @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    boolean ended = false;
    while (!ended && fill()) {
      if (afterCarriageReturn && buffer[position] == '\n') {
        position++;
      }
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      line.append(buffer, start, position - start);
      ended = position < limit;
      afterCarriageReturn = ended && buffer[position++] == '\r';
      if (line.length() > MAX_LINE) {
        throw refuse(
            number + 1, "the line is longer than " + Numbers.count(MAX_LINE) + " characters");
      }
    }
    if (!ended && line.isEmpty()) {
      return null;
    }
    number++;
    return clean(line.toString());
  }

  /** Drops invisible marks, and makes the spaces and minus signs of word processors plain. */
  public static String clean(String line) {
    for (int i = 0; i < line.length(); i++) {
      if (line.charAt(i) >= 0x80 || line.charAt(i) == END_OF_FILE_MARK) {
        return line.replaceAll("[\\p{Cf}\\x1A]", "").replaceAll("\\p{Zs}", " ").replace('−', '-');
      }
    }
    return line;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
    }
    return limit > 0;
  }

  /** Runs work, and blames its refusal on a line. */
  public void blame(long line, Runnable work) {
    try {
      work.run();
    } catch (StokesException e) {
      throw refuse(line, String.valueOf(e.getMessage()));
    }
  }

  /** Reads a value from the current line, and blames a refusal on that line. */
  public <T> T parse(Supplier<T> reader) {
    return StokesException.at(() -> place(name, number), reader);
  }

  public StokesException refuse(String cause) {
    return refuse(number, cause);
  }

  public StokesException refuse(long line, String cause) {
    return new StokesException(place(name, line) + ": " + cause);
  }

  public static String place(String name, long line) {
    return line == 0 ? name : name + ", line " + line;
  }

  /** Text from a file, fit to quote in a message. */
  public static String quote(String text) {
    String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }
}

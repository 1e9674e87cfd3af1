package dev.stokes.io.foam;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Numerals;
import dev.stokes.text.Numbers;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * One of OpenFOAM's files as tokens and lists of numbers, read straight from its bytes. Not
 * thread-safe.
 */
final class FoamTokens {
  /** What {@link #peek} gives at the end. */
  static final int END = -1;

  private static final int BUFFER = 1 << 16;

  /** No number is longer, so one lies whole in the buffer if this many bytes do. */
  private static final int NUMBER = 64;

  private static final int MAX_WORD = 1 << 20;

  final String name;
  private final InputStream in;
  private final byte[] buffer = new byte[BUFFER + 1];
  final ByteBuffer view = ByteBuffer.wrap(buffer).order(ByteOrder.LITTLE_ENDIAN);
  private int position;
  private int limit;

  /** The bytes before the buffer, and the most that may be read in all. */
  private long passed;

  private long end;

  /** The line, or 0 once binary data has made lines meaningless. */
  private long line = 1;

  /** Reads a stream of this length, or of the largest long if that is not known. */
  FoamTokens(String name, InputStream in, long length) {
    this.name = name;
    this.in = in;
    end = length;
  }

  /** Says whether this many bytes follow, and brings them into the buffer. */
  private boolean has(int bytes) throws IOException {
    if (limit - position < bytes) {
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      passed += position;
      limit -= position;
      position = 0;
      limit +=
          in.readNBytes(
              buffer, limit, (int) Math.max(0, Math.min(BUFFER - limit, end - passed - limit)));
      buffer[limit] = 0;
    }
    return limit - position >= bytes;
  }

  /** The most bytes that can follow. */
  long left() {
    return end - passed - position;
  }

  /** Whether that is their true number. */
  boolean knowsLength() {
    return end < Long.MAX_VALUE;
  }

  /** Ends the file after this many more bytes, which were stated at the current place. */
  void endAfter(long bytes) {
    if (bytes > left()) {
      throw truncated("a rank's block states " + Numbers.count(bytes) + " bytes, but fewer follow");
    }
    end = passed + position + bytes;
    limit = (int) Math.min(limit, end - passed);
    buffer[limit] = 0;
  }

  /** Passes some bytes without reading them. */
  void skip(long bytes) throws IOException {
    long beyond = bytes - (limit - position);
    if (bytes > left()) {
      throw truncated("it ends within a rank's block");
    }
    line = 0;
    position += (int) Math.min(bytes, limit - position);
    try {
      in.skipNBytes(beyond);
    } catch (EOFException e) {
      throw truncated("it ends within a rank's block");
    }
    passed += Math.max(0, beyond);
  }

  /** The next character past blanks and comments, which is left to be read. */
  int peek() throws IOException {
    while (position < limit || has(1)) {
      int c = buffer[position] & 0xFF;
      if (c <= ' ') {
        line += c == '\n' && line > 0 ? 1 : 0;
        position++;
      } else if (c == '/'
          && has(2)
          && (buffer[position + 1] == '/' || buffer[position + 1] == '*')) {
        skipComment(buffer[position + 1] == '*');
      } else if (c == 0xEF && passed + position == 0 && has(3) && (buffer[1] & 0xFF) == 0xBB) {
        position += 3; // A byte-order mark.
      } else {
        return c;
      }
    }
    return END;
  }

  private void skipComment(boolean block) throws IOException {
    position += 2;
    if (block) {
      upTo('*', '/');
    }
    while (!block && has(1) && buffer[position] != '\n' && buffer[position] != '\r') {
      position++;
    }
  }

  private void upTo(char first, char second) throws IOException {
    for (; !has(2) || buffer[position] != first || buffer[position + 1] != second; position++) {
      if (!has(2)) {
        throw truncated("it ends before " + first + second);
      }
      line += buffer[position] == '\n' && line > 0 ? 1 : 0;
    }
    position += 2;
  }

  /** Takes the next character if it is this one. */
  boolean takeIf(char wanted) throws IOException {
    boolean found = (position < limit && buffer[position] == wanted) || peek() == wanted;
    position += found ? 1 : 0;
    return found;
  }

  void expect(char wanted) throws IOException {
    if (!takeIf(wanted)) {
      throw unexpected("'" + wanted + "'");
    }
  }

  /**
   * The next token. A string keeps its first quote, and code between #{ and #} is given as "#{".
   */
  String token() throws IOException {
    int first = peek();
    if (first == END) {
      throw truncated("it ends within an entry");
    }
    if ("(){}[];".indexOf(first) >= 0) {
      position++;
      return Character.toString(first);
    }
    if (first == '#' && has(2) && buffer[position + 1] == '{') {
      upTo('#', '}');
      return "#{";
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    text.write(buffer[position++]);
    // A name may hold brackets, as div(phi,U) and ${a} do. A count is followed by one.
    boolean numeric = Character.isDigit(first) || first == '-' || first == '.';
    for (int depth = 0, last = 0; has(1); last = buffer[position++]) {
      int c = buffer[position] & 0xFF;
      boolean opens = !numeric && (c == '(' || (c == '{' && first == '$' && text.size() == 1));
      boolean closes = depth > 0 && (c == ')' || c == '}');
      if (first == '"'
          ? c == '"' && last != '\\'
          : !opens
              && !closes
              && (c <= ' ' || "(){}[];\"".indexOf(c) >= 0 || (c == '/' && first != '$'))) {
        position += first == '"' ? 1 : 0;
        return text.toString(StandardCharsets.UTF_8);
      }
      depth += opens ? 1 : closes ? -1 : 0;
      text.write(c);
      if (text.size() > MAX_WORD) {
        throw refuse("a word is longer than " + Numbers.count(MAX_WORD) + " bytes");
      }
    }
    if (first == '"') {
      throw truncated("it ends within a string");
    }
    return text.toString(StandardCharsets.UTF_8);
  }

  /** Whether a word comes next. */
  boolean isAt(String word) throws IOException {
    return peek() != END
        && has(word.length())
        && new String(buffer, position, word.length(), StandardCharsets.ISO_8859_1).equals(word);
  }

  /** Whether a count comes next. */
  boolean isAtCount() throws IOException {
    return peek() >= '0' && peek() <= '9';
  }

  /** A whole number in text. */
  long whole() throws IOException {
    if (position < limit && buffer[position] == ' ') {
      position++;
    }
    if (limit - position < NUMBER || buffer[position] < '0') {
      peek();
      has(NUMBER);
    }
    byte[] bytes = buffer;
    boolean negative = bytes[position] == '-';
    int first = negative ? position + 1 : position;
    int at = first;
    long value = 0;
    for (int digit = bytes[at] - '0'; digit >= 0 && digit <= 9; digit = bytes[++at] - '0') {
      value = 10 * value + digit;
    }
    if (at == first
        || at - first > Numerals.MAX_LONG_DIGITS
        || bytes[at] == '.'
        || bytes[at] == 'e') {
      throw unexpected("a whole number");
    }
    position = at;
    return negative ? -value : value;
  }

  /**
   * A real number in text, which is NaN for the words that a solver writes once it has diverged.
   */
  double real() throws IOException {
    peek();
    has(NUMBER);
    byte[] bytes = buffer;
    int at = position;
    while (bytes[at] > ')' && bytes[at] != ';' && bytes[at] != '}' && bytes[at] != '/') {
      at++;
    }
    double value = Numerals.decimal(bytes, position, at);
    if (Double.isNaN(value)
        && !new String(bytes, position, at - position, StandardCharsets.ISO_8859_1)
            .matches("(?i)[-+]?(nan|inf(inity)?)")) {
      throw unexpected("a number");
    }
    position = at;
    return value;
  }

  /**
   * Takes up to this many binary values of a size, and at least one. They are then in {@link
   * #view}, from its position to its limit.
   */
  int take(long most, int size) throws IOException {
    line = 0;
    if (!has(size)) {
      throw truncated("it ends within a list");
    }
    int count = (int) Math.min(most, (limit - position) / size);
    view.limit(position + count * size).position(position);
    position += count * size;
    return count;
  }

  String place() {
    return line > 0 ? Lines.place(name, line) : name + ", byte " + Numbers.count(passed + position);
  }

  StokesException refuse(String cause) {
    return new StokesException(place() + ": " + cause);
  }

  StokesException truncated(String how) {
    return refuse("the file is truncated: " + how);
  }

  StokesException unexpected(String expected) throws IOException {
    return peek() == END
        ? truncated("it ends before " + expected)
        : refuse("expected " + expected + ", but found " + Lines.quote(token()));
  }
}

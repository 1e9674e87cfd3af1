package dev.stokes.io.mesh;

import dev.stokes.io.file.Lines;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Ints;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The numbers in a file that holds them as text or as binary, among lines of text. */
final class Values extends Words {
  /** Room for more values than this is made at once. */
  private static final int MANY = 1 << 16;

  private static final int WIDE = 1024;

  private final ByteBuffer view = ByteBuffer.wrap(buffer);
  private final long[] wide = new long[WIDE];
  private boolean binary;
  private boolean pastBinary;
  private boolean placeless;

  Values(String name, InputStream in) {
    super(name, in);
  }

  Values(String name, byte[] bytes, int from, int to) {
    super(name, bytes, from, to);
  }

  /** Makes the numbers that follow binary. */
  Values binary(ByteOrder order) {
    binary = true;
    view.order(order);
    return this;
  }

  /** Leaves lines and bytes out of refusals, since the name says where the values are. */
  Values placeless() {
    placeless = true;
    return this;
  }

  boolean isBinary() {
    return binary;
  }

  /** Moves from a line of text to the numbers after it. */
  void begin() throws IOException {
    if (binary) {
      endLine();
    }
  }

  private int take(int bytes) throws IOException {
    pastBinary = true;
    if (!has(bytes)) {
      throw truncated("it ends among its numbers");
    }
    position += bytes;
    return position - bytes;
  }

  long whole(Primitive type) throws IOException {
    return binary ? type.whole(view, take(type.bytes)) : require("a number").toWhole();
  }

  double real(Primitive type) throws IOException {
    return binary ? type.real(view, take(type.bytes)) : require("a number").toReal();
  }

  long count(Primitive type, String what) throws IOException {
    return checkedCount(whole(type), what);
  }

  /** Reads a coordinate, which must be finite. */
  double coordinate(Primitive type) throws IOException {
    double value = binary ? real(type) : require("a number").toCoordinate();
    if (!Double.isFinite(value)) {
      throw refuse("a coordinate is not finite");
    }
    return value;
  }

  void skip(long bytes) throws IOException {
    for (long left = bytes; left > 0; left -= Math.min(left, 1024)) {
      take((int) Math.min(left, 1024));
    }
  }

  /** Adds a stated number of whole numbers, each of which must fit an int, to a list. */
  Ints wholes(Primitive type, long count, String what, Ints out) throws IOException {
    if (count > MANY) {
      out.reserve(room(type, count));
    }
    for (long done = 0; done < count; ) {
      int run = binary ? 0 : plainWholes(out, count - done, true);
      if (run == 0) {
        run = run(type, done, count, what);
        out.reserve(run);
        copyWholes(type, run, out);
      }
      done += run;
    }
    return out;
  }

  /** As many of some stated values as the rest of the file can hold. */
  int room(Primitive type, long count) throws IOException {
    return (int) Math.min(Math.min(count, 1 << 30), available() / (binary ? type.bytes : 2));
  }

  private void copyWholes(Primitive type, int run, Ints out) {
    int[] into = out.values;
    int at = out.size;
    if (!binary) {
      into[at] = toInt(toWhole());
    } else if (type == Primitive.INT32) {
      for (int i = 0; i < run; i++) {
        into[at + i] = view.getInt(position + i * Integer.BYTES);
      }
    } else if (type.bytes == Long.BYTES && type != Primitive.FLOAT64) {
      narrow(run, into, at);
    } else {
      for (int i = 0; i < run; i++) {
        into[at + i] = toInt(type.whole(view, position + i * type.bytes));
      }
    }
    out.size += run;
    position += binary ? run * type.bytes : 0;
  }

  /** Copies in bulk first, so that the loop that narrows has no branch. */
  private void narrow(int run, int[] into, int at) {
    for (int done = 0; done < run; done += WIDE) {
      int count = Math.min(WIDE, run - done);
      view.position(position + done * Long.BYTES).asLongBuffer().get(wide, 0, count);
      long lost = 0;
      for (int i = 0; i < count; i++) {
        into[at + done + i] = (int) wide[i];
        lost |= wide[i] ^ (int) wide[i];
      }
      for (int i = 0; lost != 0 && i < count; i++) {
        toInt(wide[i]);
      }
    }
  }

  Ints wholes(Primitive type, long count, String what) throws IOException {
    return wholes(type, count, what, new Ints());
  }

  /** Reads a stated number of reals. */
  Doubles reals(Primitive type, long count, String what) throws IOException {
    Doubles out = new Doubles();
    out.reserve(count > MANY ? room(type, count) : 0);
    for (long done = 0; done < count; ) {
      int run = run(type, done, count, what);
      out.reserve(run);
      for (int i = 0; i < run; i++) {
        out.values[out.size++] = binary ? type.real(view, position + i * type.bytes) : toReal();
      }
      position += binary ? run * type.bytes : 0;
      done += run;
    }
    return out;
  }

  /** The number of values that are at hand: those in the buffer, or the next word. */
  private int run(Primitive type, long done, long stated, String what) throws IOException {
    item(type.bytes, done, stated, what);
    return binary ? (int) Math.min(stated - done, (limit - position) / type.bytes) : 1;
  }

  /** Moves to one of a stated number of items: to its first word, or to its bytes. */
  void item(int bytes, long done, long stated, String what) throws IOException {
    pastBinary |= binary;
    if (binary ? !has(bytes) : !next() || first() == '$') {
      throw truncated(
          "it states %s %s, but has %s"
              .formatted(Numbers.count(stated), what, Numbers.count(done)));
    }
  }

  /** The same, and leaves the item's first number to be read. */
  void before(long done, long stated, String what) throws IOException {
    item(1, done, stated, what);
    if (!binary) {
      giveBack();
    }
  }

  /** Passes everything up to and including a keyword, whatever bytes come first. */
  void skipPast(String keyword) throws IOException {
    for (int matched = 0; matched < keyword.length(); ) {
      if (!has(1)) {
        throw truncated("it ends before " + Lines.quote(keyword));
      }
      byte c = buffer[position];
      matched =
          (c | 32) == (keyword.charAt(matched) | 32) ? matched + 1 : c == keyword.charAt(0) ? 1 : 0;
      if (c == '\n' || c == '\r') {
        endLine();
      } else {
        position++;
      }
    }
  }

  @Override
  long line() {
    return pastBinary ? 0 : super.line();
  }

  @Override
  String place() {
    return placeless
        ? name
        : pastBinary ? name + ", byte " + Numbers.count(offset()) : super.place();
  }
}

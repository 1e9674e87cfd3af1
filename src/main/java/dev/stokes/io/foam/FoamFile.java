package dev.stokes.io.foam;

import dev.stokes.engine.term.Limits;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Ints;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One of OpenFOAM's files past its header: its lists, as text or as binary of any width. No count
 * is trusted further than the file's length. Not thread-safe.
 */
final class FoamFile {
  private static final Pattern WIDTH = Pattern.compile("(label|scalar)=([0-9]+)");

  /** A text value takes at least this many bytes, with the blank after it. */
  private static final int LEAST_TEXT = 2;

  final FoamTokens tokens;

  /** The class in its header, such as volScalarField, or "" if it has none. */
  String type = "";

  private boolean binary;

  /** What a collated file says of its blocks. Older ones leave that to their first. */
  private String inner = "";

  private boolean innerBinary;
  private int labelBytes = Integer.BYTES;
  private int scalarBytes = Double.BYTES;

  /** Faces, each of whose points start at its entry of {@code starts}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Faces(int[] starts, int[] corners) {}

  /**
   * Reads the header, if there is one.
   *
   * @param block for a collated file, the rank among those that it holds
   */
  FoamFile(FoamTokens tokens, int block) throws IOException {
    this.tokens = tokens;
    readHeader();
    if (type.equals("decomposedBlockData")) {
      type = inner;
      binary = innerBinary;
      enter(block);
    }
  }

  private void readHeader() throws IOException {
    if (!tokens.isAt("FoamFile")) {
      return;
    }
    tokens.token();
    tokens.expect('{');
    FoamDictionary header = FoamDictionary.inBraces(this);
    type = header.word("class").orElse("");
    binary = header.word("format").orElse("").equals("binary");
    inner = header.word("data.class").orElse("");
    innerBinary = header.word("data.format").orElse("").equals("binary");
    String arch = header.word("arch").orElse("");
    tokens.view.order(arch.contains("MSB") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (Matcher width = WIDTH.matcher(arch); width.find(); ) {
      if (!width.group(2).matches("32|64")) {
        throw tokens.refuse(
            "a %s must have 32 or 64 bits, but the header says %s"
                .formatted(width.group(1), Lines.quote(width.group(2))));
      }
      int bytes = Integer.parseInt(width.group(2)) / Byte.SIZE;
      labelBytes = width.group(1).equals("label") ? bytes : labelBytes;
      scalarBytes = width.group(1).equals("scalar") ? bytes : scalarBytes;
    }
  }

  private void enter(int block) throws IOException {
    for (int rank = 0; ; rank++) {
      if (tokens.peek() == FoamTokens.END) {
        throw tokens.truncated("it has blocks for " + rank + " ranks, and none for the next");
      }
      long size = count();
      tokens.expect('(');
      if (rank == block) {
        tokens.endAfter(size);
        readHeader();
        return;
      }
      long before = tokens.left();
      if (rank == 0) {
        readHeader();
      }
      tokens.skip(Math.max(0, size - (before - tokens.left())));
      tokens.expect(')');
    }
  }

  private long count() throws IOException {
    long count = tokens.whole();
    if (count < 0) {
      throw tokens.refuse("a list cannot have " + count + " entries");
    }
    return count;
  }

  /**
   * A list's stated count, which the file and the heap must have room for, or −1 if it has none.
   */
  private long start(int components, int bytesEach) throws IOException {
    if (!tokens.isAtCount()) {
      return -1;
    }
    long count = count();
    double values = (double) count * components;
    String claim = "it claims " + Numbers.count(count) + " entries, ";
    if (tokens.peek() != '{'
        && values * (binary ? bytesEach : LEAST_TEXT) > (double) tokens.left()) {
      throw tokens.truncated(
          claim + "but has only " + Numbers.count(tokens.left()) + " more bytes");
    }
    if (!Limits.fitsOneProcess(values * Math.min(bytesEach, Integer.BYTES))) {
      throw tokens.refuse(
          claim
              + "which is more than this heap holds for one rank; decompose the case, or give more memory");
    }
    return count;
  }

  /**
   * Passes a list's opening bracket, which an empty binary list may lack, and says whether it is
   * there.
   */
  private boolean opens(long count) throws IOException {
    if (count == 0 && tokens.peek() != '(') {
      return false;
    }
    tokens.expect('(');
    return true;
  }

  /** Whether another entry of a text list follows. */
  private boolean continues(long done, long count) throws IOException {
    if (count >= 0 && done < count && tokens.peek() != ')') {
      return true;
    }
    if (count >= 0 && (done < count || (tokens.peek() != ')' && tokens.peek() != FoamTokens.END))) {
      throw tokens.refuse(
          "the list states %s entries, but has %s"
              .formatted(Numbers.count(count), done < count ? Numbers.count(done) : "more"));
    }
    if (count >= 0) {
      tokens.expect(')');
    }
    return count < 0 && !tokens.takeIf(')');
  }

  /** A list of labels, each of which must fit an int. */
  int[] labels() throws IOException {
    return labels(labelBytes);
  }

  /** The same for truth values, which take one byte each. */
  int[] flags() throws IOException {
    return labels(1);
  }

  private int[] labels(int bytes) throws IOException {
    long count = start(1, bytes);
    if (count >= 0 && tokens.takeIf('{')) {
      int[] all = new int[(int) count];
      Arrays.fill(all, label());
      tokens.expect('}');
      return all;
    }
    Ints list = new Ints();
    list.reserve(tokens.knowsLength() ? (int) Math.max(0, count) : 0);
    if (!opens(count)) {
      return new int[0];
    }
    while (binary && list.size < count) {
      int run = tokens.take(count - list.size, bytes);
      list.reserve(run);
      if (bytes == Integer.BYTES) {
        tokens.view.asIntBuffer().get(list.values, list.size, run);
      }
      for (int i = 0; bytes != Integer.BYTES && i < run; i++) {
        list.values[list.size + i] = bytes == 1 ? tokens.view.get() : narrow(tokens.view.getLong());
      }
      list.size += run;
    }
    while (continues(list.size, count)) {
      list.add(label());
    }
    return list.toArray();
  }

  private int label() throws IOException {
    return narrow(tokens.whole());
  }

  private int narrow(long label) {
    if (label != (int) label) {
      throw tokens.refuse("the label " + label + " does not fit 32 bits");
    }
    return (int) label;
  }

  /** A list of scalars, or of vectors or tensors with this many components, one after another. */
  double[] reals(int components, boolean bracketed) throws IOException {
    long count = start(components, scalarBytes);
    Doubles list = new Doubles();
    if (count >= 0 && tokens.takeIf('{')) {
      readValue(components, bracketed, list);
      tokens.expect('}');
      return repeated(list.toArray(), (int) count);
    }
    list.reserve(tokens.knowsLength() ? (int) Math.max(0, count * components) : 0);
    if (!opens(count)) {
      return new double[0];
    }
    while (binary && list.size < count * components) {
      int run = tokens.take(count * components - list.size, scalarBytes);
      list.reserve(run);
      if (scalarBytes == Double.BYTES) {
        tokens.view.asDoubleBuffer().get(list.values, list.size, run);
      }
      for (int i = 0; scalarBytes != Double.BYTES && i < run; i++) {
        list.values[list.size + i] = tokens.view.getFloat();
      }
      list.size += run;
    }
    for (long done = list.size / components; continues(done, count); done++) {
      readValue(components, bracketed, list);
    }
    return list.toArray();
  }

  static double[] repeated(double[] value, int count) {
    double[] all = new double[count * value.length];
    Arrays.setAll(all, i -> value[i % value.length]);
    return all;
  }

  private void readValue(int components, boolean bracketed, Doubles into) throws IOException {
    if (bracketed) {
      tokens.expect('(');
    }
    for (int i = 0; i < components; i++) {
      into.add(tokens.real());
    }
    if (bracketed) {
      tokens.expect(')');
    }
  }

  /** A list of faces, or the two lists of a faceCompactList. */
  Faces faces() throws IOException {
    if (type.equals("faceCompactList")) {
      int[] starts = labels();
      int[] corners = labels();
      return new Faces(starts.length == 0 ? new int[1] : starts, corners);
    }
    long count = start(1, Integer.BYTES);
    Ints starts = new Ints();
    Ints corners = new Ints();
    starts.reserve(tokens.knowsLength() ? (int) count + 1 : 0);
    corners.reserve(
        tokens.knowsLength()
            ? (int) Math.min(4 * Math.max(0, count), tokens.left() / LEAST_TEXT)
            : 0);
    starts.add(0);
    for (boolean open = opens(count);
        open && continues(starts.size - 1, count);
        starts.add(corners.size)) {
      if (binary || !tokens.isAtCount()) {
        IntStream.of(labels()).forEach(corners::add);
      } else {
        long size = count();
        tokens.expect('(');
        for (long i = 0; i < size; i++) {
          corners.add(label());
        }
        tokens.expect(')');
      }
    }
    return new Faces(
        starts.toArray(),
        corners.values.length - corners.size < corners.size / 8
            ? corners.values
            : corners.toArray());
  }

  /** A list of named dictionaries, such as patches or zones. */
  Map<String, FoamDictionary> dictionaries() throws IOException {
    long count = tokens.isAtCount() ? count() : -1;
    Map<String, FoamDictionary> all = new LinkedHashMap<>();
    for (boolean open = opens(count); open && continues(all.size(), count); ) {
      String name = tokens.token().replaceFirst("^\"", "");
      tokens.expect('{');
      if (all.put(name, FoamDictionary.inBraces(this)) != null) {
        throw tokens.refuse("the name " + Lines.quote(name) + " is used twice");
      }
    }
    return all;
  }
}

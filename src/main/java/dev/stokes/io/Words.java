package dev.stokes.io;

import dev.stokes.StokesException;
import java.io.IOException;
import java.util.Arrays;
import java.util.StringTokenizer;

/** A mesh file as lines of words, with any spacing and without its blank lines. */
final class Words {
  final Lines lines;
  private String[] words = {};

  Words(Lines lines) {
    this.lines = lines;
  }

  /** Moves to the next line that has words; false at the end of the file. */
  boolean advance() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (set(line)) {
        return true;
      }
    }
    return false;
  }

  /** Takes text as the current line, and says whether it has words. */
  boolean set(String line) {
    StringTokenizer tokens = new StringTokenizer(line);
    words = new String[tokens.countTokens()];
    Arrays.setAll(words, i -> tokens.nextToken());
    return words.length > 0;
  }

  /** Moves to the next line, which must be there. */
  Words require(String what) throws IOException {
    if (!advance()) {
      throw lines.refuse("the file is truncated: it ends before " + what);
    }
    return this;
  }

  /** Moves to the next line, which must start with a keyword. */
  void expect(String keyword) throws IOException {
    if (!require("'" + keyword + "'").is(keyword)) {
      throw unexpected("'" + keyword + "'");
    }
  }

  StokesException unexpected(String expected) {
    return lines.refuse(
        "expected " + expected + ", but found " + Lines.quote(String.join(" ", words)));
  }

  boolean is(String keyword) {
    return words[0].equalsIgnoreCase(keyword);
  }

  int count() {
    return words.length;
  }

  String word(int i) {
    if (i >= words.length) {
      throw unexpected(i + 1 + " values or more on the line");
    }
    return words[i];
  }

  long whole(int i) {
    String word = word(i);
    return lines.parse(() -> Numerals.whole(word));
  }

  /** The whole numbers from a word to the end of the line. */
  long[] wholesFrom(int from) {
    return lines.parse(() -> Arrays.stream(words).skip(from).mapToLong(Numerals::whole).toArray());
  }

  /** The three coordinates that start at a word. */
  double[] point(int from) {
    word(from + 2);
    return lines.parse(
        () -> Arrays.stream(words, from, from + 3).mapToDouble(Numerals::plain).toArray());
  }
}

package dev.stokes.language;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the tokens of a statement, one ahead. */
final class Lexer {
  static final char NUMBER = '0';
  static final char NAME = 'a';
  static final char END = '$';

  private static final Pattern NUMBER_PATTERN =
      Pattern.compile("(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+−]?[0-9]++)?");
  private static final String SYMBOLS = "+-*/^∧⊗()[],=";

  /** The kind is {@link #NUMBER}, {@link #NAME}, {@link #END} or the symbol itself. */
  record Token(char kind, String text, int offset) {
    String describe() {
      return kind == END ? "the end of the expression" : "'" + text + "'";
    }
  }

  private final String text;
  private final Matcher number;
  private int position;
  private Token next;

  Lexer(String text) {
    this.text = text;
    number = NUMBER_PATTERN.matcher(text);
    next = read();
  }

  Token peek() {
    return next;
  }

  Token take() {
    Token taken = next;
    next = read();
    return taken;
  }

  boolean takeIf(char kind) {
    boolean found = next.kind() == kind;
    if (found) {
      take();
    }
    return found;
  }

  private Token read() {
    int afterLastToken = position;
    skipSpaceAndComments();
    int start = position;
    if (start == text.length()) {
      return new Token(END, "", afterLastToken);
    }
    char c = text.charAt(position++);
    if (number.region(start, text.length()).lookingAt()) {
      position = number.end();
      return new Token(NUMBER, number.group().replace('−', '-'), start);
    }
    if (c == 'π') {
      return new Token(NAME, "pi", start);
    }
    if (Character.isLetter(c)) {
      while (position < text.length() && continuesName(text.charAt(position))) {
        position++;
      }
      return new Token(NAME, text.substring(start, position), start);
    }
    char symbol = c == '−' ? '-' : c == '·' || c == '⋅' ? '*' : c;
    if (SYMBOLS.indexOf(symbol) < 0) {
      int point = text.codePointAt(start);
      String shown =
          Character.isISOControl(point)
              ? "U+%04X".formatted(point)
              : "'" + Character.toString(point) + "'";
      throw new Fault(start, "unexpected character " + shown);
    }
    return new Token(symbol, String.valueOf(c), start);
  }

  private static boolean continuesName(char c) {
    return c != 'π' && (Character.isLetter(c) || (c >= '0' && c <= '9') || c == '_');
  }

  private void skipSpaceAndComments() {
    for (boolean comment = false; position < text.length(); position++) {
      char c = text.charAt(position);
      comment = c == '#' || (comment && c != '\n');
      if (!comment && !Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
        return;
      }
    }
  }
}

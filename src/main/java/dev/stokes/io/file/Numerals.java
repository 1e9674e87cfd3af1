package dev.stokes.io.file;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.stokes.StokesException;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads numbers from text files. Unlike Java's own parser, it takes no "1f", "0x1p3" or "NaN". */
public final class Numerals {
  /** A file's decimal mark when nothing in it has settled the question. */
  public static final char UNKNOWN = '?';

  /** The powers of ten that doubles hold exactly. */
  private static final double[] TENS = DoubleStream.iterate(1, ten -> ten * 10).limit(23).toArray();

  /** This many decimal digits always fit a long. */
  public static final int MAX_LONG_DIGITS = 18;

  private static final Pattern WHOLE = Pattern.compile("[-+]?[0-9]++");
  private static final Pattern FRACTION = Pattern.compile("[-+]?[0-9]++ ?/ ?[-+]?[0-9]++");
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\\1[0-9]{3}){0,100}(?:(?!\\1)[.,][0-9]*+)?");

  private Numerals() {}

  /**
   * The one definition of a number: a sign, digits with perhaps a point, and an exponent after an e
   * or Fortran's D. It is rounded correctly. Anything else gives NaN.
   */
  public static double decimal(byte[] text, int from, int to) {
    int at = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
    long mantissa = 0;
    int start = at;
    for (; at < to && isDigit(text[at]); at++) {
      mantissa = 10 * mantissa + (text[at] - '0');
    }
    int whole = at - start;
    int decimals = 0;
    if (at < to && text[at] == '.') {
      for (start = ++at; at < to && isDigit(text[at]); at++) {
        mantissa = 10 * mantissa + (text[at] - '0');
      }
      decimals = at - start;
    }
    int exponent = 0;
    if (at < to) {
      boolean signed = at + 1 < to && (text[at + 1] == '-' || text[at + 1] == '+');
      int first = at + (signed ? 2 : 1);
      if (first >= to || !((text[at] | 32) == 'e' || ((text[at] | 32) == 'd' && signed))) {
        return Double.NaN;
      }
      for (int i = first; i < to; i++) {
        if (!isDigit(text[i])) {
          return Double.NaN;
        }
        exponent = Math.min(1 << 24, 10 * exponent + text[i] - '0');
      }
      exponent *= text[at + 1] == '-' ? -1 : 1;
    }
    if (whole + decimals == 0) {
      return Double.NaN;
    }
    int scale = exponent - decimals;
    boolean exact = whole + decimals <= MAX_LONG_DIGITS && mantissa < 1L << 53;
    if (!exact || Math.abs(scale) >= TENS.length) {
      String plain = new String(text, from, to - from, StandardCharsets.ISO_8859_1);
      return NumberInput.parseDouble(
          at < to && (text[at] | 32) == 'd' ? plain.replace((char) text[at], 'e') : plain, true);
    }
    double value = scale < 0 ? (double) mantissa / TENS[-scale] : (double) mantissa * TENS[scale];
    return text[from] == '-' ? -value : value;
  }

  private static boolean isDigit(byte character) {
    return character >= '0' && character <= '9';
  }

  /** The same for a string. */
  public static double decimal(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
    return decimal(bytes, 0, bytes.length);
  }

  private static double plain(String text) {
    double value = decimal(text);
    if (!Double.isFinite(value)) {
      throw new StokesException("expected a finite number, but found " + Lines.quote(text));
    }
    return value;
  }

  /** Whether a text is a number with some decimal mark, or a fraction. */
  public static boolean isNumber(String text) {
    return isFraction(text) || !Double.isNaN(decimal(ungrouped(text).replace(',', '.')));
  }

  /** Whether a number's one separator could be a decimal mark, or part thousands, as in 1.500. */
  public static boolean isAmbiguous(String text) {
    return AMBIGUOUS.matcher(text).matches();
  }

  /** The decimal mark that a number proves, or {@link #UNKNOWN}. */
  public static char decimalMark(String text) {
    String bare = ungrouped(text);
    boolean point = bare.contains(".");
    return AMBIGUOUS.matcher(text).matches() || point == bare.contains(",")
        ? UNKNOWN
        : point ? '.' : ',';
  }

  /** A number as a spreadsheet writes it, in a file with the given decimal mark. */
  private static double local(String text, char mark) {
    return plain(withPoint(text, mark));
  }

  /** A coefficient. For an exact kind, it keeps all its digits and may be a fraction. */
  public static Number coefficient(String text, char mark, NumberKind kind) {
    if (kind.isExact()) {
      return Rational.parse(
          WHOLE.matcher(text).matches() || isFraction(text) ? text : withPoint(text, mark));
    }
    if (isFraction(text)) {
      throw new StokesException(
          "the fraction "
              + Lines.quote(text)
              + " is among doubles; ask for exact numbers to read it");
    }
    return local(text, mark);
  }

  public static boolean isFraction(String text) {
    return text.indexOf('/') >= 0 && FRACTION.matcher(text).matches();
  }

  private static String withPoint(String text, char mark) {
    if (AMBIGUOUS.matcher(text).matches() && text.indexOf(mark) < 0) {
      throw new StokesException(
          "%s is ambiguous: write %s for thousands, or %s0 for a decimal"
              .formatted(Lines.quote(text), text.replaceAll("[.,]", ""), text));
    }
    char own = decimalMark(text);
    if (own != UNKNOWN && mark != UNKNOWN && own != mark) {
      throw new StokesException(
          Lines.quote(text) + " has another decimal mark than the '" + mark + "' of earlier rows");
    }
    String bare = ungrouped(text).replace(',', '.');
    return Double.isNaN(decimal(bare)) ? text : bare.replaceAll("[dD]", "e");
  }

  /** A whole number, which may be written as 1e+05 or 3.0; {@code what} names it in a refusal. */
  public static int count(String text, char mark, String what) {
    if (text.length() == 1 && text.charAt(0) >= '0' && text.charAt(0) <= '9') {
      return text.charAt(0) - '0';
    }
    double value = local(text, isAmbiguous(text) ? mark : UNKNOWN);
    if (value != (int) value) {
      throw new StokesException(
          "expected " + what + ", a whole number that fits an int, but found " + Lines.quote(text));
    }
    return (int) value;
  }

  private static String ungrouped(String text) {
    Matcher groups = GROUPED.matcher(text);
    return groups.matches() && !AMBIGUOUS.matcher(text).matches()
        ? text.replace(groups.group(1), "")
        : text;
  }
}

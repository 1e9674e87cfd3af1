package dev.stokes.text;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two ways of writing mathematics as text, and what their printers share. */
public enum Markup {
  /** The expression language. */
  PLAIN("^", "*", " "),

  /** LaTeX's math mode. */
  LATEX(" \\wedge ", " \\otimes ", "\\,");

  private static final Pattern SUBSCRIPT = Pattern.compile("(.*[^0-9_])_?([0-9]+)");

  /** LaTeX's names of the small Greek letters, in the order of Unicode. */
  public static final List<String> GREEK =
      List.of(
          """
      alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
      varsigma sigma tau upsilon phi chi psi omega"""
              .split(" "));

  private final String wedge;
  private final String tensor;
  private final String space;

  Markup(String wedge, String tensor, String space) {
    this.wedge = wedge;
    this.tensor = tensor;
    this.space = space;
  }

  /** The wedge sign. */
  public String wedge() {
    return wedge;
  }

  /** The tensor product sign. */
  public String tensor() {
    return tensor;
  }

  /** A number. */
  public String number(double x) {
    return number(Numbers.format(x));
  }

  /** A number that is given as plain text, perhaps as a fraction. */
  public String number(String plain) {
    return this == PLAIN
        ? plain
        : plain
            .replaceFirst("e(.*)", " \\\\times 10^{$1}")
            .replaceFirst("([0-9]++)/([0-9]++)", "\\\\frac{$1}{$2}");
  }

  /** A power with an exponent in plain text, which is left out if it is 1. */
  public String power(String base, String exponent) {
    if (exponent.equals("1")) {
      return base;
    }
    if (this == LATEX) {
      return base + "^{" + exponent + "}";
    }
    return base + (exponent.matches("[0-9]+") ? "^" + exponent : "^(" + exponent + ")");
  }

  /** A name such as {@code x12} or {@code theta}. */
  public String name(String name) {
    if (this == PLAIN) {
      return name;
    }
    Matcher parts = SUBSCRIPT.matcher(name);
    String stem = parts.matches() ? parts.group(1) : name;
    String written =
        GREEK.contains(stem) && !stem.equals("omicron") ? "\\" + stem : stem.replace("_", "\\_");
    return parts.matches() ? written + "_{" + parts.group(2) + "}" : written;
  }

  /** The name of a function. */
  public String function(String name) {
    return this == PLAIN ? name : "\\operatorname{" + name.replace("_", "\\_") + "}";
  }

  /** A coefficient before a basis element, leaving out a factor of 1. */
  public String scaled(String coefficient, String basis) {
    if (basis.isEmpty()) {
      return coefficient;
    }
    boolean unit = coefficient.equals("1") || coefficient.equals("-1");
    return unit ? coefficient.replace("1", "") + basis : coefficient + before(basis, space) + basis;
  }

  /** The sign of a product before a factor. A space cannot join one such as 2^x to a number. */
  public String before(String factor, String otherwise) {
    return !Character.isDigit(factor.charAt(0)) ? otherwise : this == LATEX ? " \\cdot " : " * ";
  }

  /** Joins terms, each of which carries its own minus sign. */
  public static String sum(List<String> terms) {
    StringBuilder text = new StringBuilder();
    for (String term : terms) {
      if (text.isEmpty()) {
        text.append(term);
      } else if (term.startsWith("-")) {
        text.append(" - ").append(term, 1, term.length());
      } else {
        text.append(" + ").append(term);
      }
    }
    return text.toString();
  }
}

package dev.stokes.algebra;

import dev.stokes.Internal;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.number.NumberKind;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes forms and tensors as text.
 *
 * @hidden
 */
@Internal
public final class Printer {
  private Printer() {}

  /**
   * One term as text.
   *
   * @param index its indices
   * @param scalar its coefficient and any monomial, as in {@code -3/4 x1^2}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Shown(int[] index, String scalar) {}

  /** A sum such as {@code dx1^dx2 - 2 x3 dx1^dx3}, of the first terms. */
  public static String symbolic(Terms terms, Notation notation, Markup markup, int limit) {
    Shape shape = terms.shape();
    if (terms.size() == 0) {
      return zero(shape.indices(), !shape.isTensor(), notation, markup);
    }
    return sum(
        first(terms, notation, markup, limit), terms.size(), !shape.isTensor(), notation, markup);
  }

  /** The first terms, in order of their rows. */
  public static List<Shown> first(Terms terms, Notation notation, Markup markup, int limit) {
    Shape shape = terms.shape();
    Monomials keys = Monomials.of(shape);
    Block first = terms.first(limit);
    List<Shown> shown = new ArrayList<>();
    for (int term = 0; term < first.size(); term++) {
      int[] row = first.row(term);
      int[] powers = keys.unpack(row, new int[keys.variables()]);
      String monomial =
          IntStream.range(0, powers.length)
              .filter(j -> powers[j] > 0)
              .mapToObj(j -> markup.power(markup.name(notation.coordinate(j + 1)), "" + powers[j]))
              .collect(Collectors.joining(" "));
      String scalar = markup.scaled(markup.number(coefficient(shape, first, term)), monomial);
      shown.add(new Shown(Arrays.copyOf(row, shape.indices()), scalar));
    }
    return shown;
  }

  /** The sum of some terms, and a count of the rest of the {@code total}. */
  public static String sum(
      List<Shown> shown, long total, boolean form, Notation notation, Markup markup) {
    List<String> parts = new ArrayList<>();
    for (Shown term : shown) {
      parts.add(markup.scaled(term.scalar(), basis(term.index(), form, notation, markup)));
    }
    if (shown.size() < total) {
      parts.add(markup == Markup.LATEX ? "\\cdots" : more(total - shown.size()));
    }
    return Markup.sum(parts);
  }

  private static String coefficient(Shape shape, Block block, int term) {
    return NumberKind.format(shape.coefficients().number(block, term));
  }

  /** A zero that keeps its kind and degree when it is read back: {@code 0 dx1^dx2}. */
  public static String zero(int degree, boolean form, Notation notation, Markup markup) {
    int[] row = IntStream.rangeClosed(1, degree).toArray();
    return markup == Markup.LATEX ? "0" : markup.scaled("0", basis(row, form, notation, markup));
  }

  /** One basis element, such as {@code dx1^dx2}; empty for degree 0. */
  public static String basis(int[] row, boolean form, Notation notation, Markup markup) {
    return Arrays.stream(row)
        .mapToObj(
            i ->
                form
                    ? "d" + markup.name(notation.coordinate(i))
                    : markup.name(notation.covector(i)))
        .collect(Collectors.joining(form ? markup.wedge() : markup.tensor()));
  }

  /** The layout in which R stokes prints, with every digit of each coefficient. */
  public static String table(Terms terms, int limit) {
    String map =
        "%slinear map from V^%s to R with V=R^"
            .formatted(terms.shape().alternating() ? "alternating " : "", terms.degree());
    if (terms.size() == 0) {
      return "The zero " + map + "n:\nempty sparse array with " + terms.degree() + " columns";
    }
    Block first = terms.first(limit);
    int indexWidth = Integer.toString(terms.maxIndex()).length();
    List<String> values =
        IntStream.range(0, first.size())
            .mapToObj(t -> coefficient(terms.shape(), first, t))
            .toList();
    int valueWidth = values.stream().mapToInt(String::length).reduce(3, Math::max);
    StringBuilder text = new StringBuilder(terms.shape().alternating() ? "An " : "A ");
    text.append(map).append(terms.maxIndex()).append(":\n");
    text.append(pad("val", terms.degree() * (indexWidth + 1) + 5 + valueWidth));
    for (int term = 0; term < first.size(); term++) {
      text.append('\n');
      for (int index : first.row(term)) {
        text.append(pad(Integer.toString(index), indexWidth + 1));
      }
      text.append("  =").append(pad(values.get(term), valueWidth + 2));
    }
    long left = terms.size() - first.size();
    return left > 0 ? text + "\n " + more(left) : text.toString();
  }

  static String summary(Terms terms) {
    String kind = terms.shape().noun();
    if (terms.size() == 0) {
      return "the zero " + kind;
    }
    return "%s on R^%s with %s%s, largest magnitude %s, norm %s"
        .formatted(
            kind,
            terms.maxIndex(),
            Numbers.count(terms.size()),
            terms.size() == 1 ? " term" : " terms",
            Numbers.format(terms.maxAbs()),
            Numbers.format(terms.norm()));
  }

  private static String more(long terms) {
    return "... (" + Numbers.count(terms) + " more terms)";
  }

  private static String pad(String text, int width) {
    return " ".repeat(width - text.length()) + text;
  }
}

package dev.stokes.language;

import dev.stokes.Internal;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.number.NumberKind;
import dev.stokes.text.Markup;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes values as text.
 *
 * @param notation the names of the coordinates
 * @param limit the most terms to show
 * @hidden
 */
@Internal
public record ValuePrinter(Notation notation, int limit) {
  /** Wider rows wrap on a screen, where padding only hinders. */
  private static final int MAX_ALIGNED = 160;

  private static final Pattern NUMBER_AFTER_FACTOR = Pattern.compile("[\\p{L}0-9)] [0-9]+\\^");

  /** The value in the language itself. */
  public String symbolic(Value value) {
    return print(value, Markup.PLAIN);
  }

  /** The value in LaTeX. */
  public String latex(Value value) {
    return print(value, Markup.LATEX);
  }

  /** The paper's table for a constant form or tensor, and the language for the rest. */
  public String table(Value value) {
    return value instanceof Value.Single && value.isPlain()
        ? Printer.table(value.terms(), limit)
        : symbolic(value);
  }

  /** The parts of a multivector, by ascending degree. */
  public static List<Value> parts(Value value) {
    return Multivectors.parts(value);
  }

  private String print(Value value, Markup markup) {
    boolean latex = markup == Markup.LATEX;
    if (value instanceof Value.Single single) {
      return single.form().print(notation, markup, limit);
    }
    if (value instanceof Value.Numeral number) {
      return value.isPlain()
          ? markup.number(NumberKind.format(number.shown()))
          : Casts.terms(value).print(notation, markup, limit);
    }
    if (value instanceof Value.Mixed mixed && !latex) {
      return mixed.value().toString(notation, limit);
    }
    if (value.isMultivector()) {
      List<String> parts = parts(value).stream().map(part -> print(part, markup)).toList();
      return latex
          ? Markup.sum(parts.isEmpty() ? List.of("0") : parts)
          : "multivector(" + String.join(", ", parts) + ")";
    }
    if (value instanceof Value.Array array) {
      return printArray(array, markup);
    }
    return ((Value.Text) value).value();
  }

  /** A matrix has a line for each row, with its columns aligned. */
  private String printArray(Value.Array array, Markup markup) {
    boolean matrix = Casts.isMatrix(array);
    // Where another entry shows the degree, a zero need not.
    boolean shortZeros = array.entryDegree() > 0 && array.termCount() > 0;
    List<List<String>> rows =
        array.elements().stream()
            .map(row -> matrix ? Casts.elements(row) : List.of(row))
            .map(
                row ->
                    row.stream()
                        .map(
                            entry ->
                                shortZeros && entry.termCount() == 0
                                    ? "0"
                                    : printEntry(entry, markup))
                        .toList())
            .toList();
    if (markup == Markup.LATEX) {
      return rows.stream()
          .map(row -> String.join(" & ", row))
          .collect(Collectors.joining(" \\\\ ", "\\begin{pmatrix} ", " \\end{pmatrix}"));
    }
    if (!matrix) {
      return rows.stream().map(row -> row.get(0)).collect(Collectors.joining(", ", "[", "]"));
    }
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths, j -> rows.stream().mapToInt(row -> row.get(j).length()).reduce(0, Math::max));
    if (IntStream.of(widths).sum() > MAX_ALIGNED) {
      Arrays.fill(widths, 0);
    }
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(
                        j -> " ".repeat(Math.max(0, widths[j] - row.get(j).length())) + row.get(j))
                    .collect(Collectors.joining(", ", "[", "]")))
        .collect(Collectors.joining(",\n ", "[", "]"));
  }

  /** Directly inside square brackets, 2^x 3^y would read as if a comma were missing. */
  private String printEntry(Value entry, Markup markup) {
    String text = print(entry, markup);
    return markup == Markup.PLAIN && NUMBER_AFTER_FACTOR.matcher(text).find()
        ? "(" + text + ")"
        : text;
  }
}

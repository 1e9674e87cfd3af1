package dev.stokes.io.table;

import dev.stokes.engine.spark.LocalTerms;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.number.NumberKind;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Forms and tensors as CSV with the header {@code i1,…,ik,p1,…,pn,coefficient}. */
public final class CsvFormat {
  private static final Pattern NUMBERS_TITLE =
      Pattern.compile("# ?stokes format ([0-9]{1,9}): ?(.*)", Pattern.CASE_INSENSITIVE);

  private CsvFormat() {}

  /** What a file holds, given one more of its title lines. A spreadsheet may have padded it. */
  static Kind afterTitle(String line, Kind kind) {
    String title = line.replaceAll("[\\s\",;|]+", " ").strip();
    Matcher numbers = NUMBERS_TITLE.matcher(title);
    if (numbers.matches()) {
      Kind.checkVersion(Long.parseLong(numbers.group(1)));
      return kind.withNumbers(numbers.group(2));
    }
    // The header alone cannot mark these.
    return Stream.of(Kind.TENSOR, Kind.MULTIVECTOR)
        .filter(named -> title.matches("(?i)# ?" + named.label() + "\\b(?! product).*"))
        .findAny()
        .orElse(kind)
        .with(kind.numbers());
  }

  /** Reads rows on the driver. */
  static Terms read(Iterator<CsvRows.Row> rows, CsvLayout layout) {
    TermBuilder sum = new TermBuilder(layout.shape());
    rows.forEachRemaining(row -> row.read(layout, sum));
    return TermMaps.tight(sum.build());
  }

  /** Writes a value with its titles and its header. */
  public static void write(Terms terms, char delimiter, Writer out) throws IOException {
    Shape shape = terms.shape();
    Monomials keys = Monomials.of(shape);
    if (!shape.isPlain()) {
      out.write(
          "# stokes format " + Kind.EXACT_VERSION + ": " + shape.coefficients().kind() + "\n");
    }
    if (!Kind.of(shape).is(Kind.FORM)) {
      out.write("# " + Kind.of(shape).label() + "\n");
    }
    int columns = shape.isMultivector() ? terms.measured().grade() : shape.indices();
    for (int slot = 1; slot <= columns; slot++) {
      out.write("i" + slot + delimiter);
    }
    for (int variable = 1; variable <= keys.variables(); variable++) {
      out.write("p" + variable + delimiter);
    }
    out.write("coefficient\n");
    Iterator<Block> blocks =
        terms instanceof LocalTerms local ? List.of(local.sorted()).iterator() : terms.iterator();
    while (blocks.hasNext()) {
      Block whole = blocks.next();
      for (Block block : whole.slices(1 + whole.size() / 4096)) {
        StringBuilder lines = new StringBuilder();
        TermMaps.forEach(
            shape,
            block,
            (index, powers, c) -> {
              for (int slot = 0; slot < columns; slot++) {
                lines
                    .append(slot < index.length ? Integer.toString(index[slot]) : "")
                    .append(delimiter);
              }
              for (int power : powers) {
                lines.append(power).append(delimiter);
              }
              lines.append(NumberKind.format(c)).append('\n');
            });
        out.append(lines);
      }
    }
  }
}

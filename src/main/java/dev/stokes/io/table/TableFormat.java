package dev.stokes.io.table;

import dev.stokes.StokesException;
import dev.stokes.algebra.Term;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Shape;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Numerals;
import dev.stokes.language.Expressions;
import dev.stokes.number.NumberKind;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tables that R stokes prints, as pasted from a console or a knitted page. */
final class TableFormat {
  private static final Pattern HEADING =
      Pattern.compile(
          "(?:an?|(the zero)) (alternating )?linear map from V\\^([0-9]{1,6}) to R with V ?= ?R\\^\\w+:?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern KNITR_PREFIX = Pattern.compile("^(?:#>|##)");

  private final boolean form;
  private final int degree;
  private final boolean zero;
  private boolean hasRows;

  private TableFormat(boolean form, int degree, boolean zero) {
    this.form = form;
    this.degree = degree;
    this.zero = zero;
  }

  /** The table that a line starts, if it is a heading. */
  static Optional<TableFormat> fromHeading(String line) {
    Matcher heading = HEADING.matcher(bare(line));
    return heading.matches()
        ? Optional.of(
            new TableFormat(
                heading.group(2) != null,
                Integer.parseInt(heading.group(3)),
                heading.group(1) != null))
        : Optional.empty();
  }

  private static String bare(String line) {
    return KNITR_PREFIX.matcher(line.strip()).replaceFirst("").strip().replaceAll("\\s+", " ");
  }

  /** Reads the lines that follow the heading, as doubles unless other numbers are asked for. */
  Terms read(Lines lines, @Nullable NumberKind numbers) throws IOException {
    Shape shape =
        lines.parse(() -> (form ? Kind.FORM : Kind.TENSOR).with(numbers).shape(degree, 0));
    TermBuilder sum = new TermBuilder(shape);
    for (String line = lines.next(); line != null; line = lines.next()) {
      String row = bare(line);
      lines.blame(lines.number(), () -> read(row, sum));
    }
    if (!hasRows && !zero) {
      throw lines.refuse("the file ends before the table's first row");
    }
    return sum.build();
  }

  private void read(String row, TermBuilder out) {
    if (row.isEmpty()
        || row.equalsIgnoreCase("val")
        || row.startsWith(">")
        || row.startsWith("#")
        || row.equals("```")
        || (zero && row.startsWith("empty sparse array"))) {
      return;
    }
    if (zero || fromHeading(row).isPresent()) {
      throw new StokesException("the file holds more than one table, from " + Lines.quote(row));
    }
    hasRows = true;
    int equals = row.indexOf('=');
    NumberKind numbers = out.kind();
    if (equals >= 0) {
      String indices = row.substring(0, equals).strip();
      char mark = row.contains(",") ? Numerals.UNKNOWN : '.';
      out.add(
          indices.isEmpty()
              ? new int[0]
              : Arrays.stream(indices.split(" "))
                  .mapToInt(index -> Numerals.count(index, Numerals.UNKNOWN, "an index"))
                  .toArray(),
          new int[0],
          Numerals.coefficient(row.substring(equals + 1).strip(), mark, numbers));
    } else if (form && row.matches("[-+][-+^. 0-9dxyze]*+")) {
      // What R prints under the heading when its symbolic style is on.
      for (Term term : Expressions.form(row)) {
        out.add(term.getIndex(), new int[0], numbers.converted(term.getCoefficient()));
      }
    } else {
      throw new StokesException(
          "expected a row such as '1 2 = 3.5', but found " + Lines.quote(row));
    }
  }
}

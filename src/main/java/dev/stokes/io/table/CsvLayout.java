package dev.stokes.io.table;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.term.Shape;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Numerals;
import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The delimiter, columns and decimal mark of a CSV file, which read its rows. Not thread-safe. */
final class CsvLayout implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String COEFFICIENT = "coefficient";

  private static final Pattern NUMBERED = Pattern.compile("[ip][1-9][0-9]{0,5}");

  /** What R and pandas call a column of row names, at first and after a round trip. */
  private static final Set<String> ROW_NAMES = Set.of("", "x", "...1", "unnamed: 0");

  /** What people call a column that numbers the rows. */
  private static final Pattern COUNTER =
      Pattern.compile(
          "#|(row|line|term)?[ _.]?(id|no|nr|num|number|index|idx|names?)\\.?|row|line|term|level_0|unnamed: .*");

  /** What programs write for a missing or failed value. */
  private static final Pattern MISSING =
      Pattern.compile("(?i)n/?a|<na>|[-+]?(nan|inf(inity)?)|null|none|missing|[-.?]+|#.*");

  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|mean|average):?");

  final CsvCells cells;

  /** The columns whose values are no part of the term, whatever they are. */
  private final BitSet labels = new BitSet();

  /** Whether each row starts with a name that has no cell in the header, as R writes it. */
  private boolean unnamedFirst;

  /** The decimal mark, if the file has proved it. */
  private char provedMark = Numerals.UNKNOWN;

  private final BitSet termColumns = new BitSet();
  private String[] header = {};
  private int[] indexColumns = {};
  private int[] powerColumns = {};
  private int coefficientColumn;
  private char decimalMark = Numerals.UNKNOWN;
  private Shape shape = Kind.FORM.shape(0, 0);

  private CsvLayout(char delimiter) {
    cells = new CsvCells(delimiter);
  }

  /** The layout that a line sets, if it is the header. */
  static Optional<CsvLayout> fromHeader(String line) {
    String lower = line.toLowerCase(Locale.ROOT);
    for (int i = 0; i < CsvCells.DELIMITERS.length() && lower.contains(COEFFICIENT); i++) {
      CsvLayout layout = new CsvLayout(CsvCells.DELIMITERS.charAt(i));
      List<String> names = layout.cells.isOpen(lower) ? List.of() : List.of(layout.cells.of(lower));
      boolean degreeZero =
          names.stream().allMatch(name -> name.equals(COEFFICIENT) || ROW_NAMES.contains(name));
      if (names.contains(COEFFICIENT)
          && (names.contains("i1") || names.contains("p1") || degreeZero)) {
        layout.setColumns(names);
        return Optional.of(layout);
      }
    }
    return Optional.empty();
  }

  /** The layout under a header in a comment, whose delimiter need not be that of the first row. */
  CsvLayout fittedTo(String row) {
    CsvLayout fitted =
        new CsvLayout(
            (cells.delimiter + CsvCells.DELIMITERS)
                .chars()
                .mapToObj(c -> new CsvCells((char) c))
                .filter(other -> !other.isOpen(row) && other.of(row).length == header.length)
                .findFirst()
                .orElse(cells)
                .delimiter);
    fitted.setColumns(List.of(header));
    return fitted;
  }

  /** Whether two files have the same header. */
  boolean matches(CsvLayout other) {
    return cells.delimiter == other.cells.delimiter && Arrays.equals(header, other.header);
  }

  private void setColumns(List<String> names) {
    header = names.toArray(String[]::new);
    coefficientColumn = names.indexOf(COEFFICIENT);
    termColumns.set(coefficientColumn);
    if (names.lastIndexOf(COEFFICIENT) != coefficientColumn) {
      throw badColumn(COEFFICIENT);
    }
    indexColumns = numberedColumns('i');
    for (int column = 0; column < header.length; column++) {
      boolean rowNames =
          column < 2 && ROW_NAMES.contains(header[0]) && ROW_NAMES.contains(header[column]);
      labels.set(
          column,
          rowNames || (indexColumns.length > 0 && COUNTER.matcher(header[column]).matches()));
    }
  }

  /** The columns named by a letter and 1, 2, …, which become part of the term. */
  private int[] numberedColumns(char letter) {
    Predicate<String> numbered =
        name -> NUMBERED.matcher(name).matches() && name.charAt(0) == letter;
    int[] columns = new int[(int) Arrays.stream(header).filter(numbered).count()];
    Arrays.fill(columns, -1);
    for (int column = 0; column < header.length; column++) {
      if (numbered.test(header[column])) {
        int slot = Integer.parseInt(header[column].substring(1)) - 1;
        if (slot >= columns.length || columns[slot] >= 0) {
          throw badColumn(header[column]);
        }
        columns[slot] = column;
        termColumns.set(column);
      }
    }
    return columns;
  }

  private static StokesException badColumn(String name) {
    return new StokesException(
        "the header must be i1,...,ik,coefficient, perhaps with powers p1,...,pn, but it has the column "
            + Lines.quote(name));
  }

  /** The shape of the terms, once the rows have been sniffed. */
  Shape shape() {
    return shape;
  }

  /**
   * Settles what the header leaves open. The decimal mark is a point without proof, unless
   * semicolons hint else. A fraction makes all numbers exact. Columns p1, … are powers unless they
   * hold no numbers.
   */
  void sniff(List<CsvRows.Row> sample, Kind kind, Consumer<String> warnings) {
    List<CsvRows.Row> rows =
        sample.stream()
            .filter(
                row -> !row.text().isBlank() && !isComment(row.text()) && !cells.isOpen(row.text()))
            .toList();
    List<String[]> table =
        rows.stream().map(row -> cells.of(row.text())).filter(row -> !isBlankOrNote(row)).toList();
    findLabels(table, rows.isEmpty() ? "" : rows.get(0).text());
    boolean fractions = false;
    boolean powers = false;
    String doubtful = null;
    for (String[] raw : table) {
      String[] row = named(raw);
      if (row.length > coefficientColumn) {
        fractions |= Numerals.isFraction(row[coefficientColumn]);
        provedMark =
            provedMark == Numerals.UNKNOWN
                ? Numerals.decimalMark(row[coefficientColumn])
                : provedMark;
        doubtful =
            doubtful == null && Numerals.isAmbiguous(row[coefficientColumn])
                ? row[coefficientColumn]
                : doubtful;
        for (int column = 0; !powers && column < Math.min(row.length, header.length); column++) {
          powers = header[column].matches("p[1-9][0-9]{0,5}") && Numerals.isNumber(row[column]);
        }
      }
    }
    powerColumns = powers ? numberedColumns('p') : powerColumns;
    Kind found = fractions && kind.numbers() == null ? kind.with(NumberKind.RATIONALS) : kind;
    shape = found.shape(indexColumns.length, powerColumns.length);
    provedMark =
        provedMark == Numerals.UNKNOWN
                && cells.delimiter == ','
                && doubtful != null
                && doubtful.contains(".")
            ? '.'
            : provedMark;
    decimalMark = provedMark == Numerals.UNKNOWN && cells.delimiter != ';' ? '.' : provedMark;
    if (provedMark != decimalMark && doubtful != null && doubtful.contains(".")) {
      warnings.accept(
          "%s: %s is read as a decimal; write %s if the point parts thousands"
              .formatted(rows.get(0).file(), Lines.quote(doubtful), doubtful.replace(".", "")));
    }
  }

  /** Finds the columns that name or number the rows, where the header does not show them. */
  private void findLabels(List<String[]> table, String firstRow) {
    boolean quoted =
        firstRow.stripLeading().startsWith("\"") && !firstRow.stripTrailing().endsWith("\"");
    // Under commas, a cell too many is more likely a decimal comma.
    unnamedFirst =
        !table.isEmpty()
            && table.stream()
                .allMatch(row -> row.length == header.length + 1 && !row[header.length].isEmpty())
            && (quoted || (cells.delimiter != ',' && counts(table)));
    // A short name such as i or j0 may be that of an index.
    if (table.size() > 1
        && !unnamedFirst
        && header[0].matches("(?!weight|coef|val|scale|factor|mult)\\D{3,}|n")
        && counts(table)) {
      labels.set(0);
    }
  }

  /** Whether the first column counts the rows from 0 or 1. */
  private static boolean counts(List<String[]> table) {
    int start = table.get(0)[0].equals("0") ? 0 : 1;
    return IntStream.range(0, table.size())
        .allMatch(i -> table.get(i)[0].equals(Integer.toString(start + i)));
  }

  private String[] named(String[] row) {
    return unnamedFirst && row.length > 0 ? Arrays.copyOfRange(row, 1, row.length) : row;
  }

  /** A note is words, with no number in any cell of a term and nothing that stands for one. */
  private boolean isBlankOrNote(String[] row) {
    List<String> filled = Stream.of(row).filter(cell -> !cell.isEmpty()).toList();
    if (filled.isEmpty() || Arrays.equals(row, header, String.CASE_INSENSITIVE_ORDER)) {
      return true;
    }
    if (Numerals.isNumber(filled.get(0))) {
      return false;
    }
    List<String> words =
        cells.delimiter == ' ' ? filled.subList(0, Math.min(2, filled.size())) : filled;
    boolean prose =
        filled.get(0).matches(".*\\p{L}{2}.*")
            && (filled.size() < header.length
                || cells.delimiter == ' '
                || filled.get(0).contains(" "));
    return prose
        && words.stream()
            .noneMatch(cell -> Numerals.isNumber(cell) || MISSING.matcher(cell).matches());
  }

  /** Passes on the term of a row. Only empty rows, notes and repeats of the header have none. */
  void read(String line, TermBuilder out) {
    if (isComment(line)) {
      return;
    }
    if (cells.isOpen(line)) {
      throw new StokesException("a quote is not closed");
    }
    String[] all = cells.of(line);
    if (!isBlankOrNote(all)) {
      checkNoTotal(unnamedFirst ? all[0] : "");
      read(named(all), out);
    }
  }

  private void read(String[] cells, TermBuilder out) {
    for (int column = 0; column < Math.max(cells.length, header.length); column++) {
      check(column, column < cells.length ? cells[column] : "");
    }
    int[] row =
        Arrays.stream(indexColumns)
            .filter(column -> column < cells.length && !cells[column].isEmpty())
            .map(column -> Numerals.count(cells[column], provedMark, "an index"))
            .toArray();
    int[] powers =
        Arrays.stream(powerColumns)
            .map(column -> Numerals.count(cells[column], provedMark, "a power"))
            .toArray();
    Number coefficient =
        Numerals.coefficient(cells[coefficientColumn], decimalMark, shape.coefficients().kind());
    out.add(row, powers, coefficient);
  }

  private static void checkNoTotal(String label) {
    if (TOTAL.matcher(label).matches()) {
      throw new StokesException(
          "the row " + Lines.quote(label) + " sums up the others, and is no term; remove it");
    }
  }

  /** Other columns may hold notes, but no number, which could be a misplaced part of the term. */
  private void check(int column, String cell) {
    String name = column < header.length ? header[column] : "";
    if (termColumns.get(column)) {
      if (cell.isEmpty() && (column == coefficientColumn || !shape.isMultivector())) {
        throw new StokesException("there is no value for " + name);
      }
    } else if (labels.get(column)) {
      checkNoTotal(cell);
    } else if (!cell.isEmpty()) {
      if (name.isEmpty()) {
        throw new StokesException(
            "cell " + (column + 1) + ", " + Lines.quote(cell) + ", has no column in the header");
      }
      if (Numerals.isNumber(cell)) {
        throw new StokesException(
            "the column %s holds the number %s, but only i1,...,ik, p1,...,pn and coefficient may hold numbers"
                .formatted(Lines.quote(name), Lines.quote(cell)));
      }
    }
  }

  /** A row may start with # too: in its name, or in a spreadsheet's error such as #N/A. */
  private boolean isComment(String line) {
    String text = line.strip();
    if (!text.startsWith("#")) {
      return text.equals("```");
    }
    return labels.get(0)
        ? !text.matches(".*[0-9]\\W*")
        : !(text.matches("#[^\\s0-9].*")
            && !cells.isOpen(text)
            && cells.of(line).length >= header.length);
  }
}

package dev.stokes.io.table;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.term.Iterators;
import dev.stokes.io.file.Lines;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV file after its header. A quoted cell may carry a row over several lines. */
final class CsvRows implements Iterators.Source<CsvRows.Row> {
  private static final int MAX_LINES = 1000;
  private static final int SNIFFED_CHARACTERS = 1 << 20;

  /** A row, and the line on which it starts. */
  record Row(String file, long line, String text) {
    void read(CsvLayout layout, TermBuilder out) {
      try {
        layout.read(text, out);
      } catch (StokesException e) {
        throw new StokesException(Lines.place(file, line) + ": " + e.getMessage(), e);
      }
    }
  }

  private final String name;
  private final Lines lines;
  private final CsvCells cells;
  private final Deque<Row> ahead = new ArrayDeque<>();

  /** Whether a row so far has taken several lines. */
  boolean wraps;

  /** Starts after the line last read, or with that line if it is given. */
  CsvRows(Lines lines, CsvCells cells, @Nullable String current) throws IOException {
    this.name = lines.name();
    this.lines = lines;
    this.cells = cells;
    if (current != null) {
      ahead.add(joined(current));
    }
  }

  private Row joined(String first) throws IOException {
    long line = lines.number();
    String text = first;
    for (int count = 1;
        count < MAX_LINES
            && text.length() < SNIFFED_CHARACTERS
            && !text.stripLeading().startsWith("# ")
            && cells.isOpen(text);
        count++) {
      String more = lines.next();
      if (more == null) {
        break;
      }
      text = String.join(" ", text, more);
      wraps = true;
    }
    return new Row(name, line, text);
  }

  /** The first rows, which are still to be read. */
  List<Row> sample() throws IOException {
    for (int characters = 0; characters < SNIFFED_CHARACTERS; ) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      ahead.add(joined(line));
      characters += line.length() + 1;
    }
    return List.copyOf(ahead);
  }

  @Override
  public @Nullable Row next() {
    try {
      String line = ahead.isEmpty() ? lines.next() : null;
      return line == null ? ahead.poll() : joined(line);
    } catch (IOException e) {
      throw new StokesException(name + ": cannot be read: " + e.getMessage(), e);
    }
  }
}

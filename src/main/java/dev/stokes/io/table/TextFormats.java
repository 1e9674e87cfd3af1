package dev.stokes.io.table;

import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Ingest;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Iterators;
import dev.stokes.io.file.Gzip;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.RemoteFile;
import dev.stokes.io.file.SharedDisks;
import dev.stokes.io.file.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;

/** Reads a text file, or a folder of CSV parts, on the driver or if it is large on Spark. */
public final class TextFormats {
  private static final long MAX_DRIVER_BYTES = 16 << 20;
  private static final Pattern PART = Pattern.compile("(?i).*\\.(csv|tsv|txt)(\\.gz)?");

  private TextFormats() {}

  /** Reads lines as the kind that they state, or else as {@code assumed}. */
  public static Terms read(Lines lines, Kind assumed, Consumer<String> warnings)
      throws IOException {
    Heading heading = Heading.require(lines, assumed);
    return heading.layout() == null
        ? Objects.requireNonNull(heading.table()).read(lines, heading.kind().numbers())
        : CsvFormat.read(Iterators.until(heading.rows(lines, warnings)), heading.layout());
  }

  /** Reads a string; {@code name} is what a refusal calls it. */
  public static Terms parse(String name, String text) {
    try {
      return read(Lines.of(name, text), Kind.FORM, warning -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether a folder holds the parts of a CSV table. */
  public static boolean holdsParts(Location folder) throws IOException {
    List<FileStatus> parts = folder.parts();
    return !parts.isEmpty()
        && parts.stream()
            .allMatch(part -> part.isFile() && PART.matcher(part.getPath().getName()).matches());
  }

  /** Reads a file. */
  public static Terms read(Storage storage, Location file, Kind assumed) throws IOException {
    boolean splits = file.length() > MAX_DRIVER_BYTES && !Gzip.isUsedBy(file);
    return file.readLines(
        lines -> {
          if (!splits || !lines.charset().equals(StandardCharsets.UTF_8)) {
            return read(lines, assumed, storage.warnings());
          }
          Heading heading = Heading.require(lines, assumed);
          CsvLayout layout = heading.layout();
          if (layout == null) {
            return Objects.requireNonNull(heading.table()).read(lines, heading.kind().numbers());
          }
          long headerLines = lines.number() - (heading.firstRow() == null ? 0 : 1);
          CsvRows rows = heading.rows(lines, storage.warnings());
          return rows.wraps
              ? CsvFormat.read(Iterators.until(rows), layout)
              : TermMaps.tight(
                  Ingest.read(
                      storage.spark().get(),
                      SplitLines.of(storage, file, headerLines),
                      layout.shape(),
                      layout::read,
                      line -> Lines.place(file.name(), line),
                      false));
        });
  }

  /** Reads the parts in a folder. Each has the same header, or is empty. */
  public static Terms readParts(Storage storage, Location folder, Kind assumed) throws IOException {
    if (folder.child("_temporary").exists()) {
      throw folder.refuse("the folder is incomplete: its write did not finish");
    }
    List<FileStatus> files = folder.parts();
    List<RemoteFile> parts =
        files.stream()
            .map(file -> RemoteFile.of(folder.name() + "/" + file.getPath().getName(), file))
            .toList();
    SerializableConfiguration hadoop = new SerializableConfiguration(storage.hadoop());
    CsvLayout layout =
        sniff(parts, storage.hadoop(), assumed, storage.warnings())
            .orElseThrow(() -> folder.refuse("its parts are all empty"));
    if (files.stream().mapToLong(FileStatus::getLen).sum() <= MAX_DRIVER_BYTES) {
      TermBuilder sum = new TermBuilder(layout.shape());
      parts.forEach(
          part ->
              part.read(
                  storage.hadoop(),
                  in -> {
                    rows(part, in, layout).forEachRemaining(row -> row.read(layout, sum));
                    return sum;
                  }));
      return TermMaps.tight(sum.build());
    }
    Cluster cluster = new Cluster(storage.spark().get());
    Parts<CsvRows.Row> rows =
        Parts.spread(cluster, SharedDisks.forTasks(cluster, parts), parts.size())
            .step(
                (number, own) ->
                    Iterators.flatMap(
                        own,
                        part -> {
                          try {
                            InputStream in = part.open(hadoop.value());
                            TaskCompletionListener close = task -> IOUtils.closeStream(in);
                            TaskContext.get().addTaskCompletionListener(close);
                            return rows(part, in, layout);
                          } catch (IOException e) {
                            throw part.unreadable(e);
                          }
                        }));
    return TermMaps.tight(
        Ingest.read(
            cluster.spark(),
            rows.rdd(cluster),
            layout.shape(),
            (row, out) -> row.read(layout, out),
            record -> "a part is bad",
            false));
  }

  /** The layout that the first rows of the first parts show. */
  private static Optional<CsvLayout> sniff(
      List<RemoteFile> parts, Configuration hadoop, Kind assumed, Consumer<String> warnings) {
    List<Heading> headings = new ArrayList<>();
    List<CsvRows.Row> sample = new ArrayList<>();
    for (int i = 0; i < parts.size() && sample.size() < 10_000; i++) {
      RemoteFile part = parts.get(i);
      part.read(
          hadoop,
          in -> {
            Lines lines = Lines.of(part.name(), in);
            Heading heading = Heading.find(lines, assumed).orElse(null);
            return heading != null
                && headings.add(heading)
                && sample.addAll(
                    new CsvRows(lines, heading.csv(lines).cells, heading.firstRow()).sample());
          });
    }
    return headings.stream()
        .findFirst()
        .map(
            heading -> {
              CsvLayout layout = Objects.requireNonNull(heading.layout());
              layout.sniff(sample, heading.kind(), warnings);
              return layout;
            });
  }

  private static Iterator<CsvRows.Row> rows(RemoteFile part, InputStream in, CsvLayout layout)
      throws IOException {
    Lines lines = Lines.of(part.name(), in);
    Kind first = Kind.of(layout.shape());
    Heading heading = Heading.find(lines, first).orElse(null);
    if (heading == null) {
      return Collections.emptyIterator();
    }
    if (!heading.csv(lines).matches(layout)) {
      throw lines.refuse("the header differs from that of the first part");
    }
    Kind own = heading.kind();
    if (!own.is(first) || own.numbersOrDoubles().modulus() != first.numbersOrDoubles().modulus()) {
      throw lines.refuse(
          "it holds a %s of %s, but the first part holds a %s of %s"
              .formatted(
                  own.label(), own.numbersOrDoubles(), first.label(), first.numbersOrDoubles()));
    }
    return Iterators.until(new CsvRows(lines, layout.cells, heading.firstRow()));
  }
}

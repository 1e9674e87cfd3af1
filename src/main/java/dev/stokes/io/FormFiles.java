package dev.stokes.io;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.KTensor;
import dev.stokes.algebra.Multilinear;
import dev.stokes.algebra.Printer;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.geometry.Multivector;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.ParquetFolder;
import dev.stokes.io.file.Storage;
import dev.stokes.io.table.CsvFormat;
import dev.stokes.io.table.Kind;
import dev.stokes.io.table.ParquetFormat;
import dev.stokes.io.table.TextFormats;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.ExactTensor;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermSum;
import java.io.IOException;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes forms and tensors as Parquet, as CSV, and as the tables that R stokes prints.
 *
 * <pre>{@code
 * FormFiles.write(spark, form, "hdfs:///forms/omega.parquet");
 * KForm back = FormFiles.readForm(spark, "hdfs:///forms/omega.parquet");
 * }</pre>
 *
 * <p>A reader goes by a file's content. A writer goes by its name: {@code .csv}, {@code .tsv},
 * {@code .txt} for the table, and Parquet for any other. A write that fails or is killed leaves the
 * old data or the new, whole. A bad file raises a {@link StokesException} with the file, the line
 * and the cause.
 */
public final class FormFiles {
  private FormFiles() {}

  /** Reads a form. A file that states no kind is taken as one. */
  public static KForm readForm(SparkSession spark, String path) {
    return (KForm) plain(path, readAs(spark, path, Kind.FORM));
  }

  /** Reads a tensor. A file that states no kind is taken as one. */
  public static KTensor readTensor(SparkSession spark, String path) {
    return (KTensor) plain(path, readAs(spark, path, Kind.TENSOR));
  }

  /** Reads a polynomial or exact form, with the kind of number that the file has. */
  public static PolynomialForm readPolynomial(SparkSession spark, String path) {
    return (PolynomialForm) TermSum.wrap(readAs(spark, path, Kind.FORM));
  }

  /** Reads a form in a kind of number. In a text file of doubles, every digit then counts. */
  public static PolynomialForm readPolynomial(SparkSession spark, String path, NumberKind kind) {
    return ((PolynomialForm) TermSum.wrap(readAs(spark, path, Kind.FORM.with(kind)))).as(kind);
  }

  /** Reads a tensor, with the kind of number that the file has. */
  public static ExactTensor readExactTensor(SparkSession spark, String path) {
    return (ExactTensor) TermSum.wrap(readAs(spark, path, Kind.TENSOR));
  }

  /** Reads a multivector or a constant form, with the kind of number that the file has. */
  public static Multivector readMultivector(SparkSession spark, String path) {
    Storage storage = Storage.of(spark);
    Terms terms = storage.locate(path).reading(file -> read(storage, file, Kind.MULTIVECTOR));
    if (!terms.shape().isMultivector() && !terms.shape().alternating()) {
      throw storage.locate(path).refuse("it holds neither a multivector nor a constant form");
    }
    return Multivector.wrap(terms);
  }

  /** Writes a multivector as CSV or Parquet, and refuses a path that exists. */
  public static void write(SparkSession spark, Multivector value, String path) {
    writeAndRefresh(spark, value.terms(), path, false);
  }

  /** Writes a multivector in place of any at the path. */
  public static void overwrite(SparkSession spark, Multivector value, String path) {
    writeAndRefresh(spark, value.terms(), path, true);
  }

  /** Writes a form or tensor, and refuses a path that exists. */
  public static void write(SparkSession spark, Multilinear<?> value, String path) {
    writeAndRefresh(spark, value.terms(), path, false);
  }

  /** Writes a polynomial or exact value as CSV or Parquet, and refuses a path that exists. */
  public static void write(SparkSession spark, TermSum<?> value, String path) {
    writeAndRefresh(spark, value.terms(), path, false);
  }

  /** Writes a form or tensor in place of any at the path, which may be where it was read from. */
  public static void overwrite(SparkSession spark, Multilinear<?> value, String path) {
    writeAndRefresh(spark, value.terms(), path, true);
  }

  /** Writes a polynomial or exact value in place of any at the path. */
  public static void overwrite(SparkSession spark, TermSum<?> value, String path) {
    writeAndRefresh(spark, value.terms(), path, true);
  }

  /** Like Spark's own writers, this refreshes any cached Dataset that reads the path. */
  private static void writeAndRefresh(
      SparkSession spark, Terms terms, String path, boolean overwrite) {
    Storage storage = Storage.of(spark);
    write(storage, terms, path, overwrite);
    spark.catalog().refreshByPath(storage.locate(path).path().toString());
  }

  /**
   * Writes any terms.
   *
   * @hidden
   */
  @Internal
  public static void write(Storage storage, Terms given, String path, boolean overwrite) {
    Terms terms = TermMaps.tight(given);
    Location target = storage.locate(path);
    if (target.hasExtension(".csv") || target.hasExtension(".tsv")) {
      target.writeText(
          overwrite, out -> CsvFormat.write(terms, target.hasExtension(".csv") ? ',' : '\t', out));
    } else if (!target.hasExtension(".txt")) {
      target.write(overwrite, draft -> ParquetFormat.write(storage.spark().get(), terms, draft));
    } else if (terms.shape().isPlain()) {
      target.writeText(
          overwrite, out -> out.write(Printer.table(terms.collect(), Integer.MAX_VALUE) + "\n"));
    } else {
      throw target.refuse(
          "R's table holds only constant doubles of one degree; write .csv or Parquet");
    }
  }

  /**
   * Reads whichever of a plain form or tensor a file holds.
   *
   * @hidden
   */
  @Internal
  public static Multilinear<?> read(Storage storage, String path) {
    return plain(path, readTerms(storage, path, null));
  }

  /**
   * Reads any terms. Numbers whose kind the file does not state are read as {@code numbers}.
   *
   * @hidden
   */
  @Internal
  public static Terms readTerms(Storage storage, String path, @Nullable NumberKind numbers) {
    return storage.locate(path).reading(file -> read(storage, file, Kind.FORM.with(numbers)));
  }

  /**
   * Reads a plain form or tensor from a string; {@code name} is what a refusal calls it.
   *
   * @hidden
   */
  @Internal
  public static Multilinear<?> parse(String name, String text) {
    return plain(name, TextFormats.parse(name, text));
  }

  private static Terms read(Storage storage, Location file, Kind assumed) throws IOException {
    if (file.isDirectory() && TextFormats.holdsParts(file)) {
      return TextFormats.readParts(storage, file, assumed);
    }
    return file.isDirectory() || ParquetFolder.isParquet(file)
        ? ParquetFormat.read(storage.spark().get(), file, assumed)
        : TextFormats.read(storage, file, assumed);
  }

  private static Terms readAs(SparkSession spark, String path, Kind kind) {
    Storage storage = Storage.of(spark);
    Location location = storage.locate(path);
    Terms terms = location.reading(file -> read(storage, file, kind));
    Kind found = Kind.of(terms.shape());
    if (!found.is(kind)) {
      throw location.refuse("it holds a " + found.label() + ", not a " + kind.label());
    }
    return terms;
  }

  private static Multilinear<?> plain(String name, Terms terms) {
    if (terms.shape().isMultivector()) {
      throw new StokesException(
          name + ": it holds a multivector; read it with FormFiles.readMultivector");
    }
    if (!terms.shape().isPlain()) {
      NumberKind numbers = terms.shape().coefficients().kind();
      throw new StokesException(
          "%s: its coefficients are %s; read it with FormFiles.%s"
              .formatted(
                  name,
                  numbers.isExact() ? numbers : "polynomials",
                  terms.shape().isTensor() ? "readExactTensor" : "readPolynomial"));
    }
    return Multilinear.of(terms);
  }
}

package dev.stokes.cli;

import dev.stokes.StokesException;
import dev.stokes.algebra.Multilinear;
import dev.stokes.algebra.Notation;
import dev.stokes.engine.spark.Placement;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.engine.spark.Terms;
import dev.stokes.io.FormFiles;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Storage;
import dev.stokes.io.table.Kind;
import dev.stokes.io.table.ParquetFormat;
import dev.stokes.io.table.TextFormats;
import dev.stokes.language.Interpreter;
import dev.stokes.language.Statements;
import dev.stokes.language.Value;
import dev.stokes.language.ValuePrinter;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.Symbol;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * All that the Python package calls. An operation is an expression of the language whose names
 * stand for values held here, so Python has the language's rules for mixing forms, fields and exact
 * numbers, and no arithmetic of its own. Each thread of Python has one bridge.
 */
public final class PythonBridge {
  private static final int SHOWN = 100;

  /** Python's tables take some hundred bytes for each term. */
  private static final int MAX_COLLECTED = 2_000_000;

  private final SparkSession spark;
  private final String tag = "stokes-" + UUID.randomUUID();
  private final List<String> warnings = new ArrayList<>();
  private volatile @Nullable Thread running;

  /**
   * A value.
   *
   * @param kind its numbers, or null for constant doubles and formulas
   * @param context the symbols, functions and assumptions that it was made with
   */
  public record Held(
      Value value, @Nullable NumberKind kind, Notation notation, Interpreter context) {}

  /**
   * An array of NumPy's: its doubles in C's order and with their low bytes first, and its row
   * length or 0.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record NumPyArray(byte[] bytes, int columns) {
    Value value(@Nullable NumberKind kind) {
      DoubleBuffer all = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
      List<Value> entries =
          IntStream.range(0, all.limit())
              .mapToObj(all::get)
              .<Value>map(
                  x ->
                      new Value.Numeral(
                          Expr.constant(kind != null && kind.isExact() ? Rational.from(x) : x),
                          kind == null ? NumberKind.DOUBLES : kind,
                          Value.Numeral.Role.WRITTEN))
              .toList();
      return new Value.Array(
          columns == 0
              ? entries
              : IntStream.range(0, entries.size() / columns)
                  .<Value>mapToObj(
                      row -> new Value.Array(entries.subList(row * columns, (row + 1) * columns)))
                  .toList());
    }
  }

  /** What a command printed as text and as JSON, and what makes its report. */
  public record Outcome(
      int status, String text, String error, String json, @Nullable Supplier<String> page) {}

  /** Starts on a session. */
  public PythonBridge(SparkSession spark) {
    this.spark = Sessions.usable(spark);
  }

  private <T> T work(Supplier<T> work) {
    spark.sparkContext().addJobTag(tag);
    running = Thread.currentThread();
    try {
      return Placement.using(() -> Optional.of(spark), work);
    } finally {
      synchronized (this) {
        running = null;
        Thread.interrupted();
      }
      spark.sparkContext().removeJobTag(tag);
    }
  }

  /** Ends the work that is running, with its jobs. Another thread calls it. */
  public synchronized void cancel() {
    Thread thread = running;
    if (thread != null) {
      thread.interrupt();
    }
    spark.sparkContext().cancelJobsWithTag(tag);
  }

  /** The warnings since the last call, with a NUL between any two. */
  public String warnings() {
    String all = String.join("\0", warnings);
    warnings.clear();
    return all;
  }

  /** The kind of number for a modulus: −1 for doubles, and 0 for rationals. */
  private static @Nullable NumberKind kind(long modulus) {
    return modulus < 0 ? null : modulus == 0 ? NumberKind.RATIONALS : NumberKind.modulo(modulus);
  }

  private static Notation notation(String names) {
    return names.isEmpty() ? Notation.indexed() : Notation.of(BaseCommand.list(names));
  }

  private Interpreter interpreter(Notation notation, @Nullable NumberKind kind, long seed) {
    Interpreter interpreter =
        new Interpreter(new ValuePrinter(notation, SHOWN), seed, kind, terms -> terms);
    interpreter.warnTo(warnings::add);
    return interpreter;
  }

  /** Runs statements, one a line, and gives the value of the last. */
  public Held parse(String text, long modulus, String names, long seed) {
    return parse(text, kind(modulus), notation(names), seed, null);
  }

  /** The same with the numbers and the names of another value, if there is one. */
  public Held parseLike(String text, @Nullable Held other) {
    return other == null
        ? parse(text, -1, "", 0)
        : parse(text, other.kind, other.notation, 0, other);
  }

  /** With a value to follow, statements that only declare give that value again. */
  private Held parse(
      String text, @Nullable NumberKind kind, Notation notation, long seed, @Nullable Held other) {
    return work(
        () -> {
          Interpreter interpreter = interpreter(notation, kind, seed);
          Value[] last = {null};
          if (other != null) {
            interpreter.inherit(other.context);
          }
          Statements.split(
              text.lines().toList(),
              (statement, line) ->
                  interpreter.run(statement, line).ifPresent(result -> last[0] = result.value()));
          if (last[0] == null && (other == null || text.isBlank())) {
            throw new StokesException("there is nothing to evaluate");
          }
          return new Held(
              last[0] == null && other != null ? other.value : last[0],
              kind,
              notation,
              interpreter.context());
        });
  }

  private Held of(Terms terms, long modulus, String names) {
    NumberKind asked = kind(modulus);

    NumberKind kind = asked != null || terms.shape().isConstantDoubles() ? asked : terms.kind();
    return new Held(
        Conversion.stored(terms, kind),
        kind,
        notation(names),
        interpreter(notation(names), kind, 0));
  }

  /** Holds an array of NumPy's for one call. */
  public NumPyArray array(byte[] bytes, int columns) {
    return new NumPyArray(bytes, columns);
  }

  /** Reads a stored value. */
  public Held read(String path, long modulus, String names) {
    return work(
        () ->
            of(
                FormFiles.readTerms(
                    Storage.of(spark).warningTo(warnings::add), path, kind(modulus)),
                modulus,
                names));
  }

  /** Reads a table that Python holds, as CSV. */
  public Held readText(String csv, boolean tensor, long modulus, String names) {
    return work(
        () -> {
          try {
            return of(
                TextFormats.read(
                    Lines.of("the table", csv),
                    (tensor ? Kind.TENSOR : Kind.FORM).with(kind(modulus)),
                    warnings::add),
                modulus,
                names);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** Reads a table of Spark's, whose degree may be given as −1. */
  public Held readTable(
      Dataset<Row> table, boolean tensor, int degree, long modulus, String names) {
    return work(
        () ->
            of(
                ParquetFormat.foreign(
                    table, (tensor ? Kind.TENSOR : Kind.FORM).with(kind(modulus)), degree, false),
                modulus,
                names));
  }

  /** Evaluates an expression in v0, v1 and so on. If one of them is exact, all are made so. */
  public Held apply(String expression, List<Object> operands) {
    List<Held> values =
        operands.stream().filter(Held.class::isInstance).map(Held.class::cast).toList();
    List<NumberKind> kinds =
        values.stream()
            .map(Held::kind)
            .filter(Objects::nonNull)
            .distinct()
            .sorted(Comparator.comparing(kind -> !kind.isExact()))
            .toList();
    NumberKind kind = kinds.isEmpty() ? null : kinds.get(0);
    if (kinds.stream().filter(NumberKind::isExact).count() > 1) {
      throw new StokesException("cannot combine " + kinds.get(0) + " with " + kinds.get(1));
    }
    Notation notation = sharedNotation(values);
    return work(
        () -> {
          Interpreter interpreter = interpreter(notation, kind, 0);
          values.forEach(own -> interpreter.inherit(own.context));
          // An operand's name may hide a symbol of the user's, which the result must still know.
          Interpreter context = interpreter.context();
          for (int i = 0; i < operands.size(); i++) {
            interpreter.define(
                "v" + i,
                operands.get(i) instanceof Held own
                    ? Conversion.of(own.value, own.kind, kind)
                    : ((NumPyArray) operands.get(i)).value(kind));
          }
          try {
            return new Held(
                interpreter.run(expression, 1).orElseThrow().value(), kind, notation, context);
          } catch (StokesException e) {
            // The place would be one in an expression that the user never saw.
            throw new StokesException(
                String.valueOf(e.getMessage())
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replaceFirst("^line 1, column [0-9]+: ", ""),
                e);
          }
        });
  }

  /** The most names that any of some values has for the coordinates. */
  private Notation sharedNotation(List<Held> values) {
    Notation shared = Notation.indexed();
    for (Held value : values) {
      List<String> a = shared.names();
      List<String> b = value.notation.names();
      int both = Math.min(a.size(), b.size());
      if (!a.subList(0, both).equals(b.subList(0, both))) {
        warnings.add(
            "the coordinates %s are taken for %s, in order; form(value, vars=...) renames them"
                .formatted(String.join(", ", b), String.join(", ", a)));
      } else if (b.size() > a.size()) {
        shared = value.notation;
      }
    }
    return shared;
  }

  /** The same value in the numbers of a modulus and with some names, where those are given. */
  public Held converted(Held held, long modulus, String names) {
    NumberKind kind = modulus < 0 ? held.kind : kind(modulus);
    Notation notation = names.isEmpty() ? held.notation : notation(names);
    return work(
        () -> new Held(Conversion.of(held.value, held.kind, kind), kind, notation, held.context));
  }

  /** A real constant, such as an exact √2, as a double. */
  public double rounded(Held held) {
    if (!(held.value instanceof Value.Single single
        && held.value.isScalar()
        && single.form().isNumeric())) {
      throw new StokesException("expected a real number, but found " + held.value.describe());
    }
    return Rounding.value(single.form().formulas().scalar());
  }

  /** Whether a value is a vector or a matrix. */
  public boolean isArray(Held held) {
    return held.value instanceof Value.Array;
  }

  /** A value as text, or as LaTeX. */
  public String show(Held held, boolean latex) {
    ValuePrinter printer = new ValuePrinter(held.notation, SHOWN);
    return work(() -> latex ? printer.latex(held.value) : printer.symbolic(held.value));
  }

  /** The whole of a value as text for a command, in numbered coordinates. */
  public String text(Held held) {
    return Conversion.text(held.value, held.kind);
  }

  /** A value as the JSON of {@code eval}; refused if it is too large for Python. */
  public String json(Held held) {
    return work(
        () -> {
          if (Conversion.count(held.value) > MAX_COLLECTED) {
            throw new StokesException(
                "the value has more than "
                    + Numbers.count(MAX_COLLECTED)
                    + " terms, which is too many for Python; use to_spark()");
          }
          StringWriter text = new StringWriter();
          ValueJson.of(held.value, new ValuePrinter(held.notation, MAX_COLLECTED)).println(text);
          return text.toString();
        });
  }

  /** Whether a value is 0, once any formula in it is simplified. */
  public boolean isZero(Held held) {
    Value value = held.value.isPlain() ? held.value : apply("simplify(v0)", List.of(held)).value;
    return work(() -> value.termCount() == 0);
  }

  /** The terms as a table. A field is multiplied out. */
  public Dataset<Row> toDataset(Held held) {
    return work(() -> ParquetFormat.table(spark, held.value.terms()).toDF());
  }

  /** The same value, held by Spark or by the driver. */
  public Held placed(Held held, boolean onSpark) {
    UnaryOperator<Terms> place = terms -> onSpark ? terms.on(spark) : terms.collect();
    return work(
        () ->
            new Held(
                held.value instanceof Value.Single single && single.form() instanceof TermForm terms
                    ? Value.of(terms.linear(place))
                    : Value.of(place.apply(held.value.terms())),
                held.kind,
                held.notation,
                held.context));
  }

  /** A constant form or tensor in doubles, for a stage of a Pipeline. */
  public String table(Held held) {
    return work(
        () -> {
          if (!held.value.isPlain() || held.value.degree() < 0) {
            throw new StokesException(
                "expected a form or tensor whose coefficients are real numbers, but found "
                    + held.value.describe());
          }
          return Multilinear.of(Conversion.stored(held.value.terms(), NumberKind.DOUBLES).terms())
              .collect()
              .toTable(Integer.MAX_VALUE);
        });
  }

  /** Stores a value. */
  public void write(Held held, String path, boolean overwrite) {
    work(
        () -> {
          FormFiles.write(Storage.of(spark), held.value.terms(), path, overwrite);
          spark.catalog().refreshByPath(Storage.of(spark).locate(path).path().toString());
          return path;
        });
  }

  /** Runs a command. A value among its arguments is that of the option before it. */
  public Outcome run(List<Object> given) {
    return work(
        () -> {
          Map<String, Terms> held = new LinkedHashMap<>();
          List<String> arguments = new ArrayList<>();
          for (Object argument : given) {
            if (argument instanceof Held own) {
              String name = "held" + held.size();
              boolean large = Conversion.isLargePolynomial(own.value);
              if (large) {
                held.put(name, own.value.terms());
              }
              String text = large ? name : text(own);
              arguments.set(arguments.size() - 1, arguments.get(arguments.size() - 1) + "=" + text);
              own.context.assumptions().bounds().stream()
                  .filter(bound -> Symbol.in(bound.positive()).isEmpty())
                  .forEach(bound -> arguments.add("--let=assume(" + bound + ")"));
            } else {
              arguments.add(argument.toString());
            }
          }
          Results results = new Results();
          StringWriter out = new StringWriter();
          StringWriter err = new StringWriter();
          int status =
              new Main(
                      command -> {
                        command.copy = results;
                        command.held = held;
                        command.spark.given = spark;
                      })
                  .execute(
                      arguments.toArray(String[]::new), new PrintWriter(out), new PrintWriter(err));
          warnings.addAll(results.warnings);
          String error = err.toString().replaceFirst("(?sm)\\A.*?^error: ", "").strip();
          return new Outcome(status, out.toString(), error, results.json(), results.page);
        });
  }

  /** The report of a command that has run, or "". */
  public String page(Outcome outcome) {
    return work(() -> outcome.page == null ? "" : outcome.page.get());
  }
}

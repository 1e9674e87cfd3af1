package dev.stokes.cli;

import dev.stokes.StokesException;
import dev.stokes.io.FormFiles;
import dev.stokes.io.file.Lines;
import dev.stokes.language.Functions;
import dev.stokes.language.Interpreter;
import dev.stokes.language.Statements;
import dev.stokes.language.Value;
import dev.stokes.language.ValuePrinter;
import dev.stokes.number.NumberKind;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "eval",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Evaluate expressions, such as 'd(x dy - y dx)' or 'K = dx^dy' 'hodge(K, 3)'.")
final class EvalCommand extends BaseCommand {
  private static final int TEXT_TERMS = 100;
  private static final int JSON_TERMS = 1_000_000;

  enum Format {
    SYMBOLIC,
    TABLE,
    LATEX;

    String of(Value value, ValuePrinter printer) {
      return this == SYMBOLIC
          ? printer.symbolic(value)
          : this == TABLE ? printer.table(value) : printer.latex(value);
    }
  }

  @Parameters(paramLabel = "EXPR", description = "Statements, one for each argument or line.")
  List<String> statements = new ArrayList<>();

  @Option(
      names = "--file",
      order = 0,
      paramLabel = "FILE",
      description = "Statements to run first, one a line; - is standard input.")
  @Nullable String file;

  @Option(
      names = "--input",
      order = 1,
      paramLabel = "NAME=PATH",
      description = "Give a stored form or tensor a name. May be repeated.")
  Map<String, String> inputs = new LinkedHashMap<>();

  @Option(
      names = "--output",
      order = 2,
      paramLabel = "PATH",
      description = "Store the last result: .csv, .tsv, .txt (a table), or else Parquet.")
  @Nullable String outputPath;

  @Option(names = "--overwrite", order = 3, description = "Let --output replace what is there.")
  boolean overwrite;

  @Option(
      names = "--engine",
      order = 4,
      paramLabel = "auto|local|spark",
      description = "Where the algebra runs. Default: auto, by size.")
  Engine engine = Engine.AUTO;

  @Option(
      names = "--keep-going",
      order = 5,
      description = "Report a failed statement and go on to the next.")
  boolean keepGoing;

  @Option(
      names = "--format",
      order = 6,
      paramLabel = "symbolic|table|latex",
      description = "How to print. Default: symbolic.")
  Format format = Format.SYMBOLIC;

  @Option(
      names = "--limit",
      order = 7,
      paramLabel = "N",
      description = "The most terms to print. Default: 100, or 1000000 with --json.")
  @Nullable Integer limit;

  @Option(
      names = "--exact",
      order = 8,
      description = "Compute in rationals of any size, so that 0.1 is 1/10.")
  boolean exact;

  @Option(
      names = "--modulus",
      order = 9,
      paramLabel = "P",
      description = "Compute in residues of a prime below 2^31.")
  @Nullable Long modulus;

  /** The functions, for the end of the help. */
  static String functions() {
    StringBuilder text = new StringBuilder();
    Functions.help()
        .forEach(
            (title, lines) -> {
              text.append("%n%s:%n".formatted(title));
              lines.forEach((usage, help) -> text.append("  %-29s %s%n".formatted(usage, help)));
            });
    return text.toString();
  }

  private @Nullable Value last;
  private boolean failed;

  @Override
  int run() {
    if (file == null && statements.isEmpty()) {
      throw new StokesException("there is nothing to evaluate: give an expression, or --file");
    }
    if (limit != null && limit < 1) {
      throw new StokesException("--limit must be 1 or more, but it is " + limit);
    }
    if (exact && modulus != null) {
      throw new StokesException("give --exact or --modulus, not both");
    }
    NumberKind kind =
        modulus != null ? NumberKind.modulo(modulus) : exact ? NumberKind.RATIONALS : null;
    if (engine == Engine.SPARK) {
      SparkOptions.requireSubmit();
    }
    Inputs stored = new Inputs(inputs, held, engine, spark, output());
    return stored.placing(() -> evaluate(stored, kind));
  }

  private int evaluate(Inputs stored, @Nullable NumberKind kind) {
    if (outputPath != null) {
      target("--output", outputPath, spark.storage(), overwrite);
    }
    ValuePrinter printer =
        new ValuePrinter(notation(), limit != null ? limit : json ? JSON_TERMS : TEXT_TERMS);
    Interpreter interpreter = stored.interpreter(printer, seed, kind, null);
    interpreter.progressTo(ProgressBar::show);
    if (file != null) {
      runFile(file, interpreter, printer);
    }
    List<String> lines = statements.stream().flatMap(String::lines).toList();
    Statements.split(lines, (text, line) -> run(text, line, "", interpreter, printer));
    if (outputPath != null) {
      store(outputPath);
    }
    return failed ? Exit.BAD_INPUT : Exit.SUCCESS;
  }

  private void runFile(String name, Interpreter interpreter, ValuePrinter printer) {
    Path path = Path.of(name);
    if (name.equals("-") || (Files.exists(path) && !Files.isRegularFile(path))) {
      SparkOptions.requireSubmit(); // A trial run would use up a pipe.
    }
    try (InputStream in = open(name, path)) {
      Lines lines = Lines.of(name, in);
      Statements script =
          new Statements((text, line) -> run(text, line, name + ", ", interpreter, printer));
      for (String line = lines.next(); line != null; line = lines.next()) {
        script.add(line, (int) lines.number());
      }
      script.finish();
    } catch (IOException e) {
      throw new StokesException(
          name + ": " + (Files.exists(path) ? "cannot be read: " + e.getMessage() : "no such file"),
          e);
    }
  }

  private static InputStream open(String name, Path path) throws IOException {
    return name.equals("-") ? System.in : new FileInputStream(path.toFile());
  }

  private void run(
      String text, int line, String source, Interpreter interpreter, ValuePrinter printer) {
    interpreter.warnTo(warning -> output().warning(source + warning));
    try {
      interpreter.run(text, line).ifPresent(result -> accept(result, printer));
    } catch (StokesException e) {
      // An argument that is no option is tried as an expression, since --x is one.
      String message =
          source.isEmpty() && text.matches("--[a-z][a-z-]+(=.*)?")
              ? "unknown option '" + text + "' (see stokes eval --help)"
              : source + e.getMessage();
      if (!keepGoing) {
        throw new StokesException(message, e);
      }
      failed = true;
      output().error(message);
    }
  }

  private void accept(Interpreter.Result result, ValuePrinter printer) {
    Value value = result.value();
    last = value;
    if (result.assigned()) {
      return;
    }
    ValuePrinter full = new ValuePrinter(notation(), limit != null ? limit : JSON_TERMS);
    Json fields = json || copy != null ? ValueJson.of(value, full) : new Json();
    output().result(fields, () -> output().out().println(format.of(value, printer)));
  }

  private void store(String path) {
    if (failed || last == null) {
      throw new StokesException(
          "nothing was stored, because " + (failed ? "a statement failed" : "there is no result"));
    }
    Value value = last;
    FormFiles.write(spark.storage(), option("--output", value::terms), path, overwrite);
  }
}

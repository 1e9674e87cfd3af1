package dev.stokes.cli;

import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.engine.spark.Terms;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.Storage;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that prints results. */
abstract class BaseCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

  @Option(
      names = "--json",
      order = 100,
      description = "Print one JSON object a line, and nothing else.")
  boolean json;

  @Option(
      names = "--vars",
      order = 101,
      paramLabel = "w,x,y,z",
      description = "Names for the coordinates; dw and so on follow.")
  @Nullable String vars;

  @Option(
      names = "--seed",
      order = 102,
      paramLabel = "S",
      description = "The random seed. Default: 0, so that runs repeat.")
  long seed;

  @Option(
      names = "--result",
      order = 100,
      paramLabel = "PATH",
      description = "Also write the JSON to a file, which may be on HDFS or an object store.")
  @Nullable String result;

  @Mixin SparkOptions spark = new SparkOptions();

  /** Keeps what the command finds, if --result or a caller in this process asks for that. */
  @Nullable Results copy;

  /** The values that such a caller gives names to, as --input does to stored ones. */
  Map<String, Terms> held = Map.of();

  private @Nullable Location resultFile;

  /** Does the command's work, and returns its exit status. */
  abstract int run();

  @Override
  public final Integer call() {
    if (DeployMode.isCluster()) {
      spark.session();
    }
    if (result != null) {
      copy = copy == null ? new Results() : copy;
      resultFile = target("--result", result, spark.plainStorage(), true);
    } else if (DeployMode.isCluster() && copy == null) {
      output()
          .warning(
              "in cluster deploy mode the answer stays in the driver's log; store it with --result PATH");
    }
    return run();
  }

  /** Writes the file of --result if there is one, and says whether there was. */
  final boolean finish() {
    Results found = copy;
    if (resultFile != null && found != null) {
      resultFile.writeText(true, out -> out.write(found.json()));
    }
    return resultFile != null;
  }

  /** Writes a report if a path is given for it. */
  final void report(@Nullable String path, Supplier<String> page) {
    if (copy != null) {
      copy.page = page;
    }
    if (path != null) {
      String html = page.get();
      spark.plainStorage().locate(path).writeText(true, out -> out.write(html));
    }
  }

  final Output output() {
    CommandLine line = Objects.requireNonNull(spec).commandLine();
    return new Output(line.getOut(), line.getErr(), json, copy);
  }

  /**
   * A path that will be written. It is refused now if it would be then, so that no work is wasted.
   */
  final Location target(String option, String path, Storage storage, boolean overwrite) {
    Location target = storage.locate(path);
    target.checkWritable(overwrite);
    if (DeployMode.isCluster() && "file".equals(target.path().toUri().getScheme())) {
      output()
          .warning(
              "%s %s lands on the host that runs the driver, as %s, and is lost unless all hosts share that folder"
                  .formatted(option, path, target.path().toUri().getPath()));
    }
    return target;
  }

  /** The same for the residuals of a mesh. */
  final void checkResiduals(String path, String mesh) {
    Storage storage =
        path.toLowerCase(Locale.ROOT).endsWith(".vtu") ? spark.plainStorage() : spark.storage();
    if (storage.locate(path).path().equals(storage.locate(mesh).path())) {
      throw storage.locate(path).refuse("--residuals would replace the mesh itself");
    }
    target("--residuals", path, storage, true);
  }

  final Notation notation() {
    String names = vars;
    return names == null ? Notation.indexed() : option("--vars", () -> Notation.of(list(names)));
  }

  static String[] list(String names) {
    return Arrays.stream(names.split(",", -1)).map(String::strip).toArray(String[]::new);
  }

  /** Reads an option's value, and names the option in a refusal. */
  static <T> T option(String name, Supplier<T> reader) {
    return StokesException.at(() -> name, reader);
  }
}

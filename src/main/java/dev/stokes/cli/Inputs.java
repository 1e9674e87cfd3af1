package dev.stokes.cli;

import dev.stokes.algebra.TermArithmetic;
import dev.stokes.engine.spark.Placement;
import dev.stokes.engine.spark.Terms;
import dev.stokes.io.FormFiles;
import dev.stokes.language.Interpreter;
import dev.stokes.language.ValuePrinter;
import dev.stokes.number.NumberKind;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stored values by name, and the engine that the algebra on them runs on. */
record Inputs(
    Map<String, String> paths,
    Map<String, Terms> held,
    Engine engine,
    SparkOptions spark,
    Output output) {
  /** Runs work with large results placed as the engine says. */
  <T> T placing(Supplier<T> work) {
    return Placement.using(
        () -> engine == Engine.LOCAL ? Optional.empty() : Optional.of(spark.session()), work);
  }

  Terms place(Terms terms) {
    return switch (engine) {
      case AUTO -> terms;
      case LOCAL -> terms.collect();
      case SPARK -> terms.on(spark.session());
    };
  }

  /**
   * An interpreter in which the values have their names.
   *
   * @param asked the kind to convert them all to, or null to compute in that of the first exact one
   * @param plain the kind for when none is exact or polynomial, or null for doubles and fields
   */
  Interpreter interpreter(
      ValuePrinter printer, long seed, @Nullable NumberKind asked, @Nullable NumberKind plain) {
    Map<String, Terms> values = new LinkedHashMap<>();
    NumberKind kind = asked == null ? plain : asked;
    Map<String, Terms> given = new LinkedHashMap<>(held);
    paths.forEach(
        (name, path) ->
            given.put(
                name,
                FormFiles.readTerms(spark.storage().warningTo(output::warning), path, asked)));
    for (Map.Entry<String, Terms> input : given.entrySet()) {
      Terms terms = input.getValue();
      values.put(
          input.getKey(),
          asked == null
              ? terms
              : BaseCommand.option(
                  paths.getOrDefault(input.getKey(), input.getKey()),
                  () -> TermArithmetic.as(terms, asked)));

      if (!terms.shape().isConstantDoubles()
          && asked == null
          && (kind == null || !kind.isExact())) {
        kind = terms.kind();
      }
    }
    Interpreter interpreter = new Interpreter(printer, seed, kind, this::place);
    values.forEach(interpreter::define);
    return interpreter;
  }
}

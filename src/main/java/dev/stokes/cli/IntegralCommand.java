package dev.stokes.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.domain.Domain;
import dev.stokes.engine.Limits;
import dev.stokes.engine.Numbers;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.Rule;
import dev.stokes.language.Expressions;
import java.io.IOException;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code verify} and {@code integrate} share. */
abstract class IntegralCommand extends BaseCommand {
  private static final int FORM_CHARACTERS_SHOWN = 200;
  private static final Map<String, Rule> RULES =
      Map.of("qmc", Rule.SOBOL, "mc", Rule.MONTE_CARLO, "gauss", Rule.GAUSS);

  @Option(
      names = "--form",
      order = 0,
      paramLabel = "EXPR",
      description = "The form, such as 'x dy - y dx'. Default: the paper's.")
  @Nullable String formText;

  @Mixin DomainOptions domainOptions = new DomainOptions();

  @Option(
      names = "--method",
      order = 20,
      paramLabel = "qmc|mc|gauss",
      description =
          "Scrambled Sobol points, plain Monte Carlo, or Gauss rules. Default: qmc, or gauss for a mesh.")
  @Nullable String method;

  @Option(
      names = "--tolerance",
      order = 21,
      paramLabel = "T",
      description =
          "The target error, relative to the integral of the integrand's absolute value. Default: 1e-5, or 1e-3 for mc.")
  @Nullable Double tolerance;

  @Option(
      names = "--samples",
      order = 22,
      paramLabel = "N",
      description = "A fixed number of points for each integral, rounded up.")
  @Nullable String samples;

  @Option(
      names = "--max-samples",
      order = 23,
      paramLabel = "N",
      description = "Give up on the tolerance at this many points. Default: 2^30.")
  @Nullable String maxSamples;

  @Option(
      names = "--report",
      order = 24,
      paramLabel = "FILE.html",
      description = "Also write a page with plots.")
  @Nullable String report;

  /** What to integrate, how to name it, and the closed form of the answer if one is known. */
  record Problem(FormField form, String name, Domain domain, OptionalDouble exact) {}

  /** Reads the form and the domain, whose dimension is the form's degree plus {@code excess}. */
  final Problem problem(int excess) {
    String text = formText;
    if (text != null) {
      FormField form = field("--form", text);
      String name = form.toString(notation());
      return new Problem(
          form,
          name.length() > FORM_CHARACTERS_SHOWN
              ? name.substring(0, FORM_CHARACTERS_SHOWN) + " ..."
              : name,
          domainOptions.domain(form.degree() + excess, spark),
          OptionalDouble.empty());
    }
    Domain domain = domainOptions.domain(PaperExample.DIMENSION, spark);
    int n = Math.max(1, domain.dimension());
    return new Problem(
        excess == 0 ? PaperExample.form(n).d() : PaperExample.form(n),
        (excess == 0 ? "d of " : "") + PaperExample.describe(n),
        domain,
        domainOptions.isCube()
            ? OptionalDouble.of(PaperExample.integral(n, domainOptions.side()))
            : OptionalDouble.empty());
  }

  final FormField field(String name, String text) {
    Notation notation = notation();
    return option(name, () -> Expressions.field(text, notation));
  }

  /** Runs work with the integrator that the options ask for, under a progress bar. */
  final <T> T compute(Function<Integrator, T> work) {
    configured(Integrator.local()); // Refuses a bad option before Spark takes seconds to start.
    if (report != null) {
      spark.storage().locate(report).checkWritable(true);
    }
    try (ProgressBar bar = new ProgressBar(output().err())) {
      return work.apply(configured(Integrator.on(spark.session())).withProgress(bar));
    }
  }

  private Integrator configured(Integrator plain) {
    Integrator integrator = plain.withSeed(seed);
    if (method != null) {
      Rule rule = RULES.get(method);
      if (rule == null) {
        throw new StokesException("--method must be qmc, mc or gauss, but it is '" + method + "'");
      }
      integrator = integrator.withRule(rule);
    }
    if (samples != null && maxSamples != null) {
      throw new StokesException("give --samples or --max-samples, not both");
    }
    integrator = tolerance == null ? integrator : integrator.withTolerance(tolerance);
    integrator = samples == null ? integrator : integrator.withSamples(count("--samples", samples));
    return maxSamples == null
        ? integrator
        : integrator.withMaxSamples(count("--max-samples", maxSamples));
  }

  /** A count, which may be written as 1e10 or 2^20. */
  private static long count(String name, String text) {
    return (long) Math.ceil(option(name, () -> Expressions.number(text)));
  }

  /** Prints the warnings, and writes the report if one is wanted. */
  final void finish(Supplier<String> page, Estimate... estimates) {
    Stream.of(estimates)
        .flatMap(estimate -> estimate.warnings().stream())
        .distinct()
        .forEach(output()::warning);
    if (report != null) {
      spark.storage().locate(report).writeText(true, out -> out.write(page.get()));
    }
  }

  static void writeEstimate(JsonGenerator json, String name, Estimate estimate) throws IOException {
    json.writeObjectFieldStart(name);
    json.writeNumberField("value", estimate.value());
    json.writeNumberField("error", estimate.error());
    json.writeNumberField("samples", estimate.samples());
    json.writeEndObject();
  }

  static void writeExact(JsonGenerator json, Problem problem) throws IOException {
    if (problem.exact().isPresent()) {
      json.writeNumberField("exact", problem.exact().getAsDouble());
    }
  }

  final void printProblem(Problem problem) {
    print("form", problem.name());
    print("domain", problem.domain().toString());
  }

  final void printEstimate(String label, Estimate estimate) {
    print(label, estimate + "   (" + Limits.count((double) estimate.samples()) + " points)");
  }

  final void printExact(Problem problem) {
    problem
        .exact()
        .ifPresent(
            exact -> print("exact", Numbers.format(exact) + "   (a^(n-1) (a + a^2 + ... + a^n))"));
  }

  final void print(String label, String text) {
    output().out().printf("%-9s %s%n", label, text);
  }
}

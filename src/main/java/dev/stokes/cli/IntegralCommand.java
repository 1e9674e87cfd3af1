package dev.stokes.cli;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.domain.Chain;
import dev.stokes.domain.Domain;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.PaperForm;
import dev.stokes.integrate.Rule;
import dev.stokes.language.Scope;
import dev.stokes.mesh.FiniteVolumeSnapshot;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Snapshot;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.PolynomialForm;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code verify} and {@code integrate} share. */
abstract class IntegralCommand extends BaseCommand {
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
      paramLabel = "METHOD",
      description =
          "adaptive (subdivision), qmc (scrambled Sobol points), mc (plain Monte Carlo), vegas (importance sampling), gauss, or exact (for polynomials). Default: auto, which chooses.")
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

  @Option(
      names = "--engine",
      order = 25,
      paramLabel = "auto|local|spark",
      description = "Where the points are evaluated. Default: auto, by the amount of work.")
  Engine engine = Engine.AUTO;

  @Option(
      names = "--input",
      order = 2,
      paramLabel = "NAME=PATH",
      description = "Give a stored form a name for --form to use. May be repeated.")
  Map<String, String> inputs = new LinkedHashMap<>();

  @Option(
      names = "--let",
      order = 3,
      paramLabel = "'R = 3'",
      description = "A statement to run first, whose names every option may use. May be repeated.")
  List<String> statements = new ArrayList<>();

  /** How to show the form, once it has been read. */
  String formName = "";

  private final Set<String> warned = new HashSet<>();
  private OptionalDouble closedForm = OptionalDouble.empty();
  private @Nullable Chain mesh;

  /** By how much the domain's dimension exceeds the form's degree. */
  abstract int excess();

  /** The text of a claimed derivative, if there is one. */
  abstract @Nullable String claim();

  /** Integrates formulas, prints what it finds, and returns the exit status. */
  abstract int run(FormField form, @Nullable FormField claimed, Domain domain);

  /** Does the same for polynomials, exactly if there is no sampler. */
  abstract int run(
      PolynomialForm form,
      @Nullable PolynomialForm claimed,
      ExactDomain domain,
      @Nullable Integrator sampler);

  /** Runs a problem whose integrand is no plain form, if the options pose one. */
  abstract OptionalInt runOther(PolynomialProblem polynomials);

  /** Refuses a command's own options that do not go together. */
  void check() {}

  /** Whether no integrand is given, so that it is the paper's. */
  boolean isPaper() {
    return formText == null;
  }

  final boolean isExact() {
    return Findings.EXACT.equals(method);
  }

  @Override
  final int run() {
    if (engine == Engine.SPARK || (engine == Engine.AUTO && isPaper() && !isExact())) {
      SparkOptions.requireSubmit(); // Before the work that a second run would repeat.
    }
    domainOptions.check();
    check();
    if (domainOptions.mesh != null) {
      mesh(); // Its faults are not those of the first option that uses its names.
    }
    if (isPaper() && !inputs.isEmpty()) {
      throw new StokesException("--input only names a stored form; use that name in --form");
    }
    if (!hasInputs() && !isExact()) {
      option("--let", () -> scope().checked());
    }
    Inputs stored = new Inputs(inputs, held, engine, spark, output());
    PolynomialProblem polynomials = new PolynomialProblem(this, stored);
    return stored.placing(() -> runOther(polynomials).orElseGet(() -> runForm(polynomials)));
  }

  private int runForm(PolynomialProblem polynomials) {
    String text = formText;
    if (isExact() || (text != null && hasInputs())) {
      return isExact() ? polynomials.exactly() : polynomials.sampled(Objects.requireNonNull(text));
    }
    FormField form;
    Domain domain;
    if (text != null) {
      int degree = domainOptions.mesh == null ? -1 : mesh().dimension() - excess();
      form = option("--form", () -> scope().field(text, degree));
      formName = shown(form.toString(notation()));
      domain = domains().domain(form.degree() + excess());
    } else {
      domain = domains().domain(PaperForm.DIMENSION);
      FormField paper = PaperForm.of(paperDimension(domain.dimension()));
      form = excess() == 0 ? paper.d() : paper;
    }
    String claim = claim();
    FormField claimed =
        claim == null
            ? null
            : option("--derivative", () -> scope().field(claim, form.degree() + 1));
    // A plain 0 claims that the form is closed, whatever the degree.
    boolean closed = claimed != null && claimed.isZero() && claimed.degree() == 0;
    return run(form, closed ? FormField.from(KForm.zero(form.degree() + 1)) : claimed, domain);
  }

  /** A formula without the coordinates that a mesh's arrays have for arguments. */
  final String shown(String formula) {
    if (domainOptions.mesh == null) {
      return formula;
    }
    String point =
        IntStream.rangeClosed(1, mesh().ambientDimension())
            .mapToObj(notation()::coordinate)
            .collect(Collectors.joining(", ", "(", ")"));
    return mesh().cells().layout().visible().stream()
        .flatMap(array -> IntStream.range(0, array.components()).mapToObj(array::component))
        .reduce(
            formula,
            (text, name) -> text.replaceAll("(?<!\\p{L})" + Pattern.quote(name + point), name));
  }

  /** The texts of the options that may read a mesh's arrays. */
  Stream<@Nullable String> formulas() {
    return Stream.concat(Stream.of(formText, claim()), statements.stream());
  }

  /** The names that the options give. */
  final Scope scope() {
    return domainOptions.mesh == null ? plainScope() : plainScope().withData(mesh());
  }

  private Scope plainScope() {
    Scope scope =
        Scope.of(notation())
            .withParameters(domainOptions.parameters().names().toArray(String[]::new))
            .withWarnings(this::warnOnce);
    for (String statement : statements) {
      scope = scope.unchecked(statement);
    }
    return scope;
  }

  /** Statements run once for each option that is read. */
  private void warnOnce(String warning) {
    if (warned.add(warning)) {
      output().warning(warning);
    }
  }

  final DomainReader domains() {
    return new DomainReader(domainOptions, scope(), this::mesh);
  }

  final Chain mesh() {
    if (mesh == null) {
      Snapshot file =
          domainOptions
              .part
              .read(
                  Objects.requireNonNull(domainOptions.mesh),
                  spark,
                  engine,
                  Layout.mentionedIn(formulas()))
              .snapshot();
      Chain read =
          engine == Engine.SPARK && file instanceof FiniteVolumeSnapshot
              ? Chain.wrap(file).distribute(spark.session())
              : Chain.wrap(file);
      // A case has only the arrays that the formulas name.
      boolean flux =
          file.cells().layout().visible().stream()
              .anyMatch(array -> array.role() == Layout.Role.FLUX);
      mesh =
          domainOptions.part.part(
              read,
              domainOptions.part.plane == null ? plainScope() : plainScope().withData(read),
              flux);
    }
    return mesh;
  }

  /** Notes that the form is the paper's, and returns its dimension. */
  final int paperDimension(int ofDomain) {
    int n = Math.max(1, ofDomain);
    formName = (excess() == 0 ? "d of " : "") + PaperForm.describe(n);
    if (domainOptions.isCube()) {
      closedForm = OptionalDouble.of(PaperForm.integral(n, domains().side()));
    }
    return n;
  }

  final Findings findings(Object domain) {
    return new Findings(
        output(),
        formName,
        domain,
        closedForm,
        domainOptions.map == null ? notation() : Notation.indexed());
  }

  /** Runs work with the integrator that the options ask for, under a progress bar. */
  final <T> T compute(Function<Integrator, T> work) {
    configured(Integrator.local()); // Refuses a bad option before Spark takes seconds to start.
    if (report != null) {
      target("--report", report, spark.plainStorage(), true);
    }
    try (ProgressBar bar = new ProgressBar()) {
      return work.apply(configured(placed()).withProgress(bar));
    }
  }

  private Integrator placed() {
    if (engine == Engine.LOCAL) {
      return Integrator.local();
    }
    boolean wanted = engine == Engine.SPARK || isPaper() || spark.isAskedFor();
    if (wanted) {
      spark.context(); // A bad setting is refused even if the integral needs no job.
    }
    return Integrator.onContext(spark::context, !wanted);
  }

  Integrator configured(Integrator plain) {
    Integrator integrator = plain.withSeed(seed);
    String label = method == null ? Rule.AUTO.label() : method;
    Rule rule =
        Rule.labelled(label)
            .orElseThrow(
                () ->
                    new StokesException(
                        "--method must be auto, adaptive, vegas, qmc, mc, gauss or exact, but it is '"
                            + label
                            + "'"));
    integrator =
        integrator.withRule(
            isPaper() && rule == Rule.AUTO && domainOptions.mesh == null ? Rule.SOBOL : rule);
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
  private long count(String name, String text) {
    return (long) Math.ceil(option(name, () -> scope().number(text)));
  }

  /** Whether --form may use the names of stored or held values. */
  final boolean hasInputs() {
    return !inputs.isEmpty() || !held.isEmpty();
  }
}

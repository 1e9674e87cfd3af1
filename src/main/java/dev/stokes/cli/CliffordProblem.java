package dev.stokes.cli;

import static dev.stokes.cli.BaseCommand.option;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.calculus.Clifford;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.domain.Domain;
import dev.stokes.field.FormField;
import dev.stokes.geometry.MultivectorField;
import dev.stokes.integrate.CliffordCheck;
import dev.stokes.integrate.Integrator;
import dev.stokes.language.Interpreter;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.ExactCheck;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.report.HtmlReport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Runs {@code verify --clifford}. */
record CliffordProblem(VerifyCommand command, PolynomialProblem polynomials) {
  int run() {
    String text = command.formText;
    if (text == null) {
      throw new StokesException(
          "--clifford needs a multivector, such as --form 'multivector(x, y dx^dy)'");
    }
    return command.isExact() ? exactly(text) : sampled(text);
  }

  private int sampled(String text) {
    MultivectorField field = option("--form", () -> field(text));
    String claim = command.claim();
    MultivectorField claimed = claim == null ? null : option("--derivative", () -> field(claim));
    command.formName = field.toString(command.notation());
    Domain domain = command.domains().domain(Math.max(1, field.dimension()));
    Integrator.check(command.scope().assumptions(), domain);
    CliffordCheck check =
        command.compute(
            integrator ->
                claimed == null
                    ? integrator.verify(field, domain)
                    : integrator.verify(field, claimed, domain));
    int status = command.findings(domain).print(check, command.notation());
    command.report(command.report, () -> page(field, domain, check));
    return status;
  }

  private MultivectorField field(String text) {
    return !command.hasInputs()
        ? command.scope().multivector(text)
        : MultivectorField.of(
            polynomials.interpreter(null).parts(text).stream()
                .map(TermForm::toField)
                .toArray(FormField[]::new));
  }

  /** The page of the component that decides the verdict. */
  private String page(MultivectorField field, Domain domain, CliffordCheck check) {
    int n = domain.dimension();
    FormField flux =
        new Clifford(false)
            .theorem(field.forms(), null, n, n).stream()
                .filter(sides -> sides.row().equals(check.worst()))
                .map(sides -> FormField.wrap(sides.flux()))
                .findAny()
                .orElse(FormField.from(KForm.zero(n - 1)));
    return HtmlReport.of(
        flux,
        domain,
        Objects.requireNonNull(check.components().get(check.worst())),
        command.notation());
  }

  private int exactly(String text) {
    Interpreter interpreter = polynomials.exactInterpreter();
    List<TermForm> parts = option("--form", () -> interpreter.parts(text));
    String claim = command.claim();
    List<TermForm> claimed =
        claim == null ? null : option("--derivative", () -> interpreter.parts(claim));
    command.formName =
        parts.stream()
            .map(
                part ->
                    option("--form", part::polynomialForm)
                        .toString(command.notation(), PolynomialProblem.TERMS_SHOWN))
            .collect(Collectors.joining(", ", "multivector(", ")"));
    ExactDomain domain =
        command
            .domains()
            .exactDomain(parts.stream().mapToInt(Form::dimension).reduce(1, Math::max));
    Map<List<Integer>, ExactCheck> checks = new LinkedHashMap<>();
    for (Clifford.Sides sides :
        new Clifford(true)
            .theorem(
                formulas(parts),
                claimed == null ? null : formulas(claimed),
                domain.dimension(),
                domain.ambientDimension())) {
      PolynomialForm flux = polynomial(sides.flux());
      FormulaForm inside = sides.claimed();
      checks.put(sides.row(), domain.verify(flux, inside == null ? flux.d() : polynomial(inside)));
    }
    return command.findings(domain).print(checks, command.notation());
  }

  private static List<FormulaForm> formulas(List<TermForm> parts) {
    return parts.stream().map(Form::formulas).toList();
  }

  private static PolynomialForm polynomial(FormulaForm form) {
    return TermForm.of(form, NumberKind.RATIONALS).polynomialForm();
  }
}

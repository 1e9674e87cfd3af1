package dev.stokes.cli;

import static dev.stokes.cli.BaseCommand.option;

import dev.stokes.StokesException;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.PaperForm;
import dev.stokes.integrate.Rule;
import dev.stokes.language.Interpreter;
import dev.stokes.language.ValuePrinter;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Reads a command's problem as polynomials: for the exact method, or because its form is stored.
 */
record PolynomialProblem(IntegralCommand command, Inputs stored) {
  /** A stored form of more terms is sampled term by term, and not compiled into a formula. */
  private static final int MAX_FORMULA_TERMS = 1000;

  /** The same, for the methods and domains that only a formula serves. */
  private static final int MAX_NEEDED_FORMULA_TERMS = 50_000;

  static final int TERMS_SHOWN = 30;

  /** An interpreter of rationals, once the options are known to suit the exact method. */
  Interpreter exactInterpreter() {
    if (command.report != null) {
      throw new StokesException("--report draws sampled points, and --method exact has none");
    }
    if (command.tolerance != null || command.samples != null || command.maxSamples != null) {
      command.output().warning("--method exact has no use for a tolerance or for samples");
    }
    return interpreter(NumberKind.RATIONALS);
  }

  int exactly() {
    Interpreter interpreter = exactInterpreter();
    String text = command.formText;
    PolynomialForm form;
    ExactDomain domain;
    if (text != null) {
      form = option("--form", () -> named(interpreter.form(text)).polynomialForm());
      domain = command.domains().exactDomain(form.degree() + command.excess());
    } else {
      domain = command.domains().exactDomain(PaperForm.DIMENSION);
      PolynomialForm paper = PaperForm.exact(command.paperDimension(domain.dimension()));
      form = command.excess() == 0 ? paper.d() : paper;
    }
    TermForm claimed = claimed(interpreter, form.degree());
    domain.warnings().forEach(command.output()::warning);
    return command.run(
        form.with(stored.place(form.terms())),
        claimed == null ? null : option("--derivative", claimed::polynomialForm),
        domain,
        null);
  }

  int sampled(String text) {
    Integrator sampler = command.configured(Integrator.local());
    Interpreter interpreter = interpreter(null);
    TermForm form = option("--form", () -> named(interpreter.form(text)));
    if (form.kind().modulus() != 0) {
      throw new StokesException("--form: a form of " + form.kind() + " has no integral");
    }
    TermForm claimed = claimed(interpreter, form.degree());
    int dimension = form.degree() + command.excess();
    long terms = form.termCount() + (claimed == null ? 0 : claimed.termCount());
    if (terms > MAX_FORMULA_TERMS) {
      try {
        if (command.report != null) {
          throw new StokesException("--report needs a formula");
        }
        ExactDomain domain = command.domains().exactDomain(dimension);
        boolean chooses = command.method == null || command.method.equals(Rule.AUTO.label());
        return command.run(
            form.polynomialForm(),
            claimed == null ? null : claimed.polynomialForm(),
            domain,
            chooses && command.domainOptions.mesh != null ? null : sampler);
      } catch (StokesException e) {
        if (terms > MAX_NEEDED_FORMULA_TERMS) {
          throw new StokesException(
              "a form of %s terms is too large for a formula, and otherwise: %s"
                  .formatted(Numbers.count(terms), e.getMessage()),
              e);
        }
      }
    }
    return command.run(
        form.toField().assuming(interpreter.assumptions()),
        claimed == null ? null : claimed.toField(),
        command.domains().domain(dimension));
  }

  Interpreter interpreter(@Nullable NumberKind asked) {
    Interpreter plain =
        stored.interpreter(
            new ValuePrinter(command.notation(), TERMS_SHOWN),
            command.seed,
            asked,
            NumberKind.DOUBLES);
    return option("--let", () -> command.scope().prepared(plain));
  }

  TermForm named(TermForm form) {
    command.formName =
        form.termCount() > TERMS_SHOWN && form.isPolynomial()
            ? "a " + form.polynomialForm().summary()
            : form.print(command.notation(), Markup.PLAIN, TERMS_SHOWN);
    return form;
  }

  private @Nullable TermForm claimed(Interpreter interpreter, int degree) {
    String claim = command.claim();
    if (claim == null) {
      return null;
    }
    TermForm claimed = option("--derivative", () -> interpreter.form(claim));
    return claimed.degree() == 0 && claimed.termCount() == 0
        ? TermForm.of(PolynomialForm.zero(claimed.kind(), degree + 1))
        : claimed;
  }
}

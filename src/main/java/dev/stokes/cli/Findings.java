package dev.stokes.cli;

import static dev.stokes.cli.FindingsJson.components;
import static dev.stokes.cli.FindingsJson.sides;
import static dev.stokes.cli.FindingsJson.word;

import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.integrate.CliffordCheck;
import dev.stokes.integrate.ComplexCheck;
import dev.stokes.integrate.ComplexEstimate;
import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.Residuals;
import dev.stokes.integrate.StokesCheck;
import dev.stokes.integrate.Verdict;
import dev.stokes.polynomial.ExactCheck;
import dev.stokes.polynomial.ExactIntegral;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints what {@code verify} or {@code integrate} found, and gives the exit status.
 *
 * @param output where to print
 * @param form the form, in words or as a formula
 * @param domain the domain in words
 * @param closedForm the answer, if a formula for it is known
 * @param names what to call the coordinates in the domain's description
 */
record Findings(
    Output output, String form, Object domain, OptionalDouble closedForm, Notation names) {
  static final String EXACT = "exact";
  private static final int FORM_CHARACTERS_SHOWN = 200;

  int print(StokesCheck check) {
    Json json =
        FindingsJson.of(check)
            .with("residuals", check.residuals().map(FindingsJson::of).orElse(null));
    print(
        json,
        check.interior(),
        check.where(),
        List.of(check.boundary(), check.interior()),
        () -> {
          line("boundary", check.boundary(), check.boundary().samples());
          line("interior", check.interior(), check.interior().samples());
          printClosedForm();
          printVerdict(check, "");
          check
              .residuals()
              .map(Residuals::toString)
              .filter(worst -> !check.cause().equals(Optional.of(worst)))
              .ifPresent(worst -> output.line("cells", worst));
        });
    return status(check.verdict());
  }

  int print(ComplexCheck check) {
    StokesCheck real = check.real();
    StokesCheck imaginary = check.imaginary();
    Json json =
        sides(check.verdict(), FindingsJson.of(real.boundary()), FindingsJson.of(real.interior()))
            .with("boundary_imaginary", FindingsJson.of(imaginary.boundary()))
            .with("interior_imaginary", FindingsJson.of(imaginary.interior()));
    print(
        json,
        real.interior(),
        check.worst().where(),
        sidesOf(List.of(real, imaginary)),
        () -> {
          line("boundary", new ComplexEstimate(real.boundary(), imaginary.boundary()));
          line("interior", new ComplexEstimate(real.interior(), imaginary.interior()));
          printVerdict(
              check.worst(),
              check.worst().equals(real) ? "in the real part " : "in the imaginary part ");
        });
    return status(check.verdict());
  }

  int print(CliffordCheck check, Notation notation) {
    StokesCheck worst = Objects.requireNonNull(check.components().get(check.worst()));
    Json json = components(check.verdict(), check.components(), FindingsJson::of);
    print(
        json,
        worst.interior(),
        worst.where(),
        sidesOf(check.components().values()),
        () -> {
          check
              .components()
              .forEach((row, one) -> output.line(blade(row, notation), one.toString()));
          printVerdict(worst, "in the component " + blade(check.worst(), notation) + " ");
        });
    return status(check.verdict());
  }

  private static List<Estimate> sidesOf(Collection<StokesCheck> checks) {
    return checks.stream().flatMap(one -> Stream.of(one.boundary(), one.interior())).toList();
  }

  int print(Estimate integral) {
    Json json =
        new Json()
            .with("integral", FindingsJson.of(integral))
            .with("converged", integral.converged());
    print(
        json,
        integral,
        integral.where(),
        List.of(integral),
        () -> {
          line("integral", integral, integral.samples());
          printClosedForm();
          output.line("status", integral.converged() ? "converged" : "not converged");
        });
    return integral.converged() ? Exit.SUCCESS : Exit.INCONCLUSIVE;
  }

  int print(ComplexEstimate integral) {
    Estimate real = integral.real();
    Estimate imaginary = integral.imaginary();
    Json json =
        new Json()
            .with("integral", FindingsJson.of(real))
            .with("imaginary", FindingsJson.of(imaginary))
            .with("converged", integral.converged());
    print(
        json,
        real,
        real.where().or(imaginary::where),
        List.of(real, imaginary),
        () -> {
          line("integral", integral);
          output.line("status", integral.converged() ? "converged" : "not converged");
        });
    return integral.converged() ? Exit.SUCCESS : Exit.INCONCLUSIVE;
  }

  int print(ExactCheck check) {
    printExact(
        FindingsJson.of(check),
        () -> {
          line("boundary", check.boundary());
          line("interior", check.interior());
          printClosedForm();
          output.line(
              "verdict",
              check.agrees()
                  ? "agree   (the sides are equal)"
                  : "disagree   (the sides are not equal)");
        });
    return check.agrees() ? Exit.SUCCESS : Exit.DISAGREE;
  }

  int print(Map<List<Integer>, ExactCheck> components, Notation notation) {
    Verdict verdict =
        components.values().stream().allMatch(ExactCheck::agrees)
            ? Verdict.AGREE
            : Verdict.DISAGREE;
    printExact(
        components(verdict, components, FindingsJson::of),
        () -> {
          components.forEach((row, one) -> output.line(blade(row, notation), one.toString()));
          output.line("verdict", word(verdict));
        });
    return status(verdict);
  }

  int print(ExactIntegral integral) {
    printExact(
        new Json().with("integral", FindingsJson.of(integral)).with("converged", true),
        () -> {
          line("integral", integral);
          printClosedForm();
        });
    return Exit.SUCCESS;
  }

  /**
   * Prints what all estimates share around a result's own fields or lines. JSON names one method.
   */
  private void print(
      Json json, Estimate main, Optional<double[]> where, List<Estimate> all, Runnable lines) {
    boolean proved = all.stream().allMatch(Estimate::proved);
    String methods =
        all.stream().map(one -> one.rule().label()).distinct().collect(Collectors.joining(" and "));
    output.result(
        withMethod(json, main.rule().label(), proved).with("where", where.orElse(null)),
        () ->
            printText(methods + (proved ? "   (errors proved)" : "   (errors estimated)"), lines));
    all.stream()
        .flatMap(one -> one.warnings().stream())
        .distinct()
        .map(names::rename)
        .forEach(output::warning);
  }

  private void printExact(Json json, Runnable lines) {
    output.result(withMethod(json, EXACT, true), () -> printText(EXACT, lines));
  }

  private Json withMethod(Json json, String method, boolean proved) {
    closedForm.ifPresent(exact -> json.with("exact", exact));
    return json.with("method", method).with("proved", proved);
  }

  private void printText(String method, Runnable lines) {
    boolean cut = form.length() > FORM_CHARACTERS_SHOWN;
    output.line("form", cut ? form.substring(0, FORM_CHARACTERS_SHOWN) + " ..." : form);
    output.line("domain", names.rename(domain.toString()));
    output.line("method", method);
    lines.run();
  }

  private static String blade(List<Integer> row, Notation notation) {
    return row.isEmpty()
        ? "scalar"
        : Printer.basis(row.stream().mapToInt(i -> i).toArray(), true, notation, Markup.PLAIN);
  }

  private void printVerdict(StokesCheck check, String place) {
    output.line(
        "verdict",
        String.format(
            Locale.ROOT,
            "%s   (%sthe gap is %.1e, and %s %.1e)",
            word(check.verdict()),
            place,
            check.gap(),
            check.hasAllowance() ? "the errors and --allow permit" : "the errors allow",
            check.allowedGap()));
    check.cause().ifPresent(cause -> output.line("cause", cause));
  }

  private static int status(Verdict verdict) {
    return switch (verdict) {
      case AGREE -> Exit.SUCCESS;
      case DISAGREE -> Exit.DISAGREE;
      case INCONCLUSIVE -> Exit.INCONCLUSIVE;
    };
  }

  private void printClosedForm() {
    closedForm.ifPresent(
        exact ->
            output.line("exact", Numbers.format(exact) + "   (a^(n-1) (a + a^2 + ... + a^n))"));
  }

  private void line(String label, ExactIntegral integral) {
    boolean plain = integral.piPower() == 0 && integral.rational().isWhole();
    boolean inRange = Double.isFinite(integral.value()) && integral.value() != 0;
    output.line(
        label,
        integral
            + (plain || !inRange ? "" : "   (about " + Numbers.format(integral.value()) + ")"));
  }

  private void line(String label, ComplexEstimate estimate) {
    line(label, estimate, estimate.real().samples() + estimate.imaginary().samples());
  }

  private void line(String label, Object estimate, long points) {
    output.line(
        label, estimate + "   (" + Numbers.count(points) + (points == 1 ? " point)" : " points)"));
  }
}

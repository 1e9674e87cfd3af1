package dev.stokes.report;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.balance.Balance;
import dev.stokes.domain.Domain;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.Residuals;
import dev.stokes.integrate.StokesCheck;
import dev.stokes.symbolic.Expr;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One HTML page with a result, where its points went, its convergence, and each face's
 * contribution. The page has no scripts and fetches nothing, so it opens offline, and all text in
 * it is escaped.
 */
public final class HtmlReport {
  /** Past about this many symbols a form is described, since nobody could read it. */
  private static final int MAX_SYMBOLS = 50_000;

  private final Notation notation;
  private final StringBuilder body = new StringBuilder();

  private HtmlReport(Notation notation) {
    this.notation = notation;
  }

  /** Returns the page for a check of Stokes's theorem. */
  public static String of(FormField form, Domain domain, StokesCheck check, Notation notation) {
    HtmlReport page = new HtmlReport(notation);
    String verdict = check.verdict().name().toLowerCase(Locale.ROOT);
    String reason =
        String.format(
                Locale.ROOT,
                "The gap is %.2g, and %s %.2g.",
                check.gap(),
                check.hasAllowance() ? "the errors and the allowance permit" : "the errors allow",
                check.allowedGap())
            + check.cause().map(cause -> " The cause: " + cause + ".").orElse("");
    page.heading("Stokes's theorem", verdict, reason);
    page.results(
        form,
        domain,
        check.where(),
        check.residuals(),
        List.of(
            new Plot.Series("boundary ∫ φ", check.boundary()),
            new Plot.Series("interior ∫ dφ", check.interior())));
    return page.finish("Stokes's theorem: " + verdict);
  }

  /** Returns the page for one integral. */
  public static String of(FormField form, Domain domain, Estimate integral, Notation notation) {
    HtmlReport page = new HtmlReport(notation);
    page.heading(
        "Integral",
        integral.converged() ? "converged" : "inconclusive",
        integral.converged()
            ? "The error meets the tolerance."
            : "The integral has not converged.");
    page.results(
        form,
        domain,
        integral.where(),
        Optional.empty(),
        List.of(new Plot.Series("∫ φ", integral)));
    return page.finish("Integral");
  }

  /**
   * Returns the page for the balances of a run, in the order of their times. It draws the one that
   * is {@linkplain Balance#worstOf worst}, and reads that time's mesh again to do so.
   */
  public static String of(List<Balance> run, Notation notation) {
    Balance shown = Balance.worstOf(run);
    HtmlReport page = new HtmlReport(notation);
    String reason = shown.reason();
    page.heading(
        "Balance",
        shown.verdict(),
        Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ".");
    page.body.append(BalancePage.totals(shown));
    page.warnings(run.stream().flatMap(balance -> balance.warnings().stream()));
    page.cells(shown.residuals(), shown);
    page.body.append("<h2>Patches</h2>\n").append(BalancePage.patches(shown));
    if (run.size() > 1) {
      page.plots("Over time", BalancePage.history(run));
    }
    return page.finish("Balance: " + shown.verdict());
  }

  private void warnings(Stream<String> warnings) {
    warnings
        .distinct()
        .forEach(
            warning -> body.append("<p class=\"warning\">Warning: " + escape(warning) + "</p>\n"));
  }

  private void plots(String title, String figures) {
    body.append("<h2>" + title + "</h2>\n<div class=\"plots\">\n" + figures + "</div>\n");
  }

  private void cells(Residuals residuals, @Nullable Balance balance) {
    plots("The balance of each cell", ResidualMap.of(residuals, balance, notation));
  }

  /** A row of a table that ends in a bar, whose length is from −1 to 1. */
  static String row(double length, String... cells) {
    double width = 50 * Math.abs(length);
    return Stream.of(cells)
            .map(cell -> "<td>" + escape(cell) + "</td>")
            .collect(Collectors.joining("", "<tr>", ""))
        + String.format(
            Locale.ROOT,
            "<td class=\"bar\"><span class=\"%s\" style=\"margin-left:%.1f%%;width:%.1f%%\"></span></td></tr>%n",
            length < 0 ? "negative" : "positive",
            length < 0 ? 50 - width : 50,
            width);
  }

  private void heading(String title, String verdict, String reason) {
    body.append(
        "<h1>%s</h1>\n<p><strong class=\"verdict %s\">%2$s</strong> %3$s</p>\n"
            .formatted(escape(title), verdict, escape(reason)));
  }

  private void results(
      FormField form,
      Domain domain,
      Optional<double[]> fault,
      Optional<Residuals> residuals,
      List<Plot.Series> sides) {
    body.append("<dl>\n<dt>φ</dt>" + typeset(form) + "\n");
    body.append("<dt>domain</dt>" + typeset(domain.toLatex(notation), domain.toString()) + "\n");
    for (Plot.Series side : sides) {
      body.append("<dt>" + escape(side.label()) + "</dt><dd>" + escape(side.estimate().toString()));
      body.append(
          " <small>from "
              + Numbers.count(side.estimate().samples())
              + " points, by "
              + side.estimate().rule().label()
              + "</small></dd>\n");
    }
    body.append("</dl>\n");
    warnings(sides.stream().flatMap(side -> side.estimate().warnings().stream()));
    if (residuals.isPresent()) {
      cells(residuals.get(), null);
    } else if (sides.stream().anyMatch(side -> !side.estimate().spots().isEmpty())
        || fault.isPresent()) {
      plots(
          "Where the points went", PointMap.of(sides, fault, notation, domain.ambientDimension()));
    }
    if (sides.stream().anyMatch(side -> !side.rounds().isEmpty())) {
      plots("Convergence", Plot.values(sides) + Plot.errors(sides));
    }
    contributions(sides.get(0));
  }

  private String typeset(FormField form) {
    if ((double) form.termCount() * (1 + form.degree()) > MAX_SYMBOLS / 8.0) {
      return "<dd>a %s-form of %s terms, too long to print</dd>"
          .formatted(form.degree(), Numbers.count(form.termCount()));
    }
    List<Expr> coefficients = new ArrayList<>();
    List<int[]> rows = new ArrayList<>();
    form.forEachTerm(
        (row, coefficient) -> {
          rows.add(row);
          coefficients.add(coefficient);
        });
    String latex = form.toLatex(notation);
    if (rows.size() > 2 && coefficients.stream().distinct().count() == 1 && !form.isConstant()) {
      String basis = FormField.from(KForm.of(rows.toArray(int[][]::new))).toLatex(notation);
      latex =
          "\\left(%s\\right)\\,\\left(%s\\right)"
              .formatted(FormField.wrap(coefficients.get(0)).toLatex(notation), basis);
    }
    return typeset(latex, form.toString(notation));
  }

  /** A formula, with its plain text for readers that cannot see it. */
  private static String typeset(String latex, String plain) {
    return "<dd class=\"formula\" role=\"math\" aria-label=\"%s\">%s</dd>"
        .formatted(escape(plain), MathMl.of(latex));
  }

  private void contributions(Plot.Series side) {
    List<Estimate> parts = side.estimate().parts();
    double largest =
        parts.stream()
            .mapToDouble(part -> Math.abs(part.value()))
            .reduce(Double.MIN_VALUE, Math::max);
    body.append("<h2>Contributions to " + escape(side.label()) + "</h2>\n<table>\n");
    body.append("<tr><th>face or part</th><th>contribution</th><th></th></tr>\n");
    parts.forEach(part -> body.append(row(part.value() / largest, part.name(), part.toString())));
    body.append("</table>\n");
  }

  private String finish(String title) {
    try (InputStream style =
        Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
          + ("<title>" + escape(title) + "</title>\n")
          + ("<style>\n" + new String(style.readAllBytes(), StandardCharsets.UTF_8) + "</style>\n")
          + ("</head>\n<body>\n" + body + "</body>\n</html>\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}

package dev.stokes.report;

import dev.stokes.algebra.Notation;
import dev.stokes.domain.Domain;
import dev.stokes.engine.Limits;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.StokesCheck;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * One HTML page with a result, its convergence, and each face's contribution. The page has no
 * scripts and fetches nothing, so it opens offline, and all text in it is escaped.
 */
public final class HtmlReport {
  private final StringBuilder body = new StringBuilder();

  private HtmlReport() {}

  /** Returns the page for a check of Stokes's theorem. */
  public static String of(FormField form, Domain domain, StokesCheck check, Notation notation) {
    HtmlReport page = new HtmlReport();
    String verdict = check.verdict().name().toLowerCase(Locale.ROOT);
    String reason =
        String.format(
            Locale.ROOT,
            "The gap is %.2g, and the errors allow %.2g.",
            check.gap(),
            check.allowedGap());
    page.heading("Stokes's theorem", verdict, reason);
    page.results(
        form.toString(notation),
        domain,
        List.of(
            new Plot.Series("boundary ∫ φ", check.boundary()),
            new Plot.Series("interior ∫ dφ", check.interior())));
    return page.finish("Stokes's theorem: " + verdict);
  }

  /** Returns the page for one integral. */
  public static String of(FormField form, Domain domain, Estimate integral, Notation notation) {
    HtmlReport page = new HtmlReport();
    page.heading(
        "Integral",
        integral.converged() ? "converged" : "inconclusive",
        integral.converged()
            ? "The error meets the tolerance."
            : "The integral has not converged.");
    page.results(form.toString(notation), domain, List.of(new Plot.Series("∫ φ", integral)));
    return page.finish("Integral");
  }

  private void heading(String title, String verdict, String reason) {
    body.append("<h1>" + escape(title) + "</h1>\n");
    body.append(
        "<p><strong class=\"verdict "
            + verdict
            + "\">"
            + verdict
            + "</strong> "
            + escape(reason)
            + "</p>\n");
  }

  private void results(String form, Domain domain, List<Plot.Series> sides) {
    body.append("<dl>\n<dt>φ</dt><dd class=\"formula\">" + escape(form) + "</dd>\n");
    body.append("<dt>domain</dt><dd>" + escape(domain.toString()) + "</dd>\n");
    for (Plot.Series side : sides) {
      body.append("<dt>" + escape(side.label()) + "</dt><dd>" + escape(side.estimate().toString()));
      body.append(
          " <small>from "
              + Limits.count((double) side.estimate().samples())
              + " points</small></dd>\n");
    }
    body.append("</dl>\n");
    sides.stream()
        .flatMap(side -> side.estimate().warnings().stream())
        .distinct()
        .forEach(
            warning -> body.append("<p class=\"warning\">Warning: " + escape(warning) + "</p>\n"));
    body.append("<h2>Convergence</h2>\n<div class=\"plots\">\n");
    body.append(Plot.values(sides)).append(Plot.errors(sides)).append("</div>\n");
    contributions(sides.get(0));
  }

  private void contributions(Plot.Series side) {
    List<Estimate> parts = side.estimate().parts();
    double largest =
        parts.stream()
            .mapToDouble(part -> Math.abs(part.value()))
            .reduce(Double.MIN_VALUE, Math::max);
    body.append("<h2>Contributions to " + escape(side.label()) + "</h2>\n<table>\n");
    body.append("<tr><th>face or part</th><th>contribution</th><th></th></tr>\n");
    for (Estimate part : parts) {
      double width = 50 * Math.abs(part.value()) / largest;
      body.append(
          "<tr><td>" + escape(part.name()) + "</td><td>" + escape(part.toString()) + "</td>");
      body.append(
          String.format(
              Locale.ROOT,
              "<td class=\"bar\"><span class=\"%s\" style=\"margin-left:%.1f%%;width:%.1f%%\"></span></td></tr>%n",
              part.value() < 0 ? "negative" : "positive",
              part.value() < 0 ? 50 - width : 50,
              width));
    }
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

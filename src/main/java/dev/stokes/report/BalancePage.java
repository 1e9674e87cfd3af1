package dev.stokes.report;

import dev.stokes.balance.Balance;
import dev.stokes.mesh.CellComplex;
import dev.stokes.text.Numbers;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The tables and the plots over time on the page of a balance. */
final class BalancePage {
  /** A plot has colors for this many patches. */
  private static final int PLOTTED = 4;

  private BalancePage() {}

  /** The totals, as a list of definitions. */
  static String totals(Balance balance) {
    Map<String, String> totals = new LinkedHashMap<>();
    balance.time().ifPresent(time -> totals.put("time", Numbers.format(time)));
    totals.put(
        "cells",
        Numbers.count(balance.cells()) + ", which measure " + Numbers.brief(balance.measure()));
    totals.put("throughput", Numbers.brief(balance.throughput()));
    if (balance.source() != 0 || balance.storage() != 0) {
      totals.put("source", Numbers.brief(balance.source()));
      totals.put("storage", Numbers.brief(balance.storage()));
    }
    totals.put("net", Numbers.brief(balance.net()) + ", or " + balance.share(balance.net()));
    totals.put(
        "worst",
        Numbers.brief(balance.worst())
            + " in "
            + CellComplex.describe(balance.worstCell())
            + ", at "
            + Numbers.briefPoint(balance.where()));
    return totals.entrySet().stream()
        .map(
            one ->
                "<dt>%s</dt><dd>%s</dd>\n"
                    .formatted(one.getKey(), HtmlReport.escape(one.getValue())))
        .collect(Collectors.joining("", "<dl>\n", "</dl>\n"));
  }

  /** The table of patches. */
  static String patches(Balance balance) {
    double largest =
        balance.patches().values().stream()
            .mapToDouble(patch -> Math.abs(patch.flow()))
            .reduce(Double.MIN_VALUE, Math::max);
    StringBuilder table =
        new StringBuilder(
            "<table>\n<tr><th>patch</th><th>area</th><th>outflow</th><th></th></tr>\n");
    balance
        .patches()
        .forEach(
            (name, patch) ->
                table.append(
                    HtmlReport.row(
                        patch.flow() / largest,
                        name,
                        Numbers.brief(patch.area()),
                        Numbers.brief(patch.flow()))));
    return table + "</table>\n";
  }

  /** The imbalance, and the largest flows, over time. */
  static String history(List<Balance> run) {
    Map<String, ToDoubleFunction<Balance>> imbalance = new LinkedHashMap<>();
    imbalance.put("net", Balance::net);
    imbalance.put("worst cell", Balance::worst);
    Map<String, ToDoubleFunction<Balance>> flows = new LinkedHashMap<>();
    run.stream()
        .flatMap(balance -> balance.patches().entrySet().stream())
        .filter(patch -> patch.getValue().flow() != 0)
        .sorted(Comparator.comparingDouble(patch -> -Math.abs(patch.getValue().flow())))
        .map(Map.Entry::getKey)
        .distinct()
        .limit(PLOTTED - 1)
        .forEach(
            name ->
                flows.put(
                    name,
                    balance ->
                        balance.patches().getOrDefault(name, new Balance.PatchFlow(0, 0)).flow()));
    if (run.stream().anyMatch(balance -> balance.storage() != 0)) {
      flows.put("storage", Balance::storage);
    }
    return plot(run, imbalance, "The imbalance over time")
        + (flows.isEmpty() ? "" : plot(run, flows, "The largest outflows"));
  }

  private static String plot(
      List<Balance> run, Map<String, ToDoubleFunction<Balance>> series, String caption) {
    DoubleStream values =
        DoubleStream.concat(
            DoubleStream.of(0),
            series.values().stream()
                .flatMapToDouble(quantity -> run.stream().mapToDouble(quantity)));
    Canvas canvas =
        new Canvas(
            Canvas.Axis.covering(
                run.stream().mapToDouble(balance -> balance.time().orElse(0)),
                0,
                Canvas.LEFT,
                Canvas.RIGHT),
            Canvas.Axis.covering(values, 0, Canvas.BOTTOM, Canvas.TOP));
    canvas.rows(0, PointMap::label);
    canvas.columns(canvas.x.span() / 3.5, PointMap::label, "time");
    canvas.legend(List.copyOf(series.keySet()));
    int i = 0;
    for (ToDoubleFunction<Balance> quantity : series.values()) {
      canvas.line(
          i++,
          run.stream()
              .map(one -> canvas.point(one.time().orElse(0), quantity.applyAsDouble(one)))
              .toList());
    }
    return canvas.figure(caption);
  }
}

package dev.stokes.cli;

import com.fasterxml.jackson.core.io.SerializedString;
import dev.stokes.balance.Balance;
import dev.stokes.mesh.CellComplex;
import dev.stokes.text.Numbers;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Prints what {@code balance} found: a line for each of several times, and then the worst in full.
 */
record BalanceFindings(Output output) {
  void print(List<Balance> run) {
    Balance worst = Balance.worstOf(run);
    run.forEach(balance -> output.result(json(balance), () -> {}));
    if (!output.json()) {
      if (run.size() > 1) {
        table(
            List.of("time", "verdict", "net", "share", "storage", "worst", "cell"),
            run.stream()
                .map(
                    one ->
                        List.of(
                            Numbers.format(one.time().orElse(0)),
                            one.verdict(),
                            Numbers.brief(one.net()),
                            one.percent(one.net()),
                            Numbers.brief(one.storage()),
                            Numbers.brief(one.worst()),
                            Long.toString(one.worstCell()))));
        output.out().println();
      }
      print(worst);
    }
    run.stream()
        .flatMap(balance -> balance.warnings().stream())
        .distinct()
        .forEach(output::warning);
  }

  private void print(Balance balance) {
    output.line("verdict", balance.verdict() + "   (" + balance.reason() + ")");
    balance.time().ifPresent(time -> output.line("time", Numbers.format(time)));
    output.line(
        "cells",
        Numbers.count(balance.cells()) + ", which measure " + Numbers.brief(balance.measure()));
    table(
        List.of("patch", "area", "outflow"),
        balance.patches().entrySet().stream()
            .map(
                patch ->
                    List.of(
                        "  " + patch.getKey(),
                        Numbers.brief(patch.getValue().area()),
                        Numbers.brief(patch.getValue().flow()))));
    if (balance.source() != 0 || balance.storage() != 0) {
      output.line("source", Numbers.brief(balance.source()));
      output.line("storage", Numbers.brief(balance.storage()));
    }
    output.line(
        "net",
        Numbers.brief(balance.net())
            + "   ("
            + balance.share(balance.net())
            + (balance.throughput() == 0 ? ")" : ", " + Numbers.brief(balance.throughput()) + ")"));
    output.line(
        "worst",
        "%s in %s, at %s, of %s in all cells"
            .formatted(
                Numbers.brief(balance.worst()),
                CellComplex.describe(balance.worstCell()),
                Numbers.briefPoint(balance.where()),
                Numbers.brief(balance.magnitude())));
  }

  private void table(List<String> heads, Stream<List<String>> body) {
    List<List<String>> rows = Stream.concat(Stream.of(heads), body).toList();
    int[] widths =
        IntStream.range(0, heads.size())
            .map(
                column ->
                    rows.stream().mapToInt(row -> row.get(column).length()).reduce(8, Math::max))
            .toArray();
    for (List<String> row : rows) {
      output
          .out()
          .println(
              IntStream.range(0, widths.length)
                  .mapToObj(i -> row.get(i) + " ".repeat(widths[i] - row.get(i).length()))
                  .collect(Collectors.joining("  "))
                  .stripTrailing());
    }
  }

  private static Json json(Balance balance) {
    Json json = new Json();
    balance.time().ifPresent(time -> json.with("time", new SerializedString(Numbers.format(time))));
    Json patches = new Json();
    balance
        .patches()
        .forEach(
            (name, patch) ->
                patches.with(
                    name, new Json().with("area", patch.area()).with("flow", patch.flow())));
    Json residuals =
        new Json()
            .with("worst", balance.worst())
            .with("cell", balance.worstCell())
            .with("where", balance.where())
            .with("magnitude", balance.magnitude());
    return json.with("verdict", balance.verdict())
        .with("wholeBalances", balance.isBalancedAsAWhole())
        .with("cells", balance.cells())
        .with("measure", balance.measure())
        .with("throughput", balance.throughput())
        .with("net", balance.net())
        .with("source", balance.source())
        .with("storage", balance.storage())
        .with("patches", patches)
        .with("residuals", residuals);
  }
}

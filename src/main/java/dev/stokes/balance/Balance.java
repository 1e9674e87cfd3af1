package dev.stokes.balance;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.integrate.Residuals;
import dev.stokes.integrate.gauss.CellFlows;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.Snapshot;
import dev.stokes.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Whether a solver's output conserves its quantity at one time.
 *
 * <p>A cell's <em>residual</em> is its outflow plus its rate of storage, less its source. The
 * output is balanced if each residual, and their sum, is within a share of the {@linkplain
 * #throughput throughput}, beyond the rounding of the stored digits. Immutable.
 */
public final class Balance {
  /** The name of the part of the boundary that is in no patch. */
  public static final String UNNAMED = "(unnamed)";

  private static final int MAX_WARNINGS = 8;

  private final OptionalDouble time;
  private final Ledger ledger;
  private final double allowance;
  private final List<String> names;
  private final Supplier<Snapshot> mesh;
  private final Supplier<Residuals> residuals;

  /**
   * What passes through a patch.
   *
   * @param area its area, or its length in a plane
   * @param flow its outflow, which is negative at an inlet
   */
  public record PatchFlow(double area, double flow) {}

  Balance(
      OptionalDouble time,
      Ledger ledger,
      double allowance,
      List<String> names,
      Supplier<Snapshot> mesh,
      Supplier<Residuals> residuals) {
    this.time = time;
    this.ledger = ledger;
    this.allowance = allowance;
    this.names = names;
    this.mesh = mesh;
    this.residuals = residuals;
    if (!Double.isFinite(magnitude() + throughput())) {
      throw new StokesException("the balance is not finite: its sums overflow a double");
    }
  }

  /** Returns the balance that leaks most for its throughput, or the last if none leaks. */
  public static Balance worstOf(List<Balance> run) {
    if (run.isEmpty()) {
      throw new StokesException("a run needs one balance or more");
    }
    return run.stream()
        .filter(balance -> !balance.isBalanced())
        .max(
            Comparator.comparingDouble(
                balance ->
                    Math.max(Math.abs(balance.net()), Math.abs(balance.worst()))
                        / balance.throughput()))
        .orElse(run.get(run.size() - 1));
  }

  /** Returns the stored time, if the file has times. */
  public OptionalDouble time() {
    return time;
  }

  /** Returns whether the whole and every cell balance. */
  public boolean isBalanced() {
    return isBalancedAsAWhole() && ledger.residuals.excess <= allowed();
  }

  /** Returns whether the whole balances, whatever single cells do. */
  public boolean isBalancedAsAWhole() {
    return Math.abs(net()) <= allowed() + netError();
  }

  /** The residuals are rounded one by one, and so is their sum. */
  private double netError() {
    return ledger.netError.value()
        + CellFlows.NOISE
            * (magnitude() + Math.sqrt((double) ledger.residuals.cells) * ledger.through);
  }

  /** Returns the imbalance that still counts as none, beyond rounding. */
  public double allowed() {
    return allowance * throughput();
  }

  /** Returns the number of cells. */
  public long cells() {
    return ledger.residuals.cells;
  }

  /** Returns their volume, or their area in a plane. */
  public double measure() {
    return ledger.measure.value();
  }

  /**
   * Returns the inflow plus the positive sources, or the largest flow through one cell if that is
   * more.
   */
  public double throughput() {
    return Math.max(ledger.supply.value(), ledger.through);
  }

  /** Returns the sum of the residuals. It is negative if the domain loses some of the quantity. */
  public double net() {
    return ledger.residuals.net.value();
  }

  /** Returns what the sources make in all. */
  public double source() {
    return ledger.source.value();
  }

  /** Returns the rate at which the cells' content grows. */
  public double storage() {
    return ledger.storage.value();
  }

  /** Returns the patches in the file's order, and last any faces in none, as {@value #UNNAMED}. */
  public Map<String, PatchFlow> patches() {
    Map<String, PatchFlow> patches = new LinkedHashMap<>();
    for (var some : List.of(ledger.patches.tailMap(0), ledger.patches.headMap(0))) {
      some.forEach(
          (number, sums) ->
              patches.put(
                  patchName(number), new PatchFlow(sums[0].value(), sums[1].value() + 0.0)));
    }
    return Collections.unmodifiableMap(patches);
  }

  /**
   * Returns the name of a patch by its number.
   *
   * @hidden
   */
  @Internal
  public String patchName(int number) {
    return number < 0 ? UNNAMED : names.get(number);
  }

  /** Returns the residual that is largest in size. */
  public double worst() {
    return ledger.residuals.worst;
  }

  /** Returns the solver's own number for that cell. */
  public long worstCell() {
    return ledger.residuals.worstCell;
  }

  /** Returns that cell's center. */
  public double[] where() {
    return ledger.residuals.where.clone();
  }

  /**
   * Returns the sum of the residuals' absolute values, in which a loss and a gain do not cancel.
   */
  public double magnitude() {
    return ledger.residuals.magnitude.value();
  }

  /** Returns every cell's residual. It reads the mesh again. */
  public Residuals residuals() {
    return residuals.get();
  }

  /**
   * Returns the faces of the boundary, each with the number of its patch.
   *
   * @hidden
   */
  @Internal
  public CellComplex boundary() {
    return mesh.get().labelledBoundary();
  }

  /**
   * Returns what the user should know, such as that the flux is not the one the solver conserves.
   */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(ledger.warnings.stream().limit(MAX_WARNINGS).toList());
    if (ledger.warnings.size() > MAX_WARNINGS) {
      warnings.add("there are " + (ledger.warnings.size() - MAX_WARNINGS) + " more warnings");
    }
    double blur = Math.max(netError(), ledger.residuals.cellError);
    if (throughput() == 0 && magnitude() == 0) {
      warnings.add("nothing flows, so there is nothing to balance");
    } else if (isBalanced()
        && blur > Math.max(allowance, Balancer.DEFAULT_ALLOWANCE) * throughput()) {
      warnings.add(
          "the stored digits and the quadrature could hide a leak of "
              + share(blur)
              + "; store more digits");
    }
    return List.copyOf(warnings);
  }

  /**
   * Returns an amount as a share of the throughput, in words.
   *
   * @hidden
   */
  @Internal
  public String share(double amount) {
    return throughput() == 0
        ? (amount == 0 ? "nothing" : "more than flows")
        : percent(amount) + " of the throughput";
  }

  /**
   * Returns an amount's size as a percentage of the throughput.
   *
   * @hidden
   */
  @Internal
  public String percent(double amount) {
    return throughput() == 0
        ? "-"
        : Numbers.format(
                new BigDecimal(100 * Math.abs(amount) / throughput())
                    .round(new MathContext(2))
                    .doubleValue())
            + "%";
  }

  /** Returns "balanced" or "leaks". */
  public String verdict() {
    return isBalanced() ? "balanced" : "leaks";
  }

  /** Returns the reason for the verdict, in words. */
  public String reason() {
    if (isBalanced()) {
      return "the whole and every cell are within "
          + Numbers.brief(100 * allowance)
          + "% of the throughput, beyond rounding";
    }
    return isBalancedAsAWhole()
        ? "the whole balances, but single cells do not: the worst is off by " + share(worst())
        : "the domain " + (net() < 0 ? "loses " : "gains ") + share(net());
  }

  @Override
  public String toString() {
    return verdict() + ": " + reason();
  }
}

package dev.stokes.integrate.proof;

import dev.stokes.engine.spark.Tasks;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.Region;
import dev.stokes.integrate.run.Workers;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Encloses an integral in up to three dimensions, by Petras's method with series at singular faces.
 * Every cell has an interval that holds its integral. The widest are narrowed or split until their
 * sum meets the tolerance, or the effort is spent. Not thread-safe.
 */
public final class Prover {

  /** In more variables, the cells of a proof multiply faster than its bounds fall. */
  private static final int MAX_AXES = 3;

  /** Proofs run on the driver, so many integrands are left to the cluster. */
  private static final int MAX_INTEGRANDS = 64;

  /**
   * In several variables, more cells than this line a curve or a surface, where points do better.
   */
  private static final int MAX_CELLS = 2048;

  /** A cell aims at this share of the target, by dimension: in few, more digits cost little. */
  private static final double[] AIMS = {1, 1e-4, 2e-3, 1e-2};

  /** Each sweep works on the cells whose errors are within this factor of the largest. */
  private static final double SWEEP = 16;

  /** The points kept for a report. */
  private static final int MAX_SPOTS = 1000;

  /** The integral of a formula over a region, times a factor. */
  record Source(Expr expr, Formula formula, Region region, double factor) implements Serializable {}

  private final Effort effort;
  private final List<Part> parts = new ArrayList<>();
  private List<Cell> cells = new ArrayList<>();
  private boolean complete;

  private Prover(Source[] sources, long maxPoints) {
    effort = new Effort(maxPoints);
    for (Source source : sources) {
      Part part = new Part(source, effort);
      parts.add(part);
      cells.addAll(part.charging(() -> List.of(new Cell(part, part.region))));
    }
  }

  /** Whether the integrands are of a kind that a proof can be tried on. */
  public static boolean suits(List<Integrand> integrands) {
    return integrands.size() <= MAX_INTEGRANDS
        && integrands.stream()
            .allMatch(
                one ->
                    one instanceof BoxIntegrand box
                        && box.axes() <= MAX_AXES
                        && !box.formula().isOpaque()
                        && !box.takesLimit());
  }

  /**
   * Tries, in one task, for an error within a share of the magnitude, or of a scale if that is
   * more.
   */
  public static Proof prove(
      List<Integrand> integrands, double tolerance, double scale, long maxPoints, Workers workers) {
    Source[] sources =
        integrands.stream()
            .map(BoxIntegrand.class::cast)
            .map(
                box ->
                    new Source(
                        box.piece().integrand(),
                        box.formula(),
                        box.region(),
                        box.factor() / box.region().volume()))
            .toArray(Source[]::new);
    return workers
        .map(List.<Source[]>of(sources), 1, new Attempt(tolerance, scale, maxPoints))
        .get(0);
  }

  private record Attempt(double tolerance, double scale, long maxPoints)
      implements Workers.Task<Source[], Proof> {
    @Override
    public List<Proof> apply(List<Source[]> integrals) {
      return integrals.stream().map(sources -> new Prover(sources, maxPoints).run(this)).toList();
    }
  }

  private Proof run(Attempt goal) {
    while (sweep(goal)) {
      Tasks.stopIfCancelled();
    }
    int spots = Math.min(MAX_SPOTS, cells.size());
    return new Proof(
        parts.stream().map(this::share).toList(),
        complete,
        cells.stream().anyMatch(cell -> cell.isConditional),
        cells.stream()
            .flatMap(
                cell ->
                    Stream.ofNullable(cell.divergence)
                        .map(at -> new Proof.Place(parts.indexOf(cell.part), Region.at(at))))
            .findFirst()
            .orElse(null),
        IntStream.range(0, spots)
            .mapToObj(
                i -> {
                  Cell cell = cells.get((int) ((long) i * cells.size() / spots));
                  return new Proof.Place(parts.indexOf(cell.part), cell.region);
                })
            .toList());
  }

  private boolean sweep(Attempt goal) {
    double magnitude = 0;
    double error = 0;
    double stuck = 0;
    double worst = 0;
    int wide = 0;
    for (Cell cell : cells) {
      if (cell.value.isEmpty() || cell.divergence != null) {
        return false;
      }
      double own = cell.error();
      magnitude += cell.magnitude * cell.part.size();
      error += own;
      stuck += cell.isFinal ? own : 0;
      worst = cell.isFinal ? worst : Math.max(worst, own);
      wide += cell.part.axes > 1 ? 1 : 0;
    }
    double target = goal.tolerance * Math.max(goal.scale, magnitude);
    complete = error <= target && Double.isFinite(target);
    boolean hopeless = worst == 0 || (stuck > target && stuck >= error / 2) || wide > MAX_CELLS;
    if (complete || hopeless || effort.isSpent()) {
      return false;
    }
    List<Cell> next = new ArrayList<>();
    for (Cell cell : cells) {
      if (cell.isFinal || cell.error() < worst / SWEEP || effort.isSpent()) {
        next.add(cell);
      } else {
        double aim =
            Math.max(Double.MIN_NORMAL, AIMS[cell.part.axes] * Math.min(cell.error(), target));
        next.addAll(cell.part.charging(() -> cell.improve(aim)));
      }
    }
    cells = next;
    return true;
  }

  private Proof.Share share(Part part) {
    Interval sum = Interval.ZERO;
    double magnitude = 0;
    for (Cell cell : cells) {
      if (cell.part.equals(part)) {
        sum = sum.plus(cell.value.isEmpty() ? Interval.ALL : cell.value);
        magnitude += cell.magnitude * part.size();
      }
    }
    Interval value = sum.times(part.factor());
    double middle = value.isBounded() ? value.middle() : 0;
    return new Proof.Share(
        middle,
        value.minus(Interval.of(middle)).abs().upper(),
        Double.isFinite(magnitude) ? magnitude : 0,
        part.points);
  }
}

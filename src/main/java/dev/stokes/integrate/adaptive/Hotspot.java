package dev.stokes.integrate.adaptive;

import dev.stokes.engine.term.ExactSum;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.CellWalk;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.integrate.run.Region;
import dev.stokes.integrate.run.Undefined;
import dev.stokes.symbolic.compile.Formula;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the mass of an integrand's absolute value is densest.
 *
 * @param where the point, in the user's coordinates
 * @param magnitude about the whole mass
 * @param isLocal whether the density there is far above the mean
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Hotspot(double[] where, double magnitude, boolean isLocal) {

  /** The search only names a place in a message, so it gets a fraction of a second. */
  private static final long WORK = 1 << 19;

  /** Past this, one cell of cubature would spend that work. */
  private static final int MAX_ADAPTIVE_AXES = 8;

  /** The points of the rule that ranks the cells. */
  private static final int POINTS = 256;

  /** Trouble has a place if it is this many times as dense there as on average. */
  private static final double LOCAL = 8;

  /** The hotspot of the integrand with the most mass, if any has some. */
  public static Optional<Hotspot> of(Problem problem) {
    List<Hotspot> spots =
        problem.integrands(true).stream()
            .map(
                integrand ->
                    integrand instanceof BoxIntegrand box ? of(box) : of((MeshIntegrand) integrand))
            .toList();
    double total = spots.stream().mapToDouble(Hotspot::magnitude).sum();
    return spots.stream()
        .filter(spot -> spot.magnitude > 0)
        .max(Comparator.comparingDouble(Hotspot::magnitude))
        .map(spot -> new Hotspot(Trouble.tidy(spot.where), total, spot.isLocal));
  }

  private static Hotspot of(BoxIntegrand box) {
    try {
      Hotspot spot = in(box.formula(), box.region(), WORK);
      return new Hotspot(
          box.locate(spot.where),
          spot.magnitude * Math.abs(box.factor()) / box.region().volume(),
          spot.isLocal);
    } catch (Undefined e) {
      throw box.refusal(e.point());
    }
  }

  /** The cell of a mesh with the most mass, and the place in it. */
  private static Hotspot of(MeshIntegrand mesh) {
    Formula formula = mesh.onCube();
    int[] variables = formula.variables();
    long work = Math.min(WORK, 256 * WORK / Math.max(1, mesh.cells()));
    List<Heaviest> parts =
        mesh.fold(
            formula.enclosureCost() + 128 * formula.cost(),
            (inputs, patches) -> {
              Heaviest heaviest = new Heaviest();
              RegionIntegrator examiner = new RegionIntegrator(formula, true, 0);
              CellWalk.forEach(
                  inputs,
                  patches,
                  variables,
                  cell -> {
                    Hotspot spot = in(formula, examiner, cell.cube(variables), work, 1);
                    heaviest.add(
                        cell.point(variables, spot.where),
                        spot.magnitude * Math.abs(cell.weight()));
                  });
              return heaviest;
            });
    Heaviest all = parts.stream().reduce(new Heaviest(), Heaviest::merge);
    double total = all.total.value();
    return all.cell == null
        ? new Hotspot(new double[0], 0, false)
        : new Hotspot(
            mesh.locate(all.cell.where()),
            total * Math.abs(mesh.factor()),
            all.cell.size() > Math.min(0.9, LOCAL / (double) mesh.cells()) * total);
  }

  private static final class Heaviest implements Serializable {
    private static final long serialVersionUID = 1L;

    final ExactSum total = new ExactSum();
    @Nullable Trouble cell;

    void add(double[] point, double mass) {
      total.add(mass);
      cell = Trouble.worse(cell, new Trouble(point, mass, false));
    }

    Heaviest merge(Heaviest other) {
      total.add(other.total);
      cell = Trouble.worse(cell, other.cell);
      return this;
    }
  }

  private static Hotspot in(Formula formula, Region region, long work) {
    return in(formula, new RegionIntegrator(formula, false, 0), region, work, POINTS);
  }

  /**
   * Subdivides until the mass is known roughly, and takes the largest of some points in the densest
   * cell.
   */
  private static Hotspot in(
      Formula formula, RegionIntegrator examiner, Region region, long work, int points) {
    Region densest = region;
    double magnitude = Double.NaN;
    if (region.free().length <= MAX_ADAPTIVE_AXES) {
      Subdivision cells =
          new Subdivision(
              List.of(examiner.root(0, region, 1, RegionIntegrator.Scales.NONE)),
              Adaptive.pointsPerSplit(region.free().length, false),
              (batch, scales) ->
                  batch.stream().map(cell -> examiner.children(cell, 1, scales)).toList());
      cells.refine(size -> size / 100, work, Long.MAX_VALUE);
      magnitude = cells.totals().amount().magnitude();
      double least = magnitude / 1000;
      densest =
          cells
              .cells()
              .filter(cell -> cell.magnitude >= least)
              .max(Comparator.comparingDouble(cell -> cell.magnitude / cell.region.volume()))
              .map(cell -> cell.region)
              .orElse(region);
    }
    double[] best = densest.center();
    double most = size(formula, best);
    double sum = most;
    for (int i = 1; i < points; i++) {
      double[] point = densest.generic(i);
      double size = size(formula, point);
      sum += size;
      best = size > most ? point : best;
      most = Math.max(most, size);
    }
    magnitude = Double.isNaN(magnitude) ? sum / points * region.volume() : magnitude;
    return new Hotspot(best, magnitude, most * region.volume() > LOCAL * magnitude);
  }

  private static double size(Formula formula, double[] point) {
    double size = Math.abs(formula.value(point));
    return Double.isFinite(size) ? size : 0;
  }
}

package dev.stokes.integrate.adaptive;

import dev.stokes.engine.term.Hashes;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.CellInputs;
import dev.stokes.integrate.run.CellWalk;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.mesh.Patch;
import dev.stokes.symbolic.compile.Formula;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Subdivides every cell of a mesh on its own, in the task that holds it. A cell aims at its share
 * of the tolerance, within a budget. Nothing is kept between passes, so the mesh may be of any
 * size.
 *
 * @param formula the integrand over each cell's unit cube
 * @param factor the weight of the mesh
 * @param low whether the cells are many and small
 * @param tolerance a cell's error may be this share of its magnitude
 * @param floor or this much
 * @param budget the work that a cell may take
 * @param spotShare the share of the subdivisions' cells to note for a report
 */
record MeshPass(
    Formula formula,
    double factor,
    boolean low,
    long key,
    double tolerance,
    double floor,
    long budget,
    double spotShare)
    implements MeshIntegrand.Fold<MeshPass.Result> {
  /** The sums over some cells, with points in the mesh's coordinates. */
  static final class Result implements Serializable {
    private static final long serialVersionUID = 1L;

    final Totals totals = new Totals();
    final ArrayList<double[]> spots = new ArrayList<>();
    @Nullable Trouble trouble;

    /** The cells that more budget would help. */
    long unfinished;

    Result merge(Result other) {
      totals.merge(other.totals);
      spots.addAll(other.spots);
      trouble = Trouble.worse(trouble, other.trouble);
      unfinished += other.unfinished;
      return this;
    }
  }

  @Override
  public Result apply(CellInputs inputs, Iterator<Patch> patches) {
    RegionIntegrator examiner = new RegionIntegrator(formula, low, key);
    int[] variables = formula.variables();
    Result result = new Result();
    CellWalk.forEach(
        inputs,
        patches,
        variables,
        cell -> subdivide(examiner, cell, variables, factor * cell.weight(), result));
    return result;
  }

  private void subdivide(
      RegionIntegrator examiner, CellWalk walk, int[] variables, double weight, Result result) {
    Cell root = examiner.root(0, walk.cube(variables), weight, RegionIntegrator.Scales.NONE);
    List<Cell> cells = List.of(root);
    if (root.error() <= target(root.magnitude)) {
      result.totals.add(root, 1);
    } else {
      Subdivision subdivision =
          new Subdivision(
              cells,
              Adaptive.pointsPerSplit(root.region.free().length, low),
              (batch, scales) ->
                  batch.stream().map(cell -> examiner.children(cell, weight, scales)).toList());
      result.unfinished += subdivision.refine(this::target, budget, Long.MAX_VALUE) ? 1 : 0;
      result.totals.merge(subdivision.totals());
      cells = subdivision.cells().toList();
    }
    for (Cell cell : cells) {
      Trouble trouble = cell.trouble();
      if (result.trouble == null || trouble.diverges() || trouble.size() >= result.trouble.size()) {
        result.trouble =
            Trouble.worse(result.trouble, trouble.at(walk.point(variables, trouble.where()), 1));
      }
      long hash = Hashes.mix(cell.region.hashCode());
      if (cell.samples > 0 && (hash >>> 11) * 0x1p-53 < spotShare) {
        result.spots.add(walk.point(variables, cell.region.generic((int) (hash & 1023))));
      }
    }
  }

  private double target(double magnitude) {
    return Math.max(tolerance * magnitude, floor);
  }
}

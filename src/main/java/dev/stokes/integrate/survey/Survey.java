package dev.stokes.integrate.survey;

import dev.stokes.engine.term.ExactSum;
import dev.stokes.integrate.run.CellInputs;
import dev.stokes.integrate.run.CellWalk;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.integrate.run.Region;
import dev.stokes.mesh.Patch;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import java.io.Serializable;
import java.util.Iterator;

/** Covers a region with enclosures, as finely as a fixed set of points resolves it. */
public interface Survey extends Serializable {
  /** How fast a formula may vary across a whole region and need no closer look. */
  double limit();

  /**
   * What the points could miss of the integral over a region, where {@code negligible} is too
   * little to chase.
   */
  Risk look(Formula formula, Region region, double negligible);

  /** The same over all the cells of a mesh, with the place in the user's coordinates. */
  default Risk look(MeshIntegrand mesh, double negligible) {
    if (mesh.isTame(limit())) {
      return Risk.NONE;
    }
    double perCell = negligible / Math.abs(mesh.factor()) / (double) mesh.cells();
    ExactSum hidden = new ExactSum();
    Risk risk = Risk.NONE;
    for (OverCells.Part part :
        mesh.fold(
            mesh.formula().enclosureCost(),
            new OverCells(this, mesh.formula(), mesh.onCube(), perCell))) {
      hidden.add(part.hidden());
      risk = risk.plus(part.risk());
    }
    return new Risk(hidden.value(), risk.tail(), risk.trouble(), risk.samples())
        .carried(mesh.factor(), mesh::locate);
  }

  /** Surveys each cell whose surrounding box is unresolved. */
  record OverCells(Survey survey, Formula formula, Formula onCube, double negligible)
      implements MeshIntegrand.Fold<OverCells.Part> {
    record Part(ExactSum hidden, Risk risk) implements Serializable {}

    @Override
    public Part apply(CellInputs inputs, Iterator<Patch> patches) {
      int[] coordinates = formula.variables();
      int[] variables = onCube.variables();
      ExactSum hidden = new ExactSum();
      Risk[] all = {Risk.NONE};
      CellWalk.forEach(
          inputs,
          patches,
          variables,
          cell -> {
            Region hull = cell.hull(coordinates);
            Enclosure around = formula.over(hull.lower(), hull.upper(), survey.limit());
            double allowed = negligible / Math.abs(cell.weight());
            if (around.unresolved() <= allowed) {
              hidden.add(around.unresolved() * Math.abs(cell.weight()));
              return;
            }
            Risk risk =
                survey
                    .look(onCube, cell.cube(variables), allowed)
                    .carried(cell.weight(), values -> cell.point(variables, values));
            hidden.add(risk.hidden());
            all[0] = all[0].plus(risk);
          });
      return new Part(hidden, all[0]);
    }
  }
}

package dev.stokes.integrate.survey;

import dev.stokes.integrate.adaptive.Edges;
import dev.stokes.integrate.adaptive.Pole;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Simplifier;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Edge;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds where in a domain some functions have a pole, or failing that a jump. */
public final class Singularities {

  /** One path of halvings, down to the spacing of doubles. */
  private static final int MAX_SPLITS = 64;

  private Singularities() {}

  /** The worst such place, in the user's coordinates, over the supports of some integrands. */
  public static Optional<double[]> find(List<Expr> functions, List<Integrand> integrands) {
    Trouble worst = null;
    for (Integrand integrand : integrands) {
      for (Expr function : functions) {
        worst =
            Trouble.worse(
                worst,
                find(
                    Simplifier.withoutAngles(integrand.piece().inParameters(function)), integrand));
      }
    }
    return Optional.ofNullable(worst).map(Trouble::where).map(Trouble::tidy);
  }

  private static @Nullable Trouble find(Expr function, Integrand integrand) {
    Formula formula = Formula.of(function);
    if (integrand instanceof BoxIntegrand box) {
      Trouble found =
          in(formula, BoxIntegrand.region(function.variables(), box.ranges()), MAX_SPLITS);
      return found == null ? null : found.at(box.locate(function.variables(), found.where()), 1);
    }
    MeshIntegrand mesh = (MeshIntegrand) integrand;
    Formula onCube = Formula.of(mesh.onCube(function));
    Survey survey = new Lookout();
    Trouble found = null;
    for (Survey.OverCells.Part part :
        mesh.fold(formula.enclosureCost(), new Survey.OverCells(survey, formula, onCube, 0))) {
      found = Trouble.worse(found, part.risk().trouble());
    }
    return found == null ? null : found.at(mesh.locate(found.where()), 1);
  }

  private record Lookout() implements Survey {
    @Override
    public double limit() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public Risk look(Formula formula, Region region, double negligible) {
      return new Risk(0, -1, in(formula, region, 1), 0);
    }
  }

  /** The pole of the highest order among those of up to this many parts of a region, or a jump. */
  private static @Nullable Trouble in(Formula formula, Region region, int parts) {
    Enclosure enclosure = formula.over(region.lower(), region.upper(), Double.POSITIVE_INFINITY);
    if (enclosure.axis() < 0) {
      return null;
    }
    if (parts > 1 && !enclosure.isBounded()) {
      Region[] halves = region.halves(enclosure.axis());
      return Trouble.worse(in(formula, halves[0], parts / 2), in(formula, halves[1], parts / 2));
    }
    Pole pole = enclosure.isBounded() ? null : Pole.in(formula, region, List.of());
    if (pole != null && !pole.isRemovable()) {
      return new Trouble(pole.point(), 1 + pole.order(), false);
    }
    Region speck =
        Edges.speck(
            formula,
            region,
            part -> part.edges().stream().anyMatch(edge -> edge.kind() == Edge.Kind.JUMP));
    return speck == null ? null : new Trouble(Edges.placeOf(speck, region), 1, false);
  }
}

package dev.stokes.integrate.proof;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Seams;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.IntervalMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** One integrand of a proof, with what is known of its singular places. Not thread-safe. */
final class Part {
  final Region region;
  final int axes;
  final Bounds bounds;

  /** The points spent on it. */
  long points;

  private final Expr expr;
  private final Effort effort;
  private final double factor;

  /** For each axis, the values at which the formula may have a kink, a jump or a pole. */
  private final List<Set<Double>> seams = new ArrayList<>();

  private final Map<Map.Entry<Region, Integer>, Boolean> analytic = new HashMap<>();
  private final Map<Double, Optional<Waves>> waves = new HashMap<>();

  Part(Prover.Source source, Effort effort) {
    this.effort = effort;
    region = source.region();
    axes = region.free().length;
    factor = source.factor();
    Expr given = source.expr();
    int[] variables = given.variables();
    Arrays.stream(variables).forEach(variable -> seams.add(new TreeSet<>()));
    Map<Expr, Expr> exact = new HashMap<>();
    for (Expr seam : Seams.of(given)) {
      int axis = Arrays.binarySearch(variables, seam.maxVariable());
      if (Seams.isLinear(seam, 1)) {
        // As a (x − r), it vanishes at a double. That moves its constant by one rounding.
        double root = -seam.constantValue() / seam.weight(0) + 0.0;
        seams.get(axis).add(root);
        if (Math.fma(seam.weight(0), root, seam.constantValue()) != 0 && Double.isFinite(root)) {
          Expr distance = seam.operands().get(0).minus(Expr.constant(root));
          exact.put(seam, MathFunction.GROUP.of(distance).times(seam.weight(0)));
        }
      } else if (seam.variables().length == 1) {
        seams.get(axis).add(0.0);
      }
    }
    expr = exact.isEmpty() ? given : Substitution.replacing(exact).apply(given);
    bounds =
        new Bounds(expr, exact.isEmpty() ? source.formula() : Formula.of(expr), variables, effort);
  }

  /** Does some work, and counts its points as this part's. */
  List<Cell> charging(Supplier<List<Cell>> work) {
    long before = effort.points();
    List<Cell> result = work.get();
    points += effort.points() - before;
    return result;
  }

  /** What the integral over the region is multiplied by. */
  Interval factor() {
    return IntervalMath.widened(factor, factor, 2 * region.lower().length + 2);
  }

  double size() {
    return Math.abs(factor);
  }

  /** Whether the integrand is analytic along an axis at a point, which neighboring cells share. */
  boolean isAnalytic(double[] point, int axis) {
    return analytic.computeIfAbsent(
        Map.entry(Region.at(point), axis), key -> bounds.isAnalytic(point, axis));
  }

  /** A seam strictly between two values, near their middle. */
  Optional<Double> seam(int axis, double from, double to) {
    return seams.get(axis).stream()
        .filter(x -> from < x && x < to)
        .min(Comparator.comparingDouble(x -> Math.abs(x - from / 2 - to / 2)));
  }

  /** The integrand as waves towards the singular end of a cell, if it is such. */
  Optional<Waves> waves(Region cell, Face face) {
    if (cell.lower().length != 1 || expr.variables().length != 1) {
      return Optional.empty();
    }
    return waves.computeIfAbsent(face.position(cell), end -> Waves.of(expr, cell, effort));
  }
}

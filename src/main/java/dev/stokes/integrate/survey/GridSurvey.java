package dev.stokes.integrate.survey;

import dev.stokes.integrate.adaptive.Edges;
import dev.stokes.integrate.adaptive.Pole;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The survey for a Gauss product rule. Whatever is still unresolved in a box with too few nodes
 * across it counts in full, since the errors of such a rule are not random.
 *
 * @param nodes the nodes along each axis
 */
public record GridSurvey(long nodes) implements Survey {
  /** A resolved box needs this many nodes across it, or all that there are. */
  private static final int NODES_PER_BOX = 12;

  /** An edge is narrowed down to about this many. */
  private static final int NODES_PER_EDGE = 2;

  /** Bounds the work. A box left unsplit is charged in full, so no limit here hides an error. */
  private static final int MAX_SPLITS = 1 << 14;

  /** Poles that are measured. Later boxes take the last one. */
  private static final int MAX_PROBES = 4;

  /** The points that give the size of the formula beside a pole. */
  private static final int POLE_POINTS = 16;

  private record Patch(Region region, Enclosure enclosure, double risk) {}

  @Override
  public double limit() {
    return 1.5 * (double) Math.min(nodes, NODES_PER_BOX);
  }

  @Override
  public Risk look(Formula formula, Region whole, double negligible) {
    PriorityQueue<Patch> open =
        new PriorityQueue<>(Comparator.comparingDouble(patch -> -patch.risk()));
    open.add(patch(formula, whole));
    Risk risk = Risk.NONE;
    Pole pole = null;
    int probes = 0;
    for (double splits = Math.min(MAX_SPLITS, 1e10 / formula.enclosureCost());
        !open.isEmpty();
        splits--) {
      Patch patch = open.remove();
      Region region = patch.region();
      int axis = patch.enclosure().axis();
      boolean resolves =
          axis >= 0
              && region.canSplit(axis)
              && (double) nodes * region.width(axis) / whole.width(axis)
                  >= 2 * (patch.enclosure().rough() ? NODES_PER_EDGE : NODES_PER_BOX);
      if (splits > 0 && resolves && patch.risk() > negligible / (open.size() + 1)) {
        double middle = region.center()[axis];
        open.add(patch(formula, region.with(axis, region.lower()[axis], middle)));
        open.add(patch(formula, region.with(axis, middle, region.upper()[axis])));
      } else if (patch.enclosure().isBounded() || patch.enclosure().steepAxis() >= 0 || axis < 0) {
        risk =
            patch.risk() > 0 && axis >= 0
                ? risk.plus(Risk.at(region.center(), patch.risk()))
                : risk;
      } else {
        if (probes++ < MAX_PROBES) {
          pole = Pole.in(formula, region, new Edges(formula, region, patch.enclosure()).faces());
          risk = pole == null ? risk : risk.plus(Risk.of(pole, 0, 0));
        }
        double mass = pole == null ? patch.risk() : doubt(formula, region, pole) * region.volume();
        risk =
            risk.plus(
                Risk.at(
                    pole != null && region.holds(pole.point()) ? pole.point() : region.center(),
                    mass));
      }
    }
    return risk;
  }

  private Patch patch(Formula formula, Region region) {
    Enclosure enclosure = formula.over(region.lower(), region.upper(), limit());
    return new Patch(
        region,
        enclosure,
        enclosure.isBounded()
            ? enclosure.unresolved() * region.volume()
            : Double.POSITIVE_INFINITY);
  }

  /** How far the mean over a box at a pole can be off. */
  private static double doubt(Formula formula, Region region, Pole pole) {
    double[] values =
        IntStream.range(0, POLE_POINTS)
            .mapToDouble(i -> formula.at(region.generic(i)).middle())
            .filter(Double::isFinite)
            .toArray();
    DoubleSummaryStatistics sizes = Arrays.stream(values).map(Math::abs).summaryStatistics();
    // The rule itself finds much of the mass, so a third of the cautious mean is enough.
    double mean = pole.mean(region, sizes.getAverage()) / 3;
    if (!pole.isRemovable() || values.length == 0) {
      return mean;
    }
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double offLimit = region.holds(pole.point()) ? Math.abs(pole.size() - sizes.getAverage()) : 0;
    return Math.min(mean, 4 * (range.getMax() - range.getMin() + offLimit));
  }
}

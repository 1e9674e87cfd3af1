package dev.stokes.integrate.survey;

import dev.stokes.integrate.adaptive.Edges;
import dev.stokes.integrate.adaptive.Pole;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.compile.Enclosure;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Edge;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * The survey for random and scrambled points.
 *
 * <p>A set that gets less than 4.6 of N points on average, whatever its shape, escapes them all
 * once in 100 times. So a feature that the points do not resolve can hide its height times that
 * share. The survey splits the unresolved boxes, tallest first, until they are resolved or get too
 * few points. Enclosures overestimate, more so in many dimensions, so it then follows each of the
 * tallest down to where its enclosure is tight, and takes the height there.
 *
 * @param points N
 * @param measure how they are spread
 */
public record RandomSurvey(double points, Measure measure) implements Survey {
  public static final double SLIVER = 4.6;

  /** A box that gets this many points is seen. */
  private static final double HITS = 32;

  /** A peak is unresolved in a box where its logarithm changes by more than this. */
  public static final double LIMIT = 6;

  /** This and the limits below bound the work of a survey. */
  private static final int MAX_SPLITS = 512;

  private static final int MAX_DIVES = 8;

  /**
   * A face must be steep this many widths of its strip away, so that a peak is not taken for it.
   */
  private static final double STRIP_MARGIN = 256;

  /** Peaks are sought in a strip along a singular face, down to this share of its width. */
  private static final double DEEPEST = 0x1p-40;

  private static final int FEW_AXES = 3;
  private static final int MAX_DIVES_IN_FEW = 64;
  private static final int MAX_PROBES = 4;
  private static final int SWEEPS = 6;

  /** The work that one formula may take, in additions. */
  private static final double MAX_STEPS = 1e10;

  /** The share of the points that fall in a part of a region. */
  public interface Measure extends Serializable {
    /** Both regions are of the inputs of a formula with these variables. */
    double share(int[] variables, Region part, Region whole);
  }

  /** Points that are spread evenly. */
  public enum Even implements Measure {
    EVERYWHERE;

    @Override
    public double share(int[] variables, Region part, Region whole) {
      return part.shareOf(whole);
    }
  }

  /** A box, with what its unresolved part could hide. */
  private record Patch(Region region, Enclosure enclosure, double share, double risk) {}

  @Override
  public double limit() {
    return LIMIT;
  }

  @Override
  public Risk look(Formula formula, Region region, double negligible) {
    return new Walk(this, formula, region).run(negligible);
  }

  private static final class Walk {
    private final RandomSurvey survey;
    private final Formula formula;
    private final Region whole;
    private final int[] variables;
    private final PriorityQueue<Patch> bounded =
        new PriorityQueue<>(Comparator.comparingDouble(patch -> -patch.risk()));
    private final Deque<Patch> unbounded = new ArrayDeque<>();
    private final int splits;
    private final boolean few;
    private Risk poles = Risk.NONE;

    Walk(RandomSurvey survey, Formula formula, Region whole) {
      this.survey = survey;
      this.formula = formula;
      this.whole = whole;
      variables = formula.variables();
      few = whole.free().length <= FEW_AXES;
      splits = (int) Math.min(MAX_SPLITS, MAX_STEPS / 20 / formula.enclosureCost());
    }

    Risk run(double negligible) {
      Patch root = patch(whole);
      queue(root.enclosure().isBounded() ? root : patch(trimmed(root)));
      isolatePoles();
      Risk peaks = Risk.NONE;
      for (int left = splits, dives = few ? MAX_DIVES_IN_FEW : MAX_DIVES;
          !bounded.isEmpty();
          left--) {
        Patch patch = bounded.remove();
        boolean settled = patch.risk() <= Math.max(2 * peaks.hidden(), negligible);
        if (settled || dives == 0) {
          // In few dimensions a bound is near enough to the truth to count as it is.
          if ((settled || few) && patch.risk() > peaks.hidden()) {
            Trouble seen = peaks.trouble();
            peaks = Risk.at(seen != null ? seen.where() : patch.region().center(), patch.risk());
          }
          break;
        }
        if (left > 0 && isCoarse(patch)) {
          halves(patch).forEach(half -> queue(half, bounded));
        } else {
          dives--;
          Risk found = dive(patch);
          poles = poles.plus(new Risk(0, -1, null, found.samples()));
          peaks =
              found.hidden() > peaks.hidden()
                  ? new Risk(found.hidden(), -1, found.trouble(), 0)
                  : peaks;
        }
      }
      return peaks.plus(poles);
    }

    private Patch patch(Region region) {
      Enclosure enclosure = formula.over(region.lower(), region.upper(), LIMIT);
      double share = survey.measure.share(variables, region, whole);
      double risk =
          enclosure.unresolved() * region.volume() * Math.min(1, SLIVER / (survey.points * share));
      return new Patch(region, enclosure, share, Double.isNaN(risk) ? 0 : risk);
    }

    private void queue(Patch patch) {
      // A bound that has merely overflowed is that of a tall peak.
      boolean singular =
          patch.enclosure().edges().stream().anyMatch(edge -> edge.kind() == Edge.Kind.SINGULAR);
      queue(patch, singular && !patch.enclosure().isBounded() ? unbounded : bounded);
    }

    private static void queue(Patch patch, Queue<Patch> queue) {
      if (patch.enclosure().axis() >= 0) {
        queue.add(patch);
      }
    }

    private boolean isCoarse(Patch patch) {
      return patch.share() * survey.points >= 2 * HITS
          && patch.region().canSplit(patch.enclosure().axis());
    }

    private List<Patch> halves(Patch patch) {
      Region[] halves = patch.region().halves(patch.enclosure().axis());
      return List.of(patch(halves[0]), patch(halves[1]));
    }

    /**
     * Measures the singular faces, and leaves out the strips along them that their poles stand for.
     */
    private Region trimmed(Patch root) {
      if (formula.enclosureCost() * root.enclosure().edges().size() > MAX_STEPS / 10) {
        return whole;
      }
      List<Face> faces = new Edges(formula, whole, root.enclosure()).faces();
      if (!faces.isEmpty()) {
        probe(whole, faces);
      }
      Region inner = whole;
      for (Face face : faces) {
        int axis = face.axis();
        double width = whole.width(axis) * Math.min(0.25, HITS / 2 / survey.points);
        boolean narrowed = false;
        // A strip must be well inside any peak at its face, which is then surveyed like any other.
        while (width > 0x1p-60 * whole.width(axis)
            && width >= face.thinnest(whole)
            && isSteep(face, Math.min(whole.width(axis), STRIP_MARGIN * width))
            && (narrowed || isSteep(face, width))) {
          width /= 16;
          narrowed = true;
        }
        // The pole stands for the strip's own mass, but not for a peak that lies in it.
        for (double far = width; far >= Math.max(face.thinnest(whole), DEEPEST * width); far /= 2) {
          Patch layer = patch(face.layer(whole, far / 2, far));
          if (layer.enclosure().isBounded()) {
            queue(layer, bounded);
          }
        }
        double at = face.inside(whole, width);
        inner =
            face.isUpper()
                ? inner.with(axis, inner.lower()[axis], at)
                : inner.with(axis, at, inner.upper()[axis]);
      }
      return inner;
    }

    private boolean isSteep(Face face, double width) {
      Region strip = face.layer(whole, 0, width);
      return formula.over(strip.lower(), strip.upper(), LIMIT).steepAxis() >= 0;
    }

    /** Splits the unbounded boxes, so that the poles in them hide no peak, and measures a few. */
    private void isolatePoles() {
      int probes = 0;
      for (int left = splits; !unbounded.isEmpty() && probes < MAX_PROBES; left--) {
        Patch patch = unbounded.remove();
        boolean large = patch.region().shareOf(whole) * survey.points >= 2 * HITS;
        if (left > 0
            && (isCoarse(patch) || (large && patch.region().canSplit(patch.enclosure().axis())))) {
          halves(patch).forEach(this::queue);
        } else {
          probes++;
          if (!probe(patch.region(), List.of())) {
            bounded.add(patch);
          }
        }
      }
    }

    /** Measures a pole, and says whether there is one. */
    private boolean probe(Region region, List<Face> faces) {
      Pole pole = Pole.in(formula, region, faces);
      poles =
          poles.plus(
              pole == null
                  ? new Risk(0, 0, null, 0)
                  : Risk.of(
                      pole,
                      pole.diverges() ? Double.POSITIVE_INFINITY : 0,
                      Double.MIN_VALUE + pole.weight() * Double.MIN_NORMAL));
      return pole != null;
    }

    /** Follows the worse half until a resolved box holds the bulk of the feature. */
    private Risk dive(Patch start) {
      Patch patch = start;
      double height = patch.enclosure().unresolved();
      double cusp = 0;
      for (double left = MAX_STEPS / MAX_DIVES / formula.enclosureCost(); ; left -= 2) {
        int axis = patch.enclosure().axis();
        boolean narrowed =
            patch.enclosure().rough()
                && patch.region().width(axis) / whole.width(axis) * survey.points < SLIVER;
        if (narrowed || !patch.region().canSplit(axis)) {
          break;
        }
        if (left < 0) {
          height = Math.min(height, formula.at(patch.region().center()).magnitude());
          break;
        }
        List<Patch> halves = halves(patch);
        int worse = tallness(halves.get(1)) > tallness(halves.get(0)) ? 1 : 0;
        Enclosure next = halves.get(worse).enclosure();
        Enclosure other = halves.get(1 - worse).enclosure();
        // The worse half may be so only by its enclosure, and then the other has its turn.
        queue(halves.get(1 - worse), bounded);
        if (next.unresolved() == 0
            || (other.unresolved() == 0
                && !next.rough()
                && other.range().width() >= next.unresolved())) {
          height = Math.min(height, Math.max(next.range().width(), other.range().width()));
          break;
        }
        if (next.rough() && !patch.enclosure().rough()) {
          // A cusp: the peak is resolved from here on, and only its tip is left.
          cusp = Math.min(height, next.range().width()) * sparseness(halves.get(worse));
        }
        patch = halves.get(worse);
        height = next.unresolved();
      }
      double risk = Math.max(cusp, height * sparseness(patch)) * SLIVER / survey.points;
      Risk found = Risk.at(patch.region().center(), risk < start.risk() ? risk : start.risk());
      return few || survey.measure == Even.EVERYWHERE || (patch.enclosure().rough() && cusp == 0)
          ? found
          : atSummit(patch.region(), found);
    }

    /**
     * Where points crowd onto peaks in many dimensions, some far corner of a peak's flank is always
     * tall for its density, and holds no mass. What matters is whether the points have found the
     * summit above it.
     */
    private Risk atSummit(Region flank, Risk found) {
      double[] point = flank.center();
      double height = Math.abs(formula.value(point));
      long samples = 1;
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int axis : whole.free()) {
          for (int sign : new int[] {1, -1}) {
            for (double step = sign * flank.width(axis) / (2 << (sweep / 2));
                ;
                step *= 2, samples++) {
              double[] next = point.clone();
              next[axis] =
                  Math.max(whole.lower()[axis], Math.min(whole.upper()[axis], point[axis] + step));
              double there = Math.abs(formula.value(next));
              if (!(there > height && Double.isFinite(there))) {
                break;
              }
              point = next;
              height = there;
            }
            samples++;
          }
        }
      }
      Region top = whole;
      for (int axis : whole.free()) {
        double reach = flank.width(axis) / 8;
        top =
            top.with(
                axis,
                Math.max(whole.lower()[axis], point[axis] - reach),
                Math.min(whole.upper()[axis], point[axis] + reach));
      }
      double risk =
          height
              * sparseness(top, survey.measure.share(variables, top, whole))
              * SLIVER
              / survey.points;
      return (risk < found.hidden() ? Risk.at(point, risk) : found)
          .plus(new Risk(0, -1, null, samples));
    }

    private double tallness(Patch patch) {
      return patch.enclosure().unresolved() * sparseness(patch);
    }

    /** The volume for each unit of the points' measure. */
    private double sparseness(Patch patch) {
      return sparseness(patch.region(), patch.share());
    }

    private double sparseness(Region region, double share) {
      double ratio = region.volume() / share;
      return ratio > 0 && Double.isFinite(ratio) ? ratio : whole.volume();
    }
  }
}

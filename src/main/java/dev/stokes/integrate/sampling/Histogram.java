package dev.stokes.integrate.sampling;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SortedSet;
import java.util.TreeSet;

/** A density on [0, 1] that is constant on each of some bins. Immutable. */
final class Histogram implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The bins that follow the mass. More lead from narrow bins to wide ones, up to the second
   * number.
   */
  private static final int BINS = 128;

  static final int MAX_BINS = 256;

  /** A bin is at most this many times as wide as its neighbor. */
  private static final double WIDENING = 3;

  /** Nor does its mass fall by more than this, so that the tails are heavier than any peak's. */
  private static final double FALL = 8;

  /** This share is spread evenly, so that no place is out of reach. */
  private static final double FLOOR = 1e-3;

  /** Narrower bins would put points on an end of the interval. */
  private static final double MIN_WIDTH = 0x1p-42;

  /** The equal steps of a table that starts the search for a bin next to its answer. */
  private static final int GUIDES = 1024;

  static final Histogram UNIFORM = uniform();

  private final double[] edges;

  /** The probability below each edge. */
  private final double[] below;

  private final double[] densities;

  // The bin at the start of each of some equal stretches, from which a search has few steps.
  private final byte[] edgeGuide;
  private final byte[] belowGuide;

  /** Takes a mass for each bin, of which one must be positive. */
  Histogram(double[] edges, double[] masses) {
    this.edges = edges;
    masses = masses.clone();
    for (int bin = 1; bin < masses.length; bin++) {
      masses[bin] =
          Math.max(masses[bin], masses[bin - 1] / FALL * Math.min(1, width(bin) / width(bin - 1)));
    }
    for (int bin = masses.length - 2; bin >= 0; bin--) {
      masses[bin] =
          Math.max(masses[bin], masses[bin + 1] / FALL * Math.min(1, width(bin) / width(bin + 1)));
    }
    double total = Arrays.stream(masses).sum();
    below = new double[edges.length];
    for (int bin = 0; bin < masses.length; bin++) {
      below[bin + 1] = below[bin] + (1 - FLOOR) * masses[bin] / total + FLOOR * width(bin);
    }
    below[masses.length] = 1;
    densities = new double[masses.length];
    Arrays.setAll(densities, bin -> mass(bin) / width(bin));
    edgeGuide = guide(edges);
    belowGuide = guide(below);
  }

  private static Histogram uniform() {
    double[] edges = new double[BINS + 1];
    Arrays.setAll(edges, edge -> (double) edge / BINS);
    double[] masses = new double[BINS];
    Arrays.fill(masses, 1);
    return new Histogram(edges, masses);
  }

  int bins() {
    return edges.length - 1;
  }

  double[] edges() {
    return edges;
  }

  double width(int bin) {
    return edges[bin + 1] - edges[bin];
  }

  double mass(int bin) {
    return below[bin + 1] - below[bin];
  }

  double density(int bin) {
    return densities[bin];
  }

  int binOf(double x) {
    return search(edges, edgeGuide, x);
  }

  /** The bin that a uniform number is carried to. */
  int binFor(double u) {
    return search(below, belowGuide, u);
  }

  /** The point of its bin that a uniform number is carried to. */
  double point(int bin, double u) {
    return Math.min(1 - 0x1p-53, edges[bin] + width(bin) * ((u - below[bin]) / mass(bin)));
  }

  /** The probability between two points. */
  double between(double from, double to) {
    int first = binOf(from);
    int last = binOf(to);
    return first == last
        ? density(first) * (to - from)
        : density(first) * (edges[first + 1] - from)
            + (below[last] - below[first + 1])
            + density(last) * (to - edges[last]);
  }

  private static byte[] guide(double[] ascending) {
    byte[] guide = new byte[GUIDES + 1];
    for (int i = 0, bin = 0; i <= GUIDES; i++) {
      while (bin + 2 < ascending.length && ascending[bin + 1] <= (double) i / GUIDES) {
        bin++;
      }
      guide[i] = (byte) bin;
    }
    return guide;
  }

  private static int search(double[] ascending, byte[] guide, double x) {
    int stretch = Math.max(0, Math.min(GUIDES - 1, (int) (x * GUIDES)));
    int low = Byte.toUnsignedInt(guide[stretch]);
    for (int size = Byte.toUnsignedInt(guide[stretch + 1]) + 1 - low; size > 1; size -= size / 2) {
      low = ascending[low + size / 2] <= x ? low + size / 2 : low;
    }
    return low;
  }

  /**
   * The same density on new bins. Half of them follow the mass, and half its square root, which
   * keeps the tails of a peak in narrow enough bins.
   */
  Histogram rebinned() {
    double[] roots = new double[bins()];
    Arrays.setAll(
        roots, bin -> Math.sqrt(Math.max(0, mass(bin) - 2 * FLOOR * width(bin)) * width(bin)));
    double sum = Arrays.stream(roots).sum();
    double[] importance = new double[bins()];
    Arrays.setAll(importance, bin -> mass(bin) + roots[bin] / sum);
    Histogram guide = new Histogram(edges, importance);
    double[] fresh = new double[BINS + 1];
    for (int edge = 1; edge < BINS; edge++) {
      double u = (double) edge / BINS;
      double wanted = Math.max(fresh[edge - 1] + MIN_WIDTH, guide.point(guide.binFor(u), u));
      fresh[edge] = Math.min(wanted, 1 - (BINS - edge) * MIN_WIDTH);
    }
    fresh[BINS] = 1;
    double[] graded = graded(fresh);
    double[] masses = new double[graded.length - 1];
    Arrays.setAll(
        masses,
        bin ->
            Math.max(
                0,
                between(graded[bin], graded[bin + 1]) - FLOOR * (graded[bin + 1] - graded[bin])));
    return new Histogram(graded, masses);
  }

  /** Cuts each bin that is far wider than a neighbor into bins that widen step by step. */
  private static double[] graded(double[] edges) {
    SortedSet<Double> all = new TreeSet<>(Arrays.stream(edges).boxed().toList());
    for (int bin = 0; bin + 1 < edges.length; bin++) {
      double half = (edges[bin + 1] - edges[bin]) / 2;
      for (double step = bin == 0 ? 1 : WIDENING * (edges[bin] - edges[bin - 1]);
          step < half && all.size() <= MAX_BINS;
          step *= WIDENING) {
        all.add(edges[bin] + step);
      }
      for (double step = bin + 2 == edges.length ? 1 : WIDENING * (edges[bin + 2] - edges[bin + 1]);
          step < half && all.size() <= MAX_BINS;
          step *= WIDENING) {
        all.add(edges[bin + 1] - step);
      }
    }
    return all.stream().mapToDouble(Double::doubleValue).toArray();
  }
}

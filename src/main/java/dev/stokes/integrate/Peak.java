package dev.stokes.integrate;

/**
 * A place where an integrand has a feature that points could miss.
 *
 * @param location where it is, in the user's coordinates
 * @param mass about how much it adds to the integral
 * @param share about what share of the piece it covers
 * @param narrowest its least width along an axis, as a share of that axis
 * @param jump the height of the step at its edge times the piece's volume, or 0 if it has none
 */
@SuppressWarnings("ArrayRecordComponent") // Peaks are never compared.
record Peak(double[] location, double mass, double share, double narrowest, double jump) {
  /** The points that should land on a peak before their spread is believed. */
  private static final double MIN_HITS = 256;

  /** The nodes that a Gauss rule should have across a peak. */
  private static final double MIN_NODES = 1.5;

  /** The estimate of a mass is rough, so allow for this many times as much. */
  private static final double SAFETY = 2;

  /** A sliver of 4.6 / N of the piece escapes N random points once in 100 times. */
  private static final double SLIVER = 4.6;

  /** What could be missing from the sum over this many random points. */
  double unseenBySampling(double points) {
    return (points * share >= MIN_HITS ? 0 : SAFETY * mass) + jump * SLIVER / points;
  }

  /** What could be missing from a Gauss rule with this many nodes along each axis. */
  double unseenByGauss(double nodes) {
    return (nodes * narrowest >= MIN_NODES ? 0 : SAFETY * mass) + jump / nodes;
  }
}

package dev.stokes.integrate;

/**
 * Gauss rules of rising order. The error comes from the last three, since two can agree by
 * accident. It is a cautious estimate, and not a statement of probability.
 */
final class GaussScheme implements Scheme {
  private static final double SAFETY = 2;

  /** Changes that shrink more slowly than this are taken to shrink at this rate. */
  private static final double SLOWEST_RATE = 0.99;

  /** Changes below this share of the magnitude are rounding, and have no rate. */
  private static final double NOISE = 1e-13;

  @Override
  public int firstLevel() {
    return 0;
  }

  @Override
  public int minRounds() {
    return 3;
  }

  @Override
  public double samplesAt(Part part, int level) {
    double samples = 0;
    for (int earlier = 0; earlier <= level; earlier++) {
      samples += points(part, earlier) * (double) part.cells();
    }
    return samples;
  }

  private static double points(Part part, int level) {
    return Math.pow((double) GaussPoints.length(part.axes(), level), part.axes());
  }

  @Override
  public Batch batch(Part part, long key, int level) {
    return new Batch(Rule.GAUSS, key, level, 1, 0, (long) points(part, level));
  }

  @Override
  public double value(double[] values) {
    return values[values.length - 1];
  }

  @Override
  public double error(double[] values, double magnitude) {
    int n = values.length;
    if (n < minRounds()) {
      return SAFETY * magnitude;
    }
    double last = Math.abs(values[n - 1] - values[n - 2]);
    double previous = Math.abs(values[n - 2] - values[n - 3]);
    // Near a singularity the changes shrink slowly, and what remains is the sum of all to come.
    double rate = last <= NOISE * magnitude ? 0 : Math.min(SLOWEST_RATE, last / previous);
    return SAFETY * Math.max(Math.max(last, previous), last * rate / (1 - rate));
  }
}

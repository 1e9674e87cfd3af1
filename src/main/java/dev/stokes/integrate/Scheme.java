package dev.stokes.integrate;

/** How a rule grows from one level to the next, and how it turns its sums into an estimate. */
sealed interface Scheme permits SamplingScheme, GaussScheme {
  /** The level that the first job reaches. */
  int firstLevel();

  /** The level of the first round. Those below {@link #firstLevel} only give a report its curve. */
  default int lowestLevel() {
    return firstLevel();
  }

  /** The fewest rounds that give an error worth reporting. */
  int minRounds();

  /** The points that a part has used, in all, once it has reached a level. */
  double samplesAt(Part part, int level);

  /** The points that bring a part to a level. */
  Batch batch(Part part, long key, int level);

  /** The best estimate from a part's values, or from their sums over several parts. */
  double value(double[] values);

  /** The half-width of a 99% interval from the same values, before rounding is allowed for. */
  double error(double[] values, double magnitude);
}

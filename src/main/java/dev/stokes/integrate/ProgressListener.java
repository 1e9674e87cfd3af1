package dev.stokes.integrate;

/** Hears from an integrator, on the calling thread, after each round of points. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Reports progress.
   *
   * @param fraction a rough share of the work that is done, from 0 to 1
   * @param samples the points used so far
   */
  void update(double fraction, long samples);
}

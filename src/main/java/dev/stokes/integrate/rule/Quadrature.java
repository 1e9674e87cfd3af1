package dev.stokes.integrate.rule;

import java.util.List;
import java.util.function.Supplier;

/** One rule at work on one integral. Not thread-safe. */
public interface Quadrature {
  /**
   * Does about as much work again as all before. The first call always gives an outcome.
   *
   * @return the outcomes on the way, the last being the current one, or none if the rule cannot go
   *     on
   */
  List<Outcome> refine(Goal goal);

  /** The work so far beyond the points themselves, as so many points. */
  default long overhead() {
    return 0;
  }

  /**
   * About this many points of the user's space, spread as the points so far are. Only a report asks
   * for them, so a quick rule puts off their making. It then starts no job, and holds little
   * memory.
   */
  Supplier<List<double[]>> spots(int count);
}

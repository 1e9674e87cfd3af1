package dev.stokes.integrate;

import dev.stokes.integrate.run.Workers;
import java.util.function.Supplier;

/** An integrator's choices, with 0 for those left to their defaults. Fixed once shared. */
final class Settings {

  /** Counts of points are doubled and added, and must stay within a long. */
  static final long SAMPLE_LIMIT = 100_000_000_000_000_000L;

  Supplier<Workers> workers = Workers::local;
  Rule rule = Rule.AUTO;
  long seed;
  double tolerance;
  double allowance;
  long samples;
  long maxSamples;
  ProgressListener progress = (fraction, points) -> {};

  double tolerance() {
    return tolerance > 0 ? tolerance : rule == Rule.MONTE_CARLO ? 1e-3 : 1e-5;
  }

  Settings copy() {
    Settings copy = new Settings();
    copy.workers = workers;
    copy.rule = rule;
    copy.seed = seed;
    copy.tolerance = tolerance;
    copy.allowance = allowance;
    copy.samples = samples;
    copy.maxSamples = maxSamples;
    copy.progress = progress;
    return copy;
  }
}

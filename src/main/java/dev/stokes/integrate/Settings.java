package dev.stokes.integrate;

import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** An integrator's choices, with 0 or null for those left to their defaults. Fixed once shared. */
final class Settings {
  static final long SAMPLE_LIMIT = 100_000_000_000_000_000L;

  @Nullable SparkSession spark;
  @Nullable Rule rule;
  long seed;
  double tolerance;
  long samples;
  long maxSamples;
  ProgressListener progress = (fraction, points) -> {};

  Settings copy() {
    Settings copy = new Settings();
    copy.spark = spark;
    copy.rule = rule;
    copy.seed = seed;
    copy.tolerance = tolerance;
    copy.samples = samples;
    copy.maxSamples = maxSamples;
    copy.progress = progress;
    return copy;
  }
}

package dev.stokes.integrate;

import dev.stokes.engine.Hashes;
import java.io.Serializable;

/**
 * The points that one round adds to one piece: those numbered {@code from} up to {@code to} in each
 * replicate. A Gauss rule has one replicate, and its level says which rule.
 */
record Batch(Rule rule, long key, int level, int replicates, long from, long to)
    implements Serializable {
  Points points(int replicate, int axes) {
    long stream = Hashes.random(key, replicate);
    return switch (rule) {
      case SOBOL -> new SobolPoints(stream, axes, to);
      case MONTE_CARLO -> new RandomPoints(stream);
      case GAUSS -> new GaussPoints(axes, level);
    };
  }
}

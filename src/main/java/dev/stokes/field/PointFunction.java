package dev.stokes.field;

import java.io.Serializable;

/**
 * A coefficient given as code. It must always give one point the same value, and be safe to call
 * from several threads. To run on Spark, all that it captures must be serializable.
 */
@FunctionalInterface
public interface PointFunction extends Serializable {
  /** Returns the value at a point, whose first coordinate is {@code point[0]}. */
  double apply(double[] point);
}

package dev.stokes.integrate;

import dev.stokes.engine.ExactSum;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The sums of an integrand and of its absolute value over some points. Not thread-safe. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  final ExactSum sum = new ExactSum();
  final ExactSum magnitude = new ExactSum();

  /** The parameters of a point where the integrand was not finite. */
  double @Nullable [] badPoint;

  /** Adds {@code values[from..to)} times a factor; returns where one is not finite, or -1. */
  int add(double[] values, int from, int to, double factor) {
    // Four chains hide the latency of an addition, and each is too short to gather rounding.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double m0 = 0;
    double m1 = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      s0 += values[i];
      s1 += values[i + 1];
      s2 += values[i + 2];
      s3 += values[i + 3];
      m0 += Math.abs(values[i]) + Math.abs(values[i + 1]);
      m1 += Math.abs(values[i + 2]) + Math.abs(values[i + 3]);
    }
    for (; i < to; i++) {
      s0 += values[i];
      m0 += Math.abs(values[i]);
    }
    for (i = from; !Double.isFinite(m0 + m1) && i < to; i++) {
      if (!Double.isFinite(values[i])) {
        return i;
      }
    }
    sum.add(factor * ((s0 + s1) + (s2 + s3)));
    magnitude.add(Math.abs(factor) * (m0 + m1));
    return -1;
  }

  Tally merge(Tally other) {
    sum.add(other.sum);
    magnitude.add(other.magnitude);
    badPoint = badPoint == null ? other.badPoint : badPoint;
    return this;
  }
}

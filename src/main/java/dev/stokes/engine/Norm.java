package dev.stokes.engine;

import dev.stokes.StokesException;
import java.io.Serializable;

/**
 * The Euclidean norm of the coefficients in one pass, with Blue's (1978) three accumulators for
 * small, ordinary and large values.
 */
final class Norm implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double LARGE = 0x1p450;
  private static final double RESCALE = 0x1p600;

  private final ExactSum small = new ExactSum();
  private final ExactSum ordinary = new ExactSum();
  private final ExactSum large = new ExactSum();

  private Norm() {}

  static double of(Terms terms) {
    Norm total = new Norm();
    for (Norm part :
        terms.fold(
            blocks -> {
              Norm norm = new Norm();
              blocks.forEachRemaining(norm::add);
              return norm;
            })) {
      total.small.add(part.small);
      total.ordinary.add(part.ordinary);
      total.large.add(part.large);
    }
    double lower = Math.sqrt(total.small.value()) / RESCALE;
    double upper = Math.sqrt(total.large.value()) * RESCALE;
    double norm = Math.hypot(Math.hypot(lower, Math.sqrt(total.ordinary.value())), upper);
    if (Double.isInfinite(norm)) {
      throw new StokesException("the norm is not finite (" + norm + ")");
    }
    return norm;
  }

  private void add(Block block) {
    for (double coefficient : block.coefficients) {
      double x = Math.abs(coefficient);
      if (x > LARGE) {
        large.add((x / RESCALE) * (x / RESCALE));
      } else if (x < 1 / LARGE) {
        small.add((x * RESCALE) * (x * RESCALE));
      } else {
        ordinary.add(x * x);
      }
    }
  }
}

package dev.stokes.integrate.proof;

import dev.stokes.integrate.run.Region;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an attempt to enclose an integral has shown. The enclosures hold whether it is complete or
 * not.
 *
 * @param shares the part of each integrand
 * @param isComplete whether the error met the target
 * @param isConditional whether the integral converges only through the cancelling of waves
 * @param divergence a cell's point at which the integral diverges
 * @param cells some of the cells, spread as they all are
 */
@SuppressWarnings("serial") // The lists are those of Stream.toList.
public record Proof(
    List<Share> shares,
    boolean isComplete,
    boolean isConditional,
    @Nullable Place divergence,
    List<Place> cells)
    implements Serializable {
  /**
   * One integrand's part.
   *
   * @param value the middle of an interval that holds its integral
   * @param error that interval's radius
   * @param magnitude an estimate of the integral of its absolute value
   * @param points the points spent on it
   */
  public record Share(double value, double error, double magnitude, long points)
      implements Serializable {}

  /**
   * A cell or a point.
   *
   * @param integrand the number of its integrand
   * @param region its parameters
   */
  public record Place(int integrand, Region region) implements Serializable {}
}

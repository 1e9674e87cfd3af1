package dev.stokes.integrate;

/** How an integrator chooses its points and judges its error. */
public enum Rule {
  /**
   * Independent scrambles of Sobol points, with a Student t interval across them. The best choice
   * in more than a few dimensions.
   */
  SOBOL,

  /** Independent uniform points in batches, with a Student t interval across the batches. */
  MONTE_CARLO,

  /**
   * Gauss-Legendre product rules of rising order, whose differences give the error. The best choice
   * for smooth integrands in few dimensions, and for meshes.
   */
  GAUSS
}

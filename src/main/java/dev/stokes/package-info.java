/**
 * Exterior calculus on Apache Spark. Start with {@link dev.stokes.algebra.KForm} for algebra and
 * {@link dev.stokes.integrate.Integrator} for Stokes's theorem.
 */
package dev.stokes;

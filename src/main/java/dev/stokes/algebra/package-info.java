/** Forms and tensors with constant coefficients, on the driver or on Spark. */
package dev.stokes.algebra;

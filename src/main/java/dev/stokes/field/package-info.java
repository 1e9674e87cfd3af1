/** Forms whose coefficients vary from point to point, and the calculus on them. */
package dev.stokes.field;

/** Integrals of forms with honest error bars, and the check of Stokes's theorem. */
package dev.stokes.integrate;

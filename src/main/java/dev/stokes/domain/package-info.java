/** Oriented domains of integration and their boundaries. */
package dev.stokes.domain;

/** Forms as stages of an MLlib Pipeline. */
package dev.stokes.ml;

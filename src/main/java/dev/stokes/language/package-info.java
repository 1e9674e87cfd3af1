/** The expression language, in which forms are written as in {@code x dy - y dx}. */
package dev.stokes.language;

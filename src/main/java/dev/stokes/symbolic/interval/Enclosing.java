package dev.stokes.symbolic.interval;

/**
 * A set that holds the values of a formula, with an arithmetic whose results hold those of each
 * operation.
 *
 * @param <T> the type itself
 */
public interface Enclosing<T> {
  T plus(T other);

  T times(T other);

  T times(double factor);

  T power(double exponent);
}

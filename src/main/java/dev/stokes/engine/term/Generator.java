package dev.stokes.engine.term;

import java.io.Serializable;

/** Terms given by their number, so that any task can make any of them. */
@FunctionalInterface
public interface Generator extends Serializable {
  /** Writes the row of a term to {@code row}, and returns its coefficient. */
  Number term(long number, int[] row);
}

package dev.stokes.engine.term;

import java.io.Serializable;

/** A {@link TermFunction} for any kind of number. */
@FunctionalInterface
public interface NumberFunction extends Serializable {
  /** The number for one term. */
  Number apply(int[] row, Number coefficient);
}

package dev.stokes.algebra;

import java.io.Serializable;

/** Gives a term a new coefficient. It is serializable so that it can run on Spark's executors. */
@FunctionalInterface
public interface CoefficientFunction extends Serializable {
  /** Returns the new coefficient of the term with this index row and coefficient. */
  double apply(int[] index, double coefficient);
}

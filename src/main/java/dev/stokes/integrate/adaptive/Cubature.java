package dev.stokes.integrate.adaptive;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A rule on the unit cube, with the embedded null rules that judge its error. Immutable. */
abstract sealed class Cubature permits ProductCubature, SymmetricCubature {
  /** Past this the corners of a cube are too many to visit. */
  static final int MAX_AXES = 16;

  /** The nodes along each axis of a product rule, by the number of axes. */
  private static final int[] ORDERS = {1, 21, 13, 9};

  /** The same for the small cells of a fine mesh. */
  private static final int[] LOW_ORDERS = {1, 7, 6, 5};

  private static final Map<Integer, Cubature> KNOWN = new ConcurrentHashMap<>();

  // Each rule's constructor fills these in.
  double[][] nodes = {};
  double[] weights = {};

  /**
   * What a rule's values show.
   *
   * @param error the error of their mean
   * @param axis the axis that is resolved worst
   * @param settled whether the null rules fall off, as those of a smooth function do
   */
  record Reading(double error, int axis, boolean settled) {}

  static Cubature of(int axes, boolean low) {
    return KNOWN.computeIfAbsent(
        low ? -axes : axes,
        key ->
            axes < ORDERS.length
                ? new ProductCubature(axes, (low ? LOW_ORDERS : ORDERS)[axes])
                : new SymmetricCubature(axes));
  }

  /** For each axis, the coordinate of each point. */
  final double[][] nodes() {
    return nodes;
  }

  /** The weights, whose sum is 1. */
  final double[] weights() {
    return weights;
  }

  /** How fast a formula may vary across the cube for the null rules to be sure to notice it. */
  abstract double limit();

  abstract Reading read(double[] values);
}

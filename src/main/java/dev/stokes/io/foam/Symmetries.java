package dev.stokes.io.foam;

import dev.stokes.mesh.Space;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A vector or a tensor on a face that stands for a symmetry, from its value in the cell. A value
 * has 3 or 9 components, or the 6 of a symmetric tensor: xx, xy, xz, yy, yz, zz.
 */
final class Symmetries {
  /** Where a symmetric tensor keeps each of the 9 components, and which of the 9 it keeps. */
  private static final int[] SPREAD = {0, 1, 2, 1, 3, 4, 2, 4, 5};

  private static final int[] KEPT = {0, 1, 2, 4, 5, 8};

  private Symmetries() {}

  /** On a mirror: the mean of the value and its image, so nothing crosses and nothing shears. */
  static double[] onMirror(double[] value, double[] normal) {
    double[] image = reflected(value, normal);
    Arrays.setAll(image, i -> (value[i] + image[i]) / 2);
    return image;
  }

  /**
   * On a side of an axisymmetric wedge, whose cells straddle a plane of two axes: the value turned
   * from that plane to the side. Two reflections make the turn.
   */
  static double[] onWedge(double[] value, double[] normal) {
    int across = 0;
    for (int axis = 1; axis < 3; axis++) {
      across = Math.abs(normal[axis]) > Math.abs(normal[across]) ? axis : across;
    }
    double[] middle = new double[3];
    middle[across] = Math.copySign(Space.length(normal), normal[across]);
    double[] between = normal.clone();
    between[across] += middle[across];
    return reflected(reflected(value, middle), between);
  }

  private static double[] reflected(double[] value, double[] normal) {
    if (value.length == KEPT.length) {
      return picked(reflected(picked(value, SPREAD), normal), KEPT);
    }
    double square = Math.max(Double.MIN_NORMAL, Space.dot(normal, normal));
    double[] image = value;
    // Each index in turn: v − 2 n (n · v) / (n · n).
    for (int stride = 1; stride < value.length; stride *= 3) {
      double[] before = image;
      image = before.clone();
      for (int i = 0; i < image.length; i++) {
        int own = i / stride % 3;
        for (int axis = 0; axis < 3; axis++) {
          image[i] -= 2 * normal[own] * normal[axis] / square * before[i + (axis - own) * stride];
        }
      }
    }
    return image;
  }

  private static double[] picked(double[] value, int[] places) {
    return IntStream.of(places).mapToDouble(place -> value[place]).toArray();
  }
}

package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A box of parameters, numbered from 1. A parameter whose range has no width is fixed, as on a
 * face.
 *
 * @hidden
 */
@Internal
public final class Ranges implements Piece.Support, Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] lower;
  private final double[] upper;

  Ranges(double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  static Ranges unit(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return new Ranges(new double[count], ones);
  }

  Ranges fixing(int parameter, double value) {
    Ranges face = new Ranges(lower.clone(), upper.clone());
    face.lower[parameter - 1] = value;
    face.upper[parameter - 1] = value;
    return face;
  }

  /** The number of parameters. */
  public int count() {
    return lower.length;
  }

  /** The lower end of a parameter's range. */
  public double lower(int parameter) {
    return lower[parameter - 1];
  }

  double upper(int parameter) {
    return upper[parameter - 1];
  }

  /** The width of a parameter's range. */
  public double width(int parameter) {
    return upper[parameter - 1] - lower[parameter - 1];
  }

  /** The middle of the box. */
  public double[] center() {
    double[] center = new double[count()];
    Arrays.setAll(center, i -> lower[i] + width(i + 1) / 2);
    return center;
  }

  /** The product of the widths that are not zero. */
  public double volume() {
    double volume = 1;
    for (int parameter = 1; parameter <= count(); parameter++) {
      volume *= width(parameter) == 0 ? 1 : width(parameter);
    }
    return checkedVolume(volume);
  }

  static double checkedVolume(double volume) {
    if (!(volume >= Double.MIN_NORMAL && volume <= Double.MAX_VALUE)) {
      throw new StokesException("the volume of the domain is out of the range of a double");
    }
    return volume;
  }
}

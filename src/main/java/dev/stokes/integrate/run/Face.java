package dev.stokes.integrate.run;

/** A side of a {@link Region}. */
public record Face(int axis, boolean isUpper) {
  /**
   * A layer at a face must be this many doubles thick for points to tell their distance from it.
   */
  private static final int CLEARANCE = 1 << 14;

  /** Its coordinate. */
  public double position(Region region) {
    return isUpper ? region.upper()[axis] : region.lower()[axis];
  }

  /** The coordinate at a distance inside. */
  public double inside(Region region, double distance) {
    return position(region) + (isUpper ? -distance : distance);
  }

  /** The part of a region between two distances from this face. */
  public Region layer(Region region, double near, double far) {
    double from = inside(region, near);
    double to = inside(region, far);
    return region.with(axis, Math.min(from, to), Math.max(from, to));
  }

  /** The thinnest layer at this face that doubles resolve. */
  public double thinnest(Region region) {
    return Math.max(CLEARANCE * Math.ulp(position(region)), 0x1p-996);
  }
}

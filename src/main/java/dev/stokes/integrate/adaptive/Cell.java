package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.interval.Interval;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One box of an adaptive subdivision: what is known of its integral, and how to split it. */
final class Cell implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The number of the integrand. */
  final int owner;

  final Region region;
  final int depth;

  // As in Amount.
  double value;
  double spread;
  double hidden;
  double rounding;
  double magnitude;
  long samples;

  /** The error of random points, which adds to other cells' in quadrature. */
  double scatter;

  /** The axis to cut, or −1 if splitting would not help. */
  int axis = -1;

  /** Where to cut. Two places make three cells. */
  double from;

  double to;

  @Nullable Pole pole;

  /** How many poles were measured in this cell and its ancestors. */
  int probes;

  /** The enclosures that it took. */
  int enclosures = 1;

  boolean diverges;

  /** Where the error comes from, if that is narrower than the cell. */
  double @Nullable [] fault;

  Cell(int owner, Region region, int depth) {
    this.owner = owner;
    this.region = region;
    this.depth = depth;
  }

  /** The error that splitting can reduce. */
  double reducible() {
    return spread + hidden + scatter;
  }

  double error() {
    return reducible() + rounding;
  }

  /** Takes an interval that holds the integrand's mean. */
  void enclose(Interval mean) {
    double volume = region.volume();
    if (!mean.isBounded()) {
      hidden = Double.POSITIVE_INFINITY;
    } else if (mean.width() < mean.magnitude() / 2) {
      value = mean.middle() * volume;
      spread = mean.width() / 2 * volume;
    } else {
      // The value nearest 0, so that a bound that is far too large does not pass for an estimate.
      value = Math.max(mean.lower(), Math.min(0, mean.upper())) * volume;
      hidden = mean.width() * volume;
    }
    magnitude = Math.abs(value);
  }

  void cutAt(int along, double at) {
    boolean fits =
        along >= 0
            && region.canSplit(along)
            && at > region.lower()[along]
            && at < region.upper()[along];
    axis = fits ? along : -1;
    from = at;
    to = at;
  }

  void halve(int along) {
    cutAt(along, along < 0 ? 0 : region.half(along));
  }

  void scale(double factor) {
    double size = Math.abs(factor);
    value *= factor;
    spread = size == 0 ? 0 : spread * size;
    hidden = size == 0 ? 0 : hidden * size;
    rounding = size == 0 ? 0 : rounding * size;
    magnitude *= size;
    scatter *= size;
  }

  Trouble trouble() {
    return new Trouble(fault != null ? fault : region.center(), error(), diverges);
  }
}

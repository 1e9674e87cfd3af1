package dev.stokes.integrate.run;

import dev.stokes.domain.Piece;
import dev.stokes.domain.Ranges;
import dev.stokes.symbolic.compile.Approach;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Edge;
import dev.stokes.symbolic.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A formula over a box of parameters.
 *
 * <p>On a face where the formula has no value or jumps, as at infinity or for sin(x)/x at 0, it
 * takes its limit from inside: the face moves inward by a distance too small to matter, and what
 * that may change counts as rounding.
 */
public final class BoxIntegrand extends Integrand {

  /** The places on a face at which the limit of the formula is tried. */
  private static final int LIMIT_POINTS = 8;

  /** Rounding is needed to one digit only, and each point costs an enclosure. */
  private static final int ROUNDING_POINTS = 32;

  /** The points that measure rounding get fewer for a formula of more steps than this. */
  private static final int SMALL_FORMULA = 256;

  private final int[] variables;
  private final Ranges ranges;
  private double limitError;
  private double rounding = Double.NaN;
  private @Nullable UnaryOperator<double[]> locator;
  private @Nullable BoxIntegrand plain;

  BoxIntegrand(Piece piece, Formula formula) {
    super(piece, formula);
    variables = formula.variables();
    ranges = withLimit((Ranges) piece.support());
  }

  private Ranges withLimit(Ranges face) {
    int fixed = Arrays.binarySearch(variables, face.fixed());
    Region region = region(variables, face);
    if (fixed < 0 || formula().isOpaque() || hasPlainValue(region.generic(0), fixed)) {
      return face;
    }
    double[] direction = new double[variables.length];
    direction[fixed] = face.inward();
    List<double[]> points = new ArrayList<>();
    List<Approach.Step> limits = new ArrayList<>();
    for (int i = 0; i < (variables.length > 1 ? LIMIT_POINTS : 1); i++) {
      double[] point = region.generic(i);
      Optional<Approach.Step> limit = new Approach(formula(), point, direction).limit();
      limits.add(limit.orElseThrow(() -> refusalAt(place(face.center(), variables, point))));
      points.add(point);
    }
    double share = limits.stream().mapToDouble(Approach.Step::share).max().orElseThrow();
    for (int i = 0; i < points.size(); i++) {
      double there = formula().at(Approach.along(points.get(i), direction, share)).middle();
      limitError +=
          (Math.abs(there - limits.get(i).value()) + limits.get(i).error()) / points.size();
    }
    return face.fixing(face.fixed(), face.lower(face.fixed()) + share * face.inward());
  }

  /** Whether the formula has a value on the face, and does not jump on leaving it. */
  private boolean hasPlainValue(double[] point, int fixed) {
    Interval value = formula().at(point);
    if (!value.isBounded() || !formula().mayJump()) {
      return value.isBounded();
    }
    Region step =
        Region.at(point).with(fixed, Math.nextDown(point[fixed]), Math.nextUp(point[fixed]));
    return formula().over(step.lower(), step.upper(), Double.POSITIVE_INFINITY).edges().stream()
        .noneMatch(edge -> edge.kind() == Edge.Kind.JUMP);
  }

  /** The box of some of the parameters. */
  public static Region region(int[] variables, Ranges ranges) {
    Region region = new Region(new double[variables.length], new double[variables.length]);
    Arrays.setAll(region.lower(), i -> ranges.lower(variables[i]));
    Arrays.setAll(region.upper(), i -> ranges.upper(variables[i]));
    return region;
  }

  /**
   * The integrand to look for peaks in: that of the piece's hull if it has one, and otherwise this.
   */
  public BoxIntegrand plain() {
    if (plain == null) {
      Piece.Hull hull = piece().hull();
      plain =
          hull == null
              ? this
              : new BoxIntegrand(hull.piece(), Formula.of(hull.piece().integrand()));
    }
    return plain;
  }

  /** The box of all the parameters. */
  public Ranges ranges() {
    return ranges;
  }

  /** The box of the formula's inputs. */
  public Region region() {
    return region(variables, ranges);
  }

  @Override
  public long cells() {
    return 1;
  }

  @Override
  public int axes() {
    boolean fixesOne = Arrays.binarySearch(variables, ranges.fixed()) >= 0;
    return Math.max(1, variables.length - (fixesOne ? 1 : 0));
  }

  @Override
  public double factor() {
    return piece().weight() * ranges.volume();
  }

  /** Whether this is a face on which the formula has only a limit. */
  public boolean takesLimit() {
    return !ranges.equals(piece().support());
  }

  /** The part of {@link #rounding} that comes from taking a limit. */
  public double limitError() {
    return limitError * Math.abs(factor());
  }

  @Override
  public double rounding() {
    if (Double.isNaN(rounding)) {
      Region region = region();
      int points =
          Math.max(
              1,
              Math.min(
                  ROUNDING_POINTS, ROUNDING_POINTS * SMALL_FORMULA / formula().program().size()));
      double sum = 0;
      for (int i = 0; i < points; i++) {
        sum += Evaluator.rounding(formula(), region.generic(i), region) / points;
      }
      rounding = sum * Math.abs(factor()) + limitError();
    }
    return rounding;
  }

  @Override
  public double[] locate(double[] inputs) {
    return locate(variables, inputs);
  }

  /** The point of the user's space where some parameters have values, and the rest are central. */
  public double[] locate(int[] parameters, double[] values) {
    return place(ranges.center(), parameters, values);
  }

  /**
   * As {@link #locate}, but with the parameters that the formula does not use spread out by a
   * number.
   */
  public double[] spot(double[] inputs, int number) {
    int[] all = IntStream.rangeClosed(1, ranges.count()).toArray();
    return place(region(all, ranges).generic(number), variables, inputs);
  }

  private double[] place(double[] others, int[] parameters, double[] values) {
    for (int i = 0; i < parameters.length; i++) {
      others[parameters[i] - 1] = values[i];
    }
    if (locator == null) {
      locator = piece().locator();
    }
    return locator.apply(others);
  }
}

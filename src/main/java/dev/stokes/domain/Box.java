package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.domain.Side.End;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Zeros;
import dev.stokes.text.Markup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The region of an iterated integral in R^n: each coordinate runs from one end to another. Its
 * boundary has 2n faces.
 *
 * <pre>{@code
 * Box cube = Box.cube(9, 1);
 * Box halfLine = Box.of(new double[] {0}, new double[] {Double.POSITIVE_INFINITY});
 * Box quarterDisc = Box.cube(1, 1).withSide(0, Expressions.field("sqrt(1 - x^2)"));
 * }</pre>
 *
 * <p>An end may be infinite, or a function of earlier coordinates. The orientation is positive, and
 * each side that runs downward reverses it. On a face at infinity a form takes its limit.
 */
public final class Box extends Domain {
  private final List<Side> sides;

  private Box(List<Side> sides) {
    checkedDimension(sides.size(), "box");
    this.sides =
        IntStream.range(0, sides.size()).mapToObj(i -> sides.get(i).checked(i + 1)).toList();
  }

  /** Returns the cube [0, side]^dimension. */
  public static Box cube(int dimension, double side) {
    double[] upper = new double[checkedDimension(dimension, "box")];
    Arrays.fill(upper, side);
    return of(new double[dimension], upper);
  }

  /** Returns the box from one corner to another, which must differ in every coordinate. */
  public static Box of(double[] lower, double[] upper) {
    if (lower.length != upper.length) {
      throw new StokesException(
          "the box has " + lower.length + " lower ends but " + upper.length + " upper ends");
    }
    return new Box(
        IntStream.range(0, lower.length)
            .mapToObj(i -> new Side(End.of(lower[i]), End.of(upper[i])))
            .toList());
  }

  /** Returns the box with one more coordinate, which runs between two numbers. */
  public Box withSide(double from, double to) {
    return with(End.of(from), End.of(to));
  }

  /** Returns the box with one more coordinate, which runs to a function of the others. */
  public Box withSide(double from, FormField to) {
    return with(End.of(from), End.of(to));
  }

  /** Returns the box with one more coordinate, which runs from a function of the others. */
  public Box withSide(FormField from, double to) {
    return with(End.of(from), End.of(to));
  }

  /** Returns the box with one more coordinate, which runs between functions of the others. */
  public Box withSide(FormField from, FormField to) {
    return with(End.of(from), End.of(to));
  }

  private Box with(End from, End to) {
    return new Box(Stream.concat(sides.stream(), Stream.of(new Side(from, to))).toList());
  }

  @Override
  public int dimension() {
    return sides.size();
  }

  @Override
  public int ambientDimension() {
    return dimension();
  }

  @Override
  public Domain boundary() {
    return Derived.boundaryOf(this, (form, smooth) -> straightened(form, this::faces));
  }

  @Override
  List<Piece> split(FormField form, boolean smooth) {
    return straightened(
        form, flat -> Tails.of("interior", Flux.density(flat), orientation(), ranges()));
  }

  /**
   * Pulls a form back to the box with fixed ends that this is the image of, and splits it there.
   */
  private List<Piece> straightened(FormField form, Function<FormField, List<Piece>> split) {
    if (sides.stream().noneMatch(Side::varies)) {
      return split.apply(form);
    }
    Ranges ranges = ranges();
    List<Expr> point = new ArrayList<>();
    for (Side side : sides) {
      Expr coordinate = side.coordinate(Expr.variable(point.size() + 1));
      point.add(Zeros.sharpened(coordinate.at(point), ranges::keepPositive));
    }
    SmoothMap map = SmoothMap.of(point.stream().map(FormField::wrap).toArray(FormField[]::new));
    return split.apply(form.pullback(map)).stream().map(piece -> piece.under(map)).toList();
  }

  private Ranges ranges() {
    return new Ranges(
        sides.stream().mapToDouble(side -> Math.min(side.start(), side.finish())).toArray(),
        sides.stream().mapToDouble(side -> Math.max(side.start(), side.finish())).toArray());
  }

  private int orientation() {
    return sides.stream().filter(side -> side.start() > side.finish()).count() % 2 == 0 ? 1 : -1;
  }

  private List<Piece> faces(FormField form) {
    List<Expr> flux = Flux.vector(form);
    Ranges ranges = Corners.forFaces(flux, ranges());
    int orientation = orientation();
    List<Piece> faces = new ArrayList<>();
    for (int axis = 1; axis <= dimension(); axis++) {
      Side side = sides.get(axis - 1);
      boolean upward = side.start() < side.finish();
      int forward = upward ? orientation : -orientation;
      Ranges below = ranges.fixing(axis, ranges.lower(axis));
      Ranges above = ranges.fixing(axis, ranges.upper(axis));
      Expr across = flux.get(axis - 1);
      String name = "x" + axis + " = ";
      faces.addAll(Tails.of(name + side.from(), across, -forward, upward ? below : above));
      faces.addAll(Tails.of(name + side.to(), across, forward, upward ? above : below));
    }
    return faces;
  }

  private boolean isCube() {
    return dimension() > 1 && sides.stream().distinct().count() == 1;
  }

  @Override
  String latex(Notation notation) {
    List<String> written =
        sides.stream().map(side -> side.print(Markup.LATEX, notation::coordinate)).toList();
    if (sides.stream().anyMatch(Side::varies)) {
      return IntStream.range(0, dimension())
          .mapToObj(i -> Markup.LATEX.name(notation.coordinate(i + 1)) + " \\in " + written.get(i))
          .collect(Collectors.joining(", ", "\\{", "\\}"));
    }
    String product = String.join(" \\times ", written);
    return isCube()
        ? written.get(0) + "^{" + dimension() + "}"
        : dimension() == 1 ? product : "(" + product + ")";
  }

  @Override
  public String toString() {
    List<String> written =
        sides.stream().map(side -> side.print(Markup.PLAIN, index -> "x" + index)).toList();
    return isCube()
        ? "the cube " + written.get(0) + "^" + dimension()
        : "the box " + String.join(" x ", written);
  }
}

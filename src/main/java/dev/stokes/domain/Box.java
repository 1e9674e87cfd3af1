package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.engine.Numbers;
import dev.stokes.field.FormField;
import dev.stokes.symbolic.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A product of intervals in R^n, positively oriented. Its boundary has 2n faces. */
public final class Box extends Domain {
  private final Ranges ranges;

  private Box(Ranges ranges) {
    this.ranges = ranges;
  }

  /** Returns the cube [0, side]^dimension. */
  public static Box cube(int dimension, double side) {
    double[] upper = new double[checkedDimension(dimension, "box")];
    Arrays.fill(upper, side);
    return of(new double[dimension], upper);
  }

  /** Returns the box between two corners. Each lower end must be below its upper end. */
  public static Box of(double[] lower, double[] upper) {
    if (lower.length != upper.length) {
      throw new StokesException(
          "the box has " + lower.length + " lower ends but " + upper.length + " upper ends");
    }
    checkedDimension(lower.length, "box");
    for (int i = 0; i < lower.length; i++) {
      boolean finite = Double.isFinite(upper[i] - lower[i]);
      if (!finite || lower[i] >= upper[i]) {
        throw new StokesException(
            "the box is "
                + (finite ? "empty" : "not finite")
                + ": its side "
                + (i + 1)
                + " runs from "
                + Numbers.format(lower[i])
                + " to "
                + Numbers.format(upper[i]));
      }
    }
    return new Box(new Ranges(lower.clone(), upper.clone()));
  }

  @Override
  public int dimension() {
    return ranges.count();
  }

  @Override
  public int ambientDimension() {
    return dimension();
  }

  @Override
  public Domain boundary() {
    return Derived.boundaryOf(this, (form, smooth) -> faces(form));
  }

  @Override
  List<Piece> split(FormField form, boolean smooth) {
    return List.of(Piece.over("interior", Flux.density(form), 1, ranges));
  }

  private List<Piece> faces(FormField form) {
    List<Expr> flux = Flux.vector(form);
    List<Piece> faces = new ArrayList<>();
    for (int axis = 1; axis <= dimension(); axis++) {
      for (int outward : new int[] {-1, 1}) {
        double end = outward < 0 ? ranges.lower(axis) : ranges.upper(axis);
        String name = "x" + axis + " = " + Numbers.format(end);
        faces.add(Piece.over(name, flux.get(axis - 1), outward, ranges.fixing(axis, end)));
      }
    }
    return faces;
  }

  @Override
  public String toString() {
    List<String> sides =
        IntStream.rangeClosed(1, dimension())
            .mapToObj(
                i ->
                    "["
                        + Numbers.format(ranges.lower(i))
                        + ", "
                        + Numbers.format(ranges.upper(i))
                        + "]")
            .toList();
    return dimension() > 1 && sides.stream().distinct().count() == 1
        ? "the cube " + sides.get(0) + "^" + dimension()
        : "the box " + String.join(" x ", sides);
  }
}

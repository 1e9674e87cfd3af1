package dev.stokes.symbolic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A user's function of a point, a numerical partial derivative of one, or a bound on its error. */
public final class UserFunction implements Head {
  private static final long serialVersionUID = 1L;
  private static final AtomicLong IDS = new AtomicLong();

  /** The first step as a share of the coordinate, and the least coordinate it is a share of. */
  private static final double FIRST_STEP = 0x1p-10;

  private static final int MAX_STEPS = 12;
  private static final double GOOD_ENOUGH = 1e-9;

  /**
   * The user's code. It is a class because a lambda that is reached again through what it captures,
   * as happens at a Scala prompt, cannot be deserialized.
   */
  public abstract static class Code implements ToDoubleFunction<double[]>, Serializable {
    private static final long serialVersionUID = 1L;

    /** For subclasses. */
    protected Code() {}
  }

  private final long id;
  private final Code code;

  /** The axes of differentiation, sorted so that mixed partials are one expression. */
  private final int[] axes;

  private final boolean isError;

  private UserFunction(long id, Code code, int[] axes, boolean isError) {
    this.id = id;
    this.code = code;
    this.axes = axes;
    this.isError = isError;
  }

  /** The function of the first {@code dimension} coordinates, as an expression. */
  public static Expr call(Code code, int dimension) {
    Expr[] coordinates =
        IntStream.rangeClosed(1, dimension).mapToObj(Expr::variable).toArray(Expr[]::new);
    return new UserFunction(IDS.incrementAndGet(), code, new int[0], false).of(coordinates);
  }

  /** How far an expression can be off because of the numerical derivatives in it. */
  public static Expr uncertainty(Expr expr) {
    Arithmetic.Sum total = new Arithmetic.Sum();
    for (Expr node : Substitution.nodes(expr)) {
      if (node.kind == Expr.Kind.CALL
          && node.head() instanceof UserFunction f
          && f.axes.length > 0) {
        Expr off = node.plus(new UserFunction(f.id, f.code, f.axes, true).of(node.operands));
        total.add(
            MathFunction.ABS.of(Substitution.replacing(node, off).apply(expr).minus(expr)), 1);
      }
    }
    return total.build();
  }

  @Override
  public String label() {
    StringBuilder label = new StringBuilder();
    Arrays.stream(axes).forEach(axis -> label.append('D').append(axis + 1).append('_'));
    return label + "f" + id;
  }

  @Override
  public double apply(double[] point) {
    return axes.length == 0
        ? code.applyAsDouble(point)
        : partial(point, axes.length)[isError ? 1 : 0];
  }

  /**
   * A value and a bound on its error, by central differences at two steps with Richardson's
   * extrapolation. The step shrinks while that helps, and until it clears any edge of the domain.
   */
  private double[] partial(double[] point, int order) {
    if (order == 0) {
      double value = code.applyAsDouble(point.clone());
      return new double[] {value, 2 * Math.ulp(value)};
    }
    double[] best = {Double.NaN, Double.POSITIVE_INFINITY};
    double step = FIRST_STEP * Math.max(Math.abs(point[axes[order - 1]]), FIRST_STEP);
    for (int attempt = 0; attempt < MAX_STEPS; attempt++, step /= 16) {
      double[] wide = difference(point, order, step);
      double[] narrow = difference(point, order, step / 2);
      double correction = (narrow[0] - wide[0]) / 3;
      double error = 3 * Math.abs(correction) + 2 * narrow[1];
      if (error < best[1]) {
        best = new double[] {narrow[0] + correction, error};
      }
      if (error <= GOOD_ENOUGH * Math.abs(narrow[0]) || Math.abs(correction) <= 8 * narrow[1]) {
        break;
      }
    }
    return best;
  }

  private double[] difference(double[] point, int order, double step) {
    int axis = axes[order - 1];
    double[] above = point.clone();
    double[] below = point.clone();
    above[axis] += step;
    below[axis] -= step;
    double width = above[axis] - below[axis];
    double[] high = partial(above, order - 1);
    double[] low = partial(below, order - 1);
    return new double[] {(high[0] - low[0]) / width, (high[1] + low[1]) / width};
  }

  @Override
  public Expr derivative(Expr[] arguments, int argument) {
    int[] more = IntStream.concat(Arrays.stream(axes), IntStream.of(argument)).sorted().toArray();
    return new UserFunction(id, code, more, isError).of(arguments);
  }

  @Override
  public Expr of(Expr... arguments) {
    return Expr.call(this, arguments);
  }

  @Override
  public long[] order() {
    return LongStream.concat(LongStream.of(id, isError ? 1 : 0), Arrays.stream(axes).asLongStream())
        .toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof UserFunction function
        && code.equals(function.code)
        && Arrays.equals(order(), function.order());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(order());
  }
}

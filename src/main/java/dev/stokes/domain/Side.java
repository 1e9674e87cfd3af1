package dev.stokes.domain;

import dev.stokes.StokesException;
import dev.stokes.field.FormField;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.ExprPrinter;
import dev.stokes.symbolic.Rounding;
import dev.stokes.text.Markup;
import java.util.function.IntFunction;

/**
 * The run of one coordinate of a box, from a first end to a second.
 *
 * <p>A side whose ends vary is the image of a fixed one: [0, 1] between two finite ends, and a half
 * line from 0 if one end is infinite.
 */
record Side(End from, End to) {
  /** A number, which may be infinite, or a formula in earlier coordinates. */
  record End(double number, Expr formula) {
    static End of(double number) {
      return new End(number, Double.isFinite(number) ? Expr.constant(number) : Expr.ZERO);
    }

    static End of(FormField scalar) {
      Expr formula = Rounding.fully(scalar.expression());
      return new End(formula.isConstant() ? formula.constantValue() : 0, formula);
    }

    boolean isInfinite() {
      return Double.isInfinite(number);
    }

    String print(Markup markup, IntFunction<String> names) {
      if (!Double.isFinite(number)) {
        String infinity = markup == Markup.LATEX ? "\\infty" : "inf";
        return Double.isNaN(number) ? "NaN" : number < 0 ? "-" + infinity : infinity;
      }
      return new ExprPrinter(markup, names).print(formula);
    }

    @Override
    public String toString() {
      return print(Markup.PLAIN, index -> "x" + index);
    }
  }

  /** Refuses a side that cannot be the one with this number. */
  Side checked(int axis) {
    int used = Math.max(from.formula.maxVariable(), to.formula.maxVariable());
    if (used >= axis) {
      throw new StokesException(
          "side %s of the box uses x%s, but its ends may use earlier coordinates only"
              .formatted(axis, used));
    }
    boolean empty = from.number == to.number && from.formula.equals(to.formula);
    double length = to.number - from.number;
    boolean overflows = Double.isInfinite(length) && !from.isInfinite() && !to.isInfinite();
    if (empty || overflows || Double.isNaN(length)) {
      throw new StokesException(
          "the box is %s: its side %s runs from %s to %s"
              .formatted(empty ? "empty" : "not finite", axis, from, to));
    }
    return this;
  }

  boolean varies() {
    return !from.formula.isConstant() || !to.formula.isConstant();
  }

  /** The first end of the fixed side that this is the image of. */
  double start() {
    return varies() && !from.isInfinite() ? 0 : from.number;
  }

  /** The second end of that side. */
  double finish() {
    return !varies() || to.isInfinite() ? to.number : from.isInfinite() ? 0 : 1;
  }

  /** The coordinate, given its parameter. */
  Expr coordinate(Expr parameter) {
    if (!varies()) {
      return parameter;
    }
    if (from.isInfinite() || to.isInfinite()) {
      return from.formula.plus(to.formula).plus(parameter);
    }
    // Between c - s and c + s, keep s as one factor, so that its square is free of the root.
    Expr middle = from.formula.plus(to.formula).times(0.5);
    return middle.isConstant()
        ? middle.plus(to.formula.minus(middle).times(parameter.times(2).minus(Expr.ONE)))
        : from.formula.plus(parameter.times(to.formula.minus(from.formula)));
  }

  String print(Markup markup, IntFunction<String> names) {
    return "[" + from.print(markup, names) + ", " + to.print(markup, names) + "]";
  }
}

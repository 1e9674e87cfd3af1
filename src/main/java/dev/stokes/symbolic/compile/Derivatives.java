package dev.stokes.symbolic.compile;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Derivative;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The derivatives of the functions of one argument, ready for evaluation on intervals. */
final class Derivatives implements FaceSeries.Smooth {
  private static final Map<MathFunction, Derivatives> KNOWN = new ConcurrentHashMap<>();

  private final MathFunction function;
  private final List<Expr> formulas = new ArrayList<>();
  private final List<Graph> graphs = new ArrayList<>();

  private Derivatives(MathFunction function) {
    this.function = function;
  }

  /** Whether a function has one argument and no seams. */
  static boolean exist(MathFunction function) {
    return function.arity() == 1 && function.definition().seams() == null;
  }

  static Derivatives of(MathFunction function) {
    return KNOWN.computeIfAbsent(function, Derivatives::new);
  }

  /** The derivative of an order, as a function of x1. */
  synchronized Graph graph(int order) {
    while (formulas.size() <= order) {
      Expr next =
          formulas.isEmpty()
              ? function.of(Expr.variable(1))
              : new Derivative(1).of(formulas.get(formulas.size() - 1));
      formulas.add(next);
      graphs.add(Graph.of(next));
    }
    return graphs.get(order);
  }

  @Override
  public Interval derivative(int order, Interval x) {
    Interval range = graph(order).range(x);
    // Whole values at 0 and 1 are kept exact, so that 1 − cos x cancels.
    double whole = Math.rint(range.middle());
    boolean special = x.isZero() || (x.lower() == 1 && x.upper() == 1);
    return special && range.from != range.to && isExactly(order, x.middle(), whole)
        ? Interval.of(whole)
        : range;
  }

  private synchronized boolean isExactly(int order, double x, double value) {
    try {
      return formulas.get(order).at(List.of(Expr.constant(x))).equals(Expr.constant(value));
    } catch (StokesException noValue) {
      return false;
    }
  }
}

package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.Definition;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Evaluates a formula on {@link FaceSeries}. A function takes its own rule if it has one, and else
 * Taylor's formula. At infinity and at its poles it is first written in terms of others.
 */
final class FaceExpansion {
  /** A function may be written in terms of itself, as Γ(x) = Γ(x + 1)/x is, this many times. */
  private static final int MAX_REWRITINGS = 3;

  private static final Map<Rewriting, Optional<Graph>> REWRITINGS = new ConcurrentHashMap<>();

  /** A function at +∞ or −∞, or with the side 0 at a pole. */
  private record Rewriting(MathFunction function, int side) {
    Optional<Graph> graph() {
      Definition known = function.definition();
      return (side == 0
              ? known.atPole()
              : known.atInfinity(Expr.variable(1), side, true).or(known::identity))
          .map(Graph::of);
    }
  }

  private FaceExpansion() {}

  /**
   * The series of a formula.
   *
   * @param inputs the series of its inputs
   * @param like any series in the same variables
   */
  static FaceSeries of(Graph graph, FaceSeries[] inputs, FaceSeries like, int rewritings) {
    FaceSeries[] values = new FaceSeries[graph.nodes.length];
    Interval[] box = Arrays.stream(inputs).map(FaceSeries::range).toArray(Interval[]::new);
    Interval[] ranges = graph.ranges(box, values.length);
    for (int n = 0; n < values.length; n++) {
      Graph.Node node = graph.nodes[n];
      FaceSeries value =
          switch (node.kind) {
            case INPUT -> inputs[node.inputs[0]];
            case CALL ->
                node.head instanceof MathFunction function
                    ? call(function, values[node.first()], values[node.last()], rewritings)
                    : like.within(Interval.ALL);
            default -> node.arithmetic(like.within(node.constant), values);
          };
      // On a wide cell, the terms of a denominator can overestimate it down to 0.
      boolean bounded = ranges[n].isBounded() && !node.opaque;
      values[n] = bounded && !value.hasFiniteTerms() ? like.within(ranges[n]) : value;
    }
    return values[values.length - 1];
  }

  private static FaceSeries call(
      MathFunction function, FaceSeries a, FaceSeries b, int rewritings) {
    FaceSeries own = function.definition().series().of(a, b);
    if (own != null) {
      return own;
    }
    Interval range = b.range();
    if (!Derivatives.exist(function)) {
      return a.within(FunctionBounds.range(function, a.range(), range));
    }
    Derivatives smooth = Derivatives.of(function);
    boolean singular = !range.isBounded() || !smooth.derivative(1, range).isBounded();
    if (singular && rewritings < MAX_REWRITINGS) {
      Interval sign = b.signed();
      int side = range.isBounded() ? 0 : sign.from > 0 ? 1 : sign.to < 0 ? -1 : 0;
      Optional<Graph> other =
          REWRITINGS.computeIfAbsent(new Rewriting(function, side), Rewriting::graph);
      FaceSeries found =
          other.map(graph -> of(graph, new FaceSeries[] {b}, b, rewritings + 1)).orElse(null);
      if (found != null && (found.hasFiniteTerms() || !smooth.derivative(0, range).isBounded())) {
        return found;
      }
    }
    return b.map(smooth);
  }
}

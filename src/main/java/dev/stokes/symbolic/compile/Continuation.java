package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.Definition;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.Strip;
import java.util.Arrays;

/**
 * A formula on a box, and its analytic continuation along one axis. A function that is made of
 * pieces, as |x| is, continues as the piece that it is on the box.
 */
public final class Continuation {
  /** A function with no rule of its own is continued by its derivatives, up to this order. */
  private static final int MAX_DERIVATIVES = 3;

  private final Graph graph;
  private final Interval[] real;
  private final int derivatives;

  Continuation(Graph graph, Interval[] box, int derivatives) {
    this.graph = graph;
    this.derivatives = derivatives;
    real = graph.ranges(box, graph.nodes.length);
  }

  /** The range on the box. */
  public Interval range() {
    return real[real.length - 1];
  }

  /**
   * The values when one input ranges over a strip that holds its side of the box, and the others
   * stay real. If they are finite, the formula is analytic in that input.
   */
  public Strip along(int input, Strip strip) {
    Strip[] values = new Strip[real.length];
    for (int i = 0; i < values.length; i++) {
      Graph.Node node = graph.nodes[i];
      values[i] =
          Arrays.binarySearch(node.inputs, input) < 0
              ? Strip.of(real[i])
              : switch (node.kind) {
                case INPUT -> strip;
                case CALL -> call(node, values, real[i]);
                default -> node.arithmetic(Strip.of(node.constant), values);
              };
      if (!values[i].isAnalytic()) {
        return Strip.ALL;
      }
    }
    return values[values.length - 1];
  }

  private Strip call(Graph.Node node, Strip[] values, Interval range) {
    if (!(node.head instanceof MathFunction function)) {
      return Strip.ALL;
    }
    Strip z = values[node.last()];
    Definition.Continued own = function.definition().continued();
    if (own != null) {
      return own.of(values[node.first()], z, real[node.first()], real[node.last()], range);
    }
    if (!Derivatives.exist(function) || derivatives == MAX_DERIVATIVES) {
      return Strip.ALL;
    }
    Graph slope = Derivatives.of(function).graph(1);
    return z.image(
        FunctionBounds.range(function, z.re(), z.re()),
        new Continuation(slope, new Interval[] {z.re()}, derivatives + 1).along(0, z));
  }
}

package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.UserFunction;
import dev.stokes.symbolic.compile.Graph.Node;
import dev.stokes.symbolic.interval.Behavior;
import dev.stokes.symbolic.interval.Edge;
import dev.stokes.symbolic.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes one {@link Enclosure}, in one pass over a graph.
 *
 * <p>Each node gets its range and the ranges of its derivatives. The derivatives serve twice. They
 * say how fast the node varies, and by the mean value theorem they tighten a range that counts one
 * input several times, such as that of x − x².
 */
final class Encloser {
  /** A bound on the unresolved part of a node, and where most of it comes from. */
  private record Unresolved(Interval size, int axis, Edge.@Nullable Kind edge) {
    Unresolved times(Interval factor) {
      return new Unresolved(size.times(factor.greatest()), axis, edge);
    }

    Unresolved plus(@Nullable Unresolved other) {
      if (other == null) {
        return this;
      }
      // A pole makes every unresolved factor beside it infinite too, but is itself to blame.
      boolean tied = !size.isBounded() && !other.size.isBounded();
      Unresolved larger =
          (tied
                  ? other.edge == Edge.Kind.SINGULAR && edge != Edge.Kind.SINGULAR
                  : other.size.over(size) > 1)
              ? other
              : this;
      return new Unresolved(size.plus(other.size), larger.axis, larger.edge);
    }
  }

  private static final Interval HALVES = Interval.of(-0.5, 0.5);

  private final Graph graph;
  private final double limit;
  private final Interval[] inputs;
  private final Interval[] ranges;

  /** For each node and each of its inputs, the derivative times the input's width. */
  private final Interval[][] slopes;

  /**
   * Likewise for the logarithm of the node's size, which stays small where a quotient would not.
   */
  private final double[][] growths;

  private final @Nullable Unresolved[] unresolvedParts;
  private final List<Edge> edges = new ArrayList<>();
  private Interval @Nullable [] middles;
  private int steepAxis = -1;

  /**
   * Encloses the first nodes of a graph. An input whose ends are equal is exact.
   *
   * @param limit how many times its {@link Behavior#reach} a resolved argument may move
   */
  Encloser(Graph graph, double[] lower, double[] upper, double limit, int count) {
    this.graph = graph;
    this.limit = limit;
    inputs = new Interval[graph.inputs];
    Arrays.setAll(
        inputs,
        i -> lower[i] == upper[i] ? Interval.of(lower[i]) : Interval.rounded(lower[i], upper[i]));
    ranges = new Interval[count];
    slopes = new Interval[count][];
    growths = new double[count][];
    unresolvedParts = new Unresolved[count];
    for (int i = 0; i < count; i++) {
      enclose(i, graph.nodes[i]);
    }
  }

  Enclosure result() {
    Interval range = ranges[ranges.length - 1];
    Unresolved unresolved = unresolvedParts[ranges.length - 1];
    return unresolved == null
        ? new Enclosure(range, 0, -1, false, edges, steepAxis)
        : new Enclosure(
            range,
            unresolved.size.magnitude(),
            unresolved.axis,
            unresolved.edge != null,
            edges,
            steepAxis);
  }

  private void enclose(int i, Node node) {
    ranges[i] = Graph.range(node, inputs, ranges);
    slopes[i] = new Interval[node.inputs.length];
    Arrays.fill(slopes[i], Interval.ZERO);
    growths[i] = new double[node.inputs.length];
    if (ranges[i].isEmpty() || node.head instanceof UserFunction) {
      return;
    }
    boolean grows =
        switch (node.kind) {
          case INPUT -> input(i);
          case SUM -> sum(i, node);
          case PRODUCT -> product(i, node);
          case POWER, CALL -> function(i, node);
        };
    Interval least = ranges[i].least();
    for (int slot = 0; slot < node.inputs.length; slot++) {
      double plain = slopes[i][slot].over(least);
      growths[i][slot] = grows ? Math.min(plain, growths[i][slot]) : plain;
    }
    Unresolved unresolved = unresolvedParts[i];
    if (unresolved != null && unresolved.size.over(ranges[i].span()) > 1) {
      unresolved = new Unresolved(ranges[i].span(), unresolved.axis, unresolved.edge);
    }
    unresolvedParts[i] = unresolved == null || unresolved.size.isZero() ? null : unresolved;
  }

  // Each of the next four returns whether it has bounded the node's growth.

  private boolean input(int i) {
    double width = ranges[i].to - ranges[i].from;
    slopes[i][0] = Interval.of(width, width, ranges[i].scale);
    return false;
  }

  private boolean sum(int i, Node node) {
    boolean positive = node.number >= 0;
    boolean negative = node.number <= 0;
    for (int k = 0; k < node.operands.length; k++) {
      int term = node.operands[k];
      chain(i, node, k, Interval.of(node.weights[k]));
      Interval signed = node.weights[k] > 0 ? ranges[term] : ranges[term].negate();
      positive &= signed.from >= 0;
      negative &= signed.to <= 0;
      for (int slot = 0; slot < growths[term].length; slot++) {
        int own = node.slots[k][slot];
        growths[i][own] = Math.max(growths[i][own], growths[term][slot]);
      }
    }
    tighten(i, node);
    if (node.operands.length == 1 && !positive && !negative && !ranges[i].containsZero()) {
      // As in exp(x) − 1, the constant raises the growth by the most that it cancels.
      double loss = 1 + Interval.of(node.number).over(ranges[i].least());
      Arrays.setAll(growths[i], slot -> growths[i][slot] == 0 ? 0 : growths[i][slot] * loss);
      return true;
    }
    return positive || negative;
  }

  private boolean product(int i, Node node) {
    int count = node.operands.length;
    Interval[] after = new Interval[count];
    after[count - 1] = Interval.ONE;
    for (int k = count - 1; k > 0; k--) {
      after[k - 1] = after[k].times(ranges[node.operands[k]]);
    }
    Interval before = Interval.ONE;
    for (int k = 0; k < count; k++) {
      int factor = node.operands[k];
      chain(i, node, k, before.times(after[k]));
      before = before.times(ranges[factor]);
      for (int slot = 0; slot < growths[factor].length; slot++) {
        growths[i][node.slots[k][slot]] += growths[factor][slot];
      }
    }
    // Many mild factors make a peak together.
    if (count > 2 && unresolvedParts[i] == null && !node.opaque) {
      double[] paces = Arrays.stream(slopes[i]).mapToDouble(s -> s.over(ranges[i])).toArray();
      if (norm(paces) > limit) {
        unresolvedParts[i] = new Unresolved(ranges[i].span(), node.inputs[largest(paces)], null);
      }
    }
    if (!ranges[i].isBounded()) {
      ranges[i] = new Logarithms(graph, ranges).bound(i);
    }
    tighten(i, node);
    return true;
  }

  private boolean function(int i, Node node) {
    Interval first = ranges[node.operands[0]];
    Interval last = ranges[node.operands[node.operands.length - 1]];
    double[] paces = new double[node.inputs.length];
    double[] moves = new double[node.inputs.length];
    Interval unit = first.join(last).span();
    Behavior behavior = null;
    for (int k = 0; k < node.operands.length; k++) {
      behavior =
          node.kind == Graph.Kind.POWER
              ? Behavior.ofPower(first, node.number)
              : FunctionBounds.behavior((MathFunction) node.head, first, last, ranges[i], k);
      chain(i, node, k, behavior.slope().isEmpty() ? Interval.ALL : behavior.slope());
      int argument = node.operands[k];
      // An unresolved argument is allowed for already, so only its whole range can add anything.
      double most =
          unresolvedParts[argument] == null
              ? Double.POSITIVE_INFINITY
              : ranges[argument].span().over(behavior.reach());
      for (int slot = 0; slot < slopes[argument].length; slot++) {
        double pace = Math.min(most, slopes[argument][slot].over(behavior.reach()));
        if (node.kind == Graph.Kind.POWER || node.head == MathFunction.LOG) {
          pace = Math.min(pace, growths[argument][slot] * Behavior.sharpness(node.number));
        }
        paces[node.slots[k][slot]] += behavior.reach() == Interval.ALL ? 0 : pace;
        moves[node.slots[k][slot]] += slopes[argument][slot].over(unit);
      }
    }
    if (behavior != null && !node.opaque && moves.length > 0 && moves[largest(moves)] > 0) {
      judge(i, node, behavior, paces, moves);
    }
    return grow(i, node);
  }

  /** Marks a function as unresolved if it has an edge or varies too fast. */
  private void judge(int i, Node node, Behavior behavior, double[] paces, double[] moves) {
    Edge.Kind edge = behavior.edge();
    if (edge == null && norm(paces) <= limit) {
      return;
    }
    Unresolved inner = unresolvedParts[node.operands[0]];
    double[] blame = Double.isFinite(norm(paces)) && edge == null && inner == null ? paces : moves;
    int axis =
        inner != null && !Double.isFinite(norm(blame)) ? inner.axis : node.inputs[largest(blame)];
    unresolvedParts[i] = new Unresolved(ranges[i].span(), axis, edge);
    if (edge != null) {
      List<Integer> axes = new ArrayList<>();
      for (int slot = 0; slot < moves.length; slot++) {
        if (moves[slot] > 0) {
          axes.add(node.inputs[slot]);
        }
      }
      edges.add(new Edge(i, edge, axes));
    } else if (behavior.fading() && steepAxis < 0) {
      steepAxis = axis;
    }
  }

  private boolean grow(int i, Node node) {
    int argument = node.operands[0];
    if (node.kind == Graph.Kind.POWER) {
      Arrays.setAll(growths[i], slot -> growths[argument][slot] * Math.abs(node.number));
      return true;
    }
    boolean exponential = node.head == MathFunction.EXP || node.head == MathFunction.COSH;
    if (exponential) {
      Arrays.setAll(growths[i], slot -> slopes[argument][slot].magnitude());
    }
    return exponential;
  }

  /**
   * Passes an operand's derivatives and unresolved part on, given the derivative with respect to
   * it.
   */
  private void chain(int i, Node node, int operand, Interval derivative) {
    int source = node.operands[operand];
    for (int slot = 0; slot < slopes[source].length; slot++) {
      if (!slopes[source][slot].isZero()) {
        int own = node.slots[operand][slot];
        slopes[i][own] = slopes[i][own].plus(slopes[source][slot].times(derivative));
      }
    }
    Unresolved unresolved = unresolvedParts[source];
    if (unresolved != null) {
      unresolvedParts[i] = unresolved.times(derivative).plus(unresolvedParts[i]);
    }
  }

  private void tighten(int i, Node node) {
    if (!node.entangled || node.opaque) {
      return;
    }
    Interval change = Interval.ZERO;
    for (Interval slope : slopes[i]) {
      change = change.plus(slope.times(HALVES));
    }
    if (change.span().over(ranges[i].span()) < 1) {
      Interval tight = ranges[i].meet(middles()[i].plus(change.times(1 + 0x1p-48)));
      ranges[i] = tight.isEmpty() ? ranges[i] : tight;
    }
  }

  private Interval[] middles() {
    if (middles == null) {
      Interval[] point = new Interval[inputs.length];
      Arrays.setAll(
          point,
          i -> {
            double middle = inputs[i].middle();
            return inputs[i].from == inputs[i].to ? inputs[i] : Interval.rounded(middle, middle);
          });
      middles = graph.ranges(point, ranges.length);
    }
    return middles;
  }

  private static double norm(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value * value;
    }
    return Math.sqrt(sum);
  }

  private static int largest(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }
}

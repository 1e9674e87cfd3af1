package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.UserFunction;
import dev.stokes.symbolic.interval.Edge;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.Monomial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * An expression made ready for executors: to evaluate fast, to evaluate with care, and to bound.
 * Points and boxes list the expression's own variables, in ascending order. Immutable.
 */
public final class Formula implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Program program;
  private final Graph graph;
  private final boolean opaque;
  private final double cost;

  private Formula(Expr expr) {
    program = Program.of(expr);
    graph = Graph.of(expr);
    opaque = program.callsUserCode();
    cost = 4.0 * (graph.inputs + 1) + Arrays.stream(program.steps).mapToDouble(Formula::cost).sum();
  }

  private static double cost(Program.Step step) {
    if (!(step instanceof Program.Call call)) {
      return 1;
    }
    return VectorSource.supports(step) ? 20 : call.head() instanceof UserFunction ? 1000 : 200;
  }

  /** The formula for an expression. */
  public static Formula of(Expr expr) {
    return new Formula(expr);
  }

  /** The range of an expression, given those of x1, x2, …. */
  public static Interval range(Expr expr, List<Interval> ranges) {
    return Graph.of(expr)
        .range(
            Arrays.stream(expr.variables())
                .mapToObj(i -> ranges.get(i - 1))
                .toArray(Interval[]::new));
  }

  /** The range when the inputs have these. */
  public Interval range(Interval[] inputs) {
    return graph.range(inputs);
  }

  /** The formula on a box of inputs, ready to be continued off the real axis. */
  public Continuation on(Interval[] box) {
    return new Continuation(graph, box, 0);
  }

  /**
   * The series at {@code corner + Σ t_v edges[v]}, in variables t_v between 0 and 1.
   *
   * @param lenient whether a number that is 0 to within rounding counts as 0, which is no proof
   */
  public FaceSeries expand(Interval[] corner, List<Interval[]> edges, boolean lenient) {
    Monomial one =
        Monomial.one(
            edges.stream()
                .mapToDouble(
                    edge -> Stream.of(edge).mapToDouble(Interval::magnitude).reduce(0, Math::max))
                .map(length -> Math.max(1, -Math.log(length)))
                .toArray());
    FaceSeries zero = FaceSeries.zero(one, lenient);
    FaceSeries[] inputs = new FaceSeries[corner.length];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = zero.within(corner[i]);
      for (int v = 0; v < edges.size(); v++) {
        inputs[i] = inputs[i].plus(zero.term(one.only(v, 1, 0), edges.get(v)[i]));
      }
    }
    return FaceExpansion.of(graph, inputs, zero, 0);
  }

  /** The coordinates that are the inputs, ascending. */
  public int[] variables() {
    return program.variables();
  }

  /** The steps that evaluate it fast. */
  public Program program() {
    return program;
  }

  /** Whether it calls a user's code, which no enclosure can see into. */
  public boolean isOpaque() {
    return opaque;
  }

  /** Whether any part of it can jump. */
  public boolean mayJump() {
    return Arrays.stream(graph.nodes)
        .anyMatch(
            node ->
                node.head instanceof MathFunction function
                    && function.definition().seams() == Edge.Kind.JUMP);
  }

  /** About how many additions a point costs, the making of its coordinates included. */
  public double cost() {
    return cost;
  }

  /** About how many additions an enclosure costs. */
  public double enclosureCost() {
    return 1000.0 * Arrays.stream(graph.nodes).mapToInt(node -> 1 + node.inputs.length).sum();
  }

  /** The value at a point in plain doubles, which may not be finite. */
  public double value(double[] point) {
    return program.values(point)[program.result];
  }

  /**
   * The value at an exact point, free of overflow on the way. It is empty or unbounded if there is
   * none.
   */
  public Interval at(double[] point) {
    return near(point, point, point);
  }

  /** The same at a point that lists every coordinate from x1 on, each of which has been rounded. */
  public Interval nearCoordinates(double[] point) {
    double[] own = program.inputsAt(point);
    return near(own, own, Arrays.stream(own).map(Math::nextUp).toArray());
  }

  /** The same at an exact point that lists every coordinate from x1 on. */
  public Interval atCoordinates(double[] point) {
    return at(program.inputsAt(point));
  }

  /**
   * The value at a point of a box, widened by the rounding of the point and of every operation.
   * Inputs that the box fixes are exact.
   */
  public Interval near(double[] point, double[] lower, double[] upper) {
    Interval[] in = new Interval[point.length];
    Arrays.setAll(
        in,
        i -> lower[i] == upper[i] ? Interval.of(point[i]) : Interval.rounded(point[i], point[i]));
    Interval[] values = graph.ranges(in, graph.nodes.length);
    for (Graph.Node node : graph.nodes) {
      // An interval would take 0/0 for 0.
      if (node.kind == Graph.Kind.POWER
          && node.number < 0
          && values[node.operands[0]].containsZero()) {
        return Interval.ALL;
      }
    }
    return values[values.length - 1];
  }

  /**
   * Whether a point may have a value that cannot be found: rounding leaves it open if a denominator
   * or a logarithm's argument is 0, or parts pass even the range of intervals.
   */
  public boolean isLostAt(double[] point) {
    Interval[] values =
        graph.ranges(
            Arrays.stream(point).mapToObj(Interval::of).toArray(Interval[]::new),
            graph.nodes.length);
    Interval value = values[values.length - 1];
    if (!value.isEmpty()
        && !value.overflows()
        && Arrays.stream(values).anyMatch(Interval::overflows)) {
      return true;
    }
    return Arrays.stream(graph.nodes)
        .filter(
            node ->
                node.head == MathFunction.LOG || (node.kind == Graph.Kind.POWER && node.number < 0))
        .map(node -> values[node.operands[0]])
        .anyMatch(
            argument -> argument.containsZero() && argument.width() > 0 && argument.isBounded());
  }

  /**
   * Bounds the formula over a box.
   *
   * @param limit how fast a part may vary and still be resolved: across the box, the most radians
   *     of a sine, or factors of e of an exponential
   */
  public Enclosure over(double[] lower, double[] upper, double limit) {
    return new Encloser(graph, lower, upper, limit, graph.nodes.length).result();
  }

  /** Whether an edge that was found in a larger box may be in this one. */
  public boolean has(Edge edge, double[] lower, double[] upper) {
    Encloser part = new Encloser(graph, lower, upper, Double.POSITIVE_INFINITY, edge.node() + 1);
    return part.result().edges().stream().anyMatch(found -> found.node() == edge.node());
  }
}

package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.UserFunction;
import dev.stokes.symbolic.interval.Enclosing;
import dev.stokes.symbolic.interval.Interval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An expression as a list of nodes, each after its operands, for evaluation on intervals. Unlike
 * the steps of a {@link Program}, a power is one node, whose range is tighter than a product's.
 */
final class Graph implements Serializable {
  private static final long serialVersionUID = 1L;

  enum Kind {
    INPUT,
    /** {@code number} plus each operand times its weight. */
    SUM,
    PRODUCT,
    /** The operand to the power {@code number}. */
    POWER,
    CALL
  }

  /** One operation. */
  static final class Node implements Serializable {
    private static final long serialVersionUID = 1L;

    final Kind kind;
    final int[] operands;
    double number;

    /** The constant term of a sum. */
    Interval constant = Interval.ZERO;

    double[] weights = {};
    Head head = MathFunction.GROUP;

    /** The inputs that the node depends on, ascending. */
    int[] inputs = {};

    /** For each operand, where each of its inputs stands among this node's. */
    int[][] slots = {};

    /** Whether two operands share an input, which makes interval arithmetic overestimate. */
    boolean entangled;

    /** Whether the node depends on a user's code, which has no enclosure. */
    boolean opaque;

    Node(Kind kind, int... operands) {
      this.kind = kind;
      this.operands = operands;
    }

    int first() {
      return operands[0];
    }

    int last() {
      return operands[operands.length - 1];
    }

    /**
     * The value of a sum, a product or a power, given its constant and the earlier nodes' values.
     */
    <T extends Enclosing<T>> T arithmetic(T start, T[] values) {
      if (kind == Kind.POWER) {
        return values[first()].power(number);
      }
      boolean adds = kind == Kind.SUM;
      T result = adds ? start : values[first()];
      for (int i = adds ? 0 : 1; i < operands.length; i++) {
        T operand = values[operands[i]];
        result = adds ? result.plus(operand.times(weights[i])) : result.times(operand);
      }
      return result;
    }
  }

  final Node[] nodes;
  final int inputs;

  private Graph(Node[] nodes, int inputs) {
    this.nodes = nodes;
    this.inputs = inputs;
  }

  /** The graph whose inputs are the expression's variables, and whose last node is its value. */
  static Graph of(Expr expr) {
    Builder builder = new Builder(expr.variables());
    builder.add(Rounding.fully(expr));
    return new Graph(builder.nodes.toArray(Node[]::new), builder.variables.length);
  }

  /** The range of each of the first nodes, by plain interval arithmetic. */
  Interval[] ranges(Interval[] in, int count) {
    Interval[] values = new Interval[count];
    for (int i = 0; i < count; i++) {
      values[i] = range(nodes[i], in, values);
    }
    return values;
  }

  /** The range of the whole expression. */
  Interval range(Interval... in) {
    return ranges(in, nodes.length)[nodes.length - 1];
  }

  static Interval range(Node node, Interval[] in, Interval[] values) {
    return switch (node.kind) {
      case INPUT -> in[node.inputs[0]];
      case CALL -> call(node, values);
      default -> node.arithmetic(node.constant, values);
    };
  }

  private static Interval call(Node node, Interval[] values) {
    return node.head instanceof MathFunction function
        ? FunctionBounds.range(function, values[node.first()], values[node.last()])
        : atMiddle(node, values);
  }

  /** A user's code is taken to be what it is in the middle of its arguments. */
  private static Interval atMiddle(Node node, Interval[] values) {
    double[] point = Arrays.stream(node.operands).mapToDouble(i -> values[i].middle()).toArray();
    double value = Arrays.stream(point).allMatch(Double::isFinite) ? node.head.apply(point) : 1;
    return Double.isFinite(value) ? Interval.rounded(value, value) : Interval.EMPTY;
  }

  private static final class Builder {
    private final int[] variables;
    private final List<Node> nodes = new ArrayList<>();
    private final Map<Expr, Integer> known = new HashMap<>();

    Builder(int[] variables) {
      this.variables = variables;
    }

    int add(Expr expr) {
      Integer index = known.get(expr);
      if (index == null) {
        List<Expr> parts = expr.operands();
        int[] operands = new int[parts.size()];
        Arrays.setAll(operands, i -> add(parts.get(i)));
        index = make(expr, operands);
        known.put(expr, index);
      }
      return index;
    }

    private int make(Expr expr, int[] operands) {
      return switch (expr.kind()) {
        case VARIABLE -> {
          Node input = new Node(Kind.INPUT);
          input.inputs = new int[] {Arrays.binarySearch(variables, expr.maxVariable())};
          nodes.add(input);
          yield nodes.size() - 1;
        }
        case CONSTANT, SUM -> {
          Node sum = new Node(Kind.SUM, operands);
          sum.number = expr.constantValue();
          sum.constant = Interval.of(sum.number);
          sum.weights = new double[operands.length];
          Arrays.setAll(sum.weights, expr::weight);
          yield append(sum);
        }
        case PRODUCT -> {
          Arrays.setAll(operands, i -> power(operands[i], expr.weight(i)));
          yield operands.length == 1 ? operands[0] : append(new Node(Kind.PRODUCT, operands));
        }
        case CALL ->
            expr.calls(MathFunction.POW)
                ? call(
                    MathFunction.EXP,
                    append(
                        new Node(Kind.PRODUCT, operands[1], call(MathFunction.LOG, operands[0]))))
                : call(expr.head(), operands);
      };
    }

    private int power(int base, double exponent) {
      Node power = new Node(Kind.POWER, base);
      power.number = exponent;
      return exponent == 1 ? base : append(power);
    }

    private int call(Head head, int... arguments) {
      Node call = new Node(Kind.CALL, arguments);
      call.head = head;
      call.opaque = head instanceof UserFunction;
      return append(call);
    }

    private int append(Node node) {
      BitSet used = new BitSet();
      for (int operand : node.operands) {
        node.opaque |= nodes.get(operand).opaque;
        for (int input : nodes.get(operand).inputs) {
          node.entangled |= used.get(input);
          used.set(input);
        }
      }
      node.inputs = new int[used.cardinality()];
      Arrays.setAll(node.inputs, i -> used.nextSetBit(i == 0 ? 0 : node.inputs[i - 1] + 1));
      node.slots = new int[node.operands.length][];
      for (int k = 0; k < node.slots.length; k++) {
        int[] own = nodes.get(node.operands[k]).inputs;
        node.slots[k] = new int[own.length];
        Arrays.setAll(node.slots[k], i -> Arrays.binarySearch(node.inputs, own[i]));
      }
      nodes.add(node);
      return nodes.size() - 1;
    }
  }
}

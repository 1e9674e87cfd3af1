package dev.stokes.symbolic.compile;

import dev.stokes.engine.spark.Jobs;
import dev.stokes.symbolic.Constants;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.UserFunction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * An expression as a straight line of steps, each computed once. This is what travels to executors.
 * Values are numbered with the inputs first, then one for each step.
 */
public final class Program implements Serializable {
  private static final long serialVersionUID = 1L;

  /** One operation on earlier values. */
  sealed interface Step extends Serializable {
    int[] operands();
  }

  record Constant(double value) implements Step {
    @Override
    public int[] operands() {
      return new int[0];
    }
  }

  /** The operator is one of {@code + - * /}. */
  record Binary(char operator, int left, int right) implements Step {
    @Override
    public int[] operands() {
      return new int[] {left, right};
    }

    double apply(double x, double y) {
      return switch (operator) {
        case '+' -> x + y;
        case '-' -> x - y;
        case '*' -> x * y;
        default -> x / y;
      };
    }
  }

  @SuppressWarnings("serial") // The lists are those of List.of.
  record Call(Head head, List<Integer> arguments) implements Step {
    @Override
    public int[] operands() {
      return arguments.stream().mapToInt(Integer::intValue).toArray();
    }
  }

  final int[] variables;
  final Step[] steps;
  final int result;

  Program(int[] variables, Step[] steps, int result) {
    this.variables = variables;
    this.steps = steps;
    this.result = result;
  }

  /** The program for an expression. */
  public static Program of(Expr expr) {
    return new Linearizer(expr.variables()).program(Rounding.fully(expr));
  }

  /** The coordinates that are the inputs, ascending. */
  public int[] variables() {
    return variables.clone();
  }

  /** The number of inputs and steps, as a measure of cost. */
  public int size() {
    return variables.length + steps.length;
  }

  /** The step that makes a value which is not an input. */
  Step step(int value) {
    return steps[value - variables.length];
  }

  /** The number that a value is, or NaN if it is not a constant. */
  double constant(int value) {
    return value >= variables.length && step(value) instanceof Constant constant
        ? constant.value()
        : Double.NaN;
  }

  /** Whether any step is a user's function. */
  public boolean callsUserCode() {
    return Arrays.stream(steps)
        .anyMatch(step -> step instanceof Call call && call.head() instanceof UserFunction);
  }

  /** Refuses a program whose user functions cannot travel to executors. */
  public void checkSerializable() {
    for (Step step : steps) {
      if (step instanceof Call call && call.head() instanceof UserFunction) {
        Jobs.checkSerializable(call.head());
      }
    }
  }

  /** The value at one point, given as x1, x2, …. For many points, use a {@link BlockEvaluator}. */
  public double evaluate(double[] point) {
    return values(inputsAt(point))[result];
  }

  /** The same, or NaN if a step may have left the range in which doubles have all their digits. */
  public double evaluateInRange(double[] point) {
    double[] values = values(inputsAt(point));
    for (int i = 0; i < steps.length; i++) {
      double value = values[variables.length + i];
      if (!Constants.isNormal(value) && !(value == 0 && hasZeroOperand(steps[i], values))) {
        return Double.NaN;
      }
    }
    return values[result];
  }

  private static boolean hasZeroOperand(Step step, double[] values) {
    return Arrays.stream(step.operands()).anyMatch(operand -> values[operand] == 0);
  }

  /** The inputs at a point that lists every coordinate from x1 on. */
  double[] inputsAt(double[] point) {
    double[] inputs = new double[variables.length];
    Arrays.setAll(inputs, i -> point[variables[i] - 1]);
    return inputs;
  }

  /** The inputs, and then the value of each step. */
  double[] values(double[] inputs) {
    double[] values = Arrays.copyOf(inputs, size());
    for (int i = 0; i < steps.length; i++) {
      values[variables.length + i] = evaluate(steps[i], values);
    }
    return values;
  }

  private static double evaluate(Step step, double[] values) {
    if (step instanceof Binary binary) {
      double x = values[binary.left()];
      double y = values[binary.right()];
      return binary.apply(x, y);
    }
    if (step instanceof Call call) {
      double[] arguments = new double[call.arguments().size()];
      Arrays.setAll(arguments, i -> values[call.arguments().get(i)]);
      return call.head().apply(arguments);
    }
    return ((Constant) step).value();
  }
}

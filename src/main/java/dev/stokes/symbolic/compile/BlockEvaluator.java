package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.compile.Program.Binary;
import dev.stokes.symbolic.compile.Program.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program on a block of points, one step at a time over the whole block. Each step is a loop
 * that HotSpot vectorizes, and nothing is compiled, so a small integral starts at once. An overflow
 * that could change a value makes it NaN, for {@link Formula#at} to work out. Not thread-safe.
 */
public final class BlockEvaluator {
  /** The most points in a block. Shorter ones measure slower, and longer ones no faster. */
  public static final int BLOCK = 512;

  /** A number above this, over one that has overflowed, need not be negligible. */
  static final double HUGE = 1e250;

  private final Program program;
  private final double[][] columns;

  /** For each value its column, which is empty for a constant that arithmetic takes directly. */
  private final double[][] values;

  private final ColumnLayout layout;

  /** The work of each step, or of a few steps that one pass does together. */
  private final List<IntConsumer> passes = new ArrayList<>();

  private @Nullable ArrayMath math;

  /** Makes room for one block. */
  public BlockEvaluator(Program program) {
    this.program = program;
    layout = new ColumnLayout(program);
    columns = new double[layout.count][BLOCK];
    values = new double[program.size()][];
    Arrays.setAll(
        values, value -> layout.of[value] < 0 ? new double[0] : columns[layout.of[value]]);
    for (int value = next(program.variables.length - 1);
        value < program.size();
        value = next(value)) {
      value = plan(value);
    }
    column(program.result);
  }

  /** The next step that is no constant. */
  private int next(int value) {
    return value + 1 < program.size() && layout.of[value + 1] < 0 ? next(value + 1) : value + 1;
  }

  /** The step after a product, if it is this operation and nothing else reads the product. */
  private @Nullable Binary onlyReader(int product, char operator) {
    return layout.lastUse[product] == next(product)
            && program.step(next(product)) instanceof Binary reader
            && reader.operator() == operator
        ? reader
        : null;
  }

  /** Adds the pass that starts with a step, and returns the last step that it does. */
  private int plan(int value) {
    double[] out = values[value];
    if (!(program.step(value) instanceof Binary step)) {
      Call call = (Call) program.step(value);
      double[][] in = call.arguments().stream().map(this::column).toArray(double[][]::new);
      passes.add(n -> call(call.head(), in, out, n));
      return value;
    }
    double c = program.constant(step.left());
    double[] y = column(step.right());
    boolean direct = !Double.isNaN(c) && (step.operator() == '+' || step.operator() == '*');
    double[] x = direct ? y : column(step.left());
    int last =
        step.operator() == '*' ? planProduct(value, direct ? c : 1, direct ? null : x, y) : value;
    if (last == value) {
      passes.add(
          switch (step.operator()) {
            case '+' -> direct ? n -> shift(c, y, out, n) : n -> add(x, y, out, n);
            case '*' -> direct ? n -> scale(c, y, out, n) : n -> multiply(x, y, out, n);
            case '-' -> n -> subtract(x, y, out, n);
            default -> n -> divide(x, y, out, n);
          });
    }
    return last;
  }

  /**
   * Joins a product c y or x y with the steps that square it, or that scale it and add it to a sum.
   */
  private int planProduct(int value, double c, double @Nullable [] x, double[] y) {
    Binary times = x == null ? null : onlyReader(value, '*');
    if (x != null && times != null && times.left() == times.right()) {
      double[] square = values[next(value)];
      passes.add(n -> multiplyAndSquare(x, y, square, n));
      return next(value);
    }
    boolean scaled = times != null && !Double.isNaN(program.constant(times.left()));
    int term = scaled ? next(value) : value;
    double factor = times != null && scaled ? program.constant(times.left()) : c;
    Binary plus = onlyReader(term, '+');
    if (plus == null || plus.left() == term) {
      return value;
    }
    double[] sum = column(plus.left());
    double[] out = values[next(term)];
    passes.add(
        x == null
            ? n -> addMultiple(sum, factor, y, out, n)
            : n -> addProduct(sum, factor, x, y, out, n));
    return next(term);
  }

  /** The column of a value, which for a constant is made when it is first needed. */
  private double[] column(int value) {
    if (values[value].length == 0) {
      values[value] = new double[BLOCK];
      Arrays.fill(values[value], program.constant(value));
    }
    return values[value];
  }

  /** The column to fill with one of the program's inputs. Evaluation leaves it as it is. */
  public double[] input(int position) {
    return columns[position];
  }

  /** Evaluates the first {@code n} points. The array returned is valid until the next call. */
  public double[] evaluate(int n) {
    for (IntConsumer pass : passes) {
      pass.accept(n);
    }
    return values[program.result];
  }

  private static void addMultiple(double[] sum, double c, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = sum[i] + c * y[i];
    }
  }

  private static void addProduct(
      double[] sum, double c, double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = sum[i] + c * (x[i] * y[i]);
    }
  }

  private static void shift(double x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x + y[i];
    }
  }

  private static void scale(double x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x * y[i];
    }
  }

  private static void add(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] + y[i];
    }
  }

  private static void subtract(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] - y[i];
    }
  }

  private static void multiply(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * y[i];
    }
  }

  private static void multiplyAndSquare(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double product = x[i] * y[i];
      out[i] = product * product;
    }
  }

  private static void divide(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] / y[i];
    }
    for (int i = 0; i < n; i++) {
      if (Double.isInfinite(y[i]) && Math.abs(x[i]) > HUGE) {
        out[i] = Double.NaN;
      }
    }
  }

  private void call(Head head, double[][] in, double[] out, int n) {
    if (head instanceof MathFunction function) {
      math = math == null ? new ArrayMath() : math;
      math.apply(function, in[0], in[in.length - 1], out, n);
      return;
    }

    for (int i = 0; i < n; i++) {
      double[] point = new double[in.length];
      for (int axis = 0; axis < point.length; axis++) {
        point[axis] = in[axis][i];
      }
      out[i] = head.apply(point);
    }
  }
}

package dev.stokes.symbolic;

import dev.stokes.symbolic.Program.Call;
import dev.stokes.symbolic.Program.Constant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/** A program compiled with Janino, with room for one block of points. Not thread-safe. */
public final class BlockEvaluator {
  /** The most points in a block. Shorter ones measure slower, and longer ones no faster. */
  public static final int BLOCK = 512;

  private static final int MAX_CACHED_CLASSES = 1024;

  /** By source, least recently used first, so that each executor compiles an integrand once. */
  private static final Map<String, Loops> COMPILED = new LinkedHashMap<>(16, 0.75f, true);

  /** What generated classes implement. They have no state. */
  public interface Loops {
    /** Runs the loops over {@code n} points, leaving each step that is a call to {@code calls}. */
    void run(double[][] columns, int n, IntConsumer calls);
  }

  private final Program program;
  private final Loops[] loops;
  private final double[][] columns;
  private final int[] columnOf;

  /** For each step that is a call, the columns of its arguments. */
  private final double[][][] arguments;

  private final double[] result;
  private final IntConsumer calls = this::call;
  private final ArrayMath math = new ArrayMath();
  private int points;

  /** Compiles a program, or finds it compiled. */
  public BlockEvaluator(Program program) {
    this.program = program;
    CodeGenerator code = new CodeGenerator(program);
    loops = code.classes.stream().map(BlockEvaluator::compile).toArray(Loops[]::new);
    columns = new double[code.columns][BLOCK];
    columnOf = code.columnOf;
    arguments = new double[program.steps.length][][];
    for (int i = 0; i < arguments.length; i++) {
      if (program.steps[i] instanceof Call call) {
        arguments[i] = call.arguments().stream().map(this::column).toArray(double[][]::new);
      }
    }
    result = column(program.result);
  }

  private double[] column(int value) {
    int step = value - program.variables.length;
    if (step >= 0 && program.steps[step] instanceof Constant constant) {
      double[] filled = new double[BLOCK];
      Arrays.fill(filled, constant.value());
      return filled;
    }
    return columns[columnOf[value]];
  }

  /** The column to fill with one of the program's inputs. Evaluation leaves it as it is. */
  public double[] input(int position) {
    return columns[position];
  }

  /** Evaluates the first {@code n} points. The array returned is valid until the next call. */
  public double[] evaluate(int n) {
    points = n;
    for (Loops part : loops) {
      part.run(columns, n, calls);
    }
    return result;
  }

  private void call(int value) {
    int step = value - program.variables.length;
    Head head = ((Call) program.steps[step]).head();
    double[][] in = arguments[step];
    double[] out = columns[columnOf[value]];
    if (head instanceof MathFunction function) {
      math.apply(function, in[0], in[in.length - 1], out, points);
      return;
    }
    for (int i = 0; i < points; i++) {
      double[] point = new double[in.length];
      for (int axis = 0; axis < point.length; axis++) {
        point[axis] = in[axis][i];
      }
      out[i] = head.apply(point);
    }
  }

  private static Loops compile(String source) {
    synchronized (COMPILED) {
      Loops loops = COMPILED.computeIfAbsent(source, BlockEvaluator::cook);
      if (COMPILED.size() > MAX_CACHED_CLASSES) {
        COMPILED.remove(COMPILED.keySet().iterator().next());
      }
      return loops;
    }
  }

  private static Loops cook(String source) {
    ClassBodyEvaluator compiler = new ClassBodyEvaluator();
    compiler.setParentClassLoader(Loops.class.getClassLoader());
    compiler.setImplementedInterfaces(new Class<?>[] {Loops.class});
    try {
      compiler.cook(source);
      return (Loops) compiler.getClazz().getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("could not compile an integrand", e);
    }
  }
}

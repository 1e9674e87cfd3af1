package dev.stokes.symbolic.compile;

import static dev.stokes.symbolic.compile.VectorMath.let;

import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.compile.Program.Binary;
import dev.stokes.symbolic.compile.Program.Call;
import dev.stokes.symbolic.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Writes a program as {@link VectorLoop}s, in Java's Vector API.
 *
 * <p>The source is made of fixed text, operators and numbers, so no text of a user's can reach it.
 * A loop ends when it holds about as many operations as HotSpot will inline, since past that every
 * vector is boxed. Values that outlive their loop pass through columns.
 */
final class VectorSource {
  private static final int OPERATIONS_PER_LOOP = 100;

  private static final int OPERATIONS_PER_CALL = 30;

  private final Program program;
  private final ColumnLayout columns;
  private final Interval[] ranges;
  private final boolean onUnitCube;
  private final List<VectorLoop> loops = new ArrayList<>();

  // The loop being written. Its names count from 0, so that loops of one shape have one text.
  private final StringBuilder before = new StringBuilder();
  private final StringBuilder body = new StringBuilder();
  private final Map<Integer, String> names = new HashMap<>();
  private final Set<Integer> made = new TreeSet<>();
  private final List<Integer> places = new ArrayList<>();
  private final List<Double> numbers = new ArrayList<>();
  private int operations;

  private VectorSource(Program program, List<Interval> sides, boolean onUnitCube) {
    this.program = program;
    this.onUnitCube = onUnitCube;
    columns = new ColumnLayout(program);
    ranges = Arrays.copyOf(sides.toArray(Interval[]::new), program.size());
  }

  /** See {@link FusedLoop#of}. */
  static List<VectorLoop> of(Program program, List<Interval> sides, boolean onUnitCube) {
    return new VectorSource(program, sides, onUnitCube).write();
  }

  /** Whether a step has a vector form with the same bits as the plain one. */
  static boolean supports(Program.Step step) {
    return !(step instanceof Call call)
        || VectorMath.FUNCTIONS.contains(call.head())
        || call.head() == MathFunction.SQRT
        || call.head() == MathFunction.ABS;
  }

  private List<VectorLoop> write() {
    for (int value = program.variables.length; value < program.size(); value++) {
      boolean isLong = program.step(value) instanceof Call;
      if (operations + (isLong ? OPERATIONS_PER_CALL : 0) >= OPERATIONS_PER_LOOP) {
        endLoop(value);
      }
      ranges[value] = Interval.of(program.constant(value));
      if (program.step(value) instanceof Binary binary) {
        combine(value, binary);
      } else if (program.step(value) instanceof Call call) {
        call(value, (MathFunction) call.head(), call.arguments().get(0));
      }
    }
    String result = vector(program.result);
    if (FusedLoop.lanes() < FusedLoop.CHAINS && made.contains(program.result)) {
      // Each vector of chains takes a pass, which then reads one column and not all the tables.
      endLoop(program.size());
      result = vector(program.result);
    }
    addLoop(
        """
        for (int lane = 0; lane < %1$d; lane += N) {
          DoubleVector sum = DoubleVector.zero(D);
          DoubleVector size = sum;
          for (int i = lane; i < n; i += %1$d) { %2$s sum = sum.add(%3$s); size = size.add(%3$s.abs()); }
          sum.intoArray(sums, lane);
          size.intoArray(sums, %1$d + lane);
        }
        """
            .formatted(FusedLoop.CHAINS, body, result));
    return loops;
  }

  private void combine(int value, Binary binary) {
    char operator = binary.operator();
    Interval x = ranges[binary.left()];
    Interval y = ranges[binary.right()];
    ranges[value] =
        switch (operator) {
          case '+' -> x.plus(y);
          case '-' -> x.minus(y);
          default -> x.times(operator == '*' ? y : y.inverse());
        };
    String left = vector(binary.left());
    String method = List.of("add", "sub", "mul", "div").get("+-*/".indexOf(operator));
    String result = left + "." + method + "(" + vector(binary.right()) + ")";
    boolean mayOverflow = operator == '/' && !(x.magnitude() <= BlockEvaluator.HUGE);
    make(value, mayOverflow ? VectorMath.refusing(left, BlockEvaluator.HUGE, result) : result);
  }

  private void call(int value, MathFunction function, int argument) {
    Interval range = ranges[argument];
    // Where there may be no value, every later check must stay.
    boolean partial =
        range.from <= 0 && (function == MathFunction.SQRT || function == MathFunction.LOG);
    ranges[value] =
        partial || !range.isBounded()
            ? Interval.ALL
            : function == MathFunction.SQRT
                ? range.power(0.5)
                : FunctionBounds.range(function, range, range);
    if (!VectorMath.FUNCTIONS.contains(function)) {
      String x = vector(argument);
      make(
          value, x + (function == MathFunction.ABS ? ".abs()" : ".sqrt().add(" + x + ".mul(0.0))"));
      return;
    }
    String x = vector(argument);
    // The function's own names, which are single letters, get this value's number.
    String suffix = "_" + names.size();
    String statements =
        VectorMath.statements(function, range)
            .replaceAll("\\bx\\b", x)
            .replaceAll("\\b[a-z]\\b", "$0" + suffix);
    body.append(statements);
    operations += count(statements);
    make(value, "y" + suffix);
  }

  private static int count(String statements) {
    return statements.split("\\.[a-z]", -1).length - 1;
  }

  private void make(int value, String expression) {
    define(value, expression);
    made.add(value);
  }

  private void define(int value, String expression) {
    operations += count(expression);
    names.put(value, "v" + names.size());
    body.append(let(vector(value), expression));
  }

  /** The name of a value in this loop, which first makes it or loads it if need be. */
  private String vector(int value) {
    if (names.containsKey(value)) {
      return names.get(value);
    }
    if (value < program.variables.length) {
      String side = onUnitCube ? "" : ".mul(w#).add(l#)";
      String place = place(value);
      before.append(
          "long b# = bases[at[#]]; long[] o# = offsets[at[#]]; double l# = lower[at[#]]; double w# = width[at[#]];\n"
              .replace("#", place));
      define(
          value,
          ("LongVector.fromArray(L, o#, i).lanewise(VectorOperators.XOR, b#).reinterpretAsDoubles()"
                  + VectorMath.op("sub", FusedLoop.ALMOST_ONE)
                  + side)
              .replace("#", place));
    } else if (Double.isNaN(program.constant(value))) {
      define(value, "DoubleVector.fromArray(D, " + column(value) + ", i)");
    } else {
      before.append("double k# = k[#];\n".replace("#", "" + numbers.size()));
      define(value, "DoubleVector.broadcast(D, k" + numbers.size() + ")");
      numbers.add(program.constant(value));
    }
    return vector(value);
  }

  private String place(int number) {
    places.add(number);
    return Integer.toString(places.size() - 1);
  }

  private String column(int value) {
    String place = place(columns.of[value]);
    before.append("double[] c# = c[at[#]];\n".replace("#", place));
    return "c" + place;
  }

  /** Ends the loop before a step, and keeps the values that are still to be read. */
  private void endLoop(int next) {
    for (int value : made) {
      if (columns.lastUse[value] >= next) {
        body.append(vector(value) + ".intoArray(" + column(value) + ", i);\n");
      }
    }
    if (!body.isEmpty()) {
      addLoop("for (int i = 0; i < n; i += N) {\n" + body + "}\n");
    }
  }

  private void addLoop(String loop) {
    loops.add(
        VectorLoop.of(
            before + loop,
            places.stream().mapToInt(Integer::intValue).toArray(),
            numbers.stream().mapToDouble(Double::doubleValue).toArray()));
    Stream.of(before, body).forEach(text -> text.setLength(0));
    Stream.of(names.keySet(), made, places, numbers).forEach(Collection::clear);
    operations = 0;
  }
}

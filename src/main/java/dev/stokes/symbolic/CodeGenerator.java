package dev.stokes.symbolic;

import dev.stokes.symbolic.Program.Binary;
import dev.stokes.symbolic.Program.Call;
import dev.stokes.symbolic.Program.Constant;
import dev.stokes.symbolic.Program.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Writes a program as Java loops over a block of points.
 *
 * <p>The source is made of fixed text, operators and numbers, so no text of a user's can reach it.
 * Each loop is short and is a method of its own: HotSpot vectorizes only short loops, and never
 * compiles a method over 8,000 bytecodes. Values that pass between loops live in columns, which are
 * reused once their value is dead.
 */
final class CodeGenerator {
  private static final int STEPS_PER_LOOP = 8;
  private static final int METHODS_PER_CLASS = 200;
  private static final int NO_COLUMN = -1;

  private final Program program;
  private final int inputs;
  private final int[] lastUse;
  private final Deque<Integer> free = new ArrayDeque<>();
  private final StringBuilder calls = new StringBuilder();
  private final StringBuilder methods = new StringBuilder();
  private int methodCount;

  /** The bodies of the classes, to be run in order. */
  final List<String> classes = new ArrayList<>();

  /** The column that holds each value, for those that have one. The inputs have the first. */
  final int[] columnOf;

  int columns;

  CodeGenerator(Program program) {
    this.program = program;
    inputs = program.variables.length;
    columns = inputs;
    columnOf = new int[program.size()];
    Arrays.setAll(columnOf, value -> value < inputs ? value : NO_COLUMN);
    lastUse = new int[program.size()];
    for (int value = inputs; value < program.size(); value++) {
      for (int operand : step(value).operands()) {
        lastUse[operand] = value;
      }
    }
    lastUse[program.result] = Integer.MAX_VALUE;
    for (int from = inputs, to; from < program.size(); from = to) {
      to = step(from) instanceof Call ? call(from) : loop(from);
      release(from, to);
      if (++methodCount % METHODS_PER_CLASS == 0 || to == program.size()) {
        finishClass();
      }
    }
  }

  private Step step(int value) {
    return program.steps[value - inputs];
  }

  private int call(int value) {
    allocate(value);
    calls.append("calls.accept(").append(value).append(");\n");
    return value + 1;
  }

  private int loop(int from) {
    int to = from;
    for (int count = 0;
        to < program.size() && count < STEPS_PER_LOOP && !(step(to) instanceof Call);
        to++) {
      count += step(to) instanceof Binary ? 1 : 0;
    }
    Set<Integer> used = new TreeSet<>();
    StringBuilder body = new StringBuilder();
    for (int value = from; value < to; value++) {
      if (step(value) instanceof Binary binary) {
        String left = operand(binary.left(), from, used);
        String right = operand(binary.right(), from, used);
        body.append(
            "double v" + value + " = " + left + " " + binary.operator() + " " + right + ";\n");
        if (lastUse[value] >= to) {
          used.add(allocate(value));
          body.append("c" + columnOf[value] + "[i] = v" + value + ";\n");
        }
      }
    }
    methods.append("static void loop" + from + "(double[][] columns, int n) {\n");
    used.forEach(column -> methods.append("double[] c" + column + " = columns[" + column + "];\n"));
    methods.append("for (int i = 0; i < n; i++) {\n").append(body).append("}\n}\n");
    calls.append("loop" + from + "(columns, n);\n");
    return to;
  }

  private String operand(int value, int loopStart, Set<Integer> used) {
    if (value >= inputs && step(value) instanceof Constant constant) {
      return "(" + constant.value() + ")";
    }
    if (value >= loopStart) {
      return "v" + value;
    }
    used.add(columnOf[value]);
    return "c" + columnOf[value] + "[i]";
  }

  private int allocate(int value) {
    columnOf[value] = free.isEmpty() ? columns++ : free.pop();
    return columnOf[value];
  }

  private void release(int from, int to) {
    for (int value = from; value < to; value++) {
      for (int operand : step(value).operands()) {
        if (operand >= inputs && columnOf[operand] != NO_COLUMN && lastUse[operand] == value) {
          lastUse[operand] = 0;
          free.push(columnOf[operand]);
        }
      }
    }
  }

  private void finishClass() {
    classes.add(
        "public void run(double[][] columns, int n, java.util.function.IntConsumer calls) {\n"
            + calls
            + "}\n"
            + methods);
    calls.setLength(0);
    methods.setLength(0);
  }
}

package dev.stokes.integrate.run;

import static dev.stokes.symbolic.compile.BlockEvaluator.BLOCK;

import dev.stokes.domain.Chart;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.mesh.Interpolant;
import dev.stokes.mesh.Patch;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.BlockEvaluator;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.compile.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sums an integrand over cells of one kind. Every cell gets the same points of the unit cube, and
 * as many cells as fit share a block of the evaluator. Not thread-safe.
 */
public final class CellSums {

  /** From this many cells on, a block runs across cells and not across points. */
  private static final int MANY_CELLS = 64;

  /** Takes a cell's sum over some points, with the cell's weight in it. */
  public interface Sink {
    /** Takes the sum, the sum of the absolute values, and the largest of those. */
    void add(int cell, double sum, double size, double largest);
  }

  private final Evaluator evaluator;
  private final int[] variables;
  private final CellInputs inputs;
  private final CellWalk walk;
  private final @Nullable SimplexSums simplices;
  private final int k;
  private final boolean affine;

  /**
   * The weights of the control values but the first, then their slopes along each axis, then the
   * density.
   */
  private final List<Program> programs = new ArrayList<>();

  private final List<BlockEvaluator> maps;

  /** The values of those at the current points. */
  private final double[][] tables;

  private final int shares;

  /** The slopes of each column along each axis in the current cell, once they are needed. */
  private final double[][] slopes;

  private final BitSet sloped = new BitSet();
  private final double[] cellWeights = new double[BLOCK];

  /**
   * Prepares for a formula.
   *
   * @param smooth whether a simplex needs smooth parameters, even if they spread points unevenly
   */
  public CellSums(Formula formula, CellInputs inputs, boolean smooth) {
    evaluator = new Evaluator(formula);
    variables = formula.variables();
    this.inputs = inputs;
    walk = new CellWalk(inputs);
    k = inputs.kind().dimension();
    affine = inputs.kind().isAffine();
    simplices = affine ? new SimplexSums(evaluator, variables, inputs) : null;
    CellWalk.shares(inputs.kind(), smooth).forEach(share -> programs.add(Program.of(share)));
    shares = programs.size();
    for (int axis = 0; axis < k && !affine; axis++) {
      Interpolant.of(inputs.kind()).slopes(axis).stream()
          .skip(1)
          .forEach(slope -> programs.add(Program.of(slope)));
    }
    programs.add(Program.of(affine ? Chart.simplex(k, smooth).density() : Expr.ONE));
    maps = programs.stream().map(BlockEvaluator::new).toList();
    tables = new double[maps.size()][BLOCK];
    slopes = new double[affine ? 0 : inputs.onVertices() * k][BLOCK];
  }

  /**
   * Passes on each cell's sums, a block of points at a time.
   *
   * @throws Undefined with the mesh's coordinates of a point where there is no value
   */
  public void sum(Patch patch, Points points, long from, long to, Sink sink) {
    for (long first = from; first < to; first += BLOCK - first % BLOCK) {
      int n = (int) Math.min(BLOCK - first % BLOCK, to - first);
      for (int i = 0; i < maps.size(); i++) {
        int[] parameters = programs.get(i).variables();
        for (int input = 0; input < parameters.length; input++) {
          points.fill(parameters[input] - 1, first, n, 0, 1, maps.get(i).input(input));
        }
        double[] values = maps.get(i).evaluate(n);
        System.arraycopy(
            i < maps.size() - 1 ? values : points.weigh(first, n, values), 0, tables[i], 0, n);
      }
      int done = 0;
      try {
        for (; simplices != null && patch.size() - done >= MANY_CELLS; done += BLOCK) {
          Tasks.stopIfCancelled();
          simplices.add(patch, done, Math.min(BLOCK, patch.size() - done), tables, n, sink);
        }
      } catch (Undefined e) {
        // Those cells go the other way, which finds the point's coordinates.
      }
      for (int start = done; start < patch.size(); start += BLOCK / n) {
        Tasks.stopIfCancelled();
        addCells(patch, start, Math.min(BLOCK / n, patch.size() - start), n, sink);
      }
    }
  }

  /** Adds {@code n} points in each of some cells. */
  private void addCells(Patch patch, int start, int count, int n, Sink sink) {
    for (int i = 0; i < count; i++) {
      cellWeights[i] = walk.at(patch, start + i).weight();
      sloped.clear();
      for (int input = 0; input < variables.length; input++) {
        fill(variables[input] - 1, n, evaluator.input(input), i * n);
      }
    }
    double[] values = evaluator.unmended(count * n);
    try {
      evaluator.mend(values, count * n);
    } catch (Undefined e) {
      throw undefined(patch, start, n, values);
    }
    double[] weights = tables[tables.length - 1];
    for (int i = 0; i < count; i++) {
      double sum = 0;
      double size = 0;
      double largest = 0;
      for (int point = 0; point < n; point++) {
        double weighted = values[i * n + point] * weights[point];
        sum += weighted;
        size += Math.abs(weighted);
        largest = Math.abs(weighted) > largest ? Math.abs(weighted) : largest;
      }
      sink.add(
          start + i,
          cellWeights[i] * sum,
          Math.abs(cellWeights[i]) * size,
          Math.abs(cellWeights[i]) * largest);
    }
  }

  /** The failure at the first value that could not be mended, with all the point's coordinates. */
  private Undefined undefined(Patch patch, int start, int n, double[] values) {
    int bad = 0;
    while (Double.isFinite(values[bad])) {
      bad++;
    }
    walk.at(patch, start + bad / n);
    double[] point = new double[inputs.coordinates()];
    double[] along = new double[n];
    for (int axis = 0; axis < point.length; axis++) {
      fill(axis, n, along, 0);
      point[axis] = along[bad % n];
    }
    return new Undefined(point);
  }

  /** Writes one variable, numbered from 0, for the points of the current cell. */
  private void fill(int variable, int n, double[] out, int at) {
    if (variable < inputs.onVertices()) {
      double[] controls = walk.controls(variable);
      combine(controls, controls[0], 0, n, out, at);
    } else if (affine || variable < inputs.columns()) {
      Arrays.fill(out, at, at + n, walk.constant(variable));
    } else {
      fillMinor(inputs.rows()[variable - inputs.columns()], n, out, at);
    }
  }

  /** Adds to a start the differences from the first control value, times a run of the tables. */
  private void combine(
      double[] controls, double start, int firstTable, int n, double[] out, int at) {
    Arrays.fill(out, at, at + n, start);
    for (int i = 0; i < shares; i++) {
      double difference = controls[i + 1] - controls[0];
      double[] table = tables[firstTable + i];
      for (int point = 0; point < n; point++) {
        out[at + point] += difference * table[point];
      }
    }
  }

  /** A cell that is not a straight simplex has at most three dimensions. */
  private void fillMinor(int[] row, int n, double[] out, int at) {
    for (int column : row) {
      for (int axis = 0; axis < k && !sloped.get(column); axis++) {
        combine(
            walk.controls(column - 1),
            0,
            (axis + 1) * shares,
            n,
            slopes[(column - 1) * k + axis],
            0);
      }
      sloped.set(column);
    }
    int a = (row[0] - 1) * k;
    int b = (row[k / 2] - 1) * k;
    int c = (row[k - 1] - 1) * k;
    for (int p = 0; p < n; p++) {
      out[at + p] =
          k == 1
              ? slopes[a][p]
              : k == 2
                  ? cross(a, b, 0, 1, p)
                  : slopes[a][p] * cross(b, c, 1, 2, p)
                      + slopes[a + 1][p] * cross(b, c, 2, 0, p)
                      + slopes[a + 2][p] * cross(b, c, 0, 1, p);
    }
  }

  private double cross(int a, int b, int i, int j, int point) {
    return slopes[a + i][point] * slopes[b + j][point]
        - slopes[a + j][point] * slopes[b + i][point];
  }
}

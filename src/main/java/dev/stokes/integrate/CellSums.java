package dev.stokes.integrate;

import static dev.stokes.symbolic.BlockEvaluator.BLOCK;

import dev.stokes.domain.Chart;
import dev.stokes.domain.Vertices;
import dev.stokes.engine.Block;
import dev.stokes.engine.Determinants;
import dev.stokes.engine.Jobs;
import dev.stokes.symbolic.BlockEvaluator;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Program;
import java.util.Arrays;
import java.util.Iterator;

/**
 * Sums an integrand over the cells of one partition. Every cell gets the same points of the
 * standard simplex, and as many cells as fit share a block of the evaluator. Each cell's sum is
 * added exactly, so the partitioning changes no bit.
 */
final class CellSums {
  private final BlockEvaluator evaluator;
  private final int[] variables;
  private final Vertices vertices;
  private final int[][] rows;
  private final int k;
  private final int[] cell;
  private final double[] square;
  private final double[] weighted = new double[BLOCK];

  /** For each edge from a cell's first vertex, how far along it each point lies. */
  private final double[][] along;

  private final double[] weights = new double[BLOCK];

  CellSums(Program program, Vertices vertices, int[][] rows, int k) {
    evaluator = new BlockEvaluator(program);
    variables = program.variables();
    this.vertices = vertices;
    this.rows = rows;
    this.k = k;
    cell = new int[k + 1];
    square = new double[k * k];
    along = new double[k][BLOCK];
  }

  static Tally[] empty(Batch batch) {
    Tally[] tallies = new Tally[batch.replicates()];
    Arrays.setAll(tallies, replicate -> new Tally());
    return tallies;
  }

  Tally[] sum(Iterator<Block> blocks, Batch batch) {
    Tally[] tallies = empty(batch);
    Chart chart = Chart.simplex(k, batch.rule() == Rule.GAUSS);
    BlockEvaluator[] maps = new BlockEvaluator[k + 1];
    Arrays.setAll(
        maps, i -> new BlockEvaluator(Program.of(i < k ? chart.point().get(i) : chart.density())));
    while (blocks.hasNext()) {
      Block block = blocks.next();
      for (int replicate = 0; replicate < tallies.length; replicate++) {
        Points points = batch.points(replicate, Math.max(1, k));
        for (long first = batch.from(); first < batch.to(); first += BLOCK - first % BLOCK) {
          int n = (int) Math.min(BLOCK - first % BLOCK, batch.to() - first);
          for (int i = 0; i <= k; i++) {
            Expr map = i < k ? chart.point().get(i) : chart.density();
            double[] values = evaluate(maps[i], map.variables(), points, first, n);
            System.arraycopy(
                i < k ? values : points.weigh(first, n, values),
                0,
                i < k ? along[i] : weights,
                0,
                n);
          }
          if (!addCells(block, n, tallies[replicate])) {
            return tallies;
          }
        }
      }
    }
    return tallies;
  }

  private static double[] evaluate(
      BlockEvaluator map, int[] parameters, Points points, long first, int n) {
    for (int input = 0; input < parameters.length; input++) {
      points.fill(parameters[input] - 1, first, n, 0, 1, map.input(input));
    }
    return map.evaluate(n);
  }

  /** Adds {@code n} points in each cell; false if the integrand is not finite at one. */
  private boolean addCells(Block block, int n, Tally tally) {
    for (int start = 0; start < block.size(); start += BLOCK / n) {
      Jobs.stopIfCancelled();
      int count = Math.min(BLOCK / n, block.size() - start);
      for (int i = 0; i < count; i++) {
        block.row(start + i, cell);
        for (int input = 0; input < variables.length; input++) {
          fill(variables[input] - 1, n, evaluator.input(input), i * n);
        }
      }
      double[] values = evaluator.evaluate(count * n);
      for (int i = 0; i < count; i++) {
        for (int point = 0; point < n; point++) {
          weighted[point] = values[i * n + point] * weights[point];
        }
        int bad = tally.add(weighted, 0, n, block.coefficient(start + i));
        if (bad >= 0) {
          block.row(start + i, cell);
          tally.badPoint = new double[vertices.dimension()];
          for (int axis = 0; axis < tally.badPoint.length; axis++) {
            fill(axis, n, weighted, 0);
            tally.badPoint[axis] = weighted[bad];
          }
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Writes one parameter for the points of the current cell: a coordinate, or after those a minor.
   */
  private void fill(int parameter, int n, double[] out, int at) {
    if (parameter >= vertices.dimension()) {
      int[] row = rows[parameter - vertices.dimension()];
      for (int i = 0; i < k; i++) {
        for (int edge = 0; edge < k; edge++) {
          square[i * k + edge] = edge(edge, row[i] - 1);
        }
      }
      Arrays.fill(out, at, at + n, Determinants.of(square, k));
      return;
    }
    Arrays.fill(out, at, at + n, vertices.coordinate(cell[0], parameter));
    for (int edge = 0; edge < k; edge++) {
      double length = edge(edge, parameter);
      double[] shares = along[edge];
      for (int point = 0; point < n; point++) {
        out[at + point] += length * shares[point];
      }
    }
  }

  private double edge(int edge, int axis) {
    return vertices.coordinate(cell[edge + 1], axis) - vertices.coordinate(cell[0], axis);
  }
}

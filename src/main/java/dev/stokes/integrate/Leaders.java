package dev.stokes.integrate;

import dev.stokes.domain.Vertices;
import dev.stokes.engine.Sink;
import dev.stokes.symbolic.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeSet;

/** Keeps the cells of a mesh at whose centers some score is among the highest. Not thread-safe. */
final class Leaders implements Sink {
  /** A point very likely lies in one of this many cells whose centers are nearest to it. */
  private static final int CELLS_PER_SCORE = 12;

  /** An entry is a score, then a cell's coefficient, then its vertices; ties go by those. */
  private static final Comparator<double[]> ORDER = Arrays::compare;

  private final List<Program> scores;
  private final Vertices vertices;
  private final List<PriorityQueue<double[]>> queues = new ArrayList<>();

  Leaders(List<Program> scores, Vertices vertices) {
    this.scores = scores;
    this.vertices = vertices;
    scores.forEach(score -> queues.add(new PriorityQueue<>(ORDER)));
  }

  @Override
  public void add(int[] row, double coefficient) {
    double[] center = new double[vertices.dimension()];
    for (int vertex : row) {
      for (int axis = 0; axis < center.length; axis++) {
        center[axis] += vertices.coordinate(vertex, axis) / row.length;
      }
    }
    for (int i = 0; i < scores.size(); i++) {
      double score = scores.get(i).evaluate(center);
      PriorityQueue<double[]> queue = queues.get(i);
      if (queue.size() < CELLS_PER_SCORE ? !Double.isNaN(score) : score >= queue.element()[0]) {
        double[] entry = new double[2 + row.length];
        Arrays.setAll(entry, j -> j == 0 ? score : j == 1 ? coefficient : row[j - 2]);
        queue.add(entry);
        if (queue.size() > CELLS_PER_SCORE) {
          queue.remove();
        }
      }
    }
  }

  /** Each leading cell once: its coefficient, then its vertices. */
  double[][] cells() {
    TreeSet<double[]> cells = new TreeSet<>(ORDER);
    queues.forEach(
        queue -> queue.forEach(entry -> cells.add(Arrays.copyOfRange(entry, 1, entry.length))));
    return cells.toArray(double[][]::new);
  }

  static int[] row(double[] cell) {
    return Arrays.stream(cell, 1, cell.length).mapToInt(vertex -> (int) vertex).toArray();
  }
}

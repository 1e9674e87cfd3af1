package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Makes a mesh from a user's arrays of points and simplices. */
public final class Simplices {
  private Simplices() {}

  /** The sum of the cells, whose rows number the points from 1. */
  public static CellComplex of(double[][] points, int[][] cells, double[] coefficients) {
    int n = points.length == 0 ? 0 : points[0].length;
    double[][] columns = new double[n][points.length];
    for (int i = 0; i < points.length; i++) {
      if (points[i].length != n) {
        throw new StokesException(
            "vertex %s has %s coordinates, but the first has %s"
                .formatted(i + 1, points[i].length, n));
      }
      if (!DoubleStream.of(points[i]).allMatch(Double::isFinite)) {
        throw new StokesException(
            "vertex " + (i + 1) + " is not finite: " + Arrays.toString(points[i]));
      }
      for (int axis = 0; axis < n; axis++) {
        columns[axis][i] = points[i][axis];
      }
    }
    for (int cell = 0; cell < cells.length; cell++) {
      for (int id : cells[cell]) {
        if (id < 1 || id > points.length) {
          throw new StokesException(
              "cell " + (cell + 1) + ": the cell refers to vertex " + id + ", which is missing");
        }
      }
    }
    // The rows and coefficients must be fit for a form.
    int corners = KForm.of(cells, coefficients).degree();
    if (corners == 0) {
      throw new StokesException("a cell needs one vertex or more");
    }
    CellKind kind = CellKind.simplex(corners - 1);
    Patch all =
        new Patch(
            kind,
            new Vertices(LongStream.rangeClosed(1, points.length).toArray(), columns),
            Stream.of(cells).flatMapToInt(IntStream::of).map(id -> id - 1).toArray(),
            IntStream.range(0, cells.length)
                .mapToDouble(
                    i -> coefficients.length == 0 ? 1 : coefficients[i % coefficients.length])
                .toArray(),
            LongStream.range(0, cells.length).toArray(),
            new double[0][]);
    return CellComplex.of(Layout.of(n), kind.dimension(), all.slices(Patch.capacity(kind)));
  }
}

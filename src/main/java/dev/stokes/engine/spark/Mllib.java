package dev.stokes.engine.spark;

import static dev.stokes.engine.kernel.LinearMap.place;

import dev.stokes.StokesException;
import dev.stokes.engine.kernel.LinearMap;
import java.util.Arrays;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/** MLlib's vectors and matrices as linear maps. */
public final class Mllib {
  private Mllib() {}

  /** MLlib vectors as the columns of a matrix. A sparse one is not filled in. */
  public static LinearMap linearMap(Vector... vectors) {
    SparseVector[] sparse =
        Arrays.stream(vectors).map(Vector::toSparse).toArray(SparseVector[]::new);
    long[] places = new long[Arrays.stream(sparse).mapToInt(v -> v.values().length).sum()];
    double[] values = new double[places.length];
    int at = 0;
    for (int column = 0; column < sparse.length; column++) {
      if (sparse[column].size() != sparse[0].size()) {
        throw new StokesException(
            "vector %s has %s entries, but vector 1 has %s"
                .formatted(column + 1, sparse[column].size(), sparse[0].size()));
      }
      for (int e = 0; e < sparse[column].values().length; e++, at++) {
        places[at] = place(sparse[column].indices()[e] + 1, column + 1);
        values[at] = sparse[column].values()[e];
      }
    }
    return LinearMap.sparse(
        sparse.length == 0 ? 0 : sparse[0].size(), sparse.length, places, values);
  }

  /** An MLlib matrix. A sparse one is not filled in. */
  public static LinearMap linearMap(Matrix matrix) {
    SparseMatrix sparse = matrix.toSparseColMajor();
    long[] places = new long[sparse.values().length];
    for (int column = 0; column < sparse.numCols(); column++) {
      for (int e = sparse.colPtrs()[column]; e < sparse.colPtrs()[column + 1]; e++) {
        places[e] = place(sparse.rowIndices()[e] + 1, column + 1);
      }
    }
    return LinearMap.sparse(sparse.numRows(), sparse.numCols(), places, sparse.values());
  }
}

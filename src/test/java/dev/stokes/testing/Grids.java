package dev.stokes.testing;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The unit cube as n³ small cubes of six positively oriented tetrahedra each, after Kuhn. */
public final class Grids {
  /** The orders in which a path can cross a cube. The first three are even permutations. */
  private static final int[][] PATHS = {
    {0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {2, 1, 0}, {1, 0, 2}
  };

  private Grids() {}

  public static Dataset<Row> vertices(SparkSession spark, int n) {
    long m = n + 1L;
    return spark
        .range(m * m * m)
        .selectExpr(
            "id",
            "id %% %d / %d as x".formatted(m, n),
            "id div %d %% %d / %d as y".formatted(m, m, n),
            "id div %d / %d as z".formatted(m * m, n));
  }

  public static Dataset<Row> tetrahedra(SparkSession spark, int n) {
    int m = n + 1;
    int[] strides = {1, m, m * m};
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < PATHS.length; i++) {
      int first = strides[PATHS[i][0]];
      int second = first + strides[PATHS[i][1]];
      cells.add(
          "array(v, v + %d, v + %d, v + %d)"
              .formatted(i < 3 ? first : second, i < 3 ? second : first, 1 + m + m * m));
    }
    return spark
        .range((long) n * n * n)
        .selectExpr(
            "int(id %% %d + id div %d %% %d * %d + id div %d * %d) as v"
                .formatted(n, n, n, m, n * n, m * m))
        .selectExpr("explode(array(" + String.join(", ", cells) + ")) as vertices");
  }
}

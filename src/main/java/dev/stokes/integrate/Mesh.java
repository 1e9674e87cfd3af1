package dev.stokes.integrate;

import dev.stokes.domain.Cells;
import dev.stokes.domain.Piece;
import dev.stokes.domain.Simplex;
import dev.stokes.domain.Vertices;
import dev.stokes.engine.Cluster;
import dev.stokes.engine.Terms;
import dev.stokes.symbolic.Feature;
import dev.stokes.symbolic.Program;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The cells of a piece, placed where they are to be integrated, with their vertices at hand. */
final class Mesh {
  private static final int MAX_FEATURES = 8;

  interface SharedVertices extends Supplier<Vertices>, Serializable {}

  private final Cells cells;
  private final Terms terms;
  private final SharedVertices vertices;

  Mesh(Cells cells, @Nullable SparkSession spark) {
    this.cells = cells;
    terms = spark == null ? cells.terms() : cells.terms().on(spark);
    vertices = share(cells.vertices(), terms);
  }

  private static SharedVertices share(Vertices table, Terms terms) {
    if (terms.session().isEmpty()) {
      return () -> table;
    }
    Broadcast<Vertices> shared = new Cluster(terms.session().get()).context().broadcast(table);
    return shared::value;
  }

  long size() {
    return terms.size();
  }

  int axes() {
    return Math.max(1, terms.degree() - 1);
  }

  /** A tally for each replicate, over all the cells. */
  Tally[] sum(Program program, Batch batch) {
    SharedVertices table = vertices;
    int[][] rows = cells.rows().toArray(int[][]::new);
    int k = terms.degree() - 1;
    Tally[] total = CellSums.empty(batch);
    for (Tally[] part :
        terms.fold(blocks -> new CellSums(program, table.get(), rows, k).sum(blocks, batch))) {
      Arrays.setAll(total, replicate -> total[replicate].merge(part[replicate]));
    }
    return total;
  }

  /** The cells most likely to hide a peak, each as a piece of its own. */
  List<Piece> suspects() {
    List<Program> scores = new ArrayList<>();
    cells
        .form()
        .forEachTerm(
            (row, coefficient) ->
                Feature.of(coefficient, MAX_FEATURES - scores.size())
                    .forEach(feature -> scores.add(Program.of(feature.score()))));
    if (scores.isEmpty() || terms.degree() == 1) {
      return List.of();
    }
    SharedVertices table = vertices;
    Leaders leaders = new Leaders(scores, cells.vertices());
    for (double[][] part :
        terms.fold(
            blocks -> {
              Leaders local = new Leaders(scores, table.get());
              blocks.forEachRemaining(block -> block.forEach(local));
              return local.cells();
            })) {
      Arrays.stream(part).forEach(cell -> leaders.add(Leaders.row(cell), cell[0]));
    }
    List<Piece> pieces = new ArrayList<>();
    for (double[] cell : leaders.cells()) {
      double[][] corners =
          Arrays.stream(Leaders.row(cell))
              .mapToObj(cells.vertices()::point)
              .toArray(double[][]::new);
      pieces.addAll(Simplex.of(corners).times(cell[0]).pieces(cells.form(), true));
    }
    return pieces;
  }
}

package dev.stokes.integrate;

import dev.stokes.Internal;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.ExactSum;
import dev.stokes.integrate.gauss.CellFlows;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.MeshDatasets;
import dev.stokes.mesh.Patch;
import dev.stokes.mesh.ResidualSums;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * For each cell of a mesh, the integral over its boundary less that over its interior. They add up
 * to the gap between the two sides, and so show where that gap arises.
 *
 * <p>Immutable. If Spark holds the mesh, it makes the residuals again for each use.
 */
public final class Residuals {

  private final CellComplex mesh;
  private final Parts<Patch> patches;

  private final Digest digest;

  private record Digest(ResidualSums sums, ExactSum through) implements Serializable {
    void add(Patch patch, int from, int to, int coordinates) {
      through.add(patch.sum(CellFlows.THROUGH, from, to));
      if (sums.add(patch.numbers()[from], patch.sum(0, from, to), patch.sum(3, from, to))) {
        sums.where = patch.center(from, to, coordinates);
      }
    }
  }

  /**
   * Takes the cells' balances, with {@link CellFlows#COLUMNS} as their first data.
   *
   * @hidden
   */
  @Internal
  public Residuals(CellComplex mesh, Parts<Patch> patches) {
    this.mesh = mesh;
    this.patches = patches;
    int coordinates = mesh.layout().coordinates();
    digest =
        patches.total(
            "residuals of a mesh",
            () -> new Digest(new ResidualSums(), new ExactSum()),
            (own, patch) -> patch.forEachWhole((from, to) -> own.add(patch, from, to, coordinates)),
            (a, b) -> new Digest(a.sums.merge(b.sums), a.through.add(b.through)));
  }

  /** The size of the gap that rounding alone could leave, in a sum over all the cells' faces. */
  double floor() {
    return 2 * CellFlows.NOISE * digest.through.value();
  }

  /** Returns their sum. */
  public double total() {
    return digest.sums.net.value();
  }

  /** Returns the sum of their absolute values, in which a leak and a gain do not cancel. */
  public double magnitude() {
    return digest.sums.magnitude.value();
  }

  /** Returns the residual that is largest in size, or 0 if there is no cell. */
  public double worst() {
    return digest.sums.worst;
  }

  /** Returns that cell's number: its tag in Gmsh, and else its place in the file, from 0. */
  public OptionalLong worstCell() {
    return digest.sums.cells == 0 ? OptionalLong.empty() : OptionalLong.of(digest.sums.worstCell);
  }

  /** Returns the mean of that cell's corners. */
  public Optional<double[]> where() {
    return digest.sums.cells == 0 ? Optional.empty() : Optional.of(digest.sums.where.clone());
  }

  /**
   * Returns a row for each cell, with the columns {@code cell}, {@code center}, {@code residual},
   * {@code boundary}, {@code interior} and {@code error}. The last estimates that of the residual
   * from two Gauss rules, and can miss a peak that is narrower than the cell.
   */
  public Dataset<Row> toDataset(SparkSession spark) {
    StructType schema =
        new StructType()
            .add("cell", DataTypes.LongType)
            .add("center", DataTypes.createArrayType(DataTypes.DoubleType));
    for (String column : CellFlows.COLUMNS) {
      schema = schema.add(column, DataTypes.DoubleType);
    }
    int coordinates = mesh.layout().coordinates();
    return MeshDatasets.of(
        patches,
        spark,
        schema,
        patch -> {
          List<Row> rows = new ArrayList<>();
          patch.forEachWhole(
              (from, to) ->
                  rows.add(
                      RowFactory.create(
                          patch.numbers()[from],
                          patch.center(from, to, coordinates),
                          patch.sum(0, from, to),
                          patch.sum(1, from, to),
                          patch.sum(2, from, to),
                          patch.sum(3, from, to))));
          return rows;
        });
  }

  /**
   * Returns all cells on the driver, with {@link CellFlows#COLUMNS} as their data.
   *
   * @hidden
   */
  @Internal
  public List<Patch> collect(String purpose) {
    return mesh.collect(shown(), purpose);
  }

  /**
   * Returns the cells, where each part of a polygon or a polyhedron has the values of the whole.
   *
   * @hidden
   */
  @Internal
  public Parts<Patch> shown() {
    return patches.map(
        patch -> {
          double[][] totals = new double[CellFlows.COLUMNS.size()][patch.size()];
          patch.forEachWhole(
              (from, to) ->
                  IntStream.range(0, totals.length)
                      .forEach(i -> Arrays.fill(totals[i], from, to, patch.sum(i, from, to))));
          return patch.withData(totals);
        });
  }

  /**
   * Returns the mesh.
   *
   * @hidden
   */
  @Internal
  public CellComplex mesh() {
    return mesh;
  }

  /**
   * Returns the size up to which a residual may be no more than our own error.
   *
   * @hidden
   */
  @Internal
  public double noise() {
    return 4 * digest.sums.cellError;
  }

  /** Returns the worst cell in words. */
  @Override
  public String toString() {
    if (Math.abs(worst()) <= noise()) {
      return "every cell balances to within "
          + String.format(Locale.ROOT, "%.1e", Math.abs(worst()));
    }

    return String.format(
        Locale.ROOT,
        "%s, around %s, is out of balance by %.4g, of %.4g in all cells",
        CellComplex.describe(digest.sums.worstCell),
        Numbers.briefPoint(digest.sums.where),
        worst(),
        magnitude());
  }
}

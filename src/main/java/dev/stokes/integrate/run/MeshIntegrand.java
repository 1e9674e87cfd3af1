package dev.stokes.integrate.run;

import dev.stokes.domain.Cells;
import dev.stokes.domain.Piece;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Jobs;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.ExactSum;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.Iterators;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.Extent;
import dev.stokes.mesh.Patch;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Formula;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A formula over the cells of a mesh, which the driver or Spark holds. */
public final class MeshIntegrand extends Integrand {
  /** About this many cells stand for the mesh where rounding is measured, and in a report. */
  private static final int SPECIMENS = 1024;

  /** The driver's cells are cut into at most this many units. */
  private static final int MAX_UNITS = 1 << 12;

  /** About a tenth of a second, which repays the launch of a task. */
  private static final double STEPS_PER_UNIT = 1e8;

  /** Reduces some cells to a value. It throws {@link Undefined} with the mesh's coordinates. */
  @FunctionalInterface
  public interface Fold<R> extends Serializable {
    /** The value for the cells of one task. */
    R apply(CellInputs inputs, Iterator<Patch> cells);
  }

  /** A fold's value, or the point where it failed. */
  private record Attempt(@Nullable Object value, @Nullable Undefined failure)
      implements Serializable {}

  private final CellComplex mesh;
  private final CellInputs inputs;
  private final Workers workers;
  private final int k;
  private @Nullable Formula onCube;
  private @Nullable List<Patch> specimens;
  private double rounding = Double.NaN;

  MeshIntegrand(Piece piece, Formula formula, Cells cells, Workers workers) {
    super(piece, formula);
    mesh = cells.mesh();
    inputs = CellInputs.of(cells);
    this.workers = workers;
    k = mesh.dimension();
  }

  @Override
  public long cells() {
    return mesh.counts().getOrDefault(inputs.kind(), 0L);
  }

  @Override
  public int axes() {
    return Math.max(1, k);
  }

  @Override
  public double factor() {
    return piece().weight();
  }

  /** The order of the cells' polynomial maps. */
  public int order() {
    return inputs.kind().order();
  }

  /** Takes a point in the mesh's own coordinates. */
  @Override
  public double[] locate(double[] coordinates) {
    return piece().locator().apply(coordinates);
  }

  /** The integrand of every cell over the unit cube; see {@link CellInputs}. */
  public Formula onCube() {
    if (onCube == null) {
      onCube = Formula.of(onCube(piece().integrand()).times(inputs.density()));
    }
    return onCube;
  }

  /** A function of the coordinates and the minors, as one on the unit cube of every cell. */
  public Expr onCube(Expr function) {
    return inputs.onCube(function);
  }

  /** Folds the cells, in tasks cut by work, at this many steps for each cell. */
  @SuppressWarnings("unchecked") // An attempt holds the fold's value.
  public <R> List<R> fold(double stepsPerCell, Fold<R> fold) {
    CellInputs own = inputs;
    Jobs.Task<Patch, Attempt> task =
        patches -> {
          try {
            return new Attempt(fold.apply(own, patches), null);
          } catch (Undefined e) {
            return new Attempt(null, e);
          }
        };
    double steps = stepsPerCell * (double) cells();
    Optional<Cluster> cluster = mesh.cells().cluster();
    int units =
        cluster
            .map(spark -> Workers.tasks(spark.parallelism(), steps))
            .orElse((int) Math.min(MAX_UNITS, 1 + steps / STEPS_PER_UNIT));
    boolean enough =
        cluster.isPresent() && (mesh.cells().count() >= units || steps < STEPS_PER_UNIT);
    int most =
        enough
            ? Integer.MAX_VALUE
            : (int)
                Math.min(
                    Integer.MAX_VALUE, cells() / (cluster.isPresent() ? 4L * units : units) + 1);
    Parts<Patch> slices =
        mesh.cells()
            .flatMap(patch -> patch.kind().equals(own.kind()) ? patch.slices(most) : List.of());
    List<Attempt> attempts;
    if (cluster.isPresent()) {
      workers.checkPrograms();
      attempts = (enough ? slices : slices.inAtLeast(units)).fold("a round of an integral", task);
    } else {
      attempts =
          workers.map(
              Iterators.toList(slices.iterator()),
              steps,
              patches -> {
                // One fold serves all of a task's units.
                List<Attempt> results = new ArrayList<>(List.of(task.apply(patches.iterator())));
                patches.stream().skip(1).forEach(patch -> results.add(new Attempt(null, null)));
                return results;
              });
    }
    List<R> values = new ArrayList<>();
    for (Attempt attempt : attempts) {
      if (attempt.failure() != null) {
        throw refusal(attempt.failure().point());
      }
      if (attempt.value() != null) {
        values.add((R) attempt.value());
      }
    }
    return values;
  }

  /** Each cell's sum is added exactly, so the partitioning changes no bit. */
  Tally[] sum(Sums.Order order, boolean smooth) {
    Formula formula = formula();
    Points.Draw draw = order.draw();
    boolean watched = order.watched();
    Tally[] total = Tally.empty(draw.replicates());
    double steps =
        draw.count()
            * (formula.cost()
                + 8.0
                    * inputs.coordinates()
                    * (inputs.controls() - 1)
                    * (inputs.kind().isAffine() ? 1 : k + 1));
    for (Tally[] part :
        fold(
            steps,
            (own, patches) -> {
              Tally[] tallies = Tally.empty(draw.replicates());
              CellSums sums = new CellSums(formula, own, smooth);
              patches.forEachRemaining(
                  patch -> {
                    for (int replicate = 0; replicate < tallies.length; replicate++) {
                      Tally tally = tallies[replicate];
                      sums.sum(
                          patch,
                          draw.source().points(replicate, Math.max(1, own.kind().dimension())),
                          draw.from(),
                          draw.to(),
                          (cell, sum, size, largest) -> {
                            tally.add(sum, size);
                            tally.note(watched ? largest : 0);
                          });
                    }
                  });
              return tallies;
            })) {
      Arrays.setAll(total, replicate -> total[replicate].merge(part[replicate]));
    }
    return total;
  }

  /** Single cells from all over the mesh, which depend on no partitioning. */
  private List<Patch> specimens() {
    if (specimens == null) {
      long stride = stride();
      specimens =
          this.<List<Patch>>fold(
                  50,
                  (own, patches) -> {
                    List<Patch> chosen = new ArrayList<>();
                    patches.forEachRemaining(
                        patch ->
                            IntStream.range(0, patch.size())
                                .filter(cell -> Math.floorMod(hash(patch, cell), stride) == 0)
                                .forEach(cell -> chosen.add(patch.select(cell))));
                    return chosen;
                  })
              .stream()
              .flatMap(List::stream)
              .sorted(Comparator.comparingLong(one -> hash(one, 0)))
              .toList();
    }
    return specimens;
  }

  private static long hash(Patch patch, int cell) {
    long hash = 0;
    for (int corner = 0; corner < patch.kind().corners(); corner++) {
      hash += Hashes.mix(patch.id(cell, corner));
    }
    return hash;
  }

  private long stride() {
    return Math.max(1, cells() / (inputs.kind().isAffine() ? SPECIMENS : SPECIMENS / 4));
  }

  /**
   * Whether the formula is resolved on every cell, by one enclosure of the box around the whole
   * mesh. If not, only the cells' own enclosures can tell.
   */
  public boolean isTame(double limit) {
    if (cells() == 0) {
      return true;
    }
    Extent extent = mesh.extent();
    int[] variables = formula().variables();
    Region box = new Region(new double[variables.length], new double[variables.length]);
    double share = 0;
    for (int i = 0; i < variables.length; i++) {
      int column = variables[i] - 1;
      boolean minor = inputs.isSlope(column);
      box.lower()[i] = minor ? Math.sqrt(i + 0.5) : extent.lower(column); // Any minor will do.
      box.upper()[i] = minor ? box.lower()[i] : extent.upper(column);
      share = Math.max(share, box.width(i) == 0 ? 0 : extent.widest(column) / box.width(i));
    }
    return formula().over(box.lower(), box.upper(), limit / share).unresolved() == 0;
  }

  /** Points in cells from all over the mesh, in its own coordinates. */
  public List<double[]> spots(int count) {
    List<Patch> cells = specimens();
    int[] parameters = IntStream.rangeClosed(1, k).toArray();
    double[] ones = new double[k];
    Arrays.fill(ones, 1);
    Region cube = new Region(new double[k], ones);
    CellWalk walk = new CellWalk(inputs);
    return IntStream.range(0, cells.isEmpty() ? 0 : count)
        .mapToObj(
            i -> {
              double[] u = cube.generic(i);
              Arrays.setAll(
                  u, axis -> Math.pow(u[axis], inputs.kind().isAffine() ? 1.0 / (k - axis) : 1));
              return walk.at(cells.get(i % cells.size()), 0).point(parameters, u);
            })
        .toList();
  }

  @Override
  public double rounding() {
    if (Double.isNaN(rounding)) {
      int[] variables = onCube().variables();
      int points =
          inputs.kind().isAffine()
              ? Math.max(1, Math.min(8, SPECIMENS / Math.max(1, specimens().size())))
              : 1;
      ExactSum sum = new ExactSum();
      CellWalk.forEach(
          inputs,
          specimens().iterator(),
          variables,
          cell -> {
            Region cube = cell.cube(variables);
            for (int i = 0; i < points; i++) {
              sum.add(
                  Math.abs(cell.weight()) * Evaluator.rounding(onCube(), cube.generic(i), cube));
            }
          });
      rounding = sum.value() / points * (double) stride() * Math.abs(factor());
    }
    return rounding;
  }
}

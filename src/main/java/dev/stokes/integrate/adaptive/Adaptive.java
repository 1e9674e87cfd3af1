package dev.stokes.integrate.adaptive;

import dev.stokes.StokesException;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.integrate.rule.Goal;
import dev.stokes.integrate.rule.Outcome;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Quadrature;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.integrate.run.Undefined;
import dev.stokes.integrate.run.Workers;
import dev.stokes.symbolic.compile.Formula;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Subdivision with embedded rules. The boxes share one {@link Subdivision} on the driver, whose
 * batches run as tasks. A mesh goes through passes of a growing budget; see {@link MeshPass}.
 */
public final class Adaptive implements Quadrature {
  /** The name on the command line. */
  public static final String NAME = "adaptive";

  /** The first point of the convergence curve. Each later one doubles the work. */
  private static final long FIRST_WORK = 64;

  /** A mesh of more cells starts with a rule of low order, since its cells are small. */
  private static final int FINE_MESH = 256;

  /** About this many points of a mesh are kept for a report. */
  private static final int MESH_SPOTS = 2000;

  /** With a fixed budget, the work goes on until the error is about this share of the magnitude. */
  private static final double FINEST_TOLERANCE = 1e-15;

  /** About what a rival rule takes for one point in a cell of high order. */
  private static final double POINT_STEPS = 3000;

  private final Problem problem;
  private final List<Integrand> integrands;
  private final Map<Integer, MeshState> meshes = new HashMap<>();
  private final int pointsPerSplit;
  private @Nullable Subdivision boxes;

  /** The enclosures in cells of high order, as so many points. */
  private long meshOverhead;

  /** The last pass over a mesh. */
  private record MeshState(MeshPass.Result result, long budget, long samples) {}

  /** Starts on a problem, or refuses one with too many dimensions. */
  public Adaptive(Problem problem) {
    this.problem = problem;
    integrands = problem.integrands(true);
    int axes = integrands.stream().mapToInt(Integrand::axes).max().orElse(1);
    if (axes > Cubature.MAX_AXES) {
      throw new StokesException(
          "the adaptive rule takes up to %s dimensions, but the integrand on %s varies in %s; use Sobol points or VEGAS"
              .formatted(Cubature.MAX_AXES, problem.name, axes));
    }
    pointsPerSplit = pointsPerSplit(axes, false);
  }

  static int pointsPerSplit(int axes, boolean low) {
    return 2 * Cubature.of(axes, low).weights().length;
  }

  /** Examines roots, which are cells of depth −1, and the children of other cells. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Splitting(
      Formula[] formulas, double[] factors, long key, RegionIntegrator.Scales scales)
      implements Workers.Task<Cell, Split> {
    @Override
    public List<Split> apply(List<Cell> cells) {
      Map<Formula, RegionIntegrator> examiners = new HashMap<>();
      return cells.stream()
          .map(
              cell ->
                  split(
                      cell,
                      examiners.computeIfAbsent(
                          formulas[cell.owner],
                          formula -> new RegionIntegrator(formula, false, key))))
          .toList();
    }

    private Split split(Cell cell, RegionIntegrator examiner) {
      double factor = factors[cell.owner];
      try {
        List<Cell> children =
            cell.depth < 0
                ? List.of(examiner.root(cell.owner, cell.region, factor, scales))
                : examiner.children(cell, factor, scales);
        return new Split(children.toArray(Cell[]::new), null);
      } catch (Undefined e) {
        return new Split(new Cell[0], e);
      }
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Split(Cell[] children, @Nullable Undefined failure) implements Serializable {}

  private List<List<Cell>> split(List<Cell> batch, RegionIntegrator.Scales scales) {
    Formula[] formulas = integrands.stream().map(Integrand::formula).toArray(Formula[]::new);
    double[] factors =
        integrands.stream()
            .mapToDouble(
                one -> one instanceof BoxIntegrand box ? box.factor() / box.region().volume() : 0)
            .toArray();
    double steps =
        batch.stream()
            .mapToDouble(
                cell ->
                    pointsPerSplit * (formulas[cell.owner].cost() + 40)
                        + 4 * formulas[cell.owner].enclosureCost())
            .sum();
    List<Split> splits =
        problem.workers.map(batch, steps, new Splitting(formulas, factors, problem.key, scales));
    List<List<Cell>> children = new ArrayList<>();
    for (Split split : splits) {
      if (split.failure() != null) {
        throw integrands.get(batch.get(children.size()).owner).refusal(split.failure().point());
      }
      children.add(Arrays.asList(split.children()));
    }
    return children;
  }

  @Override
  public List<Outcome> refine(Goal goal) {
    double tolerance = goal.budget() > 0 ? FINEST_TOLERANCE : goal.tolerance();
    boolean moved = boxes == null;
    if (boxes == null) {
      List<Cell> roots = new ArrayList<>();
      for (int i = 0; i < integrands.size(); i++) {
        if (integrands.get(i) instanceof BoxIntegrand box) {
          roots.add(new Cell(i, box.region(), -1));
        }
      }
      boxes =
          new Subdivision(
              split(roots, RegionIntegrator.Scales.NONE).stream().map(root -> root.get(0)).toList(),
              pointsPerSplit,
              this::split);
    }
    Subdivision cells = boxes;
    long before = cells.work();
    // Meshes and boxes each aim a little under their share, which leaves room for the sums'
    // rounding.
    double share = meshes.isEmpty() && cells.cells().findAny().isPresent() ? 0.99 : 0.45;
    double others =
        meshes.values().stream()
            .mapToDouble(mesh -> mesh.result().totals.amount().magnitude())
            .sum();
    if (!moved) {
      long mark = Math.max(FIRST_WORK, 2 * before);
      long cap = goal.cap() - meshes.values().stream().mapToLong(MeshState::samples).sum();
      cells.refine(
          magnitude -> share * tolerance * Math.max(goal.scale(), magnitude + others),
          goal.budget() > 0
              ? Math.min(mark, before + Math.max(1, goal.budget() - cells.totals().samples))
              : mark,
          cap);
    }
    moved |= cells.work() > before;
    for (int i = 0; i < integrands.size(); i++) {
      if (integrands.get(i) instanceof MeshIntegrand mesh) {
        moved |= pass(i, mesh, tolerance, goal, cells.totals().samples);
      }
    }
    return moved ? List.of(outcome(cells)) : List.of();
  }

  private boolean pass(
      int number, MeshIntegrand mesh, double tolerance, Goal goal, long boxSamples) {
    MeshState last = meshes.get(number);
    boolean low = mesh.cells() > FINE_MESH;
    long budget = 0;
    double floor = 0;
    double spotShare = (double) MESH_SPOTS / (double) Math.max(1, mesh.cells());
    double points = pointsPerSplit(mesh.axes(), low) / 2.0;
    if (last != null) {
      Amount amount = last.result().totals.amount();
      long room =
          goal.cap()
              - boxSamples
              - meshes.values().stream().mapToLong(MeshState::samples).sum()
              - amount.samples();
      long unfinished = last.result().unfinished;
      budget =
          Math.min(
              Math.max(4 * last.budget(), 8 * (long) points),
              last.budget() + room / Math.max(1, unfinished) - 2 * (long) points);
      if (unfinished == 0 || budget < 1.5 * (double) last.budget() + points) {
        return false;
      }
      floor =
          0.4
              * tolerance
              * Math.max(goal.scale(), amount.magnitude())
              / (double) mesh.cells()
              / meshes.size();
      spotShare = MESH_SPOTS / Math.max(1, (double) amount.samples() / points);
      points =
          ((double) amount.samples() + (double) unfinished * (double) budget)
              / (double) mesh.cells();
    }
    Formula formula = mesh.onCube();
    MeshPass pass =
        new MeshPass(
            formula, mesh.factor(), low, problem.key, 0.4 * tolerance, floor, budget, spotShare);
    double steps = points * (formula.cost() + 40) + 2 * formula.enclosureCost();
    MeshPass.Result result =
        mesh.fold(steps, pass).stream().reduce(new MeshPass.Result(), MeshPass.Result::merge);
    // Enclosures of cells of high order are costly and wide, so they count against this rule in a
    // race.
    if (mesh.order() > 2) {
      meshOverhead +=
          (long) ((double) result.totals.enclosures * formula.enclosureCost() / POINT_STEPS);
    }
    meshes.put(
        number,
        new MeshState(result, budget, result.totals.samples + (last == null ? 0 : last.samples())));
    return true;
  }

  private Outcome outcome(Subdivision cells) {
    Totals[] totals = new Totals[integrands.size()];
    Arrays.setAll(totals, i -> new Totals());
    Trouble[] troubles = new Trouble[totals.length];
    cells
        .cells()
        .forEach(
            cell -> {
              totals[cell.owner].add(cell, 1);
              Trouble known = troubles[cell.owner];
              if (known == null || cell.diverges || cell.error() >= known.size()) {
                troubles[cell.owner] = Trouble.worse(known, cell.trouble());
              }
            });
    Totals all = new Totals().merge(cells.totals());
    List<Amount> amounts = new ArrayList<>();
    Trouble worst = null;
    double limits = 0;
    for (int i = 0; i < totals.length; i++) {
      MeshState mesh = meshes.get(i);
      Trouble trouble = mesh == null ? troubles[i] : mesh.result().trouble;
      worst =
          Trouble.worse(
              worst,
              trouble == null ? null : trouble.at(integrands.get(i).locate(trouble.where()), 1));
      if (mesh == null) {
        double limit = ((BoxIntegrand) integrands.get(i)).limitError();
        amounts.add(totals[i].amount().plus(0, limit, 0));
        limits += limit;
      } else {
        long earlier = mesh.samples() - mesh.result().totals.samples;
        amounts.add(mesh.result().totals.amount().plus(0, 0, earlier));
        all.merge(mesh.result().totals).samples += earlier;
      }
    }
    Amount total = all.amount().plus(0, limits, 0);
    Outcome.Standing standing =
        Problem.isBlind(integrands, total) ? Outcome.Standing.BLIND : Outcome.Standing.SOUND;
    return new Outcome(NAME, total, Problem.shares(integrands, amounts), standing, worst);
  }

  @Override
  public long overhead() {
    return meshOverhead + (boxes == null ? 0 : boxes.work() - boxes.totals().samples);
  }

  @Override
  public Supplier<List<double[]>> spots(int count) {
    List<Cell> all =
        boxes == null ? List.of() : boxes.cells().filter(cell -> cell.samples > 0).toList();
    List<Cell> kept =
        all.size() <= count
            ? all
            : IntStream.range(0, count)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
                .toList();
    List<double[]> onMeshes = new ArrayList<>();
    meshes.forEach(
        (number, mesh) ->
            mesh.result().spots.stream()
                .sorted(Arrays::compare)
                .map(integrands.get(number)::locate)
                .forEach(onMeshes::add));
    List<Integrand> owners = integrands;
    return () ->
        Stream.concat(
                IntStream.range(0, kept.isEmpty() ? 0 : count)
                    .mapToObj(
                        i -> {
                          Cell cell = kept.get(i * kept.size() / count);
                          return ((BoxIntegrand) owners.get(cell.owner))
                              .spot(cell.region.generic(i), i);
                        }),
                onMeshes.stream())
            .toList();
  }
}

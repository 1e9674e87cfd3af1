package dev.stokes.balance;

import dev.stokes.StokesException;
import dev.stokes.domain.Chain;
import dev.stokes.domain.DataSymbols;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.field.FormField;
import dev.stokes.integrate.DataWarnings;
import dev.stokes.integrate.gauss.CellFlows;
import dev.stokes.mesh.ArrayUse;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.Digits;
import dev.stokes.mesh.FaceMesh;
import dev.stokes.mesh.FiniteVolumeSnapshot;
import dev.stokes.mesh.FiniteVolumes;
import dev.stokes.mesh.GroupSums;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Patch;
import dev.stokes.mesh.Rank;
import dev.stokes.mesh.Snapshot;
import dev.stokes.mesh.Space;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The balance of a finite-volume case at one time, made as its solver makes it: a flow through each
 * face, and for each cell its volume times the value at its center. It runs on one rank at a time.
 *
 * @param layout the arrays that it reads
 * @param fluxName the flux on faces, unless a formula gives it
 * @param flux the three components of that formula
 * @param moves whether the cells store volume by what their faces sweep
 */
@SuppressWarnings("serial") // The list is the JDK's.
record FaceBalance(
    Layout layout,
    @Nullable String fluxName,
    List<RowFormula> flux,
    @Nullable RowFormula source,
    @Nullable Storage storage,
    boolean moves)
    implements Serializable {
  /** What a unit of volume holds now, and what it held some time before. */
  record Storage(RowFormula now, RowFormula before, Layout layoutBefore, double elapsed)
      implements Serializable {}

  /** Reads a law's formulas. {@code before} is the time before, if the law has a storage. */
  static FaceBalance of(
      Law law,
      FiniteVolumeSnapshot now,
      @Nullable Snapshot before,
      double elapsed,
      Collection<String> warnings) {
    Layout layout = now.source().layout();
    Chain mesh = Chain.wrap(now);
    String name =
        layout
            .find(law.fluxText().strip())
            .filter(array -> array.role() == Layout.Role.FLUX && law.statements().isEmpty())
            .map(Layout.Array::name)
            .orElse(null);
    Set<String> fluxes = new HashSet<>(name == null ? Set.of() : Set.of(name));
    List<RowFormula> components = new ArrayList<>();
    if (name == null) {
      FormField form = law.flux(mesh, new int[] {1, 2, 3});
      Stream.of(form.coefficient(2, 3), form.coefficient(3, 1), form.coefficient(1, 2))
          .forEach(
              part ->
                  components.add(
                      new RowFormula(FiniteVolumes.faceLayout(layout), part.expression())));
      List<ArrayUse> uses = DataSymbols.uses(layout, form);
      DataWarnings.ofVelocity(layout, form)
          .or(() -> DataWarnings.ofInterpolation(layout, form))
          .ifPresent(warnings::add);
      uses.stream()
          .filter(use -> use.array().role() == Layout.Role.FLUX)
          .forEach(use -> fluxes.add(use.array().name()));
      if (uses.stream().anyMatch(use -> !use.derivatives().isEmpty())) {
        warnings.add(
            "a gradient on a face is the difference between its two cells, along its normal, with no correction for cells that are skew");
      }
    }
    Storage storage = null;
    if (before != null) {
      Layout earlier = before.cells().layout();
      storage =
          new Storage(
              new RowFormula(layout, law.storage(mesh).expression()),
              new RowFormula(earlier, law.storage(Chain.wrap(before)).expression()),
              earlier,
              elapsed);
    }
    boolean massless = Collections.disjoint(fluxes, now.source().massFluxes());
    if (!massless && storage == null) {
      warnings.add(Balancer.CARRIES_MASS);
    }
    RowFormula source =
        law.source() == null ? null : new RowFormula(layout, law.source(mesh).expression());
    if (source != null) {
      warnings.addAll(DataWarnings.of(mesh, law.source(mesh)));
    }
    // A solver stores its flux relative to the mesh.
    boolean moves =
        storage == null
            && massless
            && name != null
            && !name.equals(Law.MESH_FLUX)
            && layout.has(Law.MESH_FLUX);
    return new FaceBalance(layout, name, components, source, storage, moves);
  }

  /** Whether it needs the cells across periodic faces and those of other ranks. */
  boolean isCoupled() {
    return fluxName == null
        && layout.visible().stream().anyMatch(array -> array.role() == Layout.Role.DATA);
  }

  /** The terms of each cell's balance. Those that the law lacks are empty. */
  private final class Terms {
    final FiniteVolumes rank;
    final FaceMesh mesh;
    final double rounding;
    final double[] flows;
    final GroupSums outflows;
    final boolean plain = source == null && storage == null && !moves;
    final double[] made;
    final double[] stored;

    /** The error of what a cell makes and stores. */
    final double[] errors;

    Terms(FiniteVolumes rank, @Nullable Rank before) {
      this.rank = rank;
      mesh = rank.mesh();
      rounding =
          CellFlows.NOISE
              + (fluxName != null
                  ? rank.values(fluxName).rounding()
                  : rounding(rank, layout, true));
      flows = fluxName != null ? rank.values(fluxName).inside() : flows();
      outflows = mesh.outflows(flows);
      made =
          source == null
              ? new double[plain ? 0 : mesh.cells()]
              : contents(rank, layout, source, "source");
      stored = new double[made.length];
      errors = new double[made.length];
      double own = CellFlows.NOISE + rounding(rank, layout, false);
      Arrays.setAll(errors, cell -> own * Math.abs(made[cell]));
      if (moves) {
        Rank.Values swept = rank.values(Law.MESH_FLUX);
        GroupSums growth = mesh.outflows(swept.inside());
        Arrays.setAll(stored, growth::sum);
        Arrays.setAll(
            errors,
            cell -> errors[cell] + (CellFlows.NOISE + swept.rounding()) * growth.magnitude(cell));
      }
      if (storage != null && before != null) {
        store(storage, new FiniteVolumes(before, storage.layoutBefore), own);
      }
    }

    private double[] flows() {
      double[] face = new double[9];
      double[][] areas = new double[3][mesh.faces()];
      double[][] vector =
          RowFormula.evaluate(
              mesh.faces(),
              3 + FiniteVolumes.faceLayout(layout).cellColumns(),
              (row, f) -> {
                mesh.measure(f, face);
                System.arraycopy(face, 3, row, 0, 3);
                rank.faceRow(f, face, row, 3);
                IntStream.range(0, 3).forEach(axis -> areas[axis][f] = face[axis]);
              },
              flux.toArray(RowFormula[]::new));
      double[] all = vector[0];
      for (int f = 0; f < all.length; f++) {
        all[f] = all[f] * areas[0][f] + vector[1][f] * areas[1][f] + vector[2][f] * areas[2][f];
        if (!Double.isFinite(all[f])) {
          throw notFinite(rank, "flux", mesh.owner()[f]);
        }
      }
      return all;
    }

    private void store(Storage law, FiniteVolumes earlier, double own) {
      if (!Arrays.equals(earlier.mesh().owner(), mesh.owner())) {
        throw new StokesException(
            rank.rank().name()
                + ": the cells are not those of the time before, so their storage cannot be followed");
      }
      double[] now = contents(rank, layout, law.now, "storage");
      double[] then = contents(earlier, law.layoutBefore, law.before, "storage");
      double relative = own + rounding(earlier, law.layoutBefore, false);
      // The solver read the points of a fixed mesh as they are stored, but not those of one that
      // moves.
      double ofPoints =
          Arrays.equals(earlier.mesh().points(), mesh.points())
              ? 0
              : CellFlows.NOISE + Digits.rounding(mesh.points());
      double[] areas = ofPoints == 0 ? new double[0] : surfaces();
      for (int cell = 0; cell < now.length; cell++) {
        double ofVolume =
            ofPoints == 0
                ? 0
                : ofPoints
                    * Space.length(rank.geometry().center(cell))
                    * areas[cell]
                    / Math.abs(rank.geometry().volumes()[cell]);
        stored[cell] = (now[cell] - then[cell]) / law.elapsed;
        errors[cell] +=
            (relative + ofVolume)
                * Math.max(Math.abs(now[cell]), Math.abs(then[cell]))
                / law.elapsed;
      }
    }

    private double[] surfaces() {
      double[] areas = new double[mesh.cells()];
      double[] face = new double[9];
      for (int f = 0; f < mesh.faces(); f++) {
        mesh.measure(f, face);
        for (int side = 0; side < mesh.sides(f); side++) {
          areas[mesh.cell(f, side)] += Space.length(Arrays.copyOf(face, 3));
        }
      }
      return areas;
    }

    /** The source less the rate of storage. */
    double interior(int cell) {
      return plain ? 0 : made[cell] - stored[cell];
    }

    double error(int cell) {
      return rounding * outflows.magnitude(cell) + (plain ? 0 : errors[cell]);
    }
  }

  /** The largest rounding of a rank's arrays, with or without its fluxes. */
  private static double rounding(FiniteVolumes rank, Layout layout, boolean fluxes) {
    return layout.visible().stream()
        .filter(array -> fluxes || array.role() == Layout.Role.DATA)
        .mapToDouble(array -> rank.values(array.name()).rounding())
        .max()
        .orElse(0);
  }

  /** Each cell's volume times a density at its center. */
  private static double[] contents(
      FiniteVolumes rank, Layout layout, RowFormula density, String term) {
    FaceMesh.Geometry geometry = rank.geometry();
    double[] values =
        RowFormula.evaluate(
            rank.mesh().cells(),
            3 + layout.cellColumns(),
            (row, cell) -> {
              System.arraycopy(geometry.centers(), 3 * cell, row, 0, 3);
              rank.cellRow(cell, row, 3);
            },
            density)[0];
    for (int cell = 0; cell < values.length; cell++) {
      values[cell] = rank.counts(cell) ? values[cell] * geometry.volumes()[cell] : 0;
      if (!Double.isFinite(values[cell])) {
        throw notFinite(rank, term, cell);
      }
    }
    return values;
  }

  private static StokesException notFinite(FiniteVolumes rank, String term, int cell) {
    return new StokesException(
        "the %s is NaN or infinite at %s, around %s"
            .formatted(
                term,
                CellComplex.describe(rank.rank().cellNumbers(rank.mesh()).applyAsLong(cell)),
                Numbers.point(rank.geometry().center(cell))));
  }

  /** The sums over one rank. For a region, the cells outside it are left out. */
  Ledger ledger(FiniteVolumes rank, @Nullable Rank before, boolean region) {
    Terms terms = new Terms(rank, before);
    FaceMesh mesh = rank.mesh();
    Supplier<Ledger> faces = Tasks.beside(() -> boundary(terms, region));
    Ledger ledger = new Ledger();
    IntToLongFunction numbers = rank.rank().cellNumbers(mesh);
    int worst = -1;
    for (int cell = 0; cell < mesh.cells(); cell++) {
      if (rank.counts(cell)) {
        boolean worse =
            ledger.addCell(
                numbers.applyAsLong(cell),
                terms.outflows.sum(cell) - terms.interior(cell),
                terms.outflows.magnitude(cell) / 2,
                terms.error(cell));
        worst = worse ? cell : worst;
        if (!terms.plain) {
          ledger.addContent(terms.made[cell], terms.stored[cell], terms.errors[cell]);
        }
        if (region) {
          ledger.measure.add(rank.geometry().volumes()[cell]);
        }
      }
    }
    ledger.residuals.where = worst < 0 ? ledger.residuals.where : mesh.center(worst);
    ledger.warnings.addAll(rank.warnings(fluxName == null));
    return ledger.merge(faces.get());
  }

  /** The whole's volume needs only its boundary, by the divergence theorem. */
  private Ledger boundary(Terms terms, boolean region) {
    Ledger ledger = new Ledger();
    FiniteVolumes rank = terms.rank;
    double[] face = new double[9];
    for (int f = region ? 0 : terms.mesh.neighbor().length; f < terms.mesh.faces(); f++) {
      int sign = rank.outward(f);
      if (sign != 0) {
        terms.mesh.measure(f, face);
        double area = Math.sqrt(face[0] * face[0] + face[1] * face[1] + face[2] * face[2]);
        ledger.addFace(
            rank.patch(f), area, sign * terms.flows[f], terms.rounding * Math.abs(terms.flows[f]));
        ledger.measure.add(
            region || terms.mesh.repeated().get(f)
                ? 0
                : (face[0] * face[3] + face[1] * face[4] + face[2] * face[5]) / 3);
      }
    }
    for (FaceMesh.Boundary run : terms.mesh.boundaries()) {
      if (run.patch() < 0) {
        double[] flows = Arrays.copyOfRange(terms.flows, run.start(), run.start() + run.size());
        ledger.seams.put(
            run.key(),
            new Ledger.Seam(
                rank.rank().name(),
                run,
                DoubleStream.of(flows).sum(),
                terms.rounding * DoubleStream.of(flows).map(Math::abs).sum()));
      } else if (!region) {
        ledger.patch(run.patch());
        if (fluxName != null && !run.partnerKey().isEmpty()) {
          terms.mesh.boundaries().stream()
              .filter(other -> other.patch() > run.patch() && other.key().equals(run.partnerKey()))
              .forEach(
                  other ->
                      ledger.interfaces.put(run.patch(), new FaceMesh.Boundary[] {run, other}));
        }
      }
    }
    return ledger;
  }

  /**
   * Refuses ranks whose shared faces differ, and warns where the flows on two sides of the same
   * faces do.
   */
  static Ledger checked(Ledger ledger, double allowance) {
    double allowed = allowance * Math.max(ledger.supply.value(), ledger.through);
    for (Ledger.Seam own : ledger.seams.values()) {
      Ledger.Seam other = ledger.seams.get(own.run().partnerKey());
      if (other == null || other.run().size() != own.run().size()) {
        throw FiniteVolumes.unequal(own.rank(), own.run(), other == null ? 0 : other.run().size());
      }
      if (own.run().partnerRank() > other.run().partnerRank()
          && Math.abs(own.flow() + other.flow()) > allowed + own.error() + other.error()) {
        ledger.warnings.add(
            "the ranks disagree on the flow through '%s': %s leaves rank %s, and %s enters rank %s"
                .formatted(
                    own.run().name(),
                    Numbers.brief(own.flow()),
                    other.run().partnerRank(),
                    Numbers.brief(-other.flow()),
                    own.run().partnerRank()));
      }
    }
    for (FaceMesh.Boundary[] sides : ledger.interfaces.values()) {
      double out = ledger.patch(sides[0].patch())[1].value();
      double in = -ledger.patch(sides[1].patch())[1].value();
      if (Math.abs(out - in) > allowed + ledger.netError.value()) {
        ledger.warnings.add(
            "an interface does not conserve the flux, which the verdict leaves out: %s leaves through '%s', and %s enters through '%s'"
                .formatted(
                    Numbers.brief(out), sides[0].name(), Numbers.brief(in), sides[1].name()));
      }
    }
    return ledger;
  }

  /** The layout of {@link #residuals}. */
  static Layout residualLayout() {
    return Layout.of(3)
        .with("#residuals", true, CellFlows.THROUGH + 1, Layout.Role.HIDDEN)
        .withParts();
  }

  /**
   * A rank's cells with the columns of {@link CellFlows}. The first part of a polyhedron has its
   * values.
   */
  List<Patch> residuals(FiniteVolumes rank, @Nullable Rank before) {
    Terms terms = new Terms(rank, before);
    BitSet done = new BitSet();
    return rank.cellPatches(
        residualLayout(),
        (row, cell) -> {
          double outflow = terms.outflows.sum(cell);
          double[] own = {
            outflow - terms.interior(cell),
            outflow,
            terms.interior(cell),
            terms.error(cell),
            terms.outflows.magnitude(cell) / 2
          };
          System.arraycopy(done.get(cell) ? new double[own.length] : own, 0, row, 0, own.length);
          done.set(cell);
        });
  }
}

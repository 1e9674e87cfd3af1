package dev.stokes.balance;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.domain.Cells;
import dev.stokes.domain.Chain;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Iterators;
import dev.stokes.field.FormField;
import dev.stokes.integrate.DataWarnings;
import dev.stokes.integrate.Residuals;
import dev.stokes.integrate.gauss.CellFlows;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Patch;
import dev.stokes.mesh.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The balance of a mesh of cells at one time, by integrating the law's formulas over each cell and
 * each of its faces.
 */
final class CellBalance {
  /** Gauss rules rise until two agree to this share. */
  private static final double TOLERANCE = 1e-9;

  /**
   * After the columns of {@link CellFlows}: what a cell makes, stores and measures, and the error
   * of the first two.
   */
  private static final int MADE = CellFlows.THROUGH + 1;

  private static final int STORED = MADE + 1;
  private static final int MEASURE = MADE + 2;
  private static final int CONTENT_ERROR = MADE + 3;

  private final Snapshot snapshot;
  private final CellComplex mesh;
  private final Ledger faces;
  private final Parts<Patch> cells;
  private final List<String> warnings = new ArrayList<>();

  /** Takes an oriented mesh, and if the law has a storage, the same at the time before. */
  CellBalance(Law law, Snapshot snapshot, @Nullable Snapshot before, double elapsed) {
    this.snapshot = snapshot;
    mesh = snapshot.cells();
    Chain chain = Chain.wrap(snapshot);
    int[] axes = IntStream.of(mesh.axes()).map(axis -> axis + 1).toArray();
    if (axes.length != mesh.dimension() || axes.length == 0) {
      throw new StokesException(
          "a balance needs cells that fill their space or a coordinate plane, but these have dimension %s and vary along %s axes"
              .formatted(mesh.dimension(), axes.length));
    }
    FormField flux = law.flux(chain, axes);
    KForm volume = KForm.dx(axes);
    double rounding = chain.dataRounding(flux).orElse(0);
    DataWarnings.ofVelocity(mesh.layout(), flux).ifPresent(warnings::add);
    warnings.addAll(chain.warnings());
    HashMap<Long, Double> corrections = new HashMap<>();
    faces = boundary(flux, CellFlows.NOISE + rounding, corrections);
    FormField source = law.source(chain);
    FormField storage = law.storage(chain);
    Parts<Patch> contents =
        integrals(mesh, source.wedge(volume), storage.wedge(volume), FormField.from(volume));
    Parts<Patch> earlier =
        before == null
            ? contents
            : integrals(before.cells(), law.storage(Chain.wrap(before)).wedge(volume));
    double ofSource = CellFlows.NOISE + chain.dataRounding(source).orElse(0);
    double ofStorage = CellFlows.NOISE + chain.dataRounding(storage).orElse(0);
    double rate = before == null ? 0 : 1 / elapsed;
    Parts<Patch> flows =
        CellFlows.of(flux, FormField.from(KForm.zero(axes.length)), mesh, TOLERANCE, rounding);
    cells =
        beside(beside(flows, contents), earlier)
            .map(patch -> combined(patch, corrections, ofSource, ofStorage, rate));
  }

  /** The cells with the integral of each form over each, and its error, as their only data. */
  private static Parts<Patch> integrals(CellComplex mesh, FormField... forms) {
    int own = mesh.layout().cellColumns();
    return CellFlows.integrals(
            mesh,
            TOLERANCE,
            Stream.of(forms).map(form -> CellFlows.piece(form, mesh, false)).toList())
        .map(patch -> patch.withData(Arrays.copyOfRange(patch.data(), own, patch.data().length)));
  }

  /** The same cells with the data of both. */
  private static Parts<Patch> beside(Parts<Patch> first, Parts<Patch> second) {
    String changed =
        "the cells are not those of the time before, so their storage cannot be followed";
    if (first.count() != second.count()
        || first.cluster().isPresent() != second.cluster().isPresent()) {
      throw new StokesException(changed);
    }
    return first.zip(
        second,
        (own, others) ->
            Iterators.until(
                () -> {
                  if (!own.hasNext() && !others.hasNext()) {
                    return null;
                  }
                  Patch patch = own.hasNext() ? own.next() : null;
                  Patch other = others.hasNext() ? others.next() : null;
                  if (patch == null
                      || other == null
                      || !Arrays.equals(patch.numbers(), other.numbers())) {
                    throw new StokesException(changed);
                  }
                  return patch.withData(
                      Stream.of(patch.data(), other.data())
                          .flatMap(Stream::of)
                          .toArray(double[][]::new));
                }));
  }

  /**
   * From the flows; the source, the content and the measure; and the content before; each with its
   * error.
   */
  private static Patch combined(
      Patch patch, Map<Long, Double> corrections, double ofSource, double ofStorage, double rate) {
    double[][] in = patch.data();
    double[][] out = new double[CONTENT_ERROR + 1][patch.size()];
    for (int cell = 0; cell < patch.size(); cell++) {
      boolean first = cell == 0 || patch.numbers()[cell] != patch.numbers()[cell - 1];
      double now = in[MADE + 2][cell];
      double then = in[MADE + 6][cell];
      out[MADE][cell] = in[MADE][cell];
      out[STORED][cell] = rate * (now - then);
      out[MEASURE][cell] = in[MADE + 4][cell];
      out[CONTENT_ERROR][cell] =
          in[MADE + 1][cell]
              + ofSource * Math.abs(in[MADE][cell])
              + rate
                  * (in[MADE + 3][cell]
                      + in[MADE + 7][cell]
                      + ofStorage * (Math.abs(now) + Math.abs(then)));
      out[1][cell] =
          in[1][cell]
              + (first && !corrections.isEmpty()
                  ? corrections.getOrDefault(patch.numbers()[cell], 0.0)
                  : 0);
      out[2][cell] = out[MADE][cell] - out[STORED][cell];
      out[0][cell] = out[1][cell] - out[2][cell];
      out[3][cell] = in[3][cell] + out[CONTENT_ERROR][cell];
      out[CellFlows.THROUGH][cell] = in[CellFlows.THROUGH][cell];
    }
    return patch.withData(out);
  }

  /**
   * The sums over the boundary. Where a patch has values of its own, its cells' outflows gain the
   * difference that those make.
   */
  private Ledger boundary(FormField flux, double rounding, Map<Long, Double> corrections) {
    CellComplex labelled = snapshot.labelledBoundary();
    int patches = labelled.layout().column(Layout.PATCH);
    int flows = labelled.layout().cellColumns();
    Parts<Patch> own =
        CellFlows.integrals(
            labelled,
            TOLERANCE,
            List.of(CellFlows.piece(flux, labelled, true), Cells.measure(labelled)));
    if (!snapshot.boundary().equals(mesh.boundary())) {
      CellComplex plain = mesh.boundary();
      beside(
              own,
              CellFlows.integrals(plain, TOLERANCE, List.of(CellFlows.piece(flux, plain, true))))
          .iterator()
          .forEachRemaining(
              patch -> {
                double[][] data = patch.data();
                IntStream.range(0, patch.size())
                    .forEach(
                        face ->
                            corrections.merge(
                                patch.numbers()[face],
                                data[flows][face] - data[data.length - 2][face],
                                Double::sum));
              });
    }
    return own.total(
        "flows through the boundary",
        Ledger::new,
        (ledger, patch) -> {
          double[][] data = patch.data();
          for (int face = 0; face < patch.size(); face++) {
            ledger.addFace(
                (int) data[patches][face],
                data[flows + 2][face],
                data[flows][face],
                data[flows + 1][face] + rounding * Math.abs(data[flows][face]));
          }
        },
        Ledger::merge);
  }

  /** The sums over all cells and faces. */
  Ledger ledger() {
    int coordinates = mesh.layout().coordinates();
    Parts.Add<Ledger, Patch> add =
        (ledger, patch) ->
            patch.forEachWhole((from, to) -> add(ledger, patch, from, to, coordinates));
    Ledger all = cells.total("balance of a mesh", Ledger::new, add, Ledger::merge).merge(faces);
    all.warnings.addAll(warnings);
    return all;
  }

  private static void add(Ledger ledger, Patch patch, int from, int to, int coordinates) {
    // The triangles of a polygon pass one flow on to each other.
    double through =
        patch.kind().dimension() == 3
            ? patch.sum(CellFlows.THROUGH, from, to)
            : Arrays.stream(patch.data()[CellFlows.THROUGH], from, to).max().orElse(0);
    if (ledger.addCell(
        patch.numbers()[from], patch.sum(0, from, to), through, patch.sum(3, from, to))) {
      ledger.residuals.where = patch.center(from, to, coordinates);
    }
    ledger.addContent(
        patch.sum(MADE, from, to), patch.sum(STORED, from, to), patch.sum(CONTENT_ERROR, from, to));
    ledger.measure.add(patch.sum(MEASURE, from, to));
  }

  Residuals residuals() {
    return new Residuals(mesh, cells);
  }
}

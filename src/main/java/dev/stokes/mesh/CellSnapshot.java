package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Parts;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A mesh whose file lists cells by their nodes. */
public final class CellSnapshot implements Snapshot {
  /** A cut that is off by less than this share of a cell needs no warning. */
  private static final double NEGLIGIBLE = 1e-7;

  private final CellComplex cells;
  private final List<String> warnings;
  private final List<Group> groups;
  private @Nullable Orientation orientation;
  private @Nullable CellComplex boundary;

  /** The snapshot of some cells. */
  public CellSnapshot(CellComplex cells, List<String> warnings, List<Group> groups) {
    this.cells = cells;
    this.warnings = List.copyOf(warnings);
    this.groups = groups;
  }

  private CellSnapshot with(CellComplex others) {
    return new CellSnapshot(others, warnings, groups);
  }

  private <G extends Group> List<G> groups(Class<G> kind) {
    return groups.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  @Override
  public CellComplex cells() {
    return cells;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public synchronized Orientation orientation() {
    if (orientation == null) {
      orientation = Orientation.of(cells);
    }
    return orientation;
  }

  @Override
  public synchronized CellComplex boundary() {
    if (boundary == null) {
      boundary =
          groups(Group.OfFaces.class).stream().anyMatch(Group.OfFaces::apart)
              ? labelledBoundary()
              : cells.boundary();
    }
    return boundary;
  }

  @Override
  public CellComplex labelledBoundary() {
    FaceLabels labels = labels();
    BitSet all = new BitSet();
    all.set(0, labels.sizes.length);
    return labelled(cells.boundary(), labels, all, labels.apart);
  }

  private FaceLabels labels() {
    return new FaceLabels(groups(Group.OfFaces.class), cells.layout().coordinates());
  }

  private CellComplex labelled(CellComplex faces, FaceLabels labels, BitSet wanted, BitSet valued) {
    Layout from = faces.layout();
    Layout to =
        valued.stream()
            .mapToObj(group -> groups(Group.OfFaces.class).get(group).layout())
            .reduce(from, Layout::union)
            .with(Layout.PATCH, true, 1, Layout.Role.HIDDEN);
    return CellComplex.lazy(
        to,
        faces.dimension(),
        0,
        () -> faces.cells().map(patch -> labels.label(patch, from, to, wanted, valued)));
  }

  @Override
  public List<List<String>> patches() {
    return groups(Group.OfFaces.class).stream().map(Group::names).toList();
  }

  @Override
  public List<List<String>> regions() {
    return groups(Group.OfCells.class).stream().map(Group::names).toList();
  }

  /** Cells that fill their space have an outside whatever their orientation. */
  private CellComplex upright() {
    return cells.axes().length == cells.dimension() && orientation().inverted() > 0
        ? Orientation.turn(cells)
        : cells;
  }

  @Override
  public Surface patch(String name) {
    BitSet wanted = new BitSet();
    IntStream.of(Snapshot.named("patch", name, patches())).forEach(wanted::set);
    FaceLabels labels = labels();
    CellComplex all = labelled(upright().boundary(), labels, wanted, wanted);
    int column = all.layout().column(Layout.PATCH);
    CellComplex faces =
        CellComplex.lazy(
            all.layout(),
            all.dimension(),
            0,
            () -> all.cells().map(patch -> patch.filter(face -> patch.data()[column][face] >= 0)));
    long listed = wanted.stream().mapToLong(group -> labels.sizes[group]).sum();
    if (faces.size() == 0) {
      throw new StokesException(
          "no face of the patch '"
              + name
              + "' lies on the boundary, so it has no outside; if it parts two regions, choose one with --region");
    }
    return new Surface(
        faces,
        faces.size() >= listed
            ? remarks()
            : remarks(
                "only %s of the %s faces of the patch '%s' lie on this boundary, and only those count"
                    .formatted(Numbers.count(faces.size()), Numbers.count(listed), name)));
  }

  private List<String> remarks(String... more) {
    return Stream.of(warnings.stream(), orientation().fold().stream(), Stream.of(more))
        .flatMap(texts -> texts)
        .toList();
  }

  /** A name such as {@code material=2} chooses by an array on cells. */
  @Override
  public Snapshot region(String name) {
    String[] sides = name.split("\\s*=\\s*", -1);
    Optional<Layout.Array> array =
        cells.layout().find(sides[0]).filter(one -> one.onCells() && one.components() == 1);
    Parts.Image<Patch, Patch> choice;
    if (sides.length == 2 && array.isPresent() && sides[1].matches("-?[0-9]{1,15}")) {
      int column = array.get().column();
      long value = Long.parseLong(sides[1]);
      choice = patch -> patch.filter(cell -> patch.data()[column][cell] == (double) value);
    } else {
      long[][] ranges =
          IntStream.of(Snapshot.named("region", name, regions()))
              .mapToObj(i -> groups(Group.OfCells.class).get(i).ranges().get())
              .toArray(long[][]::new);
      choice =
          patch ->
              patch.filter(
                  cell ->
                      Stream.of(ranges)
                          .anyMatch(own -> Group.OfCells.holds(own, patch.numbers()[cell])));
    }
    CellComplex chosen = cells.with(cells.listed().map(choice));
    if (chosen.size() == 0) {
      throw new StokesException("the region '" + name + "' has no cells");
    }
    return with(chosen);
  }

  @Override
  public Surface cut(Plane plane) {
    return cut(upright(), plane, remarks());
  }

  /** Cuts any cells. */
  static Surface cut(CellComplex cells, Plane plane, List<String> remarks) {
    Layout layout = cells.layout();
    if (cells.dimension() < 1
        || cells.dimension() > 3
        || plane.normal().length > layout.coordinates()) {
      throw new StokesException(
          "a plane in R^%s cannot cut cells of dimension %s in R^%s"
              .formatted(plane.normal().length, cells.dimension(), layout.coordinates()));
    }
    Extent extent = cells.extent();
    double lowest = -plane.offset();
    double rounding = 0;
    for (int axis = 0; axis < plane.normal().length; axis++) {
      double weight = plane.normal()[axis];
      lowest += weight * (weight > 0 ? extent.lower(axis) : extent.upper(axis));
      // Stored digits may have moved a plane of vertices a little, but never by a share of a cell.
      double size = Math.max(-extent.lower(axis), extent.upper(axis));
      rounding +=
          Math.abs(weight)
              * (1e-14 * size
                  + Math.min(
                      Math.min(extent.rounding(axis), 0x1p-24) * size, 1e-4 * extent.widest(axis)));
    }
    double onPlane = Math.max(Double.MIN_NORMAL, rounding) * (lowest >= -rounding ? -1 : 1);
    Parts<PlaneCut.Result> cuts =
        cells.cells().map(patch -> PlaneCut.of(patch, layout, plane, onPlane, true)).stored(0);
    double mismatch =
        cuts.total(
                "cut of a mesh",
                () -> new double[1],
                (most, cut) -> most[0] = Math.max(most[0], cut.mismatch()),
                (a, b) -> a[0] > b[0] ? a : b)[0];
    CellComplex faces =
        CellComplex.lazy(
            Faces.layout(layout),
            cells.dimension() - 1,
            0,
            () ->
                cuts.flatMap(PlaneCut.Result::patches)
                    .step((part, patches) -> Patches.joined(patches)));
    if (faces.size() == 0) {
      throw new StokesException(
          "the plane misses the mesh, which lies in " + extent.box(layout.coordinates()));
    }
    List<String> warnings = new ArrayList<>(remarks);
    if (mismatch > NEGLIGIBLE) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the cut follows warped or curved cells only to within %.0e of a cell's size or data, and the error leaves that out",
              mismatch));
    }
    return new Surface(faces, warnings);
  }

  @Override
  public Surface facesAcross(Plane plane) {
    throw new StokesException(
        "only a case with fluxes on faces has faces across a plane; cut this mesh instead");
  }

  @Override
  public Snapshot oriented(boolean welded) {
    return with(welded ? Orientation.repair(cells) : Orientation.turn(cells));
  }

  @Override
  public Snapshot on(Cluster cluster) {
    return with(cells.on(cluster));
  }
}

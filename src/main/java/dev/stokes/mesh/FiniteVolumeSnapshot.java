package dev.stokes.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A finite-volume case at one time. Nothing is read until it is needed, and then each rank is read
 * where it is worked on, so the case need not fit anywhere.
 */
public final class FiniteVolumeSnapshot implements Snapshot {
  /** Ranks whose cells would take more than this are turned into patches by Spark. */
  private static final double MAX_DRIVER_BYTES = 100e6;

  /**
   * What the driver knows of the case.
   *
   * @param ranks gives the ranks, for the driver or for a cluster's tasks
   * @param layout the arrays that are wanted
   * @param massFluxes those of its fluxes that carry a mass, and not a volume
   * @param bytes the size of its files
   * @param spark starts Spark for a large case, unless the user has ruled that out
   */
  public record Source(
      Function<Optional<Cluster>, List<Rank>> ranks,
      Layout layout,
      Set<String> massFluxes,
      List<List<String>> patches,
      List<String> cellZones,
      List<String> faceZones,
      List<String> warnings,
      double bytes,
      Supplier<Optional<Cluster>> spark) {}

  private final Source source;
  private final List<String> zones;
  private final Optional<Cluster> cluster;
  private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  private final List<Faults> fromTasks = new CopyOnWriteArrayList<>();
  private final CellComplex cells;
  private final CellComplex boundary;
  private @Nullable Orientation orientation;

  /** The whole case. */
  public FiniteVolumeSnapshot(Source source) {
    this(source, List.of(), Optional.empty());
  }

  private FiniteVolumeSnapshot(Source source, List<String> zones, Optional<Cluster> cluster) {
    this.source = source;
    this.zones = zones;
    this.cluster = cluster;
    warnings.addAll(source.warnings);
    cells =
        CellComplex.lazy(
            source.layout,
            3,
            3 * source.bytes,
            () -> patches(null, false, FiniteVolumes::cellPatches));
    // A face that is listed twice bounds the mesh once, unless each listing has a part of a flux.
    boolean flux =
        source.layout.visible().stream().anyMatch(array -> array.role() == Layout.Role.FLUX);
    boundary =
        faces(
            null,
            rank ->
                rank.facePatches(
                    face -> !flux && rank.mesh().repeated().get(face) ? 0 : rank.outward(face)));
  }

  /** What the driver knows of the case. */
  public Source source() {
    return source;
  }

  /** Where the ranks are read: as chosen, or on Spark if there are several and they pass a size. */
  public Optional<Cluster> cluster(double bytes, double most) {
    return cluster.or(() -> bytes > most ? source.spark.get() : Optional.empty());
  }

  private boolean isDecomposed() {
    return source.ranks.apply(Optional.empty()).size() > 1;
  }

  /** Where the cells are held once they are patches. */
  public Optional<Cluster> holder() {
    return cluster(isDecomposed() ? source.bytes : 0, MAX_DRIVER_BYTES);
  }

  /** Whether some cells are left out. */
  public boolean isRegion() {
    return !zones.isEmpty();
  }

  /**
   * Does some work on each rank, which has the arrays of a layout.
   *
   * @param coupled whether the work needs the cells across periodic faces and those of other ranks
   */
  public <R> Parts<R> onRanks(
      Optional<Cluster> where,
      Layout layout,
      @Nullable Plane plane,
      boolean coupled,
      Parts.Change<FiniteVolumes, R> work) {
    Parts<Rank> ranks = Parts.each(where, source.ranks.apply(where));
    ArrayList<String> chosen = new ArrayList<>(zones);
    Parts.Change<Rank, FiniteVolumes> load =
        rank -> {
          FiniteVolumes volumes = new FiniteVolumes(rank, layout);
          chosen.forEach(volumes::restrictTo);
          if (plane != null) {
            volumes.split(plane);
          }
          return List.of(volumes);
        };
    if (ranks.count() == 1 || !(coupled || isRegion() || plane != null)) {
      boolean periodic = coupled && ranks.count() == 1;
      return ranks.flatMap(
          rank -> {
            FiniteVolumes volumes = load.apply(rank).get(0);
            if (periodic) {
              volumes.receive(volumes.parcels());
            }
            return work.apply(volumes);
          });
    }
    return ranks.zip(
        ranks.flatMap(rank -> load.apply(rank).get(0).parcels()).deliver(ranks.count()),
        (rank, parcels) -> {
          FiniteVolumes volumes = load.apply(rank.next()).get(0);
          volumes.receive(Iterators.toList(parcels));
          return work.apply(volumes).iterator();
        });
  }

  private Parts<Patch> patches(
      @Nullable Plane plane, boolean faces, Parts.Change<FiniteVolumes, Patch> work) {
    Optional<Cluster> where =
        faces
            ? cluster(
                source.bytes, isDecomposed() ? 10 * MAX_DRIVER_BYTES : Double.POSITIVE_INFINITY)
            : holder();
    boolean data =
        source.layout.visible().stream().anyMatch(array -> array.role() == Layout.Role.DATA);
    Faults notes = where.map(Faults::new).orElse(null);
    Set<String> here = notes == null ? warnings : new HashSet<>();
    Parts<Patch> found =
        onRanks(
            where,
            source.layout,
            plane,
            faces && data,
            rank -> {
              rank.warnings(faces).forEach(notes == null ? here::add : notes::warn);
              return work.apply(rank);
            });
    if (notes != null) {
      fromTasks.add(notes);
    }
    return where.isPresent() ? found : Parts.of(Iterators.toList(found.iterator()));
  }

  private CellComplex faces(@Nullable Plane plane, Parts.Change<FiniteVolumes, Patch> work) {
    return CellComplex.lazy(
        FiniteVolumes.faceLayout(source.layout), 2, 0, () -> patches(plane, true, work));
  }

  private Surface surface(CellComplex faces, String ifEmpty) {
    if (faces.size() == 0) {
      throw new StokesException(ifEmpty);
    }
    return new Surface(faces, warnings());
  }

  @Override
  public CellComplex cells() {
    return cells;
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(
            List.copyOf(warnings).stream(),
            fromTasks.stream().flatMap(notes -> notes.warnings().stream()))
        .distinct()
        .toList();
  }

  @Override
  public CellComplex boundary() {
    return boundary;
  }

  @Override
  public CellComplex labelledBoundary() {
    return boundary;
  }

  /** A zone of faces counts as a patch, and faces as the zone does. */
  @Override
  public List<List<String>> patches() {
    return Stream.concat(source.patches.stream(), source.faceZones.stream().map(List::of)).toList();
  }

  @Override
  public List<List<String>> regions() {
    return source.cellZones.stream().map(List::of).toList();
  }

  @Override
  public Surface patch(String name) {
    int[] wanted = Snapshot.named("patch", name, patches());
    boolean zone = wanted[0] >= source.patches.size();
    return surface(
        faces(
            null,
            rank -> {
              int[] signs = zone ? rank.zoneSigns(name) : new int[0];
              return rank.facePatches(
                  face ->
                      zone
                          ? signs[face]
                          : Arrays.binarySearch(wanted, rank.patch(face)) < 0
                              ? 0
                              : rank.outward(face));
            }),
        "the patch '" + name + "' has no faces" + (isRegion() ? " in this region" : ""));
  }

  @Override
  public Snapshot region(String name) {
    Snapshot.named("region", name, regions());
    return new FiniteVolumeSnapshot(
        source, Stream.concat(zones.stream(), Stream.of(name)).toList(), cluster);
  }

  @Override
  public Surface cut(Plane plane) {
    Layout layout = source.layout;
    List<Layout.Array> kept =
        layout.arrays().stream().filter(array -> array.role() != Layout.Role.FLUX).toList();
    Layout plain = Layout.of(3).union(new Layout(3, kept));
    return CellSnapshot.cut(
        kept.size() == layout.arrays().size()
            ? cells
            : cells.with(
                plain,
                cells
                    .cells()
                    .map(
                        patch ->
                            patch.withData(
                                plain.arrange(layout, true, patch.data(), patch.size())))),
        plane,
        warnings());
  }

  @Override
  public Surface facesAcross(Plane plane) {
    if (plane.normal().length > 3) {
      throw new StokesException(
          "a plane in R^" + plane.normal().length + " cannot cut cells in R^3");
    }
    return surface(
        faces(plane, rank -> rank.facePatches(rank::acrossPlane)),
        "no two neighboring cells have their centers on opposite sides of the plane");
  }

  /** Every face points out of its owner already. */
  @Override
  public Snapshot oriented(boolean welded) {
    return this;
  }

  @Override
  public synchronized Orientation orientation() {
    if (orientation == null) {
      orientation = Orientation.ofEachCell(cells);
    }
    return orientation;
  }

  @Override
  public Snapshot on(Cluster other) {
    return new FiniteVolumeSnapshot(source, zones, Optional.of(other));
  }

  @Override
  public double rounding(Layout.Array flux) {
    Rank first = source.ranks.apply(Optional.empty()).get(0);
    return Math.max(0, first.values(flux, first::mesh).rounding());
  }
}

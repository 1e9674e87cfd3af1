package dev.stokes.io.foam;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.Numerals;
import dev.stokes.io.file.RemoteFile;
import dev.stokes.io.file.SharedDisks;
import dev.stokes.io.file.Storage;
import dev.stokes.io.mesh.MeshFormats;
import dev.stokes.io.mesh.Series;
import dev.stokes.io.mesh.Times;
import dev.stokes.mesh.FiniteVolumeSnapshot;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Rank;
import dev.stokes.mesh.Snapshot;
import dev.stokes.symbolic.interval.Interval;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * An OpenFOAM case. The driver lists its folders and reads headers; tasks read the rest. Not
 * thread-safe.
 */
public final class FoamCase implements Series {
  /** The files of a mesh that count only if they are as recent as its faces. */
  private static final List<String> OPTIONAL =
      List.of(
          "cellZones",
          "faceZones",
          "cellProcAddressing",
          "faceProcAddressing",
          "pointProcAddressing");

  private static final Map<String, Integer> COMPONENTS =
      Map.of(
          "volScalarField",
          1,
          "volVectorField",
          3,
          "volSphericalTensorField",
          1,
          "volSymmTensorField",
          6,
          "volTensorField",
          9);

  /** About how much a gzipped file grows. */
  private static final int INFLATION = 4;

  private final Storage storage;
  private final Location root;
  private final boolean maySubmit;

  /** Those with more times first, so that the times of a run come from one if they can. */
  private final List<Decomposition> decompositions;

  private final UUID reading = UUID.randomUUID();
  private @Nullable Broadcast<SerializableConfiguration> shared;

  private FoamCase(Storage storage, Location root, String region, boolean maySubmit)
      throws IOException {
    this.storage = storage;
    this.root = root;
    this.maySubmit = maySubmit;
    decompositions = new ArrayList<>(Decomposition.in(root, region));
    decompositions.sort(Comparator.comparingInt(one -> -one.times.size()));
  }

  /**
   * The case at a path, if there is one: its folder, a .foam file in that, or for one region of
   * several, constant/NAME.
   *
   * @param maySubmit whether a large case may start Spark
   */
  public static Optional<Series> at(Storage storage, Location path, boolean maySubmit)
      throws IOException {
    if (!path.isDirectory()) {
      return path.name().matches("(?is).*\\.(open)?foam")
          ? Optional.of(new FoamCase(storage, parent(path), "", maySubmit))
          : Optional.empty();
    }
    Set<String> entries = path.list().keySet();
    if (!path.path().isRoot()
        && path.path().getParent().getName().equals("constant")
        && !path.path().getName().equals("polyMesh")
        && !entries.contains("cells")) {
      return Optional.of(
          new FoamCase(storage, parent(parent(path)), path.path().getName(), maySubmit));
    }
    boolean isCase =
        entries.contains("constant")
            || entries.contains("system")
            || entries.stream().anyMatch(Decomposition::holdsRanks);
    return isCase && !entries.contains("cells")
        ? Optional.of(new FoamCase(storage, path, "", maySubmit))
        : Optional.empty();
  }

  private static Location parent(Location path) {
    String name = path.name().replaceFirst("/*[^/]+/*$", "");
    return new Location(name.isEmpty() ? "." : name, path.system(), path.path().getParent(), null);
  }

  @Override
  public List<Double> times() {
    return decompositions.stream()
        .flatMap(one -> one.times.keySet().stream())
        .distinct()
        .sorted()
        .toList();
  }

  private Decomposition holding(OptionalDouble time) throws IOException {
    List<Decomposition> some =
        decompositions.stream()
            .filter(one -> time.isEmpty() || one.times.containsKey(time.getAsDouble()))
            .toList();
    for (Decomposition one : some) {
      if (one.instanceOf("owner", one.instances(time)).isPresent()) {
        return one;
      }
    }
    return some.get(0);
  }

  @Override
  public MeshFormats.Mesh at(OptionalDouble wantedTime, Predicate<String> wanted) {
    Times times = Times.choose(root.name(), times(), wantedTime);
    return root.reading(
        folder ->
            new MeshFormats.Mesh(
                new Time(holding(times.chosen()), times.chosen()).snapshot(wanted), 0, times));
  }

  /** The folders' names are rounded, and the file uniform/time is not. */
  @Override
  public Interval between(double earlier, double later) {
    List<Optional<FoamDictionary>> clocks =
        Stream.of(earlier, later).map(time -> root.reading(folder -> clock(time))).toList();
    double[] values = {earlier, later};
    double[] steps = {earlier == 0 ? 0 : Double.NaN, Double.NaN};
    for (int i = 0; i < 2; i++) {
      double value =
          clocks
              .get(i)
              .flatMap(clock -> clock.word("value"))
              .map(Numerals::decimal)
              .orElse(Double.NaN);
      values[i] = Math.abs(value - values[i]) < (later - earlier) / 2 ? value : values[i];
      steps[i] =
          clocks
              .get(i)
              .flatMap(clock -> clock.word("index"))
              .map(Numerals::decimal)
              .orElse(steps[i]);
    }
    return new Interval(values[1] - values[0], (long) (steps[1] - steps[0]));
  }

  private Optional<FoamDictionary> clock(double time) throws IOException {
    Decomposition ranks = holding(OptionalDouble.of(time));
    FoamFiles files =
        onDriver(
            ranks, 0, ranks.files(0, Objects.requireNonNull(ranks.times.get(time)), "uniform"));
    return Optional.of("time").filter(files::has).map(role -> files.dictionary(role, ""));
  }

  private FoamFiles onDriver(Decomposition ranks, int rank, Map<String, RemoteFile> files) {
    Configuration hadoop = storage.hadoop();
    Decomposition.Folder folder = ranks.ranks.get(rank);
    return new FoamFiles(
        folder.location().name(), folder.block(), files, root.path(), () -> hadoop);
  }

  /** The same ranks with files that tasks can open. */
  private List<FoamFiles> forTasks(Cluster cluster, List<FoamFiles> ranks) {
    Broadcast<SerializableConfiguration> hadoop =
        shared != null
            ? shared
            : cluster.context().broadcast(new SerializableConfiguration(storage.hadoop()));
    shared = hadoop;
    List<RemoteFile> all =
        ranks.stream().flatMap(rank -> rank.files().values().stream()).distinct().toList();
    List<RemoteFile> sent = root.reading(folder -> SharedDisks.forTasks(cluster, all));
    Map<RemoteFile, RemoteFile> versions = new HashMap<>();
    IntStream.range(0, all.size()).forEach(i -> versions.put(all.get(i), sent.get(i)));
    return ranks.stream()
        .map(
            rank -> {
              Map<String, RemoteFile> files = new TreeMap<>(rank.files());
              files.replaceAll((role, file) -> versions.getOrDefault(file, file));
              return new FoamFiles(
                  rank.name(), rank.block(), files, rank.root(), () -> hadoop.value().value());
            })
        .toList();
  }

  /** The files of one time, as they are gathered. */
  private final class Time {
    private final Decomposition ranks;
    private final OptionalDouble time;
    private final List<FoamFiles> files = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Set<String> massFluxes = new TreeSet<>();
    private Layout layout = Layout.of(3).marked(Layout.FINITE_VOLUME);

    Time(Decomposition ranks, OptionalDouble time) {
      this.ranks = ranks;
      this.time = time;
      IntStream.range(0, ranks.ranks.size())
          .forEach(rank -> files.add(onDriver(ranks, rank, new TreeMap<>())));
    }

    /** Gives every rank a file, which must be there. */
    private void add(String role, String instance, String inner, String name) throws IOException {
      for (int rank = 0; rank < files.size(); rank++) {
        RemoteFile file = ranks.files(rank, instance, inner).get(name);
        if (file == null) {
          throw ranks
              .folder(rank, instance, inner)
              .child(name)
              .refuse(
                  "the file is missing"
                      + (files.size() > 1 && rank > 0 ? ", so the ranks disagree" : ""));
        }
        files.get(rank).files().put(role, file);
      }
    }

    private void addMesh() throws IOException {
      List<String> instances = ranks.instances(time);
      if (ranks.instanceOf("owner", instances).isEmpty()
          && ranks.instanceOf("faces", instances).isEmpty()) {
        throw noMesh();
      }
      for (String role : PolyMeshFiles.REQUIRED) {
        add(role, ranks.instanceOf(role, instances).orElse("constant"), "polyMesh", role);
      }
      List<String> recent =
          instances.subList(
              0, instances.indexOf(ranks.instanceOf("faces", instances).orElseThrow()) + 1);
      for (String role : OPTIONAL) {
        Optional<String> instance = ranks.instanceOf(role, recent);
        if (instance.isPresent() && (files.size() > 1 || role.endsWith("Zones"))) {
          add(role, instance.get(), "polyMesh", role);
        }
      }
    }

    private StokesException noMesh() throws IOException {
      List<String> regions = new ArrayList<>();
      Location constant = root.child("constant");
      for (String name : constant.exists() ? constant.list().keySet() : Set.<String>of()) {
        if (constant.child(name).isDirectory() && constant.child(name + "/polyMesh").exists()) {
          regions.add(constant.child(name).name());
        }
      }
      return root.refuse(
          regions.isEmpty()
              ? "the case has no mesh: constant/polyMesh is missing or empty"
              : "the case has several meshes; give one of " + String.join(", ", regions));
    }

    private void addFields(String instance, Predicate<String> wanted, boolean lenient)
        throws IOException {
      // A field that only a later rank has shows that the first is incomplete.
      Map<String, RemoteFile> listed = new TreeMap<>(ranks.files(files.size() - 1, instance, ""));
      listed.putAll(ranks.files(0, instance, ""));
      for (String title : listed.keySet()) {
        if (wanted.test(Layout.nameOf(title))) {
          try {
            addField(instance, title);
          } catch (StokesException e) {
            if (!lenient) {
              throw e;
            }
            warnings.add(e.getMessage() + ", so the array is skipped");
          }
        }
      }
    }

    private void addField(String instance, String title) throws IOException {
      String role = FoamRank.FIELD + "?";
      add(role, instance, "", title);
      String name = files.get(0).file(role).name();
      String declared = files.get(0).read(role, file -> file.type);
      String type = declared.replaceFirst("::Internal$", "");
      boolean flux = declared.equals("surfaceScalarField");
      if (!flux && !COMPONENTS.containsKey(type)) {
        throw new StokesException(
            name
                + ": "
                + (declared.isEmpty()
                    ? "the file is truncated, or has no header"
                    : "its class "
                        + Lines.quote(declared)
                        + " is neither a field on cells nor a flux"));
      }
      String list = type.equals(declared) ? "internalField" : "value";
      List<String> units = files.get(0).dictionary(role, list).words("dimensions");
      layout =
          layout.with(
              title,
              true,
              COMPONENTS.getOrDefault(type, 3),
              flux ? Layout.Role.FLUX : Layout.Role.DATA);
      String array = layout.arrays().get(layout.arrays().size() - 1).name();
      files.forEach(rank -> rank.files().put(FoamRank.FIELD + array, rank.files().remove(role)));

      if (flux && !units.isEmpty() && (units.get(0).equals("1") || units.get(0).contains("kg"))) {
        massFluxes.add(array);
      }
    }

    private List<String> zones(String role) {
      return files.get(0).has(role)
          ? List.copyOf(files.get(0).read(role, FoamFile::dictionaries).keySet())
          : List.of();
    }

    Snapshot snapshot(Predicate<String> wanted) throws IOException {
      addMesh();
      // No field has an empty name, so only a reader of all of them wants that.
      boolean lenient = wanted.test("");
      if (time.isPresent()) {
        addFields(Objects.requireNonNull(ranks.times.get(time.getAsDouble())), wanted, lenient);
      }
      files.forEach(rank -> rank.files().remove(FoamRank.FIELD + "?"));
      List<FoamPatch> patches =
          new PolyMeshFiles(files.get(0), 0, files.size())
              .patches().stream().filter(FoamPatch::isPhysical).toList();
      List<String> names = patches.stream().map(FoamPatch::name).toList();
      Map<Optional<Cluster>, List<Rank>> known = new ConcurrentHashMap<>();
      return new FiniteVolumeSnapshot(
          new FiniteVolumeSnapshot.Source(
              cluster ->
                  known.computeIfAbsent(
                      cluster,
                      key -> {
                        List<FoamFiles> own =
                            cluster.map(spark -> forTasks(spark, files)).orElse(files);
                        return IntStream.range(0, own.size())
                            .<Rank>mapToObj(
                                rank ->
                                    new FoamRank(
                                        own.get(rank), rank, own.size(), names, lenient, reading))
                            .toList();
                      }),
              layout.withParts(),
              massFluxes,
              patches.stream()
                  .map(
                      patch ->
                          Stream.concat(Stream.of(patch.name()), patch.groups().stream())
                              .distinct()
                              .toList())
                  .toList(),
              zones("cellZones"),
              zones("faceZones"),
              warnings,
              files.stream()
                  .flatMap(rank -> rank.files().values().stream())
                  .distinct()
                  .mapToDouble(
                      file ->
                          (double) file.length() * (file.name().endsWith(".gz") ? INFLATION : 1))
                  .sum(),
              () ->
                  maySubmit ? Optional.of(new Cluster(storage.spark().get())) : Optional.empty()));
    }
  }
}

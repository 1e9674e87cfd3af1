package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Parts;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.RemoteFile;
import dev.stokes.io.file.SharedDisks;
import dev.stokes.io.file.Storage;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.CellSnapshot;
import dev.stokes.mesh.Faults;
import dev.stokes.mesh.Group;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Patch;
import dev.stokes.mesh.Welding;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Follows files that list others down to those that hold cells, and reads them as one mesh. Unless
 * they are small, each piece is read by a task of its own.
 */
final class Pieces {
  private static final long MAX_DRIVER_BYTES = 16 << 20;

  /** A series of blocks of pieces is three deep. */
  private static final int MAX_DEPTH = 8;

  private static final int MAX_FILES = 200_000;

  /**
   * A file that another lists.
   *
   * @param names those of its block, and then of the blocks around that
   */
  record Entry(String path, OptionalDouble time, List<String> names) {}

  /** A file with cells. It is a block if a list gives it a time or a name, and else a piece. */
  private record Leaf(Location file, List<String> names, boolean piece) {
    String extension() {
      return MeshFormats.extension(file.path().getName());
    }
  }

  private final Storage storage;
  private final OptionalDouble wanted;
  private final List<Leaf> leaves = new ArrayList<>();
  private Times times = Times.NONE;
  private int opened;

  private Pieces(Storage storage, OptionalDouble wanted) {
    this.storage = storage;
    this.wanted = wanted;
  }

  static MeshFormats.Mesh read(Storage storage, Location file, OptionalDouble time)
      throws IOException {
    String extension = MeshFormats.extension(file.name());
    if (!MeshFormats.INDEXES.containsKey(extension)) {
      return MeshFormats.Mesh.of(file.name(), parse(extension, file, time));
    }
    Pieces pieces = new Pieces(storage, time);
    pieces.follow(file, extension, List.of(), new ArrayDeque<>());
    long bytes = 0;
    for (Leaf leaf : pieces.leaves) {
      bytes += leaf.file.length();
    }
    boolean spread =
        bytes > MAX_DRIVER_BYTES && (pieces.solids().size() > 1 || pieces.leaves.get(0).piece);
    MeshFormats.Mesh mesh =
        spread ? pieces.onSpark(file, bytes) : MeshFormats.Mesh.of(file.name(), pieces.onDriver());
    return pieces.times.all().isEmpty()
        ? mesh
        : new MeshFormats.Mesh(mesh.snapshot(), mesh.leftOut(), pieces.times);
  }

  private static Listing parse(String extension, Location file, OptionalDouble time)
      throws IOException {
    try (InputStream in = file.open()) {
      return MeshFormats.parse(extension, new Source(file.name(), in, time, file));
    }
  }

  private void follow(Location file, String extension, List<String> names, Deque<Path> open)
      throws IOException {
    if (open.contains(file.path()) || open.size() == MAX_DEPTH) {
      throw file.refuse("the files that list each other form a loop");
    }
    Source source;
    List<Entry> entries;
    try (InputStream in = file.open()) {
      source = new Source(file.name(), in, wanted, file);
      entries = Objects.requireNonNull(MeshFormats.INDEXES.get(extension)).read(file.name(), in);
    }
    List<Double> stored = entries.stream().flatMap(entry -> entry.time.stream().boxed()).toList();
    Times own =
        stored.isEmpty()
            ? Times.NONE
            : Times.choose(
                file.name(), stored, times.all().isEmpty() ? wanted : OptionalDouble.empty());
    times = times.all().isEmpty() ? own : times;
    open.push(file.path());
    for (Entry entry : entries) {
      if (entry.time.isEmpty() || entry.time.equals(own.chosen())) {
        if (++opened > MAX_FILES) {
          throw file.refuse("it leads to more than " + Numbers.count(MAX_FILES) + " files");
        }
        Leaf leaf =
            new Leaf(
                source.sibling(entry.path),
                Stream.concat(entry.names.stream(), names.stream()).distinct().toList(),
                extension.startsWith("pvt"));
        if (MeshFormats.INDEXES.containsKey(leaf.extension())) {
          follow(leaf.file, leaf.extension(), leaf.names, open);
        } else {
          leaves.add(leaf);
        }
      }
    }
    open.pop();
  }

  /** A piece's own name need not tell its format. */
  private static String format(String extension, boolean piece) {
    return piece ? "vtu" : extension;
  }

  private static Listing read(Leaf leaf) throws IOException {
    return parse(format(leaf.extension(), leaf.piece), leaf.file, OptionalDouble.empty());
  }

  private Listing onDriver() throws IOException {
    List<Listing> all = new ArrayList<>();
    double held = 0;
    for (Leaf leaf : leaves) {
      all.add(read(leaf));
      held += all.get(all.size() - 1).bytes();
      CellComplex.checkFits(leaves.size() == 1 ? 0 : held / 3);
    }
    return Listing.joined(all, leaves.stream().map(Leaf::names).toList());
  }

  /**
   * The leaves for tasks to read. Surfaces beside other blocks are patches, which the driver holds.
   */
  private List<Leaf> solids() {
    List<Leaf> solids = leaves.stream().filter(leaf -> !leaf.extension().equals("vtp")).toList();
    return solids.isEmpty() ? leaves : solids;
  }

  private MeshFormats.Mesh onSpark(Location file, long bytes) throws IOException {
    Cluster cluster = new Cluster(storage.spark().get());
    List<Leaf> solids = solids();
    List<Group> groups = new ArrayList<>();
    List<RemoteFile> files = new ArrayList<>();
    ArrayList<String> formats = new ArrayList<>();
    Listing first = Listing.joined(List.of());
    for (Leaf leaf : leaves) {
      if (solids.size() < leaves.size() && leaf.extension().equals("vtp")) {
        groups.add(read(leaf).asPatch(leaf.names));
      } else {
        first = first.patches().isEmpty() ? read(leaf) : first;
        groups.add(Listing.region(files.size(), leaf.names));
        files.add(RemoteFile.of(leaf.file));
        formats.add(format(leaf.extension(), leaf.piece));
      }
    }
    if (first.patches().isEmpty()) {
      throw file.refuse("the file has no cells");
    }
    // Any piece may hold polyhedra.
    Layout layout = first.dimension() == 3 ? first.layout().withParts() : first.layout();
    int dimension = first.dimension();
    SerializableConfiguration hadoop = new SerializableConfiguration(storage.hadoop());
    Faults faults = new Faults(cluster);
    Parts<Patch> patches =
        Parts.spread(cluster, SharedDisks.forTasks(cluster, files), files.size())
            .<Patch>step(
                (number, own) -> {
                  RemoteFile piece = own.next();
                  try {
                    Listing listing =
                        piece.read(
                            hadoop.value(),
                            in -> MeshFormats.parse(formats.get(number), piece.name(), in));
                    listing.warnings().forEach(faults::warn);
                    surplus(listing, layout, dimension)
                        .forEach(what -> faults.warn(piece.name() + ": " + what));
                    return listing.asPiece(number, layout).stream().map(Patch::compact).iterator();
                  } catch (StokesException e) {
                    faults.add(number, String.valueOf(e.getMessage()));
                    return Collections.emptyIterator();
                  }
                })
            .stored(8.0 * (double) bytes);
    CellComplex cells =
        CellComplex.of(
            layout,
            files.size() == 1
                ? patches
                : Welding.ofPieces(patches, layout.coordinates(), (double) bytes / 20),
            regular -> regular.stored(8.0 * (double) bytes));
    faults.check();
    groups.removeIf(group -> group.names().isEmpty());
    return new MeshFormats.Mesh(
        new CellSnapshot(cells, faults.warnings(), Listing.merged(groups)), 0, first.times());
  }

  /** What a piece has that the whole, which follows its first piece, has no place for. */
  private static List<String> surplus(Listing piece, Layout whole, int dimension) {
    List<String> lost = new ArrayList<>();
    piece.layout().visible().stream()
        .filter(array -> whole.counterpart(piece.layout(), array).isEmpty())
        .forEach(
            array ->
                lost.add(
                    "the array '" + array.name() + "' is skipped, since the first piece lacks it"));
    if (piece.dimension() >= 0 && piece.dimension() != dimension) {
      lost.add(
          "its cells have dimension %s and those of the first piece %s, and only the higher count"
              .formatted(piece.dimension(), dimension));
    }
    if (!piece.groups().isEmpty()) {
      lost.add(
          "its groups of cells and faces are skipped, since the pieces are too large for the driver");
    }
    return lost;
  }
}

package dev.stokes.mesh;

import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Limits;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A sum of cells of one dimension, with their data. Empty cells, repeats, the boundary and the
 * extent are each found when first needed, and kept. Safe to share between threads.
 */
public final class CellComplex {
  /** The cells of a parallel run are numbered from this many times their piece's number. */
  public static final long PIECE = 10_000_000_000L;

  private final Layout layout;
  private final int dimension;
  private final Supplier<Parts<Patch>> source;
  private @Nullable Listed listed;

  /** The cells that count, and the census of all. */
  private record Listed(Parts<Patch> patches, Census census) {}

  /** Whether no cell can repeat, as in a boundary. */
  private final boolean distinct;

  private @Nullable CellComplex summed;
  private @Nullable Extent extent;
  private @Nullable CellGroupBy faces;
  private @Nullable CellComplex boundary;

  /** The cells of each kind whose weight is not 0, the others, and their size. */
  private static final class Census implements Serializable {
    private static final long serialVersionUID = 1L;

    final TreeMap<CellKind, Long> counts = new TreeMap<>();
    long empty;
    double bytes;

    void add(Patch patch) {
      long full = DoubleStream.of(patch.weights()).filter(weight -> weight != 0).count();
      counts.merge(patch.kind(), full, Long::sum);
      empty += patch.size() - full;
      bytes += patch.bytes();
    }

    Census merge(Census other) {
      other.counts.forEach((kind, count) -> counts.merge(kind, count, Long::sum));
      empty += other.empty;
      bytes += other.bytes;
      return this;
    }
  }

  private CellComplex(
      Layout layout, int dimension, Supplier<Parts<Patch>> source, boolean distinct) {
    this.layout = layout;
    this.dimension = dimension;
    this.source = source;
    this.distinct = distinct;
  }

  private static Census count(Parts<Patch> patches) {
    return patches.total("cells of a mesh", Census::new, Census::add, Census::merge);
  }

  private Listed list(Parts<Patch> patches, Census all) {
    int top = dimension;
    boolean mixed = all.counts.keySet().removeIf(kind -> kind.dimension() < top);
    all.counts.values().removeIf(count -> count == 0);
    return new Listed(
        !mixed && all.empty == 0
            ? patches
            : patches.flatMap(
                patch ->
                    patch.kind().dimension() < top
                        ? List.of()
                        : nonEmpty(patch.filter(cell -> patch.weights()[cell] != 0))),
        all);
  }

  private synchronized Listed list() {
    if (listed == null) {
      Parts<Patch> patches = source.get();
      listed = list(patches, count(patches));
    }
    return listed;
  }

  private Census census() {
    return list().census;
  }

  private static List<Patch> nonEmpty(Patch patch) {
    return patch.size() == 0 ? List.of() : List.of(patch);
  }

  /**
   * The sum of those of the driver's cells that have the highest dimension, or at least this one.
   */
  public static CellComplex of(Layout layout, int leastDimension, List<Patch> patches) {
    int top =
        patches.stream()
            .mapToInt(patch -> patch.kind().dimension())
            .reduce(leastDimension, Math::max);
    return new CellComplex(layout, top, () -> regular(cut(Parts.of(patches), layout)), false);
  }

  /**
   * The same for Spark's cells, which a job reads now.
   *
   * @param keep says how to keep the cells once they are in their regular form
   */
  public static CellComplex of(
      Layout layout, Parts<Patch> patches, UnaryOperator<Parts<Patch>> keep) {
    Parts<Patch> kept = keep.apply(regular(cut(patches, layout)));
    Census all = count(kept);
    CellComplex mesh =
        new CellComplex(
            layout, all.counts.isEmpty() ? 0 : all.counts.lastKey().dimension(), () -> kept, false);
    mesh.listed = mesh.list(kept, all);
    return mesh;
  }

  private static Parts<Patch> cut(Parts<Patch> patches, Layout layout) {
    return patches.flatMap(patch -> Polygons.cut(patch, layout.coordinates(), false));
  }

  private static Parts<Patch> regular(Parts<Patch> patches) {
    return patches.flatMap(patch -> nonEmpty(patch.sorted()));
  }

  /** Distinct cells of one dimension, which are made when they are first needed. */
  public static CellComplex lazy(
      Layout layout, int dimension, double bytes, Supplier<Parts<Patch>> patches) {
    return new CellComplex(layout, dimension, () -> regular(patches.get()).stored(bytes), true);
  }

  /** Refuses a part of a mesh that one process cannot hold. */
  public static void checkFits(double bytes) {
    Limits.checkFitsOneProcess(
        "the mesh (give it as Parquet tables, PVTU pieces or a decomposed case)", bytes);
  }

  /** Other cells with the same layout and dimension, and about as many. */
  CellComplex with(Parts<Patch> others) {
    return with(layout, others);
  }

  /** The same with another layout. */
  CellComplex with(Layout other, Parts<Patch> others) {
    return new CellComplex(other, dimension, () -> regular(others).stored(bytes()), false);
  }

  /** The number of polyhedra, and of the parts that they are cut into. */
  public long[] polyhedra() {
    int column = layout.column(Layout.PART);
    return column < 0 || !counts().containsKey(CellKind.PYRAMID)
        ? new long[2]
        : cells()
            .total(
                "polyhedra of a mesh",
                () -> new long[2],
                (counts, patch) -> {
                  for (double mark : patch.data()[column + 1]) {
                    counts[0] += mark == 1 ? 1 : 0;
                    counts[1] += mark > 0 ? 1 : 0;
                  }
                },
                (a, b) -> new long[] {a[0] + b[0], a[1] + b[1]});
  }

  /** The same cells, held by Spark. */
  public CellComplex on(Cluster cluster) {
    if (listed().cluster().isPresent() && listed().cluster().get().equals(cluster)) {
      return this;
    }
    return new CellComplex(
        layout, dimension, () -> Parts.of(cluster, listed().rdd(cluster)), distinct);
  }

  /** A cell in words, by its number. */
  public static String describe(long number) {
    return "cell " + number % PIECE + (number >= PIECE ? " of piece " + number / PIECE : "");
  }

  /** What the columns hold. */
  public Layout layout() {
    return layout;
  }

  /** The dimension of the cells. */
  public int dimension() {
    return dimension;
  }

  /** The cells as they were listed, repeats and all, but for the empty ones. */
  public Parts<Patch> listed() {
    return list().patches;
  }

  /** The number of those cells, by kind. */
  Map<CellKind, Long> listedCounts() {
    return census().counts;
  }

  /** The number of cells that were listed, empty ones too. */
  public long listedCount() {
    return total() + census().empty;
  }

  private long total() {
    return census().counts.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Whether every cell is of the second order. */
  public boolean isCurved() {
    return census().counts.keySet().stream().allMatch(kind -> kind.order() == 2);
  }

  /** About the memory that the cells take. */
  public double bytes() {
    return census().bytes;
  }

  private synchronized CellComplex summed() {
    if (summed == null) {
      CellGroupBy repeats =
          distinct ? null : CellGroupBy.ofRepeats(listed(), (double) total(), isCurved());
      summed =
          repeats == null || repeats.repeats() == 0
              ? this
              : new CellComplex(
                  layout, dimension, () -> repeats.summed(isCurved()).stored(bytes()), true);
    }
    return summed;
  }

  /** The cells, each once. */
  public Parts<Patch> cells() {
    return summed().listed();
  }

  /** Their number, by kind. */
  public SortedMap<CellKind, Long> counts() {
    return Collections.unmodifiableSortedMap(summed().census().counts);
  }

  /** Their number. */
  public long size() {
    return summed().total();
  }

  /** The ranges of the columns. */
  public synchronized Extent extent() {
    if (extent == null) {
      extent = Extent.of(listed(), layout);
    }
    return extent;
  }

  /** The coordinates that vary. If there are as many as the dimension, the cells fill them. */
  public int[] axes() {
    return extent().axes(layout.coordinates());
  }

  synchronized CellGroupBy faces() {
    if (faces == null) {
      faces = CellGroupBy.ofFaces(cells(), (double) size(), isCurved());
    }
    return faces;
  }

  /** The faces that do not cancel. Each has the number and the data of its cell. */
  public synchronized CellComplex boundary() {
    if (boundary == null) {
      Parts<Patch> survivors =
          faces().survivors(isCurved(), layout).step((part, patches) -> Patches.joined(patches));
      boundary =
          new CellComplex(
              Faces.layout(layout), dimension - 1, () -> regular(survivors).stored(0), true);
    }
    return boundary;
  }

  /**
   * The number of vertices that the cells use.
   *
   * @param all whether to count those that were added to polyhedra, as all of a cut's are
   */
  public long vertexCount(boolean all) {
    long least = !all && layout.has(Layout.PART) ? -1L << Integer.SIZE : Long.MIN_VALUE;
    return (long)
        RowExchange.send(
                listed(),
                RowExchange.partsFor(listed(), (double) total()),
                (patch, address, mail) -> {
                  long[] ids = patch.compact().vertices().ids();
                  IntStream.range(0, ids.length)
                      .forEach(i -> mail.postByHash(Hashes.mix(ids[i]), ids, i, 1));
                })
            .sum(
                "vertices of a mesh",
                ids -> LongStream.of(ids).filter(id -> id >= least).sorted().distinct().count());
  }

  /** The cells on the driver; {@code purpose} says in a refusal what needs them there. */
  public List<Patch> collect(Parts<Patch> patches, String purpose) {
    if (patches.cluster().isPresent()) {
      Limits.checkFitsOneProcess(
          "the mesh, which " + purpose + " needs on the driver,", census().bytes / 4);
    }
    return Iterators.toList(patches.iterator());
  }
}

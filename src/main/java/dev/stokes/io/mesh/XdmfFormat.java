package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.term.LongIndex;
import dev.stokes.io.file.Numerals;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Group;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * XDMF 2 and 3. Grids with the same points and cells are one mesh with all of their attributes. A
 * grid that tags some of a mesh's cells or faces, as FEniCS writes it, gives regions or patches.
 * Any other is a block of its own.
 */
final class XdmfFormat {
  private final String name;
  private final XdmfDocument document;
  private final XdmfData data;
  private final List<Uniform> grids = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** A uniform grid, with its time and the outermost collection in time that holds it. */
  private record Uniform(Element grid, OptionalDouble time, @Nullable Element series) {}

  /** Some points and cells, with the grids that have them. */
  private record Block(XdmfGrid cells, List<Element> grids, MeshBuilder mesh, VtkCells vtk) {}

  private XdmfFormat(String name, XdmfDocument document, XdmfData data) {
    this.name = name;
    this.document = document;
    this.data = data;
  }

  static Listing read(Source source) throws IOException {
    XdmfDocument document = new XdmfDocument(source);
    try (XdmfData data = new XdmfData(document)) {
      XdmfFormat reader = new XdmfFormat(source.name(), document, data);
      for (Element domain : document.children(document.root, "Domain")) {
        reader.gather(domain, OptionalDouble.empty(), null, 0);
      }
      return reader.read(source.time());
    }
  }

  private void gather(Element parent, OptionalDouble outer, @Nullable Element series, int depth)
      throws IOException {
    if (depth > XdmfDocument.MAX_DEPTH) {
      throw document.refuse(parent, "its includes or references form a loop");
    }
    boolean temporal =
        XdmfDocument.attribute(parent, "CollectionType").equalsIgnoreCase("temporal");
    List<Element> members = document.children(parent, "Grid");
    double[] times = temporal ? times(parent, members.size()) : new double[0];
    for (int i = 0; i < members.size(); i++) {
      Element grid = members.get(i);
      double[] own = times(grid, 1);
      boolean uniform = XdmfDocument.attribute(grid, "GridType").matches("(?i)uniform|");
      OptionalDouble time =
          own.length == 1
              ? OptionalDouble.of(own[0])
              : temporal ? OptionalDouble.of(i < times.length ? times[i] : i) : outer;
      Element within = series == null && temporal ? parent : series;
      if (uniform) {
        grids.add(new Uniform(grid, time, within));
      } else if (XdmfDocument.attribute(grid, "GridType").matches("(?i)collection|tree")) {
        gather(grid, time, within, depth + 1);
      } else {
        warnings.add(
            document.refuse(grid, "its GridType is not supported, so it is skipped").getMessage());
      }
    }
  }

  /** The times in a grid's Time: its own, or those of this many members. */
  private double[] times(Element grid, int members) throws IOException {
    for (Element time : document.children(grid, "Time")) {
      double[] given =
          time.hasAttribute("Value")
              ? new double[] {Numerals.decimal(XdmfDocument.attribute(time, "Value"))}
              : data.of(time);
      if (!DoubleStream.of(given).allMatch(Double::isFinite)) {
        throw document.refuse(time, "a time must be a number");
      }
      boolean steps =
          XdmfDocument.attribute(time, "TimeType").equalsIgnoreCase("hyperslab")
              && given.length == 3;
      return steps
          ? IntStream.range(0, Math.max(2, members))
              .mapToDouble(i -> given[0] + i * given[1])
              .toArray()
          : given;
    }
    return new double[0];
  }

  /** The grids at a time. A collection with one time holds at all. */
  private List<Element> chosen(Times times) {
    Map<Element, Set<OptionalDouble>> stored = new LinkedHashMap<>();
    grids.stream()
        .filter(grid -> grid.series != null)
        .forEach(
            grid -> stored.computeIfAbsent(grid.series, key -> new HashSet<>()).add(grid.time));
    stored.forEach(
        (series, own) -> {
          if (own.size() > 1 && !own.contains(times.chosen())) {
            warnings.add(
                document
                    .refuse(series, "it has nothing at this time, so it is skipped")
                    .getMessage());
          }
        });
    return grids.stream()
        .filter(
            grid ->
                stored.getOrDefault(grid.series, Set.of()).size() <= 1
                    || grid.time.equals(times.chosen()))
        .map(Uniform::grid)
        .toList();
  }

  private Element only(Element grid, String tag) throws IOException {
    return document.children(grid, tag).stream()
        .findFirst()
        .orElseThrow(() -> document.refuse(grid, "it has no " + tag));
  }

  private Listing read(OptionalDouble wanted) throws IOException {
    Times times =
        Times.choose(
            name, grids.stream().flatMap(grid -> grid.time.stream().boxed()).toList(), wanted);
    Map<List<Element>, XdmfGrid> known = new HashMap<>();
    List<Block> blocks = new ArrayList<>();
    List<Element> all = chosen(times);
    // A mesh that moves may have been written once at first, and again with each time's data.
    boolean moves =
        grids.stream()
            .filter(grid -> grid.series != null)
            .anyMatch(grid -> all.contains(grid.grid));
    for (Element grid : all) {
      List<Element> parts = List.of(only(grid, "Topology"), only(grid, "Geometry"));
      XdmfGrid cells =
          known.containsKey(parts)
              ? known.get(parts)
              : XdmfGrid.read(document, data, parts.get(0), parts.get(1));
      known.put(parts, cells);
      Block block = blocks.stream().filter(one -> one.cells.isSame(cells)).findFirst().orElse(null);
      if (block == null) {
        MeshBuilder mesh = new MeshBuilder(name, 0);
        block = new Block(cells, new ArrayList<>(), mesh, new VtkCells(name, mesh, false));
        cells.addTo(mesh, block.vtk);
        blocks.add(block);
        CellComplex.checkFits(
            blocks.stream().mapToDouble(one -> 8.0 * one.mesh.points.size).sum() / 3);
      }
      block.grids.add(grid);
    }
    if (moves
        && blocks.size() > 1
        && isBare(blocks.get(0))
        && blocks.stream()
            .skip(1)
            .anyMatch(one -> Arrays.equals(one.cells.nodes(), blocks.get(0).cells.nodes()))) {
      blocks.remove(0);
    }
    return joined(blocks).at(times);
  }

  private boolean isBare(Block block) throws IOException {
    return block.grids.size() == 1 && document.children(block.grids.get(0), "Attribute").isEmpty();
  }

  private Listing joined(List<Block> blocks) throws IOException {
    List<Block> kept = new ArrayList<>();
    for (Block block : blocks) {
      Block whole =
          kept.stream()
              .filter(one -> one.cells.hasPointsOf(block.cells) && places(one, block).length > 0)
              .findFirst()
              .orElse(block);
      for (Element grid : block.grids) {
        addAttributes(grid, block, whole);
      }
      if (whole.equals(block)) {
        kept.add(block);
      }
    }
    int top = kept.stream().mapToInt(block -> block.mesh.dimension()).max().orElse(0);
    long solids = kept.stream().filter(block -> block.mesh.dimension() == top).count();
    List<Listing> pieces = new ArrayList<>();
    List<List<String>> names = new ArrayList<>();
    List<Group> tagged = new ArrayList<>();
    for (Block block : kept) {
      block.mesh.warnings.addAll(warnings);
      Listing listing = block.vtk.build();
      boolean tags = listing.dimension() == top - 1 && !listing.groups().isEmpty();
      if (tags) {
        listing.groups().stream()
            .filter(Group.OfCells.class::isInstance)
            .forEach(group -> tagged.add(listing.asPatch((Group.OfCells) group)));
      }
      pieces.add(listing);
      String title = XdmfDocument.attribute(block.grids.get(0), "Name");
      names.add(
          tags || (solids == 1 && listing.dimension() == top)
              ? List.of()
              : List.of(title.isEmpty() ? Integer.toString(names.size()) : title));
    }
    Listing all = Listing.joined(pieces, names);
    return new Listing(
        all.layout(),
        all.patches(),
        all.warnings(),
        all.leftOut(),
        Listing.merged(Stream.concat(all.groups().stream(), tagged.stream()).toList()),
        all.times());
  }

  /** Where each cell of a part is in a whole, or none if one is not there. */
  private static int[] places(Block whole, Block part) {
    LongIndex cells = new LongIndex(0);
    LongStream.of(whole.cells.keys()).forEach(cells::add);
    int[] places = LongStream.of(part.cells.keys()).mapToInt(cells::find).toArray();
    return cells.size() == whole.cells.types().length
            && IntStream.of(places).allMatch(place -> place >= 0)
        ? places
        : new int[0];
  }

  /** Adds a grid's attributes to the block that holds its cells. A bad one is skipped. */
  private void addAttributes(Element grid, Block own, Block whole) throws IOException {
    for (Element child : document.children(grid, "")) {
      String title = XdmfDocument.attribute(child, "Name");
      String center = XdmfDocument.attribute(child, "Center").toLowerCase(Locale.ROOT);
      if (child.getTagName().matches("Topology|Geometry|Time|Information|DataItem")) {
        continue;
      }
      if (!child.getTagName().equals("Attribute")
          || !center.matches("node|cell|")
          || child.hasAttribute("ElementFamily")) {
        whole.mesh.skip((child.getTagName() + " " + title).strip());
        continue;
      }
      try {
        double[] values = data.of(child);
        boolean onCells = center.equals("cell");
        int rows = onCells ? own.mesh.cellCount() : own.mesh.vertexCount();
        if (rows == 0 || values.length % rows != 0) {
          throw document.refuse(
              child,
              "it has %s values for %s%s"
                  .formatted(values.length, rows, onCells ? " cells" : " vertices"));
        }
        int components = values.length / rows;
        double[] spread =
            onCells && !whole.equals(own)
                ? spread(values, components, places(whole, own), whole.mesh.cellCount())
                : values;
        whole.vtk.addArray(title, onCells, components, Doubles.of(spread));
        if (onCells && components == 1 && isTags(grid, child, values)) {
          whole.mesh.labels.add(
              new Labels(
                  place -> Double.isNaN(spread[place]) ? Integer.MIN_VALUE : (int) spread[place],
                  (dimension, tag) ->
                      tag == Integer.MIN_VALUE
                          ? List.of()
                          : List.of(List.of(Integer.toString(tag)))));
        }
      } catch (StokesException e) {
        warnings.add(e.getMessage() + ", so the attribute is skipped");
      }
    }
  }

  /** Tags are whole numbers that are their grid's only attribute, and have no time. */
  private boolean isTags(Element grid, Element attribute, double[] values) throws IOException {
    return document.children(grid, "Attribute").equals(List.of(attribute))
        && grids.stream().anyMatch(one -> one.grid.equals(grid) && one.series == null)
        && DoubleStream.of(values).allMatch(value -> value == (int) value);
  }

  private static double[] spread(double[] values, int components, int[] places, int cells) {
    double[] all = new double[Math.multiplyExact(cells, components)];
    Arrays.fill(all, Double.NaN);
    IntStream.range(0, places.length)
        .forEach(
            i -> System.arraycopy(values, i * components, all, places[i] * components, components));
    return all;
  }
}

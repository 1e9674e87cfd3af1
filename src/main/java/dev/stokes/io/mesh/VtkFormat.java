package dev.stokes.io.mesh;

import static dev.stokes.io.mesh.Primitive.INT32;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Numerals;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Ints;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** VTK's legacy format up to version 5.1, as text or binary, with all five kinds of dataset. */
final class VtkFormat {
  private static final Map<String, Integer> POLYDATA =
      Map.of(
          "vertices",
          VtkTypes.POINTS,
          "lines",
          VtkTypes.LINES,
          "polygons",
          VtkTypes.POLYGON,
          "triangle_strips",
          VtkTypes.STRIP);

  /** The attributes whose keyword gives their number of components. */
  private static final Map<String, Integer> ATTRIBUTES =
      Map.of(
          "vectors",
          3,
          "normals",
          3,
          "tensors",
          9,
          "tensors6",
          6,
          "global_ids",
          1,
          "pedigree_ids",
          1,
          "edge_flags",
          1);

  private final Values values;
  private final MeshBuilder mesh;
  private final VtkCells cells;
  private final boolean hasOffsets;

  /** The lists of cells by their type, or under 0 if each has its own. Data goes by this order. */
  private final SortedMap<Integer, CellList> lists =
      new TreeMap<>(
          Comparator.comparingInt(type -> type == VtkTypes.STRIP ? VtkTypes.POLYGON + 1 : type));

  private Ints types = new Ints();
  private long @Nullable [] grid;
  private final double[] origin = new double[3];
  private final double[] spacing = {1, 1, 1};
  private final Map<Integer, Doubles> ticks = new HashMap<>();

  /** The number of rows in the section of data that is being read, or −1 before any. */
  private long rows = -1;

  private boolean onCells;
  private long lastComponents = 3;

  /** Whether a keyword must follow that array. In a FIELD, the next one's name may be a number. */
  private boolean lastOfSection;

  /** The title of the array that is being read. */
  private String array = "";

  /** Cells as nodes with offsets, or without, each after its count. */
  private record CellList(long count, Ints nodes, @Nullable Ints offsets) {}

  private VtkFormat(Values values, boolean hasOffsets) {
    this.values = values;
    this.hasOffsets = hasOffsets;
    mesh = new MeshBuilder(values.name, 0);
    cells = new VtkCells(values.name, mesh, !hasOffsets);
  }

  static Listing read(String name, InputStream in) throws IOException {
    Values values = new Values(name, Lines.narrowed(in));
    StringBuilder first = new StringBuilder(values.require("'# vtk DataFile Version'").word());
    while (first.length() < 100 && values.nextOnLine()) {
      first.append(values.word());
    }
    Matcher version = Pattern.compile("(?i)#vtkDataFileVersion([0-9]).*").matcher(first);
    if (!version.matches()) {
      throw values.refuse("expected '# vtk DataFile Version' on the first line");
    }
    values.endLine();
    values.endLine();
    if (values.takeIf("BINARY")) {
      values.binary(ByteOrder.BIG_ENDIAN);
    } else {
      values.expect("ASCII");
    }
    VtkFormat reader = new VtkFormat(values, Integer.parseInt(version.group(1)) >= 5);
    while (values.next()) {
      reader.readSection(values.word().toLowerCase(Locale.ROOT));
    }
    reader.addCells();
    return reader.cells.build();
  }

  private void readSection(String keyword) throws IOException {
    switch (keyword) {
      case "dataset" -> values.require("the kind of dataset");
      case "points" -> mesh.points = reals(3 * values.count("the number of points"), "coordinates");
      case "cells", "vertices", "lines", "polygons", "triangle_strips" ->
          lists.put(POLYDATA.getOrDefault(keyword, 0), readCells());
      case "cell_types" -> {
        long count = values.count("the number of cells");
        values.begin();
        types = values.wholes(INT32, count, "types of cell");
      }
      case "dimensions" ->
          grid =
              new long[] {values.count("a size"), values.count("a size"), values.count("a size")};
      case "origin", "spacing", "aspect_ratio" -> {
        for (int axis = 0; axis < 3; axis++) {
          (keyword.equals("origin") ? origin : spacing)[axis] =
              values.onLine("3 numbers").toCoordinate();
        }
      }
      case "x_coordinates", "y_coordinates", "z_coordinates" ->
          ticks.put(keyword.charAt(0) - 'x', reals(values.count("a size"), "coordinates"));
      case "point_data", "cell_data" -> {
        onCells = keyword.equals("cell_data");
        rows = values.count("the number of rows");
      }
      case "metadata" -> skipMetadata();
      default -> readData(keyword);
    }
  }

  private static boolean isAttribute(String keyword) {
    return ATTRIBUTES.containsKey(keyword)
        || keyword.matches("(color_)?scalars|lookup_table|texture_coordinates");
  }

  /** In text, a bad array costs only what follows it up to the next keyword. */
  private void readData(String keyword) throws IOException {
    if (!keyword.equals("field") && (rows < 0 || !isAttribute(keyword))) {
      throw values.unexpected("a keyword such as POINTS, CELLS or POINT_DATA");
    }
    try {
      if (keyword.equals("field")) {
        readField();
      } else {
        readAttribute(keyword);
      }
    } catch (StokesException e) {
      if (values.isBinary()
          || rows < 0
          || !values.isWithin(e)
          || String.valueOf(e.getMessage()).contains("truncated")) {
        throw e;
      }
      mesh.warnings.add(
          "%s, so the array %s is skipped%s"
              .formatted(
                  e.getMessage(),
                  Lines.quote(array),
                  keyword.equals("field") ? " with the rest of its FIELD" : ""));
      values.rewind();
      while (values.next()) {
        String word =
            Character.isLetter(values.first()) ? values.word().toLowerCase(Locale.ROOT) : "";
        if (word.matches("field|(point|cell)_data")
            || (isAttribute(word) && !word.equals("lookup_table"))) {
          values.giveBack();
          return;
        }
      }
    }
  }

  private Primitive type() throws IOException {
    return Primitive.named(values.onLine("a type").word())
        .orElseThrow(() -> values.unexpected("a type such as float"));
  }

  private Doubles reals(long count, String what) throws IOException {
    Primitive type = type();
    values.begin();
    return values.reals(type, count, what);
  }

  private CellList readCells() throws IOException {
    long count = values.count("the number of cells");
    long size = values.count("the size of the list");
    if (!hasOffsets) {
      values.begin();
      return new CellList(count, values.wholes(INT32, size, "numbers in the list of cells"), null);
    }
    Ints offsets = wholes("OFFSETS", count);
    return new CellList(Math.max(0, count - 1), wholes("CONNECTIVITY", size), offsets);
  }

  private Ints wholes(String keyword, long count) throws IOException {
    if (values.takeIf("METADATA")) {
      skipMetadata();
    }
    values.expect(keyword);
    Primitive type = type();
    values.begin();
    return values.wholes(type, count, "numbers in " + keyword);
  }

  /** It ends at an empty line, but a component with no name has one too. */
  private void skipMetadata() throws IOException {
    while (values.endLine() && values.nextOnLine()) {
      long names = values.is("COMPONENT_NAMES") ? lastComponents : 0;
      while (names > 0 && values.endLine()) {
        names--;
      }
    }
  }

  private void readAttribute(String keyword) throws IOException {
    String title = values.onLine("a name").word();
    array = title;
    lastOfSection = true;
    if (keyword.equals("lookup_table") || keyword.equals("color_scalars")) {
      long count = values.count("a size");
      values.begin();
      Doubles bytes =
          values.reals(
              Primitive.UINT8,
              keyword.equals("lookup_table") ? 4 * count : product(rows, count),
              "colors");
      // VTK writes any scalars of one byte this way, and in text divides them by 255.
      Arrays.setAll(
          bytes.values,
          i -> values.isBinary() ? bytes.values[i] : Math.rint(255 * bytes.values[i]));
      if (keyword.equals("lookup_table")) {
        mesh.skip("LOOKUP_TABLE " + title);
      } else {
        add(title, count, bytes);
      }
      return;
    }
    long components =
        keyword.equals("texture_coordinates")
            ? values.count("a size")
            : ATTRIBUTES.getOrDefault(keyword, 1);
    String type = values.onLine("a type").word();
    if (keyword.equals("scalars")) {
      components =
          values.nextOnLine()
              ? values.checkedCount(values.toWhole(), "the number of components")
              : 1;
      values.expect("LOOKUP_TABLE");
      values.onLine("a name");
    }
    readArray(title, type, components, rows);
  }

  private void readField() throws IOException {
    values.onLine("a name");
    for (long arrays = values.count("the number of arrays"); arrays > 0; arrays--) {
      if (values.takeIf("METADATA")) {
        skipMetadata();
      }
      String title = values.require("an array").word();
      array = title;
      lastOfSection = arrays == 1;
      if (!title.equals("NULL_ARRAY")) {
        long components = values.count("the number of components");
        long count = values.count("the number of rows");

        readArray(title, values.onLine("a type").word(), components, count);
      }
    }
  }

  private long product(long a, long b) {
    return values.checkedCount((long) ((double) a * (double) b), "the number of values");
  }

  private void readArray(String title, String type, long components, long count)
      throws IOException {
    long size = product(components, count);
    lastComponents = components;
    if (type.matches("(?i)(utf8_)?string")) {
      mesh.skip(title);
      skipStrings(size);
      return;
    }
    boolean bits = type.equalsIgnoreCase("bit");
    Primitive primitive =
        bits
            ? Primitive.UINT8
            : Primitive.named(type)
                .orElseThrow(
                    () -> values.refuse("the type " + Lines.quote(type) + " is not supported"));
    values.begin();
    Doubles read =
        values.reals(
            primitive,
            bits && values.isBinary() ? (size + 7) / 8 : size,
            "values of " + Lines.quote(title));
    if (rows < 0) {
      cells.addField(title, read);
    } else if (bits && values.isBinary()) {
      add(
          title,
          components,
          Doubles.of(
              LongStream.range(0, size)
                  .mapToDouble(i -> (int) read.values[(int) (i / 8)] >> (7 - i % 8) & 1)
                  .toArray()));
    } else {
      add(title, components, read);
    }
  }

  private void add(String title, long components, Doubles read) throws IOException {
    if (!values.isBinary() && values.next()) {
      values.giveBack();
      if (!Double.isNaN(Numerals.decimal(values.word())) && lastOfSection) {
        throw values.refuse("it has more values than its section states");
      }
    }
    cells.addArray(
        title.replaceAll("%\\p{XDigit}{2}", "_"), onCells, values.toInt(components), read);
  }

  /** In binary, the top two bits of a string's first byte tell how many bytes hold its length. */
  private void skipStrings(long count) throws IOException {
    values.endLine();
    for (long i = 0; i < count; i++) {
      if (values.isBinary()) {
        long first = values.whole(Primitive.UINT8);
        long length = first & 63;
        for (int more = (8 >> (first >> 6)) - 1; more > 0; more--) {
          length = length << 8 | values.whole(Primitive.UINT8);
        }
        values.skip(length);
      } else if (!values.endLine()) {
        throw values.truncated("it ends within an array of strings");
      }
    }
  }

  private void addCells() {
    if (grid != null) {
      addGrid(grid);
    }
    lists.forEach(
        (type, list) -> {
          if (type == 0 && types.size != list.count) {
            throw values.truncated("it has " + list.count + " cells, but types for " + types.size);
          }
          IntUnaryOperator typeOf = i -> type == 0 ? types.values[i] : type;
          int at;
          if (list.offsets == null) {
            at = cells.addCounted(typeOf, list.nodes, list.count);
          } else {
            cells.addListed(typeOf, list.nodes, list.offsets, 1, list.count);
            at = list.count == 0 ? 0 : list.offsets.values[(int) list.count];
          }
          if (at != list.nodes.size) {
            throw new StokesException(
                "%s: the list of cells goes on after the %s that it states"
                    .formatted(values.name, list.count));
          }
        });
  }

  private void addGrid(long[] sizes) {
    double count = (double) sizes[0] * (double) sizes[1] * (double) sizes[2];

    boolean given = mesh.vertexCount() > 0;
    if (given
        ? mesh.vertexCount() != count
        : ticks.entrySet().stream()
            .anyMatch(axis -> axis.getValue().size != sizes[axis.getKey()])) {
      throw new StokesException(
          values.name + ": its points do not fill the DIMENSIONS " + Arrays.toString(sizes));
    }
    if (!given) {
      cells.addPoints(
          sizes, place -> new double[] {tick(0, place[0]), tick(1, place[1]), tick(2, place[2])});
    }
    cells.addGrid(sizes);
  }

  private double tick(int axis, long number) {
    Doubles listed = ticks.get(axis);
    return listed == null
        ? origin[axis] + spacing[axis] * (double) number
        : listed.values[(int) number];
  }
}

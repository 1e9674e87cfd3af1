package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Numerals;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Ints;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * VTK's XML formats: unstructured grids, polygonal data, images, and rectilinear and structured
 * grids.
 */
final class VtkXmlFormat {
  private static final String DATASETS =
      "UnstructuredGrid|PolyData|ImageData|RectilinearGrid|StructuredGrid";

  /**
   * The lists of polygonal data, in the order that their data follows, with their types of cell.
   */
  private static final List<Map.Entry<String, Integer>> POLYDATA =
      List.of(
          Map.entry("Verts", VtkTypes.POINTS),
          Map.entry("Lines", VtkTypes.LINES),
          Map.entry("Polys", VtkTypes.POLYGON),
          Map.entry("Strips", VtkTypes.STRIP));

  private final String name;
  private final Xml dataset;
  private final Xml piece;
  private final VtkXmlArrays arrays;
  private final MeshBuilder mesh;
  private final VtkCells cells;

  private VtkXmlFormat(String name, Xml dataset, Xml piece, VtkXmlArrays arrays, boolean old) {
    this.name = name;
    this.dataset = dataset;
    this.piece = piece;
    this.arrays = arrays;
    mesh = new MeshBuilder(name, 0);
    cells = new VtkCells(name, mesh, old);
  }

  /** A whole file, within what one process can hold. */
  static byte[] load(InputStream stream) throws IOException {
    InputStream in = Lines.narrowed(stream);
    // A file says how much is left, and a stream that inflates does not.
    byte[] bytes = new byte[Ints.capacity(in.available(), 0, 1)];
    int size = in.readNBytes(bytes, 0, bytes.length);
    for (int next = in.read(); next >= 0; next = in.read()) {
      bytes = Arrays.copyOf(bytes, Ints.capacity(size + 4096L, size, 1));
      bytes[size++] = (byte) next;
      size += in.readNBytes(bytes, size, bytes.length - size);
    }
    return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
  }

  static Listing read(String name, InputStream in) throws IOException {
    byte[] bytes = load(in);
    Xml root = Xml.parse(name, bytes);
    VtkXmlArrays arrays = new VtkXmlArrays(bytes, root);
    boolean old = !(Numerals.decimal(root.attribute("version", "0")) >= 2.1);
    List<Listing> pieces = new ArrayList<>();
    double held = 0;
    Xml dataset = root.content(name, DATASETS, "of a type such as UnstructuredGrid");
    for (Xml piece : dataset.all("Piece")) {
      pieces.add(new VtkXmlFormat(name, dataset, piece, arrays, old).read());
      held += pieces.get(pieces.size() - 1).bytes();
      CellComplex.checkFits(held / 3);
    }
    return Listing.joined(pieces);
  }

  private Listing read() throws IOException {
    boolean polygons = dataset.name().equals("PolyData");
    if (polygons || dataset.name().equals("UnstructuredGrid")) {
      long points = piece.count("NumberOfPoints", "");
      long count =
          polygons
              ? POLYDATA.stream().mapToLong(list -> count(list.getKey())).sum()
              : piece.count("NumberOfCells", "");
      if (count > 0) {
        readPoints(points);
        // The cells need their orders, but a fault in them says more than one in the data.
        List<Runnable> lists = new ArrayList<>();
        for (Map.Entry<String, Integer> list :
            polygons ? POLYDATA : List.of(Map.entry("Cells", 0))) {
          lists.add(
              readCells(list.getKey(), list.getValue(), polygons ? count(list.getKey()) : count));
        }
        readData(points, count);
        lists.forEach(Runnable::run);
      }
    } else {
      readGrid();
    }
    piece.children().stream()
        .map(Xml::name)
        .filter(
            tag ->
                !tag.matches(
                    "(Point|Cell|Field)Data|Points|Coordinates|Cells|Verts|Lines|Polys|Strips"))
        .forEach(mesh::skip);
    return cells.build();
  }

  private long count(String list) {
    return piece.count("NumberOf" + list, "0");
  }

  /** Reads a list of cells, and returns what adds them. Under the type 0, each has its own. */
  private Runnable readCells(String list, int type, long count) throws IOException {
    if (count == 0) {
      return () -> {};
    }
    Ints ends = arrays.wholes(array(list, "offsets"), count);
    Ints types = type == 0 ? arrays.wholes(array(list, "types"), count) : new Ints();
    Ints nodes =
        arrays.wholes(array(list, "connectivity"), Math.max(0, ends.values[ends.size - 1]));
    if (type == 0
        && Arrays.stream(types.values, 0, types.size).anyMatch(own -> own == VtkTypes.POLYHEDRON)) {
      cells.faces = readFaces(count);
    }
    return () -> cells.addListed(i -> type == 0 ? types.values[i] : type, nodes, ends, 0, count);
  }

  /** Since VTK 9.4 the faces have lists of their own, which the cells refer to. */
  private IntFunction<List<int[]>> readFaces(long count) throws IOException {
    if (find("Cells", "polyhedron_offsets").isEmpty()) {
      IntFunction<int[]> streams = slices("faces", "faceoffsets", count);
      return cell -> cells.faces(streams.apply(cell), cell);
    }
    IntFunction<int[]> ofCell = slices("polyhedron_to_faces", "polyhedron_offsets", count);
    int faces =
        IntStream.range(0, (int) count)
                .flatMap(cell -> IntStream.of(ofCell.apply(cell)))
                .reduce(-1, Math::max)
            + 1;
    IntFunction<int[]> corners = slices("face_connectivity", "face_offsets", Math.max(0, faces));
    return cell -> {
      List<int[]> own =
          IntStream.of(ofCell.apply(cell))
              .mapToObj(face -> face < 0 ? new int[0] : corners.apply(face))
              .toList();
      return own.stream().allMatch(face -> face.length >= 3) ? own : cells.faces(new int[0], cell);
    };
  }

  /** The runs of a list, each up to its end. One whose end is not past the others' is empty. */
  private IntFunction<int[]> slices(String list, String offsets, long count) throws IOException {
    int[] ends =
        IntStream.concat(
                IntStream.of(0),
                IntStream.of(arrays.wholes(array("Cells", offsets), count).toArray()))
            .toArray();
    Arrays.parallelPrefix(ends, Math::max);
    int[] all = arrays.wholes(array("Cells", list), ends[ends.length - 1]).values;
    return i -> Arrays.copyOfRange(all, ends[i], ends[i + 1]);
  }

  private void readGrid() throws IOException {
    double[] extent = piece.numbers("Extent", "", 6);
    long[] sizes =
        IntStream.range(0, 3)
            .mapToLong(axis -> (long) Math.max(0, extent[2 * axis + 1] - extent[2 * axis] + 1))
            .toArray();
    VtkCells.checkGrid(sizes);
    long points = sizes[0] * sizes[1] * sizes[2];
    if (points == 0) {
      return;
    }
    if (dataset.name().equals("StructuredGrid")) {
      readPoints(points);
    } else if (dataset.name().equals("ImageData")) {
      double[] origin = dataset.numbers("Origin", "0 0 0", 3);
      double[] spacing = dataset.numbers("Spacing", "1 1 1", 3);
      double[] turn = dataset.numbers("Direction", "1 0 0 0 1 0 0 0 1", 9);
      cells.addPoints(
          sizes,
          place -> {
            double[] point = origin.clone();
            for (int i = 0; i < 9; i++) {
              point[i / 3] +=
                  turn[i] * spacing[i % 3] * (extent[2 * (i % 3)] + (double) place[i % 3]);
            }
            return point;
          });
    } else {
      List<Xml> axes = arraysIn("Coordinates").toList();
      if (axes.size() != 3) {
        throw piece.refuse("the piece needs Coordinates along 3 axes, but has " + axes.size());
      }
      double[][] ticks = new double[3][];
      for (int axis = 0; axis < 3; axis++) {
        ticks[axis] = arrays.reals(axes.get(axis), sizes[axis]).values;
      }
      cells.addPoints(sizes, ticks);
    }
    cells.addGrid(sizes);
    readData(points, mesh.cellCount());
  }

  private void readPoints(long points) throws IOException {
    Xml coordinates = array("Points", "");
    long axes = coordinates.count("NumberOfComponents", "3");
    if (axes != 2 && axes != 3) {
      throw coordinates.refuse("points must have 2 or 3 components, but these have " + axes);
    }
    Doubles given = arrays.reals(coordinates, axes * points);
    if (axes == 3) {
      mesh.points = given;
    } else {
      IntStream.range(0, given.size / 2)
          .forEach(i -> mesh.addVertex(given.values[2 * i], given.values[2 * i + 1], 0));
    }
  }

  /** A bad array is skipped, unless it says which cells there are, or the file is cut short. */
  private void readData(long points, long count) throws IOException {
    // Arrays on points come first, and so keep their names if those on cells have the same.
    for (Xml section :
        Stream.of(
                piece.all("PointData"),
                piece.all("CellData"),
                piece.all("FieldData"),
                dataset.all("FieldData"))
            .flatMap(List::stream)
            .toList()) {
      boolean onCells = section.name().equals("CellData");
      for (Xml array : section.children()) {
        String title = array.attribute("Name", "data");
        title = title.equals(section.attributes().get(VtkCells.DEGREES)) ? VtkCells.DEGREES : title;
        try {
          int components =
              (int) Math.max(1, Math.min(1 << 14, array.count("NumberOfComponents", "1")));
          if (!array.name().equals("DataArray")
              || array.attribute("type", "").matches("String|Bit")) {
            mesh.skip(title);
          } else if (section.name().equals("FieldData")) {
            cells.addField(
                title,
                components * array.count("NumberOfTuples", "0") == 1
                    ? arrays.reals(array, 1)
                    : new Doubles());
          } else {
            cells.addArray(
                title,
                onCells,
                components,
                arrays.reals(array, components * (onCells ? count : points)));
          }
        } catch (StokesException e) {
          String cause = String.valueOf(e.getMessage());
          if (title.startsWith("vtkGhost")
              || title.equals(VtkCells.DEGREES)
              || !cause.startsWith(name + ",")
              || cause.contains(VtkXmlArrays.CUT_SHORT)) {
            throw e;
          }
          mesh.warnings.add(
              cause.replace("the file is truncated: ", "") + ", so the array is skipped");
        }
      }
    }
  }

  private Optional<Xml> find(String section, String title) {
    return arraysIn(section)
        .filter(array -> title.isEmpty() || array.attribute("Name", "").equalsIgnoreCase(title))
        .findFirst();
  }

  private Stream<Xml> arraysIn(String section) {
    return piece.all(section).stream().flatMap(parent -> parent.all("DataArray").stream());
  }

  private Xml array(String section, String title) {
    return find(section, title)
        .orElseThrow(() -> piece.refuse("the piece has no " + (title.isEmpty() ? section : title)));
  }
}

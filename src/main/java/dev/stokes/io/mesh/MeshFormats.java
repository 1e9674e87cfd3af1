package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.ParquetFolder;
import dev.stokes.io.file.Storage;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.CellSnapshot;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.MeshTables;
import dev.stokes.mesh.Polygons;
import dev.stokes.mesh.Snapshot;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Hands a file to the reader that its name calls for. A format is one reader and one entry here.
 */
public final class MeshFormats {
  /** Reads a file that holds cells. */
  private interface Reader {
    Listing read(Source source) throws IOException;
  }

  /** Reads a file that has no times, and names no other file. */
  private interface PlainReader extends Reader {
    Listing read(String name, InputStream in) throws IOException;

    @Override
    default Listing read(Source source) throws IOException {
      return read(source.name(), source.in());
    }
  }

  /** Reads a file that only lists others. */
  interface Index {
    List<Pieces.Entry> read(String name, InputStream in) throws IOException;
  }

  private static final Map<String, Reader> READERS = new LinkedHashMap<>();
  static final Map<String, Index> INDEXES = new LinkedHashMap<>();

  static {
    add(READERS, "msh", MshFormat::read);
    add(READERS, "vtk", (PlainReader) VtkFormat::read);
    add(READERS, "vtu vtp vti vtr vts", (PlainReader) VtkXmlFormat::read);
    add(READERS, "xdmf xmf", XdmfFormat::read);
    add(READERS, "mesh meshb", (PlainReader) MeditFormat::read);
    add(READERS, "ply", (PlainReader) PlyFormat::read);
    add(READERS, "off", (PlainReader) OffFormat::read);
    add(READERS, "obj", (PlainReader) ObjFormat::read);
    add(READERS, "stl", (PlainReader) StlFormat::read);
    add(INDEXES, "pvtu pvtp pvti pvtr pvts vtm pvd", VtkIndexes::xml);
    add(INDEXES, "series", VtkIndexes::series);
  }

  private MeshFormats() {}

  private static <T> void add(Map<String, T> registry, String extensions, T format) {
    Stream.of(extensions.split(" ")).forEach(extension -> registry.put(extension, format));
  }

  /**
   * What a file holds.
   *
   * @param leftOut the cells of lower dimensions and the copies, where the driver has counted them
   */
  public record Mesh(Snapshot snapshot, long leftOut, Times times) {
    /** The mesh of a listing; refused if it is empty. */
    public static Mesh of(String name, Listing listing) {
      if (listing.patches().isEmpty()) {
        throw new StokesException(name + ": the file has no cells");
      }
      CellComplex cells = CellComplex.of(listing.layout(), 0, listing.patches());
      return new Mesh(
          new CellSnapshot(cells, listing.warnings(), listing.groups()),
          listing.leftOut(),
          listing.times());
    }

    /** The cells. */
    public CellComplex cells() {
      return snapshot.cells();
    }

    /** What is doubtful about the file. */
    public List<String> warnings() {
      return snapshot.warnings();
    }
  }

  /** Reads a file, or a folder of Parquet tables. */
  public static Mesh read(Storage storage, Location location, OptionalDouble time)
      throws IOException {
    Mesh mesh =
        location.isDirectory() ? tables(storage, location) : Pieces.read(storage, location, time);
    return new Mesh(
        mesh.snapshot,
        mesh.leftOut,
        time.isEmpty() || mesh.times.all().size() > 1
            ? mesh.times
            : Times.choose(location.name(), mesh.times.all(), time));
  }

  private static Mesh tables(Storage storage, Location folder) throws IOException {
    Dataset<Row> vertices = table(storage, folder, "vertices");
    Dataset<Row> cells = table(storage, folder, "cells");
    CellComplex read =
        ParquetFolder.blame(
            storage.spark().get(), folder, () -> MeshTables.read(vertices, cells, true));
    return new Mesh(new CellSnapshot(read, List.of(), List.of()), 0, Times.NONE);
  }

  /** The extension that tells a file's format. */
  static String extension(String name) {
    return name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "").replaceFirst("(?s).*\\.", "");
  }

  /** Whether a name is that of a format which we read. */
  public static boolean knows(String name) {
    return name.contains(".")
        && (READERS.containsKey(extension(name)) || INDEXES.containsKey(extension(name)));
  }

  /**
   * Reads a stream that supports marks, in the format with an extension. It can name no other file.
   */
  public static Listing parse(String extension, String name, InputStream in) throws IOException {
    Source source = new Source(name, in, OptionalDouble.empty(), null);
    if (INDEXES.containsKey(extension)) {
      for (Pieces.Entry entry : INDEXES.get(extension).read(name, in)) {
        source.sibling(entry.path());
      }
      return Listing.joined(List.of());
    }
    return parse(extension, source);
  }

  static Listing parse(String extension, Source source) throws IOException {
    String name = source.name();
    Reader reader = READERS.get(extension);
    if (reader == null) {
      throw new StokesException(
          "%s: a mesh must be a %s file, an OpenFOAM case, or a folder of Parquet tables"
              .formatted(
                  name,
                  Stream.of(INDEXES, READERS)
                      .flatMap(formats -> formats.keySet().stream())
                      .collect(Collectors.joining(", .", ".", ""))
                      .replaceFirst(", ([^ ]*)$", " or $1")));
    }
    try {
      Listing listing = reader.read(source);
      // Programs count on getting triangles for the flat quadrangles of these two.
      boolean cut =
          extension.matches("obj|msh")
              && listing.layout().arrays().stream().allMatch(Layout.Array::onCells);
      return !cut
          ? listing
          : listing.with(
              listing.patches().stream()
                  .flatMap(patch -> Polygons.cut(patch, 3, true).stream())
                  .toList());
    } catch (StokesException e) {
      throw String.valueOf(e.getMessage()).startsWith(name)
          ? e
          : new StokesException(name + ": " + e.getMessage(), e);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static Dataset<Row> table(Storage storage, Location folder, String name)
      throws IOException {
    Location table =
        folder.child(name).exists() ? folder.child(name) : folder.child(name + ".parquet");
    if (!table.exists()) {
      throw folder.refuse(
          "the folder has no Parquet table '" + name + "', and is no OpenFOAM case");
    }
    return ParquetFolder.open(storage.spark().get(), table);
  }
}

package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.term.LongIndex;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Ints;
import dev.stokes.mesh.Vertices;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.NavigableMap;
import java.util.TreeMap;

/** STL, as text or binary. Equal vertices are merged, and their order, not the normal, orients. */
final class StlFormat {
  private static final int HEADER_BYTES = 80;
  private static final int FACET_BYTES = 50;
  private static final int SNIFFED_BYTES = 512;

  private final LongIndex known = new LongIndex(0);
  private final MeshBuilder mesh;
  private final Values values;
  private final Ints corners = new Ints();

  private StlFormat(Values values) {
    this.values = values;
    mesh = new MeshBuilder(values.name, 1);
  }

  /** Reads a stream that supports marks. */
  static Listing read(String name, InputStream in) throws IOException {
    in.mark(SNIFFED_BYTES);
    byte[] start = in.readNBytes(SNIFFED_BYTES);
    in.reset();
    // A binary header may start with "solid" too, so go by the words and the bytes after it.
    boolean text =
        new String(start, Lines.charsetOf(start))
            .matches(
                "(?is)[\\s\\x{FEFF}]*+solid([^\\x00-\\x08]*+|.*\\sfacet\\s[^\\x00-\\x08]*\\sloop\\s+vertex\\s.*)");
    StlFormat reader = new StlFormat(new Values(name, text ? Lines.narrowed(in) : in));
    if (text) {
      reader.readText();
    } else if (start.length < HEADER_BYTES + Integer.BYTES) {
      throw new StokesException(
          name + ": the file is truncated: it is neither text STL nor a whole binary header");
    } else {
      reader.readBinary();
    }
    return reader.mesh.build();
  }

  private void readBinary() throws IOException {
    values.binary(ByteOrder.LITTLE_ENDIAN).skip(HEADER_BYTES);
    long facets = values.whole(Primitive.UINT32);
    for (long facet = 0; facet < facets; facet++) {
      if (!values.has(FACET_BYTES)) {
        throw values.truncated(
            "its header claims %s triangles, but it has room for %s"
                .formatted(Numbers.count(facets), Numbers.count(facet)));
      }
      values.skip(3 * Float.BYTES);
      corners.size = 0;
      while (corners.size < 3) {
        addCorner();
      }
      mesh.nextCell(0).add(CellKind.TRIANGLE, corners.values, 0);
      values.skip(Short.BYTES);
    }
    long extra = 0;
    boolean blank = true;
    for (; values.has(1); extra++) {
      blank &= values.whole(Primitive.UINT8) <= ' ';
    }
    if (!blank && extra % FACET_BYTES == 0) {
      throw values.refuse(
          "the file is too long: its header claims %s triangles, but it has room for exactly %s"
              .formatted(Numbers.count(facets), Numbers.count(facets + extra / FACET_BYTES)));
    }
    if (!blank && extra > FACET_BYTES) {
      mesh.warnings.add(
          "%s: %s bytes after the triangles that its header counts are ignored"
              .formatted(values.name, Numbers.count(extra)));
    }
  }

  private void readText() throws IOException {
    NavigableMap<Integer, String> solids = new TreeMap<>();
    mesh.labels.add(Labels.ofRuns(solids));
    while (values.next()) {
      if (!values.word().regionMatches(true, 0, "solid", 0, 5)) {
        throw values.unexpected("'solid'");
      }
      if (values.nextOnLine()) {
        solids.put(mesh.cellCount(), values.word());
      }
      values.endLine();
      while (values.require("'endsolid'").is("facet")) {
        mesh.nextCell(values.line());
        for (int words = 0; !values.require("'outer'").is("outer"); words++) {
          if (words > 3) {
            throw values.unexpected("'outer'");
          }
        }
        values.expect("loop");
        corners.size = 0;
        while (values.require("'endloop'").is("vertex")) {
          addCorner();
        }
        if (corners.size < 3 || !values.is("endloop")) {
          throw values.unexpected(corners.size < 3 ? "'vertex'" : "'endloop'");
        }
        values.expect("endfacet");
        mesh.add(CellKind.polygon(corners.size), corners.values, 0);
      }
      if (!values.word().regionMatches(true, 0, "endsolid", 0, 8)
          && !(values.is("end") && values.takeIf("solid"))) {
        throw values.unexpected("'facet' or 'endsolid'");
      }
      values.endLine();
    }
  }

  private void addCorner() throws IOException {
    double x = values.coordinate(Primitive.FLOAT32);
    double y = values.coordinate(Primitive.FLOAT32);
    double z = values.coordinate(Primitive.FLOAT32);
    for (long hash = Vertices.hash(Vertices.hash(Vertices.hash(0, x), y), z); ; hash++) {
      int number = known.add(hash);
      if (number == mesh.vertexCount()) {
        mesh.addVertex(x, y, z);
      }
      double[] points = mesh.points.values;
      if (points[3 * number] == x && points[3 * number + 1] == y && points[3 * number + 2] == z) {
        corners.add(number + 1);
        return;
      }
    }
  }
}

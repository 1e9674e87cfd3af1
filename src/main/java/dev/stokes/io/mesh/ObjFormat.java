package dev.stokes.io.mesh;

import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Ints;
import java.io.IOException;
import java.io.InputStream;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Wavefront OBJ: polygons, or failing those lines, or failing those points. */
final class ObjFormat {
  /** Statements that add cells which we cannot read. */
  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "(?i)curv2?|surf|bsp|bzp|cdc|cdp|call|[-+.0-9].*|[fv][-+.0-9].*|.*\\P{Graph}.*");

  /** Statements about looks and grouping whose arguments may look like those of a cell. */
  private static final Pattern KNOWN =
      Pattern.compile("(?i)v[tnpcw]|[gos]|mg|usemtl|mtllib|lod|deg|step|ctech|stech|bmat");

  private ObjFormat() {}

  static Listing read(String name, InputStream in) throws IOException {
    Words words = new Words(name, Lines.narrowed(in));
    words.comments = true;
    words.continuations = true;
    MeshBuilder mesh = new MeshBuilder(name, 1);
    Ints ids = new Ints();
    NavigableMap<Integer, String> groups = new TreeMap<>();
    while (words.next()) {
      if (words.is("v")) {
        mesh.addVertex(coordinate(words), coordinate(words), coordinate(words));
      } else if (words.is("f") || words.is("fo")) {
        readIds(words, 3, mesh, ids);
        mesh.add(CellKind.polygon(ids.size), ids.values, 0);
      } else if (words.is("l") || words.is("p")) {
        int corners = words.is("l") ? 2 : 1;
        readIds(words, corners, mesh, ids);
        mesh.addStrip(corners, ids.values, 0, ids.size);
      } else if (words.is("g") || words.is("o")) {
        if (words.nextOnLine()) {
          groups.put(mesh.cellCount(), words.word());
        }
      } else if (!words.is("vt") && !words.is("vn")) {
        passOver(words, mesh);
      }
      while (words.nextOnLine()) {
        // Weights, colors and names change no geometry, and their line may be continued.
      }
    }
    mesh.labels.add(Labels.ofRuns(groups));
    return mesh.build();
  }

  private static double coordinate(Words words) throws IOException {
    return words.onLine("3 coordinates").toCoordinate();
  }

  /** Modelling programs add statements of their own. */
  private static void passOver(Words words, MeshBuilder mesh) throws IOException {
    String statement = words.word();
    if (UNSUPPORTED.matcher(statement).matches()) {
      throw words.refuse(
          "the statement "
              + Lines.quote(statement)
              + " is not supported; the cells may be f, l or p");
    }
    String place = words.place();
    int references = 0;
    for (boolean all = !KNOWN.matcher(statement).matches(); all && words.nextOnLine(); ) {
      all = words.word().matches("-?[1-9][0-9]*+(/[-0-9]*+){0,2}");
      references = all ? references + 1 : 0;
    }
    if (references >= 3 && mesh.warnings.isEmpty()) {
      mesh.warnings.add(
          "%s: the statement %s looks like a cell, but OBJ has none such, so it is ignored"
              .formatted(place, Lines.quote(statement)));
    }
  }

  /** The vertices of {@code v}, {@code v/vt} or {@code v/vt/vn}. Negative ones count back. */
  private static void readIds(Words words, int fewest, MeshBuilder mesh, Ints ids)
      throws IOException {
    mesh.nextCell(words.line());
    ids.size = 0;
    while (words.nextOnLine()) {
      long id = words.toWhole('/');
      if (id < -mesh.vertexCount()) {
        throw words.refuse(
            "the cell refers to vertex %s, but only %s come before it"
                .formatted(id, mesh.vertexCount()));
      }
      ids.add(words.toInt(id < 0 ? mesh.vertexCount() + 1 + id : id));
    }
    if (ids.size < fewest) {
      throw words.refuse("expected " + fewest + " vertices or more, but found " + ids.size);
    }
  }
}

package dev.stokes.io;

import dev.stokes.domain.Chain;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/** Wavefront OBJ: polygons, or failing those lines, or failing those points. */
final class ObjFormat {
  /** Statements about looks and grouping, which change no geometry. */
  private static final Set<String> IGNORED =
      Set.of(
          "vt",
          "vn",
          "vp",
          "g",
          "o",
          "s",
          "mg",
          "usemtl",
          "mtllib",
          "usemap",
          "maplib",
          "lod",
          "bevel",
          "c_interp",
          "d_interp",
          "shadow_obj",
          "trace_obj");

  private ObjFormat() {}

  static Chain read(Lines lines, MeshBuilder mesh) throws IOException {
    Words words = new Words(lines);
    StringBuilder statement = new StringBuilder();
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = (line.contains("#") ? line.substring(0, line.indexOf('#')) : line).strip();
      boolean continues = text.endsWith("\\");
      statement.append(text, 0, text.length() - (continues ? 1 : 0)).append(' ');
      if (!continues) {
        if (words.set(statement.toString())) {
          read(words, mesh);
        }
        statement.setLength(0);
      }
    }
    if (!statement.isEmpty()) {
      throw lines.refuse("the file is truncated: its last line is continued");
    }
    return mesh.build();
  }

  private static void read(Words words, MeshBuilder mesh) {
    Lines lines = words.lines;
    if (words.is("v")) {
      double[] point = words.point(1);
      lines.blame(() -> mesh.vertices.add(mesh.vertices.count() + 1, point));
    } else if (words.is("f")) {
      long[] ids = ids(words, 3, mesh);
      lines.blame(() -> mesh.addPolygon(lines.number(), ids));
    } else if (words.is("l") || words.is("p")) {
      int corners = words.is("l") ? 2 : 1;
      long[] ids = ids(words, corners, mesh);
      for (int i = 0; i + corners <= ids.length; i++) {
        long[] cell = Arrays.copyOfRange(ids, i, i + corners);
        lines.blame(() -> mesh.addSimplex(lines.number(), cell));
      }
    } else if (!IGNORED.contains(words.word(0).toLowerCase(Locale.ROOT))) {
      throw lines.refuse(
          "the statement "
              + Lines.quote(words.word(0))
              + " is not supported; the cells may be f, l or p");
    }
  }

  /** The vertices of {@code v}, {@code v/vt} or {@code v/vt/vn}. Negative ones count back. */
  private static long[] ids(Words words, int fewest, MeshBuilder mesh) {
    if (words.count() <= fewest) {
      throw words.unexpected(fewest + " vertices or more");
    }
    long[] ids = new long[words.count() - 1];
    for (int i = 0; i < ids.length; i++) {
      String vertex = words.word(i + 1).split("/", 2)[0];
      long id = words.lines.parse(() -> Numerals.whole(vertex));
      if (id < -mesh.vertices.count()) {
        throw words.lines.refuse(
            "the cell refers to vertex "
                + id
                + ", but only "
                + mesh.vertices.count()
                + " come before it");
      }
      ids[i] = id < 0 ? mesh.vertices.count() + 1 + id : id;
    }
    return ids;
  }
}

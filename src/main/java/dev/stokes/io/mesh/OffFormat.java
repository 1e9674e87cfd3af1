package dev.stokes.io.mesh;

import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Ints;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Geomview's OFF as text. Normals, colors and texture coordinates follow on a line, and are
 * ignored.
 */
final class OffFormat {
  /** Some writers run the count of vertices into the keyword. */
  private static final Pattern KEYWORD = Pattern.compile("(?i)(?:ST)?C?N?(4?)(n?)OFF([0-9]{0,12})");

  private OffFormat() {}

  static Listing read(String name, InputStream in) throws IOException {
    Values values = new Values(name, Lines.narrowed(in));
    values.comments = true;
    Matcher keyword = KEYWORD.matcher(values.require("'OFF'").word());
    if (!keyword.matches()) {
      if (!Character.isDigit(values.first())) {
        throw values.unexpected("'OFF'");
      }
      keyword.reset("OFF" + Math.min(values.toWhole(), 999_999_999_999L)).matches();
    }
    if (values.takeIf("BINARY")) {
      throw values.refuse("binary OFF is not supported; save it as text");
    }
    long axes = keyword.group(2).isEmpty() ? 3 : values.whole(Primitive.INT32);
    if (axes < 1 || axes > 3) {
      throw values.refuse("the points must have 1 to 3 coordinates, but they have " + axes);
    }
    long vertices =
        keyword.group(3).isEmpty()
            ? values.count(Primitive.INT32, "the number of vertices")
            : Long.parseLong(keyword.group(3));
    long faces = values.count(Primitive.INT32, "the number of faces");
    values.endLine();
    MeshBuilder mesh = new MeshBuilder(name, 0);
    double[] point = new double[3];
    String coordinates = axes + " coordinates";
    for (long i = 0; i < vertices; i++) {
      values.before(i, vertices, "vertices");
      for (int axis = 0; axis < axes; axis++) {
        point[axis] = values.onLine(coordinates).toCoordinate();
      }
      double scale =
          keyword.group(1).isEmpty() ? 1 : values.onLine("a homogeneous coordinate").toCoordinate();
      mesh.addVertex(point[0] / scale, point[1] / scale, point[2] / scale);
      values.endLine();
    }
    Ints ids = new Ints();
    for (long i = 0; i < faces; i++) {
      values.before(i, faces, "faces");
      mesh.nextCell(values.line());
      ids.size = 0;
      values.wholes(Primitive.INT32, values.count("the number of corners"), "corners", ids);
      if (ids.size == 0) {
        throw values.refuse("a face has no corners");
      }
      mesh.add(CellKind.polygon(ids.size), ids.values, 0);
      values.endLine();
    }
    if (values.next() && Character.isDigit(values.first())) {
      throw values.refuse(
          "the file goes on after the " + Numbers.count(faces) + " faces that it states");
    }
    return mesh.build();
  }
}

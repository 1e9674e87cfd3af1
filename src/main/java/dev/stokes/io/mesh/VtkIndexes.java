package dev.stokes.io.mesh;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Numerals;
import dev.stokes.mesh.CellComplex;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** VTK's and ParaView's files that list others: pieces, blocks, and series in time. */
final class VtkIndexes {
  private VtkIndexes() {}

  /** Reads a .pvtu or its like, a .vtm, or a .pvd. */
  static List<Pieces.Entry> xml(String name, InputStream in) throws IOException {
    String lists =
        "P(UnstructuredGrid|PolyData|ImageData|(Rectilinear|Structured)Grid)|Collection|vtkMultiBlockDataSet";
    Xml list =
        Xml.parse(name, VtkXmlFormat.load(in))
            .content(name, lists, "that lists others, such as a PUnstructuredGrid");
    List<Pieces.Entry> entries = new ArrayList<>();
    add(list, List.of(), entries);
    return entries;
  }

  private static void add(Xml list, List<String> outer, List<Pieces.Entry> entries) {
    boolean parts =
        list.children().stream().map(child -> child.attribute("part", "")).distinct().count() > 1;
    for (Xml child : list.children()) {
      String unnamed =
          parts
              ? child.attribute("part", "")
              : list.name().matches("Block|vtkMultiBlockDataSet")
                  ? child.attribute("index", "")
                  : "";
      List<String> names =
          Stream.concat(Stream.of(child.attribute("name", unnamed)), outer.stream())
              .filter(own -> !own.isEmpty())
              .toList();
      String path = child.attribute(child.name().equals("Piece") ? "Source" : "file", "");
      if (child.name().equals("Block")
          || (child.name().equals("Piece") && !list.name().startsWith("P"))) {
        add(child, names, entries);
      } else if (child.name().equals("Piece")
          || (child.name().equals("DataSet") && !path.isEmpty())) {
        String time = child.attribute("timestep", "");
        entries.add(
            new Pieces.Entry(
                path, time.isEmpty() ? OptionalDouble.empty() : time(child.place(), time), names));
      }
    }
  }

  private static OptionalDouble time(String place, String text) {
    double time = Numerals.decimal(text);
    if (!Double.isFinite(time)) {
      throw new StokesException(
          place + ": a time must be a number, but it is " + Lines.quote(text));
    }
    return OptionalDouble.of(time + 0.0);
  }

  /** Reads the JSON of a .series. */
  static List<Pieces.Entry> series(String name, InputStream in) throws IOException {
    StringBuilder text = new StringBuilder();
    Lines lines = Lines.of(name, in);
    for (String line = lines.next(); line != null; line = lines.next()) {
      CellComplex.checkFits(16.0 * text.append(line).append('\n').length());
    }
    JsonNode files;
    try {
      files = new ObjectMapper().readTree(text.toString()).path("files");
    } catch (JsonProcessingException e) {
      long line = e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getLineNr());
      throw new StokesException(
          Lines.place(name, line) + ": the JSON is truncated or malformed", e);
    }
    if (!files.isArray()) {
      throw new StokesException(name + ": expected a list 'files' of names and times");
    }
    List<Pieces.Entry> entries = new ArrayList<>();
    for (JsonNode file : files) {
      entries.add(
          new Pieces.Entry(
              file.path("name").asText(),
              time(name + ", file " + (entries.size() + 1), file.path("time").asText()),
              List.of()));
    }
    return entries;
  }
}

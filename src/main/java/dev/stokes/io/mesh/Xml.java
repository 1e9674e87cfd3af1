package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellComplex;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of one of VTK's XML files.
 *
 * <p>Those files are mostly long runs of numbers, and their appended data is no XML at all. So the
 * parser gets only the markup, with the place of each run of text in place of the text.
 *
 * @param text the start and the end of each run of text in the file's bytes
 */
record Xml(
    String name, Map<String, String> attributes, List<Xml> children, List<int[]> text, int line) {
  private static final int MAX_DEPTH = 32;
  private static final int MARKUP_COST = 32;

  /** The first child with a name. */
  Optional<Xml> child(String tag) {
    return all(tag).stream().findFirst();
  }

  List<Xml> all(String tag) {
    return children.stream().filter(child -> child.name.equals(tag)).toList();
  }

  String attribute(String key, String otherwise) {
    return attributes.getOrDefault(key, otherwise).strip();
  }

  /** The root. The text of {@code AppendedData} is all that follows its tag. */
  static Xml parse(String file, byte[] bytes) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, true);
    Deque<Xml> open =
        new ArrayDeque<>(List.of(new Xml("", Map.of(), new ArrayList<>(), new ArrayList<>(), 0)));
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(markup(file, bytes)));
      while (reader.hasNext()) {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          Xml element =
              new Xml(
                  reader.getLocalName(),
                  new HashMap<>(),
                  new ArrayList<>(),
                  new ArrayList<>(),
                  reader.getLocation().getLineNumber());
          IntStream.range(0, reader.getAttributeCount())
              .forEach(
                  i ->
                      element.attributes.put(
                          reader.getAttributeLocalName(i), reader.getAttributeValue(i)));
          open.element().children.add(element);
          open.push(element);
          if (open.size() > MAX_DEPTH) {
            throw new StokesException(
                "%s: elements may be nested %s deep at most"
                    .formatted(Lines.place(file, element.line), MAX_DEPTH));
          }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        } else if (event == XMLStreamConstants.CHARACTERS) {
          Pattern.compile("([0-9]+):([0-9]+);")
              .matcher(reader.getText())
              .results()
              .forEach(
                  run ->
                      open.element()
                          .text
                          .add(
                              new int[] {
                                Integer.parseInt(run.group(1)), Integer.parseInt(run.group(2))
                              }));
        }
      }
    } catch (XMLStreamException e) {
      String cause =
          String.valueOf(e.getMessage())
              .replaceFirst("(?s).*Message: ", "")
              .replaceAll("\\p{Cc}", "?");
      throw new StokesException(
          Lines.place(
                  file, e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getLineNumber()))
              + ": the XML is truncated or malformed: "
              + cause,
          e);
    }
    return open.element().children.get(0);
  }

  private static String markup(String file, byte[] bytes) {
    StringBuilder markup = new StringBuilder();
    int lines = 0;
    int tags = 0;
    for (int at = 0; at < bytes.length; ) {
      int from = at;
      int before = lines;
      for (; at < bytes.length && bytes[at] != '<'; at++) {
        lines += bytes[at] == '\n' ? 1 : 0;
      }
      // What comes before the first tag can be a byte-order mark, and a declaration must be first.
      if (tags > 0) {
        int end = at;
        markup
            .append(
                IntStream.range(from, at).allMatch(i -> bytes[i] >= 0 && bytes[i] <= ' ')
                    ? ""
                    : from + ":" + end + ";")
            .append("\n".repeat(lines - before));
      }
      from = at;
      at = endOfTag(bytes, from);
      String tag = new String(bytes, from, at - from, StandardCharsets.UTF_8);
      if (tag.startsWith("<!") && !tag.startsWith("<!--")) {
        throw new StokesException(
            Lines.place(file, lines + 1L) + ": a DOCTYPE, an entity or CDATA is not allowed");
      }
      lines += (int) tag.chars().filter(c -> c == '\n').count();
      CellComplex.checkFits(MARKUP_COST * (10.0 * ++tags + markup.length() - lines));
      markup.append(tag);
      if (tag.startsWith("<AppendedData") && !tag.endsWith("/>")) {
        return markup + (at + ":" + bytes.length + ";</AppendedData></VTKFile>");
      }
    }
    return markup.toString();
  }

  private static int endOfTag(byte[] bytes, int from) {
    boolean comment = from + 3 < bytes.length && bytes[from + 1] == '!' && bytes[from + 2] == '-';
    int quote = 0;
    for (int at = from; at < bytes.length; at++) {
      if (bytes[at] == '>'
          && (comment
              ? bytes[at - 1] == '-' && bytes[at - 2] == '-' && at > from + 5
              : quote == 0)) {
        return at + 1;
      }
      quote =
          bytes[at] == quote
              ? 0
              : quote == 0 && (bytes[at] == '"' || bytes[at] == '\'') ? bytes[at] : quote;
    }
    return bytes.length;
  }
}

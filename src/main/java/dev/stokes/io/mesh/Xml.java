package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Numerals;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    String name,
    Map<String, String> attributes,
    List<Xml> children,
    List<int[]> text,
    String place) {
  private static final int MAX_DEPTH = 32;
  private static final int MARKUP_COST = 32;
  private static final Pattern RUN = Pattern.compile("([0-9]+):([0-9]+);");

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

  /** An attribute that is a count. */
  long count(String key, String otherwise) {
    String given = attribute(key, otherwise);
    if (!given.matches("[0-9]{1,14}")) {
      throw refuse(key + " must be a count, but it is " + Lines.quote(given));
    }
    return Long.parseLong(given);
  }

  /** An attribute that is some finite numbers. */
  double[] numbers(String key, String otherwise, int count) {
    String given = attribute(key, otherwise);
    double[] numbers = Stream.of(given.split("\\s+")).mapToDouble(Numerals::decimal).toArray();
    if (numbers.length != count || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
      throw refuse(key + " must be " + count + " numbers, but it is " + Lines.quote(given));
    }
    return numbers;
  }

  /** A root's first child whose name fits a pattern; {@code what} says what such a file is. */
  Xml content(String file, String pattern, String what) {
    Optional<Xml> found =
        children.stream().filter(child -> child.name.matches(pattern)).findFirst();
    String type = Lines.quote(attribute("type", name));
    return found.orElseThrow(
        () -> new StokesException(file + ": expected a VTKFile " + what + ", but found " + type));
  }

  StokesException refuse(String cause) {
    return new StokesException(place + ": " + cause);
  }

  static StokesException malformed(String file, int line, Exception cause) {
    String how =
        String.valueOf(cause.getMessage())
            .replaceFirst("(?s).*Message: ", "")
            .replaceAll("\\p{Cc}", "?");
    return new StokesException(
        Lines.place(file, Math.max(0, line)) + ": the XML is truncated or malformed: " + how,
        cause);
  }

  /** The root. The text of {@code AppendedData} is all that follows its tag. */
  static Xml parse(String file, byte[] bytes) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_COALESCING, true);
    Deque<Xml> open =
        new ArrayDeque<>(
            List.of(new Xml("", Map.of(), new ArrayList<>(), new ArrayList<>(), file)));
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
                  Lines.place(file, reader.getLocation().getLineNumber()));
          for (int i = 0; i < reader.getAttributeCount(); i++) {
            element.attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
          }
          open.element().children.add(element);
          open.push(element);
          if (open.size() > MAX_DEPTH) {
            throw element.refuse("elements may be nested " + MAX_DEPTH + " deep at most");
          }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        } else if (event == XMLStreamConstants.CHARACTERS) {
          for (Matcher run = RUN.matcher(reader.getText()); run.find(); ) {
            open.element()
                .text
                .add(new int[] {Integer.parseInt(run.group(1)), Integer.parseInt(run.group(2))});
          }
        }
      }
    } catch (XMLStreamException e) {
      throw malformed(file, e.getLocation() == null ? 0 : e.getLocation().getLineNumber(), e);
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

package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Location;
import dev.stokes.mesh.CellComplex;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.apache.hadoop.fs.Path;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * The XML of an XDMF file, with its includes and references followed. It fetches no DTD and no
 * external entity, and an include can name only a file beside it. Not thread-safe.
 */
final class XdmfDocument {
  /** How deep includes, references and collections may go before they count as a loop. */
  static final int MAX_DEPTH = 32;

  private static final int MAX_STEPS = 2_000_000;
  private static final Pattern POINTER = Pattern.compile("(?s)xpointer\\((.*)\\)");

  private final String name;
  private final IdentityHashMap<Document, Source> sources = new IdentityHashMap<>();
  private final Map<Path, Document> included = new HashMap<>();
  private final Map<List<Object>, List<Element>> selections = new HashMap<>();
  private int steps;

  final Element root;

  XdmfDocument(Source source) throws IOException {
    name = source.name();
    root = parse(source).getDocumentElement();
  }

  private Document parse(Source source) throws IOException {
    byte[] bytes = VtkXmlFormat.load(source.in());
    CellComplex.checkFits(4.0 * bytes.length);
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      factory.setAttribute("jdk.xml.maxElementDepth", 2 * MAX_DEPTH);
      factory.setAttribute("jdk.xml.totalEntitySizeLimit", 1 << 22);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      // The bytes are UTF-8 by now, whatever the declaration says.
      Document document =
          builder.parse(
              new org.xml.sax.InputSource(
                  new StringReader(
                      new String(bytes, StandardCharsets.UTF_8)
                          .replaceFirst("^[\\s\\x{FEFF}]+", ""))));
      sources.put(document, source);
      return document;
    } catch (SAXException | ParserConfigurationException e) {
      throw Xml.malformed(
          source.name(), e instanceof SAXParseException at ? at.getLineNumber() : 0, e);
    }
  }

  /** The file that an element stands in. */
  Source source(Element element) {
    return Objects.requireNonNull(sources.get(element.getOwnerDocument()));
  }

  /** The first of some attributes that an element has, or "". */
  static String attribute(Element element, String... names) {
    return Stream.of(names)
        .map(element::getAttribute)
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** A refusal that names an element and those around it. */
  StokesException refuse(Element element, String cause) {
    Deque<String> path = new ArrayDeque<>();
    for (Node node = element;
        node instanceof Element own && own.getParentNode() instanceof Element && path.size() < 3;
        node = node.getParentNode()) {
      path.push(
          own.getTagName()
              + (own.hasAttribute("Name") ? " " + Lines.quote(own.getAttribute("Name")) : ""));
    }
    path.remove("Domain");
    path.push(name);
    return new StokesException(String.join(", ", path) + ": " + cause);
  }

  /** The children with a tag, or with any if it is "". */
  List<Element> children(Element parent, String tag) throws IOException {
    List<Element> found = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        resolve(child, 0, found);
      }
    }
    found.removeIf(child -> !tag.isEmpty() && !child.getTagName().equals(tag));
    return found;
  }

  private void resolve(Element element, int depth, List<Element> found) throws IOException {
    if (depth > MAX_DEPTH || ++steps > MAX_STEPS) {
      throw refuse(element, "its includes or references form a loop");
    }
    String reference = attribute(element, "Reference");
    boolean include = element.getTagName().matches("(\\w+:)?include");
    if (!include && reference.isEmpty()) {
      found.add(element);
      return;
    }
    Matcher pointer = POINTER.matcher(attribute(element, "xpointer"));
    String path =
        !include
            ? (reference.equals("XML") ? element.getTextContent().strip() : reference)
            : pointer.matches()
                ? pointer.group(1)
                : element.hasAttribute("xpointer") ? element.getAttribute("xpointer") : "/*";
    for (Element target :
        select(include ? document(element) : element.getOwnerDocument(), path, element)) {
      resolve(target, depth + 1, found);
    }
  }

  private Document document(Element include) throws IOException {
    if (attribute(include, "href").isEmpty()) {
      return include.getOwnerDocument();
    }
    Location file = source(include).sibling(attribute(include, "href"));
    Document known = included.get(file.path());
    if (known == null) {
      try (InputStream in = file.open()) {
        known = parse(new Source(file.name(), in, OptionalDouble.empty(), file));
      }
      included.put(file.path(), known);
    }
    return known;
  }

  private List<Element> select(Document document, String path, Element asker) {
    return selections.computeIfAbsent(
        List.of(document, path),
        key -> {
          try {
            XPathFactory factory = XPathFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            NodeList nodes =
                (NodeList) factory.newXPath().evaluate(path, document, XPathConstants.NODESET);
            List<Element> found =
                IntStream.range(0, nodes.getLength())
                    .mapToObj(nodes::item)
                    .filter(Element.class::isInstance)
                    .map(Element.class::cast)
                    .toList();
            if (!found.isEmpty()) {
              return found;
            }
          } catch (XPathExpressionException
              | javax.xml.xpath.XPathFactoryConfigurationException
              | RuntimeException e) {
            throw refuse(asker, Lines.quote(path) + " is no path that we can follow");
          }
          throw refuse(asker, "nothing lies at " + Lines.quote(path));
        });
  }
}

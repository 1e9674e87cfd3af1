package dev.stokes.report;

import dev.stokes.text.Markup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Typesets the LaTeX that the library prints as MathML, which browsers draw with no script.
 *
 * <p>Browsers do not break a formula across lines. So it is written as many small formulas, one for
 * each term, and a bracket, root or fraction that is too long for a line is opened up.
 */
final class MathMl {
  /** A part with more symbols than this may not fit a line. */
  private static final int LONG = 45;

  private static final Pattern TOKEN =
      Pattern.compile(
          "\\\\(left|right)[()]|\\\\[a-zA-Z]+|\\\\.|[0-9]+(\\.[0-9]+)?|<an expression[^>]*>|\\S");
  private static final Map<String, String> OPERATORS =
      Map.of(
          "\\wedge", "∧", "\\times", "×", "\\in", "∈", "\\cdots", "⋯", "-", "−", "\\{", "{", "\\}",
          "}");
  private static final Map<String, String> LETTERS =
      Map.of("\\infty", "∞", "\\partial", "∂", "\\Delta", "Δ", "\\_", "_");

  private static final String BREAKS_BEFORE = "+−×∧";

  /** A MathML element, or with the tag {@code fenced} a row in brackets. A leaf has text. */
  private record Node(String tag, String text, List<Node> children, int length) {
    static Node leaf(String tag, String text) {
      return new Node(tag, text, List.of(), Math.max(1, text.length()));
    }

    boolean isTall() {
      return tag.equals("mfrac") || children.stream().anyMatch(Node::isTall);
    }

    static Node of(String tag, List<Node> children) {
      return new Node(tag, "", children, children.stream().mapToInt(Node::length).sum());
    }
  }

  private final List<String> tokens = new ArrayList<>();
  private final StringBuilder page = new StringBuilder();
  private final List<Node> line = new ArrayList<>();
  private int next;

  private MathMl(String latex) {
    Matcher matcher = TOKEN.matcher(latex);
    while (matcher.find()) {
      tokens.add(matcher.group());
    }
  }

  /** The formula as a run of {@code math} elements, with all its text escaped. */
  static String of(String latex) {
    MathMl writer = new MathMl(latex);
    writer.flow(writer.row(""));
    writer.endLine();
    return writer.page.toString();
  }

  private Node row(String closer) {
    List<Node> nodes = new ArrayList<>();
    while (next < tokens.size() && !tokens.get(next).equals(closer)) {
      String token = tokens.get(next++);
      if ((token.equals("^") || token.equals("_")) && !nodes.isEmpty() && next < tokens.size()) {
        Node base = nodes.remove(nodes.size() - 1);
        Node script = atom(tokens.get(next++));
        nodes.add(
            token.equals("^") && base.tag.equals("msub")
                ? Node.of("msubsup", List.of(base.children.get(0), base.children.get(1), script))
                : Node.of(token.equals("^") ? "msup" : "msub", List.of(base, script)));
      } else {
        nodes.add(atom(token));
      }
    }
    next++;
    return Node.of("mrow", nodes);
  }

  private Node argument() {
    next++;
    return row("}");
  }

  /** A numerator or denominator without the brackets that a line of text needs. */
  private static Node bare(Node row) {
    boolean bracketed = row.children.size() == 1 && row.children.get(0).tag.equals("fenced");
    return bracketed ? Node.of("mrow", row.children.get(0).children) : row;
  }

  private Node atom(String token) {
    return switch (token) {
      case "{" -> row("}");
      case "\\left(" -> Node.of("fenced", row("\\right)").children);
      case "\\frac" -> Node.of("mfrac", List.of(bare(argument()), bare(argument())));
      case "\\sqrt" -> Node.of("msqrt", List.of(argument()));
      case "\\operatorname" ->
          function(String.join("", argument().children.stream().map(Node::text).toList()));
      case "\\," -> Node.leaf("mspace", "");
      default -> symbol(token);
    };
  }

  private static Node symbol(String token) {
    int greek = Markup.GREEK.indexOf(token.substring(1));
    if (greek >= 0 && token.startsWith("\\")) {
      return Node.leaf("mi", Character.toString('α' + greek));
    }
    if (OPERATORS.containsKey(token)) {
      return Node.leaf("mo", OPERATORS.get(token));
    }
    if (LETTERS.containsKey(token) || Character.isLetter(token.codePointAt(0))) {
      return Node.leaf("mi", LETTERS.getOrDefault(token, token));
    }
    if (token.startsWith("\\")) {
      return function(token.substring(1));
    }
    return Node.leaf(
        Character.isDigit(token.charAt(0)) ? "mn" : token.length() > 1 ? "mtext" : "mo", token);
  }

  private static Node function(String name) {
    return Node.leaf("function", name);
  }

  /** Adds a part to the current small formula, and starts others wherever a line may break. */
  private void flow(Node node) {
    if (node.tag.equals("mrow")) {
      Node previous = null;
      for (Node child : node.children) {
        boolean infix =
            previous != null
                && child.tag.equals("mo")
                && BREAKS_BEFORE.contains(child.text)
                && !isOpening(previous);
        boolean crowded =
            line.stream().mapToInt(Node::length).sum() + child.length > LONG
                && !child.tag.equals("mo");
        if ((infix && !child.text.equals("∧"))
            || crowded
            || (previous != null && previous.text.equals(","))) {
          endLine();
        }
        flow(infix ? Node.leaf("infix", child.text) : child);
        previous = child;
      }
    } else if (node.length <= LONG || node.children.isEmpty()) {
      line.add(node);
    } else {
      open(node);
    }
  }

  private static boolean isOpening(Node node) {
    return node.tag.equals("mo") && "([{,:∈".contains(node.text);
  }

  private void open(Node node) {
    List<Node> parts = node.children;
    switch (node.tag) {
      case "fenced" -> bracket(Node.of("mrow", parts));
      case "msqrt" -> {
        line.add(function("sqrt"));
        bracket(parts.get(0));
      }
      case "mfrac" -> {
        bracket(parts.get(0));
        line.add(Node.leaf("mo", "/"));
        bracket(parts.get(1));
      }
      default -> {
        flow(parts.get(0));
        Node script = parts.get(parts.size() - 1);
        if (script.length > LONG || parts.size() > 2) {
          parts
              .subList(1, parts.size() - 1)
              .forEach(
                  index -> line.add(Node.of("msub", List.of(line.remove(line.size() - 1), index))));
          line.add(Node.leaf("mo", "^"));
          bracket(script);
        } else {
          line.add(Node.of(node.tag, List.of(line.remove(line.size() - 1), script)));
        }
      }
    }
  }

  private void bracket(Node inside) {
    line.add(Node.leaf("mo", "("));
    flow(inside);
    line.add(Node.leaf("mo", ")"));
  }

  private void endLine() {
    if (!line.isEmpty()) {
      page.append("<math displaystyle=\"true\">");
      line.forEach(this::write);
      page.append("</math><wbr>");
      line.clear();
    }
  }

  private void write(Node node) {
    String text = HtmlReport.escape(node.text);
    switch (node.tag) {
      case "mspace" -> page.append("<mspace width=\"0.17em\"></mspace>");
      case "function" -> page.append("<mspace width=\"0.17em\"></mspace><mi>" + text + "</mi>");
      case "infix" -> page.append("<mo form=\"infix\">" + text + "</mo>");
      case "mo" ->
          page.append(
              (text.equals("−") && endsWithOperator()
                      ? "<mo form=\"prefix\">"
                      : "<mo stretchy=\"false\">")
                  + text
                  + "</mo>");
      case "fenced" -> {
        String fence = "<mo stretchy=\"" + node.isTall() + "\">";
        page.append("<mrow>" + fence + "(</mo><mrow>");
        node.children.forEach(this::write);
        page.append("</mrow>" + fence + ")</mo></mrow>");
      }
      default -> {
        page.append("<" + node.tag + ">" + text);
        node.children.forEach(this::write);
        page.append("</" + node.tag + ">");
      }
    }
  }

  /** Whether a minus sign here would be a number's own, as after a comma or an opening bracket. */
  private boolean endsWithOperator() {
    String end = page.substring(Math.max(0, page.length() - "(</mo>".length()));
    return end.matches("[\\[(,]</mo>");
  }
}

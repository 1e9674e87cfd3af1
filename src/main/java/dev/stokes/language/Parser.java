package dev.stokes.language;

import dev.stokes.language.Lexer.Token;
import dev.stokes.language.Syntax.Level;
import dev.stokes.language.Syntax.Operand;
import dev.stokes.text.Numbers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses one statement by recursive descent. */
final class Parser {
  static final int MAX_LENGTH = 2_000_000;
  static final int MAX_NESTING = 200;

  /** The name that √ calls, which no user's name can hide. */
  static final String ROOT = "√";

  /** Likewise for |x|. */
  static final String BARS = "|";

  /** Stands for the closing bracket inside {@code assume}, where an angle bracket compares. */
  private static final char COMPARING = '<';

  /** An expression, the name it is assigned to, or neither for an empty line. */
  record Statement(@Nullable String target, @Nullable Syntax expression) {}

  private final Lexer tokens;
  private final Definitions names;
  private final AmbiguityWarnings ambiguities;
  private final int equalsSign;

  /** The indices of the sums and products that enclose the next token. */
  private final Deque<String> indices = new ArrayDeque<>();

  private int nesting;

  /** What closes the innermost bracket. Inside bars, a bar that follows a factor does. */
  private char closer;

  /** The places of brackets that have turned out to follow a scalar, and so are no indices. */
  private final Set<Integer> factors;

  Parser(String text, Definitions names, AmbiguityWarnings ambiguities, Set<Integer> factors) {
    this.factors = factors;
    if (text.length() > MAX_LENGTH) {
      throw new Fault(
          MAX_LENGTH,
          "an expression may have " + Numbers.count(MAX_LENGTH) + " characters at most");
    }
    tokens = new Lexer(text);
    this.names = names;
    this.ambiguities = ambiguities;
    int comment = text.indexOf('#');
    equalsSign =
        (comment >= 0 && comment < text.indexOf('=')) || text.matches("(?s)[^=]*[<>]=.*")
            ? -1
            : text.indexOf('=');
  }

  /** The statement, which must be one expression. */
  Syntax expression() {
    Statement statement = statement();
    if (statement.expression() == null || statement.target() != null) {
      throw new Fault(
          statement.target() == null ? tokens.peek().offset() : 0, "expected an expression");
    }
    return statement.expression();
  }

  Statement statement() {
    if (tokens.peek().kind() == Lexer.END) {
      return new Statement(null, null);
    }
    Syntax first = sum();
    Statement statement = new Statement(null, first);
    if (first instanceof Syntax.Name name && tokens.takeIf('=')) {
      statement = new Statement(name.name(), sum());
    }
    if (tokens.peek().kind() == '=' && first instanceof Syntax.Call) {
      throw new Fault(
          first.offset(),
          "only a name or a function of names can be assigned, as in f = x^2 or h(u, v) = u v");
    }
    if (tokens.peek().kind() != Lexer.END) {
      throw new Fault(tokens.peek().offset(), "unexpected " + tokens.peek().describe());
    }
    return statement;
  }

  private Syntax sum() {
    List<Operand> operands = new ArrayList<>();
    do {
      operands.add(new Operand('+', tokens.peek().offset(), signs(), product()));
    } while (tokens.peek().kind() == '+' || tokens.peek().kind() == '-');
    return run(Level.SUM, operands);
  }

  private Syntax product() {
    List<Operand> operands = new ArrayList<>();
    operands.add(new Operand('*', tokens.peek().offset(), false, carets()));
    while (true) {
      Token next = tokens.peek();
      Operand last = operands.get(operands.size() - 1);
      ambiguities.inspect(last, next);
      if ("*/∧⊗".indexOf(next.kind()) >= 0) {
        operands.add(new Operand(tokens.take().kind(), next.offset(), signs(), carets()));
      } else if (next.kind() == Lexer.NUMBER && !numberStartsFactor(last.syntax())) {
        throw new Fault(next.offset(), "expected an operator or a comma before " + next.describe());
      } else if (next.kind() == Lexer.NAME
          || next.kind() == Lexer.NUMBER
          || "([√".indexOf(next.kind()) >= 0
          || (next.kind() == '⟨' && closer != COMPARING)
          || (next.kind() == '|' && closer != '|')) {
        operands.add(new Operand('*', next.offset(), false, carets()));
        ambiguities.inspectBrackets(
            last.syntax(), next, operands.get(operands.size() - 1).syntax());
      } else {
        return run(Level.PRODUCT, operands);
      }
    }
  }

  /**
   * Whether the next number is a coefficient or a base, as in cos(x^2) 2x and 2^x 3^x. Elsewhere it
   * may be a pasted exponent or index, or follow a forgotten comma.
   */
  private boolean numberStartsFactor(Syntax before) {
    Token number = tokens.take();
    Token after = tokens.peek();
    tokens.giveBack(number);
    return (before instanceof Syntax.Call || before instanceof Syntax.Run)
        && closer != ']'
        && closer != '⟩'
        && !number.touches()
        && (after.kind() == '^'
            || after.kind() == Lexer.SUPERSCRIPT
            || (after.touches() && (after.kind() == Lexer.NAME || after.kind() == '(')));
  }

  private Syntax carets() {
    List<Operand> operands = new ArrayList<>();
    operands.add(new Operand('^', tokens.peek().offset(), false, raised()));
    while (tokens.peek().kind() == '^') {
      operands.add(new Operand('^', tokens.take().offset(), signs(), raised()));
    }
    return run(Level.CARET, operands);
  }

  /** A primary and any superscript, which binds most tightly of all. */
  private Syntax raised() {
    Syntax base = primary();
    while (tokens.peek().kind() == '['
        && tokens.peek().touches()
        && !factors.contains(tokens.peek().offset())
        && mayBeArray(base)) {
      Token open = tokens.take();
      List<Syntax> parts = new ArrayList<>(List.of(base));
      parts.addAll(enclosed(open, ']'));
      if (parts.size() == 1) {
        throw new Fault(open.offset(), "expected an index");
      }
      base = new Syntax.Entry(parts, open.offset(), base.offset());
    }
    return tokens.peek().kind() == Lexer.SUPERSCRIPT ? power(base, superscript()) : base;
  }

  private boolean mayBeArray(Syntax syntax) {
    if (syntax instanceof Syntax.Name name) {
      return !indices.contains(name.name()) && names.get(name.name()) instanceof Value.Array;
    }
    return syntax instanceof Syntax.Brackets
        || (syntax instanceof Syntax.Call call && !Functions.isScalar(call.function()))
        || syntax.parts().stream().anyMatch(this::mayBeArray);
  }

  private Operand superscript() {
    Token token = tokens.take();
    if (!token.text().matches("[-+]?[0-9]+")) {
      throw new Fault(token.offset(), "a superscript must be a whole number");
    }
    String digits = token.text().replaceFirst("^[-+]", "");
    return new Operand(
        '^',
        token.offset(),
        token.text().startsWith("-"),
        new Syntax.Literal(digits, token.offset()));
  }

  private static Syntax power(Syntax base, Operand exponent) {
    return run(Level.CARET, List.of(new Operand('^', base.offset(), false, base), exponent));
  }

  private static Syntax run(Level level, List<Operand> operands) {
    Operand first = operands.get(0);
    return operands.size() == 1 && !first.negated()
        ? first.syntax()
        : new Syntax.Run(level, operands, first.offset());
  }

  /** Takes any unary signs, and says whether they negate. */
  private boolean signs() {
    boolean negated = false;
    while (tokens.peek().kind() == '+' || tokens.peek().kind() == '-') {
      negated ^= tokens.take().kind() == '-';
    }
    return negated;
  }

  private Syntax primary() {
    Token token = tokens.take();
    return switch (token.kind()) {
      case Lexer.NUMBER -> {
        ambiguities.inspectNumber(token);
        yield new Syntax.Literal(token.text(), token.offset());
      }
      case Lexer.NAME -> named(token);
      case '[' -> new Syntax.Brackets(enclosed(token, ']'), token.offset());
      case '⟨' -> new Syntax.Brackets(enclosed(token, '⟩'), token.offset());
      case '|' -> new Syntax.Call(BARS, enclosed(token, '|'), token.offset());
      case '√' -> {
        boolean bare = tokens.peek().kind() != '(';
        Syntax radicand = nested(token, this::primary);
        ambiguities.afterRoot(bare, tokens.peek());
        yield new Syntax.Call(ROOT, List.of(radicand), token.offset());
      }
      case '(' -> {
        List<Syntax> inside = enclosed(token, ')');
        if (inside.size() != 1) {
          throw new Fault(
              token.offset(), "parentheses hold one expression; write a vector as [1, 2]");
        }
        yield inside.get(0);
      }
      default ->
          throw new Fault(
              token.offset(),
              "expected a number, a name or a bracket, but found " + token.describe());
    };
  }

  private boolean isValue(String name) {
    return indices.contains(name) || names.isValue(name);
  }

  private Syntax named(Token token) {
    String name = token.text();
    Token next = tokens.peek();
    if (!indices.isEmpty() && next.kind() == '[' && next.touches() && names.isStem(name)) {
      return new Syntax.Numbered(name, enclosed(tokens.take(), ']'), token.offset());
    }
    if (isValue(name)) {
      // As d can, a name may be a value and an old function too. It is called if the bracket
      // touches.
      return next.kind() == '('
              && next.touches()
              && (Functions.isReserved(name) || (names.isArray(name) && Functions.exists(name)))
          ? call(token)
          : new Syntax.Name(name, token.offset());
    }
    if (names.isScalarFunction(name) && (next.kind() == '^' || next.kind() == Lexer.SUPERSCRIPT)) {
      return powerOfCall(token);
    }
    List<String> parts =
        token.offset() < equalsSign
                || (Functions.exists(name)
                    && (next.kind() == '('
                        || takesBareArgument(name)
                        || Functions.isReserved(name)))
            ? List.of()
            : names.split(
                name,
                this::isValue,
                next.kind() == '(' || next.kind() == '^' || next.kind() == Lexer.SUPERSCRIPT);
    if (!parts.isEmpty()) {
      int end = token.offset() + name.length();
      for (int i = parts.size() - 1; i >= 0; i--) {
        end -= parts.get(i).length();
        tokens.giveBack(new Token(Lexer.NAME, parts.get(i), end, true));
      }
      return named(tokens.take());
    }
    boolean unary = takesBareArgument(name);
    return next.kind() == '('
        ? call(token)
        : unary && startsArgument(next) ? bareCall(token) : new Syntax.Name(name, token.offset());
  }

  private static boolean takesBareArgument(String name) {
    return Functions.isScalar(name) || name.matches("curl|div|grad|gradient");
  }

  private boolean startsArgument(Token token) {
    return token.kind() == Lexer.NAME
        || token.kind() == Lexer.NUMBER
        || token.kind() == '√'
        || (token.kind() == '|' && closer != '|');
  }

  /** sin 2x, whose argument runs to the next space, function or differential. */
  private Syntax bareCall(Token name) {
    List<Operand> factors = new ArrayList<>();
    do {
      factors.add(new Operand('*', tokens.peek().offset(), false, nested(name, this::carets)));
    } while (tokens.peek().touches() && isScalarName(tokens.peek()));
    Token next = tokens.peek();
    if (isScalarName(next)
        || next.kind() == Lexer.NUMBER
        || next.kind() == '/'
        || (next.kind() == '(' && next.touches())) {
      ambiguities.warn(
          next.offset(),
          "the argument of %s ends here; write %s(...) to say where it ends"
              .formatted(name.text(), name.text()));
    }
    return new Syntax.Call(name.text(), List.of(run(Level.PRODUCT, factors)), name.offset());
  }

  private boolean isScalarName(Token token) {
    return token.kind() == Lexer.NAME
        && !names.isDifferential(token.text())
        && (isValue(token.text()) || !Functions.exists(token.text()));
  }

  private Syntax call(Token name) {
    Token open = tokens.take();
    return switch (names.isDeclared(name.text()) ? "" : name.text()) {
      case "sum", "product" -> indexed(name, open);
      case "assume" -> assume(name);
      case "symbols", "functions" -> {
        List<Syntax.Name> declared = new ArrayList<>();
        do {
          declared.add(bareName(name.text() + "(a, b, ...) takes names"));
        } while (tokens.takeIf(','));
        close(')');
        yield new Syntax.Declaration(name.text().equals("functions"), declared, name.offset());
      }
      default -> new Syntax.Call(name.text(), enclosed(open, ')'), name.offset());
    };
  }

  private Syntax assume(Token name) {
    char before = closer;
    closer = COMPARING;
    List<Syntax.Comparison> comparisons = new ArrayList<>();
    do {
      Syntax left = nested(name, this::sum);
      do {
        Token sign = tokens.take();
        if ("⟨⟩≤≥".indexOf(sign.kind()) < 0) {
          throw new Fault(sign.offset(), "expected <, <=, > or >=, but found " + sign.describe());
        }
        boolean strict = !tokens.takeIf('=') && "⟨⟩".indexOf(sign.kind()) >= 0;
        boolean rising = "⟨≤".indexOf(sign.kind()) >= 0;
        Syntax right = nested(name, this::sum);
        comparisons.add(
            new Syntax.Comparison(
                rising ? left : right, rising ? right : left, strict, sign.offset()));
        left = right;
      } while ("⟨⟩≤≥".indexOf(tokens.peek().kind()) >= 0);
    } while (tokens.takeIf(','));
    close(')');
    closer = before;
    return new Syntax.Assume(comparisons, name.offset());
  }

  private Syntax.Name bareName(String rule) {
    Token token = tokens.take();
    if (token.kind() != Lexer.NAME) {
      throw new Fault(token.offset(), rule + ", but found " + token.describe());
    }
    return new Syntax.Name(token.text(), token.offset());
  }

  private Syntax indexed(Token name, Token open) {
    String usage = "expected " + name.text() + "(j, from, to, E)";
    String index = bareName(usage).name();
    indices.push(index);
    List<Syntax> parts = tokens.takeIf(',') ? enclosed(open, ')') : List.of();
    indices.pop();
    if (parts.size() != 3) {
      throw new Fault(name.offset(), usage);
    }
    return new Syntax.Indexed(name.text().equals("sum"), index, parts, name.offset());
  }

  /** sin^2(x), which is sin(x)^2. */
  private Syntax powerOfCall(Token name) {
    Operand exponent =
        tokens.peek().kind() == '^'
            ? new Operand('^', tokens.take().offset(), signs(), nested(name, this::primary))
            : superscript();
    String f = name.text();
    if (exponent.negated()
        || (exponent.syntax() instanceof Syntax.Run run && run.operands().get(0).negated())) {
      String inverse = Functions.exists("a" + f) ? "a" + f + "(x) for the inverse, or " : "";
      throw new Fault(
          name.offset(), f + "^-1(x) is ambiguous: write " + inverse + "1/" + f + "(x)");
    }
    if (Functions.isScalar(f) && startsArgument(tokens.peek())) {
      return power(bareCall(name), exponent);
    }
    if (tokens.peek().kind() != '(') {
      throw new Fault(
          name.offset(), "'" + f + "' is a function, and needs ( ), as in " + f + "^2(x)");
    }
    return power(call(name), exponent);
  }

  private <T> T nested(Token open, Supplier<T> inside) {
    if (++nesting > MAX_NESTING) {
      throw new Fault(open.offset(), "brackets may be nested " + MAX_NESTING + " deep at most");
    }
    T result = inside.get();
    nesting--;
    return result;
  }

  private List<Syntax> enclosed(Token open, char close) {
    char before = closer;
    closer = close;
    List<Syntax> elements = new ArrayList<>();
    if (tokens.peek().kind() != close || close == '|') {
      do {
        elements.add(nested(open, this::sum));
      } while (tokens.takeIf(','));
    }
    close(close);
    closer = before;
    return elements;
  }

  private void close(char close) {
    if (!tokens.takeIf(close)) {
      throw new Fault(
          tokens.peek().offset(),
          "expected '" + close + "', but found " + tokens.peek().describe());
    }
  }
}

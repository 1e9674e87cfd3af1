package dev.stokes.language;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Hashes;
import dev.stokes.field.FormField;
import dev.stokes.language.Syntax.Operand;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Symbol;
import dev.stokes.symbolic.normal.Assumptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements and keeps the names they define. Not thread-safe.
 *
 * @hidden
 */
@Internal
public final class Interpreter {
  /** The value of a statement, and whether it was assigned and so is not to be printed. */
  public record Result(Value value, boolean assigned) {}

  /** Each function may call those defined before it, and each call takes room on the stack. */
  private static final int MAX_CALL_DEPTH = 50;

  final Algebra algebra;
  DoubleConsumer progress = fraction -> {};
  final Definitions names;
  private final IndexedSums sums;
  private final IndexedSums.Steps steps;
  private Consumer<String> warnings = warning -> {};
  private AmbiguityWarnings ambiguities;
  private final ValuePrinter printer;
  private final LongSupplier seeds;
  private final int depth;

  /**
   * Brackets that were read as an index have turned out to follow a scalar, which they multiply.
   */
  private static final class NoArray extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final int bracket;

    NoArray(int bracket) {
      super(null, null, false, false);
      this.bracket = bracket;
    }
  }

  /**
   * Starts with no names defined.
   *
   * @param kind the numbers of polynomial forms, or null for doubles and fields
   * @param placement moves an operand to the chosen engine
   */
  public Interpreter(
      ValuePrinter printer, long seed, @Nullable NumberKind kind, UnaryOperator<Terms> placement) {
    this(printer, Names.Letters.COORDINATES, seed, kind, placement);
  }

  Interpreter(
      ValuePrinter printer,
      Names.Letters letters,
      long seed,
      @Nullable NumberKind kind,
      UnaryOperator<Terms> placement) {
    this.printer = printer;
    long[] draws = {0};
    seeds = () -> Hashes.random(Hashes.mix(seed), draws[0]++);
    depth = 0;
    steps = new IndexedSums.Steps();
    names = new Definitions(new Names(printer.notation(), letters));
    algebra = new Algebra(kind, placement);
    sums = new IndexedSums(this::evaluate, names, algebra, steps);
    ambiguities = new AmbiguityWarnings("", 1, names, warnings);
  }

  /** The interpreter of a function's body. */
  private Interpreter(Interpreter caller, Definitions names) {
    this.names = names;
    printer = caller.printer;
    seeds = caller.seeds;
    depth = caller.depth + 1;
    steps = caller.steps;
    algebra = caller.algebra;
    inPlane = caller.inPlane;
    sums = new IndexedSums(this::evaluate, names, algebra, steps);
    ambiguities = new AmbiguityWarnings("", 1, names, warnings);
  }

  /**
   * Takes over another's symbols, functions and assumptions. A function with a body keeps to its
   * own numbers.
   */
  public void inherit(Interpreter other) {
    if (algebra.expands == other.algebra.expands && algebra.kind.equals(other.algebra.kind)) {
      names.inherit(other.names);
    } else if (algebra.kind.modulus() == 0) {
      names.inheritUnknowns(other.names, name -> algebra.call(Symbol.named(name), List.of()));
    }
    algebra.normal = algebra.normal.assuming(other.assumptions());
  }

  /**
   * An interpreter with this one's symbols, functions and assumptions, and none of its other
   * values.
   */
  public Interpreter context() {
    Interpreter context =
        new Interpreter(printer, 0, algebra.expands ? algebra.kind : null, algebra.placement);
    context.inherit(this);
    return context;
  }

  /** What the statements so far have assumed. */
  public Assumptions assumptions() {
    return algebra.normal.assumptions();
  }

  /** Sends the warnings of later statements somewhere. */
  public void warnTo(Consumer<String> sink) {
    warnings = sink;
  }

  /** Tells what share of a long computation is done, ending with 1. */
  public void progressTo(DoubleConsumer listener) {
    progress = listener;
  }

  void warn(Syntax place, String message) {
    ambiguities.warn(place.offset(), message);
  }

  ValuePrinter printer() {
    return printer;
  }

  long nextSeed() {
    return seeds.getAsLong();
  }

  /** Gives stored terms a name. With no kind of number set, they must be plain. */
  public void define(String name, Terms terms) {
    define(name, Value.of(algebra.placement.apply(terms)));
  }

  /** Gives a name to a value that an interpreter of the same kind of number has made. */
  public void define(String name, Value value) {
    names.set(Symbol.checkedName(name), value);
  }

  /** Gives a name to a scalar or a vector of a mesh's data. */
  void defineArray(String name, List<FormField> components) {
    List<Value> values = components.stream().map(field -> Value.of(field.form())).toList();
    Value value = values.size() == 1 ? values.get(0) : new Value.Array(values);
    names.setArray(name, algebra.expands ? null : value);
  }

  /** Whether a gradient has two components unless it is told otherwise, as on a plane mesh. */
  boolean inPlane;

  /** Runs a statement that starts on a given line. An empty one has no result. */
  public Optional<Result> run(String text, int line) {
    start(text, line);
    try {
      Optional<OwnFunction> function =
          OwnFunction.in(text, names, new AmbiguityWarnings(text, line, names, warning -> {}));
      if (function.isPresent()) {
        checkHides(function.get().name(), 0);
        names.define(function.get());
        return Optional.empty();
      }
      return parsed(text, parser -> run(parser.statement()));
    } catch (Fault fault) {
      throw fault.in(text, line, printer.notation());
    }
  }

  private Optional<Result> run(Parser.Statement statement) {
    Syntax expression = statement.expression();
    String target = statement.target();
    if (target == null && expression instanceof Syntax.Declaration declaration) {
      declaration.names().forEach(name -> declare(name, declaration.functions()));
    } else if (target == null && expression instanceof Syntax.Assume assume) {
      assume(assume.comparisons());
    } else if (expression != null) {
      try {
        Value value = result(expression);
        Fault.at(expression.offset(), value::termCount); // Spark's faults belong to this line.
        if (target != null) {
          checkHides(target, 0);
          names.assign(target, value);
        }
        return Optional.of(new Result(value, target != null));
      } catch (Fault fault) {
        if (target != null) {
          names.fail(target); // Later lines must not go on with the name's old value.
        }
        throw fault;
      }
    }
    return Optional.empty();
  }

  private Value result(Syntax expression) {
    Value value = evaluate(expression);
    return Fault.at(expression.offset(), () -> algebra.realIfPossible(value));
  }

  private void assume(List<Syntax.Comparison> comparisons) {
    Assumptions all = assumptions();
    for (Syntax.Comparison comparison : comparisons) {
      Value lesser = evaluate(comparison.lesser());
      Value greater = evaluate(comparison.greater());
      Assumptions before = all;
      all =
          Fault.at(
              comparison.offset(),
              () -> {
                if (algebra.kind.modulus() != 0) {
                  throw new StokesException(algebra.kind + " have no order");
                }
                return before.and(
                    new Assumptions.Bound(
                        Casts.scalar(greater).minus(Casts.scalar(lesser)), comparison.strict()));
              });
    }
    algebra.normal = algebra.normal.assuming(all);
  }

  private void declare(Syntax.Name name, boolean function) {
    Symbol symbol = Fault.at(name.offset(), () -> Symbol.named(name.name()));
    checkHides(name.name(), name.offset());
    if (function) {
      names.declare(name.name());
    } else {
      names.declare(name.name(), Fault.at(name.offset(), () -> algebra.call(symbol, List.of())));
    }
  }

  private void checkHides(String name, int offset) {
    if (names.builtIn.knows(name) && names.get(name) == null && !name.matches("pi|(u|phi)[0-9]+")) {
      ambiguities.warn(
          offset,
          "'%s' now hides the %s of that name"
              .formatted(name, names.builtIn.isDifferential(name) ? "differential" : "coordinate"));
    }
  }

  /** Reads one expression as a form, which needs a kind of number to have been set. */
  public TermForm form(String text) {
    return read(text, this::terms);
  }

  private TermForm terms(Value value) {
    return TermForm.of(Casts.form(value), algebra.kind);
  }

  /** Reads one expression as the parts of a multivector, which needs the same. */
  public List<TermForm> parts(String text) {
    return read(text, value -> Multivectors.parts(value).stream().map(this::terms).toList());
  }

  /** Reads one expression as a type. */
  <T> T read(String text, Function<Value, T> cast) {
    start(text, 1);
    try {
      return parsed(
          text,
          parser -> {
            Syntax expression = parser.expression();
            Value value = result(expression);
            return Fault.at(expression.offset(), () -> cast.apply(value));
          });
    } catch (Fault fault) {
      throw fault.in(text, 1, printer.notation());
    }
  }

  private void start(String text, int line) {
    ambiguities = new AmbiguityWarnings(text, line, names, warnings);
    steps.taken = 0;
  }

  /** Only values tell an index from a factor, so a wrong guess has the text read again. */
  private <T> T parsed(String text, Function<Parser, T> use) {
    Set<Integer> factors = new HashSet<>();
    while (true) {
      try {
        return use.apply(new Parser(text, names, ambiguities, factors));
      } catch (NoArray guess) {
        factors.add(guess.bracket);
        steps.take(text.length(), guess.bracket);
      }
    }
  }

  private Value call(OwnFunction function, Arguments a) {
    if (depth == MAX_CALL_DEPTH) {
      throw new StokesException(
          "functions may call one another " + MAX_CALL_DEPTH + " deep at most");
    }
    Interpreter inside = new Interpreter(this, function.bound(a.values()));
    try {
      return inside.parsed(
          function.body(),
          parser -> {
            Syntax body = parser.expression();
            steps.take(IndexedSums.size(body), 0);
            return inside.evaluate(body);
          });
    } catch (Fault fault) {
      String message = String.valueOf(fault.getMessage());
      throw new StokesException(
          message.startsWith("in the function ")
              ? message
              : "in the function " + function.name() + ": " + message,
          fault);
    }
  }

  private Value evaluate(Syntax syntax) {
    if (syntax instanceof Syntax.Literal literal) {
      return Fault.at(literal.offset(), () -> algebra.literal(literal.text()));
    }
    if (syntax instanceof Syntax.Name name) {
      return lookUp(name);
    }
    if (syntax instanceof Syntax.Brackets brackets) {
      return vector(brackets);
    }
    if (syntax instanceof Syntax.Call call) {
      return call(call);
    }
    if (syntax instanceof Syntax.Indexed sum) {
      return sums.of(sum);
    }
    if (syntax instanceof Syntax.Numbered name) {
      return sums.of(name);
    }
    if (syntax instanceof Syntax.Entry entry) {
      Value array = evaluate(entry.parts().get(0));
      if (!(array instanceof Value.Array)) {
        throw new NoArray(entry.bracket());
      }
      return sums.entry(array, entry.parts().subList(1, entry.parts().size()));
    }
    if (syntax instanceof Syntax.Declaration || syntax instanceof Syntax.Assume) {
      throw new Fault(
          syntax.offset(), "a declaration has no value, and must be a statement of its own");
    }
    Syntax.Run run = (Syntax.Run) syntax;
    List<Value> values = new ArrayList<>();
    for (Operand operand : run.operands()) {
      values.add(evaluate(operand.syntax()));
    }
    return switch (run.level()) {
      case SUM -> sum(run, values);
      case PRODUCT -> product(run.operands(), values);
      case CARET -> carets(run.operands(), values);
    };
  }

  private List<Value> evaluateAll(List<Syntax> expressions) {
    List<Value> values = new ArrayList<>();
    for (Syntax expression : expressions) {
      values.add(evaluate(expression));
    }
    return values;
  }

  private Value call(Syntax.Call call) {
    String name = call.function();
    if (!names.isFunction(name)) {
      throw new Fault(call.offset(), "unknown function '" + name + "'" + names.hint(name, true));
    }
    OwnFunction own = names.own(name);
    if (own == null && names.isDeclared(name) && call.parts().isEmpty()) {
      throw new Fault(
          call.offset(), "an unknown function needs arguments, as in " + name + "(x, y)");
    }
    Function<Arguments, Value> body =
        own != null
            ? a -> call(own, a)
            : names.isDeclared(name)
                ? a -> ScalarFunctions.call(Symbol.labelled(name), a)
                : Functions.find(call);
    Arguments arguments = new Arguments(this, call.parts(), evaluateAll(call.parts()));
    return Fault.at(call.offset(), () -> body.apply(arguments));
  }

  private Value lookUp(Syntax.Name syntax) {
    String name = syntax.name();
    Value own = names.get(name);
    if (own != null) {
      return own;
    }
    return Fault.at(
        syntax.offset(),
        () -> {
          Expr constant = names.constant(name);
          if (constant != null) {
            return algebra.of(constant);
          }
          return names
              .builtIn
              .find(name, algebra)
              .filter(value -> names.isValue(name))
              .orElseThrow(
                  () ->
                      new StokesException("unknown name '" + name + "'" + names.hint(name, false)));
        });
  }

  private Value vector(Syntax.Brackets brackets) {
    List<Value> given = evaluateAll(brackets.parts());
    Value model = given.stream().max(Comparator.comparingInt(Value::entryDegree)).orElse(null);
    List<Value> elements = new ArrayList<>();
    for (Value element : given) {
      elements.add(
          Fault.at(
              brackets.parts().get(elements.size()).offset(),
              () ->
                  algebra.asEntry(
                      element, given.get(0), Objects.requireNonNull(model).entryDegree())));
    }
    return new Value.Array(elements);
  }

  private Value signed(Operand operand, Value value) {
    return operand.negated() ? Fault.at(operand.offset(), () -> algebra.negate(value)) : value;
  }

  private Value sum(Syntax.Run run, List<Value> values) {
    boolean mixed = values.stream().anyMatch(Value::isMultivector);
    List<Value> terms = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      Value term = values.get(i);
      Operand operand = run.operands().get(i);
      if (!mixed && !Algebra.areAddable(values.get(0), term)) {
        throw new Fault(operand.offset(), Algebra.cannotAdd(values.get(0), term));
      }
      terms.add(signed(operand, term));
    }
    return Fault.at(run.offset(), () -> algebra.sum(terms));
  }

  private Value product(List<Operand> operands, List<Value> values) {
    Value product = values.get(0);
    for (int i = 1; i < values.size(); i++) {
      Operand operand = operands.get(i);
      Value left = product;
      Value right = signed(operand, values.get(i));
      product =
          Fault.at(
              operand.offset(),
              () ->
                  switch (operand.operator()) {
                    case '*' -> algebra.times(left, right);
                    case '/' -> algebra.divide(left, right);
                    case '∧' -> algebra.wedge(left, right);
                    default -> algebra.tensorProduct(left, right);
                  });
    }
    return product;
  }

  /** Each run of scalars is a tower of powers, right to left, and what remains is wedged. */
  private Value carets(List<Operand> operands, List<Value> values) {
    Value product = values.get(0);
    for (int start = 0, end; start < values.size(); start = end) {
      end = start + 1;
      while (end < values.size() && values.get(start).isScalar() && values.get(end).isScalar()) {
        end++;
      }
      Value factor = signed(operands.get(end - 1), values.get(end - 1));
      for (int i = end - 2; i >= start; i--) {
        Value base = values.get(i);
        Value exponent = factor;
        factor =
            signed(
                operands.get(i),
                Fault.at(operands.get(i + 1).offset(), () -> algebra.power(base, exponent)));
      }
      if (start > 0 && factor instanceof Value.Numeral && factor.isPlain()) {
        throw new Fault(
            operands.get(start).offset(),
            product.describe() + " to a number is ambiguous: scale with *, or write power(K, m)");
      }
      if (start > 0
          && product.entryDegree() == 0
          && factor.entryDegree() == 0
          && product.isScalar() != factor.isScalar()) {
        throw new Fault(
            operands.get(start).offset(),
            "%s to %s is ambiguous: scale with *, or raise each entry"
                .formatted(product.describe(), factor.describe()));
      }
      Value left = product;
      Value right = factor;
      product =
          start == 0
              ? factor
              : Fault.at(operands.get(start).offset(), () -> algebra.wedge(left, right));
    }
    return product;
  }
}

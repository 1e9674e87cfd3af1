package dev.stokes.language;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.domain.Chain;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.field.VectorField;
import dev.stokes.geometry.FormMatrix;
import dev.stokes.geometry.MetricField;
import dev.stokes.geometry.MultivectorField;
import dev.stokes.language.Names.Letters;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.symbolic.normal.Assumptions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the expression language with names of your own: for the coordinates, for a map's
 * parameters, and for values, symbols and unknown functions.
 *
 * <pre>{@code
 * Scope scope = Scope.of(Notation.xyz()).let("R = 3").withParameters("r", "θ");
 * FormField work = scope.field("flat([-y, x, z])");
 * Domain cap = Box.of(new double[2], new double[] {3, 2 * Math.PI})
 *     .map(scope.map("[r cos(θ), r sin(θ), R^2 - r^2]"));
 * }</pre>
 *
 * <p>Bad text raises a {@link StokesException} with the line, the column and a caret. Scopes are
 * immutable and safe to share between threads.
 */
public final class Scope {
  private static final int TERMS_SHOWN = 100;

  private final Notation notation;
  private final Notation parameters;
  private final List<String> statements;
  private final Data arrays;
  private final Consumer<String> warnings;

  /**
   * A mesh's arrays.
   *
   * @param plane whether the mesh fills a plane
   * @param flat whether text is read as being in that plane
   * @param skipped the reader's warnings about what it left out of the mesh's file
   */
  private record Data(
      Map<String, List<FormField>> named, boolean plane, boolean flat, List<String> skipped) {}

  private Scope(
      Notation notation,
      Notation parameters,
      List<String> statements,
      Data arrays,
      Consumer<String> warnings) {
    this.notation = notation;
    this.parameters = parameters;
    this.statements = statements;
    this.arrays = arrays;
    this.warnings = warnings;
  }

  /** Returns the scope with these names for the coordinates, and no others. */
  public static Scope of(Notation notation) {
    return new Scope(
        notation,
        Notation.indexed(),
        List.of(),
        new Data(Map.of(), false, false, List.of()),
        warning -> {});
  }

  /** Returns a copy with names for the parameters u1, u2, … of a map. */
  public Scope withParameters(String... names) {
    return new Scope(notation, Notation.of(names), statements, arrays, warnings);
  }

  /** Returns a copy in which a mesh's arrays of data have their names. Coordinates keep theirs. */
  public Scope withData(Chain mesh) {
    Data data =
        new Data(
            new LinkedHashMap<>(mesh.data()),
            mesh.isPlane(),
            false,
            mesh.snapshot().warnings().stream()
                .filter(warning -> warning.contains("is skipped"))
                .toList());
    data.named.keySet().removeIf(new Names(notation, Letters.COORDINATES)::knows);
    return new Scope(notation, parameters, statements, data, warnings);
  }

  /**
   * Reads text whose value must pass a test. A refusal of a name says what the mesh's reader left
   * out.
   */
  private <T> T fitting(Function<Scope, T> read, Predicate<T> fits) {
    try {
      return arrays.plane ? onPlane(read, fits) : read.apply(this);
    } catch (StokesException e) {
      if (arrays.skipped.isEmpty() || !String.valueOf(e.getMessage()).contains("unknown name")) {
        throw e;
      }
      throw new StokesException(
          e.getMessage() + "\nThe file may have it: " + String.join("; ", arrays.skipped), e);
    }
  }

  /**
   * On a plane mesh a gradient has three components, unless only one of two makes sense of the
   * text.
   */
  private <T> T onPlane(Function<Scope, T> read, Predicate<T> fits) {
    try {
      T value = read.apply(this);
      if (fits.test(value)) {
        return value;
      }
    } catch (StokesException e) {
      // The second reading says what is wrong, if anything is.
    }
    return read.apply(
        new Scope(
            notation,
            parameters,
            statements,
            new Data(arrays.named, true, true, arrays.skipped),
            warnings));
  }

  /**
   * Reads a form, of this degree if a plane mesh leaves that open.
   *
   * @hidden
   */
  @Internal
  public FormField field(String text, int degree) {
    return fitting(
        scope -> scope.assuming(text, (value, assumed) -> Casts.field(value).assuming(assumed)),
        form -> degree < 0 || form.degree() == degree);
  }

  /**
   * Reads a vector field as its components, or else a form as a list of one.
   *
   * @hidden
   */
  @Internal
  public List<FormField> vectorOrForm(String text) {
    return fitting(
        scope ->
            scope
                .forms(null)
                .read(
                    text,
                    value ->
                        value instanceof Value.Array
                            ? List.of(Casts.scalarFields(value))
                            : List.of(Casts.field(value))),
        parts -> parts.get(0).degree() < 2);
  }

  /** Returns a copy that passes on its warnings about text that may mean something else. */
  public Scope withWarnings(Consumer<String> sink) {
    return new Scope(notation, parameters, statements, arrays, sink);
  }

  /** Returns a copy in which a statement has run, such as {@code R = 3} or {@code symbols(M)}. */
  public Scope let(String statement) {
    return unchecked(statement).checked();
  }

  /**
   * Returns this scope, and refuses it if a statement fails.
   *
   * @hidden
   */
  @Internal
  public Scope checked() {
    fitting(scope -> scope.forms(null), interpreter -> true);
    return this;
  }

  /**
   * The same, for a statement that may use names that only a later interpreter has.
   *
   * @hidden
   */
  @Internal
  public Scope unchecked(String statement) {
    return new Scope(
        notation,
        parameters,
        Stream.concat(statements.stream(), Stream.of(statement)).toList(),
        arrays,
        warnings);
  }

  /** Reads a form whose coefficients may vary. */
  public FormField field(String text) {
    return field(text, -1);
  }

  /** Reads a vector field such as {@code [-y, x]}. */
  public VectorField vectorField(String text) {
    return forms(null).read(text, value -> VectorField.of(Casts.scalarFields(value)));
  }

  /** Reads a metric: a diagonal such as {@code [1, r^2]}, or a matrix. */
  public MetricField metric(String text) {
    return assuming(
        text,
        (value, assumed) ->
            MetricField.of(
                Casts.metric(value).stream()
                    .map(
                        row ->
                            row.stream()
                                .map(entry -> FormField.wrap(entry).assuming(assumed))
                                .toArray(FormField[]::new))
                    .toArray(FormField[][]::new)));
  }

  /** Reads a matrix of forms such as {@code [[0, dx], [-dx, 0]]}. A vector is one column. */
  public FormMatrix matrix(String text) {
    return assuming(text, (value, assumed) -> FormMatrix.wrap(Casts.array(value), assumed));
  }

  private <T> T assuming(String text, BiFunction<Value, Assumptions, T> cast) {
    Interpreter interpreter = forms(null);
    return interpreter.read(text, value -> cast.apply(value, interpreter.assumptions()));
  }

  /**
   * Returns what the statements assume.
   *
   * @hidden
   */
  @Internal
  public Assumptions assumptions() {
    Interpreter interpreter = interpreter(notation, Letters.COORDINATES, null);
    run(interpreter);
    return interpreter.assumptions();
  }

  /** Reads a multivector such as {@code multivector(x, y dx^dy)}, or a form. */
  public MultivectorField multivector(String text) {
    return forms(null)
        .read(
            text,
            value ->
                MultivectorField.of(
                    Multivectors.parts(value).stream()
                        .map(Casts::field)
                        .toArray(FormField[]::new)));
  }

  /** Reads a constant such as {@code 2 pi}. */
  public double number(String text) {
    return limits(null).read(text, Casts::real);
  }

  /** Reads a map such as {@code [cos(u1), sin(u1)]}. */
  public SmoothMap map(String text) {
    return mapped(text, null, value -> SmoothMap.of(Casts.scalarFields(value)));
  }

  /** Reads a form whose coefficients are polynomials, and multiplies it out. 0.1 is 1/10. */
  public PolynomialForm polynomial(String text, NumberKind kind) {
    return forms(kind).read(text, value -> polynomial(value, kind));
  }

  private static PolynomialForm polynomial(Value value, NumberKind kind) {
    return TermForm.of(Casts.form(value), kind).polynomialForm();
  }

  /** Reads polynomials such as {@code [u1^2, u1 u2/3]}, for a map or a vector field. */
  public PolynomialForm[] polynomials(String text, NumberKind kind) {
    return mapped(
        text,
        kind,
        value ->
            Casts.each(value, entry -> TermForm.of(Casts.scalarForm(entry), kind).polynomialForm())
                .toArray(PolynomialForm[]::new));
  }

  /**
   * Reads an end of a side of a box, which may use the parameters.
   *
   * @hidden
   */
  @Internal
  public FormField limit(String text) {
    return limits(null).read(text, Casts::field);
  }

  /**
   * Reads the same as a polynomial.
   *
   * @hidden
   */
  @Internal
  public PolynomialForm exactLimit(String text) {
    return limits(NumberKind.RATIONALS)
        .read(text, value -> polynomial(value, NumberKind.RATIONALS));
  }

  /**
   * Returns whether a name has a value in a limit.
   *
   * @hidden
   */
  @Internal
  public boolean defines(String name) {
    return limits(null).names.isValue(name);
  }

  <T> T read(String text, Letters letters, Function<Value, T> cast) {
    return prepared(interpreter(notation, letters, null)).read(text, cast);
  }

  private static Interpreter interpreter(
      Notation names, Letters letters, @Nullable NumberKind kind) {
    return new Interpreter(new ValuePrinter(names, TERMS_SHOWN), letters, 0, kind, terms -> terms);
  }

  private Interpreter forms(@Nullable NumberKind kind) {
    return prepared(interpreter(notation, Letters.COORDINATES, kind));
  }

  /**
   * Runs the statements in an interpreter of forms. One that needs the parameters is left out, so
   * that a form cannot take them for coordinates.
   *
   * @hidden
   */
  @Internal
  public Interpreter prepared(Interpreter interpreter) {
    interpreter.warnTo(warnings);
    interpreter.inPlane = arrays.flat;
    arrays.named.forEach(interpreter::defineArray);
    Map<Integer, StokesException> faults = run(interpreter);
    if (!faults.isEmpty()) {
      faults.keySet().retainAll(run(interpreterOfLimits(null)).keySet());
    }
    if (!faults.isEmpty()) {
      throw faults.values().iterator().next();
    }
    return interpreter;
  }

  /** Runs the statements, and gives the refusals by their numbers. */
  private Map<Integer, StokesException> run(Interpreter interpreter) {
    Map<Integer, StokesException> faults = new TreeMap<>();
    for (int line = 1; line <= statements.size(); line++) {
      try {
        interpreter.run(statements.get(line - 1), line);
      } catch (StokesException fault) {
        faults.put(line, fault);
      }
    }
    return faults;
  }

  private Interpreter interpreterOfLimits(@Nullable NumberKind kind) {
    return interpreter(
        parameters.names().isEmpty() ? notation : parameters, Letters.PARAMETERS, kind);
  }

  private Interpreter limits(@Nullable NumberKind kind) {
    Interpreter interpreter = interpreterOfLimits(kind);
    interpreter.warnTo(warnings);
    run(interpreter);
    return interpreter;
  }

  private <T> T mapped(String text, @Nullable NumberKind kind, Function<Value, T> cast) {
    Interpreter interpreter = limits(kind);
    Names names = new Names(parameters, Letters.PARAMETERS);
    interpreter.names.builtIn = names;
    T map = interpreter.read(text, cast);
    boolean renamed =
        !notation.names().isEmpty()
            && names.used.stream()
                .anyMatch(name -> notation.names().indexOf(name) != names.letters.indexOf(name));
    if (renamed && parameters.names().isEmpty()) {
      warnings.accept(
          "x, y and z in a map are its parameters u1, u2 and u3, whatever the coordinates are called");
    }
    return map;
  }
}

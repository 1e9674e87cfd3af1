package dev.stokes.calculus;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Signs;
import dev.stokes.symbolic.Derivative;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.ExprPrinter;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.Simplifier;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.Symbol;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.compile.Program;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.IntervalMath;
import dev.stokes.symbolic.normal.NormalForm;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A form with a formula for each sorted row of indices, held by the driver. */
public final class FormulaForm extends Form {
  /** About what one term takes, beside its row. */
  private static final int TERM_BYTES = 400;

  /** A wedge power multiplies formulas one factor at a time. */
  private static final int MAX_POWER = 1000;

  private final int degree;
  private final SortedMap<int[], Expr> terms;

  /**
   * Whether constants all stay exact. If not, they are {@linkplain Rounding#partly partly} rounded.
   */
  private final boolean exact;

  /** Whether this is a derivative. Its own is then 0, however long a proof from its terms is. */
  private final boolean closed;

  private FormulaForm(int degree, SortedMap<int[], Expr> terms, boolean exact, boolean closed) {
    this.degree = degree;
    this.terms = terms;
    this.exact = exact;
    this.closed = closed;
  }

  /** Builds a form from terms whose rows need be neither sorted nor different. */
  public static final class Sum {
    private final int degree;
    private final boolean exact;
    private final SortedMap<int[], List<Expr>> like = new TreeMap<>(Arrays::compare);
    private long count;

    /** Starts with no terms. */
    public Sum(int degree, boolean exact) {
      Limits.checkDegree(degree);
      this.degree = degree;
      this.exact = exact;
    }

    /** Adds a coefficient times dx_row. */
    public Sum add(int[] row, Expr coefficient) {
      int[] sorted = row.clone();
      int sign = Signs.sort(sorted);
      if (sign != 0 && !coefficient.isZero()) {
        checkSize((double) ++count, degree);
        like.computeIfAbsent(sorted, key -> new ArrayList<>(1)).add(coefficient.times(sign));
      }
      return this;
    }

    /**
     * The sum. In doubles it is shortened only where like terms met, so a user's formula stays as
     * typed.
     */
    public FormulaForm build() {
      return build(parts -> parts.size() > 1);
    }

    FormulaForm build(Predicate<List<Expr>> shortens) {
      SortedMap<int[], Expr> terms = new TreeMap<>(Arrays::compare);
      like.forEach(
          (row, parts) -> {
            Expr sum =
                parts.size() == 1 ? parts.get(0) : exact ? Expr.sum(parts) : Rounding.sum(parts);
            if (!exact) {
              sum =
                  Rounding.partly(
                      shortens.test(parts) ? Simplifier.simplify(Rounding.partly(sum)) : sum);
            }
            if (!sum.isZero()) {
              terms.put(row, sum);
            }
          });
      return new FormulaForm(degree, terms, exact, false);
    }
  }

  /** Refuses a form that the driver could not hold. */
  public static void checkSize(double terms, int degree) {
    double bytes = terms * (TERM_BYTES + (double) Integer.BYTES * degree);
    if (!Limits.fitsOneProcess(bytes)) {
      Limits.checkFitsOneProcess("a field of " + Numbers.count(terms) + " terms", bytes);
    }
  }

  /** A scalar as a form of degree 0. */
  public static FormulaForm scalar(Expr scalar, boolean exact) {
    return term(scalar, exact);
  }

  /** A coefficient times dx_row. */
  public static FormulaForm term(Expr coefficient, boolean exact, int... row) {
    return new Sum(row.length, exact).add(row, coefficient).build();
  }

  /** The 1-form with these coefficients. */
  public static FormulaForm oneForm(List<Expr> coefficients, boolean exact) {
    Sum sum = new Sum(1, exact);
    for (int i = 0; i < coefficients.size(); i++) {
      sum.add(new int[] {i + 1}, coefficients.get(i));
    }
    return sum.build();
  }

  /** Scalars as forms. */
  public static List<Form> scalars(List<Expr> scalars, boolean exact) {
    return scalars.stream().<Form>map(scalar -> scalar(scalar, exact)).toList();
  }

  /** The sum of one or more forms of one degree. */
  public static FormulaForm total(List<FormulaForm> forms) {
    Sum sum = forms.get(0).sum(forms.get(0).degree);
    for (FormulaForm form : forms) {
      if (form.degree != sum.degree) {
        throw new StokesException(
            "cannot add a %s-form and a %s-form: the degrees differ"
                .formatted(sum.degree, form.degree));
      }
      form.terms.forEach(sum::add);
    }
    return sum.build();
  }

  private Sum sum(int ofDegree) {
    return new Sum(ofDegree, exact);
  }

  /** Visits the terms of a constant form in the engine. */
  public static void forEachNumber(Terms constant, BiConsumer<int[], Number> visitor) {
    checkSize((double) constant.size(), constant.degree());
    for (Iterator<Block> blocks = constant.iterator(); blocks.hasNext(); ) {
      Block block = blocks.next();
      for (int term = 0; term < block.size(); term++) {
        visitor.accept(block.row(term), constant.shape().coefficients().number(block, term));
      }
    }
  }

  /** The terms that are not written as zero, in order of their rows, which must not be changed. */
  public SortedMap<int[], Expr> terms() {
    return Collections.unmodifiableSortedMap(terms);
  }

  /** The coefficient of a sorted row. */
  public Expr coefficient(int... row) {
    return terms.getOrDefault(row, Expr.ZERO);
  }

  /** The formula of a scalar; any other form is refused. */
  public Expr scalar() {
    if (degree != 0) {
      throw new StokesException("expected a scalar, but this is a " + degree + "-form");
    }
    return coefficient();
  }

  /** Whether no number is ever rounded. */
  public boolean isExact() {
    return exact;
  }

  /** Whether this was made as a derivative. */
  public boolean isClosed() {
    return closed;
  }

  /** The same form, known to be a derivative. */
  public FormulaForm closed() {
    return new FormulaForm(degree, terms, exact, true);
  }

  @Override
  public int degree() {
    return degree;
  }

  @Override
  public int dimension() {
    return Math.max(
        largestIndex(), terms.values().stream().mapToInt(Expr::maxVariable).reduce(0, Math::max));
  }

  /** The largest index of a differential, or 0. */
  public int largestIndex() {
    return terms.keySet().stream().mapToInt(Rows::max).reduce(0, Math::max);
  }

  @Override
  public long termCount() {
    return terms.size();
  }

  @Override
  public boolean isNumeric() {
    return terms.values().stream().allMatch(Expr::isNumeric);
  }

  @Override
  public boolean isComplex() {
    return terms.values().stream().anyMatch(Expr::isComplex);
  }

  @Override
  public FormulaForm formulas() {
    return this;
  }

  @Override
  protected FormulaForm adopt(Form other) {
    return other.formulas().in(exact);
  }

  /** The same formulas, exact or rounded from here on. */
  public FormulaForm in(boolean exactly) {
    if (exactly == exact) {
      return this;
    }
    Sum sum = new Sum(degree, exactly);
    terms.forEach(sum::add);
    return sum.build();
  }

  @Override
  protected Form mapFactors(UnaryOperator<Expr> linear) {
    return map(linear);
  }

  @Override
  public Form component(int[] row) {
    return scalar(coefficient(row), exact);
  }

  @Override
  protected boolean mayBeZero() {
    double[] point = new Random(1).doubles(dimension(), 0.3, 0.9).toArray();
    return terms.values().stream()
        .filter(c -> Symbol.in(c).isEmpty())
        .map(c -> Formula.of(c).atCoordinates(point))
        .allMatch(
            value -> value.isEmpty() || value.plus(IntervalMath.UNIT.times(1e-9)).containsZero());
  }

  @Override
  protected Form add(Form other) {
    return total(List.of(this, other.formulas()));
  }

  @Override
  protected FormulaForm multiply(Form other) {
    return products(other.formulas()).build();
  }

  /** The terms of a wedge, not yet summed. */
  Sum products(FormulaForm other) {
    Sum sum = sum(degree + other.degree);
    int[] row = new int[sum.degree];
    terms.forEach(
        (a, f) ->
            other.terms.forEach(
                (b, g) -> {
                  int sign = Signs.merge(a, 0, a.length, b, 0, b.length, row);
                  if (sign != 0) {
                    sum.add(row, f.times(g).times(sign));
                  }
                }));
    return sum;
  }

  @Override
  public FormulaForm power(int exponent) {
    if (exponent < 0 || exponent > MAX_POWER) {
      throw new StokesException(
          "a wedge power of a field must be between 0 and " + Numbers.count(MAX_POWER));
    }
    return Collections.nCopies(exponent, this).stream()
        .reduce(scalar(Expr.ONE, exact), FormulaForm::multiply);
  }

  @Override
  public FormulaForm d() {
    Sum sum = sum(degree + 1);
    int[] longer = new int[degree + 1];
    Map<Integer, Derivative> partials = new HashMap<>();
    (closed ? Map.<int[], Expr>of() : terms)
        .forEach(
            (row, coefficient) -> {
              int[] variables = coefficient.variables();
              for (int i = 0; i < variables.length; i++) {
                // A search spares a merge for each variable that a long row holds already.
                if (Arrays.binarySearch(row, variables[i]) < 0) {
                  int sign = Signs.merge(variables, i, 1, row, 0, row.length, longer);
                  sum.add(
                      longer,
                      partials
                          .computeIfAbsent(variables[i], Derivative::new)
                          .of(coefficient)
                          .times(sign));
                }
              }
            });
    return sum.build(parts -> true).closed();
  }

  @Override
  public FormulaForm partial(int index) {
    Rows.check(new int[] {index}, 0, 1);
    return changed(new Derivative(index)::of).build(parts -> true);
  }

  @Override
  protected FormulaForm contractWith(List<Form> vector) {
    if (largestIndex() > vector.size()) {
      throw new StokesException(
          "the vector field has %d components, but the index %d is used"
              .formatted(vector.size(), largestIndex()));
    }
    return contract(index -> vector.get(index - 1).formulas().scalar());
  }

  /** Puts the vector with these components into the first slot. */
  FormulaForm contract(IntFunction<Expr> vector) {
    if (degree == 0) {
      throw new StokesException("cannot contract a scalar: it has no slot for a vector");
    }
    int[] rest = new int[degree - 1];
    Sum sum = sum(rest.length);
    terms.forEach(
        (row, coefficient) -> {
          for (int slot = 0; slot < row.length; slot++) {
            int sign = Signs.remove(row, slot, rest);
            sum.add(rest, coefficient.times(vector.apply(row[slot])).times(sign));
          }
        });
    return sum.build();
  }

  private Substitution substitution(List<Form> values) {
    return Substitution.ofCoordinates(
            values.stream().map(value -> value.formulas().scalar()).toList())
        .rounding(!exact);
  }

  @Override
  protected FormulaForm pullBackBy(List<Form> map) {
    if (dimension() > map.size()) {
      throw new StokesException(
          "the map has " + map.size() + " components, but the form uses index " + dimension());
    }
    Map<Integer, FormulaForm> differentials = new HashMap<>();
    return replaced(
        substitution(map)::apply,
        index -> differentials.computeIfAbsent(index, i -> map.get(i - 1).formulas().d()));
  }

  /** The form with its coefficients changed, and a 1-form in place of each dx_i. */
  public FormulaForm replaced(UnaryOperator<Expr> change, IntFunction<FormulaForm> differential) {
    Sum sum = sum(degree);
    terms.forEach(
        (row, coefficient) -> {
          // The minors first: they simplify far better before the coefficient multiplies them.
          FormulaForm minors = scalar(Expr.ONE, exact);
          for (int index : row) {
            minors = minors.multiply(differential.apply(index));
          }
          minors.terms.forEach(
              (image, minor) -> sum.add(image, change.apply(coefficient).times(minor)));
        });
    return sum.build();
  }

  private static void checkCovers(int coordinates, Expr coefficient) {
    if (coefficient.maxVariable() > coordinates) {
      throw new StokesException(
          "the point has %d coordinates, but the field uses x%d"
              .formatted(coordinates, coefficient.maxVariable()));
    }
  }

  @Override
  protected FormulaForm valueAt(List<Form> point) {
    Substitution substitution = substitution(point);
    boolean real = !exact && point.stream().allMatch(x -> x.isNumeric() && !x.isComplex());
    double[] rounded =
        real
            ? point.stream().mapToDouble(x -> Rounding.value(x.formulas().scalar())).toArray()
            : new double[0];
    return map(
        coefficient -> {
          checkCovers(point.size(), coefficient);
          if (!real || coefficient.isComplex() || !Symbol.in(coefficient).isEmpty()) {
            return substitution.apply(coefficient);
          }
          Expr value;
          try {
            value = substitution.apply(coefficient);
          } catch (StokesException overflowOrPole) {
            return Expr.constant(inRange(coefficient, rounded, Double.NaN));
          }
          double plain = Rounding.value(value);
          boolean agrees =
              Math.abs(Program.of(coefficient).evaluateInRange(rounded) / plain - 1) < 1e-12;
          double checked = agrees ? plain : inRange(coefficient, rounded, plain);
          return checked == plain ? value : Expr.constant(checked);
        });
  }

  /** The value of a real formula at a point, in doubles. */
  public static double valueAt(Expr formula, double[] point) {
    checkCovers(point.length, formula);
    Program program = Program.of(formula);
    double value = program.evaluateInRange(point);
    return Double.isNaN(value) ? inRange(formula, point, program.evaluate(point)) : value;
  }

  /** A value that may have left the range of doubles on the way, found again with intervals. */
  private static double inRange(Expr formula, double[] point, double plain) {
    Interval value = Formula.of(formula).nearCoordinates(point);
    if (value.isBounded() && value.width() <= 1e-6 * value.magnitude()) {
      return plain >= value.lower() && plain <= value.upper() ? plain : value.middle();
    }
    if (!Double.isFinite(plain)) {
      throw new StokesException("the field is not finite at the point " + Arrays.toString(point));
    }
    return plain;
  }

  @Override
  public FormulaForm homotopy() {
    return Homotopy.of(this);
  }

  @Override
  public FormulaForm linear(UnaryOperator<Terms> operation) {
    Sum sum = sum(operation.apply(KForm.zero(degree).terms()).degree());
    terms.forEach(
        (row, coefficient) ->
            forEachNumber(
                operation.apply(KForm.dx(row).terms()),
                (image, c) -> sum.add(image, coefficient.times(c))));
    return sum.build();
  }

  @Override
  public FormulaForm map(UnaryOperator<Expr> change) {
    return changed(change).build();
  }

  private Sum changed(UnaryOperator<Expr> change) {
    Sum sum = sum(degree);
    terms.forEach((row, coefficient) -> sum.add(row, change.apply(coefficient)));
    return sum;
  }

  @Override
  public FormulaForm simplified(NormalForm normal) {
    return map(normal::simplify);
  }

  /** Σ a_I b_I. */
  public Expr dot(FormulaForm other) {
    if (degree != other.degree) {
      throw new StokesException(
          "cannot take the inner product of a %d-form and a %d-form: the degrees differ"
              .formatted(degree, other.degree));
    }
    return Expr.sum(
        terms.entrySet().stream()
            .map(term -> term.getValue().times(other.coefficient(term.getKey())))
            .toList());
  }

  @Override
  public String print(Notation notation, Markup markup, int limit) {
    ExprPrinter printer = new ExprPrinter(markup, notation::coordinate);
    // In doubles, a constant form prints as the engine would hold it.
    boolean rounds = !exact && isNumeric() && !isComplex();
    Function<Expr, String> text =
        c ->
            rounds
                ? markup.number(Rounding.value(c))
                : degree == 0 ? printer.print(c) : printer.printAsFactor(c);
    if (degree == 0) {
      return text.apply(scalar());
    }
    List<String> parts = new ArrayList<>();
    terms.forEach(
        (row, coefficient) ->
            parts.add(
                markup.scaled(
                    text.apply(coefficient), Printer.basis(row, true, notation, markup))));
    return terms.isEmpty() ? Printer.zero(degree, true, notation, markup) : Markup.sum(parts);
  }
}

package dev.stokes.polynomial;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.algebra.Printer;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.engine.spark.Terms;
import dev.stokes.field.FormField;
import dev.stokes.number.NumberKind;
import dev.stokes.symbolic.ComplexParts;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.Symbol;
import dev.stokes.symbolic.normal.NormalForm;
import dev.stokes.text.Markup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A form or a tensor as terms in the engine: a sum of polynomial parts, each times a <i>factor</i>
 * that is no polynomial, such as √2, π or sin x. So √2 times a distributed form stays distributed.
 *
 * <p>It knows no identity among factors, so a form that is zero may not look it. In doubles,
 * factors that are real numbers are multiplied in when a plain answer is asked for.
 *
 * @hidden
 */
@Internal
public final class TermForm extends Form {
  /** In doubles, factors are kept apart through a wedge of up to this many pairs of terms. */
  private static final double MAX_EXACT_PAIRS = 1e5;

  private static final int MAX_EXACT_FACTORS = 16;

  /**
   * By their factors. Never empty: only a polynomial's one part may be zero, so no job need tell.
   */
  final Map<Expr, TermSum<?>> parts = new LinkedHashMap<>();

  /** Whether this was made as a derivative. Its own is then 0, whatever its factors hide. */
  private boolean closed;

  private volatile @Nullable TermForm rounded;

  TermForm(Map<Expr, ? extends TermSum<?>> given) {
    given.forEach(
        (factor, part) -> {
          if (part instanceof ExactTensor && part.degree() > 0 && !factor.isNumeric()) {
            throw new StokesException("the coefficients of a tensor must be constant");
          }
          // A scalar is held in one way, wherever it came from.
          parts.put(
              factor,
              part instanceof ExactTensor tensor && part.degree() == 0 ? tensor.toForm() : part);
        });
    TermSum<?> any = any();
    if (!isPolynomial()) {
      parts
          .values()
          .removeIf(part -> (any.kind().isExact() || !part.isDistributed()) && part.isZero());
    }
    if (parts.isEmpty()) {
      parts.put(Expr.ONE, any);
    }
  }

  /** A polynomial form or a tensor. */
  public static TermForm of(TermSum<?> sum) {
    return new TermForm(Map.of(Expr.ONE, sum));
  }

  /** The engine's terms. */
  public static TermForm of(Terms terms) {
    return of(TermSum.wrap(terms));
  }

  /** Any form in terms. Formulas are multiplied out in a kind of number. */
  public static TermForm of(Form form, NumberKind kind) {
    return form instanceof TermForm terms ? terms : new FormulaExpander(kind).of(form.formulas());
  }

  /** A function of scalars, or a symbol. */
  public static TermForm call(Head function, List<TermForm> arguments, NumberKind kind) {
    return new FormulaExpander(arguments.isEmpty() ? kind : arguments.get(0).kind())
        .call(function, arguments);
  }

  private TermSum<?> any() {
    return parts.values().iterator().next();
  }

  /** The kind of the coefficients. */
  public NumberKind kind() {
    return any().kind();
  }

  /** Whether its indices keep their order. */
  public boolean isTensor() {
    return any() instanceof ExactTensor;
  }

  /** Whether Spark holds any of its terms. */
  public boolean isDistributed() {
    return parts.values().stream().anyMatch(TermSum::isDistributed);
  }

  @Override
  public int degree() {
    return any().degree();
  }

  @Override
  public long termCount() {
    return rounded().parts.values().stream().mapToLong(TermSum::termCount).sum();
  }

  @Override
  public int dimension() {
    return rounded().parts.entrySet().stream()
        .mapToInt(part -> Math.max(part.getKey().maxVariable(), part.getValue().dimension()))
        .reduce(0, Math::max);
  }

  @Override
  public boolean isNumeric() {
    return parts.entrySet().stream()
        .allMatch(part -> part.getKey().isNumeric() && part.getValue().isConstant());
  }

  @Override
  public boolean isComplex() {
    return parts.keySet().stream().anyMatch(Expr::isComplex);
  }

  /** Whether there are no factors. */
  public boolean isPolynomial() {
    return parts.size() == 1 && parts.containsKey(Expr.ONE);
  }

  /** Whether its coefficients are numbers of its kind, or in doubles round to those. */
  public boolean isPlain() {
    return isNumeric() && (kind().isExact() ? isPolynomial() : !isComplex());
  }

  /** The number that this is, if it is one with no factor. */
  public Optional<Number> number() {
    return degree() == 0 && isPolynomial() && any().termCount() <= 1 && any().isConstant()
        ? Optional.of(any().coefficient())
        : Optional.empty();
  }

  /** In doubles, the same with each numeric factor multiplied in, but for i. */
  TermForm rounded() {
    if (kind().isExact() || isPolynomial()) {
      return this;
    }
    TermForm known = rounded;
    if (known == null) {
      Map<Expr, TermSum<?>> sums = new LinkedHashMap<>();
      parts.forEach(
          (factor, part) ->
              Rounding.fully(factor.isNumeric() ? ComplexParts.of(factor).joined() : factor)
                  .forEachTerm((rest, c) -> sums.merge(rest, part.times(c), TermSum::added)));
      known = sums.isEmpty() ? of(any().times(0)) : new TermForm(sums);
      rounded = known;
    }
    return known;
  }

  /** The polynomial form or the tensor. The refusal names a factor. */
  public TermSum<?> polynomial() {
    for (Expr factor : rounded().parts.keySet()) {
      if (!Symbol.in(factor).isEmpty()) {
        throw Symbol.in(factor).get(0).hasNoValue();
      }
      if (!factor.equals(Expr.ONE)) {
        throw new StokesException(
            "expected a polynomial with rational coefficients, but found the factor "
                + TermPrinter.brief(factor, kind()));
      }
    }
    return rounded().any();
  }

  /** The same, refused if it is a tensor. */
  public PolynomialForm polynomialForm() {
    return asForm(polynomial());
  }

  private static PolynomialForm asForm(TermSum<?> sum) {
    if (sum instanceof PolynomialForm form) {
      return form;
    }
    throw new StokesException("expected a form, but found a " + sum.degree() + "-tensor");
  }

  /** Applies an operation that is linear over scalar functions. */
  public TermForm each(UnaryOperator<TermSum<?>> linear) {
    Map<Expr, TermSum<?>> images = new LinkedHashMap<>(parts);
    images.replaceAll((factor, part) -> linear.apply(part));
    return new TermForm(images);
  }

  @Override
  public TermForm linear(UnaryOperator<Terms> operation) {
    return each(part -> TermSum.wrap(operation.apply(part.terms)));
  }

  /**
   * The formulas, in which the base of each factor and the arguments of its calls stand in a GROUP.
   */
  FormulaForm grouped() {
    FormulaForm.Sum sum = new FormulaForm.Sum(degree(), true);
    parts.forEach(
        (factor, part) -> {
          FormulaForm.checkSize((double) part.termCount(), degree());
          for (PolynomialTerm term : part.firstTerms(Integer.MAX_VALUE)) {
            List<Expr> factors = new ArrayList<>(List.of(Expr.constant(term.coefficient), factor));
            for (int j = 0; j < term.powers.length; j++) {
              if (term.powers[j] > 0) {
                factors.add(Expr.variable(j + 1).pow(term.powers[j]));
              }
            }
            sum.add(term.index, Expr.product(factors));
          }
        });
    return sum.build();
  }

  @Override
  public FormulaForm formulas() {
    if (isTensor()) {
      throw new StokesException("the coefficients of a tensor must be constant");
    }
    Substitution opening =
        Substitution.ofCalls(
            (function, arguments) -> function == MathFunction.GROUP ? arguments.get(0) : null);
    FormulaForm.Sum sum = new FormulaForm.Sum(degree(), kind().isExact());
    grouped().terms().forEach((row, coefficient) -> sum.add(row, opening.apply(coefficient)));
    return sum.build();
  }

  /** The form as a field in doubles. */
  public FormField toField() {
    if (kind().modulus() != 0) {
      throw new StokesException("cannot turn " + kind() + " into doubles");
    }
    return FormField.wrap(this);
  }

  @Override
  protected TermForm adopt(Form other) {
    return of(other, kind());
  }

  @Override
  protected TermForm add(Form other) {
    TermForm that = (TermForm) other;
    TermArithmetic.checkSameKind(any().terms, that.any().terms);
    Map<Expr, TermSum<?>> sums = new LinkedHashMap<>(parts);
    that.parts.forEach((factor, part) -> sums.merge(factor, part, TermSum::added));
    TermForm sum = new TermForm(sums);
    return sums.size() > MAX_EXACT_FACTORS ? sum.rounded() : sum;
  }

  private double size() {
    return parts.values().stream().mapToDouble(part -> (double) part.termCount()).sum();
  }

  /**
   * Whether parts share a row, as in √2 dx − 1.414 dx. Products of such parts would lose their
   * digits.
   */
  private boolean mayCancel() {
    return rounded().size() < size();
  }

  @Override
  protected TermForm multiply(Form other) {
    TermForm that = (TermForm) other;
    boolean rounds =
        !kind().isExact()
            && parts.size() * that.parts.size() > 1
            && (size() * that.size() > MAX_EXACT_PAIRS
                || (Math.min(parts.size(), that.parts.size()) > 1
                    && (mayCancel() || that.mayCancel())));
    FormulaExpander expansion = new FormulaExpander(kind());
    List<Form> products = new ArrayList<>();
    (rounds ? rounded() : this)
        .parts.forEach(
            (left, a) ->
                (rounds ? that.rounded() : that)
                    .parts.forEach(
                        (right, b) -> {
                          TermSum<?> product = a.multiplied(b);
                          boolean plain = left.equals(Expr.ONE) || right.equals(Expr.ONE);

                          products.add(
                              plain
                                  ? new TermForm(
                                      Map.of(left.equals(Expr.ONE) ? right : left, product))
                                  : expansion.ofFactors(left.times(right)).multiply(of(product)));
                        }));
    return (TermForm) Form.sum(products);
  }

  @Override
  public TermForm power(int exponent) {
    if (isPolynomial() || exponent <= 0) {
      return of(asForm(any()).power(exponent));
    }
    Optional<TermForm> expanded =
        exponent > 2 ? BinomialPower.of(this, exponent) : Optional.empty();
    if (expanded.isPresent()) {
      return expanded.get();
    }
    TermForm half = power(exponent / 2);
    return exponent % 2 == 0 ? half.multiply(half) : half.multiply(half).multiply(this);
  }

  @Override
  public TermForm d() {
    TermForm derivative =
        closed && !isPolynomial()
            ? (TermForm) zero(degree() + 1)
            : derived(PolynomialForm::d, FormulaForm::d);
    derivative.closed = true;
    return derivative;
  }

  @Override
  public TermForm partial(int index) {
    return derived(part -> part.partial(index), factor -> factor.partial(index));
  }

  /** Leibniz's rule, given the derivative of a part and that of a factor. */
  private TermForm derived(
      UnaryOperator<PolynomialForm> ofPart, UnaryOperator<FormulaForm> ofFactor) {
    List<Form> terms = new ArrayList<>();
    parts.forEach(
        (factor, part) -> {
          terms.add(new TermForm(Map.of(factor, ofPart.apply(asForm(part)))));
          if (factor.maxVariable() > 0) {
            terms.add(adopt(ofFactor.apply(FormulaForm.scalar(factor, true))).multiply(of(part)));
          }
        });
    return (TermForm) Form.sum(terms);
  }

  @Override
  public TermForm homotopy() {
    return parts.keySet().stream().allMatch(factor -> factor.maxVariable() == 0)
        ? each(part -> asForm(part).homotopy())
        : adopt(formulas().homotopy());
  }

  /**
   * The sum over i of X_i times the contraction with the i-th unit vector. Numbers go in one pass.
   */
  @Override
  protected Form contractWith(List<Form> vector) {
    Number[] numbers =
        vector.stream().map(x -> ((TermForm) x).number().orElse(0)).toArray(Number[]::new);
    parts
        .values()
        .forEach(part -> part.terms.checkIndices(numbers.length, "the vector field", "components"));
    Form sum = each(part -> part.contract(numbers));
    for (int i = 0; i < numbers.length; i++) {
      if (((TermForm) vector.get(i)).number().isEmpty()) {
        Number[] unit = Collections.nCopies(numbers.length, 0).toArray(new Number[0]);
        unit[i] = 1;
        sum = sum.plus(vector.get(i).wedge(each(part -> part.contract(unit))));
      }
    }
    return sum;
  }

  @Override
  protected Form pullBackBy(List<Form> map) {
    return substituted(
        map,
        Form::pullback,
        TermForm::isPolynomial,
        part ->
            asForm(part)
                .pullback(
                    map.stream()
                        .map(f -> ((TermForm) f).polynomialForm())
                        .toArray(PolynomialForm[]::new)));
  }

  @Override
  protected Form valueAt(List<Form> point) {
    return isNumeric()
        ? this
        : substituted(
            point,
            Form::at,
            x -> x.number().isPresent(),
            part ->
                asForm(part)
                    .at(
                        point.stream()
                            .map(x -> ((TermForm) x).number().orElseThrow())
                            .toArray(Number[]::new)));
  }

  /** Factors take the values as formulas. So do parts, unless all the values suit the engine. */
  private Form substituted(
      List<Form> values,
      BiFunction<Form, List<Form>, Form> onFormulas,
      Predicate<TermForm> suits,
      UnaryOperator<TermSum<?>> inEngine) {
    boolean suited = values.stream().map(TermForm.class::cast).allMatch(suits);
    List<Form> formulas =
        suited && isPolynomial()
            ? List.of()
            : values.stream().<Form>map(value -> ((TermForm) value).grouped()).toList();
    List<Form> images = new ArrayList<>();
    parts.forEach(
        (factor, part) -> {
          TermForm image =
              suited
                  ? of(inEngine.apply(part))
                  : adopt(onFormulas.apply(of(part).grouped(), formulas));
          images.add(
              factor.equals(Expr.ONE)
                  ? image
                  : adopt(onFormulas.apply(FormulaForm.scalar(factor, true), formulas))
                      .multiply(image));
        });
    return Form.sum(images);
  }

  @Override
  public Form map(UnaryOperator<Expr> change) {
    return !isNumeric() ? adopt(grouped().map(change)) : isPolynomial() ? this : mapFactors(change);
  }

  @Override
  public Form component(int[] row) {
    return each(part -> asForm(part).component(row));
  }

  @Override
  protected Form mapFactors(UnaryOperator<Expr> change) {
    return Form.sum(
        parts.entrySet().stream()
            .map(part -> of(part.getValue()).times(change.apply(part.getKey())))
            .toList());
  }

  @Override
  public Form simplified(NormalForm normal) {
    if (isPolynomial() || isTensor() || isDistributed()) {
      return this;
    }
    return adopt(
        grouped()
            .map(
                c ->
                    normal.simplify(
                        c, way -> adopt(FormulaForm.scalar(way, true)).grouped().scalar())));
  }

  /** The first terms as text, in order of their rows. */
  public List<Printer.Shown> first(Notation notation, Markup markup, int limit) {
    return new TermPrinter(notation, markup).first(rounded(), limit);
  }

  @Override
  public String print(Notation notation, Markup markup, int limit) {
    // In the language a bare letter is a coordinate, so a tensor in letters would not read back.
    return new TermPrinter(isTensor() ? Notation.indexed() : notation, markup)
        .print(rounded(), limit);
  }
}

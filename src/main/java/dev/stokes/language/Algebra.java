package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.Multilinear;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormArray;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Blades;
import dev.stokes.language.Value.Array;
import dev.stokes.language.Value.Numeral;
import dev.stokes.language.Value.Numeral.Role;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.polynomial.TermSum;
import dev.stokes.symbolic.ComplexParts;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.normal.NormalForm;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes values, and says what the operators mean on them.
 *
 * <p>In doubles, a constant form is held as terms and one that varies as formulas. With a kind of
 * number set, every form is multiplied out into terms.
 */
final class Algebra {
  /** A larger power of a number is found modulo the prime, and so can be no exponent in turn. */
  private static final int MAX_UNREDUCED_BITS = 1 << 16;

  final NumberKind kind;

  /** Whether forms that vary are multiplied out. */
  final boolean expands;

  /** Moves an operand to where the user asked for the algebra to run. */
  final UnaryOperator<Terms> placement;

  final Multivectors multivectors = new Multivectors(this);
  NormalForm normal;

  Algebra(@Nullable NumberKind kind, UnaryOperator<Terms> placement) {
    this.kind = kind == null ? NumberKind.DOUBLES : kind;
    this.placement = placement;
    expands = kind != null;
    normal = this.kind.isExact() ? NormalForm.EXACT : NormalForm.DOUBLES;
  }

  /** A form in the body that this algebra keeps it in. */
  Value of(Form form) {
    if (!kind.isExact() && form.degree() == 0 && form.isNumeric() && form.isComplex()) {
      return Value.of(
          FormulaForm.scalar(ComplexParts.of(form.formulas().scalar()).joined(), false));
    }
    if (!expands && !form.isNumeric()) {
      return Value.of(form.formulas());
    }
    return Value.of(
        !kind.isExact() && form.degree() == 0 && form.isNumeric() ? form : TermForm.of(form, kind));
  }

  Value of(TermSum<?> sum) {
    return of(TermForm.of(sum));
  }

  /** A form or tensor of doubles, in this algebra's numbers. */
  Value of(Multilinear<?> value) {
    return of(TermSum.wrap(value.terms()).as(kind));
  }

  Value of(Expr scalar) {
    return of(FormulaForm.scalar(scalar, kind.isExact()));
  }

  Value of(List<Expr> vector) {
    return new Array(vector.stream().map(this::of).toList());
  }

  Value ofMatrix(List<List<Expr>> matrix) {
    return new Array(matrix.stream().map(this::of).toList());
  }

  Value of(FormArray matrix) {
    return new Array(
        matrix.rows().stream()
            .<Value>map(row -> new Array(row.stream().map(this::of).toList()))
            .toList());
  }

  /** An element of an array, shaped as the first is. A plain 0 takes the degree of the others. */
  Value asEntry(Value element, Value first, int degree) {
    if (element.entryDegree() < 0 || element.isTensor() || Casts.isMatrix(element)) {
      throw new StokesException(
          "a vector holds scalars or forms, and a matrix holds rows, but this is "
              + element.describe());
    }
    IntFunction<Integer> length =
        i -> (i == 0 ? first : element) instanceof Array row ? row.elements().size() : -1;
    if (!length.apply(0).equals(length.apply(1))) {
      throw new StokesException(
          "the rows differ: this is %s, but the first is %s"
              .formatted(element.describe(), first.describe()));
    }
    if (element.entryDegree() == degree) {
      return element;
    }
    if (element.entryDegree() > 0 || element.termCount() > 0) {
      throw new StokesException(
          "the entries of an array have one degree, but here are the degrees %s and %s"
              .formatted(element.entryDegree(), degree));
    }
    return entries(element, zero -> of(PolynomialForm.zero(kind, degree)));
  }

  /** An array with each entry changed. */
  static Value entries(Value value, UnaryOperator<Value> change) {
    return value instanceof Array array
        ? new Array(array.elements().stream().map(element -> entries(element, change)).toList())
        : change.apply(value);
  }

  /** The same value, with each form real whose imaginary part cancels. */
  Value realIfPossible(Value value) {
    return entries(
        value,
        entry ->
            entry instanceof Value.Single single && single.form().isComplex()
                ? of(single.form().realIfPossible(normal))
                : entry);
  }

  /** A coefficient of some terms. */
  static Value coefficient(NumberKind kind, Number number) {
    return new Numeral(Expr.constant(number), kind, Role.COEFFICIENT);
  }

  /** A number as it is written. */
  Value literal(String text) {
    Number number = kind.isExact() ? Rational.parse(text) : (Number) Double.parseDouble(text);
    if (number instanceof Double value && value.isInfinite()) {
      throw new StokesException("the number is too large: it is not finite as a double");
    }
    kind.of(number); // Refuses 0.1 modulo 5 here, where its place is known.
    return written(number);
  }

  Value written(Number number) {
    return new Numeral(Expr.constant(number), kind, Role.WRITTEN);
  }

  Value count(long count) {
    return new Numeral(Expr.constant(count), kind, Role.COUNT);
  }

  /** The same value, with its terms where the user asked for the algebra to run. */
  Value place(Value value) {
    return entries(
        value,
        entry ->
            entry instanceof Value.Single single
                    && single.form() instanceof TermForm terms
                    && terms.isPolynomial()
                ? new Value.Single(terms.linear(placement))
                : entry);
  }

  /** A form, or each entry of an array, changed. */
  Value map(Value value, UnaryOperator<Form> change) {
    return entries(
        value,
        entry ->
            entry instanceof Value.Single || (entry instanceof Numeral && !kind.isExact())
                ? of(change.apply(Casts.formOrTensor(entry)))
                : entry);
  }

  Value simplified(Value value) {
    return map(value, form -> form.simplified(normal));
  }

  /** A function of scalars, or a symbol. */
  Value call(Head function, List<Value> arguments) {
    if (!expands
        || (!kind.isExact()
            && function instanceof MathFunction
            && arguments.stream().allMatch(Numeral.class::isInstance))) {
      return of(
          Rounding.call(function, arguments.stream().map(Casts::scalar).toArray(Expr[]::new)));
    }
    if (kind.modulus() != 0
        && function instanceof MathFunction
        && arguments.stream()
            .allMatch(x -> x instanceof Numeral n && n.role() != Role.COEFFICIENT)) {
      // No prime has reduced these yet, so floor(n/2) has its usual meaning and may be an index.
      Expr value = function.of(arguments.stream().map(Casts::scalar).toArray(Expr[]::new));
      if (value.isConstant()) {
        return written(value.number());
      }
    }
    return of(
        TermForm.call(
            function,
            arguments.stream().map(x -> TermForm.of(Casts.scalarForm(x), kind)).toList(),
            kind));
  }

  static boolean areAddable(Value a, Value b) {
    if (a instanceof Array left && b instanceof Array right) {
      return left.elements().size() == right.elements().size()
          && (left.elements().isEmpty()
              || areAddable(left.elements().get(0), right.elements().get(0)));
    }
    return a.degree() >= 0 && a.degree() == b.degree() && a.isTensor() == b.isTensor();
  }

  static String cannotAdd(Value a, Value b) {
    return "cannot add " + a.describe() + " and " + b.describe();
  }

  Value sum(List<Value> terms) {
    if (terms.stream().anyMatch(Value::isMultivector)) {
      return multivectors.sum(terms);
    }
    Value first = terms.get(0);
    for (Value term : terms) {
      if (!areAddable(first, term)) {
        throw new StokesException(cannotAdd(first, term));
      }
    }
    if (first instanceof Array array) {
      return new Array(
          IntStream.range(0, array.elements().size())
              .mapToObj(i -> sum(terms.stream().map(term -> Casts.elements(term).get(i)).toList()))
              .toList());
    }
    if (terms.stream()
        .anyMatch(
            term -> term instanceof Value.Single single && single.form() instanceof FormulaForm)) {
      return of(Form.sum(terms.stream().map(Casts::form).toList()));
    }
    return byHalves(terms);
  }

  /** So that reading back a printed form of n terms does not take n² steps. */
  private Value byHalves(List<Value> terms) {
    int half = (terms.size() + 1) / 2;
    if (half == terms.size()) {
      return terms.get(0);
    }
    Value a = byHalves(terms.subList(0, half));
    Value b = byHalves(terms.subList(half, terms.size()));
    if (a instanceof Numeral left && b instanceof Numeral right) {
      return combined(left, right, Expr::plus);
    }
    return of(
        a.isScalar()
            ? Casts.form(a).plus(Casts.form(b))
            : Casts.formOrTensor(place(a)).plus(Casts.formOrTensor(place(b))));
  }

  private static Value combined(Numeral a, Numeral b, BinaryOperator<Expr> operation) {
    if (!a.kind().equals(b.kind())) {
      Casts.terms(a).plus(Casts.terms(b)); // Refuses to mix them.
    }
    Expr value = operation.apply(a.value(), b.value());
    return new Numeral(
        a.kind().isExact() ? value : Rounding.partly(ComplexParts.of(value).joined()),
        a.kind(),
        Collections.max(List.of(a.role(), b.role())));
  }

  Value negate(Value value) {
    return times(written(-1), value);
  }

  Value times(Value a, Value b) {
    if (a.isTensor() && b.isTensor()) {
      return tensorProduct(a, b);
    }
    if ((a instanceof Array || b instanceof Array)
        && Math.min(a.entryDegree(), b.entryDegree()) == 0
        && !areVectors(a, b)) {
      return wedge(a, b);
    }
    if (!a.isScalar() && !b.isScalar()) {
      String hint = a.entryDegree() > 0 && !a.isTensor() ? "; the wedge product is ^" : "";
      if (a.isMultivector() || b.isMultivector()) {
        hint = "; the geometric product is clifford(A, B)";
      } else if (areVectors(a, b) && hint.isEmpty()) {
        hint = "; write dot(F, G) or cross(F, G)";
      }
      throw new StokesException("cannot multiply " + a.describe() + " by " + b.describe() + hint);
    }
    Value factor = a.isScalar() && !(b instanceof Numeral) ? a : b;
    Value other = a.isScalar() && !(b instanceof Numeral) ? b : a;

    if (other.isMultivector()) {
      return wedge(factor, other);
    }
    if (factor instanceof Numeral number && other instanceof Numeral second) {
      return combined(second, number, Expr::times);
    }
    // A number that was written suits a stored form of any kind.
    return of(
        factor instanceof Numeral number && number.role() != Role.COEFFICIENT
            ? Casts.formOrTensor(other).times(number.value())
            : Casts.form(factor).wedge(Casts.formOrTensor(other)));
  }

  Value divide(Value a, Value b) {
    if (a instanceof Array) {
      return entries(a, entry -> divide(entry, b));
    }
    if (!b.isScalar()) {
      if (a.degree() != b.degree() || b.degree() < 0 || a.isTensor() || b.isTensor()) {
        throw new StokesException("cannot divide " + a.describe() + " by " + b.describe());
      }
      Form.Pair ratio = Casts.form(a).ratio(Casts.form(b), normal);
      return simplified(divide(of(ratio.above()), of(ratio.below())));
    }
    if (b instanceof Numeral divisor && divisor.value().isConstant()) {
      Number number = divisor.value().number();
      divisor.kind().divide(divisor.kind().of(1), number); // Refuses a multiple of the prime.
      if (!divisor.kind().isExact()
          && a instanceof Numeral top
          && top.value().isConstant()
          && (number instanceof Double || top.value().number() instanceof Double)) {
        return combined(
            top, divisor, (x, y) -> Expr.constant(x.constantValue() / y.constantValue()));
      }
      if (!divisor.kind().isExact()
          && a instanceof Value.Single single
          && single.form() instanceof TermForm terms) {
        return of(terms.each(part -> part.dividedBy(number)));
      }
    }
    return times(power(b, written(-1)), a);
  }

  private static boolean areVectors(Value a, Value b) {
    return a instanceof Array && b instanceof Array && !Casts.isMatrix(a) && !Casts.isMatrix(b);
  }

  /** A vector is a row on the left of a matrix, and a column on its right. */
  private Value matrixProduct(Value a, Value b) {
    if (areVectors(a, b)) {
      throw new StokesException(
          "cannot multiply two vectors as matrices; write transpose(A)^B, or A^transpose(B)");
    }
    FormArray left = Casts.array(place(a));
    FormArray product = (Casts.isMatrix(a) ? left : left.transpose()).wedge(Casts.array(place(b)));
    return Casts.isMatrix(a) && Casts.isMatrix(b)
        ? of(product)
        : Casts.elements(of(Casts.isMatrix(a) ? product.transpose() : product)).get(0);
  }

  Value wedge(Value a, Value b) {
    if (a instanceof Array || b instanceof Array) {
      return !(a instanceof Array)
          ? entries(b, entry -> wedge(a, entry))
          : !(b instanceof Array) ? entries(a, entry -> wedge(entry, b)) : matrixProduct(a, b);
    }
    if (a.isMultivector() || b.isMultivector()) {
      return multivectors.product(a, b, Blades.Pairs.DISJOINT, List.of());
    }
    Form left = Casts.form(a);
    Form right = Casts.form(b);
    return a.isScalar() || b.isScalar() ? times(a, b) : product(left, right);
  }

  Value tensorProduct(Value a, Value b) {
    return product(Casts.tensor(a), Casts.tensor(b));
  }

  /** A product such as {@code dx1^dx2} only spells one term, which is no work for any engine. */
  private Value product(Form a, Form b) {
    boolean stays =
        Stream.of(a, b).anyMatch(FormulaForm.class::isInstance)
            || (isElementary(a) && isElementary(b));
    return of(stays ? a.wedge(b) : placed(a).wedge(placed(b)));
  }

  private Form placed(Form form) {
    return Casts.formOrTensor(place(new Value.Single(form)));
  }

  private static boolean isElementary(Form form) {
    return !((TermForm) form).isDistributed() && form.termCount() <= 1;
  }

  Value power(Value base, Value exponent) {
    if (!(exponent instanceof Numeral power && power.kind().isExact())) {
      return call(MathFunction.POW, List.of(base, exponent));
    }
    Rational e = (Rational) Casts.unreduced(power);
    if (!(base instanceof Numeral number && number.kind().isExact())) {
      // The exponent is no coefficient, so no prime reduces it.
      TermForm rational = TermForm.of(PolynomialForm.scalar(NumberKind.RATIONALS, e));
      return of(
          TermForm.call(
              MathFunction.POW,
              List.of(TermForm.of(Casts.scalarForm(base), kind), rational),
              kind));
    }
    NumberKind own = number.kind();
    Rational x = (Rational) (e.isWhole() ? Casts.number(number) : Casts.unreduced(number));
    if (own.modulus() != 0) {
      Rational residue = (Rational) (e.signum() < 0 ? own.divide(own.of(1), x) : own.of(x));
      int bits = x.numerator().abs().max(x.denominator()).bitLength();
      if (e.isWhole() && bits > 1 && bits * Math.abs(e.doubleValue()) > MAX_UNREDUCED_BITS) {
        BigInteger value =
            residue.numerator().modPow(e.numerator().abs(), BigInteger.valueOf(own.modulus()));
        return new Numeral(Expr.constant(value.longValue()), own, Role.COEFFICIENT);
      }
    }
    Expr value = number.value().pow(e);
    return value.isConstant()
        ? new Numeral(value, own, number.role())
        : of(TermForm.of(FormulaForm.scalar(value, true), own));
  }
}

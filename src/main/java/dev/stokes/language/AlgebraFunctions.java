package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.LinearOperations;
import dev.stokes.algebra.Multilinear;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.calculus.Geometry;
import dev.stokes.calculus.Minors;
import dev.stokes.language.Functions.Spread;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.polynomial.TermSum;
import dev.stokes.symbolic.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The functions of multilinear algebra, which act at each point. */
final class AlgebraFunctions {
  private static final double ZAP_TOLERANCE = 1e-7;

  /** Past this many products, a form and an array have their constants rounded, for speed. */
  private static final double MAX_EXACT_PRODUCTS = 1e4;

  private AlgebraFunctions() {}

  static void define(Functions.Section table) {
    table.define("wedge(K[,...])", "The wedge product.", a -> fold(a, a.algebra()::wedge));
    table.define(
        "tensorprod(T[,...])", "The tensor product.", a -> fold(a, a.algebra()::tensorProduct));
    table.define(
        "power(K,m)",
        "The m-th wedge power, of a form or of a square matrix.",
        AlgebraFunctions::power);
    table.define(
        "alt(T)",
        "The signed average of T over the orders of its arguments.",
        a -> a.algebra().of(toForm(a).linear(LinearOperations::toTensor)));
    table.define(
        "to_form(T)",
        "alt(T) as a form.",
        a -> a.algebra().of(a.get(0).isTensor() ? toForm(a) : a.form(0)));
    table.define(
        "to_tensor(K)",
        "K written out as a tensor.",
        a -> a.algebra().of(a.terms(0).linear(LinearOperations::toTensor)));
    table.define(
        "evaluate(K,E)",
        "The value on the columns of E, which may have more rows than K uses.",
        Spread.ENTRIES,
        AlgebraFunctions::evaluate);
    table.define(
        "contract(K,V)",
        "K with a vector or a vector field in its first slot. A matrix fills one slot a column.",
        Spread.ENTRIES,
        AlgebraFunctions::contract);
    table.define(
        "pullback(K,M)",
        "K along the map x = Mx, for any rectangular M; or along x_i = f_i(x), for a vector [f1,...].",
        Spread.LINEAR,
        AlgebraFunctions::pullback);
    table.define(
        "stretch(K,v)",
        "K with each dx_i scaled by v_i.",
        Spread.LINEAR,
        AlgebraFunctions::stretch);
    table.define(
        "keep(K,indices)",
        "The terms all of whose indices are among these.",
        Spread.LINEAR,
        a -> linear(a, sum -> sum.keep(a.as(1, Casts::integers))));
    table.define(
        "discard(K,indices)",
        "The terms none of whose indices is.",
        Spread.LINEAR,
        a -> linear(a, sum -> sum.discard(a.as(1, Casts::integers))));
    table.define(
        "kinner(A,B[,M])",
        "The sum of a_I b_J det M[I,J], where M is the inverse of the metric.",
        AlgebraFunctions::inner);
    table.define(
        "zap(K[,tol])",
        "K without the terms below tol, or 1e-7, times its largest.",
        Spread.ENTRIES,
        a ->
            a.algebra()
                .of(a.sum(0).zap(a.size() == 1 ? (Number) ZAP_TOLERANCE : a.as(1, Casts::number))));
  }

  private static Value fold(Arguments a, BinaryOperator<Value> product) {
    return a.values().stream().reduce(a.algebra().written(1), product);
  }

  private static TermForm toForm(Arguments a) {
    return a.get(0).isTensor() ? a.terms(0).linear(LinearOperations::toForm) : a.terms(0);
  }

  private static Value power(Arguments a) {
    int exponent = a.integer(1);
    if (!Casts.isMatrix(a.get(0))) {
      return a.algebra().of((a.form(0).isNumeric() ? a.terms(0) : a.form(0)).power(exponent));
    }
    if (exponent < 0) {
      throw new StokesException("a wedge power cannot be negative, but it is " + exponent);
    }
    Value product = a.algebra().ofMatrix(Geometry.identity(a.array(0).size()));
    for (int bit = Integer.highestOneBit(exponent); bit > 0; bit >>= 1) {
      product = a.algebra().wedge(product, product);
      product = (exponent & bit) == 0 ? product : a.algebra().wedge(product, a.get(0));
    }
    return product;
  }

  private static Value linear(Arguments a, UnaryOperator<TermSum<?>> operation) {
    return a.algebra()
        .of(a.formOrTensor(0).linear(terms -> operation.apply(TermSum.wrap(terms)).terms()));
  }

  /** Whether the second argument's entries should go to the engine, which rounds π, e and surds. */
  private static boolean suitsEngine(Arguments a) {
    Value array = a.get(1);
    if (!array.isPlain() || Casts.isRational(array) || !a.get(0).isPlain()) {
      return array.isPlain();
    }
    TermForm form = a.as(0, Casts::terms);
    List<List<Value>> rows = a.as(1, value -> Casts.each(value, Casts::elements));
    int side = Math.max(rows.size(), rows.get(0).size());
    return form.isTensor()
        || form.isDistributed()
        || (double) form.termCount() * Math.pow(side, form.degree()) > MAX_EXACT_PRODUCTS;
  }

  private static Value stretch(Arguments a) {
    if ((a.get(0).isPlain() || a.algebra().expands) && suitsEngine(a)) {
      return linear(a, sum -> sum.stretch(a.as(1, Casts::numbers)));
    }
    FormulaForm form = a.formulas(0);
    List<Expr> factors = a.vector(1);
    if (form.largestIndex() > factors.size()) {
      throw new StokesException(
          "the vector of factors has %d entries, but the index %d is used"
              .formatted(factors.size(), form.largestIndex()));
    }
    return a.algebra()
        .of(form.replaced(c -> c, i -> FormulaForm.term(factors.get(i - 1), form.isExact(), i)));
  }

  private static Value evaluate(Arguments a) {
    if (a.get(0).isPlain() && suitsEngine(a)) {
      TermSum<?> sum = a.sum(0);
      return Algebra.coefficient(sum.kind(), sum.evaluate(a.as(1, Casts::matrix)));
    }
    Value result = contract(a);
    if (!result.isScalar()) {
      throw new StokesException(
          "a form of degree " + a.get(0).degree() + " takes as many vectors, but got fewer");
    }
    return result;
  }

  private static Value contract(Arguments a) {
    if (!a.algebra().expands && a.get(0).isPlain() && suitsEngine(a)) {
      return a.algebra().of(Multilinear.of(a.sum(0).terms()).contract(a.as(1, Casts::realMatrix)));
    }
    List<List<Form>> rows =
        a.as(1, value -> Casts.each(value, row -> Casts.each(row, Casts::scalarForm)));
    Form form = a.formOrTensor(0);
    for (int column : IntStream.range(0, rows.isEmpty() ? 1 : rows.get(0).size()).toArray()) {
      form = form.contract(rows.stream().map(row -> row.get(column)).toList());
    }
    return a.algebra().of(form);
  }

  private static Value pullback(Arguments a) {
    if (!Casts.isMatrix(a.get(1))) {
      return a.algebra().of(a.form(0).pullback(a.components(1)));
    }
    if (suitsEngine(a)
        && a.get(0) instanceof Value.Single single
        && single.form() instanceof TermForm terms
        && (terms.isNumeric() || terms.isPolynomial())) {
      return linear(a, sum -> sum.pullback(a.as(1, Casts::matrix)));
    }
    List<Form> map = new ArrayList<>();
    for (List<Expr> row : a.as(1, value -> Casts.each(value, Casts::scalars))) {
      if (row.stream().anyMatch(entry -> entry.maxVariable() > 0)) {
        throw new StokesException("the entries of the matrix must be constant");
      }
      Expr component = Expr.sum(row.size(), j -> row.get(j).times(Expr.variable(j + 1)));
      map.add(Casts.form(a.algebra().of(component)));
    }
    return a.algebra().of(a.form(0).pullback(map));
  }

  private static Value inner(Arguments a) {
    if (!a.values().stream().allMatch(Value::isPlain)) {
      return a.algebra()
          .of(
              a.size() == 2
                  ? a.formulas(0).dot(a.formulas(1))
                  : new Minors(a.as(2, Casts::metric), a.kind().isExact())
                      .inner(a.formulas(0), a.formulas(1)));
    }
    if (a.get(0).isTensor() && a.size() == 2) {
      TermSum<?> other = a.as(1, value -> Casts.tensor(a.algebra().place(value))).polynomial();
      return Algebra.coefficient(
          other.kind(), TermArithmetic.inner(a.sum(0).terms(), other.terms()));
    }
    PolynomialForm left = TermForm.of(a.form(0), NumberKind.DOUBLES).polynomialForm();
    PolynomialForm right = TermForm.of(a.form(1), NumberKind.DOUBLES).polynomialForm();
    return Algebra.coefficient(
        left.kind(), a.size() == 2 ? left.inner(right) : left.inner(right, a.as(2, Casts::matrix)));
  }
}

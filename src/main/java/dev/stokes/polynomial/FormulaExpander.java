package dev.stokes.polynomial;

import dev.stokes.StokesException;
import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.engine.term.Monomials;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Cancellation;
import dev.stokes.symbolic.ComplexParts;
import dev.stokes.symbolic.Constants;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.UserFunction;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Multiplies formulas out into {@link TermForm}s. What is no polynomial becomes a factor, which
 * residues refuse. A factor holds the base of a power, and each argument of a call, in a {@link
 * MathFunction#GROUP}, so that they stay as they were written: x/x is not 1. Not thread-safe.
 */
final class FormulaExpander {
  private final NumberKind kind;
  private final Map<Expr, TermForm> known = new HashMap<>();

  FormulaExpander(NumberKind kind) {
    this.kind = kind;
  }

  TermForm of(FormulaForm form) {
    List<Form> terms = new ArrayList<>();
    form.terms()
        .forEach(
            (row, c) ->
                terms.add(
                    row.length == 0
                        ? of(c)
                        : of(c).multiply(TermForm.of(PolynomialForm.dx(kind, row)))));
    return terms.isEmpty()
        ? TermForm.of(PolynomialForm.zero(kind, form.degree()))
        : (TermForm) Form.sum(terms);
  }

  TermForm of(Expr scalar) {
    TermForm result = known.get(scalar);
    if (result == null) {
      result = !kind.isExact() && scalar.isNumeric() ? ofFactors(scalar) : node(scalar);
      known.put(scalar, result);
    }
    return result;
  }

  private TermForm node(Expr scalar) {
    List<TermForm> parts = new ArrayList<>();
    return switch (scalar.kind()) {
      case CONSTANT -> number(scalar.number());
      case VARIABLE -> TermForm.of(PolynomialForm.coordinate(kind, scalar.maxVariable()));
      case CALL -> call(scalar.head(), scalar.operands().stream().map(this::of).toList());
      case SUM -> {
        scalar.forEachTerm((term, c) -> parts.add(of(term).multiply(number(c))));
        yield (TermForm) Form.sum(parts);
      }
      case PRODUCT -> {
        scalar.forEachPower(
            (base, e) -> {
              Rational exponent = Constants.simplest(e).orElseGet(() -> Rational.from(e));
              // A root of the residue would make 2 of √11 modulo 7.
              boolean stays = kind.modulus() != 0 && !exponent.isWhole();
              parts.add(stays ? factor(base.pow(e), 1) : power(of(base), exponent));
            });
        yield parts.stream().reduce(TermForm::multiply).orElseThrow();
      }
    };
  }

  private TermForm number(Number value) {
    return TermForm.of(PolynomialForm.scalar(kind, kind.converted(value)));
  }

  /**
   * A product of factors, in which a base whose powers have met in a whole one is multiplied out.
   */
  TermForm ofFactors(Expr product) {
    List<Form> terms = new ArrayList<>();
    (kind.isExact() ? product : Rounding.partly(product))
        .forEachTerm(
            (monomial, c) -> {
              List<Expr> kept = new ArrayList<>();
              List<TermForm> opened = new ArrayList<>();
              monomial.forEachPower(
                  (base, e) -> {
                    if (base.calls(MathFunction.GROUP)
                        && (kind.isExact() || !Cancellation.isSealed(base))
                        && e instanceof Rational n
                        && n.isWhole()
                        && n.signum() > 0) {
                      opened.add(power(of(base.operands().get(0)), n));
                    } else {
                      kept.add(base.pow(e));
                    }
                  });
              terms.add(opened.stream().reduce(factor(Expr.product(kept), c), TermForm::multiply));
            });
    return terms.isEmpty() ? number(0) : (TermForm) Form.sum(terms);
  }

  private TermForm factor(Expr factor, Number coefficient) {
    if (kind.modulus() != 0 && !factor.equals(Expr.ONE)) {
      throw new StokesException(
          "%s has no meaning modulo %s, where only polynomials with rational coefficients do"
              .formatted(TermPrinter.brief(factor, kind), kind.modulus()));
    }
    return new TermForm(Map.of(factor, PolynomialForm.scalar(kind, kind.converted(coefficient))));
  }

  private static Expr argument(TermForm scalar) {
    return scalar.isNumeric()
        ? scalar.formulas().scalar()
        : MathFunction.GROUP.of(scalar.grouped().scalar());
  }

  TermForm call(Head function, List<TermForm> arguments) {
    if (function instanceof UserFunction) {
      throw new StokesException("expected a polynomial, but found a function given as code");
    }
    if (function == MathFunction.GROUP) {
      return arguments.get(0);
    }
    if (function == MathFunction.POW
        && arguments.get(1).number().isPresent()
        && !isEuler(arguments.get(0))) {
      Number exponent = arguments.get(1).number().get();
      return power(
          arguments.get(0), Constants.simplest(exponent).orElseGet(() -> Rational.from(exponent)));
    }
    Expr[] inside = arguments.stream().map(FormulaExpander::argument).toArray(Expr[]::new);
    Expr call = Expr.call(function, inside);
    Expr value =
        kind.modulus() != 0
            ? call
            : kind.isExact() ? function.of(inside) : Rounding.call(function, inside);
    return value.equals(call) ? factor(call, 1) : of(value);
  }

  private static boolean isEuler(TermForm base) {
    return base.parts.keySet().equals(Set.of(MathFunction.EXP.of(Expr.ONE)))
        && argument(base).calls(MathFunction.EXP);
  }

  private TermForm power(TermForm base, Rational exponent) {
    if (base.isNumeric() && base.isComplex() && exponent.isWhole() && exponent.signum() < 0) {
      return power(of(ComplexParts.of(argument(base).pow(-1)).joined()), exponent.negate());
    }
    if (base.number().isPresent()
        || (!kind.isExact() && base.isNumeric() && !(base.isComplex() && exponent.isWhole()))) {
      Expr number = argument(base);
      return ofFactors(
          kind.isExact()
              ? number.pow(exponent)
              : Rounding.call(MathFunction.POW, number, Expr.constant(exponent)));
    }
    if (exponent.isWhole() && exponent.signum() >= 0) {
      Monomials.checkedDegree(exponent.numerator().min(BigInteger.ONE.shiftLeft(62)).longValue());
      return base.power(exponent.intValue());
    }
    Map.Entry<Expr, TermSum<?>> first = base.parts.entrySet().iterator().next();
    if (exponent.isWhole() && base.parts.size() == 1 && !base.isPolynomial()) {
      return ofFactors(first.getKey().pow(exponent))
          .multiply(power(TermForm.of(first.getValue()), exponent));
    }
    return ofFactors(MathFunction.GROUP.of(base.grouped().scalar()).pow(exponent));
  }
}

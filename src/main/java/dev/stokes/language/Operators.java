package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Multilinear;
import dev.stokes.field.FormField;
import dev.stokes.language.Value.Constant;
import dev.stokes.language.Value.Field;
import dev.stokes.language.Value.Real;
import dev.stokes.language.Value.Vector;
import dev.stokes.symbolic.MathFunction;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The meaning of each operator for each kind of operand. */
final class Operators {
  private final UnaryOperator<Multilinear<?>> placement;

  Operators(UnaryOperator<Multilinear<?>> placement) {
    this.placement = placement;
  }

  /** Moves an operand to where the user asked for the algebra to run. */
  Value place(Value value) {
    return value instanceof Constant constant
        ? new Constant(placement.apply(constant.value()))
        : value;
  }

  static boolean areAddable(Value a, Value b) {
    boolean vectors =
        a instanceof Vector && b instanceof Vector && a.describe().equals(b.describe());
    boolean alike =
        degree(a) >= 0 && degree(a) == degree(b) && Casts.isTensor(a) == Casts.isTensor(b);
    return alike || (vectors && Casts.elements(a).size() == Casts.elements(b).size());
  }

  static String cannotAdd(Value a, Value b) {
    return "cannot add " + a.describe() + " and " + b.describe();
  }

  /** The degree of a number, form, tensor or field, and otherwise −1. */
  static int degree(Value value) {
    if (value instanceof Constant constant) {
      return constant.value().degree();
    }
    return value instanceof Field field ? field.value().degree() : value instanceof Real ? 0 : -1;
  }

  Value sum(List<Value> terms) {
    Value first = terms.get(0);
    for (Value term : terms) {
      if (!areAddable(first, term)) {
        throw new StokesException(cannotAdd(first, term));
      }
    }
    if (terms.size() == 1) {
      return first;
    }
    if (first instanceof Vector vector) {
      return new Vector(
          IntStream.range(0, vector.elements().size())
              .mapToObj(i -> sum(terms.stream().map(term -> Casts.elements(term).get(i)).toList()))
              .toList());
    }
    if (terms.stream().anyMatch(term -> term instanceof Field)) {
      return Value.of(FormField.sum(terms.stream().map(Casts::field).toList()));
    }
    if (first instanceof Real) {
      return new Real(terms.stream().mapToDouble(Casts::number).reduce(0, Double::sum));
    }
    // By halves, so that reading back a printed form of n terms does not take n² steps.
    int half = (terms.size() + 1) / 2;
    Value a = place(sum(terms.subList(0, half)));
    Value b = place(sum(terms.subList(half, terms.size())));
    return Value.of(
        Casts.isTensor(a)
            ? Casts.tensor(a).plus(Casts.tensor(b))
            : Casts.form(a).plus(Casts.form(b)));
  }

  Value negate(Value value) {
    return times(new Real(-1), value);
  }

  Value times(Value a, Value b) {
    if (Casts.isTensor(a) && Casts.isTensor(b)) {
      return tensorProduct(a, b);
    }
    if (!a.isScalar() && !b.isScalar()) {
      String hint = degree(a) > 0 && !Casts.isTensor(a) ? "; the wedge product is ^" : "";
      throw new StokesException("cannot multiply " + a.describe() + " by " + b.describe() + hint);
    }
    Value factor = a.isScalar() ? a : b;
    Value other = a.isScalar() ? b : a;
    if (other instanceof Vector vector) {
      return new Vector(vector.elements().stream().map(element -> times(factor, element)).toList());
    }
    if (factor instanceof Real real && other instanceof Real number) {
      return new Real(real.value() * number.value());
    }
    if (factor instanceof Real real && other instanceof Constant constant) {
      return Value.of(constant.value().times(real.value()));
    }
    checkCanVary(other);
    return Value.of(Casts.field(factor).wedge(Casts.field(other)));
  }

  Value divide(Value a, Value b) {
    if (!b.isScalar()) {
      throw new StokesException("cannot divide by " + b.describe());
    }
    if (a instanceof Vector vector) {
      return new Vector(vector.elements().stream().map(element -> divide(element, b)).toList());
    }
    if (b instanceof Real real && (a instanceof Real || a instanceof Constant)) {
      return Value.of(Casts.constant(a).dividedBy(real.value()));
    }
    checkCanVary(a);
    return Value.of(Casts.field(a).dividedBy(Casts.field(b)));
  }

  private static void checkCanVary(Value value) {
    if (Casts.isTensor(value)) {
      throw new StokesException("the coefficients of a tensor must be constant");
    }
  }

  Value power(Value base, Value exponent) {
    return Value.of(MathFunction.POW.of(Casts.scalar(base), Casts.scalar(exponent)));
  }

  Value wedge(Value a, Value b) {
    if (a instanceof Field || b instanceof Field) {
      return Value.of(Casts.field(a).wedge(Casts.field(b)));
    }
    KForm left = Casts.form(a);
    KForm right = Casts.form(b);
    return areElementary(left, right) || a.isScalar() || b.isScalar()
        ? Value.of(left.wedge(right))
        : Value.of(Casts.form(place(a)).wedge(Casts.form(place(b))));
  }

  Value tensorProduct(Value a, Value b) {
    return areElementary(Casts.tensor(a), Casts.tensor(b))
        ? Value.of(Casts.tensor(a).tensorProduct(Casts.tensor(b)))
        : Value.of(Casts.tensor(place(a)).tensorProduct(Casts.tensor(place(b))));
  }

  /** A product such as {@code dx1^dx2} only spells one term, which is no work for any engine. */
  private static boolean areElementary(Multilinear<?> a, Multilinear<?> b) {
    return !a.isDistributed() && !b.isDistributed() && a.termCount() <= 1 && b.termCount() <= 1;
  }
}

package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Expr.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the sums under roots, logarithms and fraction bars, so that rounding does not blur the
 * places where they vanish. In doubles 1 − cos x is 0 all the way to x = 10⁻⁸, but 2 sin²(x/2) is
 * not. Likewise r − r u² becomes r (1 − u²), whose zeros lie along the axes. Nothing is multiplied
 * out.
 */
public final class Zeros {
  /** Larger sums are not searched for factors. */
  private static final int MAX_TERMS = 16;

  private final Predicate<Expr> isPositive;
  private final Map<Expr, Expr> outside = new HashMap<>();
  private final Map<Expr, Expr> inside = new HashMap<>();

  private Zeros(Predicate<Expr> isPositive) {
    this.isPositive = isPositive;
  }

  /**
   * The same function with its zeros sharpened.
   *
   * @param isPositive whether a formula is known to be above 0 almost everywhere in the domain
   */
  public static Expr sharpened(Expr expr, Predicate<Expr> isPositive) {
    try {
      return Rounding.fully(new Zeros(isPositive).visit(expr, false));
    } catch (StokesException tooDeep) {
      return expr;
    }
  }

  private Expr visit(Expr expr, boolean matters) {
    Map<Expr, Expr> known = matters ? inside : outside;
    Expr result = known.get(expr);
    if (result == null) {
      Expr[] operands = new Expr[expr.operands.length];
      for (int i = 0; i < operands.length; i++) {
        operands[i] = visit(expr.operands[i], matters || isSingular(expr, i));
      }
      if (Arrays.equals(operands, expr.operands)) {
        result = expr;
      } else if (expr.kind == Kind.PRODUCT) {
        result = product(operands, expr.weights);
      } else {
        result =
            expr.calls(MathFunction.LOG)
                ? logarithm(operands[0])
                : Substitution.rebuild(expr, operands);
      }
      result = Rounding.fully(result);
      if (matters) {
        result =
            result.calls(MathFunction.ABS) ? absolute(result) : factored(withHalfAngles(result));
      }
      known.put(expr, result);
    }
    return result;
  }

  private static boolean isSingular(Expr expr, int operand) {
    return expr.kind == Kind.PRODUCT
        ? expr.weights[operand] < 0 || !Arithmetic.isWhole(expr.weights[operand])
        : expr.calls(MathFunction.LOG);
  }

  /** |a b| as |a| |b|, if the factors have different coordinates. */
  private static Expr absolute(Expr call) {
    List<Expr> factors = call.operands[0].factors();
    boolean apart =
        factors.stream().allMatch(factor -> factor.variables.length < call.variables.length);
    return apart ? Expr.product(factors.stream().map(MathFunction.ABS::of).toList()) : call;
  }

  private static Expr logarithm(Expr argument) {
    List<Expr> factors = argument.factors();
    return factors.stream().allMatch(Zeros::isSize)
        ? Expr.sum(factors.stream().map(MathFunction.LOG::of).toList())
        : MathFunction.LOG.of(argument);
  }

  /** Takes the positive factors out of each root. */
  private Expr product(Expr[] bases, double[] exponents) {
    Arithmetic.Product product = new Arithmetic.Product();
    for (int i = 0; i < bases.length; i++) {
      List<Expr> factors = Arithmetic.isWhole(exponents[i]) ? List.of() : bases[i].factors();
      boolean sizes = factors.stream().allMatch(Zeros::isSize);
      Expr rest = bases[i];
      for (Expr factor : factors) {
        Expr base = factor.bases()[0];
        if (sizes || (!base.isConstant() && isPositive.test(base))) {
          product.multiply(base, factor.exponents()[0] * exponents[i]);
          rest = rest.dividedBy(factor);
        }
      }
      product.multiply(rest, exponents[i]);
    }
    return product.build();
  }

  private static boolean isSize(Expr factor) {
    return factor.isConstant() ? factor.number > 0 : factor.bases()[0].calls(MathFunction.ABS);
  }

  /** If the waves of a sum can just cancel its constant, it writes those as squares. */
  private static Expr withHalfAngles(Expr sum) {
    if (sum.kind != Kind.SUM) {
      return sum;
    }
    double sign = Math.signum(sum.number);
    double left = Math.abs(sum.number);
    Arithmetic.Sum result = new Arithmetic.Sum();
    for (int i = 0; i < sum.operands.length; i++) {
      Expr square = onePlus(sum.operands[i], sign * Math.signum(sum.weights[i]));
      left -= square == null ? 0 : Math.abs(sum.weights[i]);
      result.add(
          square == null ? sum.operands[i] : square,
          square == null ? sum.weights[i] : sign * Math.abs(sum.weights[i]));
    }
    return sign != 0 && left == 0 ? result.build() : sum;
  }

  /** 1 + sign × term as a multiple of a square, or null. */
  private static @Nullable Expr onePlus(Expr term, double sign) {
    if (term.kind != Kind.CALL || term.operands.length != 1) {
      return null;
    }
    Expr half = term.operands[0].times(0.5);
    if (term.calls(MathFunction.COS)) {
      return (sign < 0 ? MathFunction.SIN : MathFunction.COS).of(half).pow(2).times(2);
    }
    if (term.calls(MathFunction.SIN)) {
      return MathFunction.SIN.of(half.plus(Expr.constant(sign * Math.PI / 4))).pow(2).times(2);
    }
    return term.calls(MathFunction.COSH) && sign < 0
        ? MathFunction.SINH.of(half).pow(2).times(-2)
        : null;
  }

  /** A product of factors that each lack one of a sum's coordinates, or else the sum. */
  private static Expr factored(Expr sum) {
    if (!sum.isProperSum()
        || sum.variables.length < 2
        || sum.operands.length > MAX_TERMS
        || Stream.of(sum.operands).allMatch(term -> term.variables.length < 2)) {
      return sum;
    }
    for (Expr term : sum.operands) {
      for (Expr base : term.bases()) {
        Expr factor = base.pow(leastPower(sum, base));
        Expr quotient =
            factor.variables.length < sum.variables.length ? divided(sum, base, factor) : null;
        if (quotient != null
            && !factor.isConstant()
            && quotient.variables.length < sum.variables.length) {
          return factor.times(factored(quotient));
        }
      }
    }
    return sum;
  }

  /** The least power above 0 that a term has of a base, or 0. */
  private static double leastPower(Expr sum, Expr base) {
    return Arrays.stream(sum.operands)
        .mapToDouble(term -> power(term, base))
        .filter(power -> power > 0)
        .min()
        .orElse(0);
  }

  private static double power(Expr term, Expr base) {
    int place = Arrays.asList(term.bases()).indexOf(base);
    return place < 0 ? 0 : term.exponents()[place];
  }

  /** The quotient, if the terms without the base add up to a multiple of the factor; or null. */
  private static @Nullable Expr divided(Expr sum, Expr base, Expr factor) {
    List<Expr> quotient = new ArrayList<>();
    Arithmetic.Sum others = new Arithmetic.Sum().add(Expr.ONE, sum.number);
    for (int i = 0; i < sum.operands.length; i++) {
      if (power(sum.operands[i], base) > 0) {
        quotient.add(sum.operands[i].dividedBy(factor).times(sum.weights[i]));
      } else {
        others.add(sum.operands[i], sum.weights[i]);
      }
    }
    Expr rest = others.build();
    Expr ratio = Simplifier.leadingRatio(rest, factor);
    quotient.add(ratio);
    return rest.equals(factor.times(ratio)) ? Expr.sum(quotient) : null;
  }
}

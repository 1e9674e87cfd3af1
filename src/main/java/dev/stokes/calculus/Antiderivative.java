package dev.stokes.calculus;

import dev.stokes.StokesException;
import dev.stokes.symbolic.ComplexParts;
import dev.stokes.symbolic.Degree;
import dev.stokes.symbolic.Derivative;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Replay;
import dev.stokes.symbolic.Simplifier;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Integrates polynomials times exponentials, sines and cosines of polynomials, along one
 * coordinate.
 *
 * <p>By Euler's formula each term is P e^G. Its integral is Q e^G if a polynomial Q solves Q′ + G′Q
 * = P, which long division decides. Otherwise it has no elementary integral.
 */
final class Antiderivative {
  private static final Expr I = MathFunction.I.of();

  private final Expr given;
  private final int axis;
  private final NormalForm normal;

  private Antiderivative(Expr given, int axis, NormalForm normal) {
    this.given = given;
    this.axis = axis;
    this.normal = normal;
  }

  static Expr of(Expr formula, int axis, NormalForm normal) {
    return new Antiderivative(formula, axis, normal).integral();
  }

  private Expr integral() {
    Map<Expr, List<Expr>> byExponent = new LinkedHashMap<>();
    normal
        .rounded(Simplifier.expanded(Substitution.ofCalls(this::exponentials).apply(given)))
        .forEachTerm(
            (monomial, c) -> {
              List<Expr> exponents = new ArrayList<>();
              List<Expr> others = new ArrayList<>(List.of(Expr.constant(c)));
              monomial.forEachPower(
                  (base, power) -> {
                    if (base.calls(MathFunction.EXP) && base.uses(axis)) {
                      exponents.add(base.operands().get(0).times(power));
                    } else {
                      others.add(base.pow(power));
                    }
                  });
              byExponent
                  .computeIfAbsent(
                      Simplifier.expanded(Expr.sum(exponents)), key -> new ArrayList<>())
                  .add(Expr.product(others));
            });
    List<Expr> parts = new ArrayList<>();
    byExponent.forEach(
        (exponent, terms) ->
            parts.add(solve(Expr.sum(terms), exponent).times(MathFunction.EXP.of(exponent))));
    return given.isComplex() ? Expr.sum(parts) : ComplexParts.of(Expr.sum(parts)).re();
  }

  private @Nullable Expr exponentials(Head function, List<Expr> arguments) {
    if (!(function instanceof MathFunction known)
        || arguments.stream().noneMatch(x -> x.uses(axis))) {
      return null;
    }
    Expr x = arguments.get(arguments.size() - 1);
    return switch (known) {
      case SIN -> halves(x.times(I), -1).dividedBy(I);
      case COS -> halves(x.times(I), 1);
      case SINH -> halves(x, -1);
      case COSH -> halves(x, 1);
      case POW -> MathFunction.EXP.of(x.times(MathFunction.LOG.of(arguments.get(0))));
      case EXPM1 -> MathFunction.EXP.of(x).minus(Expr.ONE);
      default -> null;
    };
  }

  private static Expr halves(Expr x, int sign) {
    return MathFunction.EXP.of(x).plus(MathFunction.EXP.of(x.times(-1)).times(sign)).times(0.5);
  }

  private Expr solve(Expr polynomial, Expr exponent) {
    Expr x = Expr.variable(axis);
    NavigableMap<Integer, Expr> rest = coefficients(polynomial);
    NavigableMap<Integer, Expr> slope =
        coefficients(Simplifier.expanded(new Derivative(axis).of(exponent)));
    List<Expr> solution = new ArrayList<>();
    while (!rest.isEmpty()) {
      Map.Entry<Integer, Expr> top = rest.pollLastEntry();
      int power = top.getKey() - (slope.isEmpty() ? -1 : slope.lastKey());
      Expr factor =
          normal.simplify(
              top.getValue()
                  .dividedBy(
                      slope.isEmpty() ? Expr.constant(power) : slope.lastEntry().getValue()));
      if (factor.isZero()) {
        continue;
      }
      if (power < 0) {
        throw refusal();
      }
      solution.add(factor.times(x.pow(power)));
      if (!slope.isEmpty()) {
        slope
            .headMap(slope.lastKey())
            .forEach((j, c) -> rest.merge(j + power, factor.times(c).times(-1), Expr::plus));
        rest.merge(power - 1, factor.times(-power), Expr::plus);
      }
    }
    return Expr.sum(solution);
  }

  /** The coefficient of each power of the coordinate, in a sum that is multiplied out. */
  private NavigableMap<Integer, Expr> coefficients(Expr polynomial) {
    TreeMap<Integer, Expr> coefficients = new TreeMap<>();
    Expr x = Expr.variable(axis);
    polynomial.forEachTerm(
        (monomial, c) -> {
          double power = Replay.of(monomial, new Degree(index -> index == axis ? 1 : 0));
          if (!(power <= 10_000) || monomial.dividedBy(x.pow(power)).uses(axis)) {
            throw refusal();
          }
          coefficients.merge((int) power, monomial.dividedBy(x.pow(power)).times(c), Expr::plus);
        });
    return coefficients;
  }

  private StokesException refusal() {
    return new StokesException(
        "the coefficients must be polynomials, times sines, cosines and exponentials that have an elementary integral, but one holds "
            + given);
  }
}

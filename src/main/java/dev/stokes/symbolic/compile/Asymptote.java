package dev.stokes.symbolic.compile;

import static dev.stokes.symbolic.MathFunction.COS;
import static dev.stokes.symbolic.MathFunction.COSH;
import static dev.stokes.symbolic.MathFunction.EXP;
import static dev.stokes.symbolic.MathFunction.EXPM1;
import static dev.stokes.symbolic.MathFunction.LOG;
import static dev.stokes.symbolic.MathFunction.LOG1P;
import static dev.stokes.symbolic.MathFunction.POW;
import static dev.stokes.symbolic.MathFunction.SIN;
import static dev.stokes.symbolic.MathFunction.SINH;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.IntervalMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Rewrites a formula so that nothing cancels as one positive coordinate nears 0.
 *
 * <p>With x = 1/t far out, 1 − tanh x is all rounding, and over an infinite range rounding has no
 * bound. So each part of the formula is split into a leading term and a small rest, and where
 * leading terms cancel the rests remain: here 2 / (1 + e^2x). An exponential that overflows is
 * taken out of its sum, so that e^x / (1 + e^x)² becomes e^−x / (1 + e^−x)². Values at a point near
 * 0 choose the splits. Each split is an identity on the whole range, so a poor choice gives no
 * wrong value.
 */
public final class Asymptote {
  /** A term that is this small beside another does not lead. */
  private static final double SMALL = 0x1p-8;

  /** At this share of the range, exponentials of the inverse can still be compared. */
  private static final double NEAR = 0x1p-22;

  /** This share is small on any scale of length. */
  public static final double NEARER = 0x1p-120;

  private static final int MAX_MULTIPLIED_POWER = 1 << 10;

  /** A part of the formula, whose value is the sum of the other two. */
  private record Split(Expr value, Expr lead, Expr rest) {
    static Split whole(Expr value) {
      return new Split(value, value, Expr.ZERO);
    }

    Split rounded() {
      return new Split(Rounding.fully(value), Rounding.fully(lead), Rounding.fully(rest));
    }

    Split times(Split other) {
      return new Split(
          value.times(other.value),
          lead.times(other.lead),
          rest.times(other.value).plus(lead.times(other.rest)));
    }
  }

  private final int coordinate;
  private final double[] probe;
  private final Map<Expr, Split> known = new HashMap<>();

  private Asymptote(int coordinate, double[] probe) {
    this.coordinate = coordinate;
    this.probe = probe;
  }

  /**
   * The same function, written for small values of a coordinate. It must not call a user's code.
   *
   * @param inner a point of the domain, from x1 on, that is special in no way
   */
  public static Expr uncancelled(Expr expr, int coordinate, double[] inner) {
    double[] near = inner.clone();
    double[] nearer = inner.clone();
    near[coordinate - 1] *= NEAR;
    nearer[coordinate - 1] *= NEARER;
    try {
      Expr once = Rounding.fully(new Asymptote(coordinate, near).split(expr).value);
      return Rounding.fully(new Asymptote(coordinate, nearer).split(once).value);
    } catch (StokesException outOfRange) {
      return expr;
    }
  }

  private Split split(Expr expr) {
    Split split = known.get(expr);
    if (split == null) {
      split =
          Arrays.binarySearch(expr.variables(), coordinate) < 0
              ? Split.whole(expr)
              : make(expr).rounded();
      known.put(expr, split);
    }
    return split;
  }

  private Split make(Expr expr) {
    List<Split> parts = expr.operands().stream().map(this::split).toList();
    if (expr.calls(POW) && parts.get(0).lead.isConstant() && isPositive(parts.get(0).lead)) {
      return split(EXP.of(expr.operands().get(1).times(LOG.of(expr.operands().get(0)))));
    }
    if (expr.kind() == Expr.Kind.CALL
        && expr.head() instanceof MathFunction function
        && function.definition().isHomogeneous()) {
      Expr scale =
          parts.stream()
              .map(this::overflowingFactor)
              .reduce(Expr.ONE, (a, b) -> at(b).over(at(a)) > 1 ? b : a);
      if (!scale.equals(Expr.ONE)) {
        return Split.whole(
            scale.times(
                function.of(
                    parts.stream()
                        .map(x -> over(x.lead.plus(x.rest), scale))
                        .toArray(Expr[]::new))));
      }
    }
    return switch (expr.kind()) {
      case CONSTANT, VARIABLE -> Split.whole(expr);
      case SUM -> sum(expr, parts);
      case PRODUCT -> {
        Split product =
            IntStream.range(0, parts.size())
                .mapToObj(i -> power(parts.get(i), expr.weight(i)))
                .reduce(Split::times)
                .orElseThrow();
        yield new Split(merged(product.value), merged(product.lead), product.rest);
      }
      case CALL ->
          call(
              expr,
              expr.head().of(parts.stream().map(Split::value).toArray(Expr[]::new)),
              parts.get(0));
    };
  }

  private Split sum(Expr expr, List<Split> parts) {
    List<Expr> values = new ArrayList<>(List.of(Expr.constant(expr.constantValue())));
    List<Expr> leads = new ArrayList<>(values);
    List<Expr> rests = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      values.add(parts.get(i).value.times(expr.weight(i)));
      leads.addAll(parts.get(i).lead.times(expr.weight(i)).terms());
      rests.add(parts.get(i).rest.times(expr.weight(i)));
    }
    return leading(Expr.sum(values), leads, Expr.sum(rests));
  }

  /**
   * Splits a value that is some terms plus a rest. If the largest terms cancel, the value is
   * written anew without them.
   */
  private Split leading(Expr value, List<Expr> terms, Expr rest) {
    List<Interval> sizes = terms.stream().map(this::at).toList();
    Interval largest = sizes.stream().reduce(Interval.ZERO, (a, b) -> b.over(a) > 1 ? b : a);
    List<Expr> large = new ArrayList<>();
    List<Expr> small = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      (sizes.get(i).over(largest) < SMALL ? small : large).add(terms.get(i));
    }
    Expr lead = Expr.sum(large);
    Expr others = Expr.sum(small).plus(rest);
    if (lead.isZero()) {
      return large.isEmpty() || small.isEmpty()
          ? Split.whole(others)
          : leading(others, small, rest);
    }
    // What a near miss leaves would be mostly the rounding of the terms' constants.
    return at(lead).over(largest) < SMALL ? Split.whole(value) : new Split(value, lead, others);
  }

  private Split power(Split base, double exponent) {
    List<Power> lead = positiveFactors(base.lead);
    Expr root = Expr.product(lead.stream().map(f -> f.base.pow(f.exponent * exponent)).toList());
    Expr value =
        overflows(base)
            ? root.times(Expr.ONE.plus(ratio(base)).pow(exponent))
            : base.value.pow(exponent);
    if (exponent % 1 == 0 && Math.abs(exponent) <= MAX_MULTIPLIED_POWER) {
      if (exponent < 0 && lead.isEmpty() && positiveFactors(base.lead.times(-1)).isEmpty()) {
        return Split.whole(value);
      }
      Split power = multiplied(exponent < 0 ? inverse(base) : base, (int) Math.abs(exponent));
      return new Split(value, power.lead, power.rest);
    }
    if (lead.isEmpty()) {
      return Split.whole(value);
    }
    return new Split(value, root, root.times(EXPM1.of(logOfRatio(base).times(exponent))));
  }

  private static Split inverse(Split x) {
    Expr rest = x.rest.times(-1).dividedBy(x.lead).dividedBy(x.value);
    return new Split(x.value.pow(-1), x.lead.pow(-1), rest);
  }

  private static Split multiplied(Split x, int power) {
    if (power == 1) {
      return x;
    }
    Split half = multiplied(x.times(x), power / 2);
    return power % 2 == 0 ? half : half.times(x);
  }

  private Expr logOfRatio(Split x) {
    return LOG1P.of(ratio(x));
  }

  /** The rest over the leading term. */
  private Expr ratio(Split x) {
    return over(x.rest, x.lead);
  }

  private Expr over(Expr sum, Expr divisor) {
    return Expr.sum(sum.terms().stream().map(term -> merged(term.dividedBy(divisor))).toList());
  }

  /** The exponentials of the leading term that overflow, or 1. */
  private Expr overflowingFactor(Split x) {
    return Expr.product(x.lead.factors().stream().filter(this::overflows).toList());
  }

  /** Whether an exponential leads, and had better stand as a factor, where others can cancel it. */
  private boolean overflows(Split x) {
    return !x.rest.isZero()
        && positiveFactors(x.lead).stream().anyMatch(f -> overflows(f.base.pow(f.exponent)));
  }

  private boolean overflows(Expr factor) {
    return isExponential(factor) && at(factor).overflows();
  }

  private static boolean isExponential(Expr factor) {
    return Power.of(factor).base.calls(EXP);
  }

  /** A product with its exponentials as one, if any of them overflows. */
  private Expr merged(Expr product) {
    Map<Boolean, List<Expr>> factors =
        product.factors().stream().collect(Collectors.partitioningBy(Asymptote::isExponential));
    List<Expr> exponentials = factors.getOrDefault(true, List.of());
    if (exponentials.size() < 2 || exponentials.stream().noneMatch(this::overflows)) {
      return product;
    }
    Expr exponent =
        Expr.sum(
            exponentials.stream()
                .map(Power::of)
                .map(f -> f.base.operands().get(0).times(f.exponent))
                .toList());
    return Expr.product(factors.getOrDefault(false, List.of())).times(EXP.of(exponent));
  }

  private Split call(Expr call, Expr value, Split argument) {
    Expr x = argument.value;
    List<Power> factors = positiveFactors(argument.lead);
    if (call.calls(LOG) && !factors.isEmpty()) {
      Expr lead = Expr.sum(factors.stream().map(f -> LOG.of(f.base).times(f.exponent)).toList());
      Expr rest = logOfRatio(argument);
      return lead.isZero()
          ? Split.whole(rest)
          : leading(overflows(argument) ? lead.plus(rest) : value, lead.terms(), rest);
    }
    Interval there = at(x);
    if (there.magnitude() < SMALL) {
      return nearZero(call, value, x);
    }
    return there.least().magnitude() > 1 / SMALL && call.head() instanceof MathFunction function
        ? nearInfinity(function, value, x, there.from > 0 ? 1 : -1)
        : Split.whole(value);
  }

  private static Split nearZero(Expr call, Expr value, Expr x) {
    if (call.calls(EXP)) {
      return new Split(value, Expr.ONE, EXPM1.of(x));
    }
    if (call.calls(COS) || call.calls(COSH)) {
      Expr square = (call.calls(COS) ? SIN : SINH).of(x.times(0.5)).pow(2);
      return new Split(value, Expr.ONE, square.times(call.calls(COS) ? -2 : 2));
    }
    return Split.whole(value);
  }

  private Split nearInfinity(MathFunction function, Expr value, Expr x, int sign) {
    Interval[] anywhere =
        Arrays.stream(x.variables())
            .mapToObj(i -> i == coordinate ? IntervalMath.POSITIVE : Interval.ALL)
            .toArray(Interval[]::new);
    return function
        .definition()
        .atInfinity(x, sign, Graph.of(x).range(anywhere).times(sign).from >= 0)
        .map(Rounding::fully)
        .map(sum -> sum.isProperSum() ? leading(value, sum.terms(), Expr.ZERO) : Split.whole(sum))
        .orElse(Split.whole(value));
  }

  private record Power(Expr base, double exponent) {
    static Power of(Expr factor) {
      return factor.kind() == Expr.Kind.PRODUCT
          ? new Power(factor.operands().get(0), factor.weight(0))
          : new Power(factor, 1);
    }
  }

  /** A term as powers of parts that are plainly positive, or none if it is not one. */
  private List<Power> positiveFactors(Expr term) {
    List<Power> powers = term.factors().stream().map(Power::of).toList();
    return powers.stream().map(Power::base).allMatch(this::isPositive) ? powers : List.of();
  }

  private boolean isPositive(Expr base) {
    return base.isConstant()
        ? base.constantValue() > 0
        : base.calls(EXP) || base.equals(Expr.variable(coordinate));
  }

  private Interval at(Expr expr) {
    Interval[] point =
        Arrays.stream(expr.variables())
            .mapToObj(i -> Interval.of(probe[i - 1]))
            .toArray(Interval[]::new);
    return Graph.of(expr).range(point);
  }
}

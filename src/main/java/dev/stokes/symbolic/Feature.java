package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Expr.Kind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A part of an expression that can be large on a tiny region and invisible elsewhere: an
 * exponential, a reciprocal, a very high power, or the far side of a kink.
 *
 * <p>Its score is highest on that region but, unlike the part itself, has a slope far from it. A
 * search can therefore find a peak that no sample would hit.
 *
 * @param score the logarithm of the part's size, or for a kink how far past it a point lies
 * @param kink whether the feature is the region where the score is positive
 * @param jump whether the expression steps at the kink
 * @param effect what the part adds to the whole expression
 */
public record Feature(Expr score, boolean kink, boolean jump, Expr effect) {
  /** A product of powers is sharp if it is large on less than about this share of a cube. */
  private static final double SHARP_SHARE = 1.0 / 256;

  /** Up to {@code limit} features of an expression, outermost first. */
  public static List<Feature> of(Expr expr, int limit) {
    Set<Expr> parts = new LinkedHashSet<>(List.of(expr));
    List<Expr> nodes = new ArrayList<>(Substitution.nodes(expr));
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Expr node = nodes.get(i);
      if (node.kind != Kind.PRODUCT) {
        parts.addAll(List.of(node.operands));
      }
      if (node.calls(MathFunction.ABS) || node.calls(MathFunction.SIGN)) {
        parts.add(node);
      }
    }
    List<Feature> features = new ArrayList<>();
    for (Expr part : parts) {
      if (features.size() >= limit) {
        break;
      }
      if (part.calls(MathFunction.ABS) || part.calls(MathFunction.SIGN)) {
        for (int side : new int[] {1, -1}) {
          Expr argument = part.operands[0];
          Expr smooth = (part.calls(MathFunction.ABS) ? argument : Expr.ONE).times(-side);
          features.add(
              new Feature(
                  argument.times(side),
                  true,
                  part.calls(MathFunction.SIGN),
                  effect(expr, part, smooth)));
        }
      } else if (isSharp(part)) {
        features.add(new Feature(logarithm(part), false, false, effect(expr, part, Expr.ZERO)));
      }
    }
    return features;
  }

  private static Expr effect(Expr whole, Expr part, Expr without) {
    try {
      return whole.minus(Substitution.replacing(part, without).apply(whole));
    } catch (StokesException singular) {
      return whole; // The expression has no value without the part, as in log(exp(x) exp(y)).
    }
  }

  private static boolean isSharp(Expr part) {
    double share = 1;
    for (int i = 0; i < part.bases().length; i++) {
      Expr base = part.bases()[i];
      double exponent = part.exponents()[i];
      if (exponent < 0 || isExponential(base)) {
        return true;
      }
      share /= base.kind == Kind.VARIABLE ? 0.5 + exponent / 2 : exponent;
    }
    return share < SHARP_SHARE;
  }

  private static boolean isExponential(Expr base) {
    return base.calls(MathFunction.EXP) || base.calls(MathFunction.POW);
  }

  /** log |part|, arranged so that it neither overflows nor underflows where the part does. */
  private static Expr logarithm(Expr part) {
    Arithmetic.Sum sum = new Arithmetic.Sum();
    for (int i = 0; i < part.bases().length; i++) {
      Expr base = part.bases()[i];
      Expr logarithm;
      if (base.calls(MathFunction.EXP)) {
        logarithm = base.operands[0];
      } else if (base.calls(MathFunction.POW)) {
        logarithm = base.operands[1].times(logAbs(base.operands[0]));
      } else if (base.calls(MathFunction.COSH)) {
        logarithm = MathFunction.ABS.of(base.operands[0]);
      } else {
        logarithm = base.calls(MathFunction.GROUP) ? logarithm(base.operands[0]) : logAbs(base);
      }
      sum.add(logarithm, part.exponents()[i]);
    }
    return sum.build();
  }

  private static Expr logAbs(Expr expr) {
    return expr.isZero() ? expr : MathFunction.LOG.of(MathFunction.ABS.of(expr));
  }
}

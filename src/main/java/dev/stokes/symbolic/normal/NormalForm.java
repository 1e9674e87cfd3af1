package dev.stokes.symbolic.normal;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Cancellation;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Replay;
import dev.stokes.symbolic.Rounding;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.Symbol;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Brings a formula to a normal form, which decides whether a rational function is zero, and writes
 * it in the shortest way found. The work is bounded at about a second. Immutable.
 */
public final class NormalForm {
  /** For work in doubles, where constants such as log 2 are rounded. */
  public static final NormalForm DOUBLES = new NormalForm(false, Assumptions.NONE);

  /** For exact work. */
  public static final NormalForm EXACT = new NormalForm(true, Assumptions.NONE);

  /** A pass learns of common factors, signs and units, which the next applies from its start. */
  private static final int MAX_PASSES = 4;

  /** Cancelling is worth a little length, as in (x³ − y³)/(x² − y²). */
  private static final double MAX_GROWTH = 1.3;

  /** A new difference of nearly equal constants counts as this much longer, so (√2 − 1)³⁰ stays. */
  private static final int SEALED_LENGTH = 10;

  private final boolean exact;

  private final Assumptions assumptions;

  private NormalForm(boolean exact, Assumptions assumptions) {
    this.exact = exact;
    this.assumptions = assumptions;
  }

  /** The same, with signs that follow from some assumptions too. */
  public NormalForm assuming(Assumptions more) {
    return more.isEmpty() ? this : new NormalForm(exact, assumptions.and(more));
  }

  /** What it assumes. */
  public Assumptions assumptions() {
    return assumptions;
  }

  /**
   * Simplifies many formulas that are made of the same parts, as the entries of a curvature are.
   * Each part is converted once, and each denominator factored once. Not thread-safe.
   */
  public final class Batch {
    /** Such a sum has many terms, and a single hard one would be passed on to all that follow. */
    private static final double EFFORT = 20;

    private final Identities builder = new Identities(exact, false, assumptions);
    private final Map<Expr, Ratio> known = new HashMap<>();

    /**
     * A shorter way to write a scalar, by the identities that need no angle or logarithm opened.
     */
    public Expr simplify(Expr scalar) {
      builder.ring.budget.reset(EFFORT);
      try {
        Ratio value = builder.ring.lowest(Replay.of(scalar, builder, builder::coordinate, known));
        Expr written = rounded(new Writer(builder).write(value));
        known.put(written, value);
        return written;
      } catch (Budget.GiveUp tooLarge) {
        throw new StokesException(
            "the formulas are too large to simplify; give some symbols values, or use simpler coordinates",
            tooLarge);
      }
    }
  }

  /** A formula as this kind of work holds it. */
  public Expr rounded(Expr way) {
    return exact ? way : Rounding.partly(way);
  }

  /** Whether no number is ever rounded. */
  public boolean isExact() {
    return exact;
  }

  /** The shortest way found to write a scalar, which is 0 if it is found to be zero. */
  public Expr simplify(Expr scalar) {
    return simplify(scalar, way -> way);
  }

  /** The same, where each way is measured as it will be once it is rewritten. */
  public Expr simplify(Expr scalar, UnaryOperator<Expr> rewriting) {
    if (scalar.operands().isEmpty()) {
      return scalar;
    }
    List<Expr> ways = new ArrayList<>();
    Identities plain = new Identities(exact, false, assumptions);
    if (addWays(scalar, plain, ways, rewriting)
        || (plain.couldOpen
            && addWays(scalar, new Identities(exact, true, assumptions), ways, rewriting))) {
      return Expr.ZERO;
    }

    Set<Expr> given = exact ? Set.of() : Substitution.nodes(scalar);
    Expr shortest = scalar;
    double least = Double.POSITIVE_INFINITY;
    for (Expr way : ways) {
      double length = length(way, given);
      if (length < least) {
        shortest = way;
        least = length;
      }
    }
    return least <= MAX_GROWTH * length(scalar, given) ? shortest : scalar;
  }

  private double length(Expr way, Set<Expr> given) {
    long sealed =
        exact
            ? 0
            : Substitution.nodes(way).stream()
                .filter(node -> !given.contains(node) && Cancellation.isSealed(node))
                .count();
    return Replay.of(way, new Length()) + SEALED_LENGTH * (double) sealed;
  }

  /** Adds other ways to write a scalar, or else says that it is zero. */
  private boolean addWays(
      Expr scalar, Identities builder, List<Expr> ways, UnaryOperator<Expr> rewriting) {
    try {
      Ring ring = builder.ring;
      for (int pass = 1; ; pass++) {
        ring.refined = false;
        Ratio value = Replay.of(scalar, builder);
        Ratio lowest = ring.lowest(value);
        if (lowest.isZero()) {
          return true;
        }
        if (!ring.refined || pass == MAX_PASSES) {
          for (Expr way : new Writer(builder).ways(value, lowest)) {
            Expr rounded = rounded(way);
            if (rounded.equals(way) || !assumptions.isEmpty() || isFaithful(rounded, scalar)) {
              ways.add(rewriting.apply(rounded));
            }
          }
          return false;
        }
      }
    } catch (Budget.GiveUp | StokesException | ArithmeticException outOfReach) {
      return false; // A number or a power grew past its limit, or the formula has no value.
    }
  }

  /**
   * Whether a way that had to be rounded has kept the digits of the original, at a point where both
   * have values. Its terms may be far larger than their sum.
   */
  private static boolean isFaithful(Expr way, Expr original) {
    if (!Symbol.in(original).isEmpty() || original.isComplex() || way.isComplex()) {
      return true;
    }
    double[] point = new Random(1).doubles(original.maxVariable(), 0.3, 0.9).toArray();
    Formula formula = Formula.of(original);
    Interval before = formula.isOpaque() ? Interval.ALL : formula.nearCoordinates(point);
    if (!before.isBounded()) {
      return true;
    }
    Interval gap = Formula.of(way).nearCoordinates(point).minus(before);
    return gap.magnitude() <= Cancellation.LIMIT * before.width() + 1e-11 * before.magnitude();
  }
}

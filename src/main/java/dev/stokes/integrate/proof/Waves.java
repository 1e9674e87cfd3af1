package dev.stokes.integrate.proof;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.Derivative;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Oscillation;
import dev.stokes.symbolic.Simplifier;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.IntervalMath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * An integrand of one variable that oscillates without end towards a point, integrated by parts.
 *
 * <p>It is written as a sum of waves g cos φ. Each step ∫ g cos φ = (g/φ′) sin φ − ∫ (g/φ′)′ sin φ
 * leaves an integrand that dies faster. If every g/φ′ tends to 0, the integral up to the point is
 * the sum of the first terms at the other end, plus the integral of what is left.
 */
final class Waves {
  /** Four steps make the tail of sin(x)/x fall like x^−4. More would make long formulas. */
  private static final int STEPS = 4;

  /** Each product of two sums of waves doubles their number, so the expansion stops here. */
  private static final int MAX_WAVES = 64;

  /** The function amplitude · cos(phase − quarters π/2), or an error as large as the amplitude. */
  private record Wave(Expr amplitude, Expr phase, int quarters, boolean isError) {
    Wave(Expr amplitude, Expr phase, int quarters) {
      this(amplitude, phase, quarters, false);
    }

    static Wave error(Expr size) {
      return new Wave(size, Expr.ZERO, 0, true);
    }

    Expr value() {
      Expr wave = (quarters % 2 == 0 ? MathFunction.COS : MathFunction.SIN).of(phase);
      return amplitude.times(wave).times(Math.floorMod(quarters, 4) < 2 ? 1 : -1);
    }
  }

  /** The amplitudes that have come out, and are not yet known to tend to 0. */
  private final List<Bounds> amplitudes = new ArrayList<>();

  private final List<Bounds> errors = new ArrayList<>();
  private final Bounds antiderivative;
  private final Bounds rest;
  private final Bounds energy;

  private Waves(List<Wave> waves, Predicate<Expr> isFast, int variable, Effort effort) {
    int[] variables = {variable};
    List<Expr> found = new ArrayList<>();
    List<Expr> left = new ArrayList<>();
    List<Expr> squares = new ArrayList<>();
    Derivative derivative = new Derivative(variable);
    for (Wave wave : waves) {
      if (wave.isError) {
        errors.add(new Bounds(wave.amplitude, variables, effort));
        continue;
      }
      if (isFast.test(wave.phase)) {
        squares.add(wave.amplitude.pow(2));
        for (int step = 0; step < STEPS; step++) {
          Expr amplitude = wave.amplitude.dividedBy(derivative.of(wave.phase));
          amplitudes.add(new Bounds(amplitude, variables, effort));
          found.add(new Wave(amplitude, wave.phase, wave.quarters + 1).value());
          wave = new Wave(derivative.of(amplitude).times(-1), wave.phase, wave.quarters + 1);
        }
      }
      left.add(wave.value());
    }
    antiderivative = new Bounds(Expr.sum(found), variables, effort);
    rest = new Bounds(Expr.sum(left), variables, effort);
    energy = new Bounds(Expr.sum(squares).pow(0.5), variables, effort);
  }

  /** The waves of an integrand whose phases are unbounded on a cell, if it is a sum of such. */
  static Optional<Waves> of(Expr integrand, Region cell, Effort effort) {
    int variable = integrand.maxVariable();
    List<Interval> ranges = Collections.nCopies(variable, cell.sides()[0]);
    Function<Expr, Interval> range = phase -> Formula.range(phase, ranges);
    Predicate<Expr> isFast = phase -> !range.apply(phase).isBounded();
    List<Wave> waves = split(integrand, range);
    List<Wave> fast = waves.stream().filter(wave -> isFast.test(wave.phase)).toList();
    // Derivatives know nothing of kinks and jumps.
    boolean smooth =
        fast.stream()
            .flatMap(wave -> Substitution.nodes(wave.value()).stream())
            .noneMatch(
                node ->
                    node.kind() == Expr.Kind.CALL
                        && node.head() instanceof MathFunction f
                        && f.definition().seams() != null);
    return smooth && !fast.isEmpty()
        ? Optional.of(new Waves(waves, isFast, variable, effort))
        : Optional.empty();
  }

  /**
   * Turns products of oscillating functions into sums. Whatever else there is counts as amplitude.
   */
  private static List<Wave> split(Expr expr, Function<Expr, Interval> range) {
    List<Wave> waves = new ArrayList<>();
    List<Expr> operands = expr.operands();
    if (expr.kind() == Expr.Kind.SUM) {
      waves.add(new Wave(Expr.constant(expr.constantValue()), Expr.ZERO, 0));
      for (int i = 0; i < operands.size(); i++) {
        waves.addAll(
            times(
                split(operands.get(i), range),
                List.of(new Wave(Expr.constant(expr.weight(i)), Expr.ZERO, 0))));
      }
    } else if (expr.kind() == Expr.Kind.PRODUCT) {
      waves.add(new Wave(Expr.ONE, Expr.ZERO, 0));
      for (int i = 0; i < operands.size() && waves.size() <= MAX_WAVES; i++) {
        List<Wave> factor = split(operands.get(i), range);
        double power = expr.weight(i);
        if (power < 0 || power % 1 != 0 || factor.get(0).amplitude.equals(operands.get(i))) {
          factor = List.of(new Wave(operands.get(i).pow(power), Expr.ZERO, 0));
          power = 1;
        }
        for (int k = 0; k < power && waves.size() <= MAX_WAVES; k++) {
          waves = times(waves, factor);
        }
      }
    } else if (expr.kind() == Expr.Kind.CALL && expr.head() instanceof MathFunction function) {
      waves.addAll(ofCall(function, operands, range));
    }
    waves = merged(waves);
    return waves.size() > MAX_WAVES || waves.stream().allMatch(wave -> wave.phase.isZero())
        ? List.of(new Wave(expr, Expr.ZERO, 0))
        : waves;
  }

  /** The waves of a function that oscillates, if its last argument has no bound; or none. */
  private static List<Wave> ofCall(
      MathFunction function, List<Expr> arguments, Function<Expr, Interval> range) {
    Oscillation.Rule rule = function.definition().oscillation();
    if (rule == null) {
      return List.of();
    }
    Expr x = arguments.get(arguments.size() - 1);
    Interval values = range.apply(x);
    // An amplitude has no bound on a cell in which x changes its sign, so the end's sign serves.
    int sign = values.upper() > -values.lower() ? 1 : -1;
    Oscillation far = values.isBounded() ? null : rule.of(arguments.get(0), x, sign);
    return far == null
        ? List.of()
        : List.of(
            new Wave(far.cosine(), x, 0), new Wave(far.sine(), x, 1), Wave.error(far.error()));
  }

  /** Adds the waves of one phase into a cosine and a sine, and drops those that are 0. */
  private static List<Wave> merged(List<Wave> waves) {
    Map<Wave, Expr> amplitudes = new LinkedHashMap<>();
    List<Wave> merged = new ArrayList<>();
    for (Wave wave : waves) {
      int quarters = Math.floorMod(wave.quarters, 4);
      if (wave.isError) {
        merged.add(wave);
      } else if (quarters % 2 == 0 || !wave.phase.isZero()) {
        amplitudes.merge(
            new Wave(Expr.ONE, wave.phase, quarters % 2),
            wave.amplitude.times(quarters < 2 ? 1 : -1),
            Expr::plus);
      }
    }
    amplitudes.forEach((unit, sum) -> merged.add(new Wave(sum, unit.phase, unit.quarters)));
    merged.removeIf(wave -> wave.amplitude.isZero());
    return merged;
  }

  /** The product of two merged sums, in which a wave with no phase is just its amplitude. */
  private static List<Wave> times(List<Wave> left, List<Wave> right) {
    List<Wave> product = new ArrayList<>();
    boolean opens = Stream.of(left, right).flatMap(List::stream).anyMatch(Wave::isError);
    for (Wave a : left) {
      for (Wave b : right) {
        if (a.isError || b.isError) {
          product.add(Wave.error(a.amplitude.times(b.amplitude)));
          continue;
        }
        boolean steady = a.phase.isZero() || b.phase.isZero();
        Expr amplitude = a.amplitude.times(b.amplitude).times(steady ? 1 : 0.5);
        // Multiplied out, expansions have short derivatives, and their leading terms can cancel.
        amplitude = opens ? Simplifier.expandedIfShort(amplitude) : amplitude;
        product.add(new Wave(amplitude, a.phase.plus(b.phase), a.quarters + b.quarters));
        if (!steady) {
          product.add(new Wave(amplitude, a.phase.minus(b.phase), a.quarters - b.quarters));
        }
      }
    }
    return merged(product);
  }

  /** The series of what is left to integrate, if the parts that came out tend to 0 at the point. */
  Optional<FaceSeries> rest(Region cell, Face end) {
    List<Face> face = List.of(end);
    amplitudes.removeIf(amplitude -> amplitude.series(cell, face).vanishes());
    if (!amplitudes.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        errors.stream()
            .map(error -> error.series(cell, face))
            .map(size -> size.times(size.within(IntervalMath.UNIT)))
            .reduce(rest.series(cell, face), FaceSeries::plus));
  }

  /** The parts that came out, between the point and the cell's other end. */
  Interval integrated(Region cell, Face end) {
    return antiderivative
        .range(Region.at(end.isUpper() ? cell.lower() : cell.upper()))
        .times(end.isUpper() ? -1 : 1);
  }

  /** Whether the amplitudes have no finite integral, so that only cancellation gives one. */
  boolean isConditional(Region cell, Face end) {
    return energy.series(cell, List.of(end)).diverges();
  }
}

package dev.stokes.integrate.proof;

import dev.stokes.integrate.run.Face;
import dev.stokes.integrate.run.Legendre;
import dev.stokes.integrate.run.Region;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.compile.Continuation;
import dev.stokes.symbolic.compile.Formula;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.IntervalMath;
import dev.stokes.symbolic.interval.Strip;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;

/**
 * The three ways to enclose a formula's integral over a box: by its range, by a Gauss rule where it
 * is analytic, and by its series at a singular face. Not thread-safe.
 */
final class Bounds {
  /** The sizes of Bernstein's ellipse to try: the sum of its semi-axes over the half-width. */
  private static final double[] ELLIPSES = {1.6, 2.5, 5, 16, 128};

  /**
   * The most nodes along an axis, in one, two and three dimensions. Past it, splitting is cheaper.
   */
  static final int[] MAX_ORDERS = {1, 40, 24, 16};

  /** How far a node or a weight of a rule on [0, 1] may be from the true one. A test holds this. */
  static final double RULE_ERROR = 0x1p-50;

  /** A sum of more terms is bounded as a whole. */
  private static final int MAX_TERMS = 16;

  private static final Map<Integer, List<Node>> NODES = new ConcurrentHashMap<>();

  // The cost of each kind of evaluation, in evaluations on real intervals.

  /** The work of an evaluation on a complex strip, beside one on intervals. */
  private static final int STRIP_COST = 4;

  /** The same for a series at a face. */
  private static final int SERIES_COST = 100;

  /**
   * A rule along one axis.
   *
   * @param order its number of nodes, which is huge if the formula is not known to be analytic
   * @param error a bound on the error of the mean value
   */
  record Rule(int order, Interval error) {}

  /**
   * An integral by a Gauss rule.
   *
   * @param value the enclosure
   * @param magnitude an estimate of the integral of the absolute value
   * @param rounding the part of the enclosure's radius that no finer rule would remove
   */
  record Sum(Interval value, double magnitude, double rounding) {}

  /** A formula, and where its inputs stand among the variables. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Term(Formula formula, int[] inputs) {
    Region select(Region cell) {
      if (inputs.length == cell.lower().length) {
        return cell;
      }
      return new Region(
          Arrays.stream(inputs).mapToDouble(i -> cell.lower()[i]).toArray(),
          Arrays.stream(inputs).mapToDouble(i -> cell.upper()[i]).toArray());
    }

    /** The place of an axis among the inputs, or a negative number. */
    int input(int axis) {
      return Arrays.binarySearch(inputs, axis);
    }
  }

  private final Term whole;
  private final List<Term> terms;
  private final Effort effort;

  /** Prepares a formula on boxes of these variables, among which are all of its own. */
  Bounds(Expr expr, int[] variables, Effort effort) {
    this(expr, Formula.of(expr), variables, effort);
  }

  /** The same for an expression that has been compiled. */
  Bounds(Expr expr, Formula formula, int[] variables, Effort effort) {
    this.effort = effort;
    whole = term(formula, variables);
    List<Expr> parts = terms(expr);
    terms =
        parts.size() == 1
            ? List.of(whole)
            : parts.stream().map(part -> term(Formula.of(part), variables)).toList();
  }

  private static Term term(Formula part, int[] variables) {
    int[] inputs = part.variables();
    Arrays.setAll(inputs, i -> Arrays.binarySearch(variables, inputs[i]));
    return new Term(part, inputs);
  }

  /** The terms of a sum, or of a sum times other factors. A faint one need not be analytic. */
  private static List<Expr> terms(Expr expr) {
    List<Expr> parts = List.of(expr);
    if (expr.kind() == Expr.Kind.SUM) {
      parts = new ArrayList<>();
      for (int i = 0; i < expr.operands().size(); i++) {
        double weight = expr.weight(i);
        for (Expr part : terms(expr.operands().get(i))) {
          parts.add(part.times(weight));
        }
      }
    } else if (expr.kind() == Expr.Kind.PRODUCT) {
      for (int i = 0; i < expr.operands().size() && parts.size() == 1; i++) {
        Expr sum = expr.operands().get(i);
        if (sum.isProperSum() && expr.weight(i) == 1) {
          Expr rest = expr.dividedBy(sum);
          parts = sum.terms().stream().filter(term -> !term.isZero()).map(rest::times).toList();
        }
      }
    }
    return parts.isEmpty() || parts.size() > MAX_TERMS ? List.of(expr) : parts;
  }

  /** The range of the formula, which is empty if it has no value. */
  Interval range(Region cell) {
    effort.spend(whole.formula, 1, 1);
    return whole.formula.range(whole.select(cell).sides());
  }

  /** Whether the formula is analytic along an axis at a point. */
  boolean isAnalytic(double[] point, int axis) {
    effort.spend(whole.formula, STRIP_COST, 0);
    return whole
        .formula
        .on(whole.select(Region.at(point)).sides())
        .along(whole.input(axis), Strip.of(Interval.of(point[axis])))
        .isAnalytic();
  }

  /**
   * The shortest rule along an axis whose mean over a cell is off by at most a goal.
   *
   * <p>If |f| ≤ M on the ellipse of size ρ, the Chebyshev coefficients are at most 2M ρ^(−k). A
   * rule of n ≥ 2 nodes misses only even k from 2n on, each by at most 32/15. So it gives the mean
   * to within (32/15) M ρ^(2−2n) / (ρ² − 1). Since the weights are positive, no rule is off by more
   * than the width of the range.
   *
   * @param spare the most nodes to take past the goal, for the sake of every digit of a double
   */
  Rule rule(Region cell, int axis, Interval goal, int spare) {
    Interval share = goal.times(1.0 / terms.size());
    int order = 2;
    Interval size = Interval.ZERO;
    List<IntFunction<Interval>> errors = new ArrayList<>();
    for (Term term : terms) {
      int input = term.input(axis);
      Continuation values = term.formula.on(term.select(cell).sides());
      Interval range = values.range();
      Interval spread = input < 0 ? Interval.ZERO : range.minus(range).greatest();
      if (!Double.isFinite(range.to - range.from)) {
        return new Rule(Integer.MAX_VALUE, Interval.ALL);
      }
      double least = spread.over(share) <= 1 ? 0 : Integer.MAX_VALUE;
      IntFunction<Interval> error = n -> spread;
      for (int i = 0; i < ELLIPSES.length && (least > 2 || (spare > 0 && least > 0)); i++) {
        double rho = ELLIPSES[i];
        effort.spend(term.formula, STRIP_COST, 0);
        Strip strip = values.along(input, around(cell, axis, rho));
        if (!strip.isAnalytic()) {
          break;
        }
        Interval first =
            strip.modulus().greatest().times(32 / 15.0 / (rho * rho - 1) * (1 + RULE_ERROR));
        // It only chooses the order, so it needs no outward rounding.
        double logarithm =
            Math.log(first.to / share.from) + (first.scale - share.scale) * Math.log(2);
        double needed = 1 + logarithm / (2 * Math.log(rho));
        if (!(needed < least)) {
          break;
        }
        least = needed;
        error = n -> first.times(IntervalMath.power(Interval.of(rho), 2 - 2.0 * n));
      }
      order = Math.max(order, (int) Math.ceil(least));
      if (order > MAX_ORDERS[1]) {
        return new Rule(order, Interval.ALL);
      }
      errors.add(error);
      size = size.plus(range.greatest());
    }
    IntFunction<Interval> total =
        n -> errors.stream().map(error -> error.apply(n)).reduce(Interval.ZERO, Interval::plus);
    while (order < spare && total.apply(order).over(size) > RULE_ERROR / 8) {
      order++;
    }
    return new Rule(order, total.apply(order));
  }

  /** The rectangle around the ellipse whose foci are a cell's ends. */
  private static Strip around(Region cell, int axis, double rho) {
    Interval half = cell.exactWidth(axis).times(0.5);
    Interval reach = half.times(IntervalMath.UNIT).times(0.5 + RULE_ERROR);
    return new Strip(
        Interval.of(cell.lower()[axis]).plus(half).plus(reach.times(rho + 1 / rho)),
        reach.times(rho - 1 / rho));
  }

  /** The integral by a product of rules, one for each free axis. Their errors add. */
  Sum gauss(Region cell, List<Rule> rules) {
    Interval[] size = {Interval.ZERO};
    Interval mean = mean(cell, cell.free(), rules, 0, cell.sides(), size);
    Interval error = rules.stream().map(Rule::error).reduce(Interval.ZERO, Interval::plus);
    Interval volume = cell.exactVolume();
    return new Sum(
        mean.plus(error.times(IntervalMath.UNIT)).times(volume),
        size[0].times(volume).middle(),
        mean.times(volume).width() / 2);
  }

  /**
   * The mean of the formula over the free axes from one on. That of its size is written to {@code
   * size}.
   */
  private Interval mean(
      Region cell, int[] axes, List<Rule> rules, int level, Interval[] point, Interval[] size) {
    if (level == axes.length) {
      effort.spend(whole.formula, 1, 1);
      size[0] =
          whole.formula.range(
              whole.inputs.length == point.length
                  ? point
                  : Arrays.stream(whole.inputs).mapToObj(i -> point[i]).toArray(Interval[]::new));
      return size[0];
    }
    int axis = axes[level];
    Interval start = Interval.of(cell.lower()[axis]);
    Interval width = cell.exactWidth(axis);
    Interval sum = Interval.ZERO;
    Interval sizes = Interval.ZERO;
    for (Node node : NODES.computeIfAbsent(rules.get(level).order, Bounds::nodes)) {
      point[axis] = start.plus(width.times(node.place));
      Interval inner = mean(cell, axes, rules, level + 1, point, size);
      Interval term = inner.times(node.weight);
      sum = sum.plus(term);
      sizes = sizes.plus((level + 1 == axes.length ? term : size[0].times(node.weight)).abs());
    }
    size[0] = sizes.least();
    return sum;
  }

  private record Node(Interval place, Interval weight) {}

  private static List<Node> nodes(int order) {
    GaussIntegrator rule = Legendre.rule(order);
    return IntStream.range(0, order)
        .mapToObj(i -> new Node(blurred(rule.getPoint(i)), blurred(rule.getWeight(i))))
        .toList();
  }

  private static Interval blurred(double x) {
    return Interval.rounded(x - RULE_ERROR, x + RULE_ERROR);
  }

  /** The formula's series in the distances from some faces, as shares of the cell's widths. */
  FaceSeries series(Region cell, List<Face> faces) {
    effort.spend(whole.formula, SERIES_COST, 0);
    List<Face> own =
        faces.stream()
            .filter(face -> whole.input(face.axis()) >= 0)
            .map(face -> new Face(whole.input(face.axis()), face.isUpper()))
            .toList();
    return whole.select(cell).expand(whole.formula, own, false);
  }
}

package dev.stokes.symbolic.interval;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A function near a face or a corner, as Σ c m over some {@link Monomial}s m. Each c is a function
 * too, of which only a range is known. So the sum has no remainder: a term that is cut off widens
 * the range of a larger one. Immutable.
 */
public final class FaceSeries implements Enclosing<FaceSeries> {
  /** The terms that are kept apart. Cancellation can use up all but one. */
  private static final int MAX_TERMS = 10;

  /** The most terms of Taylor's formula. */
  public static final int ORDER = 6;

  /** An exponential is bounded by a power of its argument, of at most this order. */
  private static final double MAX_ORDER = 500;

  /** A function of one variable that Taylor's formula can expand. */
  public interface Smooth {
    /** The range of the derivative of an order from 0 to {@link #ORDER}. */
    Interval derivative(int order, Interval x);
  }

  /** What is left of numbers that cancel is rounding, up to this share of their size. */
  private static final double ROUNDING = 0x1p-44;

  private final Monomial one;
  private final boolean lenient;
  private final NavigableMap<Monomial, Interval> terms = new TreeMap<>();

  private FaceSeries(Monomial one, boolean lenient) {
    this.one = one;
    this.lenient = lenient;
  }

  /**
   * The function 0.
   *
   * @param lenient whether this series and those made from it drop a coefficient that is 0 to
   *     within rounding, as cos x is at the double nearest π/2. Their bounds are then no proofs.
   */
  public static FaceSeries zero(Monomial one, boolean lenient) {
    return new FaceSeries(one, lenient);
  }

  private FaceSeries zero() {
    return new FaceSeries(one, lenient);
  }

  /** One term, in the same variables. */
  public FaceSeries term(Monomial monomial, Interval coefficient) {
    return zero().add(monomial, coefficient);
  }

  private boolean isRounding(Interval x, Interval size) {
    return lenient && x.containsZero() && size.isBounded() && x.over(size) < ROUNDING;
  }

  /** A function with this range, in the same variables. */
  public FaceSeries within(Interval range) {
    return term(one, range);
  }

  private FaceSeries add(Monomial monomial, Interval coefficient) {
    Interval sum =
        terms.merge(monomial, coefficient.isEmpty() ? Interval.ALL : coefficient, Interval::plus);
    if (sum.isZero() || isRounding(sum, coefficient)) {
      terms.remove(monomial);
    }
    return this;
  }

  /**
   * Moves the smallest terms into larger ones, until few enough are left or none bounds another.
   */
  private FaceSeries shorten(int count) {
    Monomial small = terms.isEmpty() ? null : terms.lastKey();
    for (; small != null && terms.size() > count; small = terms.lowerKey(small)) {
      for (Monomial large : terms.headMap(small, false).descendingKeySet()) {
        if (large.bounds(small)) {
          Interval moved = Objects.requireNonNull(terms.remove(small));
          add(large, moved.times(small.times(large, -1).range()));
          break;
        }
      }
    }
    return terms.size() > 2 * MAX_TERMS ? term(bound(), over(bound()).range()) : this;
  }

  @Override
  public FaceSeries plus(FaceSeries other) {
    FaceSeries sum = zero();
    sum.terms.putAll(terms);
    other.terms.forEach(sum::add);
    return sum.shorten(MAX_TERMS);
  }

  @Override
  public FaceSeries times(FaceSeries other) {
    FaceSeries product = zero();
    terms.forEach((m, c) -> other.terms.forEach((n, d) -> product.add(m.times(n, 1), c.times(d))));
    return product.shorten(MAX_TERMS);
  }

  @Override
  public FaceSeries times(double factor) {
    return factor == 1 ? this : times(within(Interval.of(factor)));
  }

  /** The least monomial that bounds every term. */
  private Monomial bound() {
    return terms.keySet().stream().reduce(Monomial::bounding).orElse(one);
  }

  private FaceSeries over(Monomial divisor) {
    FaceSeries quotient = zero();
    terms.forEach((m, c) -> quotient.add(m.times(divisor, -1), c));
    return quotient;
  }

  /** The range of the function. */
  public Interval range() {
    Monomial bound = bound();
    Interval sum = sum(Monomial::range);
    return sum.isBounded() || bound.isOne() ? sum : sum.meet(signed().times(bound.range()));
  }

  /** The range of the function over a positive one, which has the function's sign. */
  public Interval signed() {
    return over(bound()).sum(Monomial::range);
  }

  /** The integral over the unit cube. */
  public Interval integral() {
    return sum(Monomial::integral);
  }

  private Interval sum(Function<Monomial, Interval> measure) {
    Interval sum = Interval.ZERO;
    for (Map.Entry<Monomial, Interval> term : terms.entrySet()) {
      sum = sum.plus(term.getValue().times(measure.apply(term.getKey())));
    }
    return sum;
  }

  /** Whether the function keeps one sign near the corner, and has an infinite integral there. */
  public boolean diverges() {
    FaceSeries large = plus(zero()).shorten(1);
    boolean oneSign =
        large.terms.values().stream().allMatch(c -> c.from >= 0)
            || large.terms.values().stream().allMatch(c -> c.to <= 0);
    return leading().filter(Monomial::diverges).isPresent()
        || (oneSign
            && large.terms.entrySet().stream()
                .anyMatch(term -> term.getKey().diverges() && !term.getValue().containsZero()));
  }

  /**
   * The term that surely outweighs all the others near enough to the corner, however faint it is.
   */
  private Optional<Monomial> leading() {
    Monomial bound = bound();
    return Optional.of(bound)
        .filter(m -> hasFiniteTerms() && !terms.getOrDefault(m, Interval.ZERO).containsZero());
  }

  /** The α for which the function surely grows as t^−α, or 0. */
  public double poleOrder() {
    return leading().map(Monomial::poleOrder).orElse(0.0);
  }

  /** Whether every coefficient is bounded, so that the series says how fast the function grows. */
  public boolean hasFiniteTerms() {
    return terms.values().stream().allMatch(c -> Double.isFinite(c.to - c.from));
  }

  /** Whether the function is bounded, and tends to 0 at the corner. */
  public boolean vanishes() {
    return range().isBounded() && !terms.containsKey(one);
  }

  /** A function of this one. */
  public FaceSeries map(Smooth function) {
    Interval range = range();
    Interval plain = function.derivative(0, range);
    Interval center = terms.getOrDefault(one, Interval.ZERO);
    FaceSeries step = plus(zero());
    step.terms.remove(one);
    if (!range.isBounded() || step.terms.isEmpty() || plain.isEmpty()) {
      return within(plain);
    }
    // Lagrange's remainder: the last derivative is taken somewhere between the center and here.
    Interval last = function.derivative(ORDER, range.join(center));
    if (!Double.isFinite(last.to - last.from)) {
      return within(plain);
    }
    FaceSeries sum = within(last);
    for (int k = ORDER - 1; k >= 0; k--) {
      Interval derivative = function.derivative(k, center);
      sum = sum.times(within(Interval.of(k + 1).inverse())).times(step);
      // Past about 10⁸, the rounding of an argument is no longer small.
      sum =
          isRounding(derivative, center)
                  && derivative.magnitude() < 0x1p-20
                  && isRounding(center.minus(center), center)
              ? sum
              : sum.plus(within(derivative));
    }
    // On a wide cell, the polynomial overestimates more than its terms are worth.
    return sum.range().span().over(plain.span()) > 4 ? within(plain) : sum;
  }

  @Override
  public FaceSeries power(double exponent) {
    if (exponent % 1 == 0 && exponent >= 1 && exponent <= ORDER && terms.size() > 1) {
      FaceSeries half = exponent == 1 ? this : power(Math.floor(exponent / 2));
      return exponent == 1
          ? this
          : exponent % 2 == 0 ? half.times(half) : half.times(half).times(this);
    }
    return over(bound())
        .map((order, x) -> powerSlope(exponent, order, x))
        .over(bound().power(-exponent));
  }

  /** A derivative of a power. */
  private static Interval powerSlope(double exponent, int order, Interval x) {
    Interval value = x.lower() == 1 && x.upper() == 1 ? x : x.power(exponent);
    for (int i = 0; i < order; i++) {
      value = value.times(Interval.of(exponent).minus(Interval.of(i))).times(x.inverse());
    }
    return value;
  }

  public FaceSeries log() {
    Monomial bound = bound();
    FaceSeries sum =
        over(bound)
            .map((order, x) -> order == 0 ? IntervalMath.log(x) : powerSlope(-1, order - 1, x));
    for (int i = 0; i < one.variables(); i++) {
      Interval alpha = Interval.of(bound.alpha(i));
      sum.add(one, alpha.times(one.start(i))).add(one.only(i, 0, 1), alpha.negate());
      // 0 ≤ log L ≤ √L
      sum.add(one.only(i, 0, 0.5), Interval.of(0, 1).times(bound.k(i)));
    }
    return sum;
  }

  /** The exponential. That of a term which grows is bounded by a power of the term. */
  public FaceSeries exp() {
    FaceSeries bounded = zero();
    FaceSeries growing = zero();
    terms.forEach((m, c) -> (one.bounds(m) ? bounded : growing).add(m, c));
    FaceSeries product = bounded.map((order, x) -> IntervalMath.exp(x));
    for (Map.Entry<Monomial, Interval> term : growing.shorten(1).terms.entrySet()) {
      product = product.times(exp(term.getKey(), term.getValue()));
    }
    return product;
  }

  private FaceSeries exp(Monomial m, Interval c) {
    for (int i = 0; i < one.variables() && c.isBounded(); i++) {
      if (m.compareTo(one.only(i, 0, 1)) == 0) {
        // exp(c L) is exp(c L₀) t^−c, and at most that for the largest c.
        Interval top = IntervalMath.exp(Interval.of(c.upper()).times(one.start(i)));
        return term(one.only(i, -c.upper(), 0), c.width() == 0 ? top : top.join(Interval.ZERO));
      }
    }
    Interval rate = c.least();
    Interval least = m.range().least();
    if (rate.isZero() || least.isZero()) {
      return within(IntervalMath.exp(c.times(m.range())));
    }
    // m^q e^(−rate m) falls from m = q / rate on.
    double q = Math.min(MAX_ORDER, Math.ceil(rate.times(least).magnitude() / 2));
    Interval turn = rate.inverse().times(q);
    Interval top = turn.upper() <= least.lower() ? least : turn.join(least);
    Interval factor =
        IntervalMath.power(top, q)
            .times(IntervalMath.exp(rate.times(top).negate()))
            .times(Interval.of(0, 1));
    return c.to < 0 ? term(m.power(-q), factor) : term(m.power(q), factor.inverse());
  }

  public FaceSeries abs() {
    Interval signed = signed();
    return signed.from >= 0 ? this : signed.to <= 0 ? times(-1) : term(bound(), signed.abs());
  }
}

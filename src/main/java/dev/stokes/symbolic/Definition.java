package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.interval.Behavior;
import dev.stokes.symbolic.interval.Edge;
import dev.stokes.symbolic.interval.FaceSeries;
import dev.stokes.symbolic.interval.Interval;
import dev.stokes.symbolic.interval.Strip;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one {@link MathFunction}. Its value and its derivative must be given. Each
 * other fact is unknown until it is stated, which can cost sharpness but never makes a result
 * wrong.
 *
 * <p>Every rule takes the first argument and the last, which are the same for most functions.
 */
public final class Definition {
  private static final String FAMILY = "n,x";

  /** A formula that may be missing. */
  interface Rule {
    @Nullable Expr apply(Expr first, Expr last);
  }

  /** The behavior in one argument, given the ranges of both and of the value. */
  public interface Behaviors {
    /** That behavior. */
    Behavior of(Interval first, Interval last, Interval value, int argument);
  }

  /** The continuation into the complex plane of the piece that a function is on a real box. */
  public interface Continued {
    /** The values on strips of its arguments, given their real ranges and that of the value. */
    Strip of(Strip first, Strip last, Interval x, Interval y, Interval value);
  }

  /** A function of series. */
  public interface Expanded {
    /** The series of the value, or null to leave it to the general rules. */
    @Nullable FaceSeries of(FaceSeries first, FaceSeries last);
  }

  /** The names of the arguments, with commas between. */
  final String parameters;

  /** A line of help, or "" for a function that users cannot call. */
  final String help;

  final DoubleBinaryOperator value;
  final List<BinaryOperator<Expr>> slopes;
  List<String> aliases = List.of();

  /** The name in LaTeX, or a format for the whole call. */
  @Nullable String latex;

  // The domain of the last argument.
  double from = Double.NEGATIVE_INFINITY;
  double to = Double.POSITIVE_INFINITY;
  Predicate<Rational> poles = x -> false;

  Rule rewrite = (first, last) -> null;
  Rule exact = (first, last) -> null;
  Rule identity = (first, last) -> null;
  @Nullable Function<ComplexParts.Pair, Expr> complex;
  boolean odd;
  boolean rising;
  Edge.@Nullable Kind seams;
  @Nullable BinaryOperator<Interval> range;
  @Nullable Behaviors behavior;
  @Nullable Continued continued;
  Expanded series = (first, last) -> null;
  Rule atInfinity = (x, sign) -> null;
  private Oscillation.@Nullable Rule oscillation;
  boolean needsOneSign;
  private boolean homogeneous;
  @Nullable UnaryOperator<Expr> atPole;

  private Definition(
      String parameters,
      String help,
      DoubleBinaryOperator value,
      List<BinaryOperator<Expr>> slopes) {
    this.parameters = parameters;
    this.help = help;
    this.value = value;
    this.slopes = slopes;
  }

  static Definition constant(double value, String latex) {
    return new Definition("", "", (x, y) -> value, List.of()).latex(latex);
  }

  static Definition unary(String help, DoubleUnaryOperator value, UnaryOperator<Expr> slope) {
    return new Definition(
        "x", help, (x, y) -> value.applyAsDouble(x), List.of((x, y) -> slope.apply(x)));
  }

  static Definition binary(
      String parameters,
      String help,
      DoubleBinaryOperator value,
      BinaryOperator<Expr> inFirst,
      BinaryOperator<Expr> inLast) {
    return new Definition(parameters, help, value, List.of(inFirst, inLast));
  }

  /** One of a family of functions of x, whose first argument is a constant order n. */
  static Definition family(String help, DoubleBinaryOperator value, BinaryOperator<Expr> slope) {
    return binary(
        FAMILY,
        help,
        value,
        (n, x) -> {
          throw new StokesException("there is no formula for the derivative in the order " + n);
        },
        slope);
  }

  /** Refuses an order out of range, whose value could take any time to compute. */
  void checkOrder(Expr first, Expr last) {
    if (parameters.equals(FAMILY)) {
      rewrite.apply(first, last);
    }
  }

  Definition alias(String... names) {
    aliases = List.of(names);
    return this;
  }

  Definition latex(String written) {
    latex = written;
    return this;
  }

  /** An end belongs to the domain if the value there is finite. */
  Definition domain(double least, double greatest) {
    from = least;
    to = greatest;
    return this;
  }

  Definition poles(Predicate<Rational> test) {
    poles = test;
    return this;
  }

  /** Another expression that always stands for the call, if there is one for these arguments. */
  Definition rewrite(Rule rule) {
    rewrite = rule;
    return this;
  }

  /** Adds exact values, for arguments that are real numbers. */
  Definition exact(Rule rule) {
    Rule earlier = exact;
    exact =
        (first, last) -> {
          Expr found = earlier.apply(first, last);
          return found != null ? found : rule.apply(first, last);
        };
    return this;
  }

  Definition at(int x, int result) {
    return exact((first, last) -> last.equals(Expr.constant(x)) ? Expr.constant(result) : null);
  }

  /** The same function in terms of others, for the normal form and for values out of range. */
  Definition identity(Rule rule) {
    identity = rule;
    return this;
  }

  /**
   * Its value at a + ib, by functions that have such a rule. With none, it refuses complex
   * arguments.
   */
  Definition complex(BinaryOperator<Expr> rule) {
    complex = z -> rule.apply(z.re(), z.im());
    return this;
  }

  /** The same, given a + ib whole. */
  Definition complex(UnaryOperator<Expr> rule) {
    complex = z -> rule.apply(z.joined());
    return this;
  }

  /** Its identity holds for complex arguments too. */
  Definition complexByIdentity() {
    return complex(z -> Objects.requireNonNull(identity.apply(z, z)));
  }

  /** f(−x) = −f(x), and so f(0) = 0. */
  Definition odd() {
    odd = true;
    return at(0, 0);
  }

  /** f(s x, s y) = s f(x, y) for s > 0, so a factor that would overflow can stand outside. */
  Definition homogeneous() {
    homogeneous = true;
    return this;
  }

  /** It never falls as an argument rises, which is enough to bound it. */
  Definition rising() {
    rising = true;
    return this;
  }

  /** It is made of pieces that meet in this way. */
  Definition seams(Edge.Kind kind) {
    seams = kind;
    return this;
  }

  Definition range(UnaryOperator<Interval> rule) {
    return range((x, y) -> rule.apply(x));
  }

  Definition range(BinaryOperator<Interval> rule) {
    range = rule;
    return this;
  }

  /**
   * Takes the ranges of the argument and of the value. With none, it follows from the derivative.
   */
  Definition behavior(BiFunction<Interval, Interval, Behavior> rule) {
    return behavior((x, y, values, argument) -> rule.apply(x, values));
  }

  Definition behavior(Behaviors rule) {
    behavior = rule;
    return this;
  }

  /** Its values on a strip. With no such rule, they follow from its derivative. */
  Definition strip(UnaryOperator<Strip> rule) {
    return strip((first, last, x, y, value) -> rule.apply(last));
  }

  Definition strip(Continued rule) {
    continued = rule;
    return this;
  }

  /** Its value on a series, where Taylor's formula is not the way. */
  Definition series(Expanded rule) {
    series = rule;
    return this;
  }

  /** The same function as its leading term plus a rest, given ±x, which is large, and that sign. */
  Definition atInfinity(Rule rule) {
    atInfinity = rule;
    return this;
  }

  /** The same for a formula that fails where x has the other sign. */
  Definition atInfinityOfOneSign(Rule rule) {
    needsOneSign = true;
    return atInfinity(rule);
  }

  /** The same function, with its poles and branch points written as powers and logarithms. */
  Definition atPole(UnaryOperator<Expr> rule) {
    atPole = rule;
    return this;
  }

  /** How it oscillates far out, which lets a tail be integrated by parts. */
  Definition oscillation(Oscillation.Rule rule) {
    oscillation = rule;
    return this;
  }

  /** Its rule for how it oscillates, if it has one. */
  public Oscillation.@Nullable Rule oscillation() {
    return oscillation;
  }

  /** Its own rule on strips, if it has one. */
  public @Nullable Continued continued() {
    return continued;
  }

  /** Its own rule on series. */
  public Expanded series() {
    return series;
  }

  /**
   * The function of an x that grows large with a sign, as its leading term plus a rest.
   *
   * @param keepsSign whether x has that sign everywhere
   */
  public Optional<Expr> atInfinity(Expr x, int sign, boolean keepsSign) {
    return Optional.ofNullable(
        needsOneSign && !keepsSign ? null : atInfinity.apply(x.times(sign), Expr.constant(sign)));
  }

  /** The function of x1 in terms of others that show where it is singular. */
  public Optional<Expr> atPole() {
    return Optional.ofNullable(atPole).map(rule -> rule.apply(Expr.variable(1))).or(this::identity);
  }

  /** The names of the arguments, with commas between. */
  public String parameters() {
    return parameters;
  }

  /** A line of help, or "" for a function that users cannot call. */
  public String help() {
    return help;
  }

  /** Its other names. */
  public List<String> aliases() {
    return aliases;
  }

  /** The range of the last argument in which it has values. */
  public Interval domain() {
    return Interval.of(from, to);
  }

  /** The function of x1, and perhaps x2, in terms of others. */
  public Optional<Expr> identity() {
    return Optional.ofNullable(identity.apply(Expr.variable(1), Expr.variable(slopes.size())));
  }

  /** Whether f(−x) = −f(x). */
  public boolean isOdd() {
    return odd;
  }

  /** Whether it never falls as an argument rises. */
  public boolean isRising() {
    return rising;
  }

  /** How its pieces meet, or null if it is analytic. */
  public Edge.@Nullable Kind seams() {
    return seams;
  }

  /** Its own rule for its range, if it has one. */
  public @Nullable BinaryOperator<Interval> range() {
    return range;
  }

  /** Its own rule for its behavior, if it has one. */
  public @Nullable Behaviors behavior() {
    return behavior;
  }

  /** Whether a positive factor of all its arguments is a factor of its value. */
  public boolean isHomogeneous() {
    return homogeneous;
  }
}

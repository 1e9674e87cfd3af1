package dev.stokes.integrate;

import dev.stokes.Internal;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The value of an integral, with its error. Immutable. */
public final class Estimate {
  private final String name;
  private final Rule rule;
  private final double value;
  private final double error;
  private final long samples;
  private final boolean converged;
  private final boolean proved;
  private final List<Estimate> rounds;
  private final List<Estimate> parts;
  private final List<String> warnings;
  private final double @Nullable [] where;
  private final Supplier<List<double[]>> spots;

  Estimate(String name, Rule rule, Amount amount, boolean converged) {
    this(name, rule, amount, converged, false);
  }

  Estimate(String name, Rule rule, Amount amount, boolean converged, boolean proved) {
    this.name = name;
    this.rule = rule;
    value = amount.value() + 0.0;
    error = Double.isNaN(amount.error()) ? Double.POSITIVE_INFINITY : amount.error();
    samples = amount.samples();
    this.converged = converged;
    this.proved = proved;
    rounds = List.of();
    parts = List.of();
    warnings = List.of();
    where = null;
    spots = List::of;
  }

  Estimate(
      Estimate total,
      List<Estimate> rounds,
      List<Estimate> parts,
      List<String> warnings,
      double @Nullable [] where,
      Supplier<List<double[]>> spots) {
    name = total.name;
    rule = total.rule;
    value = total.value;
    error = total.error;
    samples = total.samples;
    converged = total.converged;
    proved = total.proved;
    this.rounds = List.copyOf(rounds);
    this.parts = List.copyOf(parts);
    this.warnings = List.copyOf(warnings);
    this.where = where;
    this.spots = spots;
  }

  /** The same estimate with more warnings. */
  Estimate warning(List<String> more) {
    return more.isEmpty()
        ? this
        : new Estimate(
            this,
            rounds,
            parts,
            Stream.concat(warnings.stream(), more.stream()).toList(),
            where,
            spots);
  }

  /** Returns what was integrated over, such as a domain or one of its faces. */
  public String name() {
    return name;
  }

  /** Returns the estimate of the integral. */
  public double value() {
    return value;
  }

  /**
   * Returns the half-width of an interval about the value, which holds the integral for certain if
   * it is {@link #proved}, and at a level of 99% if it is sampled. It includes rounding, the error
   * of any numerical derivative, and what the points could have missed. It is infinite if the
   * integral diverges, or if nothing bounds it yet.
   */
  public double error() {
    return error;
  }

  /** Returns the number of points at which the integrand was evaluated. */
  public long samples() {
    return samples;
  }

  /** Returns whether the error met the tolerance. If not, trust neither value nor error. */
  public boolean converged() {
    return converged;
  }

  /**
   * Returns whether the error is a proved bound, rounding included. If not, it is an estimate, or
   * holds with a probability.
   */
  public boolean proved() {
    return proved;
  }

  /** Returns the rule that gave the value, which is never {@link Rule#AUTO}. */
  public Rule rule() {
    return rule;
  }

  /** Returns the point that keeps the integral from converging, such as a pole, if there is one. */
  public Optional<double[]> where() {
    return Optional.ofNullable(where).map(double[]::clone);
  }

  /**
   * Returns some points that are spread as the rule's were, which must not be changed.
   *
   * @hidden
   */
  @Internal
  public List<double[]> spots() {
    return spots.get();
  }

  /** Returns the estimate as it stood after each round of points. */
  public List<Estimate> rounds() {
    return rounds;
  }

  /** Returns the signed contribution of each face or other part of the domain. */
  public List<Estimate> parts() {
    return parts;
  }

  /** Returns what the user should know, such as why the integral did not converge. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the value and error as in {@code 9.000001 ± 0.000012}, to two digits of the error. */
  @Override
  public String toString() {
    if (error == 0 || !Double.isFinite(error)) {
      return Numbers.format(value) + " ± " + (error == 0 ? "0" : "inf");
    }
    BigDecimal shown = BigDecimal.valueOf(error).round(new MathContext(2, RoundingMode.UP));
    int decimals = shown.scale() - shown.precision() + 2;
    double rounded =
        BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
    // A long run of zeros would pass for digits.
    int digits = decimals < -2 ? 0 : Numbers.PLAIN_DIGITS;
    return Numbers.format(rounded, digits) + " ± " + Numbers.format(shown.doubleValue(), digits);
  }
}

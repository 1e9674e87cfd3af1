package dev.stokes.integrate.adaptive;

import dev.stokes.integrate.proof.Proof;
import dev.stokes.integrate.proof.Prover;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.integrate.rule.Goal;
import dev.stokes.integrate.rule.Outcome;
import dev.stokes.integrate.rule.Problem;
import dev.stokes.integrate.rule.Quadrature;
import dev.stokes.integrate.rule.Trouble;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Subdivision with a proved error if a {@link Proof} can be had, and otherwise with an estimated
 * one. An estimate that falls outside what the attempt did prove has the gap added to its error.
 */
public final class ProofFirst implements Quadrature {
  private final Problem problem;
  private @Nullable Proof proof;
  private @Nullable Adaptive estimate;

  public ProofFirst(Problem problem) {
    this.problem = problem;
  }

  @Override
  public List<Outcome> refine(Goal goal) {
    List<Integrand> integrands = problem.integrands(true);
    if (proof == null && goal.budget() == 0 && Prover.suits(integrands)) {
      // Half of the target is left for the rounding of the sums.
      Proof attempt =
          Prover.prove(
              integrands, goal.tolerance() / 2, goal.scale(), goal.cap() / 4, problem.workers);
      proof = attempt;
      if (attempt.isComplete() || attempt.divergence() != null) {
        return List.of(outcome(attempt));
      }
    }
    Amount known =
        proof == null
            ? Amount.sum(List.of()).withSpread(Double.POSITIVE_INFINITY)
            : outcome(proof).total();
    if (estimate == null) {
      estimate = new Adaptive(problem);
    }
    return estimate.refine(goal.less(known.samples())).stream()
        .map(
            round -> {
              double gap = Math.abs(round.total().value() - known.value());
              boolean refuted = gap > known.error() + round.total().error();
              return round.with(
                  round.total().plus(refuted ? gap + known.error() : 0, 0, known.samples()));
            })
        .toList();
  }

  private Outcome outcome(Proof attempt) {
    List<Amount> amounts =
        attempt.shares().stream()
            .map(one -> new Amount(one.value(), one.error(), 0, 0, one.magnitude(), one.points()))
            .toList();
    Proof.Place pole = attempt.divergence();
    return new Outcome(
        Adaptive.NAME,
        Amount.sum(amounts),
        Problem.shares(problem.integrands(true), amounts),
        Outcome.Standing.SOUND,
        pole == null
            ? null
            : new Trouble(box(pole).locate(pole.region().lower()), Double.POSITIVE_INFINITY, true),
        attempt.isConditional() ? Outcome.Basis.PROVED_CONDITIONAL : Outcome.Basis.PROVED);
  }

  private BoxIntegrand box(Proof.Place spot) {
    return (BoxIntegrand) problem.integrands(true).get(spot.integrand());
  }

  @Override
  public long overhead() {
    return estimate == null ? 0 : estimate.overhead();
  }

  @Override
  public Supplier<List<double[]>> spots(int count) {
    if (estimate != null || proof == null) {
      return estimate == null ? List::of : estimate.spots(count);
    }
    List<Proof.Place> cells = proof.cells();
    int kept = (int) Math.min(count, proof.shares().stream().mapToLong(Proof.Share::points).sum());
    return () ->
        IntStream.range(0, kept)
            .mapToObj(
                i -> {
                  Proof.Place cell = cells.get(i * cells.size() / kept);
                  return box(cell).spot(cell.region().generic(i), i);
                })
            .toList();
  }
}

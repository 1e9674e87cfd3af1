package dev.stokes.integrate;

import dev.stokes.StokesException;
import dev.stokes.domain.exact.MomentSampler;
import dev.stokes.integrate.rule.Amount;
import dev.stokes.integrate.sampling.Replicates;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.PolynomialForm;
import java.util.ArrayList;
import java.util.List;

/** Adds rounds of a {@link MomentSampler} until its error meets the tolerance. */
final class PolynomialIntegral {
  /** With this many strata, rounding is a larger error than sampling. */
  private static final int MAX_STRATA = 1 << 17;

  private PolynomialIntegral() {}

  static Estimate of(Settings settings, PolynomialForm form, ExactDomain domain, long key) {
    if (settings.rule != Rule.AUTO && settings.rule != Rule.SOBOL) {
      throw new StokesException(
          "a polynomial form is sampled by qmc only, not by "
              + settings.rule.label()
              + "; or integrate it exactly");
    }
    MomentSampler sampler = domain.sampler(form);
    long perStratum = 2L * MomentSampler.REPLICATES * sampler.axes();
    long strata = Math.max(sampler.fewestStrata(), (settings.samples - 1) / perStratum + 1);
    if (sampler.fewestStrata() > MAX_STRATA) {
      throw new StokesException("the powers are too high to sample; integrate the form exactly");
    }
    long most = settings.maxSamples > 0 ? settings.maxSamples / perStratum : MAX_STRATA;
    Replicates replicates = new Replicates(MomentSampler.REPLICATES, false);
    List<Estimate> rounds = new ArrayList<>();
    for (long spent = 0; ; strata *= 4) {
      strata = Math.min(strata, MAX_STRATA);
      MomentSampler.Round round = sampler.sample(key + rounds.size(), (int) strata);
      spent += strata * perStratum;
      double value = Replicates.mean(round.values());
      if (!Double.isFinite(value + round.rounding())) {
        throw new StokesException("the integral overflows a double; integrate the form exactly");
      }
      // The integral of the absolute value is not known; terms of random signs would give this.
      double size = Math.max(Math.abs(value), Double.isFinite(round.size()) ? round.size() : 0);
      Amount amount =
          new Amount(value, replicates.spread(round.values()), 0, round.rounding(), size, spent);
      boolean converged = amount.error() <= settings.tolerance() * size || size == 0;
      Estimate estimate = new Estimate(domain.toString(), Rule.SOBOL, amount, converged);
      rounds.add(estimate);
      if (converged || settings.samples > 0 || 4 * strata > Math.min(most, MAX_STRATA)) {
        List<String> warnings =
            converged
                ? List.of()
                : List.of("the samples did not reach the tolerance; the exact method would");
        return new Estimate(estimate, rounds, List.of(), warnings, null, List::of);
      }
    }
  }
}

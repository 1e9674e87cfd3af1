package dev.stokes.cli;

import dev.stokes.integrate.Estimate;
import dev.stokes.integrate.Residuals;
import dev.stokes.integrate.StokesCheck;
import dev.stokes.integrate.Verdict;
import dev.stokes.polynomial.ExactCheck;
import dev.stokes.polynomial.ExactIntegral;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The results of integrals as JSON. */
final class FindingsJson {
  private FindingsJson() {}

  static <T> Json components(
      Verdict verdict, Map<List<Integer>, T> components, Function<T, Json> fields) {
    List<Json> all = new ArrayList<>();
    components.forEach(
        (row, one) -> all.add(new Json().with("index", row).with(fields.apply(one))));
    return new Json().with("verdict", word(verdict)).with("components", all);
  }

  static Json sides(Verdict verdict, Json boundary, Json interior) {
    return new Json()
        .with("verdict", word(verdict))
        .with("boundary", boundary)
        .with("interior", interior);
  }

  static Json of(StokesCheck check) {
    return sides(check.verdict(), of(check.boundary()), of(check.interior()));
  }

  static Json of(ExactCheck check) {
    return sides(
        check.agrees() ? Verdict.AGREE : Verdict.DISAGREE,
        of(check.boundary()),
        of(check.interior()));
  }

  static Json of(Estimate estimate) {
    return integral(estimate.value(), estimate.error(), estimate.samples());
  }

  static Json of(ExactIntegral integral) {
    return integral(integral.value(), 0, 0)
        .with("rational", integral.rational())
        .with("piPower", integral.piPower() > 0 ? integral.piPower() : null);
  }

  private static Json integral(double value, double error, long samples) {
    return new Json().with("value", value).with("error", error).with("samples", samples);
  }

  static Json of(Residuals residuals) {
    return new Json()
        .with("magnitude", residuals.magnitude())
        .with("worst", residuals.worst())
        .with("cell", residuals.where().isPresent() ? residuals.worstCell().orElseThrow() : null)
        .with("where", residuals.where().orElse(null));
  }

  static String word(Verdict verdict) {
    return verdict.name().toLowerCase(Locale.ROOT);
  }
}

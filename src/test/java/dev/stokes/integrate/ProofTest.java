package dev.stokes.integrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.StokesException;
import dev.stokes.domain.Box;
import dev.stokes.field.FormField;
import dev.stokes.language.Expressions;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Proved errors: an interval that is called proved may never miss. */
class ProofTest {
  private static final Integrator QUICK = Integrator.local().withMaxSamples(1 << 18);

  private static Estimate integrate(String form, String box) {
    double[][] ends =
        Stream.of(box.split(",", -1))
            .map(
                side ->
                    Stream.of(side.split(":", -1))
                        .mapToDouble(end -> Double.parseDouble(end.replace("inf", "Infinity")))
                        .toArray())
            .toArray(double[][]::new);
    return Integrator.local()
        .integrate(
            Expressions.field(form),
            Box.of(
                Stream.of(ends).mapToDouble(side -> side[0]).toArray(),
                Stream.of(ends).mapToDouble(side -> side[1]).toArray()));
  }

  /** The truths are closed forms, evaluated by mpmath. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x^(-0.999) dx | 0:1 | 1000.0
          log(x)^3/sqrt(x) dx | 0:1 | -96.0
          dx/(x log(x)^2) | 2:inf | 1.4426950408889634
          dx/sqrt(1 - x^2) | -1:1 | 3.141592653589793
          x^3/(exp(x) - 1) dx | 0:inf | 6.493939402266829
          dx/cosh(x) | -inf:inf | 3.141592653589793
          log(x) log(1 - x) dx | 0:1 | 0.35506593315177354
          x^x dx | 0:1 | 0.7834305107121344
          floor(x) exp(-x) dx | 0:5 | 0.5443656436683113
          max(sin(x), cos(x)) dx | 0:3 | 2.4042060589735406
          erfc(x) dx | 0:inf | 0.5641895835477563
          dx/sqrt(abs(3 x - 1)) | 0:1 | 1.60947570824873
          sin(x)/x dx | 0:inf | 1.5707963267948966
          sin(x^2) dx | 0:inf | 0.6266570686577502
          (sin(x)/x)^2 dx | -inf:inf | 3.141592653589793
          sin(1/x) dx | 0:1 | 0.5040670619069284
          tanh(1000 (x - 0.3)) x dx | 0:1 | 0.40999917753296655
          exp(-x/3e-21) dx | 0:1 | 3e-21
          gamma(x) dx | 1:5 | 18.57957617482794
          sqrt(x) gamma(x) dx | 0:1 | 1.8732499370071216
          dx/gamma(x) | 0:4 | 2.6900626741803166
          loggamma(x) dx | 0:1 | 0.9189385332046728
          x digamma(x) dx | 0:2 | -0.8378770664093455
          polygamma(2, x) dx | 1:3 | -1.25
          besselj(0, x) dx | 0:30 | 0.8842490888254749
          besselj(1, x)/x dx | 0:5 | 1.042891055376233
          besselj(0.25, x)/x dx | 0:3 | 4.128858697157512
          besselj(2, x) exp(-x) dx | 0:inf | 0.12132034355964258
          ellipk(x) dx | 0:1 | 2.0
          ellipe(x^2) dx | 0:1 | 1.4159655941772191
          dx/ellipk(x) | -3:0.9 | 2.8921400235576202
          dx/acos(x) | 0:1 | 1.3707621681544884
          atanh(x) dx | 0:1 | 0.6931471805599453
          log2(x) dx/cbrt(x) | 0:1 | -3.2460638420001677
          asinh(x)/x^2 dx | 1:inf | 1.762747174039086
          (1 - erf(x)) dx | 0:inf | 0.5641895835477563
          atan(x)/(x sqrt(x)) dx | 0:inf | 4.442882938158366
          x/sinh(x) dx | 0:inf | 2.4674011002723395
          (1 - tanh(x)) dx | 0:inf | 0.6931471805599453
          exp(x)/(1 + exp(x))^2 dx | -inf:inf | 1.0
          erfc(x) exp(x^2)/(1+x^2) dx | 0:inf | 0.7027532254602882
          sinh(x)/cosh(x)^2 dx | 0:inf | 1.0
          x^2 exp(x)/(exp(x)-1)^2 dx | 0:inf | 3.289868133696453
          log(cosh(x)) exp(-x) dx | 0:inf | 0.5707963267948967
          sinh(x)/sinh(3x) dx | 0:inf | 0.3022998940390363
          2^x/(1 + 2^x)^2 dx | 0:inf | 0.7213475204444817
          gamma(x + 1)/gamma(x + 3) dx | 0:inf | 0.6931471805599453
          exp(x y)/(1 + exp(x y))^2 dx^dy | 0:inf,1:2 | 0.34657359027997264
          exp(x - 500)/(1 + exp(x - 500))^2 dx | -inf:inf | 1.0
          (log(1 + exp(x)) - x) dx | 0:inf | 0.8224670334241132
          exp(sqrt(x))/(1 + exp(sqrt(x)))^2 dx | 0:inf | 1.3862943611198906
          gamma(x + 0.5)/gamma(x + 2) dx | 0:inf | 2.37644855839278
          x^y dx^dy | 0:1,-0.5:1 | 1.3862943611198906
          log(x^2 + y^2) dx^dy | 0:1,0:1 | -0.736056492645158
          dx^dy/(1 + x^2 + y^2)^2 | -inf:inf,-inf:inf | 3.141592653589793
          abs(sinh(x) - 3)/cosh(x)^2 dx | 0:inf | 2.3245553203367587
          min(exp(x), exp(2 x)/5)/cosh(x)^2 dx | 0:inf | 1.6207708626843762
          max(x, 2 y) dx^dy | 0:1,0:1 | 1.0833333333333333
          sign(x + y - 0.5) dx^dy | 0:1,0:1 | 0.75
          log(abs(x - y)) dx^dy | 0:1,0:1 | -1.5
          abs(x + y + z - 1.5) dx^dy^dz | 0:1,0:1,0:1 | 0.40625
          x (1 + sign(1 - x - y/2 + z)) dx^dy^dz | 0:1,0:2,-1:0 | 0.16666666666666666
          dx^dy^dz/sqrt(x^2 + y^2 + z^2) | 0:1,0:1,0:1 | 1.1900386819897768
          dx^dy^dz/(1 + x + y + z)^4 | 0:1,0:1,0:1 | 0.041666666666666664
          exp(-x1^2 - x2^2 - x3^2 - x4^2) volume(4) | 0:9,0:9,0:9,0:9 | 0.6168502750680849
          """)
  void theTruthIsInTheProvedInterval(String form, String box, double truth) {
    Estimate estimate = integrate(form, box);
    assertThat(estimate.converged() && estimate.proved()).as("%s", estimate.warnings()).isTrue();
    assertThat(estimate.value()).isCloseTo(truth, within(estimate.error()));
    assertThat(estimate.warnings().toString().contains("conditionally"))
        .isEqualTo(form.startsWith("sin(x)/x ") || form.startsWith("sin(x^2)"));
  }

  /** The truths are Weber's and Schafheitlin's closed forms, or mpmath's quadrature. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          besselj(0, x) dx | -inf:inf | 2 | true
          besselj(1, x)/x dx | -inf:0 | 1 | false
          besselj(3, x - 50) dx | 0:inf | -0.06361327391926583 | true
          besselj(0.5, x) dx | 0:inf | 1 | true
          besselj(12, x) dx | 0:inf | 1 | true
          besselj(0, 1/x)/x^2 dx | 0:1 | 0.08026958991023976 | true
          besselj(0, x)^2/x dx | 1:inf | 0.343883108485191 | false
          besselj(0, x) besselj(1, x) dx | 0:inf | 0.5 | true
          besselj(1, x) besselj(0, x/2) dx | 0:inf | 1 | true
          besselj(0, x) sin(2 x) dx | 0:inf | 0.5773502691896258 | true
          x besselj(0, x)/(1 + x^2) dx | 0:inf | 0.42102443824070834 | false
          """)
  void theTailsOfBesselFunctionsAreProved(
      String form, String box, double truth, boolean conditional) {
    Estimate estimate = integrate(form, box);
    assertThat(estimate.converged() && estimate.proved()).as("%s", estimate.warnings()).isTrue();
    assertThat(estimate.value()).isCloseTo(truth, within(estimate.error()));
    assertThat(estimate.warnings().toString().contains("conditionally")).isEqualTo(conditional);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          besselj(0, x)^2 dx | 0:inf
          besselj(0, x) sin(x) dx | 0:inf
          (1 + 1e-30/(1 - x)) dx | 0:1
          dx/(x log(x)) | 2:inf
          sin(x)^2/x dx | 1:inf
          dx/(1 - cos(x)) | 0:1
          dx^dy/(x^2 + y^2) | -1:1,-1:1
          dx^dy/abs(x - 2 y) | 0:1,0:1
          """)
  void divergenceIsProved(String form, String box) {
    Estimate estimate = integrate(form, box);
    assertThat(estimate.converged() || estimate.proved()).isFalse();
    assertThat(estimate.warnings()).singleElement().asString().contains("value diverges near");
  }

  @Test
  void divergenceThatIsOnlySeenIsNotAsserted() {
    assertThat(integrate("tan(x) dx", "0:3").warnings())
        .singleElement()
        .asString()
        .contains("perhaps diverges");
  }

  @Test
  void aPartWithNoValueIsRefused() {
    assertThatThrownBy(() -> integrate("exp(-x^2) sqrt(5 - x) dx", "0:6"))
        .isInstanceOf(StokesException.class);
  }

  @Test
  void aPeakBesideARootIsFoundWhereNothingIsProved() {
    Estimate estimate =
        integrate(
            "(1/sqrt(x1) + 1/(1 + (100 (x1 - 0.6))^6) + x2 x3 x4) volume(4)", "0:1,0:1,0:1,0:1");
    assertThat(estimate.proved()).isFalse();
    assertThat(estimate.value()).isCloseTo(2.0209439510018288 + 0.125, within(estimate.error()));
  }

  @Property(seed = "1", tries = 250)
  void generatedIntegralsConvergeToTheirTruths(@ForAll long seed) {
    RandomIntegrals.Case known = new RandomIntegrals(seed).next(1 + Math.floorMod(seed, 5) / 4);
    Estimate estimate = QUICK.integrate(Expressions.field(known.form()), known.box());
    assertThat(known.allows(estimate)).as("%s gave %s", known, estimate).isTrue();
    assertThat(estimate.converged()).as("%s", known).isEqualTo(known.converges());
  }

  @Property(seed = "2", tries = 150)
  void noMethodIsWrongOnAGeneratedIntegral(@ForAll long seed, @ForAll Rule rule) {
    RandomIntegrals.Case known = new RandomIntegrals(seed).next(1);
    Estimate estimate =
        QUICK
            .withRule(rule)
            .withTolerance(1e-3)
            .withMaxSamples(1 << 15)
            .integrate(Expressions.field(known.form()), known.box());
    assertThat(known.allows(estimate)).as("%s gave %s", known, estimate).isTrue();
  }

  @Property(seed = "3", tries = 100)
  void verifyPassesTrueIdentitiesAndFindsPlantedErrors(@ForAll long seed) {
    RandomIntegrals source = new RandomIntegrals(seed);
    RandomIntegrals.Line line =
        Stream.generate(() -> source.line(false))
            .filter(one -> one.primitive() != null)
            .findFirst()
            .orElseThrow();
    FormField form = Expressions.field(line.primitive().replace("X", "x"));
    Box box = new RandomIntegrals.Case(List.of(line)).box();
    double width = line.to() - line.from();
    String u = "(x - (" + (line.from() + 0.37 * width) + "))/" + width;
    String slip = " + " + line.size() / width + "/(1 + (300 " + u + ")^6)";
    String slope = line.function().replace("X", "x");
    assertThat(QUICK.verify(form, Expressions.field("(" + slope + ") dx"), box).verdict())
        .as("%s", line)
        .isEqualTo(Verdict.AGREE);
    assertThat(QUICK.verify(form, Expressions.field("(" + slope + slip + ") dx"), box).verdict())
        .as("%s", line)
        .isEqualTo(Verdict.DISAGREE);
  }
}

package dev.stokes.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.stokes.field.FormField;
import dev.stokes.language.Expressions;
import dev.stokes.number.Rational;
import dev.stokes.simplify.Formulas;
import dev.stokes.testing.Cli;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundingTest {
  /** The values are from mpmath, with 200 digits or more. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "simplify((pi - sqrt(2))^40) | 3129726144.511606",
        "simplify((sqrt(2) - 1)^400) | 7.757572889233931e-154",
        "simplify((2^(1/3) - 1.25)^9) | 9.311479770951543e-19",
        "simplify((e - 2.7)^12) | 1.39391263571077e-21",
        "diff(simplify(sin(1) (sqrt(2) - 1)^30 x + y), x) | 2.765467667679192e-12",
        "c = pi - 3.14159 ; hodge((c dx)^(c dy)^(c dz), 3) | 1.868535546390478e-17",
        "c = sqrt(2) - 1.4 ; hodge(c (c (c (c (c (c (c (c dx))))))), 1) | 1.665802529435508e-15",
        "c = sqrt(2) - 1.41 ; det([[c^4, 1], [0, c^4]]) | 9.935630159563713e-20",
        "at(homotopy(sin(1) (sqrt(2) x - 1.4 x)^9 dx), [1]) | 1.992349853871891e-18",
        "at(homotopy((sqrt(2) x - 1.4 x)^9 (x + sin(1)) dx), [1]) | 4.14480332236199e-18",
        "poisson(x, y, (e - 2.7)^13 dx^dy) | 3.924142912451322e+22",
        "at(scalar_curvature([sin(1)^3, (pi - 3)^13 sin(x)^2]), [1.3]) | 3.356700237881188",
        "at(scalar_curvature([(pi - e)^5, sin(x)^2/(sqrt(2) - 1.41)^5]), [1.3]) | 147.1408032429696",
        "at(homotopy(d((pi - 3)^13 x^2 exp((1 - sqrt(5)) x))), [1]) | 2.671233610125998e-12",
        "at(simplify((pi - 3)^13 x/(1 + (pi - 22/7)^26)), [1]) | 9.194526574684081e-12",
        "at(simplify(sqrt((sqrt(2) - 1.4)^40 x) log((pi - e)^16 y)), [1, 2]) | -1.479254373948954e-36",
        "at(simplify(exp(atan(x)) + exp((2^(1/3) - 1.25)^15 + x^2)), [1]) | 4.911561879197061",
        "b = sqrt(2) - 1.4 ; at(simplify(diff(atan((1/36 - b^13) x/b), x)), [1]) | 0.4055144746660957",
        "at(diff(log(abs(3.5e-100 (6e-250 x))), x), [1e200]) | 1.0e-200",
        "at(diff(sqrt(3.5e-100 (6e-250 x)), x), [1]) | 2.29128784747792e-175",
        "((pi - 8e160)/(5e160 + pi))^2 | 2.56",
        "((1e-170 pi + 1e-170) (1e100 pi + 2e100))^2 | 4.534507201730405e-138",
        "at((y (9e250 sqrt(2) + 2e250))^(-60), [0, 4.6e-250]) | 1.399720952004141e-110",
        "at(log(3)/((3e-250 sqrt(2) + 3e-250) x)^5, [4e250]) | 5.383438990527602e-8",
        "at(simplify(diff((sqrt(x) y/9e-250)^(-1/2), x)), [1, 4]) | -3.75e-126",
        "at(simplify((4.3482073907657535e-250 x)^(-3/2)), [1e250]) | 0.1102896161395874",
        "simplify(6e160 pi + 1e160) | 1.984955592153876e+161",
        "re(tanh(1000 + i)) + im(tan(1 + 800 i)) + sech(1000) | 2.0",
        "1e300 csch(-711) | -3.293467350449583e-9"
      })
  void rewritingKeepsTheDigitsAndTheRange(String script, double expected) {
    Cli run = Cli.eval(script);
    assertThat(run.err()).isEmpty();
    assertThat(Double.parseDouble(run.out())).isCloseTo(expected, withinPercentage(1e-9));
  }

  @Test
  void aProductOfDifferencesKeepsItsDigitsWhenMultipliedOut() {
    List<String> texts =
        List.of("sqrt(2) - 1", "pi - 3", "e - 2.7", "2 - sqrt(3)", "pi - e", "sin(1)");
    double[] values = {
      Math.sqrt(2) - 1, Math.PI - 3, Math.E - 2.7, 2 - Math.sqrt(3), Math.PI - Math.E, Math.sin(1)
    };
    Random random = new Random(20);
    for (int trial = 0; trial < 30; trial++) {
      FormField product = FormField.coordinate(1);
      double expected = 1;
      for (int factor = 0; factor < 3; factor++) {
        int i = random.nextInt(values.length);
        int power = 1 + random.nextInt(12);
        product = product.wedge(Expressions.field("(" + texts.get(i) + ")^" + power));
        expected *= Math.pow(values[i], power);
      }
      FormField simple = Formulas.simplify(product.plus(FormField.coordinate(2)));
      assertThat(simple.at(1, 0).coefficient())
          .as("%s", product)
          .isCloseTo(expected, withinPercentage(1e-8));
      assertThat(product.d().homotopy().at(1).coefficient())
          .as("%s", product)
          .isCloseTo(expected, withinPercentage(1e-8));
    }
  }

  @Test
  void exactTermsThatCancelAreSummedInManyDigits() {
    Expr pi = MathFunction.PI.of();
    Expr root = Expr.constant(2).pow(0.5);
    Expr near =
        MathFunction.EXP
            .of(pi.times(Expr.constant(163).pow(0.5)))
            .minus(Expr.constant(Rational.of(262537412640768744L)));
    assertThat(Rounding.value(near)).isCloseTo(-7.499274028018143e-13, withinPercentage(1e-12));
    assertThat(Rounding.value(root.minus(Expr.ONE).pow(-1).minus(root).minus(Expr.ONE))).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqrt(2) - 1", "(sqrt(5) - 1)/2", "pi - 3"})
  void constantsThatCancelStayExactSoKerrIsRicciFlat(String spin) {
    Cli run =
        Cli.run(
            "eval",
            "--vars=t,r,h,f",
            "a = " + spin,
            "S = r^2 + a^2 cos(h)^2",
            "D = r^2 - 2 r + a^2",
            "p = -2 r a sin(h)^2/S",
            "nterms(ricci([[2 r/S - 1, 0, 0, p], [0, S/D, 0, 0], [0, 0, S, 0], [p, 0, 0, ((r^2 + a^2)^2 - D a^2 sin(h)^2) sin(h)^2/S]]))");
    assertThat(run.err() + run.out()).isEqualTo("0\n");
  }
}

package dev.stokes.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.stokes.field.FormField;
import dev.stokes.testing.Cli;
import dev.stokes.testing.Draws;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExactConstantsTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "d(x^2/(4 pi)) | x1/(2 pi) dx1",
        "a = 1/sqrt(2) ; a x + a^2 y + e z + x4/1001 | sqrt(2) x1/2 + x2/2 + exp(1) x3 + x4/1001",
        "w = pi dx + dy/3 ; x w | pi x1 dx1 + x1/3 dx2",
        "sin(pi) + cos(pi/3) + at(sin(pi x), [1]) + 4 atan(1) - pi | 0.5",
        "pi x - 3.141592653589793 x + sqrt(8) y - 2 sqrt(2) y + (sqrt(2) sqrt(3) - sqrt(6)) z | 0",
        "sin(1) x | 0.8414709848078965 x1",
        "at([(x/1000)^120, 1e200 (1e200 y), diff((x/1000)^120, x)], [1000, 1e-300]) | [1, 1e100, 0.12]",
        "betti(0, sqrt(12) dx1^dx2, -2 sqrt(3) dx1^dx3, pi dx1^dx4, -pi dx1^dx5) | [1, 1, 2, 2, 1, 1]",
        "is_exact(dx2^dx3^dx1, 0, sqrt(2) dx1^dx2, -sqrt(8)/2 dx1^dx3) | 0",
        "--exact ; gamma(7/2) + gamma(-3/2) + gamma(6) + floor(-7/2) + ceil(pi) + atan2(-1, -1) | 120 - 3/4 pi + 77/24 sqrt(pi)",
        "homotopy(d(x^2 exp(2x) cos(3 x + y))) | x1^2 cos(3 x1 + x2) exp(2 x1)",
        "homotopy(d(x exp(x^2 + y^2))) | x1 exp(x1^2 + x2^2)",
        "--exact ; homotopy(d(x sin(x) cosh(y))) | x1 cosh(x2) sin(x1)",
        "--exact ; contract(phi1, [y, 0]) + alt(pi) + x | pi + x1 + x2",
        "--modulus=7 ; [abs(1), abs(-6), sum(j, 1, floor(19/2), 1), max(6, 8)] | [1, 6, 2, 1]",
        "--exact ; tensorprod(sqrt(2), phi1, sqrt(2)) | 2 phi1",
        "--exact ; 9^(1e-300)/9^(1e-300) + 2^(1 - 1e-30) 2^(1e-30) | 3",
        "--exact ; [floor(3 - sqrt(2)/1e21), ceil(3 + pi/1e30), floor(-pi), ceil(1e20 + sqrt(2)/3) - 1e20] | [2, 4, -4, 1]",
        "--exact ; simplify(besselj(sqrt(2) sqrt(3) - sqrt(6), 0)) | 1",
        "--exact ; nterms((1 + sin(x))^1000) | 1001",
        "--exact ; a = x/2 - y sin(x) + sqrt(2) pi + i sqrt(1 + x) ; a^5 - a a a a a | 0",
        "at(1e200 (1e200 x + i) dx, [1e-300]) | 1e100 dx1 + 1e200 i dx1",
        "simplify((x/1000)^120) | (0.001 x1)^120",
        "nterms([simplify((sqrt(x)/7e250)^2), simplify(abs(8e-250 - y)^5 log(2)), x/6e250/(7e100 + sqrt(2))]) | 3",
        "--pi | 3.141592653589793",
        "c = pi - 3.14159 ; c x + simplify((sqrt(2) - 1)^30 y) | (pi - 3.14159) x1 + (sqrt(2) - 1)^30 x2",
        "c = pi - 3.14159 ; betti(0, c dx1^dx2, -c dx1^dx3) | [1, 1, 1, 1]",
        "simplify((sqrt(2) - 1.414)^5 x) | (sqrt(2) - 1.414)^5 x1",
        "M = [[1, 0, -sqrt(2)], [0, 1, 0], [0, 0, 1]] ; betti(pullback(-sqrt(2) dx^dy, M), pullback(dx^dz, M), pullback(-dx^dy, M)) | [1, 1, 1, 1]",
        "betti(0, kform([[1, 2]], [sqrt(3)/2]), kform([[3, 1]], [cos(pi/6)])) | [1, 1, 1, 1]",
        "c = cos(pi/4) ; R = [[c, -c], [c, c]] ; [pullback(dx^dy, R), stretch(dx^dy, [c, c]), evaluate(dx^dy, R) dx^dy] | [dx1^dx2, 0.5 dx1^dx2, dx1^dx2]",
        "x contract(dx^dy, [sqrt(2), pi]) | -pi x1 dx1 + sqrt(2) x1 dx2",
        "kform([[2, 1], [1, 3], [1, 2]], [x, y, pi]) | (pi - x1) dx1^dx2 + x2 dx1^dx3",
        "--exact ; ktensor([[2, 1], [1, 2]], sqrt(3)/2) | 1/2 sqrt(3) phi1*phi2 + 1/2 sqrt(3) phi2*phi1",
        "R = 2 ; R(1 - cos(x)) | 2 - 2 cos(x1)",
        "gamma = 1.4 ; gamma (x - 1) | 1.4 x1 - 1.4",
        "--exact ; nterms((1 + x)^10000) | 10001",
        "--exact ; (1/3 + x/2 - y^2)^33 - (1/3 + x/2 - y^2)^20 (1/3 + x/2 - y^2)^13 | 0",
        "nterms(d(sqrt(sum(j, 1, 20000, x[j]^2)))) | 20000"
      })
  void prints(String script, String expected) {
    Cli run = Cli.eval(script);
    assertThat(run.err() + run.out()).isEqualTo(expected + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/cos(pi/2) | divide by zero",
        "tan(3 pi/2) | pole",
        "--exact ; (1 + pi)^1e9 | 10,000 at most",
        "--exact ; (sin(x) + cos(x) + exp(x) + pi + 1)^1000 | over 1,000,000 terms",
        "polygamma(1e300, 1/2) | from 0 to 100",
        "besselj(1e15, 1e16) | from -100 to 1000",
        "--exact ; to_tensor(sin(x) dx) | must be constant",
        "kform([[1], [2], [3]], [x, y]) | 3 index rows but 2 coefficients",
        "ktensor([[1], [2]], [x, y]) | must be constant",
        "2^[1, 2, 3] | ambiguous",
        "--modulo ; 7 | unknown option '--modulo'",
        "e^[[0, 1], [1, 0]] | ambiguous",
        "[1, 2]^x | ambiguous",
        "at(1/cos(pi x), [1/2]) | not finite",
        "besselj(x, y) | must be a constant",
        "homotopy(exp(x^2) dx) | elementary integral",
        "--vars=T,V ; at(V, [1]) | the field uses V",
        "--exact ; a = 3^5000000 ; a = a a ; a a | digits",
        "representative(3, 1, sqrt(2) dx2^dx3 + sqrt(3) dx1^dx4, 0, 0, 0, dx1^dx2 - sqrt(2) dx1^dx2) | Jacobi"
      })
  void refuses(String script, String cause) {
    Cli run = Cli.eval(script);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }

  @Test
  void aRoundedNegativeOrderEndsItsRecurrence() {
    // From mpmath.
    assertThat(Expressions.field("besselj(-log(1.1), x)").at(2).coefficient())
        .isCloseTo(0.144207948366144, within(1e-13));
  }

  @Test
  void theExponentialOfAMatrixWarnsThatItTakesEachEntry() {
    assertThat(Cli.eval("exp([[0, 1], [1, 0]])").err()).contains("warning", "each entry");
    assertThat(Cli.eval("exp([0, 1])").err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5*2^(1/4)",
        "x*2^(1/4)*3^(1/3) dy/6",
        "-7*2^x*3^y",
        "[2^x*3^y, 5*2^x]",
        "sin(3*2^x)"
      })
  void powersOfNumbersPrintSoThatTheyReadBack(String text) {
    String printed = Cli.eval("--exact ; " + text).out().strip();
    assertThat(Cli.eval("--exact ; nterms((" + printed + ") - (" + text + "))").out())
        .isEqualTo("0\n");
  }

  @Test
  void aMetricWithTooManyMinorsIsRefusedBeforeAnyIsMade() {
    String metric =
        IntStream.rangeClosed(1, 14)
            .mapToObj(
                i ->
                    IntStream.rangeClosed(1, 14)
                        .mapToObj(j -> "x" + i + " x" + j + " + " + (i == j ? 9 : 1))
                        .toList()
                        .toString())
            .toList()
            .toString();
    assertThat(Cli.eval("hodge(volume(6), 14, " + metric + ")").err()).contains("1000 minors");
  }

  @Test
  void aValueDoesNotOverflowOnTheWay() {
    assertThat(Expressions.field("at(diff(((x y)^120)^(-1/2), 1), [8.2, 7.3])").at().coefficient())
        .isCloseTo(-60 / 8.2 * Math.pow(8.2 * 7.3, -60), withinPercentage(1e-9));
    assertThat(Expressions.field("1e160 abs(x)/x^(-1)").at(5.8e-160).coefficient())
        .isCloseTo(3.364e-159, withinPercentage(1e-9));
    assertThat(Expressions.field("simplify((x/1000)^120 + (x + 8e-250)^2)").at(1000).coefficient())
        .isCloseTo(1_000_001, withinPercentage(1e-9));
    assertThat(Expressions.field("exp(x)/exp(x + 1)").at(900).coefficient())
        .isCloseTo(1 / Math.E, within(1e-12));
    assertThat(Expressions.field("(2 x)^200").at(0.0212345).coefficient())
        .isCloseTo(Math.pow(0.042469, 200), withinPercentage(1e-9));
  }

  @Property(seed = "1", tries = 40)
  void homotopyFindsPotentialsWithWavesAndExponentials(@ForAll long seed) {
    Draws draws = new Draws(seed);
    FormField potential = draws.polynomial(draws.between(0, 1), 3);
    for (String function : List.of("sin", "exp", "cos")) {
      String factor =
          "%s(%d x + %d y - z/2)".formatted(function, draws.between(-2, 2), draws.between(0, 3));
      potential = draws.between(0, 2) == 0 ? potential : potential.wedge(Expressions.field(factor));
    }
    double[] point = draws.point(3);
    assertThat(potential.d().homotopy().d().at(point).isCloseTo(potential.d().at(point), 1e-8))
        .as("%s", potential)
        .isTrue();
  }

  @Test
  void theHelpAndTheManualListTheTable() throws IOException {
    StringBuilder page =
        new StringBuilder(
            "# Functions\n\nThe functions of [the expression language](expressions.md). `eval --help` prints the same list.\n");
    String help = Cli.run("eval", "--help").out();
    Functions.help()
        .forEach(
            (title, lines) -> {
              page.append("\n## " + title + "\n\n| Function | Result |\n|---|---|\n");
              lines.forEach(
                  (usage, line) ->
                      page.append("| `" + usage + "` | " + line.replace("|", "\\|") + " |\n"));
              assertThat(help).contains(lines.keySet()).contains(lines.values());
            });
    Files.writeString(Path.of("target/functions.md"), page);
    assertThat(Path.of("docs/functions.md"))
        .as("a copy of target/functions.md")
        .hasContent(page.toString());
  }
}

package dev.stokes.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.algebra.Notation;
import dev.stokes.domain.Box;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.language.Expressions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HtmlReportTest {
  private static String page(FormField form) {
    Box line = Box.cube(1, 1);
    return HtmlReport.of(
        form, line, Integrator.local().withSamples(4096).integrate(form, line), Notation.xyz());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 dx", "dx", "1e-300 x dx", "1e300 x dx"})
  void plotsHaveFiniteCoordinatesAtAnyScale(String form) {
    assertThat(page(Expressions.field(form))).contains("<circle").doesNotContain("NaN", "Infinity");
  }

  @Test
  void aCheckThatConvergesAtOnceStillHasACurve() {
    var check = Integrator.local().verify(Expressions.field("x dy"), Box.cube(2, 1));
    assertThat(check.interior().rounds())
        .extracting(round -> round.samples())
        .containsExactly(2048L, 4096L, 8192L, 16384L, 32768L);
  }

  @Test
  void textIsEscaped() {
    assertThat(HtmlReport.escape("<b a=\"1\">&")).isEqualTo("&lt;b a=&quot;1&quot;&gt;&amp;");
    FormField tooLongToPrint = FormField.coordinate(1);
    for (int i = 0; i < 20; i++) {
      tooLongToPrint = tooLongToPrint.dividedBy(tooLongToPrint.plus(Expressions.field("1")));
    }
    assertThat(page(tooLongToPrint.wedge(Expressions.form("dx"))))
        .contains("&lt;an expression")
        .doesNotContain("<an expression");
  }
}

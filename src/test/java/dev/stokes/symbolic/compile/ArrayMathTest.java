package dev.stokes.symbolic.compile;

import static dev.stokes.language.Expressions.field;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Proofs assume that the functions on blocks of points are within 3 ulps. */
class ArrayMathTest {
  private static final Map<String, DoubleUnaryOperator> ORACLES =
      Map.of(
          "sin",
          StrictMath::sin,
          "cos",
          StrictMath::cos,
          "exp",
          StrictMath::exp,
          "log",
          StrictMath::log);

  @ParameterizedTest
  @CsvSource({
    "sin, -1e-9, 1e-9",
    "sin, -4, 4",
    "sin, 3.14159, 3.1416",
    "sin, -1e5, 1e5",
    "sin, 0, 1e18",
    "cos, -4, 4",
    "cos, 1.5707, 1.5708",
    "cos, -1e5, 1e5",
    "exp, -1, 1",
    "exp, -745, 709",
    "log, 0.999999, 1.000001",
    "log, 0.5, 2",
    "log, 0, 1e-307",
    "log, 0, 1e300"
  })
  void eachValueIsWithinThreeUlps(String function, double from, double to) {
    BlockEvaluator evaluator = new BlockEvaluator(Program.of(field(function + "(x)").expression()));
    Random random = new Random(1);
    double worst = 0;
    for (int block = 0; block < 100; block++) {
      double[] points = random.doubles(BlockEvaluator.BLOCK, from, to).toArray();
      System.arraycopy(points, 0, evaluator.input(0), 0, points.length);
      double[] values = evaluator.evaluate(points.length);
      for (int i = 0; i < points.length; i++) {
        double truth = ORACLES.get(function).applyAsDouble(points[i]);
        worst = Math.max(worst, Math.abs(values[i] - truth) / Math.ulp(truth));
      }
    }
    // The oracle may itself be one ulp off.
    assertThat(worst).isLessThanOrEqualTo(2);
  }
}

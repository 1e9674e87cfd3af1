package dev.stokes.symbolic.compile;

import static dev.stokes.language.Expressions.field;
import static dev.stokes.symbolic.compile.BlockEvaluator.BLOCK;
import static dev.stokes.symbolic.compile.FusedLoop.CHAINS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.symbolic.interval.Interval;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FusedLoopTest {
  static Stream<String> formulas() {
    return Stream.of(
        "7",
        "x",
        "sin(x)",
        "sin(x/2) + exp(y) + sin(1e5 x) + exp(-200 abs(y) - 1e4 z^2 - 800)",
        "log(x + 2) + y log(1e-300 x^2) + log(exp(90 z))",
        "x y - 3/z + abs(x - y) sqrt(z + 9)",
        "sin(1e3 x) exp(-y) + cos(x z)^2 + exp(-1e3 - x^2) + sin(x) x",
        IntStream.rangeClosed(1, 40)
            .mapToObj(i -> "(x - " + i + ")^2/(y^2 + " + i + ") z")
            .collect(Collectors.joining(" + ")));
  }

  /** The chains by the fused loop, and then by the plain path. */
  private static double[][] bothWays(String text) {
    Program program = Program.of(field(text).expression());
    int inputs = program.variables().length;
    Random random = new Random(1);
    long[] bases = random.longs(inputs).map(bits -> 0x3FF0000000000000L | bits >>> 12).toArray();
    long[][] offsets = new long[inputs][];
    Arrays.setAll(offsets, input -> random.longs(BLOCK).map(bits -> bits >>> 12).toArray());
    double[] lower = random.doubles(inputs, -2, -1).toArray();
    double[] width = random.doubles(inputs, 2, 4).toArray();
    double[][] chains = new double[2][2 * CHAINS];
    FusedLoop.of(program, Collections.nCopies(inputs, Interval.of(-2, 3)), false)
        .orElseThrow()
        .run(bases, offsets, lower, width, chains[0]);
    BlockEvaluator plain = new BlockEvaluator(program);
    for (int input = 0; input < inputs; input++) {
      for (int i = 0; i < BLOCK; i++) {
        double u = Double.longBitsToDouble(bases[input] ^ offsets[input][i]) - FusedLoop.ALMOST_ONE;
        plain.input(input)[i] = lower[input] + width[input] * u;
      }
    }
    double[] values = plain.evaluate(BLOCK);
    for (int i = 0; i < BLOCK; i++) {
      chains[1][i % CHAINS] += values[i];
      chains[1][CHAINS + i % CHAINS] += Math.abs(values[i]);
    }
    return chains;
  }

  @ParameterizedTest
  @MethodSource("formulas")
  void itGivesTheBitsOfThePlainPath(String text) {
    double[][] chains = bothWays(text);
    assertThat(chains[0]).containsExactly(chains[1]).doesNotContain(Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(1e7 x)",
        "log(x)",
        "log(1e-310 x^2)",
        "exp(x - 720)",
        "exp(600 + x)/(1 + exp(650 + x)^2)"
      })
  void itLeavesArgumentsOutOfRangeToThePlainPath(String text) {
    assertThat(Arrays.stream(bothWays(text)[0]).sum()).isNaN();
  }

  @Test
  void otherFunctionsHaveNoLoop() {
    assertThat(
            FusedLoop.of(Program.of(field("atan(x)").expression()), List.of(Interval.ALL), false))
        .isEmpty();
  }
}

package dev.stokes.symbolic.compile;

import static dev.stokes.symbolic.compile.ArrayMath.ROUNDER;

import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.interval.Interval;
import java.util.Set;

/**
 * The functions of {@link ArrayMath} as source in Java's Vector API, with the same bits. Each is
 * some statements that compute the vector y from the vector x. An argument that the plain path
 * leaves to {@code Math} gives NaN, which sends the block there. A step that the argument's range
 * shows to change nothing is left out.
 */
final class VectorMath {
  static final Set<Head> FUNCTIONS =
      Set.of(MathFunction.SIN, MathFunction.COS, MathFunction.EXP, MathFunction.LOG);

  private VectorMath() {}

  static String statements(Head function, Interval x) {
    return function == MathFunction.EXP
        ? exponential(x)
        : function == MathFunction.LOG
            ? logarithm(x)
            : sine(function == MathFunction.COS ? 0.5 : 0, x);
  }

  private static String sine(double shift, Interval x) {
    String reduction =
        let("h", fma("x", 1 / Math.PI, splat(shift)) + op("add", ROUNDER))
            + let("t", "h" + op("sub", ROUNDER) + (shift == 0 ? "" : op("sub", shift)))
            // The lowest bit of h is its parity, and becomes the sign.
            + let(
                "r",
                fma("t", -ArrayMath.PI_3, fma("t", -ArrayMath.PI_2, fma("t", -ArrayMath.PI_1, "x")))
                    + bits("XOR", "h.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 63L)"));
    String value = "r.mul(s).fma(" + polynomial("s", ArrayMath.SINE) + ", r)";
    return (shift == 0 && x.magnitude() < 1.57 ? let("r", "x") : reduction)
        + let("s", "r.mul(r)")
        + let("q", "s.mul(s)")
        + let(
            "y",
            x.magnitude() < ArrayMath.MAX_ANGLE / 2
                ? value
                : refusing("x", ArrayMath.MAX_ANGLE, value));
  }

  private static String exponential(Interval x) {

    String value = polynomial("r", ArrayMath.EXPONENTIAL) + ".fma(q, r).fma(p, p)";
    return let(
            "h",
            fma("x", 1 / (ArrayMath.LOG2_1 + ArrayMath.LOG2_2), splat(ArrayMath.BIASED_ROUNDER)))
        + let("t", "h" + op("sub", ArrayMath.BIASED_ROUNDER))
        + let("r", fma("t", -ArrayMath.LOG2_2, fma("t", -ArrayMath.LOG2_1, "x")))
        + let("q", "r.mul(r)")
        + let("p", "h" + bits("LSHL", "52L"))
        + let(
            "y",
            x.magnitude() < ArrayMath.MAX_EXPONENT / 2
                ? value
                : refusing("x", ArrayMath.MAX_EXPONENT, value)
                    + ".blend(0.0, x"
                    + op("lt", ArrayMath.UNDERFLOW)
                    + ")");
  }

  private static String logarithm(Interval x) {
    String value =
        fma(
            "e",
            ArrayMath.LOG2_1,
            fma(
                "e",
                ArrayMath.LOG2_2,
                "s.fma(z.fma(" + polynomial("z", ArrayMath.ARTANH) + ", f.neg()), f)"));
    boolean normal = x.lower() > 2 * Double.MIN_NORMAL && x.isBounded();
    return let("w", "x" + bits("ADD", ArrayMath.ONE_BITS - ArrayMath.ROOT_HALF_BITS + "L"))
        + let(
            "e",
            "w"
                + bits("LSHR", "52L")
                + bits("OR", ArrayMath.WHOLE_BITS + "L")
                + op("sub", ArrayMath.BIASED_WHOLE))
        + let(
            "f",
            "w"
                + bits("AND", ArrayMath.MANTISSA + "L")
                + bits("ADD", ArrayMath.ROOT_HALF_BITS + "L")
                + op("sub", 1))
        + let("s", "f.div(f" + op("add", 2) + ")")
        + let("z", "s.mul(s)")
        + let("q", "z.mul(z)")
        + let(
            "y",
            normal
                ? value
                : fma("x", 0, value) + ".blend(Double.NaN, x" + op("lt", Double.MIN_NORMAL) + ")");
  }

  /**
   * A result with NaN in the lanes where |x| passes a limit. There a product overflows, and 0 times
   * that is NaN.
   */
  static String refusing(String x, double limit, String result) {
    return fma(x + op("mul", Double.MAX_VALUE / (0.999 * limit)), 0, result);
  }

  static String let(String name, String expression) {
    return "DoubleVector " + name + " = " + expression + ";\n";
  }

  private static String bits(String operator, String operand) {
    return ".reinterpretAsLongs().lanewise(VectorOperators.%s, %s).reinterpretAsDoubles()"
        .formatted(operator, operand);
  }

  /** The polynomial in x, whose square is q, by two chains. */
  private static String polynomial(String x, double[] coefficients) {
    String[] chains = {"", ""};
    for (int i = coefficients[0] == 0 ? 1 : 0; i < coefficients.length; i++) {
      String next = splat(coefficients[i]);
      chains[i % 2] += chains[i % 2].isEmpty() ? next : ".fma(q, " + next + ")";
    }
    return chains[0] + ".fma(" + x + ", " + chains[1] + ")";
  }

  private static String fma(String x, double factor, String addend) {
    return x + ".fma(" + splat(factor) + ", " + addend + ")";
  }

  private static String splat(double x) {
    return "DoubleVector.broadcast(D, " + x + ")";
  }

  static String op(String method, double operand) {
    return "." + method + "(" + operand + ")";
  }
}

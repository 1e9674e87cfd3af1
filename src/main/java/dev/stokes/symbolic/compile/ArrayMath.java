package dev.stokes.symbolic.compile;

import static java.lang.Math.fma;

import dev.stokes.symbolic.MathFunction;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.util.FastMath;

/**
 * The elementary functions on blocks of points. Not thread-safe.
 *
 * <p>{@code Math} takes one argument at a time. Here the sine, cosine, exponential and logarithm
 * are a Cody and Waite reduction and a polynomial, in loops short enough for HotSpot to vectorize,
 * which is several times faster and within 3 ulps. Arguments too large for the reduction go to
 * {@code Math}. {@link VectorMath} makes the same operations from the same constants.
 */
final class ArrayMath {
  /** Adding and subtracting this rounds to a whole number, which is left in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  /** The same with a double's bias, so that a shift of the bits makes a power of two. */
  static final double BIASED_ROUNDER = ROUNDER + 1023;

  // For taking a double apart. An exponent's bits, put into those of 2⁵², make a double of it.
  static final long MANTISSA = (1L << 52) - 1;
  static final long ONE_BITS = Double.doubleToLongBits(1);
  static final long ROOT_HALF_BITS = Double.doubleToLongBits(Math.sqrt(0.5));
  static final long WHOLE_BITS = Double.doubleToLongBits(0x1p52);
  static final double BIASED_WHOLE = 0x1p52 + 1023;

  // π and log 2 as sums whose leading parts are short enough to multiply by k without rounding.
  static final double PI_1 = 0x1.921fb544p1;
  static final double PI_2 = 0x1.0b4611a6p-33;
  static final double PI_3 = 0x1.3198a2e037073p-68;
  static final double LOG2_1 = 0x1.62e42feep-1;
  static final double LOG2_2 = 0x1.a39ef35793c76p-33;

  static final double MAX_ANGLE = 1e6;
  static final double MAX_EXPONENT = 700;
  static final double UNDERFLOW = -746;

  // Chebyshev interpolants on the reduced ranges, from the highest power down. Each is within a
  // tenth of an ulp of its function, and has an even number of coefficients.

  /** (sin r − r) / r³, in r². */
  static final double[] SINE = {
    2.7314446665270123e-15,
    -7.643970288741763e-13,
    1.605897731221174e-10,
    -2.505210761699229e-08,
    2.7557319219163205e-06,
    -0.00019841269841254974,
    0.008333333333333316,
    -0.16666666666666666
  };

  /** (exp r − 1 − r) / r², in r. */
  static final double[] EXPONENTIAL = {
    2.5100377619606372e-08,
    2.7620078203806394e-07,
    2.7557268476553695e-06,
    2.4801521317484083e-05,
    0.00019841269863042963,
    0.0013888888917199863,
    0.008333333333330063,
    0.04166666666662416,
    0.16666666666666669,
    0.5000000000000001
  };

  /** (2 artanh s − 2s) / s³, in s². */
  static final double[] ARTANH = {
    0,
    0.14616576421644387,
    0.15331711346672997,
    0.18182889433757515,
    0.22222211130560726,
    0.28571428626001427,
    0.3999999999989945,
    0.666666666666667
  };

  private final double[] whole = new double[BlockEvaluator.BLOCK];
  private final double[] reduced = new double[BlockEvaluator.BLOCK];
  private final double[] square = new double[BlockEvaluator.BLOCK];
  private final double[] spare = new double[BlockEvaluator.BLOCK];
  private final Bits bits = new Bits();

  /** Applies a function to {@code x}, and to {@code y} if it takes two; {@code out} is neither. */
  void apply(MathFunction function, double[] x, double[] y, double[] out, int n) {
    switch (function) {
      case SIN, COS -> sine(function, x, out, n);
      case EXP -> exponential(x, out, n);
      case LOG -> logarithm(x, out, n);
      case SQRT -> squareRoot(x, out, n);
      case SINH -> map(FastMath::sinh, x, out, n);
      case COSH -> map(FastMath::cosh, x, out, n);
      case TANH -> map(FastMath::tanh, x, out, n);
      case ATAN -> map(FastMath::atan, x, out, n);
      case ABS -> absolute(x, out, n);
      default -> {
        for (int i = 0; i < n; i++) {
          // A logarithm or a power can bring a number that has overflowed back into range.
          double value = function.apply(x[i], y[i]);
          boolean lost =
              Double.isInfinite(x[i]) && (Double.isInfinite(value) || function == MathFunction.POW);
          out[i] = lost ? Double.NaN : value;
        }
      }
    }
  }

  /** For functions that {@code Math} leaves to native code, whose call costs more than they do. */
  private static void map(DoubleUnaryOperator function, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = function.applyAsDouble(x[i]);
    }
  }

  private static void absolute(double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.abs(x[i]);
    }
  }

  private static void squareRoot(double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.sqrt(x[i]) + 0 * x[i]; // NaN after an overflow
    }
  }

  /** sin(x + shift π) = sin((−1)^k r), where r = x − (k − shift) π is within π/2 of 0. */
  private void sine(MathFunction function, double[] x, double[] out, int n) {
    double shift = function == MathFunction.COS ? 0.5 : 0;
    countHalfTurns(x, shift, whole, n);
    reduceAngle(x, shift, whole, reduced, n);
    for (int i = 0; i < n; i++) {
      square[i] = reduced[i] * reduced[i];
    }
    polynomial(SINE, square, out, n);
    sineHead(reduced, square, out, n);
    for (int i = 0; i < n; i++) {
      if (!(Math.abs(x[i]) <= MAX_ANGLE)) {
        out[i] = function.apply(x[i], 0);
      }
    }
  }

  private static void countHalfTurns(double[] x, double shift, double[] k, int n) {
    for (int i = 0; i < n; i++) {
      k[i] = (fma(x[i], 1 / Math.PI, shift) + ROUNDER) - ROUNDER;
    }
  }

  private static void reduceAngle(double[] x, double shift, double[] k, double[] r, int n) {
    for (int i = 0; i < n; i++) {
      double turns = k[i] - shift;
      double odd = k[i] - ((k[i] + 2 * ROUNDER) - 2 * ROUNDER);
      r[i] =
          fma(turns, -PI_3, fma(turns, -PI_2, fma(turns, -PI_1, x[i]))) * (1 - (odd + odd) * odd);
    }
  }

  private static void sineHead(double[] r, double[] s, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = fma(r[i] * s[i], out[i], r[i]);
    }
  }

  /**
   * A polynomial of 8 or 10 coefficients, as x A(x²) + B(x²). Two chains of half the length keep
   * the processor busier than Horner's one.
   */
  private void polynomial(double[] c, double[] x, double[] out, int n) {
    everyOther(c, 0, x, spare, n);
    everyOther(c, 1, x, out, n);
    double[] odd = spare;
    for (int i = 0; i < n; i++) {
      out[i] = fma(odd[i], x[i], out[i]);
    }
  }

  private static void everyOther(
      double[] coefficients, int first, double[] x, double[] out, int n) {
    int last = coefficients.length - 2 + first;
    double a = last >= 8 ? coefficients[last - 8] : 0;
    double b = coefficients[last - 6];
    double c = coefficients[last - 4];
    double d = coefficients[last - 2];
    double e = coefficients[last];
    for (int i = 0; i < n; i++) {
      double t = x[i] * x[i];
      out[i] = fma(fma(fma(fma(a, t, b), t, c), t, d), t, e);
    }
  }

  /** exp x = 2^k exp r, where r = x − k log 2. */
  private void exponential(double[] x, double[] out, int n) {
    reduceExponent(x, whole, reduced, n);
    polynomial(EXPONENTIAL, reduced, out, n);
    bits.set(whole, n).shiftLeft(52, n).get(whole, n);
    exponentialHead(reduced, whole, out, n);
    for (int i = 0; i < n; i++) {
      if (!(Math.abs(x[i]) <= MAX_EXPONENT)) {
        out[i] = x[i] < UNDERFLOW ? 0 : Math.exp(x[i]);
      }
    }
  }

  private static void exponentialHead(double[] r, double[] power, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = fma(fma(out[i], r[i] * r[i], r[i]), power[i], power[i]);
    }
  }

  private static void reduceExponent(double[] x, double[] roundedK, double[] r, int n) {
    for (int i = 0; i < n; i++) {
      double rounded = fma(x[i], 1 / (LOG2_1 + LOG2_2), BIASED_ROUNDER);
      roundedK[i] = rounded;
      r[i] = fma(rounded - BIASED_ROUNDER, -LOG2_2, fma(rounded - BIASED_ROUNDER, -LOG2_1, x[i]));
    }
  }

  /**
   * log x = k log 2 + 2 artanh s, where x = 2^k (1 + f) within a factor √2, and s = f / (2 + f).
   */
  private void logarithm(double[] x, double[] out, int n) {
    bits.set(x, n)
        .addAndMask(ONE_BITS - ROOT_HALF_BITS, MANTISSA, ROOT_HALF_BITS, n)
        .get(reduced, n);
    for (int i = 0; i < n; i++) {
      whole[i] = (reduced[i] - 1) / ((reduced[i] - 1) + 2);
      square[i] = whole[i] * whole[i];
    }
    polynomial(ARTANH, square, out, n);
    for (int i = 0; i < n; i++) {
      out[i] = fma(whole[i], fma(square[i], out[i], 1 - reduced[i]), reduced[i] - 1);
    }
    bits.set(x, n)
        .addAndMask(ONE_BITS - ROOT_HALF_BITS, ~MANTISSA, 0, n)
        .shiftRightAndAdd(52, WHOLE_BITS, n)
        .get(whole, n);
    for (int i = 0; i < n; i++) {
      out[i] = fma(whole[i] - BIASED_WHOLE, LOG2_1, fma(whole[i] - BIASED_WHOLE, LOG2_2, out[i]));
    }
    for (int i = 0; i < n; i++) {
      if (!(x[i] >= Double.MIN_NORMAL && x[i] <= Double.MAX_VALUE)) {
        out[i] = x[i] > 1 ? Double.NaN : Math.log(x[i]); // NaN after an overflow
      }
    }
  }
}

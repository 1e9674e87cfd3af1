package dev.stokes.symbolic;

/**
 * The elementary functions on blocks of points. Not thread-safe.
 *
 * <p>{@code Math} takes one argument at a time. Here the sine, cosine and exponential are a Cody
 * and Waite reduction and a Taylor polynomial, in loops short enough for HotSpot to vectorize,
 * which is several times faster and within 3 ulps. Arguments too large for the reduction go to
 * {@code Math}.
 */
final class ArrayMath {
  /** Adding and subtracting this rounds to a whole number, which is left in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  // π and log 2 as sums whose leading parts are short enough to multiply by k without rounding.
  private static final double PI_1 = 0x1.921fb544p1;
  private static final double PI_2 = 0x1.0b4611a6p-33;
  private static final double PI_3 = 0x1.3198a2e037073p-68;
  private static final double LOG2_1 = 0x1.62e42feep-1;
  private static final double LOG2_2 = 0x1.a39ef35793c76p-33;

  private static final double MAX_ANGLE = 1e6;
  private static final double MAX_EXPONENT = 700;
  private static final double UNDERFLOW = -746;

  private final double[] whole = new double[BlockEvaluator.BLOCK];
  private final double[] reduced = new double[BlockEvaluator.BLOCK];

  /** Applies a function to {@code x}, and to {@code y} if it takes two; {@code out} is neither. */
  void apply(MathFunction function, double[] x, double[] y, double[] out, int n) {
    switch (function) {
      case SIN, COS -> sine(function, x, out, n);
      case EXP -> exponential(x, out, n);
      case SQRT -> squareRoot(x, out, n);
      default -> {
        for (int i = 0; i < n; i++) {
          out[i] = function.apply(x[i], y[i]);
        }
      }
    }
  }

  private static void squareRoot(double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.sqrt(x[i]);
    }
  }

  /** sin(x + shift π) = sin((−1)^k r), where r = x − (k − shift) π is within π/2 of 0. */
  private void sine(MathFunction function, double[] x, double[] out, int n) {
    double shift = function == MathFunction.COS ? 0.5 : 0;
    countHalfTurns(x, shift, whole, n);
    reduceAngle(x, shift, whole, reduced, n);
    sineTail(reduced, out, n);
    sineHead(reduced, out, n);
    for (int i = 0; i < n; i++) {
      // Rounding must not carry a sine past 1 either, where its arcsine would have no value.
      if (!(Math.abs(x[i]) <= MAX_ANGLE) || Math.abs(out[i]) > 1) {
        out[i] = function.apply(x[i], 0);
      }
    }
  }

  private static void countHalfTurns(double[] x, double shift, double[] k, int n) {
    for (int i = 0; i < n; i++) {
      k[i] = ((x[i] * (1 / Math.PI) + shift) + ROUNDER) - ROUNDER;
    }
  }

  private static void reduceAngle(double[] x, double shift, double[] k, double[] r, int n) {
    for (int i = 0; i < n; i++) {
      double turns = k[i] - shift;
      double odd = k[i] - ((k[i] + 2 * ROUNDER) - 2 * ROUNDER);
      r[i] = (((x[i] - turns * PI_1) - turns * PI_2) - turns * PI_3) * (1 - (odd + odd) * odd);
    }
  }

  /** The terms from r^21 / 21! down to r^11 / 11!, over r^11. */
  private static void sineTail(double[] r, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double s = r[i] * r[i];
      double p = s * (1 / 51090942171709440000.0) - 1 / 121645100408832000.0;
      p = (p * s + 1 / 355687428096000.0) * s - 1 / 1307674368000.0;
      out[i] = (p * s + 1 / 6227020800.0) * s - 1 / 39916800.0;
    }
  }

  private static void sineHead(double[] r, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double s = r[i] * r[i];
      double p = (((out[i] * s + 1 / 362880.0) * s - 1 / 5040.0) * s + 1 / 120.0) * s - 1 / 6.0;
      out[i] = r[i] + r[i] * s * p;
    }
  }

  /** exp x = 2^k exp r, where r = x − k log 2. */
  private void exponential(double[] x, double[] out, int n) {
    reduceExponent(x, whole, reduced, n);
    exponentialTail(reduced, out, n);
    exponentialHead(reduced, out, n);
    scale(x, whole, out, n);
  }

  private static void reduceExponent(double[] x, double[] roundedK, double[] r, int n) {
    for (int i = 0; i < n; i++) {
      double rounded = x[i] * (1 / (LOG2_1 + LOG2_2)) + ROUNDER;
      roundedK[i] = rounded;
      r[i] = (x[i] - (rounded - ROUNDER) * LOG2_1) - (rounded - ROUNDER) * LOG2_2;
    }
  }

  /** The terms from r^13 / 13! down to r^7 / 7!, over r^7. */
  private static void exponentialTail(double[] r, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double t = r[i];
      double p = (t * (1 / 6227020800.0) + 1 / 479001600.0) * t + 1 / 39916800.0;
      out[i] = (((p * t + 1 / 3628800.0) * t + 1 / 362880.0) * t + 1 / 40320.0) * t + 1 / 5040.0;
    }
  }

  private static void exponentialHead(double[] r, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double t = r[i];
      double p = (((out[i] * t + 1 / 720.0) * t + 1 / 120.0) * t + 1 / 24.0) * t + 1 / 6.0;
      out[i] = 1 + (t + t * t * (p * t + 0.5));
    }
  }

  private static void scale(double[] x, double[] roundedK, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      if (Math.abs(x[i]) <= MAX_EXPONENT) {
        out[i] *= Double.longBitsToDouble((Double.doubleToRawLongBits(roundedK[i]) + 1023) << 52);
      } else {
        out[i] = x[i] < UNDERFLOW ? 0 : Math.exp(x[i]);
      }
    }
  }
}

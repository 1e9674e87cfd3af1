package dev.stokes.symbolic;

/** The elementary functions on blocks of points. */
final class ArrayMath {
  private ArrayMath() {}

  static void apply(MathFunction function, double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = function.apply(x[i], y[i]);
    }
  }
}

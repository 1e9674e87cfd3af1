package dev.stokes.symbolic;

import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The degree of a formula, which is infinite if it is no polynomial.
 *
 * @param ofVariable the degree of each coordinate
 */
public record Degree(IntUnaryOperator ofVariable) implements Scalars<Double> {
  @Override
  public Double number(Number value) {
    return 0.0;
  }

  @Override
  public Double coordinate(int index) {
    return (double) ofVariable.applyAsInt(index);
  }

  @Override
  public Double sum(List<Double> terms) {
    return terms.stream().reduce(0.0, Math::max);
  }

  @Override
  public Double product(List<Double> factors) {
    return factors.stream().reduce(0.0, Double::sum);
  }

  @Override
  public Double power(Double base, Number exponent) {
    double e = exponent.doubleValue();
    return base == 0 ? 0 : e > 0 && e % 1 == 0 ? base * e : Double.POSITIVE_INFINITY;
  }

  @Override
  public Double call(Head function, List<Double> arguments) {
    return sum(arguments) == 0 ? 0 : Double.POSITIVE_INFINITY;
  }
}

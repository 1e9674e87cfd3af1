package dev.stokes.symbolic.normal;

import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.Scalars;
import java.util.List;

/** Counts the symbols that a formula has in print. */
final class Length implements Scalars<Double> {
  @Override
  public Double number(Number value) {
    return Math.abs(value.doubleValue()) == 1 ? 0.25 : 1;
  }

  @Override
  public Double coordinate(int index) {
    return 1.0;
  }

  @Override
  public Double sum(List<Double> terms) {
    return product(terms) + terms.size() - 1;
  }

  @Override
  public Double product(List<Double> factors) {
    return factors.stream().reduce(0.0, Double::sum);
  }

  @Override
  public Double power(Double base, Number exponent) {
    return base + (exponent.doubleValue() == -1 ? 0.25 : 0.5);
  }

  @Override
  public Double call(Head function, List<Double> arguments) {
    return product(arguments) + (arguments.isEmpty() ? 1 : 1.3);
  }
}

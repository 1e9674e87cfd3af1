package dev.stokes.symbolic;

import java.util.List;

/**
 * A way to build scalar formulas. Any formula can be replayed into one, which is how formulas are
 * converted and measured.
 *
 * @param <S> what is built
 */
public interface Scalars<S> {
  /** A double or a rational. */
  S number(Number value);

  /** The coordinate with this index, from 1. */
  S coordinate(int index);

  /** The sum of any number of terms. */
  S sum(List<S> terms);

  /** The product of any number of factors. */
  S product(List<S> factors);

  /** A constant power. */
  S power(S base, Number exponent);

  /** A function's value. A group is replayed as its argument, and never comes here. */
  S call(Head function, List<S> arguments);

  /** The product of two. */
  default S times(S a, S b) {
    return product(List.of(a, b));
  }

  /** A multiple. */
  default S scaled(S a, Number factor) {
    return times(number(factor), a);
  }

  /** The difference of two. */
  default S minus(S a, S b) {
    return sum(List.of(a, scaled(b, -1)));
  }
}

package dev.stokes.algebra;

import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(tries = 150, shrinking = ShrinkingMode.OFF)
class DriverLawsTest extends AlgebraLaws {
  @Override
  <T extends Multilinear<T>> T place(T value) {
    return value;
  }
}

package dev.stokes.algebra;

import dev.stokes.testing.Spark;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(tries = 4, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class SparkLawsTest extends AlgebraLaws {
  @Override
  <T extends Multilinear<T>> T place(T value) {
    return value.distribute(Spark.session());
  }
}

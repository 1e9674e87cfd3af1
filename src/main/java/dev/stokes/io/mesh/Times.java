package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.text.Numbers;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The times that a file or a case stores, and the one that was read.
 *
 * @param all ascending, and none for a file with no times
 */
public record Times(List<Double> all, OptionalDouble chosen) {
  /** Those of a file with no times. */
  public static final Times NONE = new Times(List.of(), OptionalDouble.empty());

  /** Times are often stored as floats, or with six digits. */
  private static final double SAME = 1e-6;

  private static final int SHOWN = 12;

  /** The stored time that is asked for, or else the latest. Any other is refused. */
  public static Times choose(String name, Collection<Double> stored, OptionalDouble wanted) {
    List<Double> all = stored.stream().distinct().sorted().toList();
    if (wanted.isEmpty()) {
      return new Times(all, all.stream().mapToDouble(time -> time).max());
    }
    double time = wanted.getAsDouble();
    double nearest =
        all.stream()
            .min(Comparator.comparingDouble(one -> Math.abs(one - time)))
            .filter(one -> isSame(one, time))
            .orElseThrow(
                () ->
                    new StokesException(
                        "%s: there is no time %s; it has %s"
                            .formatted(name, Numbers.format(time), list(all))));
    return new Times(all, OptionalDouble.of(nearest));
  }

  static boolean isSame(double stored, double wanted) {
    return Math.abs(stored - wanted) <= SAME * Math.abs(wanted);
  }

  /** Some times in words. */
  public static String list(List<Double> times) {
    List<String> texts = times.stream().map(Numbers::format).toList();
    int n = texts.size();
    return n == 0
        ? "none"
        : n <= 2 * SHOWN
            ? String.join(", ", texts)
            : String.join(", ", texts.subList(0, SHOWN))
                + ", ..., "
                + String.join(", ", texts.subList(n - SHOWN, n));
  }
}

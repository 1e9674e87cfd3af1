package dev.stokes.symbolic.compile;

import dev.stokes.symbolic.interval.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Makes, evaluates and sums a block of digital-net points in a few vector loops. Not thread-safe.
 *
 * <p>It needs the module {@code jdk.incubator.vector}, and is slow until HotSpot has compiled it,
 * so it pays only on long runs. It gives the same bits as a {@link BlockEvaluator} whose values are
 * summed in {@value #CHAINS} interleaved chains, or else a sum that is not finite.
 */
public final class FusedLoop {
  /** The number of partial sums. Point i goes to chain i modulo this. */
  public static final int CHAINS = 8;

  /** Taken from a double in [1, 2), this leaves the middle of its interval of width 2^-52. */
  public static final double ALMOST_ONE = 1 - 0x1p-53;

  /** This many short calls take about as long as eight blocks. */
  private static final int REHEARSALS = 256;

  /** A longer program would take HotSpot several seconds to compile. */
  private static final int MAX_STEPS = 400;

  private final List<VectorLoop> loops;
  private final double[][] columns;

  private FusedLoop(Program program, List<Interval> sides, boolean onUnitCube) {
    loops = VectorSource.of(program, sides, onUnitCube);
    columns = new double[new ColumnLayout(program).count][BlockEvaluator.BLOCK];
  }

  /**
   * The loop for a program, if this JVM and the program's functions allow one.
   *
   * @param sides the range of each input in every call
   * @param onUnitCube whether every call has 0 for the lower ends and 1 for the widths
   */
  public static Optional<FusedLoop> of(Program program, List<Interval> sides, boolean onUnitCube) {
    boolean possible =
        program.size() <= MAX_STEPS
            && Arrays.stream(program.steps).allMatch(VectorSource::supports)
            && lanes() > 1
            && lanes() <= CHAINS;
    return possible ? Optional.of(new FusedLoop(program, sides, onUnitCube)) : Optional.empty();
  }

  /** The doubles in a vector, or 0 without the module. */
  static int lanes() {
    try {
      Object species =
          Class.forName(VectorLoop.MODULE + ".DoubleVector")
              .getField("SPECIES_PREFERRED")
              .get(null);
      return (int)
          Class.forName(VectorLoop.MODULE + ".VectorSpecies").getMethod("length").invoke(species);

    } catch (ReflectiveOperationException absent) {
      return 0;
    }
  }

  /**
   * Sums one block. Input j of point i is {@code lower[j] + width[j] * u}, where 1 + u is the
   * double whose bits are {@code bases[j] ^ offsets[j][i]}.
   *
   * @param sums receives the chains of the values, and then those of their absolute values
   */
  public void run(long[] bases, long[][] offsets, double[] lower, double[] width, double[] sums) {
    for (VectorLoop loop : loops) {
      loop.run(BlockEvaluator.BLOCK, bases, offsets, lower, width, columns, sums);
    }
  }

  /**
   * Calls each loop often, on a few points. HotSpot counts calls, so it compiles them after a
   * fraction of the work that whole blocks would take. It forgets a request that no calls have
   * followed for 50 ms.
   */
  public void rehearse(
      long[] bases, long[][] offsets, double[] lower, double[] width, double[] sums) {
    for (VectorLoop loop : loops) {
      for (int call = 0; call < REHEARSALS; call++) {
        loop.run(2 * CHAINS, bases, offsets, lower, width, columns, sums);
      }
    }
  }
}

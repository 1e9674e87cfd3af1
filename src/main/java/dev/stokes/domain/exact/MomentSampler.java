package dev.stokes.domain.exact;

import dev.stokes.Internal;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.ExactSum;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import dev.stokes.polynomial.PolynomialForm;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * Samples the integral of a polynomial form where its terms lie, with no formula compiled.
 *
 * <p>On a box, a simplex or a ball, the integral of a monomial is a product of integrals along one
 * axis each. Those are sampled once and shared by all terms, at a random point of each stratum and
 * at its mirror image. The axes' points are independent, so each replicate's product is unbiased.
 *
 * @hidden
 */
@Internal
public final class MomentSampler {
  /** The number of independent estimates. */
  public static final int REPLICATES = 32;

  private final PolynomialForm form;
  private final int totalDegree;
  private final Moments moments;
  private final boolean boundary;

  public MomentSampler(PolynomialForm form, Moments moments, boolean boundary) {
    this.form = form;
    totalDegree = form.terms().extent().totalDegree();
    this.moments = moments;
    this.boundary = boundary;
  }

  /**
   * What one round of points gives.
   *
   * @param values the estimates
   * @param rounding a bound on their rounding
   * @param size the root of the sum of the squared integrals of the terms' absolute values
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Round(double[] values, double rounding, double size) {}

  /** The number of axes. */
  public int axes() {
    return moments.dimension();
  }

  /** The fewest strata that resolve the highest power. */
  public long fewestStrata() {
    return 16 * (totalDegree + (long) axes());
  }

  /**
   * Samples with this many strata on each axis. The sums are exact, so partitions change no bit.
   */
  public Round sample(long key, int strata) {
    Shape shape = form.terms().shape();
    Axes axes = new Axes(moments, boundary, key, strata);
    List<ExactSum[]> parts = form.terms().fold(blocks -> axes.sum(shape, blocks));
    double[] totals = new double[REPLICATES + 2];
    Arrays.setAll(
        totals,
        i -> parts.stream().map(part -> part[i]).reduce(new ExactSum(), ExactSum::add).value());
    double steps = axes() * (2.0 * strata + 8) + 8.0 * totalDegree;
    return new Round(
        Arrays.copyOf(totals, REPLICATES),
        totals[REPLICATES] * steps * Math.ulp(1.0) + Double.MIN_NORMAL * (double) form.termCount(),
        Math.sqrt(totals[REPLICATES + 1]));
  }

  /** An integral along an axis: of a power of the coordinate, times a power of the room left. */
  private record Line(int axis, long power, long room, boolean across) {}

  private record Axes(Moments moments, boolean boundary, long key, int strata)
      implements Serializable {
    /** The replicates' sums, then those of the terms' sizes and of their squares. */
    ExactSum[] sum(Shape shape, Iterator<Block> blocks) {
      ExactSum[] sums =
          Stream.generate(ExactSum::new).limit(REPLICATES + 2).toArray(ExactSum[]::new);
      Map<Line, double[]> lines = new HashMap<>();
      double[] product = new double[REPLICATES + 1];
      TermMaps.Out add =
          (index, powers, c) -> {
            int across = boundary ? MomentSums.missingAxis(index) : -1;
            Arrays.fill(product, c.doubleValue() * (boundary ? Signs.of(across) : 1));
            long tail = 0;
            for (int axis = moments.dimension() - 1; axis >= 0; axis--) {
              long power = axis < powers.length ? powers[axis] : 0;
              power += axis == across && moments instanceof Moments.Ball ? 1 : 0;
              long room = moments instanceof Moments.Box ? 0 : tail;
              double[] line =
                  lines.computeIfAbsent(
                      new Line(axis, power, room, axis == across), this::integrate);
              for (int i = 0; i < product.length; i++) {
                product[i] *= line[i];
              }
              tail += power;
            }
            for (int i = 0; i < REPLICATES; i++) {
              sums[i].add(product[i]);
            }
            sums[REPLICATES].add(Math.abs(product[REPLICATES]));
            sums[REPLICATES + 1].add(product[REPLICATES] * product[REPLICATES]);
          };
      blocks.forEachRemaining(block -> TermMaps.forEach(shape, block, add));
      return sums;
    }

    /** The replicates of one integral, and then that of its absolute value. */
    private double[] integrate(Line line) {
      Tasks.stopIfCancelled();
      double[] values = new double[REPLICATES + 1];
      int after = moments.dimension() - 1 - line.axis();
      if (moments instanceof Moments.Simplex && line.across() && line.power() == 0) {
        return values; // The slanting face and the flat one cancel.
      }
      if (moments instanceof Moments.Box ? line.across() : boundary && after == 0) {
        Arrays.fill(values, atEnds(line));
        return values;
      }
      DoubleUnaryOperator integrand = integrand(line, line.room() + after - (boundary ? 1 : 0));
      for (int replicate = 0; replicate < REPLICATES; replicate++) {
        long stream = Hashes.random(Hashes.random(key, line.axis()), replicate);
        for (int stratum = 0; stratum < strata; stratum++) {
          double offset = (double) (Hashes.random(stream, stratum) >>> 11) * 0x1p-53;
          double a = integrand.applyAsDouble((stratum + offset) / strata);
          double b = integrand.applyAsDouble((stratum + 1 - offset) / strata);
          values[replicate] += (a + b) / (2.0 * strata);
          values[REPLICATES] += replicate == 0 ? (Math.abs(a) + Math.abs(b)) / (2.0 * strata) : 0;
        }
      }
      return values;
    }

    /** On a boundary, one coordinate is fixed by the others and is not sampled. */
    private double atEnds(Line line) {
      if (moments instanceof Moments.Box) {
        return moments.factor(line.axis(), (int) line.power(), true).doubleValue();
      }
      return moments instanceof Moments.Simplex ? 1 : line.power() % 2 == 0 ? 2 : 0;
    }

    /**
     * The integrand on [0, 1]. Later axes share what this one leaves, which has the given power.
     */
    private DoubleUnaryOperator integrand(Line line, long left) {
      double power = (double) line.power();
      if (moments instanceof Moments.Box box) {
        double from = box.from().get(line.axis()).doubleValue();
        double length = box.to().get(line.axis()).minus(box.from().get(line.axis())).doubleValue();
        return u -> length * Math.pow(from + length * u, power);
      }
      if (moments instanceof Moments.Simplex) {
        return u -> Math.pow(u, power) * Math.pow(1 - u, (double) left);
      }
      double sines = (double) left + (boundary ? 0 : 1);
      return u ->
          Math.PI * Math.pow(Math.cos(Math.PI * u), power) * Math.pow(Math.sin(Math.PI * u), sines);
    }
  }
}

package dev.stokes.domain.exact;

import dev.stokes.engine.spark.Tasks;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Denominator;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.Rational;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * The exact integral of some terms by their {@link Moments}. Reducing a fraction costs far more
 * than a product, so each axis's factors are put over one denominator, and terms add as whole
 * numbers.
 */
public final class MomentSums {
  private final Shape shape;
  private final Moments moments;
  private final boolean boundary;

  /** For each axis, the factors by twice the power, plus one if the flow is across the axis. */
  private final List<Map<Long, BigInteger>> factors = new ArrayList<>();

  private Rational denominator = Rational.ONE;

  private record Group(long totalDegree, BigInteger denominator) {}

  private MomentSums(Shape shape, Moments moments, boolean boundary) {
    this.shape = shape;
    this.moments = moments;
    this.boundary = boundary;
  }

  public static Rational of(
      Shape shape, Iterator<Block> blocks, Moments moments, boolean boundary) {
    Rational sum = Rational.ZERO;
    while (blocks.hasNext()) {
      Tasks.stopIfCancelled();
      Block block = blocks.next();
      MomentSums sums = new MomentSums(shape, moments, boundary);
      sums.tabulate(block);
      sum = sum.plus(sums.add(block));
    }
    return sum;
  }

  /** The axis, from 0, that a row of the boundary lacks. */
  public static int missingAxis(int[] index) {
    int axis = 0;
    while (axis < index.length && index[axis] == axis + 1) {
      axis++;
    }
    return axis;
  }

  private static long key(int[] powers, int axis, int across) {
    return 2L * (axis < powers.length ? powers[axis] : 0) + (axis == across ? 1 : 0);
  }

  private void tabulate(Block block) {
    List<Map<Long, Rational>> exact = new ArrayList<>();
    for (int axis = 0; axis < moments.dimension(); axis++) {
      exact.add(new HashMap<>());
    }
    TermMaps.forEach(
        shape,
        block,
        (index, powers, c) -> {
          int across = boundary ? missingAxis(index) : -1;
          for (int axis = 0; axis < exact.size(); axis++) {
            long key = key(powers, axis, across);
            if (!exact.get(axis).containsKey(key)) {
              exact.get(axis).put(key, moments.factor(axis, (int) (key / 2), key % 2 == 1));
            }
          }
        });
    for (Map<Long, Rational> ofAxis : exact) {
      Denominator common = Denominator.of(ofAxis.values());
      Map<Long, BigInteger> wholes = new HashMap<>();
      ofAxis.forEach((key, f) -> wholes.put(key, common.numerator(f)));
      factors.add(wholes);
      denominator = denominator.times(Rational.of(common.value(), BigInteger.ONE));
    }
  }

  private Rational add(Block block) {
    Map<Group, BigInteger> sums = new HashMap<>();
    TermMaps.forEach(
        shape,
        block,
        (index, powers, c) -> {
          int across = boundary ? missingAxis(index) : -1;
          BigInteger product = ((Rational) c).numerator();
          for (int axis = 0; axis < factors.size() && product.signum() != 0; axis++) {
            product = product.multiply(factors.get(axis).get(key(powers, axis, across)));
          }
          if (product.signum() != 0) {
            boolean negative = boundary && Signs.of(across) < 0;
            Group group = new Group(Monomials.degree(powers), ((Rational) c).denominator());
            sums.merge(group, negative ? product.negate() : product, BigInteger::add);
          }
        });
    Map<Long, Rational> byDegree = new HashMap<>();
    sums.forEach(
        (group, sum) ->
            byDegree.merge(
                group.totalDegree(), Rational.of(sum, group.denominator()), Rational::plus));
    return byDegree.entrySet().stream()
        .map(part -> part.getValue().times(moments.scale(part.getKey(), boundary)))
        .reduce(Rational.ZERO, Rational::plus)
        .dividedBy(denominator);
  }
}

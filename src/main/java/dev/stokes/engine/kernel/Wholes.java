package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Denominator;
import dev.stokes.engine.term.Rationals;
import dev.stokes.number.Rational;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A block of exact numbers as whole ones over a common denominator. A residue becomes the whole
 * number nearest zero.
 *
 * @param block the rows, with the whole numbers as rational coefficients
 * @param denominator what they are to be divided by
 * @param sum a bound on the sum of their sizes
 * @param largest a bound on each one's size
 */
record Wholes(Block block, BigInteger denominator, BigInteger sum, BigInteger largest) {
  private static final Coefficients RATIONALS = new Rationals();

  /** Null if the common denominator has more than this many bits. */
  static @Nullable Wholes of(Block block, Coefficients coefficients, int maxBits) {
    int modulus = coefficients.kind().modulus();
    if (modulus != 0) {
      double[] nearest = new double[block.size()];
      Arrays.setAll(nearest, t -> Math.IEEEremainder(block.coefficient(t), modulus));
      return measured(block.with(nearest), BigInteger.ONE);
    }
    Denominator common = Denominator.ONE;
    for (int term = 0; block.hasHandles() && term < block.size(); term++) {
      common = common.with(number(block, term));
      if (common.value().bitLength() > maxBits) {
        return null;
      }
    }
    Rational scale = Rational.of(common.value(), BigInteger.ONE);
    return measured(
        block.hasHandles() ? block.withRationals(t -> number(block, t).times(scale)) : block,
        common.value());
  }

  private static Rational number(Block block, int term) {
    return (Rational) RATIONALS.number(block, term);
  }

  private static Wholes measured(Block block, BigInteger denominator) {
    BigInteger sum = BigInteger.ZERO;
    BigInteger largest = BigInteger.ZERO;
    if (block.hasHandles()) {
      for (int term = 0; term < block.size(); term++) {
        BigInteger size = number(block, term).numerator().abs();
        sum = sum.add(size);
        largest = largest.max(size);
      }
      return new Wholes(block, denominator, sum, largest);
    }
    // In two halves, each of which adds up within a long.
    long high = 0;
    long low = 0;
    long max = 0;
    for (double coefficient : block.coefficients()) {
      long size = (long) Math.abs(coefficient);
      high += size >>> 26;
      low += size & ((1 << 26) - 1);
      max = Math.max(max, size);
    }
    sum = BigInteger.valueOf(high).shiftLeft(26).add(BigInteger.valueOf(low));
    return new Wholes(block, denominator, sum, BigInteger.valueOf(max));
  }

  Block modulo(PrimeLane lane) {
    double[] residues = new double[block.size()];
    Arrays.setAll(
        residues,
        t ->
            block.hasHandles()
                ? lane.of(number(block, t).numerator())
                : lane.of(block.coefficient(t)));
    return block.with(residues);
  }
}

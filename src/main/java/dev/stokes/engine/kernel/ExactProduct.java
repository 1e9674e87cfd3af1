package dev.stokes.engine.kernel;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Rationals;
import dev.stokes.engine.term.Reals;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;

/**
 * One share of a product of rationals or residues, by the kernels for doubles.
 *
 * <p>Each factor is made whole by its common denominator. A row of the result takes at most one
 * partner for each term of either factor, so no sum on the way to it exceeds the sum of one
 * factor's sizes times the other's largest. If that bound is below 2^52, plain doubles are exact.
 * Dense polynomials reach about 2^100 in one pass. Otherwise the kernel runs modulo enough primes
 * to exceed four times the bound, and Garner's method gives each number.
 */
record ExactProduct(Kernel kernel, Product product, Block small, Block large, Share share) {
  private static final int EXACT_BITS = 52;
  private static final int MAX_BITS = PrimeLane.BITS * PrimeLane.LARGE.size() - 2;

  /** Fewer pairs than this are multiplied before their factors would be converted. */
  private static final int FEW_PAIRS = 16;

  Iterator<Block> blocks() {
    Coefficients coefficients = product.result().coefficients();
    if ((long) small.size() * large.size() < FEW_PAIRS) {
      return termByTerm();
    }
    Wholes a = Wholes.of(small, coefficients, MAX_BITS);
    Wholes b = Wholes.of(large, coefficients, MAX_BITS);
    if (a == null || b == null) {
      return termByTerm();
    }
    int bits = a.sum().multiply(b.largest()).min(a.largest().multiply(b.sum())).bitLength();
    int modulus = coefficients.kind().modulus();
    if (modulus != 0) {
      PrimeLane lane = PrimeLane.alone(modulus, Math.min(small.size(), large.size()));
      return Iterators.map(
          bits <= EXACT_BITS ? run(Reals.DOUBLES, a.block(), b.block()) : run(lane, a, b),
          block -> reduced(block, lane));
    }
    BigInteger denominator = a.denominator().multiply(b.denominator());
    if (bits <= EXACT_BITS) {
      return Iterators.map(
          run(Reals.DOUBLES, a.block(), b.block()), block -> divided(block, denominator));
    }
    if (kernel == Kernel.DENSE_POWERS
        && !a.block().hasHandles()
        && !b.block().hasHandles()
        && DensePowerKernel.isExact(Math.min(small.size(), large.size()), bits)) {
      DensePowerKernel wide =
          new DensePowerKernel(product.with(Reals.DOUBLES), a.block(), b.block(), share, true);
      if (wide.pays()) {
        return Iterators.map(Iterators.until(wide), block -> divided(block, denominator));
      }
    }
    return bits <= MAX_BITS
        ? byPrimes(a, b, (bits + 1) / PrimeLane.BITS + 1, denominator)
        : termByTerm();
  }

  private Iterator<Block> run(Coefficients arithmetic, Block a, Block b) {
    return kernel.multiply(product.with(arithmetic), a, b, share);
  }

  private Iterator<Block> run(PrimeLane lane, Wholes a, Wholes b) {
    return run(lane, a.modulo(lane), b.modulo(lane));
  }

  private static Block reduced(Block block, PrimeLane lane) {
    double[] residues = new double[block.size()];
    for (int term = 0; term < residues.length; term++) {
      long residue = (long) lane.balanced(block.coefficient(term));
      residues[term] = (double) (residue + ((residue >> 63) & lane.prime()));
    }
    return block.with(residues).checked();
  }

  private static Block divided(Block block, BigInteger denominator) {
    if (denominator.equals(BigInteger.ONE)) {
      return block;
    }
    if (denominator.bitLength() >= Long.SIZE || block.hasHandles()) {
      Rationals wholes = new Rationals();
      return block.withRationals(
          term -> Rational.of(wholes.number(block, term).numerator(), denominator));
    }
    long divisor = denominator.longValue();
    return block.withRationals(term -> Rational.of((long) block.coefficient(term), divisor));
  }

  private Iterator<Block> byPrimes(Wholes a, Wholes b, int primes, BigInteger denominator) {
    List<PrimeLane> lanes = PrimeLane.LARGE.subList(0, primes);
    List<Iterator<Block>> runs = lanes.stream().map(lane -> run(lane, a, b)).toList();
    Garner garner = new Garner(lanes);
    return Iterators.until(
        () -> {
          if (!runs.get(0).hasNext()) {
            return null;
          }
          Block[] residues = runs.stream().map(Iterator::next).toArray(Block[]::new);
          return garner.fractions(residues, denominator).checked();
        });
  }

  /** For few terms, and for numbers so long that their arithmetic is all the cost. */
  private Iterator<Block> termByTerm() {
    Coefficients coefficients = product.result().coefficients();
    Keys keys = product.result().keys();
    Block left = product.smallIsLeft() ? small : large;
    Block right = product.smallIsLeft() ? large : small;
    Table sums = Table.of(product.result());
    int[] row = new int[product.result().degree()];
    int[] b = new int[right.degree()];
    for (int i = 0; i < left.size(); i++) {
      share.checkpoint().run();
      int[] a = left.row(i);
      Number factor = coefficients.number(left, i);
      for (int j = 0; j < right.size(); j++) {
        int sign = keys.multiply(a, 0, a.length, right.row(j, b), 0, b.length, row, 0);
        if (sign != 0 && share.owns(keys.hash(row, 0, row.length))) {
          NumberKind kind = coefficients.kind();
          sums.addNumber(row, kind.scaled(kind.times(factor, coefficients.number(right, j)), sign));
        }
      }
    }
    return List.of(sums.drain()).iterator();
  }
}

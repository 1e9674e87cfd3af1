package dev.stokes.engine.spark;

import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.NumberExpansion;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Subsets;
import dev.stokes.number.NumberKind;
import java.io.Serializable;

/** The engine's packed terms as indices, powers and numbers, and linear maps given in those. */
public final class TermMaps {
  private static final int MAX_BYTES_OF_A_WEIGHT = 32 << 20;

  private TermMaps() {}

  /** Takes terms. It keeps neither array. */
  public interface Out {
    void add(int[] index, int[] powers, Number coefficient);
  }

  /**
   * The image of one term. It may change the arrays, which have room for the result's variables.
   */
  public interface Rule extends Serializable {
    void apply(int[] index, int[] powers, Number coefficient, Out out);
  }

  /** Sums the images of the terms, of which each has at most {@code fanOut}. */
  public static Terms of(Terms source, Shape result, double fanOut, Rule rule) {
    return source.expandNumbers(result, fanOut, false, packed(source, result, rule));
  }

  /** For a rule under which no two terms meet, so that Spark shuffles nothing. */
  public static Terms oneToOne(Terms source, Shape result, Rule rule) {
    return source.expandNumbers(result, 1, true, packed(source, result, rule));
  }

  /**
   * For a rule that only trades an x_j for a dx_j, or back. Terms of one weight differ only in
   * their indices, so they fit a task unless there can be very many rows of those.
   */
  public static Terms keepingWeights(Terms source, Shape result, double fanOut, Rule rule) {
    Monomials keys = Monomials.of(source.shape());
    double rows = Subsets.count(keys.dimension(), source.shape().indices());
    return keys.words() == 0 || result.bytes(rows * fanOut) > MAX_BYTES_OF_A_WEIGHT
        ? of(source, result, fanOut, rule)
        : source.expandGraded(result, fanOut, keys::hashOfWeight, packed(source, result, rule));
  }

  private static NumberExpansion packed(Terms source, Shape result, Rule rule) {
    Monomials from = Monomials.of(source.shape());
    Shape shape = source.shape();
    int variables = Math.max(from.variables(), Monomials.of(result).variables());
    return (row, coefficient, out) -> {
      int[] room = new int[result.degree()];
      rule.apply(
          shape.index(row),
          from.unpack(row, new int[variables]),
          coefficient,
          (index, powers, c) -> {
            if (!NumberKind.isZero(c)) {
              out.addNumber(result.row(index, powers, room), c);
            }
          });
    };
  }

  /** The same terms within other bounds, which must hold for them. */
  public static Terms repacked(Terms source, Monomials bounds) {
    Shape shape = source.shape();
    if (Monomials.of(shape).packsLike(bounds)) {
      return bounds.words() == 0 ? source : source.withKeys(bounds);
    }
    if (source instanceof SparkTerms remote && remote.hasSmallCopy()) {
      // The driver's copy spares the jobs that would count and collect the result.
      return repacked(remote.collect(), bounds).on(remote.cluster().spark());
    }
    return oneToOne(
        source,
        bounds.shape(!shape.isTensor(), shape.coefficients(), shape.indices()),
        (index, powers, c, out) -> out.add(index, powers, c));
  }

  /** The terms of a multivector or a constant form under other keys, in rows of some length. */
  public static Terms repacked(Terms source, Blades keys, int length) {
    Shape shape = source.shape();
    return shape.keys() instanceof Blades own
            && own.isPacked() == keys.isPacked()
            && shape.degree() == length
        ? source.withKeys(keys)
        : oneToOne(
            source,
            keys.shape(shape.coefficients()).with(length, Integer.MAX_VALUE),
            (index, powers, c, out) -> out.add(index, powers, c));
  }

  /** The terms packed as tightly as they can be: constant ones have plain rows. */
  public static Terms tight(Terms terms) {
    return terms.shape().keys() instanceof Monomials ? repacked(terms, terms.extent()) : terms;
  }

  /** Visits the terms of a block. The array of powers is used again. */
  public static void forEach(Shape shape, Block block, Out visitor) {
    Monomials keys = Monomials.of(shape);
    int[] row = new int[shape.degree()];
    int[] powers = new int[keys.variables()];
    for (int term = 0; term < block.size(); term++) {
      block.row(term, row);
      visitor.add(
          shape.index(row), keys.unpack(row, powers), shape.coefficients().number(block, term));
    }
  }
}

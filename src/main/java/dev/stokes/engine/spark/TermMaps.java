package dev.stokes.engine.spark;

import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.NumberExpansion;
import dev.stokes.engine.term.NumberSink;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Subsets;
import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;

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
    Monomials to = Monomials.of(result);
    int indices = source.shape().indices();
    int variables = Math.max(from.variables(), to.variables());
    return (row, coefficient, out) ->
        rule.apply(
            Arrays.copyOf(row, indices),
            from.unpack(row, new int[variables]),
            coefficient,
            packing(to, result.degree(), out));
  }

  /** Packs terms whose indices are valid and within the keys' bounds. */
  public static Out packing(Monomials keys, int length, NumberSink out) {
    int[] row = new int[length];
    return (index, powers, coefficient) -> {
      if (!NumberKind.isZero(coefficient)) {
        System.arraycopy(index, 0, row, 0, index.length);
        keys.pack(powers, row);
        out.addNumber(row, coefficient);
      }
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

  /** Visits the terms of a block, in arrays that are used again. */
  public static void forEach(Shape shape, Block block, Out visitor) {
    Monomials keys = Monomials.of(shape);
    Coefficients coefficients = shape.coefficients();
    int[] row = new int[shape.degree()];
    int[] index = new int[shape.indices()];
    int[] powers = new int[keys.variables()];
    for (int term = 0; term < block.size(); term++) {
      System.arraycopy(block.row(term, row), 0, index, 0, index.length);
      visitor.add(index, keys.unpack(row, powers), coefficients.number(block, term));
    }
  }

  /** The least bounds that hold for some terms. It takes a pass unless they are constant. */
  public static Monomials extent(Terms terms) {
    Shape shape = terms.shape();
    if (Monomials.of(shape).words() == 0) {
      return new Monomials(0, terms.maxIndex(), 0);
    }
    return terms.fold(blocks -> extent(shape, blocks)).stream()
        .reduce(new Monomials(0, 0, 0), TermMaps::covering);
  }

  private static Monomials extent(Shape shape, Iterator<Block> blocks) {
    int[] most = new int[3];
    // Reading the numbers would take longer than all the rest.
    Shape rowsOnly = shape.with(Coefficients.of(NumberKind.DOUBLES));
    blocks.forEachRemaining(
        block ->
            forEach(
                rowsOnly,
                block,
                (index, powers, c) -> {
                  int degree = 0;
                  for (int j = 0; j < powers.length; j++) {
                    degree += powers[j];
                    most[0] = powers[j] > 0 ? Math.max(most[0], j + 1) : most[0];
                  }
                  most[1] = Math.max(most[1], Rows.max(index));
                  most[2] = Math.max(most[2], degree);
                }));
    return new Monomials(most[0], most[1], most[2]);
  }

  /** Bounds that hold for a sum. */
  public static Monomials covering(Monomials a, Monomials b) {
    return a.joined(b, Math.max(a.totalDegree(), b.totalDegree()));
  }

  public static long total(int[] powers) {
    long total = 0;
    for (int power : powers) {
      total += power;
    }
    return total;
  }
}

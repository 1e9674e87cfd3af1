package dev.stokes.cohomology;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Denominator;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The structure equations of a Lie algebra, on forms as bit masks.
 *
 * <p>Over the rationals all constants are multiplied by one number that makes them whole. That
 * scales d, and so changes no kernel and no image.
 */
final class Equations implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Sums of constants of this size fit a long. */
  private static final int SMALL_BITS = 50;

  final int n;
  final NumberKind kind;

  /** What d has been multiplied by. */
  final Number scale;

  /** For each generator, the masks of the terms of its derivative. */
  final long[][] pairs;

  private final BigInteger[][] constants;
  private final long[][] small;
  private final boolean areSmall;

  /** For each such term, the bits that its two factors cross on the way to their places. */
  private final long[][] crossings;

  /** Takes the terms of d of a form. */
  interface Image {
    void add(long mask, long coefficient);

    void add(long mask, BigInteger coefficient);
  }

  /** Takes each generator's terms, by their masks. */
  Equations(NumberKind kind, List<Map<Long, Rational>> derivatives) {
    n = derivatives.size();
    this.kind = kind;
    Denominator common =
        Denominator.of(derivatives.stream().flatMap(terms -> terms.values().stream()).toList());
    scale = kind.of(Rational.of(common.value(), BigInteger.ONE));
    pairs =
        derivatives.stream()
            .map(terms -> terms.keySet().stream().mapToLong(mask -> mask).toArray())
            .toArray(long[][]::new);
    constants =
        derivatives.stream()
            .map(terms -> terms.values().stream().map(common::numerator).toArray(BigInteger[]::new))
            .toArray(BigInteger[][]::new);
    small =
        Stream.of(constants)
            .map(row -> Stream.of(row).mapToLong(BigInteger::longValue).toArray())
            .toArray(long[][]::new);
    areSmall = Stream.of(constants).flatMap(Stream::of).allMatch(c -> c.bitLength() <= SMALL_BITS);
    crossings = new long[n][];
    Arrays.setAll(
        crossings,
        i ->
            LongStream.of(pairs[i])
                .map(pair -> Signs.crossingWord(pair) ^ Signs.crossingWord(1L << i))
                .toArray());
  }

  /** The terms of d of a basis form. One mask may come more than once. */
  void apply(long mask, Image out) {
    for (long left = mask; left != 0; left &= left - 1) {
      int i = Long.numberOfTrailingZeros(left);
      long rest = mask ^ 1L << i;
      long[] own = pairs[i];
      for (int term = 0; term < own.length; term++) {
        if ((own[term] & rest) == 0) {
          int sign = Signs.of(Long.bitCount(crossings[i][term] & rest));
          if (areSmall) {
            out.add(rest | own[term], sign * small[i][term]);
          } else {
            out.add(rest | own[term], sign < 0 ? constants[i][term].negate() : constants[i][term]);
          }
        }
      }
    }
  }

  /** The derivative of a form. */
  SortedMap<Long, Number> d(Map<Long, Number> form) {
    SortedMap<Long, Number> sum = new TreeMap<>();
    form.forEach(
        (source, c) ->
            apply(
                source,
                new Image() {
                  @Override
                  public void add(long mask, long coefficient) {
                    add(mask, BigInteger.valueOf(coefficient));
                  }

                  @Override
                  public void add(long mask, BigInteger coefficient) {
                    sum.merge(
                        mask,
                        kind.divide(
                            kind.times(c, kind.of(Rational.of(coefficient, BigInteger.ONE))),
                            scale),
                        kind::plus);
                  }
                }));
    sum.values().removeIf(NumberKind::isZero);
    return sum;
  }

  /** Refuses equations whose d² is not 0. */
  void checkJacobi() {
    for (int i = 0; i < n; i++) {
      SortedMap<Long, Number> twice = d(d(Map.of(1L << i, kind.of(1))));
      if (!twice.isEmpty()) {
        int[] triple = indices(twice.firstKey());
        throw new StokesException(
            "these are no structure equations: Jacobi's identity fails on the triple (%d, %d, %d), since d(d(dx%d)) has a term in dx%d^dx%d^dx%d"
                .formatted(
                    triple[0], triple[1], triple[2], i + 1, triple[0], triple[1], triple[2]));
      }
    }
  }

  /** Whether every form of degree n − 1 is closed, which gives Poincaré's duality. */
  boolean isUnimodular() {
    return IntStream.range(0, n)
        .allMatch(i -> d(Map.of(((1L << n) - 1) ^ 1L << i, kind.of(1))).isEmpty());
  }

  /** The mean number of terms in d of a basis form. */
  double meanTerms() {
    return 1 + Stream.of(pairs).mapToInt(own -> own.length).sum() / 8.0;
  }

  /** The summands that share no generator. */
  List<Equations> summands() {
    List<Long> groups = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      long linked = LongStream.of(pairs[i]).reduce(1L << i, (a, b) -> a | b);
      long joined =
          groups.stream().filter(group -> (group & linked) != 0).reduce(linked, (a, b) -> a | b);
      groups.removeIf(group -> (group & linked) != 0);
      groups.add(joined);
    }
    return groups.stream().map(this::within).toList();
  }

  private Equations within(long group) {
    LongUnaryOperator renumbered =
        mask ->
            IntStream.of(indices(mask))
                .mapToLong(j -> 1L << Long.bitCount(group & ((1L << (j - 1)) - 1)))
                .sum();
    List<Map<Long, Rational>> derivatives = new ArrayList<>();
    for (int i : indices(group)) {
      Map<Long, Rational> terms = new TreeMap<>();
      for (int term = 0; term < pairs[i - 1].length; term++) {
        terms.put(
            renumbered.applyAsLong(pairs[i - 1][term]),
            Rational.of(constants[i - 1][term], BigInteger.ONE));
      }
      derivatives.add(terms);
    }
    return new Equations(kind, derivatives);
  }

  static int[] indices(long mask) {
    return BitSet.valueOf(new long[] {mask}).stream().map(bit -> bit + 1).toArray();
  }
}

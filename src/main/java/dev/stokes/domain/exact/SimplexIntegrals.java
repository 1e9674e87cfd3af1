package dev.stokes.domain.exact;

import dev.stokes.StokesException;
import dev.stokes.domain.Chain;
import dev.stokes.engine.spark.Parts;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Denominator;
import dev.stokes.engine.term.Factorials;
import dev.stokes.engine.term.Iterators;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Matrices;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.mesh.Patch;
import dev.stokes.mesh.Polygons;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.PolynomialForm;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The exact integral of some terms over cells. On a k-simplex, x^e dx_I gives the minor I of the
 * edges, times e! / (|e| + k)!, times the coefficient of t^e in the product over the vertices v of
 * 1 / (1 − t·v) (Baldoni and others, 2011). Each cell is scaled to whole coordinates.
 */
public final class SimplexIntegrals {
  private static final int MONOMIAL_BYTES = 400;

  private final int n;
  private final int k;

  /** The monomials in use and all their divisors, each after its own. */
  private final Map<List<Integer>, Integer> numbers = new HashMap<>();

  /** For each monomial, pairs of a variable in it and the number of the monomial without that. */
  private final List<int[]> divisors = new ArrayList<>();

  private final List<Integer> degrees = new ArrayList<>();

  /** For each row and monomial, the coefficient times e! / (|e| + k)!. */
  private final Map<List<Integer>, Map<Integer, Rational>> weights = new HashMap<>();

  /** The same weights over {@link #denominator}. */
  private final Map<List<Integer>, Map<Integer, BigInteger>> wholes = new HashMap<>();

  private Denominator denominator = Denominator.ONE;
  private final Map<BigInteger, BigInteger> sumsByDenominator = new HashMap<>();

  private SimplexIntegrals(Shape shape, Block terms, int n) {
    this.n = n;
    k = shape.indices();
    TermMaps.forEach(
        shape,
        terms,
        (index, powers, c) -> {
          Rational weight = ((Rational) c).dividedBy(Factorials.of(Monomials.degree(powers) + k));
          for (int power : powers) {
            weight = weight.times(Factorials.of(power));
          }
          weights.computeIfAbsent(boxed(index), row -> new HashMap<>()).put(number(powers), weight);
          denominator = denominator.with(weight);
        });
    weights.forEach(
        (row, ofRow) -> {
          Map<Integer, BigInteger> numerators = new HashMap<>();
          ofRow.forEach(
              (monomial, weight) -> numerators.put(monomial, denominator.numerator(weight)));
          wholes.put(row, numerators);
        });
  }

  /**
   * Whichever of the form and the mesh Spark holds stays there, and the other goes to its tasks.
   */
  public static Rational integrate(PolynomialForm form, Chain mesh) {
    Shape shape = form.terms().shape();
    int n = mesh.ambientDimension();
    Parts<Patch> cells = mesh.cells().cells().flatMap(patch -> Polygons.cut(patch, n, true));
    if (cells.sum("kinds of cell", patch -> patch.kind().isAffine() ? 0 : patch.size()) > 0) {
      throw new StokesException(
          "--method exact needs straight simplices or flat polygons, and the mesh has other cells");
    }
    List<Rational> parts = new ArrayList<>();
    if (cells.cluster().isEmpty()) {
      List<Patch> all = Iterators.toList(cells.iterator());
      parts.addAll(form.terms().fold(blocks -> sum(shape, blocks, n, all)));
    } else {
      for (Iterator<Block> blocks = form.terms().iterator(); blocks.hasNext(); ) {
        Block terms = blocks.next();
        parts.addAll(
            cells.fold(
                "an exact integral", some -> sum(shape, List.of(terms).iterator(), n, () -> some)));
      }
    }
    return parts.stream().reduce(Rational.ZERO, Rational::plus);
  }

  private static Rational sum(Shape shape, Iterator<Block> terms, int n, Iterable<Patch> cells) {
    Rational total = Rational.ZERO;
    while (terms.hasNext()) {
      SimplexIntegrals sums = new SimplexIntegrals(shape, terms.next(), n);
      cells.forEach(
          patch -> IntStream.range(0, patch.size()).forEach(cell -> sums.addCell(patch, cell)));
      for (var part : sums.sumsByDenominator.entrySet()) {
        total =
            total.plus(
                Rational.of(part.getValue(), part.getKey().multiply(sums.denominator.value())));
      }
    }
    return total;
  }

  private static List<Integer> boxed(int[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  /** Numbers a monomial's divisors in lexicographic order, and returns its own number. */
  private int number(int[] powers) {
    Integer known = numbers.get(boxed(powers));
    if (known != null) {
      return known;
    }
    int[] divisor = new int[powers.length];
    for (int turning = 0; turning >= 0; ) {
      numbers.computeIfAbsent(boxed(divisor), added -> register(divisor));
      for (turning = powers.length - 1;
          turning >= 0 && ++divisor[turning] > powers[turning];
          turning--) {
        divisor[turning] = 0;
      }
    }
    return Objects.requireNonNull(numbers.get(boxed(powers)));
  }

  private int register(int[] powers) {
    if (Integer.bitCount(divisors.size()) == 1) {
      Limits.checkFitsOneProcess(
          "the table of the monomials' divisors", (double) MONOMIAL_BYTES * divisors.size());
    }
    IntStream.Builder pairs = IntStream.builder();
    for (int j = 0; j < powers.length; j++) {
      if (powers[j]-- > 0) {
        pairs.add(j).add(Objects.requireNonNull(numbers.get(boxed(powers))));
      }
      powers[j]++;
    }
    divisors.add(pairs.build().toArray());
    degrees.add((int) Monomials.degree(powers));
    return divisors.size() - 1;
  }

  private void addCell(Patch patch, int cell) {
    Tasks.stopIfCancelled();
    Rational[][] corners = new Rational[k + 1][n];
    Denominator scale = Denominator.ONE;
    for (int v = 0; v < k + 1; v++) {
      for (int j = 0; j < n; j++) {
        corners[v][j] = Rational.from(patch.value(cell, v, j));
        scale = scale.with(corners[v][j]);
      }
    }
    BigInteger[][] points = new BigInteger[k + 1][n];
    Number[][] edges = new Number[n][k];
    for (int v = 0; v < k + 1; v++) {
      for (int j = 0; j < n; j++) {
        points[v][j] = scale.numerator(corners[v][j]);
        if (v > 0) {
          edges[j][v - 1] = Rational.of(points[v][j].subtract(points[0][j]), BigInteger.ONE);
        }
      }
    }
    BigInteger[] series = series(points);
    Rational weight = Rational.from(patch.weights()[cell]);
    Map<Integer, BigInteger> byDegree = new HashMap<>();
    wholes.forEach(
        (row, ofRow) -> {
          int[] index = row.stream().mapToInt(Integer::intValue).toArray();
          BigInteger minor =
              ((Rational) Matrices.minor(NumberKind.RATIONALS, edges, index)).numerator();
          ofRow.forEach(
              (monomial, whole) ->
                  byDegree.merge(
                      degrees.get(monomial),
                      whole.multiply(series[monomial]).multiply(minor),
                      BigInteger::add));
        });
    for (var part : byDegree.entrySet()) {
      sumsByDenominator.merge(
          scale.value().pow(part.getKey() + k).multiply(weight.denominator()),
          part.getValue().multiply(weight.numerator()),
          BigInteger::add);
    }
  }

  /** The coefficient of each monomial in the product of 1 / (1 − t·v). */
  private BigInteger[] series(BigInteger[][] points) {
    BigInteger[] series = new BigInteger[divisors.size()];
    Arrays.setAll(series, monomial -> monomial == 0 ? BigInteger.ONE : BigInteger.ZERO);
    for (BigInteger[] point : points) {
      for (int monomial = 1; monomial < series.length; monomial++) {
        int[] pairs = divisors.get(monomial);
        for (int i = 0; i < pairs.length; i += 2) {
          series[monomial] = series[monomial].add(point[pairs[i]].multiply(series[pairs[i + 1]]));
        }
      }
    }
    return series;
  }
}

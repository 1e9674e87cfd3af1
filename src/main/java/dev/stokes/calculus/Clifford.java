package dev.stokes.calculus;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Signs;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.normal.NormalForm;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Multivectors whose coefficients are formulas, each as a list of forms of ascending degrees.
 *
 * @param exact whether no number is ever rounded
 */
public record Clifford(boolean exact) {
  private static final int MAX_PAIRS = 1_000_000;

  /** Gathers terms of any degrees. */
  private final class Grades {
    private final SortedMap<Integer, FormulaForm.Sum> sums = new TreeMap<>();

    void add(int[] row, Expr coefficient) {
      sums.computeIfAbsent(row.length, k -> new FormulaForm.Sum(k, exact)).add(row, coefficient);
    }

    List<FormulaForm> parts() {
      return sums.values().stream()
          .map(FormulaForm.Sum::build)
          .filter(part -> part.termCount() > 0)
          .toList();
    }
  }

  private static SortedMap<int[], Expr> terms(List<FormulaForm> parts) {
    SortedMap<int[], Expr> terms = new TreeMap<>(Blades.ORDER);
    parts.forEach(part -> terms.putAll(part.terms()));
    return terms;
  }

  /** The sum of forms of any degrees, without the parts that are zero. */
  public List<FormulaForm> sum(List<FormulaForm> parts) {
    Grades sum = new Grades();
    parts.forEach(part -> part.terms().forEach(sum::add));
    return sum.parts();
  }

  /** The part of one degree. */
  public FormulaForm grade(List<FormulaForm> parts, int degree) {
    return parts.stream()
        .filter(part -> part.degree() == degree)
        .findAny()
        .orElse(new FormulaForm.Sum(degree, exact).build());
  }

  /** The multivector with the order of each term's factors turned round. */
  public List<FormulaForm> reverse(List<FormulaForm> parts) {
    return parts.stream()
        .map(part -> part.map(c -> c.times(Signs.ofReversal(part.degree()))))
        .toList();
  }

  /**
   * A product of two multivectors.
   *
   * @param signature the squares of the dx_i, or none for 1
   */
  public List<FormulaForm> product(
      List<FormulaForm> left, List<FormulaForm> right, Blades.Pairs pairs, List<Expr> signature) {
    SortedMap<int[], Expr> lefts = terms(left);
    SortedMap<int[], Expr> rights = terms(right);
    if ((long) lefts.size() * rights.size() > MAX_PAIRS) {
      throw new StokesException(
          "a product of multivectors that hold formulas may pair %s terms at most"
              .formatted(Numbers.count(MAX_PAIRS)));
    }
    Stream.concat(left.stream(), right.stream())
        .forEach(part -> Blades.checkSignature(signature.size(), part.largestIndex()));
    Blades keys = Blades.keepingSquares(pairs);
    Grades products = new Grades();
    lefts.forEach(
        (a, f) ->
            rights.forEach(
                (b, g) -> {
                  int[] row = new int[a.length + b.length];
                  int sign = keys.multiply(a, 0, a.length, b, 0, b.length, row, 0);
                  if (sign != 0) {
                    List<Expr> factors = new ArrayList<>(List.of(Expr.constant(sign), f, g));
                    int[] rest =
                        Blades.withoutSquares(
                            row,
                            i ->
                                factors.add(signature.isEmpty() ? Expr.ONE : signature.get(i - 1)));
                    products.add(rest, Expr.product(factors));
                  }
                }));
    return products.parts();
  }

  /**
   * For each component K of nF in R^n, the flux of the vector whose i-th entry is (dx_i F)_K. It
   * integrates over a boundary to that component of ∮ nF dS, and its d is that component of ∇F dV.
   */
  private SortedMap<int[], FormulaForm> fluxes(List<FormulaForm> parts, int n) {
    SortedMap<int[], List<Expr>> vectors = new TreeMap<>(Blades.ORDER);
    for (int i : IntStream.range(0, n).toArray()) {
      FormulaForm axis = FormulaForm.term(Expr.ONE, exact, i + 1);
      terms(product(List.of(axis), parts, Blades.Pairs.ALL, List.of()))
          .forEach(
              (row, c) ->
                  vectors
                      .computeIfAbsent(
                          row, key -> new ArrayList<>(Collections.nCopies(n, Expr.ZERO)))
                      .set(i, c));
    }
    Geometry space = Geometry.euclidean(n, exact ? NormalForm.EXACT : NormalForm.DOUBLES);
    SortedMap<int[], FormulaForm> fluxes = new TreeMap<>(Blades.ORDER);
    vectors.forEach((row, vector) -> fluxes.put(row, space.flux(vector)));
    return fluxes;
  }

  /**
   * Both sides of the fundamental theorem for one component.
   *
   * @param row the component
   * @param flux the form on the boundary
   * @param claimed the form to integrate inside in place of its derivative, or null
   */
  public record Sides(List<Integer> row, FormulaForm flux, @Nullable FormulaForm claimed) {}

  /** The theorem on a domain of dimension k in R^n, for each component that either side has. */
  public List<Sides> theorem(
      List<FormulaForm> parts, @Nullable List<FormulaForm> claimed, int k, int n) {
    if (k != n || k == 0) {
      throw new StokesException(
          "the Clifford form of the theorem needs a domain of full dimension, but this has dimension %d in R^%d"
              .formatted(k, n));
    }
    List<FormulaForm> given = claimed == null ? List.of() : claimed;
    int used =
        Stream.concat(parts.stream(), given.stream())
            .mapToInt(Form::dimension)
            .reduce(0, Math::max);
    if (used > n) {
      throw new StokesException(
          "the multivector uses index " + used + ", but the domain lies in R^" + n);
    }
    SortedMap<int[], FormulaForm> fluxes = fluxes(parts, n);
    FormulaForm none = new FormulaForm.Sum(n - 1, exact).build();
    terms(given).keySet().forEach(row -> fluxes.putIfAbsent(row, none));
    if (fluxes.isEmpty()) {
      fluxes.put(new int[0], none);
    }
    int[] volume = IntStream.rangeClosed(1, n).toArray();
    List<Sides> sides = new ArrayList<>();
    fluxes.forEach(
        (row, flux) -> {
          FormulaForm inside =
              FormulaForm.term(grade(given, row.length).coefficient(row), exact, volume);
          sides.add(
              new Sides(IntStream.of(row).boxed().toList(), flux, claimed == null ? null : inside));
        });
    return sides;
  }
}

package dev.stokes.polynomial;

import dev.stokes.StokesException;
import dev.stokes.algebra.LinearOperations;
import dev.stokes.algebra.Multilinear;
import dev.stokes.algebra.TermArithmetic;
import dev.stokes.engine.kernel.NumberMatrix;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Matrices;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Substitution for coordinates and their differentials. The new variables and indices are numbered
 * after the n old ones. Each pass replaces one old variable or one slot, so like terms meet early,
 * and a last pass renumbers. The map is held by the driver and sent to the tasks.
 */
final class Pullbacks {
  private Pullbacks() {}

  static Terms byMatrix(TermSum<?> value, Number[][] matrix) {
    if (value instanceof PolynomialForm form && !form.isConstant()) {
      int[][] none = new int[Matrices.columns(matrix)][0];
      int[][] powers =
          IntStream.range(0, none.length).mapToObj(j -> unit(none.length, j)).toArray(int[][]::new);
      return byMap(
          form,
          Arrays.stream(matrix)
              .map(
                  row ->
                      none.length == 0
                          ? PolynomialForm.zero(form.kind(), 0)
                          : PolynomialForm.of(form.kind(), none, powers, row))
              .toArray(PolynomialForm[]::new));
    }
    return atEachPoint(value, matrix);
  }

  private static int[] unit(int length, int position) {
    int[] powers = new int[length];
    powers[position] = 1;
    return powers;
  }

  /** Replaces the differentials and leaves the coordinates. */
  static Terms atEachPoint(TermSum<?> value, Number[][] matrix) {
    if (value.terms.shape().isPlain()) {
      return Multilinear.of(value.terms).pullback(Matrices.doubles(matrix)).terms();
    }
    value.terms.checkIndices(matrix.length, "the matrix", "rows");
    int columns = Matrices.columns(matrix);
    if (value instanceof PolynomialForm && columns == value.degree() && columns > 0) {
      return LinearOperations.complement(
          LinearOperations.evaluateAtEachPoint(value.terms, NumberMatrix.of(value.kind(), matrix)),
          columns);
    }
    int n = value.terms.extent().dimension();
    int[][] rows =
        IntStream.rangeClosed(1, columns).mapToObj(r -> new int[] {r}).toArray(int[][]::new);
    List<PolynomialForm> images = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      images.add(
          columns == 0
              ? PolynomialForm.zero(value.kind(), 1)
              : PolynomialForm.of(value.kind(), rows, matrix[i]));
    }
    Monomials bounds = value.terms.extent();
    Shape working =
        value.shape(
            value.degree(), new Monomials(bounds.variables(), n + columns, bounds.totalDegree()));
    Shape result =
        value.shape(
            value.degree(), new Monomials(bounds.variables(), columns, bounds.totalDegree()));
    return renumbered(slots(value.terms, working, images, n), result, n, 0);
  }

  static Terms byMap(PolynomialForm form, PolynomialForm[] map) {
    int n = form.dimension();
    if (n > map.length) {
      throw new StokesException(
          "the map has " + map.length + " components, but the form uses index " + n);
    }
    List<PolynomialForm> components =
        Arrays.stream(map).limit(n).map(f -> f.scalarLike(form).collect()).toList();
    int m = components.stream().mapToInt(TermSum::dimension).reduce(0, Math::max);
    long growth =
        components.stream().mapToInt(f -> f.terms.extent().totalDegree()).reduce(1, Math::max);
    int k = form.degree();
    long total = form.terms.extent().totalDegree() * growth + k * (growth - 1);
    Shape working = form.shape(k, new Monomials(n + m, n + m, total));
    Terms terms = form.terms;
    for (int j = 0; j < form.terms.extent().variables(); j++) {
      terms = variable(terms, working, j, new Powers(components.get(j)), n);
    }
    terms = slots(terms, working, components.stream().map(f -> f.d().collect()).toList(), n);
    return renumbered(terms, form.shape(k, new Monomials(m, m, total)), n, n);
  }

  /** The powers of a polynomial as lists of terms, each made once in a task. */
  private static final class Powers implements Serializable {
    private static final long serialVersionUID = 1L;

    private final PolynomialForm base;

    @SuppressWarnings("serial") // Still empty when it is sent.
    private final Map<Integer, List<PolynomialTerm>> known = new HashMap<>();

    Powers(PolynomialForm base) {
      this.base = base;
    }

    List<PolynomialTerm> get(int power) {
      return known.computeIfAbsent(power, p -> base.power(p).firstTerms(Integer.MAX_VALUE));
    }
  }

  private static Terms variable(Terms terms, Shape working, int j, Powers powersOfImage, int n) {
    Monomials keys = Monomials.of(terms.shape());
    PolynomialForm base = powersOfImage.base;
    double work =
        terms.sum(
            (row, c) -> {
              int[] powers = keys.unpack(row, new int[Math.max(j + 1, keys.variables())]);
              return Math.min(TermArithmetic.termsOfPower(base.terms, powers[j]), 1e200);
            });
    NumberKind kind = base.kind();
    return TermMaps.of(
        terms,
        working,
        Math.ceil(work / (double) Math.max(1, terms.size())),
        (index, powers, c, out) -> {
          int power = powers[j];
          powers[j] = 0;
          for (PolynomialTerm term : powersOfImage.get(power)) {
            out.add(index, shifted(powers, term.powers, n), kind.times(c, term.coefficient));
          }
        });
  }

  private static int[] shifted(int[] powers, int[] added, int offset) {
    int[] sum = powers.clone();
    for (int r = 0; r < added.length; r++) {
      sum[offset + r] += added[r];
    }
    return sum;
  }

  /** In a form the old indices sort first, so the first slot is always the next to replace. */
  private static Terms slots(Terms source, Shape working, List<PolynomialForm> images, int n) {
    PolynomialTerm[][] lists =
        images.stream()
            .map(image -> image.firstTerms(Integer.MAX_VALUE).toArray(PolynomialTerm[]::new))
            .toArray(PolynomialTerm[][]::new);
    int longest = Arrays.stream(lists).mapToInt(list -> list.length).reduce(1, Math::max);
    NumberKind kind = working.coefficients().kind();
    Terms terms = source;
    for (int pass = 0; pass < working.indices(); pass++) {
      int slot = working.isTensor() ? pass : 0;
      terms =
          TermMaps.of(
              terms,
              working,
              longest,
              (index, powers, c, out) -> {
                for (PolynomialTerm term : lists[index[slot] - 1]) {
                  index[slot] = n + term.index[0];
                  out.add(index, shifted(powers, term.powers, n), kind.times(c, term.coefficient));
                }
              });
    }
    return terms;
  }

  private static Terms renumbered(Terms terms, Shape result, int indices, int variables) {
    return TermMaps.oneToOne(
        terms,
        result,
        (index, powers, c, out) -> {
          Arrays.setAll(index, slot -> index[slot] - indices);
          int from = Math.min(variables, powers.length);
          out.add(index, Arrays.copyOfRange(powers, from, powers.length), c);
        });
  }
}

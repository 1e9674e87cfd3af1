package dev.stokes.polynomial;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Matrices;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The operations on index rows, which leave monomials as they are. */
final class RowOperations {
  private static final int[] NO_INDICES = {};

  private RowOperations() {}

  /** The scalar that multiplies an index row. */
  static Terms component(TermSum<?> value, int[] index) {
    Rows.check(index, 0, value.degree());
    int[] wanted = index.clone();
    int sign = value instanceof PolynomialForm ? Signs.sort(wanted) : 1;
    NumberKind kind = value.kind();
    return value.degree() == 0
        ? value.terms
        : TermMaps.oneToOne(
            value.terms,
            value.shape(0, value.bounds()),
            (row, powers, c, out) -> {
              if (Arrays.equals(row, wanted)) {
                out.add(NO_INDICES, powers, kind.scaled(c, sign));
              }
            });
  }

  static Terms evaluate(TermSum<?> value, Number[][] vectors) {
    int k = value.degree();
    if (Matrices.columns(vectors) != k) {
      throw new StokesException(
          "a value of degree %d takes %d vector%s, but got %d"
              .formatted(k, k, k == 1 ? "" : "s", Matrices.columns(vectors)));
    }
    value.checkIndices(vectors.length, "the matrix of vectors", "rows");
    NumberKind kind = value.kind();
    boolean form = value instanceof PolynomialForm;
    return TermMaps.of(
        value.terms,
        value.shape(0, value.bounds()),
        1,
        (index, powers, c, out) -> {
          Number product = form ? kind.times(c, Matrices.minor(kind, vectors, index)) : c;
          for (int slot = 0; !form && slot < k; slot++) {
            product = kind.times(product, vectors[index[slot] - 1][slot]);
          }
          out.add(NO_INDICES, powers, product);
        });
  }

  static Terms contract(TermSum<?> value, Number[] vector) {
    if (value.degree() == 0) {
      throw new StokesException("cannot contract a scalar: it has no slot for a vector");
    }
    value.checkIndices(vector.length, "the vector", "entries");
    NumberKind kind = value.kind();
    int slots = value instanceof PolynomialForm ? value.degree() : 1;
    return TermMaps.of(
        value.terms,
        value.shape(value.degree() - 1, value.bounds()),
        slots,
        (index, powers, c, out) -> {
          int[] rest = new int[index.length - 1];
          for (int slot = 0; slot < slots; slot++) {
            int sign = Signs.remove(index, slot, rest);
            out.add(rest, powers, kind.scaled(kind.times(c, vector[index[slot] - 1]), sign));
          }
        });
  }

  static Terms stretch(TermSum<?> value, Number[] factors) {
    value.checkIndices(factors.length, "the vector of factors", "entries");
    NumberKind kind = value.kind();
    return TermMaps.oneToOne(
        value.terms,
        value.terms.shape(),
        (index, powers, c, out) -> {
          Number product = c;
          for (int i : index) {
            product = kind.times(product, factors[i - 1]);
          }
          out.add(index, powers, product);
        });
  }

  /** The terms all of whose indices are in a set, or all of whose indices are out of it. */
  static Terms select(TermSum<?> value, int[] indices, boolean inside) {
    Rows.check(indices, 0, indices.length);
    int[] set = IntStream.of(indices).sorted().toArray();
    return TermMaps.oneToOne(
        value.terms,
        value.terms.shape(),
        (index, powers, c, out) -> {
          if (IntStream.of(index).allMatch(i -> (Arrays.binarySearch(set, i) >= 0) == inside)) {
            out.add(index, powers, c);
          }
        });
  }

  /** The Euclidean Hodge star. */
  static Terms complement(PolynomialForm form, int dimension) {
    int used = form.bounds().dimension() > dimension ? form.extent().dimension() : 0;
    if (Math.max(used, form.degree()) > dimension) {
      throw new StokesException(
          "the form needs dimension %d or more, but the Hodge star is for dimension %d"
              .formatted(Math.max(used, form.degree()), dimension));
    }
    Monomials bounds = form.bounds();
    Shape result =
        form.shape(
            dimension - form.degree(),
            new Monomials(bounds.variables(), dimension, bounds.totalDegree()));
    NumberKind kind = form.kind();
    return TermMaps.oneToOne(
        form.terms,
        result,
        (index, powers, c, out) -> {
          int[] rest = new int[dimension - index.length];
          out.add(rest, powers, kind.scaled(c, Signs.complement(index, rest)));
        });
  }

  /** Each term of a constant form as its k! signed permutations. */
  static Terms permutations(PolynomialForm form) {
    form.checkConstant("the coefficients of a tensor must be constant");
    Terms source = form.tightTerms();
    NumberKind kind = form.kind();
    return source.expandNumbers(
        form.extent().shape(false, source.shape().coefficients(), form.degree()),
        Signs.permutationCount(form.degree()),
        true,
        (row, c, out) ->
            Signs.permutations(
                row, 1, (order, sign) -> out.addNumber(order, kind.scaled(c, (long) sign))));
  }
}

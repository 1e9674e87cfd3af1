package dev.stokes.algebra;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.engine.kernel.NumberMatrix;
import dev.stokes.engine.spark.LocalTerms;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Factorials;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.NumberExpansion;
import dev.stokes.engine.term.NumberFunction;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The operations on the index row of each term, for forms and tensors in any kind of number. They
 * leave a term's monomial as it is.
 *
 * @hidden
 */
@Internal
public final class LinearOperations {
  private static final int[] NO_INDICES = {};

  private LinearOperations() {}

  /** The number that multiplies an index row, whose order gives its sign in a form. */
  public static Number coefficient(Terms terms, int... index) {
    if (terms.shape().keys() instanceof Monomials) {
      Terms scalar = component(terms, index);
      scalar.checkConstant("a coefficient is a number only if it is constant");
      return coefficient(TermMaps.tight(scalar));
    }
    int[] row = index.clone();
    int sign = canonicalize(terms, row);
    Number found =
        terms instanceof LocalTerms local
            ? local.get(row)
            : terms.sum(terms.kind(), (other, c) -> Arrays.equals(other, row) ? c : Rational.ZERO);
    return NumberKind.isZero(found) ? found : terms.kind().scaled(found, sign);
  }

  private static int canonicalize(Terms terms, int[] index) {
    Rows.check(index, 0, terms.shape().indices());
    return terms.shape().isTensor() ? 1 : Signs.sort(index);
  }

  /** The scalar that multiplies an index row. */
  public static Terms component(Terms terms, int[] index) {
    int[] wanted = index.clone();
    int sign = canonicalize(terms, wanted);
    NumberKind kind = terms.kind();
    return index.length == 0
        ? terms
        : image(
            terms,
            shape(terms, 0, 0),
            1,
            true,
            (row, c, out) -> {
              if (Arrays.equals(row, wanted)) {
                out.addNumber(NO_INDICES, kind.scaled(c, sign));
              }
            });
  }

  /** The value of constant terms on the columns of a matrix. */
  public static Number evaluate(Terms terms, NumberMatrix vectors) {
    terms.checkConstant("only a constant form has a number as its value");
    return TermMaps.tight(terms).sum(terms.kind(), valueOn(terms, vectors));
  }

  /** The value of any terms on the columns of a matrix, as a scalar. */
  public static Terms evaluateAtEachPoint(Terms terms, NumberMatrix vectors) {
    NumberFunction value = valueOn(terms, vectors);
    return image(
        terms,
        shape(terms, 0, 0),
        1,
        false,
        (row, c, out) -> out.addNumber(NO_INDICES, value.apply(row, c)));
  }

  private static NumberFunction valueOn(Terms terms, NumberMatrix vectors) {
    int k = terms.shape().indices();
    if (vectors.columns() != k) {
      throw new StokesException(
          "a value of degree %s takes %s, but got %s".formatted(k, vectors(k), vectors.columns()));
    }
    terms.checkCoveredBy(vectors, k == 1 ? "the vector" : "the matrix of vectors");
    NumberKind kind = terms.kind();
    if (!terms.shape().isTensor()) {
      Limits.checkFitsOneProcess("a determinant of order " + k, (double) Double.BYTES * k * k);
      return (row, c) -> kind.times(c, vectors.minor(row));
    }
    return (row, c) -> vectors.times(c, row, 0, k, 1, 1);
  }

  private static String vectors(int count) {
    return count + (count == 1 ? " vector" : " vectors");
  }

  /** Puts each column of a matrix in turn into the first slot. */
  public static Terms contract(Terms terms, NumberMatrix vectors) {
    int k = terms.shape().indices();
    if (vectors.columns() > k) {
      throw new StokesException(
          k == 0
              ? "cannot contract a scalar: it has no slot for a vector"
              : "cannot contract a value of degree " + k + " with " + vectors(vectors.columns()));
    }
    terms.checkCoveredBy(vectors, vectors.columns() == 1 ? "the vector" : "the matrix of vectors");
    NumberKind kind = terms.kind();
    if (vectors.columns() == k && terms.shape().isPlain()) {
      Terms number = Literals.scalar(!terms.shape().isTensor(), kind, evaluate(terms, vectors));
      return terms.session().<Terms>map(number::on).orElse(number);
    }
    for (int done = 0; done < vectors.columns(); done++) {
      int column = done + 1;
      int slots = terms.shape().isTensor() ? 1 : k - done;
      terms =
          image(
              terms,
              shape(terms, k - column, terms.bounds().dimension()),
              slots,
              false,
              (row, c, out) -> {
                int[] rest = new int[row.length - 1];
                for (int slot = 0; slot < slots; slot++) {
                  Number product = vectors.times(c, row, slot, slot + 1, column, 0);
                  if (!NumberKind.isZero(product)) {
                    out.addNumber(rest, kind.scaled(product, Signs.remove(row, slot, rest)));
                  }
                }
              });
    }
    return terms;
  }

  /** Replaces each dx_i with v_i dx_i. */
  public static Terms stretch(Terms terms, NumberMatrix factors) {
    terms.checkCoveredBy(factors, "the vector of factors");
    int k = terms.shape().indices();
    return terms.map(terms.kind(), (row, c) -> factors.times(c, row, 0, k, 1, 0));
  }

  /** The terms all of whose indices are in a set, or all of whose indices are out of it. */
  public static Terms select(Terms terms, int[] indices, boolean inside) {
    Rows.check(indices, 0, indices.length);
    int[] set = IntStream.of(indices).sorted().toArray();
    int k = terms.shape().indices();
    return terms.map(
        terms.kind(),
        (row, c) -> {
          for (int slot = 0; slot < k; slot++) {
            if ((Arrays.binarySearch(set, row[slot]) >= 0) != inside) {
              return Rational.ZERO;
            }
          }
          return c;
        });
  }

  /** Refuses a form that does not fit the Hodge star of R^n. */
  static void checkStar(Terms form, int n) {
    int needed =
        Math.max(
            form.bounds().dimension() > n ? form.extent().dimension() : 0, form.shape().indices());
    if (needed > n) {
      throw new StokesException(
          "the form needs dimension %s or more, but the Hodge star is for dimension %s"
              .formatted(needed, n));
    }
  }

  /** The Euclidean Hodge star of R^n. */
  public static Terms complement(Terms form, int n) {
    checkStar(form, n);
    NumberKind kind = form.kind();
    return image(
        form,
        shape(form, n - form.shape().indices(), n),
        1,
        true,
        (row, c, out) -> {
          int[] rest = new int[n - row.length];
          out.addNumber(rest, kind.scaled(c, Signs.complement(row, rest)));
        });
  }

  /** A tensor as it is, and each term of a constant form as its k! signed permutations. */
  public static Terms toTensor(Terms form) {
    if (form.shape().isTensor()) {
      return form;
    }
    form.checkConstant("the coefficients of a tensor must be constant");
    int k = form.shape().indices();
    NumberKind kind = form.kind();
    return TermMaps.tight(form)
        .expandNumbers(
            form.extent().shape(false, form.shape().coefficients(), k),
            Signs.permutationCount(k),
            true,
            (row, c, out) ->
                Signs.permutations(
                    row, 1, (order, sign) -> out.addNumber(order, kind.scaled(c, (long) sign))));
  }

  /** Spivak's Alt of a tensor, with its 1/k!, as a form. */
  public static Terms toForm(Terms tensor) {
    int k = tensor.degree();
    Terms sums =
        tensor.expandNumbers(
            tensor.extent().shape(true, tensor.shape().coefficients(), k),
            1,
            false,
            (row, c, out) -> out.addNumber(row, c));
    return TermArithmetic.dividedBy(sums, Factorials.of(k));
  }

  /** The shape of the same monomials behind other rows. */
  private static Shape shape(Terms terms, int indices, int dimension) {
    Shape shape = terms.shape();
    Monomials keys = Monomials.of(shape);
    return new Monomials(keys.variables(), dimension, keys.totalDegree())
        .shape(!shape.isTensor(), shape.coefficients(), indices);
  }

  /** Applies a rule to the indices alone. A monomial stays packed, and follows each new row. */
  private static Terms image(
      Terms terms, Shape result, double fanOut, boolean distinct, NumberExpansion rule) {
    int words = result.degree() - result.indices();
    return terms.expandNumbers(
        result,
        fanOut,
        distinct,
        words == 0
            ? rule
            : (row, c, out) -> {
              int[] image = new int[result.degree()];
              System.arraycopy(row, row.length - words, image, image.length - words, words);
              rule.expand(
                  Arrays.copyOf(row, row.length - words),
                  c,
                  (index, number) -> {
                    System.arraycopy(index, 0, image, 0, index.length);
                    out.addNumber(image, number);
                  });
            });
  }
}

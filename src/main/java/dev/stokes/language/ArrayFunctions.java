package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.calculus.FormArray;
import dev.stokes.calculus.Geometry;
import dev.stokes.calculus.ScalarMatrices;
import dev.stokes.polynomial.TermForm;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.List;

/** The functions of vectors and matrices, whose entries may be forms. */
final class ArrayFunctions {
  private static final int MAX_IDENTITY = 1000;

  private ArrayFunctions() {}

  static void define(Functions.Section table) {
    table.define(
        "transpose(A)",
        "A with rows for columns. A vector counts as one column.",
        a -> a.algebra().of(a.array(0).transpose()));
    table.define("trace(A)", "The sum of the diagonal.", a -> a.algebra().of(a.array(0).trace()));
    table.define(
        "det(A)",
        "The determinant, for scalars or forms of even degree.",
        ArrayFunctions::determinant);
    table.define(
        "inverse(A)",
        "The inverse of a matrix of scalars.",
        a -> a.algebra().ofMatrix(matrices(a).requireInverse(a.array(0).scalars())));
    table.define(
        "pfaffian(A)",
        "The Pfaffian of an antisymmetric matrix.",
        a -> a.algebra().of(a.array(0).pfaffian(a.normal())));
    table.define(
        "identity(n)",
        "The identity matrix.",
        a -> {
          if (a.integer(0) < 1 || a.integer(0) > MAX_IDENTITY) {
            throw new StokesException(
                "an identity matrix has 1 to %s rows, but this would have %s"
                    .formatted(Numbers.count(MAX_IDENTITY), a.integer(0)));
          }
          return a.algebra().ofMatrix(Geometry.identity(a.integer(0)));
        });
    table.define(
        "components(A)",
        "The entries that are not zero, as text. Of a symmetric matrix, those on or above the diagonal.",
        ArrayFunctions::components);
  }

  private static ScalarMatrices matrices(Arguments a) {
    return new ScalarMatrices(a.kind(), a.normal());
  }

  /**
   * Polynomials stay in the engine, where they may be large, unless a prime forbids Newton's
   * divisions.
   */
  private static Value determinant(Arguments a) {
    FormArray matrix = a.array(0);
    boolean large =
        matrix.rows().stream()
            .flatMap(List::stream)
            .anyMatch(entry -> entry instanceof TermForm terms && terms.isDistributed());
    int modulus = a.kind().modulus();
    return matrix.degree() > 0 || (large && (modulus == 0 || modulus > matrix.size()))
        ? a.algebra().of(matrix.principalMinors(matrix.size()))
        : a.algebra().of(matrices(a).determinant(matrix.scalars()));
  }

  private static Value components(Arguments a) {
    List<List<Value>> rows =
        a.as(
            0,
            value ->
                Casts.each(
                    value,
                    row -> row instanceof Value.Array array ? array.elements() : List.of(row)));
    boolean matrix = Casts.isMatrix(a.get(0));
    List<List<String>> texts =
        rows.stream()
            .map(row -> row.stream().map(a.interpreter().printer()::symbolic).toList())
            .toList();
    boolean symmetric =
        matrix
            && texts.size() == texts.get(0).size()
            && texts.equals(
                ScalarMatrices.table(texts.size(), texts.size(), (i, j) -> texts.get(j).get(i)));
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      for (int j = symmetric ? i : 0; j < rows.get(i).size(); j++) {
        if (rows.get(i).get(j).termCount() > 0) {
          lines.add("[" + (i + 1) + (matrix ? "," + (j + 1) : "") + "] = " + texts.get(i).get(j));
        }
      }
    }
    return new Value.Text(lines.isEmpty() ? "every entry is 0" : String.join("\n", lines));
  }
}

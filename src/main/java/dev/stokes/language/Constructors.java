package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.KTensor;
import dev.stokes.algebra.Literals;
import dev.stokes.calculus.Form;
import dev.stokes.polynomial.ExactTensor;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.polynomial.TermSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;

/** The functions that make forms and tensors. */
final class Constructors {
  private Constructors() {}

  static void define(Functions.Section table) {
    table.define(
        "kform(rows[,coeffs])",
        "The form with these index rows, each times its coefficient or 1.",
        a -> literal(a, (rows, numbers) -> PolynomialForm.of(a.kind(), rows, numbers)));
    table.define(
        "ktensor(rows[,coeffs])",
        "The same for a tensor.",
        a -> literal(a, (rows, numbers) -> ExactTensor.of(a.kind(), rows, numbers)));
    table.define(
        "kform_general(n,k[,coeffs])",
        "Every k-subset of 1...n, or of a vector n, ordered 12, 13, 23, 14, ....",
        Constructors::general);
    table.define(
        "grad(v)",
        "The 1-form with components v. Of a scalar field, its differential.",
        Constructors::grad);
    table.define("volume(n)", "dx1^...^dxn.", a -> a.algebra().of(KForm.volume(a.integer(0))));
    table.define("inner(M)", "The 2-tensor with the entries of M.", Constructors::entries);
    table.define(
        "rform(terms,k,n)",
        "A form with random rows and whole coefficients, fixed by --seed.",
        a ->
            a.algebra()
                .of(
                    KForm.random(
                        a.as(0, Casts::count),
                        a.integer(1),
                        a.integer(2),
                        a.interpreter().nextSeed())));
    table.define(
        "rtensor(terms,k,n)",
        "The same for a tensor.",
        a ->
            a.algebra()
                .of(
                    KTensor.random(
                        a.as(0, Casts::count),
                        a.integer(1),
                        a.integer(2),
                        a.interpreter().nextSeed())));
    table.describe(
        "sum(j,from,to,E)", "The sum of E over j. Inside it, x[j] and dx[j] are numbered names.");
    table.describe("product(j,from,to,E)", "The same for a product, or a wedge.");
  }

  private static Number[] coefficients(Arguments a, int i) {
    Number[] coefficients = i < a.size() ? a.as(i, Casts::numbers) : new Number[] {1};
    if (coefficients.length == 0) {
      throw new StokesException("the list of coefficients is empty");
    }
    return coefficients;
  }

  /**
   * Rows with their coefficients. Those that are no plain numbers multiply their rows one by one.
   */
  private static Value literal(Arguments a, BiFunction<int[][], Number[], TermSum<?>> sum) {
    Algebra algebra = a.algebra();
    int[][] rows = a.as(0, Casts::rows);
    if (a.size() == 1 || Casts.isRational(a.get(1))) {
      return algebra.of(sum.apply(rows, coefficients(a, 1)));
    }
    List<Form> scalars = a.components(1);
    Number[] ones = Collections.nCopies(scalars.size(), 1).toArray(Number[]::new);
    var unused = sum.apply(rows, ones); // Refuses bad rows, and a wrong count.
    List<Form> terms = new ArrayList<>();
    for (int[] row : rows) {
      terms.add(
          scalars
              .get(terms.size() % scalars.size())
              .wedge(TermForm.of(sum.apply(new int[][] {row}, new Number[0]))));
    }
    return algebra.of(Form.sum(terms));
  }

  private static Value general(Arguments a) {
    boolean labelled = a.get(0) instanceof Value.Array;
    int[] labels = labelled ? a.as(0, Casts::integers) : new int[0];
    int n = labelled ? labels.length : a.integer(0);
    return a.algebra()
        .of(TermForm.of(Literals.general(n, labels, a.integer(1), a.kind(), coefficients(a, 2))));
  }

  private static Value grad(Arguments a) {
    Algebra algebra = a.algebra();
    if (a.get(0).isScalar()
        && (algebra.expands ? a.form(0).dimension() > 0 : !a.form(0).isNumeric())) {
      return algebra.of(a.form(0).d());
    }
    List<Form> terms = new ArrayList<>(List.of(TermForm.of(PolynomialForm.zero(algebra.kind, 1))));
    for (Form component : a.components(0)) {
      terms.add(component.wedge(TermForm.of(PolynomialForm.dx(algebra.kind, terms.size()))));
    }
    return algebra.of(Form.sum(terms));
  }

  private static Value entries(Arguments a) {
    Number[][] matrix = a.as(0, Casts::matrix);
    Number[] values = Arrays.stream(matrix).flatMap(Arrays::stream).toArray(Number[]::new);
    int[][] rows = new int[values.length][];
    Arrays.setAll(rows, e -> new int[] {e / matrix[0].length + 1, e % matrix[0].length + 1});
    return values.length == 0
        ? a.algebra().of(KTensor.zero(2))
        : a.algebra().of(ExactTensor.of(a.kind(), rows, values));
  }
}

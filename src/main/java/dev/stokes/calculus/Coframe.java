package dev.stokes.calculus;

import dev.stokes.StokesException;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** An orthonormal basis E^a of 1-forms, in which the metric is Σ s_a E^a E^a. */
public final class Coframe {
  private final int n;
  private final List<FormulaForm> forms;
  private final List<Expr> signature;
  private final NormalForm normal;

  /** By coordinate and then by a, the components of the dual vectors e_a. */
  private final List<List<Expr>> frame;

  /** Refuses forms that are no basis. With no signature, every s_a is 1. */
  public Coframe(List<FormulaForm> forms, List<Expr> signature, NormalForm normal) {
    n = forms.size();
    if (n == 0 || forms.get(0).degree() != 1) {
      throw new StokesException(
          "a coframe is a vector of 1-forms, but "
              + (n == 0 ? "this is empty" : "these have degree " + forms.get(0).degree()));
    }
    this.forms = forms;
    this.signature = signature.isEmpty() ? Collections.nCopies(n, Expr.ONE) : signature;
    this.normal = normal;
    if (this.signature.size() != n
        || this.signature.stream().anyMatch(s -> s.isZero() || s.maxVariable() > 0)) {
      throw new StokesException(
          "the signature must be " + n + " constants that are not 0, but it is " + signature);
    }
    int used = forms.stream().mapToInt(FormulaForm::largestIndex).reduce(0, Math::max);
    if (used > n) {
      throw new StokesException(
          "the coframe is not a basis: it has " + n + " forms, but uses dx" + used);
    }
    frame =
        Riemannian.inverse(
            ScalarMatrices.table(n, n, (a, i) -> forms.get(a).coefficient(i + 1)),
            normal,
            "the coframe is not a basis: its forms are dependent");
  }

  /** The metric in coordinates. */
  public List<List<Expr>> metric() {
    return ScalarMatrices.table(
        n,
        n,
        (i, j) ->
            normal.simplify(
                Expr.sum(
                    n,
                    a ->
                        signature
                            .get(a)
                            .times(forms.get(a).coefficient(i + 1))
                            .times(forms.get(a).coefficient(j + 1)))));
  }

  /**
   * The ω with dE + ω ∧ E = 0 that keeps the metric. With C_abc = s_a dE^a(e_b, e_c), it is ω^a_b =
   * Σ (C_abc − C_bac − C_cab) E^c / (2 s_a).
   */
  public FormArray connection() {
    NormalForm.Batch batch = normal.new Batch();
    List<List<List<Expr>>> c = new ArrayList<>();
    for (FormulaForm form : forms) {
      FormulaForm derivative = form.d();
      Expr s = signature.get(c.size());
      c.add(
          ScalarMatrices.table(
              n,
              n,
              (u, v) ->
                  batch.simplify(
                      derivative
                          .contract(i -> along(i, u))
                          .contract(i -> along(i, v))
                          .scalar()
                          .times(s))));
    }
    return FormArray.of(
        n,
        n,
        (a, b) -> {
          FormulaForm.Sum sum = new FormulaForm.Sum(1, normal.isExact());
          for (int k = 0; k < n; k++) {
            Expr weight =
                c.get(a)
                    .get(b)
                    .get(k)
                    .minus(c.get(b).get(a).get(k))
                    .minus(c.get(k).get(a).get(b))
                    .dividedBy(signature.get(a).times(2));
            forms
                .get(k)
                .terms()
                .forEach((row, coefficient) -> sum.add(row, weight.times(coefficient)));
          }
          return sum.build().simplified(normal);
        });
  }

  /** A component of e_a, which is 0 along any further coordinate. */
  private Expr along(int index, int a) {
    return index > n ? Expr.ZERO : frame.get(index - 1).get(a);
  }
}

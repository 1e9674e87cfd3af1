package dev.stokes.calculus;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.Rational;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The star and vector calculus for a metric g whose entries are formulas.
 *
 * <p>By Jacobi's identity a minor of the inverse of g is the complementary minor of g over D = det
 * g. So ⋆ is √|D|/D times the Euclidean star followed by g, and nothing is inverted. Two stars make
 * the root a whole power, so that δ holds none, and needs no sign of D.
 */
public final class Geometry extends Star {
  /** The metric, or null if it is Euclid's. */
  private final @Nullable Minors metric;

  private final NormalForm normal;
  private final boolean exact;
  private final Expr determinant;

  private Geometry(int n, @Nullable Minors metric, NormalForm normal) {
    super(n);
    Limits.checkDegree(n);
    this.metric = metric;
    this.normal = normal;
    exact = normal.isExact();
    determinant = normal.simplify(lowered(all()).coefficient(all()));
    if (determinant.isZero()) {
      throw new StokesException("the metric is degenerate: its determinant is zero everywhere");
    }
  }

  /** The usual geometry of R^n. */
  public static Geometry euclidean(int n, NormalForm normal) {
    return new Geometry(n, null, normal);
  }

  /** The geometry of a symmetric matrix. */
  public static Geometry of(List<List<Expr>> matrix, NormalForm normal) {
    Minors metric = new Minors(matrix, normal.isExact());
    for (int i = 0; i < matrix.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (!normal.simplify(matrix.get(i).get(j).minus(matrix.get(j).get(i))).isZero()) {
          throw new StokesException(
              "the metric is not symmetric: row %d, column %d differs from row %d, column %d"
                  .formatted(j + 1, i + 1, i + 1, j + 1));
        }
      }
    }
    return new Geometry(matrix.size(), metric, normal);
  }

  /** The matrix with a diagonal. */
  public static List<List<Expr>> diagonal(List<Expr> entries) {
    int n = entries.size();
    return ScalarMatrices.table(n, n, (i, j) -> i.equals(j) ? entries.get(i) : Expr.ZERO);
  }

  /** The identity matrix. */
  public static List<List<Expr>> identity(int n) {
    return diagonal(Collections.nCopies(n, Expr.ONE));
  }

  static void checkFits(FormulaForm form, int n) {
    int needed = Math.max(form.degree(), form.largestIndex());
    if (needed > n) {
      throw new StokesException(
          "the form needs dimension " + needed + " or more, but the metric is for dimension " + n);
    }
  }

  private int[] all() {
    return IntStream.rangeClosed(1, n).toArray();
  }

  private FormulaForm lowered(int[] row) {
    return metric == null ? FormulaForm.term(Expr.ONE, exact, row) : metric.of(row);
  }

  /** Where the determinant stays long, so would each of its multiples. */
  private Expr shortened(Expr multiple) {
    return metric == null || determinant.size() > Minors.MAX_SHORTENED
        ? multiple
        : normal.simplify(multiple);
  }

  /** √|det g| to a power. */
  private Expr volume(int exponent) {
    return shortened(MathFunction.ABS.of(determinant).pow(Rational.of(exponent, 2)));
  }

  /** The Euclidean star and then g, times a scalar of the metric's. */
  private FormulaForm dual(FormulaForm form, Expr scale) {
    checkFits(form, n);
    FormulaForm.Sum image = new FormulaForm.Sum(n - form.degree(), exact);
    Map<Expr, Expr> factors = new HashMap<>();
    form.terms()
        .forEach(
            (row, coefficient) -> {
              int[] rest = new int[n - row.length];
              Expr signed = coefficient.times(Signs.complement(row, rest));
              lowered(rest)
                  .terms()
                  .forEach(
                      (other, minor) ->
                          image.add(
                              other,
                              signed.times(
                                  factors.computeIfAbsent(
                                      minor, plain -> shortened(plain.times(scale))))));
            });
    return image.build(parts -> parts.size() > 1 && determinant.size() <= Minors.MAX_SHORTENED);
  }

  private Expr inverse() {
    return determinant.pow(-1);
  }

  @Override
  public FormulaForm star(Form form) {
    return dual(form.formulas(), volume(1).times(inverse()));
  }

  /** ⟨a, b⟩ at each point. */
  public Expr inner(FormulaForm a, FormulaForm b) {
    checkFits(a, n);
    checkFits(b, n);
    // Signs.complement, twice over, gives (−1)^(k(n−k)).
    int k = b.degree();
    return a.dot(
        euclidean(n, normal).dual(dual(b, inverse()), Expr.constant(Signs.of((long) k * (n - k)))));
  }

  /** d(|D|^(e/2) ω) / |D|^(e/2), without the root. */
  private FormulaForm weighted(FormulaForm form, int exponent) {
    Expr half = inverse().times(Rational.of(exponent, 2));
    FormulaForm growth =
        FormulaForm.scalar(determinant, exact).d().map(c -> shortened(c.times(half)));
    return FormulaForm.total(List.of(form.d(), growth.multiply(form)));
  }

  @Override
  protected Form starOfDerivative(Form form, int sign) {
    return dual(weighted(dual(form.formulas(), Expr.ONE), -1), inverse().times(sign));
  }

  @Override
  protected int largestVariable() {
    return determinant.maxVariable();
  }

  /** A vector field as the 1-form g(X, ·). */
  public FormulaForm flat(List<Expr> vector) {
    checkLength(vector);
    return FormulaForm.oneForm(vector, exact).replaced(c -> c, index -> lowered(new int[] {index}));
  }

  /** The vector field whose flat is a 1-form. */
  public List<Expr> sharp(FormulaForm form) {
    if (form.degree() != 1) {
      throw new StokesException("expected a 1-form, but the degree is " + form.degree());
    }
    return vector(dual(form, inverse()), Expr.ONE);
  }

  /** A vector field contracted into the volume form. */
  public FormulaForm flux(List<Expr> vector) {
    return contracted(vector, volume(1));
  }

  /** ι_X (dx1 ∧ … ∧ dxn), times a scalar. */
  private FormulaForm contracted(List<Expr> vector, Expr scale) {
    checkLength(vector);
    return FormulaForm.term(scale, exact, all()).contract(index -> vector.get(index - 1));
  }

  /** The inverse of {@link #contracted}. It leaves out the differentials of further coordinates. */
  private List<Expr> vector(FormulaForm form, Expr scale) {
    List<Expr> vector = new ArrayList<>(Collections.nCopies(n, Expr.ZERO));
    int[] missing = new int[1];
    form.terms()
        .forEach(
            (row, coefficient) -> {
              if (Rows.max(row) <= n) {
                int sign = Signs.complement(row, missing) * Signs.of(n - 1);
                vector.set(missing[0] - 1, scale.times(sign).times(coefficient));
              }
            });
    return vector;
  }

  /** The sharp of df. As in the next three, coordinates past the n-th are parameters. */
  public List<Expr> gradient(Expr scalar) {
    FormulaForm slope = FormulaForm.scalar(scalar, exact).d();
    return sharp(
        FormulaForm.oneForm(IntStream.of(all()).mapToObj(slope::coefficient).toList(), exact));
  }

  /** The f with d flux(X) = f times the volume form. */
  public Expr divergence(List<Expr> vector) {
    return weighted(contracted(vector, Expr.ONE), 1).coefficient(all());
  }

  /** The Y with flux(Y) = d flat(X). In the plane it is one scalar, the star of d flat(X). */
  public List<Expr> curl(List<Expr> vector) {
    if (n != 2 && n != 3) {
      throw new StokesException(
          "the curl takes 2 or 3 components, but there are "
              + n
              + "; d(flat(F)) serves in any dimension");
    }
    FormulaForm turning = flat(vector).d();
    return n == 3
        ? vector(turning, volume(-1))
        : List.of(turning.coefficient(1, 2).times(volume(-1)));
  }

  /** [X, Y] = X(Y) − Y(X). */
  public List<Expr> bracket(List<Expr> x, List<Expr> y) {
    checkLength(x);
    checkLength(y);
    return IntStream.range(0, n)
        .mapToObj(i -> along(x, y.get(i)).minus(along(y, x.get(i))))
        .toList();
  }

  private Expr along(List<Expr> vector, Expr scalar) {
    return FormulaForm.oneForm(vector, exact).dot(FormulaForm.scalar(scalar, exact).d());
  }

  private void checkLength(List<Expr> vector) {
    if (vector.size() != n || n == 0) {
      throw new StokesException(
          n == 0
              ? "the vector field has no components"
              : "the vector field has " + vector.size() + " components, but the dimension is " + n);
    }
  }
}

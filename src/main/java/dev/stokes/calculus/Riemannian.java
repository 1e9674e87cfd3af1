package dev.stokes.calculus;

import static dev.stokes.symbolic.Expr.sum;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.number.NumberKind;
import dev.stokes.symbolic.Derivative;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Levi-Civita connection of a metric in coordinates, and its curvature. Each component is made
 * once, when it is first asked for, and is kept in normal form. Not thread-safe.
 *
 * <p>Γ^a_bc = g^ad (∂_b g_dc + ∂_c g_db − ∂_d g_bc)/2, R^a_bcd = ∂_c Γ^a_db − ∂_d Γ^a_cb + Γ^a_ce
 * Γ^e_db − Γ^a_de Γ^e_cb, and R_bd = R^a_bad, so that a sphere's curvature is positive.
 */
public final class Riemannian {
  /** Ricci's tensor takes about n⁴ products of symbols, and Kretschmann's scalar n⁵. */
  private static final int MAX_DIMENSION = 16;

  private final int n;
  private final List<List<Expr>> metric;
  private final List<List<Expr>> inverse;
  private final NormalForm normal;
  private final NormalForm.Batch batch;
  private final List<Derivative> partials;
  private final Map<List<Integer>, Expr> symbols = new HashMap<>();
  private final Map<List<Integer>, Expr> riemann = new HashMap<>();
  private final Map<List<Integer>, Expr> ricci = new HashMap<>();

  /** Refuses a matrix that is not symmetric, is degenerate, or uses further coordinates. */
  public Riemannian(List<List<Expr>> matrix, NormalForm normal) {
    n = matrix.size();
    if (n == 0 || n > MAX_DIMENSION) {
      throw new StokesException(
          "curvature takes a metric of 1 to " + MAX_DIMENSION + " dimensions, but this has " + n);
    }
    Geometry.of(matrix, normal);
    this.normal = normal;
    batch = normal.new Batch();
    metric = ScalarMatrices.table(n, n, (i, j) -> batch.simplify(matrix.get(i).get(j)));
    List<List<Expr>> raised = inverse(metric, normal, "the metric is degenerate");
    inverse = ScalarMatrices.table(n, n, (i, j) -> batch.simplify(raised.get(i).get(j)));
    partials = IntStream.rangeClosed(1, n).mapToObj(Derivative::new).toList();
  }

  static List<List<Expr>> inverse(List<List<Expr>> matrix, NormalForm normal, String refusal) {
    return new ScalarMatrices(normal.isExact() ? NumberKind.RATIONALS : NumberKind.DOUBLES, normal)
        .inverse(matrix)
        .orElseThrow(() -> new StokesException(refusal));
  }

  /** The metric g(f(x)) pulled back along a map f, where no g is Euclid's. */
  public static List<List<Expr>> induced(
      List<Expr> map, @Nullable List<List<Expr>> metric, NormalForm normal) {
    int n = map.size();
    int k = map.stream().mapToInt(Expr::maxVariable).reduce(0, Math::max);
    if (k == 0) {
      throw new StokesException("the map is constant, so it induces no metric");
    }
    if (metric != null && metric.size() != n) {
      throw new StokesException(
          "the map has " + n + " components, but the metric has dimension " + metric.size());
    }
    Substitution there = Substitution.ofCoordinates(map).rounding(!normal.isExact());
    List<List<Expr>> slopes =
        ScalarMatrices.table(k, n, (i, a) -> new Derivative(i + 1).of(map.get(a)));
    List<List<Expr>> g = metric == null ? Geometry.identity(n) : metric;
    List<List<Expr>> entries = ScalarMatrices.table(n, n, (a, b) -> there.apply(g.get(a).get(b)));
    return ScalarMatrices.table(
        k, k, (i, j) -> normal.simplify(bilinear(entries, slopes.get(i), slopes.get(j))));
  }

  private static Expr bilinear(List<List<Expr>> matrix, List<Expr> u, List<Expr> v) {
    int n = matrix.size();
    return sum(n, a -> sum(n, b -> matrix.get(a).get(b).times(u.get(a)).times(v.get(b))));
  }

  /** The sum over e of g^be times a term, which is not worked out where g^be is 0. */
  private Expr raised(int b, IntFunction<Expr> term) {
    List<Expr> row = inverse.get(b);
    return sum(n, e -> row.get(e).isZero() ? Expr.ZERO : row.get(e).times(term.apply(e)));
  }

  private Expr once(Map<List<Integer>, Expr> known, List<Integer> indices, Supplier<Expr> formula) {
    Expr value = known.get(indices);
    if (value == null) {
      Tasks.stopIfCancelled();
      value = batch.simplify(formula.get());
      known.put(indices, value);
    }
    return value;
  }

  private Expr slope(int a, int b, int along) {
    return partials.get(along).of(metric.get(a).get(b));
  }

  private Expr symbol(int a, int b, int c) {
    return once(
        symbols,
        List.of(a, Math.min(b, c), Math.max(b, c)),
        () -> raised(a, d -> slope(d, c, b).plus(slope(d, b, c)).minus(slope(b, c, d))).times(0.5));
  }

  private Expr riemann(int a, int b, int c, int d) {
    if (c >= d) {
      return c == d ? Expr.ZERO : riemann(a, b, d, c).times(-1);
    }
    return once(riemann, List.of(a, b, c, d), () -> half(a, b, c, d).minus(half(a, b, d, c)));
  }

  private Expr half(int a, int b, int c, int d) {
    return partials
        .get(c)
        .of(symbol(a, d, b))
        .plus(sum(n, e -> symbol(a, c, e).times(symbol(e, d, b))));
  }

  private Expr ricci(int b, int d) {
    return once(
        ricci,
        List.of(Math.min(b, d), Math.max(b, d)),
        () -> sum(n, a -> half(a, b, a, d).minus(half(a, b, d, a))));
  }

  /** The matrix of 1-forms Γ^a_bc dx^c. */
  public FormArray christoffel() {
    return FormArray.of(
        n,
        n,
        (a, b) ->
            FormulaForm.oneForm(
                IntStream.range(0, n).mapToObj(c -> normal.simplify(symbol(a, b, c))).toList(),
                normal.isExact()));
  }

  /** R_bd. */
  public List<List<Expr>> ricci() {
    return ScalarMatrices.table(n, n, (b, d) -> normal.simplify(ricci(b, d)));
  }

  /** R = g^bd R_bd. */
  public Expr scalarCurvature() {
    return normal.simplify(batch.simplify(sum(n, b -> raised(b, d -> ricci(b, d)))));
  }

  /** R_bd − R g_bd / 2. */
  public List<List<Expr>> einstein() {
    Expr half = scalarCurvature().times(0.5);
    return ScalarMatrices.table(
        n,
        n,
        (b, d) ->
            normal.simplify(batch.simplify(ricci(b, d).minus(half.times(metric.get(b).get(d))))));
  }

  /** R^ab_cd R^cd_ab, which is four times its sum over the pairs a < b and c < d. */
  public Expr kretschmann() {
    List<int[]> pairs = new ArrayList<>();
    IntStream.range(0, n)
        .forEach(b -> IntStream.range(0, b).forEach(a -> pairs.add(new int[] {a, b})));
    List<List<Expr>> raised =
        ScalarMatrices.table(
            pairs.size(),
            pairs.size(),
            (i, j) -> {
              int[] up = pairs.get(i);
              int[] down = pairs.get(j);
              return batch.simplify(raised(up[1], e -> riemann(up[0], e, down[0], down[1])));
            });
    return normal.simplify(
        batch.simplify(
            sum(
                    pairs.size(),
                    i -> sum(pairs.size(), j -> raised.get(i).get(j).times(raised.get(j).get(i))))
                .times(4)));
  }
}

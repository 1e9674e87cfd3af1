package dev.stokes.language;

import dev.stokes.calculus.Coframe;
import dev.stokes.calculus.FormArray;
import dev.stokes.calculus.Riemannian;
import dev.stokes.calculus.Symplectic;
import dev.stokes.symbolic.Expr;
import java.util.List;

/** The functions of connections, curvature and symplectic forms. */
final class CurvatureFunctions {
  private CurvatureFunctions() {}

  static void define(Functions.Section table) {
    table.define(
        "christoffel(g[,s])",
        "The matrix of 1-forms Gamma^a_bc dx^c. Here g may also be a coframe, of signature s.",
        a -> a.algebra().of(space(a).christoffel()));
    table.define(
        "connection(E[,s])",
        "The Levi-Civita matrix w of an orthonormal coframe: dE + w^E = 0.",
        a -> a.algebra().of(coframe(a).connection()));
    table.define(
        "curvature(A)",
        "dA + A^A.",
        a -> {
          FormArray curvature = a.array(0).curvature(a.normal());
          return a.get(0) instanceof Value.Array
              ? a.algebra().of(curvature)
              : a.algebra().of(curvature.get(0, 0));
        });
    table.define(
        "ricci(g[,s])",
        "R_bd = R^a_bad, which is positive on a sphere.",
        a -> a.algebra().ofMatrix(space(a).ricci()));
    table.define(
        "scalar_curvature(g[,s])",
        "R = g^bd R_bd.",
        a -> a.algebra().of(space(a).scalarCurvature()));
    table.define(
        "einstein(g[,s])", "R_bd - R g_bd/2.", a -> a.algebra().ofMatrix(space(a).einstein()));
    table.define(
        "kretschmann(g[,s])", "R_abcd R^abcd.", a -> a.algebra().of(space(a).kretschmann()));
    table.define(
        "induced(f[,g])",
        "The metric pulled back along the map f.",
        a ->
            a.algebra()
                .ofMatrix(
                    Riemannian.induced(
                        a.vector(0),
                        a.size() == 1 ? null : a.as(1, CurvatureFunctions::square),
                        a.normal())));
    table.define(
        "chern(F,k)",
        "The 2k-form in det(1 + i F/(2 pi)).",
        a -> a.algebra().of(a.array(0).chern(a.integer(1), a.normal())));
    table.define(
        "pontryagin(F,k)",
        "The 4k-form in det(1 + F/(2 pi)).",
        a -> a.algebra().of(a.array(0).pontryagin(a.integer(1), a.normal())));
    table.define(
        "euler(F)", "The Pfaffian of F/(2 pi).", a -> a.algebra().of(a.array(0).euler(a.normal())));
    table.define(
        "hamiltonian(H,w)",
        "The vector field X with contract(w, X) = dH.",
        a -> a.algebra().of(symplectic(a, 1).field(a.scalar(0))));
    table.define(
        "poisson(f,g,w)",
        "The Poisson bracket w(X_f, X_g).",
        a -> a.algebra().of(symplectic(a, 2).bracket(a.scalar(0), a.scalar(1))));
  }

  private static List<List<Expr>> square(Value metric) {
    return Casts.isMatrix(metric) ? Casts.array(metric).scalars() : Casts.metric(metric);
  }

  private static Coframe coframe(Arguments a) {
    List<Expr> signature = a.size() > 1 ? a.vector(1) : List.of();
    return a.as(
        0,
        value ->
            new Coframe(
                Casts.each(value, form -> Casts.form(form).formulas()), signature, a.normal()));
  }

  private static Riemannian space(Arguments a) {
    boolean framed = a.size() > 1 || a.get(0).entryDegree() == 1;
    List<List<Expr>> metric = framed ? coframe(a).metric() : a.as(0, CurvatureFunctions::square);
    int used =
        metric.stream().flatMap(List::stream).mapToInt(Expr::maxVariable).reduce(0, Math::max);
    if (used > metric.size()) {
      a.warn(
          0,
          "the metric has dimension %s, so %s is taken as a constant"
              .formatted(metric.size(), a.interpreter().printer().notation().coordinate(used)));
    }
    return a.as(0, value -> new Riemannian(metric, a.normal()));
  }

  private static Symplectic symplectic(Arguments a, int i) {
    Symplectic space = a.as(i, value -> new Symplectic(a.formulas(i), a.normal()));
    if (a.form(i).d().simplified(a.normal()).termCount() > 0) {
      a.warn(i, "the form is not closed, so its bracket need not obey Jacobi's identity");
    }
    return space;
  }
}

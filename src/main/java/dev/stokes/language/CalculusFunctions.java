package dev.stokes.language;

import dev.stokes.algebra.KForm;
import dev.stokes.calculus.Form;
import dev.stokes.language.Functions.Spread;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Substitution;
import java.util.List;

/** The functions of exterior calculus that need no metric. */
final class CalculusFunctions {
  private CalculusFunctions() {}

  static void define(Functions.Section table) {
    table.define(
        "d(phi)",
        "The exterior derivative. d(7) is dx7.",
        Spread.LINEAR,
        a ->
            a.syntax().get(0) instanceof Syntax.Literal literal && literal.integer()
                ? a.algebra().of(KForm.dx(a.integer(0)))
                : a.algebra().of(a.form(0).d()));
    table.define(
        "diff(phi,i)",
        "The partial derivative along a coordinate, its index or a symbol.",
        Spread.LINEAR,
        CalculusFunctions::diff);
    table.define(
        "at(phi,p)",
        "The constant form that phi is at the point p.",
        Spread.LINEAR,
        a -> {
          List<Form> point = a.components(1);
          a.as(
              1,
              given ->
                  a.interpreter()
                      .assumptions()
                      .after(Substitution.ofCoordinates(Casts.scalars(given))::apply));
          return a.algebra().map(a.algebra().place(a.get(0)), form -> form.at(point));
        });
    table.define(
        "lie(phi,X)",
        "The Lie derivative along a vector field.",
        Spread.LINEAR,
        a -> a.algebra().of(a.form(0).lie(a.components(1))));
    table.define(
        "homotopy(phi)",
        "A potential of a closed form, for polynomials times sines, cosines and exponentials.",
        Spread.ENTRIES,
        a -> {
          Form potential = a.form(0).homotopy();
          if (a.form(0).d().simplified(a.normal()).termCount() > 0) {
            a.warn(0, "the form is not closed, so its homotopy is no potential");
          }
          return a.algebra().of(potential);
        });
  }

  private static Value diff(Arguments a) {
    Form form = a.form(0);
    if (!(a.get(1) instanceof Value.Single)) {
      return a.algebra().of(form.partial(a.integer(1)));
    }
    Expr along = a.scalar(1);
    if (along.kind() == Expr.Kind.VARIABLE) {
      return a.algebra().of(form.partial(along.maxVariable()));
    }
    if (!along.isSymbol() || along.isNumeric()) {
      a.as(
          1,
          value -> {
            throw Casts.expected("a coordinate, its index or a symbol", value);
          });
    }
    // The symbol stands in as one more coordinate.
    Expr spare = Expr.variable(form.dimension() + 1);
    return a.algebra()
        .of(
            form.map(Substitution.replacing(along, spare)::apply)
                .partial(spare.maxVariable())
                .map(Substitution.replacing(spare, along)::apply));
  }
}

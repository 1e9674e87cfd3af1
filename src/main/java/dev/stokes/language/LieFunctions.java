package dev.stokes.language;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.cohomology.LieAlgebra;
import dev.stokes.cohomology.Reductions;
import dev.stokes.number.NumberKind;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.TermForm;
import dev.stokes.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The functions that take the structure equations of a Lie algebra as their last arguments. */
final class LieFunctions {
  private LieFunctions() {}

  static void define(Functions.Section table) {
    table.define(
        "betti(w1[,...])",
        "The Betti numbers of the algebra with d(dx_i) = w_i.",
        LieFunctions::betti);
    table.define(
        "representative(k,j,w1[,...])",
        "The j-th of a basis of closed k-forms.",
        a -> {
          List<PolynomialForm> forms = rationalAlgebra(a, 2).representatives(a.integer(0));
          if (a.integer(1) < 1 || a.integer(1) > forms.size()) {
            throw new StokesException(
                "there are %d classes of degree %d, so none is number %d"
                    .formatted(forms.size(), a.integer(0), a.integer(1)));
          }
          return value(a, forms.get(a.integer(1) - 1));
        });
    table.define(
        "is_exact(A,w1[,...])",
        "1 if the closed form A is exact, and else 0.",
        a -> {
          List<List<PolynomialForm>> images = images(a);
          long exact = images.stream().filter(forms -> primitive(a, forms).isPresent()).count();
          return a.algebra().count(2 * exact > images.size() ? 1 : 0);
        });
    table.define(
        "primitive(A,w1[,...])",
        "A form whose derivative is A.",
        a ->
            value(
                a,
                rationalAlgebra(a, 1)
                    .primitive(a.as(0, form -> rational(a, 0, form)))
                    .orElseThrow(
                        () ->
                            new StokesException(
                                "the form is closed but not exact, so it has no primitive"))));
  }

  private static Value value(Arguments a, PolynomialForm form) {
    return a.algebra().of(a.algebra().expands ? form : form.as(NumberKind.DOUBLES));
  }

  /** A rank can only fall modulo a prime, so the least Betti numbers are the true ones. */
  private static Value betti(Arguments a) {
    long[] least =
        images(a).stream()
            .map(forms -> algebra(a, forms).betti())
            .min(Comparator.comparingLong(betti -> LongStream.of(betti).sum()))
            .orElseThrow();
    return new Value.Array(LongStream.of(least).mapToObj(a.algebra()::count).toList());
  }

  private static Optional<PolynomialForm> primitive(Arguments a, List<PolynomialForm> forms) {
    return algebra(a, forms.subList(1, forms.size())).primitive(forms.get(0));
  }

  private static LieAlgebra algebra(Arguments a, List<PolynomialForm> equations) {
    LieAlgebra algebra =
        LieAlgebra.of(equations.get(0), equations.stream().skip(1).toArray(PolynomialForm[]::new))
            .withProgress(a.interpreter().progress);
    return a.algebra()
        .placement
        .apply(KForm.dx(1).terms())
        .session()
        .map(algebra::on)
        .orElse(algebra);
  }

  private static List<List<PolynomialForm>> reductions(Arguments a, int first) {
    List<FormulaForm> forms = IntStream.range(first, a.size()).mapToObj(a::formulas).toList();
    boolean irrational =
        forms.stream()
            .flatMap(form -> form.terms().values().stream())
            .anyMatch(c -> !c.isConstant());
    return irrational ? Reductions.of(forms) : List.of();
  }

  /** The arguments modulo a few primes if they hold surds, and else as they are. */
  private static List<List<PolynomialForm>> images(Arguments a) {
    List<List<PolynomialForm>> images = reductions(a, 0);
    return images.isEmpty() ? List.of(rational(a, 0)) : images;
  }

  private static List<PolynomialForm> rational(Arguments a, int first) {
    return IntStream.range(first, a.size())
        .mapToObj(i -> a.as(i, value -> rational(a, i, value)))
        .toList();
  }

  /**
   * Work that gives a form needs rationals. Rounded surds may break Jacobi's identity, which is
   * then not to blame.
   */
  private static LieAlgebra rationalAlgebra(Arguments a, int first) {
    try {
      return algebra(a, rational(a, first));
    } catch (StokesException | Fault e) {
      List<List<PolynomialForm>> images = reductions(a, first);
      if (images.isEmpty()) {
        throw e;
      }
      algebra(a, images.get(0));
      throw new StokesException(
          "this needs rational structure constants; rescale the basis, or use betti or is_exact, which take surds",
          e);
    }
  }

  private static PolynomialForm rational(Arguments a, int i, Value value) {
    if (a.kind().isExact()) {
      return TermForm.of(Casts.form(value), a.kind()).polynomialForm();
    }
    return LieAlgebra.exact(
        Casts.constantForm(value),
        c ->
            a.warn(
                i,
                Numbers.format(c)
                    + " is rounded, and is taken as it stands; the answer may not be that for the true number. --exact never rounds rationals, surds or pi"));
  }
}

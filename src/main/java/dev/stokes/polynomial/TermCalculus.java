package dev.stokes.polynomial;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.TermMaps;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Signs;
import dev.stokes.number.NumberKind;

/** The operations that change a term's monomial, one term at a time. */
final class TermCalculus {
  private TermCalculus() {}

  static Terms exterior(PolynomialForm form) {
    Monomials bounds = form.terms.bounds();
    int variables = bounds.variables();
    // The same degree bound keeps the packing, which a sum with this form will want.
    Monomials wider =
        new Monomials(variables, Math.max(variables, bounds.dimension()), bounds.totalDegree());
    NumberKind kind = form.kind();
    return TermMaps.keepingWeights(
        form.terms,
        form.shape(form.degree() + 1, wider),
        Math.max(1, Math.min(variables, bounds.totalDegree())),
        (index, powers, c, out) -> {
          int[] longer = new int[index.length + 1];
          int[] axis = new int[1];
          for (int j = 0; j < variables; j++) {
            axis[0] = j + 1;
            int sign = powers[j] == 0 ? 0 : Signs.merge(axis, 0, 1, index, 0, index.length, longer);
            if (sign != 0) {
              long factor = (long) sign * powers[j]--;
              out.add(longer, powers, kind.scaled(c, factor));
              powers[j]++;
            }
          }
        });
  }

  static Terms partial(PolynomialForm form, int axis) {
    Rows.check(new int[] {axis}, 0, 1);
    NumberKind kind = form.kind();
    return TermMaps.oneToOne(
        form.terms,
        form.terms.shape(),
        (index, powers, c, out) -> {
          if (axis <= powers.length && powers[axis - 1] > 0) {
            long factor = powers[axis - 1]--;
            out.add(index, powers, kind.scaled(c, factor));
          }
        });
  }

  /** On a term of degree k whose monomial has degree m, the operator is ι_x / (k + m). */
  static Terms homotopy(PolynomialForm form) {
    int k = form.degree();
    if (k == 0) {
      throw new StokesException("the homotopy operator takes a form of degree 1 or more");
    }
    Monomials bounds = form.terms.bounds();
    int variables = Math.max(bounds.variables(), bounds.dimension());
    NumberKind kind = form.kind();
    return TermMaps.keepingWeights(
        form.terms,
        form.shape(k - 1, new Monomials(variables, bounds.dimension(), bounds.totalDegree() + 1L)),
        k,
        (index, powers, c, out) -> {
          Number share = kind.divide(c, k + Monomials.degree(powers));
          int[] rest = new int[k - 1];
          for (int slot = 0; slot < k; slot++) {
            int sign = Signs.remove(index, slot, rest);
            powers[index[slot] - 1]++;
            out.add(rest, powers, kind.scaled(share, sign));
            powers[index[slot] - 1]--;
          }
        });
  }

  static Terms at(PolynomialForm form, Number[] point) {
    if (form.terms.bounds().variables() > point.length
        && form.terms.extent().variables() > point.length) {
      throw new StokesException(
          "the point has %d coordinates, but the form uses x%d"
              .formatted(point.length, form.terms.extent().variables()));
    }
    NumberKind kind = form.kind();
    return TermMaps.of(
        form.terms,
        form.shape(form.degree(), new Monomials(0, form.terms.bounds().dimension(), 0)),
        1,
        (index, powers, c, out) -> {
          Number value = c;
          for (int j = 0; j < powers.length; j++) {
            value = powers[j] == 0 ? value : kind.times(value, kind.pow(point[j], powers[j]));
          }
          out.add(index, powers, value);
        });
  }
}

package dev.stokes.balance;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.domain.Chain;
import dev.stokes.domain.Domain;
import dev.stokes.field.FormField;
import dev.stokes.field.VectorField;
import dev.stokes.io.file.Lines;
import dev.stokes.language.Scope;
import dev.stokes.mesh.Layout;
import dev.stokes.symbolic.Expr;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a conservation law, ∂(storage)/∂t + div(flux) = source, as the user wrote them.
 *
 * @param flux the name of a flux on faces, or a formula for a vector field; null for {@code phi}
 * @param statements those that run before each formula
 */
record Law(
    @Nullable String flux,
    @Nullable String source,
    @Nullable String storage,
    Notation notation,
    List<String> statements) {
  private static final String USUAL_FLUX = "phi";

  /** What the cells of a mesh that moves sweep through their faces. */
  static final String MESH_FLUX = "meshPhi";

  String fluxText() {
    return flux == null ? USUAL_FLUX : flux;
  }

  /** The arrays that any term may read. */
  Predicate<String> wanted() {
    return Layout.mentionedIn(
        Stream.concat(Stream.of(fluxText(), source, storage, MESH_FLUX), statements.stream()));
  }

  /** Those that the storage may read. */
  Predicate<String> wantedBefore() {
    return Layout.mentionedIn(Stream.concat(Stream.of(storage), statements.stream()));
  }

  private Scope scope(Chain mesh) {
    Scope scope = Scope.of(notation).withData(mesh);
    for (String statement : statements) {
      scope = scope.unchecked(statement);
    }
    return scope;
  }

  private static <T> T reading(String term, Supplier<T> reader) {
    return StokesException.at(() -> "the " + term, reader);
  }

  /** The flux as a form, on cells that fill these axes, which are numbered from 1. */
  FormField flux(Chain mesh, int[] axes) {
    if (flux == null
        && mesh.cells()
            .layout()
            .find(USUAL_FLUX)
            .filter(array -> array.role() == Layout.Role.FLUX)
            .isEmpty()) {
      // A case has only the arrays that the law names.
      throw new StokesException(
          "there is no flux on faces called phi, so name the flux with --flux"
              + (mesh.cells().layout().has(Layout.FINITE_VOLUME)
                  ? "; the command mesh lists the arrays"
                  : mesh.arrays().isEmpty()
                      ? ""
                      : "; the arrays are " + String.join(", ", mesh.arrays())));
    }
    return reading(
        "flux",
        () -> {
          List<FormField> parts = scope(mesh).vectorOrForm(fluxText());
          int n = axes.length;
          if (parts.size() == 1 && parts.get(0).degree() == n - 1) {
            Domain.checkFits(mesh, 0, mesh.ambientDimension(), 0, parts.get(0).dimension());
            return parts.get(0);
          }
          if (parts.size() < n
              || parts.size() > Math.max(3, mesh.ambientDimension())
              || parts.get(0).degree() > 0) {
            throw new StokesException(
                "expected a vector field or a %s-form, but %s is %s"
                    .formatted(
                        n - 1,
                        Lines.quote(fluxText()),
                        parts.size() > 1
                            ? "a vector of " + parts.size() + " components"
                            : parts.get(0).degree() == 0
                                ? "a scalar"
                                : "a " + parts.get(0).degree() + "-form"));
          }
          FormField[] components = new FormField[Math.max(3, mesh.ambientDimension())];
          Arrays.fill(components, FormField.wrap(Expr.ZERO));
          // A vector with as many components as the cells have dimensions lies along their axes.
          IntStream.range(0, parts.size())
              .forEach(i -> components[parts.size() == n ? axes[i] - 1 : i] = parts.get(i));
          FormField form = FormField.from(KForm.dx(axes)).contract(VectorField.of(components));
          Domain.checkFits(mesh, 0, mesh.ambientDimension(), 0, form.dimension());
          return form;
        });
  }

  /** The source, which is 0 if there is none. */
  FormField source(Chain mesh) {
    return density("source", source, mesh);
  }

  /** The storage, which is 0 if there is none. */
  FormField storage(Chain mesh) {
    return density("storage", storage, mesh);
  }

  private FormField density(String term, @Nullable String text, Chain mesh) {
    if (text == null) {
      return FormField.wrap(Expr.ZERO);
    }
    return reading(
        term,
        () -> {
          FormField density = scope(mesh).field(text);
          if (density.degree() > 0) {
            throw new StokesException(
                "expected a scalar, but this is a " + density.degree() + "-form");
          }
          Domain.checkFits(mesh, 0, mesh.ambientDimension(), 0, density.dimension());
          return density;
        });
  }
}

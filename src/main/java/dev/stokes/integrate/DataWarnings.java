package dev.stokes.integrate;

import dev.stokes.Internal;
import dev.stokes.domain.Chain;
import dev.stokes.domain.DataSymbols;
import dev.stokes.domain.Domain;
import dev.stokes.field.FormField;
import dev.stokes.mesh.ArrayUse;
import dev.stokes.mesh.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says when a formula in a solver's data answers another question than its user is likely to ask.
 *
 * @hidden
 */
@Internal
public final class DataWarnings {
  private DataWarnings() {}

  /** Whether each cell's faces can be integrated over. A case keeps its faces' values apart. */
  static boolean haveResiduals(Chain mesh, FormField form) {
    Layout layout = mesh.cells().layout();
    return !layout.has(Layout.FINITE_VOLUME) || DataSymbols.uses(layout, form).isEmpty();
  }

  /** The warnings for a form or a density. */
  public static List<String> of(Domain domain, FormField form) {
    if (!(domain instanceof Chain mesh)) {
      return List.of();
    }
    Layout layout = mesh.cells().layout();
    List<ArrayUse> uses =
        DataSymbols.uses(layout, form).stream()
            .filter(use -> use.array().role() == Layout.Role.DATA)
            .toList();
    List<String> warnings = new ArrayList<>();
    if (form.degree() == (mesh.isPlane() ? 1 : 2)) {
      ofVelocity(layout, form).ifPresent(warnings::add);
    }
    if (!layout.has(Layout.PATCH)) {
      uses.stream()
          .filter(use -> use.array().onCells() && !use.derivatives().isEmpty())
          .findFirst()
          .ifPresent(
              use ->
                  warnings.add(
                      "'"
                          + use.array().name()
                          + "' is constant on each cell, so its derivatives count as 0 there; on a patch they do not"));
    }
    return warnings;
  }

  /** The warning for a flux that is made from a finite-volume solver's velocity. */
  public static Optional<String> ofVelocity(Layout layout, FormField flux) {
    return values(layout, flux)
        .filter(use -> isVelocity(layout, use.array()))
        .findFirst()
        .map(
            use ->
                "'"
                    + layout.stem(use.array())
                    + "' looks like a finite-volume solver's velocity. Such a solver conserves phi, its flux on"
                    + " faces, and a flux made from the velocity is off by the error of interpolation; use phi, from the case itself");
  }

  /** The warning for a flux that takes an array of a case's cells on their faces. */
  public static Optional<String> ofInterpolation(Layout layout, FormField flux) {
    return values(layout, flux)
        .findFirst()
        .map(
            use ->
                "'%s' is interpolated linearly between the two cells of a face; if the solver uses another scheme, such as upwind, the difference shows as residuals"
                    .formatted(use.array().name()));
  }

  /** Where a flux reads data itself, and no derivative of it. */
  private static Stream<ArrayUse> values(Layout layout, FormField flux) {
    return DataSymbols.uses(layout, flux).stream()
        .filter(use -> use.array().role() == Layout.Role.DATA && use.derivatives().isEmpty());
  }

  /** A vector on the cells of a case, or one that a converter wrote on both cells and vertices. */
  private static boolean isVelocity(Layout layout, Layout.Array array) {
    return array.components() == 3
        && (layout.has(Layout.FINITE_VOLUME)
            || layout.twin(array).isPresent()
            || (array.onCells() && array.name().equals("U")));
  }

  /** The same for a check, whose derivative is the form's own if none is claimed. */
  static List<String> ofCheck(Domain domain, FormField form, @Nullable FormField claimed) {
    List<String> warnings = new ArrayList<>(of(domain, form));
    if (claimed == null
        && domain instanceof Chain mesh
        && !DataSymbols.uses(mesh.cells().layout(), form).isEmpty()) {
      warnings.add(
          "with no --derivative the data is compared with its own derivative, which cannot find a leak; use balance for that");
    }
    return warnings;
  }
}

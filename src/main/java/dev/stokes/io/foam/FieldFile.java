package dev.stokes.io.foam;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.Digits;
import dev.stokes.mesh.FaceMesh;
import dev.stokes.mesh.Rank;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * The values of one field on one rank, with those that its boundary conditions imply but do not
 * store.
 */
record FieldFile(FoamDictionary entries, String file, FaceMesh mesh, List<FoamPatch> patches) {
  /** The conditions whose values follow from {@link Symmetries}. */
  private static final String SYMMETRIC = "slip|symmetry|symmetryPlane|wedge";

  /** Those that have the value of the cell, or of the cell across the face. */
  private static final String FROM_CELL =
      "zeroGradient|empty|cyclic(Slip)?|processor(Cyclic)?|" + SYMMETRIC;

  /**
   * The types of patch that fix their own condition. A file may leave them out, and its patterns
   * are not meant for them.
   */
  private static final String CONSTRAINED =
      "empty|symmetry(Plane)?|wedge|(cyclic|processor|nonConformal).*|overset";

  private Optional<FoamDictionary> condition(FoamPatch patch) {
    FoamDictionary all =
        entries
            .dictionary("boundaryField")
            .orElseThrow(
                () ->
                    new StokesException(file + ": the file is truncated: it has no boundaryField"));
    boolean constrained = patch.type().matches(CONSTRAINED);
    Optional<FoamDictionary> own = all.forPatch(patch.name(), patch.groups(), !constrained);
    if (own.isEmpty() && !constrained) {
      throw all.refuse("boundaryField has no entry for the patch " + Lines.quote(patch.name()));
    }
    return own;
  }

  /** A non-conformal coupling has faces in the solver, and none in the mesh that it stores. */
  private List<String> unread() {
    return patches.stream()
        .filter(patch -> patch.type().matches("nonConformal.*Cyclic"))
        .limit(1)
        .map(
            patch ->
                "%s: its values on non-conformal couplings, such as %s, are not read; what crosses them is missing, so the cells beside them seem to leak"
                    .formatted(file, Lines.quote(patch.name())))
        .toList();
  }

  /** A surfaceScalarField, as a value on every face. */
  Rank.Values flux() {
    int inner = mesh.neighbor().length;
    double[] inside = entries.field("internalField", 1, inner);
    double[] all = Arrays.copyOf(inside, mesh.faces());
    for (FoamPatch patch : patches) {
      if (patch.size() > 0 && !patch.type().equals("empty")) {
        Optional<FoamDictionary> own = condition(patch).filter(condition -> condition.has("value"));
        if (own.isEmpty() && !patch.type().matches(SYMMETRIC)) {
          throw new StokesException(
              file + ": it has no value for the patch " + Lines.quote(patch.name()));
        }
        own.ifPresent(
            condition ->
                System.arraycopy(
                    condition.field("value", 1, patch.size()),
                    0,
                    all,
                    patch.start(),
                    patch.size()));
      }
    }
    for (int face = 0; face < all.length; face++) {
      if (!Double.isFinite(all[face])) {
        throw new StokesException(
            "%s: the flux is NaN or infinite on face %s, around %s; the run has diverged"
                .formatted(file, face, Numbers.point(mesh.center(mesh.owner()[face]))));
      }
    }
    return new Rank.Values(all, new double[0], new BitSet(), Digits.rounding(all), unread());
  }

  /** A field on cells with this many components. */
  Rank.Values onCells(int n) {
    int inner = mesh.neighbor().length;
    // A source term has values on cells alone.
    boolean bare = !entries.has("internalField") && entries.has("value");
    double[] inside = entries.field(bare ? "value" : "internalField", n, mesh.cells());
    double[] boundary = new double[n * (mesh.faces() - inner)];
    Arrays.setAll(boundary, i -> inside[mesh.owner()[inner + i / n] * n + i % n]);
    BitSet stated = new BitSet();
    List<String> doubts = new ArrayList<>(unread());
    if (bare) {
      doubts.add(file + ": it has no values on patches, so their faces take those of their cells");
    }
    for (FoamPatch patch : bare ? List.<FoamPatch>of() : patches) {
      if (patch.rotates() && n > 1) {
        doubts.add(
            "%s: the periodic patch %s rotates, so its faces take the values of their own cells, and no gradient"
                .formatted(file, Lines.quote(patch.name())));
      }
      if (patch.size() == 0 || patch.type().equals("empty")) {
        continue;
      }
      Optional<FoamDictionary> own = condition(patch);
      String type = own.flatMap(condition -> condition.word("type")).orElse(patch.type());
      int from = n * (patch.start() - inner);
      if (type.equals("noSlip")) {
        Arrays.fill(boundary, from, from + n * patch.size(), 0);
      } else if (type.matches(FROM_CELL)) {
        if (type.matches(SYMMETRIC) && n > 1) {
          applySymmetry(
              patch,
              type.equals("wedge") ? Symmetries::onWedge : Symmetries::onMirror,
              boundary,
              n);
        }
      } else if (own.isPresent() && own.get().has("value")) {
        stated.set(patch.start() - inner, patch.start() - inner + patch.size());
        System.arraycopy(
            own.get().field("value", n, patch.size()), 0, boundary, from, n * patch.size());
      } else if (own.isPresent() && own.get().has("gradient")) {
        extrapolate(patch, own.get().field("gradient", n, patch.size()), boundary, from, n);
      } else {
        doubts.add(
            "%s: the condition %s on %s stores no value, so its faces take those of their cells"
                .formatted(file, Lines.quote(type), Lines.quote(patch.name())));
      }
    }
    return new Rank.Values(inside, boundary, stated, Digits.rounding(inside), doubts);
  }

  private void applySymmetry(
      FoamPatch patch, BinaryOperator<double[]> onFace, double[] boundary, int n) {
    double[] face = new double[9];
    for (int f = patch.start(); f < patch.start() + patch.size(); f++) {
      mesh.measure(f, face);
      int at = n * (f - mesh.neighbor().length);
      System.arraycopy(
          onFace.apply(Arrays.copyOfRange(boundary, at, at + n), Arrays.copyOf(face, 3)),
          0,
          boundary,
          at,
          n);
    }
  }

  private void extrapolate(FoamPatch patch, double[] gradient, double[] values, int from, int n) {
    FaceMesh.Geometry geometry = mesh.geometry(true);
    double[] face = new double[9];
    for (int i = 0; i < patch.size(); i++) {
      mesh.measure(patch.start() + i, face);
      double distance = geometry.distance(mesh.owner()[patch.start() + i], face);
      for (int c = n * i; c < n * (i + 1); c++) {
        values[from + c] += gradient[c] * distance;
      }
    }
  }
}

package dev.stokes.io.foam;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Tasks;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.FaceMesh;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/** Reads the folder {@code polyMesh} of one rank, and checks that its files make a mesh. */
record PolyMeshFiles(FoamFiles files, int rank, int ranks) {
  /** The files that every mesh has. */
  static final List<String> REQUIRED = List.of("points", "faces", "owner", "neighbour", "boundary");

  List<FoamPatch> patches() {
    return files.read("boundary", FoamPatch::read);
  }

  /** Reads the mesh, whose own patches must have these names. */
  FaceMesh read(List<String> names) {
    Supplier<double[]> pendingPoints =
        Tasks.beside(() -> files.read("points", file -> file.reals(3, true)));
    List<FoamPatch> patches = patches();
    FoamFile.Faces faces = files.read("faces", FoamFile::faces);
    int[] owner = files.read("owner", FoamFile::labels);
    int[] neighbor = files.read("neighbour", FoamFile::labels);
    double[] points = pendingPoints.get();
    int count = faces.starts().length - 1;
    if (owner.length != count) {
      throw refuse(
          "owner",
          "%sit lists %s owners for %s faces"
              .formatted(
                  owner.length < count ? "face " + owner.length + " has no owner: " : "",
                  Numbers.count(owner.length),
                  Numbers.count(count)));
    }
    checkFaces(faces, points);
    // Older versions gave the faces of the boundary the neighbor −1.
    int inner = neighbor.length;
    while (inner > 0 && neighbor[inner - 1] == -1) {
      inner--;
    }
    neighbor = inner == neighbor.length ? neighbor : Arrays.copyOf(neighbor, inner);
    List<FaceMesh.Boundary> boundaries = boundaries(patches, names, inner, count);
    BitSet repeated = new BitSet();
    // The wall behind such a patch has the same faces.
    patches.stream()
        .filter(patch -> patch.type().equals("cyclicACMI"))
        .forEach(patch -> repeated.set(patch.start(), patch.start() + patch.size()));
    return new FaceMesh(
        points,
        faces.starts(),
        faces.corners(),
        owner,
        neighbor,
        cells(owner, neighbor),
        boundaries,
        repeated);
  }

  private StokesException refuse(String role, String cause) {
    return new StokesException(files.file(role).name() + ": " + cause);
  }

  private void checkFaces(FoamFile.Faces faces, double[] points) {
    int[] starts = faces.starts();
    int[] corners = faces.corners();
    for (int face = 0; face + 1 < starts.length; face++) {
      if (starts[face] < 0
          || starts[face + 1] > corners.length
          || starts[face + 1] - 3L < starts[face]) {
        throw refuse(
            "faces", "face " + face + " has fewer than 3 points, or lies outside the list");
      }
    }
    int last = points.length / 3 - 1;
    int outside = 0;
    for (int i = starts[0]; starts.length > 1 && i < starts[starts.length - 1]; i++) {
      outside |= corners[i] | (last - corners[i]);
    }
    for (int face = 0; outside < 0 && face + 1 < starts.length; face++) {
      for (int i = starts[face]; i < starts[face + 1]; i++) {
        if (corners[i] < 0 || corners[i] > last) {
          throw refuse(
              "faces",
              "face %s refers to point %s, but there are %s"
                  .formatted(face, corners[i], Numbers.count(last + 1)));
        }
      }
    }
    for (int i = 0; i < points.length; i++) {
      if (!Double.isFinite(points[i])) {
        throw refuse("points", "point " + i / 3 + " is not finite");
      }
    }
  }

  private int cells(int[] owner, int[] neighbor) {
    boolean[] seen = new boolean[owner.length];
    int cells = 0;
    for (int side = 0; side < 2; side++) {
      int[] list = side == 0 ? owner : neighbor;
      String role = side == 0 ? "owner" : "neighbour";
      for (int face = 0; face < list.length; face++) {
        if (list[face] < 0 || list[face] >= seen.length) {
          throw refuse(
              role,
              "face %s has no %s: it lists %s, which is no cell".formatted(face, role, list[face]));
        }
        seen[list[face]] = true;
        cells = Math.max(cells, list[face] + 1);
      }
    }
    for (int cell = 0; cell < cells; cell++) {
      if (!seen[cell]) {
        throw refuse("owner", "cell " + cell + " has no face, though cell " + (cells - 1) + " has");
      }
    }
    return cells;
  }

  private List<FaceMesh.Boundary> boundaries(
      List<FoamPatch> patches, List<String> names, int inner, int faces) {
    List<String> own = patches.stream().filter(FoamPatch::isPhysical).map(FoamPatch::name).toList();
    if (!own.equals(names)) {
      throw refuse(
          "boundary",
          "the ranks disagree: this one has the patches " + own + ", and the first has " + names);
    }
    List<FaceMesh.Boundary> runs = new ArrayList<>();
    long next = inner;
    for (FoamPatch patch : patches) {
      if (patch.start() != next) {
        throw refuse(
            "boundary",
            "the patch %s starts at face %s, but the faces before it end at %s"
                .formatted(Lines.quote(patch.name()), patch.start(), next));
      }
      if (patch.otherRank() >= ranks) {
        throw refuse(
            "boundary",
            "the ranks disagree: this one borders on rank %s, but the case has folders for %s; name a case that has all its ranks"
                .formatted(patch.otherRank(), ranks));
      }
      next += patch.size();
      runs.add(run(patch, patches, names));
    }
    if (next != faces) {
      throw refuse(
          "boundary", "its patches end at face " + next + ", but there are " + faces + " faces");
    }
    return runs;
  }

  private FaceMesh.Boundary run(FoamPatch patch, List<FoamPatch> all, List<String> names) {
    if (patch.isPhysical()) {
      boolean meets =
          patch.type().matches(FoamPatch.FACE_TO_FACE)
              && all.stream()
                  .anyMatch(
                      other ->
                          other.name().equals(patch.partner()) && other.size() == patch.size());
      return new FaceMesh.Boundary(
          patch.name(),
          names.indexOf(patch.name()),
          patch.start(),
          patch.size(),
          patch.name(),
          meets ? rank : -1,
          patch.partner());
    }
    String opposite =
        all.stream()
            .filter(other -> other.name().equals(patch.partner()))
            .map(FoamPatch::partner)
            .findFirst()
            .orElse("");
    return new FaceMesh.Boundary(
        patch.name(),
        names.indexOf(patch.partner()),
        patch.start(),
        patch.size(),
        rank + " " + patch.otherRank() + " " + patch.partner(),
        patch.otherRank(),
        patch.otherRank() + " " + rank + " " + opposite);
  }
}

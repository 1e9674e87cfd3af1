package dev.stokes.mesh;

import dev.stokes.engine.spark.Parts;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What is wrong with the orientation of a mesh.
 *
 * @param conflicts the faces that neighbors orient alike
 * @param inverted the cells of full dimension whose volume is negative
 * @param upright those whose volume is positive
 * @param loose the faces of the boundary that lie on another, but have vertices of their own
 * @param folded the cells whose volume is positive in one place and negative in another
 * @param firstFolded the least number of those
 */
public record Orientation(
    long conflicts, long inverted, long upright, long loose, long folded, long firstFolded) {
  /** That of a mesh with no fault, whose cells are not counted. */
  private static final Orientation SOUND = new Orientation(0, 0, 0, 0, 0, 0);

  /** Looks at a mesh. */
  public static Orientation of(CellComplex mesh) {
    if (mesh.dimension() == 0 || mesh.size() == 0) {
      return SOUND;
    }
    Orientation each = ofEachCell(mesh);
    return new Orientation(
        mesh.faces().conflicts(),
        each.inverted,
        each.upright,
        loose(mesh),
        each.folded,
        each.firstFolded);
  }

  /** Looks at each cell on its own, for a mesh whose neighbors are known to agree. */
  static Orientation ofEachCell(CellComplex mesh) {
    int[] axes = mesh.axes();
    int part = mesh.layout().column(Layout.PART);
    boolean solver = mesh.layout().has(Layout.FINITE_VOLUME);
    List<long[]> signs =
        axes.length != mesh.dimension()
            ? List.of()
            : mesh.cells()
                .fold("orientation of a mesh", patches -> count(patches, axes, part, solver));
    return new Orientation(
        0,
        signs.stream().mapToLong(counts -> counts[0]).sum(),
        signs.stream().mapToLong(counts -> counts[2]).sum(),
        0,
        signs.stream().mapToLong(counts -> counts[3]).sum(),
        signs.stream().mapToLong(counts -> counts[4]).min().orElse(0));
  }

  /**
   * The negative, flat, positive and folded cells, and the first of the last. A cell that its faces
   * define cannot fold, however we cut it up.
   */
  private static long[] count(Iterator<Patch> patches, int[] axes, int part, boolean solver) {
    long[] counts = {0, 0, 0, 0, Long.MAX_VALUE};
    patches.forEachRemaining(
        patch -> {
          Handedness handedness = new Handedness(patch.kind(), axes);
          for (int cell = 0; cell < patch.size(); cell++) {
            int sign = sign(handedness, patch, cell, part);
            counts[1 + sign * (patch.weights()[cell] < 0 ? -1 : 1)] +=
                part >= 0 && patch.data()[part + 1][cell] > 1 ? 0 : 1;
            if (!(part >= 0 && (solver || patch.data()[part + 1][cell] > 0))
                && handedness.isFolded()) {
              counts[3]++;
              counts[4] = Math.min(counts[4], patch.numbers()[cell]);
            }
          }
        });
    return counts;
  }

  /** A polyhedron is positive, even if some of its parts are not. */
  private static int sign(Handedness handedness, Patch patch, int cell, int part) {
    int sign = handedness.of(patch, cell);
    return part >= 0 && patch.data()[part + 1][cell] > 0 ? 1 : sign;
  }

  /** Whether no cell of some solids in R³ has a positive volume. */
  public static boolean isInverted(Patch solids) {
    Handedness handedness = new Handedness(solids.kind(), new int[] {0, 1, 2});
    return IntStream.range(0, solids.size()).allMatch(cell -> handedness.of(solids, cell) <= 0);
  }

  private static long loose(CellComplex mesh) {
    CellComplex boundary = mesh.boundary();
    return boundary.size() == 0
        ? 0
        : CellGroupBy.ofRepeats(
                Welding.of(boundary.cells(), mesh.layout().coordinates()),
                (double) boundary.size(),
                mesh.isCurved())
            .repeats();
  }

  /** The faults in words. A mesh that is inverted throughout has none. */
  public List<String> faults() {
    List<String> faults = new ArrayList<>();
    if (conflicts > 0) {
      faults.add(
          "neighboring cells conflict in orientation across "
              + Numbers.count(conflicts)
              + " shared face(s), which count twice in the boundary instead of cancelling");
    } else if (inverted > 0 && upright > 0) {
      faults.add(
          "%s of %s cells are inverted, and count negatively"
              .formatted(Numbers.count(inverted), Numbers.count(inverted + upright)));
    }
    if (loose > 0) {
      faults.add(
          Numbers.count(loose)
              + " faces are loose: they lie on each other but share no vertices, so they stay in the boundary");
    }
    return faults;
  }

  /** The fold in words, if there is one. No change of orientation repairs it. */
  public Optional<String> fold() {
    return Optional.of(
            Numbers.count(folded)
                + " cell(s) fold over themselves, so that part of their volume is negative; the first is "
                + CellComplex.describe(firstFolded))
        .filter(text -> folded > 0);
  }

  /** Whether more faces are loose than are shared, as when each cell has vertices of its own. */
  public static boolean isApart(CellComplex mesh) {
    long faces =
        mesh.counts().entrySet().stream()
            .mapToLong(kind -> kind.getValue() * kind.getKey().faces().size())
            .sum();
    return mesh.dimension() > 0 && loose(mesh) > faces - mesh.boundary().size();
  }

  /** The mesh with its loose faces joined and its cells oriented. */
  public static CellComplex repair(CellComplex given) {
    return turn(
        given.dimension() > 0 && loose(given) > 0
            ? given.with(
                given.layout().marked(Layout.JUMPS),
                Welding.of(given.listed(), given.layout().coordinates()))
            : given);
  }

  /** The mesh with its cells oriented; see {@link Surfaces}. */
  public static CellComplex turn(CellComplex mesh) {
    int part = mesh.layout().column(Layout.PART);
    int[] axes = mesh.dimension() == 0 ? new int[0] : mesh.axes();
    if (axes.length != mesh.dimension()) {
      CellComplex oriented = mesh.with(Parts.of(new Surfaces(mesh, axes).oriented()));
      return mesh.listed().cluster().map(oriented::on).orElse(oriented);
    }
    return mesh.with(
        mesh.listed()
            .map(
                patch -> {
                  Handedness handedness = new Handedness(patch.kind(), axes);
                  double[] weights = patch.weights().clone();
                  for (int cell = 0; cell < weights.length; cell++) {
                    int sign = sign(handedness, patch, cell, part);
                    weights[cell] = sign == 0 ? weights[cell] : sign * Math.abs(weights[cell]);
                  }
                  return patch.withWeights(weights);
                }));
  }
}

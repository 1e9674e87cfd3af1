package dev.stokes.mesh;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a task needs to read one rank of a finite-volume case at one time. A case that is not
 * decomposed has one rank.
 */
public interface Rank extends Serializable {
  /**
   * An array's values.
   *
   * @param inside its components in turn, for each cell, or for a flux each face
   * @param boundary the same for each face past the inner ones; empty for a flux
   * @param stated those of these faces whose values the file states. They count even where a cell
   *     lies across the face, since the array may jump there, as pressure does at a fan.
   * @param rounding the relative error of storing them
   * @param doubts what is doubtful about those on the boundary, or why there are none at all
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Values(
      double[] inside, double[] boundary, BitSet stated, double rounding, List<String> doubts) {
    /** Whether the array could not be read, so that all its values are NaN. */
    public boolean isLost() {
      return Double.isNaN(rounding);
    }

    /** Whether it has its values on faces. */
    boolean isFlux() {
      return boundary.length == 0;
    }
  }

  /** Reads the mesh. */
  FaceMesh mesh();

  /** Reads an array of the case's layout. The mesh is asked for as late as can be. */
  Values values(Layout.Array array, Supplier<FaceMesh> mesh);

  /** The solver's number for each cell. */
  IntToLongFunction cellNumbers(FaceMesh mesh);

  /** The same for each face. It is negative, as ~number, if the case has the face the other way. */
  IntToLongFunction faceNumbers(FaceMesh mesh);

  /** The same for each point, or null if the case does not say. */
  long @Nullable [] pointNumbers(FaceMesh mesh);

  /** The cells of a zone. */
  int[] cellZone(String name, FaceMesh mesh);

  /** The faces of a zone. One that the zone has the other way is given as ~face. */
  int[] faceZone(String name, FaceMesh mesh);

  /** The rank's number. */
  int number();

  /** Its folder, for messages. */
  String name();
}

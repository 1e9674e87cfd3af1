package dev.stokes.io.foam;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.FaceMesh;
import dev.stokes.mesh.Layout;
import dev.stokes.mesh.Rank;
import java.io.FileNotFoundException;
import java.lang.ref.SoftReference;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One rank of a case at one time.
 *
 * @param patches the names of the case's own patches
 * @param lenient whether a field that cannot be read costs only a warning
 * @param reading tells this reading of the case from any other
 */
@SuppressWarnings("serial") // The list is the JDK's.
record FoamRank(
    FoamFiles files, int number, int ranks, List<String> patches, boolean lenient, UUID reading)
    implements Rank {
  /** Before an array's name, the role of its file. */
  static final String FIELD = "field ";

  /** Each thread's last mesh, with what it was read from. The times of a run mostly share one. */
  private static final ThreadLocal<SoftReference<Map.Entry<List<Object>, FaceMesh>>> LAST =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

  @Override
  public String name() {
    return files.name();
  }

  @Override
  public FaceMesh mesh() {
    List<Object> key =
        List.of(
            reading,
            number,
            PolyMeshFiles.REQUIRED.stream().map(role -> files.file(role).path()).toList());
    Map.Entry<List<Object>, FaceMesh> last = LAST.get().get();
    if (last == null || !last.getKey().equals(key)) {
      LAST.remove();
      last = Map.entry(key, new PolyMeshFiles(files, number, ranks).read(patches));
      LAST.set(new SoftReference<>(last));
    }
    return last.getValue();
  }

  @Override
  public Values values(Layout.Array array, Supplier<FaceMesh> mesh) {
    boolean flux = array.role() == Layout.Role.FLUX;
    try {
      FoamDictionary entries = files.dictionary(FIELD + array.name(), "");
      FieldFile field =
          new FieldFile(
              entries,
              files.file(FIELD + array.name()).name(),
              mesh.get(),
              new PolyMeshFiles(files, number, ranks).patches());
      return flux ? field.flux() : field.onCells(array.components());
    } catch (StokesException e) {
      if (!lenient || e.getCause() instanceof FileNotFoundException) {
        throw e;
      }
      FaceMesh own = mesh.get();
      double[] none = {Double.NaN};
      return new Values(
          FoamFile.repeated(none, flux ? own.faces() : own.cells() * array.components()),
          FoamFile.repeated(none, (own.faces() - own.neighbor().length) * array.components()),
          new BitSet(),
          Double.NaN,
          List.of(e.getMessage() + ", so the array is skipped"));
    }
  }

  /** A list of the whole case's numbers. One of another length is left from an earlier mesh. */
  private Optional<int[]> addressing(String role, int length) {
    return Optional.of(role)
        .filter(files::has)
        .map(own -> files.read(own, FoamFile::labels))
        .filter(list -> list.length == length);
  }

  @Override
  public IntToLongFunction cellNumbers(FaceMesh mesh) {
    int[] numbers = addressing("cellProcAddressing", mesh.cells()).orElse(null);
    return cell -> numbers == null ? number * CellComplex.PIECE + cell : numbers[cell];
  }

  /** The file counts from 1, so that a face which is turned round can be negative. */
  @Override
  public IntToLongFunction faceNumbers(FaceMesh mesh) {
    int[] numbers = addressing("faceProcAddressing", mesh.faces()).orElse(null);
    return face ->
        numbers == null
            ? number * CellComplex.PIECE + face
            : numbers[face] > 0 ? numbers[face] - 1 : numbers[face];
  }

  @Override
  public long @Nullable [] pointNumbers(FaceMesh mesh) {
    int count = mesh.points().length / 3;
    return ranks == 1
        ? LongStream.range(0, count).toArray()
        : addressing("pointProcAddressing", count)
            .map(list -> IntStream.of(list).asLongStream().toArray())
            .orElse(null);
  }

  private FoamDictionary zone(String role, String name) {
    FoamDictionary zone =
        files.has(role) ? files.read(role, FoamFile::dictionaries).get(name) : null;
    if (zone == null) {
      throw new StokesException(
          name() + ": the ranks disagree: this one has no zone " + Lines.quote(name));
    }
    return zone;
  }

  private static int[] members(FoamDictionary zone, String key, int count) {
    int[] members = zone.labels(key);
    if (IntStream.of(members).anyMatch(member -> member < 0 || member >= count)) {
      throw zone.refuse(key + " must lie from 0 to " + (count - 1));
    }
    return members;
  }

  @Override
  public int[] cellZone(String name, FaceMesh mesh) {
    return members(zone("cellZones", name), "cellLabels", mesh.cells());
  }

  @Override
  public int[] faceZone(String name, FaceMesh mesh) {
    FoamDictionary zone = zone("faceZones", name);
    int[] faces = members(zone, "faceLabels", mesh.faces());
    int[] flips = zone.labels("flipMap");
    if (flips.length != faces.length) {
      throw zone.refuse("flipMap has " + flips.length + " entries for " + faces.length + " faces");
    }
    return IntStream.range(0, faces.length)
        .map(i -> flips[i] == 0 ? faces[i] : ~faces[i])
        .toArray();
  }
}

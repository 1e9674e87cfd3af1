package dev.stokes.io.mesh;

import static dev.stokes.io.mesh.Primitive.FLOAT64;
import static dev.stokes.io.mesh.Primitive.INT32;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Hashes;
import dev.stokes.engine.term.LongIndex;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.CellKind;
import dev.stokes.mesh.Ints;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Gmsh's formats 2.2, 4.0 and 4.1, as text or binary. No count is trusted enough to allocate by.
 */
final class MshFormat {
  private final Values values;
  private final MeshBuilder mesh;
  private final Ints nodes = new Ints();
  private final MshEntities entities = new MshEntities();

  /** Whether nodes and elements come in blocks, as in 4.1. */
  private boolean blocks;

  /**
   * Whether it is version 4.0, whose blocks start with their entity's tag and hold tags as ints.
   */
  private boolean early;

  /** The type of counts. */
  private Primitive size = INT32;

  /** The type of the tags of nodes and elements. */
  private Primitive tag = INT32;

  /** Whether the mesh has been read, and each appended view only repeats it. */
  private boolean appended;

  /** For version 2.2, a hash of each element's nodes. */
  private final LongStream.Builder hashes = LongStream.builder();

  /** Each element's physical group, or in version 4 its entity. */
  private final Ints groups = new Ints();

  /** The type of the elements from each place in the file on. */
  private final NavigableMap<Integer, MshType> types = new TreeMap<>();

  private @Nullable MshType lastType;

  private MshFormat(Values values) {
    this.values = values;
    mesh = new MeshBuilder(values.name, 1);
  }

  static Listing read(Source source) throws IOException {
    return new MshFormat(new Values(source.name(), Lines.narrowed(source.in())))
        .readSections(source.time());
  }

  private Listing readSections(OptionalDouble time) throws IOException {
    while (values.takeIf("$Comments")) {
      values.skipPast("$EndComments");
    }
    values.expect("$MeshFormat");
    readVersion();
    MshData data = new MshData(values);
    while (values.next()) {
      if (values.first() != '$') {
        throw values.unexpected("a section such as $Nodes");
      }
      String end = "$End" + values.word().substring(1);
      if (values.is("$MeshFormat")) {
        appended = mesh.cellCount() > 0;
        readVersion();
      } else if (appended && (values.is("$Nodes") || values.is("$Elements"))) {
        skipRepeat(end);
      } else if (values.is("$Nodes") || values.is("$ParametricNodes")) {
        readNodes(values.is("$ParametricNodes"));
        values.expect(end);
      } else if (values.is("$Elements")) {
        readElements();
        values.expect(end);
      } else {
        readAside(data);
        values.skipPast(end);
      }
    }
    dropRepeats();
    mesh.labels.add(entities.labels(groups, blocks));
    Times times =
        data.addTo(mesh, time, place -> Objects.requireNonNull(types.floorEntry(place)).getValue());
    return mesh.build().at(times);
  }

  /**
   * Passes the mesh that Gmsh writes before an appended view, which must be as large as the first.
   */
  private void skipRepeat(String end) throws IOException {
    int known = values.is("$Nodes") ? mesh.vertexCount() : mesh.cellCount();
    if (blocks) {
      values.begin();
      values.whole(size);
    }
    long count = blocks ? values.whole(size) : values.require("a count").toWhole();
    if (count > known) {
      throw values.refuse(
          "an appended view has a mesh of its own, with %s entries here against %s; save it in a file of its own"
              .formatted(count, known));
    }
    values.skipPast(end);
  }

  /** Reads any other section. As text, a bad one costs only a warning. */
  private void readAside(MshData data) throws IOException {
    try {
      if (values.is("$NodeData") || values.is("$ElementData") || values.is("$ElementNodeData")) {
        data.read(
            values.is("$NodeData")
                ? MshData.Place.NODES
                : values.is("$ElementData") ? MshData.Place.ELEMENTS : MshData.Place.OWN_NODES);
      } else if (blocks && (values.is("$Entities") || values.is("$PartitionedEntities"))) {
        entities.read(values, size, !values.is("$Entities"), early);
      } else if (values.is("$PhysicalNames")) {
        entities.readNames(values);
      } else if (!values.is("$Comments")) {
        mesh.skip(values.word());
      }
    } catch (StokesException e) {
      if (values.isBinary() || !values.isWithin(e)) {
        throw e;
      }
      values.rewind();
      mesh.warnings.add(e.getMessage() + ", so the rest of that section is ignored");
    }
  }

  private void readVersion() throws IOException {
    String version = values.require("the version").word();
    if (!version.matches("2(\\.[0-2]0*)?|4(\\.[01]0*)?")) {
      throw values.refuse(
          "MSH version " + Lines.quote(version) + " is not supported; save it as 2.2 or 4.1");
    }
    blocks = version.startsWith("4");
    early = blocks && !version.startsWith("4.1");
    if (values.count("the file type") != 0) {
      size = blocks && values.count("the size of a number") == Long.BYTES ? Primitive.INT64 : INT32;
      tag = early ? INT32 : size;
      values.binary(ByteOrder.LITTLE_ENDIAN).begin();
      long one = values.whole(INT32);
      if (one != 1 && one != 1 << 24) {
        throw values.refuse("expected the binary number 1, which tells the byte order");
      }
      values.binary(one == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    }
    values.skipPast("$EndMeshFormat");
  }

  /** The number of items in a section, or of its blocks. */
  private long readCount(String what) throws IOException {
    long count = blocks ? 0 : values.checkedCount(values.require(what).toWhole(), what);
    values.begin();
    if (blocks) {
      count = values.count(size, what);
      values.reals(size, early ? 1 : 3, "numbers in a section's header");
    }
    return count;
  }

  private void readNodes(boolean parametric) throws IOException {
    for (long i = 0, count = readCount("the number of nodes"); i < count; i++) {
      values.before(i, count, blocks ? "node blocks" : "nodes");
      if (!blocks) {
        mesh.ids.add(values.toInt(values.whole(INT32)));
        readPoint();
        if (parametric && values.isBinary()) {
          long dimension = values.whole(INT32);
          values.skip(
              Integer.BYTES + (dimension == 1 || dimension == 2 ? dimension * Double.BYTES : 0));
        }
        endRow();
        continue;
      }
      long dimension = readEntity()[0];
      long parameters = values.whole(INT32) == 0 ? 0 : dimension;
      long inBlock = values.count(size, "the number of nodes");
      values.wholes(size, early ? 0 : inBlock, "node tags", mesh.ids);
      mesh.points.reserve(early ? 0 : 3 * (int) inBlock);
      for (long j = 0; j < inBlock; j++) {
        values.before(j, inBlock, "nodes");
        if (early) {
          mesh.ids.add(values.toInt(values.whole(INT32)));
        }
        readPoint();
        values.skip(values.isBinary() ? parameters * Double.BYTES : 0);
        endRow();
      }
    }
  }

  /** The dimension and the tag of a block's entity. */
  private long[] readEntity() throws IOException {
    long first = values.whole(INT32);
    long second = values.whole(INT32);
    return early ? new long[] {second, first} : new long[] {first, second};
  }

  private void noteType(MshType type) {
    if (!type.equals(lastType)) {
      lastType = type;
      types.put(mesh.cellCount(), type);
    }
  }

  private void readPoint() throws IOException {
    mesh.addVertex(
        values.coordinate(FLOAT64), values.coordinate(FLOAT64), values.coordinate(FLOAT64));
  }

  private void endRow() throws IOException {
    if (!values.isBinary()) {
      values.endLine();
    }
  }

  private void readElements() throws IOException {
    for (long i = 0, count = readCount("the number of elements"); i < count; ) {
      values.before(i, count, blocks ? "element blocks" : "elements");
      if (blocks) {
        long[] entity = readEntity();
        boolean reversed = entities.isReversed(entity[0], entity[1]);
        MshType type = MshType.of(values.whole(INT32)).turned(reversed);
        long inBlock = values.count(size, "the number of elements");
        for (long j = values.isBinary() ? readRows(type, inBlock) : 0; j < inBlock; j++) {
          values.before(j, inBlock, "elements");
          readElement(values.whole(tag), type, 0);
        }
        groups.reserve(mesh.cellCount() - groups.size);
        Arrays.fill(groups.values, groups.size, mesh.cellCount(), (int) entity[1]);
        groups.size = mesh.cellCount();
        i++;
      } else if (values.isBinary()) {
        MshType type = MshType.of(values.whole(INT32));
        long inBlock = values.count(INT32, "the number of elements");
        long tags = values.count(INT32, "the number of tags");
        for (long j = 0; j < inBlock; j++, i++) {
          values.before(i, count, "elements");
          readElement(values.whole(INT32), type, tags);
        }
      } else {
        readElement(
            values.whole(INT32),
            MshType.of(values.count("the type")),
            values.count("the number of tags"));
        i++;
      }
    }
  }

  /**
   * Reads the elements of a binary block many at a time, if they are supported, and counts them.
   */
  private long readRows(MshType type, long count) throws IOException {
    CellKind kind = type.kind();
    int width = 1 + type.nodes();
    noteType(type);
    mesh.tags.reserve(values.room(tag, count * width) / width);
    for (long done = 0; done < count && kind != null; done += MeshBuilder.ROWS) {
      nodes.size = 0;
      values.wholes(
          tag,
          width * Math.min(MeshBuilder.ROWS, count - done),
          "numbers in its next elements",
          nodes);
      for (int at = 0; at < nodes.size; at += width) {
        mesh.tags.add(nodes.values[at]);
      }
      mesh.addRows(kind, type.places(), nodes.values, 1, width, nodes.size / width);
    }
    return kind == null ? 0 : count;
  }

  /** Reads an element's tags and nodes. */
  private void readElement(long number, MshType type, long tags) throws IOException {
    noteType(type);
    mesh.nextCell(values.line()).tags.add(values.toInt(number));
    nodes.size = 0;
    if (!values.isBinary()) {
      values.plainWholes(nodes, tags + type.nodes(), false);
      while (values.nextOnLine()) {
        nodes.add(values.toInt(values.toWhole()));
      }
    } else if (type.nodes() > 0) {
      values.wholes(tag, tags + type.nodes(), "numbers in an element", nodes);
    } else {
      throw type.refusal(values);
    }
    CellKind kind = type.kind();
    if (kind == null) {
      mesh.addUnsupported(type.dimension(), () -> type.refusal(values));
    } else if (nodes.size - tags != type.nodes()) {
      throw values.has(1)
          ? values.refuse(
              "an element of type %s has %s nodes, but this has %s"
                  .formatted(type.number(), type.nodes(), Math.max(0, nodes.size - tags)))
          : values.truncated("it ends within an element");
    } else {
      mesh.add(kind, type.places(), nodes.values, (int) tags);
    }
    if (!blocks) {
      long hash = type.number();
      for (long i = tags; i < nodes.size; i++) {
        hash += Hashes.mix(nodes.values[(int) i] + Hashes.GOLDEN);
      }
      hashes.add(hash);
      groups.add(tags == 0 ? 0 : nodes.values[0]);
    }
  }

  /** Version 2.2 writes an element again for each further physical group that it is in. */
  private void dropRepeats() {
    if (blocks
        || IntStream.range(0, groups.size).allMatch(i -> groups.values[i] == groups.values[0])) {
      return;
    }
    LongIndex seen = new LongIndex(groups.size);
    Ints firsts = new Ints();
    long[] all = hashes.build().toArray();
    for (int i = 0; i < groups.size; i++) {
      int number = seen.add(all[i]);
      if (number == firsts.size) {
        firsts.add(i);
      }
      mesh.ghosts.set(i, groups.values[firsts.values[number]] != groups.values[i]);
    }
    mesh.original = place -> mesh.ghosts.get(place) ? firsts.values[seen.find(all[place])] : place;
  }
}

package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Limits;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Location;
import dev.stokes.mesh.Doubles;
import dev.stokes.text.Numbers;
import io.jhdf.HdfFile;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.w3c.dom.Element;

/**
 * The numbers of XDMF's DataItems: in the XML, in HDF5, or in a file of raw bytes. Not thread-safe.
 */
final class XdmfData implements AutoCloseable {
  private final XdmfDocument document;
  private final Map<Path, HdfFile> files = new HashMap<>();

  XdmfData(XdmfDocument document) {
    this.document = document;
  }

  /** The sizes that an attribute lists, slowest first. */
  long[] sizes(Element element, String... attributes) {
    String text = XdmfDocument.attribute(element, attributes);
    if (!text.matches("[0-9]{1,14}(\\s+[0-9]{1,14}){0,7}")) {
      throw document.refuse(
          element, attributes[0] + " must be some counts, but it is " + Lines.quote(text));
    }
    return Stream.of(text.split("\\s+")).mapToLong(Long::parseLong).toArray();
  }

  private static double count(long[] sizes) {
    return LongStream.of(sizes).mapToDouble(size -> (double) size).reduce(1, (a, b) -> a * b);
  }

  /** The numbers of an element's only DataItem. */
  double[] of(Element parent) throws IOException {
    List<Element> items = document.children(parent, "DataItem");
    if (items.size() != 1) {
      throw document.refuse(parent, "expected one DataItem, but found " + items.size());
    }
    return read(items.get(0), 0);
  }

  /** A DataItem's numbers, of which there must be as many as it states. */
  double[] read(Element item, int depth) throws IOException {
    double count = count(sizes(item, "Dimensions"));
    if (!Limits.fitsOneProcess(Double.BYTES * count) || depth > XdmfDocument.MAX_DEPTH) {
      throw document.refuse(
          item,
          "it claims " + Numbers.count(count) + " values, which is more than this heap can hold");
    }
    String kind = XdmfDocument.attribute(item, "ItemType", "Type").toLowerCase(Locale.ROOT);
    String format = XdmfDocument.attribute(item, "Format").toLowerCase(Locale.ROOT);
    if (!kind.matches("uniform|hyperslab|") || !format.matches("xml|hdf|binary|")) {
      throw document.refuse(
          item,
          "a DataItem of the kind "
              + Lines.quote((kind + " " + format).strip())
              + " is not supported");
    }
    double[] values =
        kind.equals("hyperslab")
            ? slab(item, depth)
            : format.equals("hdf")
                ? hdf(item, count)
                : plain(item, (long) count, format.equals("binary"));
    if (values.length != count) {
      throw document.refuse(
          item,
          "it states " + Numbers.count(count) + " values, but has " + Numbers.count(values.length));
    }
    return values;
  }

  private double[] plain(Element item, long count, boolean binary) throws IOException {
    String place = String.valueOf(document.refuse(item, "").getMessage()).replaceFirst(": $", "");
    if (!binary) {
      byte[] text = item.getTextContent().getBytes(StandardCharsets.UTF_8);
      Values values = new Values(place, text, 0, text.length).placeless();
      Doubles all = new Doubles();
      while (values.next()) {
        all.add(values.toReal());
      }
      return all.toArray();
    }
    String type = XdmfDocument.attribute(item, "NumberType", "DataType").toLowerCase(Locale.ROOT);
    String bytes = XdmfDocument.attribute(item, "Precision");
    String bits = Map.of("1", "8", "2", "16", "8", "64").getOrDefault(bytes, "32");
    Primitive primitive =
        Primitive.named(type.endsWith("char") ? type : (type.isEmpty() ? "float" : type) + bits)
            .orElseThrow(
                () -> document.refuse(item, "the type " + Lines.quote(type) + " is not supported"));
    try (InputStream in = document.source(item).sibling(item.getTextContent()).open()) {
      Values values =
          new Values(place, in)
              .placeless()
              .binary(
                  XdmfDocument.attribute(item, "Endian").equalsIgnoreCase("big")
                      ? ByteOrder.BIG_ENDIAN
                      : ByteOrder.LITTLE_ENDIAN);
      values.skip(item.hasAttribute("Seek") ? sizes(item, "Seek")[0] : 0);
      return values.reals(primitive, count, "values").toArray();
    }
  }

  /** A start, a stride and a count along each axis of another DataItem. */
  private double[] slab(Element item, int depth) throws IOException {
    List<Element> parts = document.children(item, "DataItem");
    double[] choice = parts.size() == 2 ? read(parts.get(0), depth + 1) : new double[0];
    long[] sizes = parts.size() == 2 ? sizes(parts.get(1), "Dimensions") : new long[1];
    int n = sizes.length;
    if (choice.length != 3 * n
        || DoubleStream.of(choice).anyMatch(x -> !(x >= 0) || x % 1 != 0)
        || IntStream.range(0, n)
            .anyMatch(
                axis ->
                    choice[n + axis] < 1
                        || choice[axis] + choice[n + axis] * (choice[2 * n + axis] - 1)
                            >= (double) sizes[axis])) {
      throw document.refuse(
          item, "a HyperSlab needs a start, a stride and a count within each axis of its data");
    }
    double[] all = read(parts.get(1), depth + 1);
    double[] chosen =
        new double[(int) Arrays.stream(choice, 2 * n, 3 * n).reduce(1, (a, b) -> a * b)];
    for (int i = 0; i < chosen.length; i++) {
      long at = 0;
      long step = 1;
      for (int axis = n - 1, rest = i;
          axis >= 0;
          rest /= (int) choice[2 * n + axis], step *= sizes[axis--]) {
        at += step * (long) (choice[axis] + choice[n + axis] * (rest % choice[2 * n + axis]));
      }
      chosen[i] = all[(int) at];
    }
    return chosen;
  }

  private double[] hdf(Element item, double count) throws IOException {
    String text = item.getTextContent().strip();
    int colon = text.contains(":/") ? text.lastIndexOf(":/") : text.lastIndexOf(':');
    if (colon < 0) {
      throw document.refuse(
          item,
          "expected a file and a dataset, as in mesh.h5:/points, but found " + Lines.quote(text));
    }
    Location file = document.source(item).sibling(text.substring(0, colon));
    Object flat;
    try {
      io.jhdf.api.Dataset data = open(file).getDatasetByPath(text.substring(colon + 1));
      if (data.getSize() != count) {
        throw document.refuse(
            item,
            "it states %s values, but %s has %s"
                .formatted(Numbers.count(count), Lines.quote(text), Numbers.count(data.getSize())));
      }
      flat = count == 0 ? new double[0] : data.getDataFlat();
    } catch (StokesException e) {
      throw e;
    } catch (RuntimeException
        | OutOfMemoryError
        | StackOverflowError e) { // A damaged file can make the library fail in any way.
      throw document.refuse(
          item,
          Lines.quote(text)
              + " is missing, truncated or damaged: "
              + Lines.quote(String.valueOf(e.getMessage())));
    }
    if (flat instanceof double[] values) {
      return values;
    }
    if (flat instanceof Number[] numbers) {
      return Stream.of(numbers).mapToDouble(Number::doubleValue).toArray();
    }
    if (flat instanceof Object[] || flat instanceof boolean[] || !flat.getClass().isArray()) {
      throw document.refuse(item, Lines.quote(text) + " does not hold numbers");
    }
    return IntStream.range(0, Array.getLength(flat))
        .mapToDouble(i -> Array.getDouble(flat, i))
        .toArray();
  }

  private HdfFile open(Location file) throws IOException {
    HdfFile known = files.get(file.path());
    if (known == null) {
      known = new HdfFile(file.onThisHost());
      files.put(file.path(), known);
    }
    return known;
  }

  @Override
  public void close() {
    files.values().forEach(HdfFile::close);
  }
}

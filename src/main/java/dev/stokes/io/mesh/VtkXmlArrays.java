package dev.stokes.io.mesh;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Limits;
import dev.stokes.io.file.Lines;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Ints;
import dev.stokes.text.Numbers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.tukaani.xz.XZInputStream;

/**
 * Decodes the arrays of one of VTK's XML files: text, base64 or raw, in place or appended,
 * compressed or not.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here wraps a whole array.
final class VtkXmlArrays {
  /** What a refusal says when the file ends before its appended data does. */
  static final String CUT_SHORT = "its appended data";

  private static final int XZ_KILOBYTES = 128 << 10;

  private final byte[] bytes;
  private final ByteOrder order;
  private final Primitive header;
  private final String compressor;
  private final boolean raw;

  /** Where the appended data starts, or −1. */
  private final int appended;

  VtkXmlArrays(byte[] bytes, Xml root) {
    this.bytes = bytes;
    order =
        root.attribute("byte_order", "").equals("BigEndian")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    header = root.attribute("header_type", "").endsWith("64") ? Primitive.UINT64 : Primitive.UINT32;
    compressor = root.attribute("compressor", "");
    Optional<Xml> data = root.child("AppendedData").filter(element -> !element.text().isEmpty());
    raw = data.isPresent() && data.get().attribute("encoding", "").equals("raw");
    int start = data.isEmpty() ? bytes.length : data.get().text().get(0)[0];
    appended =
        IntStream.range(start, bytes.length)
            .filter(i -> bytes[i] == '_')
            .map(i -> i + 1)
            .findFirst()
            .orElse(-1);
  }

  private String place(Xml array) {
    return array.place() + ", array " + Lines.quote(array.attribute("Name", "Points"));
  }

  private Primitive type(Xml array) {
    return Primitive.named(array.attribute("type", ""))
        .orElseThrow(
            () ->
                new StokesException(
                    "%s: the type %s is not supported"
                        .formatted(place(array), Lines.quote(array.attribute("type", "")))));
  }

  Ints wholes(Xml array, long count) throws IOException {
    Values values = open(array, count);
    return finished(values, values.wholes(type(array), count, "values"));
  }

  Doubles reals(Xml array, long count) throws IOException {
    Values values = open(array, count);
    return finished(values, values.reals(type(array), count, "values"));
  }

  private static <T> T finished(Values values, T read) throws IOException {
    if (!values.isBinary() && values.next()) {
      throw values.refuse("it has more values than its piece states");
    }
    return read;
  }

  private Values open(Xml array, long count) throws IOException {
    String place = place(array);
    String format = array.attribute("format", "ascii");
    int[] text = array.text().isEmpty() ? new int[2] : array.text().get(0);
    if (array.text().size() > 1) {
      throw new StokesException(place + ": its values are parted by markup");
    }
    if (format.equals("ascii")) {
      return new Values(place, bytes, text[0], text[1]).placeless();
    }
    if (count == 0) {
      return new Values(place, bytes, 0, 0);
    }
    boolean inPlace = format.equals("binary");
    if (!inPlace && appended < 0) {
      throw new StokesException(
          "%s: the file is truncated: it has no appended data, or %s has no start"
              .formatted(place, CUT_SHORT));
    }
    Encoded source =
        inPlace
            ? new Encoded(place, text[0], text[1], false)
            : new Encoded(
                place,
                (int) Math.min(bytes.length, appended + array.count("offset", "")),
                bytes.length,
                raw);
    double size = (double) count * type(array).bytes;
    ByteBuffer data =
        compressor.isEmpty() ? source.take(source.expect(size)) : source.inflate(size);
    return new Values(place, data.array(), data.position(), data.limit()).placeless().binary(order);
  }

  /** The bytes of one array. Base64 may be padded after its header, as well as at its end. */
  private final class Encoded {
    private final String place;
    private final int end;
    private final boolean plain;
    private int position;

    /** Bytes that were decoded with the last ones asked for. */
    private byte[] spare = {};

    Encoded(String place, int start, int end, boolean plain) {
      this.place = place;
      position = start;
      this.end = end;
      this.plain = plain;
    }

    ByteBuffer take(long count) {
      if (count < 0 || count > end - position + spare.length) {
        throw truncated();
      }
      if (plain) {
        position += (int) count;
        return ByteBuffer.wrap(bytes, position - (int) count, (int) count).order(order);
      }
      byte[] letters = new byte[(int) Math.max(0, count - spare.length + 2) / 3 * 4];
      for (int filled = 0; filled < letters.length; position++) {
        if (position == end) {
          throw truncated();
        }
        letters[filled] = bytes[position];
        filled += bytes[position] > ' ' ? 1 : 0;
      }
      try {
        byte[] decoded = Base64.getDecoder().decode(letters);
        byte[] all =
            spare.length == 0
                ? decoded
                : ByteBuffer.allocate(spare.length + decoded.length)
                    .put(spare)
                    .put(decoded)
                    .array();
        spare = Arrays.copyOfRange(all, (int) count, all.length);
        return ByteBuffer.wrap(all, 0, (int) count).order(order);
      } catch (IllegalArgumentException e) {
        throw new StokesException(place + ": its base64 is truncated or damaged", e);
      }
    }

    private StokesException truncated() {
      return new StokesException(
          place
              + ": the file is truncated: it ends within the array"
              + (end == bytes.length ? ", in " + CUT_SHORT : ""));
    }

    private long word() {
      ByteBuffer word = take(header.bytes);
      return header.whole(word, word.position());
    }

    /** The size in the header, which must be enough for the piece. */
    long expect(double size) {
      return checked((double) word(), size);
    }

    private long checked(double stated, double size) {
      if (stated != size) {
        throw new StokesException(
            "%s: its header states %s bytes, but its piece needs %s"
                .formatted(place, Numbers.count(stated), Numbers.count(size)));
      }
      return (long) size;
    }

    ByteBuffer inflate(double size) throws IOException {
      long blocks = word();
      long each = word();
      long last = word();
      long total =
          checked(((double) blocks - 1) * (double) each + (double) (last == 0 ? each : last), size);
      if (each <= 0 || last < 0 || blocks <= 0 || blocks > end - position) {
        throw truncated();
      }
      Limits.checkFitsOneProcess(place + ", once inflated,", size);
      ByteBuffer sizes = take(blocks * header.bytes);
      long[] packed =
          LongStream.range(0, blocks)
              .map(i -> header.whole(sizes, sizes.position() + (int) i * header.bytes))
              .toArray();
      ByteBuffer all =
          take(
              LongStream.of(packed).allMatch(length -> length >= 0 && length <= end)
                  ? LongStream.of(packed).sum()
                  : -1);
      byte[] out = new byte[Math.toIntExact(total)];
      for (int i = 0, at = all.position(); i < blocks; at += (int) packed[i], i++) {
        int length = (int) (i < blocks - 1 ? each : total - i * each);
        if (!inflate(all.array(), at, (int) packed[i], out, (int) (i * each), length)) {
          throw new StokesException(
              place + ": block " + (i + 1) + " of its compressed data is damaged");
        }
      }
      return ByteBuffer.wrap(out);
    }

    /** Whether a block gives just the bytes that it should. */
    private boolean inflate(byte[] in, int from, int packed, byte[] out, int at, int length) {
      Inflater zlib = new Inflater();
      try {
        if (compressor.equals("vtkZLibDataCompressor")) {
          zlib.setInput(in, from, packed);
          return zlib.inflate(out, at, length) == length
              && zlib.inflate(new byte[1]) == 0
              && zlib.finished();
        } else if (compressor.equals("vtkLZ4DataCompressor")) {
          return LZ4Factory.safeInstance()
                  .safeDecompressor()
                  .decompress(in, from, packed, out, at, length)
              == length;
        } else if (compressor.equals("vtkLZMADataCompressor")) {
          try (InputStream xz =
              new XZInputStream(new ByteArrayInputStream(in, from, packed), XZ_KILOBYTES)) {
            return xz.readNBytes(out, at, length) == length && xz.read() < 0;
          }
        }
        throw new StokesException(
            place + ": the compressor " + Lines.quote(compressor) + " is not supported");
      } catch (DataFormatException | LZ4Exception | IOException damaged) {
        return false;
      } finally {
        zlib.end();
      }
    }
  }
}

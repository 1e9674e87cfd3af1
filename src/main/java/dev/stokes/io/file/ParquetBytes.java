package dev.stokes.io.file;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * Encodes rows as Parquet files in memory, for tasks that cannot reach the folder that the files
 * are for. It knows the types of our own tables: ints, longs, doubles, strings, and arrays of
 * those.
 */
final class ParquetBytes {
  /** A file ends once it has this many bytes, which is all that the driver holds at a time. */
  private static final int FILE_BYTES = 16 << 20;

  /** Where Spark keeps a table's schema, with the metadata of its columns. */
  private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

  private ParquetBytes() {}

  /** One file with the next rows, which may be none. */
  static byte[] file(StructType schema, Iterator<Row> rows) {
    Memory memory = new Memory();
    MessageType type =
        new MessageType(
            "spark_schema",
            Stream.of(schema.fields()).map(field -> type(field.dataType(), field.name())).toList());
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(memory)
            .withType(type)
            .withExtraMetaData(Map.of(SPARK_SCHEMA, schema.json()))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      for (int count = 1;
          rows.hasNext() && (count % 16 > 0 || writer.getDataSize() < FILE_BYTES);
          count++) {
        Row row = rows.next();
        Group record = new SimpleGroup(type);
        for (int i = 0; i < row.size(); i++) {
          if (!row.isNullAt(i)) {
            add(record, i, type.getType(i).isPrimitive() ? row.get(i) : row.getList(i));
          }
        }
        writer.write(record);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return memory.bytes.toByteArray();
  }

  private static Type type(DataType type, String name) {
    if (type instanceof ArrayType list) {
      return Types.optionalList().element(type(list.elementType(), "element")).named(name);
    }
    return switch (type.typeName()) {
      case "integer" -> Types.optional(PrimitiveTypeName.INT32).named(name);
      case "long" -> Types.optional(PrimitiveTypeName.INT64).named(name);
      case "double" -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
      case "string" ->
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(name);
      default -> throw new IllegalArgumentException("no table of ours has a column of " + type);
    };
  }

  private static void add(Group group, int field, Object value) {
    if (value instanceof List<?> list) {
      Group elements = group.addGroup(field);
      list.forEach(element -> add(elements.addGroup(0), 0, element));
    } else if (value instanceof Integer number) {
      group.add(field, number);
    } else if (value instanceof Long number) {
      group.add(field, number);
    } else if (value instanceof Double number) {
      group.add(field, number);
    } else {
      group.add(field, (String) value);
    }
  }

  private static final class Memory extends PositionOutputStream implements OutputFile {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    @Override
    public void write(int one) {
      bytes.write(one);
    }

    @Override
    public void write(byte[] more, int from, int length) {
      bytes.write(more, from, length);
    }

    @Override
    public long getPos() {
      return bytes.size();
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}

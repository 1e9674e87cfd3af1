package dev.stokes.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import dev.stokes.number.Rational;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.reflect.Array;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object, with its fields in order. A value is a string, a truth value, a number, an object,
 * or an array or an iterable of those. An exact number is written as a string.
 */
final class Json {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Adds a field, unless its value is null. */
  Json with(String name, @Nullable Object value) {
    if (value != null) {
      fields.put(name, value);
    }
    return this;
  }

  /** Adds the fields of another object. */
  Json with(Json other) {
    fields.putAll(other.fields);
    return this;
  }

  /** Writes the object on a line of its own. */
  void println(Writer out) {
    try (JsonGenerator generator =
        new JsonFactory().createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      write(generator, this);
      generator.writeRaw(System.lineSeparator());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(JsonGenerator out, Object value) throws IOException {
    if (value instanceof Json object) {
      out.writeStartObject();
      for (Map.Entry<String, Object> field : object.fields.entrySet()) {
        out.writeFieldName(field.getKey());
        write(out, field.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Iterable<?> elements) {
      out.writeStartArray();
      for (Object element : elements) {
        write(out, element);
      }
      out.writeEndArray();
    } else if (value.getClass().isArray()) {
      write(
          out,
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    } else if (value instanceof Double x) {
      // JSON has no infinity, so the largest double stands for it.
      out.writeNumber(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, x)));
    } else if (value instanceof SerializableString digits) {
      out.writeRawValue(digits);
    } else {
      out.writeObject(value instanceof Rational ? value.toString() : value);
    }
  }
}

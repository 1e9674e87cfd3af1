package dev.stokes.engine.spark;

import static org.apache.spark.sql.functions.col;

import dev.stokes.StokesException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds columns by the names that users give, by Spark's rules. */
public final class ColumnNames {
  private static final String PART = "`((?:[^`]|``)*+)`|([^.`]++)";
  private static final Pattern PARTS = Pattern.compile(PART);
  private static final Pattern NAME = Pattern.compile("(?:" + PART + ")(?:\\.(?:" + PART + "))*+");

  private ColumnNames() {}

  /** A column or a field within one. */
  public record Found(Column column, DataType type) {
    static Found of(StructField field) {
      return new Found(col("`" + field.name().replace("`", "``") + "`"), field.dataType());
    }

    Found within(StructField field) {
      return new Found(column.getField(field.name()), field.dataType());
    }
  }

  /** Whether a session tells names apart by their case. */
  public static boolean isCaseSensitive(SparkSession spark) {
    return Boolean.parseBoolean(spark.conf().get("spark.sql.caseSensitive").trim());
  }

  /**
   * What a name stands for. A dot goes into a struct, and backticks quote a part. Where that finds
   * nothing, the name is taken as it stands.
   */
  public static Optional<Found> resolve(StructType schema, String name, boolean caseSensitive) {
    return nested(schema, name, caseSensitive)
        .or(() -> field(schema, name, caseSensitive).map(Found::of));
  }

  private static Optional<Found> nested(StructType schema, String name, boolean caseSensitive) {
    if (!NAME.matcher(name).matches()) {
      return Optional.empty();
    }
    List<String> parts =
        PARTS
            .matcher(name)
            .results()
            .map(part -> part.group(1) == null ? part.group(2) : part.group(1).replace("``", "`"))
            .toList();
    Optional<Found> found = field(schema, parts.get(0), caseSensitive).map(Found::of);
    for (String part : parts.subList(1, parts.size())) {
      found =
          found.flatMap(
              outer ->
                  outer.type() instanceof StructType struct
                      ? field(struct, part, caseSensitive).map(outer::within)
                      : Optional.empty());
    }
    return found;
  }

  /** The field with a name as it stands; refused if several have it. */
  public static Optional<StructField> field(StructType schema, String name, boolean caseSensitive) {
    List<StructField> matches =
        Arrays.stream(schema.fields())
            .filter(f -> caseSensitive ? f.name().equals(name) : f.name().equalsIgnoreCase(name))
            .toList();
    if (matches.size() > 1) {
      throw new StokesException(
          "the name '%s' is ambiguous: it fits the columns %s"
              .formatted(name, matches.stream().map(StructField::name).toList()));
    }
    return matches.stream().findFirst();
  }
}

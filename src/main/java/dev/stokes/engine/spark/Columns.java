package dev.stokes.engine.spark;

import dev.stokes.StokesException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads users' columns. Every cast here widens, so ANSI mode makes no difference. */
public final class Columns {
  private Columns() {}

  /** The field with one of our own names: in that spelling, or else the only one in any case. */
  public static Optional<StructField> find(StructType schema, String name) {
    return ColumnNames.field(schema, name, true).or(() -> ColumnNames.field(schema, name, false));
  }

  /** A numeric column, as doubles. */
  public static Column number(StructType schema, String name) {
    return require(schema, name, "a number", type -> type instanceof NumericType).cast("double");
  }

  /** A column of numbers or of strings, as it is. */
  public static Column numberOrText(StructType schema, String name) {
    return require(
        schema,
        name,
        "a number, or a string such as '-7/2'",
        type -> type instanceof NumericType || type instanceof StringType);
  }

  /** A column of arrays of numbers, as arrays of doubles. */
  public static Column numbers(StructType schema, String name) {
    return require(
            schema,
            name,
            "an array of numbers",
            type -> arrayOf(type, e -> e instanceof NumericType))
        .cast("array<double>");
  }

  /** A column of integers, as longs. */
  public static Column integer(StructType schema, String name) {
    return require(schema, name, "an integer", Columns::isInteger).cast("bigint");
  }

  /** A column of arrays of integers. */
  public static Column integers(StructType schema, String name) {
    return require(schema, name, "an array of integers", type -> arrayOf(type, Columns::isInteger));
  }

  /** The names i1, i2 and so on, or those with another letter, as far as a table has them. */
  public static List<String> numbered(StructType schema, char letter) {
    return IntStream.iterate(1, i -> i + 1)
        .mapToObj(i -> letter + Integer.toString(i))
        .takeWhile(name -> find(schema, name).isPresent())
        .toList();
  }

  /** Some columns of integers as one of arrays. */
  public static Column gathered(StructType schema, List<String> names) {
    return functions.array(
        names.stream().map(name -> integer(schema, name)).toArray(Column[]::new));
  }

  /**
   * The index rows of a table of terms: a column of arrays, or else i1 to ik as in our CSV files.
   */
  public static Column index(StructType schema, String name) {
    List<String> slots = numbered(schema, 'i');
    if (slots.isEmpty() || find(schema, name).isPresent()) {
      return integers(schema, name);
    }
    Stream.of(schema.fieldNames())
        .filter(
            own ->
                own.matches("[iI][0-9]{1,9}") && Integer.parseInt(own.substring(1)) > slots.size())
        .findFirst()
        .ifPresent(
            stray -> {
              throw new StokesException(
                  "the table has the column '" + stray + "', but no i" + (slots.size() + 1));
            });
    return gathered(schema, slots);
  }

  /** The array of integers in a row; {@code what} names it in a refusal of nulls. */
  public static long[] integers(Row row, int column, String what) {
    if (row.isNullAt(column)) {
      throw new StokesException(what + " is null");
    }
    List<Number> numbers = row.getList(column);
    long[] values = new long[numbers.size()];
    for (int i = 0; i < values.length; i++) {
      Number number = numbers.get(i);
      if (number == null) {
        throw new StokesException(what + " " + numbers + " holds a null");
      }
      values[i] = number.longValue();
    }
    return values;
  }

  private static boolean isInteger(DataType type) {
    return List.of(
            DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType)
        .contains(type);
  }

  private static boolean arrayOf(DataType type, Predicate<DataType> element) {
    return type instanceof ArrayType array && element.test(array.elementType());
  }

  private static Column require(
      StructType schema, String name, String expected, Predicate<DataType> accepted) {
    return require(find(schema, name).map(ColumnNames.Found::of), schema, name, expected, accepted);
  }

  /** A column that was found and has an accepted type; the refusal lists the columns there are. */
  public static Column require(
      Optional<ColumnNames.Found> column,
      StructType schema,
      String name,
      String expected,
      Predicate<DataType> accepted) {
    return column
        .filter(found -> accepted.test(found.type()))
        .map(ColumnNames.Found::column)
        .orElseThrow(
            () ->
                new StokesException(
                    "expected a column '%s' that holds %s, but found %s"
                        .formatted(name, expected, schema.simpleString())));
  }
}

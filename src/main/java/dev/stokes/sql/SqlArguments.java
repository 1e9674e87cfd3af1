package dev.stokes.sql;

import dev.stokes.StokesException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** The arguments of one call in a query: their types, and how to read and check their values. */
final class SqlArguments implements Serializable {
  private static final long serialVersionUID = 1L;

  final String function;
  final Operation operation;

  @SuppressWarnings("serial") // Each of Spark's types is serializable.
  private final DataType[] types;

  private final FormValues[] forms;

  SqlArguments(String function, Operation operation, DataType[] types) {
    this.function = function;
    this.operation = operation;
    this.types = types;
    forms = new FormValues[types.length];
    Arrays.setAll(forms, i -> FormValues.of(types[i]).orElse(FormValues.USUAL));
  }

  DataType[] types() {
    return types.clone();
  }

  /** Spark's value of an argument as a String, a Double, an array of doubles or a KForm. */
  Object read(int position, Object value) {
    try {
      return switch (operation.parameters().get(position)) {
        case TEXT -> value.toString();
        case NUMBER -> value;
        case VECTOR -> vector((ArrayData) value, 0);
        case MATRIX -> matrix((ArrayData) value);
        case FORM -> forms[position].read((ArrayData) value);
      };
    } catch (StokesException e) {
      throw new StokesException(function + ", argument " + (position + 1) + ", " + e.getMessage());
    }
  }

  /** A refusal of the operation itself, with the function's name. */
  StokesException blame(StokesException refusal) {
    return new StokesException(function + ": " + refusal.getMessage());
  }

  private static double[][] matrix(ArrayData arrays) {
    double[][] matrix = new double[arrays.numElements()][];
    for (int i = 0; i < matrix.length; i++) {
      if (arrays.isNullAt(i)) {
        throw new StokesException("array " + (i + 1) + ": it is null");
      }
      matrix[i] = vector(arrays.getArray(i), i + 1);
      if (matrix[i].length != matrix[0].length) {
        throw new StokesException(
            "array %s: it has %s entries, but array 1 has %s"
                .formatted(i + 1, matrix[i].length, matrix[0].length));
      }
    }
    return matrix;
  }

  /** The number says which array of a matrix this is, and is 0 for a vector alone. */
  private static double[] vector(ArrayData entries, int number) {
    double[] vector = new double[entries.numElements()];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = entries.isNullAt(i) ? Double.NaN : entries.getDouble(i);
      if (!Double.isFinite(vector[i])) {
        throw new StokesException(
            (number == 0 ? "" : "array " + number + ", ")
                + "entry "
                + (i + 1)
                + (entries.isNullAt(i)
                    ? ": it is null"
                    : ": it is not finite (" + vector[i] + ")"));
      }
    }
    return vector;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SqlArguments that
        && operation == that.operation
        && Arrays.equals(types, that.types);
  }

  @Override
  public int hashCode() {
    return Objects.hash(operation.name(), Arrays.hashCode(types));
  }
}

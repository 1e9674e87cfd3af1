package dev.stokes.sql;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Term;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import java.io.Serializable;
import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Converts between forms and Spark's arrays of terms.
 *
 * @param indexField which of a term's two fields is its row of indices
 * @param index the type of an index
 * @param coefficient the type of a coefficient
 */
record FormValues(int indexField, DataType index, DataType coefficient) implements Serializable {
  /** The type of a result. It allows nulls, as a table declared with it does. */
  static final DataType TYPE =
      DataTypes.createArrayType(
          new StructType()
              .add(Term.INDEX, DataTypes.createArrayType(DataTypes.IntegerType))
              .add(Term.COEFFICIENT, DataTypes.DoubleType));

  static final FormValues USUAL = new FormValues(0, DataTypes.IntegerType, DataTypes.DoubleType);

  private static final KForm ZERO = KForm.zero(0);

  /** The reader for a type whose terms hold an array of numbers and a number, in either order. */
  static Optional<FormValues> of(DataType type) {
    DataType element = type instanceof ArrayType array ? array.elementType() : type;
    if (element instanceof NullType) {
      return Optional.of(USUAL);
    }
    if (!(type instanceof ArrayType) || !(element instanceof StructType term) || term.size() != 2) {
      return Optional.empty();
    }
    StructField[] fields = term.fields();
    int at = fields[1].dataType() instanceof ArrayType ? 1 : 0;
    DataType coefficient = fields[1 - at].dataType();
    return fields[at].dataType() instanceof ArrayType row
            && isNumber(row.elementType())
            && isNumber(coefficient)
        ? Optional.of(new FormValues(at, row.elementType(), coefficient))
        : Optional.empty();
  }

  private static boolean isNumber(DataType type) {
    return type instanceof NumericType || type instanceof NullType;
  }

  /** Checks and sums the terms. A refusal starts with the number of the term. */
  KForm read(ArrayData terms) {
    int[][] rows = new int[terms.numElements()][];
    if (rows.length == 0) {
      return ZERO;
    }
    double[] coefficients = new double[rows.length];
    int dimension = 0;
    int at = 0;
    try {
      for (at = 0; at < rows.length; at++) {
        InternalRow term = terms.isNullAt(at) ? null : terms.getStruct(at, 2);
        if (term == null || term.isNullAt(indexField)) {
          throw new StokesException(term == null ? "it is null" : "the index is null");
        }
        rows[at] = row(term.getArray(indexField));
        if (term.isNullAt(1 - indexField)) {
          throw new StokesException("the coefficient of " + Rows.show(rows[at]) + " is null");
        }
        coefficients[at] = number(term, 1 - indexField, coefficient);
        dimension = Math.max(dimension, Rows.max(rows[at]));
      }
      at = 0;
      TermBuilder sum = new TermBuilder(new Shape(true, rows[0].length, dimension), rows.length);
      for (; at < rows.length; at++) {
        sum.add(rows[at], coefficients[at]);
      }
      at--;
      return KForm.wrap(sum.build());
    } catch (StokesException e) {
      throw new StokesException("term " + (at + 1) + ": " + e.getMessage());
    }
  }

  private int[] row(ArrayData indices) {
    int[] row = new int[indices.numElements()];
    for (int slot = 0; slot < row.length; slot++) {
      if (indices.isNullAt(slot)) {
        throw new StokesException("the index holds a null");
      }
      double value = number(indices, slot, index);
      row[slot] = (int) value;
      if (row[slot] != value) {
        throw new StokesException(
            "the index " + indices.get(slot, index) + " is not a whole number that fits an int");
      }
    }
    return row;
  }

  private static double number(SpecializedGetters values, int at, DataType type) {
    if (type instanceof IntegerType) {
      return values.getInt(at);
    } else if (type instanceof DoubleType) {
      return values.getDouble(at);
    } else if (type instanceof LongType) {
      return (double) values.getLong(at);
    } else if (type instanceof DecimalType decimal) {
      return values.getDecimal(at, decimal.precision(), decimal.scale()).toDouble();
    } else if (type instanceof FloatType) {
      return values.getFloat(at);
    }
    return type instanceof ShortType ? values.getShort(at) : values.getByte(at);
  }

  /** The terms in order of their rows, so that equal forms are equal arrays. */
  static ArrayData write(KForm form) {
    Block block = form.terms().collect().sorted();
    Object[] terms = new Object[block.size()];
    int[] row = new int[block.degree()];
    for (int term = 0; term < terms.length; term++) {
      ArrayData index = UnsafeArrayData.fromPrimitiveArray(block.row(term, row));
      terms[term] = new GenericInternalRow(new Object[] {index, block.coefficient(term)});
    }
    return new GenericArrayData(terms);
  }
}

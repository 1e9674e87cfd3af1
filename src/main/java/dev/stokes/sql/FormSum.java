package dev.stokes.sql;

import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.engine.spark.LocalTerms;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Shape;
import java.io.Serializable;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.connector.catalog.functions.AggregateFunction;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** The aggregate sum of forms. Like SQL's own sum it skips nulls, and gives null for no rows. */
record FormSum(SqlArguments arguments)
    implements AggregateFunction<Serializable, @Nullable ArrayData> {
  /**
   * A sum so far. It travels as a plain array of bytes, because Spark reads it back with a class
   * loader that does not see a jar given by {@code --jars}.
   */
  private static final class Total implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient boolean anyRow;
    private transient int degree;

    /** Null until the first term shows the degree. */
    private transient @Nullable TermBuilder sum;

    static Total of(Serializable state) {
      if (state instanceof Total total) {
        return total;
      }
      byte[] bytes = (byte[]) state;
      Total total = new Total();
      total.anyRow = bytes.length > 0;
      if (bytes.length > 1) {
        total.add(Block.fromBytes(bytes));
      }
      return total;
    }

    void add(Block block) {
      if (sum == null) {
        degree = block.degree();
        sum = new TermBuilder(new Shape(true, degree, Integer.MAX_VALUE));
      }
      if (block.degree() != degree) {
        throw new StokesException(
            "cannot add a %s-form and a %s-form: the degrees differ"
                .formatted(degree, block.degree()));
      }
      block.forEach(sum);
    }

    /** The sum, which goes on: a window reads it after every row. */
    KForm value() {
      if (sum == null) {
        return KForm.zero(0);
      }
      LocalTerms terms = sum.build();
      add(terms.whole());
      return KForm.wrap(terms);
    }

    Block terms() {
      return value().terms().collect().whole();
    }

    private Object writeReplace() {
      return sum == null ? new byte[anyRow ? 1 : 0] : terms().toBytes();
    }
  }

  @Override
  public Serializable newAggregationState() {
    return new Total();
  }

  @Override
  public Serializable update(Serializable state, InternalRow input) {
    if (input.isNullAt(0)) {
      return state;
    }
    KForm form = (KForm) arguments.read(0, input.getArray(0));
    Total total = Total.of(state);
    total.anyRow = true;
    return form.isZero() ? total : add(total, form.terms().collect().whole());
  }

  @Override
  public Serializable merge(Serializable left, Serializable right) {
    Total total = Total.of(left);
    Total other = Total.of(right);
    total.anyRow |= other.anyRow;
    return other.sum == null ? total : add(total, other.terms());
  }

  private Total add(Total total, Block terms) {
    try {
      total.add(terms);
      return total;
    } catch (StokesException e) {
      throw arguments.blame(e);
    }
  }

  @Override
  public @Nullable ArrayData produceResult(Serializable state) {
    Total total = Total.of(state);
    return total.anyRow ? FormValues.write(total.value()) : null;
  }

  @Override
  public DataType[] inputTypes() {
    return arguments.types();
  }

  @Override
  public DataType resultType() {
    return FormValues.TYPE;
  }

  @Override
  public String name() {
    return arguments.function;
  }

  @Override
  public String canonicalName() {
    return "dev.stokes.sum";
  }

  @Override
  public String toString() {
    return name();
  }
}

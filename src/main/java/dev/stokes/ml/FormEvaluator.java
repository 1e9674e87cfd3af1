package dev.stokes.ml;

import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;

import dev.stokes.StokesException;
import dev.stokes.algebra.Multilinear;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.ColumnNames;
import dev.stokes.engine.spark.Columns;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.io.FormFiles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.UUID;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.runtime.AbstractFunction1;

/**
 * A Pipeline stage that evaluates a k-form or k-tensor on k vector columns of each row.
 *
 * <pre>{@code
 * FormEvaluator area =
 *     new FormEvaluator().setForm(KForm.dx(1, 2)).setInputCols("u", "v").setOutputCol("area");
 * Dataset<Row> withAreas = area.transform(vectors);
 * }</pre>
 *
 * <p>The vectors may be dense or sparse. A row with a null vector gets a null. The stage holds the
 * whole form, and saves and loads with its pipeline.
 */
public final class FormEvaluator extends Transformer implements DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final Param<String> form;
  private final StringArrayParam inputCols;
  private final Param<String> outputCol;
  private final IntParam formatVersion;
  private transient volatile @Nullable Parsed parsed;

  /** The form of the text last seen, since a large one takes seconds to parse. */
  private record Parsed(String text, Multilinear<?> value) {}

  /** Creates a stage with a random id. */
  public FormEvaluator() {
    this("formEvaluator_" + UUID.randomUUID());
  }

  /** Creates a stage with an id, as MLlib does when it loads or copies one. */
  public FormEvaluator(String uid) {
    this.uid = uid;
    form = new Param<>(uid, "form", "the form or tensor, as the table that toTable prints");
    inputCols = new StringArrayParam(this, "inputCols", "the vector columns, one for each slot");
    outputCol = new Param<>(uid, "outputCol", "the column for the values");
    formatVersion =
        new IntParam(uid, "formatVersion", "the version of the saved format", new KnownVersion());
    setDefault(outputCol, "value");
    set(formatVersion, StageFiles.INLINE_VERSION);
  }

  /** Refuses a saved stage from a newer release, when MLlib sets its parameters. */
  private static final class KnownVersion extends AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public Object apply(Object version) {
      if ((Integer) version > StageFiles.DATA_VERSION) {
        throw new StokesException(
            "the saved stage has format version %s, and this release reads up to version %s; use a newer release"
                .formatted(version, StageFiles.DATA_VERSION));
      }
      return true;
    }
  }

  /** Returns the reader that MLlib loads saved stages with. */
  public static MLReader<FormEvaluator> read() {
    return new StageFiles.Reader();
  }

  /** Returns the writer that MLlib saves the stage with. */
  @Override
  public MLWriter write() {
    return new StageFiles.Writer(this);
  }

  /** Loads a stage that was saved on its own. */
  public static FormEvaluator load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** Returns the parameter that holds the form as text. */
  public Param<String> form() {
    return form;
  }

  /** Returns the parameter that holds the names of the vector columns. */
  public StringArrayParam inputCols() {
    return inputCols;
  }

  /** Returns the parameter that holds the name of the output column, "value" by default. */
  public Param<String> outputCol() {
    return outputCol;
  }

  /** Returns the parameter that records the version of the saved format. */
  public IntParam formatVersion() {
    return formatVersion;
  }

  /** Sets the form or tensor, collecting it if it is distributed. */
  public FormEvaluator setForm(Multilinear<?> value) {
    Multilinear<?> local = value.collect();
    String text = local.toTable(Integer.MAX_VALUE);
    set(form, text);
    parsed = new Parsed(text, local);
    return this;
  }

  /** Returns the form or tensor. */
  public Multilinear<?> getForm() {
    String text = required(form);
    Parsed known = parsed;
    if (known == null || !known.text().equals(text)) {
      known = new Parsed(text, FormFiles.parse("the stage's form", text));
      parsed = known;
    }
    return known.value();
  }

  /**
   * Sets the vector columns, one for each slot in order. Names resolve as in Spark: by the
   * session's {@code spark.sql.caseSensitive}, with dots for fields of structs and backticks to
   * quote.
   */
  public FormEvaluator setInputCols(String... columns) {
    set(inputCols, columns.clone());
    return this;
  }

  /** Returns the vector columns. */
  public String[] getInputCols() {
    return required(inputCols).clone();
  }

  /** Sets the output column. */
  public FormEvaluator setOutputCol(String column) {
    set(outputCol, column);
    return this;
  }

  /** Returns the output column. */
  public String getOutputCol() {
    return required(outputCol);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    // MLlib does not say whose schema this is. Names that differ only in case give a hint.
    long names =
        Arrays.stream(schema.fieldNames()).map(n -> n.toLowerCase(Locale.ROOT)).distinct().count();
    boolean caseSensitive = Sessions.running().filter(ColumnNames::isCaseSensitive).isPresent();
    return checkedOutput(schema, caseSensitive || names < schema.size());
  }

  private StructType checkedOutput(StructType schema, boolean caseSensitive) {
    int degree = getForm().degree();
    if (vectorColumns(schema, caseSensitive).length != degree) {
      throw new StokesException(
          "a form of degree %s takes as many input columns, but they are %s"
              .formatted(degree, Arrays.toString(getInputCols())));
    }
    if (ColumnNames.field(schema, getOutputCol(), caseSensitive).isPresent()) {
      throw new StokesException("the output column '" + getOutputCol() + "' exists already");
    }
    return schema.add(getOutputCol(), DataTypes.DoubleType);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    SparkSession spark = Sessions.usable(dataset.sparkSession());
    boolean caseSensitive = ColumnNames.isCaseSensitive(spark);
    checkedOutput(dataset.schema(), caseSensitive);
    Column[] columns = vectorColumns(dataset.schema(), caseSensitive);
    Broadcast<Multilinear<?>> shared = new Cluster(spark).context().broadcast(getForm());
    UDF1<Row, @Nullable Double> evaluate = vectors -> evaluate(shared.value(), vectors);
    return dataset.withColumn(
        getOutputCol(), udf(evaluate, DataTypes.DoubleType).apply(struct(columns)));
  }

  private static @Nullable Double evaluate(Multilinear<?> value, Row row) {
    Vector[] vectors = new Vector[row.size()];
    Arrays.setAll(vectors, slot -> (Vector) row.get(slot));
    return row.anyNull() ? null : value.evaluate(vectors);
  }

  private Column[] vectorColumns(StructType schema, boolean caseSensitive) {
    return Arrays.stream(getInputCols())
        .map(
            name ->
                Columns.require(
                    ColumnNames.resolve(schema, name, caseSensitive),
                    schema,
                    name,
                    "an MLlib vector",
                    SQLDataTypes.VectorType()::equals))
        .toArray(Column[]::new);
  }

  private <T> T required(Param<T> parameter) {
    if (!isDefined(parameter)) {
      throw new StokesException("the stage's parameter '" + parameter.name() + "' is not set");
    }
    return getOrDefault(parameter);
  }

  @Override
  public FormEvaluator copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}

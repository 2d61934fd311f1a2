package io.unmix.ml;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.result.StoredModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Adds each row's abundances and residual. {@link Unmixer} makes one. */
public final class UnmixerModel extends Model<UnmixerModel> implements UnmixerParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  private final @Nullable Diagnostics diagnostics;

  UnmixerModel(String uid, @Nullable Diagnostics diagnostics) {
    this.uid = uid;
    this.diagnostics = diagnostics;
    Columns.setDefaults(this);
    OptionParams.setDefaults(this, OptionParams.SOLVING);
  }

  /** Every option of the abundances, besides the columns and what was learned. */
  @Override
  public Param<?>[] params() {
    Param<?>[] declared =
        Stream.concat(
                Arrays.stream(super.params()),
                Stream.of(
                    ModelParams.errorCap(this),
                    ModelParams.bands(this),
                    ModelParams.weighting(this),
                    ModelParams.learned(this),
                    ModelParams.spreads(this),
                    ModelParams.ignoredBands(this),
                    ScreenParams.zeroIsData(this),
                    ScreenParams.values(this),
                    ScreenParams.limits(this)))
            .toArray(Param<?>[]::new);
    return OptionParams.all(uid, declared, OptionParams.SOLVING);
  }

  /** How the training rows were solved; nothing for a model saved in format version 1. */
  public Optional<Diagnostics> diagnostics() {
    return Optional.ofNullable(diagnostics);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The squared error that one more material must save; for l1 and matrix-nnomp, their own. */
  public DoubleParam threshold() {
    return new DoubleParam(uid, "threshold", "what the budget came to");
  }

  /** The least size at which a pixel's front is searched. */
  public IntParam minMaterials() {
    return new IntParam(uid, "minMaterials", "the least size at which a front is searched");
  }

  /** The columns of the library that became the endmembers; unset without a library. */
  public IntArrayParam chosen() {
    return new IntArrayParam(
        this, "chosen", "the columns of the library that became the endmembers");
  }

  /** The spectra, bands by materials. */
  public Matrix getEndmembers() {
    return getOrDefault(endmembers());
  }

  /** Sets {@link #inputCol}. */
  public UnmixerModel setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  /** Sets {@link #outputCol}. */
  public UnmixerModel setOutputCol(String value) {
    set(outputCol(), value);
    return this;
  }

  /** Sets {@link #residualCol}. */
  public UnmixerModel setResidualCol(String value) {
    set(residualCol(), value);
    return this;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    StructType schema = transformSchema(dataset.schema());
    RowSolver solver =
        RowSolver.of(this, Columns.find(schema, getOrDefault(inputCol())).orElseThrow());
    String solved = "solved_" + UUID.randomUUID().toString().replace("-", "");
    Column input = functions.col(Columns.quoted(getOrDefault(inputCol())));
    List<Column> columns = new ArrayList<>(List.of(functions.col("*")));
    for (int i = dataset.schema().size(); i < schema.size(); i++) {
      StructField field = schema.fields()[i];
      String part =
          field.name().equals(getOrDefault(outputCol()))
              ? RowSolver.ABUNDANCES
              : field.name().equals(getOrDefault(residualCol()))
                  ? RowSolver.RESIDUAL
                  : RowSolver.UNCERTAINTY;
      columns.add(functions.col(solved).getField(part).as(field.name(), field.metadata()));
    }
    return dataset
        .withColumn(solved, functions.udf(solver, RowSolver.RESULT).apply(input))
        .select(columns.toArray(Column[]::new))
        .drop(solved);
  }

  /** The new columns of vectors state their size, as later stages need. */
  @Override
  public StructType transformSchema(StructType schema) {
    StructField[] fields = Columns.schema(this, schema).fields().clone();
    int size = ModelParams.get(this).endmembers().summed().size();
    for (int i = schema.size(); i < fields.length; i++) {
      if (fields[i].dataType().equals(SQLDataTypes.VectorType())) {
        fields[i] =
            DataTypes.createStructField(
                fields[i].name(),
                fields[i].dataType(),
                true,
                new AttributeGroup(fields[i].name(), size).toMetadata());
      }
    }
    return new StructType(fields);
  }

  /** A grid search hands the estimator's values to the model, which keeps what it learned. */
  @Override
  public UnmixerModel copy(ParamMap extra) {
    ParamMap changes = extra.copy();
    for (Param<?> learned : List.of(classes(), endmembers(), names(), solver())) {
      if (hasParent()
          && extra.contains(learned)
          && parent().isSet(learned)
          && Objects.deepEquals(extra.apply(learned), parent().getOrDefault(learned))) {
        changes.remove(learned);
      }
    }
    return copyValues(new UnmixerModel(uid, diagnostics), changes).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(
        this, diagnostics(), Optional.of(ModelJson.write(ModelParams.get(this))));
  }

  /** The reader of saved models. */
  public static MLReader<UnmixerModel> read() {
    MLReader<UnmixerModel> saved = Persistence.reader(UnmixerModel.class, UnmixerModel::new);
    return new MLReader<>() {
      @Override
      public UnmixerModel load(String path) {
        return Persistence.holdsStage(sparkSession(), path)
            ? saved.session(sparkSession()).load(path)
            : ModelParams.stage(
                StoredModel.read(Persistence.resolve(sparkSession(), path)).model());
      }
    };
  }

  /** Reads a saved model, the result directory of a command, or a {@code model.json}. */
  public static UnmixerModel load(String path) {
    return read().load(path);
  }
}

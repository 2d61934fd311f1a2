package io.unmix.ml;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.recipe.TrainTask;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.RowPixels;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/**
 * Finds the endmembers of a column of spectra, and learns how sparse their abundances should be.
 *
 * <p>The parameters are those of {@code unmix run}, with its defaults. A budget for the whole data
 * set becomes a price that each further material must save in squared error, so that the model
 * solves any row alone. On the training rows it always meets the budget; rows that tie at that
 * price all fall on its safe side.
 */
public final class Unmixer extends Estimator<UnmixerModel> implements UnmixerParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  /** Creates one with the defaults. */
  public Unmixer() {
    this("unmixer_" + UUID.randomUUID().toString().substring(24));
  }

  /** Creates one with a given identifier, as Spark does when it copies a stage. */
  public Unmixer(String uid) {
    this.uid = uid;
    Columns.setDefaults(this);
    OptionParams.setDefaults(this, OptionParams.FITTING);
  }

  /** Every option of finding endmembers and of the abundances, besides the columns. */
  @Override
  public Param<?>[] params() {
    return OptionParams.all(uid, super.params(), OptionParams.FITTING);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The number of materials to find; unset to estimate it. */
  public IntParam rank() {
    return (IntParam) OptionParams.of(uid, ExtractionOptions.RANK);
  }

  /** As the flag --extractor (default: fgnsr). */
  public Param<String> extractor() {
    return OptionParams.typed(uid, ExtractionOptions.EXTRACTOR);
  }

  /** The most materials per valid row on average. */
  public DoubleParam avgMaterials() {
    return (DoubleParam) OptionParams.of(uid, AbundanceOptions.AVG_MATERIALS);
  }

  /** The largest relative error in percent. */
  public DoubleParam maxError() {
    return (DoubleParam) OptionParams.of(uid, AbundanceOptions.MAX_ERROR);
  }

  /** Whether to solve plain NNLS (default: false). */
  public BooleanParam dense() {
    return (BooleanParam) OptionParams.of(uid, AbundanceOptions.DENSE);
  }

  /** Seeds every random choice (default: 0). */
  public LongParam seed() {
    return (LongParam) OptionParams.of(uid, CommonOptions.SEED);
  }

  /** Candidate spectra, bands by spectra, of which the rows hold only some. */
  public Param<Matrix> library() {
    return new Param<>(uid, "library", "candidate spectra, bands by spectra");
  }

  /** Spectra, bands by spectra, after which the endmembers that are found are named. */
  public Param<Matrix> identify() {
    return new Param<>(uid, "identify", "spectra that give their names, bands by spectra");
  }

  /**
   * Known spectra, bands by spectra, that are kept as they are while the other materials are found.
   */
  public Param<Matrix> fixed() {
    return new Param<>(uid, "fixed", "known spectra beside those that are found, bands by spectra");
  }

  /** Sets {@link #fixed}. */
  public Unmixer setFixed(Matrix value) {
    return with(fixed(), value);
  }

  /**
   * The wavelengths of the given spectra in nm or µm, if they are to be resampled to the column's.
   */
  public DoubleArrayParam wavelengths() {
    return new DoubleArrayParam(this, "wavelengths", "the wavelengths of the given spectra");
  }

  /**
   * A column of vectors with each row's known fractions, or null, as for {@code unmix run
   * --training}. They follow the order of any endmembers' classes, and else of {@link #names}.
   */
  public Param<String> trainingCol() {
    return new Param<>(uid, "trainingCol", "the column of known fractions to learn from");
  }

  /** Sets {@link #trainingCol}. */
  public Unmixer setTrainingCol(String value) {
    return with(trainingCol(), value);
  }

  /** Sets {@link #identify}. */
  public Unmixer setIdentify(Matrix value) {
    return with(identify(), value);
  }

  /** Sets {@link #wavelengths}. */
  public Unmixer setWavelengths(double[] value) {
    return with(wavelengths(), value.clone());
  }

  /** Sets {@link #names}. */
  public Unmixer setNames(String[] value) {
    return with(names(), value.clone());
  }

  /** Sets {@link #library}. */
  public Unmixer setLibrary(Matrix value) {
    return with(library(), value);
  }

  /** Sets {@link #classes}, for the endmembers or for the whole library. */
  public Unmixer setClasses(String[] value) {
    return with(classes(), value.clone());
  }

  /** Sets {@link #inputCol}. */
  public Unmixer setInputCol(String value) {
    return with(inputCol(), value);
  }

  /** Sets {@link #outputCol}. */
  public Unmixer setOutputCol(String value) {
    return with(outputCol(), value);
  }

  /** Sets {@link #residualCol}. */
  public Unmixer setResidualCol(String value) {
    return with(residualCol(), value);
  }

  /** Sets {@link #endmembers}. */
  public Unmixer setEndmembers(Matrix value) {
    return with(endmembers(), value);
  }

  /** Sets {@link #rank}. */
  public Unmixer setRank(int value) {
    return with(rank(), value);
  }

  /** Sets {@link #extractor}. */
  public Unmixer setExtractor(String value) {
    return with(extractor(), value);
  }

  /** Sets {@link #solver}. */
  public Unmixer setSolver(String value) {
    return with(solver(), value);
  }

  /** Sets {@link #maxMaterials}. */
  public Unmixer setMaxMaterials(int value) {
    return with(maxMaterials(), value);
  }

  /** Sets {@link #avgMaterials}. */
  public Unmixer setAvgMaterials(double value) {
    return with(avgMaterials(), value);
  }

  /** Sets {@link #maxError}. */
  public Unmixer setMaxError(double value) {
    return with(maxError(), value);
  }

  /** Sets {@link #dense}. */
  public Unmixer setDense(boolean value) {
    return with(dense(), value);
  }

  /** Sets {@link #sumToOne}. */
  public Unmixer setSumToOne(boolean value) {
    return with(sumToOne(), value);
  }

  /** Sets {@link #seed}. */
  public Unmixer setSeed(long value) {
    return with(seed(), value);
  }

  /**
   * Sets any option of finding endmembers or of the abundances, by its flag's name in camel case.
   */
  public Unmixer setOption(String name, Object value) {
    OptionParams.set(this, OptionParams.FITTING, name, value);
    return this;
  }

  private <T> Unmixer with(Param<T> param, T value) {
    set(param, value);
    return this;
  }

  @Override
  public UnmixerModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    RowOptions given =
        isSet(trainingCol()) ? options().with(FramePixels.training(this, dataset)) : options();
    Task task = TrainTask.orRun(given.settings());
    Stages stages =
        new Stages(notice -> LoggerFactory.getLogger(Unmixer.class).info(notice.text()));
    try (Passes passes =
        new Passes(
            JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext()), stages)) {
      RowPixels pixels =
          stages.run(
              "survey",
              "Reading spectra",
              () -> FramePixels.of(passes, dataset, getOrDefault(inputCol()), given.settings()));
      Fit fit = given.fit(task, pixels, stages);
      Fit.Mapping mapping = fit.mapping().orElseThrow();
      Tally tally =
          stages.run(
              "abundances",
              "Solving the training rows",
              () -> mapping.blocks().map(Tally::of).reduce(Tally.ZERO, Tally::plus));
      UnmixerModel model = copyValues(new UnmixerModel(uid, fit.diagnose(tally)), ParamMap.empty());
      ModelParams.set(
          model,
          fit.model(),
          pixels.bandSet(),
          isSet(library())
              ? fit.reports().find(StageReports.LIBRARY).orElseThrow().best()
              : new int[0]);
      ScreenParams.set(model, fit);
      return model.setParent(this);
    }
  }

  private RowOptions options() {
    Settings given = OptionParams.settings(this, OptionParams.FITTING);
    // The training rows need no uncertainty, but that of classes is learned from them.
    boolean learns = isSet(classes()) || isSet(trainingCol());
    RowOptions all = new RowOptions(learns ? given : given.without(AbundanceOptions.UNCERTAINTY));
    all.settings()
        .refuseIf(
            isSet(classes()) && !isSet(endmembers()) && !isSet(library()),
            "classes needs endmembers or a library");
    Wavelengths centres =
        isSet(wavelengths()) ? Wavelengths.of(getOrDefault(wavelengths())) : Wavelengths.NONE;
    for (Option<List<String>> role : LibraryOptions.SPECTRA) {
      Param<Matrix> spectra = new Param<>(uid, role.name(), "");
      all =
          hasParam(role.name()) && isDefined(spectra)
              ? all.with(role, Columns.table(this, spectra, centres))
              : all;
    }
    return all;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Columns.schema(this, schema);
  }

  @Override
  public Unmixer copy(ParamMap extra) {
    return copyValues(new Unmixer(uid), extra);
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this, Optional.empty(), Optional.empty());
  }

  /** The reader of saved estimators. */
  public static MLReader<Unmixer> read() {
    return Persistence.reader(Unmixer.class, (uid, diagnostics) -> new Unmixer(uid));
  }

  /** Reads a saved estimator. */
  public static Unmixer load(String path) {
    return read().load(path);
  }
}

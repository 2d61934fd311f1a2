package io.unmix.ml;

import io.unmix.error.BadInputException;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Estimation;
import io.unmix.internal.abundance.Rule;
import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.abundance.Sparsity;
import io.unmix.internal.extraction.Extraction;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.extraction.Extractor;
import io.unmix.internal.extraction.Tuning;
import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Convergence;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Sample;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Words;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.sparse.Arborescent;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.BooleanParam;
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
 * solves any row alone. On the training rows it meets the budget but for ties at that price.
 */
public final class Unmixer extends Estimator<UnmixerModel> implements UnmixerParams, MLWritable {
  private static final long serialVersionUID = 1;
  private static final int PROBE_PIXELS = 48;

  private final String uid;

  /** Creates one with the defaults. */
  public Unmixer() {
    this("unmixer_" + UUID.randomUUID().toString().substring(24));
  }

  /** Creates one with a given identifier, as Spark does when it copies a stage. */
  public Unmixer(String uid) {
    this.uid = uid;
    Settings.setDefaults(this);
    setDefault(extractor(), "fgnsr");
    setDefault(dense(), false);
    setDefault(seed(), 0L);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The number of materials to find; unset to estimate it. */
  public IntParam rank() {
    return new IntParam(uid, "rank", "the number of materials to find");
  }

  /** As the flag --extractor (default: fgnsr). */
  public Param<String> extractor() {
    return new Param<>(uid, "extractor", "the method that finds endmembers");
  }

  /** The most materials per valid row on average. */
  public DoubleParam avgMaterials() {
    return new DoubleParam(uid, "avgMaterials", "the most materials per pixel on average");
  }

  /** The largest relative error in percent. */
  public DoubleParam maxError() {
    return new DoubleParam(uid, "maxError", "the largest relative error in percent");
  }

  /** Whether to solve plain NNLS (default: false). */
  public BooleanParam dense() {
    return new BooleanParam(uid, "dense", "whether to solve plain NNLS");
  }

  /** Seeds every random choice (default: 0). */
  public LongParam seed() {
    return new LongParam(uid, "seed", "seeds every random choice");
  }

  /** Sets {@link #inputCol}. */
  public Unmixer setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  /** Sets {@link #outputCol}. */
  public Unmixer setOutputCol(String value) {
    set(outputCol(), value);
    return this;
  }

  /** Sets {@link #residualCol}. */
  public Unmixer setResidualCol(String value) {
    set(residualCol(), value);
    return this;
  }

  /** Sets {@link #endmembers}. */
  public Unmixer setEndmembers(Matrix value) {
    set(endmembers(), value);
    return this;
  }

  /** Sets {@link #rank}. */
  public Unmixer setRank(int value) {
    set(rank(), value);
    return this;
  }

  /** Sets {@link #extractor}. */
  public Unmixer setExtractor(String value) {
    set(extractor(), value);
    return this;
  }

  /** Sets {@link #solver}. */
  public Unmixer setSolver(String value) {
    set(solver(), value);
    return this;
  }

  /** Sets {@link #maxMaterials}. */
  public Unmixer setMaxMaterials(int value) {
    set(maxMaterials(), value);
    return this;
  }

  /** Sets {@link #avgMaterials}. */
  public Unmixer setAvgMaterials(double value) {
    set(avgMaterials(), value);
    return this;
  }

  /** Sets {@link #maxError}. */
  public Unmixer setMaxError(double value) {
    set(maxError(), value);
    return this;
  }

  /** Sets {@link #dense}. */
  public Unmixer setDense(boolean value) {
    set(dense(), value);
    return this;
  }

  /** Sets {@link #sumToOne}. */
  public Unmixer setSumToOne(boolean value) {
    set(sumToOne(), value);
    return this;
  }

  /** Sets {@link #seed}. */
  public Unmixer setSeed(long value) {
    set(seed(), value);
    return this;
  }

  @Override
  public UnmixerModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Double average = Settings.orNull(this, avgMaterials(), Double.class);
    Sparsity sparsity =
        new Sparsity(
            Settings.orNull(this, maxMaterials(), Integer.class),
            average == null ? null : Sparsity.average(average),
            Settings.orNull(this, maxError(), Double.class),
            (Boolean) getOrDefault(dense()));
    AbundanceOptions options =
        new AbundanceOptions(
            sparsity,
            Settings.solver(this),
            Arborescent.DEFAULT_NODE_LIMIT,
            null,
            Convergence.DEFAULT,
            Settings.sumToOne(this),
            false);
    Stages stages = new Stages(LoggerFactory.getLogger(Unmixer.class)::info);
    try (Passes passes =
        new Passes(
            JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext()), stages)) {
      Pixels pixels =
          stages.run(
              "survey",
              "Reading spectra",
              () -> FramePixels.of(passes, dataset, getOrDefault(inputCol())));
      double[][] spectra = spectra(pixels, stages);
      Rule rule =
          Estimation.plan(pixels, probe(pixels), spectra, options, stages, SolvedBlock.NOTHING)
              .rule();
      UnmixerModel model = copyValues(new UnmixerModel(uid), ParamMap.empty());
      model.set(
          model.endmembers(),
          new DenseMatrix(
              pixels.bands(), spectra.length, Products.flatten(spectra, 0, spectra.length)));
      model.set(model.solver(), rule.solver().toString());
      model.set(model.threshold(), rule.threshold());
      model.set(model.minMaterials(), rule.sizes().min());
      return model.setParent(this);
    }
  }

  private double[][] spectra(Pixels pixels, Stages stages) {
    if (!isDefined(endmembers())) {
      ExtractionOptions options =
          new ExtractionOptions(
              Settings.orNull(this, rank(), Integer.class),
              Words.parse(Extractor.class, "extractor", getOrDefault(extractor())),
              null,
              null,
              null,
              Tuning.DEFAULT,
              (Long) getOrDefault(seed()));
      return Extraction.run(pixels, options, false, stages).spectra();
    }
    if (isSet(rank()) || isSet(extractor())) {
      throw new BadInputException(
          "rank and extractor are for finding endmembers, and these are given");
    }
    double[][] spectra = Settings.spectra(this);
    if (spectra[0].length != pixels.bands()) {
      throw pixels.refuse(
          "has "
              + pixels.bands()
              + " bands, but the endmembers have "
              + spectra[0].length
              + " rows");
    }
    return spectra;
  }

  private static double[][] probe(Pixels pixels) {
    double[][] rows = Sample.draw(pixels, 0).rows();
    if (rows.length == 0) {
      throw pixels.refuse("no spectrum is finite and differs from zero");
    }
    return Spectra.spread(rows, PROBE_PIXELS);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Settings.schema(this, schema);
  }

  @Override
  public Unmixer copy(ParamMap extra) {
    return copyValues(new Unmixer(uid), extra);
  }

  @Override
  public MLWriter write() {
    return Persistence.writer(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<Unmixer> read() {
    return Persistence.reader(Unmixer.class, Unmixer::new);
  }

  /** Reads a saved estimator. */
  public static Unmixer load(String path) {
    return read().load(path);
  }
}

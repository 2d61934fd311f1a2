package io.unmix.ml;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ArraySpectra;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Solver;
import io.unmix.internal.stage.abundance.Weighting;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.Param;
import org.slf4j.LoggerFactory;

/** A model as the parameters of a stage, both ways. A user may set them, so they are the truth. */
final class ModelParams {
  private static final String OWNER = "the model";

  private ModelParams() {}

  /** The bands of the matrix's rows; unset if format version 1 or 2 saved the stage. */
  static Param<String> bands(UnmixerModel stage) {
    return new Param<>(stage.uid(), "bands", "the bands of the endmembers' rows, as JSON");
  }

  /** Unset unless the spectra were adapted. */
  static Param<String> weighting(UnmixerModel stage) {
    return new Param<>(stage.uid(), "weighting", "the weights of an adapted model, as JSON");
  }

  /** Unset unless the map was learned from known fractions. */
  static Param<String> learned(UnmixerModel stage) {
    return new Param<>(stage.uid(), "learned", "the regression of a learned map, as JSON");
  }

  /** Unset unless deviations were asked for under classes of several spectra. */
  static DoubleArrayParam spreads(UnmixerModel stage) {
    return new DoubleArrayParam(stage, "spreads", "by class, the factor of its deviations");
  }

  static IntArrayParam ignoredBands(UnmixerModel stage) {
    return new IntArrayParam(stage, "ignoredBands", "the rows of the endmembers that are left out");
  }

  static DoubleParam errorCap(UnmixerModel stage) {
    return new DoubleParam(
        stage.uid(), "errorCap", "the largest unit of the threshold; 0 for none");
  }

  /**
   * Sets all that was learned.
   *
   * @param rows the bands that the matrix is to have
   * @param chosen the endmembers' places in a library, or none
   */
  static void set(UnmixerModel stage, Model model, BandSet rows, int[] chosen) {
    Classes classes = model.endmembers().summed();
    // The stage's classes are in the order of their first appearance.
    boolean ordered =
        chosen.length == 0 && Classes.of(classes.labels()).names().equals(classes.names());
    int[] order =
        IntStream.range(0, model.endmembers().rank())
            .boxed()
            .sorted(Comparator.comparingInt(j -> ordered ? 0 : classes.members()[j]))
            .mapToInt(Integer::intValue)
            .toArray();
    Endmembers endmembers = model.endmembers().with(model.spectraOn(rows.used())).select(order);
    stage.set(stage.endmembers(), Columns.matrix(endmembers.spectra()));
    stage.set(stage.names(), endmembers.names().toArray(String[]::new));
    if (endmembers.grouped()) {
      stage.set(stage.classes(), endmembers.classes().labels().toArray(String[]::new));
    }
    if (chosen.length > 0) {
      stage.set(stage.chosen(), Arrays.stream(order).map(j -> chosen[j]).toArray());
    }
    int[] places = model.bands().placesOf(rows.used());
    stage.set(bands(stage), ModelJson.write(rows));
    stage.set(
        ignoredBands(stage),
        IntStream.range(0, places.length).filter(row -> places[row] < 0).toArray());
    if (model.weighting().weighs()) {
      stage.set(weighting(stage), ModelJson.write(model.weighting()));
    }
    model.learned().ifPresent(map -> stage.set(learned(stage), ModelJson.write(map)));
    // Pure training rows are unmixed as ground cover, which no parameter has asked for.
    if (model.options().get(AbundanceOptions.COVER)) {
      OptionParams.set(stage, OptionParams.SOLVING, AbundanceOptions.COVER.name(), true);
    }
    Price price = model.learned().isPresent() ? Price.NONE : model.price().orElseThrow();
    stage.set(stage.solver(), price.solver().toString());
    stage.set(stage.threshold(), price.threshold());
    stage.set(errorCap(stage), price.errorCap());
    stage.set(stage.minMaterials(), price.minMaterials());
    if (price.spreads().length > 0) {
      stage.set(spreads(stage), price.spreads());
    }
  }

  /** A stage for the model of a result. */
  static UnmixerModel stage(Model model) {
    Settings settings = model.options();
    String owner = model.bands().owner();
    settings.refuseIf(
        model.kind() == Model.Kind.MESMA || model.kind() == Model.Kind.DETECTOR,
        "%s is one of %s, which a Spark ML stage cannot apply. Use unmix apply",
        owner,
        model.kind().subject());
    settings.refuseIf(
        settings.get(AbundanceOptions.SPATIAL),
        "%s steadies each pixel by its neighbours, which a row does not have. Use unmix apply",
        owner);
    UnmixerModel stage =
        new UnmixerModel("unmixer_" + UUID.randomUUID().toString().substring(24), null);
    // The price takes the place of the budget.
    settings
        .without(AbundanceOptions.SPARSE)
        .describe(OptionParams.SOLVING)
        .forEach(
            (name, value) ->
                Optional.ofNullable(value)
                    .ifPresent(
                        present -> OptionParams.set(stage, OptionParams.SOLVING, name, present)));
    set(
        stage,
        model.learned().isPresent()
            ? model
            : model.with(model.price().orElseGet(() -> unbudgeted(model))),
        model.bands(),
        new int[0]);
    return stage;
  }

  /** A model of an extraction, or of a result from before there was a file for it, has no price. */
  private static Price unbudgeted(Model model) {
    AbundanceOptions options = new AbundanceOptions(model.options());
    Settings settings = options.settings();
    settings.refuseIf(
        settings.has(AbundanceOptions.AVG_MATERIALS) || settings.has(AbundanceOptions.MAX_ERROR),
        "%s has a budget but no price of a material, which a single row needs. Load the result of unmix apply with it instead",
        model.bands().owner());
    if (options.hasBudget()) {
      LoggerFactory.getLogger(UnmixerModel.class)
          .warn("{} has no price of a material, so rows get plain NNLS.", model.bands().owner());
      return Price.NONE;
    }
    Solver solver =
        settings.changes(AbundanceOptions.SOLVER)
            ? settings.get(AbundanceOptions.SOLVER)
            : settings.get(AbundanceOptions.DENSE) ? Solver.ACTIVE_SET : Solver.ARBORESCENT;
    return new Price(
        solver,
        settings.find(AbundanceOptions.PENALTY).orElse(0.0),
        0,
        settings.find(AbundanceOptions.MAX_MATERIALS).orElse(1),
        0);
  }

  /**
   * The bands of the matrix's rows, unless the stage does not know them or the matrix was replaced.
   */
  static Optional<BandSet> rows(UnmixerModel stage) {
    return Optional.of(bands(stage))
        .filter(stage::isSet)
        .map(param -> ModelJson.readBands(stage.getOrDefault(param), OWNER))
        .filter(rows -> rows.used().length == stage.getEndmembers().numRows());
  }

  /** The model that the parameters describe now. */
  static Model get(UnmixerModel stage) {
    double[][] spectra = Columns.spectra(stage.getEndmembers());
    List<String> names = Columns.texts(stage, stage.names());
    ArraySpectra table = new ArraySpectra(OWNER, spectra, Columns.texts(stage, stage.classes()));
    Optional<BandSet> known = rows(stage);
    BandSet rows = known.orElseGet(() -> BandSet.all(OWNER, table.bands(), Wavelengths.NONE));
    int[] ignored = known.isPresent() ? stage.getOrDefault(ignoredBands(stage)) : new int[0];
    int[] kept =
        IntStream.range(0, table.bands())
            .filter(row -> Arrays.binarySearch(ignored, row) < 0)
            .toArray();
    Settings settings = OptionParams.settings(stage, OptionParams.SOLVING);
    Endmembers endmembers =
        Endmembers.of(
                names.size() == spectra.length ? names : Endmembers.defaultNames(spectra.length),
                Spectra.columns(spectra, kept))
            .with(Classes.of(table.labels()));
    BandSet bands = rows.using(Arrays.stream(kept).map(row -> rows.used()[row]).toArray());
    if (stage.isSet(learned(stage))) {
      return new Model(endmembers, bands, Model.Kind.LEARNED, settings)
          .with(ModelJson.readLearned(stage.getOrDefault(learned(stage)), endmembers));
    }
    return new Model(endmembers, bands, Model.Kind.LINEAR, settings)
        .with(
            stage.isSet(weighting(stage))
                ? ModelJson.readWeighting(stage.getOrDefault(weighting(stage)), kept.length)
                : Weighting.NONE)
        .with(
            new Price(
                settings.get(AbundanceOptions.SOLVER),
                (Double) stage.getOrDefault(stage.threshold()),
                stage.isSet(errorCap(stage)) ? (Double) stage.getOrDefault(errorCap(stage)) : 0,
                (Integer) stage.getOrDefault(stage.minMaterials()),
                0,
                stage.isSet(spreads(stage)) ? stage.getOrDefault(spreads(stage)) : new double[0]));
  }
}

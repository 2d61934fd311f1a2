package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.screening.Gaps;
import io.unmix.internal.stage.screening.Measurements;
import io.unmix.internal.stage.screening.Revision;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.training.TrainingOptions;
import io.unmix.internal.stage.training.TrainingSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The settings and the spectra that a program gives with its rows, in place of flags and files. */
public record RowOptions(
    Settings settings, Map<Option<?>, GivenSpectra> spectra, Optional<RowTraining> training) {
  /** These are about files, batches or a pixel's neighbours. */
  private static final List<Option<?>> OF_IMAGES =
      OptionSet.all(
          LibraryOptions.CLASSES,
          LibraryOptions.READING,
          MesmaOptions.SHADING,
          ExtractionOptions.BATCH,
          AbundanceOptions.SPATIAL_GROUP);

  /** Those of some options that rows can take, and those that say which of their values count. */
  public static List<Option<?>> among(List<Option<?>> options) {
    return Stream.concat(options.stream(), Stream.of(Fill.NODATA, ExtractionOptions.NO_SCREEN))
        .filter(option -> !OF_IMAGES.contains(option) && !LibraryOptions.SPECTRA.contains(option))
        .distinct()
        .toList();
  }

  /** Without any spectra. */
  public RowOptions(Settings settings) {
    this(settings, Map.of(), Optional.empty());
  }

  /** A copy with known fractions, from which a {@link TrainTask} learns. */
  public RowOptions with(RowTraining known) {
    return new RowOptions(
        settings.with(TrainingOptions.TRAINING, RowTraining.NAME), spectra, Optional.of(known));
  }

  /** A copy with spectra in place of the files that one of the {@link LibraryOptions} names. */
  public RowOptions with(Option<List<String>> role, ArraySpectra given) {
    Map<Option<?>, GivenSpectra> more = new HashMap<>(spectra);
    more.put(role, given);
    Settings named = settings.with(role, List.of(given.name()));
    return new RowOptions(
        given.labels().isEmpty() || role.equals(LibraryOptions.IDENTIFY)
            ? named
            : named.with(LibraryOptions.CLASSES, "classes"),
        more,
        training);
  }

  /** Sets fill and gaps aside as the commands do, and runs all stages but the final pass. */
  public Fit fit(Task task, RowPixels rows, Stages stages) {
    settings.refuseIf(
        settings.get(LibraryOptions.SCALE).size() > 1,
        "%s must be one number",
        LibraryOptions.SCALE);
    KnownSpectra known = task.align(spectra, rows.bandSet(), stages::notice);
    Survey survey = Revision.settle(rows.on(known.bands()), true, stages);
    Measurements settled = (Measurements) survey.pixels();
    Gaps.of(settled).notices(settled).forEach(stages::notice);
    Optional<Model> learned = Optional.empty();
    if (task instanceof TrainTask train) {
      TrainingSet plots =
          training.orElseThrow().on((RowPixels) settled, settings.get(CommonOptions.SEED));
      learned = Optional.of(train.learn(plots, survey, known, stages));
    }
    return task.fit(new TaskInput(survey, known, learned, stages));
  }
}

package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The settings and the spectra that a program gives with its rows, in place of flags and files. */
public record RowOptions(Settings settings, Map<Option<?>, GivenSpectra> spectra) {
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
    this(settings, Map.of());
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
        more);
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
    return task.fit(new TaskInput(survey, known, stages));
  }
}

package io.unmix.internal.recipe;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.Featureless;
import io.unmix.internal.stage.known.LibraryChoice;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.Matches;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.Arrays;
import java.util.List;

/** Endmembers that are those spectra of a library that the image holds. */
record ChosenMaterials(ExtractionOptions extraction) implements MaterialSource {
  @Override
  public List<Option<?>> options() {
    return OptionSet.all(
        LibraryOptions.LIBRARY,
        LibraryOptions.CLASSES,
        LibraryOptions.ADAPT,
        LibraryOptions.SCALE,
        LibraryOptions.READING,
        () -> LibraryChoice.OPTIONS);
  }

  @Override
  public Settings settings() {
    return extraction.settings();
  }

  @Override
  public BadInputException refusal(Option<?> option, List<Option<?>> offered) {
    return settings()
        .refusal(
            "%s is for endmembers from the image itself, and those of %s are chosen from a library. Use one or the other",
            option, LibraryOptions.LIBRARY);
  }

  @Override
  public Materials resolve(TaskInput input) {
    Survey survey = input.survey();
    GivenSpectra.Aligned aligned = input.known().aligned();
    List<String> labels = aligned.labels();
    Settings settings = settings();
    double scale = LibraryOptions.commonScale(settings);
    Endmembers library = aligned.on(survey.bands(), scale);
    Scaling.requireReflectance(library, settings);
    TransformedSpectra.requireMeasured(library.spectra(), survey, settings);
    Endmembers all = candidates(library);
    LibraryChoice choice =
        LibraryChoice.run(survey.pixels(), all.spectra(), extraction, input.stages());
    int[] chosen = choice.chosen();
    List<String> classes = Streams.joined(labels, List.of(Featureless.NAME));

    StageReports reports =
        StageReports.ofSearch(choice.estimate(), choice.screen())
            .with(
                StageReports.LIBRARY,
                new Matches(
                    Matches.named(all.select(chosen).names(), choice.matches(), all.names()),
                    choice.errorPercent(),
                    choice.blindErrorPercent()));

    return new Materials(
        candidates(aligned.on(reports.withoutNoise(survey.bands()), scale))
            .select(chosen)
            .with(
                labels.isEmpty()
                    ? Classes.NONE
                    : Classes.ordered(
                        Arrays.stream(chosen).mapToObj(classes::get).toList(), classes)),
        reports,
        Arrays.stream(chosen)
            .mapToObj(j -> aligned.origins().get(Math.min(j, library.rank() - 1)))
            .toList());
  }

  /** Once the continuum is removed, a flat spectrum comes last. */
  private Endmembers candidates(Endmembers library) {
    return TransformOptions.chosen(extraction.settings(), TransformOptions.Name.CONTINUUM)
        ? FeaturelessGround.withFlat(library)
        : library;
  }

  /** The choice was made under the transform already. */
  @Override
  public Materials underTransform(Materials materials, Survey survey, Stages stages) {
    return materials;
  }
}

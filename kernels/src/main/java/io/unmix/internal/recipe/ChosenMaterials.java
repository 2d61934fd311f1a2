package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.CommonOptions;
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
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Endmembers that are those spectra of a library that the image holds. */
record ChosenMaterials(GivenSpectra given, ExtractionOptions extraction) implements MaterialSource {
  @Override
  public Prepared prepare(BandSet bands, Consumer<Notice> notices) {
    GivenSpectra.Aligned aligned = given.alignedWith(bands, notices);
    List<String> labels = ClassNames.distinct(aligned.labels(), notices);
    return new Prepared(
        aligned.bands().used(), (survey, host) -> choose(aligned, labels, survey, host.stages()));
  }

  private Materials choose(
      GivenSpectra.Aligned aligned, List<String> labels, Survey survey, Stages stages) {
    Settings settings = extraction.settings();
    double scale = LibraryOptions.commonScale(settings);
    Endmembers library = aligned.on(survey.bands(), scale);
    Scaling.requireReflectance(library, settings);
    TransformedSpectra.requireMeasured(library.spectra(), survey, settings);
    Endmembers all = candidates(library);
    LibraryChoice choice = LibraryChoice.run(survey.pixels(), all.spectra(), extraction, stages);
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

  @Override
  public Map<String, @Nullable Object> options() {
    Map<String, @Nullable Object> options = given.options();
    options.putAll(extraction.settings().describe(LibraryChoice.OPTIONS));
    options.putAll(extraction.settings().describe(CommonOptions.GROUP.options()));
    return options;
  }

  @Override
  public Optional<GivenSpectra> spectra() {
    return Optional.of(given);
  }
}

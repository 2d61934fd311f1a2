package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.abundance.Classes;
import io.unmix.internal.bands.BandSet;
import io.unmix.internal.choice.LibraryChoice;
import io.unmix.internal.choice.LibraryOptions;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.reports.Matches;
import io.unmix.internal.reports.StageReports;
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
    double scale = LibraryOptions.commonScale(extraction.settings());
    Endmembers all = aligned.on(survey.bands(), scale);
    Scaling.requireReflectance(all, extraction.settings());
    LibraryChoice choice = LibraryChoice.run(survey.pixels(), all.spectra(), extraction, stages);
    int[] chosen = choice.chosen();

    StageReports reports =
        StageReports.ofSearch(choice.estimate(), choice.screen())
            .with(
                StageReports.LIBRARY,
                new Matches(
                    Matches.named(all.select(chosen).names(), choice.matches(), all.names()),
                    choice.errorPercent(),
                    choice.blindErrorPercent()));

    return new Materials(
        aligned
            .on(reports.withoutNoise(survey.bands()), scale)
            .select(chosen)
            .with(
                labels.isEmpty()
                    ? Classes.NONE
                    : Classes.ordered(
                        Arrays.stream(chosen).mapToObj(labels::get).toList(), labels)),
        reports,
        Arrays.stream(chosen).mapToObj(aligned.origins()::get).toList());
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

package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.extraction.Extracted;
import io.unmix.internal.stage.extraction.Extraction;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Endmembers that are found in the image.
 *
 * @param atMost whether fewer than the rank will do
 * @param spectra the library that gives them names, if one does
 */
public record FoundMaterials(
    ExtractionOptions extraction, boolean atMost, Optional<GivenSpectra> spectra)
    implements MaterialSource {
  @Override
  public Prepared prepare(BandSet bands, Consumer<Notice> notices) {
    // A library that does not fit the image is refused before any work is done.
    spectra.ifPresent(library -> library.alignedWith(bands, notice -> {}));
    return new Prepared(bands.used(), this::resolve);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    Settings settings = extraction.settings();
    Map<String, @Nullable Object> options =
        settings.describe(
            OptionGroup.all(ExtractionOptions.GROUP, ExtractionOptions.BATCH, CommonOptions.GROUP));
    spectra.ifPresent(
        library -> {
          options.putAll(library.options());
          options.putAll(settings.describe(List.of(LibraryOptions.IDENTIFY_ANGLE)));
        });
    return options;
  }

  private Materials resolve(Survey survey, Host host) {
    FoundEndmembers found = host.remembering(() -> find(survey.pixels(), host.stages()));
    Materials materials =
        Materials.found(
            found.spectra(),
            survey,
            extraction.settings().find(ExtractionOptions.RANK).orElse(found.spectra().length),
            found.reports());
    BandSet bands = survey.pixels().bandSet().using(found.reports().withoutNoise(survey.bands()));
    return spectra
        .map(
            library ->
                new Identification(library, extraction.settings())
                    .apply(materials, bands, host.stages()))
        .orElse(materials);
  }

  /** Runs the stages of the search. */
  public FoundEndmembers find(Pixels pixels, Stages stages) {
    int earlier = stages.notices().size();
    Extracted found = Extraction.run(pixels, extraction, atMost, stages);
    return new FoundEndmembers(
        Transform.of(extraction.settings(), pixels.bandSet()).restore(found.spectra()),
        StageReports.ofSearch(found.estimate(), found.screen())
            .withAny(
                StageReports.PRESELECTION,
                Optional.ofNullable(found.centroids())
                    .map(
                        centroids ->
                            new StageReports.Clusters(centroids.size(), found.outlierPixels()))),
        stages.notices().stream().skip(earlier).toList());
  }
}

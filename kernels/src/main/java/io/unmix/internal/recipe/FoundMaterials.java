package io.unmix.internal.recipe;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.extraction.Extracted;
import io.unmix.internal.stage.extraction.Extraction;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.MisfitWatch;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Endmembers that are found in the image.
 *
 * @param atMost whether fewer than the rank will do
 */
public record FoundMaterials(ExtractionOptions extraction, boolean atMost)
    implements MaterialSource {
  /** For a fit that needs as many as the rank. */
  FoundMaterials(Settings given) {
    this(ExtractionOptions.before(given, given.find(AbundanceOptions.MAX_MATERIALS)), false);
  }

  @Override
  public List<Option<?>> options() {
    List<Option<?>> naming =
        OptionSet.all(
            LibraryOptions.IDENTIFY, LibraryOptions.IDENTIFY_ANGLE, LibraryOptions.READING);
    return OptionSet.all(
        ExtractionOptions.GROUP,
        ExtractionOptions.BATCH,
        () -> settings().has(LibraryOptions.IDENTIFY) ? naming : List.of());
  }

  @Override
  public Settings settings() {
    return extraction.settings();
  }

  @Override
  public BadInputException refusal(Option<?> option, List<Option<?>> offered) {
    Stream<Option<?>> needed =
        option.equals(LibraryOptions.IDENTIFY_ANGLE)
            ? Stream.of(LibraryOptions.IDENTIFY)
            : Stream.of(LibraryOptions.ENDMEMBERS, LibraryOptions.LIBRARY);
    return settings()
        .refusal(
            "%s needs %s",
            option,
            needed
                .filter(offered::contains)
                .map(other -> settings().message("%s", other))
                .collect(Collectors.joining(" or ")));
  }

  @Override
  public Materials resolve(TaskInput input) {
    Survey survey = input.survey();
    FoundEndmembers found =
        input.found().orElseGet(() -> search(survey, false, input.stages()).found);

    Materials materials = Materials.found(found.spectra(), survey, found.reports());
    BandSet bands = survey.pixels().bandSet().using(found.reports().withoutNoise(survey.bands()));
    return input
        .known()
        .naming()
        .map(
            library ->
                new Identification(library, settings()).apply(materials, bands, input.stages()))
        .orElse(materials);
  }

  /** Endmembers that hold unless a watch on the final pass, if there is one, sees more. */
  public record Search(FoundEndmembers found, Optional<MisfitWatch> watch) {}

  /**
   * Searches one image, unless its values do not suit the transform.
   *
   * @param watched whether the final pass can be watched, so that a share of a large image may do
   */
  public Search search(Survey survey, boolean watched, Stages stages) {
    TransformedSpectra.requireReflectance(survey, settings());
    return search(survey.pixels(), watched, stages);
  }

  /** Runs the stages of the search. */
  public FoundEndmembers find(Pixels pixels, Stages stages) {
    return search(pixels, false, stages).found;
  }

  private Search search(Pixels pixels, boolean watched, Stages stages) {
    int earlier = stages.notices().size();
    Extracted found = Extraction.run(pixels, extraction, atMost, watched, stages);
    FoundEndmembers endmembers =
        new FoundEndmembers(
            Transform.of(extraction.settings(), pixels.bandSet()).restore(found.spectra()),
            StageReports.ofSearch(found.estimate(), found.screen())
                .withAny(
                    StageReports.PRESELECTION,
                    Optional.ofNullable(found.centroids())
                        .map(
                            centroids ->
                                new StageReports.Clusters(
                                    centroids.size(), found.outlierPixels()))),
            stages.notices().stream().skip(earlier).toList());
    return new Search(endmembers, Optional.ofNullable(found.watch()));
  }
}

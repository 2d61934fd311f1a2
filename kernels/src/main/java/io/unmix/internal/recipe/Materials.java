package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.outcome.Matches;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;
import java.util.Optional;

/**
 * The endmembers that a fit starts from.
 *
 * @param origins what a message calls each spectrum's file; none if they come from the image
 * @param price that of a model, if it holds for this image
 * @param weighting that of a model or of an adaptation
 */
record Materials(
    Endmembers endmembers,
    StageReports reports,
    List<String> origins,
    Optional<Price> price,
    Weighting weighting) {
  /** Without a price or weights. */
  Materials(Endmembers endmembers, StageReports reports, List<String> origins) {
    this(endmembers, reports, origins, Optional.empty(), Weighting.NONE);
  }

  /**
   * Endmembers that were found in some pixels, without the bands that the screen took for noise.
   */
  static Materials found(double[][] spectra, Survey survey, StageReports reports) {
    int[] places = survey.pixels().bandSet().placesOf(reports.withoutNoise(survey.bands()));
    return new Materials(Endmembers.of(Spectra.columns(spectra, places)), reports, List.of());
  }

  /** The model of these endmembers as they are. */
  Model model(Survey survey, Model.Kind kind, Settings options) {
    return new Model(endmembers, survey.pixels().bandSet(), kind, options);
  }

  /** A copy whose endmembers have other spectra. */
  Materials with(double[][] spectra) {
    return new Materials(endmembers.with(spectra), reports, origins, price, weighting);
  }

  /** Found ones under other names, which any matches with a library then bear too. */
  Materials renamed(List<String> names) {
    Endmembers named = Endmembers.of(names, endmembers.spectra());
    Optional<Matches> matches =
        reports
            .find(StageReports.LIBRARY)
            .map(old -> old.renamed(endmembers.names(), named.names()));
    return new Materials(named, reports.withAny(StageReports.LIBRARY, matches), origins);
  }

  /** How many of the first endmembers must keep their values. */
  int fixed() {
    return reports.find(StageReports.FIXED).map(fixed -> fixed.materials().size()).orElse(0);
  }
}

package io.unmix.internal.recipe;

import io.unmix.internal.abundance.Price;
import io.unmix.internal.evidence.Evidence;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Survey;
import java.util.Optional;

/**
 * The endmembers that a fit starts from.
 *
 * @param wanted how many were asked for; a factorization draws those that were not found
 * @param origin what a message calls the spectra, unless they come from the image
 * @param price that of a model, if it holds for this image
 */
record Materials(
    Endmembers endmembers,
    int wanted,
    Evidence evidence,
    Optional<String> origin,
    Optional<Price> price) {
  /** As many as were asked for. */
  Materials(Endmembers endmembers, Evidence evidence, Optional<String> origin) {
    this(endmembers, endmembers.rank(), evidence, origin, Optional.empty());
  }

  /**
   * Endmembers that were found in some pixels, without the bands that the screen took for noise.
   */
  static Materials found(double[][] spectra, Survey survey, int wanted, Evidence evidence) {
    int[] places = survey.pixels().bandSet().placesOf(evidence.withoutNoise(survey.bands()));
    return new Materials(
        Endmembers.of(Spectra.columns(spectra, places)),
        wanted,
        evidence,
        Optional.empty(),
        Optional.empty());
  }

  /** The model of these endmembers as they are. */
  Model model(Survey survey, Model.Kind kind, Settings options) {
    return new Model(endmembers, survey.pixels().bandSet(), kind, options);
  }
}

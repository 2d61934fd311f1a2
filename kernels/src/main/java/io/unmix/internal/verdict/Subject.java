package io.unmix.internal.verdict;

import io.unmix.internal.abundance.Tally;
import io.unmix.internal.evidence.Evidence;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Words;

/**
 * A finished fit, as the checks see it.
 *
 * @param mapped one spectrum for each band of the abundances
 * @param tally with a sample of the pixels and their abundances
 */
public record Subject(
    Model model,
    Endmembers mapped,
    Pixels pixels,
    Tally tally,
    Evidence evidence,
    Settings settings) {
  /** By band of the maps, its mean share of the sampled pixels' abundances. */
  double[] areas() {
    double[] areas = new double[mapped.rank()];
    for (Tally.Pixel pixel : tally.sample()) {
      double[] held = Spectra.clipped(pixel.abundances());
      Spectra.addScaled(
          areas,
          Spectra.total(held) > 0 ? 1 / Spectra.total(held) / tally.sample().size() : 0,
          held);
    }
    return areas;
  }

  String quoted(int band) {
    return "'" + mapped.names().get(band) + "'";
  }

  static String percent(double share) {
    return Words.rounded(share < 1e-4 ? 0 : 100 * share, 2) + "%";
  }
}

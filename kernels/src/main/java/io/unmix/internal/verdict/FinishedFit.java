package io.unmix.internal.verdict;

import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.text.Words;
import java.util.stream.IntStream;

/**
 * A finished fit, as the checks see it.
 *
 * @param mapped one spectrum for each band of the abundances
 * @param tally with a sample of the pixels and their abundances
 */
public record FinishedFit(
    Model model,
    Endmembers mapped,
    Pixels pixels,
    Tally tally,
    StageReports reports,
    Settings settings) {
  /** This fit with its spectra and its sample under its transform, as the solver has seen them. */
  FinishedFit transformed() {
    Transform transform = model.transform();
    double[][] spectra = transform.apply(tally.spectra());
    return new FinishedFit(
        new Model(
            model.endmembers().with(transform.apply(model.endmembers().spectra())),
            model.bands(),
            model.kind(),
            model.options()),
        mapped.with(transform.apply(mapped.spectra())),
        pixels,
        new Tally(
            tally.totals(),
            IntStream.range(0, spectra.length)
                .mapToObj(
                    i ->
                        new Tally.Pixel(
                            tally.sample().get(i).number(),
                            spectra[i],
                            tally.sample().get(i).abundances()))
                .toList()),
        reports,
        settings);
  }

  /** A text that names options as the user writes them. */
  String message(String template, Object... arguments) {
    return settings.message(template, arguments);
  }

  String quoted(int band) {
    return "'" + mapped.names().get(band) + "'";
  }

  static String percent(double share) {
    return Words.rounded(share < 1e-4 ? 0 : 100 * share, 2) + "%";
  }
}

package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.transform.Reflectance;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.text.Words;
import java.util.stream.Stream;

/** Asks whether the transform, or its absence, suits the pixels as they were measured. */
final class TransformChecks {
  /**
   * One model of mixing is far better if it leaves this share of the other's residual in
   * reflectance.
   */
  private static final double FAR_BETTER = 0.6;

  /** A smaller relative error says nothing. */
  private static final double LEAST_ERROR = 0.003;

  private static final double CLIPPED = 0.02;
  private static final int TRIED_PIXELS = 100;

  private TransformChecks() {}

  static Stream<Doubt> of(FinishedFit finished) {
    double[][] pixels = Spectra.spread(finished.tally().spectra(), TRIED_PIXELS);
    return pixels.length == 0
        ? Stream.empty()
        : Stream.concat(clipped(finished, pixels), mixing(finished, pixels));
  }

  private static Stream<Doubt> clipped(FinishedFit finished, double[][] pixels) {
    double share = Reflectance.clippedShare(finished.model().transform(), pixels);
    return share <= CLIPPED
        ? Stream.empty()
        : Stream.of(
            new Doubt(
                share > 10 * CLIPPED,
                "clipped",
                finished.message(
                    "%s of the values lie outside the range of %s %s, and were clipped. Check the image's scale and offset, or leave out the bands that hold them.",
                    FinishedFit.percent(share),
                    TransformOptions.TRANSFORM,
                    Words.of(finished.settings().get(TransformOptions.TRANSFORM)))));
  }

  /** Compares mixing by area with mixing by grains. */
  private static Stream<Doubt> mixing(FinishedFit finished, double[][] pixels) {
    Settings settings = finished.settings();
    boolean hapke = TransformOptions.chosen(settings, TransformOptions.Name.HAPKE);
    double[][] spectra = finished.model().endmembers().spectra();
    if ((!hapke && settings.changes(TransformOptions.TRANSFORM))
        || finished.model().kind() != Model.Kind.LINEAR
        || finished.reports().find(StageReports.FACTORIZATION).isPresent()
        || 2 * spectra.length > spectra[0].length
        || Stream.of(pixels, spectra)
            .anyMatch(rows -> Reflectance.contradictedBy(rows).isPresent())) {
      return Stream.empty();
    }
    double linear = error(Transform.NONE, spectra, pixels);
    double intimate =
        error(
            Transform.of(
                settings.with(TransformOptions.TRANSFORM, TransformOptions.Name.HAPKE),
                finished.model().bands()),
            spectra,
            pixels);
    double own = hapke ? intimate : linear;
    double other = hapke ? linear : intimate;
    return own < LEAST_ERROR || other >= FAR_BETTER * own
        ? Stream.empty()
        : Stream.of(
            new Doubt(
                false,
                hapke ? "areal-mixture" : "intimate-mixture",
                settings.message(
                    hapke
                        ? "Without %s hapke, the error in reflectance would fall from %s to %s. The materials may lie side by side rather than be mixed as grains, and their fractions are then truer without it."
                        : "With %s hapke, the error in reflectance would fall from %s to %s. The materials may be mixed as grains of a powder, and linear fractions of those are far from true.",
                    TransformOptions.TRANSFORM,
                    FinishedFit.percent(own),
                    FinishedFit.percent(other))));
  }

  /** The relative error, in reflectance, of NNLS under a transform. */
  private static double error(Transform transform, double[][] spectra, double[][] pixels) {
    double[][] seen = transform.apply(spectra);
    Abundances solved = Dictionary.of(seen).fit(transform.apply(pixels));
    double error = 0;
    for (int p = 0; p < pixels.length; p++) {
      double[] fitted = Spectra.combine(seen, solved.pixel(p));
      for (int band = 0; band < fitted.length; band++) {
        double difference = transform.restore(fitted[band]) - pixels[p][band];
        error += difference * difference;
      }
    }
    return Math.sqrt(error / Math.max(Double.MIN_NORMAL, Spectra.energy(pixels)));
  }
}

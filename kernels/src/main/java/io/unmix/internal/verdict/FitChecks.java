package io.unmix.internal.verdict;

import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.passes.Words;
import io.unmix.internal.transform.TransformOptions;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares the residual with what the image's own leading directions leave, and looks at its shape.
 */
final class FitChecks {
  /** The ratio of the two errors from which a fit is doubtful, and poor. */
  private static final double DOUBTFUL = 2.8;

  private static final double POOR = 5;

  /** No spectra from outside an image fit it much better than this, however clean it is. */
  static final double LEAST_ERROR = 0.01;

  /**
   * An offset counts if it explains this share of the squared error, and is this share of the
   * signal.
   */
  private static final double EXPLAINED = 0.7;

  private static final double LEAST_OFFSET = 0.05;
  private static final int TRIED_PIXELS = 60;
  private static final int BISECTIONS = 11;

  /**
   * An image's directions do not describe it if they leave this error in a residual that is smooth.
   */
  private static final double SHAPELESS = 0.09;

  /** Or this error in any residual, which is more noise than signal. */
  private static final double SIGNALLESS = 0.6;

  private final Subject subject;
  private final Refit fit;
  private final Floor floor;

  /** The relative error on the probed bands. */
  private final double error;

  FitChecks(Subject subject, Refit fit, Floor floor) {
    this.subject = subject;
    this.fit = fit;
    this.floor = floor;
    error =
        Math.sqrt(
            Spectra.energy(fit.residuals())
                / Math.max(Double.MIN_NORMAL, Spectra.energy(fit.pixels())));
  }

  Stream<Doubt> all() {
    return Stream.of(poorFit(), offset(false).or(() -> offset(true)), shapeless())
        .flatMap(Optional::stream);
  }

  private Optional<Doubt> poorFit() {
    double ratio = error / Math.hypot(floor.error(), LEAST_ERROR);

    return Optional.of(ratio)
        .filter(value -> value > DOUBTFUL)
        .map(
            value ->
                new Doubt(
                    value > POOR,
                    "poor-fit",
                    subject
                        .settings()
                        .message(
                            "The spectra explain the image poorly: at best they leave an error of %s, where %d of the image's own directions leave %s. A material may be missing, the image may be radiance where the spectra are reflectance, or their bands may not line up. Compare the spectra with some pixels, or find more endmembers in the image itself with %s.",
                            Subject.percent(error),
                            floor.directions(),
                            Subject.percent(floor.error()),
                            ExtractionOptions.RANK)));
  }

  /** A spectrum that is taken off all pixels, and the squared error that is then left. */
  private record Shift(double[] spectrum, double error) {}

  /**
   * Tries a constant that all pixels share, and then a slope that falls to zero or rises from it.
   * Few bands let the spectra take up an offset, and it then shows only under a sum of one.
   */
  private Optional<Doubt> offset(boolean sumToOne) {
    int bands = fit.pixels()[0].length;
    double sum = Refit.sums(fit.abundances())[fit.pixels().length / 2];
    double off = Math.max(sum, 1 / sum);
    boolean suspect =
        sumToOne
            ? off > 1.2 && off < 20
            : error > LEAST_ERROR / 2 && (error > 1.5 * floor.error() || bands < 12);
    if (!suspect
        || subject.settings().changes(TransformOptions.TRANSFORM)
        || fit.pixels().length < 3
        || bands < 4) {
      return Optional.empty();
    }
    double[][] some = Spectra.spread(fit.pixels(), TRIED_PIXELS);
    double norm = Math.sqrt(Spectra.energy(some) / some.length);
    Dictionary spectra = Dictionary.of(fit.spectra(), sumToOne);
    // The other reason for such sums is a factor.
    double before =
        sumToOne
            ? sum
                * sum
                * ActiveSet.solve(
                        spectra,
                        spectra.correlate(
                            Arrays.stream(some)
                                .map(pixel -> Spectra.scaled(pixel, 1 / sum))
                                .toArray(double[][]::new)))
                    .totalError()
            : ActiveSet.solve(spectra, spectra.correlate(some)).totalError();
    for (double[] ends : new double[][] {{1, 1}, {1, 0}, {0, 1}}) {
      double[] shape =
          Spectra.unit(
              IntStream.range(0, bands)
                  .mapToDouble(band -> ends[0] + (ends[1] - ends[0]) * band / (bands - 1))
                  .toArray());
      Shift shift = bestShift(some, spectra, shape, 4 * norm);
      double explained = 1 - shift.error / before;
      double size = Spectra.norm(shift.spectrum) / norm;

      if (explained > EXPLAINED && size > LEAST_OFFSET) {
        String first = Words.rounded(shift.spectrum[0], 2);
        return Optional.of(
            new Doubt(
                explained > 0.9 && size > 4 * LEAST_OFFSET,
                "offset",
                "Taking "
                    + (ends[0] == ends[1]
                        ? "a constant of " + first
                        : "a slope from "
                            + first
                            + " in the first band to "
                            + Words.rounded(shift.spectrum[bands - 1], 2)
                            + " in the last")
                    + " off every pixel would remove "
                    + Subject.percent(explained)
                    + " of the squared error. The image may have an offset that was not applied, as Landsat and Sentinel-2 products have, or haze. Correct the image, or state the offset in its header."));
      }
    }
    return Optional.empty();
  }

  /**
   * The multiple of a shape whose removal from all pixels leaves the least error, which is convex
   * in it.
   */
  private static Shift bestShift(
      double[][] pixels, Dictionary spectra, double[] shape, double reach) {
    double low = -reach;
    double high = reach;
    double mean =
        Spectra.dot(
            shape, Spectra.combine(pixels, Spectra.filled(pixels.length, 1.0 / pixels.length)));
    double[] along = Spectra.products(spectra.atoms(), shape);
    double error = 0;
    double amount = 0;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      Abundances solved =
          ActiveSet.solve(
              spectra,
              spectra.correlate(
                  Arrays.stream(pixels)
                      .map(pixel -> Spectra.sum(pixel, Spectra.scaled(shape, -middle)))
                      .toArray(double[][]::new)));
      double rest = mean - middle * Spectra.dot(shape, shape);
      for (int at = 0; at < solved.values().length; at++) {
        rest -=
            solved.values()[at]
                * spectra.norms()[at % along.length]
                * along[at % along.length]
                / pixels.length;
      }
      low = rest > 0 ? middle : low;
      high = rest > 0 ? high : middle;
      error = solved.totalError();
      amount = middle;
    }
    return new Shift(Spectra.scaled(shape, amount), error);
  }

  /** Any spectra that are found in a misread file fit it about as well as its own directions do. */
  private Optional<Doubt> shapeless() {
    if (floor.error() < SHAPELESS
        || fit.dictionary().bands() < 12
        || fit.pixels().length < TRIED_PIXELS) {
      return Optional.empty();
    }

    return Optional.of(floor.error())
        .filter(value -> value > SIGNALLESS || fit.smoothness() > 0.5)
        .map(
            value ->
                new Doubt(
                    value > 3 * SHAPELESS,
                    "no-mixture",
                    "The pixels do not look like mixtures of a few materials: "
                        + floor.directions()
                        + " of the image's own directions leave an error of "
                        + Subject.percent(value)
                        + ". The file may be misread. Check its interleave, its size, its byte order and the order of its axes against the preview in the report."));
  }
}

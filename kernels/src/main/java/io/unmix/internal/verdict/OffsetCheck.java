package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Asks whether the error comes from an offset that all pixels share. */
record OffsetCheck(FinishedFit finished, Refit fit, Floor floor, Foreground foreground) {
  /**
   * An offset counts if it explains this share of the squared error, and is this share of the
   * signal.
   */
  private static final double EXPLAINED = 0.7;

  private static final double LEAST_OFFSET = 0.05;

  /** A smaller relative error needs no explanation. */
  private static final double LEAST_ERROR = 0.005;

  /** Pixels whose sums differ from the usual one by less than this share are lit alike. */
  private static final double SAME_LIGHT = 0.3;

  /** In fewer bands, the spectra can take up an offset. */
  private static final int FEW_BANDS = 12;

  private static final int TRIED_PIXELS = 60;
  private static final int BISECTIONS = 11;

  Optional<Doubt> find() {
    return offset(false).or(() -> offset(true));
  }

  /** A spectrum that is taken off all pixels, and the squared error that is then left. */
  private record Shift(double[] spectrum, double error) {}

  /**
   * Tries a constant that all pixels share, and then a slope that falls to zero or rises from it.
   * Few bands let the spectra take up an offset, and it then shows only under a sum of one.
   */
  private Optional<Doubt> offset(boolean sumToOne) {
    int bands = fit.pixels()[0].length;
    double sum = foreground.usualSum(fit.abundances());
    double error = fit.binnedError();
    double off = Math.max(sum, 1 / sum);
    boolean suspect =
        sumToOne
            ? off > 1.2 && off < 20
            : error > LEAST_ERROR && (error > 1.5 * floor.error() || bands < FEW_BANDS);
    if (!suspect
        || finished.settings().changes(TransformOptions.TRANSFORM)
        || fit.pixels().length < 3
        || bands < 4) {
      return Optional.empty();
    }
    int[] tried = sumToOne ? litAlike(sum) : foreground.members();
    double[][] some = Spectra.spread(Spectra.select(fit.pixels(), tried), TRIED_PIXELS);
    double norm = Math.sqrt(Spectra.energy(some) / some.length);
    Dictionary spectra = Dictionary.of(fit.spectra(), sumToOne);
    // The other reason for such sums is a factor.
    double before =
        sumToOne
            ? sum
                * sum
                * spectra
                    .fit(Spectra.map(some, pixel -> Spectra.scaled(pixel, 1 / sum)))
                    .totalError()
            : spectra.fit(some).totalError();
    // With one band to spare, any small bias looks like an offset.
    boolean spare = bands - spectra.rank() > 1;
    double least = spare ? LEAST_ERROR : 5 * LEAST_ERROR;
    if (before < Math.pow(least * norm, 2) * some.length) {
      return Optional.empty();
    }
    // Where the spectra span the bands, a shift can also bring noise within their reach.
    boolean sure = spare || foreground.bias() > 0.6 * foreground.error();
    for (double[] ends : new double[][] {{1, 1}, {1, 0}, {0, 1}}) {
      double[] shape =
          Spectra.unit(
              IntStream.range(0, bands)
                  .mapToDouble(band -> ends[0] + (ends[1] - ends[0]) * band / (bands - 1))
                  .toArray());
      Shift shift = bestShift(some, spectra, shape, 4 * norm);
      double explained = 1 - shift.error / before;
      double size = Spectra.norm(shift.spectrum) / norm;

      // No offset can explain the noise.
      boolean toFloor = explained > 0.5 && shift.error < 1.3 * floor.energy() * some.length;
      if ((explained > EXPLAINED || (toFloor && spare && sumToOne && bands < FEW_BANDS))
          && size > LEAST_OFFSET) {
        return Optional.of(
            finding(shift.spectrum, explained, sure && explained > 0.9 && size > 4 * LEAST_OFFSET));
      }
    }
    return Optional.empty();
  }

  /** Pixels in other light than the usual would make any shift look better than a factor. */
  private int[] litAlike(double sum) {
    return Arrays.stream(foreground.members())
        .filter(p -> Math.abs(Spectra.total(fit.abundances().pixel(p)) / sum - 1) < SAME_LIGHT)
        .toArray();
  }

  private static Doubt finding(double[] offset, double explained, boolean grave) {
    String first = Words.rounded(offset[0], 2);
    String last = Words.rounded(offset[offset.length - 1], 2);
    return new Doubt(
        grave,
        "offset",
        "Taking "
            + (first.equals(last)
                ? "a constant of " + first
                : "a slope from " + first + " in the first band to " + last + " in the last")
            + " off every pixel would remove "
            + FinishedFit.percent(explained)
            + " of the squared error. The image may have an offset that was not applied, as Landsat and Sentinel-2 products have, or haze. Correct the image, or give --offset, which is added to its values.");
  }

  /**
   * The multiple of a shape whose removal from all pixels leaves the least error, which is convex
   * in it.
   */
  private static Shift bestShift(
      double[][] pixels, Dictionary spectra, double[] shape, double reach) {
    double low = -reach;
    double high = reach;
    double mean = Spectra.dot(shape, Spectra.mean(pixels));
    double[] along = Spectra.products(spectra.atoms(), shape);
    double error = 0;
    double amount = 0;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      Abundances solved = spectra.fit(Spectra.less(pixels, Spectra.scaled(shape, middle)));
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
}

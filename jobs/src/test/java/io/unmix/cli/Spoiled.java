package io.unmix.cli;

import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The defects of real images, on a square of pixels that run line by line. */
enum Spoiled {
  ONE_FILL_PIXEL,
  FILL_BORDER,
  ZERO_BORDER,
  SATURATED_PATCH,
  HOT_ELEMENT,
  DEAD_ELEMENTS,
  NOISE_BANDS,
  STRIPES,
  INTERPOLATED,
  SHADOW;

  /** A generated image without defects. */
  static double[][] mixture(double[][] spectra, int side, double snr) {
    SyntheticScene scene = new SyntheticScene(new SceneRecipe(side, side, 3, 1, snr, 1), spectra);
    return IntStream.range(0, side * side)
        .mapToObj(p -> scene.spectrum(p / side, p % side, scene.abundances(p / side, p % side)))
        .toArray(double[][]::new);
  }

  /** A copy with this defect. */
  double[][] of(double[][] clean, int side, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int bands = clean[0].length;
    DoubleSummaryStatistics values =
        Arrays.stream(clean).flatMapToDouble(Arrays::stream).summaryStatistics();
    double[][] gains = new double[side][bands];
    for (double[] column : gains) {
      Arrays.setAll(column, band -> this == STRIPES ? 1 + 0.03 * random.nextGaussian() : 1);
    }
    for (int i = 0; i < 30 && this == DEAD_ELEMENTS; i++) {
      gains[random.nextInt(side)][random.nextInt(bands)] = 0;
    }
    double[][] pixels = new double[clean.length][bands + (this == NOISE_BANDS ? 20 : 0)];
    for (int p = 0; p < pixels.length; p++) {
      int line = p / side;
      int sample = p % side;
      double[] pixel = clean[p];
      Arrays.setAll(
          pixels[p],
          band ->
              switch (this) {
                case ONE_FILL_PIXEL -> line == 0 && sample == 5 ? -9999 : pixel[band];
                case FILL_BORDER -> sample < 3 ? -9999 : pixel[band];
                case ZERO_BORDER -> sample < 3 ? 0 : pixel[band];
                case SATURATED_PATCH -> line < 4 && sample < 5 ? 6 * values.getMax() : pixel[band];
                case HOT_ELEMENT ->
                    sample == side / 2 && band == bands / 3 ? 6 * values.getMax() : pixel[band];
                case DEAD_ELEMENTS, STRIPES -> gains[sample][band] * pixel[band];
                case NOISE_BANDS ->
                    band < bands ? pixel[band] : values.getAverage() * random.nextGaussian();
                case INTERPOLATED -> interpolated(pixel, band);
                case SHADOW -> (line < 0.3 * side ? 0.05 : 1) * pixel[band];
              });
    }
    return pixels;
  }

  private static double interpolated(double[] pixel, int band) {
    int knot = band / 3 * 3;
    return knot + 3 < pixel.length
        ? pixel[knot] + (pixel[knot + 3] - pixel[knot]) * (band - knot) / 3
        : pixel[knot];
  }
}

package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures how bright spectra are, alone and beside some pixels. Every scale is found by one rule:
 * the size of the values gives its unit ({@link #unit}), and another reading replaces that only if
 * it fits the pixels {@link #BETTER} times as well ({@link #mismatch}).
 *
 * @param pixels a few of an image, none of them zero
 */
record Brightness(double[][] pixels) {
  /** The {@link #mismatch} of right spectra, when the light varies by a sixth. */
  static final double LEAST_MISMATCH = 0.03;

  /** Spectra with a larger {@link #mismatch} do not show the pixels to be their mixtures. */
  static final double MOST_MISMATCH = 0.25;

  /** By how much the pixels must favour a reading to overrule the size of the values. */
  static final double BETTER = 2;

  /** Reflectance from 0 to 1 stays below this, and in percent below a hundred times as much. */
  private static final double BRIGHTEST = 1.5;

  /** Levels within this factor are on one scale, even if {@link #unit} tells them apart. */
  private static final double ALIKE = 6;

  /** Only shade and the clearest water reflect less. */
  private static final double DARKEST = 0.007;

  /** The weight of a pixel's sum, as a share of the pixels' norm. */
  private static final double SUM_WEIGHT = 0.3;

  private static final int MOST_SPECTRA = 200;

  /** A spectrum's high values, without its spikes. */
  static double level(double[] spectrum) {
    return quantile(Arrays.stream(spectrum).map(Math::abs).toArray(), 0.9);
  }

  /** The level of the brighter pixels. */
  double level() {
    return quantile(Arrays.stream(pixels).mapToDouble(Brightness::level).toArray(), 0.9);
  }

  static double quantile(double[] values, double share) {
    return Arrays.stream(values).sorted().toArray()[(int) (values.length * share)];
  }

  /** The first of 1, 100 and 10000 that makes a level a reflectance, as a power of 100. */
  static int unit(double level) {
    return level < BRIGHTEST ? 0 : level < 100 * BRIGHTEST ? 1 : 2;
  }

  /** The power of 100 that is nearest to a ratio, among those between the three units. */
  static double nearestUnit(double ratio) {
    return Math.pow(100, Math.max(-2, Math.min(2, Math.rint(Math.log10(ratio) / 2))));
  }

  static boolean areAlike(double one, double other) {
    return distance(one, other) < ALIKE;
  }

  /** Whether a level could be that of a dark material, in the unit of a brighter one. */
  static boolean isDarkBeside(double level, double brighter) {
    return level >= DARKEST * Math.pow(100, unit(brighter));
  }

  /** Whether a spectrum is one number, as that of an ideal shade is. */
  static boolean isFlat(double[] spectrum) {
    return Arrays.stream(spectrum).allMatch(value -> value == spectrum[0]);
  }

  /** A pixel, the spectrum that is most like it in shape, and the ratio of their norms. */
  record Match(int spectrum, double cosine, double ratio) {}

  /** One for each pixel, the closest first. Shade is like nothing. */
  List<Match> matches(double[][] spectra) {
    int[] shaped = IntStream.range(0, spectra.length).filter(j -> !isFlat(spectra[j])).toArray();
    double[][] shapes =
        Arrays.stream(shaped).mapToObj(j -> Spectra.unit(spectra[j])).toArray(double[][]::new);
    return Arrays.stream(pixels, 0, shaped.length == 0 ? 0 : pixels.length)
        .map(
            pixel -> {
              double[] cosines = Spectra.products(shapes, Spectra.unit(pixel));
              int nearest = Spectra.argmax(cosines);
              return new Match(
                  shaped[nearest],
                  cosines[nearest],
                  Spectra.norm(pixel) / Spectra.norm(spectra[shaped[nearest]]));
            })
        .sorted(Comparator.comparingDouble(Match::cosine).reversed())
        .toList();
  }

  /** The usual ratio among the closer half of some matches. */
  static double ratio(List<Match> matches) {
    return matches.isEmpty()
        ? 1
        : quantile(
            matches.stream().limit((matches.size() + 1) / 2).mapToDouble(Match::ratio).toArray(),
            0.5);
  }

  /** How many times brighter the pixels are than the spectra that are like them. */
  double ratioTo(double[][] spectra) {
    return ratio(matches(spectra));
  }

  /** The ratio of the larger of two positive numbers to the smaller. */
  static double distance(double one, double other) {
    return Math.max(one / other, other / one);
  }

  /**
   * What it costs to make the pixels' abundances add up to one, with spectra times a factor. It is
   * about the mean of (sum - 1)², but less where the fit can do without the spectra that spoil the
   * sum. So a dark spectrum that only soaks up a small misfit does not count.
   */
  double mismatch(double[][] all, double factor) {
    double[][] spectra =
        Arrays.stream(Spectra.spread(all, MOST_SPECTRA))
            .map(spectrum -> Spectra.scaled(spectrum, factor))
            .toArray(double[][]::new);
    double weight = SUM_WEIGHT * Math.sqrt(Spectra.energy(pixels) / pixels.length);
    return LEAST_MISMATCH
        + (error(spectra, weight) - error(spectra, 0)) / (weight * weight * pixels.length);
  }

  private double error(double[][] spectra, double weight) {
    Dictionary dictionary = Dictionary.of(extended(spectra, weight));
    return Spectra.total(
        ActiveSet.solve(dictionary, dictionary.correlate(extended(pixels, weight))).errors());
  }

  private static double[][] extended(double[][] rows, double last) {
    double[][] longer = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      longer[i] = Arrays.copyOf(rows[i], rows[i].length + 1);
      longer[i][rows[i].length] = last;
    }
    return longer;
  }
}

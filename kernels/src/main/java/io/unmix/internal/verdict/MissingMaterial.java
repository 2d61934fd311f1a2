package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for pixels that are fitted badly in the same way, as noise never is. */
record MissingMaterial(FinishedFit finished, Refit fit, Floor floor, Foreground foreground) {
  /** A bad pixel's squared error is this many times the floor, if that is noise or if it is not. */
  private static final double OVER_NOISE = 3;

  private static final double OVER_VARIATION = 30;

  /** Besides, it has this relative error. */
  private static final double BAD = 0.1;

  /** Or it has this one, which shows a dark material. */
  private static final double UNFITTED = 0.6;

  /** Nor is it bad below this many times the squared error of counting its photons. */
  private static final double OVER_COUNTING = 6;

  /** Or below this share of the foreground's norm. */
  private static final double FAINT = 0.025;

  /** A large group with this relative error makes a map poor. */
  private static final double GROSS = 0.3;

  /** The cosine from which two residuals are alike. */
  private static final double ALIKE = 0.8;

  private static final double LEAST_SHARE = 0.004;

  /** A group with this share of the pixels is no mere variation of the other materials. */
  private static final double COMMON = 0.05;

  /** More pixels than this are no group, but the image. */
  private static final double MOST_SHARE = 0.8;

  private static final int LEAST_PIXELS = 3;
  private static final int SEEDS = 24;

  Stream<Doubt> find() {
    int count = fit.sample().size();
    double[] errors =
        IntStream.range(0, count)
            .mapToDouble(
                p -> Math.sqrt(fit.abundances().errors()[p] / fit.correlations().energies()[p]))
            .toArray();
    int[] bad = IntStream.range(0, count).filter(p -> isBad(p, !floor.onlyNoise())).toArray();
    int[] group = largestGroup(errors, bad);
    // A few bright pixels count if they hold most of the error.
    boolean loud =
        errorOf(group)
            > Math.max(
                fit.abundances().totalError() / 2,
                BAD * BAD * Spectra.total(fit.correlations().energies()));
    if (group.length < Math.max(LEAST_PIXELS, LEAST_SHARE * count) && !loud) {
      // A material that the others nearly imitate counts if it is common.
      int[] mild = IntStream.range(0, count).filter(p -> isBad(p, false)).toArray();
      group = largestGroup(errors, mild);
      if (group.length < Math.max(LEAST_PIXELS, COMMON * count)) {
        return Stream.empty();
      }
    }
    return group.length > MOST_SHARE * count ? Stream.empty() : Stream.of(finding(group, errors));
  }

  private double errorOf(int[] group) {
    return Arrays.stream(group).mapToDouble(p -> fit.abundances().errors()[p]).sum();
  }

  private Doubt finding(int[] group, double[] errors) {
    int count = errors.length;
    int[] worst =
        Arrays.stream(
                Spectra.largest(
                    Spectra.select(errors, group),
                    Math.max(LEAST_PIXELS, (int) (LEAST_SHARE * count))))
            .map(i -> group[i])
            .toArray();
    double error = errors[worst[worst.length - 1]];
    double share = (double) group.length / count;

    return new Doubt(
        share > 0.1 && isGross(group, errors),
        "missing-material",
        finished.message(
            "About %s of the pixels share one residual, with errors of %s and more at %s. They may hold a material that the endmembers lack, or clouds. Look at the residual map there, and add that spectrum, raise %s or mask them.",
            FinishedFit.percent(share),
            FinishedFit.percent(error),
            Arrays.stream(worst)
                .limit(LEAST_PIXELS)
                .mapToObj(p -> finished.pixels().place(fit.sample().get(p).number()))
                .collect(Collectors.joining("; ")),
            ExtractionOptions.RANK));
  }

  /** Takes whether to allow for the materials' variation. */
  private boolean isBad(int pixel, boolean varied) {
    double squared = fit.abundances().errors()[pixel];
    if (squared < Math.pow(FAINT * foreground.norm(), 2)
        || squared < OVER_COUNTING * foreground.photon() * Spectra.total(fit.whole()[pixel])) {
      return false;
    }
    double left = Math.pow(Spectra.norm(fit.residuals()[pixel]), 2);
    // The noise of few bands varies more from pixel to pixel.
    double overNoise = OVER_NOISE + 30.0 / fit.pixels()[pixel].length;
    double bad = Math.pow(BAD * Spectra.norm(fit.pixels()[pixel]), 2);
    return varied && squared < UNFITTED * UNFITTED * fit.correlations().energies()[pixel]
        ? left > OVER_VARIATION * floor.energy() + bad
        : left > Math.max(overNoise * floor.energy(), bad);
  }

  /** Whether most of a group is far from fitted, and not just a dim background. */
  private boolean isGross(int[] group, double[] errors) {
    double dim = Math.pow(2 * FAINT * foreground.norm(), 2);
    return 2
            * Arrays.stream(group)
                .filter(p -> errors[p] > GROSS && fit.abundances().errors()[p] > dim)
                .count()
        > group.length;
  }

  /** Of the groups of bad pixels whose residuals are alike, the one with the most error. */
  private int[] largestGroup(double[] errors, int[] bad) {
    double[][] shapes =
        Arrays.stream(bad)
            .mapToObj(p -> Spectra.unit(fit.wholeResidual(p)))
            .toArray(double[][]::new);
    // In few bands, any two residuals are alike by chance.
    int seeds =
        fit.pixels()[0].length - Math.min(fit.dictionary().rank(), 8) < 2
            ? 0
            : Math.min(SEEDS, bad.length);
    return IntStream.range(0, seeds)
        .mapToObj(
            seed -> {
              double[] cosines = Spectra.products(shapes, shapes[seed * bad.length / seeds]);
              // Noise gives a residual's opposite as often as itself.
              long opposite = Arrays.stream(cosines).filter(cosine -> cosine < -ALIKE).count();
              long alike = Arrays.stream(cosines).filter(cosine -> cosine > ALIKE).count();
              return IntStream.range(0, alike > 3 * opposite ? bad.length : 0)
                  .filter(i -> cosines[i] > ALIKE)
                  .map(i -> bad[i])
                  .toArray();
            })
        .max(
            Comparator.comparingDouble(
                members -> Arrays.stream(members).mapToDouble(p -> errors[p] * errors[p]).sum()))
        // Among many that are unlike each other, a few are alike by chance.
        .filter(members -> 4 * members.length > bad.length)
        .orElse(new int[0]);
  }
}

package io.unmix.internal.verdict;

import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.linalg.Spectra;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for pixels that are fitted badly in the same way, as noise never is. */
final class MissingMaterial {
  /** A bad pixel's squared error is this many times the floor, if that is noise or if it is not. */
  private static final double OVER_NOISE = 3;

  private static final double OVER_VARIATION = 30;

  /** Besides, it has this relative error. */
  private static final double BAD = 0.1;

  /** Or it has this one, which shows a dark material. */
  private static final double UNFITTED = 0.6;

  /** The cosine from which two residuals are alike. */
  private static final double ALIKE = 0.8;

  private static final double LEAST_SHARE = 0.004;

  /** More pixels than this are no group, but the image. */
  private static final double MOST_SHARE = 0.8;

  private static final int LEAST_PIXELS = 3;
  private static final int SEEDS = 24;

  private MissingMaterial() {}

  static Stream<Doubt> in(Subject subject, Refit fit, Floor floor) {
    int count = fit.numbers().length;
    double[] errors =
        IntStream.range(0, count)
            .mapToDouble(
                p -> Math.sqrt(fit.abundances().errors()[p] / fit.correlations().energies()[p]))
            .toArray();
    double usual = (floor.noise() ? OVER_NOISE : OVER_VARIATION) * floor.energy();
    int[] group =
        largestGroup(
            subject.model().endmembers().spectra(),
            fit,
            errors,
            IntStream.range(0, count)
                .filter(
                    p ->
                        errors[p] > UNFITTED
                            || Spectra.dot(fit.residuals()[p], fit.residuals()[p])
                                > usual + BAD * BAD * Spectra.dot(fit.pixels()[p], fit.pixels()[p]))
                .toArray());
    // A few bright pixels count if they hold most of the error.
    boolean loud =
        Arrays.stream(group).mapToDouble(p -> fit.abundances().errors()[p]).sum()
            > Math.max(
                fit.abundances().totalError() / 2,
                BAD * BAD * Spectra.total(fit.correlations().energies()));
    if ((group.length < Math.max(LEAST_PIXELS, LEAST_SHARE * count) && !loud)
        || group.length > MOST_SHARE * count) {
      return Stream.empty();
    }
    int[] worst =
        Arrays.stream(
                Spectra.largest(
                    Arrays.stream(group).mapToDouble(p -> errors[p]).toArray(),
                    Math.max(LEAST_PIXELS, (int) (LEAST_SHARE * count))))
            .map(i -> group[i])
            .toArray();
    double error = errors[worst[worst.length - 1]];
    double share = (double) group.length / count;

    return Stream.of(
        new Doubt(
            share > 0.1 && error > 0.5,
            "missing-material",
            subject
                .settings()
                .message(
                    "About %s of the pixels share one residual, with errors of %s and more at %s. They may hold a material that the endmembers lack, or clouds. Look at the residual map there, and add that spectrum, raise %s or mask them.",
                    Subject.percent(share),
                    Subject.percent(error),
                    Arrays.stream(worst)
                        .limit(LEAST_PIXELS)
                        .mapToObj(p -> subject.pixels().place(fit.numbers()[p]))
                        .collect(Collectors.joining("; ")),
                    ExtractionOptions.RANK)));
  }

  /** Of the groups of bad pixels whose residuals are alike, the one with the most error. */
  private static int[] largestGroup(double[][] spectra, Refit fit, double[] errors, int[] bad) {
    double[][] shapes =
        Arrays.stream(bad)
            .mapToObj(
                p ->
                    Spectra.unit(
                        Refit.residual(fit.whole()[p], spectra, fit.abundances().pixel(p))))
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
              return IntStream.range(0, bad.length)
                  .filter(i -> cosines[i] > ALIKE)
                  .map(i -> bad[i])
                  .toArray();
            })
        .max(
            Comparator.comparingDouble(
                members -> Arrays.stream(members).mapToDouble(p -> errors[p] * errors[p]).sum()))
        .orElse(new int[0]);
  }
}

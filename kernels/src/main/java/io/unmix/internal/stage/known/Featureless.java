package io.unmix.internal.stage.known;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.transform.Transform;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Compares materials with a flat spectrum, which is what ground without absorptions becomes once
 * its continuum is removed. Unless the fit has that spectrum, such ground goes to the material with
 * the weakest features.
 *
 * <p>A hull follows the peaks of the noise, and so gives every pixel a shallow absorption. Each
 * comparison is therefore made on the mean of a material's purest pixels, taken before the hull.
 */
public final class Featureless {
  /** The name of such ground. */
  public static final String NAME = "featureless";

  /** A root-mean-square depth under the first is no feature, and one under the second is weak. */
  private static final double NO_DEPTH = 0.002;

  private static final double WEAK_DEPTH = 0.03;

  /** The flat spectrum fits as well if it raises the error by less than this factor. */
  private static final double AS_WELL = 1.2;

  /** It is needed if it lowers the error by this factor. */
  private static final double NEEDED = 1.5;

  /** The purest pixels have this share of the highest abundance. */
  private static final double PUREST = 0.7;

  /** Ground is bare if the flat spectrum has this abundance. */
  private static final double BARE = 0.8;

  private static final int MOST_PIXELS = 4000;

  private final Transform transform;
  private final double[][] measured;
  private final double[][] seen;

  /** Takes the transform that removes the continuum, and a sample of the pixels as measured. */
  public Featureless(Transform transform, double[][] sample) {
    this.transform = transform;
    measured = Spectra.spread(sample, MOST_PIXELS);
    seen = transform.apply(measured);
  }

  /** A flat spectrum as bright as some others usually are. */
  public static double[] flatLike(double[][] spectra) {
    int bands = spectra[0].length;
    return Spectra.filled(bands, Spectra.medianNorm(spectra) / Math.sqrt(bands));
  }

  /**
   * Whether some ground is flatter than any mixture of some spectra.
   *
   * @param bare whether to count only ground that is nearly nothing else
   */
  public boolean isMissingFrom(double[][] spectra, boolean bare) {
    double[][] own = transform.apply(spectra);
    double[][] withFlat = inPlaceOf(own, -1);
    Purest purest = purest(Dictionary.of(withFlat).fit(seen), own.length);
    double without = purest.error(own);
    return without > purest.tolerance
        && without > NEEDED * purest.error(withFlat)
        && (!bare || Dictionary.of(withFlat).fit(purest.mean).pixel(0)[own.length] > BARE);
  }

  /**
   * The spectra in whose place a flat one fits as well.
   *
   * @param found whether they come from the image, and so fit their own pixels whatever those are
   */
  public int[] among(double[][] spectra, boolean found) {
    double[][] own = transform.apply(spectra);
    Abundances solved = Dictionary.of(own).fit(seen);
    return IntStream.range(0, own.length)
        .filter(
            j -> {
              Purest purest = purest(solved, j);
              double[][] replaced = inPlaceOf(own, j);
              double error = purest.error(replaced);
              return found
                  ? error < purest.tolerance
                      && Dictionary.of(replaced).fit(purest.mean).pixel(0)[own.length - 1] > 0.5
                  : depth(own[j]) < WEAK_DEPTH && error <= AS_WELL * purest.error(own);
            })
        .toArray();
  }

  /**
   * A set from a library that ends in a flat spectrum, with that in place of any that it can be.
   */
  int[] flattened(int[] set, double[][] library) {
    int[] result = set.clone();
    Arrays.stream(among(Spectra.select(library, set), false))
        .forEach(j -> result[j] = library.length - 1);
    return Arrays.stream(result).distinct().toArray();
  }

  /**
   * The mean of a material's purest pixels.
   *
   * @param mean in one row, without its continuum
   * @param tolerance the root-mean-square error that the noise left in it could give
   */
  private record Purest(double[][] mean, double tolerance) {
    double error(double[][] spectra) {
      return Math.sqrt(Dictionary.of(spectra).fit(mean).totalError() / mean[0].length);
    }
  }

  private Purest purest(Abundances solved, int material) {
    double[] shares = solved.shares(material);
    // The very highest shares are those that noise has raised.
    double high = Ranks.select(shares.clone(), shares.length - 1 - shares.length / 200);
    int[] some =
        IntStream.range(0, shares.length).filter(p -> shares[p] >= PUREST * high).toArray();
    double[] mean = Spectra.combine(Spectra.select(measured, some), Spectra.filled(some.length, 1));
    double noise = Math.sqrt(solved.totalError() / shares.length / mean.length / some.length);
    return new Purest(transform.apply(new double[][] {mean}), Math.max(NO_DEPTH, 3 * noise));
  }

  /** The spectra without one of them, and with the flat one last. */
  private static double[][] inPlaceOf(double[][] spectra, int place) {
    return Spectra.with(Spectra.without(spectra, place), Spectra.filled(spectra[0].length, 1));
  }

  private static double depth(double[] quotients) {
    return Spectra.distance(quotients, Spectra.filled(quotients.length, 1))
        / Math.sqrt(quotients.length);
  }
}

package io.unmix.internal.stage.known;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides which endmember of a blind search a known spectrum stands for. Nearness alone does not
 * tell: the endmember may be a mixed pixel, and a near one may be another material. So the known
 * spectrum must explain most of what the other endmembers leave of it.
 */
public final class Substitution {
  /** The share of that residual which may remain. */
  private static final double LEFT = 0.5;

  /** The sine of about 6 degrees, by which two measurements of one material differ at most. */
  private static final double LOOSEST = 0.1;

  /** Bitumen and concrete have one shape, and differ by more than this in brightness. */
  private static final double MOST_BRIGHTENING = 2;

  private Substitution() {}

  /** What became of the known spectra, which come first among the endmembers. */
  public record Fixed(List<Spectrum> materials) {}

  /**
   * One known spectrum.
   *
   * @param replacedDegrees its angle to the endmember that it has replaced; null if it was added
   * @param twin the name of a found endmember that is near it, if it was added
   */
  public record Spectrum(String name, @Nullable Double replacedDegrees, @Nullable String twin) {}

  /**
   * By known spectrum, the index of the found one that it replaces, or -1.
   *
   * @param eligible which of the known spectra may replace one
   */
  public static int[] partners(double[][] known, double[][] found, IntPredicate eligible) {
    int[] partners = new int[known.length];
    Arrays.fill(partners, -1);
    double[][] current = found.clone();
    boolean[] taken = new boolean[found.length];
    while (true) {
      double least = LEFT;
      int[] best = {};
      for (int j = 0; j < found.length; j++) {
        for (int k = 0; k < known.length && !taken[j]; k++) {
          double left = partners[k] < 0 && eligible.test(k) ? shareLeft(current, j, known[k]) : 1;
          if (left < least) {
            least = left;
            best = new int[] {k, j};
          }
        }
      }
      if (best.length == 0) {
        return partners;
      }
      partners[best[0]] = best[1];
      taken[best[1]] = true;
      current[best[1]] = known[best[0]];
    }
  }

  private static double shareLeft(double[][] endmembers, int place, double[] known) {
    double[] target = endmembers[place];
    double ratio = Spectra.norm(target) / Spectra.norm(known);
    if (!(ratio > 0 && Double.isFinite(ratio))) {
      return 1;
    }
    double[][] others = endmembers.clone();
    // The known spectrum may be in percent or in ten-thousandths.
    others[place] = Spectra.scaled(known, Math.pow(100, Math.rint(Math.log10(ratio) / 2)));
    Abundances with = Dictionary.of(others).fit(target);
    others[place] = new double[known.length];
    boolean alike =
        with.totalError() < LOOSEST * LOOSEST * Spectra.dot(target, target)
            && Math.abs(Math.log(Spectra.total(with.values()))) < Math.log(MOST_BRIGHTENING);
    return alike
        ? Math.sqrt(with.totalError() / Dictionary.of(others).fit(target).totalError())
        : 1;
  }
}

package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.Settings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Steadies fractions of ground cover. Plain NNLS spends a dark spectrum on any small misfit, and
 * trades similar ones for each other. This adds {@code ridge |x|^2 + pull (sum(x) - 1)^2} to the
 * squared error, which is NNLS on another Gram matrix.
 */
public record Cover(double ridge, double pull) implements Serializable {
  /** Of the spectra's median norm. */
  private static final double WEIGHT = 0.01;

  /**
   * A few spectra leave more misfit for a dark one to take, so their sum is held up to this hard.
   */
  private static final double MOST_WEIGHT = 0.1;

  /** That weight starts to rise when the darkest has less than this share of the median norm. */
  private static final double DARK = 0.25;

  private static final int FEW = 16;

  private static final Cover NONE = new Cover(0, 0);

  /** What the settings ask for, which may be nothing. */
  public static Cover of(Dictionary plain, Settings settings) {
    if (!settings.get(AbundanceOptions.COVER)) {
      return NONE;
    }
    double[] norms = Arrays.stream(plain.norms()).sorted().toArray();
    double usual = norms[norms.length / 2];
    double weight =
        norms.length <= FEW && norms[0] < DARK * usual
            ? Math.min(MOST_WEIGHT, WEIGHT * Math.pow(DARK * usual / norms[0], 2))
            : WEIGHT;
    return new Cover(Math.pow(WEIGHT * usual, 2), Math.pow(weight * usual, 2));
  }

  private double norm(Dictionary plain, int atom) {
    return Math.sqrt(Math.pow(plain.norms()[atom], 2) + ridge + pull);
  }

  /** The dictionary with the added terms. Only its Gram matrix and its norms hold them. */
  Dictionary pose(Dictionary plain) {
    if (pull == 0) {
      return plain;
    }
    double[] norms = IntStream.range(0, plain.rank()).mapToDouble(j -> norm(plain, j)).toArray();
    return new Dictionary(
        plain.atoms(),
        norms,
        plain.products().derived(this, atom -> row(plain, norms, atom)),
        false);
  }

  private double[] row(Dictionary plain, double[] norms, int i) {
    double[] row = plain.products().copy(i);
    for (int j = 0; j < norms.length; j++) {
      row[j] =
          i == j
              ? 1
              : (row[j] * (plain.norms()[i] * plain.norms()[j]) + pull) / (norms[i] * norms[j]);
    }
    return row;
  }

  /** Adds the penalty terms to the correlations of pixels with the plain dictionary. */
  Correlations pose(Dictionary plain, Correlations block) {
    if (pull == 0) {
      return block;
    }
    boolean[] valid = block.valid();
    double[][] products = new double[plain.rank()][valid.length];
    for (int j = 0; j < products.length; j++) {
      double norm = norm(plain, j);
      for (int p = 0; p < valid.length; p++) {
        products[j][p] = valid[p] ? (block.products()[j][p] * plain.norms()[j] + pull) / norm : 0;
      }
    }
    return new Correlations(
        products,
        IntStream.range(0, valid.length)
            .mapToDouble(p -> valid[p] ? block.energies()[p] + pull : 0)
            .toArray(),
        valid);
  }

  /** Takes the added terms out of a solution's errors. */
  void restoreErrors(Abundances solved) {
    for (int p = 0; p < solved.errors().length && pull > 0; p++) {
      double[] x = solved.pixel(p);
      solved.errors()[p] =
          Math.max(
              0,
              solved.errors()[p]
                  - ridge * Spectra.dot(x, x)
                  - pull * Math.pow(Spectra.total(x) - 1, 2));
    }
  }

  /** NNLS with the added terms. */
  public Abundances solve(Dictionary plain, Correlations block) {
    Abundances solved = ActiveSet.solve(pose(plain), pose(plain, block));
    restoreErrors(solved);
    return solved;
  }
}

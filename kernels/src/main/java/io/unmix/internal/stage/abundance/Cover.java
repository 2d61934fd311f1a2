package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.DualNewton;
import io.unmix.internal.method.nnls.PixelSolver;
import io.unmix.internal.method.nnls.TabulatedPivoting;
import io.unmix.internal.option.Settings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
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

  /** Beyond this many, a step in the dual costs more than the active set saves. */
  private static final int MOST_DUAL_BANDS = 20;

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
      pose(block.products()[j], plain.norms()[j], norm, products[j]);
    }
    double[] energies = new double[valid.length];
    pose(block.energies(), 1, 1, energies);
    Planes.zero(products, valid);
    Planes.zero(new double[][] {energies}, valid);
    return new Correlations(products, energies, valid);
  }

  private void pose(double[] plain, double oldNorm, double newNorm, double[] posed) {
    for (int p = 0; p < posed.length; p++) {
      posed[p] = (plain[p] * oldNorm + pull) / newNorm;
    }
  }

  /** Takes the added terms out of a solution's errors. */
  void restoreErrors(Abundances solved) {
    double[] values = solved.values();
    double[] errors = solved.errors();
    for (int p = 0, at = 0; p < errors.length && pull > 0; p++) {
      double squares = 0;
      double sum = 0;
      for (int end = at + solved.rank(); at < end; at++) {
        squares += values[at] * values[at];
        sum += values[at];
      }
      errors[p] = Math.max(0, errors[p] - ridge * squares - pull * ((sum - 1) * (sum - 1)));
    }
  }

  /** NNLS with the added terms. */
  public Abundances solve(Dictionary plain, Correlations block) {
    return solver(plain).apply(block);
  }

  /** The same for many blocks on one thread, by the exact method that costs least. */
  Function<Correlations, Abundances> solver(Dictionary plain) {
    PixelSolver primal = TabulatedPivoting.orActiveSet(pose(plain));
    Function<Correlations, Abundances> inPrimal =
        block -> {
          Abundances solved = Abundances.zero(plain.rank(), block.pixels());
          primal.solveAll(pose(plain, block), solved);
          restoreErrors(solved);
          return solved;
        };
    boolean dual =
        ridge > 0
            && primal instanceof ActiveSet
            && Math.min(plain.bands(), plain.rank()) <= MOST_DUAL_BANDS;
    if (!dual) {
      return inPrimal;
    }
    DualNewton newton = new DualNewton(Vectorization.chosen().lanes(), plain, ridge, pull);
    return block -> {
      Abundances solved = Abundances.zero(plain.rank(), block.pixels());
      int[] failed = newton.solve(block, solved);
      if (failed.length > 0) {
        solved.replace(failed, inPrimal.apply(block.select(failed)));
      }
      return solved;
    };
  }
}

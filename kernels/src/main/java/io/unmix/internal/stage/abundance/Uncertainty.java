package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Standard deviations of abundances, by a parametric bootstrap.
 *
 * <p>Each draw adds white noise, as strong as the pixel's own residual, to its plain NNLS fit, and
 * solves that by plain NNLS. Only noise in the span of the endmembers matters, so only that is
 * drawn. The deviations are taken from the pixel's sparse result, so they include what sparsity has
 * dropped. A pixel's draws follow from the seed and its own values alone.
 */
final class Uncertainty {
  private static final int DRAWS = 24;

  private final Dictionary dictionary;
  private final Classes classes;
  private final Settings settings;
  private final Cover cover;
  private final boolean[] valid;

  /** By endmember: its atom's coordinates in an orthonormal basis of the span. */
  private final double[][] atoms;

  /** By pixel: the coordinates of its fit. */
  private final double[][] fitted;

  private final double[] noise;
  private final SplittableRandom[] randoms;

  Uncertainty(Dictionary dictionary, Classes classes, Settings settings, Correlations block) {
    this.dictionary = dictionary;
    this.classes = classes;
    this.settings = settings;
    cover = Cover.of(dictionary, settings);
    valid = block.valid();
    atoms = Subspace.of(dictionary.atoms(), dictionary.rank()).coordinates(dictionary.atoms());
    fitted = new double[valid.length][];
    noise = new double[valid.length];
    randoms = new SplittableRandom[valid.length];
    Abundances dense = cover.solve(dictionary, block);
    long stream = new SplittableRandom(settings.get(CommonOptions.SEED)).nextLong();
    for (int p = 0; p < valid.length; p++) {
      double[] weights = dense.pixel(p);
      long free =
          Arrays.stream(weights).filter(value -> value > 0).count()
              - (dictionary.sumToOne() ? 1 : 0);
      Arrays.setAll(weights, j -> weights[j] * dictionary.norms()[j]);
      fitted[p] = Spectra.combine(atoms, weights);
      noise[p] = Math.sqrt(dense.errors()[p] / (double) Math.max(1, dictionary.bands() - free));
      randoms[p] = new SplittableRandom(stream ^ Double.doubleToLongBits(block.energies()[p]));
    }
  }

  /** By pixel, then material: the root-mean-square deviation of the draws from a result. */
  double[] around(Abundances result) {
    double[] squares = new double[result.values().length];
    for (int draw = 0; draw < DRAWS && atoms[0].length > 0; draw++) {
      Abundances drawn = classes.sum(cover.solve(dictionary, disturbed()));
      AbundanceOptions.rescale(drawn, settings);
      for (int at = 0; at < squares.length; at++) {
        double deviation = drawn.values()[at] - result.values()[at];
        squares[at] += deviation * deviation;
      }
    }
    Arrays.setAll(squares, at -> Math.sqrt(squares[at] / DRAWS));
    return squares;
  }

  private Correlations disturbed() {
    double[][] planes = new double[atoms[0].length][valid.length];
    for (int p = 0; p < valid.length; p++) {
      for (int i = 0; i < planes.length; i++) {
        planes[i][p] = fitted[p][i] + noise[p] * randoms[p].nextGaussian();
      }
    }
    return new Correlations(
        Planes.project(atoms, planes, valid.length), Planes.energies(planes, valid.length), valid);
  }
}

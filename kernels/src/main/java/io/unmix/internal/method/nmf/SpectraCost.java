package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;

/**
 * The cost as a function of the spectra, laid end to end, up to a constant. Under Kullback-Leibler
 * it is Jensen's upper bound, which touches the cost at the factor's spectra with the same
 * gradient. So a line search needs no pass over the pixels, and what lowers the bound lowers the
 * cost.
 */
record SpectraCost(SgmOptions options, Factor factor, Sums sums) implements SplitObjective {
  @Override
  public double value(double[] x) {
    int bands = factor.bands();
    double[][] spectra = Products.unflatten(x, factor.rank(), bands);
    double value = roughness(x, new double[x.length], new double[x.length]);
    for (int j = 0; j < spectra.length; j++) {
      // As changes from the factor's spectra, so that nothing large cancels.
      double[] old = factor.spectra()[j];
      double[] mixed =
          options.cost() == Cost.KL
              ? old
              : Spectra.sum(
                  Spectra.combine(spectra, sums.gram[j]),
                  Spectra.combine(factor.spectra(), sums.gram[j]));
      for (int band = 0; band < bands; band++) {
        double change = spectra[j][band] - old[band];
        value +=
            options.cost() == Cost.KL
                ? change * sums.totals[j]
                    - old[band] * sums.cross[j][band] * Math.log1p(change / old[band])
                : change * (mixed[band] / 2 - sums.cross[j][band]);
      }
    }
    return value;
  }

  @Override
  public void split(double[] x, double[] pull, double[] push) {
    int bands = factor.bands();
    double[][] spectra = Products.unflatten(x, factor.rank(), bands);
    roughness(x, pull, push);
    for (int j = 0; j < spectra.length; j++) {
      double[] mixed =
          options.cost() == Cost.KL
              ? Spectra.filled(bands, sums.totals[j])
              : Spectra.combine(spectra, sums.gram[j]);
      for (int band = 0; band < bands; band++) {
        pull[j * bands + band] +=
            sums.cross[j][band]
                * (options.cost() == Cost.KL ? factor.spectra()[j][band] / spectra[j][band] : 1);
        push[j * bands + band] += mixed[band];
      }
    }
    // Without either part of its gradient, a variable stays where it is.
    Arrays.fill(pull, 0, factor.fixed() * bands, 0);
    Arrays.fill(push, 0, factor.fixed() * bands, 0);
  }

  /** The weighted penalty; adds its gradient's parts to the arrays. */
  double roughness(double[] x, double[] pull, double[] push) {
    double weight = options.smoothness() * sums.scale / (factor.rank() * factor.firstEnergy());
    double value = 0;
    for (int from = 0; weight > 0 && from < x.length; from += factor.bands()) {
      value +=
          weight * options.roughness().apply(x, from, from + factor.bands(), weight, pull, push);
    }
    return value;
  }
}

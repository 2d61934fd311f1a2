package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * NMF by the split-gradient method (Theys, Lantéri and Richard, SGM to Solve NMF: Application to
 * Hyperspectral Data). Each pixel takes a step of its own length, and the spectra take one
 * together. Negative values count as zero, and a pixel without a positive value gets zero
 * abundances.
 */
public record SplitGradient(SgmOptions options) implements Method {
  /** A start is lifted to this share of its mean, since small values grow back slowly. */
  private static final double LIFT = 1e-3;

  @Override
  public double[][] feasible(double[][] spectra, int rank, SplittableRandom random) {
    double level =
        Arrays.stream(spectra)
            .flatMapToDouble(Arrays::stream)
            .filter(value -> value > 0)
            .average()
            .orElse(1);
    double[][] result = new double[rank][];
    for (int j = 0; j < rank; j++) {
      result[j] = j < spectra.length ? Spectra.clipped(spectra[j]) : new double[0];
      if (Spectra.total(result[j]) == 0) {
        result[j] = random.doubles(spectra[0].length, 0.2 * level, 1.8 * level).toArray();
      }
      lift(result[j], options.flux() ? 1 : Spectra.total(result[j]));
    }
    return result;
  }

  /** Makes all values positive, with a given sum. */
  private static void lift(double[] values, double sum) {
    double floor = Spectra.total(values) > 0 ? LIFT * Spectra.total(values) / values.length : 1;
    Arrays.setAll(values, i -> Math.max(values[i], floor));
    double scale = sum / Spectra.total(values);
    Arrays.setAll(values, i -> scale * values[i]);
  }

  @Override
  public double weight(long pixels) {
    return options.cost() == Cost.KL ? (double) pixels : Math.sqrt((double) pixels);
  }

  /** Copies only the planes that hold a negative value. */
  private static PixelBlock clipped(PixelBlock block) {
    Lanes lanes = Vectorization.chosen().lanes();
    double[][] planes = block.planes().clone();
    for (int band = 0; band < planes.length; band++) {
      if (!lanes.allWithin(
          planes[band], block.pixels(), -Double.MIN_VALUE, Double.POSITIVE_INFINITY, Double.NaN)) {
        planes[band] = Spectra.clipped(planes[band]);
      }
    }
    return new PixelBlock(block.firstPixel(), planes, block.valid());
  }

  @Override
  public double[][] start(double[][] spectra, PixelBlock given) {
    PixelBlock block = clipped(given);
    Dictionary dictionary = Dictionary.of(spectra);
    Abundances fitted = dictionary.fit(block);
    double[] fluxes = block.project(new double[][] {Spectra.filled(dictionary.bands(), 1)})[0];
    double[][] rows = new double[block.pixels()][];
    for (int p = 0; p < rows.length; p++) {
      rows[p] = fitted.pixel(p);
      double sum = Spectra.total(rows[p]);
      lift(rows[p], options.flux() || sum == 0 ? fluxes[p] : sum);
    }
    return Spectra.transpose(rows);
  }

  @Override
  public void improve(Factor factor, PixelBlock given, double[][] abundances, Sums sums) {
    PixelBlock block = clipped(given);
    if (options.cost() == Cost.FROBENIUS
        && options.armijo()
        && !options.flux()
        && options.sparsity() == 0) {
      double[] energies = new double[block.pixels()];
      double[][] products =
          Planes.project(factor.spectra(), block.planes(), block.pixels(), energies);
      sums.cost += QuadraticStep.take(factor.gram(), products, energies, abundances);
      sums.scale += Spectra.total(energies);
    } else {
      improveEach(factor, block, abundances, sums);
    }
    if (options.cost() == Cost.FROBENIUS) {
      sums.addProducts(block, abundances);
    }
  }

  private void improveEach(Factor factor, PixelBlock block, double[][] abundances, Sums sums) {
    double[][] directions = Spectra.with(factor.spectra(), Spectra.filled(factor.bands(), 1));
    double[] energies = new double[block.pixels()];
    double[][] products = Planes.project(directions, block.planes(), block.pixels(), energies);
    double[] fluxes = products[factor.rank()];
    double[] scales = options.cost() == Cost.KL ? fluxes : energies;
    PixelCost cost =
        options.cost() == Cost.KL
            ? new PixelCost.KullbackLeibler(factor)
            : new PixelCost.Frobenius(factor);
    SplitStep step = new SplitStep(options, factor.rank(), factor.rank());
    double[] h = new double[factor.rank()];
    for (int p = 0; p < fluxes.length; p++) {
      if (fluxes[p] > 0) {
        read(abundances, p, h);
        if (cost instanceof PixelCost.Frobenius frobenius) {
          read(products, p, frobenius.products);
          frobenius.energy = scales[p];
        } else {
          read(block.planes(), p, ((PixelCost.KullbackLeibler) cost).pixel);
        }
        cost.weigh(options.sparsity(), scales[p], fluxes[p]);
        sums.cost += step.take(cost, h, fluxes[p]);
        for (int j = 0; j < h.length; j++) {
          abundances[j][p] = h[j];
        }
        if (cost instanceof PixelCost.KullbackLeibler divergence) {
          addRatios(divergence.ratios(h), h, sums);
        }
      }
    }
    sums.scale += Spectra.total(scales);
  }

  private static void read(double[][] planes, int pixel, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = planes[i][pixel];
    }
  }

  private static void addRatios(double[] ratios, double[] h, Sums sums) {
    for (int j = 0; j < h.length; j++) {
      Spectra.addScaled(sums.cross[j], h[j], ratios);
    }
  }

  @Override
  public double cost(Factor factor, Sums sums) {
    double[] x = Products.flatten(factor.spectra(), 0, factor.rank());
    return sums.cost
        + new SpectraCost(options, factor, sums)
            .roughness(x, new double[x.length], new double[x.length]);
  }

  @Override
  public Factor improve(Factor factor, Sums sums) {
    double[] x = Products.flatten(factor.spectra(), 0, factor.rank());
    new SplitStep(options, x.length, factor.bands())
        .take(new SpectraCost(options, factor, sums), x, 1);
    return factor.next(Products.unflatten(x, factor.rank(), factor.bands()), factor.rescaling());
  }
}

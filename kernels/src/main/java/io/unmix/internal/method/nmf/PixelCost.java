package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;

/**
 * One pixel's cost as a function of its abundances {@code h}, with the paper's form of Hoyer's
 * penalty, {@code (|h|_1^2 - |h|_2^2)^2 / 2}. It is reloaded for each pixel.
 */
abstract sealed class PixelCost implements SplitObjective {
  final Factor factor;
  private double sparsity;

  private PixelCost(Factor factor) {
    this.factor = factor;
  }

  /** Weighs the penalty for a pixel whose cost has this scale, and whose bands have this sum. */
  final void weigh(double weight, double scale, double flux) {
    double size = flux / factor.firstSum();
    sparsity = weight * (scale / size / size) / size / size;
  }

  abstract double misfit(double[] h);

  abstract void splitMisfit(double[] h, double[] pull, double[] push);

  private static double overlap(double[] h) {
    double sum = 0;
    double products = 0;
    for (double value : h) {
      products += sum * value;
      sum += value;
    }
    return 2 * products;
  }

  @Override
  public final double value(double[] h) {
    double overlap = sparsity > 0 ? overlap(h) : 0;
    return misfit(h) + sparsity * overlap * overlap / 2;
  }

  @Override
  public final void split(double[] h, double[] pull, double[] push) {
    splitMisfit(h, pull, push);
    if (sparsity > 0) {
      double sum = Spectra.total(h);
      double weight = 2 * sparsity * overlap(h);
      for (int j = 0; j < h.length; j++) {
        push[j] += weight * (sum - h[j]);
      }
    }
  }

  /** Half the squared norm of the residual, from the pixel's products with the spectra. */
  static final class Frobenius extends PixelCost {
    final double[] products;
    double energy;

    Frobenius(Factor factor) {
      super(factor);
      products = new double[factor.rank()];
    }

    @Override
    double misfit(double[] h) {
      double cost = energy / 2;
      for (int j = 0; j < h.length; j++) {
        double[] row = factor.gram()[j];
        double half = row[j] * h[j] / 2;
        for (int i = 0; i < j; i++) {
          half += row[i] * h[i];
        }
        cost += h[j] * (half - products[j]);
      }
      return cost;
    }

    @Override
    void splitMisfit(double[] h, double[] pull, double[] push) {
      for (int j = 0; j < h.length; j++) {
        pull[j] += products[j];
        push[j] += Spectra.dot(factor.gram()[j], h);
      }
    }
  }

  /** The generalized Kullback-Leibler divergence of the model from the pixel. */
  static final class KullbackLeibler extends PixelCost {
    final double[] pixel;
    private final double[] model;
    private final double[] sums;

    KullbackLeibler(Factor factor) {
      super(factor);
      pixel = new double[factor.bands()];
      model = new double[pixel.length];
      sums = Arrays.stream(factor.spectra()).mapToDouble(Spectra::total).toArray();
    }

    private void mix(double[] h) {
      Arrays.fill(model, 0);
      for (int j = 0; j < h.length; j++) {
        Spectra.addScaled(model, h[j], factor.spectra()[j]);
      }
    }

    /** By band, the pixel over the model; the next call overwrites it. */
    double[] ratios(double[] h) {
      mix(h);
      for (int band = 0; band < model.length; band++) {
        model[band] = pixel[band] / model[band];
      }
      return model;
    }

    @Override
    double misfit(double[] h) {
      mix(h);
      double cost = 0;
      for (int band = 0; band < model.length; band++) {
        cost +=
            model[band]
                - pixel[band]
                + (pixel[band] > 0 ? pixel[band] * Math.log(pixel[band] / model[band]) : 0);
      }
      return cost;
    }

    @Override
    void splitMisfit(double[] h, double[] pull, double[] push) {
      double[] ratios = ratios(h);
      for (int j = 0; j < h.length; j++) {
        pull[j] += Spectra.dot(factor.spectra()[j], ratios);
        push[j] += sums[j];
      }
    }
  }
}

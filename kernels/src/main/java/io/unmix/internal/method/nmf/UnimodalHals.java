package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Unimodal NMF by hierarchical alternating least squares (Ang, Gillis, Vandaele and De Sterck,
 * Nonnegative Unimodal Matrix Factorization): each row of abundances, then each spectrum, is set to
 * its optimum given the rest. Spectra are nonnegative, have one peak and add up to one. Negative
 * values are fitted as they are. A component that no pixel uses restarts on the worst residual.
 */
public record UnimodalHals(UnimodalOptions options) implements Method {
  /** A sweep costs little beside the products that it starts from, so several share them. */
  private static final int SWEEPS = 3;

  @Override
  public double[][] feasible(double[][] spectra, int rank, SplittableRandom random) {
    int bands = spectra[0].length;
    boolean unimodal =
        Arrays.stream(spectra)
            .allMatch(s -> Spectra.distance(UnimodalRegression.fit(s), s) < 1e-6 * Spectra.norm(s));
    List<double[]> pieces = unimodal ? List.of(spectra) : ValleySplit.pieces(spectra, rank);
    double[][] result = new double[rank][];
    for (int j = 0; j < rank; j++) {
      double centre = bands * (j + random.nextDouble()) / rank;
      double[] bump =
          IntStream.range(0, bands)
              .mapToDouble(band -> 1 / (1 + Math.pow(2.0 * rank * (band - centre) / bands, 4)))
              .toArray();
      result[j] = summingToOne(UnimodalRegression.fit(j < pieces.size() ? pieces.get(j) : bump));
    }
    return result;
  }

  private static double[] summingToOne(double[] spectrum) {
    return Spectra.scaled(spectrum, 1 / Spectra.total(spectrum));
  }

  @Override
  public double weight(long pixels) {
    return Math.sqrt((double) pixels);
  }

  @Override
  public double[][] start(double[][] spectra, PixelBlock block) {
    return Spectra.transpose(
        Products.unflatten(
            Dictionary.of(spectra).fit(block).values(), block.pixels(), spectra.length));
  }

  @Override
  public void improve(Factor factor, PixelBlock block, double[][] abundances, Sums sums) {
    double[] errors = new double[block.pixels()];
    double[][] products = Planes.project(factor.spectra(), block.planes(), block.pixels(), errors);
    Arrays.setAll(abundances, j -> Spectra.scaled(abundances[j], factor.rescaling()[j]));
    for (int turn = 0; turn < SWEEPS * abundances.length; turn++) {
      int j = turn % abundances.length;
      double[] mixed = Spectra.combine(abundances, factor.gram()[j]);
      double[] row = abundances[j];
      double inverse = 1 / factor.gram()[j][j];
      for (int p = 0; p < row.length; p++) {
        row[p] = Math.max(0, row[p] + (products[j][p] - mixed[p]) * inverse);
      }
    }

    sums.scale += Spectra.total(errors);
    factor.subtractFit(errors, products, abundances);
    sums.cost += Spectra.total(errors) / 2;
    sums.addProducts(block, abundances);
    int worst = Spectra.argmax(errors);
    if (errors[worst] > sums.worstError) {
      sums.worstError = errors[worst];
      sums.worst = block.spectrum(worst);
      Spectra.addScaled(
          sums.worst, -1, Spectra.combine(factor.spectra(), Spectra.column(abundances, worst)));
    }
  }

  @Override
  public double cost(Factor factor, Sums sums) {
    return sums.cost;
  }

  @Override
  public Factor improve(Factor factor, Sums sums) {
    double[][] spectra = factor.spectra().clone();
    for (int j = factor.fixed(); j < spectra.length; j++) {
      if (sums.gram[j][j] > 0) {
        double[] target = spectra[j].clone();
        Spectra.addScaled(target, 1 / sums.gram[j][j], sums.cross[j]);
        Spectra.addScaled(target, -1 / sums.gram[j][j], Spectra.combine(spectra, sums.gram[j]));
        double[] fit =
            options.exact()
                ? UnimodalRegression.fit(target)
                : PeakSearch.fit(target, options.levels());
        spectra[j] =
            Spectra.distance(fit, target) < Spectra.distance(spectra[j], target) ? fit : spectra[j];
      }
    }
    // The exact fit is free in scale; the abundances take up what its sum differs from one.
    double[] rescaling = Spectra.filled(spectra.length, 1);
    Iterator<double[]> seeds =
        Stream.of(sums.worst)
            .flatMap(worst -> ValleySplit.pieces(new double[][] {worst}, spectra.length).stream())
            .iterator();
    for (int j = factor.fixed(); j < spectra.length; j++) {
      rescaling[j] = sums.gram[j][j] > 0 ? Spectra.total(spectra[j]) : 0;
      spectra[j] =
          rescaling[j] > 0
              ? summingToOne(spectra[j])
              : seeds.hasNext()
                  ? summingToOne(UnimodalRegression.fit(seeds.next()))
                  : factor.spectra()[j];
    }
    return factor.next(spectra, rescaling);
  }
}

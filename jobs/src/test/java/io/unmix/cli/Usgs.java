package io.unmix.cli;

import io.unmix.internal.format.Libraries;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

/** The USGS library of the public data, and scenes that mix its spectra. */
final class Usgs {
  private Usgs() {}

  static double[][] spectra() {
    return Libraries.read(
            SparkFlags.storage(Map.of()).resolve(Cli.shared("USGS_1995_Library.mat").toString()))
        .spectra();
  }

  /** A numeric array of a MAT file, as its first index runs fastest. */
  static double[] array(String file, String name) throws IOException {
    Matrix matrix = Mat5.readFromFile(Cli.shared(file).toFile()).getMatrix(name);
    return IntStream.range(0, matrix.getNumElements()).mapToDouble(matrix::getDouble).toArray();
  }

  /** One of the simulated benchmark scenes, with white noise. */
  static Mixture simulated(String name, int bands, double snr) throws IOException {
    double[] values = array("simulated/" + name + ".mat", "spectra");
    int rank = values.length / bands;
    double[][] spectra = Products.unflatten(values, rank, bands);
    double[] maps = array("simulated/" + name + ".mat", "abundances");
    double[][] abundances = Spectra.transpose(Products.unflatten(maps, rank, maps.length / rank));
    int side = (int) Math.sqrt(abundances.length);
    return new Mixture(side, side, spectra, abundances, noisy(spectra, abundances, snr));
  }

  static double[][] noisy(double[][] spectra, double[][] abundances, double snr) {
    double[][] pixels =
        Arrays.stream(abundances).map(x -> Spectra.combine(spectra, x)).toArray(double[][]::new);
    double noise =
        Math.sqrt(
                Arrays.stream(pixels)
                    .mapToDouble(p -> Spectra.dot(p, p) / p.length)
                    .average()
                    .orElseThrow())
            * Math.pow(10, -snr / 20);
    SplittableRandom random = new SplittableRandom(11);
    Arrays.stream(pixels)
        .forEach(
            pixel -> Arrays.setAll(pixel, band -> pixel[band] + noise * random.nextGaussian()));
    return pixels;
  }

  /** Random mixtures of four of so many spectra. */
  static double[][] abundances(int pixels, int spectra, SplittableRandom random) {
    return Stream.generate(
            () -> {
              double[] x = new double[spectra];
              random
                  .ints(0, spectra)
                  .distinct()
                  .limit(4)
                  .forEach(j -> x[j] = random.nextExponential());
              return Spectra.scaled(x, 1 / Spectra.total(x));
            })
        .limit(pixels)
        .toArray(double[][]::new);
  }
}

package io.unmix.cli;

import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A random scene that truly mixes its spectra, as a satellite, a microscope or a spectrometer would
 * record it.
 *
 * @param option one that suits it, or nothing
 */
record Specimen(String name, double[][] spectra, double[][] pixels, String option) {
  private static final int PIXELS = 900;

  static Specimen draw(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int bands = pick(random, List.of(3, 4, 6, 10, 18, 32, 100, 400));
    int rank = random.nextInt(2, Math.min(bands, 7));
    boolean emits = random.nextBoolean();
    double[][] spectra = emits ? peaks(rank, bands, random) : RandomSpectra.draw(rank, bands, seed);
    String light =
        pick(
            random,
            emits
                ? List.of("even", "varied", "background", "specks")
                : List.of("even", "varied", "shadow", "dark material"));
    if (light.equals("dark material")) {
      spectra[0] = Spectra.scaled(spectra[0], 0.08);
    }
    double[][] pixels = new double[PIXELS][];
    double evenness = pick(random, List.of(0.4, 1.0, 3.0));
    Arrays.setAll(
        pixels,
        p ->
            Spectra.scaled(
                Spectra.combine(spectra, shares(rank, evenness, random)),
                brightness(light, random)));
    String option =
        pick(
            random,
            light.equals("even") || light.equals("dark material")
                ? List.of("dense", "fractions", "cover", "sumToOne")
                : List.of("dense", "fractions"));
    String name = "%d: %d of %d bands, %s, %s, ".formatted(seed, rank, bands, light, option);
    if (emits && random.nextBoolean()) {
      int photons = pick(random, List.of(15, 60, 500));
      double gain = pick(random, List.of(1.0, 2.5));
      double step = Spectra.total(spectra[0]) / photons;
      for (double[] pixel : pixels) {
        Arrays.setAll(pixel, band -> gain * poisson(pixel[band] / step, random));
      }
      Arrays.setAll(spectra, j -> Spectra.scaled(spectra[j], gain / step));
      return new Specimen(name + photons + " photons", spectra, pixels, option);
    }
    double share = pick(random, List.of(0.0, 0.0009, 0.01, 0.05, 0.15));
    double noise = share * Spectra.norm(spectra[rank - 1]) / Math.sqrt(bands);
    for (double[] pixel : pixels) {
      Arrays.setAll(pixel, band -> pixel[band] + noise * random.nextGaussian());
    }
    return new Specimen(name + "noise " + share, spectra, pixels, option);
  }

  /** With a share of a spectrum's peak added to every value. */
  Specimen raisedBy(double share) {
    double[] level =
        Spectra.filled(spectra[0].length, share * spectra[0][Spectra.argmax(spectra[0])]);
    return new Specimen(
        name,
        spectra,
        Arrays.stream(pixels).map(pixel -> Spectra.sum(pixel, level)).toArray(double[][]::new),
        option);
  }

  /** Unmixes it with any spectra. */
  Unmixing unmix(double[][] known) {
    return new ArrayUnmixer()
        .endmembers(new SpectralLibrary(known))
        .option("dense", true)
        .option(option, true)
        .fit(pixels);
  }

  private static <T> T pick(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static double[][] peaks(int rank, int bands, SplittableRandom random) {
    double width = Math.max(0.7, bands * pick(random, List.of(0.005, 0.05, 0.15)));
    return IntStream.range(0, rank)
        .mapToDouble(j -> (j + random.nextDouble(0.3, 0.7)) * bands / rank - 0.5)
        .mapToObj(
            centre ->
                IntStream.range(0, bands)
                    .mapToDouble(band -> Math.exp(-Math.pow((band - centre) / width, 2)))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double[] shares(int rank, double evenness, SplittableRandom random) {
    double[] x = new double[rank];
    Arrays.setAll(x, j -> Math.pow(random.nextExponential(), 1 / evenness));
    return Spectra.scaled(x, 1 / Spectra.total(x));
  }

  private static double brightness(String light, SplittableRandom random) {
    return switch (light) {
      case "varied" -> Math.exp(0.8 * random.nextGaussian());
      case "shadow" -> random.nextDouble() < 0.3 ? 0.05 : 1;
      case "background" -> random.nextDouble() < 0.75 ? 0.01 : random.nextDouble(0.3, 2);
      case "specks" -> random.nextDouble() < 0.97 ? 0 : random.nextDouble(0.5, 3);
      default -> 1;
    };
  }

  private static int poisson(double mean, SplittableRandom random) {
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}

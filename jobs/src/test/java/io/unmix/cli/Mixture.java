package io.unmix.cli;

import io.unmix.internal.job.InputOptions;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import io.unmix.internal.option.Settings;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A generated image that a test may change before it writes it. */
record Mixture(
    int lines, int samples, double[][] endmembers, double[][] abundances, double[][] pixels) {
  static Mixture of(int lines, int samples, int rank, int bands, double snr) {
    return of(new SceneRecipe(lines, samples, 3, 1, snr, 1), RandomSpectra.draw(rank, bands, 1));
  }

  static Mixture of(SceneRecipe recipe, double[][] endmembers) {
    SyntheticScene scene = new SyntheticScene(recipe, endmembers);
    int samples = recipe.samples();
    double[][] abundances = new double[recipe.lines() * samples][];
    double[][] pixels = new double[abundances.length][];
    Arrays.setAll(abundances, p -> scene.abundances(p / samples, p % samples));
    Arrays.setAll(pixels, p -> scene.spectrum(p / samples, p % samples, abundances[p]));
    return new Mixture(recipe.lines(), samples, endmembers, abundances, pixels);
  }

  /** The pixels of an image file, line by line. */
  static double[][] read(Path file) throws IOException {
    Scene scene =
        InputOptions.scene(Settings.NONE, SparkFlags.storage(Map.of()))
            .open(SparkFlags.storage(Map.of()).resolve(file.toString()), 0, notice -> {});
    List<double[]> pixels = new ArrayList<>();
    for (int partition = 0; partition < scene.partitions(); partition++) {
      try (BlockReader reader = scene.read(partition)) {
        reader.forEachRemaining(
            block ->
                IntStream.range(0, block.pixels()).forEach(p -> pixels.add(block.spectrum(p))));
      }
    }
    return pixels.toArray(double[][]::new);
  }

  /** Writes float32 ENVI with further header lines; returns the header. */
  Path write(Path directory, String stem, String... fields) throws IOException {
    int bands = pixels[0].length;
    ByteBuffer bytes =
        ByteBuffer.allocate(4 * pixels.length * bands).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(pixels)
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> bytes.putFloat((float) value));
    Files.write(directory.resolve(stem + ".img"), bytes.array());
    return Files.writeString(
        directory.resolve(stem + ".hdr"),
        "ENVI\nsamples = %d\nlines = %d\nbands = %d\ndata type = 4\ninterleave = bip\nbyte order = 0\n%s\n"
            .formatted(samples, lines, bands, String.join("\n", fields)));
  }

  Path writeLibrary(Path directory) throws IOException {
    return writeLibrary(directory.resolve("library.csv"), endmembers);
  }

  static Path writeLibrary(Path file, double[][] spectra) throws IOException {
    StringBuilder text = new StringBuilder("band");
    IntStream.range(0, spectra.length)
        .forEach(i -> text.append(",m").append((char) ('a' + i % 26)));
    for (int band = 0; band < spectra[0].length; band++) {
      text.append('\n').append(band + 1);
      for (double value : Spectra.column(spectra, band)) {
        text.append(',').append(value);
      }
    }
    return Files.writeString(file, text + "\n");
  }

  /** The relative error in percent of a result, computed from the bands. */
  double errorOf(Result result) {
    double[][] found = result.endmembers();
    double[][] maps = result.abundances();
    double error = 0;
    double energy = 0;
    for (int p = 0; p < pixels.length; p++) {
      if (maps[p][0] >= 0) {
        double[] residual = Spectra.combine(found, maps[p]);
        Spectra.addScaled(residual, -1, pixels[p]);
        error += Spectra.dot(residual, residual);
        energy += Spectra.dot(pixels[p], pixels[p]);
      }
    }
    return 100 * Math.sqrt(error / energy);
  }
}

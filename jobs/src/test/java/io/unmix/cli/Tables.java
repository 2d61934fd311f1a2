package io.unmix.cli;

import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Small tables of numbers under one header. */
final class Tables {
  private Tables() {}

  /** By row, then column. */
  static double[][] rows(Path csv) throws IOException {
    return Files.readAllLines(csv).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  /** Writes a library with a column for each spectrum. */
  static Path library(Path file, double[] wavelengths, String names, double[]... spectra)
      throws IOException {
    StringBuilder text = new StringBuilder("wavelength," + names);
    for (int band = 0; band < wavelengths.length; band++) {
      text.append('\n').append(wavelengths[band]);
      Arrays.stream(Spectra.column(spectra, band)).forEach(value -> text.append(',').append(value));
    }
    return Files.writeString(file, text + "\n");
  }

  static String header(double[] wavelengths) {
    return "wavelength = " + Arrays.toString(wavelengths).replace('[', '{').replace(']', '}');
  }

  static double rmse(double[][] one, double[][] other) {
    return Math.sqrt(
        IntStream.range(0, one.length)
            .mapToDouble(p -> Math.pow(Spectra.distance(one[p], other[p]), 2) / one[p].length)
            .average()
            .orElseThrow());
  }
}

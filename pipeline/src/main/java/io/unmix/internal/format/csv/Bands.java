package io.unmix.internal.format.csv;

import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The axis of a table of spectra: wavelengths, band numbers or nothing.
 *
 * @param title what the file calls it, with its unit
 * @param names the bands' labels, or none
 */
public record Bands(String title, double[] values, List<String> names) {
  /** Bands without names. */
  public Bands(String title, double[] values) {
    this(title, values, List.of());
  }

  /** Whether these are the numbers of bands, or nothing at all. */
  private boolean counting() {
    double least = Axes.least(values);
    // Raman shifts start as low as the numbers of bands may, but reach further.
    boolean low = least < 100 || (least < 300 && Axes.peak(values) <= 500);
    return values.length == 0
        || (Axes.isWhole(values)
            && WavelengthLabel.unit(title).isEmpty()
            && (least <= 1 || (low && !WavelengthLabel.hintsAtAxis(title))));
  }

  Wavelengths wavelengths() {
    return counting()
        ? Wavelengths.NONE
        : new Wavelengths(values, new double[0], WavelengthLabel.unit(title));
  }

  /** The places of a spectrum's values, in the order of the bands' numbers if they have any. */
  int[] order(int count) {
    return counting() && values.length > 0
        ? Spectra.largest(Spectra.scaled(values, -1), count)
        : IntStream.range(0, count).toArray();
  }

  /** Spectra on these bands. */
  public Library library(Location file, List<String> materials, double[][] spectra) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw file.refuse("a band has no wavelength or number");
    }
    if (!counting()) {
      // Detectors overlap in a few bands at most.
      if (4 * Axes.distinct(values) < 3L * values.length) {
        throw file.refuse(
            "its wavelengths repeat, as if several spectra followed each other. Give each a column, or a name in every row");
      }
      return new Library(file, materials, spectra, wavelengths(), new int[0], true)
          .withBandNames(names);
    }
    int[] numbers = Arrays.stream(values).sorted().mapToInt(value -> (int) value).toArray();
    if (Arrays.stream(numbers).distinct().count() < numbers.length) {
      throw file.refuse("a band number appears twice");
    }
    int[] order = order(spectra[0].length);
    double[][] sorted =
        Arrays.stream(spectra)
            .map(spectrum -> Arrays.stream(order).mapToDouble(band -> spectrum[band]).toArray())
            .toArray(double[][]::new);
    return new Library(file, materials, sorted, Wavelengths.NONE, numbers, true)
        .withBandNames(namesInOrder());
  }

  List<String> namesInOrder() {
    return names.isEmpty()
        ? names
        : Arrays.stream(order(names.size())).mapToObj(names::get).toList();
  }
}

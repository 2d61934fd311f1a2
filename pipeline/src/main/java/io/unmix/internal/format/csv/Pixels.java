package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The spectra of a table, which stay in its cells so that a large file is held only once.
 *
 * @param names of the bands, or none
 */
record Pixels(
    int pixels,
    int samples,
    int bands,
    Wavelengths wavelengths,
    List<String> names,
    Values source) {
  /** A value by its pixel and its band. */
  interface Values {
    double at(int pixel, int band);
  }

  /** A list of pixels. */
  static Pixels list(Location file, int pixels, int bands, Wavelengths wavelengths, Values values) {
    Limits.checkShape(file, pixels, 1, bands);
    return new Pixels(pixels, 1, bands, wavelengths, List.of(), values);
  }

  Pixels named(List<String> bandNames) {
    return new Pixels(pixels, samples, bands, wavelengths, bandNames, source);
  }

  IntToDoubleFunction values() {
    return index -> source.at(index / bands, index % bands);
  }

  /** A list as an image, given the line and the sample of each pixel. */
  Pixels placed(Location file, double[] lines, double[] samples) {
    DoubleSummaryStatistics down = Arrays.stream(lines).summaryStatistics();
    DoubleSummaryStatistics across = Arrays.stream(samples).summaryStatistics();
    double width = across.getMax() - across.getMin() + 1;
    double size = (down.getMax() - down.getMin() + 1) * width;
    if (!(size * bands <= Limits.CHUNK_BYTES / 8.0)
        || !DoubleStream.concat(Arrays.stream(lines), Arrays.stream(samples))
            .allMatch(v -> v == Math.rint(v))) {
      throw file.refuse(
          "its line and sample columns must be whole numbers that span at most 2^27 values");
    }
    Limits.checkChunk(file, size * Integer.BYTES, "the grid of its line and sample columns");
    int[] rows = new int[(int) size];
    Arrays.fill(rows, -1);
    for (int row = 0; row < lines.length; row++) {
      int pixel = (int) ((lines[row] - down.getMin()) * width + samples[row] - across.getMin());
      if (rows[pixel] >= 0) {
        throw file.refuse(
            "line "
                + Text.number(lines[row])
                + ", sample "
                + Text.number(samples[row])
                + " appears twice");
      }
      rows[pixel] = row;
    }
    return new Pixels(
        rows.length,
        (int) width,
        bands,
        wavelengths,
        names,
        (pixel, band) -> rows[pixel] < 0 ? Double.NaN : source.at(rows[pixel], band));
  }
}

package io.unmix.internal.format.csv;

import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.AxisHints;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.PixelColumns;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.ValueRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Wavelengths;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Opens a table of spectra as an image. It is a list of pixels, unless line and sample columns
 * place them.
 */
public final class CsvImage {
  /** The spectra, pixel after pixel; a place that no row fills has none. */
  private record Spectral(double[][] pixels, int samples, int bands, Wavelengths wavelengths) {
    IntToDoubleFunction values() {
      return index ->
          pixels[index / bands] == null ? Double.NaN : pixels[index / bands][index % bands];
    }
  }

  private CsvImage() {}

  /** Reads the whole file. */
  public static Raster open(Location file, ReadOptions options) throws IOException {
    Spectral table = read(file, options);
    ImageInfo info =
        new ImageInfo(
            "CSV",
            List.of(file),
            table.pixels.length / table.samples,
            table.samples,
            table.bands,
            SampleType.FLOAT64,
            table.wavelengths,
            Calibration.none(table.bands),
            Georeference.NONE);
    String axes = options.axes();
    int expected = options.expectedBands();
    return new ValueRaster(
            info,
            new Strides((long) table.samples * table.bands, table.bands, 1),
            ValueRaster.versionOf(file, axes + expected),
            () -> read(file, new ReadOptions("", axes, expected, notice -> {})).values())
        .holding(table.values());
  }

  private static Spectral read(Location file, ReadOptions options) throws IOException {
    Table table = Table.of(Grid.read(file));
    List<String> header = table.header();
    double[][] rows = table.values();
    if (header.isEmpty()) {
      return unheaded(file, table, options);
    }
    if (CsvLibrary.isAxisLabel(header.get(0), true) && CsvLibrary.numbersIn(header).length == 0
        || header.get(0).matches("(?i)bands?|channels?")) {
      Library library = CsvLibrary.read(file);
      return list(file, library.spectra(), library.wavelengths());
    }
    List<String> names = bandNames(file, header, options);
    int[] columns =
        IntStream.range(0, header.size()).filter(c -> names.contains(header.get(c))).toArray();
    Limits.checkShape(file, rows.length, 1, columns.length);
    double[][] planes = Spectra.transpose(rows);
    Spectral list =
        list(
            file,
            Spectra.transpose(Spectra.select(planes, columns)),
            PixelColumns.wavelengths(names));
    List<String> position = PixelColumns.position(header);
    return position.isEmpty()
        ? list
        : placed(
            file,
            list,
            planes[header.indexOf(position.get(0))],
            planes[header.indexOf(position.get(1))]);
  }

  private static Spectral unheaded(Location file, Table table, ReadOptions options) {
    double[][] rows = table.values();
    if (options.axes().equals(ArrayLayout.PLANE)) {
      double[][] pixels =
          Products.unflatten(
              Products.flatten(rows, 0, rows.length), rows.length * rows[0].length, 1);
      return new Spectral(pixels, rows[0].length, 1, Wavelengths.NONE);
    }
    for (double[][] spectra : List.of(rows, Spectra.transpose(rows))) {
      if (spectra.length > 1
          && options.axes().isEmpty()
          && CsvLibrary.isAxis(spectra[0])
          && CsvLibrary.isRegular(spectra[0])
          && (spectra == rows || spectra[0][0] != Math.rint(spectra[0][0]) || spectra[0][0] > 1)) {
        options
            .notices()
            .accept(
                "Taking the first "
                    + (spectra == rows ? "row" : "column")
                    + " of "
                    + file.name()
                    + " for the positions of the bands; --axes takes it for data.");
        List<String> names = Arrays.stream(spectra[0]).mapToObj(Text::number).toList();
        return list(
            file, Arrays.copyOfRange(spectra, 1, spectra.length), PixelColumns.wavelengths(names));
      }
    }
    boolean inRows =
        (!table.labels().isEmpty() && options.axes().isEmpty())
            || (Math.min(rows.length, rows[0].length) == 1 && options.axes().isEmpty()
                ? rows.length == 1
                : ArrayLayout.of(
                            file,
                            new NamedArray("", new long[] {rows.length, rows[0].length}),
                            AxisHints.NONE,
                            options)
                        .bandAxis()
                    == 1);
    return list(file, inRows ? rows : Spectra.transpose(rows), Wavelengths.NONE);
  }

  private static Spectral list(Location file, double[][] pixels, Wavelengths wavelengths) {
    Limits.checkShape(file, pixels.length, 1, pixels[0].length);
    return new Spectral(pixels, 1, pixels[0].length, wavelengths);
  }

  private static Spectral placed(Location file, Spectral list, double[] lines, double[] samples) {
    DoubleSummaryStatistics down = Arrays.stream(lines).summaryStatistics();
    DoubleSummaryStatistics across = Arrays.stream(samples).summaryStatistics();
    double width = across.getMax() - across.getMin() + 1;
    double size = (down.getMax() - down.getMin() + 1) * width;
    if (!(size * list.bands <= Limits.CHUNK_BYTES / 8.0)
        || !DoubleStream.concat(Arrays.stream(lines), Arrays.stream(samples))
            .allMatch(v -> v == Math.rint(v))) {
      throw file.refuse(
          "its line and sample columns must be whole numbers that span at most 2^27 values");
    }
    double[][] pixels = new double[(int) size][];
    for (int row = 0; row < lines.length; row++) {
      int pixel = (int) ((lines[row] - down.getMin()) * width + samples[row] - across.getMin());
      if (pixels[pixel] != null) {
        throw file.refuse(
            "line "
                + Text.number(lines[row])
                + ", sample "
                + Text.number(samples[row])
                + " appears twice");
      }
      pixels[pixel] = list.pixels[row];
    }
    return new Spectral(pixels, (int) width, list.bands, list.wavelengths);
  }

  /** Where most columns are named by a number, the others hold something else. */
  private static List<String> bandNames(Location file, List<String> header, ReadOptions options) {
    List<String> names = PixelColumns.bands(header);
    List<String> others =
        names.stream().filter(name -> CsvLibrary.numbersIn(List.of(name)).length == 0).toList();
    if (others.isEmpty() || 2 * others.size() >= names.size()) {
      return names;
    }
    options
        .notices()
        .accept(
            "Not taking "
                + others.stream().limit(10).map(Text::quote).collect(Collectors.joining(", "))
                + " of "
                + file.name()
                + " for bands, since the other columns are named by numbers.");
    return names.stream().filter(name -> !others.contains(name)).toList();
  }
}

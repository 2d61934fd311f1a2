package io.unmix.internal.format.csv;

import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.AxisHints;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.PixelColumns;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.ValueRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Opens a table of spectra as an image. It is a list of pixels, unless line and sample columns
 * place them.
 */
public final class CsvImage {
  /** A value by its pixel and its band. */
  private interface Values {
    double at(int pixel, int band);
  }

  /** The spectra, which stay in the table's cells so that a large file is held only once. */
  private record Spectral(
      int pixels, int samples, int bands, Wavelengths wavelengths, Values source) {
    IntToDoubleFunction values() {
      return index -> source.at(index / bands, index % bands);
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
            table.pixels / table.samples,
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
    if (header.isEmpty()) {
      return unheaded(file, table, options);
    }
    boolean bandsDown =
        IntStream.range(0, header.size())
            .filter(c -> c == 0 || (c == 1 && Labels.isIndex(header.get(0))))
            .mapToObj(header::get)
            .anyMatch(
                label ->
                    Labels.isBand(label)
                        || (Labels.isWavelength(label) || Labels.namesWavelength(label))
                            && !header.stream().allMatch(CsvImage::isTag));
    options.requireAxes(file, bandsDown ? "bands,pixels" : "pixels,bands");
    if (bandsDown) {
      return inColumns(file, Sheet.of(table.grid()));
    }
    List<String> names = bandNames(file, header, options);
    Set<String> wanted = Set.copyOf(names);
    int[] columns =
        IntStream.range(0, header.size()).filter(c -> wanted.contains(header.get(c))).toArray();
    Spectral list =
        list(
            file,
            table.rows(),
            columns.length,
            PixelColumns.wavelengths(names),
            (pixel, band) -> table.value(pixel, columns[band]));
    List<String> position = PixelColumns.position(header);
    return position.isEmpty()
        ? list
        : placed(
            file,
            list,
            table.column(header.indexOf(position.get(0))),
            table.column(header.indexOf(position.get(1))));
  }

  private static boolean isTag(String label) {
    return Tag.of(label).isPresent();
  }

  /** A table laid out as a library is. */
  private static Spectral inColumns(Location file, Sheet columns) {
    Orientation orientation = Orientation.of(columns);
    Sheet sheet = orientation.sheet();
    List<Roles.Group> groups = new Layout(sheet, orientation.axis()).roles().groups();
    if (groups.size() > 1) {
      throw file.refuse("its spectra are on different wavelengths, so they make no image");
    }
    Roles.Group group = groups.get(0);
    int[] pixels = group.spectra().stream().mapToInt(vector -> vector).toArray();
    int[] bands =
        IntStream.of(group.bands().order(group.positions().length))
            .map(band -> group.positions()[band])
            .toArray();
    return list(
        file,
        pixels.length,
        bands.length,
        group.bands().wavelengths(),
        (pixel, band) -> sheet.number(pixels[pixel], bands[band]));
  }

  private static Spectral unheaded(Location file, Table table, ReadOptions options) {
    int rows = table.rows();
    int width = table.columns().length;
    if (options.axes().equals(ArrayLayout.PLANE)) {
      return new Spectral(
          rows * width,
          width,
          1,
          Wavelengths.NONE,
          (pixel, band) -> table.value(pixel / width, pixel % width));
    }
    for (boolean inRows : List.of(true, false)) {
      double[] first = inRows ? table.row(0) : table.column(0);
      if ((inRows ? rows : width) > 1
          && options.axes().isEmpty()
          && Axes.isAxis(first)
          && Axes.isRegular(first)
          && (inRows || first[0] != Math.rint(first[0]) || first[0] > 1)) {
        options
            .notices()
            .accept(
                "Taking the first "
                    + (inRows ? "row" : "column")
                    + " of "
                    + file.name()
                    + " for the positions of the bands; --axes takes it for data.");
        Limits.checkShape(file, 1, 1, first.length);
        List<String> names = Arrays.stream(first).mapToObj(Text::number).toList();
        return matrix(file, table, inRows, 1, PixelColumns.wavelengths(names));
      }
    }
    boolean inRows =
        (table.labelled() && options.axes().isEmpty())
            || (Math.min(rows, width) == 1 && options.axes().isEmpty()
                ? rows == 1
                : ArrayLayout.of(
                            file,
                            new NamedArray("", new long[] {rows, width}),
                            AxisHints.NONE,
                            options)
                        .bandAxis()
                    == 1);
    return matrix(file, table, inRows, 0, Wavelengths.NONE);
  }

  /** The rows or the columns as pixels, after the first {@code skipped}. */
  private static Spectral matrix(
      Location file, Table table, boolean inRows, int skipped, Wavelengths wavelengths) {
    int width = table.columns().length;
    return inRows
        ? list(
            file,
            table.rows() - skipped,
            width,
            wavelengths,
            (pixel, band) -> table.value(pixel + skipped, band))
        : list(
            file,
            width - skipped,
            table.rows(),
            wavelengths,
            (pixel, band) -> table.value(band, pixel + skipped));
  }

  private static Spectral list(
      Location file, int pixels, int bands, Wavelengths wavelengths, Values values) {
    Limits.checkShape(file, pixels, 1, bands);
    return new Spectral(pixels, 1, bands, wavelengths, values);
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
    return new Spectral(
        rows.length,
        (int) width,
        list.bands,
        list.wavelengths,
        (pixel, band) -> rows[pixel] < 0 ? Double.NaN : list.source.at(rows[pixel], band));
  }

  /** Where most columns are named by a number, the others hold something else. */
  private static List<String> bandNames(Location file, List<String> header, ReadOptions options) {
    List<String> names = PixelColumns.bands(header);
    List<String> others = names.stream().filter(name -> !isTag(name)).toList();
    if (others.isEmpty() || 2 * others.size() >= names.size()) {
      return names;
    }
    options
        .notices()
        .accept(
            "Not taking "
                + CsvLibrary.list(others)
                + " of "
                + file.name()
                + " for bands, since the other columns are named by numbers.");
    return names.stream().filter(name -> !others.contains(name)).toList();
  }
}

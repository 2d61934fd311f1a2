package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.AxisHints;
import io.unmix.internal.format.array.BandAxis;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.PixelColumns;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.ValueRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.math.bands.Wavelengths;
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
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Opens a table of spectra as an image. It is a list of pixels, unless line and sample columns
 * place them.
 */
public final class CsvImage {
  private CsvImage() {}

  /** Reads the whole file. */
  public static Raster open(Location file, ReadOptions options) throws IOException {
    Spectral table = read(file, options);
    ImageInfo info =
        new ImageInfo(
                "CSV",
                List.of(file),
                table.pixels() / table.samples(),
                table.samples(),
                table.bands(),
                SampleType.FLOAT64,
                table.wavelengths(),
                Calibration.none(table.bands()),
                Georeference.NONE)
            .withBandNames(table.names());
    String axes = options.axes();
    int expected = options.expectedBands();
    return new ValueRaster(
            info,
            new Strides((long) table.samples() * table.bands(), table.bands(), 1),
            ValueRaster.versionOf(file, axes + expected),
            () -> read(file, new ReadOptions("", axes, expected, notice -> {})).values())
        .holding(table.values());
  }

  private static Spectral read(Location file, ReadOptions options) throws IOException {
    Grid grid = Grid.read(file);
    Optional<Spectral> map = InstrumentMap.read(grid, options);
    if (map.isPresent()) {
      return map.get();
    }
    Table table = Table.of(grid);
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
    if (!options.ordersAxesAs("bands,pixels") && !options.ordersAxesAs("pixels,bands")) {
      options.requireAxes(file, bandsDown ? "bands,pixels" : "pixels,bands");
    }
    if (options.ordersAxes() ? options.ordersAxesAs("bands,pixels") : bandsDown) {
      return inColumns(file, Sheet.of(table.grid()), options.ordersAxes());
    }
    List<String> names = bandNames(file, header, options);
    Set<String> wanted = Set.copyOf(names);
    int[] columns =
        IntStream.range(0, header.size()).filter(c -> wanted.contains(header.get(c))).toArray();
    Spectral list =
        Spectral.list(
                file,
                table.rows(),
                columns.length,
                PixelColumns.wavelengths(names),
                (pixel, band) -> table.value(pixel, columns[band]))
            .named(names);
    List<String> position = PixelColumns.position(header);
    return position.isEmpty()
        ? list
        : list.placed(
            file,
            table.column(header.indexOf(position.get(0))),
            table.column(header.indexOf(position.get(1))));
  }

  private static boolean isTag(String label) {
    return Tag.of(label).isPresent();
  }

  /** A table laid out as a library is. */
  private static Spectral inColumns(Location file, Sheet columns, boolean told) {
    Orientation orientation = Orientation.of(columns);
    Sheet sheet = told ? columns : orientation.sheet();
    List<Roles.Group> groups =
        new Layout(sheet, told ? Axis.of(columns) : orientation.axis()).roles().groups();
    if (groups.size() > 1) {
      throw file.refuse("its spectra are on different wavelengths, so they make no image");
    }
    Roles.Group group = groups.get(0);
    int[] pixels = group.spectra().stream().mapToInt(vector -> vector).toArray();
    int[] bands =
        IntStream.of(group.bands().order(group.positions().length))
            .map(band -> group.positions()[band])
            .toArray();
    return Spectral.list(
            file,
            pixels.length,
            bands.length,
            group.bands().wavelengths(),
            (pixel, band) -> sheet.number(pixels[pixel], bands[band]))
        .named(group.bands().namesInOrder());
  }

  private static Spectral unheaded(Location file, Table table, ReadOptions options)
      throws IOException {
    int rows = table.rows();
    int width = table.columns().length;
    if (options.axes().equals(ArrayLayout.PLANE)) {
      return new Spectral(
          rows * width,
          width,
          1,
          Wavelengths.NONE,
          List.of(),
          (pixel, band) -> table.value(pixel / width, pixel % width));
    }
    for (boolean inRows : List.of(true, false)) {
      double[] first = inRows ? table.row(0) : table.column(0);
      if ((inRows ? rows : width) > 1
          && options.axes().isEmpty()
          && Axes.isAxis(first)
          && Axes.isRegular(first)
          && (inRows || first[0] != Math.rint(first[0]) || first[0] > 1)) {
        if (!inRows && width > 2 && BandAxis.runsAlongRows(numbers(file, table, 1))) {
          throw file.refuse(
              "its first column could hold the bands' positions, but its spectra seem to run along the rows. Add a header row, with 'wavelength' or 'id' above that column");
        }
        options
            .notices()
            .accept(
                Notice.note(
                    "band-axis",
                    "Taking the first "
                        + (inRows ? "row" : "column")
                        + " of "
                        + file.name()
                        + " for the positions of the bands; --axes takes it for data."));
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
                            options,
                            false,
                            stored -> numbers(file, table, 0))
                        .bandAxis()
                    == 1);
    return matrix(file, table, inRows, 0, Wavelengths.NONE);
  }

  /** A table's rows as pixels, without its first columns. */
  private static Raster numbers(Location file, Table table, int skipped) throws IOException {
    int width = table.columns().length - skipped;
    return new ValueRaster(
        new ArrayLayout(table.rows(), 1, width, 0, 0, 1, false).bare(file, SampleType.FLOAT64),
        new Strides(width, width, 1),
        ValueRaster.versionOf(file, "rows " + skipped),
        () -> index -> table.value(index / width, index % width + skipped));
  }

  /** The rows or the columns as pixels, after the first {@code skipped}. */
  private static Spectral matrix(
      Location file, Table table, boolean inRows, int skipped, Wavelengths wavelengths) {
    int width = table.columns().length;
    return inRows
        ? Spectral.list(
            file,
            table.rows() - skipped,
            width,
            wavelengths,
            (pixel, band) -> table.value(pixel + skipped, band))
        : Spectral.list(
            file,
            width - skipped,
            table.rows(),
            wavelengths,
            (pixel, band) -> table.value(band, pixel + skipped));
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
            Notice.note(
                "columns",
                "Not taking "
                    + CsvLibrary.list(others)
                    + " of "
                    + file.name()
                    + " for bands, since the other columns are named by numbers."));
    return names.stream().filter(name -> !others.contains(name)).toList();
  }
}

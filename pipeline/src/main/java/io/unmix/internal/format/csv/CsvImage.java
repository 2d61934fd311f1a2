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
import io.unmix.internal.stage.known.TableLayout;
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
    Pixels table = read(file, options);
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

  private static Pixels read(Location file, ReadOptions options) throws IOException {
    Table table = Table.read(file, "");
    boolean plane = options.axes().equals(ArrayLayout.PLANE);
    Optional<Pixels> map = plane ? Optional.empty() : InstrumentMap.read(table, options);
    if (map.isPresent()) {
      return map.get();
    }
    // Under --axes, a first row of nothing but numbers is data.
    if (table.headerRows() == 0
        || (!options.axes().isEmpty() && table.cells().numbers(table.first()) == table.width())) {
      return unheaded(table, options);
    }
    // Pixels are in rows, unless a title or the user says that the bands run down.
    Table down = table.withBandsDown();
    boolean titled =
        Layout.titled(down)
                .filter(
                    axis -> axis.column() < 2 || (!axis.isCounting() && Axes.isAxis(axis.values())))
                .isPresent()
            && !down.columns().allMatch(column -> down.isTitled(column, Labels::speaksOfBands));
    if (!options.ordersAxesAs("bands,pixels") && !options.ordersAxesAs("pixels,bands")) {
      options.requireAxes(file, titled ? "bands,pixels" : "pixels,bands");
    }
    if (options.ordersAxes() ? options.ordersAxesAs("bands,pixels") : titled) {
      return inColumns(Layout.of(table).axis(), table, options.ordersAxes());
    }
    return inRows(table, options);
  }

  /** A table laid out as a library is. */
  private static Pixels inColumns(Axis found, Table whole, boolean told) {
    Axis axis =
        told && found.table().turned() ? Layout.of(whole, TableLayout.BARE_COLUMNS).axis() : found;
    Table table = axis.table();
    List<WideTable.Group> groups = new WideTable(axis).groups();
    if (groups.size() > 1) {
      throw table.file().refuse("its spectra are on different wavelengths, so they make no image");
    }
    Bands bands = axis.bands();
    int[] columns = groups.get(0).spectra();
    int[] rows = IntStream.of(bands.order(axis.rows().length)).map(b -> axis.rows()[b]).toArray();
    return Pixels.list(
            table.file(),
            columns.length,
            rows.length,
            bands.wavelengths(),
            (pixel, band) -> table.number(rows[band], columns[pixel]))
        .named(bands.namesInOrder());
  }

  /** The last run of columns of numbers. Refuses a word in them. */
  private static int[] numeric(Table table) {
    int last = table.textColumns().previousClearBit(table.width() - 1);
    int[] columns =
        IntStream.rangeClosed(table.textColumns().previousSetBit(last) + 1, last).toArray();
    table.requireNumbers(table.body(), columns);
    return columns;
  }

  private static Pixels inRows(Table table, ReadOptions options) {
    int[] numeric = numeric(table);
    Table across = table.transposed();
    int top = table.headerRows();
    // A row of units repeats one word.
    boolean units =
        top > 1
            && numeric.length > 2
            && across.texts(numeric, top - 1).stream().skip(1).distinct().count() == 1;
    List<String> header = across.texts(numeric, top - (units ? 2 : 1));
    List<String> names = bandNames(table.file(), header, options);
    Set<String> wanted = Set.copyOf(names);
    int[] columns =
        IntStream.of(numeric).filter(c -> wanted.contains(header.get(c - numeric[0]))).toArray();
    Pixels list =
        Pixels.list(
                table.file(),
                table.height() - top,
                columns.length,
                PixelColumns.wavelengths(names),
                (pixel, band) -> table.number(top + pixel, columns[band]))
            .named(names);
    List<double[]> places =
        PixelColumns.position(header).stream()
            .map(name -> table.numbers(table.body(), numeric[header.indexOf(name)]))
            .toList();
    return places.isEmpty() ? list : list.placed(table.file(), places.get(0), places.get(1));
  }

  private static Pixels unheaded(Table whole, ReadOptions options) throws IOException {
    int[] numeric = numeric(whole);
    Table table = whole.only(numeric);
    int width = table.width();
    if (options.axes().equals(ArrayLayout.PLANE)) {
      return new Pixels(
          table.height() * width,
          width,
          1,
          Wavelengths.NONE,
          List.of(),
          (pixel, band) -> table.number(pixel / width, pixel % width));
    }
    boolean free = options.axes().isEmpty();
    for (Table view : List.of(table.transposed(), table)) {
      double[] first = view.numbers(view.body(), 0);
      if (free
          && view.width() > 1
          && Axes.isAxis(first)
          && Axes.areSpacedAsBands(first)
          && (view.turned() || first[0] % 1 != 0 || first[0] > 1)) {
        return underAxis(view, first, options);
      }
    }
    if (free && (numeric[0] > 0 || Math.min(table.height(), width) == 1)) {
      // Words in front name the spectra, and a lone row or column is one.
      return matrix(
          numeric[0] > 0 || table.height() == 1 ? table.transposed() : table, 0, Wavelengths.NONE);
    }
    NamedArray array = new NamedArray("", new long[] {table.height(), width});
    ArrayLayout layout =
        ArrayLayout.of(
            table.file(), array, AxisHints.NONE, options, false, stored -> numbers(table, 0));
    return matrix(layout.bandAxis() == 1 ? table.transposed() : table, 0, Wavelengths.NONE);
  }

  /** The columns after a first one that holds the positions of the bands. */
  private static Pixels underAxis(Table table, double[] positions, ReadOptions options)
      throws IOException {
    Location file = table.file();
    if (!table.turned() && table.width() > 2 && BandAxis.runsAlongRows(numbers(table, 1))) {
      throw file.refuse(
          "its first column could hold the bands' positions, but its spectra seem to run along the rows. Add a header row, with 'wavelength' or 'id' above that column");
    }
    String notice =
        Text.format(
            "Taking the first %s of %s for the positions of the bands; --axes takes it for data.",
            table.turned() ? "row" : "column", file.name());
    options.notices().accept(Notice.note("band-axis", notice));
    Limits.checkShape(file, 1, 1, positions.length);
    return matrix(
        table,
        1,
        PixelColumns.wavelengths(Arrays.stream(positions).mapToObj(Text::number).toList()));
  }

  /** A table's rows as pixels, without its first columns. */
  private static Raster numbers(Table table, int skipped) throws IOException {
    int width = table.width() - skipped;
    return new ValueRaster(
        new ArrayLayout(table.height(), 1, width, 0, 0, 1, false)
            .bare(table.file(), SampleType.FLOAT64),
        new Strides(width, width, 1),
        ValueRaster.versionOf(table.file(), "rows " + skipped),
        () -> index -> table.number(index / width, index % width + skipped));
  }

  /** The columns as pixels, after the first {@code skipped}. */
  private static Pixels matrix(Table table, int skipped, Wavelengths wavelengths) {
    return Pixels.list(
        table.file(),
        table.width() - skipped,
        table.height(),
        wavelengths,
        (pixel, band) -> table.number(band, pixel + skipped));
  }

  /** Where most columns are named by a number, the others hold something else. */
  private static List<String> bandNames(Location file, List<String> header, ReadOptions options) {
    List<String> names = PixelColumns.bands(header);
    List<String> others = names.stream().filter(name -> Tag.of(name).isEmpty()).toList();
    if (others.isEmpty() || 2 * others.size() >= names.size()) {
      return names;
    }
    String notice =
        Text.format(
            "Not taking %s of %s for bands, since the other columns are named by numbers.",
            Labels.listed(others), file.name());
    options.notices().accept(Notice.note("columns", notice));
    return names.stream().filter(name -> !others.contains(name)).toList();
  }
}

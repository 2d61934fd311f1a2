package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.ReadOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The tables in which Raman and infrared microscopes export a map, with its spectra's positions.
 */
final class InstrumentMap {
  /** As in "Spec.Data 1(3/0)": the sample, and the line. */
  private static final Pattern PLACE = Pattern.compile(".*[(（](\\d{1,9})/(\\d{1,9})[)）]");

  /** Positions that fill less of their grid are scattered points. */
  private static final double LEAST_FILLED = 0.5;

  private final Table table;
  private final int[] rows;
  private final int header;
  private final Consumer<Notice> notices;

  private InstrumentMap(Table table, Consumer<Notice> notices) {
    this.table = table;
    this.notices = notices;
    rows = table.body();
    header = table.headerRows() - 1;
  }

  /** Nothing for any other table, or if the options give other axes. */
  static Optional<Pixels> read(Table table, ReadOptions options) {
    if (table.headerRows() == 0 || table.isTextColumn(0) || table.width() < 2) {
      return Optional.empty();
    }
    InstrumentMap map = new InstrumentMap(table, options.notices());
    boolean free = !options.ordersAxes();
    if (table.isTitled(0, title -> title.matches("(?i).*(\\bx-axis|\\brel\\.? ?1/cm).*"))
        && (free || options.ordersAxesAs("bands,pixels"))) {
      return Optional.of(map.inColumns());
    }
    if (map.isInRows() && (free || options.ordersAxesAs("pixels,bands"))) {
      return Optional.of(map.inRows());
    }
    return free && map.isLong() ? Optional.of(map.oneValueInEachRow()) : Optional.empty();
  }

  /** A list of spectra. Refuses words among the values, and rows that end early. */
  private Pixels list(int pixels, double[] centres, String title, Pixels.Values values) {
    for (int row : rows) {
      if (table.cells().width(table.first() + row) < table.width()) {
        throw table
            .file()
            .refuse(table.place(row) + " has fewer cells than the table. Export or copy it again");
      }
    }
    table.requireNumbers(rows, table.columns().toArray());
    String unit = WavelengthLabel.unit(title);
    boolean stated = !unit.isEmpty() || WavelengthLabel.hasFullWord(title);
    Wavelengths axis =
        new Wavelengths(centres, new double[0], stated ? unit : Wavelengths.UNSTATED);
    return Pixels.list(table.file(), pixels, centres.length, axis, values);
  }

  /** As WITec has it: the axis, and then a column for each spectrum. */
  private Pixels inColumns() {
    Pixels list =
        list(
            table.width() - 1,
            table.complete(rows, 0),
            String.join(" ", table.titles(0)),
            (pixel, band) -> table.number(rows[band], pixel + 1));
    List<Matcher> places =
        table
            .columns()
            .skip(1)
            .boxed()
            .flatMap(c -> table.titles(c).stream().map(PLACE::matcher).filter(Matcher::matches))
            .toList();
    return places.size() != list.pixels()
        ? list
        : placed(
            list,
            places.stream().mapToDouble(place -> Double.parseDouble(place.group(2))).toArray(),
            places.stream().mapToDouble(place -> Double.parseDouble(place.group(1))).toArray());
  }

  /** As LabSpec has it: the axis after two empty cells, and each spectrum after its positions. */
  private boolean isInRows() {
    double[] centres =
        table
            .columns()
            .mapToDouble(c -> table.number(header, c))
            .filter(Double::isFinite)
            .toArray();
    double least = Axes.least(centres);
    return centres.length > 2
        && table.text(header, 0).isEmpty()
        && table.text(header, 1).isEmpty()
        && !table.isTextColumn(1)
        && Axes.isAxis(Arrays.stream(centres).map(centre -> centre - least).toArray());
  }

  private Pixels inRows() {
    double[] centres = table.transposed().complete(table.columns().skip(2).toArray(), header);
    Pixels list =
        list(rows.length, centres, "", (pixel, band) -> table.number(rows[pixel], band + 2));
    double[] one = table.complete(rows, 0);
    double[] other = table.complete(rows, 1);
    // Nothing says which is which, so the lines are what the scan keeps fixed.
    return one.length > 1 && one[0] != one[1] ? placed(list, other, one) : placed(list, one, other);
  }

  /** As Renishaw's WiRE has it: two positions, a band and its value. */
  private boolean isLong() {
    return table.width() == 4
        && IntStream.of(0, 1).allMatch(c -> isPosition(c, "[xy]"))
        && table.isTitled(2, WavelengthLabel::hintsAtAxis)
        && !table.isTitled(3, WavelengthLabel::hintsAtAxis);
  }

  private boolean isPosition(int column, String letter) {
    return table.isTitled(column, title -> title.matches("(?i)#?\\s*" + letter + "\\b.*"));
  }

  private Pixels oneValueInEachRow() {
    int across = isPosition(0, "x") ? 0 : 1;
    double[] x = table.complete(rows, across);
    double[] y = table.complete(rows, 1 - across);
    double[] all = table.complete(rows, 2);
    int bands =
        (int) IntStream.range(0, all.length).takeWhile(i -> x[i] == x[0] && y[i] == y[0]).count();
    for (int i = 0; i <= all.length; i++) {
      int start = i - i % bands;
      if (i == all.length
          ? start < i
          : all[i] != all[i % bands] || x[i] != x[start] || y[i] != y[start]) {
        throw table
            .file()
            .refuse(
                Text.format(
                    "the spectrum that starts on %s does not have the %d bands of the first. Export or copy it again",
                    table.place(rows[start]), bands));
      }
    }
    int[] starts = IntStream.range(0, all.length / bands).map(pixel -> pixel * bands).toArray();
    double[][] places = Spectra.columns(new double[][] {y, x}, starts);
    Pixels list =
        list(
            starts.length,
            Arrays.copyOf(all, bands),
            String.join(" ", table.titles(2)),
            (pixel, band) -> table.number(rows[pixel * bands + band], 3));
    return placed(list, places[0], places[1]);
  }

  /** Lines and samples follow the positions from the least to the greatest. */
  private Pixels placed(Pixels list, double[] y, double[] x) {
    double[] lines = ranks(y);
    double[] samples = ranks(x);
    double width = Axes.peak(samples) + 1;
    double[] places =
        IntStream.range(0, y.length).mapToDouble(p -> lines[p] * width + samples[p]).toArray();
    if (Axes.distinct(places) < y.length
        || y.length < LEAST_FILLED * (Axes.peak(lines) + 1) * width) {
      notices.accept(
          Notice.note(
              "no-grid",
              "The positions in "
                  + table.file().name()
                  + " make no grid, so its spectra are a list, in the order of the file."));
      return list;
    }
    return list.placed(table.file(), lines, samples);
  }

  private static double[] ranks(double[] positions) {
    // Adding zero makes one position of 0 and -0.
    double[] levels = Arrays.stream(positions).map(at -> at + 0.0).sorted().distinct().toArray();
    return Arrays.stream(positions).map(at -> Arrays.binarySearch(levels, at + 0.0)).toArray();
  }
}

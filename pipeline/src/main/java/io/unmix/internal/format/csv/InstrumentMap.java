package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.library.Axes;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.ReadOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The tables in which Raman and infrared microscopes export a map, with the positions of its
 * spectra.
 */
final class InstrumentMap {
  /** As in "Spec.Data 1(3/0)": the sample, and the line. */
  private static final Pattern PLACE = Pattern.compile(".*[(（](\\d{1,9})/(\\d{1,9})[)）]");

  /** Positions that fill less of their grid are scattered points. */
  private static final double LEAST_FILLED = 0.5;

  private final Grid grid;
  private final ReadOptions options;

  /** The first row of values. */
  private final int first;

  private InstrumentMap(Grid grid, ReadOptions options, int first) {
    this.grid = grid;
    this.options = options;
    this.first = first;
  }

  /** Nothing for any other table, or if the options give other axes. */
  static Optional<Spectral> read(Grid grid, ReadOptions options) {
    int first =
        IntStream.range(0, grid.rows()).filter(row -> grid.isNumber(row, 0)).findFirst().orElse(0);
    InstrumentMap map = new InstrumentMap(grid, options, first);
    if (first == 0 || options.axes().equals(ArrayLayout.PLANE)) {
      return Optional.empty();
    }
    if (map.isInColumns() && (!options.ordersAxes() || options.ordersAxesAs("bands,pixels"))) {
      return Optional.of(map.inColumns());
    }
    if (map.isInRows() && (!options.ordersAxes() || options.ordersAxesAs("pixels,bands"))) {
      return Optional.of(map.inRows());
    }
    for (int header = first - 1; header >= 0 && !options.ordersAxes(); header--) {
      List<String> labels =
          map.words(header).stream()
              .flatMap(cell -> Arrays.stream(cell.split("\\t+")))
              .map(label -> label.replaceFirst("^#\\s*", ""))
              .toList();
      if (labels.size() == 4
          && labels.get(0).matches("(?i)[xy]\\b.*")
          && labels.get(1).matches("(?i)[xy]\\b.*")
          && Labels.hintsAtWavelength(labels.get(2))
          && !Labels.hintsAtWavelength(labels.get(3))) {
        // A row whose first cell is spoilt is still one of values.
        int start =
            IntStream.range(header + 1, first)
                .filter(row -> grid.isNumber(row, 1))
                .findFirst()
                .orElse(first);
        return Optional.of(new InstrumentMap(grid, options, start).oneValueInEachRow(labels));
      }
    }
    return Optional.empty();
  }

  private List<String> words(int row) {
    return IntStream.range(0, grid.length(row))
        .mapToObj(column -> grid.cells().text(row, column))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private String corner() {
    return IntStream.range(Math.max(0, first - 2), first)
        .mapToObj(row -> grid.cells().text(row, 0))
        .collect(Collectors.joining(" "));
  }

  /** The numbers of a column, of which none may be missing. */
  private double[] column(int column) {
    return IntStream.range(first, grid.rows())
        .mapToDouble(
            row -> {
              if (!grid.isNumber(row, column)) {
                throw grid.notANumber(row, column);
              }
              return grid.cells().number(row, column);
            })
        .toArray();
  }

  /** Refuses words among the values, and rows that end early. */
  private void requireValues(int width) {
    for (int row = first; row < grid.rows(); row++) {
      if (grid.cells().width(row) < width || grid.length(row) > width) {
        throw grid.file()
            .refuse(
                "line "
                    + grid.cells().line(row)
                    + " has "
                    + grid.length(row)
                    + " cells, and the table "
                    + width
                    + ". Export or copy it again");
      }
      for (int column = 0; column < width; column++) {
        if (grid.cells().isWord(row, column)) {
          throw grid.notANumber(row, column);
        }
      }
    }
  }

  private static Wavelengths axis(double[] centres, String title) {
    String unit = Labels.unit(title);
    return new Wavelengths(
        centres,
        new double[0],
        !unit.isEmpty() ? unit : title.matches("(?i).*wave.?len.*") ? "" : Wavelengths.UNSTATED);
  }

  /** As WITec has it: the axis, and then a column for each spectrum. */
  private boolean isInColumns() {
    return corner().matches("(?i).*(\\bx-axis|\\brel\\.? ?1/cm).*");
  }

  private Spectral inColumns() {
    int width = grid.length(first);
    requireValues(width);
    double[] centres = column(0);
    Spectral list =
        Spectral.list(
            grid.file(),
            width - 1,
            centres.length,
            axis(centres, corner()),
            (pixel, band) -> grid.cells().number(first + band, pixel + 1));
    for (int row = 0; row < first; row++) {
      List<Matcher> places =
          words(row).stream().map(PLACE::matcher).filter(Matcher::matches).toList();
      if (places.size() == width - 1) {
        return placed(
            list,
            places.stream().mapToDouble(place -> Double.parseDouble(place.group(2))).toArray(),
            places.stream().mapToDouble(place -> Double.parseDouble(place.group(1))).toArray());
      }
    }
    return list;
  }

  /**
   * As LabSpec has it: the axis after two empty cells, and then each spectrum after its two
   * positions.
   */
  private boolean isInRows() {
    int header = first - 1;
    double[] centres =
        IntStream.range(2, grid.length(header))
            .filter(c -> grid.isNumber(header, c))
            .mapToDouble(c -> grid.cells().number(header, c))
            .toArray();
    return grid.cells().isEmpty(header, 0)
        && grid.cells().isEmpty(header, 1)
        && grid.isNumber(first, 1)
        && centres.length > 2
        && Axes.isAxis(
            Arrays.stream(centres)
                .map(
                    centre ->
                        centre - Math.min(0, Math.min(centres[0], centres[centres.length - 1])))
                .toArray());
  }

  private Spectral inRows() {
    int width = grid.length(first - 1);
    requireValues(width);
    for (int column = 2; column < width; column++) {
      if (!grid.isNumber(first - 1, column)) {
        throw grid.notANumber(first - 1, column);
      }
    }
    double[] centres =
        IntStream.range(2, width).mapToDouble(c -> grid.cells().number(first - 1, c)).toArray();
    double[] one = column(0);
    double[] other = column(1);
    Spectral list =
        Spectral.list(
            grid.file(),
            one.length,
            centres.length,
            axis(centres, ""),
            (pixel, band) -> grid.cells().number(first + pixel, band + 2));
    // Nothing says which is which, so the lines are what the scan keeps fixed.
    return one.length > 1 && one[0] != one[1] ? placed(list, other, one) : placed(list, one, other);
  }

  /** As Renishaw's WiRE has it: two positions, a band and its value. */
  private Spectral oneValueInEachRow(List<String> labels) {
    requireValues(labels.size());
    int across = labels.get(0).matches("(?i)x.*") ? 0 : 1;
    double[] x = column(across);
    double[] y = column(1 - across);
    double[] all = column(2);
    int bands =
        IntStream.range(1, all.length)
            .filter(i -> x[i] != x[0] || y[i] != y[0])
            .findFirst()
            .orElse(all.length);
    for (int i = 0; i <= all.length; i++) {
      int start = i - i % bands;
      if (i == all.length
          ? start < i
          : all[i] != all[i % bands] || x[i] != x[start] || y[i] != y[start]) {
        throw grid.file()
            .refuse(
                "the spectrum that starts on line "
                    + grid.cells().line(first + start)
                    + " does not have the "
                    + bands
                    + " bands of the first. Export or copy it again");
      }
    }
    int[] starts = IntStream.range(0, all.length / bands).map(pixel -> pixel * bands).toArray();
    double[][] places = Spectra.columns(new double[][] {y, x}, starts);
    return placed(
        Spectral.list(
            grid.file(),
            starts.length,
            bands,
            axis(Arrays.copyOf(all, bands), labels.get(2)),
            (pixel, band) -> grid.cells().number(first + pixel * bands + band, 3)),
        places[0],
        places[1]);
  }

  /** Lines and samples follow the positions from the least to the greatest. */
  private Spectral placed(Spectral list, double[] y, double[] x) {
    double[] lines = ranks(y);
    double[] samples = ranks(x);
    double size = (Axes.peak(lines) + 1) * (Axes.peak(samples) + 1);
    long distinct =
        IntStream.range(0, y.length)
            .mapToObj(p -> List.of(lines[p], samples[p]))
            .distinct()
            .count();
    if (distinct < y.length || y.length < LEAST_FILLED * size) {
      options
          .notices()
          .accept(
              Notice.note(
                  "no-grid",
                  "The positions in "
                      + grid.file().name()
                      + " make no grid, so its spectra are a list, in the order of the file."));
      return list;
    }
    return list.placed(grid.file(), lines, samples);
  }

  private static double[] ranks(double[] positions) {
    double[] levels =
        Arrays.stream(positions).map(position -> position + 0.0).sorted().distinct().toArray();
    return Arrays.stream(positions)
        .map(position -> Arrays.binarySearch(levels, position + 0.0))
        .toArray();
  }
}

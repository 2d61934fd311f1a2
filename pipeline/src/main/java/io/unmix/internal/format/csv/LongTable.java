package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.scene.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads a table with one value per row, as R's pivot_longer and pandas' melt write it. */
final class LongTable {
  private static final String MELTED = "variable";

  private final Table table;
  private final int axis;
  private final int[] rows;

  /** The wavelength or the number of each row's band. */
  private final double[] bands;

  private LongTable(Table table, int axis) {
    this.table = table;
    this.axis = axis;
    rows = table.body();
    bands =
        table.isTextColumn(axis) ? numbered(table.texts(rows, axis)) : table.numbers(rows, axis);
  }

  /** The spectra, if the rows go through the bands once for each of them. */
  static Optional<Library> read(Table whole, Consumer<Notice> notices) {
    Table table = whole.withBandsDown();
    if (table.headerRows() == 0) {
      return Optional.empty();
    }
    return table
        .columns()
        .filter(c -> table.isTitled(c, title -> Labels.isAxis(title) || title.equals(MELTED)))
        .boxed()
        .min(Comparator.comparing(c -> table.isTitled(c, Labels::isBand)))
        .flatMap(axis -> new LongTable(table, axis).library())
        .map(library -> library.parts().isEmpty() ? Statistics.removed(library, notices) : library);
  }

  /** The numbers in the bands' names. Names such as "red", or B8 and B8A, count as they come. */
  private static double[] numbered(List<String> names) {
    List<String> distinct = names.stream().distinct().toList();
    double[] tags =
        distinct.stream().mapToDouble(name -> Tag.of(name).orElse(Tag.NONE).number()).toArray();
    boolean tagged =
        Arrays.stream(tags).allMatch(Double::isFinite) && Axes.distinct(tags) == tags.length;
    boolean named =
        distinct.stream().allMatch(name -> Labels.isColour(name) || Tag.of(name).isPresent());
    Map<String, Double> numbers = new HashMap<>();
    for (int i = 0; named && i < tags.length; i++) {
      numbers.put(distinct.get(i), tagged ? tags[i] : i + 1);
    }
    return names.stream().mapToDouble(name -> numbers.getOrDefault(name, Double.NaN)).toArray();
  }

  private String title(int column) {
    return table.text(0, column);
  }

  private Optional<Library> library() {
    // Under a header of bands, a column such as "channel" only describes the spectra.
    Axis header = Axis.in(table.transposed(), 0);
    if (Arrays.stream(bands).anyMatch(Double::isNaN)
        || (axis > 0 && (header.couldBeWavelengths() || header.namesBands()))) {
      return Optional.empty();
    }
    int[] others = table.columns().filter(c -> c != axis && !isAboutRows(c)).toArray();
    int[] measured =
        IntStream.of(others)
            .filter(c -> !table.isTextColumn(c))
            .filter(c -> Labels.isValue(title(c)) || title(c).equalsIgnoreCase("mean"))
            .toArray();
    int[] values =
        measured.length > 0 ? measured : IntStream.of(others).filter(c -> !isKey(c)).toArray();
    int[] keys =
        IntStream.of(others).filter(c -> isKey(c) && Arrays.binarySearch(values, c) < 0).toArray();
    List<int[]> spectra = values.length == 1 ? grouped(keys) : List.of();
    List<double[]> axes = spectra.stream().map(this::bandsOf).toList();
    boolean separate =
        axes.stream().allMatch(own -> own.length > 1 && 20 * Axes.distinct(own) > 19L * own.length);
    boolean stacked =
        axes.size() > 1
            ? isRepeated(bands) || overlap(axes.get(0), axes.get(1))
            : measured.length == 1
                && IntStream.of(keys)
                    .anyMatch(c -> table.isTextColumn(c) && Labels.isIdentifier(title(c)));
    if (separate && stacked) {
      return Optional.of(join(spectra, keys, values[0]));
    }
    if (isRepeated(bands)) {
      throw table
          .file()
          .refuse(
              "the bands under "
                  + Text.quote(title(axis))
                  + " repeat. A table with a value in each row needs a column that names the spectra,"
                  + " and one column of values, headed 'value' or 'reflectance'");
    }
    return Optional.empty();
  }

  /** The rows of each spectrum, by what its key columns say. */
  private List<int[]> grouped(int[] keys) {
    Map<List<String>, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int row : rows) {
      List<String> key = IntStream.of(keys).mapToObj(c -> table.text(row, c)).toList();
      groups.computeIfAbsent(key, first -> IntStream.builder()).add(row);
      if (groups.size() > Limits.BANDS) {
        throw CsvLibrary.tooManySpectra(table.file());
      }
    }
    return groups.values().stream().map(own -> own.build().toArray()).toList();
  }

  private double[] bandsOf(int[] some) {
    return IntStream.of(some).mapToDouble(row -> bands[row - rows[0]]).toArray();
  }

  /** Whether a column numbers the rows or the bands. */
  private boolean isAboutRows(int column) {
    double[] values = table.numbers(rows, column);
    return Labels.isBand(title(column))
        || Labels.isWidth(title(column))
        || (Labels.isIndex(title(column))
            && Axes.isWhole(values)
            && Axes.distinct(values) == values.length);
  }

  private boolean isKey(int column) {
    return table.isTextColumn(column)
        || ((Labels.isMetadata(title(column)) || title(column).equals(MELTED))
            && isRepeated(table.numbers(rows, column)));
  }

  private static boolean isRepeated(double[] values) {
    return 4 * Axes.distinct(values) <= 3L * values.length;
  }

  /** Two spectra cover much the same range, and two detectors do not. */
  private static boolean overlap(double[] a, double[] b) {
    double shared = Math.min(Axes.peak(a), Axes.peak(b)) - Math.max(Axes.least(a), Axes.least(b));
    return 2 * shared > Axes.peak(a) - Axes.least(a);
  }

  private Library join(List<int[]> spectra, int[] keys, int value) {
    table.requireNumbers(rows, value);
    int[] starts = spectra.stream().mapToInt(own -> own[0]).toArray();
    Attributes attributes =
        new Attributes(
            IntStream.of(keys)
                .mapToObj(
                    c ->
                        new Attributes.Attribute(
                            title(c), table.texts(starts, c), table.isTextColumn(c), true))
                .toList(),
            false,
            spectra.size());
    List<String> names = attributes.names();
    String unit = title(axis) + " " + Tag.of(table.text(rows[0], axis)).map(Tag::suffix).orElse("");
    List<Library> parts = new ArrayList<>();
    for (int[] own : spectra) {
      Bands its =
          new Bands(
              unit, bandsOf(own), table.isTextColumn(axis) ? table.texts(own, axis) : List.of());
      double[][] spectrum = {table.numbers(own, value)};
      parts.add(its.library(table.file(), List.of(names.get(parts.size())), spectrum));
    }
    return Library.joined(table.file(), parts).with(attributes.metadata());
  }
}

package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads a table with one value per row, as R's pivot_longer and pandas' melt write it. */
final class LongTable {
  private final Sheet sheet;
  private final int axis;
  private final int[] rows;
  private final double[] bands;

  private LongTable(Sheet sheet, int axis) {
    this.sheet = sheet;
    this.axis = axis;
    rows = IntStream.range(sheet.labelPositions(), sheet.positions()).toArray();
    bands =
        sheet.isTextVector(axis)
            ? numbered(IntStream.of(rows).mapToObj(row -> sheet.text(axis, row)).toList())
            : sheet.numbers(axis, rows);
  }

  /** The numbers in the bands' names. Names such as "red", or B8 and B8A, count as they come. */
  private static double[] numbered(List<String> names) {
    Map<String, Integer> places = new HashMap<>();
    names.forEach(name -> places.putIfAbsent(name, places.size() + 1));
    boolean tagged =
        places.keySet().stream()
                .flatMap(name -> Tag.of(name).stream())
                .map(Tag::number)
                .distinct()
                .count()
            == places.size();
    boolean named =
        places.keySet().stream()
            .allMatch(name -> Labels.isColour(name) || Tag.of(name).isPresent());
    return names.stream()
        .mapToDouble(
            name ->
                tagged
                    ? Tag.of(name).orElseThrow().number()
                    : named ? places.getOrDefault(name, 0) : Double.NaN)
        .toArray();
  }

  /** The spectra, if the sheet's rows go through the bands once for each of them. */
  static Optional<Library> read(Sheet sheet, Consumer<Notice> notices) {
    if (sheet.labelPositions() == 0) {
      return Optional.empty();
    }
    return IntStream.range(0, sheet.vectors())
        .filter(
            v ->
                sheet.labels(v).stream()
                    .anyMatch(
                        l -> Labels.isWavelength(l) || Labels.isBand(l) || l.equals("variable")))
        .boxed()
        .min(
            (a, b) ->
                Boolean.compare(Labels.isBand(label(sheet, a)), Labels.isBand(label(sheet, b))))
        .flatMap(axis -> new LongTable(sheet, axis).library())
        .map(library -> library.parts().isEmpty() ? Statistics.removed(library, notices) : library);
  }

  private static String label(Sheet sheet, int vector) {
    return sheet.text(vector, 0);
  }

  private Optional<Library> library() {
    boolean repeated = isRepeated(bands);
    if (Arrays.stream(bands).anyMatch(Double::isNaN)) {
      return Optional.empty();
    }
    int[] others =
        IntStream.range(0, sheet.vectors()).filter(v -> v != axis && !isAboutRows(v)).toArray();
    int[] measured =
        IntStream.of(others)
            .filter(
                v ->
                    !sheet.isTextVector(v)
                        && (Labels.isValue(label(sheet, v))
                            || label(sheet, v).equalsIgnoreCase("mean")))
            .toArray();
    int[] values =
        measured.length > 0 ? measured : IntStream.of(others).filter(v -> !isKey(v)).toArray();
    int[] keys =
        IntStream.of(others).filter(v -> isKey(v) && Arrays.binarySearch(values, v) < 0).toArray();
    Map<List<String>, int[]> spectra = grouped(keys);
    List<double[]> axes =
        spectra.values().stream()
            .map(own -> IntStream.of(own).mapToDouble(i -> bands[i]).toArray())
            .toList();
    boolean separate =
        axes.stream().allMatch(own -> own.length > 1 && 20 * Axes.distinct(own) > 19L * own.length);
    boolean stacked =
        axes.size() > 1
            ? repeated || overlap(axes.get(0), axes.get(1))
            : measured.length == 1
                && IntStream.of(keys)
                    .anyMatch(v -> sheet.isTextVector(v) && Labels.isIdentifier(label(sheet, v)));
    if (values.length == 1 && separate && stacked) {
      return Optional.of(join(spectra, axes, keys, values[0]));
    }
    if (repeated) {
      throw sheet
          .grid()
          .file()
          .refuse(
              "the bands under "
                  + Text.quote(label(sheet, axis))
                  + " repeat. A table with a value in each row needs a column that names the spectra,"
                  + " and one column of values, headed 'value' or 'reflectance'");
    }
    return Optional.empty();
  }

  /** The rows of each spectrum, by what its key columns say. */
  private Map<List<String>, int[]> grouped(int[] keys) {
    Map<List<String>, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int i = 0; i < rows.length; i++) {
      int row = rows[i];
      List<String> key = IntStream.of(keys).mapToObj(v -> sheet.text(v, row)).toList();
      groups.computeIfAbsent(key, first -> IntStream.builder()).add(i);
      if (groups.size() > Limits.BANDS) {
        throw CsvLibrary.tooManySpectra(sheet);
      }
    }
    Map<List<String>, int[]> spectra = new LinkedHashMap<>();
    groups.forEach((key, own) -> spectra.put(key, own.build().toArray()));
    return spectra;
  }

  /** Whether a column numbers the rows or the bands. */
  private boolean isAboutRows(int vector) {
    String label = label(sheet, vector);
    double[] values = sheet.numbers(vector, rows);
    return Labels.isBand(label)
        || Labels.isWidth(label)
        || (Labels.isIndex(label)
            && Axes.isWhole(values)
            && Axes.distinct(values) == values.length);
  }

  private boolean isKey(int vector) {
    String label = label(sheet, vector);
    return sheet.isTextVector(vector)
        || ((Labels.isMetadata(label) || label.equals("variable"))
            && isRepeated(sheet.numbers(vector, rows)));
  }

  private static boolean isRepeated(double[] values) {
    return 4 * Axes.distinct(values) <= 3L * values.length;
  }

  /** Two spectra cover much the same range, and two detectors do not. */
  private static boolean overlap(double[] a, double[] b) {
    double shared = Math.min(Axes.peak(a), Axes.peak(b)) - Math.max(least(a), least(b));
    return 2 * shared > Axes.peak(a) - least(a);
  }

  private static double least(double[] values) {
    return values[Spectra.argmax(Spectra.scaled(values, -1))];
  }

  private Library join(
      Map<List<String>, int[]> spectra, List<double[]> axes, int[] keys, int value) {
    Attributes attributes =
        new Attributes(
            IntStream.range(0, keys.length)
                .mapToObj(
                    k ->
                        new Attributes.Attribute(
                            label(sheet, keys[k]),
                            spectra.keySet().stream().map(key -> key.get(k)).toList(),
                            sheet.isTextVector(keys[k]),
                            true))
                .toList(),
            false,
            spectra.size());
    Location file = sheet.grid().file();
    List<String> names = attributes.names();
    String title =
        label(sheet, axis) + " " + Tag.of(sheet.text(axis, rows[0])).map(Tag::suffix).orElse("");
    List<Library> parts = new ArrayList<>();
    for (int[] own : spectra.values()) {
      int[] positions = IntStream.of(own).map(i -> rows[i]).toArray();
      for (int position : positions) {
        if (sheet.isWord(value, position)) {
          throw sheet.notANumber(value, position);
        }
      }
      parts.add(
          new Bands(
                  title,
                  axes.get(parts.size()),
                  sheet.isTextVector(axis)
                      ? IntStream.of(positions).mapToObj(p -> sheet.text(axis, p)).toList()
                      : List.of())
              .library(
                  file,
                  List.of(names.get(parts.size())),
                  new double[][] {sheet.numbers(value, positions)}));
    }
    return Library.joined(file, parts).with(attributes.metadata());
  }
}

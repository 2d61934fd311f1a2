package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.library.Axes;
import io.unmix.internal.math.bands.WavelengthLabel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts each label of a header above its own column. R writes none for the row names, NumPy puts a
 * '#' in front, and where spaces separate the cells a unit is a cell of its own.
 */
final class Headers {
  private static final Pattern UNIT = Pattern.compile("\\(.*\\)|\\[.*]");

  private final Map<Long, Delimited.Row> fitted = new HashMap<>();

  Headers(List<Delimited.Row> sample, NumberStyle style, boolean spaced) {
    int[] counts =
        sample.stream()
            .mapToInt(row -> (int) Arrays.stream(row.cells()).filter(style::matches).count())
            .toArray();
    int most = IntStream.of(counts).max().orElse(0);
    int[] full = IntStream.range(0, counts.length).filter(i -> 2 * counts[i] > most).toArray();
    if (full.length == 0) {
      return;
    }
    int width = sample.get(full[full.length / 2]).cells().length;
    int first =
        IntStream.of(full).filter(i -> sample.get(i).cells().length == width).min().orElseThrow();
    List<Delimited.Row> body = sample.subList(first, full[full.length - 1] + 1);
    for (int i = 0; i < first; i++) {
      Delimited.Row row = sample.get(i);
      List<String> labels =
          spaced ? joined(row.cells(), width) : new ArrayList<>(List.of(row.cells()));
      if (labels.size() > width && labels.get(0).startsWith("#")) {
        // Renishaw's WiRE aligns its labels with further tabs.
        labels = new ArrayList<>(Stream.of(String.join("\t", labels).split("\t+")).toList());
      }
      boolean underHeader = i > 0 && sample.get(i - 1).cells().length >= width && counts[i] > 0;
      if (i == first - 1
          && width > 2
          && !underHeader
          && labels.size() == width - 1
          && hasRowNames(labels, body, style)) {
        labels.add(0, "");
      }
      fitted.put(row.line(), new Delimited.Row(row.line(), labels.toArray(String[]::new)));
    }
  }

  Delimited.Row fit(Delimited.Row row) {
    return fitted.getOrDefault(row.line(), row);
  }

  private static List<String> joined(String[] cells, int width) {
    List<String> labels = new ArrayList<>(List.of(cells));
    if (labels.size() > width && labels.get(0).matches("[#%;]+")) {
      labels.remove(0);
    }
    for (int i = labels.size() - 1; i > 0 && labels.size() > width; i--) {
      if (UNIT.matcher(labels.get(i)).matches()) {
        labels.set(i - 1, labels.get(i - 1) + " " + labels.remove(i));
      }
    }
    return labels;
  }

  /** Whether the label that a header lacks is that of the first column, and not of the last. */
  private static boolean hasRowNames(
      List<String> labels, List<Delimited.Row> body, NumberStyle style) {
    if (column(body, labels.size()).stream().allMatch(String::isEmpty)) {
      return false;
    }
    double[] first = column(body, 0).stream().mapToDouble(style::parse).toArray();
    double[] second = column(body, 1).stream().mapToDouble(style::parse).toArray();
    String label = labels.get(0);
    if (Double.isNaN(first[0])) {
      // Above names, "class" is their own label unless there are more words beside them.
      return Double.isNaN(second[0]) || !Labels.isIdentifier(label);
    }
    if (WavelengthLabel.isAxis(label)) {
      return Axes.isWhole(first) && Axes.isAxis(second) && (first[0] < 300 || second[0] >= 300);
    }
    if (Labels.isBand(label)) {
      return Axes.counts(first) && Axes.isWhole(second) && Axes.isAxis(second);
    }
    // A row of numbers may be data that lacks its last value.
    return labels.stream().allMatch(cell -> style.matches(cell) || NumberStyle.missing(cell))
        ? Axes.counts(first) && first[0] == 1 && !label.equals("0")
        : Axes.isWhole(first) || Axes.isAxis(first);
  }

  private static List<String> column(List<Delimited.Row> rows, int column) {
    return rows.stream()
        .map(row -> column < row.cells().length ? row.cells()[column] : "")
        .toList();
  }
}

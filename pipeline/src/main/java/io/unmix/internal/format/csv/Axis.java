package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.math.bands.WavelengthLabel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A column of a table, read as its list of bands.
 *
 * @param column -1 if the table has no such column
 * @param rows those that are bands, in the order of the bands
 * @param values their wavelengths or numbers; none if they have only names
 * @param tag the form of their labels
 */
record Axis(Table table, int column, int[] rows, double[] values, Tag tag) {
  /** Fewer labels of a second form are metadata, such as depth_1 to depth_3. */
  private static final int LEAST_OF_SECOND_FORM = 5;

  /** A shorter run of consecutive numbers is one of samples or years, not of nanometres. */
  private static final int LONGEST_RUN_OF_IDS = 50;

  private static final double SHORTEST_MICROMETRES = 0.2;
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#\\S+[!?]|#{3,}");

  private record Label(int row, Tag tag, String text) {}

  /**
   * The bands are the column's numbers, or its labels of the commonest form, such as X450 or B2.
   * Without those they are the longest run of rows that are not known to be metadata.
   */
  static Axis in(Table table, int column) {
    List<Label> labels = column < 0 ? List.of() : labels(table, column);
    Map<String, Long> forms =
        labels.stream()
            .filter(label -> Double.isFinite(label.tag.number()))
            .collect(
                Collectors.groupingBy(
                    label -> label.tag.prefix(), LinkedHashMap::new, Collectors.counting()));
    long most = forms.values().stream().reduce(0L, Math::max);
    Tag usual =
        labels.stream()
            .map(Label::tag)
            .filter(
                tag ->
                    Double.isFinite(tag.number()) && forms.getOrDefault(tag.prefix(), 0L) == most)
            .min(Comparator.comparing(tag -> !tag.isBare()))
            .orElse(Tag.NONE);
    List<Label> bands =
        inOrder(labels.stream().filter(label -> isLike(label, usual, forms)).toList());
    boolean colours = labels.stream().anyMatch(label -> Labels.isColour(label.text));
    if (most == 0
        || !(usual.isBare()
            || (most > 1 && usual.suitsWavelength())
            || (2 * bands.size() > labels.size() && !colours))) {
      return new Axis(table, column, longestRun(table, column), new double[0], Tag.NONE);
    }
    double[] values = bands.stream().mapToDouble(label -> label.tag.number()).toArray();
    // Labels such as B8 and B8A are bands, but do not number them.
    return new Axis(
        table,
        column,
        bands.stream().mapToInt(Label::row).toArray(),
        usual.isBare() || Axes.isAxis(values) ? values : new double[0],
        usual);
  }

  /** The cells of a column that could label a band. */
  private static List<Label> labels(Table table, int column) {
    List<Label> labels = new ArrayList<>();
    for (int row : table.body()) {
      double number = table.number(row, column);
      String text = table.text(row, column);
      if (table.isTextRow(row)) {
        continue;
      }
      if (!Double.isNaN(number)) {
        labels.add(new Label(row, new Tag("", number, ""), text));
      } else if (table.isTextColumn(column) && !Labels.isMetadata(text)) {
        labels.add(new Label(row, Tag.of(text).orElse(Tag.NONE), text));
      }
    }
    return labels;
  }

  /** "15N" is no band among plain numbers, but "B8A" and "nir" are among B1 to B12. */
  private static boolean isLike(Label label, Tag usual, Map<String, Long> forms) {
    Tag tag = label.tag;
    if (usual.isOfBand() && (tag.isOfBand() || Labels.isColour(label.text))) {
      return true;
    }
    if (tag.prefix().isEmpty()) {
      return usual.prefix().isEmpty()
          && (tag.suffix().equals(usual.suffix()) || WavelengthLabel.hintsAtAxis(tag.suffix()));
    }
    return Double.isFinite(tag.number())
        && (tag.prefix().equals(usual.prefix())
            || (!usual.isBare() && forms.getOrDefault(tag.prefix(), 0L) >= LEAST_OF_SECOND_FORM));
  }

  /** Earth Engine and pivots sort labels as text, which puts B11 before B2 and 1000 before 350. */
  private static List<Label> inOrder(List<Label> labels) {
    boolean alphabetical =
        labels.size() > 4
            && labels.stream().map(label -> label.tag.prefix()).distinct().count() == 1
            && IntStream.range(1, labels.size())
                .allMatch(i -> labels.get(i - 1).text.compareTo(labels.get(i).text) < 0)
            && !Axes.isAxis(labels.stream().mapToDouble(label -> label.tag.number()).toArray());
    return alphabetical
        ? labels.stream().sorted(Comparator.comparingDouble(label -> label.tag.number())).toList()
        : labels;
  }

  private static int[] longestRun(Table table, int column) {
    List<Integer> best = List.of();
    List<Integer> run = new ArrayList<>();
    for (int row : table.body()) {
      String key = column < 0 ? "" : table.text(row, column);
      if (table.isTextRow(row) && table.turned()) {
        run = new ArrayList<>();
      } else if (key.isEmpty() ? column < 0 || row > 0 : !Labels.isAboutSpectra(key)) {
        run.add(row);
      }
      best = run.size() >= best.size() ? run : best;
    }
    return best.stream().mapToInt(row -> row).toArray();
  }

  /** The words above it. */
  List<String> titles() {
    return column < 0 ? List.of() : table.titles(column);
  }

  boolean isTitled(Predicate<String> meaning) {
    return titles().stream().anyMatch(meaning);
  }

  /** Whether it numbers things from near the start, and so lists no wavelengths. */
  boolean isCounting() {
    return Axes.isWhole(values) && (values.length == 0 || Axes.least(values) < 200);
  }

  /** Whether its numbers are of the size of wavelengths, in any order. */
  boolean areLikeWavelengths() {
    return !isCounting()
        && values[0] >= SHORTEST_MICROMETRES
        && !(Axes.areConsecutive(values) && values.length < LONGEST_RUN_OF_IDS);
  }

  boolean couldBeWavelengths() {
    return Axes.isAxis(values) && areLikeWavelengths();
  }

  /** Whether its cells are codes such as B2, or colours. Paints are red, green and blue too. */
  boolean namesBands() {
    List<String> names = table.texts(rows, column);
    return (tag.isOfBand() && 2 * rows.length > labels(table, column).size())
        || (2 * names.stream().filter(Labels::isColour).count() > names.size()
            && names.stream().anyMatch(Labels::isInfrared));
  }

  Bands bands() {
    Stream<String> units =
        titles().stream()
            .filter(t -> WavelengthLabel.hintsAtAxis(t) || !WavelengthLabel.unit(t).isEmpty());
    boolean named = column >= 0 && IntStream.of(rows).allMatch(row -> table.isWord(row, column));
    return new Bands(
        Stream.concat(units, Stream.of(tag.prefix(), tag.suffix()))
            .collect(Collectors.joining(" "))
            .strip(),
        values,
        named ? table.texts(rows, column) : List.of());
  }

  /** Refuses values of some spectra that lie between or beside the bands, and have no band. */
  void requireBandsFor(int[] spectra) {
    int[] own = IntStream.of(rows).sorted().toArray();
    for (int row : values.length == 0 ? new int[0] : table.body()) {
      if (Arrays.binarySearch(own, row) >= 0) {
        continue;
      }
      boolean between = row > own[0] && row < own[own.length - 1];
      String key = table.text(row, column);
      if (table.isTextRow(row)) {
        if (between && Tag.of(key).isPresent()) {
          table.requireNumbers(new int[] {row}, spectra);
        }
      } else if (IntStream.of(spectra).anyMatch(c -> !Double.isNaN(table.number(row, c)))
          && !(between ? !key.isEmpty() && Labels.isMetadata(key) : describes(row, spectra))) {
        throw table
            .file()
            .refuse(
                Text.format(
                    "%s has values, but %sno wavelength or band number like the others. Correct it",
                    table.place(row), key.isEmpty() ? "" : Text.quote(key) + " is "));
      }
    }
  }

  /** Whether numbers before or after the bands are metadata, and no band with a flawed label. */
  private boolean describes(int row, int[] spectra) {
    String key = table.text(row, column);
    if (key.isEmpty()) {
      // Row numbers and a spreadsheet's sums need have no label.
      return IntStream.range(0, row).allMatch(above -> table.text(above, column).isEmpty())
          || IntStream.of(spectra)
              .allMatch(c -> Statistics.isSum(table.number(row, c), table.numbers(rows, c)));
    }
    return table.isWord(row, column)
        && !SPREADSHEET_ERROR.matcher(key).matches()
        && (table.turned() || !key.matches("\\d.*|\\D*[1-9]\\d\\d.*"));
  }
}

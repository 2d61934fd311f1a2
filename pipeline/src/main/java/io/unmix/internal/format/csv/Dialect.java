package io.unmix.internal.format.csv;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.NumberStyle;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Settles the separator and the decimal mark of a text file, and reads its cells with them. */
final class Dialect {
  /** In order of preference. A space comes after all of them. */
  private static final String MARKS = "\t;,|";

  private static final Pattern WHOLE_PAIR = Pattern.compile("-?\\d+,-?\\d+");
  private static final Pattern NUMBERS_IN_A_ROW =
      Pattern.compile("[-+.,\\deE]++(?:\\h++[-+.,\\deE]++)++");

  private Dialect() {}

  /** All cells of a table of numbers. */
  static Cells read(Delimited text) throws IOException {
    char separator = text.declaredSeparator().orElse(ofNumbers(text));
    List<Delimited.Row> sample = text.sample(separator);
    StyleTally first = StyleTally.of(sample);
    Headers headers = new Headers(sample, first.best(), separator == ' ');
    if (first.ambiguous().isEmpty()) {
      // One pass is enough, unless a later row has a number in another style.
      Cells cells = new Cells(text.file(), first.best(), separator);
      if (text.forEach(
          separator, row -> cells.add(headers.fit(row)) || cells.rows() <= sample.size())) {
        return cells;
      }
    }
    StyleTally all = new StyleTally();
    text.forAll(separator, all::add);
    Cells cells = new Cells(text.file(), all.unambiguous(text.file()), separator);
    text.forAll(separator, row -> cells.add(headers.fit(row)));
    return cells;
  }

  /** The separator under which most of the text is numbers. */
  private static char ofNumbers(Delimited text) throws IOException {
    Map<Character, List<Delimited.Row>> cuts = cuts(text, MARKS + " ");
    List<Delimited.Row> spaced = Objects.requireNonNull(cuts.remove(' '));
    Map.Entry<Character, List<Delimited.Row>> best =
        Collections.max(cuts.entrySet(), Comparator.comparingDouble(cut -> score(cut.getValue())));
    List<Delimited.Row> rows = best.getValue();
    NumberStyle style = StyleTally.of(rows).best();
    double most = score(rows);
    double bySpaces = score(spaced);
    if (Math.max(most, bySpaces) == 0 || isTwoWholeColumns(cuts.getOrDefault(',', rows))) {
      return ',';
    }
    // Spaces also find the numbers in names such as "soil 1", which is no reason to cut there.
    if (2 * spaced.stream().filter(row -> row.cells().length > 1).count() > spaced.size()
        && bySpaces >= most
        && (bySpaces > 2 * most
            || leavesNumbersTogether(rows, style)
            || (best.getKey() == ',' && style == NumberStyle.GROUPED_POINT && bySpaces == most))) {
      return ' ';
    }
    // 450,123,456 is a row of three numbers sooner than a column of millions.
    boolean grouped =
        rows.stream().allMatch(row -> row.cells().length == 1)
            && style == NumberStyle.GROUPED_POINT;
    return grouped ? ',' : best.getKey();
  }

  /** For a table of words: the separator that cuts most rows to one width. */
  static char ofWords(Delimited text) throws IOException {
    return text.declaredSeparator()
        .orElse(
            Collections.max(
                    cuts(text, MARKS).entrySet(),
                    Comparator.comparingLong(cut -> evenRows(cut.getValue())))
                .getKey());
  }

  private static long evenRows(List<Delimited.Row> rows) {
    int width = rows.isEmpty() ? 0 : rows.get(rows.size() / 2).cells().length;
    return rows.stream().filter(row -> width > 1 && row.cells().length == width).count();
  }

  /** The first rows under each of some separators. */
  private static Map<Character, List<Delimited.Row>> cuts(Delimited text, String separators)
      throws IOException {
    Map<Character, List<Delimited.Row>> cuts = new LinkedHashMap<>();
    for (char separator : separators.toCharArray()) {
      try {
        cuts.put(separator, text.sample(separator));
      } catch (BadInputException e) {
        // The wrong separator can overrun a limit. If the right one does, reading will say so.
        cuts.put(separator, List.of());
      }
    }
    return cuts;
  }

  /** The length of the numbers in a row, on average; cutting at decimal commas lowers it. */
  private static double score(List<Delimited.Row> rows) {
    NumberStyle style = StyleTally.of(rows).best();
    return rows.stream()
            .flatMap(row -> Arrays.stream(row.cells()))
            .filter(cell -> style.matches(StyleTally.withoutPercent(cell)))
            .mapToDouble(cell -> cell.length() + 1)
            .sum()
        / Math.max(1, rows.size());
  }

  private static boolean leavesNumbersTogether(List<Delimited.Row> rows, NumberStyle style) {
    Predicate<String> uncut =
        cell -> !style.matches(cell) && NUMBERS_IN_A_ROW.matcher(cell).matches();
    long flawed =
        rows.stream()
            .filter(row -> row.cells().length == 1 || Arrays.stream(row.cells()).anyMatch(uncut))
            .count();
    return 2 * flawed > rows.size();
  }

  /** Rows like 450,12 are no decimals under a header of two names, or if the 450 keeps rising. */
  private static boolean isTwoWholeColumns(List<Delimited.Row> byCommas) {
    List<Delimited.Row> pairs =
        byCommas.stream()
            .filter(row -> WHOLE_PAIR.matcher(String.join(",", row.cells())).matches())
            .toList();
    if (pairs.size() < 2 || 2 * pairs.size() <= byCommas.size()) {
      return false;
    }
    int top = byCommas.indexOf(pairs.get(0));
    double[] first =
        pairs.stream().mapToDouble(row -> Double.parseDouble(row.cells()[0])).toArray();
    return (top > 0 && byCommas.get(top - 1).cells().length == 2)
        || (pairs.size() > 2
            && IntStream.range(1, first.length).allMatch(i -> first[i] > first[i - 1]));
  }
}

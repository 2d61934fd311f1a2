package io.unmix.internal.format.csv;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.StringReader;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cells of a delimited text file, with its separator and its number style detected.
 *
 * @param rows those that are neither blank nor comments, without trailing empty cells
 */
record Grid(Location file, List<Row> rows, NumberStyle style) {
  /** In order of preference. A space stands for any run of spaces and tabs. */
  private static final String SEPARATORS = "\t;,| ";

  private static final int DETECTION_LINES = 60;
  private static final int MOST_COLUMNS = 4 * Limits.BANDS;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\n");
  private static final Pattern PADDING = Pattern.compile("^[\\h\\u200b]++|[\\h\\u200b]{1,99}+$");
  private static final Pattern FULL_WIDTH_NUMBER = Pattern.compile("[\\uff0b-\\uff19]+");
  private static final Pattern WHOLE_PAIR = Pattern.compile("-?\\d+,-?\\d+");
  private static final Pattern THOUSANDS_OR_DECIMALS = Pattern.compile("-?[1-9]\\d{0,2},\\d{3}");

  /** One row, and the line of the file on which it ends. */
  record Row(long line, String[] cells) {
    String cell(int column) {
      return column < cells.length ? cells[column] : "";
    }
  }

  static Grid read(Location file) throws IOException {
    String text = Text.decode(file.readAll(Limits.TEXT_BYTES, "a CSV file"));
    if (text.indexOf('\0') >= 0) {
      throw file.refuse("this is not a text file, nor any other format that Unmix reads here");
    }
    Matcher declared = DECLARED.matcher(text);
    String separators = declared.lookingAt() ? declared.group(1) : SEPARATORS;
    char separator = separators.charAt(0);
    double most = -1;
    for (char candidate : separators.toCharArray()) {
      double score = score(file, text, candidate);
      if (score > most) {
        most = score;
        separator = candidate;
      }
    }
    List<Row> rows = parse(file, text, separator, Integer.MAX_VALUE);
    if (!declared.lookingAt() && isTwoWholeColumns(rows)) {
      rows = parse(file, text, ',', Integer.MAX_VALUE);
    }
    Grid grid = new Grid(file, rows, bestStyle(rows));
    grid.refuseAmbiguousCommas();
    return grid;
  }

  /** Rows like 450,12 are no decimals under a header of two names, or if the 450 keeps rising. */
  private static boolean isTwoWholeColumns(List<Row> rows) {
    if (rows.size() < 3
        || !rows.stream().allMatch(row -> row.cells.length == 1)
        || !cells(rows).skip(1).allMatch(WHOLE_PAIR.asMatchPredicate())) {
      return false;
    }
    double[] first =
        cells(rows)
            .skip(1)
            .mapToDouble(cell -> Double.parseDouble(cell.substring(0, cell.indexOf(','))))
            .toArray();
    String top = rows.get(0).cell(0);
    return top.contains(",")
        && (!WHOLE_PAIR.matcher(top).matches()
            || IntStream.range(1, first.length).allMatch(i -> first[i] > first[i - 1]));
  }

  /** The share of the first rows' cells that are numbers; cutting at decimal commas lowers it. */
  private static double score(Location file, String text, char separator) {
    List<Row> rows;
    try {
      rows = parse(file, text, separator, DETECTION_LINES);
    } catch (BadInputException e) {
      return 0;
    }
    NumberStyle style = bestStyle(rows);
    return rows.stream()
        .mapToDouble(
            row ->
                Arrays.stream(row.cells).filter(style::matches).mapToInt(c -> c.length() + 1).sum())
        .sum();
  }

  private static NumberStyle bestStyle(List<Row> rows) {
    long[] matches = new long[NumberStyle.values().length];
    List<String> others = cells(rows).filter(cell -> !NumberStyle.POINT.matches(cell)).toList();
    if (others.stream()
        .noneMatch(c -> Arrays.stream(NumberStyle.values()).anyMatch(s -> s.matches(c)))) {
      return NumberStyle.POINT;
    }
    Arrays.setAll(matches, i -> cells(rows).filter(NumberStyle.values()[i]::matches).count());
    return NumberStyle.values()[Spectra.argmax(Arrays.stream(matches).asDoubleStream().toArray())];
  }

  private static Stream<String> cells(List<Row> rows) {
    return rows.stream().flatMap(row -> Arrays.stream(row.cells));
  }

  private void refuseAmbiguousCommas() {
    if (style != NumberStyle.COMMA) {
      return;
    }
    List<String> withComma = cells(rows).filter(c -> c.contains(",") && style.matches(c)).toList();
    if (withComma.stream().allMatch(THOUSANDS_OR_DECIMALS.asMatchPredicate())) {
      throw file.refuse(
          "the comma in "
              + Text.quote(withComma.get(0))
              + " could mark decimals or thousands. Save the file with decimal points and no thousands separator");
    }
  }

  private static List<Row> parse(Location file, String text, char separator, int limit) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setMaxColumns(MOST_COLUMNS);
    settings.setMaxCharsPerColumn(-1);
    settings.setReadInputOnSeparateThread(false);
    CsvParser parser = new CsvParser(settings);
    List<Row> rows = new ArrayList<>();
    try {
      parser.beginParsing(new StringReader(separator == ' ' ? text.replace('\t', ' ') : text));
      for (String[] cells = parser.parseNext();
          cells != null && rows.size() < limit;
          cells = parser.parseNext()) {
        String[] tidy = tidy(cells, separator == ' ');
        if (tidy.length > 0 && !isComment(tidy)) {
          rows.add(new Row(parser.getContext().currentLine(), tidy));
        }
      }
    } catch (TextParsingException e) {
      throw file.refuse(
          "line " + (e.getLineIndex() + 1) + " is past the limit of " + MOST_COLUMNS + " columns");
    } finally {
      parser.stopParsing();
    }
    return rows;
  }

  private static String[] tidy(String[] cells, boolean dropEmpty) {
    String[] tidy =
        Arrays.stream(cells)
            .map(cell -> cell == null ? "" : narrow(PADDING.matcher(cell).replaceAll("")))
            .filter(cell -> !(dropEmpty && cell.isEmpty()))
            .toArray(String[]::new);
    int length = tidy.length;
    while (length > 0 && tidy[length - 1].isEmpty()) {
      length--;
    }
    return Arrays.copyOf(tidy, length);
  }

  /** NumPy writes its header row behind a '#', so only a lone cell is surely a comment. */
  private static boolean isComment(String[] cells) {
    return cells.length == 1 && cells[0].startsWith("#");
  }

  private static String narrow(String cell) {
    return FULL_WIDTH_NUMBER.matcher(cell).matches()
        ? Normalizer.normalize(cell, Normalizer.Form.NFKC)
        : cell;
  }
}

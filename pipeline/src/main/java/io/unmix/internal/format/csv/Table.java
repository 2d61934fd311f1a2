package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The block of numbers in a grid, with the labels around it.
 *
 * @param header the labels above the numeric columns, or none
 * @param labels the text in front of each row, or none
 * @param values by row, then column; NaN where one is missing
 */
record Table(List<String> header, List<String> labels, double[][] values) {
  /**
   * Finds the block. Titles above it and notes below it are passed over; a flaw in it is refused.
   */
  static Table of(Grid grid) {
    NumberStyle style = grid.style();
    List<Grid.Row> rows = grid.rows();
    int[] counts =
        rows.stream()
            .mapToInt(r -> (int) Arrays.stream(r.cells()).filter(style::matches).count())
            .toArray();
    int most = Arrays.stream(counts).max().orElse(0);
    if (most == 0) {
      throw grid.file().refuse("holds no numbers. Expected a table of spectra");
    }
    int[] full = IntStream.range(0, counts.length).filter(i -> 2 * counts[i] > most).toArray();
    int first = full[0];
    int last = full[full.length - 1];
    int[] columns =
        numericColumns(
            style, Arrays.stream(full).skip(full.length > 1 ? 1 : 0).mapToObj(rows::get).toList());
    // A row at either end with most values missing is still data if it starts like the others.
    while (last + 1 < rows.size()
        && counts[last + 1] > 0
        && style.matches(rows.get(last + 1).cell(columns[0]))) {
      last++;
    }
    while (first > 0
        && isData(rows.get(first - 1), columns, style)
        && counts[first - 1] > 0
        && first > 1) {
      first--;
    }
    boolean headed = first < last && !isData(rows.get(first), columns, style);
    if (headed && first > 0 && counts[first - 1] == 0 && labelsAll(rows.get(first - 1), columns)) {
      // Under a full row of words, a row of mostly numbers is flawed data rather than a header.
      headed = false;
    }
    List<Grid.Row> body = rows.subList(headed ? first + 1 : first, last + 1);
    Optional<Grid.Row> header =
        headed ? Optional.of(rows.get(first)) : headerAbove(rows, first, columns);
    header.ifPresent(row -> checkWidth(grid, row, body, columns));
    return new Table(
        header.map(row -> Arrays.stream(columns).mapToObj(row::cell).toList()).orElse(List.of()),
        labels(body, columns[0]),
        body.stream().map(row -> values(grid, row, columns)).toArray(double[][]::new));
  }

  /** The last run of columns in which numbers outnumber words. Empty columns are left out. */
  private static int[] numericColumns(NumberStyle style, List<Grid.Row> rows) {
    int width = rows.stream().mapToInt(row -> row.cells().length).max().orElse(0);
    int[] numbers = new int[width];
    int[] words = new int[width];
    for (Grid.Row row : rows) {
      for (int c = 0; c < row.cells().length; c++) {
        if (style.matches(row.cell(c))) {
          numbers[c]++;
        } else if (!NumberStyle.missing(row.cell(c))) {
          words[c]++;
        }
      }
    }
    int end = width;
    while (end > 1 && (numbers[end - 1] == 0 || words[end - 1] > numbers[end - 1])) {
      end--;
    }
    int start = end - 1;
    while (start > 0 && words[start - 1] <= numbers[start - 1]) {
      start--;
    }
    int from = start;
    int last = end - 1;
    return IntStream.range(from, end)
        .filter(c -> c == last || rows.stream().anyMatch(row -> !row.cell(c).isEmpty()))
        .toArray();
  }

  private static boolean isData(Grid.Row row, int[] columns, NumberStyle style) {
    return !row.cell(columns[0]).isEmpty()
        && Arrays.stream(columns)
            .mapToObj(row::cell)
            .allMatch(cell -> style.matches(cell) || NumberStyle.missing(cell));
  }

  private static boolean labelsAll(Grid.Row row, int[] columns) {
    return 2 * Arrays.stream(columns).filter(c -> !row.cell(c).isEmpty()).count() > columns.length;
  }

  /** The nearest full row above the numbers, or the one before it if that is a row of units. */
  private static Optional<Grid.Row> headerAbove(List<Grid.Row> rows, int first, int[] columns) {
    if (first == 0 || !labelsAll(rows.get(first - 1), columns)) {
      return Optional.empty();
    }
    Grid.Row nearest = rows.get(first - 1);
    boolean units =
        first > 1
            && columns.length > 2
            && Arrays.stream(columns).skip(1).mapToObj(nearest::cell).distinct().count() == 1
            && labelsAll(rows.get(first - 2), columns);
    return Optional.of(units ? rows.get(first - 2) : nearest);
  }

  private static void checkWidth(Grid grid, Grid.Row header, List<Grid.Row> body, int[] columns) {
    int width = columns[columns.length - 1] + 1;
    if (header.cell(width - 1).isEmpty() && header.cells().length < width - 1) {
      throw grid.file()
          .refuse(
              "the header on line "
                  + header.line()
                  + " has "
                  + header.cells().length
                  + " columns, but the rows from line "
                  + body.get(0).line()
                  + " have up to "
                  + width
                  + ". Check the separators and the decimal marks");
    }
  }

  private static List<String> labels(List<Grid.Row> body, int firstNumeric) {
    // Of several text columns, such as a class and a name, the most specific names the rows.
    return IntStream.range(0, firstNumeric)
        .mapToObj(c -> body.stream().map(row -> row.cell(c)).toList())
        .filter(column -> column.stream().anyMatch(cell -> !cell.isEmpty()))
        .max(
            Comparator.comparingLong(
                column ->
                    column.stream().filter(c -> !NumberStyle.POINT.matches(c)).distinct().count()))
        .orElse(List.of());
  }

  private static double[] values(Grid grid, Grid.Row row, int[] columns) {
    double[] values = new double[columns.length];
    for (int i = 0; i < columns.length; i++) {
      String cell = row.cell(columns[i]);
      values[i] = grid.style().parse(cell);
      if (Double.isNaN(values[i]) && !NumberStyle.missing(cell)) {
        throw grid.file()
            .refuse(
                "line "
                    + row.line()
                    + ", column "
                    + (columns[i] + 1)
                    + ": "
                    + Text.quote(cell)
                    + " is not a number like the others. Correct it, or leave it empty");
      }
    }
    return values;
  }
}

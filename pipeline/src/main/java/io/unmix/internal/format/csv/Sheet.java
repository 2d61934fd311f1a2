package io.unmix.internal.format.csv;

import io.unmix.error.BadInputException;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Statistics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The table in a grid, read one way. A vector is a column if the bands run down, and else a row: it
 * is a spectrum, or says something about the bands. A position along it is a band, or says
 * something about the spectra.
 *
 * @param first the grid's row on which the table starts
 * @param footer how many of its last rows are labelled as totals or the like, and so are no bands
 * @param columns the grid's columns that are not empty
 * @param textRows the rows of labels, counted from {@code first}
 * @param textColumns the columns of labels, as indices into {@code columns}
 */
record Sheet(
    Grid grid,
    int first,
    int rows,
    int footer,
    int[] columns,
    BitSet textRows,
    BitSet textColumns,
    boolean down) {

  /** Finds the table between titles and notes, and reads it with the bands running down. */
  static Sheet of(Grid grid) {
    int[] full = grid.fullRows();
    Census census = Census.below(grid, full);
    int[] columns =
        IntStream.range(0, census.width()).filter(c -> census.filled()[c] > 0).toArray();
    int[] numeric =
        IntStream.of(columns).filter(c -> !census.isText(c) && census.numbers()[c] > 0).toArray();
    if (numeric.length == 0) {
      throw grid.file().refuse("has no column of numbers. Expected a table of spectra");
    }
    int last = full[full.length - 1];
    while (last + 1 < grid.rows() && continues(grid, last + 1, numeric)) {
      last++;
    }
    int first = top(grid, full[0], numeric, census.width());
    BitSet textRows = new BitSet();
    for (int row = first; row <= last; row++) {
      textRows.set(
          row - first, isText(grid, row, numeric) || (row < full[0] && grid.numbers(row) == 0));
    }
    if (textRows.nextClearBit(0) == 0 && first < last && isHeader(grid, first, numeric)) {
      textRows.set(0);
    }
    if (textRows.get(0)) {
      grid.checkHeader(first + textRows.nextClearBit(0) - 1, numeric[numeric.length - 1] + 1);
    }
    for (int row = first + textRows.nextClearBit(0);
        row > first
            && row < last
            && (textRows.get(row - first) || isAboutSpectra(grid, row, numeric[0]));
        row++) {
      textRows.set(row - first);
    }
    BitSet textColumns = new BitSet();
    IntStream.range(0, columns.length)
        .filter(c -> census.isText(columns[c]))
        .forEach(textColumns::set);
    int footer = footer(grid, first, last, columns[0]);
    return new Sheet(grid, first, last + 1 - first, footer, columns, textRows, textColumns, true);
  }

  /** Whether a row under the header is like "year, 2013, 2014", and no band with a flawed label. */
  private static boolean isAboutSpectra(Grid grid, int row, int axis) {
    String label = grid.cells().text(row, axis);
    return grid.cells().isWord(row, axis)
        && Character.isLetter(label.charAt(0))
        && !label.matches(".*\\d[\\d.,]{2}.*");
  }

  /** A label that repeats names a spectrum with a value in each row. */
  private static int footer(Grid grid, int first, int last, int column) {
    int end = last;
    while (end > first + 1 && Statistics.isName(grid.cells().text(end, column))) {
      String label = grid.cells().text(end, column);
      if (IntStream.range(first, end)
          .anyMatch(row -> grid.cells().text(row, column).equals(label))) {
        break;
      }
      end--;
    }
    return last - end;
  }

  /** Whether a row with few numbers is still one of the table, and no note. */
  private static boolean continues(Grid grid, int row, int[] numeric) {
    return grid.isNumber(row, numeric[0])
        || (grid.numbers(row) > 0
            && IntStream.of(numeric).noneMatch(c -> grid.cells().isWord(row, c)));
  }

  /** The first row of labels, or else of numbers. */
  private static int top(Grid grid, int full, int[] numeric, int width) {
    int sparse = full;
    while (sparse > 0
        && !isHeader(grid, sparse, numeric)
        && continues(grid, sparse - 1, numeric)
        && !isHeader(grid, sparse - 1, numeric)) {
      sparse--;
    }
    // pandas puts the name of its index on a row of its own.
    boolean indexName =
        sparse > 1 && grid.length(sparse - 1) == 1 && grid.cells().width(sparse - 1) >= width;
    int below = indexName ? sparse - 1 : sparse;
    int first = below;
    while (first > 0 && isLabels(grid, first - 1, numeric, width)) {
      first--;
    }
    if (first < below) {
      return first;
    }
    // With no header above it, a lone number is a title.
    return IntStream.range(sparse, full)
            .filter(row -> grid.numbers(row) < 2)
            .max()
            .orElse(sparse - 1)
        + 1;
  }

  private static boolean isLabels(Grid grid, int row, int[] numeric, int width) {
    // A title or a name with spaces in it has more words than there are columns.
    if (grid.spaced() && grid.cells().width(row) > width) {
      return false;
    }
    int[] named = numeric.length == 2 ? new int[] {numeric[1]} : numeric;
    return 2 * IntStream.of(named).filter(c -> !grid.cells().isEmpty(row, c)).count()
            >= named.length
        || (grid.cells().width(row) >= width
            && (Labels.isWavelength(grid.cells().text(row, 0))
                || Labels.isBand(grid.cells().text(row, 0))));
  }

  private static boolean isText(Grid grid, int row, int[] numeric) {
    int balance = 0;
    for (int column : numeric) {
      balance += grid.cells().isWord(row, column) ? 1 : grid.isNumber(row, column) ? -1 : 0;
    }
    return balance > 0;
  }

  /** Whether a row of mostly numbers labels the columns, if no other does. */
  private static boolean isHeader(Grid grid, int row, int[] numeric) {
    double[] values = IntStream.of(numeric).mapToDouble(c -> grid.cells().number(row, c)).toArray();
    boolean fractions =
        row + 1 < grid.rows()
            && IntStream.of(numeric).anyMatch(c -> grid.cells().number(row + 1, c) % 1 > 0);
    // pandas numbers its columns from 0. A column of band numbers could start so too.
    boolean counting =
        numeric[0] == 0
            && Axes.counts(values)
            && row + 1 < grid.rows()
            && grid.cells().number(row + 1, 0) != values[0] + 1
            && (values[0] == 0 || (values.length > 2 && fractions));
    boolean labelsAtEnd =
        Axes.isAxis(values)
            && IntStream.range(numeric[numeric.length - 1] + 1, grid.length(row))
                .anyMatch(c -> Labels.isIdentifier(grid.cells().text(row, c)));
    return IntStream.of(numeric).anyMatch(c -> grid.cells().isWord(row, c))
        || (numeric[0] == 0 && grid.cells().isEmpty(row, 0))
        || counting
        || labelsAtEnd;
  }

  /** This table with the roles of its rows and columns swapped. */
  Sheet turned() {
    return new Sheet(grid, first, rows, footer, columns, textRows, textColumns, !down);
  }

  int vectors() {
    return down ? columns.length : rows;
  }

  int positions() {
    return down ? rows - footer : columns.length;
  }

  boolean isTextVector(int vector) {
    return (down ? textColumns : textRows).get(vector);
  }

  boolean isTextPosition(int position) {
    return (down ? textRows : textColumns).get(position);
  }

  /** The number of positions with labels before the first with numbers. */
  int labelPositions() {
    return (down ? textRows : textColumns).nextClearBit(0);
  }

  private int row(int vector, int position) {
    return first + (down ? position : vector);
  }

  private int column(int vector, int position) {
    return columns[down ? vector : position];
  }

  double number(int vector, int position) {
    return grid.cells().number(row(vector, position), column(vector, position));
  }

  double[] numbers(int vector, int[] positions) {
    double[] numbers = new double[positions.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(vector, positions[i]);
    }
    return numbers;
  }

  String text(int vector, int position) {
    return grid.cells().text(row(vector, position), column(vector, position));
  }

  boolean isWord(int vector, int position) {
    return grid.cells().isWord(row(vector, position), column(vector, position));
  }

  /** The words in front of a vector's numbers, and at least its first cell if that is one. */
  List<String> labels(int vector) {
    int end = Math.min(positions(), Math.max(1, labelPositions()));
    while (!isTextVector(vector) && end < positions() && isWord(vector, end)) {
      end++;
    }
    return IntStream.range(0, end)
        .filter(p -> isWord(vector, p) || isTextPosition(p))
        .mapToObj(p -> text(vector, p))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  /** The labels of the rows that are totals, and of the columns that are empty. */
  List<String> unused() {
    int header = first + labelPositions() - 1;
    Stream<String> empty =
        IntStream.range(0, header < first ? 0 : grid.length(header))
            .filter(c -> Arrays.binarySearch(columns, c) < 0 && grid.cells().isWord(header, c))
            .mapToObj(c -> grid.cells().text(header, c));
    Stream<String> totals = IntStream.range(rows - footer, rows).mapToObj(row -> text(0, row));
    return Stream.concat(empty, totals).toList();
  }

  BadInputException notANumber(int vector, int position) {
    return grid.notANumber(row(vector, position), column(vector, position));
  }

  /** Where a position is, for a message. */
  String place(int position) {
    return down
        ? "line " + grid.cells().line(first + position)
        : "column " + (columns[position] + 1);
  }
}

package io.unmix.internal.format.csv;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The block of numbers in a file with the labels around it, and without titles, notes and empty
 * columns. Code is written for spectra in columns, and reads those in rows from the table {@link
 * #transposed}.
 *
 * @param first the row of the cells on which it starts
 * @param length the number of the cells' rows that it spans
 * @param kept the cells' columns that it spans
 * @param textRows which of those rows hold labels
 * @param textColumns which of those columns do
 * @param turned whether its rows are the file's columns
 */
record Table(
    Cells cells,
    int first,
    int length,
    int[] kept,
    BitSet textRows,
    BitSet textColumns,
    boolean turned) {

  /** Reads text, or the named or the only sheet of a workbook. */
  static Table read(Location file, String sheet) throws IOException {
    return Block.find(
        Workbook.claims(Head.of(file))
            ? Workbook.read(file, sheet)
            : Dialect.read(Delimited.of(file)));
  }

  Table transposed() {
    return new Table(cells, first, length, kept, textRows, textColumns, !turned);
  }

  /** Some columns of numbers alone, without a header. */
  Table only(int[] columns) {
    int[] some = IntStream.of(columns).map(column -> kept[column]).toArray();
    return new Table(cells, first, length, some, new BitSet(), new BitSet(), false);
  }

  /** With rows like "year, 2013, 2014" as part of the header, and without totals at the end. */
  Table withBandsDown() {
    BitSet labels = (BitSet) textRows.clone();
    int axis = textColumns.nextClearBit(0);
    for (int row = headerRows(); row > 0 && row < length - 1; row++) {
      // A label with a longer number in it is a band with a flaw.
      if (!isTextRow(row)
          && !(isWord(row, axis) && text(row, axis).matches("(?!.*\\d[\\d.,]{2})\\p{L}.*"))) {
        break;
      }
      labels.set(row);
    }
    int end = length;
    while (end > 2 && isTotal(end - 1)) {
      end--;
    }
    return new Table(cells, first, end, kept, labels, textColumns, false);
  }

  /** A label that repeats names a spectrum with a value in each row. */
  private boolean isTotal(int row) {
    return Statistics.isName(text(row, 0))
        && IntStream.range(0, row).noneMatch(above -> text(above, 0).equals(text(row, 0)));
  }

  Location file() {
    return cells.file();
  }

  int height() {
    return turned ? kept.length : length;
  }

  int width() {
    return turned ? length : kept.length;
  }

  boolean isTextRow(int row) {
    return (turned ? textColumns : textRows).get(row);
  }

  boolean isTextColumn(int column) {
    return (turned ? textRows : textColumns).get(column);
  }

  /** The number of rows of labels above the first of numbers. */
  int headerRows() {
    return (turned ? textColumns : textRows).nextClearBit(0);
  }

  /** The rows under those. */
  int[] body() {
    return IntStream.range(headerRows(), height()).toArray();
  }

  IntStream columns() {
    return IntStream.range(0, width());
  }

  private int storedRow(int row, int column) {
    return first + (turned ? column : row);
  }

  private int storedColumn(int row, int column) {
    return kept[turned ? row : column];
  }

  /** NaN unless the cell is a number. */
  double number(int row, int column) {
    return cells.number(storedRow(row, column), storedColumn(row, column));
  }

  double[] numbers(int[] rows, int column) {
    return IntStream.of(rows).mapToDouble(row -> number(row, column)).toArray();
  }

  /** The numbers of a column, of which none may be missing. */
  double[] complete(int[] rows, int column) {
    for (int row : rows) {
      if (Double.isNaN(number(row, column))) {
        throw notANumber(row, column);
      }
    }
    return numbers(rows, column);
  }

  String text(int row, int column) {
    return cells.text(storedRow(row, column), storedColumn(row, column));
  }

  List<String> texts(int[] rows, int column) {
    return IntStream.of(rows).mapToObj(row -> text(row, column)).toList();
  }

  boolean isWord(int row, int column) {
    return cells.isWord(storedRow(row, column), storedColumn(row, column));
  }

  /** The words above a column's numbers, and at least its first cell if that is one. */
  List<String> titles(int column) {
    int end = Math.min(height(), Math.max(1, headerRows()));
    while (!isTextColumn(column) && end < height() && isWord(end, column)) {
      end++;
    }
    return IntStream.range(0, end)
        .filter(row -> isWord(row, column) || isTextRow(row))
        .mapToObj(row -> text(row, column))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  boolean isTitled(int column, Predicate<String> meaning) {
    return titles(column).stream().anyMatch(meaning);
  }

  /** The titles of the file's columns that hold nothing else. */
  Stream<String> emptyColumns() {
    int header = first + headerRows() - 1;
    return IntStream.range(0, turned || header < first ? 0 : cells.length(header))
        .filter(c -> Arrays.binarySearch(kept, c) < 0 && cells.isWord(header, c))
        .mapToObj(c -> cells.text(header, c));
  }

  /** Refuses a word where some rows and columns meet. */
  void requireNumbers(int[] rows, int... columns) {
    for (int row : rows) {
      if (!turned && !cells.hasWord(first + row)) {
        continue;
      }
      for (int column : columns) {
        if (isWord(row, column)) {
          throw notANumber(row, column);
        }
      }
    }
  }

  BadInputException notANumber(int row, int column) {
    return file()
        .refuse(
            Text.format(
                "line %d, column %d: %s is not a number like the others. Correct it%s",
                cells.line(storedRow(row, column)),
                storedColumn(row, column) + 1,
                Text.quote(text(row, column)),
                isWord(row, column) ? ", or leave it empty" : ""));
  }

  /** Where a row is in the file, for a message. */
  String place(int row) {
    return turned ? "column " + (kept[row] + 1) : "line " + cells.line(first + row);
  }
}

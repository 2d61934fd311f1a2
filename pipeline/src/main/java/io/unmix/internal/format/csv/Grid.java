package io.unmix.internal.format.csv;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a delimited text file, with its separator and its number style detected.
 *
 * @param spaced whether spaces separate the cells, so that a name of two words is two cells
 */
record Grid(Location file, Cells cells, boolean spaced) {
  static Grid read(Location file) throws IOException {
    return read(file, "");
  }

  /** Reads text, or one sheet of a workbook. */
  static Grid read(Location file, String sheet) throws IOException {
    if (Workbook.claims(Head.of(file))) {
      return Workbook.read(file, sheet);
    }
    Delimited text = Delimited.of(file);
    char separator = Separators.ofNumbers(text);
    List<Delimited.Row> sample = text.sample(separator);
    StyleTally tally = StyleTally.of(sample);
    UnaryOperator<Delimited.Row> headers = new Headers(sample, tally.best(), separator == ' ')::fit;
    Cells cells =
        tally.ambiguous().isPresent()
            ? null
            : fill(text, separator, headers, tally.best(), sample.size());
    if (cells == null) {
      cells = fill(text, separator, headers, styleOfAll(text, separator), Integer.MAX_VALUE);
    }
    return new Grid(file, Objects.requireNonNull(cells), separator == ' ');
  }

  /** The cells; null if a row after the first {@code trusted} puts the style in doubt. */
  private static @Nullable Cells fill(
      Delimited text,
      char separator,
      UnaryOperator<Delimited.Row> headers,
      NumberStyle style,
      int trusted)
      throws IOException {
    Cells cells = new Cells(text.file(), style);
    return text.forEach(separator, row -> cells.add(headers.apply(row)) || cells.rows() <= trusted)
        ? cells
        : null;
  }

  private static NumberStyle styleOfAll(Delimited text, char separator) throws IOException {
    StyleTally tally = new StyleTally();
    text.forEach(
        separator,
        row -> {
          tally.add(row);
          return true;
        });
    return tally.unambiguous(text.file());
  }

  int rows() {
    return cells.rows();
  }

  boolean isNumber(int row, int column) {
    return !Double.isNaN(cells.number(row, column));
  }

  /** How many cells of a row are numbers. */
  int numbers(int row) {
    int count = 0;
    for (int column = 0; column < cells.width(row); column++) {
      count += isNumber(row, column) ? 1 : 0;
    }
    return count;
  }

  /** The number of cells in a row, without the empty ones at its end. */
  int length(int row) {
    int length = cells.width(row);
    while (length > 0 && cells.isEmpty(row, length - 1)) {
      length--;
    }
    return length;
  }

  /** The rows that hold over half as many numbers as the fullest one. */
  int[] fullRows() {
    int[] counts = IntStream.range(0, rows()).map(this::numbers).toArray();
    int most = IntStream.of(counts).max().orElse(0);
    if (most == 0) {
      throw file.refuse("holds no numbers. Expected a table of spectra");
    }
    return IntStream.range(0, rows()).filter(row -> 2 * counts[row] > most).toArray();
  }

  /** Whether more than half of some columns pass a test. */
  static boolean most(int[] columns, IntPredicate test) {
    return 2 * IntStream.of(columns).filter(test).count() > columns.length;
  }

  /** Refuses a header that ends before the numbers under it do. */
  void checkHeader(int header, int width) {
    if (cells.width(header) < width - 1) {
      throw file.refuse(
          "the header on line "
              + cells.line(header)
              + " has "
              + length(header)
              + " columns, but the rows from line "
              + cells.line(header + 1)
              + " have up to "
              + width
              + ". Check the separators and the decimal marks");
    }
  }

  /** The refusal of a word among numbers. */
  BadInputException notANumber(int row, int column) {
    return file.refuse(
        "line "
            + cells.line(row)
            + ", column "
            + (column + 1)
            + ": "
            + Text.quote(cells.text(row, column))
            + " is not a number like the others. Correct it, or leave it empty");
  }
}

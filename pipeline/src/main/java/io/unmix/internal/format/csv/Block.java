package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds the table among the cells of a file: the rows that are mostly numbers, and the rows right
 * above them that label most columns. What lies further up is titles, and what lies below is notes.
 */
final class Block {
  private final Cells cells;

  /** The columns that hold anything, those in which words outnumber numbers, and the others. */
  private final int[] filled;

  private final BitSet text = new BitSet();
  private final int[] numeric;
  private final int width;

  /** Tells the columns apart by some rows of values. */
  private Block(Cells cells, int[] rows) {
    this.cells = cells;
    width = IntStream.of(rows).map(cells::length).max().orElse(0);
    int[] numbers = new int[width];
    int[] words = new int[width];
    boolean[] used = new boolean[width];
    int complete = 0;
    for (int row : rows) {
      if (cells.numbers(row) == width && cells.width(row) == width) {
        complete++;
        continue;
      }
      for (int c = Math.min(width, cells.width(row)) - 1; c >= 0; c--) {
        numbers[c] += cells.isNumber(row, c) ? 1 : 0;
        words[c] += cells.isWord(row, c) ? 1 : 0;
        used[c] |= !cells.isEmpty(row, c);
      }
    }
    for (int c = 0; c < width && complete > 0; c++) {
      numbers[c] += complete;
      used[c] = true;
    }
    // Last columns that hold nothing but marks for missing values are no part of a table.
    int last = IntStream.range(0, width).filter(c -> numbers[c] + words[c] > 0).max().orElse(0);
    filled = IntStream.range(0, width).filter(c -> used[c] && c <= last).toArray();
    numeric = IntStream.of(filled).filter(c -> numbers[c] >= Math.max(1, words[c])).toArray();
    IntStream.range(0, filled.length)
        .forEach(i -> text.set(i, words[filled[i]] > numbers[filled[i]]));
  }

  static Table find(Cells cells) {
    int[] counts = IntStream.range(0, cells.rows()).map(cells::numbers).toArray();
    int most = IntStream.of(counts).max().orElse(0);
    int[] full = IntStream.range(0, counts.length).filter(row -> 2 * counts[row] > most).toArray();
    if (most == 0) {
      throw cells.file().refuse("holds no numbers. Expected a table of spectra");
    }
    int top = full[0];
    int width = cells.width(full[full.length - 1]);
    // The first full row may be a header, unless it is alone or under one. Rows with many gaps
    // count too, since a spectrum may have values only where the others have none.
    boolean headed =
        top > 0
            && counts[top - 1] == 0
            && cells.length(top - 1) >= cells.length(top)
            && cells.isNumber(top, 0);
    Block block =
        new Block(
            cells,
            IntStream.range(0, counts.length)
                .filter(row -> row != top || headed || full.length == 1)
                .filter(
                    row ->
                        2 * counts[row] > most
                            || (counts[row] > 1
                                && cells.isNumber(row, 0)
                                && cells.width(row) <= width))
                .toArray());
    if (block.numeric.length == 0) {
      throw cells.file().refuse("has no column of numbers. Expected a table of spectra");
    }
    return block.around(top, full[full.length - 1]);
  }

  private Table around(int firstFull, int lastFull) {
    int last = lastFull;
    while (last + 1 < cells.rows() && continues(last + 1)) {
      last++;
    }
    int first = top(firstFull);
    BitSet labels = new BitSet();
    for (int row = first; row <= last; row++) {
      labels.set(
          row - first,
          (cells.hasWord(row) && isText(row)) || (row < firstFull && cells.numbers(row) == 0));
    }
    if (first < last && isHeader(first)) {
      labels.set(0);
    }
    int header = first + labels.nextClearBit(0) - 1;
    if (header >= first && cells.width(header) < numeric[numeric.length - 1]) {
      throw cells
          .file()
          .refuse(
              Text.format(
                  "the header on line %d has %d columns, but the rows under it have up to %d. Check the separators and the decimal marks",
                  cells.line(header), cells.length(header), width));
    }
    return new Table(cells, first, last + 1 - first, filled, labels, text, false);
  }

  /** Whether a row with few numbers is still one of the table, and no note. */
  private boolean continues(int row) {
    return cells.isNumber(row, numeric[0]) || (cells.numbers(row) > 0 && !hasWord(row));
  }

  private boolean hasWord(int row) {
    return IntStream.of(numeric).anyMatch(c -> cells.isWord(row, c));
  }

  /** The first row of labels, or else of numbers. */
  private int top(int full) {
    int sparse = full;
    while (sparse > 0 && !isHeader(sparse) && continues(sparse - 1) && !isHeader(sparse - 1)) {
      sparse--;
    }
    // pandas puts the name of its index on a row of its own.
    boolean indexName =
        sparse > 1 && cells.length(sparse - 1) == 1 && cells.width(sparse - 1) >= width;
    int below = indexName ? sparse - 1 : sparse;
    int first = below;
    while (first > 0 && labelsColumns(first - 1)) {
      first--;
    }
    // With no header above it, a lone number is a title.
    return first < below
        ? first
        : IntStream.range(sparse, full).filter(r -> cells.numbers(r) < 2).max().orElse(sparse - 1)
            + 1;
  }

  private boolean labelsColumns(int row) {
    // A title or a name with spaces in it has more words than there are columns.
    if (cells.separator() == ' ' && cells.width(row) > width) {
      return false;
    }
    // A comment is a header only if it reaches the last column, and no other header follows.
    if (isComment(row)
        && (cells.width(row) < width || (!isComment(row + 1) && isHeader(row + 1)))) {
      return false;
    }
    int[] named = numeric.length == 2 ? new int[] {numeric[1]} : numeric;
    return 2 * IntStream.of(named).filter(c -> !cells.isEmpty(row, c)).count() >= named.length
        || (cells.width(row) >= width && Labels.isAxis(cells.text(row, 0)));
  }

  private boolean isComment(int row) {
    return cells.text(row, 0).startsWith("# ");
  }

  private boolean isText(int row) {
    int balance = 0;
    for (int column : numeric) {
      balance += cells.isWord(row, column) ? 1 : cells.isNumber(row, column) ? -1 : 0;
    }
    return balance > 0;
  }

  /** Whether a row of mostly numbers labels the columns, if no other does. */
  private boolean isHeader(int row) {
    double[] values = IntStream.of(numeric).mapToDouble(c -> cells.number(row, c)).toArray();
    // pandas numbers its columns from 0. A column of band numbers could start so too.
    boolean counting =
        numeric[0] == 0
            && Axes.counts(values)
            && row + 1 < cells.rows()
            && cells.number(row + 1, 0) != values[0] + 1
            && (values[0] == 0
                || (values.length > 2
                    && IntStream.of(numeric).anyMatch(c -> cells.number(row + 1, c) % 1 > 0)));
    boolean namesAtEnd =
        Axes.isAxis(values)
            && IntStream.range(numeric[numeric.length - 1] + 1, cells.length(row))
                .anyMatch(c -> Labels.isIdentifier(cells.text(row, c)));
    return hasWord(row)
        || (numeric[0] == filled[0] && cells.isEmpty(row, filled[0]))
        || counting
        || namesAtEnd;
  }
}

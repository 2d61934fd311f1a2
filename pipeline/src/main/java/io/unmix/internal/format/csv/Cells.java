package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.HeapBudget;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The cells of a table in eight bytes each. A number is its own bits, and any other cell is a NaN
 * that holds the index of its text.
 */
final class Cells {
  private static final int PAGE = 1 << 13;
  private static final long MISSING = 0x7ff8_0000_0000_0000L;
  private static final long WORD = 0x7ff8_0001_0000_0000L;
  private static final int BYTES_PER_TEXT = 128;

  /** Labels lie this close to the top or the left, so numbers there keep their spelling. */
  private static final int MARGIN = 16;

  private final Location file;
  private final NumberStyle style;
  private final char separator;
  private final HeapBudget heap;
  private final List<String> texts = new ArrayList<>(List.of(""));
  private final Map<String, Long> codes = new HashMap<>(Map.of("", MISSING));
  private final Map<Integer, String> spellings = new HashMap<>();
  private long[][] pages = new long[1][];
  private int[] starts = new int[16];
  private int[] lines = new int[16];
  private int[] numbers = new int[16];

  /** The rows that hold a word. Most of a large table's hold none, and need no second look. */
  private final BitSet worded = new BitSet();

  private int rows;

  Cells(Location file, NumberStyle style, char separator) {
    this.separator = separator;
    this.file = file;
    this.style = style;
    heap = new HeapBudget(file, "at 8 bytes a cell, this table", "save it as Parquet");
  }

  /** Appends a row, and tells whether all its numbers are in the style of this table. */
  boolean add(Delimited.Row row) {
    if (rows + 1 == starts.length) {
      starts = Arrays.copyOf(starts, rows + rows / 2);
      lines = Arrays.copyOf(lines, starts.length);
      numbers = Arrays.copyOf(numbers, starts.length);
    }
    String[] cells = row.cells();
    int at = starts[rows];
    heap.spend(Long.BYTES * (cells.length + 2L));
    boolean inStyle = true;
    for (int column = 0; column < cells.length; column++, at++) {
      String cell = cells[column];
      double value = parse(cell);
      if (Double.isNaN(value)) {
        inStyle &= codes.containsKey(cell) || !StyleTally.isNumberInAnyStyle(cell);
        long code = codes.computeIfAbsent(cell, this::code);
        worded.set(rows, worded.get(rows) || code >= WORD);
        put(at, code);
      } else {
        numbers[rows]++;
        put(at, Double.doubleToRawLongBits(value));
        if (rows < MARGIN ? at < Limits.BANDS : column < MARGIN && rows < Limits.LIBRARY_SPECTRA) {
          spellings.put(at, cell);
        }
      }
    }
    lines[rows] = (int) row.line();
    starts[++rows] = at;
    return inStyle;
  }

  private double parse(String cell) {
    if (!cell.endsWith("%")) {
      return style.parse(cell);
    }
    String number = StyleTally.withoutPercent(cell);
    double exact = style.parse(number + "e-2");
    return Double.isNaN(exact) ? style.parse(number) / 100 : exact;
  }

  private long code(String text) {
    if (text.indexOf('\0') >= 0) {
      throw file.refuse("this is not a text file, nor any other format that Unmix reads here");
    }
    texts.add(text);
    heap.spend((long) BYTES_PER_TEXT + text.length());
    return (NumberStyle.missing(text) ? MISSING : WORD) + texts.size() - 1;
  }

  private void put(int at, long bits) {
    int page = at / PAGE;
    if (at % PAGE == 0) {
      pages = page < pages.length ? pages : Arrays.copyOf(pages, 2 * page);
      pages[page] = new long[PAGE];
    }
    pages[page][at % PAGE] = bits;
  }

  Location file() {
    return file;
  }

  char separator() {
    return separator;
  }

  /** The number of cells in a row, without the empty ones at its end. */
  int length(int row) {
    int length = width(row);
    while (length > 0 && isEmpty(row, length - 1)) {
      length--;
    }
    return length;
  }

  /** How many cells of a row are numbers. */
  int numbers(int row) {
    return numbers[row];
  }

  boolean hasWord(int row) {
    return worded.get(row);
  }

  boolean isNumber(int row, int column) {
    return !Double.isNaN(number(row, column));
  }

  int rows() {
    return rows;
  }

  /** The number of cells in a row, with the empty ones at its end. */
  int width(int row) {
    return starts[row + 1] - starts[row];
  }

  int line(int row) {
    return lines[row];
  }

  private long bits(int row, int column) {
    int at = starts[row] + column;
    return column < width(row) ? pages[at / PAGE][at % PAGE] : MISSING;
  }

  /** NaN unless the cell is a number. */
  double number(int row, int column) {
    double value = Double.longBitsToDouble(bits(row, column));
    return Double.isNaN(value) ? Double.NaN : value;
  }

  /** Whether the cell is neither a number nor a mark for a missing one. */
  boolean isWord(int row, int column) {
    return bits(row, column) >>> 32 == WORD >>> 32;
  }

  boolean isEmpty(int row, int column) {
    return bits(row, column) == MISSING;
  }

  String text(int row, int column) {
    double value = number(row, column);
    if (Double.isNaN(value)) {
      return texts.get((int) bits(row, column));
    }
    String spelling = spellings.get(starts[row] + column);
    return spelling == null ? Text.number(value) : spelling;
  }
}

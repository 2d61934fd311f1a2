package io.unmix.internal.format.csv;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.HeapBudget;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** The cells of an Excel workbook. A formula counts with the value that Excel last gave it. */
public final class Workbook {
  /** A longer run of empty columns is shortened to this, so that a stray cell costs little. */
  private static final int LONGEST_GAP = 32;

  /** The parser takes time for the empty cells to the left of a filled one. */
  private static final long MOST_SPANNED = 1_000_000_000;

  /**
   * A sheet that holds numbers.
   *
   * @param columns those that hold anything
   * @param style that of the numbers which are stored as text
   */
  private record Used(Sheet sheet, BitSet columns, NumberStyle style) {}

  private final Location file;
  private final long mostRows;
  private long spanned;

  private Workbook(Location file, long mostRows) {
    this.file = file;
    this.mostRows = mostRows;
  }

  /** Whether a file is its own. */
  public static boolean claims(Head head) {
    return head.startsWith("PK\3\4")
        && (head.file().name().matches("(?i).*\\.xls[xm]")
            || head.start().contains("xl/workbook.xml"));
  }

  /** The one sheet that holds numbers, or the one of some name. */
  static Cells read(Location file, String wanted) throws IOException {
    Cells cells = new Cells(file, NumberStyle.POINT, '\t');
    forEach(file, wanted, Long.MAX_VALUE, Delimited.always(cells::add));
    return cells;
  }

  /**
   * Hands over at most so many of that sheet's rows that are not empty, while the action asks for
   * more.
   */
  static void forEach(Location file, String wanted, long mostRows, Predicate<Delimited.Row> action)
      throws IOException {
    byte[] stored = file.readAll(Limits.TEXT_BYTES, "a workbook");
    try {
      checkUnpacked(file, stored);
      try (ReadableWorkbook book = new ReadableWorkbook(new ByteArrayInputStream(stored))) {
        Workbook reader = new Workbook(file, mostRows);
        reader.handOver(reader.choose(book, wanted), action);
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw file.refuse("the workbook is damaged or truncated. Save it again", e);
    }
  }

  /** The parser holds each text whole, and all texts that sheets share. It streams the sheets. */
  @SuppressWarnings("deprecation") // The Commons Compress of Spark 3.5 has no builder for ZipFile.
  private static void checkUnpacked(Location file, byte[] stored) throws IOException {
    HeapBudget texts = new HeapBudget(file, "the text of this workbook", "save its table as CSV");
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(stored))) {
      for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
        if (!part.getName().matches("(?i).*\\.(xml|rels)")) {
          continue;
        }
        int run = 0;
        try (InputStream in = zip.getInputStream(part)) {
          for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
            total += count;
            texts.spend(part.getName().contains("sharedStrings") ? 3L * count : 0);
            for (int at = 0; at < count; at++) {
              run = buffer[at] == '<' ? 0 : run + 1;
            }
            if (run > Delimited.LONGEST_CELL || total > Limits.CHUNK_BYTES) {
              throw file.refuse(
                  "unpacked, it is past the limit of 1 MiB for a cell or 1 GiB for a workbook. Save only the table");
            }
          }
        }
      }
    }
  }

  private Used choose(ReadableWorkbook book, String wanted) throws IOException {
    List<Used> sheets = new ArrayList<>();
    for (Sheet sheet : book.getSheets().toList()) {
      BitSet columns = new BitSet();
      boolean[] numbers = {false};
      StyleTally tally = new StyleTally();
      forEachRow(
          sheet,
          cells -> {
            cells.forEach(cell -> columns.set(cell.getColumnIndex()));
            tally.add(
                new Delimited.Row(
                    0,
                    cells.stream()
                        .filter(cell -> cell.getType() == CellType.STRING)
                        .map(Workbook::text)
                        .toArray(String[]::new)));
            numbers[0] =
                numbers[0]
                    || cells.stream()
                            .map(Workbook::text)
                            .filter(StyleTally::isNumberInAnyStyle)
                            .count()
                        > 1;
            return true;
          });
      if (numbers[0]) {
        sheets.add(
            new Used(
                sheet, columns, tally.ambiguous().isPresent() ? NumberStyle.POINT : tally.best()));
      }
    }
    return sheets.stream()
        .filter(used -> wanted.isEmpty() ? sheets.size() == 1 : used.sheet.getName().equals(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                file.refuse(
                    sheets.isEmpty()
                        ? "no sheet holds a table of numbers"
                        : "its sheets with numbers are "
                            + Labels.listed(
                                sheets.stream().map(used -> used.sheet.getName()).toList())
                            + ". Choose one of spectra with --endmember-variable, or save it as CSV"));
  }

  private void handOver(Used used, Predicate<Delimited.Row> action) throws IOException {
    int[] places = new int[used.columns.length()];
    int last = -1;
    for (int column : used.columns.stream().toArray()) {
      places[column] = (last < 0 ? 0 : places[last] + 1) + Math.min(column - last - 1, LONGEST_GAP);
      last = column;
    }
    spanned = 0;
    forEachRow(
        used.sheet,
        cells -> {
          Cell end = cells.get(cells.size() - 1);
          String[] texts = new String[places[end.getColumnIndex()] + 1];
          Arrays.fill(texts, "");
          cells.forEach(cell -> texts[places[cell.getColumnIndex()]] = plain(cell, used.style));
          return action.test(new Delimited.Row(end.getAddress().getRow() + 1L, texts));
        });
  }

  /** The filled cells of each row that has any. */
  private void forEachRow(Sheet sheet, Predicate<List<Cell>> action) throws IOException {
    try (Stream<Row> stream = sheet.openStream()) {
      Iterator<Row> rows = stream.iterator();
      for (long left = mostRows; left > 0 && rows.hasNext(); ) {
        Row row = rows.next();
        spanned += row.getCellCount();
        if (spanned > MOST_SPANNED) {
          throw file.refuse(
              "its rows span more than the limit of a billion cells. Delete the columns beside the table");
        }
        List<Cell> cells =
            row.stream().filter(cell -> cell != null && !text(cell).isEmpty()).toList();
        if (!cells.isEmpty()) {
          left = action.test(cells) ? left - 1 : 0;
        }
      }
    }
  }

  private static String text(Cell cell) {
    if (cell.getType() == CellType.EMPTY) {
      return "";
    }
    String text =
        cell.getType() == CellType.BOOLEAN
            ? Boolean.toString(cell.asBoolean())
            : Objects.toString(cell.getRawValue(), "");
    // A formula that was never computed must not pass for an empty cell.
    return text.isEmpty() && cell.getFormula() != null
        ? "=" + cell.getFormula()
        : cell.getType() == CellType.STRING ? Delimited.tidy(cell.getText().strip()) : text;
  }

  /** The text of a cell, with a number always in the style of those that are stored as such. */
  private static String plain(Cell cell, NumberStyle style) {
    String text = text(cell);
    double value =
        cell.getType() == CellType.STRING && style != NumberStyle.POINT
            ? style.parse(text)
            : Double.NaN;
    return Double.isNaN(value) || value == NumberStyle.POINT.parse(text)
        ? text
        : Text.number(value);
  }
}

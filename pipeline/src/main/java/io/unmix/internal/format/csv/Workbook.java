package io.unmix.internal.format.csv;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.jspecify.annotations.Nullable;

/** The cells of an Excel workbook. A formula counts with the value that Excel last gave it. */
public final class Workbook {
  private Workbook() {}

  /** Whether a file is its own. */
  public static boolean claims(Head head) {
    return head.startsWith("PK\3\4")
        && (head.file().name().matches("(?i).*\\.xls[xm]")
            || head.start().contains("xl/workbook.xml"));
  }

  /** The one sheet that holds numbers, or the one of some name. */
  static Grid read(Location file, String wanted) throws IOException {
    Map<String, Grid> sheets = new LinkedHashMap<>();
    try (ReadableWorkbook book =
        new ReadableWorkbook(
            new ByteArrayInputStream(file.readAll(Limits.TEXT_BYTES, "a workbook")))) {
      for (org.dhatim.fastexcel.reader.Sheet sheet : book.getSheets().toList()) {
        Grid grid = new Grid(file, new Cells(file, NumberStyle.POINT), false);
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
          rows.map(
                  row ->
                      new Delimited.Row(
                          row.getRowNum(), row.stream().map(Workbook::text).toArray(String[]::new)))
              .filter(row -> Arrays.stream(row.cells()).anyMatch(cell -> !cell.isEmpty()))
              .forEach(grid.cells()::add);
        }
        if (IntStream.range(0, grid.rows())
            .map(grid::numbers)
            .filter(count -> count > 1)
            .findAny()
            .isPresent()) {
          sheets.put(sheet.getName(), grid);
        }
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw file.refuse("the workbook is damaged or truncated. Save it again", e);
    }
    Grid chosen =
        wanted.isEmpty() && sheets.size() == 1
            ? List.copyOf(sheets.values()).get(0)
            : sheets.get(wanted);
    if (chosen == null) {
      throw file.refuse(
          sheets.isEmpty()
              ? "no sheet holds a table of numbers"
              : "its sheets with numbers are "
                  + CsvLibrary.list(List.copyOf(sheets.keySet()))
                  + ". Choose one with --endmember-variable, or save it as CSV");
    }
    return chosen;
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getType() == CellType.EMPTY) {
      return "";
    }
    String text =
        cell.getType() == CellType.BOOLEAN
            ? Boolean.toString(cell.asBoolean())
            : Objects.toString(cell.getRawValue(), "");
    // A formula that was never computed must not pass for an empty cell.
    return text.isEmpty() && cell.getFormula() != null
        ? "=" + cell.getFormula()
        : cell.getType() == CellType.STRING ? cell.getText().strip() : text;
  }
}

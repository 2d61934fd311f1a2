package io.unmix.internal.format.csv;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.scene.HeapBudget;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of words and numbers with one header, as text.
 *
 * @param rows none longer than the header, and without the empty cells at their ends
 * @param lines each row's line in the file
 */
public record Records(List<String> header, List<List<String>> rows, List<Long> lines) {
  /** The header is among so many first rows. */
  private static final int TOP_ROWS = 50;

  private static final Pattern DIGIT = Pattern.compile("\\d");
  private static final Pattern OF_A_YEAR = Pattern.compile("\\p{L}{2}\\D*(19[5-9]|20[0-4])\\d");
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@].*", Pattern.DOTALL);

  /**
   * Reads at most so many rows, below the first that is a header by some test; nothing if none of
   * the first few is.
   */
  public static Optional<Records> read(Location file, Predicate<List<String>> isHeader, int most)
      throws IOException {
    if (Workbook.claims(Head.of(file))) {
      Collector table = new Collector(file, isHeader, most);
      Workbook.forEach(file, "", (long) TOP_ROWS + most, table::add);
      return table.found();
    }
    Delimited text = Delimited.of(file);
    for (char separator : ",;\t| ".toCharArray()) {
      Collector table = new Collector(file, isHeader, most);
      text.forEach(separator, table::add);
      if (table.found().isPresent()) {
        return table.found();
      }
    }
    return Optional.empty();
  }

  private static final class Collector {
    private final Records table =
        new Records(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    private final Location file;
    private final Predicate<List<String>> isHeader;
    private final int most;
    private final HeapBudget heap;
    private int above;

    Collector(Location file, Predicate<List<String>> isHeader, int most) {
      this.file = file;
      this.isHeader = isHeader;
      this.most = most;
      heap = new HeapBudget(file, "this table", "remove the columns that are not needed");
    }

    /** Returns whether more rows are wanted. */
    boolean add(Delimited.Row row) {
      List<String> cells = Arrays.asList(row.cells());
      if (table.header.isEmpty()) {
        // NumPy writes its header behind a '#'.
        cells.set(0, cells.get(0).replaceFirst("^#\\h*(?=\\p{L})", ""));
        return isHeader.test(cells) ? table.header.addAll(cells) : ++above < TOP_ROWS;
      }
      if (table.rows.isEmpty()
          && table.header.get(0).equals("#")
          && cells.size() == table.header.size() - 1) {
        table.header.remove(0);
      }
      int length = cells.size();
      while (length > 0 && cells.get(length - 1).isEmpty()) {
        length--;
      }
      if (length > table.header.size()) {
        throw file.refuse(
            "line "
                + row.line()
                + " has more cells than the header. Check the separators and the decimal marks");
      }
      // Files that were joined repeat their header.
      if (!cells.equals(table.header)) {
        cells
            .subList(0, length)
            .forEach(
                cell -> heap.spend(cell.isEmpty() ? 4 : (long) HeapBudget.TEXT + cell.length()));
        heap.spend(2L * HeapBudget.TEXT);
        table.rows.add(List.copyOf(cells.subList(0, length)));
        table.lines.add(row.line());
      }
      return table.rows.size() < most;
    }

    Optional<Records> found() {
      return table.header.isEmpty() ? Optional.empty() : Optional.of(table);
    }
  }

  /** Empty past the end of a short row. */
  public String cell(int row, int column) {
    return column < rows.get(row).size() ? rows.get(row).get(column) : "";
  }

  /**
   * Without a row of units below the header, and without totals and notes at the end.
   *
   * @param keys the columns in which a row of data has numbers
   */
  public Records withoutNotes(int... keys) {
    int first = !rows.isEmpty() && isUnits(keys) ? 1 : 0;
    int end = rows.size();
    while (end > first && isFooter(end - 1, keys)) {
      end--;
    }
    return new Records(header, rows.subList(first, end), lines.subList(first, end));
  }

  private boolean isUnits(int[] keys) {
    return Arrays.stream(keys)
        .mapToObj(key -> cell(0, key))
        .allMatch(
            cell ->
                (cell.equals("-") || !NumberStyle.missing(cell))
                    && !DIGIT.matcher(cell.replaceAll("(?i)(WGS|ETRS|NAD|UTM) ?\\d+", "")).find());
  }

  /** A plot may be called "Total" or "All" too, but then its place is not the sum of the others. */
  private boolean isFooter(int row, int[] keys) {
    List<String> cells = rows.get(row);
    if (cells.size() == 1) {
      return Arrays.stream(keys).anyMatch(key -> key == 0) && Double.isNaN(number(cells.get(0)));
    }
    return cells.stream().anyMatch(Statistics::isName)
        && Arrays.stream(keys)
            .allMatch(key -> Double.isNaN(number(cell(row, key))) || sumsUp(row, key));
  }

  private boolean sumsUp(int row, int column) {
    double[] above =
        IntStream.range(0, row)
            .mapToDouble(r -> number(cell(r, column)))
            .filter(Double::isFinite)
            .toArray();
    double own = number(cell(row, column));
    return above.length > 1 && Math.abs(Arrays.stream(above).sum() - own) <= 1e-3 * Math.abs(own);
  }

  /** How some columns of large numbers are read. Refuses those in which 1,234 could be either. */
  public ToDoubleFunction<String> styleOf(Location file, int... columns) {
    StyleTally tally = new StyleTally();
    for (int r = 0; r < rows.size(); r++) {
      int row = r;
      tally.add(
          new Delimited.Row(
              0, Arrays.stream(columns).mapToObj(c -> cell(row, c)).toArray(String[]::new)));
    }
    NumberStyle style = tally.unambiguous(file);
    return cell -> style.matches(cell) ? style.parse(cell) : number(cell);
  }

  /** Whether a header has labels of bands, or of an axis of them. */
  public static boolean namesBands(List<String> header) {
    return header.stream()
            .anyMatch(label -> WavelengthLabel.hasFullWord(label) || Labels.isBand(label))
        || header.stream()
                .filter(
                    label ->
                        (label.matches(".*\\d{3}.*") && !OF_A_YEAR.matcher(label).matches())
                            || BandName.isCode(BandName.key(label))
                            || BandName.isColour(BandName.key(label)))
                .count()
            > 2;
  }

  /**
   * A cell's value in any style, with 12% as 0.12; NaN if it is no number. A single point or comma
   * is the decimal mark.
   */
  public static double number(String cell) {
    String digits = cell.replaceFirst("\\h?%$", "");
    return Arrays.stream(NumberStyle.values())
        .filter(style -> style.matches(digits))
        .mapToDouble(style -> style.parse(digits) / (digits.equals(cell) ? 1 : 100))
        .findFirst()
        .orElse(Double.NaN);
  }

  /** The text of a table. The users' words in it must have passed {@link #guard}. */
  public static String write(Stream<List<String>> rows) {
    StringWriter text = new StringWriter();
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.setMaxColumns(2 * Limits.BANDS);
    settings.setQuotationTriggers(';', '"');
    settings.setQuoteEscapingEnabled(true);
    CsvWriter csv = new CsvWriter(text, settings);
    rows.forEachOrdered(row -> csv.writeRow(row.toArray(String[]::new)));
    csv.close();
    return text.toString();
  }

  /** The rows of a table that {@link #write} wrote. */
  public static List<String[]> parse(String text) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.setMaxColumns(Limits.LIBRARY_SPECTRA + 1);
    settings.setLineSeparatorDetectionEnabled(true);
    settings.setCommentProcessingEnabled(false);
    settings.setMaxCharsPerColumn(-1);
    settings.setNullValue("");
    return new CsvParser(settings).parseAll(new StringReader(text));
  }

  /** Puts the spreadsheets' mark for text in front of a name that would start a formula. */
  public static String guard(String name) {
    return FORMULA.matcher(name).matches() ? "'" + name : name;
  }

  /** Takes that mark off again. */
  public static String unguard(String name) {
    return name.startsWith("'") && FORMULA.matcher(name).matches() ? name.substring(1) : name;
  }
}

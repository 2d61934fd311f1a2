package io.unmix.internal.format.csv;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import io.unmix.internal.bands.BandName;
import io.unmix.internal.format.text.NumberStyle;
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
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of words and numbers with one header, as text.
 *
 * @param rows each as long as the header
 * @param lines each row's line in the file
 */
public record Records(List<String> header, List<List<String>> rows, List<Long> lines) {
  private static final Pattern OF_A_YEAR = Pattern.compile("\\p{L}{2}\\D*(19[5-9]|20[0-4])\\d");
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@].*", Pattern.DOTALL);

  /**
   * Reads at most so many rows, below the first that is a header by some test; nothing if none of
   * the first few is.
   */
  public static Optional<Records> read(Location file, Predicate<List<String>> isHeader, int most)
      throws IOException {
    Delimited text = Delimited.of(file);
    for (char separator : ",;\t| ".toCharArray()) {
      List<String> header = new ArrayList<>();
      Records table = new Records(header, new ArrayList<>(), new ArrayList<>());
      text.forEach(
          separator,
          row -> {
            List<String> cells = Arrays.asList(row.cells());
            if (header.isEmpty()) {
              return isHeader.test(cells) ? header.addAll(cells) : row.line() < 10;
            }
            if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
              throw file.refuse(
                  "line "
                      + row.line()
                      + " has more cells than the header. Check the separators and the decimal marks");
            }
            table.rows.add(
                IntStream.range(0, header.size())
                    .mapToObj(c -> c < cells.size() ? cells.get(c) : "")
                    .toList());
            table.lines.add(row.line());
            return table.rows.size() < most;
          });
      if (!header.isEmpty()) {
        return Optional.of(table);
      }
    }
    return Optional.empty();
  }

  /** Whether a header has labels of bands, or of an axis of them. */
  public static boolean namesBands(List<String> header) {
    return header.stream().anyMatch(label -> Labels.namesWavelength(label) || Labels.isBand(label))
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

package io.unmix.internal.format.csv;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes endmembers so that they read back unchanged and no spreadsheet runs a name. */
public final class EndmemberCsv {
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@].*", Pattern.DOTALL);

  private EndmemberCsv() {}

  /** One row per band: its wavelength, or else its number, and then each material's value. */
  public static String endmembers(Endmembers endmembers, Wavelengths wavelengths, int[] bands) {
    StringWriter text = new StringWriter();
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.setMaxColumns(endmembers.rank() + 1);
    settings.setQuotationTriggers(';', '"');
    settings.setQuoteEscapingEnabled(true);
    CsvWriter csv = new CsvWriter(text, settings);
    String axis =
        wavelengths.lengths() ? "wavelength" : wavelengths.known() ? "wavenumber" : "band";
    csv.writeRow(
        Stream.concat(Stream.of(axis), endmembers.names().stream().map(EndmemberCsv::guard))
            .toArray(String[]::new));
    double[][] rows = Spectra.transpose(endmembers.spectra());
    for (int b = 0; b < rows.length; b++) {
      double position = wavelengths.known() ? wavelengths.centres()[b] : bands[b] + 1;
      csv.writeRow(
          DoubleStream.concat(DoubleStream.of(position), Arrays.stream(rows[b]))
              .mapToObj(Text::number)
              .toArray(String[]::new));
    }
    csv.close();
    return text.toString();
  }

  /** Reads just such a file, and guesses nothing. */
  public static Library read(Location file) throws IOException {
    CsvParserSettings settings = new CsvParserSettings();
    settings.setMaxColumns(Limits.LIBRARY_SPECTRA + 1);
    settings.setLineSeparatorDetectionEnabled(true);
    settings.setMaxCharsPerColumn(-1);
    String text = Text.decode(file.readAll(Limits.TEXT_BYTES, "a table of endmembers"));
    try {
      List<String[]> rows = new CsvParser(settings).parseAll(new StringReader(text));
      String[] header = rows.get(0);
      double[][] columns =
          IntStream.range(0, header.length)
              .mapToObj(
                  column ->
                      rows.stream()
                          .skip(1)
                          .mapToDouble(row -> Double.parseDouble(row[column]))
                          .toArray())
              .toArray(double[][]::new);
      return new Library(
          file,
          Arrays.stream(header).skip(1).map(EndmemberCsv::unguard).toList(),
          Arrays.copyOfRange(columns, 1, columns.length),
          header[0].equals("band")
              ? Wavelengths.NONE
              : new Wavelengths(
                  columns[0], new double[0], header[0].equals("wavenumber") ? "cm-1" : ""),
          new int[0],
          true);
    } catch (RuntimeException e) {
      throw file.refuse("this is no longer the table that Unmix wrote", e);
    }
  }

  /** Puts the spreadsheets' mark for text in front of a name that would start a formula. */
  private static String guard(String name) {
    return FORMULA.matcher(name).matches() ? "'" + name : name;
  }

  /** Takes that mark off again. */
  static String unguard(String name) {
    return name.startsWith("'") && FORMULA.matcher(name).matches() ? name.substring(1) : name;
  }
}

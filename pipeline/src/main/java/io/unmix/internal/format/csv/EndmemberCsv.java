package io.unmix.internal.format.csv;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.Wavelengths;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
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

  /** Puts the spreadsheets' mark for text in front of a name that would start a formula. */
  private static String guard(String name) {
    return FORMULA.matcher(name).matches() ? "'" + name : name;
  }

  /** Takes that mark off again. */
  static String unguard(String name) {
    return name.startsWith("'") && FORMULA.matcher(name).matches() ? name.substring(1) : name;
  }
}

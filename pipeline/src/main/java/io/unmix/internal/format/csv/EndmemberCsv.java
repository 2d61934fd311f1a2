package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes endmembers so that they read back unchanged and no spreadsheet runs a name. */
public final class EndmemberCsv {

  private EndmemberCsv() {}

  /** One row per band: its wavelength, or else its number, and then each material's value. */
  public static String endmembers(Endmembers endmembers, Wavelengths wavelengths, int[] bands) {
    String axis =
        wavelengths.lengths() ? "wavelength" : wavelengths.known() ? "wavenumber" : "band";
    double[][] rows = Spectra.transpose(endmembers.spectra());
    return Records.write(
        Stream.concat(
            Stream.of(
                Stream.concat(Stream.of(axis), endmembers.names().stream().map(Records::guard))
                    .toList()),
            IntStream.range(0, rows.length)
                .mapToObj(
                    b ->
                        DoubleStream.concat(
                                DoubleStream.of(
                                    wavelengths.known() ? wavelengths.centres()[b] : bands[b] + 1),
                                Arrays.stream(rows[b]))
                            .mapToObj(Text::number)
                            .toList())));
  }

  /** One row per spectrum: its name, its class under some title, and its values. */
  public static String library(Endmembers endmembers, String title, BandSet bands) {
    Wavelengths wavelengths = bands.usedWavelengths();
    List<String> header =
        new ArrayList<>(
            List.of(title.equalsIgnoreCase("name") ? "spectrum" : "name", Records.guard(title)));
    for (int b = 0; b < bands.used().length; b++) {
      header.add(
          wavelengths.known()
              ? Text.number(wavelengths.centres()[b])
              : "band " + (bands.used()[b] + 1));
    }
    double[][] spectra = endmembers.spectra();
    List<String> labels = endmembers.classes().labels();
    return Records.write(
        Stream.concat(
            Stream.of(header),
            IntStream.range(0, endmembers.classes().size())
                .flatMap(own -> Arrays.stream(endmembers.classes().of(own)))
                .mapToObj(
                    j ->
                        Stream.concat(
                                Stream.of(endmembers.names().get(j), labels.get(j))
                                    .map(Records::guard),
                                Arrays.stream(spectra[j]).mapToObj(Text::number))
                            .toList())));
  }

  /** Reads just such a file, and guesses nothing. */
  public static Library read(Location file) throws IOException {

    String text = Text.decode(file.readAll(Limits.TEXT_BYTES, "a table of endmembers"));
    try {
      List<String[]> rows = Records.parse(text);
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
          Arrays.stream(header).skip(1).map(Records::unguard).toList(),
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
}

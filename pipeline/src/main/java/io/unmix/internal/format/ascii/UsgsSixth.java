package io.unmix.internal.format.ascii;

import io.unmix.internal.format.csv.Bands;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Reads the .asc files of splib06: wavelength, reflectance and its standard deviation. */
final class UsgsSixth {
  static final Pattern MARK = Pattern.compile("(?s)\\A\\s*USGS Digital Spectral Library.*\\n-{4}");

  /** The title and a line of history follow it, and then the numbers. */
  private static final Pattern RULE = Pattern.compile("-{4,}");

  private UsgsSixth() {}

  static Library read(Listing listing) {
    int rule = listing.find(RULE);
    double[][] rows =
        Arrays.stream(Spectra.transpose(listing.columns(rule + 3, 3)))
            .filter(row -> row[0] > 0)
            .toArray(double[][]::new);
    if (rows.length == 0) {
      throw listing.file().refuse("has no wavelengths. Download it again");
    }
    double[] values =
        Arrays.stream(rows)
            .mapToDouble(row -> row[1] < Usgs.DELETED ? Double.NaN : row[1])
            .toArray();
    String title = Text.oneLine(listing.lines().get(rule + 1)).replaceAll("\\h+", " ");
    return listing.single(
        title, new Bands("µm", Spectra.column(rows, 0)), values, 1, Metadata.NONE);
  }
}

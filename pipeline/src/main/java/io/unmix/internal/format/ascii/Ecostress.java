package io.unmix.internal.format.ascii;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.csv.Bands;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.math.linalg.Spectra;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a spectrum of the ECOSTRESS library, or of the ASTER library before it. */
final class Ecostress {
  static final Pattern MARK = Pattern.compile("(?ims)\\A\\W*Name\\h*:.*^\\h*X Units\\h*:");

  private static final Pattern UNITS = Pattern.compile("(?i)X Units\\h*:.*");
  private static final Pattern PAIR =
      Pattern.compile("[\\d.,]+(?:[eE][+-]?\\d+)?[\\h,;]+(?:[-+.,\\deE]+|(?i:nan))");

  /** Reflectance as a fraction stays below this. */
  private static final double BRIGHTEST = 2;

  private Ecostress() {}

  static Library read(Listing listing, Consumer<Notice> notices) {
    List<String> lines = listing.lines();
    int start = listing.find(UNITS);
    while (start < lines.size()
        && !PAIR.matcher(lines.get(start)).matches()
        && !lines.get(start).matches("[\\d.]+\\t.*")) {
      start++;
    }
    Metadata fields = listing.fields(start, ':');
    double[][] columns = ascending(listing.columns(start, 2));
    String file = listing.file().name();
    String announced = Listing.field(fields, "Number of X Values");
    // The count of a whole file can be off by a few.
    listing.checkCount(announced, columns[0].length, columns[0].length / 50);
    String quantity = Listing.field(fields, "Y Units").toLowerCase(Locale.ROOT);
    boolean percent =
        quantity.contains("percent") || quantity.contains("%") || Axes.peak(columns[1]) > BRIGHTEST;
    if (!quantity.contains("reflect")) {
      notices.accept(
          Notice.note("not-reflectance", file + " holds '" + quantity + "', not reflectance."));
    }
    String name = Listing.field(fields, "Name").replaceAll("\\h+", " ");
    return listing.single(
        name.isEmpty() ? listing.stem() : name,
        new Bands(Listing.field(fields, "X Units"), columns[0]),
        columns[1],
        percent ? 100 : 1,
        fields);
  }

  /** Many files run from long wavelengths to short, and an image's bands do not. */
  private static double[][] ascending(double[][] columns) {
    int[] order = Spectra.largest(Spectra.scaled(columns[0], -1), columns[0].length);
    return Spectra.transpose(Spectra.select(Spectra.transpose(columns), order));
  }
}

package io.unmix.internal.format.ascii;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads ENVI's export of regions of interest: their names and sizes, and then a line for each of
 * their pixels.
 */
final class EnviRois {
  static final Pattern MARK = Pattern.compile("(?m)^;\\h*(ENVI Output of ROIs|Number of ROIs:)");

  private static final Pattern FIELD = Pattern.compile(";\\h*ROI (name|npts):\\h*(.*)");
  private static final Pattern BAND = Pattern.compile("\\b(?:B|Band )\\d+\\b");

  private EnviRois() {}

  /** A spectrum for each pixel, under the name of its region. */
  static Library read(Listing listing, Consumer<Notice> notices) {
    List<String> lines = listing.lines();
    List<String> names = new ArrayList<>();
    String region = "";
    int start = 0;
    for (;
        start < lines.size() && (lines.get(start).isEmpty() || lines.get(start).startsWith(";"));
        start++) {
      Matcher field = FIELD.matcher(lines.get(start));
      if (field.matches() && field.group(1).equals("name")) {
        region = Text.oneLine(field.group(2));
      } else if (field.matches() && field.group(2).matches("\\d{1,9}")) {
        names.addAll(
            Collections.nCopies(
                Math.min(Limits.LIBRARY_SPECTRA + 1, Integer.parseInt(field.group(2))), region));
      }
      if (names.size() > Limits.LIBRARY_SPECTRA) {
        throw listing
            .file()
            .refuse(
                "its regions are past the limit of "
                    + Limits.LIBRARY_SPECTRA
                    + " spectra in a library. Export fewer pixels");
      }
    }
    String header =
        lines.subList(0, start).stream()
            .filter(line -> !line.isEmpty())
            .reduce("", (earlier, later) -> later);
    int bands = (int) BAND.matcher(header).results().count();
    int width = start < lines.size() ? lines.get(start).split("[\\h,]+").length : 0;
    if (bands == 0 || width < bands) {
      throw listing
          .file()
          .refuse(
              "this export of regions lacks their pixels' values. Export it again with the band values");
    }
    double[][] spectra =
        Spectra.transpose(Arrays.copyOfRange(listing.columns(start, width), width - bands, width));
    if (spectra.length != names.size()) {
      throw listing
          .file()
          .refuse(
              "its regions have "
                  + names.size()
                  + " pixels, and it lists "
                  + spectra.length
                  + ". Export or copy it again");
    }
    if (Set.copyOf(names).size() < names.size()) {
      notices.accept(
          Notice.note(
              "regions",
              "Each pixel of a region in "
                  + listing.file().name()
                  + " is a spectrum; --classes name sums the abundances by region."));
    }
    return new Library(listing.file(), names, spectra, Wavelengths.NONE, new int[0], true);
  }
}

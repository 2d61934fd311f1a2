package io.unmix.internal.format.ascii;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.library.Library;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Tells these files by their first lines, and reads them. One instance serves the files of one
 * library, which share their lists of wavelengths.
 */
public final class Listings {
  private static final int HEAD_BYTES = 1 << 14;

  private final Usgs usgs = new Usgs();

  static String head(Location file) throws IOException {
    return Listing.decode(file.head(HEAD_BYTES));
  }

  /** Whether a file comes with spectra and holds none, as their wavelengths or error bars do. */
  public static boolean isAuxiliary(Location file) throws IOException {
    String head = head(file);
    return file.name().endsWith(".ancillary.txt")
        || (Usgs.MARK.matcher(head).find() && Usgs.isAuxiliary(file, head));
  }

  /** The spectra, if the file is of one of these kinds. */
  public Optional<Library> read(Location file, Consumer<Notice> notices) throws IOException {
    String head = head(file);
    if (EnviPlot.MARK.matcher(head).find()) {
      return Optional.of(EnviPlot.read(Listing.read(file), notices));
    }
    if (EnviRois.MARK.matcher(head).find()) {
      return Optional.of(EnviRois.read(Listing.read(file), notices));
    }
    if (Usgs.MARK.matcher(head).find()) {
      if (Usgs.isAuxiliary(file, head)) {
        throw file.refuse(
            "this USGS record describes bands or errors, and is no spectrum. Name the spectra; their wavelengths are found beside them");
      }
      return Optional.of(usgs.read(Listing.read(file)));
    }
    if (UsgsSixth.MARK.matcher(head).find()) {
      return Optional.of(UsgsSixth.read(Listing.read(file)));
    }
    if (Ecostress.MARK.matcher(head).find()) {
      return Optional.of(Ecostress.read(Listing.read(file), notices));
    }
    if (SpectraVista.MARK.matcher(head).find()
        || (file.name().matches("(?i).*\\.sig") && head.matches("(?is).*\\ndata\\h*=.*"))) {
      return Optional.of(SpectraVista.read(Listing.read(file)));
    }
    if (SpectralEvolution.MARK.matcher(head).find()
        || (file.name().matches("(?i).*\\.sed") && head.contains("Wvl"))) {
      return Optional.of(SpectralEvolution.read(Listing.read(file), notices));
    }
    return Optional.empty();
  }
}

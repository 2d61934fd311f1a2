package io.unmix.internal.format;

import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.envi.EnviImage;
import io.unmix.internal.format.sidecar.WavelengthTable;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;

/** The file that {@code --wavelengths} names: a list, a table, an ENVI header or another image. */
public final class WavelengthFile {
  private WavelengthFile() {}

  /** One wavelength for each of so many bands. */
  public static Wavelengths read(Location file, int bands) {
    try {
      Wavelengths found =
          file.name().matches("(?i).*\\.hdr")
              ? EnviImage.wavelengthsIn(file)
              : Formats.of(file).equals(Formats.TEXT)
                  ? WavelengthTable.read(file, bands)
                  : Formats.openImage(file, ReadOptions.automatic(notice -> {}))
                      .info()
                      .wavelengths();
      if (found.centres().length != bands) {
        throw file.refuse(
            "it gives "
                + found.centres().length
                + " wavelengths, and the image has "
                + bands
                + " bands. Give one for each band, also for those that are left out");
      }
      return found;
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }
}

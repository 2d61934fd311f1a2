package io.unmix.internal.format;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.csv.WavelengthTable;
import io.unmix.internal.format.envi.EnviImage;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The file that {@code --wavelengths} names: a list, a table, an ENVI header or another image.
 *
 * @param files that file, and any others that were read with it
 */
public record WavelengthFile(Wavelengths wavelengths, List<Location> files) {
  /**
   * One wavelength for each band of an image. A list may leave out the bands that are not spectral.
   */
  public static WavelengthFile read(Location file, ImageInfo image) {
    List<String> names = image.bandNames();
    int[] spectral =
        IntStream.range(0, names.size())
            .filter(b -> BandName.role(names.get(b)) == BandName.Role.SPECTRAL)
            .toArray();
    try {
      return read(file, image.bands());
    } catch (BadInputException e) {
      if (spectral.length == 0 || spectral.length == image.bands()) {
        throw e;
      }
      WavelengthFile some = read(file, spectral.length);
      return new WavelengthFile(
          BandSet.ofUsed(file.name(), image.bands(), spectral, some.wavelengths, List.of())
              .wavelengths(),
          some.files);
    }
  }

  static WavelengthFile read(Location file, int bands) {
    try {
      WavelengthFile found =
          file.name().matches("(?i).*\\.hdr")
              ? new WavelengthFile(EnviImage.wavelengthsIn(file), List.of(file))
              : List.of(Formats.TEXT, Formats.WORKBOOK).contains(Formats.of(file))
                  ? new WavelengthFile(WavelengthTable.read(file, bands), List.of(file))
                  : ofImage(file);
      if (found.wavelengths.centres().length != bands) {
        throw file.refuse(
            "it gives "
                + found.wavelengths.centres().length
                + " wavelengths, and the image has "
                + bands
                + " bands. Give one for each band, also for those that are left out");
      }
      return found;
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }

  private static WavelengthFile ofImage(Location file) {
    ImageInfo info = Formats.openImage(file, ReadOptions.automatic(notice -> {})).info();
    return new WavelengthFile(info.wavelengths(), info.files());
  }
}

package io.unmix.internal.format;

import io.unmix.internal.format.csv.CsvLibrary;
import io.unmix.internal.format.envi.EnviImage;
import io.unmix.internal.format.mat.MatImage;
import io.unmix.internal.library.Library;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;

/** Opens images and libraries by what their bytes are, whatever their names. */
public final class Formats {
  private static final int HEAD_BYTES = 4096;

  private Formats() {}

  /** Reads what the file says about its image, and none of the pixels. */
  public static Raster openImage(Location file, ReadOptions options) {
    try {
      byte[] head = file.head(HEAD_BYTES);
      if (MatImage.recognizes(head)) {
        return MatImage.open(file, options);
      }
      if (EnviImage.recognizes(file)) {
        return EnviImage.open(file, options);
      }
      throw file.refuse("this is no MAT file, and it has no ENVI header (.hdr) beside it");
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }

  /** Reads a whole library. */
  public static Library readLibrary(Location file) {
    try {
      return CsvLibrary.read(file);
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }
}

package io.unmix.internal.scene;

import io.unmix.internal.storage.Location;
import java.io.Serializable;
import java.util.List;

/**
 * What a file says about its image.
 *
 * @param format the format and layout, in words for the user
 * @param files the files that hold the image, the data first
 */
public record ImageInfo(
    String format,
    List<Location> files,
    int lines,
    int samples,
    int bands,
    SampleType type,
    Wavelengths wavelengths,
    Calibration calibration,
    Georeference georeference)
    implements Serializable {

  /** The file that holds the pixels. */
  public Location file() {
    return files.get(0);
  }

  /** The number of pixels, which are numbered line by line. */
  public long pixels() {
    return (long) lines * samples;
  }
}

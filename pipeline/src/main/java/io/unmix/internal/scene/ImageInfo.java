package io.unmix.internal.scene;

import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.storage.Location;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a file says about its image.
 *
 * @param format the format and layout, in words for the user
 * @param files the files that hold the image, the data first
 * @param bandNames one for each band, or none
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
    Georeference georeference,
    List<String> bandNames,
    Acquisition acquisition)
    implements Serializable {
  /** With bands that have no names. */
  public ImageInfo(
      String format,
      List<Location> files,
      int lines,
      int samples,
      int bands,
      SampleType type,
      Wavelengths wavelengths,
      Calibration calibration,
      Georeference georeference) {
    this(
        format,
        files,
        lines,
        samples,
        bands,
        type,
        wavelengths,
        calibration,
        georeference,
        List.of(),
        Acquisition.NONE);
  }

  /** The file that holds the pixels. */
  public Location file() {
    return files.get(0);
  }

  /** The number of pixels, which are numbered line by line. */
  public long pixels() {
    return (long) lines * samples;
  }

  /** A copy with other wavelengths. */
  public ImageInfo with(Wavelengths other) {
    return new ImageInfo(
        format,
        files,
        lines,
        samples,
        bands,
        type,
        other,
        calibration,
        georeference,
        bandNames,
        acquisition);
  }

  /** A copy with another calibration. */
  public ImageInfo with(Calibration other) {
    return new ImageInfo(
        format,
        files,
        lines,
        samples,
        bands,
        type,
        wavelengths,
        other,
        georeference,
        bandNames,
        acquisition);
  }

  /** A copy in another place. */
  public ImageInfo with(Georeference other) {
    return new ImageInfo(
        format,
        files,
        lines,
        samples,
        bands,
        type,
        wavelengths,
        calibration,
        other,
        bandNames,
        acquisition);
  }

  /** This image as a part of some product or series. */
  public ImageInfo with(Acquisition other) {
    return new ImageInfo(
        format,
        files,
        lines,
        samples,
        bands,
        type,
        wavelengths,
        calibration,
        georeference,
        bandNames,
        other);
  }

  /** A copy under another name for its format. */
  public ImageInfo named(String other) {
    return new ImageInfo(
        other,
        files,
        lines,
        samples,
        bands,
        type,
        wavelengths,
        calibration,
        georeference,
        bandNames,
        acquisition);
  }

  /** A copy with further files that it is read from. */
  public ImageInfo withFiles(List<Location> more) {
    List<Location> all = Stream.concat(files.stream(), more.stream()).distinct().toList();
    return new ImageInfo(
        format,
        all,
        lines,
        samples,
        bands,
        type,
        wavelengths,
        calibration,
        georeference,
        bandNames,
        acquisition);
  }

  /** A copy with the names of its bands; unchanged unless each has one. */
  public ImageInfo withBandNames(List<String> names) {
    return names.size() != bands || names.contains("")
        ? this
        : new ImageInfo(
            format,
            files,
            lines,
            samples,
            bands,
            type,
            wavelengths,
            calibration,
            georeference,
            List.copyOf(names),
            acquisition);
  }
}

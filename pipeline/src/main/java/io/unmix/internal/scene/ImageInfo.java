package io.unmix.internal.scene;

import io.unmix.internal.math.bands.Wavelengths;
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
 * @param layers the arrays that come with the image, among which its quality layers may be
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
    Acquisition acquisition,
    List<Layer> layers)
    implements Serializable {
  /**
   * An array that has not been opened.
   *
   * @param variable its path in the file; empty if it is the whole file
   * @param name what tells its kind
   */
  public record Layer(Location file, String variable, String name) implements Serializable {
    /** Named as the variable, or else as the file. */
    public Layer(Location file, String variable) {
      this(file, variable, variable.isEmpty() ? file.name() : variable);
    }
  }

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
        Acquisition.NONE,
        List.of());
  }

  /** An image of which only the size and the type of its numbers are known so far. */
  public static ImageInfo of(
      String format, List<Location> files, int lines, int samples, int bands, SampleType type) {
    return new ImageInfo(
        format,
        files,
        lines,
        samples,
        bands,
        type,
        Wavelengths.NONE,
        Calibration.none(bands),
        Georeference.NONE);
  }

  /** A copy of another size or type, which the layers no longer go with. */
  public ImageInfo reshaped(int newLines, int newSamples, SampleType newType) {
    return new ImageInfo(
        format,
        files,
        newLines,
        newSamples,
        bands,
        newType,
        wavelengths,
        calibration,
        georeference,
        bandNames,
        acquisition,
        List.of());
  }

  /** The file that holds the pixels. */
  public Location file() {
    return files.get(0);
  }

  /** What to call it: by its product, or else by its file. */
  public String title() {
    String product = acquisition.origin().product();
    return product.isEmpty() ? file().shownName() : product;
  }

  /** The number of pixels, which are numbered line by line. */
  public long pixels() {
    return (long) lines * samples;
  }

  /** A copy with other wavelengths. */
  public ImageInfo with(Wavelengths other) {
    return described(other, calibration, georeference, bandNames);
  }

  /** A copy with another calibration. */
  public ImageInfo with(Calibration other) {
    return described(wavelengths, other, georeference, bandNames);
  }

  /** A copy in another place. */
  public ImageInfo with(Georeference other) {
    return described(wavelengths, calibration, other, bandNames);
  }

  /** A copy with the names of its bands; unchanged unless each has one. */
  public ImageInfo withBandNames(List<String> names) {
    return names.size() != bands || names.contains("")
        ? this
        : described(wavelengths, calibration, georeference, List.copyOf(names));
  }

  /** This image as a part of some product or series. */
  public ImageInfo with(Acquisition other) {
    return from(format, files, other, layers);
  }

  /** A copy under another name for its format. */
  public ImageInfo named(String other) {
    return from(other, files, acquisition, layers);
  }

  /** A copy with further files that it is read from. */
  public ImageInfo withFiles(List<Location> more) {
    return from(
        format,
        Stream.concat(files.stream(), more.stream()).distinct().toList(),
        acquisition,
        layers);
  }

  /** A copy with further layers. */
  public ImageInfo withLayers(List<Layer> more) {
    return from(
        format,
        files,
        acquisition,
        Stream.concat(layers.stream(), more.stream()).distinct().toList());
  }

  private ImageInfo described(
      Wavelengths centres, Calibration units, Georeference place, List<String> names) {
    return new ImageInfo(
        format,
        files,
        lines,
        samples,
        bands,
        type,
        centres,
        units,
        place,
        names,
        acquisition,
        layers);
  }

  private ImageInfo from(String kind, List<Location> read, Acquisition taken, List<Layer> others) {
    return new ImageInfo(
        kind,
        read,
        lines,
        samples,
        bands,
        type,
        wavelengths,
        calibration,
        georeference,
        bandNames,
        taken,
        others);
  }
}

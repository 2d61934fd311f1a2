package io.unmix.internal.format.array;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How an array of two or three dimensions makes an image.
 *
 * @param lineAxis the axis of the lines, or of all pixels in a matrix; -1 if there is one line
 * @param sampleAxis the axis of the samples; the same as {@code lineAxis} in a matrix of pixels
 * @param bandAxis the axis of the bands; -1 if there is one band
 * @param byColumn whether a matrix lists its pixels column by column, as MATLAB does
 */
public record ArrayLayout(
    int lines, int samples, int bands, int lineAxis, int sampleAxis, int bandAxis, boolean byColumn)
    implements Serializable {
  /** The {@link ReadOptions#axes} that take a matrix for one band: a mask. */
  public static final String PLANE = "lines,samples";

  private static final Pattern LINE_NAME =
      Pattern.compile("(?i)y|y_?dim.*|lat.*|lines?|rows?|downtrack|northing");
  private static final Pattern SAMPLE_NAME =
      Pattern.compile("(?i)x|x_?dim.*|lon.*|samples?|col(umn)?s?|crosstrack|easting");

  /** Opens an array under some layout, so that its values can be sampled. */
  public interface Opener {
    /** The raster needs no wavelengths, scale or map. */
    Raster open(ArrayLayout layout) throws IOException;
  }

  /** Whether an axis of this name holds the lines of an image. */
  public static boolean namesLines(String axis) {
    return LINE_NAME.matcher(axis).matches();
  }

  static boolean namesSamples(String axis) {
    return SAMPLE_NAME.matcher(axis).matches();
  }

  /**
   * Decides from the options, then from the file's hints, and last from a sample of the values.
   *
   * @param firstFastest whether the first axis is stored innermost
   */
  public static ArrayLayout of(
      Location file,
      NamedArray array,
      AxisHints hints,
      ReadOptions options,
      boolean firstFastest,
      Opener opener)
      throws IOException {
    long[] shape = array.shape();
    int[] axes =
        IntStream.range(0, shape.length).filter(i -> shape.length <= 3 || shape[i] != 1).toArray();
    if (axes.length < 2 || axes.length > 3) {
      throw file.refuse(array + " is not an image, which has two or three dimensions");
    }
    List<String> roles =
        options.axes().isEmpty() || (options.axes().equals(PLANE) && axes.length == 3)
            ? new AxisRoles(file, array, axes, hints, options).find(firstFastest, opener)
            : List.of(options.axes().toLowerCase(Locale.ROOT).strip().split("\\s*,\\s*", -1));
    if (options.axes().equals(PLANE)
        && axes.length == 2
        && !hints.names().isEmpty()
        && namesLines(hints.names().get(axes[1]))) {
      roles = List.of("samples", "lines");
    }
    Set<Set<String>> possible =
        axes.length == 3
            ? Set.of(Set.of("lines", "samples", "bands"))
            : Set.of(Set.of("pixels", "bands"), Set.of("lines", "samples"));
    if (roles.size() != axes.length || !possible.contains(Set.copyOf(roles))) {
      throw file.refuse(
          "--axes "
              + options.axes()
              + " does not fit "
              + array
              + ". Give an order of "
              + (axes.length == 3 ? "lines,samples,bands" : "pixels,bands"));
    }
    int bandAxis = roles.contains("bands") ? axes[roles.indexOf("bands")] : -1;
    long bands = bandAxis < 0 ? 1 : shape[bandAxis];
    if (!roles.contains("pixels")) {
      int line = axes[roles.indexOf("lines")];
      int sample = axes[roles.indexOf("samples")];
      Limits.checkShape(file, shape[line], shape[sample], bands);
      return new ArrayLayout(
          (int) shape[line], (int) shape[sample], (int) bands, line, sample, bandAxis, false);
    }
    int pixel = axes[roles.indexOf("pixels")];
    boolean folds = hints.lines() > 0 && hints.lines() * hints.samples() == shape[pixel];
    long lines = folds ? hints.lines() : shape[pixel];
    long samples = folds ? hints.samples() : 1;
    Limits.checkShape(file, lines, samples, bands);
    return new ArrayLayout(
        (int) lines, (int) samples, (int) bands, pixel, pixel, bandAxis, folds && hints.matlab());
  }

  /** Describes an image with this layout. */
  public ImageInfo info(
      String format,
      Location file,
      SampleType type,
      Wavelengths wavelengths,
      Calibration calibration,
      Georeference georeference) {
    Georeference.Turn turn =
        new Georeference.Turn(sampleAxis < lineAxis, georeference.turn().flipped());
    return new ImageInfo(
        format,
        List.of(file),
        lines,
        samples,
        bands,
        type,
        wavelengths,
        calibration,
        georeference.turned(turn));
  }

  /** Describes an image with this layout, of which only the stored numbers are wanted. */
  public ImageInfo bare(Location file, SampleType type) {
    return info("", file, type, Wavelengths.NONE, Calibration.none(bands), Georeference.NONE);
  }

  /** Another image's description with this layout. */
  public ImageInfo info(ImageInfo other) {
    return info(
        other.format(),
        other.file(),
        other.type(),
        other.wavelengths(),
        other.calibration(),
        other.georeference());
  }

  /** The image's strides in an array of this shape, stored first or last axis fastest. */
  public Strides strides(long[] shape, boolean firstFastest) {
    long[] strides = new long[shape.length];
    long stride = 1;
    for (int i = 0; i < shape.length; i++) {
      int axis = firstFastest ? i : shape.length - 1 - i;
      strides[axis] = stride;
      stride *= shape[axis];
    }
    boolean matrix = lineAxis == sampleAxis;
    return new Strides(
        strides[lineAxis] * (matrix && !byColumn ? samples : 1),
        strides[sampleAxis] * (matrix && byColumn ? lines : 1),
        bandAxis < 0 ? stride : strides[bandAxis]);
  }
}

package io.unmix.internal.format.sidecar;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Missing;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a file says about the bands of an image. An array is empty, or an entry NaN, where it says
 * nothing. The file counts among the image's only if it changes how the image is read, since
 * viewers rewrite such files to keep their statistics.
 *
 * @param flags 0 for a bad band
 * @param noData by band, the stored number that marks a missing value
 */
public record Description(
    Location source,
    Wavelengths wavelengths,
    double[] gains,
    double[] offsets,
    double[] flags,
    double[] noData,
    List<String> names,
    double saturated) {
  /** Without a number at which the sensor saturates. */
  public Description(
      Location source,
      Wavelengths wavelengths,
      double[] gains,
      double[] offsets,
      double[] flags,
      double[] noData,
      List<String> names) {
    this(source, wavelengths, gains, offsets, flags, noData, names, Double.NaN);
  }

  /** Without names for the bands. */
  public Description(
      Location source,
      Wavelengths wavelengths,
      double[] gains,
      double[] offsets,
      double[] flags,
      double[] noData) {
    this(source, wavelengths, gains, offsets, flags, noData, List.of());
  }

  /** The image as described here, whatever it said before. */
  public ImageInfo over(ImageInfo info) {
    Calibration own = info.calibration();
    List<Missing> missing =
        IntStream.range(0, info.bands())
            .mapToObj(
                b -> marks(b) ? Missing.marked(info.type().asStored(noData[b])) : missing(info, b))
            .toList();
    return saturating(
        changed(
            info,
            wavelengths.known() ? wavelengths : info.wavelengths(),
            Calibration.of(or(gains, own.gains()), or(offsets, own.offsets()), missing)
                .withFlags(flags)),
        saturated);
  }

  /**
   * This description without a scale if the image has its own, so that none is applied twice.
   * Refuses one that contradicts the image's.
   */
  Description keepingScaleOf(ImageInfo info) {
    Calibration own = info.calibration();
    if (!own.scaled()) {
      return this;
    }
    double[] stated = or(gains, own.gains());
    double[] added = or(offsets, own.offsets());
    // Writers state a gain of 1 and an offset of 0 where they know of none.
    boolean neutral =
        Arrays.stream(gains).noneMatch(gain -> gain > 1 || gain < 1)
            && Arrays.stream(offsets).noneMatch(offset -> offset > 0 || offset < 0);
    if (!neutral && !(close(stated, own.gains()) && close(added, own.offsets()))) {
      throw source.refuse(
          "it gives another scale or offset than "
              + info.file().name()
              + " does. Correct the one that is wrong, or move this file away");
    }
    return new Description(
        source, wavelengths, new double[0], new double[0], flags, noData, names, saturated);
  }

  /** The image with what it did not say itself. Both no-data values count. */
  public ImageInfo under(ImageInfo info) {
    Calibration own = info.calibration();
    Description scale = keepingScaleOf(info);
    List<Missing> missing =
        IntStream.range(0, info.bands())
            .mapToObj(
                b ->
                    marks(b)
                        ? missing(info, b).plus(info.type().asStored(noData[b]))
                        : missing(info, b))
            .toList();
    return changed(
        info,
        info.wavelengths().known() ? info.wavelengths() : wavelengths,
        Calibration.of(or(scale.gains, own.gains()), or(scale.offsets, own.offsets()), missing)
            .withFlags(flags));
  }

  /** An image in which the number at which its sensor saturates is missing, as is any above it. */
  public static ImageInfo saturating(ImageInfo info, double number) {
    if (!(number > 0) || info.type().asStored(number) != number) {
      return info;
    }
    Calibration own = info.calibration();
    List<Missing> missing =
        IntStream.range(0, info.bands())
            .mapToObj(b -> own.missing().isEmpty() ? Missing.NONE : own.missing().get(b))
            .map(
                band ->
                    new Missing(band.markers(), band.least(), Math.min(band.most(), number - 1)))
            .toList();
    return info.with(
        new Calibration(own.gains(), own.offsets(), own.good(), own.noData(), missing));
  }

  /** Whether two lists agree to the digits that headers are written with. */
  public static boolean close(double[] some, double[] others) {
    return some.length == others.length
        && IntStream.range(0, some.length)
            .allMatch(i -> Math.abs(some[i] - others[i]) <= 1e-4 * Math.abs(some[i]));
  }

  private boolean marks(int band) {
    return band < noData.length && !Double.isNaN(noData[band]);
  }

  private static Missing missing(ImageInfo info, int band) {
    return info.calibration().band(band, info.type()).missingIn(0);
  }

  private static double[] or(double[] values, double[] fallback) {
    return IntStream.range(0, fallback.length)
        .mapToDouble(i -> i < values.length && Double.isFinite(values[i]) ? values[i] : fallback[i])
        .toArray();
  }

  private ImageInfo changed(ImageInfo info, Wavelengths other, Calibration calibration) {
    Calibration own = info.calibration();
    ImageInfo named = info.bandNames().isEmpty() ? info.withBandNames(names) : info;
    ImageInfo described =
        named
            .with(other)
            .with(
                calibration.withFlags(
                    IntStream.range(0, info.bands())
                        .mapToDouble(b -> own.good()[b] ? 1 : 0)
                        .toArray()));
    boolean same =
        Arrays.equals(other.centres(), info.wavelengths().centres())
            && Arrays.equals(other.widths(), info.wavelengths().widths())
            && Arrays.equals(calibration.gains(), own.gains())
            && Arrays.equals(calibration.offsets(), own.offsets())
            && Arrays.equals(described.calibration().good(), own.good())
            && IntStream.range(0, info.bands())
                .allMatch(
                    b ->
                        Arrays.equals(missing(described, b).markers(), missing(info, b).markers()));
    return same ? named : described.withFiles(List.of(source));
  }
}

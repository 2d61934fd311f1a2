package io.unmix.internal.format.product;

import io.unmix.internal.format.array.Probe;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the numbers of a provider's image stand for reflectance. Users stack, convert and rescale
 * such images and keep their names, so a product's scale is applied only to numbers that bear it
 * out.
 *
 * @param scale what the user has given, as is {@code offset}
 */
public record Encoding(Raster image, @Nullable Double scale, @Nullable Double offset) {
  /** Floating-point numbers up to this have been converted, to reflectance or to radiance. */
  private static final double CONVERTED = 255;

  /** Reflectance as a fraction stays below this. */
  private static final double BRIGHTEST = 3;

  /** Dark ground falls below zero by at most this share of an offset that the numbers need. */
  private static final double UNDERSHOOT = 0.3;

  /** Sensors saturate at this number, and it and the lower ones mark fill. */
  private static final double HIGHEST = 65535;

  private static final double LOWEST = -9999;

  /** The largest number, and the first decile of the darkest band. NaN for an empty image. */
  private record Range(double dark, double most) {}

  /** Whether the user has said how to read the numbers. */
  boolean isGiven() {
    return scale != null || offset != null;
  }

  /** The good bands whose names give them no other role. */
  public static int[] spectral(ImageInfo info) {
    return IntStream.range(0, info.bands())
        .filter(b -> info.calibration().good()[b])
        .filter(b -> BandName.isSpectral(info.bandNames(), b))
        .toArray();
  }

  /** By spectral band, some of the stored numbers that are no fill, in rising order. */
  double[][] sample(ImageInfo info) {
    return Probe.of(
        image, number -> number != 0 && number > LOWEST && number != HIGHEST, spectral(info));
  }

  private Range range(ImageInfo info) {
    double[][] bands =
        Arrays.stream(sample(info)).filter(band -> band.length > 0).toArray(double[][]::new);
    return new Range(
        Arrays.stream(bands).mapToDouble(band -> band[band.length / 10]).min().orElse(Double.NaN),
        Arrays.stream(bands).mapToDouble(band -> band[band.length - 1]).max().orElse(Double.NaN));
  }

  /** Whether it holds a provider's integers, in whatever type. */
  boolean holdsIntegers(ImageInfo info) {
    return info.type().integral() || range(info).most > CONVERTED;
  }

  /** For a product whose bands all have one gain and offset, which no file states. */
  ImageInfo stated(ImageInfo info, double gain, double added, double fill) {
    return stated(info, info.file(), band -> gain, band -> added, fill, false);
  }

  /**
   * An image in the reflectance that its product states. One that has another scale of its own
   * keeps that.
   *
   * @param source the file that states the numbers
   * @param gain by the name of a band, as is {@code added}
   * @param delivered whether the files are the provider's own, and need no check
   */
  ImageInfo stated(
      ImageInfo info,
      Location source,
      ToDoubleFunction<String> gain,
      ToDoubleFunction<String> added,
      double fill,
      boolean delivered) {
    int[] bands = spectral(info);
    double[] gains = Spectra.filled(info.bands(), Double.NaN);
    double[] offsets = gains.clone();
    Calibration own = info.calibration();
    boolean same = true;
    for (int b : bands) {
      String name = info.bandNames().isEmpty() ? "" : info.bandNames().get(b);
      gains[b] = gain.applyAsDouble(name);
      offsets[b] = added.applyAsDouble(name);
      // A file that states the product's scale and no offset may have lost the latter.
      same &= own.offsets()[b] == 0 && Math.abs(own.gains()[b] - gains[b]) <= 1e-4 * gains[b];
    }
    if (bands.length == 0 || (own.scaled() && !same)) {
      return info;
    }
    double first = gains[bands[0]];
    double shift = offsets[bands[0]];
    if (!info.type().integral() || (shift < 0 && !delivered)) {
      Range range = range(info);
      if (!info.type().integral() && !(range.most > CONVERTED)) {
        return converted(info, range, shift);
      }
      if (shift < 0 && range.dark < (1 - UNDERSHOOT) * -shift / first) {
        if (isGiven() || own.scaled()) {
          return info;
        }
        throw new UnknownScale(
            info,
            "its numbers are too low to be the product's, which need "
                + options(first, shift)
                + ". If they are reflectance x 10000, give --scale 0.0001");
      }
    }
    boolean marked = !Double.isNaN(own.noData()) || !own.missing().isEmpty();
    return new Description(
            source,
            Wavelengths.NONE,
            gains,
            offsets,
            new double[0],
            Spectra.filled(info.bands(), marked ? Double.NaN : fill))
        .over(info);
  }

  /** Whoever scaled the numbers may have forgotten the offset, which then leaves nothing dark. */
  private ImageInfo converted(ImageInfo info, Range range, double shift) {
    if (!isGiven() && shift < 0 && range.most < BRIGHTEST && range.dark >= -shift) {
      throw new UnknownScale(
          info,
          "no band is darker than "
              + Words.rounded(-shift, 3)
              + ", so the product's offset may not have been added. Give --offset "
              + Words.rounded(shift, 6)
              + " to add it, or --offset 0");
    }
    return info;
  }

  /** Whether the user or the image states one. */
  boolean hasOffset(ImageInfo info) {
    return offset != null
        || Arrays.stream(info.calibration().offsets()).anyMatch(each -> each != 0);
  }

  /**
   * Whether the numbers may still need an offset of this many, although nothing states one. Dark
   * ground rules that out.
   */
  boolean mayNeed(ImageInfo info, double counts, double gain) {
    if (hasOffset(info)) {
      return false;
    }
    Range range = range(info);
    return range.most > CONVERTED
        ? range.dark >= (1 - UNDERSHOOT) * counts
        : range.most < BRIGHTEST && range.dark >= counts * gain;
  }

  /** Whether it holds a provider's integers, for which neither it nor the user gives a scale. */
  public boolean lacksScale(ImageInfo info) {
    // An offset in reflectance says nothing of the factor. One of 0, or in counts, asks for counts.
    boolean counts = offset != null && (offset == 0 || Math.abs(offset) >= 1);
    return scale == null && !counts && !info.calibration().scaled() && holdsIntegers(info);
  }

  /** Whether some band is darker than the provider's integers can be. */
  boolean isBelow(ImageInfo info, double counts) {
    return range(info).dark < (1 - UNDERSHOOT) * counts;
  }

  /** Whether an image's offset takes its dark ground too far below zero to be right. */
  public static boolean isFarBelowZero(Raster image) {
    Calibration own = image.info().calibration();
    return Arrays.stream(spectral(image.info()))
        .limit(1)
        .filter(band -> own.offsets()[band] < 0)
        .anyMatch(
            band ->
                new Encoding(image, null, null)
                    .isBelow(image.info(), -own.offsets()[band] / own.gains()[band]));
  }

  private static String options(double gain, double shift) {
    return "--scale " + Words.rounded(gain, 6) + " --offset " + Words.rounded(shift, 6);
  }
}

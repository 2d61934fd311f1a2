package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.WavelengthFile;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.ReferencedRaster;
import io.unmix.internal.format.product.Encoding;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about an image's values, in place of its file.
 *
 * @param noData the stored number that marks a missing value
 * @param wavelengths the file that lists the wavelengths
 * @param scale the factor from stored numbers to reflectance
 * @param offset what is added after that
 * @param white a camera's image of its white reference
 * @param dark its image with the shutter closed
 */
public record Overrides(
    @Nullable Double noData,
    @Nullable Location wavelengths,
    @Nullable Double scale,
    @Nullable Double offset,
    @Nullable Location white,
    @Nullable Location dark) {
  public static final Overrides NONE = new Overrides(null, null, null, null, null, null);

  /** So large a factor for integers was meant to divide them. */
  private static final double DIVISOR = 100;

  /** What they say about the numbers of a provider's image. References leave no scale to find. */
  Encoding encodingOf(Raster image) {
    return new Encoding(image, scale, white != null && offset == null ? Double.valueOf(0) : offset);
  }

  /** Refuses what cannot apply to this image. */
  Raster applyTo(Raster stored, ReadOptions options) {
    Consumer<Notice> notices = options.notices();
    Raster image =
        noData == null ? stored : new DescribedRaster(withNoData(stored.info(), noData), stored);
    if (white != null || dark != null) {
      image =
          ReferencedRaster.of(image, reference(white, options), reference(dark, options), notices);
    }
    ImageInfo described = image.info();
    if (offset != null) {
      described = withOffset(described, offset, notices);
    } else if (scale != null) {
      described = scaled(described, scale);
    }
    return new DescribedRaster(
        wavelengths == null ? described : withWavelengths(described, wavelengths, notices), image);
  }

  private static @Nullable Raster reference(@Nullable Location file, ReadOptions options) {
    return file == null
        ? null
        : Formats.openImage(
            file, new ReadOptions("", options.axes(), options.expectedBands(), options.notices()));
  }

  private ImageInfo withOffset(ImageInfo info, double added, Consumer<Notice> notices) {
    Calibration own = info.calibration();
    double[] gains = scale == null ? own.gains() : Spectra.filled(info.bands(), scale);
    double[] offsets = Spectra.filled(info.bands(), added);
    if (own.scaled() && !(agree(own, gains, own.gains()) && agree(own, offsets, own.offsets()))) {
      notices.accept(
          Notice.note(
              "scale-replaced",
              "The scale and offset that "
                  + info.file().name()
                  + " comes with are replaced by those of the options."));
    }
    return info.with(new Calibration(gains, offsets, own.good(), own.noData(), own.missing()));
  }

  private static boolean agree(Calibration own, double[] given, double[] stated) {
    double[][] good =
        Spectra.columns(
            new double[][] {given, stated},
            IntStream.range(0, given.length).filter(band -> own.good()[band]).toArray());
    return Description.close(good[0], good[1]);
  }

  private static ImageInfo withNoData(ImageInfo info, double value) {
    SampleType type = info.type();
    if (type.integral() && !Double.isNaN(value)) {
      ByteBuffer stored = ByteBuffer.allocate(type.bytes());
      type.put(stored, value);
      if (type.get(stored, 0) != value) {
        throw info.file()
            .refuse(
                "its "
                    + type
                    + " values cannot be "
                    + Text.number(value)
                    + ". Give --nodata the number as it is stored, before any scale");
      }
    }
    return info.with(info.calibration().withNoData(value));
  }

  private static ImageInfo scaled(ImageInfo info, double factor) {
    Calibration own = info.calibration();
    double[] gains = Calibration.uniform(info.bands(), factor, 0, Double.NaN).gains();
    if (own.scaled()) {
      if (!agree(own, gains, own.gains())) {
        throw info.file()
            .refuse(
                "it has a scale of its own, which --scale would contradict. Leave --scale out, or add --offset to replace both; 'unmix info' shows the file's");
      }
      return info;
    }
    if (factor >= DIVISOR && info.type().integral()) {
      throw info.file()
          .refuse(
              "--scale multiplies its numbers. To divide them by "
                  + Text.number(factor)
                  + ", give "
                  + Words.rounded(1 / factor, 6)
                  + "; to multiply them, add --offset 0");
    }
    return info.with(
        new Calibration(gains, own.offsets(), own.good(), own.noData(), own.missing()));
  }

  private static ImageInfo withWavelengths(
      ImageInfo info, Location file, Consumer<Notice> notices) {
    WavelengthFile read = WavelengthFile.read(file, info);
    Wavelengths given = read.wavelengths();
    Wavelengths shown = given.inNanometres();
    notices.accept(
        Notice.note(
            "wavelengths",
            file.name()
                + " gives wavelengths from "
                + Words.rounded(shown.centres()[0], 6)
                + " to "
                + Words.rounded(shown.centres()[info.bands() - 1], 6)
                + " "
                + shown.unit()
                + (given.widths().length > 0 ? ", with FWHM" : "")
                + (info.wavelengths().known() ? ", in place of those of " + info.file().name() : "")
                + "."));
    return info.with(given).withFiles(read.files());
  }
}

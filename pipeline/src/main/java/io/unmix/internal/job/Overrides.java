package io.unmix.internal.job;

import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.WavelengthFile;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Words;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about an image's values, in place of its file.
 *
 * @param noData the stored number that marks a missing value
 * @param wavelengths the file that lists the wavelengths
 * @param scale the factor from stored numbers to reflectance
 */
public record Overrides(
    @Nullable Double noData, @Nullable Location wavelengths, @Nullable Double scale) {
  public static final Overrides NONE = new Overrides(null, null, null);

  /** Refuses what cannot apply to this image. */
  ImageInfo applyTo(ImageInfo info, Consumer<String> notices) {
    ImageInfo described = noData == null ? info : withNoData(info, noData);
    described = scale == null ? described : scaled(described, scale, notices);
    return wavelengths == null ? described : withWavelengths(described, wavelengths, notices);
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

  private static ImageInfo scaled(ImageInfo info, double factor, Consumer<String> notices) {
    Calibration own = info.calibration();
    double[] gains = Calibration.uniform(info.bands(), factor, 0, Double.NaN).gains();
    if (own.scaled()) {
      if (!Description.close(gains, own.gains())) {
        throw info.file()
            .refuse(
                "it has a scale of its own, which --scale would contradict. Leave --scale out; 'unmix info' shows the file's");
      }
      notices.accept(
          info.file().name() + " gives the same factor as --scale, which is applied once.");
      return info;
    }
    if (factor > 1 && info.type().integral()) {
      notices.accept(
          Progress.WARNING
              + "--scale multiplies the stored numbers. To divide them by "
              + Text.number(factor)
              + ", give "
              + Words.rounded(1 / factor, 6)
              + ".");
    }
    return info.with(
        new Calibration(gains, own.offsets(), own.good(), own.noData(), own.missing()));
  }

  private static ImageInfo withWavelengths(
      ImageInfo info, Location file, Consumer<String> notices) {
    Wavelengths given = WavelengthFile.read(file, info.bands());
    Wavelengths shown = given.inNanometres();
    notices.accept(
        file.name()
            + " gives wavelengths from "
            + Words.rounded(shown.centres()[0], 6)
            + " to "
            + Words.rounded(shown.centres()[info.bands() - 1], 6)
            + " "
            + shown.unit()
            + (given.widths().length > 0 ? ", with FWHM" : "")
            + (info.wavelengths().known() ? ", in place of those of " + info.file().name() : "")
            + ".");
    return info.with(given).withFiles(List.of(file));
  }
}

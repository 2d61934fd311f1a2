package io.unmix.internal.format.array;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings a date of a Sentinel-2 cube to reflectance, by the STAC properties among its coordinates.
 *
 * <p>From processing baseline 04.00 on, ESA adds 1000 to its numbers. Catalogues and users often
 * take that off again and keep the coordinate, so the darkest values must bear it out.
 */
final class ProcessingBaseline {
  private static final double FIRST_WITH_OFFSET = 4;
  private static final double GAIN = 1e-4;
  private static final double OFFSET = 0.1;

  /** Values with the offset in them lie above this, but for a few errors of the correction. */
  private static final double DARKEST_WITH_OFFSET = 0.09;

  /** No correction errs so much that they lie below this. */
  private static final double PLAINLY_WITHOUT = 0.06;

  /** A typical value above this is no reflectance. */
  private static final double LEAST_COUNT = 20;

  private ProcessingBaseline() {}

  /** Any other image stays as it is, and so does one whose offset the user gives. */
  static Raster applied(
      Raster image, Function<String, Optional<CfVariable>> coordinates, ReadOptions options)
      throws IOException {
    ImageInfo info = image.info();
    Optional<CfVariable> stated = first(coordinates, "s2", "processing_baseline");
    if (stated.isEmpty() || info.bands() == 1 || options.offsetGiven()) {
      return image;
    }
    int[] bands =
        IntStream.range(0, info.bands())
            .filter(b -> BandName.isSpectral(info.bandNames(), b))
            .toArray();
    double[][] values = sorted(image, bands, 8);
    values = values.length > 0 ? values : sorted(image, bands, 256);
    if (values.length == 0) {
      return image;
    }
    boolean counts = Arrays.stream(values).anyMatch(band -> band[band.length / 2] > LEAST_COUNT);
    double gain = counts ? GAIN : 1;
    double dark =
        gain * Arrays.stream(values).mapToDouble(band -> band[band.length / 50]).min().orElse(0);
    boolean kept =
        !(ofStep(stated, info) < FIRST_WITH_OFFSET)
            && ofStep(first(coordinates, "earthsearch", "boa_offset_applied"), info) != 1
            && Arrays.stream(info.calibration().offsets()).allMatch(offset -> offset >= 0)
            && dark >= (counts ? PLAINLY_WITHOUT : DARKEST_WITH_OFFSET);
    if (kept && (!counts || dark < DARKEST_WITH_OFFSET || Double.isNaN(ofStep(stated, info)))) {
      throw info.file()
          .refuse(
              "its coordinate "
                  + stated.get().name()
                  + " and its values leave open whether Sentinel-2's offset of 1000 is still in them. Give "
                  + (counts ? "--scale 0.0001 with " : "")
                  + "--offset -0.1 if it is, or --offset 0 if not, and --time if the dates differ");
    }
    if (!counts) {
      return image;
    }
    options.note(
        "processing-baseline",
        "Reading "
            + (info.acquisition().date() + " of ").replaceFirst("^ of ", "")
            + info.file().name()
            + " as Sentinel-2's reflectance x 10000"
            + (kept ? " + 1000, as its processing baseline states." : "."));
    return new DescribedRaster(info.with(calibration(info, bands, kept ? -OFFSET : 0)), image);
  }

  private static Calibration calibration(ImageInfo info, int[] bands, double offset) {
    Calibration own = info.calibration().withAlsoMissing(info.type(), 0);
    double[] gains = own.gains().clone();
    double[] offsets = own.offsets().clone();
    for (int band : bands) {
      gains[band] *= GAIN;
      offsets[band] = offsets[band] * GAIN + offset;
    }
    return new Calibration(gains, offsets, own.good(), own.noData(), own.missing());
  }

  /** Earth Search began with the prefix "sentinel". */
  private static Optional<CfVariable> first(
      Function<String, Optional<CfVariable>> coordinates, String prefix, String property) {
    return Stream.of(prefix, "sentinel")
        .flatMap(each -> coordinates.apply(each + ":" + property).stream())
        .findFirst();
  }

  /** A property that all dates share is a scalar. NaN if this date has none. */
  private static double ofStep(Optional<CfVariable> property, ImageInfo info) {
    double[] all =
        property
            .map(
                coordinate ->
                    coordinate.labels().isEmpty()
                        ? coordinate.values()
                        : coordinate.labels().stream()
                            .map(label -> label.replaceFirst("(?i)true", "1"))
                            .mapToDouble(NumberStyle.POINT::parse)
                            .toArray())
            .orElse(new double[0]);
    int step = all.length == 1 ? 0 : info.acquisition().step() - 1;
    return step >= 0 && step < all.length ? all[step] : Double.NaN;
  }

  /** The valid values on some lines, in rising order, of each band that has any. */
  private static double[][] sorted(Raster image, int[] bands, int lines) throws IOException {
    ImageInfo info = image.info();
    double[][][] sample = ValueSample.grid(image, lines, 128, info.bands());
    return Arrays.stream(bands)
        .mapToObj(
            band -> {
              double[] values =
                  Arrays.stream(sample)
                      .flatMap(Arrays::stream)
                      .mapToDouble(pixel -> pixel[band])
                      .filter(value -> value != 0)
                      .toArray();
              info.calibration().apply(info.type(), band, values);
              return Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
            })
        .filter(values -> values.length > 0)
        .toArray(double[][]::new);
  }
}

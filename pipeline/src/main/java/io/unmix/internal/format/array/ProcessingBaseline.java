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
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one rule for Sentinel-2's offset.
 *
 * <p>From processing baseline 04.00 on, ESA adds 1000 to its numbers. Catalogues and users often
 * take that off again and keep the metadata, so the darkest values must bear it out.
 */
public final class ProcessingBaseline {
  public static final double GAIN = 1e-4;
  public static final double OFFSET = -0.1;

  /** With the offset in it, no tenth of a band lies below this. */
  private static final double PLAINLY_WITHOUT = 0.07;

  /** With it, a fiftieth seldom does. */
  private static final double DARKEST_WITH_OFFSET = 0.09;

  /** A typical value above this is no reflectance. */
  private static final double LEAST_COUNT = 20;

  /** A scene with this percentage of plants and water has ground that is darker than the offset. */
  private static final double DARK_PERCENT = 20;

  /** What the metadata says of the offset's being in the numbers. */
  public enum Claim {
    ABSENT,
    /** Nothing, or nothing that can be trusted. */
    UNKNOWN,
    /** It was there before somebody processed them. */
    INHERITED,
    /** It is, in these very files. */
    PRESENT
  }

  private ProcessingBaseline() {}

  /** Whether ESA delivers a baseline with the offset. It gave 99.99 to early trials. */
  public static boolean hasOffset(double baseline) {
    return baseline >= 4 && baseline < 99;
  }

  /**
   * By the properties of a STAC Item.
   *
   * @param property by its name after the prefix; NaN if it is absent, and 1 for true
   * @param late what a baseline with the offset claims
   */
  public static Claim claim(double baseline, ToDoubleFunction<String> property, Claim late) {
    double applied = property.applyAsDouble("boa_offset_applied");
    if (applied == 1 || !(Double.isNaN(baseline) || hasOffset(baseline))) {
      return Claim.ABSENT;
    }
    // Earth Search has also removed the offset from scenes for which it denies that.
    double dark =
        property.applyAsDouble("vegetation_percentage")
            + property.applyAsDouble("water_percentage");
    return Double.isNaN(baseline)
        ? Claim.UNKNOWN
        : applied != 0 ? late : dark >= DARK_PERCENT ? Claim.INHERITED : Claim.UNKNOWN;
  }

  /**
   * Whether the offset is in some values; nothing if that is open.
   *
   * @param values by band and in rising order, as counts or as reflectance
   */
  public static Optional<Boolean> isIn(double[][] values, Claim claim) {
    boolean counts = areCounts(values);
    // Whoever divided the counts has most likely dealt with the offset, so less evidence will do.
    double tenth = darkest(values, 10) * (counts ? GAIN : 1);
    if (claim == Claim.ABSENT || tenth < (counts ? PLAINLY_WITHOUT : -OFFSET)) {
      return Optional.of(false);
    }
    if (Double.isNaN(tenth)) {
      return Optional.of(claim != Claim.UNKNOWN);
    }
    boolean borneOut =
        claim == Claim.INHERITED && darkest(values, 50) * GAIN >= DARKEST_WITH_OFFSET;
    return counts && (claim == Claim.PRESENT || borneOut) ? Optional.of(true) : Optional.empty();
  }

  private static boolean areCounts(double[][] values) {
    return Arrays.stream(values)
        .anyMatch(band -> band.length > 0 && band[band.length / 2] > LEAST_COUNT);
  }

  /** The least value that one part in so many of some band lies below. */
  private static double darkest(double[][] values, int parts) {
    return Arrays.stream(values)
        .filter(band -> band.length > 0)
        .mapToDouble(band -> band[band.length / parts])
        .min()
        .orElse(Double.NaN);
  }

  /**
   * Brings a date of a cube to reflectance by its coordinates, unless the user gives the offset.
   */
  static Raster applied(
      Raster image, Function<String, Optional<CfVariable>> coordinates, ReadOptions options)
      throws IOException {
    ImageInfo info = image.info();
    Optional<CfVariable> stated = first(coordinates, "processing_baseline");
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
    boolean counts = areCounts(values);
    Claim claim =
        Arrays.stream(info.calibration().offsets()).anyMatch(offset -> offset < 0)
            ? Claim.ABSENT
            : claim(
                ofStep(stated, info),
                name -> ofStep(first(coordinates, name), info),
                Claim.INHERITED);
    Boolean kept = isIn(values, claim).orElse(null);
    if (kept == null) {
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
    return new DescribedRaster(info.with(calibration(info, bands, kept ? OFFSET : 0)), image);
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
      Function<String, Optional<CfVariable>> coordinates, String property) {
    return Stream.of("s2", "earthsearch", "sentinel")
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

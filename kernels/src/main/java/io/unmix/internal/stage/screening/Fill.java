package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.ValueType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Which numbers stand where there is no measurement, although nothing declares them.
 *
 * @param guessed whether any do. None does if the user has named the one that is missing
 * @param zeroIsData whether a pixel of zeros is one that no photon has reached
 * @param whiteIsData whether the greatest number of the type is light through clear glass
 * @param learned values that fill whole pixels of this image, and so are gaps in single bands too
 */
public record Fill(boolean guessed, boolean zeroIsData, boolean whiteIsData, double[] learned)
    implements Serializable {
  /** No value above this is a gap in a single band of every image. */
  public static final double HIGHEST_MARKER = -9999;

  /** For rows, which have no file to declare a value. */
  public static final Option<Double> NODATA =
      new OptionGroup("Rows")
          .option("nodata", "VALUE", ValueType.NUMBER)
          .help(
              "The value that marks missing data, in place of the customary fill values; NaN for none.");

  private static final double[] MARKERS = {
    HIGHEST_MARKER, -32767, -32768, -99999, -999999, Integer.MIN_VALUE
  };
  private static final double[] WHOLE_PIXELS = {
    -99, -999, 9999, 32767, 65534, 65535, 99999, Integer.MAX_VALUE, 4294967295.0
  };

  /** From this many bands on, no measured spectrum is flat and negative. */
  private static final int MANY_BANDS = 8;

  /** A pixel with at most so many counts could as well have had none. */
  private static final double FEW_COUNTS = 5.5;

  private static final int DIM_PIXELS = 3;

  /** What holds before anything is known of the image. */
  public static Fill of(boolean guessed) {
    return new Fill(guessed, false, false, new double[0]);
  }

  /** This for an image of transmitted light. */
  public Fill transmitting() {
    return new Fill(guessed, zeroIsData, true, learned);
  }

  Fill counting() {
    return new Fill(guessed, true, whiteIsData, learned);
  }

  Fill with(double value) {
    return new Fill(
        guessed,
        zeroIsData,
        whiteIsData,
        DoubleStream.concat(Arrays.stream(learned), DoubleStream.of(value)).toArray());
  }

  /** Whether a value is one that programs fill whole pixels with, other than zero. */
  static boolean isCustomary(double value) {
    return (value <= -99 || value >= 9999) && among(WHOLE_PIXELS, value);
  }

  /** Whether programs write a value, other than zero, where they have no measurement. */
  public static boolean isUsual(double value) {
    return among(MARKERS, value) || isCustomary(value);
  }

  /** Whether a value means a gap even in a single band. */
  boolean marks(double value) {
    return guessed && ((value <= HIGHEST_MARKER && among(MARKERS, value)) || among(learned, value));
  }

  /**
   * Whether a pixel that holds this one value in all of its bands is no measurement.
   *
   * @param white the greatest number of its type, or NaN
   */
  boolean fills(double value, int bands, double white) {
    if (value == 0 || value == white) {
      return guessed && !(value == 0 ? zeroIsData : whiteIsData);
    }
    return marks(value) || (guessed && (isCustomary(value) || (value < 0 && bands >= MANY_BANDS)));
  }

  /** Whether some of these nonzero pixels have just a few counts, and none in most bands. */
  static boolean reachZero(double[][] pixels) {
    double[] values = Arrays.stream(pixels).flatMapToDouble(Arrays::stream).toArray();
    double count = Ranks.step(values);
    return values[0] == 0
        && Arrays.stream(pixels)
                .filter(pixel -> Spectra.total(pixel) < FEW_COUNTS * count)
                .filter(
                    pixel -> 2 * Arrays.stream(pixel).filter(v -> v == 0).count() >= pixel.length)
                .count()
            >= DIM_PIXELS;
  }

  private static boolean among(double[] values, double value) {
    for (double other : values) {
      if (other == value) {
        return true;
      }
    }
    return false;
  }
}

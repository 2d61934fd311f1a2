package io.unmix.internal.scene;

import java.io.Serializable;
import java.util.Arrays;

/**
 * What turns stored numbers into the image's units, by band: {@code stored * gain + offset}.
 *
 * @param good the bands that the file does not mark as bad
 * @param noData the stored number that marks a missing value; NaN if there is none
 */
public record Calibration(double[] gains, double[] offsets, boolean[] good, double noData)
    implements Serializable {

  /** The same gain and offset for all bands, every one of them good. */
  public static Calibration uniform(int bands, double gain, double offset, double noData) {
    double[] gains = new double[bands];
    double[] offsets = new double[bands];
    boolean[] good = new boolean[bands];
    Arrays.fill(gains, gain);
    Arrays.fill(offsets, offset);
    Arrays.fill(good, true);
    return new Calibration(gains, offsets, good, noData);
  }

  /** Stored numbers are the values. */
  public static Calibration none(int bands) {
    return uniform(bands, 1, 0, Double.NaN);
  }

  /** The same with the bands whose flag is zero marked as bad; unchanged without flags. */
  public Calibration withFlags(double[] flags) {
    boolean[] kept = good.clone();
    for (int band = 0; band < flags.length; band++) {
      kept[band] &= flags[band] != 0;
    }
    return new Calibration(gains, offsets, kept, noData);
  }
}

package io.unmix.internal.library;

import io.unmix.internal.scene.Scene;
import io.unmix.internal.scene.Wavelengths;
import java.util.stream.IntStream;

/**
 * The bands that a library is fitted to.
 *
 * @param owner the name of the file that has them
 * @param total how many it has
 * @param used those of them in use, counted from 0
 * @param wavelengths of all of them
 */
public record BandSet(String owner, int total, int[] used, Wavelengths wavelengths) {
  /** Two passes of one sensor differ by less than this many nanometres. */
  private static final double DRIFT = 2;

  /** Those of a scene. */
  public static BandSet of(Scene scene) {
    return new BandSet(
        scene.info().file().name(),
        scene.info().bands(),
        scene.bands(),
        scene.info().wavelengths());
  }

  /** Whether a band's number means the same in both. */
  public boolean isSensorOf(BandSet other) {
    double[] own = wavelengths.inNanometres().centres();
    double[] others = other.wavelengths.inNanometres().centres();
    return total == other.total
        && IntStream.range(0, Math.min(own.length, others.length))
            .allMatch(band -> Math.abs(own[band] - others[band]) <= DRIFT);
  }
}

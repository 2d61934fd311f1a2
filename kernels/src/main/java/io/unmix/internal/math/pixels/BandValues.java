package io.unmix.internal.math.pixels;

import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.linalg.LabelSums;
import io.unmix.internal.math.linalg.PackedRows;
import java.util.Arrays;

/**
 * The values of a block's pixels in the image's units. Those of invalid pixels are arbitrary,
 * except where a method is given the flags.
 */
public interface BandValues {
  /** The number of bands. */
  int bands();

  /** One value. */
  double at(int band, int pixel);

  /** A copy of one pixel's values. */
  double[] spectrum(int pixel);

  /** A copy of the pixels at some places. */
  default PickedRows pick(int[] places) {
    return new PickedRows.Wide(
        PackedRows.of(Arrays.stream(places).mapToObj(this::spectrum).toArray(double[][]::new)));
  }

  /** By band, then pixel, with zero for invalid ones. The planes may be longer than the block. */
  double[][] planes(boolean[] valid);

  /**
   * By direction, then pixel: their inner product. It also writes the squared norms to an array of
   * zeros.
   */
  double[][] project(double[][] directions, boolean[] valid, double[] energies);

  /** The extremes of the first pixels. */
  Extremes extremes(boolean[] valid);

  /** Adds each pixel's values to the sums of its label. */
  void addSums(int[] labels, LabelSums sums);

  /** A view of some of the bands. */
  BandValues on(int[] places);

  /** A view in which some bands are zero. */
  BandValues silenced(int[] places);
}

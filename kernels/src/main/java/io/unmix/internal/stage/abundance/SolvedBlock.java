package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.method.nnls.Abundances;

/**
 * The abundances of consecutive pixels.
 *
 * @param energy the squared norm of the valid pixels
 * @param unproven the valid pixels whose solution is not proven optimal
 * @param layer by pixel, then band: the values of a further map, if the fit has one
 * @param unmodelled the pixels that are invalid here only because no model fits them
 * @param unlikeness of each pixel to the training pixels of a learned map; else empty
 */
public record SolvedBlock(
    long firstPixel,
    boolean[] valid,
    Abundances abundances,
    double energy,
    int unproven,
    BlockSample sample,
    double[] layer,
    int unmodelled,
    double[] unlikeness) {
  /** Takes nothing from the bands. */
  public static final Blocks.Step<PixelBlock, BlockSample> NOTHING = block -> BlockSample.NONE;

  /** Without a further map. */
  public SolvedBlock(
      long firstPixel,
      boolean[] valid,
      Abundances abundances,
      double energy,
      int unproven,
      BlockSample sample) {
    this(firstPixel, valid, abundances, energy, unproven, sample, new double[0], 0, new double[0]);
  }

  /** A copy of this block with the values of a further map. */
  public SolvedBlock with(double[] newLayer) {
    return new SolvedBlock(
        firstPixel, valid, abundances, energy, unproven, sample, newLayer, unmodelled, unlikeness);
  }

  /** A copy of this block with each pixel's unlikeness. */
  SolvedBlock withUnlikeness(double[] values) {
    return new SolvedBlock(
        firstPixel, valid, abundances, energy, unproven, sample, layer, unmodelled, values);
  }

  /**
   * What the map of residuals holds for a pixel of so many bands: its root-mean-square error, or in
   * a learned map, which fits no spectra, its unlikeness.
   */
  public double residual(int pixel, int bands) {
    return unlikeness.length > 0
        ? unlikeness[pixel]
        : Math.sqrt(abundances.errors()[pixel] / bands);
  }

  /** Replaces its abundances by those that float32 holds. */
  public void roundToSinglePrecision() {
    double[] values = abundances.values();
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) values[at];
    }
  }

  /** Its sums. */
  public Totals totals() {
    return new Totals(
        Totals.count(valid),
        energy,
        abundances.totalError(),
        abundances.nonzeros(),
        unproven,
        abundances.empty(),
        unmodelled,
        Misfit.of(abundances.errors()));
  }
}

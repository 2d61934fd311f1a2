package io.unmix.internal.math.vectorization;

/**
 * Pixels that meet one unconstrained model after another, and the best that each has accepted. All
 * arrays run over the pixels, and their length is a multiple of any vector's.
 */
public final class ModelTile {
  public static final int WIDTH = 256;

  /** By spectrum: its product with each pixel. */
  public final double[][] products;

  /** The squared norm that the best model explains; a model must exceed it. */
  public final double[] bestGains = new double[WIDTH];

  public final double[] bestIds = new double[WIDTH];
  final double leastFraction;
  final double mostFraction;
  final double leastSum;
  final double mostSum;

  /** Takes the bounds on each fraction, and on their sum. */
  public ModelTile(
      int spectra, double leastFraction, double mostFraction, double leastSum, double mostSum) {
    products = new double[spectra][WIDTH];
    this.leastFraction = leastFraction;
    this.mostFraction = mostFraction;
    this.leastSum = leastSum;
    this.mostSum = mostSum;
  }
}

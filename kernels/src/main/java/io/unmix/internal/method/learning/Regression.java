package io.unmix.internal.method.learning;

import io.unmix.internal.math.linalg.Conformal;
import io.unmix.internal.math.pixels.PixelBlock;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A learned map from spectra to fractions. A class's score is a weighted sum of a pixel's
 * likenesses to some training pixels, the landmarks. {@link Predictor} computes it.
 *
 * @param landmarks their coordinates in the embedding
 * @param weights by class: one for each landmark, and then a constant
 * @param reach the distance to the nearest landmark that few held-out training pixels exceeded
 * @param usual the median of those distances, in units of the reach
 * @param spreads by class, the factor of its standard deviations
 */
public record Regression(
    Embedding embedding,
    double[][] landmarks,
    double[][] weights,
    double reach,
    double usual,
    double[] spreads)
    implements Serializable {
  public static final int MOST_LANDMARKS = 150;

  /** The standard deviations of fractions that are given by pixel, then class. */
  public double[] deviations(double[] fractions) {
    return Conformal.deviations(spreads, fractions);
  }

  /** This map with its axes on other bands. */
  public Regression on(double[][] axes) {
    Embedding moved = new Embedding(embedding.floor(), axes, embedding.origin());
    return new Regression(moved, landmarks, weights, reach, usual, spreads);
  }

  /** Whether its arrays, as a file gave them, fit each other and so many bands and classes. */
  public boolean fits(int bands, int classes) {
    int axes = embedding.axes().length;
    return axes >= 1
        && axes <= Embedding.MOST_AXES
        && landmarks.length >= 1
        && landmarks.length <= MOST_LANDMARKS
        && weights.length == classes
        && reach > 0
        && embedding.floor() >= 0
        && PixelBlock.isValid(new double[] {reach, usual, embedding.floor()})
        && have(bands, embedding.axes())
        && have(axes, embedding.origin())
        && have(axes, landmarks)
        && have(landmarks.length + 1, weights)
        && have(classes, spreads);
  }

  private static boolean have(int length, double[]... rows) {
    return Arrays.stream(rows).allMatch(row -> row.length == length && PixelBlock.isValid(row));
  }
}

package io.unmix.internal.method.learning;

import static io.unmix.internal.math.vectorization.BandLanes.TILE;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.KernelLanes;
import io.unmix.internal.math.vectorization.Lanes;
import java.util.Arrays;

/**
 * Maps pixels with a {@link Regression} on one thread. A tile of them takes three matrix products:
 * roots to coordinates, those to squared distances from the landmarks, and likenesses to scores.
 */
public final class Predictor {
  private final Regression regression;
  private final Lanes lanes;
  private final KernelLanes steps;

  /** For each landmark l: -2 l, |l|^2 and 1. Its product with z, 1 and |z|^2 is |z - l|^2. */
  private final double[][] landmarks;

  private final double[] roots;
  private final double[][] products;
  private final double[] coordinates;
  private final double[][] squares;
  private final double[] likenesses;
  private final double[] nearest = new double[TILE];
  private final double[][] scores;

  /** Allocates the tiles. */
  public Predictor(Regression regression, Lanes lanes) {
    this.regression = regression;
    this.lanes = lanes;
    steps = lanes.kernels();
    double[][] axes = regression.embedding().axes();
    landmarks =
        Arrays.stream(regression.landmarks()).map(Predictor::expanded).toArray(double[][]::new);
    roots = new double[axes[0].length * TILE];
    products = new double[axes.length][TILE];
    // The row that is never written stays 1, and so carries the constant terms.
    coordinates = Spectra.filled((axes.length + 2) * TILE, 1);
    squares = new double[landmarks.length][TILE];
    likenesses = Spectra.filled((landmarks.length + 1) * TILE, 1);
    scores = new double[regression.weights().length][TILE];
  }

  private static double[] expanded(double[] landmark) {
    double[] row = Arrays.copyOf(Spectra.scaled(landmark, -2), landmark.length + 2);
    row[landmark.length] = Spectra.dot(landmark, landmark);
    row[landmark.length + 1] = 1;
    return row;
  }

  /**
   * Maps the valid pixels of a block, and returns their unlikeness: the distance to the nearest
   * landmark, in units of the reach.
   *
   * @param fractions by pixel, then class. It holds what the scores correct, or else zeros, and
   *     takes the result
   */
  public double[] predict(PixelBlock block, double[] fractions) {
    boolean[] valid = block.valid();
    double[][] planes = block.planes();
    double[] unlikeness = new double[valid.length];
    for (int first = 0; first < valid.length; ) {
      if (!valid[first]) {
        first++;
        continue;
      }
      int count = Math.min(TILE, valid.length - first);
      for (int band = 0; band < planes.length; band++) {
        System.arraycopy(planes[band], first, roots, band * TILE, count);
      }
      score();
      add(fractions, first, count);
      steps.toSimplex(scores);
      store(valid, first, count, fractions, unlikeness);
      first += count;
    }
    return unlikeness;
  }

  private void score() {
    Embedding embedding = regression.embedding();
    steps.roots(roots, roots.length, embedding.floor());
    lanes.projectTile(roots, embedding.axes(), products, 0);
    centre(embedding.origin());
    lanes.projectTile(coordinates, landmarks, squares, 0);
    steps.matern(squares, likenesses, nearest);
    lanes.projectTile(likenesses, regression.weights(), scores, 0);
  }

  private void centre(double[] origin) {
    for (int p = 0; p < TILE; p++) {
      double energy = 0;
      for (int i = 0; i < origin.length; i++) {
        double coordinate = products[i][p] - origin[i];
        coordinates[i * TILE + p] = coordinate;
        energy += coordinate * coordinate;
      }
      coordinates[(origin.length + 1) * TILE + p] = energy;
    }
  }

  private void add(double[] fractions, int first, int count) {
    for (int c = 0; c < scores.length; c++) {
      for (int p = 0; p < count; p++) {
        scores[c][p] += fractions[(first + p) * scores.length + c];
      }
    }
  }

  private void store(
      boolean[] valid, int first, int count, double[] fractions, double[] unlikeness) {
    double unit = 1 / regression.reach();
    for (int p = 0; p < count; p++) {
      if (valid[first + p]) {
        unlikeness[first + p] = nearest[p] * unit;
        for (int c = 0; c < scores.length; c++) {
          fractions[(first + p) * scores.length + c] = scores[c][p];
        }
      }
    }
  }
}

package io.unmix.internal.method.mesma;

import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.ModelTile;
import io.unmix.internal.method.nnls.Gram;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds each pixel's best model of one size, by trying all. A model is factorized once per block.
 */
final class ModelSearch {
  /**
   * A spectrum with less than this share of its squared norm outside the others' span is no model.
   */
  private static final double DEPENDENT = 1e-12;

  private final Lanes lanes;
  private final Gram gram;
  private final double[] diagonal;
  private final int[][] classes;
  private final List<ModelTile> tiles;
  private final int[] spectra;

  /** The Gram rows of the spectra so far. The last one changes most often, and needs none. */
  private final double[][] rows;

  /** By the number of spectra so far: the inverse of their Gram matrix. */
  private final double[][] inverses;

  private final List<Model> recorded = new ArrayList<>();

  /** Some spectra, and the inverse of their Gram matrix row by row. */
  record Model(int[] spectra, double[] inverse) {}

  /** Takes the spectra of each class, and tiles whose gains are the least that will be accepted. */
  ModelSearch(
      Lanes lanes, Gram gram, double[] diagonal, int[][] classes, List<ModelTile> tiles, int size) {
    this.lanes = lanes;
    this.gram = gram;
    this.diagonal = diagonal;
    rows = new double[size][];
    this.classes = classes;
    this.tiles = tiles;
    spectra = new int[size];
    inverses =
        IntStream.rangeClosed(0, size)
            .mapToObj(count -> new double[count * count])
            .toArray(double[][]::new);
  }

  /** The models that the tiles' ids stand for. */
  List<Model> run() {
    extend(0, 0);
    return recorded;
  }

  private void extend(int count, int firstClass) {
    if (count == spectra.length) {
      boolean accepted = false;
      for (ModelTile tile : tiles) {
        accepted |= lanes.fitModel(tile, spectra, inverses[count], recorded.size());
      }
      if (accepted) {
        recorded.add(new Model(spectra.clone(), inverses[count].clone()));
      }
      return;
    }
    if (count > 0) {
      rows[count - 1] = gram.row(spectra[count - 1]);
    }
    for (int next = firstClass; next <= classes.length - (spectra.length - count); next++) {
      for (int spectrum : classes[next]) {
        spectra[count] = spectrum;
        if (border(count)) {
          extend(count + 1, next + 1);
        }
      }
    }
  }

  /** Extends the inverse by the spectrum at a position; returns whether it is independent. */
  private boolean border(int count) {
    double[] before = inverses[count];
    int own = spectra[count];
    double[] weights = new double[count + 1];
    double pivot = diagonal[own];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        weights[i] += before[i * count + j] * rows[j][own];
      }
      pivot -= weights[i] * rows[i][own];
    }
    weights[count] = -1;
    for (int i = 0; i <= count; i++) {
      for (int j = 0; j <= count; j++) {
        inverses[count + 1][i * (count + 1) + j] =
            (i < count && j < count ? before[i * count + j] : 0) + weights[i] * weights[j] / pivot;
      }
    }
    return pivot > DEPENDENT * diagonal[own];
  }
}

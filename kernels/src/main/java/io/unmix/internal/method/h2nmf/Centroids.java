package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What stands for the clusters of an image.
 *
 * @param spectra one per cluster
 * @param counts the pixels in each cluster
 */
public record Centroids(double[][] spectra, long[] counts) implements Serializable {
  /** The number of clusters. */
  public int size() {
    return counts.length;
  }

  /** The spectra times the square roots of their counts, so that errors weigh as in the image. */
  public double[][] weighted() {
    double[][] weighted = new double[size()][];
    Arrays.setAll(weighted, i -> Spectra.scaled(spectra[i], Math.sqrt((double) counts[i])));
    return weighted;
  }

  /** These clusters in an image of so many times the pixels. */
  public Centroids times(int factor) {
    return new Centroids(spectra, Arrays.stream(counts).map(count -> count * factor).toArray());
  }

  /** The clusters whose index passes a test. */
  public Centroids filter(IntPredicate kept) {
    int[] indices = IntStream.range(0, size()).filter(kept).toArray();
    return new Centroids(
        Spectra.select(spectra, indices),
        Arrays.stream(indices).mapToLong(i -> counts[i]).toArray());
  }
}

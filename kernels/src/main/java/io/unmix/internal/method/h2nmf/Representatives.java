package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;

/**
 * For each leaf, its pixel with the smallest mean-removed angle to the leaf's leading singular
 * vector: the way in which H2NMF, as published, represents a cluster.
 */
public final class Representatives implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[][] pixels;
  private final long[] indices;
  private final double[] cosines;

  /** Starts with no pixel seen. */
  public Representatives(ClusterTree tree, int bands) {
    pixels = new double[tree.leaves()][bands];
    indices = new long[tree.leaves()];
    cosines = new double[tree.leaves()];
    Arrays.fill(cosines, Double.NEGATIVE_INFINITY);
  }

  /** Considers a block's pixels, given with their leaves as {@link ClusterSums} tells them. */
  public void add(ClusterTree tree, long firstPixel, double[][] planes, int[] leaves) {
    double[][] targets = new double[tree.leaves()][];
    for (int p = 0; p < leaves.length; p++) {
      int leaf = leaves[p];
      if (leaf < targets.length) {
        if (targets[leaf] == null) {
          targets[leaf] = shape(tree.direction(leaf));
        }
        double[] pixel = Spectra.column(planes, p);
        offer(leaf, firstPixel + p, pixel, Spectra.dot(targets[leaf], shape(pixel)));
      }
    }
  }

  private static double[] shape(double[] spectrum) {
    return Spectra.unit(Spectra.centred(spectrum));
  }

  private void offer(int leaf, long index, double[] pixel, double cosine) {
    if (cosine > cosines[leaf]) {
      cosines[leaf] = cosine;
      pixels[leaf] = pixel;
      indices[leaf] = index;
    }
  }

  /** Considers the choices of a later partition; returns this. */
  public Representatives merge(Representatives later) {
    for (int leaf = 0; leaf < pixels.length; leaf++) {
      offer(leaf, later.indices[leaf], later.pixels[leaf], later.cosines[leaf]);
    }
    return this;
  }

  /** The place of a leaf's pixel in the image. */
  public long index(int leaf) {
    return indices[leaf];
  }

  /** A leaf's pixel; zero if it has none. */
  public double[] pixel(int leaf) {
    return pixels[leaf];
  }
}

package io.unmix.internal.math.vectorization;

/**
 * The loops of clustering without the Vector API: the fallback, and the definition of the results.
 */
final class PlainClusterLanes implements ClusterLanes {
  /**
   * Around this number doubles are a {@link #STEP} apart, so the bits of a sum with it count steps.
   */
  static final double GRID = 6;

  static final long GRID_BITS = Double.doubleToRawLongBits(GRID);

  @Override
  public void cosines(
      int width, double[] rays, int[] picked, int count, double[] axes, int[] axisOf, long[] out) {
    for (int i = 0; i < count; i++) {
      int ray = picked[i] * width;
      int axis = axisOf[picked[i]] * width;
      long sum = -width * GRID_BITS;
      for (int k = 0; k < width; k++) {
        sum += Double.doubleToRawLongBits(Fused.add(GRID, rays[ray + k], axes[axis + k]));
      }
      out[i] = sum;
    }
  }

  @Override
  public void addByLabel(short[][] planes, short flip, int[] labels, long[] rows) {
    int length = ClusterLanes.rowLength(planes.length);
    for (int band = 0; band < planes.length; band++) {
      short[] plane = planes[band];
      int place = ClusterLanes.place(band, length);
      int shift = ClusterLanes.shift(band);
      for (int p = 0; p < labels.length; p++) {
        rows[labels[p] * length + place] += ((plane[p] ^ flip) & 0xffffL) << shift;
      }
    }
  }
}

package io.unmix.internal.math.vectorization;

/** The loops over bands without the Vector API: the fallback, and the definition of the results. */
class PlainBandLanes implements BandLanes {
  @Override
  public void addDots(double[][] left, double[][] right, int count, double[][] sums) {
    for (int j = 0; j < right.length; j++) {
      for (int i = 0; i < left.length; i++) {
        double[] parts = new double[PARTS];
        for (int p = 0; p < count - count % PARTS; p++) {
          parts[p % PARTS] += left[i][p] * right[j][p];
        }
        sums[i][j] += finishDot(parts, 0, left[i], right[j], count);
      }
    }
  }

  @Override
  public void widen(short[] values, int count, int mask, double[] out, int to) {
    for (int i = 0; i < count; i++) {
      out[to + i] = values[i] & mask;
    }
  }

  @Override
  public void widen(float[] values, int count, double[] out, int to) {
    for (int i = 0; i < count; i++) {
      out[to + i] = values[i];
    }
  }

  @Override
  public boolean allWithin(double[] values, int count, double low, double high, double except) {
    for (int i = 0; i < count; i++) {
      if (!(values[i] > low && values[i] < high && values[i] != except)) {
        return false;
      }
    }
    return true;
  }

  /** An inner product from its interleaved sums, which lack the last values. */
  static double finishDot(double[] parts, int at, double[] left, double[] right, int count) {
    double sum = 0;
    for (int k = 0; k < PARTS; k++) {
      sum += parts[at + k];
    }
    for (int p = count - count % PARTS; p < count; p++) {
      sum += left[p] * right[p];
    }
    return sum;
  }

  @Override
  public void enclose(short[] values, int count, short flip, short[] low, short[] high) {
    for (int p = 0; p < count; p++) {
      int value = values[p] ^ flip;
      low[p] = (short) Math.min(low[p], value);
      high[p] = (short) Math.max(high[p], value);
    }
  }

  @Override
  public void fillTile(
      short[][] planes,
      int mask,
      int first,
      double[] gains,
      double[] offsets,
      double[] tile,
      double[] energies) {
    for (int band = 0; band < planes.length; band++) {
      for (int p = 0; p < TILE; p++) {
        tile[band * TILE + p] = (planes[band][first + p] & mask) * gains[band] + offsets[band];
      }
    }
    square(tile, energies, first);
  }

  @Override
  public void fillTile(
      float[][] planes,
      int first,
      double[] gains,
      double[] offsets,
      double[] tile,
      double[] energies) {
    for (int band = 0; band < planes.length; band++) {
      for (int p = 0; p < TILE; p++) {
        tile[band * TILE + p] = planes[band][first + p] * gains[band] + offsets[band];
      }
    }
    square(tile, energies, first);
  }

  private static void square(double[] tile, double[] energies, int first) {
    for (int p = 0; p < TILE; p += 2) {
      double one = 0;
      double other = 0;
      for (int at = p; at < tile.length; at += TILE) {
        one = Fused.add(one, tile[at], tile[at]);
        other = Fused.add(other, tile[at + 1], tile[at + 1]);
      }
      energies[first + p] = one;
      energies[first + p + 1] = other;
    }
  }

  @Override
  public void projectTile(double[] tile, double[][] directions, double[][] products, int first) {
    for (int j = 0; j < directions.length; j++) {
      for (int p = 0; p < TILE; p += 4) {
        projectFour(tile, p, directions[j], products[j], first + p);
      }
    }
  }

  private static void projectFour(
      double[] tile, int from, double[] direction, double[] out, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int band = 0; band < direction.length; band++) {
      int at = band * TILE + from;
      a = Fused.add(a, tile[at], direction[band]);
      b = Fused.add(b, tile[at + 1], direction[band]);
      c = Fused.add(c, tile[at + 2], direction[band]);
      d = Fused.add(d, tile[at + 3], direction[band]);
    }
    out[to] = a;
    out[to + 1] = b;
    out[to + 2] = c;
    out[to + 3] = d;
  }
}

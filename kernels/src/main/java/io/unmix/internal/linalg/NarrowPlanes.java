package io.unmix.internal.linalg;

import io.unmix.internal.vectorization.BandLanes;
import io.unmix.internal.vectorization.Vectorization;
import java.util.Arrays;

/**
 * The numbers of a block of pixels in the type that a file stores them in, one plane per band. They
 * are a quarter or half as large as doubles, so a block stays in the processor's cache.
 */
public sealed interface NarrowPlanes {
  /** A length that holds whole tiles, and keeps the planes from sharing the sets of the cache. */
  private static int padded(int pixels) {
    return (pixels / BandLanes.TILE + 2) * BandLanes.TILE;
  }

  /** Room for integers of at most 16 bits. */
  static Shorts shorts(int bands, int pixels, boolean unsigned) {
    return new Shorts(new short[bands][padded(pixels)], unsigned ? 0xffff : -1);
  }

  /** Room for float32. */
  static Floats floats(int bands, int pixels) {
    return new Floats(new float[bands][padded(pixels)]);
  }

  /** One number. */
  double at(int band, int pixel);

  /** A copy of one pixel's numbers. */
  double[] column(int pixel);

  /** Converts the first pixels of a band. */
  void widen(int band, int pixels, double[] out);

  /** The extremes of the first pixels. */
  Extremes extremes(int pixels);

  /** A view of some of the bands. */
  NarrowPlanes on(int[] places);

  /** See {@link BandLanes#fillTile(float[][], int, double[], double[], double[], double[])}. */
  void fillTile(int first, double[] gains, double[] offsets, double[] tile, double[] energies);

  /**
   * Writes the sum of each group's numbers in four bands, of which the last stands in for those
   * beyond it.
   */
  void sumFour(int band, Groups groups, double[][] sums);

  private static BandLanes lanes() {
    return Vectorization.chosen().lanes();
  }

  /**
   * Integers.
   *
   * @param mask gives a number's value from its sign-extended bits
   */
  record Shorts(short[][] planes, int mask) implements NarrowPlanes {
    @Override
    public double at(int band, int pixel) {
      return planes[band][pixel] & mask;
    }

    @Override
    public double[] column(int pixel) {
      double[] column = new double[planes.length];
      for (int band = 0; band < column.length; band++) {
        column[band] = at(band, pixel);
      }
      return column;
    }

    @Override
    public void widen(int band, int pixels, double[] out) {
      lanes().widen(planes[band], pixels, mask, out, 0);
    }

    @Override
    public Extremes extremes(int pixels) {
      short flip = mask < 0 ? 0 : Short.MIN_VALUE;
      short[] low = new short[padded(pixels)];
      short[] high = new short[low.length];
      Arrays.fill(low, Short.MAX_VALUE);
      Arrays.fill(high, Short.MIN_VALUE);
      for (short[] plane : planes) {
        lanes().enclose(plane, pixels, flip, low, high);
      }
      Extremes extremes = new Extremes(new double[pixels], new double[pixels]);
      for (int p = 0; p < pixels; p++) {
        extremes.low()[p] = low[p] - flip;
        extremes.high()[p] = high[p] - flip;
      }
      return extremes;
    }

    @Override
    public NarrowPlanes on(int[] places) {
      return new Shorts(
          Arrays.stream(places).mapToObj(b -> planes[b]).toArray(short[][]::new), mask);
    }

    @Override
    public void fillTile(
        int first, double[] gains, double[] offsets, double[] tile, double[] energies) {
      lanes().fillTile(planes, mask, first, gains, offsets, tile, energies);
    }

    @Override
    public void sumFour(int band, Groups groups, double[][] sums) {
      short[] a = planes[band];
      short[] b = planes[Math.min(band + 1, planes.length - 1)];
      short[] c = planes[Math.min(band + 2, planes.length - 1)];
      short[] d = planes[Math.min(band + 3, planes.length - 1)];
      int[] order = groups.order();
      for (int group = 0, at = 0; group < groups.ends().length; group++) {
        long sumA = 0;
        long sumB = 0;
        long sumC = 0;
        long sumD = 0;
        do {
          int p = order[at++];
          sumA += a[p] & mask;
          sumB += b[p] & mask;
          sumC += c[p] & mask;
          sumD += d[p] & mask;
        } while (at != groups.ends()[group]);
        sums[0][group] = (double) sumA;
        sums[1][group] = (double) sumB;
        sums[2][group] = (double) sumC;
        sums[3][group] = (double) sumD;
      }
    }
  }

  /** Single precision. */
  record Floats(float[][] planes) implements NarrowPlanes {
    @Override
    public double at(int band, int pixel) {
      return planes[band][pixel];
    }

    @Override
    public double[] column(int pixel) {
      double[] column = new double[planes.length];
      for (int band = 0; band < column.length; band++) {
        column[band] = at(band, pixel);
      }
      return column;
    }

    @Override
    public void widen(int band, int pixels, double[] out) {
      lanes().widen(planes[band], pixels, out, 0);
    }

    @Override
    public Extremes extremes(int pixels) {
      float[] low = Arrays.copyOf(planes[0], pixels);
      float[] high = low.clone();
      for (float[] plane : planes) {
        enclose(plane, low, high);
      }
      Extremes extremes = new Extremes(new double[pixels], new double[pixels]);
      lanes().widen(low, pixels, extremes.low(), 0);
      lanes().widen(high, pixels, extremes.high(), 0);
      return extremes;
    }

    private static void enclose(float[] plane, float[] low, float[] high) {
      for (int p = 0; p < low.length; p++) {
        low[p] = Math.min(low[p], plane[p]);
        high[p] = Math.max(high[p], plane[p]);
      }
    }

    @Override
    public NarrowPlanes on(int[] places) {
      return new Floats(Arrays.stream(places).mapToObj(b -> planes[b]).toArray(float[][]::new));
    }

    @Override
    public void fillTile(
        int first, double[] gains, double[] offsets, double[] tile, double[] energies) {
      lanes().fillTile(planes, first, gains, offsets, tile, energies);
    }

    @Override
    public void sumFour(int band, Groups groups, double[][] sums) {
      float[] a = planes[band];
      float[] b = planes[Math.min(band + 1, planes.length - 1)];
      float[] c = planes[Math.min(band + 2, planes.length - 1)];
      float[] d = planes[Math.min(band + 3, planes.length - 1)];
      int[] order = groups.order();
      for (int group = 0, at = 0; group < groups.ends().length; group++) {
        double sumA = 0;
        double sumB = 0;
        double sumC = 0;
        double sumD = 0;
        do {
          int p = order[at++];
          sumA += a[p];
          sumB += b[p];
          sumC += c[p];
          sumD += d[p];
        } while (at != groups.ends()[group]);
        sums[0][group] = sumA;
        sums[1][group] = sumB;
        sums[2][group] = sumC;
        sums[3][group] = sumD;
      }
    }
  }
}

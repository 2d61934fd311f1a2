package io.unmix.internal.math.linalg;

import io.unmix.internal.math.vectorization.BandLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.Arrays;

/**
 * The numbers of a block of pixels in the type that a file stores them in, one plane per band. They
 * are a quarter or half as large as doubles, so a block stays in the processor's cache.
 */
public sealed interface NarrowPlanes {
  /**
   * A length that holds whole tiles and whole vectors of shorts, and keeps the planes from sharing
   * the sets of the cache.
   */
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

  /** A copy of the numbers of the pixels at some places. */
  Packed pack(int[] places);

  /**
   * Numbers as bytes, pixel after pixel, which Java serializes in bulk.
   *
   * @param mask as in {@link Shorts}; 0 for float32
   */
  record Packed(byte[] bytes, int mask) implements Serializable {
    /** One pixel per row. */
    public double[][] rows(int bands) {
      ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      ShortBuffer shorts = in.asShortBuffer();
      FloatBuffer floats = in.asFloatBuffer();
      double[][] rows = new double[(mask == 0 ? floats : shorts).capacity() / bands][bands];
      short[] whole = new short[bands];
      float[] single = new float[bands];
      for (double[] row : rows) {
        if (mask == 0) {
          floats.get(single);
          Vectorization.plain().widen(single, bands, row, 0);
        } else {
          shorts.get(whole);
          Vectorization.plain().widen(whole, bands, mask, row, 0);
        }
      }
      return rows;
    }
  }

  /** Converts the first pixels of a band. */
  void widen(int band, int pixels, double[] out);

  /** The extremes of the first pixels. */
  Extremes extremes(int pixels);

  /** A view of some of the bands. */
  NarrowPlanes on(int[] places);

  /** See {@link BandLanes#fillTile(float[][], int, double[], double[], double[], double[])}. */
  void fillTile(int first, double[] gains, double[] offsets, double[] tile, double[] energies);

  private static BandLanes lanes() {
    return Vectorization.chosen().lanes();
  }

  /**
   * Integers.
   *
   * @param mask gives a number's value from its sign-extended bits
   */
  record Shorts(short[][] planes, int mask) implements NarrowPlanes {
    /**
     * An exclusive or with it makes a number unsigned, and adding it then gives the number back.
     */
    short flip() {
      return mask < 0 ? Short.MIN_VALUE : 0;
    }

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
    public Packed pack(int[] places) {
      short[] rows = new short[places.length * planes.length];
      for (int band = 0; band < planes.length; band++) {
        pack(band, places, rows);
      }
      ByteBuffer bytes =
          ByteBuffer.allocate(rows.length * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asShortBuffer().put(rows);
      return new Packed(bytes.array(), mask);
    }

    private void pack(int band, int[] places, short[] rows) {
      for (int i = 0; i < places.length; i++) {
        rows[i * planes.length + band] = planes[band][places[i]];
      }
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
    public Packed pack(int[] places) {
      float[] rows = new float[places.length * planes.length];
      for (int band = 0; band < planes.length; band++) {
        pack(band, places, rows);
      }
      ByteBuffer bytes =
          ByteBuffer.allocate(rows.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asFloatBuffer().put(rows);
      return new Packed(bytes.array(), 0);
    }

    private void pack(int band, int[] places, float[] rows) {
      for (int i = 0; i < places.length; i++) {
        rows[i * planes.length + band] = planes[band][places[i]];
      }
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
  }
}

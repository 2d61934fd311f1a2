package io.unmix.internal.math.pixels;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive pixels in the image's units, zero where they are invalid. A reader overwrites their
 * values with its next block.
 */
public final class PixelBlock implements Serializable {
  private static final long serialVersionUID = 1;

  /** No measurement is this large. Such numbers are fill values that nobody declared. */
  public static final double HUGE = 1e30;

  private final long firstPixel;
  private final BandValues values;
  private final boolean[] valid;
  private transient double @Nullable [][] planes;
  private transient @Nullable Projection known;

  private record Projection(double[][] directions, double[][] products, double[] energies) {
    /** A spectrum that was rescaled since has the same unit vector but for rounding. */
    boolean isOn(double[][] others) {
      return others.length == directions.length
          && IntStream.range(0, others.length)
              .allMatch(j -> Spectra.distance(others[j], directions[j]) < 1e-14);
    }
  }

  /** Takes one flag for each pixel. */
  public PixelBlock(long firstPixel, BandValues values, boolean[] valid) {
    this.firstPixel = firstPixel;
    this.values = values;
    this.valid = valid;
  }

  /**
   * Takes one plane per band, which may be longer than the block, and is zero at invalid pixels.
   */
  public PixelBlock(long firstPixel, double[][] planes, boolean[] valid) {
    this(firstPixel, new WideValues(planes), valid);
    this.planes = planes;
  }

  /** The number of its first pixel. */
  public long firstPixel() {
    return firstPixel;
  }

  /** By pixel, whether it is valid. */
  public boolean[] valid() {
    return valid;
  }

  /** The values, in whichever form they are held. */
  public BandValues values() {
    return values;
  }

  /**
   * By band, then pixel. A method that needs only products or a few pixels is quicker without them.
   */
  public double[][] planes() {
    if (planes == null) {
      planes = values.planes(valid);
    }
    return planes;
  }

  /** This block under another number. */
  public PixelBlock numbered(long first) {
    PixelBlock moved = new PixelBlock(first, values, valid);
    moved.planes = planes;
    return moved;
  }

  /** This block with products that the first to ask for them need not compute again. */
  public PixelBlock projected(double[][] directions, double[][] products, double[] energies) {
    PixelBlock same = numbered(firstPixel);
    same.known = new Projection(directions, products, energies);
    return same;
  }

  /** This block with only some of its pixels valid. */
  public PixelBlock only(boolean[] kept) {
    return new PixelBlock(firstPixel, values, kept);
  }

  /** This block with other values for its pixels. */
  public PixelBlock with(BandValues others) {
    return new PixelBlock(firstPixel, others, valid);
  }

  /** Copies one spectrum per row. A pixel with a value that is not finite is invalid. */
  public static PixelBlock of(long firstPixel, double[][] rows) {
    double[][] planes = new double[rows[0].length][rows.length];
    boolean[] valid = new boolean[rows.length];
    for (int p = 0; p < rows.length; p++) {
      valid[p] = isValid(rows[p]);
      for (int band = 0; valid[p] && band < planes.length; band++) {
        planes[band][p] = rows[p][band];
      }
    }
    return new PixelBlock(firstPixel, planes, valid);
  }

  /** Whether every value of a spectrum is a measurement. */
  public static boolean isValid(double[] spectrum) {
    return Arrays.stream(spectrum).allMatch(value -> Math.abs(value) < HUGE);
  }

  /** A copy whose planes can be changed without changing this block. */
  public PixelBlock copy() {
    return new PixelBlock(
        firstPixel, Spectra.map(planes(), plane -> Arrays.copyOf(plane, pixels())), valid);
  }

  /** Copies of its pixels, in blocks of at most so many. */
  public Stream<PixelBlock> pieces(int most) {
    return IntStream.iterate(0, first -> first < pixels(), first -> first + most)
        .mapToObj(first -> piece(first, Math.min(pixels(), first + most)));
  }

  private PixelBlock piece(int first, int end) {
    return new PixelBlock(
        firstPixel + first,
        Spectra.map(planes(), plane -> Arrays.copyOfRange(plane, first, end)),
        Arrays.copyOfRange(valid, first, end));
  }

  /** The number of pixels, valid or not. */
  public int pixels() {
    return valid.length;
  }

  /** A copy of one pixel's spectrum. */
  public double[] spectrum(int pixel) {
    return valid[pixel] ? values.spectrum(pixel) : new double[values.bands()];
  }

  /** Whether a pixel is valid and not zero. */
  public boolean isNonzero(int pixel) {
    for (int band = 0; valid[pixel] && band < values.bands(); band++) {
      if (values.at(band, pixel) != 0) {
        return true;
      }
    }
    return false;
  }

  /** By direction, then pixel: their inner product. */
  public double[][] project(double[][] directions) {
    return project(directions, new double[pixels()]);
  }

  /**
   * The inner products, and in the same sweep the squared norms, for which it takes an array of
   * zeros.
   */
  public double[][] project(double[][] directions, double[] energies) {
    Projection ready = known;
    if (ready != null && ready.isOn(directions)) {
      known = null;
      System.arraycopy(ready.energies, 0, energies, 0, energies.length);
      return ready.products;
    }
    double[][] products = values.project(directions, valid, energies);
    Planes.zero(products, valid);
    Planes.zero(new double[][] {energies}, valid);
    return products;
  }

  /** The squared norm of each pixel. */
  public double[] energies() {
    double[] energies = new double[pixels()];
    project(new double[0][], energies);
    return energies;
  }
}

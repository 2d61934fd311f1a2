package io.unmix.internal.math.pixels;

import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.linalg.LabelSums;
import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.BandLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Values that are still the file's own numbers. They are calibrated a tile at a time on their way
 * into the products, which have the bits that doubles would give.
 *
 * @param stored the extremes of the numbers, if the reader has had to find them
 * @param room gives planes of doubles for a method that needs them. The next block overwrites them
 */
public record StoredValues(
    NarrowPlanes numbers,
    double[] gains,
    double[] offsets,
    @Nullable Extremes stored,
    Supplier<double[][]> room)
    implements BandValues {
  @Override
  public int bands() {
    return gains.length;
  }

  @Override
  public double at(int band, int pixel) {
    return numbers.at(band, pixel) * gains[band] + offsets[band];
  }

  @Override
  public double[] spectrum(int pixel) {
    double[] spectrum = numbers.column(pixel);
    calibrate(spectrum, gains, offsets);
    return spectrum;
  }

  static void calibrate(double[] spectrum, double[] gains, double[] offsets) {
    for (int band = 0; band < spectrum.length; band++) {
      spectrum[band] = spectrum[band] * gains[band] + offsets[band];
    }
  }

  @Override
  public PickedRows pick(int[] places) {
    // The calibration goes along, and outweighs what a few pixels would save.
    return places.length > 4
        ? new PickedRows.Stored(numbers.pack(places), gains, offsets)
        : BandValues.super.pick(places);
  }

  @Override
  public double[][] planes(boolean[] valid) {
    double[][] planes = Arrays.copyOf(room.get(), bands());
    for (int band = 0; band < planes.length; band++) {
      numbers.widen(band, valid.length, planes[band]);
      Planes.calibrate(planes[band], valid.length, gains[band], offsets[band]);
    }
    Planes.zero(planes, valid);
    return planes;
  }

  @Override
  public double[][] project(double[][] directions, boolean[] valid, double[] energies) {
    BandLanes lanes = Vectorization.chosen().lanes();
    int pixels = valid.length;
    int whole = Products.padded(pixels);
    double[][] products = new double[directions.length][whole];
    double[] squares = whole == pixels ? energies : new double[whole];
    double[] tile = new double[bands() * BandLanes.TILE];
    for (int p = 0; p < pixels; p++) {
      if (valid[p]) {
        int first = p / BandLanes.TILE * BandLanes.TILE;
        numbers.fillTile(first, gains, offsets, tile, squares);
        lanes.projectTile(tile, directions, products, first);
        p = first + BandLanes.TILE - 1;
      }
    }
    if (whole > pixels) {
      System.arraycopy(squares, 0, energies, 0, pixels);
      Arrays.setAll(products, j -> Arrays.copyOf(products[j], pixels));
    }
    return products;
  }

  @Override
  public Extremes extremes(boolean[] valid) {
    int pixels = valid.length;
    for (int band = 0; band < gains.length; band++) {
      if (gains[band] <= 0 || gains[band] != gains[0] || offsets[band] != offsets[0]) {
        return Extremes.of(planes(valid), pixels);
      }
    }
    Extremes raw = stored == null ? numbers.extremes(pixels) : stored;
    Extremes own = new Extremes(raw.low().clone(), raw.high().clone());
    Planes.calibrate(own.low(), pixels, gains[0], offsets[0]);
    Planes.calibrate(own.high(), pixels, gains[0], offsets[0]);
    return own;
  }

  @Override
  public void addSums(int[] labels, LabelSums sums) {
    sums.add(numbers, gains, offsets, labels);
  }

  @Override
  public BandValues on(int[] places) {
    double[][] units = Spectra.columns(new double[][] {gains, offsets}, places);
    return new StoredValues(numbers.on(places), units[0], units[1], null, room);
  }

  @Override
  public BandValues silenced(int[] places) {
    StoredValues quiet = new StoredValues(numbers, gains.clone(), offsets.clone(), stored, room);
    for (int band : places) {
      quiet.gains[band] = 0;
      quiet.offsets[band] = 0;
    }
    return quiet;
  }
}

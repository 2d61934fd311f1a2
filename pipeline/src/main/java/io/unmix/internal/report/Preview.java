package io.unmix.internal.report;

import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.linalg.Spectra;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The shown pixels of a result, and each material's sums over all of its pixels. */
public final class Preview implements Serializable {
  private static final long serialVersionUID = 1;

  /** Of a pixel's abundances only so many are kept, the largest first. */
  private static final int KEPT = 12;

  final PreviewPlan plan;
  final List<Cells> cells = new ArrayList<>();

  /** By material: the sum of its abundances. */
  final double[] sums;

  /** By material: the pixels that hold it. */
  final double[] present;

  /** By material: the pixels in which it is the largest. */
  final double[] dominant;

  /** The shown pixels of one block. Each has its next {@link #kept} materials and values. */
  record Cells(
      int[] places,
      float[] colours,
      float[] residuals,
      short[] counts,
      short[] materials,
      float[] values)
      implements Serializable {
    int kept(int index) {
      return Math.min(KEPT, counts[index]);
    }
  }

  /** Starts without pixels. */
  public Preview(PreviewPlan plan, int rank) {
    this.plan = plan;
    sums = new double[rank];
    present = new double[rank];
    dominant = new double[rank];
  }

  /** Adds a block that carries what the plan asked for, with its pixels' residuals. */
  public void add(SolvedBlock block, float[] residuals) {
    double[] values = block.abundances().values();
    int[] holding = new int[sums.length];
    for (int first = 0; first < values.length; first += sums.length) {
      int largest = 0;
      long most = 0;
      // Positive values are ordered as their bits are, and integers are chosen without a branch.
      for (int j = 0; j < sums.length; j++) {
        long bits = Double.doubleToRawLongBits(values[first + j]);
        sums[j] += values[first + j];
        holding[j] += (int) ((-bits & ~bits) >>> 63);
        long larger = ((most - bits) & ~bits) >> 63;
        largest ^= (largest ^ j) & (int) larger;
        most ^= (most ^ bits) & larger;
      }
      dominant[largest] += most > 0 ? 1 : 0;
    }
    Arrays.setAll(present, j -> present[j] + holding[j]);

    int[] shown = plan.shown(block.firstPixel(), block.valid());
    if (shown.length > 0) {
      cells.add(cellsOf(block, shown, residuals));
    }
  }

  private Cells cellsOf(SolvedBlock block, int[] shown, float[] residuals) {
    int room = shown.length * Math.min(KEPT, sums.length);
    Cells all =
        new Cells(
            new int[shown.length],
            new float[3 * shown.length],
            new float[shown.length],
            new short[shown.length],
            new short[room],
            new float[room]);
    int used = 0;
    for (int i = 0; i < shown.length; i++) {
      all.places[i] = plan.cell(block.firstPixel() + shown[i]);
      all.residuals[i] = residuals[shown[i]];
      for (int c = 3 * i; c < 3 * i + 3; c++) {
        all.colours[c] = (float) block.glimpse().colours()[c];
      }
      double[] pixel = block.abundances().pixel(shown[i]);
      for (double value : pixel) {
        all.counts[i] += (short) (value > 0 ? 1 : 0);
      }
      for (int k = 0; k < all.kept(i); k++) {
        int largest = Spectra.argmax(pixel);
        all.materials[used] = (short) largest;
        all.values[used++] = (float) pixel[largest];
        pixel[largest] = 0;
      }
    }
    return new Cells(
        all.places,
        all.colours,
        all.residuals,
        all.counts,
        Arrays.copyOf(all.materials, used),
        Arrays.copyOf(all.values, used));
  }

  /** Adds a later partition; returns this. */
  public Preview merge(Preview later) {
    cells.addAll(later.cells);

    Spectra.addScaled(sums, 1, later.sums);
    Spectra.addScaled(present, 1, later.present);
    Spectra.addScaled(dominant, 1, later.dominant);
    return this;
  }
}

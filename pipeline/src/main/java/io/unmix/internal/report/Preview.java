package io.unmix.internal.report;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.stage.abundance.SolvedBlock;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The shown pixels of a result, and each material's sums over all of its pixels. */
public final class Preview implements Serializable {
  private static final long serialVersionUID = 1;

  /** Of a pixel's abundances only so many are kept, the largest ones. */
  private static final int KEPT = 12;

  final PreviewPlan plan;
  final List<Cells> cells = new ArrayList<>();

  /** By material: the sum of its abundances. */
  final double[] sums;

  /** By material: the pixels that hold it. */
  final double[] present;

  /** By material: the pixels in which it is the largest. */
  final double[] dominant;

  /** Whether the map was learned, so that its residuals are unlikenesses. */
  boolean learned;

  /**
   * The shown pixels of one block as 32-bit words, which Java serializes in bulk only as bytes.
   * Each pixel has its cell, three colours, its residual, its number of materials, and then {@link
   * #kept} pairs of a material and its abundance.
   */
  record Cells(byte[] bytes) implements Serializable {
    /** The words before a pixel's pairs. */
    static final int HEAD = 6;

    static int kept(int materials) {
      return Math.min(KEPT, materials);
    }

    int[] words() {
      int[] words = new int[bytes.length / Integer.BYTES];
      view(bytes).get(words);
      return words;
    }

    private static IntBuffer view(byte[] bytes) {
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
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
    learned = block.unlikeness().length > 0;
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
    int[] words = new int[shown.length * (Cells.HEAD + 2 * Cells.kept(sums.length)) + 2];
    int used = 0;
    for (int i = 0; i < shown.length; i++) {
      words[used] = plan.cell(block.firstPixel() + shown[i]);
      for (int c = 0; c < 3; c++) {
        words[used + 1 + c] = Float.floatToRawIntBits((float) block.sample().colours()[3 * i + c]);
      }
      words[used + 4] = Float.floatToRawIntBits(residuals[shown[i]]);
      used = putPairs(block.abundances().pixel(shown[i]), words, used + Cells.HEAD);
    }
    Cells packed = new Cells(new byte[used * Integer.BYTES]);
    Cells.view(packed.bytes).put(words, 0, used);
    return packed;
  }

  /** Writes a pixel's pairs, and before them its number of materials; returns their end. */
  private static int putPairs(double[] pixel, int[] words, int first) {
    int materials = 0;
    for (double value : pixel) {
      materials += value > 0 ? 1 : 0;
    }
    words[first - 1] = materials;
    int[] largest = materials > KEPT ? Spectra.largest(pixel, KEPT) : null;
    int at = first;
    for (int i = 0; i < (largest == null ? pixel.length : KEPT); i++) {
      words[at] = largest == null ? i : largest[i];
      words[at + 1] = Float.floatToRawIntBits((float) pixel[words[at]]);
      at += pixel[words[at]] > 0 ? 2 : 0;
    }
    return at;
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
